//! Steering an animation that has started, and bringing it to an end.

use std::time::Duration;

use rendernode_tree::{Lanes, NodeId, PropertyKey, Tree};

use super::{AnimationId, Animations, EventKind, Playback, Role};
use crate::error::require;
use crate::score::Part;
use crate::time::{Clock, FOREVER, Nanos, nanos};
use crate::{Endpoint, Error, Result};

impl Animations {
    /// Stops an animation's clock. A paused animation needs no frames.
    pub fn pause(&mut self, id: AnimationId) {
        if self.playback(id).is_some_and(|playback| !playback.clock.is_paused()) {
            self.set_speed(id, 0.0);
            self.announce(id, EventKind::Pause);
        }
    }

    /// Lets a paused animation go on.
    pub fn resume(&mut self, id: AnimationId) {
        if self.playback(id).is_some_and(|playback| playback.clock.is_paused()) {
            self.set_speed(id, self.speed());
            self.announce(id, EventKind::Resume);
        }
    }

    /// Turns an animator around where it is. Played backward, it ends without its delay.
    pub fn reverse(&mut self, tree: &mut Tree, id: AnimationId) -> Result<()> {
        self.note_targets(tree);
        self.undefer(tree, id);
        let Some(playback) = self.playback(id) else { return Ok(()) };
        playback.require_reversible()?;
        let mut at = playback.clock.time(self.now).min(playback.length);
        if playback.length == FOREVER && at >= 0 {
            let ([part], false) = (&playback.parts[..], playback.is_set) else {
                return Err(Error::Endless);
            };
            at = far_from_the_start(part, at);
        }
        self.jump(tree, id, at, Some(!playback.clock.is_backward()));
        Ok(())
    }

    /// Moves to a play time, counted from the end of the delay, and shows it at once.
    pub fn seek(&mut self, tree: &mut Tree, id: AnimationId, time: Duration) {
        self.note_targets(tree);
        self.undefer(tree, id);
        if let Some(playback) = self.playback(id) {
            self.jump(tree, id, nanos(time).min(playback.length), None);
        }
    }

    /// Goes back to before the delay, facing forward.
    pub fn restart(&mut self, tree: &mut Tree, id: AnimationId) {
        self.note_targets(tree);
        if let Some(playback) = self.playback(id) {
            self.jump(tree, id, -playback.delay, Some(false));
        }
    }

    /// Lets a spring draw the play time to one end, as after a drag. `velocity` is in lengths of the
    /// animation per second.
    pub fn spring_to(
        &mut self,
        tree: &mut Tree,
        id: AnimationId,
        end: Endpoint,
        velocity: f64,
    ) -> Result<()> {
        self.note_targets(tree);
        self.undefer(tree, id);
        let Some(playback) = self.playback(id) else { return Ok(()) };
        let length = playback.length;
        playback.require_reversible()?;
        require(velocity.is_finite(), "a velocity", "be finite")?;
        require(length < FOREVER, "an animation that springs to an end", "have one")?;
        let at = playback.clock.time(self.now).clamp(0, length);
        let clock = Clock::new(self.now, at, self.speed(), end == Endpoint::Start);
        self.set_clock(id, clock.gliding(length, velocity * crate::time::seconds(length)));
        self.aim(tree, id);
        Ok(())
    }

    /// Stops an animation where it is: what an animator shows becomes the target. A tween is taken
    /// off its node.
    pub fn cancel(&mut self, tree: &mut Tree, id: AnimationId) {
        self.note_targets(tree);
        let Some(playback) = self.playback(id) else { return };
        if matches!(playback.role, Role::Animator) {
            for track in self.store.cues(id).map(|cue| &cue.track) {
                if let Ok(shown) = tree.shown_lanes(track.node, track.key) {
                    aim_near(tree, track.node, track.key, shown);
                }
            }
        }
        self.abort(tree, id);
    }

    /// Jumps to the end of an animation.
    pub fn end(&mut self, tree: &mut Tree, id: AnimationId) {
        self.note_targets(tree);
        self.undefer(tree, id);
        self.observe_end(id);
        self.finish(tree, id);
    }

    /// The factor on all durations and delays.
    pub fn duration_scale(&self) -> f64 {
        self.duration_scale
    }

    /// Slows all animations down or speeds them up, running ones too. At 0 each ends in its first
    /// frame, which serves users who ask for reduced motion.
    pub fn set_duration_scale(&mut self, scale: f64) -> Result<()> {
        let usable = scale.is_finite() && scale >= 0.0;
        require(usable, "the duration scale", "be finite and not negative")?;
        self.duration_scale = scale.abs();
        for index in 0..self.playbacks.len() {
            if let Some(playback) = self.playbacks[index].as_ref().filter(|p| !p.clock.is_paused())
            {
                self.set_speed(playback.id, self.speed());
            }
        }
        Ok(())
    }

    fn set_speed(&mut self, id: AnimationId, speed: f64) {
        if let Some(playback) = self.playback(id) {
            self.set_clock(id, playback.clock.with_speed(self.now, playback.length, speed));
        }
    }

    fn jump(&mut self, tree: &mut Tree, id: AnimationId, at: Nanos, backward: Option<bool>) {
        let Some(old) = self.playback(id).map(|playback| playback.clock) else { return };
        let speed = if old.is_paused() { 0.0 } else { self.speed() };
        self.set_clock(id, Clock::new(self.now, at, speed, backward.unwrap_or(old.is_backward())));
        if backward.is_some() {
            self.aim(tree, id);
        }
        self.show(tree, id);
        self.events.jumped(id);
    }

    /// Edits a playback, keeping its deadline right.
    pub(super) fn reschedule(&mut self, id: AnimationId, edit: impl FnOnce(&mut Playback)) {
        let Some(playback) = self.playback_mut(id) else { return };
        let before = playback.deadline();
        edit(playback);
        let after = playback.deadline();
        if let Some(deadline) = before {
            self.deadlines.remove(&(deadline, id));
        }
        self.deadlines.extend(after.map(|deadline| (deadline, id)));
    }

    fn set_clock(&mut self, id: AnimationId, clock: Clock) {
        let Some(old) = self.playback(id).map(|playback| playback.clock) else { return };
        self.reschedule(id, |playback| playback.clock = clock);
        self.running = self.running + usize::from(old.is_paused()) - usize::from(clock.is_paused());
        if old.is_backward() != clock.is_backward() {
            self.events.turned(id);
        }
        for place in 0..self.store.slots(id).len() {
            self.store.edit(self.store.slots(id)[place], |cue| cue.clock = clock);
        }
    }

    /// Makes the values that an animator is heading for the targets of its properties.
    pub(super) fn aim(&self, tree: &mut Tree, id: AnimationId) {
        let Some(playback) = self.playback(id).filter(|p| matches!(p.role, Role::Animator)) else {
            return;
        };
        let goal = playback.clock.goal(playback.length);
        for cue in self.store.cues(id) {
            let (track, backward) = (&cue.track, playback.clock.is_backward());
            if cue.rank == 0 || goal >= track.span.start {
                // A curve that is meant to arrive may miss by a hair, as Android's bounce does.
                let fraction = track.fraction(goal, backward);
                let hair = (fraction - fraction.round()).abs() < 1e-4;
                let fraction = if hair { fraction.round() } else { fraction };
                aim_near(tree, track.node, track.key, track.undisturbed(goal, fraction));
            }
        }
    }

    pub(super) fn show(&self, tree: &mut Tree, id: AnimationId) {
        if self.contains(id) {
            self.store.cues(id).for_each(|cue| cue.show(tree, self.now));
        }
    }

    pub(super) fn abort(&mut self, tree: &mut Tree, id: AnimationId) {
        self.observe_cancel(id);
        self.retire(tree, id, false);
    }

    pub(super) fn finish(&mut self, tree: &mut Tree, id: AnimationId) {
        self.retire(tree, id, true);
    }

    fn retire(&mut self, tree: &mut Tree, id: AnimationId, arrived: bool) {
        let entry = self.playbacks.get_mut(id.index as usize);
        let Some(playback) = entry.and_then(|entry| entry.take_if(|p| p.id == id)) else { return };
        self.free.push(id.index);
        self.running -= usize::from(!playback.clock.is_paused());
        if let Some(deadline) = playback.deadline() {
            self.deadlines.remove(&(deadline, id));
        }
        while let Some(&slot) = self.store.slots(id).last() {
            if let Some((_, cue, _)) = self.store.remove(slot) {
                _ = tree.let_go(cue.track.node, cue.track.key);
            }
        }
        if let Role::Tween(tweening) = playback.role {
            tweening.leave(tree, arrived.then_some(playback.length));
        }
    }
}

/// A play time that looks like `time` in an endless animator, but from which it can play backward
/// for decades.
pub(super) fn far_from_the_start(part: &Part, time: Nanos) -> Nanos {
    let cycle = 2 * part.span.period;
    (FOREVER / 2 / cycle * cycle + time % cycle).min(FOREVER - 1)
}

/// Sets a target, with zero in place of a size or radius that overshot below it.
fn aim_near(tree: &mut Tree, node: NodeId, key: PropertyKey, value: Lanes) {
    if tree.aim(node, key, value).is_err() {
        let allowed = |lane: usize| {
            key.validate(&std::array::from_fn(|i| if i == lane { value[i] } else { 0.0 })).is_ok()
        };
        _ = tree.aim(node, key, std::array::from_fn(|i| if allowed(i) { value[i] } else { 0.0 }));
    }
}
