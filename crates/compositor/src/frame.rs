//! What a frame reports.

use std::time::Duration;

use rendernode_tree::NodeId;

use crate::PixelRect;
use crate::damage::Damage;

/// The outcome of [`Compositor::render`](crate::Compositor::render).
#[derive(Clone, Copy, Debug, Default)]
pub struct Frame {
    pub(crate) damage: Damage,
    pub(crate) needs_another_frame: bool,
    pub(crate) stats: Stats,
}

impl Frame {
    /// The parts of the tree's picture that were drawn again: a few rectangles that do not overlap.
    /// There are none if nothing changed.
    pub fn damage(&self) -> &[PixelRect] {
        self.damage.rects()
    }

    /// Whether to render again even if the tree stays as it is. What moves is drawn from rasters
    /// that nearly fit, and lies between pixels. The next frame makes it exact. After a long motion
    /// that may take up to four frames, so that nothing jumps.
    pub fn needs_another_frame(&self) -> bool {
        self.needs_another_frame
    }

    /// What the frame cost.
    pub fn stats(&self) -> Stats {
        self.stats
    }
}

/// What a frame cost. Times are those of the calling thread, not of the GPU.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Taking in the tree's changes and finding the damage.
    pub update_time: Duration,
    /// Walking the damaged nodes, painting those that need it, and batching.
    pub paint_time: Duration,
    /// Uploading, and recording the passes.
    pub encode_time: Duration,
    /// Nodes whose place or bounds were worked out again.
    pub nodes_updated: usize,
    /// Nodes whose display list was turned into quads.
    pub nodes_painted: usize,
    /// Nodes that touched the damage, and were drawn with the quads that they had.
    pub nodes_replayed: usize,
    /// Quads drawn.
    pub quads: usize,
    /// Draw calls, clears of parts of a texture included.
    pub draw_calls: usize,
    /// Render passes.
    pub passes: usize,
    /// Bytes sent to the GPU. glyphon's share is an estimate.
    pub uploaded_bytes: u64,
    /// The area of the damage.
    pub pixels_redrawn: u64,
    /// Layers shown. [`Compositor::layers`](crate::Compositor::layers) says why each exists.
    pub layers: usize,
    /// Those among them whose content was drawn in this frame.
    pub layers_redrawn: usize,
    /// Blocks of text, paths, images and gradients that were put into the cache.
    pub rasters_made: usize,
    /// Paths that were tessellated.
    pub paths_tessellated: usize,
    /// Pipelines that were not ready. See [`Compositor::warm_up`](crate::Compositor::warm_up).
    pub pipelines_compiled: usize,
    /// What the caches hold after the frame. It is never above the budget.
    pub cache_bytes: u64,
}

/// A texture that a node was drawn through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layer {
    /// The node.
    pub node: NodeId,
    /// Why it needs one.
    pub reason: LayerReason,
    /// The width in pixels.
    pub width: u32,
    /// The height in pixels.
    pub height: u32,
    /// Whether its content was drawn in this frame, rather than kept from an earlier one.
    pub redrawn: bool,
}

/// Why a [`Layer`] exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LayerReason {
    /// Parts of the node that overlap fade together.
    GroupAlpha,
    /// The node asks for one with [`LayerMode::Cached`](rendernode_tree::LayerMode::Cached).
    Cached,
    /// The node is blurred.
    Blur,
    /// What lies behind the node is blurred.
    BackdropBlur,
    /// The node casts a shadow that no formula gives, such as that of a path.
    Shadow,
}
