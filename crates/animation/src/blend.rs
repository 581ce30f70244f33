//! Values between two others.

use std::f64::consts::{PI, TAU};

use rendernode_tree::kurbo::{Affine, Circle, Insets, Point, Rect, Size, Vec2};
use rendernode_tree::{Color, Lanes, Value, ValueKind};

/// A type that has values between any two.
pub trait Blend: Clone {
    /// `self` at fraction 0 and `to` at 1. Curves that overshoot ask for fractions outside those.
    #[must_use]
    fn blend(&self, to: &Self, fraction: f64) -> Self;
}

impl Blend for f64 {
    fn blend(&self, to: &Self, fraction: f64) -> Self {
        if fraction == 1.0 { *to } else { self + (to - self) * fraction }
    }
}

impl Blend for f32 {
    #[inline]
    fn blend(&self, to: &Self, fraction: f64) -> Self {
        Weight::new(fraction).mix([*self, *to])
    }
}

/// Truncates toward zero.
impl Blend for i32 {
    fn blend(&self, to: &Self, fraction: f64) -> Self {
        f64::from(*self).blend(&f64::from(*to), fraction) as i32
    }
}

macro_rules! blend_fields {
    ($($type:ty: $($field:ident),*;)*) => {$(
        impl Blend for $type {
            fn blend(&self, to: &Self, fraction: f64) -> Self {
                Self { $($field: self.$field.blend(&to.$field, fraction)),* }
            }
        }
    )*};
}

blend_fields! {
    Point: x, y;
    Vec2: x, y;
    Size: width, height;
    Rect: x0, y0, x1, y1;
    Insets: x0, y0, x1, y1;
    Circle: center, radius;
}

/// Blends premultiplied, so that a colour counts for as much as it is opaque. Red, green and blue
/// blend with a gamma of 2.2.
impl Blend for Color {
    fn blend(&self, to: &Self, fraction: f64) -> Self {
        const GAMMA: f32 = 2.2;
        let alphas = [self, to].map(|color| f64::from(color.components[3].clamp(0.0, 1.0)));
        let alpha = alphas[0].blend(&alphas[1], fraction);
        // The part of the blend's opacity that comes from `to`.
        let share = match alphas {
            [from, to] if from == to || fraction == 0.0 || fraction == 1.0 => fraction,
            [from, to] if alpha <= 0.0 => f64::from(to > from),
            [_, to] => to * fraction / alpha,
        };
        Self::new(std::array::from_fn(|i| {
            let (from, to) = (self.components[i], to.components[i]);
            let part = match i {
                3 => alpha as f32,
                _ if from == to || share == 0.0 || share == 1.0 => from.blend(&to, share),
                _ => {
                    let [from, to] = [from, to].map(|part| part.max(0.0).powf(GAMMA));
                    from.blend(&to, share).max(0.0).powf(GAMMA.recip())
                }
            };
            part.clamp(0.0, 1.0)
        }))
    }
}

/// The lanes of a colour, with red, green and blue multiplied by its alpha.
pub(crate) fn premultiply([r, g, b, a, ..]: Lanes) -> Lanes {
    [r * a, g * a, b * a, a, 0.0, 0.0]
}

/// Undoes [`premultiply`].
pub(crate) fn unpremultiply([r, g, b, a, ..]: Lanes) -> Lanes {
    if a <= 0.0 { [0.0; 6] } else { [r / a, g / a, b / a, a, 0.0, 0.0].map(|v| v.clamp(0.0, 1.0)) }
}

/// Blends translation, rotation, scale and shear apart, turning the shorter way.
impl Blend for Affine {
    fn blend(&self, to: &Self, fraction: f64) -> Self {
        if fraction == 0.0 || fraction == 1.0 || self == to {
            return if fraction == 0.0 { *self } else { *to };
        }
        let (from_parts, mut to_parts) = (decompose(*self), decompose(*to));
        let turn = to_parts[0] - from_parts[0];
        if turn.abs() > PI {
            to_parts[0] -= TAU.copysign(turn);
        }
        let [angle, scale_x, shear, scale_y] =
            std::array::from_fn(|i| from_parts[i].blend(&to_parts[i], fraction));
        (Self::rotate(angle) * Self::new([scale_x, 0.0, shear, scale_y, 0.0, 0.0]))
            .with_translation(self.translation().blend(&to.translation(), fraction))
    }
}

/// An angle, and the upper triangular matrix that acts before the turn.
fn decompose(matrix: Affine) -> [f64; 4] {
    let [a, b, c, d, ..] = matrix.as_coeffs();
    // A mirror image is a negative scale along the axis that needs the smaller turn.
    let sign = if matrix.determinant() < 0.0 && a < d { -1.0 } else { 1.0 };
    let angle = if a == 0.0 && b == 0.0 { 0.0 } else { (b * sign).atan2(a * sign) };
    let (sin, cos) = angle.sin_cos();
    [angle, a * cos + b * sin, c * cos + d * sin, d * cos - c * sin]
}

/// A fraction, measured from the nearer end, so that both ends and a constant come out exact.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weight {
    from_end: bool,
    rest: f32,
}

impl Weight {
    #[inline]
    pub(crate) fn new(fraction: f64) -> Self {
        let from_end = fraction > 0.5;
        Self { from_end, rest: (fraction - f64::from(u8::from(from_end))) as f32 }
    }

    /// Whether it is sure to make a finite blend of numbers that are [modest](is_modest).
    #[inline]
    pub(crate) fn is_modest(self) -> bool {
        is_modest(self.rest)
    }

    #[inline]
    fn mix(self, ends: [f32; 2]) -> f32 {
        ends[usize::from(self.from_end)] + (ends[1] - ends[0]) * self.rest
    }

    #[inline]
    pub(crate) fn mix_lanes(self, ends: &[Lanes; 2]) -> Lanes {
        let nearer = &ends[usize::from(self.from_end)];
        std::array::from_fn(|i| nearer[i] + (ends[1][i] - ends[0][i]) * self.rest)
    }
}

/// Whether a number is so far from overflowing that the product of two such, or of their
/// differences, is finite.
#[inline]
pub(crate) fn is_modest(number: f32) -> bool {
    number.abs() < 1e18
}

/// The lane that is zero for `None`, in the kinds that have one.
#[inline]
pub(crate) fn presence_lane(kind: ValueKind) -> Option<usize> {
    use ValueKind::{OptionalCircle, OptionalPoint, OptionalRect};
    matches!(kind, OptionalPoint | OptionalCircle | OptionalRect).then(|| kind.lanes() - 1)
}

/// Blends as the type that `kind` stands for. Between a `None` and a `Some` all are `Some`.
#[inline]
pub(crate) fn blend_lanes(kind: ValueKind, from: &Lanes, to: &Lanes, fraction: f64) -> Lanes {
    fn typed<T: Value + Blend>(from: &Lanes, to: &Lanes, fraction: f64) -> Lanes {
        T::from_lanes(*from).blend(&T::from_lanes(*to), fraction).to_lanes()
    }
    match kind {
        ValueKind::Color => typed::<Color>(from, to, fraction),
        ValueKind::Affine => typed::<Affine>(from, to, fraction),
        _ => {
            let mut value = Weight::new(fraction).mix_lanes(&[*from, *to]);
            if let Some(lane) = presence_lane(kind) {
                value[lane] = f32::from(value[lane] != 0.0);
            }
            value
        }
    }
}
