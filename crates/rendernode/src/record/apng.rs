//! Animated PNG.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};

use super::Encoder;
use super::patch::Patch;

pub(super) struct Apng(png::Writer<BufWriter<File>>);

impl Apng {
    pub(super) fn new(
        file: BufWriter<File>,
        [width, height]: [u32; 2],
        fps: u16,
    ) -> io::Result<Self> {
        let mut encoder = png::Encoder::new(file, width, height);
        encoder.set_color(png::ColorType::Rgba);
        // The header counts the frames, which is not known yet: `finish` corrects it.
        encoder.set_animated(u32::MAX, 0)?;
        encoder.set_frame_delay(1, fps)?;
        Ok(Self(encoder.write_header()?))
    }
}

impl Encoder for Apng {
    fn push(&mut self, _: u32, patch: &Patch<'_>) -> io::Result<()> {
        self.0.reset_frame_position()?;
        self.0.set_frame_dimension(patch.columns.len() as u32, patch.rows.len() as u32)?;
        self.0.set_frame_position(patch.columns.start as u32, patch.rows.start as u32)?;
        let rgba: Vec<u8> = patch.pixels().flat_map(|(pixel, _)| pixel).collect();
        Ok(self.0.write_image_data(&rgba)?)
    }

    fn finish(self: Box<Self>, file: &mut File, frames: u32) -> io::Result<()> {
        self.0.finish()?;
        let mut head = Vec::new();
        file.rewind()?;
        Read::by_ref(file).take(256).read_to_end(&mut head)?;
        let place = head.windows(4).position(|name| name == b"acTL");
        let place = place.ok_or_else(|| io::Error::other("the encoder wrote no frame count"))?;
        let chunk = [*b"acTL", frames.to_be_bytes(), 0_u32.to_be_bytes()].concat();
        file.seek(SeekFrom::Start(place as u64))?;
        file.write_all(&chunk)?;
        file.write_all(&crc32fast::hash(&chunk).to_be_bytes())
    }
}
