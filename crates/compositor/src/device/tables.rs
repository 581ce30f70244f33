//! The tables that stay on the GPU.
//!
//! Each has a copy in host memory. Painting writes every entry that it draws, and only those that
//! differ from the copy are uploaded. Only a tape counts on entries staying as they were.

use std::ops::Range;

use bytemuck::Pod;
use smallvec::SmallVec;
use wgpu::{BufferUsages, TextureFormat, TextureUsages};

use super::records::{Clip, Detail, Entry, Parameters, Placement, Quad, Space, Stack};
use super::uploads::{Write, write_textures};
use super::{Pipelines, Staging, constant_buffer, create_texture};
use crate::{Error, PixelRect, Result};

pub(super) const TABLE_COUNT: usize = 8;

type Texel = [u32; 4];

/// Texels in a row, as in the shaders.
const WIDTH: usize = 1024;

/// Texels for each dirty bit.
const CHUNK: usize = 4;

/// Up to this many clean chunks are copied along, which is cheaper than another copy.
const CHEAP_GAP: usize = 8;

/// Beyond this many copies to one table, it is cheaper to copy some clean texels too.
const MAX_COPIES: usize = 8;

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

    fn capacity(&self) -> usize {
        self.texels.copy.len() / Self::TEXELS
    }

    #[inline]
    pub(crate) fn set(&mut self, number: u32, entry: T) {
        self.up_to(number as usize + 1).set(number, entry);
    }

    /// For setting many entries whose numbers are below `count`.
    #[inline]
    pub(crate) fn up_to(&mut self, count: usize) -> Entries<'_, T> {
        if self.texels.copy.len() < count * Self::TEXELS {
            self.texels.grow(count * Self::TEXELS);
        }
        let Texels { copy, dirty, .. } = &mut self.texels;
        let copy = bytemuck::cast_slice_mut(&mut copy[..count * Self::TEXELS]);
        Entries { copy, dirty }
    }
}

/// The first entries of a [`Table`].
pub(crate) struct Entries<'a, T> {
    copy: &'a mut [T],
    dirty: &'a mut [u64],
}

impl<T: Pod> Entries<'_, T> {
    #[inline]
    pub(crate) fn set(&mut self, number: u32, entry: T) {
        let old: &[u32] = bytemuck::cast_slice(std::slice::from_ref(&self.copy[number as usize]));
        let new: &[u32] = bytemuck::cast_slice(std::slice::from_ref(&entry));
        // Word by word, so that the entry can stay in registers.
        if old.iter().zip(new).fold(0, |differing, (old, new)| differing | old ^ new) != 0 {
            self.overwrite(number, entry);
        }
    }

    /// [`set`](Self::set) for an entry that has very likely changed.
    #[inline]
    pub(crate) fn overwrite(&mut self, number: u32, entry: T) {
        let (start, texels) = (number as usize * Table::<T>::TEXELS, Table::<T>::TEXELS);
        self.copy[number as usize] = entry;
        // No entry is long enough to touch three chunks.
        mark(self.dirty, start / CHUNK);
        if !CHUNK.is_multiple_of(texels) {
            mark(self.dirty, (start + texels - 1) / CHUNK);
        }
    }
}

#[inline]
fn mark(dirty: &mut [u64], chunk: usize) {
    dirty[chunk / 64] |= 1 << (chunk % 64);
}

impl Texels {
    #[cold]
    fn grow(&mut self, texels: usize) {
        let rows = texels.max(self.copy.len() * 5 / 4).div_ceil(WIDTH);
        self.copy.reserve_exact(rows * WIDTH - self.copy.len());
        self.copy.resize(rows * WIDTH, Texel::default());
        self.dirty.resize(rows * WIDTH / CHUNK / 64, 0);
        self.texture.take_if(|view| (view.texture().height() as usize) < rows);
    }

    /// Makes sure that there is a texture, and returns whether it is a new one.
    fn prepare(&mut self, pipelines: &Pipelines) -> Result<bool> {
        if self.texture.is_some() {
            return Ok(false);
        }
        if self.copy.is_empty() {
            self.grow(1);
        }
        let rows = (self.copy.len() / WIDTH) as u32;
        if rows > pipelines.texture_limit() {
            return Err(Error::TooManyQuads);
        }
        // Room to grow. Some drivers also compile a shader again for a size that is no power of two.
        let size = [WIDTH as u32, rows.next_power_of_two().min(pipelines.texture_limit())];
        // A new texture is all zeros.
        let used = self.copy.iter().rposition(|texel| *texel != Texel::default());
        (0..used.map_or(0, |last| last / CHUNK + 1)).for_each(|chunk| mark(&mut self.dirty, chunk));
        let usage = TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST;
        self.texture =
            Some(create_texture(pipelines.device(), size, TextureFormat::Rgba32Uint, usage));
        Ok(true)
    }

    /// The dirty texels, as a few rectangles.
    fn writes(&self) -> impl Iterator<Item = Write<'_>> {
        let mut gap = CHEAP_GAP;
        while dirty_runs(&self.dirty, gap).nth(MAX_COPIES).is_some() {
            gap *= 8;
        }
        dirty_runs(&self.dirty, gap).flat_map(move |run| {
            let (mut start, end) = (run.start * CHUNK, run.end * CHUNK);
            std::iter::from_fn(move || {
                let texture = self.texture.as_ref().filter(|_| start < end)?.texture();
                let (x, y, left) = (start % WIDTH, start / WIDTH, end - start);
                let width = left.min(WIDTH - x);
                let height = if width == WIDTH { left / WIDTH } else { 1 };
                let rect =
                    PixelRect::sized(width as u32, height as u32).offset([x as i32, y as i32]);
                let texels = &self.copy[start..start + width * height];
                start += texels.len();
                Some(Write { texture, rect, rows: bytemuck::cast_slice(texels) })
            })
        })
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
    pub(crate) stacks: Table<Stack>,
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

    /// Ends a frame: takes its painting order, uploads all that differs, and returns those bytes.
    pub(crate) fn upload(
        &mut self,
        order: &[Entry],
        pipelines: &Pipelines,
        staging: &mut Staging,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<u64> {
        self.parameter_count = 0;
        let (fours, rest) = order.as_chunks::<4>();
        let last = std::array::from_fn(|index| rest.get(index).copied().unwrap_or_default());
        let mut entries = self.order.up_to(fours.len() + 1);
        fours.iter().chain([&last]).zip(0..).for_each(|(four, number)| entries.set(number, *four));
        if self.details.capacity().max(self.stacks.capacity()) > 1 << (32 - Quad::DETAIL_SHIFT) {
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
            &mut self.stacks.texels,
        ];
        for table in &mut tables {
            if table.prepare(pipelines)? {
                self.binding = None;
            }
        }
        self.binding.get_or_insert_with(|| {
            pipelines.bind_tables(tables.iter().filter_map(|table| table.texture.as_ref()))
        });

        // A run of texels is at most the end of a row, whole rows, and the start of a row.
        let writes: SmallVec<[_; TABLE_COUNT * MAX_COPIES * 3]> =
            tables.iter().flat_map(|table| table.writes()).collect();
        let mut bytes = write_textures(staging, encoder, &writes)?;
        drop(writes);
        tables.iter_mut().for_each(|table| table.dirty.fill(0));

        const BYTES_PER_ENTRY: u64 = 6 * 4;
        let capacity = order.len().next_power_of_two().max(64) as u64;
        if capacity * BYTES_PER_ENTRY > pipelines.buffer_limit() {
            return Err(Error::TooManyQuads);
        }
        self.indices.take_if(|indices| indices.size() < capacity * BYTES_PER_ENTRY);
        self.indices.get_or_insert_with(|| {
            let triangles = |entry| [0, 1, 2, 2, 1, 3].map(|corner| entry * 4 + corner);
            let indices: Vec<[u32; 6]> = (0..capacity as u32).map(triangles).collect();
            bytes += capacity * BYTES_PER_ENTRY;
            constant_buffer(pipelines, BufferUsages::INDEX, bytemuck::cast_slice(&indices))
        });
        Ok(bytes)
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
