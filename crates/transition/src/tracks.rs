//! Where effects put their tracks.

use std::fmt;

use rendernode_animation::{Animations, Blend, Track};
use rendernode_tree::kurbo::{Affine, Vec2};
use rendernode_tree::prop;

use crate::comparison::is_identity;
use crate::effect::Context;
use crate::{Presence, Reparent, Result};

/// Collects what an [`Effect`](crate::Effect) does about one node.
pub struct Tracks<'a> {
    pub(crate) context: &'a Context<'a>,
    pub(crate) animations: &'a Animations,
    pub(crate) draft: &'a mut Draft,
    pub(crate) pair: usize,
}

/// The tracks of a transition that is about to start.
pub(crate) struct Draft {
    pub(crate) tracks: Vec<Track>,
    /// One for each track.
    pub(crate) origins: Vec<Origin>,
    /// One for each pair.
    pub(crate) requests: Vec<Requests>,
}

#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub(crate) pair: usize,
    /// It moves a traveller, and is to be dropped if an effect does that itself.
    pub(crate) stopgap: bool,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Requests {
    pub(crate) keep: bool,
    pub(crate) travel: bool,
    /// Whether the traveller's track stands in for the opacity of the parents that it has left.
    pub(crate) opacity: bool,
    /// Whether an effect gave the new node's position a track.
    pub(crate) position: bool,
}

impl<'a> Tracks<'a> {
    /// Adds a track, of this node or of any other. The transition's duration, curve or spring, if
    /// it was given any, replace the track's own, and its delay is added.
    ///
    /// If an animation is already taking the property to the same end, that runs on instead.
    #[inline]
    pub fn push(&mut self, track: Track) {
        self.push_all([track]);
    }

    /// Adds tracks that only make sense together: either all of them run on, or none.
    #[inline]
    pub fn push_all<const N: usize>(&mut self, tracks: [Track; N]) {
        self.draft.requests[self.pair].position |= tracks.iter().any(|track| self.moves(track));
        if !tracks.iter().all(|track| self.is_under_way(track)) {
            tracks.into_iter().for_each(|track| self.add(track, false));
        }
    }

    /// Keeps the old node on screen until its tracks have ended, though it is hidden, removed or
    /// replaced. If its parent no longer draws it, the root's overlay does, where it stood.
    pub fn keep(&mut self) {
        self.draft.requests[self.pair].keep = true;
    }

    /// If the node changes parents, makes it travel: it is drawn in the root's overlay, free of the
    /// clips and fades of both parents, and the old node is hidden unless it is kept. It moves along
    /// the path motion, unless its position is given a track.
    ///
    /// A node whose old self was [kept](Self::keep) travels in any case, just under that.
    #[inline]
    pub fn travel(&mut self) -> Result<()> {
        let comparison = self.context.comparison;
        let (pair, asked) = (comparison.pairs[self.pair], self.draft.requests[self.pair]);
        let leaves_its_place = pair.reparented || asked.keep && comparison.twins(pair).is_some();
        if leaves_its_place && !asked.travel && comparison.is_drawn_throughout(pair) {
            self.set_out()
        } else {
            Ok(())
        }
    }

    fn set_out(&mut self) -> Result<()> {
        let Context { comparison, path_motion, .. } = *self.context;
        let pair = comparison.pairs[self.pair];
        let (Some((from, to)), Some(start), Some(end)) =
            (self.context.bounds(pair), pair.start, pair.end)
        else {
            return Ok(());
        };
        let (old, new) = (&comparison.start.entries[start], &comparison.end.entries[end]);
        let (from, to, lifted) =
            (from.origin(), to.origin(), comparison.reparent == Reparent::InOverlay);
        self.draft.requests[self.pair].travel = true;

        if from != to {
            let track = Track::along(new.node, prop::POSITION, (from, to), path_motion)?;
            if !self.is_under_way(&track) {
                self.add(track, true);
            }
        }
        // The position takes care of where the two parents are. What is left is how they are turned
        // and scaled, which is undone about the node's corner.
        let distortion = comparison.conversion(pair).with_translation(Vec2::ZERO);
        if !is_identity(distortion) {
            let home = if lifted { comparison.end.space(end) } else { Affine::IDENTITY };
            let track = Track::from_fn(new.node, prop::PLACEMENT, move |fraction| {
                let corner = from.blend(&to, fraction).to_vec2();
                let distortion = distortion.blend(&Affine::IDENTITY, fraction);
                home * distortion.pre_translate(-corner).then_translate(corner)
            });
            self.add(track, false);
        }
        let (before, after) =
            (comparison.start.opacity_above(start), comparison.end.opacity_above(end));
        if lifted && pair.presence == Presence::Staying && (before, after) != (1.0, 1.0) {
            let [from, to] = [old, new].map(|entry| entry.properties.get(prop::TRANSITION_ALPHA));
            self.draft.requests[self.pair].opacity = true;
            self.add(
                Track::new(new.node, prop::TRANSITION_ALPHA, from * before, to * after),
                false,
            );
        }
        Ok(())
    }

    pub(crate) fn context(&self) -> &'a Context<'a> {
        self.context
    }

    #[inline]
    fn moves(&self, track: &Track) -> bool {
        let comparison = self.context.comparison;
        let pair = comparison.pairs[self.pair];
        comparison.entries(pair).1.is_some_and(|new| new.node == track.node())
            && track.key().overlaps(prop::POSITION.key())
    }

    #[inline]
    fn is_under_way(&self, track: &Track) -> bool {
        // The same numbers mean another place in another parent.
        let displaced = self.context.comparison.pairs[self.pair].displaced && self.moves(track);
        !displaced && self.animations.is_under_way(self.context.tree, track)
    }

    #[inline]
    fn add(&mut self, track: Track, stopgap: bool) {
        self.draft.tracks.push(track);
        self.draft.origins.push(Origin { pair: self.pair, stopgap });
    }
}

impl fmt::Debug for Tracks<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tracks").finish_non_exhaustive()
    }
}
