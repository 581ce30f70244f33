//! The content properties that a display list can follow, so that a change records nothing.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use glam::Vec4;

use crate::{PropertyKey, ValueKind, prop};

/// One of the properties that [`Canvas::follow`](crate::Canvas::follow) lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub enum PaintValue {
    Background,
    Text,
    Stroke,
    Tint,
    StrokeWidth,
    CornerRadius,
}

pub(crate) const PAINT_VALUES: usize = 6;

impl PaintValue {
    const ALL: [Self; PAINT_VALUES] = [
        Self::Background,
        Self::Text,
        Self::Stroke,
        Self::Tint,
        Self::StrokeWidth,
        Self::CornerRadius,
    ];

    pub(crate) const fn named(name: &str, kind: ValueKind) -> Option<Self> {
        Some(match (name.as_bytes(), kind) {
            (b"backgroundColor", ValueKind::Color) => Self::Background,
            (b"textColor", ValueKind::Color) => Self::Text,
            (b"strokeColor", ValueKind::Color) => Self::Stroke,
            (b"tint", ValueKind::Color) => Self::Tint,
            (b"strokeWidth", ValueKind::Scalar) => Self::StrokeWidth,
            (b"cornerRadius", ValueKind::Scalar) => Self::CornerRadius,
            _ => return None,
        })
    }

    /// The property that it is.
    #[inline]
    pub const fn key(self) -> PropertyKey {
        match self {
            Self::Background => prop::BACKGROUND_COLOR.key(),
            Self::Text => prop::TEXT_COLOR.key(),
            Self::Stroke => prop::STROKE_COLOR.key(),
            Self::Tint => prop::TINT.key(),
            Self::StrokeWidth => prop::STROKE_WIDTH.key(),
            Self::CornerRadius => prop::CORNER_RADIUS.key(),
        }
    }

    /// Whether it is a colour, and not a length.
    #[inline]
    pub const fn is_color(self) -> bool {
        !matches!(self, Self::StrokeWidth | Self::CornerRadius)
    }
}

/// The lanes of a colour or of a length as they are drawn. A curve that overshoots may have taken
/// them out of range. A length fills all four lanes, so that it lies where an alpha does.
#[inline]
pub(crate) fn as_drawn(is_color: bool, lanes: Vec4) -> Vec4 {
    if is_color { lanes.clamp(Vec4::ZERO, Vec4::ONE) } else { Vec4::splat(lanes.x.max(0.0)) }
}

/// A set of [`PaintValue`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(hidden)]
pub struct PaintSet(u8);

impl PaintSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self((1 << PAINT_VALUES) - 1);

    #[inline]
    pub fn has(self, value: PaintValue) -> bool {
        self & value != Self::NONE
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    #[inline]
    pub fn iter(mut self) -> impl Iterator<Item = PaintValue> {
        std::iter::from_fn(move || {
            let first = *PaintValue::ALL.get(self.0.trailing_zeros() as usize)?;
            self.0 &= self.0 - 1;
            Some(first)
        })
    }

    /// Those that pass a test.
    #[must_use]
    pub fn filter(self, test: impl Fn(PaintValue) -> bool) -> Self {
        self.iter().filter(|&value| test(value)).fold(Self::NONE, Self::bitor)
    }
}

impl From<PaintValue> for PaintSet {
    #[inline]
    fn from(value: PaintValue) -> Self {
        Self(1 << value as u8)
    }
}

impl From<Option<PaintValue>> for PaintSet {
    #[inline]
    fn from(value: Option<PaintValue>) -> Self {
        value.map_or(Self::NONE, Self::from)
    }
}

impl<T: Into<Self>> BitOr<T> for PaintSet {
    type Output = Self;

    #[inline]
    fn bitor(self, other: T) -> Self {
        Self(self.0 | other.into().0)
    }
}

impl<T: Into<Self>> BitOrAssign<T> for PaintSet {
    #[inline]
    fn bitor_assign(&mut self, other: T) {
        *self = *self | other;
    }
}

impl<T: Into<Self>> BitAnd<T> for PaintSet {
    type Output = Self;

    #[inline]
    fn bitand(self, other: T) -> Self {
        Self(self.0 & other.into().0)
    }
}

impl<T: Into<Self>> Sub<T> for PaintSet {
    type Output = Self;

    #[inline]
    fn sub(self, other: T) -> Self {
        Self(self.0 & !other.into().0)
    }
}
