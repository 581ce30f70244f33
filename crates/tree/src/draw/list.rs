//! A finished recording.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use glam::Vec4;
use kurbo::{Affine, Point, Rect, Size, Stroke};
use peniko::Color;

use super::link::{Links, SoleOps, Subjects};
use super::{ImagePaint, Paint, Region, Shape};
use crate::paint_value::as_drawn;
use crate::{PaintSet, PaintValue};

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

/// Blocks of text are equal only if they are the same block.
impl PartialEq for TextOp {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.text, &other.text) && (self.at, self.color) == (other.at, other.color)
    }
}

/// One step of a display list. Every number in it is finite, and every push has its pop. One that
/// follows a paint value is there even while it is transparent or has no width.
#[derive(Clone, Debug, PartialEq)]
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
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outline {
    /// The shape.
    pub shape: Shape,
    /// A factor on the shadow's opacity.
    pub alpha: f32,
}

/// All that one node draws by itself. Clones share the data, unless a paint value has changed
/// since it was recorded.
#[derive(Clone, Debug)]
pub struct DisplayList(Storage);

#[derive(Clone, Debug)]
enum Storage {
    Shared(Arc<Recording>),
    /// A copy to patch. Asking an `Arc` whether it is shared would stall each patch.
    Own(Box<Recording>),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Recording {
    pub(super) ops: Box<[Op]>,
    pub(super) foreground_start: u32,
    /// This and the next are copied only when they are patched, so that the copies of ops that
    /// change colour lie close together.
    pub(super) outline: Option<Arc<Outline>>,
    pub(super) inputs: Option<Arc<Inputs>>,
    pub(super) sole_ops: SoleOps,
}

/// What a recording depends on, which for a plain node is nothing.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Inputs {
    pub(super) links: Links,
    /// The node's size at the time, if the content looked at it.
    pub(super) size_read: Option<[f32; 2]>,
    /// The target sizes for which it is right, if the content looked at that.
    pub(super) targets: Option<SizeRange>,
}

/// The least and the greatest width and height.
pub(super) type SizeRange = [[f32; 2]; 2];

impl DisplayList {
    pub(super) fn new(recording: Recording) -> Self {
        Self(Storage::Shared(Arc::new(recording)))
    }

    /// What is drawn under the node's children.
    #[inline]
    pub fn under(&self) -> &[Op] {
        let Recording { ops, foreground_start, .. } = self.recording();
        &ops[..*foreground_start as usize]
    }

    /// What is drawn over the node's children and overlay.
    #[inline]
    pub fn over(&self) -> &[Op] {
        let Recording { ops, foreground_start, .. } = self.recording();
        &ops[*foreground_start as usize..]
    }

    /// The node's outline.
    #[inline]
    pub fn outline(&self) -> Option<&Outline> {
        self.recording().outline.as_deref()
    }

    /// Whether the list is still right for a node whose target is this size.
    pub(crate) fn fits_target(&self, size: Size) -> bool {
        let size = [size.width as f32, size.height as f32];
        let within =
            |[least, most]: SizeRange| (0..2).all(|i| (least[i]..=most[i]).contains(&size[i]));
        self.inputs().and_then(|inputs| inputs.targets).is_none_or(within)
    }

    /// Whether the content looked at the node's size.
    pub(crate) fn reads_size(&self) -> bool {
        self.inputs().is_some_and(|inputs| inputs.size_read.is_some())
    }

    /// Whether the list is still right for a node of this size.
    pub(crate) fn fits(&self, size: Size) -> bool {
        let read = self.inputs().and_then(|inputs| inputs.size_read);
        read.is_none_or(|read| read == [size.width as f32, size.height as f32])
    }

    /// Whether it draws the same as `other`, and depends on the same.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        self.recording() == other.recording()
    }

    /// The values for which a [`patch`](Self::patch) does all that a new recording would.
    pub(crate) fn only_followed(&self) -> PaintSet {
        self.inputs().map_or(PaintSet::NONE, |inputs| inputs.links.only_followed)
    }

    /// The op that is all that a [`patch`](Self::patch) of a colour is likely to write.
    #[inline]
    pub(crate) fn sole_op(&self, value: PaintValue) -> Option<&Op> {
        self.recording().ops.get(self.recording().sole_ops.of(value))
    }

    /// Rewrites the numbers that follow a value. Returns whether that was a change.
    #[inline]
    pub(crate) fn patch(&mut self, value: PaintValue, lanes: Vec4) -> bool {
        let lanes = as_drawn(value.is_color(), lanes);
        if let Storage::Own(own) = &mut self.0
            && let Some(color) = own.ops.get_mut(own.sole_ops.of(value)).and_then(Op::color_mut)
            && color.components[3] == lanes.w
        {
            return Vec4::from(std::mem::replace(&mut color.components, lanes.into())) != lanes;
        }
        self.apply_links(value, lanes)
    }

    fn apply_links(&mut self, value: PaintValue, lanes: Vec4) -> bool {
        let links = self.inputs().map(|inputs| &inputs.links);
        let Some(links) = links.filter(|links| links.followed.has(value)) else { return false };
        let is_tint = links.tint_is_background && value == PaintValue::Background;
        let value = if is_tint { PaintValue::Tint } else { value };
        let old = links.values[value as usize];
        if old == lanes {
            return false;
        }
        let Storage::Own(own) = &mut self.0 else {
            self.0 = Storage::Own(Box::new(self.recording().clone()));
            return self.patch(value, lanes);
        };
        let Recording { ops, outline, inputs: Some(inputs), .. } = &mut **own else { return false };
        let links = &mut Arc::make_mut(inputs).links;
        links.values[value as usize] = lanes;
        // Of a colour, the outline follows only the alpha.
        let outline = outline.as_mut().filter(|_| old.w != lanes.w).map(Arc::make_mut);
        let mut subjects = Subjects { ops, outline };
        for link in links.links.iter().filter(|link| link.needs.has(value)) {
            link.apply(&links.values, &mut subjects);
        }
        true
    }

    #[inline]
    fn inputs(&self) -> Option<&Inputs> {
        self.recording().inputs.as_deref()
    }

    #[inline]
    fn recording(&self) -> &Recording {
        match &self.0 {
            Storage::Shared(recording) => recording,
            Storage::Own(recording) => recording,
        }
    }
}
