//! Getting every pipeline ready before it is needed.

use wgpu::{BufferUsages, TextureFormat, TextureUsages};

use super::passes::begin_pass;
use super::records::{self, Entry};
use super::{
    Encoding, Pipelines, Program, Staging, Tables, Variant, WORKING_FORMAT, check_alive,
    constant_buffer, create_texture,
};
use crate::{PixelRect, Result};

/// Compiles all that can be needed for targets of `format`, and draws once with each: drivers put
/// off much of the work until then.
pub(crate) fn warm_up(pipelines: &Pipelines, format: TextureFormat) -> Result<()> {
    let _span = tracing::debug_span!("warm up").entered();
    let (device, encoding) = (pipelines.device(), Encoding::of(format)?);
    check_alive(device)?;
    let mut encoder = device.create_command_encoder(&Default::default());
    let mut tables = Tables::default();
    let matrix = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];
    let rect = [0.0, 0.0, 1.0, 1.0];
    tables.quads.set(0, records::Quad { rect, color: [0; 4], radius: 0.0, inset: 0.0, flags: 0 });
    tables.placements.set(0, records::Placement { matrix, alpha: 1.0, space: 0 });
    tables.spaces.set(0, (&crate::geometry::Matrix::IDENTITY).into());
    tables.push_parameters([records::view(PixelRect::sized(1, 1), [0; 2]), rect, [0.0; 4]]);
    tables.upload(&[Entry::whole(0)], pipelines, &mut Staging::new(device), &mut encoder)?;
    let triangle = [0.0_f32, 0.0, 4.0, 0.0, 0.0, 4.0];
    let points = constant_buffer(pipelines, BufferUsages::VERTEX, bytemuck::cast_slice(&triangle));

    let scratch = |format| create_texture(device, [1, 1], format, TextureUsages::RENDER_ATTACHMENT);
    // Some drivers compile for the kind of texture that is bound, so this one is like a page.
    let page = super::Canvas::new(pipelines, 4, 4);
    let mut draw = |format, programs: &[Program]| {
        let mut pass = begin_pass(&mut encoder, &scratch(format), Some([0.0; 4]));
        for &program in programs {
            pass.set_pipeline(&pipelines.get(program, format));
            tables.bind(&mut pass);
            pass.set_bind_group(1, &page.binding, &[]);
            pass.set_bind_group(2, &page.binding, &[]);
            pass.set_vertex_buffer(0, points.slice(..));
            pass.draw(0..3, 0..1);
        }
    };
    let mut surfaces = Variant::ALL.map(|(variant, ..)| Program::Quads(variant)).to_vec();
    surfaces.push(Program::Fill);
    draw(WORKING_FORMAT, &surfaces);
    draw(WORKING_FORMAT, &[Program::Blur, Program::Gather, Program::Mesh, Program::Resolve]);
    if format != WORKING_FORMAT && Encoding::is_drawn_directly(format) {
        draw(format, &surfaces);
    }
    draw(format, &[false, true].map(|over| Program::Present { encoding, over }));
    crate::cache::warm_up_glyphs(
        pipelines,
        &mut begin_pass(&mut encoder, &scratch(WORKING_FORMAT), None),
    );
    pipelines.queue().submit([encoder.finish()]);
    Ok(())
}
