//! Tracks that follow the targets of their properties: what transitions are played with.

use rendernode_tree::{LOOK_AHEAD, Lanes, NodeId, PropertyKey, Tree, prop};
use smallvec::{SmallVec, smallvec};

use super::{AnimationId, Animations, Playback, Role};
use crate::sampler::Cue;
use crate::score::Part;
use crate::time::{Clock, Span};
use crate::track::is_close;
use crate::{Result, Track};

/// How a track takes over a property that is still moving.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interruption {
    /// It keeps the value and the velocity.
    #[default]
    Blend,
    /// It keeps the value and starts from rest, as on Android.
    Restart,
}

/// The part of [`Animations`] that a transition engine needs. Programs have no use for it.
///
/// A *follower* is a track that leaves its property's target alone. A new target bends it instead
/// of cancelling it, and it holds its last value until [`settle`](Self::settle) ends its animation.
#[derive(Debug)]
#[doc(hidden)]
pub struct Followers<'a> {
    pub(super) animations: &'a mut Animations,
    pub(super) tree: &'a mut Tree,
}

impl Animations {
    /// Gives access to the tracks of transitions.
    #[doc(hidden)]
    pub fn followers<'a>(&'a mut self, tree: &'a mut Tree) -> Followers<'a> {
        self.note_targets(tree);
        Followers { animations: self, tree }
    }

    /// Whether an animation is already taking the track's property to the track's end. It should
    /// then run on, and the track be dropped.
    #[inline]
    #[doc(hidden)]
    pub fn is_under_way(&self, tree: &Tree, track: &Track) -> bool {
        let mut tracks = self.store.overlapping(track.node, track.key).peekable();
        tracks.peek().is_some()
            && tracks.all(|(slot, cue)| {
                let end = match self.follows(slot) {
                    true if cue.track.key != track.key || !self.is_ahead(cue) => return false,
                    true => Ok(cue.track.destination()),
                    false => tree.target_lanes(track.node, track.key),
                };
                end.is_ok_and(|end| is_close(&end, &track.destination()))
            })
    }

    /// Whether the track is running toward its end and is not there yet.
    fn is_ahead(&self, cue: &Cue) -> bool {
        cue.clock.is_steady() && cue.clock.time(self.now) < cue.track.end()
    }

    /// Whether the track has brought its property to the target that it knew, and only stays in
    /// case its animation is sought back.
    fn is_spent(&self, slot: u32, cue: &Cue) -> bool {
        cue.clock.is_steady()
            && !self.is_ahead(cue)
            && is_close(&cue.track.destination(), &self.store.target(slot))
    }
}

impl Followers<'_> {
    /// Takes the tracks out of the list, starts them as one animation and shows their first values.
    ///
    /// One that takes over from another track sets out from what that shows. Of several on one
    /// property, each overrides the earlier from its delay on. A track that the tree refuses is
    /// dropped, with a `tracing` warning.
    pub fn play(&mut self, tracks: &mut Vec<Track>, interruption: Interruption) -> AnimationId {
        if !tracks.is_sorted_by_key(|track| track.span.start) {
            tracks.sort_by_cached_key(|track| track.span.start);
        }
        let clock = Clock::new(self.animations.now, 0, self.animations.speed(), false);
        let (id, mut length) = (self.animations.next_id(), 0);
        let mut rest = tracks.drain(..);
        while let Some(mut track) = rest.next() {
            if let Some(upcoming) = rest.as_slice().get(LOOK_AHEAD) {
                self.tree.prefetch(upcoming.node);
                self.animations.store.prefetch(upcoming.node);
            }
            if let Err(error) = self.take_over(&mut track, id, interruption) {
                let (name, node) = (track.key.name(), track.node);
                tracing::warn!("a transition leaves `{name}` of {node} alone: {error}");
                continue;
            }
            length = length.max(track.end());
            let mut cue = |track| {
                self.animations.cue(self.tree, id, Cue { track, clock, waits: false, rank: 0 });
            };
            // Split, so that a later move can replace the one half and leave the other running.
            if track.key == prop::BOUNDS.key() {
                cue(track.part(prop::POSITION.key()));
                cue(track.part(prop::SIZE.key()));
            } else {
                cue(track);
            }
        }
        let (role, parts) = (Role::Follower, smallvec![Part::linear(Span::once(0, length))]);
        self.animations.open(Playback {
            id,
            role,
            clock,
            parts,
            is_set: false,
            delay: 0,
            length,
            reshaped: false,
        });
        self.animations.followers.push(id);
        id
    }

    /// Checks a track, and joins it to the motion of an earlier animation.
    #[inline]
    fn take_over(
        &self,
        track: &mut Track,
        id: AnimationId,
        interruption: Interruption,
    ) -> Result<()> {
        let (animations, node, key) = (&*self.animations, track.node, track.key);
        if key.is_content() {
            self.tree.target_lanes(node, key).map(drop)
        } else {
            self.tree.check(node)
        }?;
        track.bind(self.tree)?;
        let live = |(slot, cue): (u32, &Cue)| match animations.store.owner(slot) == id {
            // A track that overrides another from its start also overrides what that took over.
            true => cue.track.drift.is_some() && cue.track.span.start == track.span.start,
            false => !animations.is_spent(slot, cue),
        };
        if animations.store.overlapping(node, key).any(live) {
            let blends = interruption == Interruption::Blend;
            let velocity = if blends { animations.velocity(node, key) } else { [0.0; 6] };
            track.set_out(self.tree.shown_lanes(node, key)?, velocity);
        }
        Ok(())
    }

    /// For each pair, makes the second node move as the first does: copies of the first's followers
    /// replace its own.
    pub fn hand_over(&mut self, pairs: &[(NodeId, NodeId)]) {
        let animations = &*self.animations;
        let mut copies = Vec::new();
        for &(from, to) in pairs {
            for (slot, cue) in animations.store.on_node(from) {
                if animations.follows(slot) && !animations.is_spent(slot, cue) {
                    let cue = Cue { track: Track { node: to, ..cue.track.clone() }, ..*cue };
                    copies.push((animations.store.owner(slot), cue, animations.store.target(slot)));
                }
            }
        }
        for &(from, to) in pairs {
            for (_, key) in self.of(to, None) {
                // What the first has no value of, it cannot hand over.
                if self.tree.target_lanes(from, key).is_ok() {
                    self.stop(to, Some(key));
                }
            }
        }

        let Self { animations, tree } = self;
        copies.retain(|(_, cue, _)| !animations.is_animated(cue.track.node, cue.track.key));
        copies.sort_by_key(|(_, cue, _)| cue.rank);
        for (owner, cue, target) in copies {
            let (node, key) = (cue.track.node, cue.track.key);
            if tree.hold(node, key).is_ok() {
                cue.show(tree, animations.now);
                animations.store.insert(owner, cue, target);
                animations.retargeted.push((node, key));
            }
        }
    }

    /// Drops the followers of one property of a node, or of all, which then show their targets.
    pub fn stop(&mut self, node: NodeId, key: Option<PropertyKey>) {
        for (_, own) in self.of(node, key) {
            self.animations.evict(self.tree, node, own, None);
        }
    }

    /// Bends the node's followers that end elsewhere, such as off screen, toward their targets.
    pub fn send_home(&mut self, node: NodeId) {
        for (slot, key) in self.of(node, None) {
            let Ok(target) = self.tree.target_lanes(node, key) else { continue };
            let (now, mut home) = (self.animations.now, target);
            self.animations.store.edit(slot, |Cue { track, clock, .. }| {
                home = track.turn_home(target, clock.time(now));
            });
            self.redirect(slot, home, target);
        }
    }

    /// Bends followers toward new targets, and ends the animations that have arrived. Call it in
    /// each frame, after layout.
    pub fn settle(&mut self) {
        self.animations.tend(self.tree);
        while let Some((node, key)) = self.animations.retargeted.pop() {
            for (slot, own) in self.of(node, Some(key)) {
                self.follow(slot, node, own);
            }
        }

        let Self { animations, tree } = self;
        let mut followers = std::mem::take(&mut animations.followers);
        followers.retain(|&id| {
            let Some(playback) = animations.playback(id) else { return false };
            let (clock, mut length) = (playback.clock, playback.length);
            // While it is being sought, a fraction must go on meaning the same.
            if playback.reshaped && clock.is_steady() {
                length = animations.store.cues(id).map(|cue| cue.track.end()).max().unwrap_or(0);
                if let Some(playback) = animations.playback_mut(id) {
                    (playback.length, playback.parts[0].span.period) = (length, length);
                    playback.reshaped = false;
                }
            }
            let arrived = clock.arrival(length).is_some_and(|arrival| arrival <= animations.now);
            if arrived {
                animations.end(tree, id);
            }
            !arrived
        });
        animations.followers = followers;
    }

    fn follow(&mut self, slot: u32, node: NodeId, key: PropertyKey) {
        let animations = &mut *self.animations;
        let Some(cue) = animations.store.sampler.get(slot) else { return };
        let (known, end) = (animations.store.target(slot), cue.track.destination());
        match self.tree.target_lanes(node, key) {
            Ok(target) if target == known => {}
            Ok(target) if is_close(&end, &target) => animations.store.set_target(slot, target),
            Ok(target) if !animations.is_spent(slot, cue) => {
                let moved = cue.track.shifted(end, cue.track.difference(target, known));
                self.redirect(slot, if is_close(&end, &known) { target } else { moved }, target);
            }
            _ => animations.evict(self.tree, node, key, None),
        }
    }

    pub(super) fn redirect(&mut self, slot: u32, end: Lanes, target: Lanes) {
        let animations = &mut *self.animations;
        let (now, owner) = (animations.now, animations.store.owner(slot));
        animations.store.set_target(slot, target);
        animations.store.edit(slot, |cue| {
            let time = cue.clock.time(now);
            match cue.clock.is_steady() {
                _ if is_close(&cue.track.destination(), &end) => {}
                true => cue.track.redirect(end, time),
                // Under a finger there is no time in which to catch up.
                false => cue.track.move_end(1, end),
            }
            if !cue.clock.is_steady() {
                cue.show(self.tree, now);
            }
        });
        if let Some(playback) = animations.playback_mut(owner) {
            playback.reshaped = true;
        }
    }

    pub(super) fn of(
        &self,
        node: NodeId,
        key: Option<PropertyKey>,
    ) -> SmallVec<[(u32, PropertyKey); 4]> {
        let tracks = self.animations.store.on_node(node).map(|(slot, cue)| (slot, cue.track.key));
        let wanted = |own: PropertyKey| key.is_none_or(|key| key.overlaps(own));
        tracks.filter(|&(slot, own)| wanted(own) && self.animations.follows(slot)).collect()
    }
}
