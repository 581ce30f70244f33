//! A list of drawables, shown one after the other.

use rendernode::Result;
use rendernode::content::{Frames, Vector, VectorPath};
use rendernode::kurbo::{Circle, Ellipse};
use rendernode::prelude::*;

use super::{Handler, Page};
use crate::theme::*;
use crate::tour::Step::Wait;

pub(super) const PAGE: Page = Page {
    name: "frames",
    title: "Frame animation",
    hint: "Eight drawables, each with its own duration. Click to pause.",
    build,
    tour: &[Wait(1800)],
    shows_graph: false,
};

/// For each frame: the height of the ball, how flat it is, and the milliseconds that it lasts.
const POSES: [(f64, f64, u64); 8] = [
    (56.0, 1.0, 140),
    (51.0, 1.0, 80),
    (37.0, 0.92, 70),
    (15.0, 0.82, 60),
    (0.0, 1.4, 90),
    (15.0, 0.82, 60),
    (37.0, 0.92, 70),
    (51.0, 1.0, 80),
];

fn pose(height: f64, squash: f64) -> Vector {
    let shadow = Ellipse::new((50.0, 90.0), (20.0 - height / 6.0, 3.0), 0.0);
    let (wide, tall) = (13.0 * squash, 13.0 / squash);
    let center = Point::new(50.0, 90.0 - tall - height);
    let gleam = Circle::new(center - Vec2::new(wide, tall) * 0.38, 2.6);
    Vector::new((100.0, 100.0))
        .with_path(VectorPath::new(shadow).with_fill(MIST))
        .with_path(VectorPath::new(Ellipse::new(center, (wide, tall), 0.0)).with_fill(CORAL))
        .with_path(VectorPath::new(gleam).with_fill(WHITE.with_alpha(0.7)))
}

fn build(stage: &mut Stage, page: NodeId) -> Result<Handler> {
    let (mut frames, mut cells) = (Frames::new(), Vec::new());
    for (index, (height, squash, time)) in POSES.into_iter().enumerate() {
        let cell =
            stage.surface(page, rect(GAP + 70.0 * index as f64, 334.0, 62.0, 62.0), 12.0, WHITE)?;
        stage.set_content(cell, ImageView::new(pose(height, squash)))?;
        frames = frames.with(pose(height, squash), ms(time));
        cells.push(stage.tree.target(cell, prop::BOUNDS)?);
    }
    let marker = stage.add(page, cells[0])?;
    stage.set_background(marker, ShapeDrawable::rounded(12.0).with_stroke(2.0, INDIGO))?;
    let screen = stage.surface(page, rect(GAP, GAP, 552.0, 294.0), RADIUS, WHITE)?;
    let film =
        Animator::frames(frames.durations()).with_repeat(Repeat::Forever, RepeatMode::Restart);
    stage.set_content(screen, ImageView::new(frames))?;
    stage.input.set_clickable(page, true);

    let id = stage.animate(screen, &film)?;
    stage.animations.on_update(id, move |_, tree, _| {
        if let Some(&cell) =
            tree.get(screen, prop::FRAME).ok().and_then(|frame| cells.get(frame as usize))
        {
            _ = tree.set(marker, prop::BOUNDS, cell);
        }
    });
    let mut paused = false;
    Ok(Box::new(move |stage, event| {
        if clicked(event) == Some(page) {
            paused = !paused;
            if paused { stage.animations.pause(id) } else { stage.animations.resume(id) }
        }
        Ok(())
    }))
}
