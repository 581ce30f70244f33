//! Placing many siblings that move at once, four at a time, each in one lane of a vector.

use glam::{Mat4, Vec4};
use rendernode_tree::{FourPlaced, Properties, RenderNode, RenderTree};

use super::node::are_easy;
use super::{Flags, NONE, Node, Scene};
use crate::geometry::Bounds;

impl Scene {
    /// Places nodes for as long as they merely moved and are children of one busy parent, which has
    /// nothing to do for each but to take its extent. Returns how many.
    #[inline(never)]
    pub(super) fn place_crowd(&mut self, tree: &RenderTree, slots: &[u32]) -> usize {
        let parent = slots.first().map_or(NONE, |slot| self.links[*slot as usize].parent);
        let group =
            self.links.get_mut(parent as usize).and_then(|links| links.group.as_deref_mut());
        let Some(group) = group.filter(|group| group.is_busy()) else { return 0 };
        let children = &group.children[..];
        let (nodes, extents) = (&mut self.nodes[..], &mut group.extents[..children.len()]);
        let (mut damage, mut count) = (Bounds::EMPTY, 0);
        for four in slots.as_chunks::<4>().0 {
            let Some(swept) = place_four(tree, *four, nodes, children, extents) else { break };
            (damage, count) = (damage.union(swept), count + 4);
        }
        group.take_on(damage, count);
        self.nodes_updated += count;
        count
    }
}

/// Does what [`Node::place`] does, if all four are among `children`, are simple and visible, and
/// keep their flags. Returns a box around their old and new extents.
#[inline(always)]
fn place_four(
    tree: &RenderTree,
    slots: [u32; 4],
    nodes: &mut [Node],
    children: &[u32],
    extents: &mut [Bounds],
) -> Option<Bounds> {
    let [first, second, third, fourth] = slots;
    let read = |slot| tree.moved(slot).map(RenderNode::properties);
    let FourPlaced { matrix, size, opacity, z } =
        Properties::place_four([read(first)?, read(second)?, read(third)?, read(fourth)?])?;
    if !(are_easy(matrix) & opacity.cmpgt(Vec4::ZERO) & z.cmpeq(Vec4::ZERO)).all() {
        return None;
    }
    let position = |slot: u32| {
        let (node, usual) = (nodes.get(slot as usize)?, Flags::FILLS | Flags::EASY | Flags::LEVEL);
        let position = node.position as usize;
        (node.flags.only(usual | Flags::TAPED) == usual && children.get(position) == Some(&slot))
            .then_some(position)
    };
    let positions = [position(first)?, position(second)?, position(third)?, position(fourth)?];

    let [a, b, _, _, e, f] = matrix;
    let (poses, new) = (Mat4::from_cols(a, b, e, f).transpose(), Bounds::map_four(size, matrix));
    let mut write = |lane: usize| {
        let state = &mut nodes[slots[lane] as usize];
        (state.pose, state.alpha) = (poses.col(lane), opacity[lane]);
        std::mem::replace(&mut extents[positions[lane]], new[lane]).union(new[lane])
    };
    Some(write(0).union(write(1)).union(write(2).union(write(3))))
}
