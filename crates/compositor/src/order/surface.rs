//! Something that quads are drawn to: the target, a layer or a mask.

use super::Walk;
use super::batches::Batches;
use crate::PixelRect;
use crate::device::records::pack;
use crate::device::{PageId, Stage, Tile};

#[derive(Debug)]
pub(super) struct Surface {
    pub(super) stage: Stage,
    /// How many layers it lies in.
    pub(super) depth: u32,
    pub(super) page: PageId,
    /// The part of the surface's own coordinates that its tile holds, and the way to the page's.
    pub(super) window: PixelRect,
    pub(super) offset: [i32; 2],
    /// The rectangle of it that is being drawn.
    pub(super) area: PixelRect,
    /// The colour that this begins with, and whether the batches hold all that is drawn on that,
    /// and nothing else.
    pub(super) background: [f32; 4],
    pub(super) is_alone: bool,
    pub(super) batches: Batches,
}

impl Default for Surface {
    fn default() -> Self {
        let (window, offset, background, batches) = Default::default();
        let (stage, page) = (Stage::Rasters, PageId::NONE);
        Self {
            stage,
            depth: 0,
            page,
            window,
            offset,
            area: window,
            background,
            is_alone: false,
            batches,
        }
    }
}

impl Surface {
    /// Where a part of the surface is stored.
    pub(super) fn tile_of(&self, rect: PixelRect) -> Tile {
        Tile { page: self.page, rect: rect.offset(self.offset) }
    }

    /// The same, for an entry.
    #[inline]
    pub(super) fn pack(&self, rect: PixelRect) -> [u16; 4] {
        pack(rect.offset(self.offset))
    }
}

impl Walk<'_> {
    /// Lets `draw` draw each of the `areas` of a new surface, of which `tile` holds `window`.
    pub(super) fn on_surface(
        &mut self,
        stage: Stage,
        (tile, window): (Tile, PixelRect),
        areas: &[PixelRect],
        background: [f32; 4],
        mut draw: impl FnMut(&mut Self),
    ) {
        self.begin_surface(stage, tile, window);
        for (index, &area) in areas.iter().enumerate() {
            let surface = &mut self.surface;
            (surface.area, surface.background) = (area, background);
            surface.is_alone = tile.page == PageId::ROOT && index == 0;
            surface.batches.begin_area();
            draw(self);
            self.commands.clear(stage, self.surface.tile_of(area), self.surface.background);
        }
        self.end_surface();
    }

    #[inline(never)]
    fn begin_surface(&mut self, stage: Stage, tile: Tile, window: PixelRect) {
        let (page, open) = (tile.page, &mut self.room.batches);
        let batches = match open.iter().position(|(own, on, _)| (*own, *on) == (stage, page)) {
            Some(index) => open.swap_remove(index).2,
            None => self.room.spare_batches.pop().unwrap_or_default(),
        };
        let (depth, offset) =
            (self.surface.depth + u32::from(page != PageId::ROOT), window.offset_to(tile.rect));
        let inner = Surface { stage, depth, page, window, offset, batches, ..Surface::default() };
        self.room.surfaces.push(std::mem::replace(&mut self.surface, inner));
    }

    #[inline(never)]
    fn end_surface(&mut self) {
        let inner =
            std::mem::replace(&mut self.surface, self.room.surfaces.pop().unwrap_or_default());
        self.room.batches.push((inner.stage, inner.page, inner.batches));
    }

    /// Plans the draw calls for all that the surface has so far, so that it can be read.
    pub(super) fn flush(&mut self) {
        let Surface { stage, page, batches, is_alone, .. } = &mut self.surface;
        self.stats.quads += batches.drain(*stage, *page, self.commands);
        *is_alone = false;
    }
}
