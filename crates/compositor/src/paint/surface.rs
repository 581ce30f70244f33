//! Something that quads are drawn to: the target, a layer or a mask.

use super::lane::{Footprint, Lane, State};
use super::tape::Tape;
use crate::PixelRect;
use crate::cache::{PageId, Tile};
use crate::device::records::{self, Entry};
use crate::device::{Action, Commands, Stage, Variant};
use crate::geometry::Bounds;

#[derive(Debug)]
pub(super) struct Surface {
    pub(super) stage: Stage,
    /// How many layers it lies in.
    pub(super) depth: u32,
    pub(super) tile: Tile,
    /// The part of the surface's own coordinates that the tile holds.
    pub(super) window: PixelRect,
    /// The rectangles that are drawn.
    pub(super) areas: Vec<Bounds>,
    /// For each area: its batches, and the colour that it is still to be cleared to.
    lanes: Vec<(Lane, Option<[f32; 4]>)>,
    parameters: u32,
    /// The tape that takes down all that is pushed, and the scissor that its pen leaves out.
    pub(super) recording: Option<(Box<Tape>, PixelRect)>,
}

impl Default for Surface {
    fn default() -> Self {
        let window = PixelRect::default();
        let tile = Tile { page: PageId::NONE, rect: window };
        let (areas, lanes) = Default::default();
        Self {
            stage: Stage::Text,
            depth: 0,
            tile,
            window,
            areas,
            lanes,
            parameters: 0,
            recording: None,
        }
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
        self.lanes.resize_with(self.lanes.len().max(rects.len()), Default::default);
        self.lanes.iter_mut().for_each(|(_, pending)| *pending = Some(clear));
    }

    /// The boxes outside which nothing needs painting.
    #[inline]
    pub(super) fn wanted(&self) -> &[Bounds] {
        match &self.recording {
            Some((tape, _)) if !tape.spoilt => std::slice::from_ref(&tape.pen.visible),
            _ => &self.areas,
        }
    }

    #[inline]
    pub(super) fn touches(&self, bounds: Bounds) -> bool {
        bounds.intersects_any(self.wanted())
    }

    pub(super) fn tape(&mut self) -> Option<&mut Tape> {
        self.recording.as_mut().map(|(tape, _)| &mut **tape)
    }

    /// For what a tape cannot hold.
    pub(super) fn spoil_tape(&mut self) {
        if let Some(tape) = self.tape() {
            tape.spoilt = true;
        }
    }

    /// Where a part of the surface is stored.
    pub(super) fn tile_of(&self, rect: PixelRect) -> Tile {
        Tile { rect: rect.offset(self.window.offset_to(self.tile.rect)), ..self.tile }
    }

    pub(super) fn push(&mut self, entries: &[Entry], state: &State, footprint: &Footprint) {
        self.push_covering(entries, state, footprint, None);
    }

    /// `cover` is the opaque colour that the entries give all of their footprint, if they do.
    pub(super) fn push_covering(
        &mut self,
        entries: &[Entry],
        state: &State,
        footprint: &Footprint,
        cover: Option<[u8; 4]>,
    ) {
        let mut state = *state;
        if let Some((tape, scissor)) = &mut self.recording {
            tape.push(entries, &state, footprint, cover);
            state.scissor = state.scissor.intersect(*scissor);
        }
        let covered = |color| self.cover(footprint.bounds.intersect(state.scissor.bounds()), color);
        if state.scissor.is_empty() || cover.is_some_and(covered) {
            return;
        }
        for ((lane, _), area) in self.lanes.iter_mut().zip(&self.areas) {
            if footprint.touches(*area) {
                let bounds = footprint.bounds.intersect(*area);
                let pixels = footprint.pixels * (bounds.area() / footprint.bounds.area());
                lane.push(entries, &state, &Footprint { bounds, pixels, ..*footprint });
            }
        }
    }

    /// Where an opaque colour fills a whole rectangle, drops all that was drawn there and clears to
    /// that colour instead. Returns whether that leaves nothing of `filled` to draw.
    fn cover(&mut self, filled: Bounds, color: [u8; 4]) -> bool {
        let mut done = true;
        for ((lane, clear), area) in self.lanes.iter_mut().zip(&self.areas) {
            if filled.contains(*area) {
                *clear = Some(color.map(|part| f32::from(part) / 255.0));
                lane.clear();
            } else {
                done &= !area.intersects(filled);
            }
        }
        done
    }

    /// Plans the draw calls for all that has been pushed.
    pub(super) fn flush(&mut self, commands: &mut Commands) {
        let mut lanes = std::mem::take(&mut self.lanes);
        for ((lane, clear), area) in lanes.iter_mut().zip(&self.areas) {
            let (area, parameters) = (area.round_out(), self.parameters);
            if let Some(color) = clear.take() {
                commands.clear(self.stage, self.tile_of(area), color);
            }
            lane.drain(&mut commands.order, |&State { needs, textures, scissor }, entries| {
                let (variant, rect) = (Variant::serving(needs), scissor.intersect(area));
                if !rect.is_empty() {
                    let action = Action::Quads { variant, textures, entries, parameters };
                    commands.plan.push(self.stage, self.tile_of(rect), action);
                }
            });
        }
        self.lanes = lanes;
    }
}
