//! Gathering quads into few draw calls without changing the picture.
//!
//! A quad may join an earlier batch if it overlaps none of those that come between. It may also
//! join one with another shader if some shader serves both: that wastes work on every pixel but
//! saves a draw call, so it is done until the waste has grown to what a draw call costs.

use crate::device::records::Entry;
use crate::device::{Action, Commands, Needs, PageId, Program, Stage, Step, Variant};
use crate::geometry::Bounds;

/// How many batches back a quad looks for one to join.
const LOOK_BACK: usize = 12;

/// What the first draw call is worth, in the units of [`Variant::cost`]. Each further one is worth
/// more, so that no mix of quads takes many.
const DRAW_CALL_COST: f32 = 32768.0;

/// What quads must agree on to be drawn by one call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct State {
    pub(super) needs: Needs,
    /// For the paint and for the mask.
    pub(super) textures: [PageId; 2],
}

#[derive(Debug)]
struct Batch {
    /// What its shader offers, and its textures.
    state: State,
    /// That of its shader, for a pixel.
    cost: f32,
    /// Around the quads that joined last, side by side, and around all before them. Two boxes
    /// follow a grid that is filled row by row, where one would cover the next cell.
    row: Bounds,
    above: Bounds,
    pixels: f32,
    /// The needs of the quads that joined last.
    latest: Needs,
    /// The cost of shading with more than is needed, since a draw call was last saved.
    waste: f32,
    entries: Vec<Entry>,
}

/// The batches of a page.
#[derive(Debug, Default)]
pub(super) struct Batches {
    batches: Vec<Batch>,
    spare: Vec<Vec<Entry>>,
    /// What another draw call costs.
    price: f32,
    /// How many quads there are. A quad may have several entries.
    pub(super) quads: usize,
}

impl Batches {
    /// The list for entries that touch nothing outside `bounds`, and shade so many pixels.
    #[inline(always)]
    pub(super) fn entries_for(
        &mut self,
        state: State,
        bounds: Bounds,
        pixels: f32,
    ) -> &mut Vec<Entry> {
        let last = self.batches.len().wrapping_sub(1);
        let fits =
            self.batches.get_mut(last).is_some_and(|batch| batch.takes(state, pixels, self.price));
        let number = if fits { last } else { self.choose(state, bounds, pixels) };
        let batch = &mut self.batches[number];
        if bounds.begins_below_middle_of(batch.row) {
            batch.above = batch.above.union(std::mem::replace(&mut batch.row, Bounds::EMPTY));
        }
        (batch.row, batch.pixels) = (batch.row.union(bounds), batch.pixels + pixels);
        &mut batch.entries
    }

    /// Goes on to a part of the page that nothing so far has touched.
    pub(super) fn begin_area(&mut self) {
        self.batches.iter_mut().for_each(|batch| [batch.row, batch.above] = [Bounds::EMPTY; 2]);
    }

    pub(super) fn clear(&mut self) {
        // In this order, each batch of the next frame gets the list that its like had.
        while let Some(Batch { mut entries, .. }) = self.batches.pop() {
            entries.clear();
            self.spare.push(entries);
        }
        self.quads = 0;
    }

    /// Plans the draw calls and begins anew. Returns the number of quads.
    pub(super) fn drain(&mut self, stage: Stage, page: PageId, commands: &mut Commands) -> usize {
        for Batch { state: State { needs, textures }, entries, .. } in &self.batches {
            let (program, entries) =
                (Program::Quads(Variant::serving(*needs)), commands.tables.order.extend(entries));
            commands.push(
                stage,
                page,
                Step { page, action: Action::Draw { program, textures: *textures, entries } },
            );
        }
        let quads = self.quads;
        self.clear();
        quads
    }

    #[inline(never)]
    fn choose(&mut self, state: State, bounds: Bounds, pixels: f32) -> usize {
        let variant = Variant::serving(state.needs);
        let mut best: Option<(f32, usize, State)> = None;
        for (number, batch) in self.batches.iter().enumerate().rev().take(LOOK_BACK) {
            if let Some(joint) = batch.state.join(state) {
                let cost = Variant::serving(joint.needs).cost();
                let waste = (cost - variant.cost()) * pixels + (cost - batch.cost) * batch.pixels;
                let affordable = batch.waste_before(state) + waste <= self.price;
                if affordable && best.is_none_or(|(least, ..)| waste < least) {
                    best = Some((waste, number, joint));
                }
            }
            let overlaps = bounds.intersects(batch.row) || bounds.intersects(batch.above);
            if overlaps || best.is_some_and(|(waste, ..)| waste == 0.0) {
                break;
            }
        }
        let (waste, number, joint) = best.unwrap_or_else(|| {
            let ([row, above], entries) =
                ([Bounds::EMPTY; 2], self.spare.pop().unwrap_or_default());
            self.batches.push(Batch {
                state,
                cost: 0.0,
                row,
                above,
                pixels: 0.0,
                latest: state.needs,
                waste: 0.0,
                entries,
            });
            self.price = DRAW_CALL_COST * (1.0 + (self.batches.len() as f32 / 4.0).powi(4));
            (0.0, self.batches.len() - 1, state)
        });
        let (batch, variant) = (&mut self.batches[number], Variant::serving(joint.needs));
        (batch.waste, batch.latest) = (batch.waste_before(state) + waste, state.needs);
        (batch.state, batch.cost) = (State { needs: variant.offer(), ..joint }, variant.cost());
        number
    }
}

impl Batch {
    /// Whether it serves these quads as it is, at no loss that would pay for looking further.
    #[inline(always)]
    fn takes(&mut self, state: State, pixels: f32, price: f32) -> bool {
        const NEGLIGIBLE: f32 = DRAW_CALL_COST / 4.0;
        let reads = |index: usize| {
            [PageId::NONE, self.state.textures[index]].contains(&state.textures[index])
        };
        if !(self.state.needs.has(state.needs) && reads(0) && reads(1)) {
            return false;
        }
        let own = (self.cost - Variant::serving(state.needs).cost()) * pixels;
        let waste = self.waste_before(state) + own;
        let taken = own <= NEGLIGIBLE && waste <= price;
        if taken {
            (self.waste, self.latest) = (waste, state.needs);
        }
        taken
    }

    /// Each change of needs within a batch is a draw call saved, which pays for the waste so far.
    #[inline]
    fn waste_before(&self, next: State) -> f32 {
        if self.latest == next.needs { self.waste } else { 0.0 }
    }
}

impl State {
    /// The state that would serve both.
    fn join(self, other: Self) -> Option<Self> {
        let texture = |index: usize| match (self.textures[index], other.textures[index]) {
            (PageId::NONE, page) | (page, PageId::NONE) => Some(page),
            (own, other) => (own == other).then_some(own),
        };
        Some(Self { needs: self.needs | other.needs, textures: [texture(0)?, texture(1)?] })
    }
}
