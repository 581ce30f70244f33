//! A card opens into a page: the picture is shared, and the title grows.

use rendernode::Result;
use rendernode::prelude::*;

use super::{Handler, PANEL, Page};
use crate::theme::*;
use crate::tour::Step::Tap;

pub(super) const PAGE: Page = Page {
    name: "detail",
    title: "Shared elements",
    hint: "Click a card to open it, and the page to close it.",
    build,
    tour: &[
        Tap((300.0, 180.0), 1200),
        Tap((300.0, 180.0), 900),
        Tap((490.0, 180.0), 1100),
        Tap((300.0, 180.0), 800),
    ],
    shows_graph: false,
};

const PLACES: [(&str, &str); 3] = [
    ("Ember Ridge", "12 km, at dusk"),
    ("Lagoon Pass", "8 km, at noon"),
    ("Night Fell", "5 km, by moonlight"),
];
const STORY: &str = "The picture and the title here are other nodes than those on the card. They share a \
    name, so they travel above both scenes, free of the card's corners, while all else fades.";

fn build(stage: &mut Stage, page: NodeId) -> Result<Handler> {
    let (scene, mut cards) = overview(stage, page)?;
    stage.transitions.enter(&mut stage.tree, &scene)?;
    stage.input.set_clickable(page, true);
    Ok(Box::new(move |stage, event| {
        let Some(node) = clicked(event) else { return Ok(()) };
        let scene;
        (scene, cards) = match cards.iter().position(|&card| card == node) {
            Some(which) => (detail(stage, page, which)?, Vec::new()),
            None if cards.is_empty() => overview(stage, page)?,
            None => return Ok(()),
        };
        let shared =
            Transition::together([Transition::shared_element(), Transition::change_text_size()]);
        let fades = [
            Transition::fade_out().with_duration(ms(150)),
            Transition::fade_in().with_delay(ms(200)),
        ];
        stage.go(&scene, Transition::together(fades).with_child(paced(shared, 500))).map(drop)
    }))
}

fn overview(stage: &mut Stage, page: NodeId) -> Result<(Scene, Vec<NodeId>)> {
    let content = stage.add(None, LayoutParams::fill())?;
    let mut cards = Vec::new();
    for (which, (_, length)) in PLACES.into_iter().enumerate() {
        let card = stage.surface(
            content,
            rect(GAP + 190.0 * which as f64, 80.0, 172.0, 260.0),
            22.0,
            WHITE,
        )?;
        stage.tree.set(card, prop::ELEVATION, 4.0)?;
        stage.input.set_clickable(card, true);
        shared(stage, card, which, rect(8.0, 8.0, 156.0, 180.0), (16.0, 198.0), 17.0)?;
        stage.label(card, at(16.0, 224.0), body(length))?;
        cards.push(card);
    }
    Ok((Scene::once(page, content), cards))
}

fn detail(stage: &mut Stage, page: NodeId, which: usize) -> Result<Scene> {
    let content = stage.add(None, LayoutParams::fill())?;
    let width = PANEL.width - 2.0 * GAP;
    shared(stage, content, which, rect(GAP, GAP, width, 250.0), (GAP, 288.0), 34.0)?;
    stage.label(content, at(GAP, 342.0).with_width(width), body(STORY))?;
    Ok(Scene::once(page, content))
}

/// What both scenes have of a place.
fn shared(
    stage: &mut Stage,
    parent: NodeId,
    which: usize,
    bounds: Rect,
    (x, y): (f64, f64),
    size: f32,
) -> Result<()> {
    let picture = stage.picture(parent, bounds, which)?;
    stage.tree.set_name(picture, format!("picture {which}"))?;
    let title = stage.label(parent, at(x, y), heading(PLACES[which].0, size, INK))?;
    Ok(stage.tree.set_name(title, format!("title {which}"))?)
}
