//! An array that stays on the GPU.
//!
//! It has a copy in host memory. Painting writes every entry that it draws, and only those that
//! differ from the copy are uploaded, or those that are streamed past it. Only a tape
//! counts on entries staying as they were.

use std::ops::Range;

use bytemuck::Pod;
use smallvec::SmallVec;
use wgpu::{TextureFormat, TextureUsages};

use super::records::Placement;
use super::uploads::{Write, copy_rows};
use super::{Pipelines, Staging, create_texture};
use crate::{Error, PixelRect, Result};

type Texel = [u32; 4];

/// Texels in a row, as in the shaders.
const WIDTH: usize = 1024;

/// Texels for each dirty bit.
const CHUNK: usize = 4;

/// Up to this many clean chunks are copied along, which is cheaper than another copy.
const CHEAP_GAP: usize = 8;

/// Beyond this many copies to one table, it is cheaper to copy some clean texels too.
pub(super) const MAX_COPIES: usize = 8;

/// An array of `T` in a texture.
#[derive(Debug)]
pub(crate) struct Table<T> {
    pub(super) texels: Texels,
    entries: std::marker::PhantomData<T>,
}

#[derive(Debug, Default)]
pub(super) struct Texels {
    /// Whole rows, equal to the texture's but where they are dirty or were streamed.
    copy: Vec<Texel>,
    dirty: Vec<u64>,
    pub(super) texture: Option<wgpu::TextureView>,
    /// The texels that this frame streams, each in their buffer.
    streams: SmallVec<[(Range<usize>, wgpu::Buffer); 2]>,
    /// Those that the last frame streamed.
    streamed: SmallVec<[Range<usize>; 2]>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { texels: Texels::default(), entries: std::marker::PhantomData }
    }
}

impl<T: Pod> Table<T> {
    const TEXELS: usize = size_of::<T>() / size_of::<Texel>();

    pub(super) fn capacity(&self) -> usize {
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

impl Table<Placement> {
    /// Writes neighbours straight into an upload. None of them may be [`set`](Self::set) in the
    /// same frame.
    #[inline]
    pub(crate) fn stream(
        &mut self,
        staging: &mut Staging,
        first: u32,
        entries: impl ExactSizeIterator<Item = Placement>,
    ) {
        const BYTES: usize = size_of::<Placement>();
        let (first, count) = (first as usize, entries.len());
        self.up_to(first + count);
        let texels = first * Self::TEXELS..(first + count) * Self::TEXELS;
        // No placement that is drawn is all zeros, so whatever is set there later is uploaded.
        if !self.texels.streamed.contains(&texels) {
            self.texels.copy[texels.clone()].fill(Texel::default());
        }
        let buffer = staging.take((count * BYTES) as u64);
        // That fails only on a lost device, which shows nothing, and which the next frame reports.
        let Ok(mut staged) = buffer.get_mapped_range_mut(..) else { return };
        let (room, _) = staged.slice(..count * BYTES).into_chunks::<BYTES>();
        room.into_iter().zip(entries).for_each(|(room, entry)| room.write(bytemuck::cast(entry)));
        drop(staged);
        buffer.unmap();
        self.texels.streams.push((texels, buffer));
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
    pub(super) fn prepare(&mut self, pipelines: &Pipelines) -> Result<bool> {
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
    pub(super) fn writes(&self) -> impl Iterator<Item = Write<'_>> {
        let mut gap = CHEAP_GAP;
        while dirty_runs(&self.dirty, gap).nth(MAX_COPIES).is_some() {
            gap *= 8;
        }
        let runs = dirty_runs(&self.dirty, gap).map(|run| run.start * CHUNK..run.end * CHUNK);
        runs.flat_map(rectangles).filter_map(|(rect, texels)| {
            let texture = self.texture.as_ref()?.texture();
            Some(Write { texture, rect, rows: bytemuck::cast_slice(&self.copy[texels]) })
        })
    }

    /// Records the copies of what was streamed, and returns their bytes. They must follow the
    /// [`writes`](Self::writes), which may take in some of the same texels.
    pub(super) fn end_frame(&mut self, encoder: &mut wgpu::CommandEncoder) -> u64 {
        const BYTES: usize = size_of::<Texel>();
        self.dirty.fill(0);
        self.streamed.clear();
        for (run, buffer) in self.streams.drain(..) {
            let Some(view) = &self.texture else { continue };
            for (rect, texels) in rectangles(run.clone()) {
                let rows = (&buffer, (texels.start - run.start) * BYTES, WIDTH * BYTES);
                copy_rows(encoder, rows, view.texture(), rect);
            }
            self.streamed.push(run);
        }
        self.streamed.iter().map(|run| (run.len() * BYTES) as u64).sum()
    }
}

/// A run of texels as the end of a row, whole rows and the start of a row, as far as it has those.
fn rectangles(mut run: Range<usize>) -> impl Iterator<Item = (PixelRect, Range<usize>)> {
    std::iter::from_fn(move || {
        let (x, y) = (run.start % WIDTH, run.start / WIDTH);
        let width = run.len().min(WIDTH - x);
        let height = if width == WIDTH { run.len() / WIDTH } else { 1 };
        let rect = PixelRect::sized(width as u32, height as u32).offset([x as i32, y as i32]);
        let texels = run.start..run.start + width * height;
        run.start = texels.end;
        (!texels.is_empty()).then_some((rect, texels))
    })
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
