//! Children that only slide are not painted again, and look as if they had been.

use fastrand::Rng;
use rendernode_tree::kurbo::{Insets, Vec2};
use rendernode_tree::{Color, NodeId, Shape, prop};

use crate::costs::list;
use crate::redraws::{seeds, subject};
use crate::support::*;

fn scroll(rig: &mut Rig, node: NodeId, by: Vec2) {
    let offset = rig.tree.get(node, prop::SCROLL).unwrap();
    rig.set(node, prop::SCROLL, offset + by);
}

/// Changes all that is in a node by nothing that shows, so that it is painted again.
fn disturb(rig: &mut Rig, node: NodeId) {
    for child in rig.tree.descendants(node).collect::<Vec<_>>() {
        let own = rig.tree.get(child, prop::PADDING).unwrap();
        rig.set(child, prop::PADDING, Insets::uniform(99.0));
        rig.set(child, prop::PADDING, own);
    }
}

#[test]
fn rows_are_painted_once_as_they_come_into_view() {
    for (step, rests_at_once) in [(7.0, true), (7.3, false)] {
        let mut rig = Rig::new(300, 300);
        let list = list(&mut rig, 40);
        let mut frames = (0..42).map(|_| {
            scroll(&mut rig, list, Vec2::new(0.0, step));
            rig.frame()
        });
        frames.nth(1);
        let frames: Vec<_> = frames.collect();
        // Four nodes for each of the rows that came.
        let painted: usize = frames.iter().map(|frame| frame.stats().nodes_painted).sum();
        assert!((4 * 4..=4 * 5).contains(&painted), "{painted} in steps of {step}");
        assert!(frames.iter().all(|frame| frame.stats().nodes_replayed >= 4));
        let asking = frames.iter().filter(|frame| frame.needs_another_frame()).count();
        assert!(if rests_at_once { asking == 0 } else { asking >= 36 }, "{asking}");
        assert_alike(&rig.picture(), &rig.fresh_picture(), 1, "at rest");
    }
}

#[test]
fn a_list_scrolled_by_whole_pixels_looks_like_a_new_one_in_every_frame() {
    let [mut rig, mut twin] = [(); 2].map(|()| Rig::new(300, 300));
    let lists = [list(&mut rig, 30), list(&mut twin, 30)];
    let mut random = Rng::with_seed(3);
    // Long enough for what was kept at first to grow old.
    for frame in 0..150 {
        let by = Vec2::new(0.0, random.i8(-3..5).into());
        for (rig, list) in [&mut rig, &mut twin].into_iter().zip(lists) {
            scroll(rig, list, by);
            if frame % 25 == 7 {
                let row = rig.tree.children(list).nth(2).unwrap();
                let avatar = rig.tree.children(row).next().unwrap();
                rig.set(avatar, prop::TRANSLATION_X, frame as f32);
            }
        }
        rig.frame();
        if frame % 5 == 0 {
            assert_alike(&rig.shown(), &twin.fresh_picture(), 1, &format!("frame {frame}"));
        }
    }
}

#[test]
fn shapes_that_glide_by_fractions_are_exact_in_every_frame() {
    // The twin is turned too little to see, and so is never snapped.
    let [(mut rig, list), (mut twin, twin_list)] = [0.0, 2e-4].map(|turn| {
        let mut rig = Rig::new(300, 300);
        let list = rig.group(rig.root, [0.0, 20.0, 300.0, 260.0]);
        for row in 0..12 {
            let place = [10.0, f64::from(row) * 150.0, 140.0, 140.0];
            let card = rig.card(list, place, f64::from(row % 2) * 12.0, GREEN);
            rig.tree.set_clip_to_outline(card, true).unwrap();
            rig.set(card, prop::ELEVATION, 3.0);
            rig.card(card, [20.0, 20.0, 30.0, 30.0], 0.0, RED);
            rig.card(card, [90.0, 100.0, 90.0, 90.0], 5.0, BLUE);
            rig.add(card, [0.0, 70.0, 140.0, 1.0], |canvas| {
                canvas.fill(Shape::BOUNDS, Color::BLACK);
            });
        }
        rig.set(list, prop::ROTATION, turn);
        rig.frame();
        (rig, list)
    });
    let mut replayed = 0;
    for step in [0.5, 0.5, 0.25, 10.4, 33.3, -7.7, 61.1, 0.125] {
        scroll(&mut rig, list, Vec2::new(0.0, step));
        scroll(&mut twin, twin_list, Vec2::new(0.0, step));
        let frame = rig.frame();
        replayed += frame.stats().nodes_replayed;
        assert_alike(&rig.shown(), &twin.fresh_picture(), 1, &format!("after {step}"));
    }
    assert!(replayed >= 12, "{replayed}");
}

#[test]
fn a_glide_that_ends_on_whole_pixels_is_drawn_once_more() {
    let mut rig = Rig::new(300, 300);
    let row = rig.group(rig.root, [0.0, 20.0, 300.0, 60.0]);
    // The shader widens it to a pixel, and only on whole pixels does the row's scissor cut that.
    rig.card(row, [0.0, 59.5, 300.0, 0.5], 0.0, Color::BLACK);
    rig.set(rig.root, prop::SCROLL_Y, 0.5);
    rig.frame();
    rig.set(rig.root, prop::SCROLL_Y, 0.0);
    assert_alike(&rig.picture(), &rig.fresh_picture(), 0, "at rest");
}

#[test]
fn what_a_small_viewport_hides_is_not_painted() {
    let mut rig = Rig::new(800, 800);
    let port = rig.group(rig.root, [0.0, 0.0, 130.0, 130.0]);
    let content = rig.group(port, [0.0, 0.0, 130.0, 1200.0]);
    for line in 0..40 {
        rig.label(content, [0.0, f64::from(line) * 30.0], &line.to_string(), 14.0, RED);
    }
    rig.frame();
    scroll(&mut rig, port, Vec2::new(0.0, 30.0));
    assert_eq!(rig.stats().rasters_made, 1);
}

#[test]
fn any_tree_that_scrolls_looks_the_same_replayed_as_painted_anew() {
    let (mut replayed, mut painted) = (0, 0);
    for seed in seeds() {
        let budget = [u64::MAX, u64::MAX, 600_000][seed as usize % 3];
        let mut both = [subject(seed, budget), subject(seed, u64::MAX)];
        let (mut random, scale) = (Rng::with_seed(seed), [1.0, 1.0, 1.25, 0.8][seed as usize % 4]);
        for frame in 0..24 {
            let by = Vec2::new(random.f64() - 0.5, random.f64() - 0.5) * 40.0;
            let by = if frame / 6 % 2 == 0 { (by / 20.0).round() * 20.0 / scale } else { by };
            let edits = random.u8(0..3) == 0;
            for (rig, editor) in &mut both {
                scroll(rig, rig.root, by);
                edits.then(|| editor.step(&mut rig.tree));
            }
            let [(rig, _), (twin, _)] = &mut both;
            disturb(twin, twin.root);
            replayed += rig.stats().nodes_replayed;
            painted += twin.stats().nodes_painted;
            // In motion they may differ by the rasters that they keep.
            if frame / 6 % 2 == 0 {
                assert_alike(
                    &rig.picture(),
                    &twin.picture(),
                    1,
                    &format!("seed {seed}, frame {frame}"),
                );
            }
        }
        let [(rig, _), (twin, _)] = &mut both;
        assert_alike(&rig.picture(), &twin.fresh_picture(), 1, &format!("seed {seed} at rest"));
    }
    assert!(replayed.min(painted) > 20 * seeds().len(), "{replayed} and {painted}");
}

#[test]
fn the_last_child_of_a_scrolled_parent_leaves_nothing_behind() {
    let mut rig = Rig::new(100, 100);
    let list = rig.group(rig.root, [0.0, 0.0, 100.0, 100.0]);
    let row = rig.card(list, [10.0, 300.0, 80.0, 20.0], 0.0, RED);
    rig.set(list, prop::SCROLL_Y, 280.0);
    assert_pixel(&rig.picture(), [50, 30], bytes(RED), 0);
    rig.tree.remove(row).unwrap();
    assert_pixel(&rig.picture(), [50, 30], WHITE, 0);
}
