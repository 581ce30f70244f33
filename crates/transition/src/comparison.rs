//! The two states of a transition side by side, as a list of pairs.

use rendernode_tree::kurbo::{Affine, Point, Rect};
use rendernode_tree::{NodeId, Tree, Visibility, prop};

use crate::guests::{Guests, is_on_stage};
use crate::launch::Buffers;
use crate::matching::Matches;
use crate::snapshot::{Entry, Snapshot};
use crate::target::{Filter, Verdict};
use crate::{Presence, Reparent, Transition};

pub(crate) struct Comparison {
    pub(crate) start: Snapshot,
    pub(crate) end: Snapshot,
    /// One for each entry of `end`, at the same place; then one for each of `start` that is left.
    pub(crate) pairs: Vec<Pair>,
    /// The pair of each entry of `start`.
    pub(crate) pair_of_start: Vec<usize>,
    pub(crate) reparent: Reparent,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub(crate) start: Option<usize>,
    pub(crate) end: Option<usize>,
    pub(crate) presence: Presence,
    /// Whether the two are drawn in different nodes.
    pub(crate) reparented: bool,
    /// Whether their bounds are, because of that, in different spaces.
    pub(crate) displaced: bool,
}

impl Comparison {
    pub(crate) fn new(
        start: Snapshot,
        transition: &Transition,
        tree: &Tree,
        guests: &Guests,
        buffers: &mut Buffers,
    ) -> Self {
        let end = Snapshot::of_end(tree, &start, buffers);
        let matches = Matches::find(&start, &end, transition);
        let (pairs, reparent) = (std::mem::take(&mut buffers.pairs), transition.reparent());
        let pair_of_start = Vec::with_capacity(start.entries.len());
        let mut this = Self { start, end, pairs, pair_of_start, reparent };
        for (end, &start) in matches.of_end.iter().enumerate() {
            this.add_pair(start, Some(end), &matches, tree, guests);
        }
        for (start, &end) in matches.of_start.iter().enumerate() {
            this.pair_of_start.push(end.unwrap_or(this.pairs.len()));
            if end.is_none() {
                this.add_pair(Some(start), None, &matches, tree, guests);
            }
        }
        this
    }

    fn add_pair(
        &mut self,
        start: Option<usize>,
        end: Option<usize>,
        matches: &Matches,
        tree: &Tree,
        guests: &Guests,
    ) {
        let mut pair =
            Pair { start, end, presence: Presence::Staying, reparented: false, displaced: false };
        let (old, new) = self.entries(pair);
        // A node that was moved out of the root, or that another transition has just taken, is not
        // this one's to see off.
        let can_leave =
            |old: &Entry| old.drawn && !guests.is_leaving(old.node) && !is_on_stage(tree, old.node);
        match (old.filter(|old| old.is_visible()), new.filter(|new| new.is_visible())) {
            (None, Some(new)) if new.drawn => pair.presence = Presence::Appearing,
            (Some(old), None) if can_leave(old) => pair.presence = Presence::Disappearing,
            _ => {}
        }

        if let (Some(old), Some(new), false) = (old, new, self.reparent == Reparent::Ignore) {
            let same_parent = old.parent.and_then(|parent| matches.of_start[parent]) == new.parent;
            // What is on its way out has no parent. It can come back in place if it stands where its
            // new parent would draw it now.
            let parent_before = new.parent.and_then(|parent| matches.of_end[parent]);
            let stands_in = |(start, parent): (usize, usize)| {
                self.start.entries[parent].drawn
                    && is_identity(
                        self.start.inner_space(parent).inverse() * self.start.space(start),
                    )
            };
            pair.reparented = match old.lifted || !same_parent {
                true if old.leaving => !start.zip(parent_before).is_some_and(stands_in),
                moved => moved,
            };
            pair.displaced = pair.reparented && !is_identity(self.conversion(pair));
            // It goes into a hidden parent, was travelling to one that is hidden now, or is replaced
            // in one that is on its way out.
            let is_replaced = old.node != new.node
                && old.parent.zip(new.parent).is_some_and(|(before, after)| {
                    self.start.entries[before].node == self.end.entries[after].node
                });
            if (pair.reparented || is_replaced) && !new.drawn && old.is_visible() && can_leave(old)
            {
                pair.presence = Presence::Disappearing;
            }
        }
        // It was in something hidden, or kept out of sight, and its parent does not bring it along.
        let stays = |parent: usize| self.is_drawn_throughout(self.pairs[parent]);
        if let (Some(old), Some(new)) = (old, new)
            && !old.drawn
            && new.drawn
            && new.parent.is_some_and(stays)
        {
            pair.presence = Presence::Appearing;
        }
        self.pairs.push(pair);
    }

    /// Returns the old and the new node of each pair whose new one carries on what the old one shows.
    ///
    /// One that the new state has in the same parent, but invisible, is among them: as on Android,
    /// it disappears in its own place, so from here on it counts as the old node too. That is unless
    /// it holds something that was not there before, which would then flash up.
    pub(crate) fn settle_heirs(&mut self) -> Vec<(NodeId, NodeId)> {
        let mut has_news = vec![false; self.end.entries.len()];
        for (index, (&pair, new)) in self.pairs.iter().zip(&self.end.entries).enumerate().rev() {
            if let Some(parent) = new.parent.filter(|_| !new.drawn && new.is_visible()) {
                let was_there =
                    self.entries(pair).0.is_some_and(|old| old.drawn) && !pair.reparented;
                has_news[parent] |= has_news[index] || !was_there;
            }
        }
        let (mut heirs, mut seen) = (Vec::new(), Vec::with_capacity(self.end.entries.len()));
        for ((&pair, new), has_news) in self.pairs.iter().zip(&self.end.entries).zip(has_news) {
            let in_sight = new.parent.is_none_or(|parent| seen[parent]);
            let old = pair.start.filter(|&start| self.start.entries[start].drawn);
            let stands_in = old.filter(|&start| {
                pair.presence == Presence::Disappearing
                    && new.visibility == Visibility::Invisible
                    && in_sight
                    && !has_news
                    && !pair.reparented
                    && !self.start.entries[start].lifted
                    && self.start.place(new.node).is_none()
            });
            let stays = in_sight && new.is_visible() && pair.presence != Presence::Disappearing;
            seen.push(stays || stands_in.is_some());
            if old.is_some() && stays || stands_in.is_some() {
                heirs.extend(self.twins(pair));
            }
            if let Some(start) = stands_in {
                self.start.entries[start].node = new.node;
            }
        }
        heirs
    }

    pub(crate) fn root(&self) -> NodeId {
        self.start.entries[0].node
    }

    #[inline]
    pub(crate) fn entries(&self, pair: Pair) -> (Option<&Entry>, Option<&Entry>) {
        (pair.start.map(|i| &self.start.entries[i]), pair.end.map(|i| &self.end.entries[i]))
    }

    /// The old and the new node, if the pair has two different ones.
    pub(crate) fn twins(&self, pair: Pair) -> Option<(NodeId, NodeId)> {
        let (old, new) = self.entries(pair);
        Some((old?.node, new?.node)).filter(|(old, new)| old != new)
    }

    /// Whether the pair is on screen in both states.
    pub(crate) fn is_drawn_throughout(&self, pair: Pair) -> bool {
        matches!(self.entries(pair), (Some(old), Some(new)) if old.drawn && new.drawn)
    }

    /// From the space of the old node's bounds to that of the new node's.
    pub(crate) fn conversion(&self, pair: Pair) -> Affine {
        let spaces = pair.start.zip(pair.end).filter(|_| pair.reparented);
        let conversion =
            spaces.map(|(start, end)| self.end.space(end).inverse() * self.start.space(start));
        conversion.filter(|c| c.is_finite() && !is_identity(*c)).unwrap_or_default()
    }

    /// What shows of the space of the root's children.
    pub(crate) fn root_bounds(&self) -> Rect {
        let root = &self.end.entries[0].properties;
        root.local_bounds() + root.get(prop::SCROLL)
    }

    /// A point on screen, in the space of the root's children.
    pub(crate) fn to_root_space(&self, tree: &Tree, point: Point) -> Option<Point> {
        let local = tree.screen_transform(self.root()).ok()?.unmap_point(point)?;
        Some(local + self.root_bounds().origin().to_vec2())
    }

    /// Clears `admitted` for the pairs that the filter leaves out.
    pub(crate) fn narrow(&self, admitted: &mut [bool], filter: &Filter, outermost: bool) {
        let (start, end) =
            (filter.judge(&self.start, outermost), filter.judge(&self.end, outermost));
        for (pair, admitted) in self.pairs.iter().zip(admitted) {
            let verdict = pair.start.map(|i| start[i]).max(pair.end.map(|i| end[i]));
            *admitted &= verdict == Some(Verdict::Targeted);
        }
    }

    /// Which pairs come or go as a part of their parent, and so need no animation of their own,
    /// for an effect that is given the `admitted` ones.
    pub(crate) fn carried(&self, admitted: &[bool], tree: &Tree) -> Vec<bool> {
        let mut carried = vec![false; self.pairs.len()];
        for (index, &pair) in self.pairs.iter().enumerate() {
            let is_left_behind =
                || pair.presence == Presence::Disappearing && self.twins(pair).is_some();
            let parent = match self.entries(pair) {
                (None, Some(new)) => new.parent,
                (Some(old), new) if !old.lifted && (new.is_none() || is_left_behind()) => {
                    let holds = |&parent: &usize| {
                        tree.parent(old.node) == Some(self.start.entries[parent].node)
                            && (new.is_some() || tree.visibility(old.node) == Ok(old.visibility))
                    };
                    old.parent.filter(holds).map(|parent| self.pair_of_start[parent])
                }
                _ => None,
            };
            let Some(parent) = parent else { continue };
            let (old, new) = self.entries(self.pairs[parent]);
            carried[index] = carried[parent]
                || match self.pairs[parent].presence {
                    Presence::Appearing => admitted[parent] && old.is_none_or(|old| !old.drawn),
                    Presence::Disappearing => admitted[parent],
                    Presence::Staying => {
                        old.is_some_and(|old| old.leaving) && new.is_none_or(|new| !new.drawn)
                    }
                };
        }
        carried
    }
}

/// To within what `f32` properties lose.
pub(crate) fn is_identity(matrix: Affine) -> bool {
    let tolerances = [1e-5, 1e-5, 1e-5, 1e-5, 1e-3, 1e-3];
    let pairs = matrix.as_coeffs().into_iter().zip(Affine::IDENTITY.as_coeffs());
    pairs.zip(tolerances).all(|((a, b), tolerance)| (a - b).abs() <= tolerance)
}
