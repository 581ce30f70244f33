//! Pictures that fill whatever box they are given.

mod bitmap;
mod brush;
mod choice;
mod content;
mod layers;
mod ripple;
mod shape;
mod surface;
mod trim;
mod vector;

use std::sync::Arc;

use rendernode_tree::draw::{Rule, Term};
use rendernode_tree::kurbo::{Affine, Insets, Point, Rect, Size};
use rendernode_tree::{
    Canvas, Color, Image, ImagePaint, PaintSet, PaintValue, Region, Shape, prop,
};

use self::bitmap::Bitmap;
pub use self::brush::Brush;
pub use self::choice::{Frames, Selector};
pub use self::layers::{Layer, Layers};
pub use self::ripple::Ripple;
pub use self::shape::{RingLength, ShapeDrawable};
pub(crate) use self::surface::Surface;
pub use self::vector::{Vector, VectorGroup, VectorPath};
use crate::{ColorList, Result, States};

/// A picture that fills whatever box it is given. Clones share their data.
///
/// A [`Color`], an [`Image`], a [`ShapeDrawable`], a [`Vector`], [`Layers`], a [`Selector`] and
/// [`Frames`] all convert into one. It is recorded relative to the node, so a resize records
/// nothing, unless a part says otherwise. It offers its shape as the node's outline, and where it
/// has them, [`prop::FRAME`] and the [paint values](Canvas::follow) but for the colour of text. Of
/// several layers, a property is that of the lowest that has it, and under a tint the background's
/// colour is the tint. Setting a fill, a stroke or a tint that it lacks adds one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Drawable {
    kind: Kind,
    states: States,
}

#[derive(Clone, Debug, Default, PartialEq)]
enum Kind {
    #[default]
    Empty,
    Color(Color),
    Shape(Arc<ShapeDrawable>),
    Bitmap(Arc<Bitmap>),
    Vector(Arc<Vector>),
    Layers(Arc<Layers>),
    Selector(Arc<Selector>),
    Frames(Arc<Frames>),
    Altered(Arc<(Drawable, Effect)>),
}

#[derive(Clone, Debug, PartialEq)]
enum Effect {
    Inset { fractions: Insets, pixels: Insets },
    Tint(ColorList),
    Alpha(f32),
    Clip(Shape),
    Rotate { degrees: f64, pivot: Region },
    Mirror,
    Ripple(Box<Ripple>),
}

impl Drawable {
    /// Draws nothing.
    pub fn empty() -> Self {
        Self::default()
    }

    /// A nine-patch from a picture that still has its frame of marks, as a `.9.png` file does. One
    /// of its pixels is `scale` logical ones.
    pub fn nine_patch(framed: &Image, scale: f64) -> Result<Self> {
        Ok(Kind::Bitmap(Arc::new(Bitmap::nine_patch(framed, scale)?)).into())
    }

    /// Keeps this far from the edges of its box. The insets add to its size and its padding.
    #[must_use]
    pub fn with_insets(self, insets: impl Into<Insets>) -> Self {
        self.altered(Effect::Inset { fractions: Insets::ZERO, pixels: insets.into() })
    }

    /// Keeps these fractions of its box free at each edge.
    #[must_use]
    pub fn with_relative_insets(self, fractions: impl Into<Insets>) -> Self {
        self.altered(Effect::Inset { fractions: fractions.into(), pixels: Insets::ZERO })
    }

    /// Replaces all its colours with one. The alphas multiply, and an outer tint wins.
    #[must_use]
    pub fn with_tint(self, tint: impl Into<ColorList>) -> Self {
        self.altered(Effect::Tint(tint.into()))
    }

    /// Fades each of its parts, so that those that overlap show through one another. The node's
    /// [`ALPHA`](rendernode_tree::prop::ALPHA) fades them as one picture.
    #[must_use]
    pub fn with_alpha(self, alpha: f32) -> Self {
        self.altered(Effect::Alpha(alpha.clamp(0.0, 1.0)))
    }

    /// Shows only what lies in a shape, whose region is taken within its box.
    #[must_use]
    pub fn with_clip(self, shape: impl Into<Shape>) -> Self {
        self.altered(Effect::Clip(shape.into()))
    }

    /// Turns it clockwise about the top left corner of `pivot`. A resize then records it again.
    #[must_use]
    pub fn with_rotation(self, degrees: f64, pivot: Region) -> Self {
        self.altered(Effect::Rotate { degrees, pivot })
    }

    /// Swaps its left and right. A resize then records it again.
    #[must_use]
    pub fn mirrored(self) -> Self {
        self.altered(Effect::Mirror)
    }

    /// Lays a ripple over it, whose properties it then offers.
    #[must_use]
    pub fn with_ripple(self, ripple: Ripple) -> Self {
        self.altered(Effect::Ripple(Box::new(ripple)))
    }

    /// The states that choose between its colours and pictures.
    pub fn states(&self) -> States {
        self.states
    }

    /// Sets the [`states`](Self::states), for all its parts.
    pub fn set_states(&mut self, states: States) {
        self.states = states;
    }

    /// The size that it has by itself. A length is zero where it has none, as with a colour.
    pub fn natural_size(&self) -> Size {
        self.size_in(self.states)
    }

    /// The room that it asks content to leave at each edge.
    pub fn padding(&self) -> Insets {
        self.padding_in(self.states)
    }

    /// The list that [`FRAME`](rendernode_tree::prop::FRAME) steps through, if it shows one.
    pub fn frames(&self) -> Option<&Frames> {
        self.frames_in(self.states)
    }

    /// Draws it into a part of the node, for content that is made of drawables.
    pub fn draw(&self, canvas: &mut Canvas<'_>, region: impl Into<Region>) {
        self.paint(canvas, Surface::new(region.into(), self.states));
    }

    fn altered(self, effect: Effect) -> Self {
        Self { states: self.states, kind: Kind::Altered(Arc::new((self, effect))) }
    }

    pub(crate) fn size_in(&self, states: States) -> Size {
        match &self.kind {
            Kind::Empty | Kind::Color(_) => Size::ZERO,
            Kind::Shape(shape) => shape.size(),
            Kind::Bitmap(bitmap) => bitmap.paint.natural_size,
            Kind::Vector(vector) => vector.size(),
            Kind::Layers(layers) => layers.size(states),
            Kind::Selector(selector) => selector.size(states),
            Kind::Frames(frames) => frames.shown().map_or(Size::ZERO, |d| d.size_in(states)),
            Kind::Altered(altered) => match (altered.0.size_in(states), &altered.1) {
                (size, Effect::Inset { fractions, pixels }) => {
                    let grow = |length: f64, fraction: f64, pixels: f64| {
                        let grown = (length / (1.0 - fraction) + pixels).max(0.0);
                        if length > 0.0 && fraction < 1.0 { grown } else { 0.0 }
                    };
                    Size::new(
                        grow(size.width, fractions.x_value(), pixels.x_value()),
                        grow(size.height, fractions.y_value(), pixels.y_value()),
                    )
                }
                (size, _) => size,
            },
        }
    }

    fn padding_in(&self, states: States) -> Insets {
        match &self.kind {
            Kind::Empty | Kind::Color(_) | Kind::Vector(_) => Insets::ZERO,
            Kind::Shape(shape) => shape.padding(),
            Kind::Bitmap(bitmap) => bitmap.padding,
            Kind::Layers(layers) => layers.padding(states),
            Kind::Selector(selector) => widest_padding(selector.all(), states),
            Kind::Frames(frames) => widest_padding(frames.all(), states),
            Kind::Altered(altered) => match altered.1 {
                Effect::Inset { pixels, .. } => altered.0.padding_in(states) + pixels,
                _ => altered.0.padding_in(states),
            },
        }
    }

    pub(crate) fn paint(&self, canvas: &mut Canvas<'_>, on: Surface) {
        match &self.kind {
            Kind::Empty => {}
            Kind::Color(color) => {
                let rule = corners(canvas, on, 0.0);
                on.ink(canvas, PaintValue::Background, *color, |canvas, color| {
                    let shape = Shape::Rect(on.region, [1.0; 4]);
                    canvas.with_rules(&[rule], |canvas| canvas.fill(shape, color));
                });
            }
            Kind::Shape(shape) => shape.paint(canvas, on),
            Kind::Bitmap(bitmap) => {
                let draw = |canvas: &mut Canvas<'_>, on: Surface| {
                    canvas.image(on.region, on.image(&bitmap.paint));
                };
                match bitmap.paint.tint.filter(|_| on.follows.has(PaintValue::Tint)) {
                    Some(tint) => on.tinted(canvas, PaintValue::Tint.into(), tint, draw),
                    None => draw(canvas, on),
                }
            }
            Kind::Vector(vector) => vector.paint(canvas, on),
            Kind::Layers(layers) => {
                layers.placed(on).for_each(|(layer, on)| layer.paint(canvas, on));
            }
            Kind::Selector(_) | Kind::Frames(_) => {
                self.parts(on.states).for_each(|part| part.paint(canvas, on));
            }
            Kind::Altered(altered) => {
                let (inner, effect) = &**altered;
                let paint = |canvas: &mut Canvas<'_>| inner.paint(canvas, effect.surface(on));
                match *effect {
                    Effect::Tint(ref tint) if on.tint.is_none() && !on.follows.is_empty() => {
                        let (values, tint) = (on.follows & tint_values(), tint.color(on.states));
                        on.tinted(canvas, values, tint, |canvas, on| inner.paint(canvas, on));
                    }
                    Effect::Clip(ref shape) => canvas.with_clip(on.shape(shape), paint),
                    Effect::Rotate { degrees, pivot } => {
                        let pivot = on.part(pivot).rect(canvas).origin();
                        canvas.with_transform(
                            Affine::rotate_about(degrees.to_radians(), pivot),
                            paint,
                        );
                    }
                    Effect::Ripple(ref ripple) => {
                        paint(canvas);
                        ripple.paint(canvas, on);
                    }
                    Effect::Mirror => {
                        let Point { x, .. } = on.rect(canvas).center();
                        canvas.with_transform(Affine::reflect((x, 0.0), (0.0, 1.0)), paint);
                    }
                    _ => paint(canvas),
                }
            }
        }
    }

    /// The bitmap that it amounts to, if it is no more than one.
    pub(crate) fn as_image(&self, on: Surface) -> Option<ImagePaint> {
        match &self.kind {
            Kind::Bitmap(bitmap) if bitmap.paint.nine_patch.is_none() => {
                Some(on.image(&bitmap.paint))
            }
            Kind::Altered(altered) if matches!(altered.1, Effect::Tint(_) | Effect::Alpha(_)) => {
                altered.0.as_image(altered.1.surface(on))
            }
            Kind::Selector(_) | Kind::Frames(_) => self.parts(on.states).next()?.as_image(on),
            _ => None,
        }
    }

    /// Offers its shape as the outline, with how opaque it is sure to be all over that. Returns
    /// whether it has one.
    fn outline(&self, canvas: &mut Canvas<'_>, on: Surface) -> bool {
        match &self.kind {
            Kind::Empty => return false,
            Kind::Color(color) => {
                let (fill, none) =
                    (on.term(canvas, prop::BACKGROUND_COLOR, *color), Term::Constant(0.0));
                let rules =
                    [corners(canvas, on, 0.0), Rule::Shadow { fill, stroke: none, width: none }];
                let shape = Shape::Rect(on.region, [1.0; 4]);
                canvas.with_rules(&rules, |canvas| canvas.set_outline(shape, on.alpha));
            }
            Kind::Shape(shape) => return shape.outline(canvas, on),
            Kind::Bitmap(bitmap) => {
                canvas.set_outline(on.region, f32::from(bitmap.is_opaque()) * on.alpha);
            }
            Kind::Vector(_) => canvas.set_outline(on.region, 0.0),
            Kind::Layers(layers) => {
                return layers.placed(on).any(|(layer, on)| layer.outline(canvas, on));
            }
            Kind::Selector(_) | Kind::Frames(_) => {
                return self.parts(on.states).any(|part| part.outline(canvas, on));
            }
            Kind::Altered(altered) => return altered.0.outline(canvas, altered.1.surface(on)),
        }
        true
    }

    /// The drawables in it that are shown, from the bottom up.
    fn parts(&self, states: States) -> impl Iterator<Item = &Drawable> {
        let (one, layers) = match &self.kind {
            Kind::Selector(selector) => (selector.shown(states), None),
            Kind::Frames(frames) => (frames.shown(), None),
            Kind::Altered(altered) => (Some(&altered.0), None),
            Kind::Layers(layers) => (None, Some(layers.all())),
            _ => (None, None),
        };
        one.into_iter().chain(layers.into_iter().flatten())
    }

    pub(crate) fn frames_in(&self, states: States) -> Option<&Frames> {
        match &self.kind {
            Kind::Frames(frames) => Some(frames),
            _ => self.parts(states).find_map(|part| part.frames_in(states)),
        }
    }
}

impl Effect {
    /// Where and how the drawable under this effect is painted.
    fn surface(&self, on: Surface) -> Surface {
        match self {
            Self::Inset { fractions: f, pixels } => {
                let inner = Rect::new(f.x0, f.y0, 1.0 - f.x1, 1.0 - f.y1);
                on.part(Region::new(inner, Rect::ZERO).inset(*pixels))
            }
            Self::Tint(tint) => {
                let tint = on.tint.or(Some(tint.color(on.states)));
                Surface { tint, follows: on.follows - tint_values(), ..on }
            }
            Self::Alpha(alpha) => Surface { alpha: on.alpha * alpha, ..on },
            Self::Clip(_) | Self::Rotate { .. } | Self::Mirror | Self::Ripple(_) => on,
        }
    }
}

/// The paint values that stand for a tint.
fn tint_values() -> PaintSet {
    PaintSet::from(PaintValue::Background) | PaintValue::Tint
}

/// The rule for radii that are given as shares of `radius`.
fn corners(canvas: &mut Canvas<'_>, on: Surface, radius: f32) -> Rule {
    Rule::Radii {
        radius: on.term(canvas, prop::CORNER_RADIUS, radius),
        stroke: Term::Constant(0.0),
    }
}

/// The padding that serves all of these, so that content stays put when another is shown.
fn widest_padding<'a>(all: impl Iterator<Item = &'a Drawable>, states: States) -> Insets {
    all.map(|drawable| drawable.padding_in(states)).fold(Insets::ZERO, |a, b| a.max(b))
}

impl From<Kind> for Drawable {
    fn from(kind: Kind) -> Self {
        Self { kind, states: States::NONE }
    }
}

macro_rules! convert {
    ($($type:ty: |$value:ident| $kind:expr;)*) => {$(
        impl From<$type> for Drawable {
            fn from($value: $type) -> Self {
                $kind.into()
            }
        }
    )*};
}

convert! {
    Color: |color| Kind::Color(color);
    ColorList: |colors| ShapeDrawable::rectangle().with_fill(colors);
    Image: |image| ImagePaint::new(image);
    ImagePaint: |paint| Kind::Bitmap(Arc::new(Bitmap::new(paint)));
    ShapeDrawable: |shape| Kind::Shape(Arc::new(shape));
    Vector: |vector| Kind::Vector(Arc::new(vector));
    Layers: |layers| Kind::Layers(Arc::new(layers));
    Selector: |selector| Kind::Selector(Arc::new(selector));
    Frames: |frames| Kind::Frames(Arc::new(frames));
}
