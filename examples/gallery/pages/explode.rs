//! Explode, spreading from the cell that was touched.

use rendernode::Result;
use rendernode::animation::Blend;
use rendernode::prelude::*;

use super::{Handler, Page};
use crate::theme::*;
use crate::tour::Step::Tap;

pub(super) const PAGE: Page = Page {
    name: "explode",
    title: "Explode",
    hint: "Click a cell: the others fly from it. Click again to call them back.",
    build,
    tour: &[Tap((215.0, 154.0), 1100), Tap((215.0, 154.0), 1100)],
    shows_graph: false,
};

const COLUMNS: u8 = 10;
const ROWS: u8 = 7;
const PITCH: f64 = 56.0;

fn build(stage: &mut Stage, page: NodeId) -> Result<Handler> {
    let mut cells = Vec::new();
    for index in 0..COLUMNS * ROWS {
        let (x, y) = (f64::from(index % COLUMNS), f64::from(index / COLUMNS));
        let across = x / f64::from(COLUMNS - 1);
        let color =
            INDIGO.blend(&CORAL, across).blend(&TEAL.blend(&SUN, across), y / f64::from(ROWS - 1));
        let cell = stage.surface(
            page,
            rect(GAP + x * PITCH, 18.0 + y * PITCH, 48.0, 48.0),
            12.0,
            color,
        )?;
        stage.input.set_clickable(cell, true);
        cells.push(cell);
    }
    stage.input.set_clickable(page, true);

    let mut survivor = None;
    Ok(Box::new(move |stage, event| {
        let Some(center) =
            clicked(event).and_then(|node| survivor.or((node != page).then_some(node)))
        else {
            return Ok(());
        };
        survivor = survivor.xor(Some(center));
        let on_screen = stage.tree.screen_transform(center)?.map_point(Point::new(24.0, 24.0));
        let explode = Transition::explode().with_epicenter(on_screen.unwrap_or_default());
        stage.begin_transition(page, explode.with_duration(ms(650)))?;
        let visibility =
            if survivor.is_some() { Visibility::Invisible } else { Visibility::Visible };
        for &cell in cells.iter().filter(|&&cell| cell != center) {
            stage.tree.set_visibility(cell, visibility)?;
        }
        Ok(())
    }))
}
