//! Beginning, steering and ending transitions.

mod events;
mod frame;
mod run;

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use rendernode_animation::{AnimationId, Animations, Endpoint, Interruption};
use rendernode_tree::kurbo::Point;
use rendernode_tree::{NodeId, Tree};
use rustc_hash::FxHashMap;

pub use events::TransitionEvent;

use crate::error::require_finite;
use crate::guests::Guests;
use crate::launch::{Buffers, Pending};
use crate::scene::Stages;
use crate::{Error, Result, Scene, Transition};
use events::Events;
use run::{Command, Drive, Run, Undo};

/// A handle to a transition that was begun. Once that is over, calls with it do nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TransitionId(u64);

/// The transitions of one [`Tree`].
///
/// A transition is *begun* before a change, and *starts* in the next [`update`](Self::update), which
/// must come in each frame, after the animations' tick and after layout.
#[derive(Default)]
pub struct TransitionManager {
    /// In the order of their ids.
    runs: Vec<Run>,
    /// The transition that is pending on each root.
    pending: FxHashMap<NodeId, TransitionId>,
    begun: u64,
    guests: Guests,
    buffers: Buffers,
    stages: Stages,
    rules: Vec<Rule>,
    interruption: Interruption,
    events: Events,
}

struct Rule {
    from: Option<Arc<str>>,
    to: Arc<str>,
    transition: Transition,
}

impl TransitionManager {
    /// No transitions and no rules.
    pub fn new() -> Self {
        Self::default()
    }

    /// Captures the state of all under `root`, and animates whatever has changed by the next update.
    /// It leaves the root's current scene, if there is one.
    ///
    /// If one is already pending on `root`, that one counts, and its id is returned. A node that
    /// has not been laid out yet does not move, and if none has, nothing is animated.
    pub fn begin_delayed_transition(
        &mut self,
        tree: &mut Tree,
        root: NodeId,
        transition: Transition,
    ) -> Result<TransitionId> {
        self.begin(tree, root, transition, None, |tree, stages| stages.exit(tree, root))
    }

    /// [`begin_delayed_transition`](Self::begin_delayed_transition) for a drag: it waits at its
    /// start for [`seek`](Self::seek) and [`release`](Self::release).
    ///
    /// `undo` runs if it goes back, and must take the change back. Nodes that the change removed
    /// are still alive then.
    pub fn begin_seekable(
        &mut self,
        tree: &mut Tree,
        root: NodeId,
        transition: Transition,
        undo: impl FnOnce(&mut Tree) -> rendernode_tree::Result<()> + 'static,
    ) -> Result<TransitionId> {
        let bookmark = self.stages.bookmark(tree, &Scene::in_place(root));
        let undo: Undo = Box::new(|tree, stages| {
            let undone = undo(tree);
            stages.restore(tree, bookmark).and(Ok(undone?))
        });
        let id =
            self.begin(tree, root, transition, Some(undo), |tree, stages| stages.exit(tree, root))?;
        self.seek(id, 0.0)?;
        Ok(id)
    }

    /// Enters a scene with a transition. The old scene stays alive until that is over, so it can be
    /// [sought](Self::seek) and sent back.
    ///
    /// If one is already pending on the root, its capture and its transition count, its id is
    /// returned, and this scene wins.
    pub fn go(
        &mut self,
        tree: &mut Tree,
        scene: &Scene,
        transition: Transition,
    ) -> Result<TransitionId> {
        let bookmark = self.stages.bookmark(tree, scene);
        let undo: Undo = Box::new(|tree, stages| stages.restore(tree, bookmark));
        self.begin(tree, scene.root(), transition, Some(undo), |tree, stages| {
            stages.enter(tree, scene)
        })
    }

    /// Has the pending transitions take a node that was made after they were begun for one that was
    /// there before, at `position` in its parent. It then moves in, where it would have appeared.
    /// Call this once it is laid out.
    pub fn enter_from(&mut self, tree: &mut Tree, node: NodeId, position: Point) -> Result<()> {
        tree.check(node)?;
        require_finite(position.is_finite(), "the position to enter from")?;
        for pending in self.runs.iter_mut().filter_map(|run| run.pending.as_mut()) {
            pending.admit(tree, node, position, &self.guests);
        }
        Ok(())
    }

    /// Enters a scene with no transition.
    pub fn enter(&mut self, tree: &mut Tree, scene: &Scene) -> Result<()> {
        self.stages.enter(tree, scene)?;
        for run in self.runs.iter_mut().filter(|run| run.root == scene.root()) {
            run.way_back = None;
            if run.drive == Drive::Released(Endpoint::Start) {
                run.commands.push(Command::Resume);
            }
        }
        Ok(())
    }

    /// Sets the transition for [`transition_to`](Self::transition_to) the scene named `to`, from
    /// the scene named `from` or else from any.
    pub fn add_rule(&mut self, from: Option<&str>, to: &str, transition: Transition) {
        self.rules.retain(|rule| (rule.from.as_deref(), &*rule.to) != (from, to));
        self.rules.push(Rule { from: from.map(Arc::from), to: to.into(), transition });
    }

    /// Forgets all rules.
    pub fn clear_rules(&mut self) {
        self.rules.clear();
    }

    /// [`go`](Self::go) with the rule for this pair of scenes, or else with the rule for the new
    /// scene alone, or else with [`Transition::auto`].
    pub fn transition_to(&mut self, tree: &mut Tree, scene: &Scene) -> Result<TransitionId> {
        let from = self.current_scene(scene.root()).and_then(Scene::name);
        let rule = |from| {
            let fits =
                |rule: &&Rule| (rule.from.as_deref(), Some(&*rule.to)) == (from, scene.name());
            self.rules.iter().find(fits).map(|rule| rule.transition.clone())
        };
        let transition = rule(from).or_else(|| rule(None)).unwrap_or_default();
        self.go(tree, scene, transition)
    }

    /// The scene that `root` was last given, unless it has been left.
    pub fn current_scene(&self, root: NodeId) -> Option<&Scene> {
        self.stages.current(root)
    }

    /// How transitions take over what is still moving.
    pub fn set_interruption(&mut self, interruption: Interruption) {
        self.interruption = interruption;
    }

    /// Holds a transition at a fraction of its length, clamped to 0..=1. Reaching 1 does not end it.
    /// Like the other commands, this takes effect in the next update.
    pub fn seek(&mut self, id: TransitionId, fraction: f64) -> Result<()> {
        require_finite(fraction.is_finite(), "the fraction to seek to")?;
        self.command(id, Command::Seek(fraction.clamp(0.0, 1.0)));
        Ok(())
    }

    /// Lets a spring draw a transition to its end, or back to its start, where the old state is
    /// restored. `velocity` is in fractions per second; `None` takes that of the last seeks.
    pub fn release(&mut self, id: TransitionId, to: Endpoint, velocity: Option<f64>) -> Result<()> {
        require_finite(velocity.is_none_or(f64::is_finite), "the velocity of a release")?;
        if to == Endpoint::Start && self.run(id).is_some_and(|run| run.way_back.is_none()) {
            return Err(Error::NoWayBack);
        }
        self.command(id, Command::Release(to, velocity));
        Ok(())
    }

    /// Stops a transition where it is.
    pub fn pause(&mut self, id: TransitionId) {
        self.command(id, Command::Pause);
    }

    /// Lets a transition that is paused, held or released play on to its end, at its own pace.
    pub fn resume(&mut self, id: TransitionId) {
        self.command(id, Command::Resume);
    }

    /// Whether another update is needed: a transition is pending or playing, or has something to
    /// report. One that is paused or held needs none.
    pub fn is_running(&self) -> bool {
        let at_rest = |run: &Run| {
            run.commands.is_empty() && matches!(run.drive, Drive::Paused | Drive::Held(_))
        };
        self.events.is_owed() || !self.runs.iter().all(at_rest)
    }

    /// Whether the transition is not over yet.
    pub fn contains(&self, id: TransitionId) -> bool {
        self.run(id).is_some()
    }

    /// How far a transition is, as a fraction of its length, as of the last update.
    pub fn fraction(&self, animations: &Animations, id: TransitionId) -> Option<f64> {
        let run = self.run(id)?;
        match (run.drive, run.animation) {
            (Drive::Held([_, (_, fraction)]), _) => Some(fraction),
            (_, animation) => {
                animation.map_or(Some(0.0), |animation| animations.fraction(animation))
            }
        }
    }

    /// The length of a transition with all its stages, once it has started.
    pub fn length(&self, animations: &Animations, id: TransitionId) -> Option<Duration> {
        animations.length(self.run(id)?.animation?)
    }

    /// Whether a transition is held by a seek, or will be from the next update on.
    #[doc(hidden)]
    pub fn is_held(&self, id: TransitionId) -> bool {
        self.run(id).is_some_and(|run| match run.commands.last() {
            Some(command) => matches!(command, Command::Seek(_)),
            None => matches!(run.drive, Drive::Held(_)),
        })
    }

    /// What plays a transition, once it has started.
    #[doc(hidden)]
    pub fn animation(&self, id: TransitionId) -> Option<AnimationId> {
        self.run(id)?.animation
    }

    fn run(&self, id: TransitionId) -> Option<&Run> {
        Some(&self.runs[position(&self.runs, id)?])
    }

    fn command(&mut self, id: TransitionId, command: Command) {
        let run = position(&self.runs, id).map(|index| &mut self.runs[index]);
        if let Some(run) = run.filter(|run| !run.superseded) {
            // Of several seeks in a frame only the last is seen.
            run.commands
                .pop_if(|last| matches!((*last, command), (Command::Seek(_), Command::Seek(_))));
            run.commands.push(command);
        }
    }

    /// Captures, unless that was done in this frame, and then makes the manager's own `change`.
    fn begin(
        &mut self,
        tree: &mut Tree,
        root: NodeId,
        transition: Transition,
        undo: Option<Undo>,
        change: impl FnOnce(&mut Tree, &mut Stages) -> Result<()>,
    ) -> Result<TransitionId> {
        tree.check(root)?;
        transition.validate()?;
        let earlier = self.pending.get(&root).and_then(|&id| position(&self.runs, id));
        if earlier.is_none() {
            self.begun += 1;
            let pending = Pending::capture(tree, root, transition, &self.guests, &mut self.buffers);
            self.runs.push(Run::new(TransitionId(self.begun), root, pending, tree));
        }
        let index = earlier.unwrap_or(self.runs.len() - 1);
        if let Err(error) = change(tree, &mut self.stages) {
            if earlier.is_none() {
                self.runs.remove(index).forget_old_state(tree);
            }
            return Err(error);
        }
        let run = &mut self.runs[index];
        self.pending.insert(root, run.id);
        match (&mut run.way_back, undo) {
            (Some(way_back), Some(undo)) => way_back.push(undo),
            (way_back, _) => *way_back = None,
        }
        Ok(run.id)
    }
}

fn position(runs: &[Run], id: TransitionId) -> Option<usize> {
    runs.binary_search_by_key(&id, |run| run.id).ok()
}

impl fmt::Debug for TransitionManager {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("TransitionManager");
        fields.field("transitions", &self.runs.len()).finish_non_exhaustive()
    }
}
