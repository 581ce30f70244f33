//! A block of text drawn by the CPU, with the pixels that glyphon would give it.
//!
//! This is for OpenGL ES. glyphon's fragment shader takes an invariant position, which GLSL ES
//! forbids and some drivers refuse, and glyphon accepts no other shader.

use glyphon::{CustomGlyph, SwashContent, SwashImage};

use crate::PixelRect;
use crate::device::Pixels;

/// The pixels of the whole tile. Each glyph's id is its index among the `images`.
pub(super) fn draw(tile: PixelRect, glyphs: &[CustomGlyph], images: &[SwashImage]) -> Pixels {
    let mut pixels = vec![[0; 4]; tile.width() as usize * tile.height() as usize];
    for glyph in glyphs {
        let image = &images[usize::from(glyph.id)];
        let rect = PixelRect::sized(image.placement.width, image.placement.height)
            .offset([glyph.left as i32, glyph.top as i32]);
        let color = glyph.color.map_or([1.0; 4], |color| color.as_rgba().map(unit));
        let seen = rect.intersect(tile);
        for (x, y) in (seen.y0..seen.y1).flat_map(|y| (seen.x0..seen.x1).map(move |x| (x, y))) {
            let index =
                |of: PixelRect| (y - of.y0) as usize * of.width() as usize + (x - of.x0) as usize;
            let source = match image.content {
                SwashContent::Color => image.data.as_chunks().0[index(rect)].map(unit),
                _ => [color[0], color[1], color[2], color[3] * unit(image.data[index(rect)])],
            };
            blend(source, &mut pixels[index(tile)]);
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
