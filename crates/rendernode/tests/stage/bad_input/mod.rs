//! Bad handles and wild numbers, thrown at all that a stage offers.

mod calls;
mod dice;

use rendernode::prelude::*;
use rendernode::{Error, Result};

use self::calls::CALLS;
use self::dice::Dice;
use crate::{GPU, ms, square};

/// All that a refused call must leave as it was.
fn state(stage: &Stage) -> String {
    let Stage { tree, layout, .. } = stage;
    let nodes = tree.descendants(stage.root()).map(|node| {
        let values = (tree.shown(node), tree.targets(node), tree.style(node), tree.keys(node));
        (node, tree.parent(node), values, layout.params(node), layout.container(node))
    });
    format!("{} {:?}", tree.node_count(), nodes.collect::<Vec<_>>())
}

fn assert_refused<T>(stage: &mut Stage, cause: &str, call: impl FnOnce(&mut Stage) -> Result<T>) {
    let before = state(stage);
    let error = call(stage).err().unwrap_or_else(|| panic!("not refused for {cause:?}"));
    assert!(error.to_string().contains(cause), "{error:?} does not say {cause:?}: {error}");
    assert_eq!(state(stage), before, "{error}");
}

#[test]
fn errors_can_cross_threads() {
    let error = std::thread::spawn(|| Error::other("no luck")).join().unwrap();
    assert_eq!(error.to_string(), "no luck");
}

#[test]
fn stale_and_foreign_handles_are_refused_by_name() {
    let (mut stage, good) = square();
    let stale = stage.add(good, Rect::ZERO).unwrap();
    stage.tree.remove(stale).unwrap();
    for (bad, cause) in [(stale, "removed"), (square().1, "another tree")] {
        let stage = &mut stage;
        assert_refused(stage, cause, |s| s.add(bad, Rect::ZERO));
        assert_refused(stage, cause, |s| s.place(bad, LayoutParams::fill()));
        assert_refused(stage, cause, |s| s.set_container(bad, LinearLayout::row()));
        assert_refused(stage, cause, |s| s.set_background(bad, Color::BLACK));
        assert_refused(stage, cause, |s| s.set_content(bad, Label::new("a")));
        let fade = Animator::new().to(prop::ALPHA, 0.0);
        assert_refused(stage, cause, |s| s.animate(bad, &fade));
        let both = Animator::together([fade.clone(), fade.on(bad)]);
        assert_refused(stage, cause, |s| s.animate(good, &both));
        assert_refused(stage, cause, |s| s.begin_transition(bad, Transition::auto()));
        assert_refused(stage, cause, |s| s.go(&Scene::new(bad, good), Transition::auto()));
        assert_refused(stage, cause, |s| s.go(&Scene::new(s.root(), bad), Transition::auto()));
    }
}

#[test]
fn numbers_that_are_not_finite_are_refused_by_name() {
    let (mut stage, node) = square();
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let stage = &mut stage;
        assert_refused(stage, "bounds", |s| s.add(node, Rect::new(0.0, 0.0, bad, 1.0)));
        assert_refused(stage, "bounds", |s| s.place(node, Rect::new(bad, 0.0, 1.0, 1.0)));
        assert_refused(stage, "width", |s| s.add(node, LayoutParams::new(bad, 1.0)));
        assert_refused(stage, "gap", |s| s.set_container(node, LinearLayout::row().with_gap(bad)));
        assert_refused(stage, "size", |s| s.resize((bad, 1.0)));
        let turn = Animator::new().to(prop::ROTATION, bad as f32);
        assert_refused(stage, "rotation", |s| s.animate(node, &turn));
        let explode = Transition::explode().with_epicenter((bad, 0.0));
        assert_refused(stage, "epicent", |s| s.begin_transition(node, explode));
        let down = InputEvent::mouse(Phase::Down, (bad, 0.0));
        assert_refused(stage, "finite", |s| s.dispatch(ms(0), down, |_, _| Ok(())));
        let shape = ShapeDrawable::rounded(4.0).with_stroke(bad, Color::BLACK);
        assert_refused(stage, "finite", |s| s.set_background(node, shape.clone()));
        assert_refused(stage, "finite", |s| s.set_background(node, shape.with_padding(2.0)));
        let picture = ImageView::new(ShapeDrawable::oval().with_size((bad, 1.0)));
        assert_refused(stage, "size", |s| s.set_content(node, picture));
        let label = Label::new(Text::new("a").with_size(bad as f32));
        assert_refused(stage, "size", |s| s.set_content(node, label));
    }
}

#[test]
fn a_harness_survives_the_end_of_time() {
    let mut harness = Harness::new(square().0, 8, 8, |stage, _| {
        stage.request_frame();
        Ok(())
    })
    .unwrap();
    harness.drag((0.0, 0.0), (5.0, 5.0), Duration::MAX).unwrap();
    harness.advance(Duration::MAX).unwrap();
    assert!(matches!(harness.settle(ms(50)), Err(Error::Restless(_))));
}

fn play(seed: u64) {
    let stage = Stage::new();
    let mut dice = Dice::new(seed, &stage);
    let harness = Harness::new(stage, 48, 48, |_, _| Ok(())).unwrap();
    let mut harness = harness.with_gpu(GPU.clone());
    for step in 0..150 {
        let (name, call) = dice.pick(CALLS);
        let before = state(&harness.stage);
        if let Err(error) = call(&mut harness.stage, &mut dice) {
            assert!(state(&harness.stage) == before, "seed {seed}: refused {name}: {error}");
        }
        if step % 3 == 0 {
            let time = if step < 120 { ms(20) } else { dice.time() };
            if let Err(error) = harness.advance(time) {
                // Lengths that are finite can add up to one that is not. The next frame works.
                assert!(error.to_string().ends_with("must be finite"), "seed {seed}: {error}");
                harness.advance(ms(0)).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            }
            let tree = &harness.stage.tree;
            for node in tree.descendants(tree.root()) {
                let shown = format!("{:?}", tree.shown(node));
                assert!(!shown.contains("NaN") && !shown.contains("inf"), "seed {seed}: {shown}");
            }
        }
        if step % 48 == 0 {
            harness.picture().unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        }
    }
}

#[test]
fn wild_calls_never_panic_and_refused_ones_change_nothing() {
    (0..30).for_each(play);
}
