//! Finding a list's rows again, by their keys, once its items have changed.
//!
//! Keys are looked for near where they were, and near where the change of the count would have
//! pushed them. Only if that leaves a row unaccounted for are all the items read.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::ledger::{Entry, Ledger};
use super::plan::Plan;
use super::strays::Edit;
use super::{List, State};
use crate::terms::LOW;

/// How many items past the ends of the ledger the first search goes.
const MARGIN: usize = 64;

/// How many items at each side of the view the last search reads. An item that has moved further
/// counts as removed.
const FURTHEST: usize = 1 << 24;

/// The old and the new index of each key of a ledger.
struct Moves {
    by_key: FxHashMap<u64, (usize, Option<usize>)>,
    missing: usize,
}

impl Moves {
    fn new(old: &Ledger) -> Self {
        let indices = old.items_of(old.known_lines());
        let by_key: FxHashMap<_, _> = old
            .entries
            .iter()
            .zip(indices)
            .map(|(entry, index)| (entry.key, (index, None)))
            .collect();
        Self { missing: by_key.len(), by_key }
    }

    fn search(&mut self, indices: Range<usize>, key: &mut dyn FnMut(usize) -> u64) {
        for index in indices {
            if self.missing == 0 {
                return;
            }
            if let Some((_, new @ None)) = self.by_key.get_mut(&key(index)) {
                (*new, self.missing) = (Some(index), self.missing - 1);
            }
        }
    }

    fn of(&self, key: u64) -> Option<usize> {
        self.by_key.get(&key)?.1
    }
}

impl Plan<'_> {
    pub(super) fn reload(&mut self, list: &mut List) {
        let (old, count) = (std::mem::take(&mut list.ledger), list.items.count);
        let (moves, found) = self.find_rows(list, &old);

        // The anchor is an item while the columns may change.
        let line = list.anchor.unwrap_or_default().min(old.lines().saturating_sub(1));
        let is_at_start = self.scroller.shown(self.tree) <= self.scroller.range[LOW];
        let near = list
            .rows
            .iter()
            .zip(&found)
            .filter(|(row, _)| list.span.contains(&(row.index / old.columns)));
        let survivors: Vec<_> = near.filter_map(|(row, new)| Some((row.index, (*new)?))).collect();
        let first = line * old.columns;
        let (from, to) = match steadiest(&survivors, first) {
            _ if is_at_start => (0, 0),
            Some(pair) => pair,
            None if !survivors.is_empty() => (first, first),
            None => {
                let after = (first..).map_while(|index| old.entry(index));
                let before = (0..first).rev().map_while(|index| old.entry(index));
                (first, after.chain(before).find_map(|it| moves.of(it.key)).unwrap_or(first))
            }
        };
        let anchor = to.min(count.saturating_sub(1)) / list.items.columns;

        let ledger = &mut list.ledger;
        (ledger.count, ledger.columns, ledger.gap) =
            (count, list.items.columns, list.items.gap.round());
        ledger.estimate = list.items.estimate.unwrap_or(old.estimate);
        let lines = ledger.around(anchor..anchor + list.span.len() + 1, 1);
        let entry = |index| {
            let key = (self.key)(index);
            let known = moves.by_key.get(&key).and_then(|&(index, _)| old.entry(index));
            Entry { key, length: known.and_then(|entry| entry.length) }
        };
        let entries = ledger.items_of(lines.clone()).map(entry).collect();
        let known = old.known_lines();
        let sides =
            [(lines.start, known.start), (ledger.lines() - lines.end, old.lines() - known.end)];
        let shares = sides.map(|(new, old)| (new as f64 / old.max(1) as f64).min(1.0));
        ledger.surplus = [0, 1].map(|side| old.surplus[side] * shares[side]);
        ledger.write(lines.start, entries);
        list.origin += old.start_of(from / old.columns) - ledger.start_of(anchor);
        (list.anchor, list.span) = (Some(anchor), anchor..anchor);
        if let Some(goal) = &mut self.scroller.goal {
            goal.renumber(to.wrapping_sub(from) as isize);
        }
        if let Some(before) = list.update.as_mut().and_then(|update| update.before.as_mut()) {
            let has_additions = count + moves.missing > old.count;
            before.edit = Some(Edit { has_additions, from, to, same_count: count == old.count });
        }

        let mut rows: Vec<_> = list.rows.drain(..).zip(found).collect();
        rows.sort_by_key(|&(_, new)| new);
        for (mut row, new) in rows {
            let is_there = self.tree.parent(row.node) == Some(self.scroller.node);
            let is_free = |&new: &usize| list.rows.last().is_none_or(|last| last.index != new);
            match new.filter(is_free).filter(|_| is_there && row.state != State::Blank) {
                Some(index) => {
                    if row.state == State::Filled {
                        row.state = State::Due { is_new: false };
                    }
                    row.index = index;
                    list.rows.push(row);
                }
                None if is_there => {
                    _ = self.tree.remove(row.node);
                    list.leaving.push(row.node);
                }
                None => {}
            }
        }
    }

    /// Returns where the ledger's keys have gone, and the new index of each row.
    fn find_rows(&mut self, list: &List, old: &Ledger) -> (Moves, Vec<Option<usize>>) {
        let count = list.items.count;
        let growth = count.wrapping_sub(old.count) as isize;
        let known = old.items_of(old.known_lines());
        let around = |shift: isize, margin: usize| {
            let [start, end] = [known.start, known.end].map(|end| end.saturating_add_signed(shift));
            start.saturating_sub(margin).min(count)..end.saturating_add(margin).min(count)
        };
        let mut moves = Moves::new(old);
        for row in &list.rows {
            moves.by_key.entry(row.key).or_insert_with(|| {
                moves.missing += 1;
                (row.index, None)
            });
        }
        moves.search(around(0, MARGIN), self.key);
        if growth.unsigned_abs() > MARGIN {
            moves.search(around(growth, MARGIN), self.key);
        }
        let is_explained = moves.missing == old.count.saturating_sub(count);
        if !is_explained && list.rows.iter().any(|row| moves.of(row.key).is_none()) {
            moves.search(around(0, FURTHEST), self.key);
        }

        // Of several items with its key, a row keeps to the one that is where it should be.
        let find = |row: &super::Live| {
            let likely =
                [Some(row.index), row.index.checked_add_signed(growth)].into_iter().flatten();
            let mut likely = likely.filter(|&index| index < count && (self.key)(index) == row.key);
            likely.next().or(moves.of(row.key))
        };
        let found = list.rows.iter().map(find).collect();
        (moves, found)
    }
}

/// Among rows, as their old and new indices, the one to keep in place: the one at `anchor`, the
/// last before it or the first after it that was not itself moved. `None` if most were.
fn steadiest(rows: &[(usize, usize)], anchor: usize) -> Option<(usize, usize)> {
    // Those that were not moved are the longest run that is still in order.
    let (mut tails, mut links) = (Vec::<usize>::new(), Vec::new());
    for (place, &(_, new)) in rows.iter().enumerate() {
        let length = tails.partition_point(|&tail| rows[tail].1 < new);
        links.push(length.checked_sub(1).map(|before| tails[before]));
        match tails.get_mut(length) {
            Some(tail) => *tail = place,
            None => tails.push(place),
        }
    }
    if 2 * tails.len() <= rows.len() {
        return None;
    }
    // Of two neighbours that changed places, either could be the one that moved.
    let new = |place: Option<usize>| rows.get(place?).map(|row| row.1);
    let swapped =
        |a: Option<usize>, b: Option<usize>| new(b).is_some_and(|b| new(a) == Some(b + 1));
    let run = std::iter::successors(tails.last().copied(), |&place| links[place]);
    let steady = run.filter(|&place| {
        !swapped(Some(place), Some(place + 1)) && !swapped(place.checked_sub(1), Some(place))
    });
    // From the last to the first.
    let steady = steady.map(|place| rows[place]);
    steady.clone().find(|&(old, _)| old <= anchor).or(steady.last())
}
