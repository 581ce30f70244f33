//! Choosing the colours of a GIF frame.
//!
//! An interface is mostly flat colours, which must not shift from frame to frame. So the commonest
//! get entries of their own, and only the rest, the edges and photographs, are quantised.

use color_quant::NeuQuant;
use rustc_hash::FxHashMap;

pub(super) type Rgb = [u8; 3];

/// One of a GIF's 256 entries is kept for "unchanged".
pub(super) const SIZE: usize = 255;
/// The entries that are kept exact where there are more colours than entries.
const EXACT: usize = 47;
/// The quantiser learns from one in this many pixels, where there are plenty.
const SAMPLING: usize = 10;

pub(super) struct Palette {
    pub(super) colors: Vec<Rgb>,
    indices: FxHashMap<Rgb, u8>,
}

impl Palette {
    pub(super) fn new(pixels: impl Iterator<Item = Rgb> + Clone) -> Self {
        let mut counts = FxHashMap::<Rgb, usize>::default();
        pixels.clone().for_each(|pixel| *counts.entry(pixel).or_default() += 1);
        let mut colors: Vec<Rgb> = counts.keys().copied().collect();
        colors.sort_by_cached_key(|color| (std::cmp::Reverse(counts[color]), *color));
        let rest = colors.split_off(if colors.len() <= SIZE { colors.len() } else { EXACT });
        let mut indices: FxHashMap<Rgb, u8> = colors.iter().copied().zip(0..=u8::MAX).collect();
        if !rest.is_empty() {
            let opaque = |[r, g, b]: Rgb| [r, g, b, u8::MAX];
            let samples: Vec<u8> =
                pixels.filter(|pixel| !indices.contains_key(pixel)).flat_map(opaque).collect();
            let sampling = (samples.len() / 40_000).clamp(1, SAMPLING) as i32;
            let learnt = NeuQuant::new(sampling, SIZE - EXACT, &samples);
            colors.extend(learnt.color_map_rgb().as_chunks::<3>().0);
            for color in rest {
                let nearest = (0..EXACT).chain([EXACT + learnt.index_of(&opaque(color))]);
                let nearest = nearest.min_by_key(|&index| distance(colors[index], color));
                indices.insert(color, nearest.unwrap_or_default() as u8);
            }
        }
        Self { colors, indices }
    }

    /// The entry for a colour that the palette was made from.
    pub(super) fn index(&self, color: Rgb) -> u8 {
        self.indices[&color]
    }
}

fn distance(a: Rgb, b: Rgb) -> u32 {
    (0..3).map(|part| u32::from(a[part].abs_diff(b[part])).pow(2)).sum()
}
