//! Paths to move along, and rules that make one for any two points.

use std::f64::consts::SQRT_2;
use std::sync::Arc;

use rendernode_tree::kurbo::{Affine, BezPath, ParamCurve, PathSeg, Point, Vec2};

use crate::Result;
use crate::error::require;
use crate::shared::Shared;

/// A path that is followed at a constant speed. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct MotionPath(Arc<Measured>);

#[derive(Debug)]
struct Measured {
    start: Point,
    segments: Vec<PathSeg>,
    /// The length up to the end of each of the [`STEPS`] pieces of each segment.
    lengths: Vec<f32>,
}

/// Enough to keep the speed even to a twentieth of a pixel on a curve that crosses a screen.
const STEPS: usize = 48;

impl MotionPath {
    /// Measures a path. The gaps between its subpaths are jumped in no time.
    pub fn new(path: &BezPath) -> Result<Self> {
        let start = path.elements().first().and_then(|first| first.end_point());
        require(start.is_some(), "a motion path", "have a point")?;
        require(path.is_finite(), "a motion path", "be finite")?;
        let segments: Vec<_> = path.segments().collect();
        let mut lengths = Vec::with_capacity(segments.len() * STEPS);
        let mut length = 0.0;
        for segment in &segments {
            let mut last = segment.start();
            for step in 1..=STEPS {
                let point = segment.eval(step as f64 / STEPS as f64);
                length += (point - last).hypot2().sqrt();
                lengths.push(length as f32);
                last = point;
            }
        }
        Ok(Self(Arc::new(Measured { start: start.unwrap_or_default(), segments, lengths })))
    }

    /// The point at `fraction` of the length. Beyond its ends the path runs on straight.
    pub fn point_at(&self, fraction: f64) -> Point {
        const NEAR: f64 = 1e-3;
        let Measured { start, segments, lengths } = &*self.0;
        let Some(&total) = lengths.last().filter(|&&total| total > 0.0) else { return *start };
        if !(0.0..=1.0).contains(&fraction) {
            let (end, inside) = if fraction < 0.0 { (0.0, NEAR) } else { (1.0, 1.0 - NEAR) };
            let beyond = (fraction - end) / (inside - end);
            return self.point_at(end).lerp(self.point_at(inside), beyond);
        }
        let wanted = fraction * f64::from(total);
        let piece = lengths.partition_point(|&length| f64::from(length) < wanted);
        let before = piece.checked_sub(1).map_or(0.0, |piece| f64::from(lengths[piece]));
        let within = (wanted - before) / (f64::from(lengths[piece]) - before).max(f64::EPSILON);
        segments[piece / STEPS].eval(((piece % STEPS) as f64 + within) / STEPS as f64)
    }
}

/// A rule that gives the path from one point to another. The default is a straight line.
#[derive(Clone, Debug, Default)]
pub struct PathMotion(Option<Shared<dyn Fn(Point, Point) -> BezPath + Send + Sync>>);

impl PathMotion {
    /// A straight line.
    pub const STRAIGHT: Self = Self(None);

    /// Android's `ArcMotion` with its default angles: 0, 0 and 70 degrees.
    pub fn arc() -> Self {
        Self::sagging([0.0, 0.0, 70.0])
    }

    /// One cubic that sags downward. The first two angles are the least arc of a move that is
    /// nearly horizontal or nearly vertical, and the third is the greatest arc of any move.
    pub fn arc_with_angles(min_horizontal: f64, min_vertical: f64, max: f64) -> Result<Self> {
        let angles = [min_horizontal, min_vertical, max];
        let inside = angles.iter().all(|angle| (0.0..=90.0).contains(angle));
        require(inside, "the angle of an arc", "lie between 0 and 90 degrees")?;
        Ok(Self::sagging(angles))
    }

    /// A quarter of an ellipse that sets out horizontally, as in ConstraintLayout.
    pub fn horizontal_first() -> Self {
        Self::custom(|from, to| quarter_ellipse(from, Point::new(to.x, from.y), to))
    }

    /// A quarter of an ellipse that sets out vertically, as in ConstraintLayout.
    pub fn vertical_first() -> Self {
        Self::custom(|from, to| quarter_ellipse(from, Point::new(from.x, to.y), to))
    }

    /// A path that is moved, turned and scaled until its ends meet those of the move.
    pub fn pattern(pattern: &BezPath) -> Result<Self> {
        require(pattern.is_finite(), "a pattern path", "be finite")?;
        let start = pattern.segments().next().map_or(Point::ZERO, |first| first.start());
        let end = pattern.segments().last().map_or(start, |last| last.end());
        require(start.distance(end) > 1e-9, "a pattern path", "not end where it starts")?;
        let unit = chord(start, end).inverse() * pattern;
        Ok(Self::custom(move |from, to| chord(from, to) * &unit))
    }

    /// Any rule. It must be a pure function.
    pub fn custom(path: impl Fn(Point, Point) -> BezPath + Send + Sync + 'static) -> Self {
        Self(Some(Shared(Arc::new(path))))
    }

    /// Whether it is [`STRAIGHT`](Self::STRAIGHT).
    pub fn is_straight(&self) -> bool {
        self.0.is_none()
    }

    /// The path for one move. [`MotionPath`] follows it.
    pub fn path(&self, from: Point, to: Point) -> BezPath {
        self.0.as_ref().map_or_else(|| line(from, to), |path| (path.0)(from, to))
    }

    fn sagging(angles: [f64; 3]) -> Self {
        let tangents = angles.map(|angle| (angle / 2.0).to_radians().tan());
        Self::custom(move |from, to| sagging_arc(from, to, tangents))
    }
}

fn line(from: Point, to: Point) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(from);
    path.line_to(to);
    path
}

/// The similarity that takes (0, 0) to `from` and (1, 0) to `to`.
fn chord(from: Point, to: Point) -> Affine {
    let Vec2 { x, y } = to - from;
    Affine::new([x, y, -y, x, from.x, from.y])
}

/// The cubic's handles point at an apex that is equally far from both ends, level with the lower
/// end for a flat move and under the upper end for a steep one.
fn sagging_arc(from: Point, to: Point, [horizontal, vertical, most]: [f64; 3]) -> BezPath {
    let (way, middle) = (to - from, from.midpoint(to));
    let (upper, lower) = if from.y > to.y { (to, from) } else { (from, to) };
    let (natural, least) = if way.y == 0.0 {
        (Vec2::new(0.0, horizontal * way.x.abs() / 2.0), 0.0)
    } else if way.x == 0.0 {
        (Vec2::new(vertical * way.y.abs() / 2.0, 0.0), 0.0)
    } else if way.x.abs() < way.y.abs() {
        (upper + Vec2::new(0.0, way.hypot2() / (2.0 * way.y.abs())) - middle, vertical)
    } else {
        (lower + Vec2::new(way.hypot2() / (2.0 * (upper.x - lower.x)), 0.0) - middle, horizontal)
    };
    let (sag, half) = (natural.hypot(), way.hypot() / 2.0);
    let wanted = if sag < least * half { least * half } else { sag.min(most * half) };
    // As on Android, a greatest arc of zero is no limit.
    let apex = middle + if sag > 0.0 && wanted > 0.0 { natural * (wanted / sag) } else { natural };
    let mut path = BezPath::new();
    path.move_to(from);
    path.curve_to(from.midpoint(apex), apex.midpoint(to), to);
    path
}

/// Tangent to the two sides that meet at `corner`. Two cubics are true to 5 parts in a million.
fn quarter_ellipse(from: Point, corner: Point, to: Point) -> BezPath {
    const FLAT: f64 = 0.001;
    /// The length of the handles of an eighth of a unit circle.
    const HANDLE: f64 = 0.265_216_489_839_544;
    let (out, across) = (corner - from, to - corner);
    if out.hypot() < FLAT || across.hypot() < FLAT {
        return line(from, to);
    }
    let middle = from + out / SQRT_2 + across * (1.0 - 1.0 / SQRT_2);
    let tangent = (out + across) * (HANDLE / SQRT_2);
    let mut path = BezPath::new();
    path.move_to(from);
    path.curve_to(from + out * HANDLE, middle - tangent, middle);
    path.curve_to(middle + tangent, to - across * HANDLE, to);
    path
}
