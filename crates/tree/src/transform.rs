//! A 2D transform with perspective.

use std::ops::Mul;

use glam::{Mat3, Vec3};
use kurbo::{Affine, Point, Rect};

use crate::Value;

/// A projective map of the plane. In `a * b`, `b` acts first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform(pub(crate) Mat3);

impl Transform {
    /// The map that moves nothing.
    pub const IDENTITY: Self = Self(Mat3::IDENTITY);

    /// Points whose homogeneous `w` is below this are behind the camera, and not drawn.
    #[doc(hidden)]
    pub const NEAR: f32 = 1.0 / 1024.0;

    #[inline]
    pub(crate) fn from_coefficients([a, b, c, d, e, f]: [f32; 6]) -> Self {
        Self(Mat3::from_cols_array(&[a, b, 0.0, c, d, 0.0, e, f, 1.0]))
    }

    /// The three columns of the matrix, one after the other.
    #[inline]
    pub fn to_columns(self) -> [f32; 9] {
        self.0.to_cols_array()
    }

    /// The same map as an [`Affine`], unless it has perspective.
    #[inline]
    pub fn to_affine(self) -> Option<Affine> {
        let [a, b, p, c, d, q, e, f, w] = self.to_columns();
        (p == 0.0 && q == 0.0 && w == 1.0).then(|| Affine::from_lanes([a, b, c, d, e, f]))
    }

    /// Where `point` goes, unless that is behind the camera.
    #[inline]
    pub fn map_point(self, point: Point) -> Option<Point> {
        let mapped = self.lift(point);
        (mapped.z >= Self::NEAR).then(|| project(mapped))
    }

    /// The point in front of the camera that goes to `point`, if there is exactly one.
    pub fn unmap_point(self, point: Point) -> Option<Point> {
        let source = self.0.as_dmat3().inverse() * glam::DVec3::new(point.x, point.y, 1.0);
        let in_front = source.z > 0.0 && source.z * f64::from(Self::NEAR) <= 1.0;
        (in_front && source.is_finite())
            .then(|| Point::new(source.x / source.z, source.y / source.z))
    }

    /// The box around the part of `rect` that is in front of the camera, if any is.
    pub fn map_rect(self, rect: Rect) -> Option<Rect> {
        let Rect { x0, y0, x1, y1 } = rect;
        let corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(|p| self.lift(p.into()));
        let edges = (0..4).map(|i| (corners[i], corners[(i + 1) % 4]));
        edges
            .flat_map(|(from, to)| {
                let in_front = from.z >= Self::NEAR;
                let crossing = (in_front != (to.z >= Self::NEAR)).then(|| {
                    from.lerp(to, (Self::NEAR - from.z) / (to.z - from.z)).with_z(Self::NEAR)
                });
                in_front.then_some(from).into_iter().chain(crossing)
            })
            .map(|corner| Rect::from_points(project(corner), project(corner)))
            .reduce(|all, corner| all.union(corner))
    }

    #[inline]
    fn lift(self, point: Point) -> Vec3 {
        self.0 * Vec3::new(point.x as f32, point.y as f32, 1.0)
    }
}

#[inline]
fn project(point: Vec3) -> Point {
    Point::new(f64::from(point.x / point.z), f64::from(point.y / point.z))
}

impl From<Affine> for Transform {
    #[inline]
    fn from(affine: Affine) -> Self {
        Self::from_coefficients(affine.to_lanes())
    }
}

impl Mul for Transform {
    type Output = Self;

    #[inline]
    fn mul(self, first: Self) -> Self {
        Self(self.0 * first.0)
    }
}
