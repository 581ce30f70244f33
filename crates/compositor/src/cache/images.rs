//! Images in the atlas, each at the mip level that it is drawn at.
//!
//! A photograph shown as a thumbnail thus costs the GPU a thumbnail's memory, and shares a draw
//! call with text. Each axis has its own level, so a squeezed image stays sharp along the other.

use std::sync::Arc;

use glam::DVec2;
use rendernode_tree::Image;

use super::lru::Lru;
use super::{Atlas, Key};
use crate::PixelRect;
use crate::device::{Commands, Pixels};

/// The most texels for each pixel before the next level is taken.
const DENSEST: f64 = 1.5;

#[derive(Debug, Default)]
pub(crate) struct Images {
    /// Levels in host memory, so that a change of scale need not begin at the full size again.
    reduced: Lru<(u64, [u8; 2]), Arc<[u8]>>,
}

impl Images {
    /// How often to halve each axis of an image whose pixels are drawn this large.
    pub(crate) fn levels(image: &Image, magnification: DVec2, limit: u32) -> [u8; 2] {
        [(image.width(), magnification.x), (image.height(), magnification.y)].map(
            |(length, scale)| {
                let halvings = |length: u32| length.next_power_of_two().ilog2() as u8;
                let wanted = (1.0 / (scale * DENSEST)).log2().ceil() as u8;
                wanted.clamp(halvings(length.div_ceil(limit)), halvings(length))
            },
        )
    }

    /// Takes the raster of an image that has pixels.
    pub(crate) fn raster(
        &mut self,
        atlas: &mut Atlas,
        commands: &mut Commands,
        image: &Image,
        levels: [u8; 2],
    ) -> Option<Key> {
        let key = Key::of(("image", image.id(), levels));
        if !atlas.take(key) {
            let reduced = self.reduce(image, image.premultiplied()?, levels);
            let pixels = reduced.map_or_else(|| Pixels::Of(image.clone()), Pixels::Made);
            atlas.upload(commands, key, extent(image, levels), pixels)?;
        }
        Some(key)
    }

    pub(super) fn bytes(&self) -> u64 {
        self.reduced.bytes()
    }

    pub(super) fn end_frame(&mut self, limit: u64) {
        self.reduced.end_frame(limit);
    }

    /// `None` stands for `full`.
    fn reduce(&mut self, image: &Image, full: &[u8], levels: [u8; 2]) -> Option<Arc<[u8]>> {
        let highest = levels.into_iter().max().filter(|highest| *highest > 0)?;
        self.reduced.get((image.id(), levels)).or_else(|| {
            let halved = levels.map(|level| level == highest);
            let finer = levels.map(|level| level.min(highest - 1));
            let source = self.reduce(image, full, finer);
            let pixels = halve(source.as_deref().unwrap_or(full), extent(image, finer), halved);
            self.reduced.insert((image.id(), levels), pixels.clone(), pixels.len() as u64);
            Some(pixels)
        })
    }
}

fn extent(image: &Image, [x, y]: [u8; 2]) -> PixelRect {
    PixelRect::sized(image.width().div_ceil(1 << x), image.height().div_ceil(1 << y))
}

/// Averages pairs along the chosen axes. An odd last row or column stands for two.
fn halve(pixels: &[u8], extent: PixelRect, axes: [bool; 2]) -> Arc<[u8]> {
    let (width, [across, down]) = (extent.width() as usize, axes.map(|axis| 1 + usize::from(axis)));
    let mut halved = Vec::with_capacity(pixels.len() / (across * down) + width * 4);
    for rows in pixels.as_chunks::<4>().0.chunks(width * down) {
        let (upper, lower) = (&rows[..width], &rows[rows.len() - width..]);
        for (upper, lower) in upper.chunks(across).zip(lower.chunks(across)) {
            let four = [upper[0], upper[upper.len() - 1], lower[0], lower[lower.len() - 1]];
            let sum = |part: usize| four.iter().map(|pixel| u16::from(pixel[part])).sum::<u16>();
            halved.extend([0, 1, 2, 3].map(|part| ((sum(part) + 2) / 4) as u8));
        }
    }
    halved.into()
}
