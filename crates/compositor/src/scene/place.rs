//! Placing nodes: working out their poses, and their extents in their parents.

use glam::{BVec4A, Mat4, Vec4};
use rendernode_tree::{Change, FourPlaced, Properties, RenderNode, RenderTree};

use super::marks::Mark;
use super::{Flags, NONE, Node, Scene, Shadow};
use crate::device::records::Pose;
use crate::device::{Entries, Table};
use crate::geometry::{Bounds, Form, Matrix};

/// Up to this far from its origin, a space still finds the pixel in an `f32`.
pub(crate) const NEAR_ORIGIN: f32 = 16384.0;

/// Changes are sorted out this many at a time.
const BLOCK: usize = 256;

/// What has changed of a node's pose.
#[derive(Clone, Copy, PartialEq)]
enum Moved {
    Nothing,
    /// Its numbers, but not the form of its matrix.
    Numbers,
    Anything,
}

impl Scene {
    /// Places the nodes whose changes need no measuring, and puts the other changes in `edits`.
    pub(super) fn place_changed(
        &mut self,
        tree: &RenderTree,
        slots: &[u32],
        edits: &mut Vec<Change>,
    ) {
        for slots in slots.chunks(BLOCK) {
            let (mut moved, mut count) = ([0; BLOCK], 0);
            for &slot in slots {
                moved[count] = slot;
                count +=
                    usize::from(tree.moved(slot).is_some() || self.take_change(tree, slot, edits));
            }
            let mut rest = &moved[..count];
            while !rest.is_empty() {
                rest = &rest[self.place_siblings(tree, rest)..];
                let four = rest.split_off(..rest.len().min(4)).unwrap_or_default();
                let (nodes, poses) = (&mut self.nodes, &mut self.poses.entries());
                match four
                    .try_into()
                    .ok()
                    .and_then(|four| place_four(tree, four, nodes, poses, self.clock))
                {
                    Some((extents, moved)) => four
                        .iter()
                        .zip(extents)
                        .for_each(|(slot, extent)| self.set_extent(*slot, extent, true, moved)),
                    None => {
                        four.iter().for_each(|slot| self.place(*slot, tree.in_slot(*slot), true));
                    }
                }
            }
        }
    }

    /// Works out a node's extent, and tells its parent. With `damage`, marks where it was and is.
    pub(super) fn place(&mut self, slot: u32, node: &RenderNode, damage: bool) {
        let properties = node.properties();
        let (matrix, z) = (Matrix::from(properties.transform()), properties.z());
        let pose = Pose::new(matrix.coefficients(), properties.opacity());
        let (old, shadow) = (self.poses[slot], Shadow::of(node, &matrix));
        let parent = self.parent(slot);
        self.poses.set(slot, pose);

        let state = &mut self.nodes[slot as usize];
        let modest = are_modest(pose.coefficients().map(Vec4::splat)).all();
        let posed = modest && matrix.is_affine() && slot < Table::<Pose>::SURE_CAPACITY;
        let kept = old.has_matrix_of(&pose) && state.form.has(Form::AFFINE) == matrix.is_affine();
        // The pose leaves out perspective.
        if !kept || (damage && !matrix.is_affine()) {
            state.moved_at = self.clock;
        }
        state.form = matrix.form();
        state.flags.set(Flags::POSED, posed);
        state.flags.set(Flags::RAISED, z != 0.0);
        state.flags.set(Flags::CASTS, shadow.is_some());
        state.flags |= Flags::TURNED.when(old.axes != pose.axes);
        let drawn = shadow.map_or(state.outer, |shadow| state.outer.union(shadow.bounds()));
        let extent = match pose.opacity() > 0.0 {
            true if matrix.is_affine() => drawn.map(pose.coefficients()),
            true => matrix.map_bounds(drawn),
            false => Bounds::EMPTY,
        };
        let group = self.links.get_mut(parent as usize).and_then(|up| up.group.as_mut());
        let lifted = group.is_none_or(|group| group.set_height(state.position, z));
        state.flags |= Flags::STALE_SHADOW.when(lifted);
        self.set_extent(slot, extent, damage, Moved::Anything);
    }

    /// Takes in a change of more than a node's pose. Returns whether the node is yet to be placed.
    #[inline]
    fn take_change(&mut self, tree: &RenderTree, slot: u32, edits: &mut Vec<Change>) -> bool {
        let (change, state) = (tree.change(slot), &mut self.nodes[slot as usize]);
        let shapes = change.resized() || change.reshaped();
        let may_overlap = state.flags.has(Flags::FADED) && !state.flags.has(Flags::SINGLE);
        if !change.only_restyled() || (shapes && (!state.flags.has(Flags::SNUG) || may_overlap)) {
            edits.push(change);
            return false;
        }
        if change.resized() {
            (state.outer, state.moved_at) =
                (tree.in_slot(slot).properties().local_bounds().into(), self.clock);
        }
        if !state.flags.has(Flags::STALE_DRAWING) {
            match (shapes, change.recolored() || change.reshaped()) {
                (false, _) => self.recolored.push(slot),
                (true, false) => self.resized.push(slot),
                (true, true) => self.reshaped.push(slot),
            }
        }
        state.flags |= Flags::STALE;
        // A shadow follows the outline's alpha.
        let places = change.placed() || change.resized() || state.flags.has(Flags::RAISED);
        if !places {
            self.set_extent(slot, self.extent(slot), true, Moved::Nothing);
        }
        places
    }

    /// Says that a node's quads are no longer those that a run may have kept.
    #[inline]
    pub(crate) fn drop_run(&mut self, slot: u32) {
        let parent = self.parent(slot);
        if let Some(group) = self.links.get_mut(parent as usize).and_then(|up| up.group.as_mut()) {
            group.drop_run(self.nodes[slot as usize].position);
        }
    }

    /// Places nodes for as long as they are children of one busy parent, which has nothing to do for
    /// each but to take its extent. Returns how many.
    #[inline(never)]
    fn place_siblings(&mut self, tree: &RenderTree, slots: &[u32]) -> usize {
        let parent = self.parent(slots[0]);
        let Some(group) = self.links.get_mut(parent as usize).and_then(|up| up.group.as_mut())
        else {
            return 0;
        };
        let Some((children, extents)) = group.open(self.upheaval) else { return 0 };
        let (nodes, poses) = (&mut self.nodes[..], &mut self.poses.entries());
        let (mut damage, mut count, mut last) = (Bounds::EMPTY, 0, None);
        loop {
            let sibling = |index: usize| {
                let slot = *slots.get(count + index)?;
                let position = nodes.get(slot as usize)?.position as usize;
                (children.get(position) == Some(&slot)).then_some((slot, position))
            };
            let (Some(a), Some(b)) = (sibling(0), sibling(1)) else { break };
            // The first stands in for those that are lacking. Placing it twice does no harm.
            let (c, d) = sibling(2).map_or((None, None), |c| (Some(c), sibling(3)));
            let taken = 2 + usize::from(c.is_some()) + usize::from(d.is_some());
            let (c, d) = (c.unwrap_or(a), d.unwrap_or(a));
            let (four, [a, b, c, d]) = ([a.0, b.0, c.0, d.0], [a.1, b.1, c.1, d.1]);
            let Some((new, moved)) = place_four(tree, four, nodes, poses, self.clock) else {
                break;
            };
            let mut swap =
                |position: usize, new| std::mem::replace(&mut extents[position], new).union(new);
            let swept = swap(a, new[0])
                .union(swap(b, new[1]))
                .union(swap(c, new[2]).union(swap(d, new[3])));
            (damage, count) = (damage.union(swept), count + taken);
            if moved == Moved::Anything {
                last = Some([a, b, c, d]);
                break;
            }
        }
        last.into_iter().flatten().for_each(|position| group.drop_run(position as u32));
        if count > 0 {
            group.close(damage, self.clock);
            self.enqueue(parent);
        }
        self.nodes_updated += count;
        count
    }

    #[inline]
    fn set_extent(&mut self, slot: u32, extent: Bounds, damage: bool, moved: Moved) {
        self.nodes_updated += 1;
        let (Node { position, flags, .. }, parent) = (self.nodes[slot as usize], self.parent(slot));
        let old = match self.links.get_mut(parent as usize).and_then(|up| up.group.as_mut()) {
            Some(group) => {
                (moved == Moved::Anything).then(|| group.drop_run(position));
                group.placed_at =
                    if moved == Moved::Nothing { group.placed_at } else { self.clock };
                let old = group.set_extent(position, extent, damage, self.upheaval);
                self.enqueue(parent);
                old
            }
            None if slot == 0 => Some(self.root_extent.replace(extent).unwrap_or(Bounds::EMPTY)),
            None => None,
        };
        if let Some(old) = old.filter(|_| damage) {
            debug_assert!(parent != NONE || slot == 0);
            let extents = [Some(old), (old != extent).then_some(extent)].into_iter().flatten();
            self.marks
                .extend(extents.map(|bounds| Mark::new(parent, bounds, flags.has(Flags::CRISP))));
        }
    }
}

/// Does for four nodes what [`Scene::place`] does before it tells the parent, with one in each
/// element of a vector, if all are simple, visible and level. Returns their extents.
#[inline(always)]
fn place_four(
    tree: &RenderTree,
    slots: [u32; 4],
    nodes: &mut [Node],
    poses: &mut Entries<'_, Pose>,
    clock: u32,
) -> Option<([Bounds; 4], Moved)> {
    let [first, second, third, fourth] = slots;
    let read = |slot| tree.in_slot(slot).properties();
    let FourPlaced { matrix, opacity, z, .. } =
        Properties::place_four([read(first), read(second), read(third), read(fourth)])?;
    let outer = |slot: u32| {
        let state = nodes.get(slot as usize)?;
        let usual = state.flags.only(Flags::POSED | Flags::RAISED) == Flags::POSED;
        (usual && !state.outer.is_empty()).then_some(state.outer)
    };
    let outers = [outer(first)?, outer(second)?, outer(third)?, outer(fourth)?];
    (are_modest(matrix) & opacity.cmpgt(Vec4::ZERO) & z.cmpeq(Vec4::ZERO)).all().then_some(())?;

    let [a, b, c, d, e, f] = matrix;
    let axes = Mat4::from_cols(a, b, c, d).transpose();
    let rests = Mat4::from_cols(e, f, opacity, Vec4::ZERO).transpose();
    // As `Matrix::form` finds them.
    let (x, y) = (a * a + b * b, c * c + d * d);
    let similar = (x - y).abs().cmple(x * 1e-5).bitmask();
    let upright = (a * b).abs().cmple(x * 1e-6).bitmask();
    let mut moved = Moved::Numbers;
    for which in 0..4 {
        let (pose, state) = (
            Pose { axes: axes.col(which), rest: rests.col(which) },
            &mut nodes[slots[which] as usize],
        );
        if !std::mem::replace(poses.edit(slots[which]), pose).has_matrix_of(&pose) {
            let form = Form::unsheared(similar >> which & 1 != 0, upright >> which & 1 != 0);
            moved = if form == state.form { moved } else { Moved::Anything };
            (state.moved_at, state.form) = (clock, form);
        }
    }
    Some((Bounds::map_four(outers, matrix), moved))
}

/// Which of four affine maps, given coefficient by coefficient, are exact enough in `f32`.
#[inline(always)]
fn are_modest([a, b, c, d, e, f]: [Vec4; 6]) -> BVec4A {
    let (area, size) = ((a * d - b * c).abs(), a * a + b * b + c * c + d * d);
    let near = (e * e + f * f).cmplt(Vec4::splat(NEAR_ORIGIN * NEAR_ORIGIN));
    area.cmpgt(Vec4::splat(1e-12)) & size.cmplt(Vec4::splat(1e12)) & near
}
