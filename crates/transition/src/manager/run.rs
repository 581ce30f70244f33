//! One transition from its beginning to its end, and the commands that steer it.

use std::time::Duration;

use rendernode_animation::{AnimationId, Animations, Endpoint, EventKind};
use rendernode_tree::{NodeId, Tree};

use super::TransitionId;
use super::events::Events;
use crate::Result;
use crate::launch::Pending;
use crate::scene::Stages;

pub(super) type Undo = Box<dyn FnOnce(&mut Tree, &mut Stages) -> Result<()>>;

pub(super) struct Run {
    pub(super) id: TransitionId,
    pub(super) root: NodeId,
    pub(super) pending: Option<Pending>,
    pub(super) animation: Option<AnimationId>,
    /// The old state's nodes, kept alive until the start, or for as long as there is a way back.
    retained: Vec<NodeId>,
    /// What undoes each of the changes that it animates, if all can be undone.
    pub(super) way_back: Option<Vec<Undo>>,
    pub(super) commands: Vec<Command>,
    pub(super) drive: Drive,
    /// Whether a later transition has its nodes, so that it can no longer be steered.
    pub(super) superseded: bool,
    cancelled: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Command {
    Pause,
    Resume,
    Seek(f64),
    Release(Endpoint, Option<f64>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Drive {
    Playing,
    Paused,
    /// The last two seeks, as times and fractions, the later one last.
    Held([(Duration, f64); 2]),
    Released(Endpoint),
}

/// A finger that has not moved for this long is standing still.
const STALE_SEEK: Duration = Duration::from_millis(100);

impl Run {
    pub(super) fn new(id: TransitionId, root: NodeId, pending: Pending, tree: &mut Tree) -> Self {
        let retained = pending.nodes().filter(|&node| tree.retain(node).is_ok()).collect();
        Self {
            id,
            root,
            pending: Some(pending),
            animation: None,
            retained,
            way_back: Some(Vec::new()),
            commands: Vec::new(),
            drive: Drive::Playing,
            superseded: false,
            cancelled: false,
        }
    }

    pub(super) fn forget_old_state(&mut self, tree: &mut Tree) {
        self.way_back = None;
        std::mem::take(&mut self.retained)
            .into_iter()
            .rev()
            .for_each(|node| _ = tree.release(node));
    }

    pub(super) fn cancel(&mut self, events: &mut Events) {
        if !std::mem::replace(&mut self.cancelled, true) {
            events.post(self.id, EventKind::Cancel);
        }
    }

    /// Lets whatever a later transition leaves of it play to its end.
    pub(super) fn supersede(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        events: &mut Events,
    ) {
        let Some(animation) = self.animation else { return };
        self.forget_old_state(tree);
        self.commands.clear();
        self.superseded = true;
        if matches!(self.drive, Drive::Held(_) | Drive::Released(Endpoint::Start)) {
            self.cancel(events);
        }
        self.obey(Command::Resume, animation, tree, animations, events);
    }

    pub(super) fn obey_all(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        events: &mut Events,
    ) {
        let Some(animation) = self.animation else { return };
        for index in 0..self.commands.len() {
            self.obey(self.commands[index], animation, tree, animations, events);
        }
        self.commands.clear();
    }

    fn obey(
        &mut self,
        command: Command,
        animation: AnimationId,
        tree: &mut Tree,
        animations: &mut Animations,
        events: &mut Events,
    ) {
        // Every command starts from a clock that has no spring and faces forward.
        match (self.drive, animations.play_time(animation)) {
            (Drive::Released(Endpoint::Start), _) => _ = animations.reverse(tree, animation),
            (Drive::Released(Endpoint::End), Some(time)) => animations.seek(tree, animation, time),
            _ => {}
        }
        let (now, was_paused) = (animations.now(), self.drive == Drive::Paused);
        self.drive = match (command, self.drive) {
            (Command::Pause, held @ Drive::Held(_)) => held,
            (Command::Pause, _) => {
                animations.pause(animation);
                Drive::Paused
            }
            (Command::Resume, _) => {
                animations.resume(animation);
                Drive::Playing
            }
            (Command::Seek(fraction), drive) => {
                let length = animations.length(animation).unwrap_or_default();
                animations.pause(animation);
                animations.seek(tree, animation, length.mul_f64(fraction));
                Drive::Held(match drive {
                    Drive::Held([before, last]) if last.0 == now => [before, (now, fraction)],
                    Drive::Held([_, last]) => [last, (now, fraction)],
                    _ => [(now, fraction); 2],
                })
            }
            (Command::Release(end, velocity), drive) => {
                let recent = match drive {
                    Drive::Held([before, last])
                        if before.0 < last.0 && now - last.0 < STALE_SEEK =>
                    {
                        (last.1 - before.1) / (last.0 - before.0).as_secs_f64()
                    }
                    _ => 0.0,
                };
                // The way back may have been lost since the command was given.
                let end = if self.way_back.is_some() { end } else { Endpoint::End };
                _ = animations.spring_to(tree, animation, end, velocity.unwrap_or(recent));
                Drive::Released(end)
            }
        };
        match (was_paused, self.drive == Drive::Paused) {
            (false, true) => events.post(self.id, EventKind::Pause),
            (true, false) => events.post(self.id, EventKind::Resume),
            _ => {}
        }
    }

    /// Ends the run, and restores the old state if it went back. Returns whether it did.
    pub(super) fn finish(
        mut self,
        tree: &mut Tree,
        stages: &mut Stages,
        events: &mut Events,
    ) -> bool {
        if self.animation.is_none() {
            events.post(self.id, EventKind::Start);
        }
        let went_back = self.drive == Drive::Released(Endpoint::Start);
        for undo in self.way_back.take().filter(|_| went_back).into_iter().flatten().rev() {
            if let Err(error) = undo(tree, stages) {
                tracing::warn!("the state before a transition is restored only in part: {error}");
            }
        }
        if went_back || !tree.contains(self.root) {
            self.cancel(events);
        }
        self.forget_old_state(tree);
        events.post(self.id, EventKind::End);
        went_back
    }
}
