//! Reading back what a program drew.

use rendernode::compositor::Gpu;
use rendernode::wgpu;

use crate::{Program, Result, wait};

/// The picture of a program as rows of RGBA, top row first.
pub fn read_picture(gpu: &Gpu, program: &dyn Program) -> Result<Vec<u8>> {
    let texture = program.view().texture();
    let buffer = gpu.device().create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: u64::from(4 * texture.width() * texture.height()),
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout {
        bytes_per_row: Some(4 * texture.width()),
        ..Default::default()
    };
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
    encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size());
    gpu.queue().submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., drop);
    wait(gpu)?;
    Ok(buffer.get_mapped_range(..)?.to_vec())
}
