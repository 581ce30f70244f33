//! The stock properties.
//!
//! A node is placed in its parent by
//! `PLACEMENT * translate(POSITION) * ANIMATION_MATRIX * translate(TRANSLATION + PIVOT) * rotate *
//! scale(SCALE) * translate(-PIVOT)`, after which the parent's [`SCROLL`] is taken off.

use kurbo::{Affine, Circle, Insets, Point, Rect, Size, Vec2};
use peniko::Color;

use crate::dirty::Fields;
use crate::{Property, PropertyKey};

macro_rules! properties {
    ($($(#[$doc:meta])* $constant:ident: $type:ty = $name:literal, $lane:expr;)*) => {
        $($(#[$doc])* pub const $constant: Property<$type> = Property::new($name, $lane);)*
        pub(crate) const ALL: &[PropertyKey] = &[$($constant.key()),*];
    };
}

properties! {
    /// The node's box in its parent, before any transform. Layout writes this.
    BOUNDS: Rect = "bounds", Some(0);
    /// The top left corner of [`BOUNDS`].
    POSITION: Point = "position", Some(0);
    /// The size of [`BOUNDS`].
    SIZE: Size = "size", Some(2);
    /// An offset from the place that [`BOUNDS`] gives.
    TRANSLATION: Vec2 = "translation", Some(4);
    /// The horizontal part of [`TRANSLATION`].
    TRANSLATION_X: f32 = "translationX", Some(4);
    /// The vertical part of [`TRANSLATION`].
    TRANSLATION_Y: f32 = "translationY", Some(5);
    /// The scale about the pivot; 1 by default.
    SCALE: Vec2 = "scale", Some(6);
    /// The horizontal part of [`SCALE`].
    SCALE_X: f32 = "scaleX", Some(6);
    /// The vertical part of [`SCALE`].
    SCALE_Y: f32 = "scaleY", Some(7);
    /// Degrees clockwise about the pivot.
    ROTATION: f32 = "rotation", Some(8);
    /// The opacity of the node and all in it, as one picture. Drawn clamped to 0..=1.
    ALPHA: f32 = "alpha", Some(9);
    /// A factor on [`ALPHA`] that belongs to transitions, so that a fade leaves the node's own alone.
    TRANSITION_ALPHA: f32 = "transitionAlpha", Some(10);
    /// The resting height, which orders siblings and casts the outline's shadow.
    ELEVATION: f32 = "elevation", Some(11);
    /// Added to [`ELEVATION`].
    TRANSLATION_Z: f32 = "translationZ", Some(12);
    /// Degrees about the horizontal axis; positive sends the top edge away.
    ROTATION_X: f32 = "rotationX", Some(13);
    /// Degrees about the vertical axis; positive sends the right edge away.
    ROTATION_Y: f32 = "rotationY", Some(14);
    /// Pixels from the camera to the pivot, for [`ROTATION_X`] and [`ROTATION_Y`]; 576 by default.
    CAMERA_DISTANCE: f32 = "cameraDistance", Some(15);
    /// The local point that rotation and scale keep still. `None` follows the centre.
    PIVOT: Option<Point> = "pivot", Some(16);
    /// How far the children and the overlay are moved up and to the left.
    SCROLL: Vec2 = "scroll", Some(19);
    /// The horizontal part of [`SCROLL`].
    SCROLL_X: f32 = "scrollX", Some(19);
    /// The vertical part of [`SCROLL`].
    SCROLL_Y: f32 = "scrollY", Some(20);
    /// A local rectangle outside which nothing of the node is drawn or hit.
    CLIP_RECT: Option<Rect> = "clipBounds", Some(21);
    /// A local circle outside which nothing is drawn or hit.
    REVEAL: Option<Circle> = "reveal", Some(26);
    /// The standard deviation of a Gaussian blur over the node and all in it.
    BLUR: f32 = "blur", Some(30);
    /// The standard deviation of a Gaussian blur over what lies behind the node's outline.
    BACKDROP_BLUR: f32 = "backdropBlur", Some(31);
    /// A matrix that changes how the node is drawn, but not where it is hit. Tweens write this.
    ANIMATION_MATRIX: Affine = "animationMatrix", Some(32);
    /// A factor on [`ALPHA`] that belongs to tweens.
    ANIMATION_ALPHA: f32 = "animationAlpha", Some(38);
    /// Maps the space that [`BOUNDS`] is in to that of the node it is drawn in. Transitions write
    /// this to keep a node in place when they lift it into an overlay.
    PLACEMENT: Affine = "placement", Some(39);
    /// The space between the node's edges and its content or laid-out children.
    PADDING: Insets = "padding", Some(45);

    /// The fill of a background that has a single colour. This and the next five are the
    /// [paint values](crate::Canvas::follow), which record nothing when they change.
    BACKGROUND_COLOR: Color = "backgroundColor", None;
    /// The radius of a background's corners.
    CORNER_RADIUS: f32 = "cornerRadius", None;
    /// The colour of a shape's stroke; transparent if it has none.
    STROKE_COLOR: Color = "strokeColor", None;
    /// The width of a shape's stroke; 0 if it has none.
    STROKE_WIDTH: f32 = "strokeWidth", None;
    /// The colour that replaces those of a drawable, an image view or the drawables of a label.
    /// With no tint it reads as transparent, so an animation from there fades the picture in.
    TINT: Color = "tint", None;
    /// The colour of a label.
    TEXT_COLOR: Color = "textColor", None;
    /// The font size of a label.
    TEXT_SIZE: f32 = "textSize", None;
    /// Maps a picture, at its natural size, into the padded box of its node.
    IMAGE_MATRIX: Affine = "imageMatrix", None;
    /// Which of a list of drawables is shown, counted from 0 and rounded down.
    FRAME: f32 = "frame", None;
}

/// The lanes whose target may not be negative: sizes, radii and distances.
pub(crate) const UNSIGNED: Fields = SIZE.key().fields()
    | CAMERA_DISTANCE.key().fields()
    | BLUR.key().fields()
    | BACKDROP_BLUR.key().fields()
    | 0b01100 << CLIP_RECT.key().fields().trailing_zeros()
    | 0b0100 << REVEAL.key().fields().trailing_zeros();
