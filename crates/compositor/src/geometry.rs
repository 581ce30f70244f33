//! Boxes and matrices.

use std::ops::Mul;

use glam::{DMat3, DVec2, DVec3, Vec2, Vec4, Vec4Swizzles};
use rendernode_tree::Transform;
use rendernode_tree::kurbo::{Affine, Rect};

/// Coordinates are cut off here, which keeps sums and products of them finite.
const FAR: f32 = 1e9;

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

    pub(crate) fn inflate(self, by: i32) -> Self {
        Self { x0: self.x0 - by, y0: self.y0 - by, x1: self.x1 + by, y1: self.y1 + by }
    }

    pub(crate) fn offset(self, [x, y]: [i32; 2]) -> Self {
        Self { x0: self.x0 + x, y0: self.y0 + y, x1: self.x1 + x, y1: self.y1 + y }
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
    pub(crate) fn map(self, coefficients: [f32; 6]) -> Self {
        self.map_modestly(coefficients).intersect(Self::EVERYTHING)
    }

    /// [`map`](Self::map) for coefficients too small to overflow and not all zero.
    #[inline]
    pub(crate) fn map_modestly(self, [a, b, c, d, e, f]: [f32; 6]) -> Self {
        let (x_axis, y_axis) = (Vec4::new(a, b, -a, -b), Vec4::new(c, d, -c, -d));
        let from_x = (x_axis * self.0.xxxx()).min(-x_axis * self.0.zzzz());
        let from_y = (y_axis * self.0.yyyy()).min(-y_axis * self.0.wwww());
        if self.is_empty() { Self::EMPTY } else { Self(from_x + from_y + Vec4::new(e, f, -e, -f)) }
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

/// A projective map in double precision, which far down a long list still finds the pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Matrix(pub(crate) DMat3);

impl Matrix {
    pub(crate) const IDENTITY: Self = Self(DMat3::IDENTITY);

    /// Entries this small beside the others are taken for rounding errors.
    const NOISE: f64 = 1e-6;

    pub(crate) fn scale_then_shift(scale: DVec2, shift: DVec2) -> Self {
        Self(DMat3::from_cols(DVec3::X * scale.x, DVec3::Y * scale.y, shift.extend(1.0)))
    }

    pub(crate) fn shift(by: DVec2) -> Self {
        Self::scale_then_shift(DVec2::ONE, by)
    }

    #[inline]
    pub(crate) fn is_affine(&self) -> bool {
        self.0.x_axis.z == 0.0 && self.0.y_axis.z == 0.0 && self.0.z_axis.z == 1.0
    }

    /// Whether anything drawn through it can be seen.
    pub(crate) fn is_invertible(&self) -> bool {
        (1e-18..1e18).contains(&self.0.determinant().abs())
    }

    /// Whether it is affine and keeps right angles between the axes.
    pub(crate) fn is_orthogonal(&self) -> bool {
        let (x, y) = self.axes();
        self.is_affine() && x.dot(y).abs() <= 10.0 * Self::NOISE * x.perp_dot(y).abs()
    }

    /// Whether it keeps circles round.
    pub(crate) fn is_similarity(&self) -> bool {
        let (x, y) = self.axes();
        let (x, y) = (x.length_squared(), y.length_squared());
        self.is_orthogonal() && (x - y).abs() <= 10.0 * Self::NOISE * x
    }

    /// Whether it is affine and neither turns nor shears.
    pub(crate) fn is_upright(&self) -> bool {
        let (x, y) = self.axes();
        let noise = Self::NOISE * x.x.abs().min(y.y.abs());
        self.is_affine() && x.y.abs() <= noise && y.x.abs() <= noise
    }

    /// Whether it maps boxes to boxes: it is upright but for quarter turns.
    pub(crate) fn keeps_axes(&self) -> bool {
        let DMat3 { x_axis, y_axis, z_axis } = self.0;
        self.is_upright() || Self(DMat3::from_cols(y_axis, x_axis, z_axis)).is_upright()
    }

    /// Its translation, if it does nothing else.
    pub(crate) fn as_shift(&self) -> Option<DVec2> {
        let shift = self.translation();
        self.0.abs_diff_eq(Self::shift(shift).0, Self::NOISE).then_some(shift)
    }

    pub(crate) fn axes(&self) -> (DVec2, DVec2) {
        (self.0.x_axis.truncate(), self.0.y_axis.truncate())
    }

    pub(crate) fn translation(&self) -> DVec2 {
        self.0.z_axis.truncate()
    }

    pub(crate) fn with_translation(mut self, translation: DVec2) -> Self {
        self.0.z_axis = translation.extend(self.0.z_axis.z);
        self
    }

    /// An affine map has an inverse that is exactly affine.
    pub(crate) fn inverse(&self) -> Self {
        let mut inverse = self.0.inverse();
        if self.is_affine() {
            inverse.z_axis.z = 1.0;
        }
        Self(inverse)
    }

    /// Its six coefficients, leaving out perspective.
    #[inline]
    pub(crate) fn coefficients(&self) -> [f32; 6] {
        let [a, b, _, c, d, _, e, f, _] = self.0.to_cols_array();
        // Adding zero makes a negative zero positive, so that equal matrices have equal bytes.
        [a, b, c, d, e, f].map(|entry| entry as f32 + 0.0)
    }

    /// Where a point goes, unless that is behind the camera.
    pub(crate) fn map_point(&self, point: Vec2) -> Option<Vec2> {
        let mapped = self.lift(point);
        (mapped.z >= Transform::NEAR.into()).then(|| (mapped.truncate() / mapped.z).as_vec2())
    }

    /// The box around the part of `bounds` that is in front of the camera.
    pub(crate) fn map_bounds(&self, bounds: Bounds) -> Bounds {
        self.map_beyond(bounds, Transform::NEAR.into())
    }

    /// The box around all that goes into `bounds`.
    pub(crate) fn unmap_bounds(&self, bounds: Bounds) -> Bounds {
        self.inverse().map_beyond(bounds, 1e-9)
    }

    /// The most that it stretches each axis within `bounds`. Parts that come close to the camera
    /// count as if they had stopped short.
    pub(crate) fn magnification(&self, bounds: Bounds) -> DVec2 {
        const CLOSEST: f64 = 1.0 / 3.0;
        let (x, y) = self.axes();
        if self.is_affine() {
            return DVec2::new(x.length(), y.length());
        }
        let corners = bounds.corners().map(|corner| self.lift(corner));
        let middle = corners.iter().map(|corner| corner.z.abs()).sum::<f64>() / 4.0;
        corners.iter().fold(DVec2::ZERO, |most, corner| {
            let depth = corner.z.max(middle * CLOSEST);
            let point = corner.truncate() / depth;
            let (x, y) = (x - point * self.0.x_axis.z, y - point * self.0.y_axis.z);
            most.max(DVec2::new(x.length(), y.length()) / depth)
        })
    }

    fn lift(&self, point: Vec2) -> DVec3 {
        self.0 * point.as_dvec2().extend(1.0)
    }

    fn map_beyond(&self, bounds: Bounds, near: f64) -> Bounds {
        if bounds.is_empty() {
            return Bounds::EMPTY;
        }
        let (mut min, mut max) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
        let mut include = |point: DVec2| (min, max) = (min.min(point), max.max(point));
        let corners = bounds.corners().map(|corner| self.lift(corner));
        if self.is_affine() {
            corners.iter().for_each(|corner| include(corner.truncate()));
        } else {
            for (from, to) in corners.iter().zip([1, 2, 3, 0].map(|next| corners[next])) {
                if from.z >= near {
                    include(from.truncate() / from.z);
                }
                if (from.z >= near) != (to.z >= near) {
                    include(from.lerp(to, (near - from.z) / (to.z - from.z)).truncate() / near);
                }
            }
        }
        Bounds::from_corners(min.as_vec2(), max.as_vec2()).intersect(Bounds::EVERYTHING)
    }
}

impl From<Transform> for Matrix {
    #[inline]
    fn from(transform: Transform) -> Self {
        Self(DMat3::from_cols_array(&transform.to_columns().map(f64::from)))
    }
}

impl From<Affine> for Matrix {
    #[inline]
    fn from(affine: Affine) -> Self {
        let [a, b, c, d, e, f] = affine.as_coeffs();
        Self(DMat3::from_cols_array(&[a, b, 0.0, c, d, 0.0, e, f, 1.0]))
    }
}

impl Mul for Matrix {
    type Output = Self;

    #[inline]
    fn mul(self, first: Self) -> Self {
        Self(self.0 * first.0)
    }
}
