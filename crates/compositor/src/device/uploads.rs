//! A frame's writes to textures.
//!
//! They are copies in the host's encoder and not writes on the queue, which would all happen before
//! the first pass of a submission. So one submission can hold any number of frames.

use super::{Pipelines, lost, staging_buffer};
use crate::{PixelRect, Result};

/// The most room that is kept from one frame to the next, beyond what the last one needed.
const SPARE_BYTES: usize = 1 << 20;

#[derive(Debug, Default)]
pub(crate) struct Uploads {
    bytes: Vec<u8>,
    copies: Vec<TextureCopy>,
    /// The bytes of this frame, not counting padding.
    total: u64,
}

#[derive(Debug)]
struct TextureCopy {
    texture: wgpu::Texture,
    rect: PixelRect,
    start: usize,
    end: usize,
    stride: Option<u32>,
}

impl Uploads {
    /// The most bytes in one copy, which is far below any device's largest buffer.
    const MAX_COPY: usize = 1 << 24;

    /// Replaces a part of a texture by tightly packed rows.
    pub(crate) fn write(&mut self, texture: &wgpu::Texture, rect: PixelRect, rows: &[u8]) {
        const ALIGNMENT: usize = wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize;
        let length = rows.len() / rect.height() as usize;
        let stride = (rect.height() > 1).then(|| length.next_multiple_of(ALIGNMENT));
        let band = Self::MAX_COPY / length.next_multiple_of(ALIGNMENT);
        for (rows, y0) in rows.chunks(band * length).zip((rect.y0..).step_by(band)) {
            let start = self.bytes.len().next_multiple_of(16);
            for (index, row) in rows.chunks_exact(length).enumerate() {
                self.bytes.resize(start + index * stride.unwrap_or(0), 0);
                self.bytes.extend_from_slice(row);
            }
            self.copies.push(TextureCopy {
                texture: texture.clone(),
                rect: PixelRect { y0, y1: y0 + (rows.len() / length) as i32, ..rect },
                start,
                end: self.bytes.len(),
                stride: stride.map(|stride| stride as u32),
            });
        }
        self.count(rows.len() as u64);
    }

    /// Counts bytes that reach the GPU by another way.
    pub(crate) fn count(&mut self, bytes: u64) {
        self.total += bytes;
    }

    /// Records the copies, and returns the bytes of the frame.
    pub(crate) fn encode(
        &mut self,
        pipelines: &Pipelines,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<u64> {
        let mut rest = &self.copies[..];
        while let Some(first) = rest.first() {
            let fit = |copy: &TextureCopy| copy.end - first.start <= 2 * Self::MAX_COPY;
            let copies;
            (copies, rest) = rest.split_at(rest.partition_point(fit));
            let bytes = &self.bytes[first.start..copies[copies.len() - 1].end];
            let buffer = staging_buffer(pipelines.device(), bytes.len() as u64);
            buffer.get_mapped_range_mut(..).map_err(lost)?.copy_from_slice(bytes);
            buffer.unmap();
            copies.iter().for_each(|copy| copy.encode(encoder, &buffer, first.start));
        }
        let used = self.bytes.len();
        self.copies.clear();
        self.bytes.clear();
        self.bytes.shrink_to(used * 2 + SPARE_BYTES);
        Ok(std::mem::take(&mut self.total))
    }
}

impl TextureCopy {
    /// `buffer` holds the frame's bytes from `base` on.
    fn encode(&self, encoder: &mut wgpu::CommandEncoder, buffer: &wgpu::Buffer, base: usize) {
        let layout = wgpu::TexelCopyBufferLayout {
            offset: (self.start - base) as u64,
            bytes_per_row: self.stride,
            rows_per_image: None,
        };
        let origin = wgpu::Origin3d { x: self.rect.x0 as u32, y: self.rect.y0 as u32, z: 0 };
        let (width, height) = (self.rect.width(), self.rect.height());
        encoder.copy_buffer_to_texture(
            wgpu::TexelCopyBufferInfo { buffer, layout },
            wgpu::TexelCopyTextureInfo { origin, ..self.texture.as_image_copy() },
            wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        );
    }
}
