//! Descriptions of property animations.

use std::sync::Arc;
use std::time::Duration;

use rendernode_tree::{Lanes, NodeId, Property, PropertyKey, Value, prop};

use crate::time::{Nanos, nanos};
use crate::{Fling, Interpolator, Keyframes, MotionPath, Repeat, RepeatMode, Spring};

/// Describes an animation of properties, or a set of them. [`Animations::start`] plays it.
///
/// Unless told otherwise it lasts 300 ms with the default interpolator, and starts from the values
/// that are shown. It is plain data: one can be started any number of times, on any node.
///
/// [`Animations::start`]: crate::Animations::start
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Animator {
    pub(crate) node: Option<NodeId>,
    pub(crate) changes: Vec<(PropertyKey, Change)>,
    pub(crate) children: Vec<Self>,
    pub(crate) ordering: Option<Ordering>,
    pub(crate) delay: Duration,
    pub(crate) pace: Pace,
    pub(crate) repeat: Option<(Repeat, RepeatMode)>,
    pub(crate) velocities: Vec<(PropertyKey, Lanes)>,
    pub(crate) least_visible_change: Option<f64>,
    pub(crate) in_parent_space: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ordering {
    Together,
    Sequence,
}

/// What a set imposes on its children.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pace {
    pub(crate) duration: Option<Duration>,
    pub(crate) interpolator: Option<Interpolator>,
    pub(crate) spring: Option<Spring>,
}

#[derive(Clone, Debug)]
pub(crate) enum Change {
    Between(Option<Lanes>, Lanes),
    By(Lanes),
    Keyframes(Keyframes<Option<Lanes>>),
    /// The coordinates of a path, from this one on.
    Path(MotionPath, usize),
    Fling(Fling),
    /// When each frame ends.
    Frames(Arc<[Nanos]>),
}

impl Animator {
    /// An animator that only keeps time, until properties are added to it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Plays all of `children` at once.
    pub fn together(children: impl IntoIterator<Item = Self>) -> Self {
        let children = children.into_iter().collect();
        Self { children, ordering: Some(Ordering::Together), ..Self::new() }
    }

    /// Plays each of `children` when the one before has ended.
    pub fn sequence(children: impl IntoIterator<Item = Self>) -> Self {
        Self { ordering: Some(Ordering::Sequence), ..Self::together(children) }
    }

    /// Steps [`prop::FRAME`] through a list of drawables, showing each for its duration. It stays
    /// on the last, unless it is given a [repeat](Self::with_repeat).
    pub fn frames(durations: impl IntoIterator<Item = Duration>) -> Self {
        let ends = durations.into_iter().scan(Duration::ZERO, |end, duration| {
            *end = end.saturating_add(duration);
            Some(nanos(*end))
        });
        Self::new().with_change(prop::FRAME.key(), Change::Frames(ends.collect()))
    }

    /// Lets a number glide on from where it is. The fling decides how long that takes.
    pub fn fling(property: Property<f32>, fling: Fling) -> Self {
        Self::new().with_change(property.key(), Change::Fling(fling))
    }

    /// Animates a property to a value.
    pub fn to<T: Value>(self, property: Property<T>, value: T) -> Self {
        self.with_change(property.key(), Change::Between(None, value.to_lanes()))
    }

    /// Animates a property by an amount.
    pub fn by<T: Value>(self, property: Property<T>, amount: T) -> Self {
        self.with_change(property.key(), Change::By(amount.to_lanes()))
    }

    /// Animates a property from one value to another.
    pub fn between<T: Value>(self, property: Property<T>, from: T, to: T) -> Self {
        self.with_change(property.key(), Change::Between(Some(from.to_lanes()), to.to_lanes()))
    }

    /// Animates a property through keyframes. If there is none at 0 or at 1, the value that the
    /// property has at the start stands there.
    pub fn through<T: Value>(self, property: Property<T>, keyframes: &Keyframes<T>) -> Self {
        self.through_lanes(property.key(), keyframes.map(|value| Some(value.to_lanes())))
    }

    /// [`through`](Self::through) for a property of any type. A `None` also stands for the value
    /// at the start.
    pub fn through_lanes(self, key: PropertyKey, keyframes: Keyframes<Option<Lanes>>) -> Self {
        self.with_change(key, Change::Keyframes(keyframes))
    }

    /// Moves a point or an offset along a path.
    pub fn along<T: Value + Into<(f64, f64)>>(
        self,
        property: Property<T>,
        path: &MotionPath,
    ) -> Self {
        self.with_change(property.key(), Change::Path(path.clone(), 0))
    }

    /// Makes a number follow the x of a path.
    pub fn along_x(self, property: Property<f32>, path: &MotionPath) -> Self {
        self.with_change(property.key(), Change::Path(path.clone(), 0))
    }

    /// Makes a number follow the y of a path.
    pub fn along_y(self, property: Property<f32>, path: &MotionPath) -> Self {
        self.with_change(property.key(), Change::Path(path.clone(), 1))
    }

    /// Takes the values given for translation as places of the node's top left corner in its
    /// parent, like Android's `x` and `y`.
    pub fn in_parent_space(self) -> Self {
        Self { in_parent_space: true, ..self }
    }

    /// Animates this node, whichever it is started on. That lets one set span several nodes.
    pub fn on(self, node: NodeId) -> Self {
        Self { node: Some(node), ..self }
    }

    /// Waits before it starts: once, not before each repeat.
    pub fn with_delay(self, delay: Duration) -> Self {
        Self { delay, ..self }
    }

    /// The length of one round. That of a set replaces its children's.
    pub fn with_duration(mut self, duration: Duration) -> Self {
        self.pace.duration = Some(duration);
        self
    }

    /// Its curve. That of a set replaces its children's.
    pub fn with_interpolator(mut self, interpolator: Interpolator) -> Self {
        self.pace.interpolator = Some(interpolator);
        self
    }

    /// Moves on a spring, in place of a duration and a curve. A spring keeps the velocity of the
    /// animation that it takes over from. That of a set replaces its children's.
    pub fn with_spring(mut self, spring: Spring) -> Self {
        self.pace.spring = Some(spring);
        self
    }

    /// The velocity per second with which a spring on this property starts.
    pub fn with_velocity<T: Value>(mut self, property: Property<T>, velocity: T) -> Self {
        self.velocities.push((property.key(), velocity.to_lanes()));
        self
    }

    /// How small a change must be for a spring or a fling to come to rest. By default it is 1 for
    /// pixels, 0.1 for degrees, and 1/256 for all else.
    pub fn with_least_visible_change(self, change: f64) -> Self {
        Self { least_visible_change: Some(change), ..self }
    }

    /// Plays again after the first round. A set cannot repeat, but its children can.
    pub fn with_repeat(self, repeat: Repeat, mode: RepeatMode) -> Self {
        Self { repeat: Some((repeat, mode)), ..self }
    }

    fn with_change(mut self, key: PropertyKey, change: Change) -> Self {
        self.changes.push((key, change));
        self
    }
}
