//! The changes of a frame, on their way to the render tree.
//!
//! A commit is not a log of edits. For each changed slot it holds the new state and a mask of the
//! fields that changed, so merging is "the later state, both masks", and no pile of merged commits
//! is larger than the tree.

use std::num::NonZeroU32;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::dirty::{self, Fields};
use crate::draw::DisplayList;
use crate::properties::{CommonLanes, RARE, RareLanes};
use crate::render::Contents;
use crate::{PaintValue, Style};

/// What changed in a [`Tree`](crate::Tree). It is `Send`, and is applied whole or not at all.
#[derive(Debug, Default)]
pub struct Commit {
    pub(crate) span: Option<Span>,
    /// Set when commits were merged that do not follow each other.
    pub(crate) broken: bool,
    pub(crate) common: Vec<CommonUpdate>,
    pub(crate) rare: Vec<RareUpdate>,
    /// They are applied in order, to the lists that `rare` leaves.
    pub(crate) paints: Vec<PaintUpdate>,
    pub(crate) stats: CommitStats,
}

/// The work that went into a commit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CommitStats {
    /// Nodes with any change.
    pub nodes_changed: usize,
    /// Display lists that were recorded.
    pub lists_recorded: usize,
    /// Those among them in which a call was refused. A `tracing` warning names node and cause.
    pub lists_incomplete: usize,
}

/// Which commits of which tree a [`Commit`] stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub(crate) tree: NonZeroU32,
    pub(crate) start: u64,
    pub(crate) end: u64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CommonUpdate {
    pub(crate) slot: u32,
    pub(crate) fields: u16,
    pub(crate) lanes: CommonLanes,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PaintUpdate {
    pub(crate) slot: u32,
    pub(crate) value: PaintValue,
    pub(crate) lanes: [f32; 4],
}

#[derive(Debug)]
pub(crate) struct RareUpdate {
    pub(crate) slot: u32,
    pub(crate) generation: u32,
    pub(crate) fields: Fields,
    /// `None` stands for the defaults. Filled only if `fields` has one of these lanes.
    pub(crate) lanes: Option<RareLanes>,
    pub(crate) style: Style,
    pub(crate) parent: Option<u32>,
    /// Filled only if `fields` has `LIST`.
    pub(crate) list: Option<DisplayList>,
    /// Filled only if `fields` has `CHILDREN`.
    pub(crate) contents: Option<Box<Contents>>,
}

impl Commit {
    /// A commit that changes nothing, to be filled by [`Tree::commit_into`](crate::Tree::commit_into).
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether it changes no node.
    pub fn is_empty(&self) -> bool {
        self.common.is_empty() && self.rare.is_empty() && self.paints.is_empty()
    }

    /// The work that went into it.
    pub fn stats(&self) -> CommitStats {
        self.stats
    }

    /// Moves the commit that follows this one into it. `next` is left empty, with its buffers.
    pub fn merge(&mut self, next: &mut Self) {
        let Some(span) = next.span.take() else { return };
        let merging = !self.is_empty();
        self.extend_span(span);
        self.broken |= std::mem::take(&mut next.broken);
        if !self.paints.is_empty() {
            // A new list has newer values in it.
            let listed = next.rare.iter().filter(|update| update.fields & dirty::LIST != 0);
            let listed: FxHashSet<_> = listed.map(|update| update.slot).collect();
            self.paints.retain(|update| !listed.contains(&update.slot));
        }
        self.paints.append(&mut next.paints);
        self.common.append(&mut next.common);
        self.rare.append(&mut next.rare);
        let stats = std::mem::take(&mut next.stats);
        self.stats.nodes_changed += stats.nodes_changed;
        self.stats.lists_recorded += stats.lists_recorded;
        self.stats.lists_incomplete += stats.lists_incomplete;
        if merging {
            self.compact();
        }
    }

    pub(crate) fn extend_span(&mut self, next: Span) {
        let span = self.span.get_or_insert(Span { end: next.start, ..next });
        self.broken |= span.tree != next.tree || span.end != next.start;
        span.end = next.end;
    }

    /// Leaves one update of each sort for each slot.
    fn compact(&mut self) {
        let mut seen = FxHashSet::default();
        self.paints.reverse();
        self.paints.retain(|update| seen.insert((update.slot, update.value)));
        self.paints.reverse();
        fold_by_slot(
            &mut self.common,
            |update| update.slot,
            |old, new| {
                *old = CommonUpdate { fields: old.fields | new.fields, ..new };
            },
        );
        fold_by_slot(
            &mut self.rare,
            |update| update.slot,
            |old, mut new| {
                if new.fields & RARE == 0 {
                    new.lanes = old.lanes;
                }
                if new.fields & dirty::LIST == 0 {
                    new.list = old.list.take();
                }
                if new.fields & dirty::CHILDREN == 0 {
                    new.contents = old.contents.take();
                }
                *old = RareUpdate { fields: old.fields | new.fields, ..new };
            },
        );
    }
}

fn fold_by_slot<T>(updates: &mut Vec<T>, slot: impl Fn(&T) -> u32, fold: impl Fn(&mut T, T)) {
    let mut places = FxHashMap::with_capacity_and_hasher(updates.len(), rustc_hash::FxBuildHasher);
    for update in std::mem::take(updates) {
        let place = *places.entry(slot(&update)).or_insert(updates.len());
        match updates.get_mut(place) {
            Some(earlier) => fold(earlier, update),
            None => updates.push(update),
        }
    }
}
