//! A block of text drawn by the CPU, with the pixels that glyphon would give it.
//!
//! This is for OpenGL ES. glyphon's fragment shader takes an invariant position, which GLSL ES
//! forbids and some drivers refuse, and glyphon accepts no other shader.

use glyphon::{FontSystem, SwashCache, SwashContent};

use super::TextRaster;
use crate::PixelRect;
use crate::device::Pixels;

/// The pixels of the raster's whole tile.
pub(super) fn draw(raster: &TextRaster, fonts: &mut FontSystem, scaler: &mut SwashCache) -> Pixels {
    let (tile, area) = (raster.tile.rect, raster.area());
    let mut pixels = vec![[0; 4]; tile.width() as usize * tile.height() as usize];
    for line in raster.lines() {
        let baseline = (line.line_y * area.scale).round() as i32;
        for glyph in line.glyphs {
            let placed = glyph.physical((area.left, area.top), area.scale);
            let Some(image) = scaler.get_image(fonts, placed.cache_key) else { continue };
            let corner =
                [placed.x + image.placement.left, baseline + placed.y - image.placement.top];
            let rect =
                PixelRect::sized(image.placement.width, image.placement.height).offset(corner);
            let color = glyph.color_opt.unwrap_or(area.default_color).as_rgba().map(unit);
            let seen = rect.intersect(tile);
            for (x, y) in (seen.y0..seen.y1).flat_map(|y| (seen.x0..seen.x1).map(move |x| (x, y))) {
                let index = |of: PixelRect| {
                    (y - of.y0) as usize * of.width() as usize + (x - of.x0) as usize
                };
                let source = match image.content {
                    SwashContent::Color => image.data.as_chunks().0[index(rect)].map(unit),
                    _ => [color[0], color[1], color[2], color[3] * unit(image.data[index(rect)])],
                };
                blend(source, &mut pixels[index(tile)]);
            }
        }
    }
    Pixels::Made(pixels.as_flattened().into())
}

fn unit(byte: u8) -> f32 {
    f32::from(byte) / 255.0
}

/// A straight colour over a premultiplied one.
fn blend([red, green, blue, alpha]: [f32; 4], pixel: &mut [u8; 4]) {
    for (under, over) in pixel.iter_mut().zip([red, green, blue, 1.0]) {
        *under = (over * alpha * 255.0 + f32::from(*under) * (1.0 - alpha) + 0.5) as u8;
    }
}
