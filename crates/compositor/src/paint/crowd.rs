//! Drawing a crowd: many plain siblings that move at once, and are nearly all in view.
//!
//! It is quicker to draw them all than to pick. Their quads are neighbours in the table, so their
//! placements are written straight into the upload, and none is compared or kept. The first frame
//! that draws them otherwise must then upload them again, which only a lasting motion makes up for.

use std::ops::Range;

use super::Painter;
use super::lane::Footprint;
use super::pen::Pen;
use super::plain::plain_state;
use super::quad::{LARGE, touched};
use crate::device::records::Entry;
use crate::device::{Lease, Resident};
use crate::geometry::Bounds;
use crate::scene::{Node, Run};

/// Fewer than these do not pay for an upload of their own, and more would not fit in one.
const COUNTS: Range<usize> = 256..1 << 20;

/// The least share of a crowd's box that must be within one rectangle of the damage.
const IN_VIEW: f32 = 0.75;

pub(super) struct Crowd {
    pub(super) run: Run,
    footprint: Footprint,
}

impl Painter<'_> {
    /// The crowd that holds most of a node's children, if there is one. `pen` would draw them.
    #[inline(never)]
    pub(super) fn find_crowd(&mut self, pen: &Pen, slot: u32) -> Option<Crowd> {
        let group = self.scene.links[slot as usize].group.as_deref_mut()?;
        // It is put back only for a crowd: drawn one by one, its members may get other quads.
        let known = group.run.take();
        // A tape counts on the placements that the table keeps.
        if !group.keeps_moving(self.scene.clock)
            || group.has_heights
            || self.surface.recording.is_some()
            || !pen.matrix.is_similarity()
        {
            return None;
        }
        let (children, frame) = (&group.children[..group.overlay_start], self.memory.frame);
        let run = match known {
            // Finding it anew renews its leases, well before they run out.
            Some(run) if frame.wrapping_sub(run.found_in) < Resident::GRACE / 2 => run,
            _ => middle_run(children, &self.scene.nodes, self.memory.quads.leases(), frame)?,
        };
        let count = run.positions.len();
        if !COUNTS.contains(&count) || count < children.len() / 2 {
            return None;
        }
        let (around, largest) = Bounds::survey(run.of(&group.extents));
        let largest = largest.element_product() * pen.matrix.0.determinant().abs() as f32;
        let bounds = touched(pen.matrix.map_bounds(around), false);
        let shown = bounds.intersect(pen.visible);
        let holds = |area: &Bounds| shown.intersect(*area).area() >= bounds.area() * IN_VIEW;
        let suits = largest < LARGE
            && self.surface.areas.iter().any(holds)
            && self.unclipped_area(pen).contains(around);
        self.scene.links[slot as usize].group.as_mut()?.run = suits.then(|| run.clone());
        suits.then(|| Crowd { run, footprint: Footprint::new(bounds, largest * count as f32) })
    }

    #[inline(never)]
    pub(super) fn draw_crowd(&mut self, pen: &Pen, slot: u32, crowd: &Crowd) -> Option<()> {
        let (group, nodes) = (self.scene.links[slot as usize].group.as_deref()?, &self.scene.nodes);
        let Crowd { run, footprint } = crowd;
        let members = run.of(&group.children);
        let (nodes, opacity, space) = (&nodes[..], pen.opacity(), pen.space);
        let placements = members.iter().map(|&slot| nodes[slot as usize].placement(opacity, space));
        let commands = &mut *self.commands;
        commands.tables.placements.stream(&mut commands.staging, run.first_quad, placements);

        let (start, found) = (self.memory.found.len(), &mut self.memory.found);
        let quads = run.first_quad..run.first_quad + members.len() as u32;
        found.extend(quads.map(|quad| bytemuck::cast::<_, u32>(Entry::whole(quad))));
        self.surface.push(bytemuck::cast_slice(&found[start..]), &plain_state(pen), footprint);
        found.truncate(start);
        self.stats.nodes_painted += members.len();
        self.stats.quads += members.len();
        Some(())
    }
}

/// The children around the middle one that are each one quad, in the order of the table. It renews
/// their leases.
fn middle_run(children: &[u32], nodes: &[Node], leases: &mut [Lease], frame: u32) -> Option<Run> {
    let (before, after) = children.split_at(children.len() / 2);
    let middle = nodes[*after.first()? as usize].quad as usize;
    let (lower, upper) = leases.split_at_mut_checked(middle)?;
    let joins = |(quad, (&slot, lease)): (usize, (&u32, &mut Lease))| {
        (nodes[slot as usize].is_quad(quad as u32) && lease.renew(slot, frame)).then_some(())
    };
    let below = before.iter().rev().zip(lower.iter_mut().rev());
    let below = (0..middle).rev().zip(below).map_while(joins).count();
    let above = (middle..).zip(after.iter().zip(upper)).map_while(joins).count();
    let positions = (before.len() - below) as u32..(before.len() + above) as u32;
    Some(Run { positions, first_quad: (middle - below) as u32, found_in: frame })
}
