//! Starting animators.

use std::time::Duration;

use rendernode_tree::{NodeId, Tree};

use super::store::by_rank;
use super::{AnimationId, Animations, Playback, Role, control};
use crate::sampler::Cue;
use crate::score::Score;
use crate::time::{Clock, FOREVER};
use crate::{Animator, Blend, Keyframes, Result};

impl Animations {
    /// Starts an animator on `node`, and makes its end values the targets of its properties.
    ///
    /// It takes those properties over from whatever was animating them. Setting one of them later
    /// takes it away again, and an animation that has lost all its properties is cancelled.
    ///
    /// If it has a delay and would take a property over, all this waits until the delay is over.
    pub fn start(
        &mut self,
        tree: &mut Tree,
        node: NodeId,
        animator: &Animator,
    ) -> Result<AnimationId> {
        self.note_targets(tree);
        let (mut score, mut role) = (Score::compose(animator, node, tree, self)?, Role::Animator);
        if score.delay > 0
            && score.tracks.iter().any(|track| self.is_animated(track.node, track.key))
        {
            score.tracks.clear();
            role = Role::Deferred(Box::new((node, animator.clone().with_delay(Duration::ZERO))));
        }
        Ok(self.perform(tree, score, role, false))
    }

    /// Starts an animator at its end, playing backward with no delay.
    pub fn start_reversed(
        &mut self,
        tree: &mut Tree,
        node: NodeId,
        animator: &Animator,
    ) -> Result<AnimationId> {
        self.note_targets(tree);
        let score = Score::compose(animator, node, tree, self)?.reversed()?;
        Ok(self.perform(tree, score, Role::Animator, true))
    }

    /// Animates a value of any type, with the timing of `animator`, and hands it to `update` after
    /// each tick.
    pub fn start_value<T: Blend + 'static>(
        &mut self,
        tree: &mut Tree,
        values: Keyframes<T>,
        animator: &Animator,
        mut update: impl FnMut(T, &mut Tree) + 'static,
    ) -> Result<AnimationId> {
        values.validate()?;
        let id = self.start(tree, tree.root(), animator)?;
        self.on_update(id, move |fraction, tree, _| update(values.sample(fraction), tree));
        Ok(id)
    }

    /// Starts a score that has been checked.
    pub(super) fn perform(
        &mut self,
        tree: &mut Tree,
        score: Score,
        role: Role,
        backward: bool,
    ) -> AnimationId {
        let Score { tracks, parts, is_set, delay, length } = score;
        let at = match (backward, length) {
            (false, _) => -delay,
            (true, FOREVER) => control::far_from_the_start(&parts[0], parts[0].span.period),
            (true, length) => length,
        };
        let clock = Clock::new(self.now, at, self.speed(), backward);
        let (id, waits) = (self.next_id(), !is_set && matches!(role, Role::Animator));
        for track in tracks {
            self.cue(tree, id, Cue { track, clock, waits, rank: 0 });
        }
        self.open(Playback { id, role, clock, parts, is_set, delay, length, reshaped: false });
        self.aim(tree, id);
        id
    }

    pub(super) fn next_id(&mut self) -> AnimationId {
        let index = self.free.pop().unwrap_or_else(|| {
            self.playbacks.push(None);
            self.playbacks.len() as u32 - 1
        });
        self.started += 1;
        AnimationId { serial: self.started, index }
    }

    pub(super) fn open(&mut self, playback: Playback) {
        let id = playback.id;
        self.deadlines.extend(playback.deadline().map(|deadline| (deadline, id)));
        self.running += 1;
        self.playbacks[id.index as usize] = Some(playback);
    }

    /// Gives a property to a track of a new playback, and shows the track's first value. The
    /// playback's tracks must come in the order in which they start.
    #[inline]
    pub(super) fn cue(&mut self, tree: &mut Tree, id: AnimationId, mut cue: Cue) {
        let (node, key) = (cue.track.node, cue.track.key);
        if tree.is_held(node, key) {
            let shown = tree.shown_lanes(node, key).unwrap_or_default();
            self.evict(tree, node, key, Some(id));
            _ = tree.hold(node, key).and_then(|()| tree.show(node, key, shown));
            let earlier = self.store.overlapping(node, key).map(|(_, cue)| cue.rank + 1);
            cue.rank = earlier.max().unwrap_or(0);
            cue.waits |= cue.rank > 0;
        } else {
            _ = tree.hold(node, key);
        }
        cue.show(tree, self.now);
        self.store.insert(id, cue, tree.target_lanes(node, key).unwrap_or_default());
    }

    /// Lets a deferred animator take its properties, from the values that they have now.
    pub(super) fn undefer(&mut self, tree: &mut Tree, id: AnimationId) {
        let Some(Playback { role: Role::Deferred(deferred), clock, .. }) = self.playback(id) else {
            return;
        };
        let (clock, (node, animator)) = (*clock, (**deferred).clone());
        let compose = |this: &Self, tree: &Tree| Score::compose(&animator, node, tree, this);
        for track in compose(self, tree).map(|score| score.tracks).unwrap_or_default() {
            let cues = self.store.overlapping(track.node, track.key).map(|(_, cue)| cue);
            by_rank(cues).for_each(|cue| cue.show(tree, self.now));
        }
        // Its node may have been freed meanwhile, or have lost its content.
        let Ok(Score { tracks, parts, is_set, length, .. }) = compose(self, tree) else {
            return self.abort(tree, id);
        };
        self.reschedule(id, |playback| {
            (playback.role, playback.parts, playback.length) = (Role::Animator, parts, length);
        });
        for track in tracks {
            self.cue(tree, id, Cue { track, clock, waits: !is_set, rank: 0 });
        }
        self.aim(tree, id);
    }
}
