//! Lazy lists: scroll layouts that have rows only for the items near their view.
//!
//! A list has no fixed start. One line of it, the *anchor*, stays where it is, and the start
//! follows from the lengths of those before. So when items above the view come, go or turn out
//! longer than estimated, the range of the scroll changes, but not the offset, a fling, or the
//! bounds of any row in view. The same keeps coordinates small, however long the list is.

mod ledger;
mod plan;
mod reload;
mod solve;
mod strays;

use std::ops::Range;

use rendernode_tree::kurbo::Point;
use rendernode_tree::{MeasureSpec, NodeId, Tree};

use super::Layout;
use super::scroll::Scroller;
use crate::error::check_unsigned;
use crate::terms::LOW;
use crate::{Error, Result};
use ledger::Ledger;
pub(super) use solve::Grid;
use strays::Before;

/// Up to here, the places of items are whole numbers that an `f64` holds exactly.
const MAX_COUNT: u64 = 1 << 40;
const MAX_COLUMNS: usize = 1 << 12;

/// How many items a lazy list has, and how their rows are arranged. A count converts into it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Items {
    count: usize,
    columns: usize,
    gap: f64,
    estimate: Option<f64>,
}

impl Items {
    /// So many, one after another.
    pub fn new(count: usize) -> Self {
        Self { count, columns: 1, gap: 0.0, estimate: None }
    }

    /// Another count.
    pub fn with_count(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// Makes a grid, with so many side by side across the axis of the scroll.
    pub fn with_columns(self, columns: usize) -> Self {
        Self { columns, ..self }
    }

    /// The room between neighbours, besides their margins.
    pub fn with_gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    /// The length that a row counts with until it is shown. By default it is the mean of the first
    /// that are shown.
    pub fn with_estimate(self, length: f64) -> Self {
        Self { estimate: Some(length), ..self }
    }

    fn validate(self) -> Result<()> {
        if self.count as u64 > MAX_COUNT {
            return Err(Error::Invalid("the count of a list", "be at most 2^40"));
        }
        if !(1..=MAX_COLUMNS).contains(&self.columns) {
            return Err(Error::Invalid("the columns of a grid", "be from 1 to 4096"));
        }
        check_unsigned("the gap", self.gap)?;
        check_unsigned("the estimated length", self.estimate.unwrap_or_default())
    }
}

impl From<usize> for Items {
    fn from(count: usize) -> Self {
        Self::new(count)
    }
}

/// The node that shows one item of a lazy list or grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The list.
    pub list: NodeId,
    /// A child of the list. When new, it is as broad as its column and as long as its content.
    pub node: NodeId,
    /// The item's place among the items.
    pub index: usize,
    /// The item's key, which is also the node's [`item_id`](rendernode_tree::Keys::item_id).
    pub key: u64,
    /// Whether the node is empty. If not, it holds what was filled in before, perhaps for another
    /// item.
    pub is_new: bool,
}

/// A row that exists.
#[derive(Clone, Copy, Debug)]
struct Live {
    node: NodeId,
    index: usize,
    key: u64,
    state: State,
    /// Where it begins, and its length with its margins.
    at: f64,
    length: f64,
    /// Whether it was given its item in this update.
    arrived: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    /// It has to be filled, and is empty or is not.
    Due {
        is_new: bool,
    },
    Filled,
    /// It stands in for one that the program has taken away.
    Blank,
}

#[derive(Debug)]
pub(super) struct List {
    items: Items,
    /// Whether the items have changed since the ledger was written.
    outdated: bool,
    ledger: Ledger,
    /// The position of the scroll at which it shows its start.
    origin: f64,
    /// The line that stays in place in this update. One past the last stands for the end.
    anchor: Option<usize>,
    /// In the order of their items. Those outside `span` are *strays*.
    rows: Vec<Live>,
    /// The lines near the view.
    span: Range<usize>,
    /// Detached rows, to be used again.
    spare: Vec<NodeId>,
    /// Rows of removed items that a transition is still seeing off.
    leaving: Vec<NodeId>,
    /// Whether the rows have been measured since they were last filled.
    laid_out: bool,
    /// What lasts for one update.
    update: Option<Update>,
    /// Whether the estimate is still being worked out, from the first rows.
    learning: bool,
}

#[derive(Debug, Default)]
struct Update {
    rounds: u32,
    /// How far the rows were moved to keep the offset in a range that is only estimated so far.
    pushed: f64,
    /// How far past an elastic end it was.
    stretch: f64,
    /// How things stood, if a transition may want to know.
    before: Option<Before>,
    settled: bool,
    entrants: Vec<(NodeId, Point)>,
}

impl List {
    fn new(items: Items) -> Self {
        Self {
            items,
            outdated: true,
            ledger: Ledger::default(),
            origin: 0.0,
            anchor: None,
            rows: Vec::new(),
            span: 0..0,
            spare: Vec::new(),
            leaving: Vec::new(),
            laid_out: false,
            update: None,
            learning: true,
        }
    }

    pub(super) fn note_layout(&mut self, node: NodeId, offer: MeasureSpec) {
        if offer == MeasureSpec::Unbounded && self.outdated {
            tracing::warn!("layout: the lazy list {node} has no length to fill, so give it one");
        }
        self.laid_out = true;
    }

    /// Whether places in it can be looked up.
    pub(super) fn is_ready(&self) -> bool {
        self.laid_out && !self.outdated && self.update.is_some()
    }

    /// Whether it has all the rows that it needs, each in its place.
    pub(super) fn is_settled(&self) -> bool {
        self.update.as_ref().is_some_and(|update| update.settled)
    }

    /// Where a line begins.
    fn start_of(&self, scroller: &Scroller, line: usize) -> f64 {
        self.origin + scroller.padding[LOW] + self.ledger.start_of(line)
    }

    /// The line that is at a position, or the nearest.
    fn line_at(&self, scroller: &Scroller, position: f64) -> usize {
        self.ledger.line_at(position - self.origin - scroller.padding[LOW])
    }

    /// Where the line of an item begins and ends.
    pub(super) fn stretch_of(&self, scroller: &Scroller, index: usize) -> Option<[f64; 2]> {
        let line = index.min(self.ledger.count.checked_sub(1)?) / self.ledger.columns;
        Some([self.start_of(scroller, line), self.start_of(scroller, line + 1) - self.ledger.gap])
    }

    /// The item that is first in view at a position of the scroll, and that of the next line.
    pub(super) fn items_around(&self, scroller: &Scroller, position: f64) -> [Option<usize>; 2] {
        let line = self.line_at(scroller, position + scroller.padding[LOW]);
        [line, line + 1]
            .map(|line| (line < self.ledger.lines()).then(|| line * self.ledger.columns))
    }

    /// The least and the greatest position of the scroll at which no row is missing from the view.
    pub(super) fn covered(&self, scroller: &Scroller) -> [f64; 2] {
        let [first, last] = [self.span.start, self.span.end].map(|it| self.start_of(scroller, it));
        [
            if self.span.start == 0 { f64::NEG_INFINITY } else { first },
            if self.span.end == self.ledger.lines() {
                f64::INFINITY
            } else {
                last - scroller.length
            },
        ]
    }

    /// Returns whether it has rows that are waiting to be let go.
    pub(super) fn end_update(
        &mut self,
        tree: &mut Tree,
        entrants: &mut Vec<(NodeId, Point)>,
    ) -> bool {
        entrants.extend(self.update.take().into_iter().flat_map(|update| update.entrants));
        self.anchor = None;
        self.learning &= self.rows.is_empty();
        self.rows.iter_mut().for_each(|row| row.arrived = false);
        for node in self.spare.drain(self.rows.len().min(self.spare.len())..) {
            _ = tree.remove(node);
        }
        self.leaving.retain(|&node| tree.is_removed(node));
        self.rows.iter().any(|row| self.is_stray(row))
    }

    fn is_stray(&self, row: &Live) -> bool {
        !self.span.contains(&(row.index / self.ledger.columns))
    }

    pub(super) fn free(self, tree: &mut Tree) {
        for node in self.spare.into_iter().chain(self.rows.iter().map(|row| row.node)) {
            _ = tree.remove(node);
        }
    }
}

impl Layout {
    /// Makes a [`ScrollLayout`](crate::ScrollLayout) a lazy list or grid, or tells one that its
    /// items have changed. [`update_scrolling`](Self::update_scrolling) then finds its rows by
    /// their keys, and has all of them filled again.
    pub fn set_items(&mut self, tree: &Tree, node: NodeId, items: impl Into<Items>) -> Result<()> {
        let items = items.into();
        items.validate()?;
        let list =
            self.scroller(tree, node)?.list.get_or_insert_with(|| Box::new(List::new(items)));
        (list.items, list.outdated, list.laid_out) = (items, true, false);
        self.changed.push(node);
        // What was not filled yet is not as its node's state says.
        for row in self.to_fill.iter().filter(|row| row.list == node) {
            let list = self.scrollers.get_mut(&node).and_then(|scroller| scroller.list.as_mut());
            for live in list.into_iter().flat_map(|list| &mut list.rows) {
                if live.node == row.node {
                    live.state = State::Due { is_new: row.is_new };
                }
            }
        }
        self.to_fill.retain(|row| row.list != node);
        Ok(())
    }

    /// What a lazy list was last given.
    pub fn items(&self, node: NodeId) -> Option<Items> {
        Some(self.list(node)?.items)
    }

    /// The rows that a lazy list has as of the last update, in the order of their items.
    pub fn rows(&self, list: NodeId) -> impl Iterator<Item = Row> {
        let rows = self.list(list).into_iter().flat_map(|list| &list.rows);
        rows.map(move |&Live { node, index, key, .. }| Row {
            list,
            node,
            index,
            key,
            is_new: false,
        })
    }

    /// The innermost row that is `node` or holds it.
    pub fn row_of(&self, tree: &Tree, node: NodeId) -> Option<Row> {
        std::iter::successors(Some(node), |&node| tree.parent(node))
            .find_map(|node| self.rows(tree.parent(node)?).find(|row| row.node == node))
    }

    /// Takes one of the rows that the last [`update_scrolling`](Self::update_scrolling) made for
    /// an item that was off screen, with the position that a pending transition should bring it
    /// from.
    pub fn pop_entrant(&mut self) -> Option<(NodeId, Point)> {
        self.entrants.pop()
    }

    pub(super) fn list(&self, node: NodeId) -> Option<&List> {
        self.scrollers.get(&node)?.list.as_deref()
    }
}
