//! Faded groups of a few plain shapes, which need no layer.

use fastrand::Rng;
use rendernode_tree::kurbo::{Insets, Vec2};
use rendernode_tree::{Color, LayerMode, NodeId, OutlineSource, Shape, Visibility, prop};

use crate::support::*;

/// A faded group with a background and children that overlap it, and those children.
fn random_group(rig: &mut Rig, random: &mut Rng) -> (NodeId, Vec<NodeId>) {
    let color = |random: &mut Rng| {
        let alpha = if random.bool() { 255 } else { random.u8(60..) };
        Color::from_rgba8(random.u8(..), random.u8(..), random.u8(..), alpha)
    };
    let radius = |random: &mut Rng| if random.bool() { random.f64() * 30.0 } else { 0.0 };
    let group = rig.card(rig.root, [40.3, 50.0, 80.0, 60.0], radius(random), color(random));
    let children = (0..random.usize(1..4)).map(|_| {
        let [x, y, width, height] = [50.0, 40.0, 70.0, 50.0].map(|most| random.f64() * most);
        let place = [x - 10.0, y - 10.0, width + 12.0, height + 12.0];
        let radius = radius(random);
        let child = rig.card(group, place, radius, color(random));
        rig.set(child, prop::ALPHA, [1.0, 0.6][random.usize(0..2)]);
        // Drawn by itself, a scaled box that a box cuts gets its new corners by a coarser formula.
        let scaled = radius > 0.0 && random.bool();
        rig.set(child, prop::SCALE, Vec2::splat(if scaled { 1.3 } else { 1.0 }));
        child
    });
    let children = children.collect();
    rig.tree.set_clip_to_outline(group, random.bool()).unwrap();
    rig.tree.set_clip_to_bounds(group, random.bool()).unwrap();
    rig.set(group, prop::SCROLL_X, [0.0, -3.5][random.usize(0..2)]);
    rig.set(group, prop::ROTATION, [0.0, 90.0, random.f32() * 360.0][random.usize(0..3)]);
    rig.set(group, prop::SCALE, Vec2::splat(0.5 + random.f64()));
    rig.set(group, prop::ALPHA, 0.5);
    (group, children)
}

fn pair(rig: &mut Rig, parent: NodeId) -> NodeId {
    let group = rig.card(parent, [10.0, 10.0, 60.0, 40.0], 8.0, RED);
    rig.card(group, [20.0, 10.0, 30.0, 20.0], 4.0, BLUE);
    rig.set(group, prop::ALPHA, 0.5);
    group
}

#[test]
fn a_stack_is_halfway_between_the_opaque_group_and_its_background() {
    for seed in 0..60 {
        let mut rig = Rig::new(160, 160);
        let (group, _) = random_group(&mut rig, &mut Rng::with_seed(seed));
        let stats = rig.stats();
        assert_eq!((stats.layers, stats.quads, stats.passes), (0, 1, 1), "seed {seed}");
        let faded = rig.shown();

        rig.set(group, prop::ALPHA, 1.0);
        let halfway: Vec<u8> = rig.picture().rgba().iter().map(|part| part.midpoint(255)).collect();
        let (most, _) = difference(faded.rgba(), &halfway);
        assert!(most <= 2, "seed {seed} is off by {most}; see {}", keep(&faded, "found"));
    }
}

#[test]
fn a_line_thinner_than_a_pixel_is_as_faint_as_in_a_layer() {
    let mut rig = Rig::new(80, 60);
    let root = rig.root;
    let group = pair(&mut rig, root);
    rig.card(group, [5.0, 20.2, 50.0, 0.4], 0.0, Color::BLACK);
    assert_eq!(rig.stats().layers, 0);
    let stacked = rig.shown();
    rig.tree.set_layer(group, LayerMode::Cached).unwrap();
    assert_alike(&stacked, &rig.picture(), 1, "a thin line");
}

#[test]
fn a_stack_that_turns_and_grows_is_exact_at_once() {
    let mut rig = Rig::new(160, 160);
    let root = rig.root;
    let group = pair(&mut rig, root);
    rig.frame();
    rig.set(group, prop::ROTATION, 20.0);
    rig.set(group, prop::SCALE, Vec2::splat(1.7));
    let frame = rig.frame();
    assert!(!frame.needs_another_frame() && frame.stats().uploaded_bytes <= 64, "{frame:?}");
    assert_alike(&rig.shown(), &rig.fresh_picture(), 0, "in motion");
}

#[test]
fn what_the_shader_cannot_compose_takes_a_layer() {
    type Edit = fn(&mut Rig, NodeId);
    let edits: [(&str, Edit); 8] = [
        ("a fifth shape", |rig, group| {
            (0..3).for_each(|_| _ = rig.card(group, [0.0, 0.0, 9.0, 9.0], 0.0, GREEN));
        }),
        ("text", |rig, group| _ = rig.label(group, [4.0, 4.0], "a", 12.0, GREEN)),
        ("a turned child", |rig, group| {
            rig.set(rig.tree.children(group).next().unwrap(), prop::ROTATION, 10.0);
        }),
        ("a squeeze", |rig, group| rig.set(group, prop::SCALE_X, 0.5)),
        ("a large size", |rig, group| rig.set(group, prop::SCALE, Vec2::splat(8.0))),
        ("padding that cuts", |rig, group| {
            rig.set(group, prop::PADDING, Insets::uniform(15.0));
            rig.tree.set_clip_to_padding(group, true).unwrap();
        }),
        ("an oval outline", |rig, group| {
            rig.tree.set_outline(group, OutlineSource::Shape(Shape::OVAL)).unwrap();
            rig.tree.set_clip_to_outline(group, true).unwrap();
        }),
        ("a parent's clip", |rig, group| rig.set(group, prop::TRANSLATION_X, 50.0)),
    ];
    for (what, edit) in edits {
        let mut rig = Rig::new(120, 100);
        let parent = rig.group(rig.root, [0.0, 0.0, 100.0, 90.0]);
        rig.tree.set_clip_to_bounds(parent, what == "a parent's clip").unwrap();
        let group = pair(&mut rig, parent);
        assert_eq!(rig.stats().layers, 0, "before {what}");
        edit(&mut rig, group);
        assert_eq!(rig.stats().layers, 1, "{what}");
    }
}

#[test]
fn a_padding_of_nothing_still_cuts_the_children() {
    let mut rig = Rig::new(160, 160);
    let root = rig.root;
    let group = pair(&mut rig, root);
    rig.card(group, [40.0, 10.0, 60.0, 20.0], 0.0, GREEN);
    rig.tree.set_clip_to_bounds(group, false).unwrap();
    rig.tree.set_clip_to_padding(group, true).unwrap();
    assert_pixel(&rig.picture(), [90, 30], WHITE, 0);
}

#[test]
fn changes_within_a_stack_leave_nothing_behind() {
    for seed in 0..12 {
        let (mut rig, mut random) = (Rig::new(160, 160), Rng::with_seed(seed));
        let (_, children) = random_group(&mut rig, &mut random);
        rig.frame();
        for step in 0..8 {
            let child = children[random.usize(..children.len())];
            match random.u8(0..4) {
                0 => rig.set(child, prop::ROTATION, [0.0, 15.0][random.usize(0..2)]),
                1 => {
                    let visibility = [Visibility::Visible, Visibility::Invisible][step % 2];
                    rig.tree.set_visibility(child, visibility).unwrap();
                }
                _ => rig.set(child, prop::TRANSLATION_X, random.f32() * 60.0 - 30.0),
            }
            let partial = rig.picture();
            rig.compositor.invalidate();
            assert_alike(&partial, &rig.picture(), 1, &format!("seed {seed}, step {step}"));
        }
    }
}
