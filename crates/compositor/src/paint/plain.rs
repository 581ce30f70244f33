//! Drawing runs of children that are each one quad, which needs nothing of the tree.

use std::ops::Range;

use super::lane::{Footprint, State};
use super::pen::Pen;
use super::quad::{LARGE, touched};
use super::{Memory, Painter};
use crate::cache::PageId;
use crate::device::records::{Entry, Placement};
use crate::device::{Lease, Needs};
use crate::geometry::Bounds;
use crate::scene::{Flags, Group, Node};

/// What plain children are drawn with.
pub(super) fn plain_state(pen: &Pen) -> State {
    State { needs: Needs::ROUND, textures: [PageId::NONE; 2], scissor: pen.scissor }
}

/// The children of one parent, and what they must be to join a run.
struct Siblings<'a> {
    group: &'a Group,
    nodes: &'a [Node],
    /// In the parent's content.
    unclipped: Bounds,
    largest: f32,
    opacity: f32,
    space: u32,
    frame: u32,
}

impl Siblings<'_> {
    /// Turns children's positions into their entries, for as long as they can join a run. Returns
    /// how many did, the box around them and their area.
    #[inline(never)]
    fn gather(
        &self,
        found: &mut [u32],
        leases: &mut [Lease],
        mut place: impl FnMut(u32, Placement),
    ) -> (usize, Bounds, f32) {
        let &Self { group, nodes, unclipped, largest, opacity, space, frame } = self;
        let (children, extents) = (&group.children[..], &group.extents[..group.children.len()]);
        let (mut count, mut bounds, mut area) = (0, Bounds::EMPTY, 0.0);
        for found in found {
            let (child, extent) = (children[*found as usize], extents[*found as usize]);
            // One that was found is not empty.
            let (node, size) = (&nodes[child as usize], extent.size().element_product());
            let plain = node.flags.has(Flags::EASY) & unclipped.contains(extent) & (size < largest);
            let lease = leases.get_mut(node.quad as usize).filter(|_| plain);
            if !lease.is_some_and(|lease| lease.renew(child, frame)) {
                break;
            }
            place(node.quad, node.placement(opacity, space));
            (count, bounds, area) = (count + 1, bounds.union(extent), area + size);
            *found = bytemuck::cast(Entry::whole(node.quad));
        }
        (count, bounds, area)
    }
}

impl Painter<'_> {
    /// Draws a range of the children that were found, for as long as they are small, within
    /// `unclipped`, and one quad that is in the table already. Returns how many there were,
    /// and has used up their places in the list.
    #[inline(never)]
    pub(super) fn draw_plain(
        &mut self,
        pen: &Pen,
        slot: u32,
        range: Range<usize>,
        unclipped: Bounds,
    ) -> Option<usize> {
        let (group, nodes) = (self.scene.links[slot as usize].group.as_deref()?, &self.scene.nodes);
        let Memory { found, quads, frame, .. } = &mut *self.memory;
        let first = &nodes[group.children[found[range.start] as usize] as usize];
        if !first.flags.has(Flags::PLAIN | Flags::EASY) {
            return Some(0);
        }
        let density = pen.matrix.0.determinant().abs() as f32;
        let (largest, opacity, space, frame) = (LARGE / density, pen.opacity(), pen.space, *frame);
        let siblings = Siblings { group, nodes, unclipped, largest, opacity, space, frame };
        // Each rectangle that is drawn gets the whole run, so with several a run is one child.
        let longest = if self.surface.areas.len() == 1 { range.len() } else { 1 };
        let (found, leases) = (&mut found[range][..longest], quads.leases());
        let mut table = self.commands.tables.placements.up_to(leases.len());
        let (count, bounds, area) = match group.mostly_moved(self.scene.clock) {
            true => siblings.gather(found, leases, |quad, new| table.overwrite(quad, new)),
            false => siblings.gather(found, leases, |quad, new| table.set(quad, new)),
        };
        if count > 0 {
            let upright = count == 1 && first.matrix()[1] == 0.0 && pen.matrix.keeps_axes();
            let footprint =
                Footprint::new(touched(pen.matrix.map_bounds(bounds), upright), area * density);
            self.surface.push(bytemuck::cast_slice(&found[..count]), &plain_state(pen), &footprint);
        }
        self.stats.nodes_painted += count;
        self.stats.quads += count;
        Some(count)
    }
}
