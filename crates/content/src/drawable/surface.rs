//! Where and how a drawable is painted.

use rendernode_tree::draw::Term;
use rendernode_tree::kurbo::{Rect, Size};
use rendernode_tree::{
    Canvas, Color, ImagePaint, PaintSet, PaintValue, Property, Region, Shape, Value,
};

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
    /// The paint values that it is to follow, if it has them.
    pub(crate) follows: PaintSet,
}

impl Surface {
    pub(crate) fn new(region: Region, states: States) -> Self {
        Self { region, viewport: None, states, tint: None, alpha: 1.0, follows: PaintSet::NONE }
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

    /// Lets `draw` paint in a colour that may follow a paint value. If it does not, and nothing
    /// would show of it, nothing is drawn.
    pub(crate) fn ink(
        self,
        canvas: &mut Canvas<'_>,
        value: PaintValue,
        own: Color,
        draw: impl FnOnce(&mut Canvas<'_>, Color),
    ) {
        if self.follows.has(value) {
            canvas.follow_all(value.into(), own, |canvas| draw(canvas, self.color(Color::BLACK)));
        } else if let Some(color) = self.visible(own) {
            draw(canvas, color);
        }
    }

    /// Lets `draw` paint under a tint that is these paint values, or none.
    pub(crate) fn tinted(
        self,
        canvas: &mut Canvas<'_>,
        values: PaintSet,
        tint: Color,
        draw: impl FnOnce(&mut Canvas<'_>, Self),
    ) {
        let inner = Self { tint: Some(Color::BLACK), follows: self.follows - values, ..self };
        canvas.follow_all(values, tint, |canvas| draw(canvas, inner));
    }

    /// A length, or the alpha of a colour, that may follow a paint value.
    pub(crate) fn term<T: Value>(
        self,
        canvas: &mut Canvas<'_>,
        property: Property<T>,
        own: T,
    ) -> Term {
        match (self.follows & property.key().paint_value()).is_empty() {
            true => canvas.constant(property, own),
            false => canvas.term(property, own),
        }
    }

    pub(crate) fn image(self, own: &ImagePaint) -> ImagePaint {
        let mut paint = own.clone();
        paint.tint = self.tint.or(own.tint);
        paint.alpha *= self.alpha;
        paint
    }
}
