//! What one view does in a motion scene, as a pure function of the scene's progress.

use rendernode_animation::{Blend, Interpolator, MotionPath, PathMotion};
use rendernode_layout::{Constraint, PathArc};
use rendernode_tree::kurbo::{Point, Rect, Size};
use rendernode_tree::{Color, Lanes, NodeId, PropertyKey, Tree, Value, ValueKind};

use super::MotionScene;
use super::curve::{Curve, locate};
use super::keys::{Timed, ViewKeys, insert};
use super::wave::Oscillator;

/// What a scene says of one of its container's children.
#[derive(Default)]
pub(crate) struct Role<'a> {
    constraints: [Option<&'a Constraint>; 2],
    keys: Option<&'a ViewKeys>,
    arc: Option<PathArc>,
}

impl MotionScene {
    pub(crate) fn role(&self, tree: &Tree, node: NodeId) -> Role<'_> {
        let constraints = self.poses.each_ref().map(|set| set.find(tree, node));
        let arc = self.arc.or(constraints[0].and_then(Constraint::arc));
        Role { constraints, keys: self.keys_of(tree, node), arc }
    }

    /// The part of the progress that each child waits for, in a staggered scene. `corner` is where a
    /// child ends.
    pub(crate) fn delays(&self, tree: &Tree, corner: impl Fn(NodeId) -> Point) -> Delays {
        if self.stagger == 0.0 {
            return Delays::default();
        }
        let own =
            |node| Some((node, self.sets[0].find(tree, node)?.stagger()? * self.stagger.signum()));
        let mut ranks: Vec<_> = tree.children(self.container).filter_map(own).collect();
        if ranks.is_empty() {
            let by_place = |node| (node, corner(node).y + corner(node).x * self.stagger.signum());
            ranks.extend(tree.children(self.container).map(by_place));
        }
        let numbers = ranks.iter().map(|it| it.1);
        let (low, high) =
            (numbers.clone().fold(f64::MAX, f64::min), numbers.fold(f64::MIN, f64::max));
        let spread = self.stagger.abs().min(1.0);
        let delay =
            |(node, rank)| (node, Delay { wait: spread * (high - rank) / (high - low), spread });
        ranks.into_iter().filter(|_| low < high).map(delay).collect()
    }
}

pub(crate) type Delays = rustc_hash::FxHashMap<NodeId, Delay>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Delay {
    wait: f64,
    /// The longest wait, by which every child's motion is shortened.
    spread: f64,
}

impl Role<'_> {
    /// The properties that it states a value of.
    pub(crate) fn properties(&self) -> Vec<PropertyKey> {
        let constraints = self.constraints.into_iter().flatten();
        let stated =
            constraints.flat_map(|it| it.values().iter().chain(it.custom())).map(|it| it.0);
        let mut keys = Vec::<PropertyKey>::new();
        for key in stated.chain(self.keys.into_iter().flat_map(ViewKeys::properties)) {
            if !keys.iter().any(|other| other.overlaps(key)) {
                keys.push(key);
            }
        }
        keys
    }

    pub(crate) fn pace(&self, delay: Option<Delay>) -> Pace {
        let first = self.constraints[0].and_then(|start| Some((0.0, start.easing()?.clone())));
        let mut easings: Vec<_> = first.into_iter().collect();
        for (time, key) in self.keys.iter().flat_map(|keys| &keys.positions).filter(|it| it.0 < 1.0)
        {
            key.easing.iter().for_each(|easing| insert(&mut easings, *time, easing.clone()));
        }
        Pace { delay, easings }
    }

    /// The way between two boxes in a parent of this size.
    pub(crate) fn way(&self, ends: [Rect; 2], parent: Size) -> rendernode_animation::Result<Way> {
        let keys = self.keys.map_or(&[][..], |keys| &keys.positions);
        let mut stops = vec![(0.0, (ends[0], self.arc)), (1.0, (ends[1], None))];
        for (time, key) in keys {
            let arc = key.arc.or(self.arc.filter(|_| *time == 0.0));
            insert(&mut stops, *time, (key.bounds(*time, ends, parent), arc));
        }
        let linear = self.keys.is_some_and(|keys| keys.linear);
        let curve = |part: fn(&Rect) -> f64| {
            Curve::new(
                stops.iter().map(|(time, (bounds, _))| (*time, part(bounds))).collect(),
                linear,
            )
        };
        let resizes = ends[0].size() != ends[1].size();
        Ok(Way {
            moves: stops.iter().any(|(_, (bounds, _))| bounds.origin() != ends[0].origin()),
            corner: [curve(Rect::min_x), curve(Rect::min_y)],
            // The arcs of keys count only if the view sets off with one.
            arcs: stops[0].1.1.map(|_| arcs(&stops)).transpose()?,
            size: resizes.then(|| [curve(Rect::width), curve(Rect::height)]).ok_or(ends[0].size()),
        })
    }

    /// The course of a property between two values, unless it stays as it is.
    pub(crate) fn course(&self, key: PropertyKey, [start, end]: [Lanes; 2]) -> Option<Course> {
        let mut cycles = self.keys.iter().flat_map(|keys| &keys.cycles);
        if let Some(cycle) = cycles.find(|it| it.property.key() == key && !it.by_time) {
            return Some(Course::Swinging(Box::new(cycle.oscillator())));
        }
        let keyed = self.keys.and_then(|keys| keys.attributes.iter().find(|it| it.key == key));
        let mut stops = vec![(0.0, start), (1.0, end)];
        keyed.iter().flat_map(|it| &it.values).for_each(|&(time, it)| insert(&mut stops, time, it));
        stops.iter().any(|(_, value)| *value != start).then(|| match key.kind() {
            ValueKind::Scalar => {
                let points = stops.iter().map(|(time, value)| (*time, value[0].into())).collect();
                Course::Number(Curve::new(points, keyed.is_none_or(|it| it.linear)))
            }
            kind => Course::Blended(kind, stops),
        })
    }
}

/// From the progress of the scene to that of one view.
#[derive(Debug)]
pub(crate) struct Pace {
    delay: Option<Delay>,
    /// Each lasts from its time to that of the next.
    easings: Timed<Interpolator>,
}

impl Pace {
    pub(crate) fn at(&self, progress: f64) -> f64 {
        self.eased(match self.delay {
            Some(Delay { wait, .. }) if progress <= wait => 0.0,
            Some(Delay { wait, spread }) if progress < 1.0 => {
                ((progress - wait) / (1.0 - spread)).min(1.0)
            }
            _ => progress,
        })
    }

    /// The same with no wait.
    pub(crate) fn eased(&self, progress: f64) -> f64 {
        let next = self.easings.partition_point(|(start, _)| *start <= progress.max(0.0));
        let Some((start, easing)) = self.easings[..next].last() else { return progress };
        let length = self.easings.get(next).map_or(1.0, |(end, _)| *end) - start;
        start + length * easing.sample(((progress - start) / length).clamp(0.0, 1.0))
    }
}

/// The bounds of a view, by its own progress.
#[derive(Debug)]
pub(crate) struct Way {
    pub(super) moves: bool,
    corner: [Curve; 2],
    /// The path from each stop to the next. The last stop has none.
    arcs: Option<Timed<Option<MotionPath>>>,
    /// The size itself, if it does not change.
    size: Result<[Curve; 2], Size>,
}

impl Way {
    pub(super) fn resizes(&self) -> bool {
        self.size.is_ok()
    }

    pub(super) fn corner(&self, at: f64) -> Point {
        let on_arc = self.arcs.as_ref().and_then(|arcs| {
            let (span, along) = locate(arcs, at);
            Some(arcs[span].1.as_ref()?.point_at(along))
        });
        on_arc.unwrap_or_else(|| Point::new(self.corner[0].at(at), self.corner[1].at(at)))
    }

    pub(super) fn size(&self, at: f64) -> Size {
        match &self.size {
            Ok([width, height]) => Size::new(width.at(at), height.at(at)).max(Size::ZERO),
            Err(size) => *size,
        }
    }

    pub(crate) fn bounds(&self, at: f64) -> Rect {
        Rect::from_origin_size(self.corner(at), self.size(at))
    }
}

/// A property of a view, by its own progress.
#[derive(Debug)]
pub(crate) enum Course {
    Number(Curve),
    Swinging(Box<Oscillator>),
    Blended(ValueKind, Timed<Lanes>),
}

impl Course {
    pub(crate) fn at(&self, at: f64) -> Lanes {
        match self {
            Self::Number(curve) => (curve.at(at) as f32).to_lanes(),
            Self::Swinging(oscillator) => (oscillator.at(at) as f32).to_lanes(),
            Self::Blended(kind, stops) => {
                let (span, along) = locate(stops, at);
                let [from, to] = [stops[span].1, stops[span + 1].1];
                match kind {
                    ValueKind::Color => {
                        Color::from_lanes(from).blend(&Color::from_lanes(to), along).to_lanes()
                    }
                    _ => std::array::from_fn(|lane| from[lane].blend(&to[lane], along)),
                }
            }
        }
    }
}

/// The path of the top left corner from each stop to the next. A stop with no arc of its own goes
/// on with the one before.
fn arcs(
    stops: &Timed<(Rect, Option<PathArc>)>,
) -> rendernode_animation::Result<Timed<Option<MotionPath>>> {
    let (mut bent, mut vertical) = (false, true);
    let path = |&[(time, (from, arc)), (_, (to, _))]: &[(f64, (Rect, Option<PathArc>)); 2]| {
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
        Ok((time, Some(MotionPath::new(&motion.path(from.origin(), to.origin()))?)))
    };
    stops.array_windows().map(path).chain([Ok((1.0, None))]).collect()
}
