//! Everything that talks to wgpu in a frame: tables, uploads, pipelines and passes.

mod canvas;
mod commands;
mod passes;
mod pipelines;
pub(crate) mod records;
mod staging;
mod table;
mod tables;
mod uploads;
mod variant;
mod warm_up;

pub(crate) use canvas::{Canvas, Encoding};
pub(crate) use commands::{Action, Commands, PageId, Stage, Step, Tile};
pub(crate) use passes::Resources;
pub(crate) use pipelines::{Pipelines, Program};
use staging::Staging;
pub(crate) use staging::check_alive;
pub(crate) use table::{Entries, Table};
pub(crate) use tables::Tables;
pub(crate) use uploads::Pixels;
pub(crate) use variant::{Needs, Variant};
pub(crate) use warm_up::warm_up;
use wgpu::{TextureSampleType, TextureUsages};

use crate::{Error, Result};

/// The format of all that the compositor draws to of its own, but for the next.
pub(crate) const WORKING_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

/// The format in which the coverage of paths is summed.
pub(crate) const COVERAGE_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::R16Float;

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
