//! The tables that stay on the GPU.
//!
//! Each has a copy in host memory. Painting writes every entry that it draws, and only those that
//! differ from the copy are uploaded. Nothing has to be invalidated, so nothing can be stale.

use std::ops::Range;

use bytemuck::Pod;
use wgpu::{BufferUsages, TextureFormat, TextureUsages};

use super::records::{Clip, Detail, Entry, Parameters, Placement, Quad, Space};
use super::{Pipelines, Uploads, constant_buffer, create_texture};
use crate::{Error, PixelRect, Result};

pub(super) const TABLE_COUNT: usize = 7;

type Texel = [u32; 4];

/// Texels in a row, as in the shaders.
const WIDTH: usize = 1024;

/// Texels for each dirty bit.
const CHUNK: usize = 4;

/// Beyond this many copies to one table, it is cheaper to copy some clean texels too.
const MAX_COPIES: usize = 16;

/// An array of `T` in a texture.
#[derive(Debug)]
pub(crate) struct Table<T> {
    texels: Texels,
    entries: std::marker::PhantomData<T>,
}

#[derive(Debug, Default)]
struct Texels {
    /// Whole rows, equal to the texture's but where they are dirty.
    copy: Vec<Texel>,
    dirty: Vec<u64>,
    texture: Option<wgpu::TextureView>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { texels: Texels::default(), entries: std::marker::PhantomData }
    }
}

impl<T: Pod> Table<T> {
    const TEXELS: usize = size_of::<T>() / size_of::<Texel>();

    #[inline]
    pub(crate) fn set(&mut self, number: u32, entry: T) {
        let (texels, start) = (&mut self.texels, number as usize * Self::TEXELS);
        let end = start + Self::TEXELS;
        if texels.copy.len() < end {
            texels.grow(end);
        }
        let old: &mut [u8] = bytemuck::cast_slice_mut(&mut texels.copy[start..end]);
        if old != bytemuck::bytes_of(&entry) {
            old.copy_from_slice(bytemuck::bytes_of(&entry));
            // No entry is long enough to touch three chunks.
            for chunk in [start / CHUNK, (end - 1) / CHUNK] {
                texels.dirty[chunk / 64] |= 1 << (chunk % 64);
            }
        }
    }
}

impl Texels {
    #[cold]
    fn grow(&mut self, texels: usize) {
        let rows = texels.max(self.copy.len() * 5 / 4).div_ceil(WIDTH);
        self.copy.reserve_exact(rows * WIDTH - self.copy.len());
        self.copy.resize(rows * WIDTH, Texel::default());
        self.dirty.resize(rows * WIDTH / CHUNK / 64, 0);
        self.texture = None;
    }

    /// Returns whether the texture is a new one.
    fn upload(&mut self, pipelines: &Pipelines, uploads: &mut Uploads) -> Result<bool> {
        if self.copy.is_empty() {
            self.grow(1);
        }
        let (rows, is_new) = ((self.copy.len() / WIDTH) as u32, self.texture.is_none());
        if rows > pipelines.texture_limit() {
            return Err(Error::TooManyQuads);
        }
        let texture = self.texture.get_or_insert_with(|| {
            // A new texture is all zeros.
            let used = self.copy.iter().rposition(|texel| *texel != Texel::default());
            for chunk in 0..used.map_or(0, |last| last / CHUNK + 1) {
                self.dirty[chunk / 64] |= 1 << (chunk % 64);
            }
            let usage = TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST;
            let size = [WIDTH as u32, rows];
            create_texture(pipelines.device(), size, TextureFormat::Rgba32Uint, usage)
        });
        let mut gap = 1;
        while dirty_runs(&self.dirty, gap).nth(MAX_COPIES).is_some() {
            gap *= 8;
        }
        for run in dirty_runs(&self.dirty, gap) {
            let (mut start, end) = (run.start * CHUNK, run.end * CHUNK);
            while start < end {
                let (x, y, left) = (start % WIDTH, start / WIDTH, end - start);
                let width = left.min(WIDTH - x);
                let height = if width == WIDTH { left / WIDTH } else { 1 };
                let rect =
                    PixelRect::sized(width as u32, height as u32).offset([x as i32, y as i32]);
                let texels = &self.copy[start..start + width * height];
                uploads.write(texture.texture(), rect, bytemuck::cast_slice(texels));
                start += texels.len();
            }
        }
        self.dirty.fill(0);
        Ok(is_new)
    }
}

/// The runs of set bits, joined where no more than `gap` bits lie between.
fn dirty_runs(bits: &[u64], gap: usize) -> impl Iterator<Item = Range<usize>> {
    let words = bits.iter().enumerate().filter(|(_, word)| **word != 0);
    let mut runs = words
        .flat_map(|(index, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let start = (rest != 0).then(|| rest.trailing_zeros())?;
                let end = start + (rest >> start).trailing_ones();
                rest &= u64::MAX.checked_shl(end).unwrap_or(0);
                Some(index * 64 + start as usize..index * 64 + end as usize)
            })
        })
        .peekable();
    std::iter::from_fn(move || {
        let mut run = runs.next()?;
        while let Some(next) = runs.next_if(|next| next.start - run.end <= gap) {
            run.end = next.end;
        }
        Some(run)
    })
}

/// All that the shaders look up.
#[derive(Debug, Default)]
pub(crate) struct Tables {
    pub(crate) quads: Table<Quad>,
    pub(crate) placements: Table<Placement>,
    pub(crate) details: Table<Detail>,
    pub(crate) spaces: Table<Space>,
    pub(crate) clips: Table<Clip>,
    order: Table<[Entry; 4]>,
    parameters: Table<Parameters>,
    parameter_count: u32,
    /// The tables as one bind group.
    binding: Option<wgpu::BindGroup>,
    /// Two triangles for each entry of the order.
    indices: Option<wgpu::Buffer>,
}

impl Tables {
    /// Returns the instance number that names them, in this frame.
    pub(crate) fn push_parameters(&mut self, parameters: Parameters) -> u32 {
        self.parameters.set(self.parameter_count, parameters);
        self.parameter_count += 1;
        self.parameter_count - 1
    }

    /// Ends a frame: takes its painting order, and queues all that differs for upload.
    pub(crate) fn upload(
        &mut self,
        order: &[Entry],
        pipelines: &Pipelines,
        uploads: &mut Uploads,
    ) -> Result<()> {
        self.parameter_count = 0;
        let (fours, rest) = order.as_chunks::<4>();
        let last = std::array::from_fn(|index| rest.get(index).copied().unwrap_or_default());
        // The last goes first, so that the table grows once.
        self.order.set(fours.len() as u32, last);
        fours.iter().zip(0..).for_each(|(four, number)| self.order.set(number, *four));
        if self.details.texels.copy.len() / Table::<Detail>::TEXELS > 1 << (32 - Quad::DETAIL_SHIFT)
        {
            return Err(Error::TooManyQuads);
        }

        let mut tables: [_; TABLE_COUNT] = [
            &mut self.order.texels,
            &mut self.quads.texels,
            &mut self.placements.texels,
            &mut self.details.texels,
            &mut self.spaces.texels,
            &mut self.clips.texels,
            &mut self.parameters.texels,
        ];
        for table in &mut tables {
            if table.upload(pipelines, uploads)? {
                self.binding = None;
            }
        }
        self.binding.get_or_insert_with(|| {
            pipelines.bind_tables(tables.iter().filter_map(|table| table.texture.as_ref()))
        });

        const BYTES_PER_ENTRY: u64 = 6 * 4;
        let capacity = order.len().next_power_of_two().max(64) as u64;
        if capacity * BYTES_PER_ENTRY > pipelines.buffer_limit() {
            return Err(Error::TooManyQuads);
        }
        self.indices.take_if(|indices| indices.size() < capacity * BYTES_PER_ENTRY);
        self.indices.get_or_insert_with(|| {
            let triangles = |entry| [0, 1, 2, 2, 1, 3].map(|corner| entry * 4 + corner);
            let indices: Vec<[u32; 6]> = (0..capacity as u32).map(triangles).collect();
            uploads.count(capacity * BYTES_PER_ENTRY);
            constant_buffer(pipelines, BufferUsages::INDEX, bytemuck::cast_slice(&indices))
        });
        Ok(())
    }

    /// Makes a pass ready to draw entries of the order that was last uploaded.
    pub(super) fn bind(&self, pass: &mut wgpu::RenderPass<'_>) {
        pass.set_bind_group(0, self.binding.as_ref(), &[]);
        if let Some(indices) = &self.indices {
            pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::dirty_runs;

    #[test]
    fn runs_join_across_words_and_small_gaps() {
        let bits = [0b1011 | 1 << 63, u64::MAX, 0, 0b10];
        let runs = |gap| dirty_runs(&bits, gap).collect::<Vec<_>>();
        assert_eq!(runs(0), [0..2, 3..4, 63..128, 193..194]);
        assert_eq!(runs(60), [0..128, 193..194]);
    }
}
