//! Shapes, paths, gradients and clips beside tiny-skia's, which draws at four times the size.

use rendernode_tree::kurbo::{
    Affine, BezPath, Cap, Ellipse, Join, PathEl, Rect, RoundedRect, Shape as _, Stroke,
};
use rendernode_tree::peniko::{Extend, Fill, Gradient};
use rendernode_tree::{Canvas, Color, Path, Shape, prop};
use tiny_skia as skia;

use crate::support::{BLUE, GREEN, RED, Rig, difference, keep};

const SIDE: u32 = 120;
const ZOOM: u32 = 4;

const BOX: Rect = Rect::new(20.3, 30.0, 100.0, 85.6);

fn transforms() -> [Affine; 5] {
    let about_centre =
        |inner| Affine::translate((60.0, 60.0)) * inner * Affine::translate((-60.0, -60.0));
    let scale = Affine::scale_non_uniform(1.3, 0.5);
    [Affine::IDENTITY, Affine::rotate(0.5), scale, scale * Affine::rotate(0.7), Affine::FLIP_X]
        .map(about_centre)
}

fn skia_path(curves: &BezPath) -> skia::Path {
    let mut path = skia::PathBuilder::new();
    for element in curves {
        match element {
            PathEl::MoveTo(a) => path.move_to(a.x as f32, a.y as f32),
            PathEl::LineTo(a) => path.line_to(a.x as f32, a.y as f32),
            PathEl::QuadTo(a, b) => path.quad_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32),
            PathEl::CurveTo(a, b, c) => {
                path.cubic_to(
                    a.x as f32, a.y as f32, b.x as f32, b.y as f32, c.x as f32, c.y as f32,
                );
            }
            PathEl::ClosePath => path.close(),
        }
    }
    path.finish().unwrap()
}

fn skia_color(color: Color) -> skia::Color {
    let [red, green, blue, alpha] = color.components;
    skia::Color::from_rgba(red, green, blue, alpha).unwrap()
}

fn skia_transform(transform: Affine) -> skia::Transform {
    let [a, b, c, d, e, f] =
        transform.then_scale(ZOOM.into()).as_coeffs().map(|entry| entry as f32);
    skia::Transform::from_row(a, b, c, d, e, f)
}

fn solid(color: Color) -> skia::Paint<'static> {
    skia::Paint { shader: skia::Shader::SolidColor(skia_color(color)), ..Default::default() }
}

/// Asserts that no pixel is off by more than `most`, and that few are off at all.
#[track_caller]
fn assert_matches(rig: &mut Rig, most: u8, what: &str, draw: impl FnOnce(&mut skia::Pixmap)) {
    let mut large = skia::Pixmap::new(SIDE * ZOOM, SIDE * ZOOM).unwrap();
    large.fill(skia::Color::WHITE);
    draw(&mut large);
    let shrunk = (0..SIDE * SIDE * 4).map(|byte| {
        let (x, y) = (byte / 4 % SIDE * ZOOM, byte / 4 / SIDE * ZOOM);
        let at = |sample| ((y + sample / ZOOM) * SIDE * ZOOM + x + sample % ZOOM) * 4 + byte % 4;
        let sum: u32 =
            (0..ZOOM * ZOOM).map(|sample| u32::from(large.data()[at(sample) as usize])).sum();
        ((sum + ZOOM * ZOOM / 2) / (ZOOM * ZOOM)) as u8
    });
    let picture = rig.picture();
    let (worst, mean) = difference(picture.rgba(), &shrunk.collect::<Vec<_>>());
    assert!(
        worst <= most && mean < 0.4,
        "{what}: worst {worst}, mean {mean}; see {}",
        keep(&picture, "found")
    );
}

/// Compares one drawing under each of the transforms.
#[track_caller]
fn compare(
    most: u8,
    ours: impl Fn(&mut Canvas<'_>) + Send + 'static,
    theirs: impl Fn(&mut skia::Pixmap, skia::Transform),
) {
    let mut rig = Rig::new(SIDE, SIDE);
    let node = rig.add(rig.root, [0.0, 0.0, SIDE.into(), SIDE.into()], ours);
    rig.tree.set_clip_to_bounds(node, false).unwrap();
    for transform in transforms() {
        rig.set(node, prop::ANIMATION_MATRIX, transform);
        assert_matches(&mut rig, most, &format!("{transform:?}"), |pixmap| {
            theirs(pixmap, skia_transform(transform));
        });
    }
}

fn fill(
    curves: BezPath,
    paint: skia::Paint<'static>,
) -> impl Fn(&mut skia::Pixmap, skia::Transform) {
    move |pixmap, transform| {
        pixmap.fill_path(&skia_path(&curves), &paint, skia::FillRule::EvenOdd, transform, None);
    }
}

fn star() -> BezPath {
    BezPath::from_svg("M60 8L92 108L8 45H112L28 108Z").unwrap()
}

// A corner's pixel is not covered by the product of its sides, so sharp corners are off the most.
const AT_CORNERS: u8 = 64;
const ON_CURVES: u8 = 32;

#[test]
fn rectangles_with_sharp_equal_and_unequal_corners() {
    for (radii, most) in [
        ((0.0, 0.0, 0.0, 0.0), AT_CORNERS),
        ((12.0, 12.0, 12.0, 12.0), ON_CURVES),
        ((25.0, 4.0, 14.0, 0.0), AT_CORNERS),
    ] {
        let shape = RoundedRect::from_rect(BOX, radii);
        compare(
            most,
            move |canvas| canvas.fill(shape, BLUE),
            fill(shape.to_path(0.01), solid(BLUE)),
        );
    }
}

#[test]
fn a_corner_may_take_a_whole_side() {
    let leaf = BezPath::from_svg("M20 100A80 80 0 0 1 100 20A80 80 0 0 1 20 100Z").unwrap();
    let shape = Shape::rounded_in(Rect::new(20.0, 20.0, 100.0, 100.0), (80.0, 0.0, 80.0, 0.0));
    compare(AT_CORNERS, move |canvas| canvas.fill(shape.clone(), BLUE), fill(leaf, solid(BLUE)));
}

#[test]
fn ovals() {
    let oval = Ellipse::from_rect(BOX).to_path(0.01);
    compare(ON_CURVES, |canvas| canvas.fill(Shape::Oval(BOX.into()), RED), fill(oval, solid(RED)));
}

#[test]
fn borders() {
    let outer = RoundedRect::from_rect(BOX, 14.0);
    let mut band = outer.to_path(0.01);
    band.extend(RoundedRect::from_rect(BOX.inset(-5.0), 9.0).to_path(0.01));
    compare(ON_CURVES, move |canvas| canvas.border(outer, 5.0, GREEN), fill(band, solid(GREEN)));
}

#[test]
fn lines_thinner_than_a_pixel_keep_their_weight() {
    let line = Rect::new(15.0, 60.2, 105.0, 60.5);
    compare(
        AT_CORNERS,
        move |canvas| canvas.fill(line, BLUE),
        fill(line.to_path(0.01), solid(BLUE)),
    );
}

#[test]
fn both_fill_rules() {
    for (ours, theirs) in
        [(Fill::NonZero, skia::FillRule::Winding), (Fill::EvenOdd, skia::FillRule::EvenOdd)]
    {
        let path = Path::new(star(), ours);
        compare(
            ON_CURVES,
            move |canvas| canvas.fill(path.clone(), RED),
            |pixmap, transform| {
                pixmap.fill_path(&skia_path(&star()), &solid(RED), theirs, transform, None);
            },
        );
    }
}

#[test]
fn translucent_strokes_with_caps_joins_and_dashes() {
    let open = BezPath::from_svg("M20 95L40 25L70 90Q110 90 95 30L25 60").unwrap();
    let color = BLUE.with_alpha(0.6);
    let styles = [
        (Cap::Butt, Join::Miter, skia::LineCap::Butt, skia::LineJoin::Miter, vec![]),
        (Cap::Round, Join::Round, skia::LineCap::Round, skia::LineJoin::Round, vec![14.0, 12.0]),
        (Cap::Square, Join::Bevel, skia::LineCap::Square, skia::LineJoin::Bevel, vec![]),
    ];
    for (cap, join, line_cap, line_join, dashes) in styles {
        let stroke = Stroke::new(7.0)
            .with_caps(cap)
            .with_join(join)
            .with_miter_limit(4.0)
            .with_dashes(3.0, &dashes);
        let dash = skia::StrokeDash::new(dashes.iter().map(|dash| *dash as f32).collect(), 3.0);
        let theirs = skia::Stroke { width: 7.0, miter_limit: 4.0, line_cap, line_join, dash };
        let path = Path::new(open.clone(), Fill::NonZero);
        compare(
            ON_CURVES,
            move |canvas| canvas.stroke(path.clone(), &stroke, color),
            |pixmap, transform| {
                pixmap.stroke_path(&skia_path(&open), &solid(color), &theirs, transform, None);
            },
        );
    }
}

#[test]
fn strokes_of_rectangles() {
    for (join, line_join) in [
        (Join::Miter, skia::LineJoin::Miter),
        (Join::Round, skia::LineJoin::Round),
        (Join::Bevel, skia::LineJoin::Bevel),
    ] {
        let stroke = Stroke::new(8.0).with_join(join);
        let theirs = skia::Stroke { width: 8.0, line_join, ..Default::default() };
        compare(
            AT_CORNERS,
            move |canvas| canvas.stroke(BOX, &stroke, RED),
            |pixmap, transform| {
                pixmap.stroke_path(
                    &skia_path(&BOX.to_path(0.01)),
                    &solid(RED),
                    &theirs,
                    transform,
                    None,
                );
            },
        );
    }
}

#[test]
fn linear_and_radial_gradients_in_a_shape_and_in_a_path() {
    let stops = [(0.0, RED), (0.4, GREEN), (1.0, RED)];
    let theirs = || {
        stops.iter().map(|(at, color)| skia::GradientStop::new(*at, skia_color(*color))).collect()
    };
    let (from, to) = (skia::Point::from_xy(45.0, 50.0), skia::Point::from_xy(65.0, 62.0));
    let extends = [
        (Extend::Pad, skia::SpreadMode::Pad),
        (Extend::Repeat, skia::SpreadMode::Repeat),
        (Extend::Reflect, skia::SpreadMode::Reflect),
    ];
    for (extend, mode) in extends {
        let none = skia::Transform::identity();
        let linear = (
            Gradient::new_linear((45.0, 50.0), (65.0, 62.0)),
            skia::LinearGradient::new(from, to, theirs(), mode, none),
        );
        let radial = (
            Gradient::new_two_point_radial((45.0, 50.0), 0.0, (65.0, 62.0), 45.0),
            skia::RadialGradient::new(from, to, 45.0, theirs(), mode, none),
        );
        for (gradient, shader) in [linear, radial] {
            let gradient = gradient.with_stops(stops).with_extend(extend);
            let paint = skia::Paint { shader: shader.unwrap(), ..Default::default() };
            let rounded = RoundedRect::from_rect(BOX, 10.0);
            let (shape, curves) = match extend {
                Extend::Reflect => (Shape::from(Path::new(star(), Fill::EvenOdd)), star()),
                _ => (rounded.into(), rounded.to_path(0.01)),
            };
            compare(
                ON_CURVES,
                move |canvas| canvas.fill(shape.clone(), gradient.clone()),
                fill(curves, paint),
            );
        }
    }
}

#[test]
fn clips_of_every_kind_nested_twelve_deep() {
    let mut rig = Rig::new(SIDE, SIDE);
    let mut mask = skia::Mask::new(SIDE * ZOOM, SIDE * ZOOM).unwrap();
    mask.invert();
    let (mut parent, mut transform) = (rig.root, Affine::IDENTITY);
    for level in 0..12 {
        let room = Rect::new(0.0, 0.0, 120.0, 120.0).inset((-4.0, -16.0 - f64::from(level)));
        let blob = BezPath::from_svg("M10 20Q60 0 110 25L100 100Q60 70 20 105Z").unwrap();
        let (shape, curves) = match level % 6 {
            2 | 3 => (Shape::from(Path::new(blob.clone(), Fill::NonZero)), blob),
            4 => (Shape::Oval(room.into()), Ellipse::from_rect(room).to_path(0.01)),
            _ => (Shape::rounded_in(room, 15.0), room.to_rounded_rect(15.0).to_path(0.01)),
        };
        parent = rig.add(parent, [0.0, 0.0, 120.0, 120.0], move |canvas| {
            canvas.set_outline(shape.clone(), 1.0);
        });
        rig.tree.set_clip_to_outline(parent, true).unwrap();
        rig.set(parent, prop::ROTATION, 17.0);
        transform *= Affine::rotate_about(17_f64.to_radians(), (60.0, 60.0));
        mask.intersect_path(
            &skia_path(&curves),
            skia::FillRule::Winding,
            true,
            skia_transform(transform),
        );
    }
    rig.card(parent, [0.0, 0.0, 120.0, 120.0], 0.0, BLUE);
    assert_matches(&mut rig, AT_CORNERS, "clips", |pixmap| {
        let all = skia::Rect::from_xywh(0.0, 0.0, 480.0, 480.0).unwrap();
        pixmap.fill_rect(all, &solid(BLUE), skia::Transform::identity(), Some(&mask));
    });
}

#[test]
fn a_clip_follows_its_node_when_that_is_turned_and_scaled() {
    let mut rig = Rig::new(SIDE, SIDE);
    let parent = rig.group(rig.root, [45.0, 40.0, 30.0, 40.0]);
    rig.card(parent, [-50.0, -50.0, 200.0, 200.0], 0.0, RED);
    rig.set(parent, prop::ROTATION, 45.0);
    rig.set(parent, prop::SCALE, (2.0, 2.0).into());
    let transform =
        Affine::translate((60.0, 60.0)) * Affine::rotate(45_f64.to_radians()) * Affine::scale(2.0);
    let outline = fill(Rect::new(-15.0, -20.0, 15.0, 20.0).to_path(0.01), solid(RED));
    assert_matches(&mut rig, AT_CORNERS, "clip", |pixmap| {
        outline(pixmap, skia_transform(transform));
    });
}

#[test]
fn a_path_much_larger_than_the_screen_is_as_smooth_as_a_small_one() {
    let mut rig = Rig::new(SIDE, SIDE);
    let path = Path::new(star(), Fill::EvenOdd);
    let node =
        rig.add(rig.root, [0.0, 0.0, 120.0, 120.0], move |canvas| canvas.fill(path.clone(), RED));
    let transform =
        Affine::translate((-48.1, -45.0)).then_scale(300.0).then_translate((60.0, 60.0).into());
    rig.set(node, prop::ANIMATION_MATRIX, transform);
    assert!(rig.stats().cache_bytes < 8 << 20);
    assert_matches(&mut rig, ON_CURVES, "star", |pixmap| {
        fill(star(), solid(RED))(pixmap, skia_transform(transform));
    });
}
