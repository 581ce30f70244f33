//! Motion scenes: a seekable transition between two constraint sets, through keyframes.

mod course;
mod curve;
mod effect;
mod keys;
mod read;
mod release;
mod touch;
mod wave;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rendernode_animation::{Animations, Endpoint, Interpolator};
use rendernode_layout::{ConstraintSet, Layout, PathArc, Target};
use rendernode_transition::{Transition, TransitionId, TransitionManager};
use rendernode_tree::kurbo::Size;
use rendernode_tree::{Canvas, Content, Lanes, NodeId, Property, PropertyKey, Slot, Tree};
use rustc_hash::FxHashSet;

pub(crate) use course::{Course, Pace, Way};
pub(crate) use keys::KeyTrigger;
pub(crate) use read::{Description, check};
pub(crate) use release::Glide;
pub(crate) use touch::{Cues, Move, Stroke, Swipe};
pub(crate) use wave::Oscillator;

use crate::Result;
use effect::Motion;
use keys::{Keys, ViewKeys};

/// How a constraint set says where the scene of one of its views is.
pub(crate) const PROGRESS: Property<f32> = Property::content("motionProgress");

const DEFAULT_DURATION: Duration = Duration::from_millis(400);

/// The motion of a container's children between two constraint sets: one `<Transition>` of a
/// MotionScene file. Clones steer the same motion.
///
/// Played back, it retraces its way, from wherever it is. Since [`play`](Self::play) gives an
/// ordinary seekable transition, a drag can take over through [`TransitionManager::seek`] and
/// [`TransitionManager::release`]. A [`Player`](crate::Player) plays all else that a file says: swipes,
/// clicks, automatic transitions, time cycles and triggers.
#[derive(Clone, Debug)]
pub struct MotionScene {
    container: NodeId,
    /// At the start and at the end.
    sets: [Arc<ConstraintSet>; 2],
    /// The same with what keys at frames 0 and 100 add.
    poses: [Arc<ConstraintSet>; 2],
    id: Option<Arc<str>>,
    names: [Option<Arc<str>>; 2],
    /// Whether the file gives it no start, so that it leads on from any set.
    pub(crate) is_open: bool,
    pub(crate) duration: Duration,
    pub(crate) interpolator: Interpolator,
    arc: Option<PathArc>,
    /// The part of the progress over which the children set off; negative for the other order.
    stagger: f64,
    keys: Arc<Keys>,
    pub(crate) cues: Arc<Cues>,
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
            poses: sets.clone(),
            sets,
            id: None,
            names: [None, None],
            is_open: false,
            stagger: 0.0,
            cues: Arc::default(),
            duration: DEFAULT_DURATION,
            interpolator: Interpolator::ACCELERATE_DECELERATE,
            arc: None,
            keys: Arc::default(),
            driven: Vec::new(),
            state: SharedState::default(),
        }
    }

    /// The transitions in the `layoutDescription` of an inflated view, in the order of the file.
    /// The view is inflated at the start of the first that names one.
    pub fn of(tree: &Tree, container: NodeId) -> &[Self] {
        tree.content::<Attached>(container, Slot::Main).map_or(&[], |attached| &attached.scenes)
    }

    /// The scene that each view with one is inflated in, among `within` and all below it, but for
    /// those that play as part of another.
    pub fn find(tree: &Tree, within: NodeId) -> Vec<Self> {
        let (mut found, mut driven) = (Vec::new(), FxHashSet::default());
        for scene in tree.descendants(within).filter_map(|node| Self::initial(Self::of(tree, node)))
        {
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

    /// The id that the file gives to its `<Transition>`.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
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

        let motion = Motion::new(self, to, tree);
        let transition = Transition::custom(motion).with_duration(self.duration);
        let way_back = |(scene, end): (&Self, usize)| {
            (
                scene.poses[end].deferred(layout, scene.container),
                scene.state.clone(),
                scene.sets[end].clone(),
            )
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
        // The program may have removed a view with a scene of its own.
        for (scene, end) in self.sets_at(index(to)) {
            if tree.contains(scene.container) {
                scene.pose(tree, layout, end)?;
            }
        }
        Ok(())
    }

    /// Gives the children their state at one end, and leaves the scenes that it drives alone.
    pub(crate) fn pose(&self, tree: &mut Tree, layout: &mut Layout, end: usize) -> Result<()> {
        self.poses[end].apply(tree, layout, self.container)?;
        *self.state.lock() = State { heading: Some(self.sets[end].clone()), run: None };
        Ok(())
    }

    /// This scene and those that it drives, each with the end that it is at at one end of this one.
    fn sets_at(&self, end: usize) -> impl Iterator<Item = (&Self, usize)> {
        let driven = self.driven.iter().map(move |(scene, at)| (scene, index(at[end])));
        std::iter::once((self, end)).chain(driven)
    }
}

/// What a player needs to know.
impl MotionScene {
    pub(crate) fn initial(scenes: &[Self]) -> Option<&Self> {
        scenes.iter().find(|scene| !scene.is_open).or(scenes.first())
    }

    /// Whether the two are the same transition between the same sets.
    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.keys, &other.keys) && self.meets(Endpoint::Start, other, Endpoint::Start)
    }

    /// Whether its set at one end is that of `other` at `other_end`.
    pub(crate) fn meets(&self, end: Endpoint, other: &Self, other_end: Endpoint) -> bool {
        Arc::ptr_eq(&self.sets[index(end)], &other.sets[index(other_end)])
    }

    /// The same transition, from the set at one end of `other`.
    pub(crate) fn leading_on_from(&self, other: &Self, end: Endpoint) -> Self {
        let mut scene = self.clone();
        scene.sets[0] = other.sets[index(end)].clone();
        scene.poses[0] = other.poses[index(end)].clone();
        scene.names[0] = other.names[index(end)].clone();
        scene
    }

    fn keys_of(&self, tree: &Tree, node: NodeId) -> Option<&ViewKeys> {
        let by_id = || self.keys.get(&Target::Id(tree.keys(node).ok()?.id.clone()?));
        self.keys.get(&Target::Node(node)).or_else(by_id)
    }

    /// Whether a key puts some view elsewhere at this end than the set does.
    pub(crate) fn displaces_at(&self, end: Endpoint) -> bool {
        self.keys.values().flat_map(|keys| &keys.positions).any(|key| key.0 == progress_at(end))
    }

    /// The properties of a child that swing with time.
    pub(crate) fn time_cycles(
        &self,
        tree: &Tree,
        node: NodeId,
    ) -> Vec<(Property<f32>, Oscillator)> {
        let cycles = self.keys_of(tree, node).into_iter().flat_map(|keys| &keys.cycles);
        cycles.filter(|it| it.by_time).map(|it| (it.property, it.oscillator())).collect()
    }

    pub(crate) fn triggers(&self, tree: &Tree, node: NodeId) -> &[KeyTrigger] {
        self.keys_of(tree, node).map_or(&[], |keys| &keys.triggers)
    }
}

pub(crate) fn index(at: Endpoint) -> usize {
    usize::from(at == Endpoint::End)
}

pub(crate) fn progress_at(end: Endpoint) -> f64 {
    f64::from(end == Endpoint::End)
}
