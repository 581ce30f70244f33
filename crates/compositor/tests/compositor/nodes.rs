//! What the properties of nodes do to the picture.

use rendernode_compositor::LayerReason;
use rendernode_tree::kurbo::{Circle, Insets, Point, Rect, Vec2};
use rendernode_tree::peniko::Gradient;
use rendernode_tree::{Color, LayerMode, MAX_DEPTH, Region, Shape, prop};

use crate::support::*;

fn reasons(rig: &Rig) -> Vec<LayerReason> {
    rig.compositor.layers().iter().map(|layer| layer.reason).collect()
}

#[test]
fn a_group_fades_as_one_picture() {
    let mut rig = Rig::new(120, 100);
    let group = rig.group(rig.root, [10.0, 10.0, 100.0, 80.0]);
    rig.card(group, [0.0, 0.0, 60.0, 60.0], 0.0, RED);
    rig.card(group, [30.0, 20.0, 60.0, 60.0], 8.0, BLUE);
    rig.label(group, [20.0, 25.0], "Fade", 24.0, Color::BLACK);
    let picture = image(8, 8, |x, y| [x as u8 * 30, y as u8 * 30, 0, 255]);
    rig.add(group, [45.0, 5.0, 30.0, 30.0], move |canvas| {
        canvas.image(Region::BOUNDS, picture.clone());
    });
    let opaque = rig.picture();

    rig.set(group, prop::ALPHA, 0.5);
    let faded = rig.picture();
    let halfway: Vec<u8> = opaque.rgba().iter().map(|part| part.midpoint(255)).collect();
    assert!(difference(faded.rgba(), &halfway).0 <= 2);
    assert_pixel(&faded, [60, 68], [128, 128, 255, 255], 1);
    assert_eq!(reasons(&rig), [LayerReason::GroupAlpha]);

    rig.tree.set_layer(group, LayerMode::PerDraw).unwrap();
    assert_pixel(&rig.picture(), [60, 68], [128, 64, 191, 255], 1);
    assert_eq!(reasons(&rig), []);
}

#[test]
fn parts_that_do_not_overlap_fade_without_a_layer() {
    let mut rig = Rig::new(200, 200);
    let group = rig.group(rig.root, [0.0, 0.0, 200.0, 200.0]);
    let cell =
        |index: u32| [f64::from(index % 10) * 20.0, f64::from(index / 10) * 20.0, 20.0, 20.0];
    let cells: Vec<_> = (0..100).map(|index| rig.card(group, cell(index), 4.0, BLUE)).collect();
    rig.set(group, prop::ALPHA, 0.5);
    assert_eq!(rig.stats().layers, 0);
    assert_pixel(&rig.shown(), [10, 10], [128, 128, 255, 255], 1);

    rig.set(cells[0], prop::TRANSLATION_X, 10.0);
    assert_eq!(rig.stats().layers, 1);
    assert_pixel(&rig.shown(), [25, 10], [128, 128, 255, 255], 1);
}

#[test]
fn fading_does_not_cut_what_sticks_out() {
    let mut rig = Rig::new(100, 60);
    let group = rig.card(rig.root, [10.0, 10.0, 30.0, 30.0], 0.0, RED);
    rig.card(group, [10.0, 10.0, 70.0, 10.0], 0.0, BLUE);
    rig.tree.set_clip_to_bounds(group, false).unwrap();
    rig.set(group, prop::ALPHA, 0.5);
    assert_pixel(&rig.picture(), [80, 25], [128, 128, 255, 255], 1);
}

#[test]
fn a_child_that_fills_a_rounded_clip_looks_like_a_rounded_child() {
    let draw = |clipped: bool| {
        let mut rig = Rig::new(140, 120);
        let parent = rig.add(rig.root, [10.5, 10.25, 120.0, 100.0], |canvas| {
            canvas.set_outline(Shape::rounded(24.0), 1.0);
        });
        // So that it is not snapped, and its edge has every shade.
        rig.set(parent, prop::ROTATION, 0.3);
        rig.tree.set_clip_to_outline(parent, clipped).unwrap();
        rig.card(parent, [0.0, 0.0, 120.0, 100.0], if clipped { 0.0 } else { 24.0 }, BLUE);
        rig.picture()
    };
    let clipped = draw(true);
    assert_alike(&clipped, &draw(false), 1, "clipped");
    assert_pixel(&clipped, [13, 13], WHITE, 0);
    let shades = (10..35).flat_map(|x| (10..35).map(move |y| (x, y)));
    let shades: std::collections::HashSet<_> = shades.map(|(x, y)| clipped.pixel(x, y)).collect();
    assert!(shades.len() > 20, "the edge is not smooth");
}

#[test]
fn clips_along_a_shapes_own_edge_do_not_thin_it() {
    let draw = |depth| {
        let mut rig = Rig::new(80, 80);
        let mut node = rig.group(rig.root, [20.3, 20.6, 40.0, 40.0]);
        rig.set(node, prop::ROTATION, 10.0);
        for _ in 0..depth {
            node = rig.group(node, [0.0, 0.0, 40.0, 40.0]);
        }
        rig.card(node, [0.0, 0.0, 40.0, 40.0], 6.0, BLUE);
        rig.picture()
    };
    assert_alike(&draw(5), &draw(0), 0, "nested");
}

#[test]
fn the_clip_rectangle_the_reveal_and_the_padding_cut() {
    let mut rig = Rig::new(100, 100);
    let parent = rig.card(rig.root, [0.0, 0.0, 100.0, 100.0], 0.0, RED);
    let child = rig.card(parent, [0.0, 0.0, 200.0, 200.0], 0.0, BLUE);
    rig.set(parent, prop::PADDING, Insets::uniform(10.0));
    rig.set(parent, prop::SCROLL, Vec2::new(30.0, 30.0));
    rig.tree.set_clip_to_padding(parent, true).unwrap();
    rig.set(parent, prop::CLIP_RECT, Some(Rect::new(0.0, 0.0, 100.0, 70.0)));
    rig.set(parent, prop::REVEAL, Some(Circle::new((50.0, 50.0), 55.0)));
    let picture = rig.picture();
    for (at, color) in [
        ([9, 50], bytes(RED)),
        ([10, 50], bytes(BLUE)),
        ([50, 69], bytes(BLUE)),
        ([50, 70], WHITE),
        ([4, 4], WHITE),
    ] {
        assert_pixel(&picture, at, color, 0);
    }
    rig.tree.lift(child, parent).unwrap();
    assert_pixel(&rig.picture(), [9, 50], bytes(BLUE), 0);
}

#[test]
fn siblings_are_ordered_by_height_and_the_overlay_is_above_them() {
    let mut rig = Rig::new(40, 40);
    let [first, _, third] =
        [RED, GREEN, BLUE].map(|color| rig.card(rig.root, [0.0, 0.0, 30.0, 30.0], 0.0, color));
    assert_pixel(&rig.picture(), [15, 15], bytes(BLUE), 0);
    rig.set(third, prop::TRANSLATION_Z, -1.0);
    assert_pixel(&rig.picture(), [15, 15], bytes(GREEN), 0);
    rig.set(first, prop::ELEVATION, 0.01);
    assert_pixel(&rig.picture(), [15, 15], bytes(RED), 0);
    rig.tree.lift(third, rig.root).unwrap();
    assert_pixel(&rig.picture(), [15, 15], bytes(BLUE), 0);
}

#[test]
fn perspective_covers_what_the_matrix_says_also_behind_the_camera() {
    for (tilt, distance) in [(50.0, 576.0), (-70.0, 40.0), (80.0, 25.0), (140.0, 60.0)] {
        for layer in [LayerMode::Auto, LayerMode::Cached] {
            let mut rig = Rig::new(160, 160);
            let node = rig.card(rig.root, [30.0, 30.0, 100.0, 100.0], 0.0, BLUE);
            rig.tree.set_layer(node, layer).unwrap();
            rig.set(node, prop::ROTATION_Y, tilt);
            rig.set(node, prop::ROTATION_X, 20.0);
            rig.set(node, prop::CAMERA_DISTANCE, distance);
            let (picture, matrix) = (rig.picture(), rig.tree.screen_transform(node).unwrap());
            let inside = |x, y| {
                matrix
                    .unmap_point(Point::new(x, y))
                    .is_some_and(|at| Rect::new(0.0, 0.0, 100.0, 100.0).contains(at))
            };
            let mut covered = 0;
            for (x, y) in (0..160 * 160).map(|index| (index % 160, index / 160)) {
                let around = [(-1.0, -1.0), (2.0, -1.0), (-1.0, 2.0), (2.0, 2.0), (0.5, 0.5)];
                match around.map(|(dx, dy)| inside(f64::from(x) + dx, f64::from(y) + dy)) {
                    [true, true, true, true, true] => {
                        assert_pixel(&picture, [x, y], bytes(BLUE), 0);
                        covered += 1;
                    }
                    [false, false, false, false, false] => assert_pixel(&picture, [x, y], WHITE, 0),
                    _ => {}
                }
            }
            assert!(covered > 500);
        }
    }
}

#[test]
fn a_shadow_falls_downward_grows_with_height_and_fades_with_its_node() {
    let mut rig = Rig::new(160, 160);
    let card = rig.card(rig.root, [40.0, 40.0, 80.0, 80.0], 8.0, Color::WHITE);
    let darkness = |rig: &mut Rig, y| 255 - rig.picture().pixel(80, y).unwrap()[0];
    assert_eq!(darkness(&mut rig, 121), 0);
    rig.set(card, prop::ELEVATION, 4.0);
    assert_eq!(darkness(&mut rig, 130), 0);
    rig.set(card, prop::ELEVATION, 16.0);
    let (above, below) = (darkness(&mut rig, 38), darkness(&mut rig, 121));
    assert!(0 < above && above < below && below <= 56, "{above} and {below}");
    assert!(darkness(&mut rig, 130) > 10);
    assert_eq!(darkness(&mut rig, 80), 0);
    rig.set(card, prop::ROTATION, 180.0);
    assert_eq!(darkness(&mut rig, 121), below);
    rig.set(card, prop::ALPHA, 0.5);
    assert!(darkness(&mut rig, 121).abs_diff(below / 2) <= 1);
}

#[test]
fn the_shadow_of_a_path_is_like_that_of_the_same_rounded_rectangle() {
    let draw = |outline: Shape| {
        let mut rig = Rig::new(160, 160);
        let node = rig.add(rig.root, [40.0, 40.0, 80.0, 80.0], move |canvas| {
            canvas.set_outline(outline.clone(), 1.0);
        });
        rig.set(node, prop::ELEVATION, 10.0);
        (rig.picture(), reasons(&rig))
    };
    let rounded = Rect::new(0.0, 0.0, 80.0, 80.0).to_rounded_rect(12.0);
    let (by_formula, layers) = draw(rounded.into());
    assert_eq!(layers, []);
    let (by_blur, layers) = draw(rendernode_tree::Path::new(rounded, Default::default()).into());
    assert_eq!(layers, [LayerReason::Shadow; 2]);
    assert_alike(&by_blur, &by_formula, 6, "shadow");
}

#[test]
fn siblings_of_one_height_cast_no_shadow_on_each_other() {
    let mut rig = Rig::new(100, 100);
    let cards = [10.0, 50.0].map(|y| rig.card(rig.root, [10.0, y, 80.0, 40.0], 0.0, Color::WHITE));
    cards.iter().for_each(|card| rig.set(*card, prop::ELEVATION, 10.0));
    assert_pixel(&rig.picture(), [50, 48], WHITE, 0);
    rig.set(cards[1], prop::TRANSLATION_Z, 1.0);
    assert!(rig.picture().pixel(50, 48).unwrap()[0] < 250);
}

/// The share of a Gaussian that lies below `x` sigmas.
fn gaussian_below(x: f64) -> f64 {
    let steps = (0..6000).map(|step| f64::from(step) * 0.002 - 5.999).take_while(|at| *at < x);
    steps.map(|at| (-0.5 * at * at).exp() * 0.002).sum::<f64>() / std::f64::consts::TAU.sqrt()
}

#[test]
fn a_blurred_edge_follows_a_gaussian_whether_node_or_backdrop() {
    for property in [prop::BLUR, prop::BACKDROP_BLUR] {
        for sigma in [1.5, 5.0, 12.0, 30.0] {
            let mut rig = Rig::new(240, 16);
            let black = rig.card(rig.root, [-200.0, -200.0, 320.0, 416.0], 0.0, Color::BLACK);
            let glass = rig.group(rig.root, [0.0, 0.0, 240.0, 16.0]);
            rig.set(if property == prop::BLUR { black } else { glass }, property, sigma);
            let picture = rig.picture();
            for x in (0..240).step_by(3) {
                let shade = (gaussian_below((f64::from(x) - 119.5) / f64::from(sigma)) * 255.0)
                    .round() as u8;
                assert_pixel(&picture, [x, 8], [shade, shade, shade, 255], 4);
            }
        }
    }
}

#[test]
fn a_backdrop_blur_stays_within_the_outline_and_under_the_content() {
    let mut rig = Rig::new(100, 100);
    rig.card(rig.root, [0.0, 0.0, 50.0, 100.0], 0.0, Color::BLACK);
    let glass = rig.card(rig.root, [45.0, 20.0, 50.0, 60.0], 20.0, Color::TRANSPARENT);
    rig.card(glass, [0.0, 40.0, 10.0, 5.0], 0.0, RED);
    rig.set(glass, prop::BACKDROP_BLUR, 6.0);
    let picture = rig.picture();
    assert_pixel(&picture, [50, 45], [136, 136, 136, 255], 4);
    assert_pixel(&picture, [50, 21], WHITE, 0);
    assert_pixel(&picture, [50, 62], bytes(RED), 0);
    assert_eq!(reasons(&rig), [LayerReason::BackdropBlur]);
}

#[test]
fn a_sweep_goes_clockwise_from_the_right() {
    let mut rig = Rig::new(101, 101);
    let sweep = Gradient::new_sweep((50.5, 50.5), 0.0, std::f32::consts::TAU)
        .with_stops([Color::BLACK, Color::WHITE]);
    rig.add(rig.root, [0.0, 0.0, 101.0, 101.0], move |canvas| {
        canvas.fill(Shape::BOUNDS, sweep.clone());
    });
    let picture = rig.picture();
    for (at, shade) in [([90, 90], 32), ([50, 90], 64), ([10, 50], 128), ([50, 10], 191)] {
        assert_pixel(&picture, at, [shade, shade, shade, 255], 1);
    }
}

#[test]
fn the_end_of_a_very_long_list_looks_like_its_start() {
    let draw = |top: f64| {
        let mut rig = Rig::new(130, 80);
        rig.screen.set_scale_factor(1.3);
        let list = rig.group(rig.root, [0.0, 0.0, 100.0, 60.0]);
        rig.card(list, [2.0, -100.0, 96.0, top + 150.0], 5.0, GREEN);
        let row = rig.card(list, [10.0, top + 10.0, 80.0, 30.0], 6.0, Color::WHITE);
        rig.label(row, [4.0, 4.0], "Far away", 15.0, Color::BLACK);
        rig.set(list, prop::SCROLL_Y, top as f32);
        rig.picture()
    };
    assert_alike(&draw(3_000_000.0), &draw(0.0), 2, "far down");
}

#[test]
fn the_deepest_tree_is_drawn_with_a_clip_and_a_layer_at_every_level() {
    let mut rig = Rig::new(24, 24);
    let mut node = rig.root;
    for level in 1..MAX_DEPTH {
        node = rig.card(
            node,
            [0.0, 0.0, 24.0, 24.0],
            6.0,
            if level + 1 == MAX_DEPTH { BLUE } else { RED },
        );
        rig.set(node, prop::ROTATION, 7.0);
        rig.set(node, prop::ELEVATION, 0.01);
        rig.tree.set_clip_to_outline(node, true).unwrap();
    }
    assert_pixel(&rig.picture(), [12, 12], bytes(BLUE), 0);
    for node in rig.tree.descendants(rig.root).collect::<Vec<_>>() {
        rig.tree.set_layer(node, LayerMode::Cached).unwrap();
    }
    assert_pixel(&rig.picture(), [12, 12], bytes(BLUE), 0);
}

#[test]
fn extreme_numbers_draw_something_or_nothing_and_then_recover() {
    let mut rig = Rig::new(60, 60);
    let parent = rig.card(rig.root, [10.0, 10.0, 40.0, 40.0], 8.0, RED);
    rig.label(parent, [2.0, 2.0], "x", 14.0, BLUE);
    let dashes = rendernode_tree::kurbo::Stroke::new(2.0).with_dashes(-3.0, [3.0]);
    rig.add(parent, [5.0, 5.0, 30.0, 20.0], move |canvas| {
        canvas.stroke(Shape::OVAL, &dashes, GREEN);
    });
    rig.set(parent, prop::ALPHA, 0.8);
    rig.set(parent, prop::ELEVATION, 2.0);
    let calm = rig.picture();
    let properties = [
        prop::SCALE_X,
        prop::SCALE_Y,
        prop::TRANSLATION_X,
        prop::ROTATION,
        prop::ROTATION_X,
        prop::ELEVATION,
        prop::BLUR,
        prop::BACKDROP_BLUR,
        prop::SCROLL_Y,
    ];
    for property in properties {
        let usual = rig.tree.get(parent, property).unwrap();
        for value in [0.0, 1e-30, 1e-6, 90.0, 1e4, 1e9, f32::MAX] {
            rig.set(parent, property, value);
            rig.picture();
        }
        rig.set(parent, property, usual);
        assert_alike(&rig.picture(), &calm, 1, property.key().name());
    }
}

#[test]
fn a_child_just_outside_a_clip_does_not_show_along_its_edge() {
    let mut rig = Rig::new(60, 60);
    let page = rig.group(rig.root, [10.5, 10.5, 30.0, 30.0]);
    rig.card(page, [30.0, 0.0, 30.0, 30.0], 6.0, BLUE);
    rig.card(page, [0.0, 0.0, 30.0, 30.0], 0.0, Color::WHITE);
    assert!(rig.picture().rgba().iter().all(|part| *part == 255));
}
