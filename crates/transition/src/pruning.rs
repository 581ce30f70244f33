//! Leaving out of a transition what has not changed.
//!
//! One pass compares the old state with the tree. Of a subtree that is as it was, only the top stays
//! in the two states, since that may move as a whole. Matching and the effects never see the rest.

use std::any::Any;

use rendernode_tree::{Children, Tree};

use crate::guests::{Guests, host_of};
use crate::snapshot::Snapshot;
use crate::{MatchKey, Transition};

/// Drops entries from the old state, and from what the effects captured of it.
pub(crate) fn prune(
    start: &mut Snapshot,
    captured: &mut [Box<dyn Any>],
    transition: &Transition,
    tree: &Tree,
    guests: &Guests,
) {
    // Otherwise a node that is as it was may be paired with another, or with none.
    let matches_itself = transition.match_order().contains(&MatchKey::Instance)
        && transition.name_overrides().next().is_none();
    if !matches_itself || start.entries.iter().all(|entry| entry.parent.unwrap_or(0) == 0) {
        return;
    }
    let mut same = vec![true; start.entries.len()];
    for (effect, captured) in transition.effects().zip(&*captured) {
        effect.find_idle(&**captured, tree, start, &mut same);
    }
    for node in guests.nodes().flat_map(|guest| [Some(guest), host_of(tree, guest)]).flatten() {
        start.place(node).into_iter().for_each(|place| same[place] = false);
    }

    // Whether each node, and all above it, is in the same place in the tree and has the same role.
    let mut settled = Vec::with_capacity(same.len());
    let mut inside_same = vec![true; same.len()];
    // The nodes above the present one, and the children of each that are still to come.
    let mut open: Vec<(usize, Children<'_>)> = Vec::new();
    for (place, entry) in start.entries.iter().enumerate() {
        while let Some((parent, mut rest)) = open.pop_if(|it| Some(it.0) != entry.parent) {
            inside_same[parent] &= rest.next().is_none();
        }
        if let Some((parent, rest)) = open.last_mut() {
            inside_same[*parent] &= rest.next() == Some(entry.node);
        }
        open.push((place, tree.children(entry.node)));

        let keys = start.keys(entry);
        let is_held = |parent: usize| {
            settled[parent] && tree.parent(entry.node) == Some(start.entries[parent].node)
        };
        let is_settled = entry.parent.map_or(place == 0, is_held)
            && !entry.leaving
            && tree.visibility(entry.node) == Ok(entry.visibility)
            && tree.keys(entry.node) == Ok(keys);
        settled.push(is_settled);
        // Of two nodes with one name, the visible one has it, so named ones must all be seen.
        same[place] &= is_settled
            && keys.name.is_none()
            && !entry.lifted
            && tree.targets(entry.node).is_ok_and(|now| now.is_same(&entry.properties));
    }
    for (parent, mut rest) in open {
        inside_same[parent] &= rest.next().is_none();
    }
    for (place, entry) in start.entries.iter().enumerate().rev() {
        if let Some(above) = entry.parent.or(entry.host) {
            inside_same[above] &= same[place] && inside_same[place];
        }
    }

    let is_closed = |place: usize| settled[place] && inside_same[place];
    let kept: Vec<_> = start.entries.iter().map(|it| !it.parent.is_some_and(is_closed)).collect();
    if !kept.contains(&false) {
        return;
    }
    for (effect, captured) in transition.effects().zip(captured) {
        effect.retain(&mut **captured, &kept);
    }
    start.retain(&kept);
}
