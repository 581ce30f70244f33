//! Turning what changed into damage on the target.

use rendernode_tree::{RenderNode, RenderTree};

use super::measure::{BLUR_REACH, backdrop_shape, blur_of, scroll_of};
use super::{Flags, NONE, SPARE_ROOM, Scene};
use crate::PixelRect;
use crate::damage::Damage;
use crate::geometry::{Bounds, Matrix};

/// Pixels by which antialiasing reaches beyond a shape, less the half to a pixel's centre.
const CRISP_MARGIN: f32 = 0.75;

/// The same for a raster that is resampled, or snapped to pixels.
pub(crate) const SOFT_MARGIN: f32 = 3.0;

/// A box that changed, in the content of a parent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    bounds: Bounds,
    /// [`NONE`] for what the root is in.
    parent: u32,
    margin: f32,
}

impl Mark {
    #[inline]
    pub(super) fn new(parent: u32, bounds: Bounds, crisp: bool) -> Self {
        Self { bounds, parent, margin: if crisp { CRISP_MARGIN } else { SOFT_MARGIN } }
    }

    pub(super) fn soft(parent: u32, bounds: Bounds) -> Self {
        Self::new(parent, bounds, false)
    }
}

/// The pixels that the backdrop blur of a node reads, and its sigma in pixels.
pub(crate) fn backdrop_source(node: &RenderNode, matrix: &Matrix) -> Option<(PixelRect, f32)> {
    let (shape, sigma) = backdrop_shape(node)?;
    let bounds = shape.bounds(node.properties().size()).into();
    let sigma = (sigma * matrix.magnification(bounds).max_element() as f32).min(1e4);
    Some((matrix.map_bounds(bounds).inflate(sigma * BLUR_REACH + SOFT_MARGIN).round_out(), sigma))
}

impl Scene {
    /// Adds what the last update marked. With `host_changes`, all backdrop blurs are damaged.
    pub(crate) fn take_damage(
        &mut self,
        tree: &RenderTree,
        root: &Matrix,
        host_changes: bool,
        damage: &mut Damage,
    ) {
        // The marks of busy groups come last, and often cover all others.
        for mark in self.marks.iter().rev().filter(|mark| !mark.bounds.is_empty()) {
            if damage.is_full() {
                break;
            }
            let bounds = self.carry_up(tree, mark.parent, mark.bounds);
            damage.add(root.map_bounds(bounds).inflate(mark.margin).round_out());
        }
        self.marks.shrink_to(SPARE_ROOM.max(2 * self.marks.len()));
        self.marks.clear();

        // A backdrop blur reads what lies around it just before it is drawn, so all that must be
        // drawn again with it. This can reach further blurs.
        let mut grown = true;
        while grown && !damage.is_full() {
            grown = false;
            for source in self.backdrops.iter().filter_map(|slot| self.source_of(tree, *slot, root))
            {
                grown |= (host_changes || damage.touches(source)) && damage.add(source);
            }
        }
    }

    /// The pixels that the whole tree can touch.
    pub(crate) fn reach(&self, root: &Matrix) -> PixelRect {
        root.map_bounds(self.root_extent.unwrap_or(Bounds::EMPTY)).inflate(SOFT_MARGIN).round_out()
    }

    /// The node in a slot, unless it is hidden or transparent.
    fn shown<'a>(&self, tree: &'a RenderTree, slot: u32) -> Option<&'a RenderNode> {
        let node = self.get(tree, slot)?;
        (node.style().drawn && self.nodes[slot as usize].alpha > 0.0).then_some(node)
    }

    /// Maps a box from the content of `parent` to what the root is in.
    fn carry_up(&self, tree: &RenderTree, mut parent: u32, mut bounds: Bounds) -> Bounds {
        let mut top = 0;
        while parent != NONE && !bounds.is_empty() {
            let state = &self.nodes[parent as usize];
            let Some(node) = self.shown(tree, parent) else { return Bounds::EMPTY };
            bounds = bounds.offset(-scroll_of(node));
            if node.style().clip_to_bounds {
                bounds = bounds.intersect(node.properties().local_bounds().into());
            }
            bounds = match state.flags.has(Flags::EASY) {
                true => bounds.map(state.matrix()),
                false => Matrix::from(node.properties().transform()).map_bounds(bounds),
            };
            (top, parent) = (parent, self.parent(parent));
        }
        if top == 0 { bounds } else { Bounds::EMPTY }
    }

    /// What a backdrop blur reads, on the target, if the node is drawn.
    fn source_of(&self, tree: &RenderTree, slot: u32, root: &Matrix) -> Option<PixelRect> {
        let node = self.shown(tree, slot)?;
        let (mut matrix, mut top) = (Matrix::from(node.properties().transform()), slot);
        for ancestor in self.ancestors(slot) {
            // A blurred node is damaged whole by any change in it.
            let node = self.shown(tree, ancestor).filter(|node| blur_of(node) == 0.0)?;
            let unscroll = Matrix::shift(-scroll_of(node).as_dvec2());
            matrix = Matrix::from(node.properties().transform()) * unscroll * matrix;
            top = ancestor;
        }
        let (source, _) = backdrop_source(node, &(*root * matrix)).filter(|_| top == 0)?;
        // The painter's matrix may differ by rounding.
        Some(source.inflate(1))
    }
}
