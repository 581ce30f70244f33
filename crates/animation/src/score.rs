//! Turns an [`Animator`] into tracks on one timeline, touching nothing until all is checked.

use rendernode_tree::{Lanes, NodeId, PropertyKey, Tree, Value, prop};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::animator::{Change, Ordering, Pace};
use crate::drift::settling_time;
use crate::error::{require, require_positive};
use crate::time::{self, DEFAULT_DURATION, FOREVER, Nanos, Repeat, Span, nanos};
use crate::track::{Course, add, least_visible_change, overlay, scale};
use crate::{Animations, Animator, Error, Interpolator, Result, Track};

/// What the events of an animation are derived from: one for each animator that is not a set.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) span: Span,
    /// When it reports its start.
    pub(crate) opens: Nanos,
    pub(crate) easing: Interpolator,
}

impl Part {
    pub(crate) fn linear(span: Span) -> Self {
        Self { span, opens: span.start, easing: Interpolator::LINEAR }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Score {
    pub(crate) tracks: Vec<Track>,
    pub(crate) parts: SmallVec<[Part; 1]>,
    pub(crate) is_set: bool,
    /// The wait before play time 0.
    pub(crate) delay: Nanos,
    pub(crate) length: Nanos,
}

struct Composer<'a> {
    tree: &'a Tree,
    animations: &'a Animations,
    score: Score,
    /// The tracks so far of each node, kept only for a set.
    by_node: FxHashMap<NodeId, SmallVec<[usize; 4]>>,
}

impl Score {
    pub(crate) fn compose(
        animator: &Animator,
        node: NodeId,
        tree: &Tree,
        animations: &Animations,
    ) -> Result<Self> {
        let (is_set, delay) = (animator.ordering.is_some(), nanos(animator.delay));
        let score = Self { is_set, delay, ..Self::default() };
        let mut composer = Composer { tree, animations, score, by_node: FxHashMap::default() };
        let length = composer.add(animator, node, &Pace::default(), 0)?;
        composer.score.tracks.sort_by_key(|track| track.span.start);
        Ok(Self { length, ..composer.score })
    }

    /// Prepares it for playing from its end. A lone animator then sets out from its end value, even
    /// if its last round plays the other way.
    pub(crate) fn reversed(mut self) -> Result<Self> {
        if self.is_set {
            return if self.length == FOREVER { Err(Error::Endless) } else { Ok(self) };
        }
        let span = &mut self.parts[0].span;
        if let Repeat::Count(count) = span.repeat
            && span.is_mirrored(count.into())
        {
            (span.start, span.repeat) = (-span.period, Repeat::Count(count.saturating_add(1)));
            self.tracks.iter_mut().for_each(|track| track.span = *span);
        }
        Ok(self)
    }
}

impl Composer<'_> {
    /// Returns when the animator ends. Its delay is already in `start`.
    fn add(
        &mut self,
        animator: &Animator,
        node: NodeId,
        outer: &Pace,
        start: Nanos,
    ) -> Result<Nanos> {
        let (node, own) = (animator.node.unwrap_or(node), &animator.pace);
        let pace = Pace {
            duration: outer.duration.or(own.duration),
            interpolator: outer.interpolator.clone().or_else(|| own.interpolator.clone()),
            spring: outer.spring.or(own.spring),
        };
        let Some(ordering) = animator.ordering else {
            return self.add_leaf(animator, node, pace, start);
        };
        let bare = animator.changes.is_empty() && animator.repeat.is_none();
        require(bare, "a set of animators", "leave properties and repeats to its children")?;
        animator.children.iter().try_fold(start, |end, child| {
            let after = if ordering == Ordering::Sequence { end } else { start };
            let start = (after + nanos(child.delay)).min(FOREVER);
            Ok(end.max(self.add(child, node, &pace, start)?))
        })
    }

    fn add_leaf(
        &mut self,
        leaf: &Animator,
        node: NodeId,
        pace: Pace,
        start: Nanos,
    ) -> Result<Nanos> {
        self.tree.check(node)?;
        if let Some(change) = leaf.least_visible_change {
            require_positive(change, "the least visible change")?;
        }
        let span = Span::once(start, nanos(pace.duration.unwrap_or(DEFAULT_DURATION)));
        let mut part = Part { easing: pace.interpolator.unwrap_or_default(), ..Part::linear(span) };
        part.easing.validate()?;

        let first = self.score.tracks.len();
        for (key, change) in &leaf.changes {
            let mut track = self.track(leaf, node, *key, change, &mut part)?;
            track.bind(self.tree)?;
            key.validate(&track.destination())?;
            self.score.tracks.push(track);
        }

        let self_paced = |change: &Change| matches!(change, Change::Fling(_) | Change::Frames(_));
        let spring = pace.spring.filter(|_| !leaf.changes.iter().any(|(_, c)| self_paced(c)));
        let mut velocities = SmallVec::<[Lanes; 4]>::new();
        if let Some(spring) = spring {
            let mut longest = if leaf.changes.is_empty() { nanos(spring.duration()) } else { 0 };
            for track in &self.score.tracks[first..] {
                let velocity = self.start_velocity(leaf, track, start)?;
                let way = track.difference(track.undisturbed(0, 0.0), track.destination());
                let least = leaf.least_visible_change.unwrap_or(least_visible_change(track.key));
                let time = match track.course {
                    None => settling_time(spring, way, velocity, least),
                    Some(_) => nanos(spring.duration()),
                };
                longest = longest.max(time);
                velocities.push(velocity);
            }
            part.span.period = longest;
            part.easing = Interpolator::sprung(spring, time::seconds(longest));
        }
        if let Some((repeat, mode)) = leaf.repeat {
            // With no time to play in, an animator goes to its end value and stays there.
            let instant = self.animations.duration_scale() == 0.0;
            part.span.repeat = if instant { Repeat::Count(0) } else { repeat };
            part.span.mode = mode;
        }

        for (index, track) in self.score.tracks.iter_mut().enumerate().skip(first) {
            (track.span, track.easing) = (part.span, part.easing.clone());
            track.kick(velocities.get(index - first).copied().unwrap_or_default());
            if self.score.is_set {
                self.by_node.entry(node).or_default().push(index);
            }
        }
        let end = part.span.end();
        self.score.parts.push(part);
        Ok(end)
    }

    fn track(
        &self,
        leaf: &Animator,
        node: NodeId,
        key: PropertyKey,
        change: &Change,
        part: &mut Part,
    ) -> Result<Track> {
        let present = self.value_at(node, key, part.span.start)?;
        let mut origin = [0.0; 6];
        if leaf.in_parent_space {
            let corner = self.tree.target_lanes(node, prop::POSITION.key())?;
            origin = overlay(origin, key, scale(corner, -1.0), prop::TRANSLATION.key());
        }
        let given = move |value: Option<Lanes>| value.map_or(present, |value| add(value, origin));
        let between = |from, to| Track::from_lanes(node, key, from, to);
        Ok(match change {
            Change::Between(from, to) => between(given(*from), given(Some(*to))),
            Change::By(amount) => between(present, add(present, *amount)),
            Change::Keyframes(keyframes) => {
                keyframes.validate()?;
                keyframes.values().flatten().try_for_each(|value| key.validate(value))?;
                let resolve = |value| self.tree.resolve(node, key, value).unwrap_or(value);
                let keyframes = keyframes.map(|value| resolve(given(*value)));
                Track::from_keyframes(node, key, keyframes.completed(present))
            }
            Change::Path(path, skipped) => {
                let (path, skipped, used) = (path.clone(), *skipped, key.kind().lanes());
                let course = Course::of_fraction(move |fraction| {
                    let point = path.point_at(fraction).to_lanes();
                    let lane = |i| if i < used { point[i + skipped] } else { 0.0 };
                    given(Some(std::array::from_fn(lane)))
                });
                Track::from_course(node, key, course)
            }
            Change::Fling(fling) => {
                let least = leaf.least_visible_change.unwrap_or(least_visible_change(key));
                let (stop, seconds) = fling.stop(present[0].into(), least)?;
                part.span.period = time::from_seconds(seconds);
                part.easing = Interpolator::decay(fling.drag() * seconds);
                between(present, (stop as f32).to_lanes())
            }
            Change::Frames(ends) => {
                require(!ends.is_empty(), "a frame animation", "have a frame")?;
                let (ends, last) = (ends.clone(), ends.len() - 1);
                part.span = Span { period: ends[last], stepped: true, ..part.span };
                part.easing = Interpolator::LINEAR;
                let course = Course::of_fraction(move |fraction| {
                    let time = (fraction * ends[last] as f64).round() as Nanos;
                    (ends.partition_point(|&end| end <= time).min(last) as f32).to_lanes()
                });
                Track::from_course(node, key, course)
            }
        })
    }

    /// What the property will show at `time`, after the earlier children of the set.
    fn value_at(&self, node: NodeId, key: PropertyKey, time: Nanos) -> Result<Lanes> {
        let earlier = self.by_node.get(&node).into_iter().flatten();
        let started = earlier.map(|&index| &self.score.tracks[index]).filter(|track| {
            track.key.overlaps(key) && (track.span.start < time || track.span.end() <= time)
        });
        let apply = |value, track: &Track| overlay(value, key, track.value(time, false), track.key);
        Ok(started.fold(self.tree.shown_lanes(node, key)?, apply))
    }

    fn start_velocity(&self, leaf: &Animator, track: &Track, start: Nanos) -> Result<Lanes> {
        let at_once = start == 0 && self.score.delay == 0;
        let inherited = at_once.then(|| self.animations.velocity(track.node, track.key));
        let apply = |velocity, &(key, given)| overlay(velocity, track.key, given, key);
        let velocity = leaf.velocities.iter().fold(inherited.unwrap_or_default(), apply);
        require(velocity.iter().all(|lane| lane.is_finite()), "a velocity", "be finite")?;
        Ok(velocity)
    }
}
