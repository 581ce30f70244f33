//! Rectangles on the grid of pixels.

use super::Bounds;

/// A rectangle of whole pixels. The right and the bottom edge are not part of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PixelRect {
    /// The left edge.
    pub x0: i32,
    /// The top edge.
    pub y0: i32,
    /// The right edge.
    pub x1: i32,
    /// The bottom edge.
    pub y1: i32,
}

impl PixelRect {
    /// The width in pixels.
    pub fn width(self) -> u32 {
        self.x1.saturating_sub(self.x0).max(0) as u32
    }

    /// The height in pixels.
    pub fn height(self) -> u32 {
        self.y1.saturating_sub(self.y0).max(0) as u32
    }

    /// The number of pixels.
    pub fn area(self) -> u64 {
        u64::from(self.width()) * u64::from(self.height())
    }

    pub(crate) fn sized(width: u32, height: u32) -> Self {
        Self { x0: 0, y0: 0, x1: width as i32, y1: height as i32 }
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.x0 >= self.x1 || self.y0 >= self.y1
    }

    #[inline]
    pub(crate) fn contains(self, other: Self) -> bool {
        self.x0 <= other.x0 && self.y0 <= other.y0 && other.x1 <= self.x1 && other.y1 <= self.y1
    }

    #[inline]
    pub(crate) fn intersect(self, other: Self) -> Self {
        let (x0, y0) = (self.x0.max(other.x0), self.y0.max(other.y0));
        Self { x0, y0, x1: self.x1.min(other.x1), y1: self.y1.min(other.y1) }
    }

    pub(crate) fn union(self, other: Self) -> Self {
        let (x0, y0) = (self.x0.min(other.x0), self.y0.min(other.y0));
        Self { x0, y0, x1: self.x1.max(other.x1), y1: self.y1.max(other.y1) }
    }

    pub(crate) fn offset(self, [x, y]: [i32; 2]) -> Self {
        Self { x0: self.x0 + x, y0: self.y0 + y, x1: self.x1 + x, y1: self.y1 + y }
    }

    /// What is left of it above, beside and below a rectangle within it.
    pub(crate) fn around(self, inner: Self) -> [Self; 4] {
        let beside = Self { y0: inner.y0, y1: inner.y1, ..self };
        [
            Self { y1: inner.y0, ..self },
            Self { x1: inner.x0, ..beside },
            Self { x0: inner.x1, ..beside },
            Self { y0: inner.y1, ..self },
        ]
    }

    /// The offset that puts this rectangle's top left corner on that of `other`.
    pub(crate) fn offset_to(self, other: Self) -> [i32; 2] {
        [other.x0 - self.x0, other.y0 - self.y0]
    }

    /// The cells that it touches of a grid with these steps.
    pub(crate) fn in_cells(self, [x, y]: [i32; 2]) -> Self {
        let (x0, y0) = (self.x0.div_euclid(x), self.y0.div_euclid(y));
        Self { x0, y0, x1: -(-self.x1).div_euclid(x), y1: -(-self.y1).div_euclid(y) }
    }

    #[inline]
    pub(crate) fn bounds(self) -> Bounds {
        Bounds::new(self.x0 as f32, self.y0 as f32, self.x1 as f32, self.y1 as f32)
    }
}
