//! Turning what changed into damage on the target.

use rendernode_tree::{RenderNode, RenderTree};

use super::measure::{BLUR_REACH, backdrop_shape, blur_of, exact_scroll_of};
use super::{Flags, NONE, SPARE_ROOM, Scene};
use crate::PixelRect;
use crate::damage::Damage;
use crate::geometry::{Bounds, Matrix};

/// A layer's damage has at most this many boxes.
const MAX_LAYER_BOXES: usize = 8;

/// Up to this many children of a parent are owed a frame by themselves, and the rest as one box.
const MAX_OWED: usize = 16;

/// Pixels by which snapping and antialiasing reach beyond a shape, less the half to a pixel's centre.
const CRISP_MARGIN: f32 = 1.0;

/// The same for a raster that is resampled.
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
    /// Has the next update damage a box in the content of `parent`, which is not yet as it will be
    /// at rest.
    #[inline]
    pub(crate) fn owe(&mut self, parent: u32, bounds: Bounds, crisp: bool) {
        let first = self.owed.len().checked_sub(MAX_OWED);
        match first.map(|first| &mut self.owed[first..]) {
            Some([first, .., last]) if first.parent == parent && last.parent == parent => {
                *last = Mark::soft(parent, last.bounds.union(bounds));
            }
            _ => self.owed.push(Mark::new(parent, bounds, crisp)),
        }
    }

    pub(crate) fn owes(&self) -> bool {
        !self.owed.is_empty()
    }

    /// What has changed within a node's layer since this was last called, in the node's space.
    pub(crate) fn take_layer_damage(&mut self, slot: u32) -> impl Iterator<Item = Bounds> + use<> {
        let damaged = self.nodes[slot as usize].flags.take(Flags::DAMAGED_LAYER);
        let boxes = damaged.then(|| self.layer_damage.get_mut(&slot)).flatten();
        boxes.map(std::mem::take).unwrap_or_default().into_iter()
    }

    /// Adds what the last update marked. With `host_changes`, all backdrop blurs are damaged.
    pub(crate) fn take_damage(
        &mut self,
        tree: &RenderTree,
        root: &Matrix,
        host_changes: bool,
        damage: &mut Damage,
    ) {
        let room = SPARE_ROOM.max(2 * self.marks.len());
        // The marks of busy groups come last, and often cover all others.
        while let Some(Mark { bounds, parent, margin }) = self.marks.pop() {
            if damage.is_full() && !self.has_layered_parents {
                break;
            }
            let bounds = self.carry_up(tree, parent, bounds);
            if !damage.is_full() {
                damage.add(root.map_bounds(bounds).inflate(margin).round_out());
            }
        }
        self.marks.clear();
        self.marks.shrink_to(room);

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
        (node.style().drawn && self.poses[slot].opacity() > 0.0).then_some(node)
    }

    /// Maps a box from the content of `parent` to what the root is in, and notes it in each layer on
    /// the way.
    fn carry_up(&mut self, tree: &RenderTree, mut parent: u32, mut bounds: Bounds) -> Bounds {
        let mut top = 0;
        while parent != NONE && !bounds.is_empty() {
            let Some(node) = self.get(tree, parent) else { return Bounds::EMPTY };
            bounds = bounds.offset(-self.shown_scroll(parent, node).as_vec2());
            if node.style().clip_to_bounds {
                bounds = bounds.intersect(node.properties().local_bounds().into());
            }
            let flags = &mut self.nodes[parent as usize].flags;
            if flags.has(Flags::LAYERED) && !bounds.is_empty() {
                *flags |= Flags::DAMAGED_LAYER;
                let boxes = self.layer_damage.entry(parent).or_default();
                match &mut boxes[..] {
                    [.., last] if last.intersects(bounds) => *last = last.union(bounds),
                    all if all.len() == MAX_LAYER_BOXES => all[0] = all[0].union(bounds),
                    _ => boxes.push(bounds),
                }
            }
            bounds = match self.nodes[parent as usize].flags.has(Flags::POSED) {
                _ if self.shown(tree, parent).is_none() => Bounds::EMPTY,
                true => bounds.map(self.poses[parent].coefficients()),
                false => Matrix::from(node.properties().transform()).map_bounds(bounds),
            };
            (top, parent) = (parent, self.parent(parent));
        }
        if top == 0 { bounds } else { Bounds::EMPTY }
    }

    /// A parent that has just lost its last child has no group.
    fn shown_scroll(&self, slot: u32, node: &RenderNode) -> glam::DVec2 {
        let group = self.links[slot as usize].group.as_ref();
        group.map_or_else(|| exact_scroll_of(node), |group| group.scroll + group.shown.nudge)
    }

    /// What a backdrop blur reads, on the target, if the node is drawn.
    fn source_of(&self, tree: &RenderTree, slot: u32, root: &Matrix) -> Option<PixelRect> {
        let node = self.shown(tree, slot)?;
        let (mut matrix, mut top) = (Matrix::from(node.properties().transform()), slot);
        for ancestor in self.ancestors(slot) {
            // A blurred node is damaged whole by any change in it.
            let node = self.shown(tree, ancestor).filter(|node| blur_of(node) == 0.0)?;
            let unscroll = Matrix::shift(-self.shown_scroll(ancestor, node));
            matrix = Matrix::from(node.properties().transform()) * unscroll * matrix;
            top = ancestor;
        }
        let (source, _) = backdrop_source(node, &(*root * matrix)).filter(|_| top == 0)?;
        // The matrix that it is drawn with may differ by rounding and snapping.
        Some(source.bounds().inflate(2.0).round_out())
    }
}
