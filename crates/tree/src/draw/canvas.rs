//! The recorder that content draws with.

use std::sync::Arc;

use kurbo::{Affine, Insets, Size, Stroke};
use peniko::Color;
use smallvec::SmallVec;

use super::follow::Linker;
use super::list::{Inputs, Recording, SizeRange};
use super::paint::validate_color;
use super::{
    DisplayList, ImagePaint, Offers, Op, Outline, Paint, RecentLinks, Region, ScaleType, Shape,
    ShapedText, TextOp, finite,
};
use crate::{Error, Lanes, OutlineSource, Properties, Property, PropertyKey, Result, Value, prop};

/// Records what a node draws, in the node's own coordinates.
///
/// A call with a number that is not finite draws nothing, and the recording reports the error.
#[derive(Debug)]
pub struct Canvas<'a> {
    properties: &'a Properties,
    target_size: Size,
    animated: &'a [(PropertyKey, Lanes)],
    pub(super) ops: SmallVec<[Op; 4]>,
    foreground_start: Option<usize>,
    pub(super) outline: Option<Outline>,
    pub(super) linker: Linker,
    size_read: bool,
    targets: Option<SizeRange>,
    error: Option<Error>,
}

impl<'a> Canvas<'a> {
    pub(crate) fn new(properties: &'a Properties, target_size: Size) -> Self {
        Self {
            properties,
            target_size,
            animated: &[],
            ops: SmallVec::new(),
            foreground_start: None,
            outline: None,
            linker: Linker::default(),
            size_read: false,
            targets: None,
            error: None,
        }
    }

    /// Lets `draw` draw into nothing, and reports a number that is not finite. It serves
    /// [`Content::validate`](crate::Content::validate).
    pub fn check_finite(draw: impl FnOnce(&mut Canvas<'_>)) -> Result<()> {
        let properties = Properties::default();
        let mut canvas = Canvas::new(&properties, Size::ZERO);
        draw(&mut canvas);
        canvas.error.filter(|error| matches!(error, Error::NotFinite(_))).map_or(Ok(()), Err)
    }

    /// The node's size at this moment. Reading it makes every resize record again, which a render
    /// thread cannot do by itself: prefer a [`Region`].
    pub fn size(&mut self) -> Size {
        self.size_read = true;
        self.properties.size()
    }

    /// The size that the node has once its animations are over. Reading it makes a change of that
    /// size record again, but not the frames on the way there.
    pub fn target_size(&mut self) -> Size {
        self.rely_on_target(self.target_size, self.target_size);
        self.target_size
    }

    /// [`target_size`](Self::target_size), for content that then says how far it
    /// [relies](Self::rely_on_target) on it.
    #[doc(hidden)]
    pub fn peek_target_size(&self) -> Size {
        self.target_size
    }

    /// Makes a target size outside these two record again.
    #[doc(hidden)]
    pub fn rely_on_target(&mut self, least: Size, most: Size) {
        let [own_least, own_most] = self.targets.unwrap_or([[0.0; 2], [f32::INFINITY; 2]]);
        let narrow = |size: Size, [width, height]: [f32; 2], pick: fn(f32, f32) -> f32| {
            [pick(size.width as f32, width), pick(size.height as f32, height)]
        };
        self.targets = Some([narrow(least, own_least, f32::max), narrow(most, own_most, f32::min)]);
    }

    /// The node's padding.
    pub fn padding(&self) -> Insets {
        self.properties.get(prop::PADDING)
    }

    /// The value of the moment of a content property, if it is being animated. Reading it makes
    /// each change record again: for a paint value, prefer [`follow`](Self::follow).
    pub fn animated<T: Value>(&self, property: Property<T>) -> Option<T> {
        self.linker.note_read(property.key());
        self.held(property.key()).map(T::from_lanes)
    }

    /// Fills a shape.
    pub fn fill(&mut self, shape: impl Into<Shape>, paint: impl Into<Paint>) {
        let (shape, paint) = (shape.into(), paint.into());
        self.push(shape.validate().and(paint.validate()), Op::Fill(shape, paint));
    }

    /// Paints a band along the inside of a shape's edge.
    pub fn border(&mut self, shape: impl Into<Shape>, width: f32, paint: impl Into<Paint>) {
        let (shape, paint) = (shape.into(), paint.into());
        let valid = shape.validate().and(paint.validate());
        let valid = valid.and(validate_lengths("a border's width", &[width.into()]));
        self.push(valid, Op::Border(shape, paint, width));
    }

    /// Strokes a shape's edge, half on either side, with the stroke's caps, joins and dashes.
    pub fn stroke(&mut self, shape: impl Into<Shape>, stroke: &Stroke, paint: impl Into<Paint>) {
        let (shape, paint) = (shape.into(), paint.into());
        let offset = stroke.dash_offset.abs();
        let valid = (shape.validate().and(paint.validate()))
            .and(validate_lengths("a stroke", &[stroke.width, stroke.miter_limit, offset]))
            .and(validate_lengths("a dash", &stroke.dash_pattern));
        self.push(valid, Op::Stroke(shape, paint, Box::new(stroke.clone())));
    }

    /// Fits an image into a region.
    pub fn image(&mut self, region: impl Into<Region>, image: impl Into<ImagePaint>) {
        let (region, image) = (region.into(), image.into());
        self.push(
            validate_region(region).and(image.validate()),
            Op::Image(region, Box::new(image)),
        );
    }

    /// Draws a block of text with its top left corner at that of `at`. `color` is for the glyphs
    /// that have none of their own.
    pub fn text(&mut self, at: impl Into<Region>, text: Arc<dyn ShapedText>, color: Color) {
        let at = at.into();
        self.push(
            validate_region(at).and(validate_color(color)),
            Op::Text(TextOp { text, at, color }),
        );
    }

    /// Transforms what `draw` draws.
    pub fn with_transform(&mut self, transform: Affine, draw: impl FnOnce(&mut Self)) {
        self.scope(validate_transform(transform), Op::PushTransform(transform), draw);
    }

    /// Fits a box of size `viewport` into a region, and lets `draw` draw in that box's coordinates.
    /// This is how paths follow a resize.
    pub fn with_viewport(
        &mut self,
        region: impl Into<Region>,
        viewport: Size,
        fit: ScaleType,
        draw: impl FnOnce(&mut Self),
    ) {
        let region = region.into();
        let valid = validate_region(region)
            .and(validate_lengths("a viewport", &[viewport.width, viewport.height]))
            .and(validate_transform(fit.matrix(viewport, viewport)));
        self.scope(valid, Op::PushViewport(region, viewport, Box::new(fit)), draw);
    }

    /// Cuts what `draw` draws to a shape.
    pub fn with_clip(&mut self, shape: impl Into<Shape>, draw: impl FnOnce(&mut Self)) {
        let shape = shape.into();
        self.scope(shape.validate(), Op::PushClip(shape), draw);
    }

    /// Offers a shape, in the node's own coordinates, as the node's outline. `alpha` is a factor on
    /// its shadow. The first offer of a recording counts, so a background's goes before others.
    pub fn set_outline(&mut self, shape: impl Into<Shape>, alpha: f32) {
        let shape = shape.into();
        if self
            .accept(shape.validate().and(validate_lengths("an outline's alpha", &[alpha.into()])))
        {
            self.outline.get_or_insert(Outline { shape, alpha: alpha.min(1.0) });
        }
    }

    /// Hands over the values of the moment, and the paint values, of the content that records next.
    pub(crate) fn begin_content(&mut self, animated: &'a [(PropertyKey, Lanes)], offers: Offers) {
        (self.animated, self.linker.offers) = (animated, offers);
    }

    pub(super) fn held(&self, key: PropertyKey) -> Option<Lanes> {
        self.animated.iter().find(|(held, _)| *held == key).map(|(_, value)| *value)
    }

    pub(crate) fn begin_foreground(&mut self) {
        self.foreground_start = Some(self.ops.len());
    }

    /// The list, unless there is nothing to keep, and the first error.
    pub(crate) fn finish(
        &mut self,
        source: &OutlineSource,
        recent: &mut RecentLinks,
    ) -> (Option<DisplayList>, Option<Error>) {
        if !matches!(source, OutlineSource::Content) {
            self.linker.forget_outline();
        }
        let outline = match source {
            OutlineSource::Content => self.outline.take(),
            OutlineSource::None => None,
            OutlineSource::Shape(shape) => Some(Outline { shape: shape.clone(), alpha: 1.0 }),
        };
        let size = self.properties.size();
        let depends = self.size_read || self.targets.is_some() || self.linker.follows_any();
        let inputs = depends.then(|| Inputs {
            links: self.linker.finish(recent),
            size_read: self.size_read.then_some([size.width as f32, size.height as f32]),
            targets: self.targets,
        });
        let list = (!self.ops.is_empty() || outline.is_some() || depends).then(|| {
            DisplayList::new(Recording {
                foreground_start: self.foreground_start.unwrap_or(self.ops.len()) as u32,
                ops: self.ops.drain(..).collect(),
                outline: outline.map(Arc::new),
                inputs: inputs.map(Arc::new),
                sole_ops: self.linker.sole_ops(),
            })
        });
        (list, self.error.take())
    }

    pub(super) fn accept(&mut self, valid: Result<()>) -> bool {
        let Err(error) = valid else { return true };
        // The first error is kept, but none may hide a number that is not finite.
        match (&self.error, &error) {
            (None, _) | (Some(Error::Negative(_)), Error::NotFinite(_)) => self.error = Some(error),
            _ => {}
        }
        false
    }

    fn push(&mut self, valid: Result<()>, op: Op) {
        if self.accept(valid) {
            self.ops.push(op);
        }
    }

    fn scope(&mut self, valid: Result<()>, op: Op, draw: impl FnOnce(&mut Self)) {
        if self.accept(valid) {
            self.ops.push(op);
            draw(self);
            self.ops.push(Op::Pop);
        }
    }
}

fn validate_lengths(what: &'static str, lengths: &[f64]) -> Result<()> {
    if !finite(lengths.iter().copied()) {
        Err(Error::NotFinite(what))
    } else if lengths.iter().any(|&length| length < 0.0) {
        Err(Error::Negative(what))
    } else {
        Ok(())
    }
}

fn validate_region(region: Region) -> Result<()> {
    if region.is_finite() { Ok(()) } else { Err(Error::NotFinite("a region")) }
}

fn validate_transform(transform: Affine) -> Result<()> {
    if finite(transform.as_coeffs()) { Ok(()) } else { Err(Error::NotFinite("a transform")) }
}
