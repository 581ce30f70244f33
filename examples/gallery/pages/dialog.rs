//! The container transform: a round button becomes a dialog.

use rendernode::Result;
use rendernode::prelude::*;

use super::{Handler, PANEL, Page};
use crate::theme::*;
use crate::tour::Step::Tap;

pub(super) const PAGE: Page = Page {
    name: "dialog",
    title: "Button to dialog",
    hint: "Click the button. Its shape, colour and content cross over.",
    build,
    tour: &[Tap((548.0, 368.0), 1200), Tap((400.0, 264.0), 900)],
    shows_graph: false,
};

fn build(stage: &mut Stage, page: NodeId) -> Result<Handler> {
    for (row, (name, color)) in
        ["Pack the tent", "Book the ferry", "Charge the lamp", "Print the map"]
            .into_iter()
            .zip(ACCENTS)
            .enumerate()
    {
        let card = stage.surface(
            page,
            rect(GAP, GAP + 72.0 * row as f64, PANEL.width - 2.0 * GAP, 60.0),
            RADIUS,
            WHITE,
        )?;
        stage.surface(card, rect(18.0, 18.0, 24.0, 24.0), 8.0, color)?;
        stage.label(card, at(58.0, 19.0), heading(name, 16.0, INK))?;
    }
    let scrim = stage.surface(page, PANEL.to_rect(), 0.0, INK.with_alpha(0.45))?;
    stage.input.set_clickable(scrim, true);

    let button = stage.surface(page, rect(520.0, 340.0, 56.0, 56.0), 28.0, CORAL)?;
    let plus = stage.add(button, rect(19.0, 19.0, 18.0, 18.0))?;
    stage.tree.record(plus, |canvas| {
        for bar in [rect(0.0, 8.0, 18.0, 2.0), rect(8.0, 0.0, 2.0, 18.0)] {
            canvas.fill(Shape::rounded_in(bar, 1.0), WHITE);
        }
    })?;
    stage.input.set_clickable(button, true);

    let dialog = stage.surface(page, rect(130.0, 110.0, 340.0, 200.0), 24.0, WHITE)?;
    stage.label(dialog, at(GAP, GAP), heading("A new task", 22.0, INK))?;
    let text = body(
        "The button and this dialog are two nodes with one name. The transition does the rest.",
    );
    stage.label(dialog, at(GAP, 64.0).with_width(292.0), text)?;
    stage.button(dialog, rect(220.0, 136.0, 96.0, 40.0), "Done", INDIGO)?;

    for (node, elevation) in [(button, 6.0), (dialog, 16.0)] {
        stage.tree.set_name(node, "task")?;
        stage.tree.set_clip_to_outline(node, true)?;
        stage.tree.set(node, prop::ELEVATION, elevation)?;
    }
    let show = move |stage: &mut Stage, open: bool| {
        [(scrim, open), (dialog, open), (button, !open)].into_iter().try_for_each(
            |(node, shown)| {
                stage.tree.set_visibility(
                    node,
                    if shown { Visibility::Visible } else { Visibility::Invisible },
                )
            },
        )
    };
    show(stage, false)?;
    Ok(Box::new(move |stage, event| {
        if let Some(node) = clicked(event) {
            let grow = Transition::container_transform().with_path_motion(PathMotion::arc());
            stage.begin_transition(
                page,
                paced(grow.with_child(Transition::fade().with_target(scrim)), 550),
            )?;
            show(stage, node == button)?;
        }
        Ok(())
    }))
}
