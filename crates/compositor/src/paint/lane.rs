//! Gathering quads into few draw calls without changing the picture.
//!
//! A quad may join an earlier batch if it overlaps none of those that come between. It may also
//! join one with another shader if some shader serves both: that wastes work on every pixel but
//! saves a draw call, so it is done until the waste has grown to what a draw call costs.

use std::ops::Range;

use crate::PixelRect;
use crate::cache::PageId;
use crate::device::records::Entry;
use crate::device::{Needs, Variant};
use crate::geometry::Bounds;

/// How many batches back a quad looks for one to join.
const LOOK_BACK: usize = 12;

/// What a draw call is worth, in the units of [`Variant::cost`].
const DRAW_CALL_COST: f32 = 32768.0;

/// What quads must agree on to be drawn by one call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct State {
    pub(super) needs: Needs,
    /// For the paint and for the mask.
    pub(super) textures: [PageId; 2],
    pub(super) scissor: PixelRect,
}

/// Where some entries draw.
#[derive(Clone, Copy, Debug)]
pub(super) struct Footprint {
    pub(super) bounds: Bounds,
    /// A box within `bounds` that they leave alone.
    pub(super) hole: Bounds,
    /// About how many pixels they shade.
    pub(super) pixels: f32,
}

impl Footprint {
    pub(super) fn new(bounds: Bounds, pixels: f32) -> Self {
        Self { bounds, hole: Bounds::EMPTY, pixels }
    }

    pub(super) fn touches(&self, other: Bounds) -> bool {
        self.bounds.intersects(other) && !self.hole.contains(other)
    }
}

#[derive(Debug)]
struct Batch {
    state: State,
    /// That of its shader, for a pixel.
    cost: f32,
    /// Around the quads that joined last, side by side, and around all before them. Two boxes
    /// follow a grid that is filled row by row, where one would cover the next cell.
    row: Bounds,
    above: Bounds,
    /// A box that none of its quads touches.
    hole: Bounds,
    pixels: f32,
    /// The needs of the quads that joined last.
    latest: Needs,
    /// The cost of shading with more than is needed, since a draw call was last saved.
    waste: f32,
    count: u32,
}

/// The batches of one rectangle of a surface.
#[derive(Debug, Default)]
pub(super) struct Lane {
    batches: Vec<Batch>,
    entries: Vec<Entry>,
    /// The entries in turn: to which batch how many of them belong.
    runs: Vec<(usize, usize)>,
}

impl Lane {
    pub(super) fn clear(&mut self) {
        self.batches.clear();
        self.entries.clear();
        self.runs.clear();
    }

    pub(super) fn push(&mut self, entries: &[Entry], state: &State, footprint: &Footprint) {
        let number = self.choose_batch(state, footprint);
        let batch = &mut self.batches[number];
        let Footprint { bounds, hole, pixels } = *footprint;
        if bounds.min().y >= batch.row.center().y {
            batch.above = batch.above.union(std::mem::replace(&mut batch.row, Bounds::EMPTY));
        }
        // Whichever hole is left untouched by the others.
        let own_is_clear = !(hole.intersects(batch.row) || hole.intersects(batch.above));
        if own_is_clear && !hole.is_empty() {
            batch.hole = hole;
        } else if footprint.touches(batch.hole) {
            batch.hole = Bounds::EMPTY;
        }
        batch.row = batch.row.union(bounds);
        batch.pixels += pixels;
        batch.count += entries.len() as u32;
        self.entries.extend_from_slice(entries);
        match self.runs.last_mut() {
            Some((last, length)) if *last == number => *length += entries.len(),
            _ => self.runs.push((number, entries.len())),
        }
    }

    /// Appends the entries to `order`, batch by batch, tells `draw` of each, and begins anew.
    pub(super) fn drain(
        &mut self,
        order: &mut Vec<Entry>,
        mut draw: impl FnMut(&State, Range<u32>),
    ) {
        let mut end = order.len() as u32;
        for batch in &mut self.batches {
            let entries = end..end + batch.count;
            // From here on it is where the batch's next entry goes.
            (batch.count, end) = (entries.start, entries.end);
            draw(&batch.state, entries);
        }
        if order.is_empty() && self.batches.len() == 1 {
            std::mem::swap(order, &mut self.entries);
            return self.clear();
        }
        order.resize(end as usize, Entry::default());
        let mut rest = &self.entries[..];
        for &(number, length) in &self.runs {
            let next = &mut self.batches[number].count;
            order[*next as usize..][..length].copy_from_slice(&rest[..length]);
            (*next, rest) = (*next + length as u32, &rest[length..]);
        }
        self.clear();
    }

    fn choose_batch(&mut self, state: &State, footprint: &Footprint) -> usize {
        // Mostly there is a batch of the very same state, and it is the quickest to tell.
        for (number, batch) in self.batches.iter_mut().enumerate().rev().take(LOOK_BACK) {
            if batch.state == *state {
                (batch.waste, batch.latest) = (batch.waste_before(state), state.needs);
                return number;
            }
            if batch.overlaps(footprint) {
                break;
            }
        }
        let own = Variant::serving(state.needs).cost();
        let mut best: Option<(f32, usize, State)> = None;
        for (number, batch) in self.batches.iter().enumerate().rev().take(LOOK_BACK) {
            if let Some(joint) = batch.joint_state(state, footprint.bounds) {
                let (cost, old) = (Variant::serving(joint.needs).cost(), batch.cost);
                let waste = (cost - own) * footprint.pixels + (cost - old) * batch.pixels;
                let affordable = batch.waste_before(state) + waste <= DRAW_CALL_COST;
                if affordable && best.is_none_or(|(least, ..)| waste < least) {
                    best = Some((waste, number, joint));
                }
            }
            if batch.overlaps(footprint) || best.is_some_and(|(waste, ..)| waste == 0.0) {
                break;
            }
        }
        if let Some((waste, number, joint)) = best {
            let batch = &mut self.batches[number];
            batch.waste = batch.waste_before(state) + waste;
            (batch.state, batch.latest) = (joint, state.needs);
            batch.cost = Variant::serving(joint.needs).cost();
            return number;
        }
        let [row, above, hole] = [Bounds::EMPTY; 3];
        let (state, latest) = (*state, state.needs);
        self.batches.push(Batch {
            state,
            cost: own,
            row,
            above,
            hole,
            pixels: 0.0,
            latest,
            waste: 0.0,
            count: 0,
        });
        self.batches.len() - 1
    }
}

impl Batch {
    fn overlaps(&self, footprint: &Footprint) -> bool {
        (footprint.touches(self.row) || footprint.touches(self.above))
            && !self.hole.contains(footprint.bounds)
    }

    /// Each change of needs within a batch is a draw call saved, which pays for the waste so far.
    fn waste_before(&self, next: &State) -> f32 {
        if self.latest == next.needs { self.waste } else { 0.0 }
    }

    /// The state that would serve this batch and a quad alike.
    fn joint_state(&self, other: &State, bounds: Bounds) -> Option<State> {
        let own = &self.state;
        let texture = |index: usize| match (own.textures[index], other.textures[index]) {
            (PageId::NONE, page) | (page, PageId::NONE) => Some(page),
            (own, other) => (own == other).then_some(own),
        };
        let textures = [texture(0)?, texture(1)?];
        let users = [(own.scissor, self.row.union(self.above)), (other.scissor, bounds)];
        let cuts_alike = |joint: &PixelRect| {
            users.iter().all(|(scissor, bounds)| {
                joint == scissor
                    || bounds.intersect(joint.bounds()) == bounds.intersect(scissor.bounds())
            })
        };
        let scissor = [own.scissor, other.scissor, own.scissor.union(other.scissor)]
            .into_iter()
            .find(cuts_alike)?;
        Some(State { needs: own.needs.join(other.needs)?, textures, scissor })
    }
}
