//! A drag scrubs a seekable transition, and a spring finishes it.

use rendernode::Result;
use rendernode::prelude::*;

use super::{Handler, PANEL, Page};
use crate::theme::*;
use crate::tour::Step::{Drag, Wait};

pub(super) const PAGE: Page = Page {
    name: "sheet",
    title: "Dragged sheet",
    hint: "Drag the sheet and let go: it springs on, or back, with your speed.",
    build,
    tour: &[
        Drag((300.0, 385.0), (300.0, 320.0), 700),
        Wait(700),
        Drag((300.0, 385.0), (300.0, 250.0), 300),
        Wait(1100),
        Drag((300.0, 150.0), (300.0, 260.0), 200),
        Wait(800),
    ],
    shows_graph: false,
};

/// The sheet's top edge when it is closed, and when it is open.
const TOPS: [f64; 2] = [352.0, 120.0];
/// How far ahead a release looks, in seconds, to choose an end.
const LOOK_AHEAD: f64 = 0.2;

fn build(stage: &mut Stage, page: NodeId) -> Result<Handler> {
    stage.picture(page, PANEL.to_rect(), 0)?;
    stage.label(page, at(40.0, 150.0), heading("Ember Ridge", 56.0, WHITE))?;
    let sheet =
        stage.surface(page, rect(60.0, TOPS[0], 480.0, 340.0), 24.0, WHITE.with_alpha(0.62))?;
    stage.tree.set(sheet, prop::BACKDROP_BLUR, 10.0)?;
    stage.surface(sheet, rect(220.0, 10.0, 40.0, 4.0), 2.0, INK.with_alpha(0.35))?;
    stage.label(sheet, at(GAP, 26.0), heading("Along the way", 20.0, INK))?;
    for (which, name) in ["The ridge", "The lagoon", "The fell"].into_iter().enumerate() {
        let x = GAP + 148.0 * which as f64;
        stage.picture(sheet, rect(x, 76.0, 136.0, 164.0), which)?;
        stage.label(sheet, at(x + 4.0, 250.0), heading(name, 14.0, INK))?;
    }
    stage.input.set_draggable(sheet, DragAxis::Vertical);

    let place = move |tree: &mut rendernode::tree::Tree, top: f64| {
        tree.set(sheet, prop::POSITION, Point::new(60.0, top))
    };
    // The transition under the finger, the way that it leads, and where the finger took it up.
    let mut scrub = None;
    Ok(Box::new(move |stage, event| {
        match (event, scrub.filter(|&(id, _, _)| stage.transitions.contains(id))) {
            (Event::Gesture(Gesture::DragStart { .. }), Some((id, way, _))) => {
                scrub = Some((
                    id,
                    way,
                    stage.transitions.fraction(&stage.animations, id).unwrap_or(0.0),
                ));
            }
            (Event::Gesture(Gesture::DragStart { .. }), None) => {
                let from = stage.tree.target(sheet, prop::POSITION)?.y;
                let to = TOPS[0] + TOPS[1] - from;
                let slide = Transition::change_bounds().with_interpolator(Interpolator::LINEAR);
                let id = stage.transitions.begin_seekable(
                    &mut stage.tree,
                    page,
                    slide,
                    move |tree| place(tree, from),
                )?;
                place(&mut stage.tree, to)?;
                scrub = Some((id, to - from, 0.0));
            }
            (Event::Gesture(Gesture::Drag { offset, .. }), Some((id, way, taken_at))) => {
                stage.transitions.seek(id, taken_at + offset.y / way)?;
            }
            (Event::Gesture(Gesture::DragEnd { velocity, .. }), Some((id, way, _))) => {
                let (reached, speed) =
                    (stage.transitions.fraction(&stage.animations, id), velocity.y / way);
                let onward = reached.unwrap_or(0.0) + speed * LOOK_AHEAD > 0.5;
                stage.transitions.release(
                    id,
                    if onward { Endpoint::End } else { Endpoint::Start },
                    Some(speed),
                )?;
            }
            _ => {}
        }
        Ok(())
    }))
}
