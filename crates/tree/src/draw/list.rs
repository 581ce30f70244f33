//! A finished recording.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use kurbo::{Affine, Point, Rect, Size, Stroke};
use peniko::Color;

use super::{ImagePaint, Paint, Region, Shape};

/// A shaped and wrapped block of text. The text crate makes them and the compositor draws them.
pub trait ShapedText: Any + Debug + Send + Sync {
    /// A box around all that its glyphs cover, relative to the block's top left corner.
    fn ink_bounds(&self) -> Rect;
}

/// A block of text, placed and coloured.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TextOp {
    /// The glyphs.
    pub text: Arc<dyn ShapedText>,
    /// The block's top left corner is that of this region.
    pub at: Region,
    /// The colour of glyphs that have none of their own.
    pub color: Color,
}

impl TextOp {
    /// The block's top left corner in a node of this size.
    pub fn origin(&self, size: Size) -> Point {
        self.at.resolve(size).origin()
    }
}

/// One step of a display list. Every number in it is finite, and every push has its pop.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Op {
    /// Fills a shape.
    Fill(Shape, Paint),
    /// Paints a band of this width along the inside of a shape's edge.
    Border(Shape, Paint, f32),
    /// Strokes a shape's edge, half on either side.
    Stroke(Shape, Paint, Box<Stroke>),
    /// Fits an image into a region.
    Image(Region, Box<ImagePaint>),
    /// Draws text.
    Text(TextOp),
    /// Transforms what follows. Regions go on resolving against the same size.
    PushTransform(Affine),
    /// Fits a box of this size into the region by the scale type. What follows is drawn in that
    /// box's coordinates, and its regions resolve against that size. Nothing is clipped.
    PushViewport(Region, Size, Box<super::ScaleType>),
    /// Cuts what follows to a shape.
    PushClip(Shape),
    /// Ends the latest push.
    Pop,
}

/// The shape that casts a node's shadow and can clip it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outline {
    /// The shape.
    pub shape: Shape,
    /// A factor on the shadow's opacity.
    pub alpha: f32,
}

/// All that one node draws by itself. Clones share the data.
#[derive(Clone, Debug)]
pub struct DisplayList(pub(super) Arc<Recording>);

#[derive(Debug)]
pub(super) struct Recording {
    pub(super) ops: Box<[Op]>,
    pub(super) foreground_start: u32,
    pub(super) outline: Option<Box<Outline>>,
    /// The node's size at the time, if the content looked at it.
    pub(super) size_read: Option<[f32; 2]>,
    /// The target sizes for which it is right, if the content looked at that.
    pub(super) targets: Option<SizeRange>,
}

/// The least and the greatest width and height.
pub(super) type SizeRange = [[f32; 2]; 2];

impl DisplayList {
    /// What is drawn under the node's children.
    #[inline]
    pub fn under(&self) -> &[Op] {
        &self.0.ops[..self.0.foreground_start as usize]
    }

    /// What is drawn over the node's children and overlay.
    #[inline]
    pub fn over(&self) -> &[Op] {
        &self.0.ops[self.0.foreground_start as usize..]
    }

    /// The node's outline.
    #[inline]
    pub fn outline(&self) -> Option<&Outline> {
        self.0.outline.as_deref()
    }

    /// Whether the list is still right for a node whose target is this size.
    pub(crate) fn fits_target(&self, size: Size) -> bool {
        let size = [size.width as f32, size.height as f32];
        let within =
            |[least, most]: SizeRange| (0..2).all(|i| (least[i]..=most[i]).contains(&size[i]));
        self.0.targets.is_none_or(within)
    }

    /// Whether the list is still right for a node of this size.
    pub(crate) fn fits(&self, size: Size) -> bool {
        self.0.size_read.is_none_or(|read| read == [size.width as f32, size.height as f32])
    }
}
