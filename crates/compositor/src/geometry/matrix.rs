//! The matrices of a walk through the tree.

use std::ops::Mul;

use glam::{DMat3, DVec2, DVec3, Vec2};
use rendernode_tree::Transform;
use rendernode_tree::kurbo::Affine;

use super::{Bounds, Form};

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

    pub(crate) fn form(&self) -> Form {
        let (x, y) = self.axes();
        let orthogonal = x.dot(y).abs() <= 10.0 * Self::NOISE * x.perp_dot(y).abs();
        let (x, y) = (x.length_squared(), y.length_squared());
        let similar = orthogonal && (x - y).abs() <= 10.0 * Self::NOISE * x;
        (Form::AFFINE
            | Form::ORTHOGONAL.when(orthogonal)
            | Form::SIMILAR.when(similar)
            | Form::UPRIGHT.when(self.keeps_axes()))
        .when(self.is_affine())
    }

    /// [`is_upright`](Self::is_upright), with no allowance for rounding.
    pub(crate) fn only_scales_and_shifts(&self) -> bool {
        let (x, y) = self.axes();
        self.is_affine() && x.y == 0.0 && y.x == 0.0
    }

    /// Whether it is affine and neither turns nor shears.
    fn is_upright(&self) -> bool {
        let (x, y) = self.axes();
        let noise = Self::NOISE * x.x.abs().min(y.y.abs());
        self.is_affine() && x.y.abs() <= noise && y.x.abs() <= noise
    }

    /// Whether it maps boxes to boxes: it is upright but for quarter turns.
    pub(crate) fn keeps_axes(&self) -> bool {
        let DMat3 { x_axis, y_axis, z_axis } = self.0;
        self.is_upright() || Self(DMat3::from_cols(y_axis, x_axis, z_axis)).is_upright()
    }

    #[inline]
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

    /// The same map, leaving out perspective.
    pub(crate) fn to_affine(self) -> Affine {
        let [a, b, _, c, d, _, e, f, _] = self.0.to_cols_array();
        Affine::new([a, b, c, d, e, f])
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

impl From<[f32; 6]> for Matrix {
    #[inline]
    fn from(coefficients: [f32; 6]) -> Self {
        Affine::new(coefficients.map(f64::from)).into()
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
