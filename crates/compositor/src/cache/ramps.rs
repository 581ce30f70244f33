//! The colours of a gradient, as rows of texels. Each row is rounded with another threshold,
//! and neighbouring pixels read different rows, which dithers the gradient.

use std::hash::{DefaultHasher, Hash, Hasher};

use rendernode_tree::peniko::color::Srgb;
use rendernode_tree::peniko::color::cache_key::BitHash;
use rendernode_tree::peniko::{ColorStop, Gradient, InterpolationAlphaSpace};

use super::{Atlas, Key};
use crate::PixelRect;
use crate::device::{Commands, Pixels};

/// The texels of a smooth gradient: one for each level of a channel.
const SMOOTH: u32 = 256;

/// The texels of one whose stops lie close together.
const SHARP: u32 = 1024;

/// As in the shaders.
const ROWS: u32 = 8;

/// Takes a gradient's ramp. Its first texel has offset 0 and its last offset 1.
pub(crate) fn ramp(atlas: &mut Atlas, commands: &mut Commands, gradient: &Gradient) -> Option<Key> {
    let mut hasher = DefaultHasher::new();
    gradient.stops.iter().for_each(|stop| stop.bit_hash(&mut hasher));
    let Gradient { interpolation_cs, hue_direction, interpolation_alpha_space, .. } = *gradient;
    [interpolation_cs as u8, hue_direction as u8, interpolation_alpha_space as u8]
        .hash(&mut hasher);
    let key = Key::of(("ramp", hasher.finish()));
    if atlas.take(key) {
        return Some(key);
    }

    // As in CSS, a stop never comes before the one listed ahead of it.
    let mut least = f32::MIN;
    let in_order = |stop: &ColorStop| {
        least = least.max(stop.offset);
        ColorStop { offset: least, ..*stop }
    };
    let stops: Vec<_> = gradient.stops.iter().map(in_order).collect();
    let crowded = stops.windows(2).any(|pair| pair[1].offset - pair[0].offset < 0.2);
    let length = if crowded { SHARP } else { SMOOTH };
    let texel = |index| color_at(gradient, &stops, index as f32 / (length - 1) as f32);
    let colors: Vec<[f32; 4]> = (0..length).map(texel).collect::<Option<_>>()?;
    let thresholds = (0..ROWS).map(|row| (row as f32 + 0.5) / ROWS as f32);
    let row = |threshold| colors.as_flattened().iter().map(move |c| (c * 255.0 + threshold) as u8);
    let pixels = Pixels::Made(thresholds.flat_map(row).collect());
    atlas.upload(commands, key, PixelRect::sized(length, ROWS), pixels).map(|()| key)
}

/// Premultiplied, or `None` if there are no stops.
fn color_at(gradient: &Gradient, stops: &[ColorStop], offset: f32) -> Option<[f32; 4]> {
    let next = stops.partition_point(|stop| stop.offset <= offset);
    let from = stops.get(next.saturating_sub(1))?;
    let color = match stops.get(next).filter(|_| next > 0) {
        None => from.color,
        Some(to) => {
            let fraction = (offset - from.offset) / (to.offset - from.offset);
            let (space, hue) = (gradient.interpolation_cs, gradient.hue_direction);
            match gradient.interpolation_alpha_space {
                InterpolationAlphaSpace::Premultiplied => {
                    from.color.interpolate(to.color, space, hue).eval(fraction)
                }
                InterpolationAlphaSpace::Unpremultiplied => {
                    from.color.interpolate_unpremultiplied(to.color, space, hue).eval(fraction)
                }
            }
        }
    };
    let mut color = color.to_alpha_color::<Srgb>();
    color.components = color.components.map(|part| part.clamp(0.0, 1.0));
    Some(color.premultiply().components)
}
