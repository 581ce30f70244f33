//! The shapes that the shaders know by formula.

use glam::{Vec2, Vec4};
use rendernode_tree::kurbo::{self, Circle, Shape as _, Size};
use rendernode_tree::{Region, Shape};

use super::{Bounds, Matrix};

/// A rectangle with round corners, or an oval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rounded {
    pub(crate) rect: Bounds,
    /// Clockwise from the top left. They fit the rectangle, and mean nothing for an oval.
    pub(crate) radii: [f32; 4],
    /// A circle is not marked so: it is a square with round corners.
    pub(crate) oval: bool,
}

impl Rounded {
    pub(crate) fn sharp(rect: Bounds) -> Self {
        Self { rect, radii: [0.0; 4], oval: false }
    }

    pub(crate) fn oval(rect: Bounds) -> Self {
        let half = rect.size() * 0.5;
        Self { rect, radii: [half.min_element(); 4], oval: (half.x - half.y).abs() > 1e-4 }
    }

    pub(crate) fn circle(circle: Circle) -> Self {
        Self::oval(circle.bounding_box().into())
    }

    /// `shape` in a node of this size, unless it is a path.
    pub(crate) fn of(shape: &Shape, size: Size) -> Option<Self> {
        Self::placed(shape, size, kurbo::Vec2::ZERO)
    }

    /// The same, shifted.
    #[inline(always)]
    pub(crate) fn placed(shape: &Shape, size: Size, shift: kurbo::Vec2) -> Option<Self> {
        let place = |region: &Region| region.resolve(size) + shift;
        match shape {
            Shape::Rect(region, radii) => {
                let (rect, mut radii) = (place(region), Vec4::from(*radii));
                if f64::from(radii.max_element()) * 2.0 > rect.width().min(rect.height()) {
                    radii = Shape::fit_radii(radii.into(), rect.size()).into();
                }
                Some(Self { radii: radii.into(), ..Self::sharp(rect.into()) })
            }
            Shape::Oval(region) => Some(Self::oval(place(region).into())),
            _ => None,
        }
    }

    pub(crate) fn is_sharp(&self) -> bool {
        self.single_radius() == Some(0.0)
    }

    /// The radius of all four corners, if they have the same.
    #[inline]
    pub(crate) fn single_radius(&self) -> Option<f32> {
        (!self.oval && self.radii == [self.radii[0]; 4]).then_some(self.radii[0])
    }

    /// How far the rectangle must shrink to lie within the corners.
    #[inline]
    pub(crate) fn corner_inset(&self) -> f32 {
        let largest = match self.oval {
            true => self.rect.size().max_element() * 0.5,
            false => self.radii.into_iter().fold(0.0, f32::max),
        };
        largest * (1.0 - std::f32::consts::FRAC_1_SQRT_2)
    }

    /// Whether all of `content`, mapped by `matrix`, is inside.
    pub(crate) fn contains(&self, matrix: &Matrix, content: Bounds) -> bool {
        let inside = |corner| matrix.map_point(corner).is_some_and(|point| self.has(point));
        content.corners().into_iter().all(inside)
    }

    /// Whether it is plain that all of `other` is inside.
    pub(crate) fn encloses(&self, other: &Self) -> bool {
        let rounder = match self.oval || other.oval {
            true => self == other,
            false => self.radii.iter().zip(other.radii).all(|(own, other)| other >= *own),
        };
        rounder && self.rect.inflate(Self::SLACK).contains(other.rect)
    }

    /// What a point may lie outside by rounding alone.
    pub(crate) const SLACK: f32 = 1.0 / 1024.0;

    fn has(&self, point: Vec2) -> bool {
        let rect = self.rect.inflate(Self::SLACK);
        if self.oval {
            return ((point - rect.center()) / rect.size()).length_squared() <= 0.25;
        }
        let (near, far) = (point - rect.min(), rect.max() - point);
        let insides = [near, Vec2::new(far.x, near.y), far, Vec2::new(near.x, far.y)];
        insides.iter().zip(self.radii).all(|(inside, radius)| {
            (radius - *inside).max(Vec2::ZERO).length_squared() <= radius * radius
        })
    }
}
