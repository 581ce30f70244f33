//! Everything that talks to wgpu in a frame: tables, uploads, pipelines and passes.

mod canvas;
mod commands;
mod passes;
mod pipelines;
mod plan;
pub(crate) mod records;
mod resident;
mod staging;
mod table;
mod tables;
mod uploads;
mod variant;
mod warm_up;

pub(crate) use canvas::{Canvas, Encoding};
pub(crate) use commands::Commands;
pub(crate) use passes::Root;
pub(crate) use pipelines::{Pipelines, Program};
use plan::Plan;
pub(crate) use plan::{Action, Stage, Step};
pub(crate) use resident::{Lease, Owner, Resident};
use staging::Staging;
pub(crate) use staging::check_alive;
pub(crate) use tables::Tables;
pub(crate) use uploads::Pixels;
use uploads::Uploads;
pub(crate) use variant::{Needs, Variant};
pub(crate) use warm_up::warm_up;
use wgpu::{BufferUsages, TextureSampleType, TextureUsages};

use crate::{Error, Result};

/// The format of all that the compositor draws to of its own.
pub(crate) const WORKING_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

/// A buffer that never changes, and that nothing submitted earlier can be using.
pub(crate) fn constant_buffer(
    pipelines: &Pipelines,
    usage: BufferUsages,
    contents: &[u8],
) -> wgpu::Buffer {
    let buffer = pipelines.device().create_buffer(&wgpu::BufferDescriptor {
        label: Some("rendernode geometry"),
        size: contents.len() as u64,
        usage: usage | BufferUsages::COPY_DST,
        mapped_at_creation: false,
    });
    pipelines.queue().write_buffer(&buffer, 0, contents);
    buffer
}

fn create_texture(
    device: &wgpu::Device,
    [width, height]: [u32; 2],
    format: wgpu::TextureFormat,
    usage: TextureUsages,
) -> wgpu::TextureView {
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: Some("rendernode"),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
    });
    texture.create_view(&Default::default())
}

/// Refuses a texture of the host's that wgpu would panic over.
pub(crate) fn check_texture(
    view: &wgpu::TextureView,
    role: &'static str,
    usage: TextureUsages,
) -> Result<()> {
    let texture = view.texture();
    let sampled = usage == TextureUsages::TEXTURE_BINDING;
    let filterable = Some(TextureSampleType::Float { filterable: true });
    let need = if texture.dimension() != wgpu::TextureDimension::D2 {
        "be two-dimensional"
    } else if texture.sample_count() != 1 {
        "not be multisampled"
    } else if !texture.usage().contains(usage) {
        if sampled { "have TEXTURE_BINDING" } else { "have RENDER_ATTACHMENT" }
    } else if sampled && texture.format().sample_type(None, None) != filterable {
        "have a colour format that can be filtered"
    } else {
        return Ok(());
    };
    Err(Error::UnfitTexture { role, need })
}

/// Whether sampling a texture of this format gives linear light.
pub(crate) fn samples_linear_light(format: wgpu::TextureFormat) -> bool {
    use wgpu::TextureFormat::{Rg11b10Ufloat, Rgb9e5Ufloat, Rgba16Float};
    format.is_srgb() || matches!(format, Rgba16Float | Rg11b10Ufloat | Rgb9e5Ufloat)
}
