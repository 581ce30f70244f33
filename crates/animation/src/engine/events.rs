//! Telling the program what its animations do.
//!
//! Events are not raised by playing. They are derived, for the animations that someone listens to,
//! by comparing where each part is with what was last reported. A tick that jumps over a long time
//! therefore reports all that happened in it, once, in the order in which it happened.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use rendernode_tree::Tree;

use super::{AnimationId, Animations, Playback};
use crate::score::Part;
use crate::time::{FOREVER, Nanos};

/// What happened to an animation or a transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum EventKind {
    /// It began: an animator when its delay was over, a set at once.
    Start,
    /// It began another round. One event stands for all the rounds that began in a tick.
    Repeat,
    /// It was paused.
    Pause,
    /// It goes on after a pause.
    Resume,
    /// It was stopped before its end. [`End`](Self::End) follows.
    Cancel,
    /// It is over, for whatever reason. This comes exactly once, and last.
    End,
}

/// Something that happened to an animation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AnimationEvent {
    /// The animation.
    pub animation: AnimationId,
    /// The child of a set that it happened to, or `None` for the whole. Children are counted in the
    /// order in which they were written, through nested sets, which do not count themselves.
    pub child: Option<usize>,
    /// What happened.
    pub kind: EventKind,
}

#[derive(Clone, Copy)]
enum Notice {
    Event(Option<usize>, EventKind),
    Update(f64),
}

type Listener = Box<dyn FnMut(AnimationId, Notice, &mut Tree, &mut Animations)>;

#[derive(Default)]
pub(super) struct Events {
    observers: BTreeMap<AnimationId, Observer>,
    listeners: BTreeMap<AnimationId, Vec<Listener>>,
    /// What was just derived: when it happened, and its place among its equals.
    fresh: Vec<(Duration, usize, AnimationId, Notice)>,
    /// What happened to the parts of one animation.
    steps: Vec<Step>,
    undelivered: VecDeque<(AnimationId, Notice)>,
    queue: VecDeque<AnimationEvent>,
    delivering: bool,
    /// Whether an animation that is listened to has moved without its clock running.
    jumped: bool,
}

/// An event of one part. The fields are in the order that sorts events as Android reports them.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    /// Play time, negated when playing backward.
    at: Nanos,
    /// At a tie, ends come before starts, except that of a part with no length.
    late: bool,
    opens: Nanos,
    part: usize,
    kind: EventKind,
}

struct Observer {
    /// What was last reported of each part.
    stages: Vec<Stage>,
    /// Whether the start of a set was reported.
    started: bool,
    queued: bool,
    updated_at: Option<Nanos>,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Waiting,
    Round(i64),
    Done,
}

fn stage(part: &Part, time: Nanos, backward: bool) -> Stage {
    let (start, end) = (part.opens, part.span.end());
    let (waiting, done) =
        if backward { (time > end, time <= start) } else { (time < start, time >= end) };
    match (waiting, done) {
        (true, _) => Stage::Waiting,
        (_, true) => Stage::Done,
        // The instant between two rounds counts for the one that begins.
        _ => Stage::Round(part.span.locate(time, !backward).0),
    }
}

impl Events {
    pub(super) fn is_owed(&self) -> bool {
        self.jumped || !self.undelivered.is_empty()
    }

    pub(super) fn jumped(&mut self, id: AnimationId) {
        self.jumped |= self.observers.contains_key(&id);
    }

    /// What a set has played is now ahead of it, and the other way round.
    pub(super) fn turned(&mut self, id: AnimationId) {
        let Some(observer) = self.observers.get_mut(&id).filter(|o| o.started) else { return };
        for stage in &mut observer.stages {
            *stage = match *stage {
                Stage::Waiting => Stage::Done,
                Stage::Done => Stage::Waiting,
                round => round,
            };
        }
    }

    /// Derives what happened to one animation up to play time `time`; `over` if that is all.
    fn derive(&mut self, playback: &Playback, time: Nanos, over: bool, now: Duration) {
        let Some(observer) = self.observers.get_mut(&playback.id) else { return };
        let backward = playback.clock.is_backward();
        let early = playback.clock.arrival(playback.length).is_none_or(|arrival| arrival > now);
        let along = |time: Nanos| if backward { -time } else { time };
        for (index, (part, last)) in playback.parts.iter().zip(&mut observer.stages).enumerate() {
            let stage = match (stage(part, time, backward), *last) {
                _ if over => Stage::Done,
                // A lone animator starts and ends once, wherever it is sought to.
                (Stage::Waiting | Stage::Done, last @ Stage::Round(_)) if !playback.is_set => last,
                (Stage::Done, _) if !playback.is_set => Stage::Round(0),
                (stage, _) => stage,
            };
            let (first, second) = (along(part.opens), along(part.span.end()));
            let (opens, closes) = (first.min(second), first.max(second));
            let mut step =
                |at, late, kind| self.steps.push(Step { at, late, opens, part: index, kind });
            match (std::mem::replace(last, stage), stage) {
                (Stage::Done, Stage::Done) | (Stage::Waiting | Stage::Done, Stage::Waiting) => {}
                (Stage::Round(a), Stage::Round(b)) if a == b => {}
                (Stage::Round(_), Stage::Round(_)) => step(along(time), true, EventKind::Repeat),
                // Told to end, a set first ends what is playing, and then runs through the rest.
                (Stage::Round(_), _) if over && early => step(-FOREVER, false, EventKind::End),
                (Stage::Round(_), _) => step(closes, false, EventKind::End),
                (_, Stage::Round(_)) => step(opens, true, EventKind::Start),
                (Stage::Waiting, Stage::Done) => {
                    step(opens, true, EventKind::Start);
                    step(closes, opens == closes, EventKind::End);
                }
            }
        }
        self.steps.sort_unstable();

        let when = |at: Nanos| playback.clock.when(along(at)).map_or(now, |when| when.min(now));
        let mut push =
            |at, notice| self.fresh.push((when(at), self.fresh.len(), playback.id, notice));
        let outset = if backward { -playback.length } else { -playback.delay };
        let mut unannounced = playback.is_set && !std::mem::replace(&mut observer.started, true);
        for Step { at, part, kind, .. } in self.steps.drain(..) {
            // Children that start with the set report it before the set does.
            if (at > outset || kind != EventKind::Start) && std::mem::take(&mut unannounced) {
                push(outset, Notice::Event(None, EventKind::Start));
            }
            if playback.is_set || kind != EventKind::End {
                push(at, Notice::Event(playback.is_set.then_some(part), kind));
            }
        }
        if unannounced {
            push(outset, Notice::Event(None, EventKind::Start));
        }
        let begun = playback.is_set || observer.stages.first() != Some(&Stage::Waiting);
        if begun && (observer.updated_at.replace(time) != Some(time) || over) {
            push(along(time), Notice::Update(playback.fraction(time)));
        }
        if over {
            push(along(time), Notice::Event(None, EventKind::End));
        }
    }

    /// Passes on what was derived, in the order in which it happened.
    fn publish(&mut self) {
        let mut fresh = std::mem::take(&mut self.fresh);
        fresh.sort_unstable_by_key(|&(when, place, ..)| (when, place));
        fresh.drain(..).for_each(|(.., id, notice)| self.post(id, notice));
        self.fresh = fresh;
    }

    fn post(&mut self, animation: AnimationId, notice: Notice) {
        let Some(observer) = self.observers.get(&animation) else { return };
        if let Notice::Event(child, kind) = notice {
            if observer.queued {
                self.queue.push_back(AnimationEvent { animation, child, kind });
            }
            if (child, kind) == (None, EventKind::End) {
                self.observers.remove(&animation);
            }
        }
        if self.listeners.contains_key(&animation) {
            self.undelivered.push_back((animation, notice));
        }
    }
}

impl Animations {
    /// Puts the animation's events into the queue that [`poll_event`](Self::poll_event) empties.
    /// Asked for before the next tick, that is all of them.
    pub fn watch(&mut self, id: AnimationId) {
        if let Some(observer) = self.observer(id) {
            observer.queued = true;
        }
    }

    /// Takes the oldest event of the animations that are [watched](Self::watch).
    pub fn poll_event(&mut self) -> Option<AnimationEvent> {
        self.events.queue.pop_front()
    }

    /// Calls `listener` with each event of the animation, at the end of a tick. It may change the
    /// tree and start or stop animations.
    pub fn listen(
        &mut self,
        id: AnimationId,
        mut listener: impl FnMut(AnimationEvent, &mut Tree, &mut Self) + 'static,
    ) {
        self.add_listener(id, move |animation, notice, tree, animations| {
            if let Notice::Event(child, kind) = notice {
                listener(AnimationEvent { animation, child, kind }, tree, animations);
            }
        });
    }

    /// Calls `action` once, at the end of a tick, when the animation has ended or was cancelled.
    pub fn on_end(&mut self, id: AnimationId, action: impl FnOnce(&mut Tree, &mut Self) + 'static) {
        let mut action = Some(action);
        self.listen(id, move |event, tree, animations| {
            let over = (event.child, event.kind) == (None, EventKind::End);
            if let Some(action) = action.take_if(|_| over) {
                action(tree, animations);
            }
        });
    }

    /// Calls `update` with the animation's [`fraction`](Self::fraction), at the end of each tick in
    /// which it has moved.
    pub fn on_update(
        &mut self,
        id: AnimationId,
        mut update: impl FnMut(f64, &mut Tree, &mut Self) + 'static,
    ) {
        self.add_listener(id, move |_, notice, tree, animations| {
            if let Notice::Update(fraction) = notice {
                update(fraction, tree, animations);
            }
        });
    }

    fn add_listener(
        &mut self,
        id: AnimationId,
        listener: impl FnMut(AnimationId, Notice, &mut Tree, &mut Self) + 'static,
    ) {
        if self.observer(id).is_some() {
            self.events.listeners.entry(id).or_default().push(Box::new(listener));
        }
    }

    fn observer(&mut self, id: AnimationId) -> Option<&mut Observer> {
        let stages = vec![Stage::Waiting; self.playback(id)?.parts.len()];
        let fresh = Observer { stages, started: false, queued: false, updated_at: None };
        Some(self.events.observers.entry(id).or_insert(fresh))
    }

    /// Derives the events of a tick.
    pub(super) fn observe(&mut self) {
        self.events.jumped = false;
        let mut next = self.events.observers.keys().next().copied();
        while let Some(id) = next {
            if let Some(playback) = self.playbacks[id.index as usize].as_ref() {
                let over = !playback.is_deferred()
                    && playback.deadline().is_some_and(|deadline| deadline <= self.now);
                let Playback { clock, length, .. } = playback;
                let time = if over { clock.goal(*length) } else { clock.time(self.now) };
                self.events.derive(playback, time, over, self.now);
            }
            next = self.events.observers.range(id..).nth(1).map(|(id, _)| *id);
        }
        self.events.publish();
    }

    /// Reports all that is left of an animation.
    pub(super) fn observe_end(&mut self, id: AnimationId) {
        let playback = self.playbacks.get(id.index as usize).and_then(Option::as_ref);
        if let Some(playback) = playback.filter(|playback| playback.id == id) {
            self.events.derive(playback, playback.clock.goal(playback.length), true, self.now);
            self.events.publish();
        }
    }

    pub(super) fn observe_cancel(&mut self, id: AnimationId) {
        let Some(is_set) = self.playback(id).map(|playback| playback.is_set) else { return };
        let Some(observer) = self.events.observers.get_mut(&id) else { return };
        let stages = std::mem::take(&mut observer.stages);
        let started = if is_set { observer.started } else { stages != [Stage::Waiting] };
        let mut post = |child, kind| self.events.post(id, Notice::Event(child, kind));
        if !started {
            post(None, EventKind::Start);
        }
        post(None, EventKind::Cancel);
        for (child, stage) in stages.into_iter().enumerate() {
            if is_set && matches!(stage, Stage::Round(_)) {
                post(Some(child), EventKind::Cancel);
                post(Some(child), EventKind::End);
            }
        }
        post(None, EventKind::End);
    }

    /// Reports a pause or its end, after what led up to it.
    pub(super) fn announce(&mut self, id: AnimationId, kind: EventKind) {
        if let Some(playback) = &self.playbacks[id.index as usize] {
            self.events.derive(playback, playback.clock.time(self.now), false, self.now);
            self.events.publish();
            self.events.post(id, Notice::Event(None, kind));
        }
    }

    pub(super) fn deliver(&mut self, tree: &mut Tree) {
        // A listener that ticks leaves the events of that tick to this loop.
        if std::mem::replace(&mut self.events.delivering, true) {
            return;
        }
        while let Some((id, notice)) = self.events.undelivered.pop_front() {
            let Some(listeners) = self.events.listeners.get_mut(&id) else { continue };
            let mut listeners = std::mem::take(listeners);
            listeners.iter_mut().for_each(|listener| listener(id, notice, tree, self));
            if matches!(notice, Notice::Event(None, EventKind::End)) {
                self.events.listeners.remove(&id);
            } else if let Some(added) = self.events.listeners.get_mut(&id) {
                listeners.append(added);
                *added = listeners;
            }
        }
        self.events.delivering = false;
    }
}
