//! Groups so simple that one shader can compose them, which then fade without a layer.

use glam::Vec2;
use rendernode_tree::draw::Op;
use rendernode_tree::{Paint, RenderNode, RenderTree};
use smallvec::SmallVec;

use super::measure::{clipping_outline, outer_clip, own_ops, scroll_of, within_padding};
use super::{Flags, Scene};
use crate::device::records;
use crate::geometry::{Bounds, Matrix, Rounded};

/// All that a node draws, if that is a few rounded rectangles of one colour each.
#[derive(Clone, Debug)]
pub(crate) struct Stack {
    /// What they are cut to. It has one radius.
    pub(crate) outline: Rounded,
    /// In painting order.
    pub(crate) plates: SmallVec<[Plate; records::Stack::PLATES]>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plate {
    pub(crate) rect: Bounds,
    pub(crate) radius: f32,
    /// sRGB with straight alpha.
    pub(crate) color: [u8; 4],
}

impl Stack {
    /// Adds steps of a node's list, which `matrix` only scales evenly and shifts. Returns `None` if
    /// one is no plate, or one too many.
    fn add(&mut self, node: &RenderNode, ops: &[Op], matrix: [f32; 6], alpha: f32) -> Option<()> {
        ops.iter().try_for_each(|op| {
            let Op::Fill(shape, Paint::Solid(color)) = op else { return None };
            let shape = Rounded::of(shape, node.properties().size())?;
            let rect = shape.rect.map(matrix);
            let boxes = shape.is_sharp() && self.outline.is_sharp();
            let plate = Plate {
                rect: if boxes { rect.intersect(self.outline.rect) } else { rect },
                radius: shape.single_radius()? * matrix[0].abs(),
                color: color.multiply_alpha(alpha).to_rgba8().to_u8_array(),
            };
            // The shader finds an edge from the centre, which for a giant is too far off.
            let near = self.outline.rect.inflate(self.outline.rect.size().max_element() * 64.0);
            let fits = self.plates.len() < records::Stack::PLATES && near.contains(plate.rect);
            fits.then(|| self.plates.extend((!plate.rect.is_empty()).then_some(plate)))
        })
    }
}

impl Scene {
    /// What is in a node, as a stack in its own space. The node must have been measured.
    pub(crate) fn stack(&self, tree: &RenderTree, slot: u32, node: &RenderNode) -> Option<Stack> {
        const IN_PLACE: [f32; 6] = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];
        let mut stack = Stack { outline: self.cut_of(slot, node)?, plates: SmallVec::new() };
        let (under, over) = own_ops(node);
        stack.add(node, under, IN_PLACE, 1.0)?;
        let (group, scroll) = (self.links[slot as usize].group.as_deref(), scroll_of(node));
        for (&child, extent) in
            group.iter().flat_map(|group| group.children.iter().zip(&group.extents))
        {
            if extent.is_empty() {
                continue;
            }
            let state = &self.nodes[child as usize];
            let [a, b, c, d, e, f] = state.matrix();
            if !state.flags.has(Flags::PLAIN | Flags::EASY | Flags::LEVEL) || b != 0.0 {
                return None;
            }
            let (child, Vec2 { x, y }) = (self.get(tree, child)?, Vec2::new(e, f) - scroll);
            let (under, over) = own_ops(child);
            for ops in [under, over] {
                stack.add(child, ops, [a, b, c, d, x, y], state.alpha)?;
            }
        }
        stack.add(node, over, IN_PLACE, 1.0)?;
        Some(stack)
    }

    /// The one shape that does all that a node's own clips do, if there is one.
    fn cut_of(&self, slot: u32, node: &RenderNode) -> Option<Rounded> {
        let (state, properties) = (&self.nodes[slot as usize], node.properties());
        let group = self.links[slot as usize].group.as_ref();
        let cut_by_padding = node.style().clip_to_padding
            && group.is_some_and(|group| !within_padding(node).contains(group.union));
        if cut_by_padding || outer_clip(node) != Bounds::EVERYTHING {
            return None;
        }
        if !state.flags.has(Flags::CUT_BY_OUTLINE) {
            return Some(Rounded::sharp(self.measure(slot, node).body));
        }
        let outline = Rounded::of(clipping_outline(node)?, properties.size())?;
        let bounds = Rounded::sharp(properties.local_bounds().into());
        let suffices = !state.flags.has(Flags::CUT_BY_BOUNDS)
            || bounds.contains(&Matrix::IDENTITY, outline.rect);
        outline.single_radius().and(suffices.then_some(outline))
    }
}
