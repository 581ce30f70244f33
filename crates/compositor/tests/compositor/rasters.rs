//! What rasters and layers cost as their content or their scale changes, by the counters.

use rendernode_compositor::LayerReason;
use rendernode_tree::kurbo::{BezPath, Point, Stroke, Vec2};
use rendernode_tree::peniko::Fill;
use rendernode_tree::{Color, Path, Region, prop};

use crate::support::*;

fn zigzag(points: u32, [width, height]: [f64; 2], phase: f64) -> Path {
    let at = |index: u32| {
        let wave = (f64::from(index) * 0.7 + phase).sin();
        Point::new(width * f64::from(index) / f64::from(points), height * (0.5 + 0.4 * wave))
    };
    let mut curves = BezPath::new();
    curves.move_to(at(0));
    (1..points).for_each(|index| curves.line_to(at(index)));
    Path::new(curves, Fill::NonZero)
}

#[test]
fn paths_and_text_that_change_in_every_frame_take_a_few_passes_and_no_more_room() {
    let mut rig = Rig::new(400, 300);
    let cell =
        |index: u32| [f64::from(index % 10) * 40.0, f64::from(index / 10) * 30.0, 38.0, 28.0];
    let cells: Vec<_> = (0..60).map(|index| rig.group(rig.root, cell(index))).collect();
    let chart = rig.group(rig.root, [0.0, 0.0, 400.0, 300.0]);
    let mut sizes = Vec::new();
    for frame in 0..40_u32 {
        for (index, &cell) in (0..).zip(&cells) {
            let number = frame * 60 + index;
            let (path, label) =
                (zigzag(9, [38.0, 28.0], number.into()), text(&number.to_string(), 11.0));
            let draw = move |canvas: &mut rendernode_tree::Canvas<'_>| {
                canvas.fill(path.clone(), BLUE);
                label.draw(canvas, Region::BOUNDS, Color::BLACK);
            };
            rig.tree.record(cell, draw).unwrap();
        }
        let line = zigzag(200, [400.0, 300.0], frame.into());
        rig.tree.record(chart, move |c| c.stroke(line.clone(), &Stroke::new(1.5), RED)).unwrap();
        let stats = rig.stats();
        if frame >= 10 {
            assert!(stats.passes <= 4 && stats.draw_calls <= 16, "frame {frame}: {stats:?}");
            assert_eq!(stats.paths_tessellated, 0);
            sizes.push(stats.cache_bytes);
        }
    }
    assert!(sizes[29] <= sizes[0] + 100_000 && sizes[29] < 8 << 20, "{sizes:?}");
    assert_alike(&rig.picture(), &rig.fresh_picture(), 1, "at rest");
}

#[test]
fn equal_content_shares_its_rasters() {
    let made = [1, 50].map(|count| {
        let mut rig = Rig::new(400, 200);
        for index in 0..count {
            let [x, y] = [f64::from(index % 10) * 40.0, f64::from(index / 10) * 40.0];
            let (path, color) = (zigzag(9, [30.0; 2], 0.0), Color::from_rgb8(index * 5, 0, 0));
            rig.add(rig.root, [x, y, 30.0, 30.0], move |canvas| canvas.fill(path.clone(), color));
            rig.label(rig.root, [x, y], "Same", 12.0, color);
        }
        rig.stats().rasters_made
    });
    assert_eq!(made, [2, 2]);
}

#[test]
fn a_zoom_spreads_the_renewal_of_its_rasters_over_frames() {
    let mut rig = Rig::new(400, 400);
    let board = rig.group(rig.root, [0.0, 0.0, 1200.0, 1200.0]);
    rig.set(board, prop::PIVOT, Some(Point::ZERO));
    for index in 0..900 {
        let corner = [f64::from(index % 30) * 40.0, f64::from(index / 30) * 40.0];
        rig.label(board, corner, &index.to_string(), 16.0, Color::BLACK);
    }
    let mut made = (0..60).map(|frame| {
        rig.set(board, prop::SCALE, Vec2::splat(0.2 + 0.002 * f64::from(frame)));
        rig.stats().rasters_made
    });
    assert_eq!(made.next(), Some(900));
    let made: Vec<_> = made.collect();
    assert!(made.iter().all(|made| *made <= 150), "{made:?}");
    assert!((900..=1800).contains(&made.iter().sum::<usize>()), "{made:?}");
}

#[test]
fn a_small_change_in_a_large_layer_draws_only_what_it_touches() {
    let mut rig = Rig::new(300, 300);
    let page = rig.card(rig.root, [0.0, 0.0, 300.0, 300.0], 0.0, GREEN);
    rig.set(page, prop::ALPHA, 0.8);
    for index in 0..400 {
        let place = [f64::from(index % 20) * 15.0, f64::from(index / 20) * 15.0, 12.0, 12.0];
        rig.card(page, place, 3.0, BLUE);
    }
    let spinner = rig.card(page, [140.0, 140.0, 16.0, 4.0], 1.0, RED);
    rig.frame();
    for angle in [10.0, 20.0] {
        rig.set(spinner, prop::ROTATION, angle);
        let stats = rig.stats();
        assert_eq!(rig.compositor.layers()[0].reason, LayerReason::GroupAlpha);
        assert!(stats.layers_redrawn == 1 && stats.quads < 20, "{stats:?}");
    }
    assert_alike(&rig.picture(), &rig.fresh_picture(), 1, "the layer");
}
