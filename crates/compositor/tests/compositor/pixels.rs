//! How things lie on the pixels: at rest, in motion, and on the way from one to the other.

use rendernode_compositor::Picture;
use rendernode_tree::kurbo::Vec2;
use rendernode_tree::peniko::Gradient;
use rendernode_tree::{Color, Paint, Shape, prop};

use crate::support::*;
use crate::text::ink;

const SCALES: [f64; 5] = [1.1, 1.25, 1.5, 1.75, 2.625];

fn green(picture: &Picture, x: u32, y: u32) -> u8 {
    picture.pixel(x, y).unwrap()[1]
}

#[test]
fn rows_that_abut_leave_no_seam_at_any_scale_factor_or_scroll_offset() {
    for scale in SCALES {
        let mut rig = Rig::new(40, 200);
        rig.screen.set_scale_factor(scale);
        let list = rig.group(rig.root, [0.0, 0.0, 40.0, 200.0]);
        for row in 0..12 {
            let holder = rig.group(list, [0.0, f64::from(row) * 25.0, 40.0, 25.0]);
            rig.card(holder, [0.0, 0.0, 40.0, 12.5], 0.0, Color::BLACK);
            rig.card(holder, [0.0, 12.5, 40.0, 12.5], 0.0, Color::BLACK);
        }
        for scroll in [0.0, 3.0, 7.3] {
            rig.set(list, prop::SCROLL_Y, scroll);
            let picture = rig.picture();
            let brightest = (0..200).map(|y| green(&picture, 20, y)).max();
            assert_eq!(brightest, Some(0), "at {scale}, scrolled by {scroll}");
        }
    }
}

#[test]
fn dividers_are_sharp_and_equally_thick_at_any_scale_factor() {
    for scale in SCALES {
        let mut rig = Rig::new(40, 200);
        rig.screen.set_scale_factor(scale);
        for line in 0..10 {
            rig.card(rig.root, [0.0, 3.0 + f64::from(line) * 7.0, 40.0, 1.0], 0.0, Color::BLACK);
        }
        let picture = rig.picture();
        let column: Vec<u8> = (0..200).map(|y| green(&picture, 20, y)).collect();
        assert!(column.iter().all(|level| [0, 255].contains(level)), "at {scale}: {column:?}");
        let lines = column.split(|level| *level == 255).map(<[u8]>::len).filter(|rows| *rows > 0);
        assert_eq!(lines.collect::<Vec<_>>(), [scale as usize; 10], "at {scale}");
    }
}

#[test]
fn text_follows_a_slow_scale_or_move_with_no_jump_also_as_it_comes_to_rest() {
    for (growth, travel) in [(1.0, Vec2::ZERO), (0.0, Vec2::new(7.4, 5.45))] {
        let mut rig = Rig::new(260, 100);
        let label = rig.label(rig.root, [70.0, 35.0], "Hamburgefons", 15.0, Color::BLACK);
        let (mut home, mut last) = (None, 0.0);
        for frame in 0..66 {
            let share = f64::from(frame.min(60)) / 60.0;
            rig.set(label, prop::SCALE, Vec2::splat(1.0 + growth * share));
            rig.set(label, prop::TRANSLATION, travel * share);
            let owes = rig.frame().needs_another_frame();
            assert!(frame < 65 || !owes);
            let (centre, map) =
                (ink(&rig.shown()).1.to_point(), rig.tree.screen_transform(label).unwrap());
            let home = *home.get_or_insert(map.unmap_point(centre).unwrap());
            let error = centre.y - map.map_point(home).unwrap().y;
            assert!((error - last).abs() < 0.35, "frame {frame}: from {last} to {error}");
            last = error;
        }
    }
}

#[test]
fn a_dark_gradient_shows_no_bands() {
    let greys = [20, 24, 28].map(|level| Color::from_rgb8(level, level, level));
    for stops in [&[greys[0], greys[2]][..], &greys] {
        let mut rig = Rig::new(800, 64);
        let paint = Paint::relative(Gradient::new_linear((0.0, 0.0), (1.0, 0.0)).with_stops(stops));
        rig.add(rig.root, [0.0, 0.0, 800.0, 64.0], move |canvas| {
            canvas.fill(Shape::BOUNDS, paint.clone());
        });
        let picture = rig.picture();
        for left in (0..800).step_by(8) {
            let sum: u32 = (0..512).map(|i| u32::from(green(&picture, left + i % 8, i / 8))).sum();
            let (mean, exact) = (f64::from(sum) / 512.0, 20.0 + f64::from(left + 4) / 100.0);
            assert!((mean - exact).abs() < 0.25, "{} stops, at {left}: {mean}", stops.len());
        }
    }
}

#[test]
fn a_backdrop_blur_fades_with_its_ancestors() {
    let mut rig = Rig::new(120, 80);
    for x in 0..12 {
        rig.card(rig.root, [f64::from(x) * 10.0, 0.0, 5.0, 80.0], 0.0, Color::BLACK);
    }
    let holder = rig.card(rig.root, [0.0, 0.0, 120.0, 80.0], 0.0, Color::BLACK.with_alpha(0.2));
    let panel = rig.card(holder, [10.0, 10.0, 100.0, 60.0], 4.0, Color::WHITE.with_alpha(0.3));
    rig.set(panel, prop::BACKDROP_BLUR, 8.0);
    let [none, some, all] = [0.0, 0.6, 1.0].map(|alpha| {
        rig.set(holder, prop::ALPHA, alpha);
        rig.picture()
    });
    assert!(green(&all, 62, 40).abs_diff(green(&all, 67, 40)) < 4, "the stripes are blurred");
    for ((none, some), all) in none.rgba().iter().zip(some.rgba()).zip(all.rgba()) {
        let mixed = 0.4 * f32::from(*none) + 0.6 * f32::from(*all);
        assert!((f32::from(*some) - mixed).abs() <= 2.0, "{some} is not {mixed}");
    }
}
