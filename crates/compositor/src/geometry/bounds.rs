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
    pub(crate) fn intersects_any(self, others: &[Self]) -> bool {
        others.iter().any(|other| self.intersects(*other))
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

    /// The box around this one after the affine map with these coefficients.
    #[inline]
    pub(crate) fn map(self, [a, b, c, d, e, f]: [f32; 6]) -> Self {
        let (x_axis, y_axis) = (Vec4::new(a, b, -a, -b), Vec4::new(c, d, -c, -d));
        let from_x = (x_axis * self.0.xxxx()).min(-x_axis * self.0.zzzz());
        let from_y = (y_axis * self.0.yyyy()).min(-y_axis * self.0.wwww());
        let mapped = Self(from_x + from_y + Vec4::new(e, f, -e, -f));
        if self.is_empty() { Self::EMPTY } else { mapped.intersect(Self::EVERYTHING) }
    }

    /// [`map`](Self::map) for four boxes with a corner at the origin. Each lane belongs to one box,
    /// and none may be empty or so large that it overflows.
    #[inline(always)]
    pub(crate) fn map_four([width, height]: [Vec4; 2], [a, b, c, d, e, f]: [Vec4; 6]) -> [Self; 4] {
        let ends = |across: Vec4, down: Vec4, shift: Vec4| {
            let (across, down) = (across * width, down * height);
            (
                across.min(Vec4::ZERO) + down.min(Vec4::ZERO) + shift,
                -(across.max(Vec4::ZERO) + down.max(Vec4::ZERO) + shift),
            )
        };
        let (x, y) = (ends(a, c, e), ends(b, d, f));
        let boxes = Mat4::from_cols(x.0, y.0, x.1, y.1).transpose();
        [Self(boxes.x_axis), Self(boxes.y_axis), Self(boxes.z_axis), Self(boxes.w_axis)]
    }

    /// The box around many, and their greatest width and height.
    #[inline]
    pub(crate) fn survey(boxes: &[Self]) -> (Self, Vec2) {
        let of = |bounds: &Self| (*bounds, bounds.0 + bounds.0.zwxy());
        let join = |a: (Self, Vec4), b: (Self, Vec4)| (a.0.union(b.0), a.1.min(b.1));
        // Four at a time, so that no step waits for the one before.
        let (fours, rest) = boxes.as_chunks();
        let fours = fours.iter().map(|[a, b, c, d]| join(join(of(a), of(b)), join(of(c), of(d))));
        let (around, least) = fours.chain(rest.iter().map(of)).fold(of(&Self::EMPTY), join);
        (around, -least.xy())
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
