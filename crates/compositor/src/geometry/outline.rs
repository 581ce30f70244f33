//! Areas that no formula gives: paths, and strokes of any shape.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};

use rendernode_tree::Shape;
use rendernode_tree::kurbo::{self, BezPath, Ellipse, Point, Rect, Shape as _, Size, Stroke, Vec2};
use rendernode_tree::peniko::Fill;

use super::Bounds;

/// With more dashes than this a stroke is drawn solid, with a warning.
const MAX_DASHES: f64 = 100_000.0;

/// The inside of a shape, or a stroke along its edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outline<'a> {
    pub(crate) shape: &'a Shape,
    /// The size that the shape's region resolves against.
    pub(crate) size: Size,
    pub(crate) stroke: Option<&'a Stroke>,
}

impl Outline<'_> {
    pub(crate) fn bounds(&self) -> Bounds {
        let reach = self.stroke.map_or(0.0, |stroke| {
            let pointed = stroke.join == kurbo::Join::Miter && matches!(self.shape, Shape::Path(_));
            let square = [stroke.start_cap, stroke.end_cap].contains(&kurbo::Cap::Square);
            let join = if pointed { stroke.miter_limit } else { 1.0 };
            stroke.width * 0.5 * join.max(if square { std::f64::consts::SQRT_2 } else { 1.0 })
        });
        self.shape.bounds(self.size).inflate(reach, reach).into()
    }

    /// The same for equal outlines, and as good as certainly different for all others.
    pub(crate) fn digest(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        std::mem::discriminant(self.shape).hash(&mut hasher);
        match self.shape {
            Shape::Path(path) => path.digest().hash(&mut hasher),
            Shape::Rect(_, radii) => radii.map(f32::to_bits).hash(&mut hasher),
            _ => {}
        }
        let Rect { x0, y0, x1, y1 } = self.shape.bounds(self.size);
        [x0, y0, x1, y1].map(f64::to_bits).hash(&mut hasher);
        if let Some(stroke) = self.stroke {
            [stroke.join as u8, stroke.start_cap as u8, stroke.end_cap as u8].hash(&mut hasher);
            let lengths = [stroke.width, stroke.miter_limit, stroke.dash_offset];
            lengths.iter().chain(&stroke.dash_pattern).for_each(|n| n.to_bits().hash(&mut hasher));
        }
        hasher.finish()
    }

    pub(crate) fn rule(&self) -> Fill {
        match self.shape {
            Shape::Path(path) if self.stroke.is_none() => path.rule(),
            _ => Fill::NonZero,
        }
    }

    /// The edge of the shape, and the stroke with dashes that can be drawn.
    pub(crate) fn edge(&self, tolerance: f64) -> (Cow<'_, BezPath>, Option<Stroke>) {
        let bounds = self.shape.bounds(self.size);
        let edge = match self.shape {
            Shape::Path(path) => Cow::Borrowed(path.curves()),
            Shape::Rect(_, radii) => Cow::Owned(rounded_rect(bounds, *radii, tolerance)),
            _ => {
                let mut oval = Ellipse::from_rect(bounds).to_path(tolerance);
                oval.close_path();
                Cow::Owned(oval)
            }
        };
        let Some(mut stroke) = self.stroke.cloned() else { return (edge, None) };
        let period: f64 = stroke.dash_pattern.iter().sum();
        let dashes = || edge.perimeter(tolerance) / period * stroke.dash_pattern.len() as f64;
        if period > 0.0 && dashes() <= MAX_DASHES {
            // Twice, because a pattern of odd length swaps dashes and gaps when it repeats.
            stroke.dash_offset = stroke.dash_offset.rem_euclid(2.0 * period);
        } else {
            if period > 0.0 {
                tracing::warn!("a stroke with over {MAX_DASHES} dashes is drawn solid");
            }
            stroke.dash_pattern.clear();
        }
        (edge, Some(stroke))
    }

    /// The curves around the area.
    pub(crate) fn curves(&self, tolerance: f64) -> Cow<'_, BezPath> {
        match self.edge(tolerance) {
            (edge, None) => edge,
            (edge, Some(stroke)) => {
                Cow::Owned(kurbo::stroke(&*edge, &stroke, &Default::default(), tolerance))
            }
        }
    }
}

/// Clockwise from the top left. kurbo's own would cut each radius to half of the shorter side.
fn rounded_rect(rect: Rect, radii: [f32; 4], tolerance: f64) -> BezPath {
    use std::f64::consts::FRAC_PI_2;
    let Rect { x0, y0, x1, y1 } = rect;
    let [a, b, c, d] = Shape::fit_radii(radii, rect.size()).map(f64::from);
    let mut path = BezPath::new();
    path.move_to((x0 + a, y0));
    let corners =
        [(x1 - b, y0 + b, b), (x1 - c, y1 - c, c), (x0 + d, y1 - d, d), (x0 + a, y0 + a, a)];
    for ((x, y, radius), quarter) in corners.into_iter().zip([-1.0, 0.0, 1.0, 2.0]) {
        let start = quarter * FRAC_PI_2;
        path.line_to(Point::new(x, y) + Vec2::from_angle(start) * radius);
        if radius > 0.0 {
            let arc = kurbo::Arc::new((x, y), (radius, radius), start, FRAC_PI_2, 0.0);
            path.extend(arc.append_iter(tolerance));
        }
    }
    path.close_path();
    path
}
