//! Ten thousand nodes, each with an animation of its own.

use rendernode::Result;
use rendernode::animation::Blend;
use rendernode::prelude::*;

use super::{Handler, PANEL, Page};
use crate::theme::*;
use crate::tour::Step::Wait;

pub(super) const PAGE: Page = Page {
    name: "swarm",
    title: "10,000 nodes",
    hint: "Each moves, turns, scales and fades by itself. A window graphs its frame times.",
    build,
    tour: &[Wait(1700)],
    shows_graph: true,
};

const COLUMNS: u16 = 125;
const ROWS: u16 = 80;
/// The golden angle, which spreads the seeds of a sunflower evenly.
const TURN: f64 = 2.399_963_229_728_653;

fn build(stage: &mut Stage, page: NodeId) -> Result<Handler> {
    stage.set_background(page, INK)?;
    let middle = PANEL.to_rect().center();
    let cells = (0..COLUMNS * ROWS).map(|index| {
        let (x, y) = (f64::from(index % COLUMNS), f64::from(index / COLUMNS));
        Point::new(GAP + x * 4.45, GAP + y * 4.7)
    });
    let mut cells: Vec<_> = cells.collect();
    cells.sort_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)));

    for (rank, &home) in cells.iter().enumerate() {
        let out = (rank as f64 / cells.len() as f64).sqrt();
        let color = if out < 0.5 {
            SUN.blend(&CORAL, out * 2.0)
        } else {
            CORAL.blend(&INDIGO, out * 2.0 - 1.0)
        };
        let node = stage.add(page, Rect::from_center_size(home, (3.5, 3.5)))?;
        stage.tree.record(node, move |canvas| canvas.fill(Shape::rounded(1.0), color))?;
        let angle = (home - middle).angle() + (1.0 - out) * TURN;
        let seat = middle + Vec2::from_angle(angle) * out * (150.0 + 45.0 * (5.0 * angle).sin());
        let motion = Animator::new()
            .to(prop::TRANSLATION, seat - home)
            .to(prop::SCALE, Vec2::splat(1.3 - 0.6 * out))
            .to(prop::ROTATION, 180.0)
            .to(prop::ALPHA, 0.75);
        stage.animate(
            node,
            &motion.with_duration(ms(2000)).with_repeat(Repeat::Forever, RepeatMode::Reverse),
        )?;
    }
    Ok(Box::new(|_, _| Ok(())))
}
