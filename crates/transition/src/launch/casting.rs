//! Gives the nodes of a starting transition their roles, and stacks the overlay.

use std::time::Duration;

use rendernode_animation::Animations;
use rendernode_tree::{NodeId, Property, Tree, Value, Visibility, prop};
use rustc_hash::FxHashSet;

use crate::comparison::Comparison;
use crate::guests::{Guests, Role, is_drawn_in, is_on_stage};
use crate::tracks::Draft;
use crate::{Presence, Reparent, TransitionId};

pub(super) struct Casting<'a> {
    pub(super) run: TransitionId,
    pub(super) comparison: &'a Comparison,
    pub(super) draft: &'a Draft,
    pub(super) tree: &'a mut Tree,
    pub(super) animations: &'a mut Animations,
    pub(super) guests: &'a mut Guests,
}

impl Casting<'_> {
    /// Returns the nodes that were on their way out and are back.
    pub(super) fn cast(mut self) -> Vec<NodeId> {
        let comparison = self.comparison;
        let earlier: Vec<_> = self.tree.overlay(comparison.root()).collect();
        let returning = self.dismiss_superseded();
        self.conceal_replaced();
        let mut leavers = self.keep_leavers();

        // Bottom to top: what leaves, what was over it already, what travels, and last what was in
        // or is a traveller's old self, which the traveller would cover.
        comparison.start.sort_as_painted(&mut leavers);
        let travels = |start: usize| self.draft.requests[comparison.pair_of_start[start]].travel;
        let on_a_traveller = |&start: &usize| {
            let replaced =
                comparison.pairs[comparison.pair_of_start[start]].presence == Presence::Staying;
            replaced || comparison.start.above(start).any(|(above, _)| travels(above))
        };
        let (over, mut under): (Vec<_>, Vec<_>) = leavers.into_iter().partition(on_a_traveller);
        // They were lifted in the order of their entries, which is nearly always right already.
        if under.is_sorted() {
            under.clear();
        }
        self.raise(
            under.into_iter().map(|start| comparison.start.entries[start].node).chain(earlier),
        );
        self.lift_travellers();
        self.raise(over.into_iter().map(|start| comparison.start.entries[start].node));

        self.stop_unseen();
        returning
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

    /// Keeps old nodes on screen. Returns the start entries of those that had to be lifted.
    fn keep_leavers(&mut self) -> Vec<usize> {
        let Self { comparison, draft, .. } = *self;
        let mut ends = vec![Duration::ZERO; comparison.pairs.len()];
        for (track, origin) in draft.tracks.iter().zip(&draft.origins) {
            if draft.requests[origin.pair].keep {
                ends[origin.pair] = ends[origin.pair].max(track.delay() + track.duration());
            }
        }

        let mut lifted = Vec::new();
        for (start, old) in comparison.start.entries.iter().enumerate() {
            let pair = comparison.pair_of_start[start];
            let stays_anyway = || {
                comparison.twins(comparison.pairs[pair]).is_none()
                    && is_on_stage(self.tree, old.node)
            };
            let kept = draft.requests[pair].keep && old.drawn && !stays_anyway();
            if kept {
                let role = Role::Leaving { until: ends[pair], left: false };
                self.guests.cast(self.tree, self.animations, old.node, role, self.run);
            } else if !(old.leaving && old.drawn && self.guests.is_leaving(old.node)) {
                continue;
            }

            let is_parent = |parent: usize| {
                let (old_self, new_self) =
                    comparison.entries(comparison.pairs[comparison.pair_of_start[parent]]);
                [old_self, new_self]
                    .iter()
                    .flatten()
                    .any(|it| self.tree.parent(old.node) == Some(it.node))
            };
            let in_place = old.host.is_none()
                && old.parent.is_some_and(is_parent)
                && !(kept && draft.requests[pair].travel)
                && is_drawn_in(self.tree, old.node, comparison.root());
            // Layout may give a node that takes up no room any bounds, now or later.
            let loose = !in_place || self.tree.visibility(old.node) == Ok(Visibility::Gone);
            let was = old.properties.get(prop::BOUNDS);
            if loose || self.tree.get(old.node, prop::BOUNDS) != Ok(was) {
                self.pin(old.node, prop::POSITION, was.origin());
                self.pin(old.node, prop::SIZE, old.properties.size());
            }
            if start != 0 && !in_place && (kept || old.host.is_none()) {
                self.lift_leaver(start);
                lifted.push(start);
            }
        }
        lifted
    }

    /// Draws a node in the overlay as it looked inside its parents.
    fn lift_leaver(&mut self, start: usize) {
        let (snapshot, root) = (&self.comparison.start, self.comparison.root());
        let (node, properties) =
            (snapshot.entries[start].node, &snapshot.entries[start].properties);
        self.guests.lift(self.tree, node, root, snapshot.space(start));
        let opacity = snapshot.opacity_above(start);
        if opacity < 1.0 {
            self.pin(node, prop::ALPHA, properties.get(prop::ALPHA) * opacity);
        }
        if let Some(clip) = snapshot.clip_above(start) {
            let clip = properties.get(prop::CLIP_RECT).map_or(clip, |own| own.intersect(clip));
            self.pin(node, prop::CLIP_RECT, Some(clip));
        }
    }

    fn pin<T: Value>(&mut self, node: NodeId, property: Property<T>, value: T) {
        self.guests.pin(self.tree, self.animations, node, property.key(), value.to_lanes());
    }

    fn lift_travellers(&mut self) {
        let (end, root) = (&self.comparison.end, self.comparison.root());
        if self.comparison.reparent != Reparent::InOverlay {
            return;
        }
        let mut travellers: Vec<_> =
            (0..end.entries.len()).filter(|&i| self.draft.requests[i].travel).collect();
        end.sort_as_painted(&mut travellers);
        for place in travellers {
            let node = end.entries[place].node;
            self.guests.cast(self.tree, self.animations, node, Role::Travelling, self.run);
            self.guests.lift(self.tree, node, root, end.space(place));
        }
    }

    /// Moves those of `nodes` that are in the root's overlay to its top, in order.
    fn raise(&mut self, nodes: impl Iterator<Item = NodeId>) {
        let root = self.comparison.root();
        for node in nodes {
            if self.tree.overlay_host(node) == Some(root) {
                _ = self.tree.lift(node, root);
            }
        }
    }

    /// Old nodes that are no longer seen must not keep earlier transitions from ending.
    fn stop_unseen(&mut self) {
        let (comparison, root) = (self.comparison, self.comparison.root());
        for &pair in &comparison.pairs {
            let (Some(old), new) = comparison.entries(pair) else { continue };
            let gone = new.is_none_or(|new| new.node != old.node);
            if gone && !is_drawn_in(self.tree, old.node, root) && !is_on_stage(self.tree, old.node)
            {
                self.animations.followers(self.tree).stop(old.node, None);
            }
        }
    }
}
