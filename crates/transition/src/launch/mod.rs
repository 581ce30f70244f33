//! Starting a transition whose change has been made and laid out.
//!
//! The order matters. New nodes first take over the motion of the nodes that they replace, so that
//! from then on an interruption across scenes is the same as one within a scene. Then the effects
//! give their tracks; then the nodes that those need are kept and hidden; then all plays. Last, with
//! the first values shown, leavers and travellers are put where they look as they did.

mod casting;
mod lodging;
mod schedule;

use std::any::Any;

use rendernode_animation::{AnimationId, Animations, Interruption, Track};
use rendernode_tree::kurbo::{Point, Vec2};
use rendernode_tree::{NodeId, Tree, Value, prop};

use crate::comparison::{Comparison, Pair};
use crate::guests::Guests;
use crate::pruning::prune;
use crate::scrolls::Surroundings;
use crate::snapshot::Snapshot;
use crate::tracks::{Draft, Requests};
use crate::{Transition, TransitionId};
use casting::{Cast, Casting};
use lodging::Lodging;

/// A transition that has captured the old state, and waits for the new.
pub(crate) struct Pending {
    transition: Transition,
    start: Snapshot,
    surroundings: Surroundings,
    /// What each effect captured.
    captured: Vec<Box<dyn Any>>,
}

/// The large allocations of the last launch. With thousands of nodes, getting fresh pages from the
/// system for each transition would show in the frame time.
#[derive(Default)]
pub(crate) struct Buffers {
    pub(crate) snapshots: Vec<Snapshot>,
    pub(crate) pairs: Vec<Pair>,
    tracks: Vec<Track>,
}

pub(crate) struct Launched {
    pub(crate) animation: AnimationId,
    /// Nodes that were on their way out, and whose other tracks must now bring them back.
    pub(crate) returning: Vec<NodeId>,
}

impl Pending {
    pub(crate) fn capture(
        tree: &Tree,
        root: NodeId,
        transition: Transition,
        guests: &Guests,
        buffers: &mut Buffers,
    ) -> Self {
        let _span = tracing::trace_span!("capture start values").entered();
        let start = Snapshot::of_start(tree, root, guests, buffers);
        // From nowhere, everything would grow out of the top left corner.
        let transition = if start.is_laid_out() { transition } else { Transition::none() };
        let captured =
            transition.effects().map(|effect| effect.capture_start(tree, &start)).collect();
        Self { transition, start, surroundings: Surroundings::capture(tree, root), captured }
    }

    /// The nodes of the old state, without the root.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.start.entries.iter().skip(1).map(|entry| entry.node)
    }

    /// Takes a node into the old state, at `position`.
    pub(crate) fn admit(
        &mut self,
        tree: &mut Tree,
        node: NodeId,
        position: Point,
        guests: &Guests,
    ) {
        if self.start.add_late(tree, node, position, guests).is_some() {
            for (effect, captured) in self.transition.effects().zip(&mut self.captured) {
                effect.capture_late(&mut **captured, tree, &self.start);
            }
        }
    }

    pub(crate) fn launch(
        self,
        run: TransitionId,
        interruption: Interruption,
        tree: &mut Tree,
        animations: &mut Animations,
        guests: &mut Guests,
        buffers: &mut Buffers,
    ) -> Launched {
        let _span = tracing::trace_span!("start transition").entered();
        let Self { transition, mut start, surroundings, mut captured } = self;
        if animations.is_running() {
            start.catch_up(tree);
        }
        prune(&mut start, &mut captured, &transition, tree, guests);
        start.survey(tree, guests);

        let mut comparison = Comparison::new(start, &transition, tree, guests, buffers);
        let heirs = comparison.settle_heirs();
        animations.followers(tree).hand_over(&heirs);

        let mut draft = Draft {
            tracks: std::mem::take(&mut buffers.tracks),
            origins: Vec::with_capacity(comparison.pairs.len()),
            requests: vec![Requests::default(); comparison.pairs.len()],
            scrolls: surroundings.scrolls(&comparison, tree),
        };
        schedule::schedule(&transition, &captured, &comparison, tree, animations, &mut draft);
        let paces = draft.sift();
        change_spaces(&comparison, &mut draft, interruption, tree, animations);
        let casting =
            Casting { run, comparison: &comparison, draft: &mut draft, tree, animations, guests };
        let Cast { returning, leavers } = casting.cast();
        guests.pass_company_on(&heirs);

        let Draft { mut tracks, requests, .. } = draft;
        let animation = animations.followers(tree).play(&mut tracks, interruption);
        Lodging {
            animation,
            comparison: &comparison,
            requests: &requests,
            tree,
            animations,
            guests,
        }
        .lodge(&leavers, &paces);
        casting::stop_unseen(&comparison, tree, animations);

        let Comparison { start, end, mut pairs, .. } = comparison;
        pairs.clear();
        *buffers = Buffers { snapshots: vec![end, start], pairs, tracks };
        Launched { animation, returning }
    }
}

/// Drops the running tracks that mean something else in a node's new parent. The tracks that
/// replace them get their velocity, turned into the new space.
fn change_spaces(
    comparison: &Comparison,
    draft: &mut Draft,
    interruption: Interruption,
    tree: &mut Tree,
    animations: &mut Animations,
) {
    for (track, origin) in draft.tracks.iter_mut().zip(&draft.origins) {
        let pair = comparison.pairs[origin.pair];
        let moves = pair.displaced && track.key() == prop::POSITION.key();
        if let (true, (Some(old), Some(new))) = (moves, comparison.entries(pair))
            && track.node() == new.node
            && interruption == Interruption::Blend
        {
            let conversion = comparison.conversion(pair);
            let velocity = Vec2::from_lanes(animations.velocity(new.node, prop::POSITION));
            let velocity = conversion.with_translation(Vec2::ZERO) * velocity.to_point();
            track.set_out(
                (conversion * old.properties.get(prop::POSITION)).to_lanes(),
                velocity.to_lanes(),
            );
        }
    }

    let mut followers = animations.followers(tree);
    for (&pair, requests) in comparison.pairs.iter().zip(&draft.requests) {
        if let (true, Some((old, new))) = (requests.merge, comparison.twins(pair)) {
            for key in [prop::TRANSITION_ALPHA.key(), prop::TRANSLATION_Z.key()] {
                [old, new].into_iter().for_each(|node| followers.stop(node, Some(key)));
            }
            // Each keeps its own clips.
            followers.stop(new, Some(prop::CLIP_RECT.key()));
            followers.stop(new, Some(prop::REVEAL.key()));
        }
        let (true, Some(new)) = (pair.reparented, comparison.entries(pair).1) else { continue };
        let replaced = comparison.twins(pair).is_some();
        let stale = [
            (prop::POSITION.key(), pair.displaced && (replaced || requests.travel)),
            (prop::PLACEMENT.key(), replaced || requests.travel),
        ];
        for (key, _) in stale.into_iter().filter(|&(_, stale)| stale) {
            followers.stop(new.node, Some(key));
        }
    }
}
