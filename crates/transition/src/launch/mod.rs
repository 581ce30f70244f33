//! Starting a transition whose change has been made and laid out.
//!
//! The order matters. New nodes first take over the motion of the nodes that they replace, so that
//! from then on an interruption across scenes is the same as one within a scene. Then the effects
//! give their tracks; then the nodes that those need are kept, lifted and hidden; then all plays.

mod casting;
mod schedule;

use std::any::Any;

use rendernode_animation::{AnimationId, Animations, Interruption, Track};
use rendernode_tree::kurbo::Vec2;
use rendernode_tree::{NodeId, Tree, Value, prop};

use crate::comparison::{Comparison, Pair};
use crate::guests::Guests;
use crate::snapshot::Snapshot;
use crate::tracks::Draft;
use crate::{Transition, TransitionId};
use casting::Casting;

/// A transition that has captured the old state, and waits for the new.
pub(crate) struct Pending {
    transition: Transition,
    start: Snapshot,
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
        Self { transition, start, captured }
    }

    /// The nodes of the old state, without the root.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.start.entries.iter().skip(1).map(|entry| entry.node)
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
        let Self { transition, mut start, captured } = self;
        if animations.is_running() {
            start.catch_up(tree);
        }

        let mut comparison = Comparison::new(start, &transition, tree, guests, buffers);
        animations.followers(tree).hand_over(&comparison.settle_heirs());

        let tracks = std::mem::take(&mut buffers.tracks);
        let mut draft =
            schedule::schedule(&transition, &captured, &comparison, tree, animations, tracks);
        change_spaces(&comparison, &mut draft, interruption, tree, animations);
        let casting =
            Casting { run, comparison: &comparison, draft: &draft, tree, animations, guests };
        let returning = casting.cast();

        let Draft { mut tracks, origins, requests } = draft;
        let mut origins = origins.iter();
        tracks
            .retain(|_| origins.next().is_some_and(|o| !(o.stopgap && requests[o.pair].position)));
        let animation = animations.followers(tree).play(&mut tracks, interruption);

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
        let (true, Some(new)) = (pair.reparented, comparison.entries(pair).1) else { continue };
        let replaced = comparison.twins(pair).is_some();
        let stale = [
            (prop::POSITION.key(), pair.displaced && (replaced || requests.travel)),
            (prop::PLACEMENT.key(), replaced || pair.displaced && requests.travel),
            (prop::TRANSITION_ALPHA.key(), requests.opacity),
        ];
        for (key, _) in stale.into_iter().filter(|&(_, stale)| stale) {
            followers.stop(new.node, Some(key));
        }
    }
}
