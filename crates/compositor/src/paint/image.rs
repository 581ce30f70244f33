//! Painting images and nine-patches.

use std::ops::Range;

use glam::{DVec2, Vec2};
use rendernode_tree::draw::NinePatch;
use rendernode_tree::kurbo::{self, Affine, Rect, Size};
use rendernode_tree::{Color, ImagePaint, Region};
use smallvec::SmallVec;

use super::ops::bytes;
use super::quad::{Brush, DENSEST, Quad};
use super::{Painter, Traits};
use crate::cache::Images;
use crate::device::{Needs, Tile, records, samples_linear_light};
use crate::geometry::{Bounds, Matrix, Rounded};

/// In motion, a reduced image is enlarged until it has this many texels for each pixel.
const COARSEST: f64 = 0.6;

/// An image in a texture, ready to be drawn.
struct Pixels {
    tile: Tile,
    /// Texels for each of the image's own pixels.
    scale: DVec2,
    color: [u8; 4],
    options: u32,
}

impl Painter<'_> {
    pub(super) fn image(&mut self, region: Region, paint: &ImagePaint) -> Option<()> {
        let (width, height) = (f64::from(paint.image.width()), f64::from(paint.image.height()));
        let natural = Affine::scale_non_uniform(
            paint.natural_size.width / width,
            paint.natural_size.height / height,
        );
        let snapped = region.resolve(self.scope.size);
        let fitted = match paint.nine_patch {
            Some(_) => Affine::IDENTITY,
            // It is fitted as if nothing were snapped, or it might leave a sliver of its region bare.
            None => {
                let room = Some(region.resolve(self.true_size()).size())
                    .filter(|room| room.area() > 0.0)?;
                Affine::scale_non_uniform(
                    snapped.width() / room.width,
                    snapped.height() / room.height,
                ) * paint.scale_type.matrix(paint.natural_size, room)
            }
        };
        let place = (fitted * natural).then_translate(snapped.origin().to_vec2());
        if !Matrix::from(place).is_invertible() || !self.shows(snapped.into()) {
            return None;
        }
        let pixels = self.pixels(paint, &self.to_surface(self.map() * place))?;
        let (whole, outer) = (Rect::new(0.0, 0.0, width, height), self.scope);
        if let Some(patch) = &paint.nine_patch {
            let [x, _, _, y, ..] = natural.as_coeffs();
            self.nine_patch(
                snapped + outer.shift,
                &pixels,
                (patch, whole.size(), DVec2::new(x, y)),
            );
        } else if Matrix::from(place).only_scales_and_shifts() {
            let rect = place.transform_rect_bbox(whole).intersect(snapped) + outer.shift;
            let quad = self.image_quad(&pixels, rect, place.then_translate(outer.shift).inverse());
            self.put(quad);
        } else {
            if self.clip(&region.into()).and_then(|()| self.transform(place)).is_some() {
                let quad = self.image_quad(&pixels, whole, Affine::IDENTITY);
                self.put(quad);
            }
            self.scope = outer;
            self.clips.truncate(outer.clips);
        }
        Some(())
    }

    /// What regions would resolve against if the node were not snapped.
    pub(super) fn true_size(&self) -> Size {
        let [left, top, right, bottom] = self.edges.as_dvec4().to_array();
        let added =
            if self.scope.map.is_none() { (right - left, bottom - top) } else { (0.0, 0.0) };
        self.scope.size - added.into()
    }

    /// `matrix` leads from the image's pixels to the surface.
    fn pixels(&mut self, paint: &ImagePaint, matrix: &Matrix) -> Option<Pixels> {
        let (image, caches) = (&paint.image, &mut *self.caches);
        let bounds = Bounds::new(0.0, 0.0, image.width() as f32, image.height() as f32);
        let magnification = matrix.magnification(bounds);
        let mut options = if paint.tint.is_some() { records::Quad::TINTED } else { 0 };
        let (tile, scale) = if image.premultiplied().is_some() {
            let levels =
                Images::levels(image, magnification, self.commands.pipelines.texture_limit());
            let key = caches.images.raster(&mut caches.atlas, self.commands, image, levels)?;
            let scale = DVec2::from(levels.map(|level| 0.5_f64.powi(level.into())));
            let reduced = DVec2::select(scale.cmplt(DVec2::ONE), scale / magnification, DVec2::MAX);
            self.stretch.limit(0.0, reduced.min_element() / COARSEST);
            (self.keep(key).next()?.1, scale)
        } else {
            let tile = caches.atlas.pages.external(image.id())?;
            if samples_linear_light(caches.atlas.pages.canvas(tile.page)?.view.texture().format()) {
                options |= records::Quad::LINEAR_LIGHT;
            }
            self.drawing.traits |= Traits::RASTERS;
            (tile, (tile.rect.bounds().size() / bounds.size()).as_dvec2())
        };
        Some(Pixels { tile, scale, color: tint_of(paint), options })
    }

    /// `to_image` leads from the quad to the image's pixels.
    fn image_quad(&mut self, pixels: &Pixels, rect: Rect, to_image: Affine) -> Quad {
        let map = to_image.then_scale_non_uniform(pixels.scale.x, pixels.scale.y);
        let mut brush = Brush::texture(pixels.tile, map);
        brush.flags |= pixels.options;
        brush.needs |= Needs::THE_REST.when(pixels.options & records::Quad::LINEAR_LIGHT != 0);
        let matrix = self.to_surface(self.scope.map.unwrap_or_default());
        let density =
            Matrix::from(map).magnification(rect.into()) / matrix.magnification(rect.into());
        match density.max_element() {
            densest if densest > DENSEST || !matrix.is_affine() => brush.minify(),
            densest => self.stretch.limit(densest / DENSEST, f64::MAX),
        }
        Quad { brush, ..self.quad(Rounded::sharp(rect.into()), pixels.color) }
    }

    /// The image has this size, and its parts that do not stretch are drawn at this scale.
    fn nine_patch(
        &mut self,
        region: Rect,
        pixels: &Pixels,
        (patch, size, scale): (&NinePatch, Size, DVec2),
    ) {
        let columns = spans(&patch.columns, size.width as u32, scale.x, region.x0..region.x1);
        let rows = spans(&patch.rows, size.height as u32, scale.y, region.y0..region.y1);
        for (row, (source_y, y)) in rows.iter().enumerate() {
            for (column, (source_x, x)) in columns.iter().enumerate() {
                let source = Rect::new(source_x.start, source_y.start, source_x.end, source_y.end);
                let rect = Rect::new(x.start, y.start, x.end, y.end);
                let to_image = Affine::translate(-rect.origin().to_vec2())
                    .then_scale_non_uniform(
                        source.width() / rect.width(),
                        source.height() / rect.height(),
                    )
                    .then_translate(kurbo::Vec2::new(source.x0, source.y0));
                let mut quad = self.image_quad(pixels, rect, to_image);
                // A piece must not take colour from its neighbours, nor leave a seam beside them.
                let texels =
                    Matrix::scale_then_shift(pixels.scale, DVec2::ZERO).map_bounds(source.into());
                let [x0, y0, x1, y1] = Brush::limits(pixels.tile);
                let half = (texels.size() * 0.5 - 0.5).max(Vec2::ZERO);
                let within = |point: Vec2| point.max(Vec2::new(x0, y0)).min(Vec2::new(x1, y1));
                let limits = [texels.center() - half, texels.center() + half].map(within);
                quad.brush.texels[2] = Bounds::from_corners(limits[0], limits[1]).edges();
                let inner = [column > 0, row > 0, column + 1 < columns.len(), row + 1 < rows.len()];
                (quad.hard, quad.seams) =
                    (records::Quad::edge_flags(inner), records::Quad::edge_flags(inner));
                self.put(quad);
            }
        }
    }
}

/// What an image is multiplied by.
pub(super) fn tint_of(paint: &ImagePaint) -> [u8; 4] {
    bytes(paint.tint.unwrap_or(Color::WHITE).multiply_alpha(paint.alpha.clamp(0.0, 1.0)))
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
