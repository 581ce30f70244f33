//! Pairing the nodes of two states.

use std::collections::hash_map::Entry as Slot;
use std::fmt::Display;
use std::hash::Hash;

use rendernode_tree::Keys;
use rustc_hash::FxHashMap;

use crate::Transition;
use crate::snapshot::{Entry, Snapshot};

/// Something by which a node of the old state is recognised in the new.
///
/// A key that two nodes of one state share matches neither, and a `tracing` warning names it. The
/// one exception is a name that only one *visible* node has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatchKey {
    /// Its shared-element name.
    Name,
    /// It is the same node.
    Instance,
    /// Its id.
    Id,
    /// The item of a list that it shows.
    ItemId,
}

impl MatchKey {
    /// The order that holds unless a transition is given another.
    pub const DEFAULT_ORDER: [Self; 4] = [Self::Name, Self::Instance, Self::Id, Self::ItemId];
}

/// For each entry of either state, its partner in the other.
pub(crate) struct Matches {
    pub(crate) of_start: Vec<Option<usize>>,
    pub(crate) of_end: Vec<Option<usize>>,
}

struct Matcher<'a> {
    start: &'a Snapshot,
    end: &'a Snapshot,
    matches: Matches,
    /// Whether this pass is over what is leaving, which only gets the partners that are left over.
    ghosts: bool,
}

/// Who has a key.
#[derive(Clone, Copy)]
struct Holder {
    place: usize,
    doubled: bool,
    preferred: bool,
}

impl Matches {
    pub(crate) fn find<'a>(
        start: &'a Snapshot,
        end: &'a Snapshot,
        transition: &'a Transition,
    ) -> Self {
        let (of_start, of_end) = (vec![None; start.entries.len()], vec![None; end.entries.len()]);
        let mut matcher = Matcher { start, end, matches: Self { of_start, of_end }, ghosts: false };
        let overrides: FxHashMap<_, _> = transition.name_overrides().collect();
        let name = |keys: &'a Keys, at_start: bool| {
            let name = keys.name.as_deref()?;
            Some(overrides.get(name).filter(|_| at_start).map_or(name, |renamed| *renamed))
        };
        matcher.join(0, 0);
        let has_ghosts = start.entries.iter().any(|entry| entry.ghost);
        let mut reserves = Vec::new();
        for ghosts in [false].into_iter().chain(has_ghosts.then_some(true)) {
            matcher.ghosts = ghosts;
            if ghosts {
                reserves = matcher.part_from_hidden();
            }
            for key in transition.match_order() {
                match key {
                    MatchKey::Instance => matcher.by_instance(),
                    _ if !(start.has_keys() && end.has_keys()) => {}
                    MatchKey::Id => matcher.by_key("id", |keys, _| keys.id.as_deref(), |_| true),
                    MatchKey::ItemId => matcher.by_key("item id", |keys, _| keys.item_id, |_| true),
                    MatchKey::Name => matcher.by_key("name", name, |e| e.drawn && !e.leaving),
                }
            }
        }
        reserves.into_iter().for_each(|(start, end)| matcher.join(start, end));
        matcher.matches
    }
}

impl<'a> Matcher<'a> {
    fn join(&mut self, start: usize, end: usize) {
        if self.matches.of_start[start].is_none() && self.matches.of_end[end].is_none() {
            (self.matches.of_start[start], self.matches.of_end[end]) = (Some(end), Some(start));
        }
    }

    /// Undoes and returns the pairs in which a node appears in place of a hidden one. If its copy
    /// from the scene before that is still leaving, it goes on from there instead.
    fn part_from_hidden(&mut self) -> Vec<(usize, usize)> {
        let mut parted = Vec::new();
        for (end, new) in self.end.entries.iter().enumerate().filter(|(_, new)| new.drawn) {
            let is_hidden = |start: &mut usize| {
                let old = &self.start.entries[*start];
                !old.drawn && old.node != new.node
            };
            if let Some(start) = self.matches.of_end[end].take_if(is_hidden) {
                self.matches.of_start[start] = None;
                parted.push((start, end));
            }
        }
        parted
    }

    fn by_instance(&mut self) {
        // Most nodes follow the one that they followed before, which needs no hashing.
        let mut next = 0;
        for (end, entry) in self.end.entries.iter().enumerate() {
            let follows = self.start.entries.get(next).is_some_and(|old| old.node == entry.node);
            let start = if follows { Some(next) } else { self.start.place(entry.node) };
            let Some(start) = start else { continue };
            next = start + 1;
            if self.start.entries[start].ghost == self.ghosts {
                self.join(start, end);
            }
        }
    }

    /// `key` is told whether the keys are of the start state. An entry that is `preferred` has a
    /// better claim to its key than one that is not.
    fn by_key<K: Copy + Eq + Hash + Display>(
        &mut self,
        what: &str,
        key: impl Fn(&'a Keys, bool) -> Option<K>,
        preferred: fn(&Entry) -> bool,
    ) {
        let ghosts = self.ghosts;
        let starts = || {
            let entries = self.start.entries.iter().enumerate().filter(|(_, e)| e.ghost == ghosts);
            entries.filter_map(|(place, entry)| {
                Some((place, (key(self.start.keys(entry), true)?, preferred(entry))))
            })
        };
        let ends = || {
            let entries = self.end.entries.iter().enumerate();
            entries.filter_map(|(place, entry)| {
                Some((place, (key(self.end.keys(entry), false)?, preferred(entry))))
            })
        };

        // Only keys that nodes of both states still need are looked for: usually none.
        let mut holders: FxHashMap<K, [Option<Holder>; 2]> = FxHashMap::default();
        let single = |&(place, _): &(usize, _)| self.matches.of_start[place].is_none();
        holders.extend(starts().filter(single).map(|(_, (key, _))| (key, [None; 2])));
        let wanted = |(place, (key, _)): (usize, _)| {
            self.matches.of_end[place].is_none() && holders.contains_key(&key)
        };
        if holders.is_empty() || !ends().any(wanted) {
            return;
        }
        for (side, (place, (key, preferred))) in
            starts().map(|s| (0, s)).chain(ends().map(|e| (1, e)))
        {
            if let Slot::Occupied(mut slot) = holders.entry(key) {
                match &mut slot.get_mut()[side] {
                    Some(holder) if holder.preferred >= preferred => {
                        holder.doubled |= holder.preferred == preferred;
                    }
                    holder => *holder = Some(Holder { place, doubled: false, preferred }),
                }
            }
        }

        for key in self.start.bystanders().filter_map(|keys| key(keys, true)) {
            if let Some([_, Some(end)]) = holders.get_mut(&key) {
                end.doubled = true;
            }
        }

        for (key, holders) in holders {
            let [Some(start), Some(end)] = holders else { continue };
            if !start.doubled && !end.doubled {
                // A hidden node that was there before has a past of its own, and may still be leaving.
                let new = &self.end.entries[end.place];
                if new.drawn || self.start.place(new.node).is_none_or(|own| own == start.place) {
                    self.join(start.place, end.place);
                }
            } else if !ghosts {
                tracing::warn!("several nodes have the {what} `{key}`, so it matches none of them");
            }
        }
    }
}
