//! Placing many siblings that move at once, four at a time, each in one lane of a vector.

use glam::Vec4;
use rendernode_tree::{Change, Properties, PropertyKey, RenderNode, RenderTree, prop};

use super::node::are_easy;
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

/// The node of a change, if that only puts it elsewhere in its parent.
#[inline]
pub(super) fn moved_node<'a>(tree: &'a RenderTree, change: &Change) -> Option<&'a RenderNode> {
    change.only(PLACING).then(|| tree.node(change.node()))?
}

impl Scene {
    /// Places nodes for as long as they merely moved and are children of one busy parent, which has
    /// nothing to do for each but to take its extent. Returns how many.
    pub(super) fn place_crowd(&mut self, tree: &RenderTree, changes: &[Change]) -> usize {
        let nodes = &mut self.nodes[..];
        let parent = changes.first().map_or(NONE, |change| nodes[change.node().slot()].parent);
        let group =
            self.links.get_mut(parent as usize).and_then(|links| links.group.as_deref_mut());
        let Some(group) = group.filter(|group| group.is_busy()) else { return 0 };
        let (extents, mut damage) = (&mut group.extents[..], Bounds::EMPTY);
        let mut count = 0;
        for four in changes.as_chunks::<4>().0 {
            let Some(swept) = place_four(tree, four, parent, nodes, extents) else { break };
            (damage, count) = (damage.union(swept), count + 4);
        }
        group.take_on(damage);
        self.nodes_updated += count;
        count
    }
}

/// Does what [`Node::place`] does, if all four are simple, easy, visible and have no height.
/// Returns a box around their old and new extents.
#[inline(always)]
fn place_four(
    tree: &RenderTree,
    changes: &[Change; 4],
    parent: u32,
    nodes: &mut [Node],
    extents: &mut [Bounds],
) -> Option<Bounds> {
    let read = |lane: usize| {
        let properties = moved_node(tree, &changes[lane])?.properties();
        let state = &nodes[changes[lane].node().slot()];
        (properties.is_simple() && state.parent == parent).then_some((properties, state.outer))
    };
    let four = [read(0)?, read(1)?, read(2)?, read(3)?];
    let properties = [four[0].0, four[1].0, four[2].0, four[3].0];
    let transforms = Properties::transforms(properties);
    let entry = |entry: usize| lanes(|lane| transforms[lane].to_columns()[entry]);
    let matrices = [entry(0), entry(1), entry(3), entry(4), entry(6), entry(7)];
    let (alphas, heights) =
        (lanes(|lane| properties[lane].opacity()), lanes(|lane| properties[lane].z()));
    if !(are_easy(matrices) & alphas.cmpgt(Vec4::ZERO) & heights.cmpeq(Vec4::ZERO)).all() {
        return None;
    }
    let new = Bounds::map_four([four[0].1, four[1].1, four[2].1, four[3].1], matrices)?;

    let [a, b, c, d, e, f] = matrices;
    let mut write = |lane: usize| {
        let state = &mut nodes[changes[lane].node().slot()];
        state.matrix = [a[lane], b[lane], c[lane], d[lane], e[lane], f[lane]];
        (state.alpha, state.z) = (alphas[lane], 0.0);
        state.flags.remove(Flags::CASTS);
        state.flags.insert(Flags::EASY);
        std::mem::replace(&mut extents[state.position as usize], new[lane]).union(new[lane])
    };
    Some(write(0).union(write(1)).union(write(2).union(write(3))))
}

#[inline(always)]
fn lanes(lane: impl Fn(usize) -> f32) -> Vec4 {
    Vec4::new(lane(0), lane(1), lane(2), lane(3))
}
