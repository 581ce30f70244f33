//! Where effects put their tracks.

use std::fmt;

use rendernode_animation::{Animations, Blend, Track};
use rendernode_tree::kurbo::{Affine, Vec2};
use rendernode_tree::{NodeId, prop};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Result;
use crate::comparison::is_identity;
use crate::effect::Context;
use crate::scrolls::Scroll;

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
    /// Those that no effect has taken yet.
    pub(crate) scrolls: Vec<Scroll>,
}

#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub(crate) pair: usize,
    pub(crate) purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Play,
    /// It is dropped if a track to play, or an earlier stopgap, has the property.
    Stopgap,
    /// All other tracks of the property are dropped.
    Sole,
    /// It is not played and takes no time, but gets the timing that a traveller's track would.
    Pace,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Requests {
    pub(crate) keep: bool,
    pub(crate) travel: bool,
    pub(crate) merge: bool,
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
        if !tracks.iter().all(|track| self.is_under_way(track)) {
            tracks.into_iter().for_each(|track| self.add(track, Purpose::Play));
        }
    }

    /// Keeps the old node on screen until its tracks have ended, though it is hidden, removed or
    /// replaced. It is drawn where it was among its siblings, as a part of its old parent.
    pub fn keep(&mut self) {
        self.draft.requests[self.pair].keep = true;
    }

    /// If the node changes parents, makes it travel: it is drawn over both, from the clips and the
    /// fade of the one into those of the other, and the old node is hidden unless it is kept. It
    /// moves along the path motion, unless its position is given a track.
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

    /// Makes the new node travel with the old one on it, which takes on its geometry and its fill,
    /// whatever becomes of those. `alphas` replace all that fades or raises the two.
    pub(crate) fn merge(&mut self, alphas: impl IntoIterator<Item = Track>) -> Result<()> {
        self.keep();
        self.draft.requests[self.pair].merge = true;
        alphas.into_iter().for_each(|track| self.add(track, Purpose::Sole));
        self.travel()
    }

    /// Adds a track that is dropped if any effect gives the property another.
    pub(crate) fn offer(&mut self, track: Track) {
        if !self.is_under_way(&track) {
            self.add(track, Purpose::Stopgap);
        }
    }

    /// Moves the scroll offset that layout has changed in this node, and if the node `moves`, those
    /// of the nodes around it.
    #[inline]
    pub(crate) fn carry_scrolls(&mut self, moves: bool) {
        if self.draft.scrolls.is_empty() {
            return;
        }
        let (own, end) = (self.pair, &self.context.comparison.end);
        let takes = |scroll: &mut Scroll| match scroll.pair {
            None => moves || own == 0,
            Some(pair) if pair == own => true,
            Some(pair) => moves && (pair == 0 || end.above(own).any(|(above, _)| above == pair)),
        };
        let taken: Vec<_> = self.draft.scrolls.extract_if(.., takes).collect();
        taken.into_iter().flat_map(|scroll| scroll.tracks).for_each(|track| self.offer(track));
    }

    fn set_out(&mut self) -> Result<()> {
        let Context { comparison, path_motion, .. } = *self.context;
        let pair = comparison.pairs[self.pair];
        let (Some((from, to)), Some(new)) = (self.context.bounds(pair), comparison.entries(pair).1)
        else {
            return Ok(());
        };
        let (from, to) = (from.origin(), to.origin());
        self.draft.requests[self.pair].travel = true;
        self.add(Track::new(new.node, prop::POSITION, from, to), Purpose::Pace);
        if from != to {
            self.offer(Track::along(new.node, prop::POSITION, (from, to), path_motion)?);
        }
        // The position takes care of where the two parents are. What is left is how they are turned
        // and scaled, which is undone about the node's corner.
        let distortion = comparison.conversion(pair).with_translation(Vec2::ZERO);
        if !is_identity(distortion) {
            let track = Track::from_fn(new.node, prop::PLACEMENT, move |fraction| {
                let corner = from.blend(&to, fraction).to_vec2();
                let distortion = distortion.blend(&Affine::IDENTITY, fraction);
                distortion.pre_translate(-corner).then_translate(corner)
            });
            self.add(track, Purpose::Play);
        }
        Ok(())
    }

    pub(crate) fn context(&self) -> &'a Context<'a> {
        self.context
    }

    #[inline]
    fn is_under_way(&self, track: &Track) -> bool {
        let comparison = self.context.comparison;
        let pair = comparison.pairs[self.pair];
        let (old, new) = comparison.entries(pair);
        // An exit must not be turned back just because it leads away from the targets.
        if old.is_some_and(|old| old.leaving)
            && new.is_some_and(|new| !new.drawn)
            && self.animations.is_followed(track.node(), Some(track.key()))
        {
            return true;
        }
        // The same numbers mean another place in another parent.
        let displaced = pair.displaced
            && new.is_some_and(|new| new.node == track.node())
            && track.key().overlaps(prop::POSITION.key());
        !displaced && self.animations.is_under_way(self.context.tree, track)
    }

    #[inline]
    fn add(&mut self, track: Track, purpose: Purpose) {
        self.draft.tracks.push(track);
        self.draft.origins.push(Origin { pair: self.pair, purpose });
    }
}

impl Draft {
    /// Drops the tracks that are not to be played. Returns one for each traveller's pair that has
    /// the timing of its journey.
    pub(crate) fn sift(&mut self) -> FxHashMap<usize, Track> {
        let mut paces = FxHashMap::default();
        let mut spare: FxHashMap<NodeId, SmallVec<[usize; 2]>> = FxHashMap::default();
        for (index, origin) in self.origins.iter().enumerate() {
            if origin.purpose != Purpose::Play {
                spare.entry(self.tracks[index].node()).or_default().push(index);
            }
        }
        if spare.is_empty() {
            return paces;
        }
        let mut played: Vec<_> =
            self.origins.iter().map(|it| it.purpose != Purpose::Pace).collect();
        for (index, (track, origin)) in self.tracks.iter().zip(&self.origins).enumerate() {
            let rivals = spare.get(&track.node()).into_iter().flatten();
            for &rival in rivals.filter(|&&rival| self.tracks[rival].key().overlaps(track.key())) {
                match (origin.purpose, self.origins[rival]) {
                    (_, Origin { purpose: Purpose::Sole, .. }) => {
                        played[index] &=
                            rival == index || origin.purpose == Purpose::Sole && rival > index;
                    }
                    (Purpose::Play, Origin { pair, purpose: Purpose::Pace }) => {
                        paces.insert(pair, track.clone());
                    }
                    (Purpose::Play | Purpose::Sole, _) => played[rival] = false,
                    (Purpose::Pace, _) => _ = paces.entry(origin.pair).or_insert(track.clone()),
                    (Purpose::Stopgap, _) => played[rival] &= rival <= index || !played[index],
                }
            }
        }
        let (mut tracks, mut origins) = (played.iter(), played.iter());
        self.tracks.retain(|_| tracks.next() == Some(&true));
        self.origins.retain(|_| origins.next() == Some(&true));
        paces
    }
}

impl fmt::Debug for Tracks<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tracks").finish_non_exhaustive()
    }
}
