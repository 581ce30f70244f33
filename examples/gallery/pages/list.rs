//! A keyed list. Every change builds all rows anew; their item ids say which is which.

use rendernode::Result;
use rendernode::prelude::*;

use super::{Handler, Page};
use crate::theme::*;
use crate::tour::Step::Tap;

pub(super) const PAGE: Page = Page {
    name: "list",
    title: "Keyed list",
    hint: "Insert, remove and shuffle, as fast as you like. Click a row to remove it.",
    build,
    tour: &[
        Tap((500.0, 44.0), 700),
        Tap((500.0, 148.0), 900),
        Tap((200.0, 160.0), 700),
        Tap((500.0, 148.0), 200),
        Tap((500.0, 96.0), 1000),
    ],
    shows_graph: false,
};

const NAMES: [&str; 8] =
    ["Aurora", "Basalt", "Cirrus", "Delta", "Ember", "Fjord", "Glacier", "Harbour"];
const MOST_ROWS: usize = 7;

fn build(stage: &mut Stage, page: NodeId) -> Result<Handler> {
    let list = stage.add(page, LayoutParams::new(420.0, Length::MatchParent))?;
    stage.layout.set_container(&stage.tree, list, LinearLayout::column().with_gap(8.0))?;
    let button = |stage: &mut Stage, row: f64, text, color| {
        stage.button(page, rect(444.0, GAP + 52.0 * row, 132.0, 40.0), text, color)
    };
    let insert = button(stage, 0.0, "Insert", TEAL)?;
    let remove = button(stage, 1.0, "Remove", CORAL)?;
    let shuffle = button(stage, 2.0, "Shuffle", INDIGO)?;

    let (mut items, mut next, mut rng) = (Vec::from_iter(0..5), 5, fastrand::Rng::with_seed(4));
    fill(stage, list, &items)?;
    Ok(Box::new(move |stage, event| {
        match clicked(event) {
            Some(node) if node == insert && items.len() < MOST_ROWS => {
                items.insert(rng.usize(..=items.len().min(3)), next);
                next += 1;
            }
            Some(node) if node == remove && !items.is_empty() => {
                _ = items.remove(rng.usize(..items.len()));
            }
            Some(node) if node == shuffle => rng.shuffle(&mut items),
            Some(node) => {
                let row = stage.tree.keys(node).ok().and_then(|keys| keys.item_id);
                items.retain(|&item| Some(item) != row);
            }
            None => return Ok(()),
        }
        let glide = Transition::change_bounds().with_spring(Spring::SMOOTH);
        let fades = [
            Transition::fade_out().with_duration(ms(150)),
            Transition::fade_in().with_delay(ms(120)),
        ];
        // What is inside a row has no key, and would fade out and in again.
        let transition = Transition::together(fades)
            .with_child(glide)
            .excluding_children_of(TransitionTarget::kind("row"));
        stage.begin_transition(list, transition)?;
        fill(stage, list, &items)
    }))
}

fn fill(stage: &mut Stage, list: NodeId, items: &[u64]) -> Result<()> {
    while let Some(row) = stage.tree.children(list).next() {
        stage.tree.remove(row)?;
    }
    stage.tree.set(list, prop::PADDING, Insets::new(GAP, GAP, 8.0, 0.0))?;
    for &item in items {
        let row = stage.surface(list, LayoutParams::new(Length::MatchParent, 46.0), 12.0, WHITE)?;
        stage.tree.set_item_id(row, item)?;
        stage.tree.set_kind(row, "row")?;
        stage.tree.set(row, prop::ELEVATION, 2.0)?;
        stage.input.set_clickable(row, true);
        let name = NAMES[item as usize % NAMES.len()];
        let badge = stage.surface(
            row,
            rect(9.0, 9.0, 28.0, 28.0),
            14.0,
            ACCENTS[item as usize % ACCENTS.len()],
        )?;
        stage.set_content(badge, heading(&name[..1], 14.0, WHITE).centered())?;
        stage.label(row, at(50.0, 12.0), heading(name, 16.0, INK))?;
    }
    Ok(())
}
