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
use rendernode_tree::kurbo::Size;
use rendernode_tree::{Canvas, Content, Lanes, NodeId, Property, PropertyKey, Slot, Tree};
use rustc_hash::FxHashSet;

pub(crate) use read::{Description, check};

use crate::Result;
use effect::Motion;
use keys::Keys;

/// How a constraint set says where the scene of one of its views is.
pub(crate) const PROGRESS: Property<f32> = Property::content("motionProgress");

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
    /// The scenes inside it that its sets give a `motionProgress`, at any depth, and the end that
    /// each is at when this one is at its start and at its end.
    driven: Vec<(MotionScene, [Endpoint; 2])>,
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
    progress: Lanes,
}

impl Content for Attached {
    fn record(&mut self, _: &mut Canvas<'_>) {}

    fn property(&self, key: PropertyKey, _: Size) -> Option<Lanes> {
        (key == PROGRESS.key()).then_some(self.progress)
    }

    fn set_property(&mut self, _: PropertyKey, progress: Lanes) {
        self.progress = progress;
    }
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
            driven: Vec::new(),
            state: SharedState::default(),
        }
    }

    /// The transitions in the `layoutDescription` of an inflated view, in the order of the file.
    /// The view is inflated at the start of the first.
    pub fn of(tree: &Tree, container: NodeId) -> &[Self] {
        tree.content::<Attached>(container, Slot::Main).map_or(&[], |attached| &attached.scenes)
    }

    /// The first scene of each view that has one, among `within` and all below it, but for those
    /// that play as part of another.
    pub fn find(tree: &Tree, within: NodeId) -> Vec<Self> {
        let (mut found, mut driven) = (Vec::new(), FxHashSet::default());
        for scene in tree.descendants(within).filter_map(|node| Self::of(tree, node).first()) {
            if !driven.contains(&scene.container) {
                driven.extend(scene.driven.iter().map(|(inner, _)| inner.container));
                found.push(scene.clone());
            }
        }
        found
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

    /// Puts the children at one end and lays them out, so that a motion can start from there.
    pub fn jump(&self, tree: &mut Tree, layout: &mut Layout, to: Endpoint) -> Result<()> {
        self.apply(tree, layout, to)?;
        layout.update(tree)?;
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
                // Its keyframes would send it on a round trip.
                let id = transitions.begin_delayed_transition(
                    tree,
                    self.container,
                    Transition::none(),
                )?;
                return self.apply(tree, layout, to).map(|()| id);
            }
            // Keyframes lie between the two ends, so to turn round is to join the way back midway.
            Some((id, from)) if is(heading.as_ref(), origin) && is(Some(from), goal) => {
                head_start = 1.0 - transitions.fraction(animations, *id).unwrap_or(1.0);
                transitions.end_transitions(tree, animations, self.container);
            }
            _ => {}
        }

        let motion = Motion { scene: self.clone(), backward: to == Endpoint::Start };
        let transition = Transition::custom(motion).with_duration(self.duration);
        let way_back = |(scene, set): (&Self, &Arc<ConstraintSet>)| {
            (set.deferred(layout, scene.container), scene.state.clone(), set.clone())
        };
        let way_back: Vec<_> = self.sets_at(1 - index(to)).map(way_back).collect();
        let id = transitions.begin_seekable(tree, self.container, transition, move |tree| {
            way_back.into_iter().try_for_each(|(restore, state, set)| {
                state.lock().heading = Some(set);
                restore(tree)
            })
        })?;
        transitions.seek(id, head_start)?;
        transitions.resume(id);
        self.apply(tree, layout, to)?;
        self.state.lock().run = Some((id, origin.clone()));
        Ok(id)
    }

    fn apply(&self, tree: &mut Tree, layout: &mut Layout, to: Endpoint) -> Result<()> {
        tree.check(self.container)?;
        for (scene, set) in self.sets_at(index(to)) {
            // The program may have removed a view with a scene of its own.
            if tree.contains(scene.container) {
                set.apply(tree, layout, scene.container)?;
                *scene.state.lock() = State { heading: Some(set.clone()), run: None };
            }
        }
        Ok(())
    }

    /// This scene and those that it drives, each with its set at one end of this one.
    fn sets_at(&self, end: usize) -> impl Iterator<Item = (&Self, &Arc<ConstraintSet>)> {
        let driven =
            self.driven.iter().map(move |(scene, at)| (scene, &scene.sets[index(at[end])]));
        std::iter::once((self, &self.sets[end])).chain(driven)
    }
}

fn index(at: Endpoint) -> usize {
    usize::from(at == Endpoint::End)
}
