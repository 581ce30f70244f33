//! Boxes that are quick to join and to test.

use glam::{Mat4, Vec2, Vec4, Vec4Swizzles};
use rendernode_tree::kurbo::Rect;

use super::PixelRect;

/// Coordinates are cut off here, which keeps sums and products of them finite.
const FAR: f32 = 1e9;

/// A box, stored as `(x0, y0, -x1, -y1)` so that a union or an intersection is one instruction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds(Vec4);

impl Bounds {
    pub(crate) const EMPTY: Self = Self(Vec4::INFINITY);
    pub(crate) const EVERYTHING: Self = Self(Vec4::splat(-FAR));

    #[inline]
    pub(crate) fn new(x0: f32, y0: f32, x1: f32, y1: f32) -> Self {
        Self(Vec4::new(x0, y0, -x1, -y1))
    }

    #[inline]
    pub(crate) fn from_corners(min: Vec2, max: Vec2) -> Self {
        Self::new(min.x, min.y, max.x, max.y)
    }

    #[inline]
    pub(crate) fn min(self) -> Vec2 {
        self.0.xy()
    }

    #[inline]
    pub(crate) fn max(self) -> Vec2 {
        -self.0.zw()
    }

    #[inline]
    pub(crate) fn size(self) -> Vec2 {
        -(self.0 + self.0.zwxy()).xy()
    }

    #[inline]
    pub(crate) fn area(self) -> f32 {
        self.size().max(Vec2::ZERO).element_product()
    }

    pub(crate) fn center(self) -> Vec2 {
        (self.min() + self.max()) * 0.5
    }

    /// Left, top, right and bottom.
    #[inline]
    pub(crate) fn edges(self) -> [f32; 4] {
        [self.0.x, self.0.y, -self.0.z, -self.0.w]
    }

    /// Clockwise from the top left.
    pub(crate) fn corners(self) -> [Vec2; 4] {
        let [x0, y0, x1, y1] = self.edges();
        [Vec2::new(x0, y0), Vec2::new(x1, y0), Vec2::new(x1, y1), Vec2::new(x0, y1)]
    }

    /// A box with a NaN in it is empty too.
    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        !(self.0 + self.0.zwxy()).cmplt(Vec4::ZERO).all()
    }

    #[inline]
    pub(crate) fn union(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    #[inline]
    pub(crate) fn intersect(self, other: Self) -> Self {
        Self(other.0.max(self.0)).or_empty()
    }

    #[inline]
    pub(crate) fn intersects(self, other: Self) -> bool {
        !Self(self.0.max(other.0)).is_empty()
    }

    #[inline]
    pub(crate) fn contains(self, other: Self) -> bool {
        self.0.cmple(other.0).all()
    }

    #[inline]
    pub(crate) fn inflate(self, by: f32) -> Self {
        Self(self.0 - by)
    }

    #[inline]
    pub(crate) fn offset(self, by: Vec2) -> Self {
        Self(self.0 + Vec4::new(by.x, by.y, -by.x, -by.y))
    }

    /// The same with all but some edges moved out. These have a bit each, from the left clockwise.
    pub(crate) fn inflate_but(self, edges: u8, by: f32) -> Self {
        Self(
            self.0
                - Vec4::from(
                    [0, 1, 2, 3].map(|edge| if edges >> edge & 1 == 0 { by } else { 0.0 }),
                ),
        )
    }

    /// The same with no edge on the sides on which `reach` goes as far as `limit`.
    #[inline]
    pub(crate) fn open_where_beyond(self, reach: Self, limit: Self) -> Self {
        Self(Vec4::select(reach.0.cmple(limit.0), Self::EVERYTHING.0, self.0))
    }

    #[inline]
    pub(crate) fn begins_below_middle_of(self, other: Self) -> bool {
        self.0.y * 2.0 >= other.0.y - other.0.w
    }

    /// The box around this one after the affine map with these coefficients.
    #[inline]
    pub(crate) fn map(self, coefficients: [f32; 6]) -> Self {
        if self.is_empty() {
            Self::EMPTY
        } else {
            self.map_modest(coefficients).intersect(Self::EVERYTHING)
        }
    }

    /// The same for a box that is not empty, and stays far from overflowing.
    #[inline]
    pub(crate) fn map_modest(self, [a, b, c, d, e, f]: [f32; 6]) -> Self {
        let (x_axis, y_axis) = (Vec4::new(a, b, -a, -b), Vec4::new(c, d, -c, -d));
        let from_x = (x_axis * self.0.xxxx()).min(-x_axis * self.0.zzzz());
        let from_y = (y_axis * self.0.yyyy()).min(-y_axis * self.0.wwww());
        Self(from_x + from_y + Vec4::new(e, f, -e, -f))
    }

    /// [`map`](Self::map) for four boxes, each with one element of the coefficients. None may be empty,
    /// or so large that it overflows.
    #[inline(always)]
    pub(crate) fn map_four(boxes: [Self; 4], [a, b, c, d, e, f]: [Vec4; 6]) -> [Self; 4] {
        let edges = Mat4::from_cols(boxes[0].0, boxes[1].0, boxes[2].0, boxes[3].0).transpose();
        let ends = |across: Vec4, down: Vec4, shift: Vec4| {
            let (left, right) = (across * edges.x_axis, -across * edges.z_axis);
            let (top, bottom) = (down * edges.y_axis, -down * edges.w_axis);
            (
                left.min(right) + top.min(bottom) + shift,
                -(left.max(right) + top.max(bottom) + shift),
            )
        };
        let (x, y) = (ends(a, c, e), ends(b, d, f));
        let boxes = Mat4::from_cols(x.0, y.0, x.1, y.1).transpose();
        [Self(boxes.x_axis), Self(boxes.y_axis), Self(boxes.z_axis), Self(boxes.w_axis)]
    }

    /// The box around many.
    #[inline]
    pub(crate) fn around(boxes: &[Self]) -> Self {
        // Four at a time, so that no step waits for the one before.
        let (fours, rest) = boxes.as_chunks();
        let fours = fours.iter().map(|[a, b, c, d]: &[Self; 4]| a.union(*b).union(c.union(*d)));
        fours.chain(rest.iter().copied()).fold(Self::EMPTY, Self::union)
    }

    /// The pixels whose centres are in it.
    #[inline]
    pub(crate) fn round(self) -> PixelRect {
        if self.is_empty() {
            return PixelRect::default();
        }
        let edges = Vec4::from(self.edges()).clamp(Self::EVERYTHING.0, -Self::EVERYTHING.0);
        let [x0, y0, x1, y1] = (edges + 0.5).floor().to_array().map(|edge| edge as i32);
        PixelRect { x0, y0, x1, y1 }
    }

    /// The pixels that it touches.
    #[inline]
    pub(crate) fn round_out(self) -> PixelRect {
        if self.is_empty() {
            return PixelRect::default();
        }
        let floored = self.0.max(Self::EVERYTHING.0).min(-Self::EVERYTHING.0).floor();
        let [x0, y0, x1, y1] = floored.to_array().map(|edge| edge as i32);
        PixelRect { x0, y0, x1: -x1, y1: -y1 }
    }

    /// The same box in whole pixels, if its edges lie on them.
    pub(crate) fn on_pixels(self) -> Option<PixelRect> {
        const TOLERANCE: f32 = 1.0 / 1024.0;
        let pixels = self.inflate(-TOLERANCE).round_out();
        (!pixels.is_empty() && self.inflate(TOLERANCE).contains(pixels.bounds())).then_some(pixels)
    }

    #[inline]
    fn or_empty(self) -> Self {
        if self.is_empty() { Self::EMPTY } else { self }
    }
}

/// A wide box and a tall one, which together fill most of a rounded rectangle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cross(pub(crate) [Bounds; 2]);

impl Cross {
    pub(crate) const EMPTY: Self = Self([Bounds::EMPTY; 2]);
    pub(crate) const EVERYTHING: Self = Self([Bounds::EVERYTHING; 2]);

    /// Whether one of them has all of it.
    #[inline]
    pub(crate) fn contains(&self, bounds: Bounds) -> bool {
        self.0[0].contains(bounds) || self.0[1].contains(bounds)
    }

    #[inline]
    pub(crate) fn intersect(self, [wide, tall]: [Bounds; 2]) -> Self {
        Self([self.0[0].intersect(wide), self.0[1].intersect(tall)])
    }
}

impl From<Rect> for Bounds {
    #[inline]
    fn from(rect: Rect) -> Self {
        Self::new(rect.x0 as f32, rect.y0 as f32, rect.x1 as f32, rect.y1 as f32).or_empty()
    }
}

impl From<Bounds> for Rect {
    fn from(bounds: Bounds) -> Self {
        let [x0, y0, x1, y1] = bounds.edges().map(f64::from);
        Self::new(x0, y0, x1, y1)
    }
}
