//! Whatever is edited, drawing the damage gives the picture that drawing everything would.

use rendernode_tree::kurbo::Vec2;
use rendernode_tree::{Color, prop};

use crate::random_edits::{Editor, SIDE};
use crate::support::{Rig, assert_alike, compositor};

/// Seeds that reach rare cases: snapped backdrops, ties in rounding, stretched interiors, squashed
/// and disjoint clips, a scroll range that shrinks, a sheared scroller.
const RARE: [u64; 12] = [10, 13, 22, 47, 51, 54, 90, 93, 110, 352, 393, 479];

/// A few seeds, or the range in `RENDERNODE_SEEDS`, such as `0..500`.
pub(crate) fn seeds() -> Vec<u64> {
    let Ok(range) = std::env::var("RENDERNODE_SEEDS") else { return (0..8).chain(RARE).collect() };
    let (start, end) = range.split_once("..").expect("a range");
    (start.parse().unwrap()..end.parse().unwrap()).collect()
}

/// A tree that a seed fills and edits, under a budget.
pub(crate) fn subject(seed: u64, budget: u64) -> (Rig, Editor) {
    let (mut rig, mut editor) = (Rig::new(SIDE, SIDE), Editor::new(seed));
    rig.compositor = compositor().with_budget(budget);
    rig.screen.set_scale_factor([1.0, 1.0, 1.25, 0.8][seed as usize % 4]);
    editor.populate(&mut rig.tree);
    (rig, editor)
}

#[test]
fn a_partial_redraw_equals_a_full_one() {
    let (mut redrawn, mut all) = (0, 0);
    for seed in seeds() {
        let mut both = [subject(seed, u64::MAX), subject(seed, u64::MAX)];
        for frame in 0..25 {
            both[1].0.compositor.invalidate();
            let [partial, full] = both.each_mut().map(|(rig, editor)| {
                editor.step(&mut rig.tree);
                (rig.stats().pixels_redrawn, rig.shown())
            });
            assert_alike(&partial.1, &full.1, 1, &format!("seed {seed}, frame {frame}"));
            (redrawn, all) = (redrawn + partial.0, all + full.0);
        }
    }
    assert!(redrawn < all * 3 / 4, "{redrawn} of {all} pixels is hardly partial");
}

#[test]
fn at_rest_the_picture_equals_a_fresh_one_under_any_budget() {
    for seed in seeds() {
        let budget = [0, 600_000, u64::MAX][seed as usize % 3];
        let ((mut rig, mut editor), (mut twin, mut twin_editor)) =
            (subject(seed, budget), subject(seed, u64::MAX));
        for round in 0..4 {
            for _ in 0..5 {
                assert!(rig.stats().cache_bytes <= budget);
                editor.step(&mut rig.tree);
                twin_editor.step(&mut twin.tree);
            }
            assert_alike(
                &rig.picture(),
                &twin.fresh_picture(),
                1,
                &format!("seed {seed}, round {round}"),
            );
        }
    }
}

#[test]
fn a_crowd_that_moves_at_once_ends_as_if_it_had_been_built_there() {
    let (mut rig, mut random) = (Rig::new(SIDE, SIDE), fastrand::Rng::with_seed(2));
    let parents = [0.0, 90.0].map(|top| rig.group(rig.root, [0.0, top, 150.0, 100.0]));
    let mut add = |index: usize| {
        let color = Color::from_rgb8(random.u8(..), random.u8(..), random.u8(..));
        rig.card(
            parents[index / 250],
            [random.f64() * 140.0, random.f64() * 90.0, 9.0, 5.0],
            2.0,
            color,
        )
    };
    let crowd: Vec<_> = (0..500).map(&mut add).collect();
    rig.frame();
    for round in 0..4 {
        for &node in &crowd {
            rig.set(node, prop::ROTATION, random.f32() * 720.0 - 360.0);
            rig.set(node, prop::SCALE, Vec2::splat(0.5 + random.f64()));
            rig.set(node, prop::ALPHA, random.f32());
            match random.u8(0..100) {
                0 => rig.set(node, prop::ALPHA, 0.0),
                1 => rig.set(node, prop::SCALE_X, 3.0),
                2 => rig.set(node, prop::ELEVATION, f32::from(round % 2_u8) * 3.0),
                _ => {}
            }
        }
        rig.frame();
        // Then a few frames in which one moves, and the index must find the others again.
        for node in crowd.iter().step_by(70) {
            rig.set(*node, prop::TRANSLATION_X, random.f32() * 20.0);
            rig.frame();
        }
        assert_alike(&rig.picture(), &rig.fresh_picture(), 1, &format!("round {round}"));
    }
}
