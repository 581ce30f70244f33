//! The transition that plays a motion scene.
//!
//! Every course is worked out from the scene's start to its end, as a function of progress. Played
//! backward, only the progress is turned round.

use std::sync::Arc;

use rendernode_animation::{Blend, Endpoint, Interpolator, MotionPath, PathMotion, Track};
use rendernode_layout::{Constraint, PathArc};
use rendernode_transition::{Capture, Change, Effect, Presence, Result, Tracks};
use rendernode_tree::kurbo::{Point, Rect, Size};
use rendernode_tree::{Color, Lanes, NodeId, Property, PropertyKey, Tree, Value, prop};

use super::MotionScene;
use super::curve::{Curve, locate};
use super::keys::{KeyedProperty, ViewKeys, insert};

pub(super) struct Motion {
    pub(super) scene: MotionScene,
    pub(super) backward: bool,
}

type Values = Vec<(PropertyKey, Lanes)>;

/// What a scene says of one of its container's children. Of deeper nodes it says nothing.
#[derive(Default)]
struct Role<'a> {
    constraints: [Option<&'a Constraint>; 2],
    keys: Option<&'a ViewKeys>,
    arc: Option<PathArc>,
    /// Whether the scene that it belongs to is played from its end to its start.
    backward: bool,
}

/// From the fraction of the transition to the progress of one view.
struct Pace {
    backward: bool,
    whole: Interpolator,
    /// Each lasts from its time to that of the next.
    easings: Vec<(f64, Interpolator)>,
}

impl Pace {
    fn at(&self, fraction: f64) -> f64 {
        let progress = self.whole.sample(if self.backward { 1.0 - fraction } else { fraction });
        let next = self.easings.partition_point(|(start, _)| *start <= progress.max(0.0));
        let Some((start, easing)) = self.easings[..next].last() else { return progress };
        let length = self.easings.get(next).map_or(1.0, |(end, _)| *end) - start;
        start + length * easing.sample(((progress - start) / length).clamp(0.0, 1.0))
    }
}

impl Effect for Motion {
    type Values = Values;

    fn capture(&self, node: Capture<'_>) -> Option<Values> {
        let role = self.role(node.tree(), node.node());
        let constraints = role.constraints.into_iter().flatten();
        let stated =
            constraints.flat_map(|it| it.values().iter().chain(it.custom())).map(|it| it.0);
        let keyed = role.keys.iter().flat_map(|keys| &keys.attributes).map(|keyed| keyed.key);
        let mut values = Values::new();
        for key in stated.chain(keyed) {
            if !values.iter().any(|(other, _)| other.overlaps(key)) {
                values.extend(node.lanes(key).map(|value| (key, value)));
            }
        }
        Some(values)
    }

    fn animate(&self, change: &Change<'_, Values>, tracks: &mut Tracks<'_>) -> Result<()> {
        let role = self.role(change.tree(), change.node());
        let view = View { node: change.node(), pace: Arc::new(self.pace(&role)) };
        if let Some(bounds) = change.bounds() {
            let tree = change.tree();
            let parent = tree.parent(view.node).and_then(|it| tree.target(it, prop::SIZE).ok());
            view.travel(role.forward(bounds), &role, parent.unwrap_or_default(), tracks)?;
        }
        let opacity = match change.presence() {
            Presence::Staying => None,
            Presence::Appearing => {
                let lingering = change.start().filter(|start| start.is_drawn());
                Some((lingering.map_or(0.0, |start| start.get(prop::TRANSITION_ALPHA)), 1.0))
            }
            Presence::Disappearing => {
                tracks.keep();
                Some((change.subject().get(prop::TRANSITION_ALPHA), 0.0))
            }
        };
        if let Some((from, to)) = opacity {
            tracks.push(view.paced(Track::new(view.node, prop::TRANSITION_ALPHA, from, to)));
        }

        let Some((before, after)) = change.values() else { return Ok(()) };
        for &(key, to) in after {
            let Some(&(_, from)) = before.iter().find(|(other, _)| *other == key) else { continue };
            match role.keys.and_then(|keys| keys.attributes.iter().find(|keyed| keyed.key == key)) {
                Some(keyed) => view.pass_through(role.forward((from, to)), keyed, tracks),
                None if from != to => {
                    tracks.push(view.paced(Track::from_lanes(view.node, key, from, to)));
                }
                None => {}
            }
        }
        Ok(())
    }
}

impl Motion {
    fn role(&self, tree: &Tree, node: NodeId) -> Role<'_> {
        let parent = tree.parent(node);
        let driven = self.scene.driven.iter().filter(|(_, [start, end])| start != end);
        let driven = driven.map(|(scene, [start, _])| (scene, *start == Endpoint::End));
        let mut scenes = std::iter::once((&self.scene, false)).chain(driven);
        let Some((scene, turned)) = scenes.find(|(scene, _)| Some(scene.container) == parent)
        else {
            return Role { backward: self.backward, ..Role::default() };
        };
        let constraints = scene.sets.each_ref().map(|set| set.find(tree, node));
        let keys = tree.keys(node).ok().and_then(|keys| scene.keys.get(keys.id.as_ref()?));
        let arc = constraints[0].and_then(Constraint::arc).or(scene.arc);
        Role { constraints, keys, arc, backward: self.backward != turned }
    }

    fn pace(&self, role: &Role<'_>) -> Pace {
        let first = role.constraints[0].and_then(|start| Some((0.0, start.easing()?.clone())));
        let positions = role.keys.iter().flat_map(|keys| &keys.positions);
        let later = positions.filter_map(|(time, key)| Some((*time, key.easing.clone()?)));
        let easings = first.into_iter().chain(later).collect();
        Pace { backward: role.backward, whole: self.scene.interpolator.clone(), easings }
    }
}

impl Role<'_> {
    /// An old and a new value, as those at the scene's start and end.
    fn forward<T>(&self, (old, new): (T, T)) -> [T; 2] {
        if self.backward { [new, old] } else { [old, new] }
    }
}

/// Makes the tracks of one node.
struct View {
    node: NodeId,
    pace: Arc<Pace>,
}

impl View {
    /// Gives the view's pace to a track that goes straight from its old value to its new one.
    fn paced(&self, mut track: Track) -> Track {
        let pace = self.pace.clone();
        track.set_interpolator(Interpolator::custom(move |fraction| match pace.backward {
            true => 1.0 - pace.at(fraction),
            false => pace.at(fraction),
        }));
        track
    }

    fn track<T: Value>(
        &self,
        property: Property<T>,
        course: impl Fn(f64) -> T + Send + Sync + 'static,
    ) -> Track {
        let pace = self.pace.clone();
        let mut track =
            Track::from_fn(self.node, property, move |fraction| course(pace.at(fraction)));
        track.set_interpolator(Interpolator::LINEAR);
        track
    }

    fn travel(
        &self,
        ends: [Rect; 2],
        role: &Role<'_>,
        parent: Size,
        tracks: &mut Tracks<'_>,
    ) -> Result<()> {
        let keys = role.keys.map_or(&[][..], |keys| &keys.positions);
        let keyed = keys.iter().map(|(time, key)| (*time, key.bounds(*time, ends, parent)));
        let stops: Vec<_> =
            [(0.0, ends[0])].into_iter().chain(keyed).chain([(1.0, ends[1])]).collect();
        let linear = role.keys.is_some_and(|keys| keys.linear);
        let curve = |part: fn(&Rect) -> f64| {
            Curve::new(stops.iter().map(|(time, bounds)| (*time, part(bounds))).collect(), linear)
        };
        if ends[0].size() != ends[1].size() {
            let (width, height) = (curve(Rect::width), curve(Rect::height));
            let size = move |at| Size::new(width.at(at), height.at(at)).max(Size::ZERO);
            tracks.push(self.track(prop::SIZE, size));
        }
        if stops.iter().all(|(_, bounds)| bounds.origin() == ends[0].origin()) {
            return Ok(());
        }
        let arcs: Vec<_> =
            [role.arc].into_iter().chain(keys.iter().map(|(_, key)| key.arc)).collect();
        if arcs.iter().all(Option::is_none) {
            let (x, y) = (curve(Rect::min_x), curve(Rect::min_y));
            tracks.push(self.track(prop::POSITION, move |at| Point::new(x.at(at), y.at(at))));
        } else {
            let paths = arc_paths(&stops, &arcs)?;
            tracks.push(self.track(prop::POSITION, move |at| {
                let (span, along) = locate(&stops, at);
                paths[span].point_at(along)
            }));
        }
        Ok(())
    }

    fn pass_through(
        &self,
        [start, end]: [Lanes; 2],
        keyed: &KeyedProperty,
        tracks: &mut Tracks<'_>,
    ) {
        let mut stops = vec![(0.0, start), (1.0, end)];
        keyed.values.iter().for_each(|&(time, value)| insert(&mut stops, time, value));
        if let Some(number) = keyed.key.typed::<f32>() {
            let points = stops.iter().map(|(time, value)| (*time, value[0].into())).collect();
            let curve = Curve::new(points, keyed.linear);
            tracks.push(self.track(number, move |at| curve.at(at) as f32));
        } else if let Some(color) = keyed.key.typed::<Color>() {
            tracks.push(self.track(color, move |at| {
                let (span, along) = locate(&stops, at);
                Color::from_lanes(stops[span].1).blend(&Color::from_lanes(stops[span + 1].1), along)
            }));
        }
    }
}

/// The path of the top left corner from each stop to the next. A stop with no arc of its own goes
/// on with the one before.
fn arc_paths(stops: &[(f64, Rect)], arcs: &[Option<PathArc>]) -> Result<Vec<MotionPath>> {
    let (mut bent, mut vertical) = (false, true);
    let path = |(span, arc): (&[(f64, Rect)], &Option<PathArc>)| {
        (bent, vertical) = match arc {
            None => (bent, vertical),
            Some(PathArc::StartVertical) => (true, true),
            Some(PathArc::StartHorizontal) => (true, false),
            Some(PathArc::Flip) => (true, !vertical),
            Some(_) => (false, vertical),
        };
        let motion = match (bent, vertical) {
            (false, _) => PathMotion::STRAIGHT,
            (true, true) => PathMotion::vertical_first(),
            (true, false) => PathMotion::horizontal_first(),
        };
        Ok(MotionPath::new(&motion.path(span[0].1.origin(), span[1].1.origin()))?)
    };
    stops.windows(2).zip(arcs).map(path).collect()
}
