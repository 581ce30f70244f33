//! What a transition engine needs to keep nodes of its own in step with those that it moves.

use std::borrow::Cow;

use rendernode_tree::{Lanes, NodeId, Properties, PropertyKey, Tree};
use smallvec::SmallVec;

use super::{AnimationId, Animations, Followers, Interruption};
use crate::Track;
use crate::drift::SHORTEST;
use crate::sampler::Cue;

#[doc(hidden)]
impl Animations {
    /// Whether a follower has this property of the node, or any.
    pub fn is_followed(&self, node: NodeId, key: Option<PropertyKey>) -> bool {
        self.store.on_node(node).any(|(slot, cue)| {
            self.follows(slot) && key.is_none_or(|key| key.overlaps(cue.track.key))
        })
    }

    /// What a node would show if its followers were over: its targets, but for what animators and
    /// tweens have, since those may go on for any time.
    pub fn prospect<'a>(&self, tree: &'a Tree, node: NodeId) -> Option<Cow<'a, Properties>> {
        let mut properties = Cow::Borrowed(tree.targets(node).ok()?);
        for (_, cue) in self.store.on_node(node).filter(|&(slot, _)| !self.follows(slot)) {
            tree.copy_shown(node, cue.track.key, properties.to_mut()).ok()?;
        }
        Some(properties)
    }

    /// A follower of the property, and its animation.
    pub fn follower(&self, node: NodeId, key: PropertyKey) -> Option<(AnimationId, &Track)> {
        let (slot, cue) =
            self.store.overlapping(node, key).find(|&(slot, _)| self.follows(slot))?;
        Some((self.store.owner(slot), &cue.track))
    }
}

impl Followers<'_> {
    /// Adds a track to an animation that [`play`](Self::play) started, and makes its end the target.
    pub fn join(&mut self, id: AnimationId, track: Track) {
        let Some(playback) = self.animations.playback_mut(id) else { return };
        if self.tree.aim(track.node, track.key, track.destination()).is_ok() {
            playback.length = playback.length.max(track.end());
            playback.parts[0].span.period = playback.length;
            let cue = Cue { track, clock: playback.clock, waits: false, rank: 0 };
            self.animations.cue(self.tree, id, cue);
        }
    }

    /// Gives a property a new target. Its track bends if it has the time, and else leaps by the part
    /// of the way that it has come, so that it still arrives on time. `gently` it bends in any case.
    pub fn steer(&mut self, node: NodeId, key: PropertyKey, target: Lanes, gently: bool) {
        let Ok(shown) = self.tree.shown_lanes(node, key) else { return };
        if self.tree.target_lanes(node, key) == Ok(target)
            || self.tree.aim(node, key, target).is_err()
        {
            return;
        }
        let Some(&(slot, _)) = self.of(node, Some(key)).first() else {
            if gently {
                let mut track = Track::from_lanes(node, key, shown, target);
                track.span.period = SHORTEST;
                self.play(&mut vec![track], Interruption::Restart);
            }
            return;
        };
        let (now, store) = (self.animations.now, &mut self.animations.store);
        let has_time = |cue: &Cue| cue.track.span.end() - cue.clock.time(now) >= SHORTEST;
        if gently || store.sampler.get(slot).is_some_and(has_time) {
            return self.redirect(slot, target, target);
        }
        store.set_target(slot, target);
        store.edit(slot, |cue| {
            cue.track.move_end(1, target);
            cue.show(self.tree, now);
        });
    }

    /// Holds a property of `node` at what `leader` shows, with copies of its followers, so that the
    /// two stay together on a render thread. Call it in each frame, after [`settle`](Self::settle).
    pub fn mimic(&mut self, node: NodeId, leader: NodeId, key: PropertyKey) {
        let Ok(shown) = self.tree.shown_lanes(leader, key) else { return };
        let Ok(target) = self.tree.target_lanes(node, key) else { return };
        let (animations, now) = (&*self.animations, self.animations.now);
        let cues = |node| {
            let cues = animations.store.overlapping(node, key);
            cues.filter(|&(slot, _)| animations.follows(slot))
        };
        let course = |(slot, Cue { track, clock, .. }): (u32, &Cue)| {
            let values = [track.value(clock.time(now), false), track.destination()];
            (animations.store.owner(slot), *clock, track.key, track.span, track.end(), values)
        };
        let is_among = |node, cue| cues(node).map(course).any(|other| other == course(cue));
        if !(cues(node).all(|cue| is_among(leader, cue))
            && cues(leader).all(|cue| is_among(node, cue)))
        {
            let copy = |(slot, cue): (u32, &Cue)| {
                let track = Track { node, ..cue.track.clone() };
                (animations.store.owner(slot), Cue { track, ..*cue })
            };
            let copies: SmallVec<[_; 2]> = cues(leader).map(copy).collect();
            self.stop(node, Some(key));
            for (owner, cue) in copies {
                let target = self.tree.target_lanes(node, cue.track.key).unwrap_or(target);
                self.animations.store.insert(owner, cue, target);
            }
        }
        _ = self.tree.hold(node, key).and_then(|()| self.tree.show(node, key, shown));
    }
}
