//! Gives the nodes of a starting transition their roles.

use std::time::Duration;

use rendernode_animation::{Animations, Track};
use rendernode_tree::{NodeId, Property, Tree, Value, Visibility, prop};
use rustc_hash::FxHashSet;

use crate::comparison::Comparison;
use crate::guests::{Guests, Role, is_drawn_in, is_on_stage};
use crate::tracks::Draft;
use crate::{Reparent, TransitionId};

pub(super) struct Casting<'a> {
    pub(super) run: TransitionId,
    pub(super) comparison: &'a Comparison,
    pub(super) draft: &'a mut Draft,
    pub(super) tree: &'a mut Tree,
    pub(super) animations: &'a mut Animations,
    pub(super) guests: &'a mut Guests,
}

pub(super) struct Cast {
    /// The nodes that were on their way out and are back.
    pub(super) returning: Vec<NodeId>,
    /// The start entries of all that is on its way out, for this transition or an earlier one.
    pub(super) leavers: Vec<usize>,
}

impl Casting<'_> {
    pub(super) fn cast(mut self) -> Cast {
        let returning = self.dismiss_superseded();
        self.conceal_replaced();
        let leavers = self.keep_leavers();
        leavers.iter().for_each(|&start| self.preserve(start));
        if self.comparison.reparent == Reparent::InOverlay {
            for (new, requests) in self.comparison.end.entries.iter().zip(&self.draft.requests) {
                if requests.travel {
                    self.guests.cast(
                        self.tree,
                        self.animations,
                        new.node,
                        Role::Travelling,
                        self.run,
                    );
                }
            }
        }
        Cast { returning, leavers }
    }

    /// Ends the roles that earlier transitions gave to nodes that this one has other plans for.
    fn dismiss_superseded(&mut self) -> Vec<NodeId> {
        let mut returning = Vec::new();
        if self.guests.is_empty() {
            return returning;
        }
        for &pair in &self.comparison.pairs {
            let (Some(old), Some(new)) = self.comparison.entries(pair) else { continue };
            let is_back = old.leaving && new.drawn;
            if is_back || (old.node != new.node && new.drawn) {
                self.guests.dismiss(self.tree, self.animations, old.node);
                self.guests.dismiss(self.tree, self.animations, new.node);
            }
            returning.extend(is_back.then_some(new.node));
        }
        returning
    }

    fn conceal_replaced(&mut self) {
        let comparison = self.comparison;
        let pairs = comparison.pairs.iter().zip(&self.draft.requests);
        let replaced = pairs.filter(|(_, requests)| requests.travel && !requests.keep);
        let mut replaced: FxHashSet<_> =
            replaced.filter_map(|(&pair, _)| Some(comparison.twins(pair)?.0)).collect();
        if replaced.is_empty() {
            return;
        }
        // A node may be the old self of one pair and the new self of another.
        for &pair in &comparison.pairs {
            if let (Some(_), Some(new)) = comparison.entries(pair) {
                replaced.remove(&new.node);
            }
        }
        for node in replaced {
            self.guests.cast(self.tree, self.animations, node, Role::Replaced, self.run);
        }
    }

    fn keep_leavers(&mut self) -> Vec<usize> {
        let (comparison, draft) = (self.comparison, &*self.draft);
        let mut ends = vec![Duration::ZERO; comparison.pairs.len()];
        for (track, origin) in draft.tracks.iter().zip(&draft.origins) {
            if draft.requests[origin.pair].keep {
                ends[origin.pair] = ends[origin.pair].max(track.delay() + track.duration());
            }
        }

        let mut leavers = Vec::new();
        for (start, old) in comparison.start.entries.iter().enumerate() {
            let pair = comparison.pair_of_start[start];
            let stays_anyway = || {
                comparison.twins(comparison.pairs[pair]).is_none()
                    && is_on_stage(self.tree, old.node)
            };
            let asked = self.draft.requests[pair];
            if asked.keep && old.drawn && !stays_anyway() {
                let role = Role::Leaving { until: ends[pair], left: false };
                self.guests.cast(self.tree, self.animations, old.node, role, self.run);
                if old.lifted && !asked.merge {
                    self.fade_company(old.node, ends[pair]);
                }
            } else if !(old.leaving && old.drawn && self.guests.is_leaving(old.node)) {
                continue;
            }
            leavers.extend((start != 0).then_some(start));
            if asked.merge || self.guests.leader(old.node).is_some() {
                continue;
            }

            // Layout may give a node that takes up no room any bounds, now or later.
            let parent = old.parent.map(|parent| comparison.start.entries[parent].node);
            let loose = self.tree.parent(old.node) != parent
                || self.tree.visibility(old.node) == Ok(Visibility::Gone);
            let was = old.properties.get(prop::BOUNDS);
            if loose || self.tree.get(old.node, prop::BOUNDS) != Ok(was) {
                self.pin(old.node, prop::POSITION, was.origin());
                self.pin(old.node, prop::SIZE, old.properties.size());
            }
        }
        leavers
    }

    /// Fades out what still lies on a traveller that is sent away, by the time that it is gone.
    fn fade_company(&mut self, leader: NodeId, until: Duration) {
        for node in self.guests.take_company_along(leader) {
            let alpha = self.tree.get(node, prop::TRANSITION_ALPHA).unwrap_or_default();
            let mut track = Track::new(node, prop::TRANSITION_ALPHA, alpha, 0.0);
            track.set_duration(until);
            self.draft.tracks.push(track);
        }
    }

    /// Keeps what is in a leaver as it was, where no effect can: layout may have gone over it, and
    /// nodes may have been put into it.
    fn preserve(&mut self, start: usize) {
        let (comparison, before) = (self.comparison, &self.comparison.start);
        let old = &before.entries[start];
        let new = comparison.entries(comparison.pairs[comparison.pair_of_start[start]]).1;
        let keys = [prop::SCROLL.key(), prop::POSITION.key(), prop::SIZE.key()];
        // The leaver's own bounds are pinned.
        let count = if self.guests.is_leaving(old.node) { 1 } else { keys.len() };
        for key in keys.into_iter().take(count).filter(|_| new.is_none_or(|it| it.node != old.node))
        {
            let was = old.properties.read(key);
            if !self.tree.is_held(old.node, key) && self.tree.shown_lanes(old.node, key) != Ok(was)
            {
                let mut track = Track::from_lanes(old.node, key, was, was);
                track.set_duration(Duration::ZERO);
                self.draft.tracks.push(track);
            }
        }
        let is_stand_in = before.place(old.node).is_none();
        let children = self.tree.children(old.node).filter(|_| !is_stand_in);
        for child in children.filter(|&it| self.guests.role(it).is_none()).collect::<Vec<_>>() {
            let was_there =
                |&it: &usize| before.entries[it].drawn && before.entries[it].parent == Some(start);
            match before.place(child).filter(was_there) {
                Some(child) => self.preserve(child),
                None if self.tree.visibility(child) == Ok(Visibility::Visible) => {
                    self.guests.cast(self.tree, self.animations, child, Role::Replaced, self.run);
                }
                None => {}
            }
        }
    }

    fn pin<T: Value>(&mut self, node: NodeId, property: Property<T>, value: T) {
        self.guests.pin(self.tree, self.animations, node, property.key(), value.to_lanes());
    }
}

/// Old nodes that are no longer seen must not keep earlier transitions from ending.
pub(super) fn stop_unseen(comparison: &Comparison, tree: &mut Tree, animations: &mut Animations) {
    for &pair in &comparison.pairs {
        let (Some(old), new) = comparison.entries(pair) else { continue };
        let gone = new.is_none_or(|new| new.node != old.node);
        if gone && !is_drawn_in(tree, old.node, tree.root()) && !is_on_stage(tree, old.node) {
            animations.followers(tree).stop(old.node, None);
        }
    }
}
