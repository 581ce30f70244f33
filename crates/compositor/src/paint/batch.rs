//! Gathering quads into few draw calls without changing the picture.
//!
//! A quad may join an earlier batch if it overlaps none of those that come between. It may also
//! join one with another shader if some shader serves both: that wastes work on every pixel but
//! saves a draw call, so it is done until the waste has grown to what a draw call costs.

use crate::PixelRect;
use crate::cache::{PageId, Tile};
use crate::device::records::{self, Entry};
use crate::device::{Action, Commands, Needs, Stage, Variant};
use crate::geometry::Bounds;

/// How many batches back a quad looks for one to join.
const LOOK_BACK: usize = 12;

/// What a draw call is worth, in the units of [`Variant::cost`].
const DRAW_CALL_COST: f32 = 16384.0;

/// What quads must agree on to be drawn by one call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct State {
    pub(super) needs: Needs,
    /// For the paint and for the mask.
    pub(super) textures: [PageId; 2],
    pub(super) scissor: PixelRect,
}

#[derive(Debug)]
struct Batch {
    state: State,
    /// Those of the quad that joined last.
    latest: Needs,
    bounds: Bounds,
    pixels: f32,
    /// The cost of shading with more than is needed, since a draw call was last saved.
    waste: f32,
    count: u32,
}

/// The batches of one rectangle of a surface.
#[derive(Debug, Default)]
struct Lane {
    rect: PixelRect,
    /// What it is still to be cleared to.
    clear: Option<[f32; 4]>,
    batches: Vec<Batch>,
    /// Each with the number of its batch.
    entries: Vec<(u32, Entry)>,
}

/// Something that quads are drawn to: the target, a layer or a mask.
#[derive(Debug)]
pub(super) struct Surface {
    pub(super) stage: Stage,
    /// How many layers it lies in.
    pub(super) depth: u32,
    pub(super) tile: Tile,
    /// The part of the surface's own coordinates that the tile holds.
    pub(super) window: PixelRect,
    /// The rectangles that are drawn, one for each of the first lanes.
    pub(super) areas: Vec<Bounds>,
    lanes: Vec<Lane>,
    parameters: u32,
}

impl Default for Surface {
    fn default() -> Self {
        let window = PixelRect::default();
        let tile = Tile { page: PageId::NONE, rect: window };
        let (areas, lanes) = Default::default();
        Self { stage: Stage::Text, depth: 0, tile, window, areas, lanes, parameters: 0 }
    }
}

impl Surface {
    /// Begins to draw these rectangles of `window`, which is stored in `tile` of a texture that is
    /// as large as `page`.
    pub(super) fn begin(
        &mut self,
        commands: &mut Commands,
        (tile, page): (Tile, PixelRect),
        window: PixelRect,
        rects: &[PixelRect],
        clear: [f32; 4],
    ) {
        (self.tile, self.window) = (tile, window);
        let view = records::view(page, window.offset_to(tile.rect));
        self.parameters = commands.tables.push_parameters([view, [0.0; 4], [0.0; 4]]);
        self.areas.clear();
        self.areas.extend(rects.iter().map(|rect| rect.bounds()));
        self.lanes.resize_with(self.lanes.len().max(rects.len()), Lane::default);
        for (lane, &rect) in self.lanes.iter_mut().zip(rects) {
            (lane.rect, lane.clear) = (rect, Some(clear));
        }
    }

    #[inline]
    pub(super) fn touches(&self, bounds: Bounds) -> bool {
        bounds.intersects_any(&self.areas)
    }

    /// Adds a part of a quad that covers about `pixels` within `bounds`.
    #[inline]
    pub(super) fn push(&mut self, entry: Entry, state: &State, bounds: Bounds, pixels: f32) {
        for (lane, area) in self.lanes.iter_mut().zip(&self.areas) {
            if area.intersects(bounds) {
                lane.push([entry], state, bounds, pixels);
            }
        }
    }

    /// Adds the sides of a quad, which lie within `bounds` but outside `hole`.
    pub(super) fn push_sides(
        &mut self,
        quad: u32,
        state: &State,
        (bounds, hole): (Bounds, Bounds),
        pixels: f32,
    ) {
        for (lane, area) in self.lanes.iter_mut().zip(&self.areas) {
            if area.intersects(bounds) && !hole.contains(*area) {
                lane.push(Entry::sides(quad), state, bounds, pixels);
            }
        }
    }

    /// Where an opaque colour fills a whole rectangle, drops all that was drawn there and clears to
    /// that colour instead. Returns whether that leaves nothing of `filled` to draw.
    pub(super) fn cover(&mut self, filled: Bounds, color: [f32; 4]) -> bool {
        let mut done = true;
        for (lane, area) in self.lanes.iter_mut().zip(&self.areas) {
            if filled.contains(*area) {
                lane.clear = Some(color);
                lane.batches.clear();
                lane.entries.clear();
            } else {
                done &= !area.intersects(filled);
            }
        }
        done
    }

    /// Plans the draw calls for all that has been pushed.
    pub(super) fn flush(&mut self, commands: &mut Commands) {
        let offset = self.window.offset_to(self.tile.rect);
        let part = |rect: PixelRect| Tile { rect: rect.offset(offset), ..self.tile };
        for lane in &mut self.lanes[..self.areas.len()] {
            if let Some(color) = lane.clear.take() {
                commands.clear(self.stage, part(lane.rect), color);
            }
            let plan = &mut commands.plan;
            let mut end = plan.order.len() as u32;
            for batch in &mut lane.batches {
                let entries = end..end + batch.count;
                // From here on it is where the batch's next entry goes.
                (batch.count, end) = (entries.start, entries.end);
                let State { needs, textures, scissor } = batch.state;
                let (variant, parameters) = (Variant::serving(needs), self.parameters);
                let rect = scissor.intersect(lane.rect);
                if !rect.is_empty() {
                    let action = Action::Quads { variant, textures, entries, parameters };
                    plan.push(self.stage, part(rect), action);
                }
            }
            if lane.batches.len() == 1 {
                plan.order.extend(lane.entries.drain(..).map(|(_, entry)| entry));
            }
            plan.order.resize(end as usize, Entry::default());
            for (number, entry) in lane.entries.drain(..) {
                let next = &mut lane.batches[number as usize].count;
                plan.order[*next as usize] = entry;
                *next += 1;
            }
            lane.batches.clear();
        }
    }
}

impl Lane {
    #[inline]
    fn push<const N: usize>(
        &mut self,
        entries: [Entry; N],
        state: &State,
        bounds: Bounds,
        pixels: f32,
    ) {
        let number = match self.batches.last() {
            Some(last) if last.state == *state => self.batches.len() - 1,
            _ => self.search(state, bounds, pixels),
        };
        let batch = &mut self.batches[number];
        batch.bounds = batch.bounds.union(bounds);
        batch.pixels += pixels;
        if batch.latest != state.needs {
            (batch.latest, batch.waste) = (state.needs, 0.0);
        }
        batch.count += N as u32;
        self.entries.extend(entries.map(|entry| (number as u32, entry)));
    }

    #[inline(never)]
    fn search(&mut self, state: &State, bounds: Bounds, pixels: f32) -> usize {
        let pixels = pixels.min(bounds.intersect(self.rect.bounds()).area());
        let mut best: Option<(f32, usize, State)> = None;
        for (number, batch) in self.batches.iter().enumerate().rev().take(LOOK_BACK) {
            if let Some(joint) = batch.joint_state(state, bounds) {
                let [cost, old, own] =
                    [joint, batch.state, *state].map(|state| Variant::serving(state.needs).cost());
                let waste = (cost - own) * pixels + (cost - old) * batch.pixels;
                let affordable = waste == 0.0 || batch.waste + waste <= DRAW_CALL_COST;
                if affordable && best.is_none_or(|(least, ..)| waste < least) {
                    best = Some((waste, number, joint));
                }
            }
            if batch.bounds.intersects(bounds) || best.is_some_and(|(waste, ..)| waste == 0.0) {
                break;
            }
        }
        if let Some((waste, number, joint)) = best {
            self.batches[number].state = joint;
            self.batches[number].waste += waste;
            return number;
        }
        let (state, latest, bounds) = (*state, state.needs, Bounds::EMPTY);
        self.batches.push(Batch { state, latest, bounds, pixels: 0.0, waste: 0.0, count: 0 });
        self.batches.len() - 1
    }
}

impl Batch {
    /// The state that would serve this batch and a quad alike.
    fn joint_state(&self, other: &State, bounds: Bounds) -> Option<State> {
        let own = &self.state;
        let texture = |index: usize| match (own.textures[index], other.textures[index]) {
            (PageId::NONE, page) | (page, PageId::NONE) => Some(page),
            (own, other) => (own == other).then_some(own),
        };
        let textures = [texture(0)?, texture(1)?];
        let cut_alike = |bounds: Bounds| {
            bounds.intersect(own.scissor.bounds()) == bounds.intersect(other.scissor.bounds())
        };
        let scissor = match () {
            () if cut_alike(bounds) => own.scissor,
            () if cut_alike(self.bounds) => other.scissor,
            () => return None,
        };
        Some(State { needs: own.needs | other.needs, textures, scissor })
    }
}
