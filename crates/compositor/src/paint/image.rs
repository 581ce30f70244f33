//! Drawing images and nine-patches.

use std::ops::Range;

use glam::DVec2;
use rendernode_tree::draw::NinePatch;
use rendernode_tree::kurbo::{Affine, Rect};
use rendernode_tree::{Color, ImagePaint};
use smallvec::SmallVec;

use super::Painter;
use super::pen::Pen;
use super::quad::{Brush, Quad};
use super::raster::Raster;
use crate::PixelRect;
use crate::cache::Images;
use crate::device::{Owner, records, samples_linear_light};
use crate::geometry::{Bounds, Matrix, Rounded};

/// An image in a texture, ready to be drawn.
struct Pixels {
    /// Over the image's own pixels.
    raster: Raster,
    color: [u8; 4],
    options: u32,
}

impl Painter<'_> {
    pub(super) fn draw_image(
        &mut self,
        pen: &Pen,
        owner: Owner,
        region: Rect,
        paint: &ImagePaint,
    ) -> Option<()> {
        let (width, height) = (f64::from(paint.image.width()), f64::from(paint.image.height()));
        let natural = Affine::scale_non_uniform(
            paint.natural_size.width / width,
            paint.natural_size.height / height,
        );
        let fitted = match paint.nine_patch {
            Some(_) => Affine::IDENTITY,
            None => paint.scale_type.matrix(paint.natural_size, region.size()),
        };
        let place = Matrix::from((fitted * natural).then_translate(region.origin().to_vec2()));
        if !place.is_invertible() || !self.shows(pen, region.into()) {
            return None;
        }
        let pixels = self.pixels(paint, &(pen.matrix * place))?;
        let whole = pixels.raster.bounds;
        if let Some(patch) = &paint.nine_patch {
            self.draw_nine_patch(pen, owner, region, &pixels, (patch, place.magnification(whole)));
        } else if place.only_scales_and_shifts() {
            let rect = place.map_bounds(whole).intersect(region.into());
            self.draw(pen, owner, self.image_quad(&pixels, rect, &place.inverse()));
        } else {
            let mut pen = *pen;
            self.clip_rounded(&mut pen, owner, Rounded::sharp(region.into()), true)?;
            self.transform(&mut pen, owner, place)?;
            self.draw(&pen, owner, self.image_quad(&pixels, whole, &Matrix::IDENTITY));
        }
        Some(())
    }

    /// `matrix` leads from the image's pixels to the surface.
    fn pixels(&mut self, paint: &ImagePaint, matrix: &Matrix) -> Option<Pixels> {
        let (image, caches) = (&paint.image, &mut *self.caches);
        let bounds = Bounds::new(0.0, 0.0, image.width() as f32, image.height() as f32);
        let mut options = if paint.tint.is_some() { records::Quad::TINTED } else { 0 };
        let (tile, scale) = if image.premultiplied().is_some() {
            let limit = self.commands.pipelines.texture_limit();
            let levels = Images::levels(image, matrix.magnification(bounds), limit);
            let (tile, is_new) =
                caches.images.tile(&mut caches.atlas, self.commands, image, levels)?;
            self.stats.rasters_made += usize::from(is_new);
            (tile, DVec2::from(levels.map(|level| 0.5_f64.powi(level.into()))))
        } else {
            let tile = caches.atlas.external(image.id())?;
            if samples_linear_light(caches.atlas.canvas(tile.page)?.view.texture().format()) {
                options |= records::Quad::LINEAR_LIGHT;
            }
            (tile, (tile.rect.bounds().size() / bounds.size()).as_dvec2())
        };
        let color = paint.tint.unwrap_or(Color::WHITE).multiply_alpha(paint.alpha.clamp(0.0, 1.0));
        let window = PixelRect::sized(tile.rect.width(), tile.rect.height());
        let raster =
            Raster { tile, sampling: Matrix::scale_then_shift(scale, DVec2::ZERO), window, bounds };
        Some(Pixels { raster, color: color.to_rgba8().to_u8_array(), options })
    }

    /// `to_image` leads from the quad to the image's pixels.
    fn image_quad(&self, pixels: &Pixels, rect: Bounds, to_image: &Matrix) -> Quad {
        let raster = Raster { sampling: pixels.raster.sampling * *to_image, ..pixels.raster };
        let brush = self.raster_brush(&raster);
        let brush = Brush { flags: brush.flags | pixels.options, ..brush };
        Quad { brush, ..Quad::solid(Rounded::sharp(rect), pixels.color) }
    }

    /// `scale` is that of the parts that do not stretch.
    fn draw_nine_patch(
        &mut self,
        pen: &Pen,
        owner: Owner,
        region: Rect,
        pixels: &Pixels,
        (patch, scale): (&NinePatch, DVec2),
    ) {
        let Raster { tile, sampling, bounds, .. } = pixels.raster;
        let columns = spans(&patch.columns, bounds.max().x as u32, scale.x, region.x0..region.x1);
        let rows = spans(&patch.rows, bounds.max().y as u32, scale.y, region.y0..region.y1);
        for (row, (source_y, y)) in rows.iter().enumerate() {
            for (column, (source_x, x)) in columns.iter().enumerate() {
                let source = Rect::new(source_x.start, source_y.start, source_x.end, source_y.end);
                let rect = Rect::new(x.start, y.start, x.end, y.end);
                let scale =
                    DVec2::new(source.width() / rect.width(), source.height() / rect.height());
                let shift = DVec2::new(source.x0, source.y0) - DVec2::new(rect.x0, rect.y0) * scale;
                let mut quad =
                    self.image_quad(pixels, rect.into(), &Matrix::scale_then_shift(scale, shift));
                // A piece must not take colour from its neighbours, nor leave a seam beside them.
                let texels = sampling.map_bounds(source.into()).offset(tile.rect.bounds().min());
                quad.brush.texels[1] = self.sampling_limits_within(tile, texels);
                let inner = [column > 0, row > 0, column + 1 < columns.len(), row + 1 < rows.len()];
                quad.hard = records::Quad::edge_flags(inner);
                self.draw(pen, owner.piece((row * columns.len() + column) as u32), quad);
            }
        }
    }
}

/// The pieces along one axis that have any room: where each is in the image, and where it goes.
fn spans(
    stretching: &[Range<u32>],
    length: u32,
    scale: f64,
    room: Range<f64>,
) -> SmallVec<[(Range<f64>, Range<f64>); 5]> {
    let elastic = f64::from(stretching.iter().map(|range| range.end - range.start).sum::<u32>());
    let (rigid, available) = (f64::from(length) - elastic, room.end - room.start);
    let (rigid_scale, elastic_scale) = match elastic > 0.0 && rigid * scale < available {
        true => (scale, (available - rigid * scale) / elastic),
        false => (available / rigid, 0.0),
    };
    let ends = stretching
        .iter()
        .flat_map(|range| [(range.start, rigid_scale), (range.end, elastic_scale)]);
    let (mut source, mut place) = (0.0, room.start);
    let pieces = ends.chain([(length, rigid_scale)]).filter_map(|(end, scale)| {
        let taken = std::mem::replace(&mut source, end.into())..source;
        let width = Some((taken.end - taken.start) * scale).filter(|width| *width > 0.0)?;
        let start = place;
        place += width;
        Some((taken, start..place))
    });
    pieces.collect()
}
