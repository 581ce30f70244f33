//! Drawables on top of one another.

use rendernode_tree::kurbo::{Insets, Rect, Size};
use rendernode_tree::{PaintValue, Region};

use super::{Drawable, Surface};
use crate::{Anchor, States};

/// Drawables on top of one another. Each lies inside the padding of those under it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layers {
    layers: Vec<Layer>,
    stacked_padding: bool,
    padding: Option<Insets>,
}

impl Layers {
    /// No layer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a [`Layer`] on top, or a drawable that fills the box.
    #[must_use]
    pub fn with(mut self, layer: impl Into<Layer>) -> Self {
        self.layers.push(layer.into());
        self
    }

    /// Chooses whether layers ignore each other's padding. The widest then counts, not the sum.
    #[must_use]
    pub fn with_stacked_padding(self, stacked_padding: bool) -> Self {
        Self { stacked_padding, ..self }
    }

    /// Sets the padding of the whole, in place of what its layers ask for.
    #[must_use]
    pub fn with_padding(self, padding: impl Into<Insets>) -> Self {
        Self { padding: Some(padding.into()), ..self }
    }

    pub(super) fn size(&self, states: States) -> Size {
        let sizes = self.margins(states).map(|(layer, margins)| {
            let Size { width, height } = layer.size(states);
            let grow =
                |length: f64, margins: f64| if length > 0.0 { length + margins } else { 0.0 };
            Size::new(grow(width, margins.x_value()), grow(height, margins.y_value()))
        });
        sizes.fold(Size::ZERO, Size::max)
    }

    pub(super) fn padding(&self, states: States) -> Insets {
        let join = |a: Insets, b: Insets| if self.stacked_padding { a.max(b) } else { a + b };
        self.padding.unwrap_or_else(|| {
            self.all().map(|drawable| drawable.padding_in(states)).fold(Insets::ZERO, join)
        })
    }

    /// Each drawable with its place. A paint value goes to the lowest that has it.
    pub(super) fn placed(&self, on: Surface) -> impl Iterator<Item = (&Drawable, Surface)> {
        let mut left = on.follows;
        self.margins(on.states).map(move |(layer, margins)| {
            let has = |value: PaintValue| layer.drawable.own(value.key(), on.states).is_some();
            let follows = left.filter(has);
            left = left - follows;
            let place = on.part(Region::BOUNDS.inset(margins)).part(layer.region(on.states));
            (&layer.drawable, Surface { follows, ..place })
        })
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Drawable> {
        self.layers.iter().map(|layer| &layer.drawable)
    }

    pub(super) fn all_mut(&mut self) -> impl Iterator<Item = &mut Drawable> {
        self.layers.iter_mut().map(|layer| &mut layer.drawable)
    }

    fn margins(&self, states: States) -> impl Iterator<Item = (&Layer, Insets)> {
        self.layers.iter().scan(Insets::ZERO, move |under, layer| {
            let margins = *under + layer.insets;
            if !self.stacked_padding {
                *under = *under + layer.drawable.padding_in(states);
            }
            Some((layer, margins))
        })
    }
}

/// One of [`Layers`]. Along each axis it fills the box, unless it has a length or an anchor there.
#[derive(Clone, Debug, PartialEq)]
pub struct Layer {
    drawable: Drawable,
    insets: Insets,
    lengths: [Option<f64>; 2],
    anchors: [Option<Anchor>; 2],
}

impl Layer {
    /// A layer that fills the box.
    pub fn new(drawable: impl Into<Drawable>) -> Self {
        Self {
            drawable: drawable.into(),
            insets: Insets::ZERO,
            lengths: [None; 2],
            anchors: [None; 2],
        }
    }

    /// Keeps this far from the edges of the box.
    #[must_use]
    pub fn with_insets(self, insets: impl Into<Insets>) -> Self {
        Self { insets: insets.into(), ..self }
    }

    /// Fixes its width and its height, or one of them.
    #[must_use]
    pub fn with_size(self, width: impl Into<Option<f64>>, height: impl Into<Option<f64>>) -> Self {
        Self { lengths: [width.into(), height.into()], ..self }
    }

    /// Puts it at a side or in the middle, at its fixed or else its natural length.
    #[must_use]
    pub fn with_anchor(self, x: impl Into<Option<Anchor>>, y: impl Into<Option<Anchor>>) -> Self {
        Self { anchors: [x.into(), y.into()], ..self }
    }

    fn size(&self, states: States) -> Size {
        let natural = self.drawable.size_in(states);
        Size::new(
            self.lengths[0].unwrap_or(natural.width),
            self.lengths[1].unwrap_or(natural.height),
        )
    }

    fn region(&self, states: States) -> Region {
        let Size { width, height } = self.size(states);
        let span = |axis: usize, length: f64| match (self.anchors[axis], self.lengths[axis]) {
            (None, None) => ([0.0, 1.0], [0.0; 2]),
            (_, None) if length == 0.0 => ([0.0, 1.0], [0.0; 2]),
            (anchor, _) => {
                let share = anchor.unwrap_or_default().fraction();
                ([share; 2], [-length * share, length * (1.0 - share)])
            }
        };
        let (x, y) = (span(0, width), span(1, height));
        let rect = |x: [f64; 2], y: [f64; 2]| Rect::new(x[0], y[0], x[1], y[1]);
        Region::new(rect(x.0, y.0), rect(x.1, y.1))
    }
}

impl<T: Into<Drawable>> From<T> for Layer {
    fn from(drawable: T) -> Self {
        Self::new(drawable)
    }
}
