//! Telling the program what its transitions do.

use std::collections::{BTreeMap, VecDeque};

use rendernode_animation::{Animations, EventKind};
use rendernode_tree::Tree;

use super::{TransitionId, TransitionManager};

/// Something that happened to a transition.
///
/// Each has one `Start` and one `End`. One that is interrupted ends when the last of its tracks has
/// ended or been taken over. `Cancel` says that it will not arrive as it was meant to: it went back
/// to its start, another transition took it out of the program's hands, or its root was freed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TransitionEvent {
    /// The transition.
    pub transition: TransitionId,
    /// What happened.
    pub kind: EventKind,
}

type Listener = Box<dyn FnMut(TransitionEvent, &mut Tree, &mut Animations, &mut TransitionManager)>;

#[derive(Default)]
pub(super) struct Events {
    fresh: Vec<TransitionEvent>,
    queue: VecDeque<TransitionEvent>,
    undelivered: VecDeque<TransitionEvent>,
    listeners: BTreeMap<TransitionId, Vec<Listener>>,
    delivering: bool,
}

impl Events {
    pub(super) fn post(&mut self, transition: TransitionId, kind: EventKind) {
        self.fresh.push(TransitionEvent { transition, kind });
    }

    /// Passes on what was posted, the older transition first: an interrupted one ends before the
    /// one that interrupts it starts.
    pub(super) fn publish(&mut self) {
        self.fresh.sort_by_key(|event| event.transition);
        for event in self.fresh.drain(..) {
            if self.queue.len() == TransitionManager::MAX_QUEUED_EVENTS {
                self.queue.pop_front();
            }
            self.queue.push_back(event);
            if self.listeners.contains_key(&event.transition) {
                self.undelivered.push_back(event);
            }
        }
    }

    pub(super) fn is_owed(&self) -> bool {
        !self.undelivered.is_empty()
    }
}

impl TransitionManager {
    /// How many events wait to be polled, at most. Beyond that the oldest are dropped, so that a
    /// program that never polls does not grow.
    pub const MAX_QUEUED_EVENTS: usize = 1024;

    /// Takes the oldest event of any transition.
    pub fn poll_event(&mut self) -> Option<TransitionEvent> {
        self.events.queue.pop_front()
    }

    /// Calls `listener` with each event of a transition that is not over, at the end of an
    /// [`update`](Self::update). It may change the tree and begin other transitions.
    pub fn listen(
        &mut self,
        id: TransitionId,
        listener: impl FnMut(TransitionEvent, &mut Tree, &mut Animations, &mut Self) + 'static,
    ) {
        if self.contains(id) {
            self.events.listeners.entry(id).or_default().push(Box::new(listener));
        }
    }

    /// Calls `action` once, at the end of the [`update`](Self::update) in which a transition ends.
    pub fn on_end(
        &mut self,
        id: TransitionId,
        action: impl FnOnce(&mut Tree, &mut Animations, &mut Self) + 'static,
    ) {
        let mut action = Some(action);
        self.listen(id, move |event, tree, animations, transitions| {
            if let Some(action) = action.take_if(|_| event.kind == EventKind::End) {
                action(tree, animations, transitions);
            }
        });
    }

    /// Returns whether any listener ran.
    pub(super) fn deliver(&mut self, tree: &mut Tree, animations: &mut Animations) -> bool {
        // A listener that updates leaves the events of that update to this loop.
        if !self.events.is_owed() || std::mem::replace(&mut self.events.delivering, true) {
            return false;
        }
        while let Some(event) = self.events.undelivered.pop_front() {
            let Some(listeners) = self.events.listeners.get_mut(&event.transition) else {
                continue;
            };
            let mut listeners = std::mem::take(listeners);
            listeners.iter_mut().for_each(|listener| listener(event, tree, animations, self));
            if event.kind == EventKind::End {
                self.events.listeners.remove(&event.transition);
            } else if let Some(added) = self.events.listeners.get_mut(&event.transition) {
                listeners.append(added);
                *added = listeners;
            }
        }
        self.events.delivering = false;
        true
    }
}
