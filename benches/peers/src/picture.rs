//! Pictures, and how far two differ.

use std::fs::File;
use std::io::{BufReader, BufWriter};
use std::path::Path;

use crate::Result;

/// Squares of this many pixels a side are compared by their mean colour. That forgives another way
/// of smoothing an edge or a glyph, but not a missing one.
const BLOCK: usize = 8;
/// A block is off if a channel differs by more than this.
const OFF_BY: i32 = 16;

/// Rows of RGBA, top row first.
pub struct Picture {
    pub size: [u32; 2],
    pub rgba: Vec<u8>,
}

#[derive(Clone, Copy)]
pub struct Difference {
    /// The mean over all colour channels, of 255.
    pub mean: f64,
    /// The share of the blocks that are off, in per cent.
    pub off: f64,
}

impl Difference {
    /// Whether no more differs than antialiasing and text rendering explain.
    pub fn is_same_work(self) -> bool {
        self.mean <= 3.0 && self.off <= 0.25
    }
}

impl Picture {
    pub fn load(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(|error| format!("{}: {error}", path.display()))?;
        let mut decoder = png::Decoder::new(BufReader::new(file));
        decoder.set_transformations(png::Transformations::ALPHA);
        let mut reader = decoder.read_info()?;
        let mut rgba = vec![0; reader.output_buffer_size().ok_or("the picture is too large")?];
        let info = reader.next_frame(&mut rgba)?;
        Ok(Self { size: [info.width, info.height], rgba })
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let mut encoder =
            png::Encoder::new(BufWriter::new(File::create(path)?), self.size[0], self.size[1]);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        Ok(encoder.write_header()?.write_image_data(&self.rgba)?)
    }

    pub fn compare(&self, other: &Self) -> Result<Difference> {
        if self.size != other.size {
            return Err(
                format!("one picture is {:?} and the other {:?}", self.size, other.size).into()
            );
        }
        let [width, height] = self.size.map(|length| length as usize);
        let columns = width.div_ceil(BLOCK);
        let mut blocks = vec![[0; 3]; columns * height.div_ceil(BLOCK)];
        let mut sum = 0.0;
        let pixels = self.rgba.chunks_exact(4).zip(other.rgba.chunks_exact(4));
        for (index, (ours, theirs)) in pixels.enumerate() {
            let block = &mut blocks[index / width / BLOCK * columns + index % width / BLOCK];
            for (channel, total) in block.iter_mut().enumerate() {
                let error = i32::from(ours[channel]) - i32::from(theirs[channel]);
                *total += error;
                sum += f64::from(error.abs());
            }
        }
        let is_off = |total: &i32| total.abs() > OFF_BY * (BLOCK * BLOCK) as i32;
        let off = blocks.iter().filter(|block| block.iter().any(is_off)).count();
        Ok(Difference {
            mean: sum / (3 * width * height) as f64,
            off: 100.0 * off as f64 / blocks.len() as f64,
        })
    }
}
