//! Geometry that follows a node's size.

use kurbo::{Ellipse, Insets, Point, Rect, RoundedRectRadii, Shape as _, Size};

use super::{Path, finite};

/// A rectangle each of whose edges is a fraction of the node's size plus an offset, so that it
/// follows a resize without a new recording.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    fractions: [f32; 4],
    pub(super) offsets: [f32; 4],
}

impl Region {
    /// The whole node.
    pub const BOUNDS: Self = Self { fractions: [0.0, 0.0, 1.0, 1.0], offsets: [0.0; 4] };

    /// The region whose edges lie at `fractions` of the size, moved by `offsets` in pixels.
    pub fn new(fractions: Rect, offsets: Rect) -> Self {
        let edges = |r: Rect| [r.x0, r.y0, r.x1, r.y1].map(|edge| edge as f32);
        Self { fractions: edges(fractions), offsets: edges(offsets) }
    }

    /// This region with each edge moved inward.
    #[must_use]
    pub fn inset(self, insets: impl Into<Insets>) -> Self {
        let Insets { x0, y0, x1, y1 } = insets.into();
        let moves = [x0, y0, -x1, -y1];
        Self { offsets: std::array::from_fn(|i| self.offsets[i] + moves[i] as f32), ..self }
    }

    /// This region taken relative to `outer` instead of the whole node.
    #[must_use]
    pub fn within(self, outer: Self) -> Self {
        let blend = |edges: [f32; 4], i: usize| {
            edges[i % 2] + (edges[i % 2 + 2] - edges[i % 2]) * self.fractions[i]
        };
        Self {
            fractions: std::array::from_fn(|i| blend(outer.fractions, i)),
            offsets: std::array::from_fn(|i| blend(outer.offsets, i) + self.offsets[i]),
        }
    }

    /// The rectangle in a node of this size. Edges that would cross meet instead.
    #[inline]
    pub fn resolve(self, size: Size) -> Rect {
        let lengths = [size.width, size.height];
        let [x0, y0, x1, y1] = std::array::from_fn(|i| {
            f64::from(self.fractions[i]) * lengths[i % 2] + f64::from(self.offsets[i])
        });
        Rect::new(x0, y0, x1.max(x0), y1.max(y0))
    }

    /// The fractions and the offsets of its left, top, right and bottom edge.
    #[inline]
    #[doc(hidden)]
    pub fn parts(self) -> ([f32; 4], [f32; 4]) {
        (self.fractions, self.offsets)
    }

    pub(crate) fn is_finite(self) -> bool {
        self.fractions.iter().chain(&self.offsets).all(|edge| edge.is_finite())
    }
}

impl From<Rect> for Region {
    /// A rectangle that stays as it is when the node is resized.
    fn from(rect: Rect) -> Self {
        Self::new(Rect::ZERO, rect.abs())
    }
}

/// An area to fill, stroke, clip to or cast a shadow from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// A rectangle and its corner radii, clockwise from the top left. See [`Shape::fit_radii`].
    Rect(Region, [f32; 4]),
    /// The ellipse that fills a rectangle.
    Oval(Region),
    /// Any path. It does not follow the node's size, except inside a viewport.
    Path(Path),
}

impl Shape {
    /// The whole node.
    pub const BOUNDS: Self = Self::Rect(Region::BOUNDS, [0.0; 4]);

    /// The ellipse that fills the node.
    pub const OVAL: Self = Self::Oval(Region::BOUNDS);

    /// The whole node with rounded corners.
    pub fn rounded(radii: impl Into<RoundedRectRadii>) -> Self {
        Self::rounded_in(Region::BOUNDS, radii)
    }

    /// A part of the node with rounded corners.
    pub fn rounded_in(region: impl Into<Region>, radii: impl Into<RoundedRectRadii>) -> Self {
        let r = radii.into();
        let radii = [r.top_left, r.top_right, r.bottom_right, r.bottom_left];
        Self::Rect(region.into(), radii.map(|radius| radius as f32))
    }

    /// Shrinks all radii by one factor until no two on a side overlap, as CSS and Skia do.
    #[inline]
    #[doc(hidden)]
    pub fn fit_radii(radii: [f32; 4], size: Size) -> [f32; 4] {
        let [a, b, c, d] = radii;
        let (width, height) = (size.width as f32, size.height as f32);
        let sides = [(a + b, width), (c + d, width), (b + c, height), (d + a, height)];
        let crowded = sides.iter().filter(|(taken, length)| taken > length);
        let factor = crowded.fold(1.0_f32, |factor, (taken, length)| factor.min(length / taken));
        radii.map(|radius| radius * factor)
    }

    /// The box around the shape in a node of this size.
    #[inline]
    pub fn bounds(&self, size: Size) -> Rect {
        match self {
            Self::Rect(region, _) | Self::Oval(region) => region.resolve(size),
            Self::Path(path) => path.bounds(),
        }
    }

    /// Whether `point` is inside the shape in a node of this size.
    pub fn contains(&self, size: Size, point: Point) -> bool {
        let bounds = self.bounds(size);
        bounds.contains(point)
            && match self {
                Self::Rect(_, radii) => {
                    let [a, b, c, d] = Self::fit_radii(*radii, bounds.size()).map(f64::from);
                    let Rect { x0, y0, x1, y1 } = bounds;
                    let (left, top) = (point.x - x0, point.y - y0);
                    let (right, bottom) = (x1 - point.x, y1 - point.y);
                    [(left, top, a), (right, top, b), (right, bottom, c), (left, bottom, d)]
                        .iter()
                        .all(|&(x, y, r)| x >= r || y >= r || (r - x).hypot(r - y) <= r)
                }
                Self::Oval(_) => Ellipse::from_rect(bounds).contains(point),
                Self::Path(path) => path.contains(point),
            }
    }

    pub(crate) fn validate(&self) -> crate::Result<()> {
        let is_finite = match self {
            Self::Rect(_, radii) if radii.iter().any(|&r| r < 0.0 && r.is_finite()) => {
                return Err(crate::Error::Negative("a corner radius"));
            }
            Self::Rect(region, radii) => region.is_finite() && finite(radii.map(f64::from)),
            Self::Oval(region) => region.is_finite(),
            Self::Path(path) => path.is_finite(),
        };
        if is_finite { Ok(()) } else { Err(crate::Error::NotFinite("a shape")) }
    }
}

impl From<Region> for Shape {
    fn from(region: Region) -> Self {
        Self::Rect(region, [0.0; 4])
    }
}

impl From<Rect> for Shape {
    fn from(rect: Rect) -> Self {
        Region::from(rect).into()
    }
}

impl From<kurbo::RoundedRect> for Shape {
    fn from(rounded: kurbo::RoundedRect) -> Self {
        Self::rounded_in(rounded.rect(), rounded.radii())
    }
}

impl From<kurbo::Circle> for Shape {
    fn from(circle: kurbo::Circle) -> Self {
        Self::Oval(circle.bounding_box().into())
    }
}

impl From<Path> for Shape {
    fn from(path: Path) -> Self {
        Self::Path(path)
    }
}
