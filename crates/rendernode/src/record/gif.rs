//! GIF.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use super::palette::{Palette, Rgb};
use super::patch::{Patch, Pixel};
use super::{Encoder, invalid};

pub(super) struct Gif {
    encoder: gif::Encoder<BufWriter<File>>,
    fps: u16,
}

impl Gif {
    pub(super) fn new(file: BufWriter<File>, size: [u32; 2], fps: u16) -> io::Result<Self> {
        let [Ok(width), Ok(height)] = size.map(u16::try_from) else {
            return Err(invalid(format!("a GIF has at most {} pixels a side", u16::MAX)));
        };
        let mut encoder = gif::Encoder::new(file, width, height, &[]).map_err(io::Error::other)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(io::Error::other)?;
        Ok(Self { encoder, fps })
    }
}

fn over_white([r, g, b, alpha]: Pixel) -> Rgb {
    [r, g, b].map(|part| u8::MAX - (u16::from(u8::MAX - part) * u16::from(alpha) / 255) as u8)
}

impl Encoder for Gif {
    fn push(&mut self, index: u32, patch: &Patch<'_>) -> io::Result<()> {
        let pixels: Vec<_> =
            patch.pixels().map(|(pixel, changed)| changed.then(|| over_white(pixel))).collect();
        let palette = Palette::new(pixels.iter().flatten().copied());
        let unchanged = palette.colors.len() as u8;
        // Delays are whole hundredths of a second; rounding the times keeps their sum right.
        let time = |index: u32| (f64::from(index) * 100.0 / f64::from(self.fps)).round();
        let frame = gif::Frame {
            delay: (time(index + 1) - time(index)) as u16,
            dispose: gif::DisposalMethod::Keep,
            transparent: (index > 0).then_some(unchanged),
            left: patch.columns.start as u16,
            top: patch.rows.start as u16,
            width: patch.columns.len() as u16,
            height: patch.rows.len() as u16,
            palette: Some([palette.colors.as_flattened(), &[u8::MAX; 3]].concat()),
            buffer: pixels
                .iter()
                .map(|pixel| pixel.map_or(unchanged, |color| palette.index(color)))
                .collect(),
            ..Default::default()
        };
        self.encoder.write_frame(&frame).map_err(io::Error::other)
    }

    fn finish(self: Box<Self>, _: &mut File, _: u32) -> io::Result<()> {
        self.encoder.into_inner().map_err(io::Error::other)?.flush()
    }
}
