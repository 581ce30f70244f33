//! The lines between the children of a linear layout.

use std::fmt;

use rendernode_tree::kurbo::Rect;
use rendernode_tree::{Canvas, Content};

/// Content for the main slot of a [`LinearLayout`](crate::LinearLayout) that has
/// [dividers](crate::LinearLayout::with_dividers). Layout tells it where they are.
pub struct Dividers {
    paint: Box<Painter>,
    pub(crate) bounds: Vec<Rect>,
}

type Painter = dyn Fn(&mut Canvas<'_>, Rect) + Send;

impl Dividers {
    /// Has `paint` called with the bounds of each divider.
    pub fn new(paint: impl Fn(&mut Canvas<'_>, Rect) + Send + 'static) -> Self {
        Self { paint: Box::new(paint), bounds: Vec::new() }
    }
}

impl Content for Dividers {
    fn record(&mut self, canvas: &mut Canvas<'_>) {
        self.bounds.iter().for_each(|&bounds| (self.paint)(canvas, bounds));
    }
}

impl fmt::Debug for Dividers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dividers").field("bounds", &self.bounds).finish_non_exhaustive()
    }
}
