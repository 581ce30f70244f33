//! A card turns in perspective on a spring.

use rendernode::Result;
use rendernode::prelude::*;

use super::{Handler, Page};
use crate::theme::*;
use crate::tour::Step::Tap;

pub(super) const PAGE: Page = Page {
    name: "flip",
    title: "3D flip",
    hint: "Click the card to turn it over.",
    build,
    tour: &[Tap((300.0, 210.0), 1300), Tap((300.0, 210.0), 1300)],
    shows_graph: false,
};

fn build(stage: &mut Stage, page: NodeId) -> Result<Handler> {
    let bounds = rect(130.0, 100.0, 340.0, 220.0);
    let front = stage.picture(page, bounds, 1)?;
    stage.label(front, at(GAP, 164.0), heading("Lagoon Pass", 26.0, WHITE))?;
    let back = stage.surface(page, bounds, RADIUS, WHITE)?;
    stage.label(back, at(GAP, GAP), heading("Wish you were here", 22.0, INK))?;
    let text = "Text, pictures, corners and the shadow all turn with their node, and nothing is recorded again.";
    stage.label(back, at(GAP, 68.0).with_width(200.0), body(text))?;
    stage.picture(back, rect(248.0, 68.0, 68.0, 84.0), 0)?;
    for (face, angle) in [(front, 0.0), (back, -180.0)] {
        stage.tree.set(face, prop::ROTATION_Y, angle)?;
        stage.tree.set(face, prop::CAMERA_DISTANCE, 900.0)?;
        stage.tree.set(face, prop::ELEVATION, 12.0)?;
    }
    stage.tree.set_visibility(back, Visibility::Invisible)?;
    stage.input.set_clickable(page, true);

    let spring = Spring::new(70.0, 0.7)?;
    Ok(Box::new(move |stage, event| {
        if clicked(event) != Some(page) {
            return Ok(());
        }
        let turn = if stage.tree.target(front, prop::ROTATION_Y)? == 0.0 { 180.0 } else { 0.0 };
        for (face, angle) in [(front, turn), (back, turn - 180.0)] {
            let id = stage
                .animate(face, &Animator::new().to(prop::ROTATION_Y, angle).with_spring(spring))?;
            // A face is shown while it looks at the viewer.
            stage.animations.on_update(id, move |_, tree, _| {
                let facing = tree.get(face, prop::ROTATION_Y).is_ok_and(|angle| angle.abs() < 90.0);
                _ = tree.set_visibility(
                    face,
                    if facing { Visibility::Visible } else { Visibility::Invisible },
                );
            });
        }
        Ok(())
    }))
}
