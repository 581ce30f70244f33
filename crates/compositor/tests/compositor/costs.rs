//! What frames cost, by their counters.

use rendernode_compositor::{Compositor, Offscreen, Stats};
use rendernode_tree::kurbo::{BezPath, Vec2};
use rendernode_tree::{Color, LayerMode, NodeId, Path, Region, Shape, Visibility, prop};

use crate::random_edits::{Editor, SIDE};
use crate::support::*;

/// Squares at random, about one for every 200 pixels of a square field.
fn swarm(rig: &mut Rig, count: u32) -> Vec<NodeId> {
    let (mut random, side) = (fastrand::Rng::with_seed(1), (f64::from(count) * 200.0).sqrt());
    let mut place = || [random.f64() * side, random.f64() * side, 12.0, 12.0];
    (0..count).map(|_| rig.card(rig.root, place(), 3.0, BLUE.with_alpha(0.7))).collect()
}

/// A list of shadowed rows, each with a round picture and two lines of text.
pub(crate) fn list(rig: &mut Rig, rows: u32) -> NodeId {
    let list = rig.group(rig.root, [0.0, 20.0, 300.0, 260.0]);
    let (photo, line) =
        (image(32, 32, |x, y| [x as u8 * 8, y as u8 * 8, 0, 255]), text("A line of text", 14.0));
    for row in 0..rows {
        let card = rig.card(list, [8.0, f64::from(row) * 60.0, 284.0, 52.0], 8.0, Color::WHITE);
        rig.set(card, prop::ELEVATION, 2.0);
        let photo = photo.clone();
        let avatar = rig.add(card, [8.0, 8.0, 36.0, 36.0], move |canvas| {
            canvas.image(Region::BOUNDS, photo.clone());
            canvas.set_outline(Shape::OVAL, 1.0);
        });
        rig.tree.set_clip_to_outline(avatar, true).unwrap();
        for (top, line) in [(6.0, line.clone()), (26.0, line.clone())] {
            rig.add(card, [52.0, top, 200.0, 20.0], move |canvas| {
                line.draw(canvas, Region::BOUNDS, Color::BLACK);
            });
        }
    }
    list
}

fn counters(stats: Stats) -> [usize; 5] {
    [stats.nodes_updated, stats.nodes_painted, stats.quads, stats.draw_calls, stats.passes]
}

#[test]
fn a_frame_with_no_change_does_nothing() {
    let mut rig = Rig::new(300, 300);
    list(&mut rig, 10);
    rig.frame();
    let frame = rig.frame();
    assert!(frame.damage().is_empty() && !frame.needs_another_frame());
    assert_eq!((counters(frame.stats()), frame.stats().uploaded_bytes), ([0; 5], 0));
}

#[test]
fn a_change_that_cannot_be_seen_draws_nothing() {
    let mut rig = Rig::new(100, 100);
    let [hidden, clipping] = [0.0, 50.0].map(|x| rig.group(rig.root, [x, 0.0, 20.0, 20.0]));
    rig.tree.set_visibility(hidden, Visibility::Invisible).unwrap();
    let unseen = [(hidden, 0.0), (clipping, 30.0), (rig.root, 300.0)]
        .map(|(parent, y)| rig.card(parent, [0.0, y, 9.0, 9.0], 0.0, RED));
    assert_eq!(rig.stats().quads, 0);
    unseen.iter().for_each(|node| rig.set(*node, prop::TRANSLATION_X, 3.0));
    assert_eq!(rig.stats().passes, 0);
}

#[test]
fn a_blinking_caret_damages_about_its_own_size() {
    let mut rig = Rig::new(300, 300);
    list(&mut rig, 10);
    let caret = rig.card(rig.root, [100.0, 90.0, 2.0, 20.0], 0.0, Color::BLACK);
    rig.frame();
    for visibility in [Visibility::Invisible, Visibility::Visible] {
        rig.tree.set_visibility(caret, visibility).unwrap();
        assert_eq!(rig.stats().pixels_redrawn, 4 * 22);
        let partial = rig.shown();
        rig.compositor.invalidate();
        assert_alike(&partial, &rig.picture(), 1, "caret");
    }
}

#[test]
fn changes_far_apart_are_separate_rectangles() {
    let mut rig = Rig::new(400, 400);
    let corners = [(5.0, 5.0), (380.0, 5.0), (5.0, 380.0)]
        .map(|(x, y)| rig.card(rig.root, [x, y, 10.0, 10.0], 0.0, RED));
    rig.frame();
    corners.iter().for_each(|node| rig.set(*node, prop::ALPHA, 0.5));
    let frame = rig.frame();
    assert_eq!(
        (frame.damage().len(), frame.stats().pixels_redrawn, frame.stats().passes),
        (3, 3 * 144, 1)
    );
}

#[test]
fn a_child_that_comes_goes_or_changes_its_order_damages_only_itself() {
    let mut rig = Rig::new(300, 300);
    let nodes = swarm(&mut rig, 400);
    rig.frame();
    rig.tree.remove(nodes[7]).unwrap();
    rig.tree.insert_before(nodes[0], nodes[399]).unwrap();
    rig.card(rig.root, [9.0, 9.0, 12.0, 12.0], 3.0, RED);
    assert!(rig.stats().pixels_redrawn < 2000);
}

#[test]
fn a_moving_swarm_is_one_draw_call_and_uploads_one_pose_a_node() {
    let mut rig = Rig::new(480, 480);
    let nodes = swarm(&mut rig, 1000);
    rig.frame();
    // In the first step they leave the pixels that they were snapped to.
    let [_, stats] = [0.25, 0.5].map(|step| {
        for (node, index) in nodes.iter().zip(1_u16..) {
            rig.set(*node, prop::ROTATION, f32::from(index) + step);
            rig.set(*node, prop::SCALE, Vec2::splat(1.0 + f64::from(step)));
            rig.set(*node, prop::ALPHA, step);
        }
        rig.stats()
    });
    assert_eq!((stats.draw_calls, stats.passes, stats.layers, stats.nodes_painted), (1, 1, 0, 0));
    assert!(stats.uploaded_bytes <= 1000 * 32 + 256, "{stats:?}");

    // Their parent moves them all by one matrix.
    rig.set(rig.root, prop::SCROLL_X, 0.5);
    let stats = rig.stats();
    assert!(stats.nodes_updated == 1 && stats.uploaded_bytes <= 512, "{stats:?}");
}

#[test]
fn a_node_that_changes_parents_keeps_its_layer() {
    let mut rig = Rig::new(100, 100);
    let parents = [0.0, 50.0].map(|left| rig.group(rig.root, [left, 0.0, 50.0, 100.0]));
    let node = rig.card(parents[0], [10.0, 10.0, 30.0, 30.0], 4.0, RED);
    rig.tree.set_layer(node, LayerMode::Cached).unwrap();
    rig.frame();
    rig.tree.append(parents[1], node).unwrap();
    let stats = rig.stats();
    assert_eq!((stats.layers, stats.layers_redrawn), (1, 0));
    assert_alike(&rig.shown(), &rig.fresh_picture(), 1, "in its new parent");
}

#[test]
fn one_moving_node_costs_the_same_among_any_number() {
    for count in [1000, 20_000] {
        let mut rig = Rig::new(300, 300);
        swarm(&mut rig, count);
        let mover = rig.card(rig.root, [100.0, 100.0, 12.0, 12.0], 3.0, RED);
        rig.frame();
        rig.set(mover, prop::TRANSLATION_X, 2.5);
        let stats = rig.stats();
        assert_eq!((stats.nodes_updated, stats.draw_calls, stats.passes), (2, 2, 1));
        assert!(
            stats.nodes_painted == 0 && stats.uploaded_bytes <= 512 && stats.pixels_redrawn < 300,
            "{stats:?}"
        );
    }
}

#[test]
fn scrolling_touches_only_the_rows_on_screen() {
    let [short, long] = [20, 2000].map(|rows| {
        let mut rig = Rig::new(300, 300);
        let list = list(&mut rig, rows);
        rig.frame();
        rig.set(list, prop::SCROLL_Y, 20.0);
        let frame = rig.frame();
        assert!(!frame.needs_another_frame());
        frame.stats()
    });
    assert_eq!(counters(short), counters(long));
    assert!(long.nodes_updated == 2 && long.nodes_painted <= 1 && long.draw_calls <= 6, "{long:?}");
    assert!(long.passes == 1 && long.rasters_made == 0 && long.uploaded_bytes < 2048, "{long:?}");
}

#[test]
fn faded_cards_share_a_few_passes_and_keep_their_layers() {
    let mut rig = Rig::new(400, 300);
    let card = |index: u32| {
        let card = rig.card(
            rig.root,
            [f64::from(index % 20) * 18.0, f64::from(index / 20) * 27.0, 40.0, 30.0],
            6.0,
            RED,
        );
        rig.tree.set_clip_to_outline(card, true).unwrap();
        rig.card(card, [10.0, 10.0, 40.0, 30.0], 4.0, BLUE);
        rig.add(card, [2.0, 2.0, 9.0, 5.0], |canvas| canvas.fill(Shape::OVAL, GREEN));
        rig.set(card, prop::ALPHA, 0.5);
        card
    };
    let cards: Vec<_> = (0..200).map(card).collect();
    let stats = rig.stats();
    assert!(stats.layers_redrawn == 200 && stats.passes <= 3, "{stats:?}");
    for step in 1..4_u8 {
        for card in &cards {
            rig.set(*card, prop::ROTATION, f32::from(step) * 11.0);
            rig.set(*card, prop::SCALE, Vec2::splat(1.0 + f64::from(step) * 0.05));
            rig.set(*card, prop::ALPHA, f32::from(step) * 0.2);
        }
        let stats = rig.stats();
        assert_eq!((stats.layers, stats.layers_redrawn, stats.passes), (200, 0, 1));
        assert!(stats.draw_calls <= 3, "{stats:?}");
    }
}

#[test]
fn a_cached_layer_is_drawn_again_only_when_something_in_it_changes() {
    let mut rig = Rig::new(300, 300);
    let list = list(&mut rig, 4);
    rig.tree.set_layer(list, LayerMode::Cached).unwrap();
    rig.frame();
    rig.set(list, prop::TRANSLATION_X, 7.0);
    assert_eq!(counters(rig.stats())[1..3], [0, 1]);
    let row = rig.tree.children(list).next().unwrap();
    rig.set(row, prop::TRANSLATION_X, 1.0);
    assert_eq!(rig.stats().layers_redrawn, 1);
}

#[test]
fn rounded_clips_do_not_break_batches() {
    let mut rig = Rig::new(300, 300);
    for index in 0..100 {
        let cell = rig.card(
            rig.root,
            [f64::from(index % 10) * 30.0, f64::from(index / 10) * 30.0, 28.0, 28.0],
            8.0,
            RED,
        );
        rig.tree.set_clip_to_outline(cell, true).unwrap();
        rig.card(cell, [10.0, 10.0, 30.0, 30.0], 5.0, BLUE);
    }
    let stats = rig.stats();
    assert!(stats.draw_calls <= 12 && stats.passes == 1, "{stats:?}");
}

#[test]
fn a_path_is_tessellated_once_however_it_is_used() {
    let mut rig = Rig::new(200, 200);
    let icon = Path::new(BezPath::from_svg("M2 20Q12 -10 22 20Z").unwrap(), Default::default());
    let icons = [(0.0, RED), (30.0, BLUE)].map(|(x, color)| {
        let icon = icon.clone();
        rig.add(rig.root, [x, 50.0, 24.0, 24.0], move |canvas| canvas.fill(icon.clone(), color))
    });
    let stats = rig.stats();
    assert_eq!((stats.paths_tessellated, stats.rasters_made), (1, 1));
    for step in 1..10 {
        rig.set(icons[0], prop::SCALE, Vec2::splat(1.0 + f64::from(step) * 0.3));
        rig.set(icons[0], prop::ROTATION, step as f32);
        assert_eq!(rig.stats().paths_tessellated, 0);
    }
}

#[test]
fn what_an_opaque_node_covers_is_not_drawn() {
    let mut rig = Rig::new(200, 200);
    swarm(&mut rig, 100);
    rig.card(rig.root, [0.0, 0.0, 200.0, 200.0], 0.0, GREEN);
    assert_eq!(rig.stats().draw_calls, 0);
    assert_pixel(&rig.shown(), [50, 50], bytes(GREEN), 0);
}

#[test]
fn after_warming_up_no_frame_compiles_a_pipeline() {
    let warm = Compositor::new(GPU.device(), GPU.queue());
    warm.warm_up(Offscreen::FORMAT).unwrap();
    for seed in 0..6 {
        let mut rig = Rig::new(SIDE, SIDE);
        rig.compositor = warm.sibling();
        Editor::new(seed).populate(&mut rig.tree);
        assert_eq!(rig.stats().pipelines_compiled, 0);
    }
    let mut cold = Rig::new(8, 8);
    cold.compositor = Compositor::new(GPU.device(), GPU.queue());
    cold.card(cold.root, [0.0, 0.0, 8.0, 8.0], 2.0, RED);
    assert_eq!(cold.stats().pipelines_compiled, 1);
}

#[test]
fn the_caches_stop_growing_though_content_keeps_changing() {
    let mut rig = Rig::new(64, 32);
    let mut held = Vec::new();
    for frame in 0..1200 {
        let label = rig.label(rig.root, [0.0, 0.0], &frame.to_string(), 24.0, RED);
        held.push(rig.stats().cache_bytes);
        rig.tree.remove(label).unwrap();
    }
    assert_eq!(held[1199] >> 20, held[100] >> 20);
}
