//! An array that stays on the GPU. It has a copy in host memory, and only what differs is uploaded.

use std::ops::{Index, Range};

use bytemuck::Pod;
use glam::Vec4;
use wgpu::{TextureFormat, TextureUsages};

use super::uploads::Write;
use super::{Pipelines, create_texture};
use crate::{Error, PixelRect, Result};

/// Any 16 bytes, aligned for any entry.
type Texel = Vec4;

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
    /// How many entries this frame has pushed.
    pushed: u32,
    entries: std::marker::PhantomData<T>,
}

#[derive(Debug, Default)]
pub(super) struct Texels {
    /// Whole rows, equal to the texture's but where they are dirty.
    copy: Vec<Texel>,
    dirty: Vec<u64>,
    pub(super) texture: Option<wgpu::TextureView>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { texels: Texels::default(), pushed: 0, entries: std::marker::PhantomData }
    }
}

impl<T: Pod> Table<T> {
    const TEXELS: usize = size_of::<T>() / size_of::<Texel>();

    /// The entries that fit on any device.
    pub(crate) const SURE_CAPACITY: u32 = (WIDTH * 2048 / Self::TEXELS) as u32;

    /// Makes room for so many entries. New ones are all zeros.
    #[inline]
    pub(crate) fn reserve(&mut self, count: usize) {
        if self.texels.copy.len() < count * Self::TEXELS {
            self.texels.grow(count * Self::TEXELS);
        }
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, number: u32, entry: T) {
        self.reserve(number as usize + 1);
        let old: &[u32] = bytemuck::cast_slice(std::slice::from_ref(&self[number]));
        let new: &[u32] = bytemuck::cast_slice(std::slice::from_ref(&entry));
        // Word by word, so that the entry can stay in registers.
        if old.iter().zip(new).fold(0, |differing, (old, new)| differing | old ^ new) != 0 {
            self.overwrite(number, entry);
        }
    }

    /// [`set`](Self::set) for an entry that has room and has very likely changed.
    #[inline]
    pub(crate) fn overwrite(&mut self, number: u32, entry: T) {
        *self.entries().edit(number) = entry;
    }

    /// For changing many.
    #[inline]
    pub(crate) fn entries(&mut self) -> Entries<'_, T> {
        let Texels { copy, dirty, .. } = &mut self.texels;
        let whole = copy.len() / Self::TEXELS * Self::TEXELS;
        Entries { copy: bytemuck::cast_slice_mut(&mut copy[..whole]), dirty }
    }

    #[inline]
    pub(crate) fn as_slice(&self) -> &[T] {
        let copy = &self.texels.copy;
        bytemuck::cast_slice(&copy[..copy.len() / Self::TEXELS * Self::TEXELS])
    }

    /// Sets the next entry of a table that each frame fills anew, and returns its number.
    #[inline]
    pub(crate) fn push(&mut self, entry: T) -> u32 {
        self.set(self.pushed, entry);
        self.pushed += 1;
        self.pushed - 1
    }

    /// [`push`](Self::push) for many.
    pub(crate) fn extend(&mut self, entries: &[T]) -> Range<u32> {
        /// The bytes that are compared at once.
        const BLOCK: usize = 4 * CHUNK * size_of::<Texel>();
        let numbers = self.pushed..self.pushed + entries.len() as u32;
        self.pushed = numbers.end;
        self.reserve(numbers.end as usize);
        let Texels { copy, dirty, .. } = &mut self.texels;
        let (start, new) = (numbers.start as usize * size_of::<T>(), bytemuck::cast_slice(entries));
        let old = &mut bytemuck::cast_slice_mut::<_, u8>(copy)[start..start + new.len()];
        let blocks = old.chunks_mut(BLOCK).zip(new.chunks(BLOCK)).zip((start..).step_by(BLOCK));
        for ((old, new), at) in blocks.filter(|((old, new), _)| old != new) {
            old.copy_from_slice(new);
            let chunk = |byte: usize| byte / size_of::<Texel>() / CHUNK;
            (chunk(at)..=chunk(at + new.len() - 1)).for_each(|chunk| mark(dirty, chunk));
        }
        numbers
    }

    /// Begins anew, and returns how many entries were pushed.
    pub(super) fn rewind(&mut self) -> u32 {
        std::mem::take(&mut self.pushed)
    }
}

pub(crate) struct Entries<'a, T> {
    copy: &'a mut [T],
    dirty: &'a mut [u64],
}

impl<T: Pod> Entries<'_, T> {
    /// An entry that is then uploaded.
    #[inline(always)]
    pub(crate) fn edit(&mut self, number: u32) -> &mut T {
        let (start, texels) = (number as usize * Table::<T>::TEXELS, Table::<T>::TEXELS);
        // No entry is long enough to touch three chunks.
        mark(self.dirty, start / CHUNK);
        if !CHUNK.is_multiple_of(texels) {
            mark(self.dirty, (start + texels - 1) / CHUNK);
        }
        &mut self.copy[number as usize]
    }
}

impl<T: Pod> Index<u32> for Table<T> {
    type Output = T;

    #[inline]
    fn index(&self, number: u32) -> &T {
        &self.as_slice()[number as usize]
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
        self.copy.resize(rows * WIDTH, Texel::ZERO);
        self.dirty.resize(rows * WIDTH / CHUNK / 64, 0);
    }

    /// Makes sure that there is a texture, and returns whether it is a new one. Unless it must be
    /// `whole`, the rows that the device cannot hold are left out.
    pub(super) fn prepare(&mut self, pipelines: &Pipelines, whole: bool) -> Result<bool> {
        if self.copy.is_empty() {
            self.grow(1);
        }
        let (rows, limit) = ((self.copy.len() / WIDTH) as u32, pipelines.texture_limit());
        if rows > limit && whole {
            return Err(Error::TooManyQuads);
        }
        let is_new =
            self.texture.as_ref().is_none_or(|view| view.texture().height() < rows.min(limit));
        if is_new {
            // Room to grow. Some drivers also compile a shader again for a size that is no power of two.
            let size = [WIDTH as u32, rows.next_power_of_two().min(limit)];
            // A new texture is all zeros.
            let bits = |texel: &Texel| bytemuck::cast::<_, u128>(*texel);
            let used = self.copy.iter().rposition(|texel| bits(texel) != 0);
            (0..used.map_or(0, |last| last / CHUNK + 1)).for_each(|at| mark(&mut self.dirty, at));
            let usage = TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST;
            self.texture =
                Some(create_texture(pipelines.device(), size, TextureFormat::Rgba32Uint, usage));
        }
        self.dirty[rows.min(limit) as usize * WIDTH / CHUNK / 64..].fill(0);
        Ok(is_new)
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

    pub(super) fn mark_clean(&mut self) {
        self.dirty.fill(0);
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
