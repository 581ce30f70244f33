//! The engine that plays animations on a tree.
//!
//! Each thing that was started is a [`Playback`]: a clock and some tracks. A tick costs the sampling
//! of the tracks and nothing for each playback, except for those that end or are listened to.

mod control;
mod events;
mod follow;
mod rails;
mod rigging;
mod start;
mod store;
mod tweens;

use std::collections::BTreeSet;
use std::fmt;
use std::time::Duration;

use rendernode_tree::{Lanes, NodeId, PropertyKey, Tree};
use smallvec::SmallVec;

pub use events::{AnimationEvent, EventKind};
pub use follow::{Followers, Interruption};

use crate::error::require;
use crate::sampler::Cue;
use crate::score::Part;
use crate::time::{self, Clock, FOREVER, Nanos};
use crate::track::{add, overlay, scale};
use crate::{Animator, Rail, Result, TickStats};
use events::Events;
use store::Store;
use tweens::Tweening;

/// A handle to an animation that was started. Once that is over, calls with it do nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AnimationId {
    serial: u64,
    index: u32,
}

/// The animations of one [`Tree`].
///
/// Calls take effect at the time of the last [`tick`](Self::tick): after a pause in the frames,
/// tick before starting anything.
pub struct Animations {
    now: Duration,
    duration_scale: f64,
    playbacks: Vec<Option<Playback>>,
    free: Vec<u32>,
    started: u64,
    /// How many playbacks are not paused.
    running: usize,
    /// When each animator and tween that is going to end does so, or a deferred one begins.
    deadlines: BTreeSet<(Duration, AnimationId)>,
    tweens: Vec<AnimationId>,
    followers: Vec<AnimationId>,
    /// Properties of followers that were given a target since they last settled.
    retargeted: Vec<(NodeId, PropertyKey)>,
    store: Store,
    rails: Vec<Rail>,
    events: Events,
    /// [`Tree::freed_count`] when the tracks of freed nodes were last dropped.
    freed: u64,
    stats: TickStats,
}

#[derive(Debug)]
struct Playback {
    id: AnimationId,
    role: Role,
    clock: Clock,
    parts: SmallVec<[Part; 1]>,
    is_set: bool,
    delay: Nanos,
    length: Nanos,
    /// Whether tracks were dropped or redirected since `length` was found.
    reshaped: bool,
}

#[derive(Debug)]
enum Role {
    /// It sets the targets of its properties, and yields to a new one.
    Animator,
    /// An animator in its delay, which leaves its properties to other animations until then.
    Deferred(Box<(NodeId, Animator)>),
    Tween(Box<Tweening>),
    /// It leaves the targets alone, and follows a new one.
    Follower,
}

impl Playback {
    fn deadline(&self) -> Option<Duration> {
        match self.role {
            Role::Animator | Role::Tween(_) => self.clock.arrival(self.length),
            Role::Deferred(_) => self.clock.when(0),
            Role::Follower => None,
        }
    }

    fn is_deferred(&self) -> bool {
        matches!(self.role, Role::Deferred(_))
    }

    fn is_follower(&self) -> bool {
        matches!(self.role, Role::Follower)
    }

    fn require_reversible(&self) -> Result<()> {
        require(!matches!(self.role, Role::Tween(_)), "a tween", "play forward")
    }

    fn fraction(&self, time: Nanos) -> f64 {
        let backward = self.clock.comes_back_to(time);
        match &self.parts[..] {
            [only] if !self.is_set => only.easing.sample(only.span.progress(time, backward)),
            _ => time::Span::once(0, self.length).progress(time, backward),
        }
    }
}

impl Animations {
    /// No animations, at time zero.
    pub fn new() -> Self {
        Self {
            now: Duration::ZERO,
            duration_scale: 1.0,
            playbacks: Vec::new(),
            free: Vec::new(),
            started: 0,
            running: 0,
            deadlines: BTreeSet::new(),
            tweens: Vec::new(),
            followers: Vec::new(),
            retargeted: Vec::new(),
            store: Store::default(),
            rails: Vec::new(),
            events: Events::default(),
            freed: 0,
            stats: TickStats::default(),
        }
    }

    /// Shows every animation as it is at `now`, and then runs the listeners. Time never runs back:
    /// an earlier `now` counts as the last one. With nothing playing, this costs next to nothing.
    pub fn tick(&mut self, tree: &mut Tree, now: Duration) {
        self.note_targets(tree);
        let (before, now) = (self.now, self.now.max(now));
        self.now = now;
        self.stats = TickStats::default();
        if self.free.len() == self.playbacks.len() && !self.events.is_owed() {
            return;
        }
        let _span = tracing::trace_span!("tick animations").entered();
        self.tend(tree);
        // A deferred animator takes over at its own time, wherever the ticks fall.
        let mut reached = None;
        while let Some((due, id)) = self.next_deferred(now) {
            if reached.replace(due) != Some(due) {
                self.now = due.max(before);
                self.end_due(tree);
            }
            self.undefer(tree, id);
        }
        self.now = now;
        self.end_due(tree);
        if self.running > 0 {
            self.stats = self.store.sampler.sample(self.now, tree).0;
        }
        self.deliver(tree);
    }

    /// The time of the last tick.
    pub fn now(&self) -> Duration {
        self.now
    }

    /// Whether another tick is needed: something is playing, or a listener has yet to be told.
    pub fn is_running(&self) -> bool {
        self.running > 0 || self.events.is_owed()
    }

    /// The work of the last tick.
    pub fn stats(&self) -> TickStats {
        self.stats
    }

    /// Whether the animation is not over yet. It may be waiting or paused.
    pub fn contains(&self, id: AnimationId) -> bool {
        self.playback(id).is_some()
    }

    /// Whether any track, moving or not, has a part of this property.
    pub fn is_animated(&self, node: NodeId, property: impl Into<PropertyKey>) -> bool {
        self.store.overlapping(node, property.into()).next().is_some()
    }

    /// The interpolated fraction of an animator; for a set, the fraction of its length.
    pub fn fraction(&self, id: AnimationId) -> Option<f64> {
        self.playback(id).map(|playback| playback.fraction(playback.clock.time(self.now)))
    }

    /// How far into the animation it is, counted from the end of its delay.
    pub fn play_time(&self, id: AnimationId) -> Option<Duration> {
        let playback = self.playback(id)?;
        Some(time::duration(playback.clock.time(self.now).min(playback.length)))
    }

    /// The animation's length with all repeats but without its own delay. `None` if it is over or
    /// has no end.
    pub fn length(&self, id: AnimationId) -> Option<Duration> {
        let length = self.playback(id)?.length;
        (length < FOREVER).then(|| time::duration(length))
    }

    /// How fast each lane of a property is changing, per second at a duration scale of 1.
    pub fn velocity(&self, node: NodeId, property: impl Into<PropertyKey>) -> Lanes {
        let key = property.into();
        // Of a set's tracks on one property, all but one stand still.
        self.store.overlapping(node, key).fold([0.0; 6], |sum, (_, Cue { track, clock, .. })| {
            let velocity = scale(track.velocity(clock.time(self.now)), clock.rate(self.now));
            add(sum, overlay([0.0; 6], key, velocity, track.key))
        })
    }

    fn playback(&self, id: AnimationId) -> Option<&Playback> {
        self.playbacks.get(id.index as usize)?.as_ref().filter(|playback| playback.id == id)
    }

    fn playback_mut(&mut self, id: AnimationId) -> Option<&mut Playback> {
        self.playbacks.get_mut(id.index as usize)?.as_mut().filter(|playback| playback.id == id)
    }

    fn next_deferred(&self, now: Duration) -> Option<(Duration, AnimationId)> {
        let mut due = self.deadlines.iter().copied().take_while(|&(when, _)| when <= now);
        due.find(|&(_, id)| self.playback(id).is_some_and(Playback::is_deferred))
    }

    /// Derives the events up to now, and ends what has arrived.
    fn end_due(&mut self, tree: &mut Tree) {
        self.observe();
        let ends = |this: &Self| {
            let mut due = this.deadlines.iter().take_while(|&&(when, _)| when <= this.now);
            due.find_map(|&(_, id)| this.playback(id).filter(|p| !p.is_deferred()).map(|_| id))
        };
        while let Some(id) = ends(self) {
            self.finish(tree, id);
        }
    }

    fn speed(&self) -> f64 {
        self.duration_scale.recip()
    }

    /// Takes the lanes of `key` from all playbacks but one, and lets them show their target.
    fn evict(
        &mut self,
        tree: &mut Tree,
        node: NodeId,
        key: PropertyKey,
        except: Option<AnimationId>,
    ) {
        loop {
            let is_other = |&(slot, _): &(u32, _)| Some(self.store.owner(slot)) != except;
            let Some((slot, _)) = self.store.overlapping(node, key).find(is_other) else { break };
            let Some((owner, cue, target)) = self.store.remove(slot) else { break };
            for track in cue.track.without(key) {
                let target = overlay([0.0; 6], track.key, target, cue.track.key);
                self.store.insert(owner, Cue { track, ..cue }, target);
            }
            self.lost_a_track(tree, owner);
        }
        _ = tree.let_go(node, key);
    }

    fn lost_a_track(&mut self, tree: &mut Tree, id: AnimationId) {
        let emptied = self.store.slots(id).is_empty();
        match self.playback_mut(id) {
            Some(playback) if playback.is_follower() => playback.reshaped = true,
            Some(_) if emptied => self.abort(tree, id),
            _ => {}
        }
    }

    /// Takes the tree's reports of new targets. An animator yields at once; a follower is
    /// redirected when it settles, by which time a new transition may have replaced it.
    #[doc(hidden)]
    pub fn note_targets(&mut self, tree: &mut Tree) {
        while let Some((node, key)) = tree.pop_retargeted() {
            loop {
                let tracks = self.store.overlapping(node, key);
                let mut yielding = tracks.filter(|&(slot, _)| !self.follows(slot));
                let Some(own) = yielding.next().map(|(_, cue)| cue.track.key) else { break };
                drop(yielding);
                let narrower = if own.kind().lanes() < key.kind().lanes() { own } else { key };
                self.evict(tree, node, narrower, None);
            }
            if self.is_animated(node, key) {
                self.retargeted.push((node, key));
            }
        }
    }

    fn follows(&self, slot: u32) -> bool {
        self.playback(self.store.owner(slot)).is_some_and(Playback::is_follower)
    }

    /// Catches up with nodes that were freed, resized or removed.
    fn tend(&mut self, tree: &mut Tree) {
        self.tend_tweens(tree);
        if std::mem::replace(&mut self.freed, tree.freed_count()) != self.freed {
            for slot in self.store.sampler.slots_where(|node| !tree.contains(node)) {
                if let Some((owner, ..)) = self.store.remove(slot) {
                    self.lost_a_track(tree, owner);
                }
            }
        }
    }

    pub(crate) fn take_unsent(&mut self, send: impl FnMut(u32, Option<&Cue>)) {
        self.store.take_unsent(send);
    }
}

impl Default for Animations {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Animations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Animations");
        fields.field("now", &self.now).field("running", &self.running).finish_non_exhaustive()
    }
}
