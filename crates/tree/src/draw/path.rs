//! Paths, and what is worked out once about each.

use std::sync::Arc;

use kurbo::{BezPath, ParamCurveExtrema, PathEl, PathSeg, Point, Rect, Shape as _};
use peniko::Fill;

use super::{finite, unique_id};

/// A Bézier path with its fill rule. Clones share the data, and what a compositor made of it.
#[derive(Clone, Debug)]
pub struct Path(Arc<PathData>);

#[derive(Debug)]
struct PathData {
    id: u64,
    digest: u64,
    curves: BezPath,
    rule: Fill,
    bounds: Rect,
    is_finite: bool,
}

impl Path {
    /// A path whose inside is decided by `rule`. One that starts with no move starts at the origin.
    pub fn new(curves: impl kurbo::Shape, rule: Fill) -> Self {
        /// How far curves may stray from a circle or an ellipse: too little to see at 100 times.
        const TOLERANCE: f64 = 1e-3;
        let first = curves.path_elements(TOLERANCE).next();
        let curves = match first {
            Some(PathEl::MoveTo(_)) | None => curves.into_path(TOLERANCE),
            Some(_) => {
                let start = std::iter::once(PathEl::MoveTo(Point::ZERO));
                start.chain(curves.path_elements(TOLERANCE)).collect()
            }
        };
        let survey = Survey::of(&curves, rule);
        let (digest, bounds) = (survey.digest, survey.bounds(&curves));
        let is_finite = survey.is_finite && finite([bounds.x0, bounds.y0, bounds.x1, bounds.y1]);
        Self(Arc::new(PathData { id: unique_id(), digest, curves, rule, bounds, is_finite }))
    }

    /// A hash of the curves and the rule, by which equal paths that were made apart share rasters.
    #[inline]
    #[doc(hidden)]
    pub fn digest(&self) -> u64 {
        self.0.digest
    }

    /// The same for all clones, and different for every other path.
    pub fn id(&self) -> u64 {
        self.0.id
    }

    /// The curves.
    pub fn curves(&self) -> &BezPath {
        &self.0.curves
    }

    /// The fill rule.
    pub fn rule(&self) -> Fill {
        self.0.rule
    }

    /// The box around the curves.
    pub fn bounds(&self) -> Rect {
        self.0.bounds
    }

    pub(super) fn is_finite(&self) -> bool {
        self.0.is_finite
    }

    pub(super) fn contains(&self, point: Point) -> bool {
        // A fill closes every subpath; kurbo's winding number does not.
        let mut closed = BezPath::new();
        for element in self.curves() {
            if matches!(element, PathEl::MoveTo(_)) && !closed.elements().is_empty() {
                closed.close_path();
            }
            closed.push(element);
        }
        if !closed.elements().is_empty() {
            closed.close_path();
        }
        match self.rule() {
            Fill::NonZero => closed.winding(point) != 0,
            Fill::EvenOdd => closed.winding(point) % 2 != 0,
        }
    }
}

/// Paths are equal if their curves and rules are.
impl PartialEq for Path {
    fn eq(&self, other: &Self) -> bool {
        let content = |path: &Self| (path.digest(), path.rule());
        self.id() == other.id()
            || content(self) == content(other) && self.curves() == other.curves()
    }
}

/// What one pass over the elements of a path finds.
struct Survey {
    digest: u64,
    is_finite: bool,
    /// Around the ends of all segments; inside out if there is none.
    ends: Rect,
    is_curved: bool,
}

impl Survey {
    fn of(curves: &BezPath, rule: Fill) -> Self {
        let (mut digest, mut zero, mut is_curved) = (mix(0, 0, 0, rule as u64), 0.0, false);
        let mut ends = Rect::new(f64::MAX, f64::MAX, f64::MIN, f64::MIN);
        let mut take = |kind: u64, point: Point| {
            // Adding zero makes the two zeros one.
            digest = mix(digest, (point.x + 0.0).to_bits(), (point.y + 0.0).to_bits(), kind);
            zero += point.x * 0.0 + point.y * 0.0;
        };
        // A move counts only once a segment sets out from it.
        let mut start = None;
        for &element in curves.elements() {
            let end = match element {
                PathEl::MoveTo(to) => {
                    take(1, to);
                    start = Some(to);
                    continue;
                }
                PathEl::ClosePath => {
                    take(2, Point::ZERO);
                    continue;
                }
                PathEl::LineTo(to) => to,
                PathEl::QuadTo(control, to) => {
                    take(3, control);
                    is_curved = true;
                    to
                }
                PathEl::CurveTo(first, second, to) => {
                    take(4, first);
                    take(4, second);
                    is_curved = true;
                    to
                }
            };
            take(5, end);
            ends = grown(start.take().map_or(ends, |start| grown(ends, start)), end);
        }
        Self { digest, is_finite: zero == 0.0, ends, is_curved }
    }

    fn bounds(&self, curves: &BezPath) -> Rect {
        if !self.is_finite || self.ends.x0 > self.ends.x1 {
            return Rect::ZERO;
        }
        // A curve stays within its control points, so most need no search for their extremes.
        curves.segments().take_while(|_| self.is_curved).fold(self.ends, |bounds, segment| {
            let controls = match segment {
                PathSeg::Line(_) => bounds,
                PathSeg::Quad(quad) => grown(bounds, quad.p1),
                PathSeg::Cubic(cubic) => grown(grown(bounds, cubic.p1), cubic.p2),
            };
            match controls == bounds {
                true => bounds,
                false => bounds.union(ParamCurveExtrema::bounding_box(&segment)),
            }
        })
    }
}

/// Quicker than `Rect::union_pt`, since it need not pass over a NaN.
#[inline]
fn grown(Rect { x0, y0, x1, y1 }: Rect, Point { x, y }: Point) -> Rect {
    let (min, max) = (|a, b| if a < b { a } else { b }, |a, b| if a > b { a } else { b });
    Rect::new(min(x, x0), min(y, y0), max(x, x1), max(y, y1))
}

/// Folds the halves of a wide product, which spreads each bit of a point over all of the digest.
/// The constants are digits of pi.
#[inline]
fn mix(digest: u64, x: u64, y: u64, kind: u64) -> u64 {
    let product =
        u128::from(digest ^ x ^ 0x243F_6A88_85A3_08D3) * u128::from(y ^ 0x1319_8A2E_0370_7344);
    ((product >> 64) as u64 ^ product as u64).wrapping_add(kind.wrapping_mul(0xA409_3822_299F_31D1))
}
