//! Rows that come from, or go to, a place off screen.
//!
//! A row that a transition is moving outlives its time near the view. A row that is made while a
//! transition is pending is told where its item was, so that it moves in like any other.

use rendernode_tree::kurbo::{Point, Vec2};
use rendernode_tree::{NodeId, prop};
use rustc_hash::FxHashMap;

use super::ledger::Ledger;
use super::plan::Plan;
use super::{List, State};
use crate::terms::{HIGH, LOW, X};
use crate::{Result, ScrollTo};

/// A list as it stood before an update.
#[derive(Debug)]
pub(super) struct Before {
    ledger: Ledger,
    /// Where its first line began, and where its rows began and ended.
    start: f64,
    span: [f64; 2],
    /// A line that had rows.
    line: usize,
    pub(super) edit: Option<Edit>,
}

/// What is known of a change of the items.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edit {
    /// Whether some item must be new.
    pub(super) has_additions: bool,
    pub(super) same_count: bool,
    /// The old and the new index of the item that stayed in place.
    pub(super) from: usize,
    pub(super) to: usize,
}

impl Plan<'_> {
    /// Whether a transition has, or is about to have, anything to do with a row.
    pub(super) fn is_in_transition(&self, row: NodeId) -> bool {
        let is_taken =
            |node| self.tree.is_retained(node) || self.animations.is_followed(node, None);
        self.tree.descendants(row).any(is_taken)
    }

    /// Makes spare rows of those that are outside the span and that nothing needs.
    pub(super) fn let_go_of_strays(&mut self, list: &mut List) -> Result<()> {
        let focus = self.input.focus();
        let mut index = list.rows.len();
        let spares = list.spare.len();
        while index > 0 {
            index -= 1;
            let row = list.rows[index];
            let has_focus = || {
                std::iter::successors(focus, |&node| self.tree.parent(node))
                    .any(|it| it == row.node)
            };
            if !list.is_stray(&row) || self.is_in_transition(row.node) || has_focus() {
                continue;
            }
            list.rows.remove(index);
            if matches!(row.state, State::Blank | State::Due { is_new: true }) {
                self.tree.remove(row.node)?;
                continue;
            }
            self.tree.detach(row.node)?;
            list.spare.push(row.node);
            for node in self.tree.descendants(row.node).collect::<Vec<_>>() {
                // No shared element may land in the row of another item.
                self.tree.clear_name(node)?;
                if self.layout.scrollers.contains_key(&node) {
                    _ = self.layout.scroll_to(self.tree, node, ScrollTo::offset(0.0));
                }
            }
        }
        if list.spare.len() > spares {
            // A press on the old item must not end as a click on the next.
            self.input.cancel_absent(self.tree);
        }
        Ok(())
    }

    /// How the list stands, if a transition has captured it.
    pub(super) fn remember(&self, list: &List) -> Option<Before> {
        list.rows.iter().any(|row| self.tree.is_retained(row.node)).then(|| Before {
            ledger: list.ledger.clone(),
            start: list.start_of(self.scroller, 0),
            span: [list.span.start, list.span.end].map(|line| list.start_of(self.scroller, line)),
            line: list.span.start,
            edit: None,
        })
    }

    /// The rows that this update has made for items that are not new, each with its old position.
    pub(super) fn entrants(&self, list: &mut List) -> Vec<(NodeId, Point)> {
        let Some(before) = list.update.as_mut().and_then(|update| update.before.as_mut()) else {
            return Vec::new();
        };
        let old = &mut before.ledger;
        let known = old.items_of(old.known_lines());
        let indices: FxHashMap<_, _> =
            old.entries.iter().map(|it| it.key).zip(known.clone()).collect();
        let (sign, columns) =
            (if self.scroller.rtl && self.scroller.axis() != X { -1.0 } else { 1.0 }, old.columns);

        // Each with its old index. One from beyond the ledger is only known to be on some side.
        let mut entrants = Vec::new();
        for row in list.rows.iter().filter(|row| row.arrived) {
            let index = match (before.edit, indices.get(&row.key)) {
                (None, _) => row.index as i64,
                (Some(_), Some(&index)) => index as i64,
                (Some(edit), None) if edit.has_additions || known.len() == old.count => continue,
                (Some(edit), None) => {
                    let was_above = match edit.same_count && edit.from != edit.to {
                        true => edit.to < edit.from,
                        false => row.index < edit.to,
                    };
                    let far = (1 << 41) * columns as i64;
                    let is_above = known.start > 0 && (was_above || known.end == old.count);
                    row.index as i64 + if is_above { -far } else { far }
                }
            };
            entrants.push((index, row));
        }
        entrants.sort_by_key(|&(index, _)| index);

        // They had their lengths before they were measured.
        let anchor = before.start + old.start_of(before.line);
        for &(index, row) in &entrants {
            if let Ok(index) = usize::try_from(index) {
                old.note(index, row.length);
            }
        }
        old.sum_up();
        before.start = anchor - old.start_of(before.line);

        let start_of = |index: i64| match usize::try_from(index) {
            Ok(index) if index < old.count => before.start + old.start_of(index / columns),
            _ => index.div_euclid(columns as i64) as f64 * 1024.0,
        };
        let mut starts: Vec<_> = entrants.iter().map(|&(index, _)| start_of(index)).collect();
        let mut places: Vec<_> =
            starts.iter_mut().zip(entrants.iter().map(|it| it.1.length)).collect();
        park(&mut places, before.span, self.scroller.length, old.gap);

        let node = self.scroller.node;
        let size = self.tree.target(node, prop::SIZE).unwrap_or_default();
        let inner = size - self.tree.target(node, prop::PADDING).unwrap_or_default().size();
        let breadth = [inner.height, inner.width][self.scroller.axis()] + old.gap;
        let column = |index: i64, columns: usize| {
            (breadth * index.rem_euclid(columns as i64) as f64 / columns as f64).round()
        };
        let entrant = |(&(index, row), at): (&(i64, &super::Live), f64)| {
            let along = self.scroller.turn(at - row.at);
            let across =
                sign * (column(index, columns) - column(row.index as i64, list.ledger.columns));
            let way = if self.scroller.axis() == X {
                Vec2::new(along, across)
            } else {
                Vec2::new(across, along)
            };
            Some((row.node, self.tree.target(row.node, prop::POSITION).ok()? + way))
        };
        entrants.iter().zip(starts).filter_map(entrant).collect()
    }
}

/// Draws rows that lie further than `reach` outside `span` in to that distance, so that they are
/// seen to move. They keep their order and their lines. Each is its start and its length, in order.
pub(super) fn park(rows: &mut [(&mut f64, f64)], span: [f64; 2], reach: f64, gap: f64) {
    let longest = |line: &[(&mut f64, f64)]| line.iter().map(|row| row.1).fold(0.0, f64::max) + gap;
    let mut limit = span[HIGH] + reach;
    for line in rows.chunk_by_mut(|a, b| a.0 == b.0) {
        let at = line[0].0.min(limit);
        limit = limit.max(at + longest(line));
        line.iter_mut().for_each(|row| *row.0 = at);
    }
    let mut limit = span[LOW] - reach;
    for line in rows.chunk_by_mut(|a, b| a.0 == b.0).rev() {
        let at = line[0].0.max(limit - longest(line));
        limit = limit.min(at);
        line.iter_mut().for_each(|row| *row.0 = at);
    }
}
