//! Keys that name an animatable value of a node or of its content.

use std::marker::PhantomData;
use std::ops::Range;

use crate::dirty::Fields;
use crate::{Error, Lanes, PaintValue, Result, Value, ValueKind, prop};

/// Names a value of type `T`. The stock ones are in [`prop`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Property<T> {
    key: PropertyKey,
    value: PhantomData<fn() -> T>,
}

impl<T: Value> Property<T> {
    /// A property that some [`Content`](crate::Content) offers. Those of equal name and type are
    /// the same property.
    pub const fn content(name: &'static str) -> Self {
        Self::new(name, None)
    }

    pub(crate) const fn new(name: &'static str, first_lane: Option<u8>) -> Self {
        let paint = PaintValue::named(name, T::KIND);
        let key = PropertyKey { name, kind: T::KIND, first_lane, paint };
        Self { key, value: PhantomData }
    }

    /// The same property without its type.
    #[inline]
    pub const fn key(self) -> PropertyKey {
        self.key
    }
}

impl<T: Value> From<Property<T>> for PropertyKey {
    fn from(property: Property<T>) -> Self {
        property.key
    }
}

/// A [`Property`] of any type, whose values pass as [`Lanes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PropertyKey {
    first_lane: Option<u8>,
    paint: Option<PaintValue>,
    kind: ValueKind,
    name: &'static str,
}

impl PropertyKey {
    /// The stock property of that name. Names are Android's where it has one: `translationX`.
    pub fn by_name(name: &str) -> Option<Self> {
        prop::ALL.iter().copied().find(|key| key.name == name)
    }

    /// The name by which files and errors call the property.
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// What its lanes mean.
    #[inline]
    pub const fn kind(self) -> ValueKind {
        self.kind
    }

    /// The property as a `Property<T>`, if its lanes mean the same as those of `T`.
    pub fn typed<T: Value>(self) -> Option<Property<T>> {
        (self.kind == T::KIND).then_some(Property { key: self, value: PhantomData })
    }

    /// Whether content offers it. If not, it lives on every node and changing it records nothing.
    #[inline]
    pub const fn is_content(self) -> bool {
        self.first_lane.is_none()
    }

    /// The paint value that it is, if any.
    #[inline]
    #[doc(hidden)]
    pub const fn paint_value(self) -> Option<PaintValue> {
        self.paint
    }

    /// Whether the two share a number, as [`prop::TRANSLATION`] and [`prop::TRANSLATION_X`] do.
    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        self.fields() & other.fields() != 0 || self == other
    }

    /// Where a node property lies among all the lanes of a node; `None` for content.
    #[inline]
    #[doc(hidden)]
    pub const fn lanes(self) -> Option<Range<usize>> {
        match self.first_lane {
            Some(first) => Some(first as usize..first as usize + self.kind.lanes()),
            None => None,
        }
    }

    #[inline]
    pub(crate) const fn fields(self) -> Fields {
        match self.first_lane {
            Some(first) => ((1 << self.kind.lanes()) - 1) << first,
            None => 0,
        }
    }

    /// Checks that `value` could be this property's target.
    pub fn validate(self, value: &Lanes) -> Result<()> {
        self.check_finite(value)?;
        let negative = match self.lanes() {
            Some(lanes) => {
                lanes.zip(value).any(|(lane, &v)| v < 0.0 && prop::UNSIGNED >> lane & 1 != 0)
            }
            None => self.paint == Some(PaintValue::StrokeWidth) && value[0] < 0.0,
        };
        if negative { Err(Error::Negative(self.name)) } else { Ok(()) }
    }

    #[inline]
    pub(crate) fn check_finite(self, value: &Lanes) -> Result<()> {
        let finite = value.iter().fold(true, |all, v| all & v.is_finite());
        if finite { Ok(()) } else { Err(Error::NotFinite(self.name)) }
    }
}
