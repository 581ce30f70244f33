//! What a node shows: something that records and measures itself.

use std::any::Any;

use kurbo::Size;

use crate::{Canvas, Lanes, PropertyKey, Result};

/// One of the three places in a node that can hold [`Content`], in painting order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    /// Behind all else. Its measured size is the least that the node asks for.
    Background,
    /// Over the background and under the children. It is measured inside the padding.
    Main,
    /// Over the children and the overlay. It is not measured.
    Foreground,
}

/// The room that a parent offers along one axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MeasureSpec {
    /// The length is decided.
    Exactly(f64),
    /// Any length up to this.
    AtMost(f64),
    /// Any length.
    Unbounded,
}

impl MeasureSpec {
    /// The greatest length allowed, if there is one.
    pub fn limit(self) -> Option<f64> {
        match self {
            Self::Exactly(length) | Self::AtMost(length) => Some(length),
            Self::Unbounded => None,
        }
    }

    /// The length that something gets when it asks for `wanted`.
    pub fn resolve(self, wanted: f64) -> f64 {
        match self {
            Self::Exactly(length) => length,
            Self::AtMost(length) => wanted.min(length),
            Self::Unbounded => wanted,
        }
    }

    /// The room left when `used` is taken away.
    #[must_use]
    pub fn shrink(self, used: f64) -> Self {
        match self {
            Self::Exactly(length) => Self::Exactly((length - used).max(0.0)),
            Self::AtMost(length) => Self::AtMost((length - used).max(0.0)),
            Self::Unbounded => Self::Unbounded,
        }
    }
}

/// The room that content asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// Its width and height.
    pub size: Size,
    /// From its top to the baseline of its first line, if it has text.
    pub baseline: Option<f64>,
}

impl Measurement {
    /// A measurement with no baseline.
    pub fn new(size: Size) -> Self {
        Self { size, baseline: None }
    }

    /// The same with a baseline.
    #[must_use]
    pub fn with_baseline(self, baseline: f64) -> Self {
        Self { baseline: Some(baseline), ..self }
    }
}

/// Something that a node shows.
///
/// Content holds the *targets* of its properties, and measures with them. While one animates, the
/// tree holds the value of the moment, and [`Canvas::animated`] hands it to `record`. An animation
/// therefore never causes a layout. Colours, a radius and a stroke's width need no new recording
/// either, where the content [follows](Canvas::follow) them.
///
/// A property of your own can be set, animated and given to a transition like any stock one:
///
/// ```
/// use rendernode_tree::kurbo::{Rect, Size};
/// use rendernode_tree::*;
///
/// const LEVEL: Property<f32> = Property::content("level");
///
/// struct Meter(f32);
///
/// impl Content for Meter {
///     fn record(&mut self, canvas: &mut Canvas<'_>) {
///         let level = canvas.animated(LEVEL).unwrap_or(self.0).into();
///         canvas.fill(Region::new(Rect::new(0.0, 0.0, level, 1.0), Rect::ZERO), Color::BLACK);
///     }
///
///     fn property(&self, key: PropertyKey, _size: Size) -> Option<Lanes> {
///         (key == LEVEL.key()).then(|| self.0.to_lanes())
///     }
///
///     fn set_property(&mut self, _key: PropertyKey, value: Lanes) {
///         self.0 = f32::from_lanes(value);
///     }
/// }
///
/// let mut tree = Tree::new();
/// tree.set_content(tree.root(), Slot::Main, Meter(0.0))?;
/// tree.set(tree.root(), LEVEL, 0.75)?;
/// assert_eq!(tree.get(tree.root(), LEVEL)?, 0.75);
/// # Ok::<(), Error>(())
/// ```
pub trait Content: Any + Send {
    /// Draws into the node's display list. It is called again only after an edit, after a change
    /// of padding or of a property that it does not follow, or after a resize if it read
    /// [`Canvas::size`].
    fn record(&mut self, canvas: &mut Canvas<'_>);

    /// The room it wants within what is offered. The default asks for none.
    fn measure(&mut self, _width: MeasureSpec, _height: MeasureSpec) -> Measurement {
        Measurement::default()
    }

    /// The target of a property, if this content offers it. `size` is the room that it was measured
    /// for: the node's target size, less the padding in [`Slot::Main`].
    fn property(&self, _key: PropertyKey, _size: Size) -> Option<Lanes> {
        None
    }

    /// Sets the target of a property that [`property`](Self::property) offers.
    fn set_property(&mut self, _key: PropertyKey, _value: Lanes) {}

    /// Checks its numbers as it is [given to a node](crate::Tree::set_content), which an error
    /// refuses. What gets past this is left out of the recording, with a `tracing` warning.
    fn validate(&self) -> Result<()> {
        Ok(())
    }

    /// Whether putting it in the place of `other` would change nothing.
    #[doc(hidden)]
    fn is_same(&self, _other: &Self) -> bool
    where
        Self: Sized,
    {
        false
    }

    /// A copy to compare it with after an edit, if that is cheap.
    #[doc(hidden)]
    fn snapshot(&self) -> Option<Self>
    where
        Self: Sized,
    {
        None
    }
}
