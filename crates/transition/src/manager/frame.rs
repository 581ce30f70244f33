//! The manager's part of a frame.

use rendernode_animation::{Animations, EventKind, Interruption};
use rendernode_tree::{NodeId, Tree};

use super::run::{Command, Drive, Run};
use super::{TransitionManager, position};
use crate::guests::send_home;

impl TransitionManager {
    /// Starts the pending transitions, bends running ones toward new targets, ends those that have
    /// arrived, and runs the listeners.
    ///
    /// Returns true if a listener or an undo ran. Those may have changed the tree, so lay it out
    /// and update again before the commit.
    pub fn update(&mut self, tree: &mut Tree, animations: &mut Animations) -> bool {
        let _span = tracing::trace_span!("update transitions").entered();
        if !self.pending.is_empty() {
            self.launch_pending(tree, animations);
        }
        for run in &mut self.runs {
            run.obey_all(tree, animations, &mut self.events);
        }
        animations.followers(tree).settle();

        let plays =
            |run: &Run| run.animation.is_some_and(|animation| animations.contains(animation));
        let over =
            self.runs.extract_if(.., |run| !plays(run) || !tree.contains(run.root)).collect();
        let went_back = self.finish(over, tree, animations);
        self.deliver(tree, animations) | went_back
    }

    /// Jumps to the end of all transitions on `root` or inside it, pending ones too.
    pub fn end_transitions(&mut self, tree: &mut Tree, animations: &mut Animations, root: NodeId) {
        let inside = |run: &mut Run| outward(tree, run.root).any(|node| node == root);
        let mut over: Vec<_> = self.runs.extract_if(.., inside).collect();
        over.iter_mut().for_each(|run| run.drive = Drive::Playing);
        self.finish(over, tree, animations);
    }

    fn launch_pending(&mut self, tree: &mut Tree, animations: &mut Animations) {
        self.guests.welcome_back(tree, animations);
        let mut returning = Vec::new();
        for run in &mut self.runs {
            let Some(pending) = run.pending.take().filter(|_| tree.contains(run.root)) else {
                continue;
            };
            // Under a finger, inherited speed would only bend the path.
            let held = matches!(run.commands.first(), Some(Command::Seek(_)));
            let interruption = if held { Interruption::Restart } else { self.interruption };
            let launched = pending.launch(
                run.id,
                interruption,
                tree,
                animations,
                &mut self.guests,
                &mut self.buffers,
            );
            run.animation = Some(launched.animation);
            returning.extend(launched.returning);
            if run.way_back.is_none() {
                run.forget_old_state(tree);
            }
            self.events.post(run.id, EventKind::Start);
        }

        for run in &mut self.runs {
            if outward(tree, run.root).any(|root| self.pending.get(&root) > Some(&run.id)) {
                run.supersede(tree, animations, &mut self.events);
            }
        }
        self.pending.clear();
        // Only now, because a track that was held could not have been bent smoothly.
        returning.into_iter().for_each(|node| send_home(tree, animations, node));
    }

    /// Ends runs that were taken out of the list, and gives back the nodes that no run needs any
    /// more. Returns whether any of them went back.
    fn finish(&mut self, over: Vec<Run>, tree: &mut Tree, animations: &mut Animations) -> bool {
        let mut went_back = false;
        for run in over {
            match run.animation {
                Some(animation) => animations.end(tree, animation),
                None => _ = self.pending.remove(&run.root),
            }
            went_back |= run.finish(tree, &mut self.stages, &mut self.events);
        }
        self.events.publish();
        self.guests.tend(tree, animations, |animations, id| {
            animations.play_time(self.runs[position(&self.runs, id)?].animation?)
        });
        went_back
    }
}

/// A node and its parents.
fn outward(tree: &Tree, node: NodeId) -> impl Iterator<Item = NodeId> {
    std::iter::successors(Some(node), |&node| tree.parent(node))
}
