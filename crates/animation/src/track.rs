//! One property of one node as a pure function of play time.

use std::sync::Arc;
use std::time::Duration;

use rendernode_tree::kurbo::Point;
use rendernode_tree::{Lanes, NodeId, Property, PropertyKey, Tree, Value, ValueKind, prop};

use crate::blend::{Weight, blend_lanes, premultiply, presence_lane, unpremultiply};
use crate::drift::Drift;
use crate::shared::Shared;
use crate::time::{self, DEFAULT_DURATION, Nanos, Span, nanos};
use crate::{Interpolator, Keyframes, MotionPath, PathMotion, Result, Spring};

/// The course of one property of one node: what a transition is made of.
///
/// It lasts 300 ms with the default interpolator unless told otherwise, and shows its first value
/// while it waits.
#[derive(Clone, Debug)]
pub struct Track {
    pub(crate) node: NodeId,
    pub(crate) key: PropertyKey,
    pub(crate) span: Span,
    pub(crate) easing: Interpolator,
    /// The two ends. With a course, they are offsets that are added to it.
    pub(crate) ends: [Lanes; 2],
    pub(crate) course: Option<Course>,
    pub(crate) drift: Option<Box<Drift>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Course {
    OfFraction(Shared<dyn Fn(f64) -> Lanes + Send + Sync>),
    OfTime(Shared<dyn Fn(Nanos) -> Lanes + Send + Sync>),
}

impl Course {
    pub(crate) fn of_fraction(course: impl Fn(f64) -> Lanes + Send + Sync + 'static) -> Self {
        Self::OfFraction(Shared(Arc::new(course)))
    }

    pub(crate) fn of_time(course: impl Fn(Nanos) -> Lanes + Send + Sync + 'static) -> Self {
        Self::OfTime(Shared(Arc::new(course)))
    }
}

/// The properties that are parts of others, and into which those split.
const PARTS: [PropertyKey; 8] = [
    prop::POSITION.key(),
    prop::SIZE.key(),
    prop::TRANSLATION_X.key(),
    prop::TRANSLATION_Y.key(),
    prop::SCALE_X.key(),
    prop::SCALE_Y.key(),
    prop::SCROLL_X.key(),
    prop::SCROLL_Y.key(),
];

impl Track {
    /// From one value to another.
    #[inline]
    pub fn new<T: Value>(node: NodeId, property: Property<T>, from: T, to: T) -> Self {
        Self::from_lanes(node, property.key(), from.to_lanes(), to.to_lanes())
    }

    /// [`new`](Self::new) for a property of any type.
    #[inline]
    pub fn from_lanes(node: NodeId, key: PropertyKey, from: Lanes, to: Lanes) -> Self {
        let (span, easing) = (Span::once(0, nanos(DEFAULT_DURATION)), Interpolator::default());
        Self { node, key, span, easing, ends: [from, to], course: None, drift: None }
    }

    /// Any course, as a pure function of the interpolated fraction, which may leave 0..=1.
    pub fn from_fn<T: Value>(
        node: NodeId,
        property: Property<T>,
        course: impl Fn(f64) -> T + Send + Sync + 'static,
    ) -> Self {
        Self::from_course(node, property.key(), Course::of_fraction(move |f| course(f).to_lanes()))
    }

    /// From one point or offset to another, on the path that `motion` gives.
    #[inline]
    pub fn along<T: Value + Into<(f64, f64)>>(
        node: NodeId,
        property: Property<T>,
        (from, to): (T, T),
        motion: &PathMotion,
    ) -> Result<Self> {
        if motion.is_straight() {
            return Ok(Self::new(node, property, from, to));
        }
        let [from, to] = [from, to].map(|end| Point::from(end.into()));
        let path = MotionPath::new(&motion.path(from, to))?;
        let course = Course::of_fraction(move |fraction| path.point_at(fraction).to_lanes());
        Ok(Self::from_course(node, property.key(), course))
    }

    pub(crate) fn from_course(node: NodeId, key: PropertyKey, course: Course) -> Self {
        Self { course: Some(course), ..Self::from_lanes(node, key, [0.0; 6], [0.0; 6]) }
    }

    pub(crate) fn from_keyframes(node: NodeId, key: PropertyKey, frames: Keyframes<Lanes>) -> Self {
        if let Some((from, to)) = frames.as_pair() {
            return Self::from_lanes(node, key, *from, *to);
        }
        let blend = move |from: &Lanes, to: &Lanes, f| blend_lanes(key.kind(), from, to, f);
        Self::from_course(node, key, Course::of_fraction(move |f| frames.sample_with(f, blend)))
    }

    /// Sets how long it waits.
    #[inline]
    pub fn set_delay(&mut self, delay: Duration) {
        self.span.start = nanos(delay);
    }

    /// Sets how long it moves.
    #[inline]
    pub fn set_duration(&mut self, duration: Duration) {
        self.span.period = nanos(duration);
    }

    /// Sets its curve.
    #[inline]
    pub fn set_interpolator(&mut self, interpolator: Interpolator) {
        self.easing = interpolator;
    }

    /// Makes it move like `spring`, which is cut short at the track's duration: give it the
    /// spring's [own](Spring::duration) first.
    pub fn set_spring(&mut self, spring: Spring) {
        self.easing = Interpolator::sprung(spring, time::seconds(self.span.period));
    }

    /// The same with the delay, the duration and the curve of another.
    #[doc(hidden)]
    #[must_use]
    pub fn timed_as(self, other: &Self) -> Self {
        Self { span: other.span, easing: other.easing.clone(), ..self }
    }

    /// The node that it animates.
    #[inline]
    pub fn node(&self) -> NodeId {
        self.node
    }

    /// The property that it animates.
    #[inline]
    pub fn key(&self) -> PropertyKey {
        self.key
    }

    /// How long it waits.
    #[inline]
    pub fn delay(&self) -> Duration {
        time::duration(self.span.start)
    }

    /// How long it moves.
    #[inline]
    pub fn duration(&self) -> Duration {
        time::duration(self.span.period)
    }

    /// The play time from which it no longer changes.
    #[inline]
    pub(crate) fn end(&self) -> Nanos {
        self.span.end().max(self.drift.as_ref().map_or(0, |drift| drift.end()))
    }

    #[inline]
    pub(crate) fn fraction(&self, time: Nanos, backward: bool) -> f64 {
        self.easing.sample(self.span.progress(time, backward))
    }

    pub(crate) fn value(&self, time: Nanos, backward: bool) -> Lanes {
        self.value_with(time, self.fraction(time, backward))
    }

    /// The value at `time`, for a caller that has the fraction already.
    #[inline]
    pub(crate) fn value_with(&self, time: Nanos, fraction: f64) -> Lanes {
        let value = self.undisturbed(time, fraction);
        self.drift.as_ref().map_or(value, |drift| self.shifted(value, drift.offset(time, fraction)))
    }

    /// The value at fraction 1.
    #[inline]
    pub(crate) fn destination(&self) -> Lanes {
        if self.course.is_none() { self.ends[1] } else { self.undisturbed(self.span.end(), 1.0) }
    }

    #[inline]
    pub(crate) fn undisturbed(&self, time: Nanos, fraction: f64) -> Lanes {
        let [from, to] = &self.ends;
        match &self.course {
            None => blend_lanes(self.key.kind(), from, to, fraction),
            Some(Course::OfTime(course)) => (course.0)(time),
            Some(Course::OfFraction(course)) => {
                self.shifted((course.0)(fraction), Weight::new(fraction).mix_lanes(&self.ends))
            }
        }
    }

    /// The change in a second of play time.
    pub(crate) fn velocity(&self, time: Nanos) -> Lanes {
        const STEP: f64 = 1e-3;
        let mut velocity = self.drift.as_ref().map_or([0.0; 6], |drift| drift.velocity(time));
        let pace = self.span.pace(time);
        if pace != 0.0 {
            let progress = self.span.progress(time, true);
            let tangent = match (&self.course, self.key.kind()) {
                (None, ValueKind::Scalar | ValueKind::Pair | ValueKind::Rect) => {
                    self.difference(self.ends[1], self.ends[0])
                }
                _ => {
                    let at = |step| self.undisturbed(time, self.easing.sample(progress) + step);
                    scale(self.difference(at(STEP), at(-STEP)), 0.5 / STEP)
                }
            };
            velocity = add(velocity, scale(tangent, self.easing.slope(progress) * pace));
        }
        if velocity.iter().all(|lane| lane.is_finite()) { velocity } else { [0.0; 6] }
    }

    /// `value` plus a [`difference`](Self::difference).
    #[inline]
    pub(crate) fn shifted(&self, value: Lanes, by: Lanes) -> Lanes {
        match self.key.kind() {
            ValueKind::Color if by != [0.0; 6] => unpremultiply(add(premultiply(value), by)),
            kind => {
                let mut shifted = add(value, by);
                if let Some(lane) = presence_lane(kind).filter(|_| by != [0.0; 6]) {
                    shifted[lane] = 1.0;
                }
                shifted
            }
        }
    }

    /// `a - b`, leaving out whether they are `None`. Colours are premultiplied first.
    pub(crate) fn difference(&self, mut a: Lanes, mut b: Lanes) -> Lanes {
        if self.key.kind() == ValueKind::Color {
            (a, b) = (premultiply(a), premultiply(b));
        }
        let mut difference = add(a, scale(b, -1.0));
        if let Some(lane) = presence_lane(self.key.kind()) {
            difference[lane] = 0.0;
        }
        difference
    }

    /// Bends the track so that it has `value` at fraction 0 or 1, as `end` says.
    pub(crate) fn move_end(&mut self, end: usize, value: Lanes) {
        self.ends[end] = match self.course {
            None => value,
            Some(_) => add(self.ends[end], self.difference(value, self.undisturbed(0, end as f64))),
        };
    }

    /// Prepares it for being bent toward `target`, if it leads elsewhere. Returns the end to give it.
    pub(crate) fn turn_home(&mut self, target: Lanes, time: Nanos) -> Lanes {
        let (end, first) = (self.destination(), self.undisturbed(0, 0.0));
        // The geometry of a `None` that it was given may be wider than that of the target.
        if let Some(lane) = presence_lane(self.key.kind()).filter(|&lane| target[lane] == 0.0) {
            return [end, first].into_iter().find(|it| it[lane] == 0.0).unwrap_or(target);
        }
        // What is still to come of a fade in parts must not happen on the way back.
        if self.course.is_some() && self.key.kind() == ValueKind::Scalar && !is_close(&end, &target)
        {
            (self.ends, self.course) =
                ([self.undisturbed(time, self.fraction(time, false)); 2], None);
        }
        target
    }

    /// Fills in the geometry of a bare `None`, and checks what can be checked before it plays.
    #[inline]
    pub(crate) fn bind(&mut self, tree: &Tree) -> Result<()> {
        if self.course.is_none() && presence_lane(self.key.kind()).is_some() {
            for end in self.ends.iter_mut().filter(|end| **end == [0.0; 6]) {
                *end = tree.resolve(self.node, self.key, *end)?;
            }
        }
        let first = if self.course.is_none() { self.ends[0] } else { self.undisturbed(0, 0.0) };
        if !first.iter().chain(&self.destination()).all(|lane| lane.is_finite()) {
            return Err(rendernode_tree::Error::NotFinite(self.key.name()).into());
        }
        Ok(())
    }

    /// What is left of the track without the lanes of `taken`, which overlaps it.
    pub(crate) fn without(&self, taken: PropertyKey) -> impl Iterator<Item = Self> {
        let left = move |part: &PropertyKey| part.overlaps(self.key) && !part.overlaps(taken);
        PARTS.into_iter().filter(left).map(|part| self.part(part))
    }

    /// The track of a property that is a part of this one's.
    pub(crate) fn part(&self, part: PropertyKey) -> Self {
        let whole = self.key;
        let pick = move |value: Lanes| overlay([0.0; 6], part, value, whole);
        let course = self.course.clone().map(|course| match course {
            Course::OfFraction(course) => Course::of_fraction(move |f| pick((course.0)(f))),
            Course::OfTime(course) => Course::of_time(move |time| pick((course.0)(time))),
        });
        let drift = self.drift.as_ref().map(|drift| Box::new(drift.map(pick)));
        let (ends, easing) = (self.ends.map(pick), self.easing.clone());
        Self { key: part, ends, course, drift, easing, ..*self }
    }
}

/// `value` of `key`, with the lanes that it shares with `other_key` taken from `other`.
pub(crate) fn overlay(
    mut value: Lanes,
    key: PropertyKey,
    other: Lanes,
    other_key: PropertyKey,
) -> Lanes {
    let Some((lanes, others)) = key.lanes().zip(other_key.lanes()) else {
        return if key == other_key { other } else { value };
    };
    for lane in lanes.start.max(others.start)..lanes.end.min(others.end) {
        value[lane - lanes.start] = other[lane - others.start];
    }
    value
}

#[inline]
pub(crate) fn add(a: Lanes, b: Lanes) -> Lanes {
    std::array::from_fn(|i| a[i] + b[i])
}

#[inline]
pub(crate) fn scale(value: Lanes, factor: f64) -> Lanes {
    value.map(|lane| lane * factor as f32)
}

/// Equal but for rounding.
#[inline]
pub(crate) fn is_close(a: &Lanes, b: &Lanes) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).abs() <= 1e-4 + a.abs() * 1e-6)
}

/// The least change of a property that the eye can see, which tells a spring when it is at rest.
pub(crate) fn least_visible_change(key: PropertyKey) -> f64 {
    let among = |keys: &[PropertyKey]| keys.iter().any(|other| other.overlaps(key));
    if key.kind() == ValueKind::Affine || !has_momentum(key) || among(&[prop::SCALE.key()]) {
        1.0 / 256.0
    } else if among(&[prop::ROTATION.key(), prop::ROTATION_X.key(), prop::ROTATION_Y.key()]) {
        0.1
    } else if key.is_content() {
        // Its unit is not known.
        1.0 / 256.0
    } else {
        1.0
    }
}

/// Opacity and colour have none: a fade that is turned back must not first go on fading.
pub(crate) fn has_momentum(key: PropertyKey) -> bool {
    let alphas = [prop::ALPHA, prop::TRANSITION_ALPHA, prop::ANIMATION_ALPHA];
    key.kind() != ValueKind::Color && !alphas.iter().any(|alpha| alpha.key() == key)
}
