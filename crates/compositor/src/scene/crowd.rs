//! Placing many siblings that move at once, four at a time, each in one lane of a vector.

use glam::{Mat4, Vec4};
use rendernode_tree::{FourPlaced, Properties, PropertyKey, RenderNode, RenderTree, prop};

use super::node::{Pose, are_easy};
use super::{Flags, NONE, Node, Scene};
use crate::geometry::Bounds;

/// The properties that change how a node is put into its parent, but nothing within it.
const PLACING: [PropertyKey; 15] = [
    prop::POSITION.key(),
    prop::TRANSLATION.key(),
    prop::SCALE.key(),
    prop::ROTATION.key(),
    prop::ALPHA.key(),
    prop::TRANSITION_ALPHA.key(),
    prop::ELEVATION.key(),
    prop::TRANSLATION_Z.key(),
    prop::ROTATION_X.key(),
    prop::ROTATION_Y.key(),
    prop::CAMERA_DISTANCE.key(),
    prop::PIVOT.key(),
    prop::ANIMATION_MATRIX.key(),
    prop::ANIMATION_ALPHA.key(),
    prop::PLACEMENT.key(),
];

/// The node in a slot that changed, if that only put it elsewhere in its parent.
#[inline]
pub(super) fn moved_node(tree: &RenderTree, slot: u32) -> Option<&RenderNode> {
    tree.changed_only(slot, PLACING)
}

impl Scene {
    /// Places nodes for as long as they merely moved and are children of one busy parent, which has
    /// nothing to do for each but to take its extent. Returns how many.
    #[inline(never)]
    pub(super) fn place_crowd(&mut self, tree: &RenderTree, slots: &[u32]) -> usize {
        let nodes = &mut self.nodes[..];
        let parent = slots.first().map_or(NONE, |slot| nodes[*slot as usize].parent);
        let group =
            self.links.get_mut(parent as usize).and_then(|links| links.group.as_deref_mut());
        let Some(group) = group.filter(|group| group.is_busy()) else { return 0 };
        let (extents, mut damage, mut count) = (&mut group.extents[..], Bounds::EMPTY, 0);
        for four in slots.as_chunks::<4>().0 {
            let Some(swept) = place_four(tree, four, parent, nodes, extents) else {
                break;
            };
            (damage, count) = (damage.union(swept), count + 4);
        }
        group.take_on(damage, count);
        self.nodes_updated += count;
        count
    }
}

/// Does what [`Node::place`] does, if all four are simple, easy, visible and have no height.
/// Returns a box around their old and new extents.
#[inline(always)]
fn place_four(
    tree: &RenderTree,
    slots: &[u32; 4],
    parent: u32,
    nodes: &mut [Node],
    extents: &mut [Bounds],
) -> Option<Bounds> {
    let [first, second, third, fourth] = *slots;
    let read = |slot| moved_node(tree, slot).map(RenderNode::properties);
    let FourPlaced { matrix, opacity, z } =
        Properties::place_four([read(first)?, read(second)?, read(third)?, read(fourth)?])?;
    if !(are_easy(matrix) & opacity.cmpgt(Vec4::ZERO) & z.cmpeq(Vec4::ZERO)).all() {
        return None;
    }
    let outer = |slot: u32| {
        nodes.get(slot as usize).filter(|node| node.parent == parent).map(|node| node.outer)
    };
    let new =
        Bounds::map_four([outer(first)?, outer(second)?, outer(third)?, outer(fourth)?], matrix)?;

    let [a, b, c, d, e, f] = matrix;
    let axes = Mat4::from_cols(a, b, c, d).transpose();
    let rest = Mat4::from_cols(e, f, opacity, z).transpose();
    let mut write = |lane: usize| {
        let state = &mut nodes[slots[lane] as usize];
        state.pose = Pose::from_halves(axes.col(lane), rest.col(lane));
        state.flags.remove(Flags::CASTS | Flags::TAPED);
        state.flags.insert(Flags::EASY);
        std::mem::replace(&mut extents[state.position as usize], new[lane]).union(new[lane])
    };
    Some(write(0).union(write(1)).union(write(2).union(write(3))))
}
