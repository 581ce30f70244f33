//! Property values as a few `f32` lanes, the form in which they are stored, blended and sprung.

use kurbo::{Affine, Circle, Insets, Point, Rect, Size, Vec2};
use peniko::Color;

/// The numbers of one value. Those past [`ValueKind::lanes`] are zero.
pub type Lanes = [f32; 6];

/// What the lanes of a value mean, which decides how two of them blend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueKind {
    /// One number.
    Scalar,
    /// x and y, or width and height.
    Pair,
    /// x, y, width and height.
    Rect,
    /// Left, top, right and bottom.
    Insets,
    /// Red, green, blue and alpha: sRGB, not premultiplied.
    Color,
    /// The coefficients of an [`Affine`].
    Affine,
    /// x, y, and a lane that is zero for `None`.
    OptionalPoint,
    /// x, y, radius, and a lane that is zero for `None`.
    OptionalCircle,
    /// x, y, width, height, and a lane that is zero for `None`.
    OptionalRect,
}

impl ValueKind {
    /// How many lanes such a value uses.
    #[inline]
    pub const fn lanes(self) -> usize {
        match self {
            Self::Scalar => 1,
            Self::Pair => 2,
            Self::OptionalPoint => 3,
            Self::Rect | Self::Insets | Self::Color | Self::OptionalCircle => 4,
            Self::OptionalRect => 5,
            Self::Affine => 6,
        }
    }
}

/// A type that a [`Property`](crate::Property) can have.
pub trait Value: Copy + Send + Sync + 'static {
    /// The meaning of the lanes.
    const KIND: ValueKind;

    /// Takes the value apart.
    fn to_lanes(self) -> Lanes;

    /// Puts the value together.
    fn from_lanes(lanes: Lanes) -> Self;
}

#[inline]
fn narrow<const N: usize>(numbers: [f64; N]) -> Lanes {
    std::array::from_fn(|i| numbers.get(i).map_or(0.0, |&n| n as f32))
}

/// Implements [`Value`] from a list of `f64` parts and a way back.
macro_rules! value {
    ($type:ty, $kind:ident, |$value:ident| $apart:expr, |$lanes:pat_param| $together:expr) => {
        impl Value for $type {
            const KIND: ValueKind = ValueKind::$kind;

            #[inline]
            fn to_lanes(self) -> Lanes {
                let $value = self;
                narrow($apart)
            }

            #[inline]
            fn from_lanes(lanes: Lanes) -> Self {
                let $lanes = lanes.map(f64::from);
                $together
            }
        }
    };
}

value!(f32, Scalar, |v| [f64::from(v)], |[v, ..]| v as f32);
value!(Point, Pair, |p| [p.x, p.y], |[x, y, ..]| Point::new(x, y));
value!(Vec2, Pair, |v| [v.x, v.y], |[x, y, ..]| Vec2::new(x, y));
value!(Size, Pair, |s| [s.width, s.height], |[w, h, ..]| Size::new(w.max(0.0), h.max(0.0)));
// Origin and size, not edges: a node that only moves keeps its size to the last bit.
value!(Rect, Rect, |r| [r.x0, r.y0, r.width(), r.height()], |[x, y, w, h, ..]| {
    Rect::new(x, y, x + w.max(0.0), y + h.max(0.0))
});
value!(Insets, Insets, |i| [i.x0, i.y0, i.x1, i.y1], |[l, t, r, b, ..]| Insets::new(l, t, r, b));
value!(Affine, Affine, |a| a.as_coeffs(), |coefficients| Affine::new(coefficients));
value!(Color, Color, |c| c.components.map(f64::from), |[r, g, b, a, ..]| {
    Color::new([r, g, b, a].map(|part| part.clamp(0.0, 1.0) as f32))
});
value!(Option<Point>, OptionalPoint, |p| p.map_or([0.0; 3], |p| [p.x, p.y, 1.0]), |[
    x,
    y,
    some,
    ..,
]| (some != 0.0)
    .then(|| Point::new(x, y)));
value!(
    Option<Circle>,
    OptionalCircle,
    |c| c.map_or([0.0; 4], |c| [c.center.x, c.center.y, c.radius, 1.0]),
    |[x, y, r, some, ..]| (some != 0.0).then(|| Circle::new((x, y), r.max(0.0)))
);
value!(
    Option<Rect>,
    OptionalRect,
    |r| r.map_or([0.0; 5], |r| [r.x0, r.y0, r.width(), r.height(), 1.0]),
    |[x, y, w, h, some, _]| (some != 0.0).then(|| Rect::new(x, y, x + w.max(0.0), y + h.max(0.0)))
);
