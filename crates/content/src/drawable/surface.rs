//! Where and how a drawable is painted.

use rendernode_tree::kurbo::{Rect, Size};
use rendernode_tree::{Canvas, Color, ImagePaint, Region, Shape};

use crate::States;

/// What a drawable inherits from those around it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Surface {
    pub(crate) region: Region,
    /// The size that the region resolves against, where that is a viewport's and not the node's.
    pub(crate) viewport: Option<Size>,
    pub(crate) states: States,
    pub(crate) tint: Option<Color>,
    pub(crate) alpha: f32,
}

impl Surface {
    pub(crate) fn new(region: Region, states: States) -> Self {
        Self { region, viewport: None, states, tint: None, alpha: 1.0 }
    }

    pub(crate) fn part(self, part: Region) -> Self {
        Self { region: part.within(self.region), ..self }
    }

    /// A shape that was given relative to the region.
    pub(crate) fn shape(self, shape: &Shape) -> Shape {
        match *shape {
            Shape::Rect(part, radii) => Shape::Rect(part.within(self.region), radii),
            Shape::Oval(part) => Shape::Oval(part.within(self.region)),
            _ => shape.clone(),
        }
    }

    /// The region in pixels. Outside a viewport, asking makes a resize record again.
    pub(crate) fn rect(self, canvas: &mut Canvas<'_>) -> Rect {
        self.region.resolve(self.viewport.unwrap_or_else(|| canvas.size()))
    }

    pub(crate) fn color(self, own: Color) -> Color {
        self.tint
            .map_or(own, |tint| tint.multiply_alpha(own.components[3]))
            .multiply_alpha(self.alpha)
    }

    /// The colour to paint with, unless nothing would show of it.
    pub(crate) fn visible(self, own: Color) -> Option<Color> {
        Some(self.color(own)).filter(|color| color.components[3] != 0.0)
    }

    pub(crate) fn image(self, own: &ImagePaint) -> ImagePaint {
        let mut paint = own.clone();
        paint.tint = self.tint.or(own.tint);
        paint.alpha *= self.alpha;
        paint
    }
}
