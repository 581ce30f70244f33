//! Runs: small neighbours that nothing cuts, and whose drawings serve as they are.
//!
//! That is what most of a large scene is. A run is clipped, batched and owed a frame as one, which
//! leaves a few comparisons for each of its nodes. Where those cannot come out otherwise in the next
//! frame, the run is kept: for plain shapes however they move, and for anything that keeps still.

use std::ops::Range;

use glam::{Vec2, Vec4, Vec4Swizzles};

use super::batches::State;
use super::context::View;
use super::entries::LARGE;
use super::shadows::serves;
use super::{Context, Walk};
use crate::cache::IDLE_FRAMES;
use crate::device::records::{Entry, Pose, Space};
use crate::device::{Needs, PageId, Table};
use crate::geometry::{Bounds, Cross, Form};
use crate::paint::{Drawing, Drawings, Traits};
use crate::scene::{Flags, Group, KeptRun, Links, NEAR_ORIGIN, Node, SOFT_MARGIN};

/// How deep a run looks into its nodes. What it finds there may end it, and that is work lost.
const DEPTH: u32 = 4;

/// Up to this many nodes of a run are each owed a frame by themselves.
const FEW_OWED: usize = 4;

struct Run<'a> {
    nodes: &'a [Node],
    links: &'a [Links],
    poses: &'a [Pose],
    drawings: &'a mut Drawings,
    spaces: &'a mut Table<Space>,
    entries: &'a mut Vec<Entry>,
    /// From the surface to its page.
    offset: [i32; 2],
    needs: Needs,
    page: PageId,
    /// How many nodes it found within its children, and the area of its leaves on the surface.
    within: usize,
    pixels: f32,
    /// Whether it stays right for as long as the forms of its poses do.
    lasts: bool,
    /// Whether none of its nodes has children.
    leaves: bool,
}

/// What a run needs of a context.
#[derive(Clone, Copy)]
struct Place {
    view: View,
    origin: Vec4,
    space: u32,
    /// Pixels for each unit of area.
    scale: f32,
    opacity: f32,
    fades: bool,
}

impl Place {
    /// Whether a group has lain on the pixels, unfaded, as it did before this time.
    #[inline]
    fn is_still(&self, group: &Group, since: u32) -> bool {
        !self.view.moving && !self.fades && self.view.since.max(group.placed_at) < since
    }
}

impl Walk<'_> {
    /// The part of a parent's content within which its children are cut by nothing.
    #[inline]
    pub(super) fn clear_area(&self, context: &Context, group: &Group) -> Cross {
        let near = context.matrix.translation().abs().max_element() < NEAR_ORIGIN.into();
        let open = match () {
            () if !(near && context.form.has(Form::AFFINE)) => Bounds::EMPTY,
            () if context.open.contains(group.union.map(context.coefficients)) => {
                Bounds::EVERYTHING
            }
            () if context.form.has(Form::UPRIGHT) => context.matrix.unmap_bounds(context.open),
            () => Bounds::EMPTY,
        };
        context.unclipped.intersect([open; 2])
    }

    /// Lists the children that were found, or their shadows, for as long as they make a run within
    /// `clear`. Returns how many.
    #[inline(never)]
    pub(super) fn run<const SHADOWS: bool>(
        &mut self,
        context: &Context,
        clear: &Cross,
        group: &mut Group,
        found: Range<usize>,
    ) -> usize {
        let [a, b, c, d, e, f] = context.coefficients;
        let (view, scale) = (
            View { placed: false, layered: false, ..context.view(self.clock) },
            (a * d - b * c).abs(),
        );
        let place = Place {
            view,
            origin: Vec4::new(e, f, e, f),
            space: context.space,
            scale,
            opacity: context.opacity(),
            fades: context.fade < 1.0,
        };
        let block = self.room.found[found.start] as usize / KeptRun::LENGTH;
        let found = found.start..found.end.min(found.start + KeptRun::LENGTH);
        let keeps = !SHADOWS && group.heights.is_empty() && group.children.len() > KeptRun::LENGTH;
        if keeps && let Some(count) = self.kept_run(context, (clear, &place), group, found.clone())
        {
            return count;
        }

        self.room.run.clear();
        let mut run = Run {
            nodes: &self.scene.nodes,
            links: &self.scene.links,
            poses: self.scene.poses.as_slice(),
            drawings: self.drawings,
            spaces: &mut self.commands.tables.spaces,
            entries: &mut self.room.run,
            offset: self.surface.offset,
            needs: Needs::NONE,
            page: PageId::NONE,
            within: 0,
            pixels: 0.0,
            lasts: keeps,
            leaves: true,
        };
        let (children, extents) = (&group.children[..], &group.extents[..]);
        let (mut count, mut around, mut members) = (0, Bounds::EMPTY, 0);
        let (mut owed, mut owed_count) = ([Bounds::EMPTY; FEW_OWED], 0);
        let in_block = |position: &&u32| !keeps || **position as usize / KeptRun::LENGTH == block;
        for &position in self.room.found[found].iter().take_while(in_block) {
            let (slot, extent) = (children[position as usize], extents[position as usize]);
            let settled = match SHADOWS {
                true if !run.nodes[slot as usize].flags.has(Flags::CASTS) => Some(true),
                _ if !clear.contains(extent) => None,
                true => run.shadow(&place, slot, extent),
                false => run.node(&place, slot, extent),
            };
            let Some(settled) = settled else { break };
            if !settled {
                let last = &mut owed[owed_count.min(FEW_OWED - 1)];
                (*last, owed_count) = (last.union(extent), owed_count + 1);
            }
            (count, around, members) = (count + 1, around.union(extent), members | bit(position));
        }

        let Run { needs, page, pixels, within, lasts, leaves, .. } = run;
        let rests = keeps && leaves && owed_count == 0 && place.is_still(group, self.clock);
        if (lasts || rests) && count > KeptRun::LENGTH / 2 {
            group.runs.resize_with(group.runs.len().max(block + 1), KeptRun::default);
            let mut quads = std::mem::take(&mut group.runs[block].quads);
            quads.clear();
            quads.reserve(KeptRun::LENGTH);
            quads.extend(self.room.run.iter().map(|entry| entry.quad));
            let (under, made_at, still) = ((view.form, view.moving), self.clock, !lasts);
            group.runs[block] =
                KeptRun { members, quads, needs, page: Some(page), made_at, under, still };
        }
        self.stats.nodes_replayed += within;
        owed[..owed_count.min(FEW_OWED)]
            .iter()
            .for_each(|bounds| self.scene.owe(context.parent, *bounds, false));
        if !self.room.run.is_empty() {
            let (batches, bounds) =
                (&mut self.surface.batches, around.map_modest(context.coefficients));
            batches.quads += self.room.run.len();
            let state = State { needs, textures: [page, PageId::NONE] };
            batches
                .entries_for(state, bounds.inflate(SOFT_MARGIN), pixels)
                .extend_from_slice(&self.room.run);
        }
        count
    }

    /// Lists the first block of the children that were found as it was before, if that is right.
    #[inline]
    fn kept_run(
        &mut self,
        context: &Context,
        (clear, place): (&Cross, &Place),
        group: &Group,
        found: Range<usize>,
    ) -> Option<usize> {
        let found = &self.room.found[found];
        let (block, view) = (found[0] as usize / KeptRun::LENGTH, &place.view);
        let kept = group.runs.get(block).filter(|kept| kept.under == (view.form, view.moving))?;
        (!kept.still || place.is_still(group, kept.made_at)).then_some(())?;
        // Its drawings must now and then be seen to be in use. Not all runs do that in one frame.
        let recent = kept.made_at + IDLE_FRAMES / 4 + block as u32 % (IDLE_FRAMES / 4) > self.clock;
        (recent && kept.made_at > self.drawings.forgot_at).then_some(())?;
        let found = found.get(..kept.members.count_ones() as usize)?;
        (*found.last()? as usize / KeptRun::LENGTH == block).then_some(())?;
        let (mut members, mut around, mut largest) = (0, Bounds::EMPTY, Vec2::ZERO);
        for &position in found {
            let extent = group.extents[position as usize];
            (members, around, largest) =
                (members | bit(position), around.union(extent), largest.max(extent.size()));
        }
        let pixels = largest.element_product() * place.scale;
        (members == kept.members && clear.contains(around) && pixels < LARGE).then_some(())?;

        let (batches, bounds) =
            (&mut self.surface.batches, around.map_modest(context.coefficients));
        let state = State { needs: kept.needs, textures: [kept.page?, PageId::NONE] };
        batches.quads += kept.quads.len();
        let entries = batches.entries_for(
            state,
            bounds.inflate(SOFT_MARGIN),
            pixels * found.len() as f32 / 2.0,
        );
        entries.extend(kept.quads.iter().map(|&quad| Entry {
            quad,
            space: place.space,
            pixels: [0; 4],
        }));
        Some(found.len())
    }
}

/// That of a child among the members of a run.
#[inline]
fn bit(position: u32) -> u64 {
    1 << (position as usize % KeptRun::LENGTH)
}

impl Run<'_> {
    /// Lists a node and says whether it is settled, or lists nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn node(&mut self, place: &Place, slot: u32, extent: Bounds) -> Option<bool> {
        if self.nodes[slot as usize].flags.has(Flags::LEAF) {
            return self.leaf(place, slot, extent);
        }
        let (before, listed) =
            ((self.entries.len(), self.within), self.holder(place, slot, extent, DEPTH));
        if listed.is_none() {
            self.entries.truncate(before.0);
            self.within = before.1;
        }
        (self.lasts, self.leaves) = (false, false);
        listed.map(|()| true)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leaf(&mut self, place: &Place, slot: u32, extent: Bounds) -> Option<bool> {
        let pixels = small(place, extent)?;
        let (drawing, settled) = self.drawing(place, slot)?;
        let (state, view) = (&self.nodes[slot as usize], &place.view);
        let turned =
            drawing.traits.has(Traits::LOOSE) && !view.form.only(state.form).has(Form::UPRIGHT);
        self.lasts &= state.flags.has(Flags::SINGLE)
            && !drawing.traits.has(Traits::SCALED)
            && (turned || view.moving);
        self.pixels += pixels;
        self.list(place, &drawing, 0..drawing.count);
        Some(settled)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shadow(&mut self, place: &Place, slot: u32, extent: Bounds) -> Option<bool> {
        let (state, drawing) =
            (&self.nodes[slot as usize], *self.drawings.shadows.get(slot as usize)?);
        let usual =
            state.flags.only(Flags::POSED | Flags::STALE_SHADOW | Flags::TURNED) == Flags::POSED;
        (usual && serves(&drawing, place.view.form.after(state.form)) && self.takes(&drawing))
            .then_some(())?;
        self.pixels += small(place, extent)?;
        self.list(place, &drawing, 0..1);
        Some(true)
    }

    /// Lists a parent with all that is in it, if all of that is settled.
    fn holder(&mut self, place: &Place, slot: u32, extent: Bounds, depth: u32) -> Option<()> {
        let (state, pose, view) =
            (&self.nodes[slot as usize], &self.poses[slot as usize], &place.view);
        let (axes, form) = (view.map_axes(pose.axes), view.form.after(state.form));
        // At rest, what comes near a parent's edge is cut to its pixels.
        let rests = state.flags.has(Flags::ROOMY)
            && state.moved_at < view.clock
            && (axes * axes).element_sum() >= 1.9;
        (state.flags.has(Flags::HOLDER) && depth > 0 && (view.moving || rests)).then_some(())?;
        let (drawing, settled) = self.drawing(place, slot)?;
        self.pixels += if drawing.count > 0 { small(place, extent)? } else { 0.0 };
        self.list(place, &drawing, 0..drawing.under);

        let origin = view.map_axes(pose.rest.xyxy()) + place.origin;
        let record = Space::affine(
            [axes.x, axes.y, axes.z, axes.w, origin.x, origin.y],
            self.offset,
            place.opacity,
        );
        let view = View { axes, form, since: view.since.max(state.moved_at), ..*view };
        let scale = (axes.x * axes.w - axes.y * axes.z).abs();
        let inner = Place { view, origin, scale, space: self.spaces.push(record), ..*place };
        let group = self.links[slot as usize].group.as_ref().filter(|_| settled)?;
        for (&child, &extent) in group.children.iter().zip(&group.extents) {
            let flags = self.nodes[child as usize].flags;
            if extent.is_empty() {
                continue;
            } else if flags.only(Flags::LEAF | Flags::RAISED) == Flags::LEAF {
                self.leaf(&inner, child, extent)?.then_some(())?;
            } else {
                (!flags.has(Flags::RAISED))
                    .then(|| self.holder(&inner, child, extent, depth - 1))??;
            }
            self.within += 1;
        }
        self.list(place, &drawing, drawing.under..drawing.count);
        Some(())
    }

    /// A node's drawing and whether it is settled, if it serves and the node needs no layer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drawing(&mut self, place: &Place, slot: u32) -> Option<(Drawing, bool)> {
        let (index, clock) = (slot as usize, place.view.clock);
        let (state, drawing) = (&self.nodes[index], self.drawings.kept[index]);
        let whole =
            state.flags.has(Flags::SINGLE) || (!place.fades && self.poses[index].opacity() == 1.0);
        (whole
            && state.flags.only(Flags::POSED | Flags::STALE_DRAWING) == Flags::POSED
            && self.takes(&drawing))
        .then_some(())?;
        let settled = place.view.settles(
            state,
            || self.poses[index].axes,
            &drawing,
            || self.drawings.stretch(slot),
        )?;
        if drawing.drawn_at + Drawings::LATELY <= clock {
            self.drawings.kept[index].drawn_at = clock;
        }
        Some((drawing, settled))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn takes(&self, drawing: &Drawing) -> bool {
        let same_page =
            drawing.page == PageId::NONE || self.page == PageId::NONE || drawing.page == self.page;
        drawing.traits.has(Traits::PLAIN)
            && !drawing.needs.has_any(Needs::SHAPE | Needs::THE_REST)
            && same_page
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list(&mut self, place: &Place, drawing: &Drawing, quads: Range<u32>) {
        (self.needs, self.page) = (self.needs | drawing.needs, self.page.min(drawing.page));
        for quad in quads {
            self.entries.push(Entry {
                quad: drawing.first + quad,
                space: place.space,
                pixels: [0; 4],
            });
        }
    }
}

/// The pixels in an extent, unless they are enough to be worth splitting among shaders.
#[cfg_attr(not(debug_assertions), inline(always))]
fn small(place: &Place, extent: Bounds) -> Option<f32> {
    Some(extent.size().element_product() * place.scale).filter(|pixels| *pixels < LARGE)
}
