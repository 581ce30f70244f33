//! Writing to textures.
//!
//! These are copies in the host's encoder and not writes on the queue, which would all happen
//! before the first pass of a submission. So one submission can hold any number of frames.

use std::sync::Arc;

use rendernode_tree::Image;

use super::staging::{Staging, lost};
use crate::{PixelRect, Result};

/// The most bytes in one copy, which is far below any device's largest buffer.
const MAX_COPY: usize = 1 << 24;

/// DX12 takes a copy that begins at any other offset through a new buffer of its own.
const COPY_ALIGNMENT: usize = 512;

/// Tightly packed rows for a part of a texture.
#[derive(Clone, Copy, Debug)]
pub(super) struct Write<'a> {
    pub(super) texture: &'a wgpu::Texture,
    pub(super) rect: PixelRect,
    pub(super) rows: &'a [u8],
}

impl Write<'_> {
    fn row_length(&self) -> usize {
        self.rows.len() / self.rect.height() as usize
    }

    /// From row to row in a buffer.
    fn stride(&self) -> usize {
        let alignment = wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize;
        self.row_length().next_multiple_of(if self.rect.height() > 1 { alignment } else { 16 })
    }

    fn staged_length(&self) -> usize {
        (self.stride() * self.rect.height() as usize).next_multiple_of(COPY_ALIGNMENT)
    }

    /// The same in pieces of at most [`MAX_COPY`] bytes.
    fn bands(self) -> impl Iterator<Item = Self> + Clone {
        let (height, length) = (MAX_COPY / self.stride(), self.row_length());
        let bands = self.rows.chunks(height * length).zip((self.rect.y0..).step_by(height));
        bands.map(move |(rows, y0)| {
            let rect = PixelRect { y0, y1: y0 + (rows.len() / length) as i32, ..self.rect };
            Self { rect, rows, ..self }
        })
    }
}

/// Records the writes, through as few buffers as can be, and returns their bytes.
pub(super) fn write_textures(
    staging: &mut Staging,
    encoder: &mut wgpu::CommandEncoder,
    writes: &[Write<'_>],
) -> Result<u64> {
    let mut bands = writes.iter().flat_map(|write| write.bands());
    loop {
        let ends = bands.clone().scan(0, |end, band| {
            *end += band.staged_length();
            Some(*end).filter(|end| *end <= 2 * MAX_COPY)
        });
        let Some((last, size)) = ends.enumerate().last() else {
            return Ok(writes.iter().map(|write| write.rows.len() as u64).sum());
        };
        let buffer = staging.take(size as u64);
        let (mut staged, mut offset) = (buffer.get_mapped_range_mut(..).map_err(lost)?, 0);
        for band in bands.by_ref().take(last + 1) {
            for (row, start) in
                band.rows.chunks(band.row_length()).zip((offset..).step_by(band.stride()))
            {
                staged.slice(start..start + row.len()).copy_from_slice(row);
            }
            copy_rows(encoder, (&buffer, offset, band.stride()), band.texture, band.rect);
            offset += band.staged_length();
        }
        drop(staged);
        buffer.unmap();
    }
}

/// Records a copy of rows that begin at an offset in a buffer, and lie a stride apart.
fn copy_rows(
    encoder: &mut wgpu::CommandEncoder,
    (buffer, offset, stride): (&wgpu::Buffer, usize, usize),
    texture: &wgpu::Texture,
    rect: PixelRect,
) {
    let (width, height) = (rect.width(), rect.height());
    let bytes_per_row = (height > 1).then_some(stride as u32);
    let layout =
        wgpu::TexelCopyBufferLayout { offset: offset as u64, bytes_per_row, rows_per_image: None };
    let origin = wgpu::Origin3d { x: rect.x0 as u32, y: rect.y0 as u32, z: 0 };
    encoder.copy_buffer_to_texture(
        wgpu::TexelCopyBufferInfo { buffer, layout },
        wgpu::TexelCopyTextureInfo { origin, ..texture.as_image_copy() },
        wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
    );
}

/// Rows of premultiplied RGBA.
#[derive(Debug)]
pub(crate) enum Pixels {
    Of(Image),
    Made(Arc<[u8]>),
}

impl Pixels {
    pub(super) fn bytes(&self) -> &[u8] {
        match self {
            Self::Of(image) => image.premultiplied().unwrap_or_default(),
            Self::Made(bytes) => bytes,
        }
    }
}
