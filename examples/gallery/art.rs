//! Pictures, painted here so that the gallery needs no files.

use std::sync::OnceLock;

use rendernode::Result;
use rendernode::animation::Blend;
use rendernode::tree::{Color, Image};

use crate::theme::{CORAL, INDIGO, INK, SUN, TEAL, WHITE};

const WIDTH: u32 = 600;
const HEIGHT: u32 = 420;
const RIDGES: u8 = 4;

/// The top of the sky, its horizon, and the sun.
const SKIES: [[Color; 3]; 3] = [[INDIGO, CORAL, SUN], [TEAL, SUN, WHITE], [INK, INDIGO, WHITE]];

pub(crate) fn landscape(which: usize) -> Result<Image> {
    static PAINTED: [OnceLock<rendernode::tree::Result<Image>>; 3] = [const { OnceLock::new() }; 3];
    Ok(PAINTED[which].get_or_init(|| paint(which)).clone()?)
}

fn paint(which: usize) -> rendernode::tree::Result<Image> {
    let ([top, horizon, sun], seed) = (SKIES[which], which as f64);
    let mix =
        |under: Color, over: Color, cover: f64| under.lerp_rect(over, cover.clamp(0.0, 1.0) as f32);
    let sky: Vec<_> =
        (0..HEIGHT).map(|y| top.blend(&horizon, (f64::from(y) / 260.0).min(1.0))).collect();
    let ridges = |x: f64| -> [f64; RIDGES as usize] {
        std::array::from_fn(|ridge| {
            let phase = 2.3 * ridge as f64 + 4.0 * seed;
            226.0
                + 44.0 * ridge as f64
                + 26.0 * (x / 83.0 + phase).sin()
                + 9.0 * (x / 31.0 + 2.0 * phase).sin()
        })
    };
    let skyline: Vec<_> = (0..WIDTH).map(|x| ridges(x.into())).collect();

    let mut rgba = Vec::new();
    for (y, &sky) in (0_u32..).map(f64::from).zip(&sky) {
        for (x, ridges) in (0_u32..).map(f64::from).zip(&skyline) {
            let mut color = mix(sky, sun, 46.0 - (x - 370.0 + 60.0 * seed).hypot(y - 150.0));
            for (depth, ridge) in (1..=RIDGES).zip(ridges) {
                color = mix(color, mix(horizon, INK, 0.2 + 0.19 * f64::from(depth)), y - ridge);
            }
            rgba.extend(color.to_rgba8().to_u8_array());
        }
    }
    Image::from_rgba(WIDTH, HEIGHT, rgba)
}
