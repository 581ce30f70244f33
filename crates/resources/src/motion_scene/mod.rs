//! Motion scenes: a seekable transition between two constraint sets, through keyframes.

mod curve;
mod effect;
mod keys;
mod read;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rendernode_animation::{Animations, Endpoint, Interpolator};
use rendernode_layout::{ConstraintSet, Layout, PathArc};
use rendernode_transition::{Transition, TransitionId, TransitionManager};
use rendernode_tree::{Canvas, Content, NodeId, Slot, Tree};

pub(crate) use read::{Description, check};

use crate::Result;
use effect::Motion;
use keys::Keys;

const DEFAULT_DURATION: Duration = Duration::from_millis(400);

/// The motion of a container's children between two constraint sets: one `<Transition>` of a
/// MotionScene file. Clones steer the same motion.
///
/// Played back, it retraces its way, from wherever it is. Since [`play`](Self::play) gives an
/// ordinary seekable transition, a drag can take over through [`TransitionManager::seek`] and
/// [`TransitionManager::release`].
#[derive(Clone, Debug)]
pub struct MotionScene {
    container: NodeId,
    /// At the start and at the end.
    sets: [Arc<ConstraintSet>; 2],
    names: [Option<Arc<str>>; 2],
    duration: Duration,
    interpolator: Interpolator,
    arc: Option<PathArc>,
    keys: Arc<Keys>,
    state: SharedState,
}

/// What the scenes of one container know of it.
#[derive(Clone, Debug, Default)]
struct State {
    /// The set that was applied last.
    heading: Option<Arc<ConstraintSet>>,
    /// The transition that leads there, and the set that it comes from.
    run: Option<(TransitionId, Arc<ConstraintSet>)>,
}

#[derive(Clone, Debug, Default)]
struct SharedState(Arc<Mutex<State>>);

impl SharedState {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// What an inflated MotionLayout holds in its main slot, so that it goes when the node does.
struct Attached {
    scenes: Vec<MotionScene>,
    /// The children as the layout file has them, which the sets of a scene build on.
    base: ConstraintSet,
}

impl Content for Attached {
    fn record(&mut self, _: &mut Canvas<'_>) {}
}

impl MotionScene {
    /// A scene built in code, which eases in and out over 400 ms. Each child takes the arc and the
    /// easing that it has in `start`.
    pub fn new(container: NodeId, start: ConstraintSet, end: ConstraintSet) -> Self {
        Self::between(container, [start, end].map(Arc::new))
    }

    fn between(container: NodeId, sets: [Arc<ConstraintSet>; 2]) -> Self {
        Self {
            container,
            sets,
            names: [None, None],
            duration: DEFAULT_DURATION,
            interpolator: Interpolator::ACCELERATE_DECELERATE,
            arc: None,
            keys: Arc::default(),
            state: SharedState::default(),
        }
    }

    /// The transitions in the `layoutDescription` of an inflated view, in the order of the file.
    /// The view is inflated at the start of the first.
    pub fn of(tree: &Tree, container: NodeId) -> &[Self] {
        tree.content::<Attached>(container, Slot::Main).map_or(&[], |attached| &attached.scenes)
    }

    /// The first scene of each view that has one, among `within` and all below it.
    pub fn find(tree: &Tree, within: NodeId) -> Vec<Self> {
        tree.descendants(within).filter_map(|node| Self::of(tree, node).first().cloned()).collect()
    }

    /// How long it takes from one end to the other.
    #[must_use]
    pub fn with_duration(self, duration: Duration) -> Self {
        Self { duration, ..self }
    }

    /// The pace of the whole, on which each child's own easing builds.
    #[must_use]
    pub fn with_interpolator(self, interpolator: Interpolator) -> Self {
        Self { interpolator, ..self }
    }

    /// The node whose children move.
    pub fn container(&self) -> NodeId {
        self.container
    }

    /// The state of the children at one end.
    pub fn set(&self, at: Endpoint) -> &ConstraintSet {
        &self.sets[index(at)]
    }

    /// The id that the file gives to the set at one end.
    pub fn name(&self, at: Endpoint) -> Option<&str> {
        self.names[index(at)].as_deref()
    }

    /// Puts the children at one end, with no motion.
    pub fn jump(&self, tree: &mut Tree, layout: &mut Layout, to: Endpoint) -> Result<()> {
        self.set(to).apply(tree, layout, self.container)?;
        *self.state.lock() = State { heading: Some(self.sets[index(to)].clone()), run: None };
        Ok(())
    }

    /// Moves the children to one end, starting with the next frame. The fraction of the transition
    /// runs from the other end to that one.
    pub fn play(
        &self,
        tree: &mut Tree,
        layout: &mut Layout,
        animations: &mut Animations,
        transitions: &mut TransitionManager,
        to: Endpoint,
    ) -> Result<TransitionId> {
        let (origin, goal) = (&self.sets[1 - index(to)], &self.sets[index(to)]);
        let State { heading, run } = self.state.lock().clone();
        let is = |set: Option<&Arc<_>>, other| set.is_some_and(|set| Arc::ptr_eq(set, other));
        let running = run.as_ref().filter(|(id, _)| transitions.contains(*id));
        let mut head_start = 0.0;
        match running {
            Some(&(id, _)) if is(heading.as_ref(), goal) => {
                transitions.resume(id);
                return Ok(id);
            }
            None if is(heading.as_ref(), goal) => {
                return Ok(transitions.begin_delayed_transition(
                    tree,
                    self.container,
                    Transition::none(),
                )?);
            }
            // Keyframes lie between the two ends, so to turn round is to join the way back midway.
            Some((id, from)) if is(heading.as_ref(), origin) && is(Some(from), goal) => {
                head_start = 1.0 - transitions.fraction(animations, *id).unwrap_or(1.0);
                transitions.end_transitions(tree, animations, self.container);
            }
            _ => {}
        }

        // The old state may itself be newer than the last frame, as after a jump.
        layout.update(tree)?;
        let motion = Motion { scene: self.clone(), backward: to == Endpoint::Start };
        let transition = Transition::custom(motion).with_duration(self.duration);
        let (restore, state, back) =
            (origin.deferred(layout, self.container), self.state.clone(), origin.clone());
        let id = transitions.begin_seekable(tree, self.container, transition, move |tree| {
            state.lock().heading = Some(back);
            restore(tree)
        })?;
        transitions.seek(id, head_start)?;
        transitions.resume(id);
        self.jump(tree, layout, to)?;
        self.state.lock().run = Some((id, origin.clone()));
        Ok(id)
    }
}

fn index(at: Endpoint) -> usize {
    usize::from(at == Endpoint::End)
}
