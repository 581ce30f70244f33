//! Clips, each by the cheapest means that is exact.
//!
//! A clip that cuts nothing is left out, for a whole node or for one quad. A large box on whole
//! pixels is a scissor. Up to three other rounded shapes are worked out in the shader, beside one
//! mask. A path is a mask. What does not fit into that is drawn into a new mask, so clips nest to
//! any depth.

use rendernode_tree::Shape;
use rendernode_tree::kurbo::Size;

use super::Painter;
use super::pen::Pen;
use super::quad::Quad;
use super::raster::Raster;
use super::tape::{PlacedClip, Tape};
use crate::cache::{Class, Outline, PageId, Tile};
use crate::device::{Owner, Stage};
use crate::geometry::{Bounds, Matrix, Rounded};

/// The rounded clips that one quad can have.
const MAX_ROUNDED: usize = 3;

/// A scissor can cost a draw call, which pays from about this many pixels.
const SCISSOR_AREA: u64 = 128 * 128;

/// The clips in force.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Clips {
    /// Indices into the frame's list of [`Clip`]s.
    rounded: [u32; MAX_ROUNDED],
    count: usize,
    pub(super) mask: Option<Mask>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mask {
    /// Its entry in the table of clips.
    pub(super) number: u32,
    pub(super) page: PageId,
    /// How many masks had to be drawn, one from the other, to make it.
    generation: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Clip {
    pub(super) shape: Rounded,
    /// From the surface to the shape.
    pub(super) inverse: Matrix,
    /// Whether it is a box on whole pixels.
    pub(super) on_pixels: bool,
    owner: Owner,
}

impl Clips {
    pub(super) fn rounded(&self) -> &[u32] {
        &self.rounded[..self.count]
    }

    pub(super) fn is_empty(&self) -> bool {
        self.count == 0 && self.mask.is_none()
    }

    pub(super) fn retain(&mut self, mut keep: impl FnMut(u32) -> bool) {
        let (all, count) = (self.rounded, std::mem::take(&mut self.count));
        all[..count].iter().filter(|index| keep(**index)).for_each(|index| self.push(*index));
    }

    fn push(&mut self, index: u32) {
        self.rounded[self.count] = index;
        self.count += 1;
    }
}

impl Painter<'_> {
    /// Cuts what the pen draws to a shape. Returns `None` if that leaves nothing to draw.
    pub(super) fn clip(
        &mut self,
        pen: &mut Pen,
        owner: Owner,
        shape: &Shape,
        size: Size,
    ) -> Option<()> {
        match Rounded::of(shape, size) {
            Some(rounded) => self.clip_rounded(pen, owner, rounded, true),
            None => self.clip_outline(pen, owner, &Outline { shape, size, stroke: None }),
        }
    }

    /// As [`clip`](Self::clip). Unless it `cuts`, all that will be drawn is inside anyway.
    pub(super) fn clip_rounded(
        &mut self,
        pen: &mut Pen,
        owner: Owner,
        mut shape: Rounded,
        cuts: bool,
    ) -> Option<()> {
        let bounds = self.narrow(pen, shape.rect)?;
        let is_box = shape.is_sharp() && pen.matrix.keeps_axes();
        let pixels = is_box.then(|| pen.on_pixels(bounds)).flatten();
        if let Some(pixels) = pixels.filter(|pixels| pixels.area() >= SCISSOR_AREA) {
            pen.scissor = pen.scissor.intersect(pixels);
            return Some(());
        }
        if !cuts {
            return Some(());
        }
        // Boxes with the same axes can be one box, which may save a mask.
        let crowded = pen.clips.count == MAX_ROUNDED;
        let mut on_pixels = pixels.is_some();
        pen.clips.retain(|index| {
            let other = &self.memory.clips[index as usize];
            let to_other = other.inverse * pen.matrix;
            let joins =
                crowded && shape.is_sharp() && other.shape.is_sharp() && to_other.keeps_axes();
            if joins {
                shape.rect = shape.rect.intersect(to_other.unmap_bounds(other.shape.rect));
                on_pixels &= other.on_pixels;
            }
            !joins && !other.shape.contains(&to_other, shape.rect)
        });
        if shape.rect.is_empty() {
            return None;
        }
        if pen.clips.count == MAX_ROUNDED {
            self.collapse(pen, owner.child(0), None)?;
        }
        pen.clips.push(self.memory.clips.len() as u32);
        self.memory.clips.push(Clip { shape, inverse: pen.matrix.inverse(), on_pixels, owner });
        Some(())
    }

    /// As [`clip`](Self::clip), for any path or stroke.
    pub(super) fn clip_outline(
        &mut self,
        pen: &mut Pen,
        owner: Owner,
        outline: &Outline<'_>,
    ) -> Option<()> {
        let bounds = self.narrow(pen, outline.bounds())?;
        // A resampled mask spreads further than the damage of what it cuts is known to.
        pen.scissor = pen.scissor.intersect(bounds.inflate(0.5).round_out());
        let raster = self.path_raster(pen, owner, outline)?;
        if pen.clips.mask.is_some() {
            return self.collapse(pen, owner.child(0), Some(&raster));
        }
        let from_surface = self.texture_map(&raster) * pen.matrix.inverse();
        pen.clips.mask = Some(self.write_mask(owner, raster.tile, &from_surface, 0));
        Some(())
    }

    /// Leaves out the clips that do not cut `content`.
    pub(super) fn drop_idle_clips(&self, pen: &mut Pen, content: Bounds) {
        pen.clips.retain(|index| {
            let clip = &self.memory.clips[index as usize];
            !clip.shape.contains(&(clip.inverse * pen.matrix), content)
        });
    }

    /// A box in the pen's coordinates within which no clip cuts.
    pub(super) fn unclipped_area(&self, pen: &Pen) -> Bounds {
        let unmasked = if pen.clips.mask.is_some() { Bounds::EMPTY } else { Bounds::EVERYTHING };
        pen.clips.rounded().iter().fold(unmasked, |area, &index| {
            let Clip { shape, inverse, .. } = &self.memory.clips[index as usize];
            let to_clip = *inverse * pen.matrix;
            let inside = to_clip.unmap_bounds(shape.rect.inflate(-shape.corner_inset()));
            if to_clip.keeps_axes() { area.intersect(inside) } else { Bounds::EMPTY }
        })
    }

    /// Puts a clip into the table, and returns its number there.
    pub(super) fn write_clip(&mut self, index: u32) -> u32 {
        let Clip { shape, inverse, owner, .. } = &self.memory.clips[index as usize];
        let radii = if shape.oval { [-1.0; 4] } else { shape.radii };
        self.place_clip(
            *owner,
            PlacedClip { from_surface: *inverse, rect: shape.rect.edges(), radii },
        )
    }

    fn place_clip(&mut self, owner: Owner, clip: PlacedClip) -> u32 {
        let (number, _) = self.memory.clip_numbers.claim(owner, self.memory.frame);
        clip.write(number, &mut self.commands.tables);
        let is_new = |tape: &&mut Tape| tape.clips.last().is_none_or(|(last, _)| *last != number);
        if let Some(tape) = self.surface.tape().filter(is_new) {
            tape.clips.push((number, clip));
        }
        number
    }

    /// Narrows what is visible to a box, and returns that box on the surface.
    fn narrow(&self, pen: &mut Pen, rect: Bounds) -> Option<Bounds> {
        let bounds = pen.matrix.map_bounds(rect);
        pen.visible = pen.visible.intersect(bounds);
        self.surface.touches(pen.visible.inflate(1.0)).then_some(bounds)
    }

    /// Replaces all of the pen's clips, and a further raster if there is one, by one mask.
    #[inline(never)]
    fn collapse(&mut self, pen: &mut Pen, owner: Owner, raster: Option<&Raster>) -> Option<()> {
        self.surface.spoil_tape();
        let drawn = self.surface.areas.iter().fold(Bounds::EMPTY, |all, area| all.union(*area));
        let window = pen.visible.inflate(2.0).intersect(drawn).round_out();
        let generation = pen.clips.mask.map_or(0, |mask| mask.generation) + 1;
        let class = Class::Scratch { odd: generation % 2 == 1 };
        let tile = self.caches.atlas.borrow(&self.commands.pipelines, class, window)?;

        self.on_surface(Stage::Masks { generation }, tile, window, |painter| {
            let mut white = Pen { alpha: 1.0, fade: 1.0, scissor: window, ..*pen };
            match raster {
                Some(raster) => painter.draw_raster(&white, owner, raster, [u8::MAX; 4]),
                None => {
                    painter.enter_space(&mut white, owner, Matrix::IDENTITY);
                    let all = Rounded::sharp(window.inflate(1).bounds());
                    painter.draw(&white, owner, Quad::solid(all, [u8::MAX; 4]));
                }
            }
        });
        let from_surface = self.page_map(tile, window);
        let mask = self.write_mask(owner, tile, &from_surface, generation);
        pen.clips = Clips { mask: Some(mask), ..Clips::default() };
        Some(())
    }

    fn write_mask(
        &mut self,
        owner: Owner,
        tile: Tile,
        from_surface: &Matrix,
        generation: u32,
    ) -> Mask {
        let (from_surface, rect) = (*from_surface, self.sampling_limits(tile));
        let number = self.place_clip(owner, PlacedClip { from_surface, rect, radii: [0.0; 4] });
        Mask { number, page: tile.page, generation }
    }
}
