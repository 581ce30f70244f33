//! A lazy list of a million rows, of which some twenty exist.

use std::cell::RefCell;
use std::rc::Rc;

use rendernode::Result;
use rendernode::layout::Row;
use rendernode::prelude::Length::{MatchParent, WrapContent};
use rendernode::prelude::*;

use super::{Handler, Page};
use crate::theme::*;
use crate::tour::Step::{Drag, Tap, Wait};

pub(super) const PAGE: Page = Page {
    name: "million",
    title: "A million rows",
    hint: "Fling it, or drag its bar. Click a row to remove it.",
    build,
    tour: &[
        Drag((200.0, 380.0), (200.0, 80.0), 120),
        Wait(1100),
        Tap((500.0, 44.0), 900),
        Tap((200.0, 150.0), 700),
        Tap((500.0, 96.0), 900),
    ],
    shows_graph: false,
};

const COUNT: u64 = 1_000_000;
const NOTES: [&str; 3] = [
    "A short one.",
    "Only the rows near the view exist, and their nodes are used again.",
    "Rows may differ in height, and nothing needs to know by how much until one of them comes near \
     the view.",
];

fn build(stage: &mut Stage, page: NodeId) -> Result<Handler> {
    let list = stage.add(page, LayoutParams::new(432.0, MatchParent))?;
    let scroll = ScrollLayout::vertical().with_elastic_edges(true).with_smooth_wheel(true);
    stage.set_container(list, scroll.with_indicator(MUTED))?;
    stage.tree.set(list, prop::PADDING, Insets::new(GAP, GAP, 16.0, GAP))?;
    let jump = stage.button(page, rect(444.0, GAP, 132.0, 40.0), "Go anywhere", INDIGO)?;
    let filter = stage.button(page, rect(444.0, GAP + 52.0, 132.0, 40.0), "Even only", TEAL)?;

    let numbers = Rc::new(RefCell::new(Vec::from_iter(0..COUNT)));
    let keys = numbers.clone();
    let items = Items::new(COUNT as usize).with_gap(8.0);
    stage.set_items(list, items, move |index| keys.borrow()[index], fill)?;

    let (mut rng, mut even_only) = (fastrand::Rng::with_seed(7), false);
    Ok(Box::new(move |stage, event| {
        let (Some(node), mut numbers) = (clicked(event), numbers.borrow_mut()) else {
            return Ok(());
        };
        if node == jump {
            return stage.scroll_to(list, ScrollTo::item(rng.usize(..numbers.len())).animated());
        } else if node == filter {
            even_only = !even_only;
            *numbers = (0..COUNT).step_by(if even_only { 2 } else { 1 }).collect();
            stage.relabel(filter, if even_only { "Show all" } else { "Even only" })?;
        } else if let Some(row) = stage.layout.row_of(&stage.tree, node) {
            numbers.remove(row.index);
        }
        let transition = Transition::together([Transition::fade(), Transition::change_bounds()]);
        stage.begin_transition(list, paced(transition, 350))?;
        stage.reload_items(list, numbers.len())
    }))
}

fn fill(stage: &mut Stage, row: Row) -> Result<()> {
    if row.is_new {
        stage.set_background(row.node, ShapeDrawable::rounded(12.0).with_fill(WHITE))?;
        stage.set_container(row.node, LinearLayout::column())?;
        stage.tree.set(row.node, prop::PADDING, Insets::new(56.0, 10.0, 12.0, 10.0))?;
        stage.tree.set(row.node, prop::ELEVATION, 2.0)?;
        stage.input.set_clickable(row.node, true);
        stage.surface(row.node, rect(14.0, 16.0, 28.0, 28.0), 14.0, WHITE)?;
        for label in [heading("", 16.0, INK), body("")] {
            stage.label(row.node, LayoutParams::new(MatchParent, WrapContent), label)?;
        }
    }
    let parts: Vec<_> = stage.tree.children(row.node).collect();
    let number = row.key as usize;
    stage.tree.set(parts[0], prop::BACKGROUND_COLOR, ACCENTS[number % ACCENTS.len()])?;
    stage.relabel(parts[1], &format!("Row {number}"))?;
    stage.relabel(parts[2], NOTES[number % 5 % NOTES.len()])
}
