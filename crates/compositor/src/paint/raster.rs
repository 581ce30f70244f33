//! Painting text and paths, and any raster, as a quad.

use std::any::Any;

use glam::{DVec2, Vec2};
use rendernode_text::TextBlock;
use rendernode_tree::draw::{ShapedText, TextOp};
use rendernode_tree::kurbo::{self, Affine};
use smallvec::SmallVec;

use super::ops::bytes;
use super::quad::{Brush, DENSEST, Quad};
use super::{Fit, Grid, Mode, Painter, STRETCH, Traits};
use crate::PixelRect;
use crate::cache::{Key, PathRaster, TextRaster};
use crate::device::{Tile, records};
use crate::geometry::{Bounds, Form, Matrix, Outline, Rounded};

/// Glyphs are rasterised no larger than this many pixels, and enlarged beyond it.
const MAX_GLYPH_SIZE: f32 = 768.0;

/// Pixels by which a resampled raster is drawn beyond the bounds of what it shows.
const SPREAD: f32 = 1.5;

const WHITE: [u8; 4] = [u8::MAX; 4];

/// A tile, and how it lies over the thing that it shows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Raster {
    pub(crate) tile: Tile,
    /// From the thing's coordinates to the raster's.
    pub(crate) basis: Affine,
    /// The part of the raster's plane that the tile holds.
    pub(crate) window: PixelRect,
    /// Around the thing, in its own coordinates.
    pub(crate) bounds: Bounds,
}

impl Painter<'_> {
    pub(super) fn text(&mut self, op: &TextOp) -> Option<()> {
        let Some(block) = (&*op.text as &dyn Any).downcast_ref::<TextBlock>() else {
            tracing::warn!("text that is not a `TextBlock` is not drawn");
            return None;
        };
        // Text is not snapped with its node's box. It goes by its baseline.
        let (color, bounds) = (bytes(op.color), Bounds::from(block.ink_bounds()));
        let snapped = kurbo::Vec2::new(self.edges.x.into(), self.edges.y.into());
        let origin = op.origin(self.true_size()).to_vec2()
            - if self.scope.map.is_none() { snapped } else { kurbo::Vec2::ZERO };
        let shifted = bounds.offset(DVec2::new(origin.x, origin.y).as_vec2());
        if !self.shows(shifted) {
            return None;
        }
        let map = self.map().pre_translate(origin);
        let grid = Grid::Glyphs { max_scale: max_scale(block, &self.to_surface(map), bounds) };
        let Fit { basis, window, .. } = self.fit(grid, map, bounds)?;
        let [scale, _, _, _, left, _] = basis.coefficients();
        let raster = TextRaster { block, scale, left, window, color };
        let (key, colored) =
            self.caches.glyphs.raster(&mut self.caches.atlas, self.commands, raster);
        let (_, tile) = self.keep(key).next()?;
        self.drawing.traits = self.drawing.traits.without(Traits::DYEABLE.when(colored));

        // The raster has its baselines on whole pixels. The first goes where it truly is, but for
        // what snapping adds, so text does not jitter from one raster to the next.
        let baseline = block.baseline() as f32;
        let in_node = map.then_translate(self.extras.origin);
        let offset = self.mode.baseline_offset(
            (&self.sight.matrix, self.sight.form),
            in_node,
            baseline.into(),
        );
        let top = f64::from((baseline * scale).round())
            - (f64::from(baseline) + offset) * basis.axes().1.y;
        let basis = basis.to_affine().then_translate((0.0, top).into());
        let quad = self.raster_quad(
            &Raster { tile, basis, window, bounds },
            map,
            if colored { WHITE } else { color },
        );
        self.put(quad)
    }

    /// Fills an outline with one colour.
    pub(super) fn path(&mut self, outline: &Outline<'_>, color: [u8; 4]) -> Option<()> {
        let (map, bounds) = (self.map(), outline.bounds());
        let upright =
            self.sight.form.has(Form::UPRIGHT) && Matrix::from(map).only_scales_and_shifts();
        self.drawing.traits = self.drawing.traits.without(Traits::DYEABLE.when(color[3] == 0));
        let (key, basis) = (color[3] > 0).then(|| self.path_raster(outline, upright))??;
        let tiles = self.keep(key);
        let count = tiles.len();
        for (index, (window, tile)) in tiles.enumerate() {
            let mut quad = self.raster_quad(
                &Raster { tile, basis: basis.to_affine(), window, bounds },
                map,
                color,
            );
            if count > 1 {
                // A band ends within the pixel that it shares with its neighbour.
                let [left, right] =
                    [index > 0, index + 1 < count].map(|shares| if shares { 1.0 } else { -8.0 });
                let [x0, y0, x1, y1] = window.bounds().edges();
                let to_drawing = Matrix::from(map) * basis.inverse();
                let own =
                    to_drawing.map_bounds(Bounds::new(x0 + left, y0 - 8.0, x1 - right, y1 + 8.0));
                (quad.shape.rect, quad.content) =
                    (quad.shape.rect.intersect(own), quad.content.intersect(own));
                quad.seams = records::Quad::edge_flags([true, false, true, false]);
            }
            self.put(quad);
        }
        Some(())
    }

    /// Takes the coverage of an outline, and gives its basis. Only an `upright` one is cut into bands.
    pub(super) fn path_raster(
        &mut self,
        outline: &Outline<'_>,
        upright: bool,
    ) -> Option<(Key, Matrix)> {
        let bounds = Some(outline.bounds()).filter(|bounds| self.shows(*bounds))?;
        let Fit { basis, window, .. } = self.fit(Grid::Affine, self.map(), bounds)?;
        let raster = PathRaster {
            outline,
            basis: &basis,
            window,
            banded: upright && basis.only_scales_and_shifts(),
        };
        let (key, rough) = self.caches.paths.raster(&mut self.caches.atlas, self.commands, raster);
        self.drawing.traits |= Traits::ROUGH.when(rough);
        Some((key, basis))
    }

    /// Draws a raster of something in the drawing's own coordinates, as it is.
    pub(crate) fn raster(&mut self, raster: &Raster) {
        self.drawing.traits |= Traits::RASTERS;
        let matrix = &self.sight.matrix;
        let stretch = matrix.magnification(raster.bounds)
            / Matrix::from(raster.basis).magnification(raster.bounds);
        self.allow(stretch);
        let quad = self.raster_quad(raster, Affine::IDENTITY, WHITE);
        self.put(quad);
    }

    /// Has the drawing hold a raster that was taken for it, and gives its tiles.
    pub(super) fn keep(&mut self, key: Key) -> smallvec::IntoIter<[(PixelRect, Tile); 1]> {
        self.extras.rasters.push(key);
        self.drawing.traits |= Traits::RASTERS;
        self.caches.atlas.tiles(key).collect::<SmallVec<_>>().into_iter()
    }

    /// The node's matrix as it rests or last rested, but for whole pixels.
    pub(super) fn resting_matrix(&self) -> Option<Matrix> {
        match self.mode {
            Mode::Resting => Some(self.sight.matrix),
            Mode::Moving { last, .. } => last.map(|phase| phase.matrix()),
        }
    }

    /// Chooses the raster for something within `bounds`, which `map` puts into the drawing.
    fn fit(&mut self, grid: Grid, map: Affine, bounds: Bounds) -> Option<Fit> {
        let matrix = self.to_surface(map);
        let basis = match self.mode {
            Mode::Resting => grid.resting(&matrix, bounds),
            Mode::Moving { .. } => {
                // A viewport's scale may itself be changing.
                let rested = self.resting_matrix().filter(|_| self.scope.map.is_none());
                grid.moving(&matrix, bounds, rested.map(|rested| grid.scales(&rested, bounds)))
            }
        };
        // In a small node, only its own bounds can keep a raster from being huge.
        let seen = match self.extras.seen {
            Some(_) => self.seen(),
            None => self.sight.matrix.map_bounds(self.outer).inflate(8.0),
        };
        let fit = grid.fit(basis, &matrix, bounds, seen, self.commands.pipelines.texture_limit());
        let partial = self.extras.seen.is_some() && fit.is_none_or(|fit| fit.partial);
        self.drawing.traits |= Traits::PARTIAL.when(partial);
        fit.inspect(|fit| {
            self.allow(grid.scales(&matrix, bounds) / fit.basis.magnification(bounds));
        })
    }

    /// Limits the drawing's stretch for a raster that is now stretched so much.
    fn allow(&mut self, stretch: DVec2) {
        self.stretch
            .limit(STRETCH.start() / stretch.min_element(), STRETCH.end() / stretch.max_element());
    }

    /// `map` puts what the raster shows into the drawing.
    fn raster_quad(&self, raster: &Raster, map: Affine, color: [u8; 4]) -> Quad {
        let (matrix, basis) = (self.to_surface(map), Matrix::from(raster.basis));
        let scales = matrix.magnification(raster.bounds);
        // Perspective can enlarge the raster's soft rim without limit, so that is cut off.
        let spread = Vec2::splat(if matrix.is_affine() { SPREAD } else { 0.5 }) / scales.as_vec2();
        let rim = Bounds::from_corners(raster.bounds.min() - spread, raster.bounds.max() + spread);
        let rect = basis.unmap_bounds(raster.window.bounds()).intersect(rim);
        let corner = kurbo::Vec2::new(raster.window.x0.into(), raster.window.y0.into());
        let mut brush =
            Brush::texture(raster.tile, raster.basis.then_translate(-corner) * map.inverse());
        if !matrix.is_affine()
            || (basis.magnification(raster.bounds) / scales).max_element() > DENSEST
        {
            brush.minify();
        }
        let [rect, content] = [rect, raster.bounds.intersect(rect)]
            .map(|bounds| Matrix::from(map).map_bounds(bounds));
        let hard = if matrix.is_affine() { records::Quad::HARD_EDGES } else { 0 };
        Quad { map: None, content, hard, brush, ..self.quad(Rounded::sharp(rect), color) }
    }
}

/// The scale at which the largest glyph reaches [`MAX_GLYPH_SIZE`].
fn max_scale(block: &TextBlock, matrix: &Matrix, bounds: Bounds) -> f64 {
    // Most blocks are so low that their glyphs need no looking at, whatever step is taken.
    let shown = bounds.size().y * matrix.magnification(bounds).max_element() as f32;
    if shown < MAX_GLYPH_SIZE / 4.0 {
        return f64::MAX;
    }
    (MAX_GLYPH_SIZE / block.glyphs().map(|(_, glyph)| glyph.font_size).fold(0.0, f32::max)).into()
}
