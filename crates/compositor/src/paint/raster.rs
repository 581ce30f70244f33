//! Drawing text and paths, and any raster, as a quad.

use std::any::Any;
use std::sync::Arc;

use glam::{DVec2, Vec2};
use rendernode_text::TextBlock;
use rendernode_tree::draw::{ShapedText, TextOp};
use rendernode_tree::kurbo::{Affine, Size};

use super::Painter;
use super::fit::Grid;
use super::pen::Pen;
use super::quad::{Brush, Quad};
use crate::PixelRect;
use crate::cache::{Caches, Class, Key, Outline, Source, TextRaster, Tile};
use crate::device::{Owner, records};
use crate::geometry::{Bounds, Matrix, Rounded};

/// Glyphs are rasterised no larger than this many pixels, and enlarged beyond it.
const MAX_GLYPH_SIZE: f32 = 768.0;

/// Pixels by which a resampled raster is drawn beyond the bounds of what it shows.
const SPREAD: f32 = 1.5;

/// A tile, and how it lies over the thing that it shows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Raster {
    pub(super) tile: Tile,
    /// From the thing's coordinates to the raster's.
    pub(super) sampling: Matrix,
    /// The part of the raster's plane that the tile holds.
    pub(super) window: PixelRect,
    /// Around the thing, in its own coordinates.
    pub(super) bounds: Bounds,
}

impl Painter<'_> {
    pub(super) fn draw_text(
        &mut self,
        pen: &Pen,
        owner: Owner,
        op: &TextOp,
        size: Size,
    ) -> Option<()> {
        let Some(block) = (&*op.text as &dyn Any).downcast_ref::<TextBlock>() else {
            tracing::warn!("text that is not a `TextBlock` is not drawn");
            return None;
        };
        let (mut pen, bounds) = (*pen, Bounds::from(block.ink_bounds()));
        self.transform(
            &mut pen,
            owner.child(0),
            Affine::translate(op.origin(size).to_vec2()).into(),
        )?;
        if !self.shows(&pen, bounds) {
            return None;
        }
        let grid = Grid::Glyphs { max_scale: max_scale(block, &pen.matrix, bounds) };
        let fit = self.fit(&pen, owner, block.id(), bounds, grid)?;

        // Text of one colour is kept white, so that a change of colour costs nothing.
        const WHITE: [u8; 4] = [u8::MAX; 4];
        let color = op.color.to_rgba8().to_u8_array();
        let key =
            |color| Key::new(Source::Text { block: block.id(), color }, &fit.basis, fit.window);
        let atlas = &mut self.caches.atlas;
        let kept = [None, Some(color)]
            .into_iter()
            .find_map(|baked| Some((atlas.find(&key(baked))?, baked)));
        let (tile, baked) = kept.or_else(|| {
            let baked = self.caches.glyphs.has_colors(block).then_some(color);
            let block = (op.text.clone() as Arc<dyn Any + Send + Sync>).downcast().ok()?;
            let tile =
                atlas.insert(&self.commands.pipelines, key(baked), Class::Rasters, fit.window)?;
            let offset = fit.basis.translation().as_vec2() - fit.window.bounds().min();
            let (scale, color) = (fit.basis.axes().0.x as f32, baked.unwrap_or(WHITE));
            self.caches
                .glyphs
                .rasterise(self.commands, TextRaster { block, tile, offset, scale, color });
            self.stats.rasters_made += 1;
            Some((tile, baked))
        })?;
        let raster = Raster { tile, sampling: fit.sampling, window: fit.window, bounds };
        self.draw_raster(&pen, owner, &raster, if baked.is_some() { WHITE } else { color });
        Some(())
    }

    /// The coverage of an outline, as white.
    pub(super) fn path_raster(
        &mut self,
        pen: &Pen,
        owner: Owner,
        outline: &Outline<'_>,
    ) -> Option<Raster> {
        let bounds = Some(outline.bounds()).filter(|bounds| self.shows(pen, *bounds))?;
        let digest = outline.digest();
        let fit = self.fit(pen, owner, digest, bounds, Grid::Affine)?;
        let key = Key::new(Source::Path(digest), &fit.basis, fit.window);
        let Caches { atlas, paths, .. } = &mut *self.caches;
        let tile = atlas.find(&key).or_else(|| {
            let tile = atlas.insert(&self.commands.pipelines, key, Class::Rasters, fit.window)?;
            let tessellated =
                paths.rasterise((atlas, self.commands), outline, (&fit.basis, fit.window), tile);
            self.stats.paths_tessellated += usize::from(tessellated);
            self.stats.rasters_made += 1;
            Some(tile)
        })?;
        Some(Raster { tile, sampling: fit.sampling, window: fit.window, bounds })
    }

    /// Draws a raster, multiplied by a colour.
    pub(super) fn draw_raster(&mut self, pen: &Pen, owner: Owner, raster: &Raster, color: [u8; 4]) {
        let mut pen = *pen;
        self.drop_idle_clips(&mut pen, raster.bounds);
        let mut raster = *raster;
        let mut hard = records::Quad::HARD_EDGES;
        let rect = if raster.sampling.only_scales_and_shifts() {
            let pixel = 1.0 / pen.matrix.magnification(raster.bounds).as_vec2();
            // Perspective can enlarge the raster's soft rim without limit, so that is cut off.
            let spread = if pen.matrix.is_affine() { pixel * SPREAD } else { pixel * 0.5 };
            hard *= u32::from(pen.matrix.is_affine());
            let rim =
                Bounds::from_corners(raster.bounds.min() - spread, raster.bounds.max() + spread);
            raster.sampling.unmap_bounds(raster.window.bounds()).intersect(rim)
        } else {
            let to_surface = match raster.sampling == pen.matrix {
                true => Matrix::IDENTITY,
                false => pen.matrix * raster.sampling.inverse(),
            };
            self.enter_space(&mut pen, owner.child(1), to_surface);
            (raster.sampling, raster.bounds) = (Matrix::IDENTITY, raster.window.bounds());
            raster.bounds
        };
        let brush = self.raster_brush(&raster);
        let quad = Quad {
            content: raster.bounds,
            hard,
            brush,
            ..Quad::solid(Rounded::sharp(rect), color)
        };
        self.draw(&pen, owner, quad);
    }

    /// For a raster whose sampling only scales and shifts.
    pub(super) fn raster_brush(&self, raster: &Raster) -> Brush {
        let density = raster.sampling.magnification(raster.bounds).as_vec2();
        let limits = self.sampling_limits(raster.tile);
        Brush { density, ..Brush::texture(raster.tile.page, &self.texture_map(raster), limits) }
    }

    /// From the coordinates of what a raster shows to those of its texture.
    pub(super) fn texture_map(&self, raster: &Raster) -> Matrix {
        self.page_map(raster.tile, raster.window) * raster.sampling
    }

    /// From a plane of which `tile` holds `window` to the coordinates of its texture.
    pub(super) fn page_map(&self, tile: Tile, window: PixelRect) -> Matrix {
        let texel = 1.0 / self.caches.atlas.extent(tile.page).bounds().size().as_dvec2();
        let [x, y] = window.offset_to(tile.rect);
        Matrix::scale_then_shift(texel, DVec2::new(x.into(), y.into()) * texel)
    }

    /// The texture coordinates within which a bilinear sample reads only this tile.
    pub(super) fn sampling_limits(&self, tile: Tile) -> [f32; 4] {
        self.sampling_limits_within(tile, tile.rect.bounds())
    }

    /// The same for a part of the tile, as nearly as can be if that is narrower than a texel.
    pub(super) fn sampling_limits_within(&self, tile: Tile, texels: Bounds) -> [f32; 4] {
        let size = self.caches.atlas.extent(tile.page).bounds().size();
        let inside = tile.rect.bounds().inflate(-0.5);
        let place = |point: Vec2| point.max(inside.min()).min(inside.max()) / size;
        let half = (texels.size() * 0.5 - 0.5).max(Vec2::ZERO);
        Bounds::from_corners(place(texels.center() - half), place(texels.center() + half)).edges()
    }
}

/// The scale at which the largest glyph reaches [`MAX_GLYPH_SIZE`].
fn max_scale(block: &TextBlock, matrix: &Matrix, bounds: Bounds) -> f64 {
    // Most blocks are so low that their glyphs need no looking at, whatever step is taken.
    let shown = bounds.size().y * matrix.magnification(bounds).max_element() as f32;
    if shown < MAX_GLYPH_SIZE / 4.0 {
        return f64::MAX;
    }
    let glyphs = block.buffer().layout_runs().flat_map(|run| run.glyphs);
    (MAX_GLYPH_SIZE / glyphs.map(|glyph| glyph.font_size).fold(0.0, f32::max)).into()
}
