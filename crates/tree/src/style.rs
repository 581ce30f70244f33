//! The settings of a node that do not animate.

use crate::Shape;

/// Whether a node is drawn and takes up room.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Visibility {
    /// Drawn and hit.
    #[default]
    Visible,
    /// Neither drawn nor hit, but laid out.
    Invisible,
    /// Neither drawn, hit nor laid out.
    Gone,
}

/// When a node and all in it are drawn to a texture first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LayerMode {
    /// Only where the picture needs it: under a blur, or when parts that overlap fade together.
    #[default]
    Auto,
    /// Always, and kept while only the node's own transform and alpha change.
    Cached,
    /// Not for alpha, which then applies to each part in turn, so that parts show through others.
    PerDraw,
}

/// Where a node's outline comes from. The outline casts the shadow and can clip the node.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum OutlineSource {
    /// Whatever the node's content gives to [`Canvas::set_outline`](crate::Canvas::set_outline).
    #[default]
    Content,
    /// The node has none.
    None,
    /// This shape, opaque.
    Shape(Shape),
}

/// The switches of a node, as the compositor and hit tests read them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    /// Whether the node is visible, or an animation keeps it on screen.
    pub drawn: bool,
    /// Whether the node and all in it are cut at its bounds. Its own shadow never is.
    pub clip_to_bounds: bool,
    /// Whether the node and all in it are cut at its outline.
    pub clip_to_outline: bool,
    /// Whether the children, but not the overlay, are cut at the padding.
    pub clip_to_padding: bool,
    /// When the node gets a layer.
    pub layer: LayerMode,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            drawn: true,
            clip_to_bounds: true,
            clip_to_outline: false,
            clip_to_padding: false,
            layer: LayerMode::Auto,
        }
    }
}
