//! Getting every pipeline ready before it is needed.

use wgpu::{RenderPass, TextureFormat, TextureUsages};

use super::passes::begin_pass;
use super::records::{Entry, Patch, Quad, Segment, Space};
use super::{
    COVERAGE_FORMAT, Canvas, Encoding, Pipelines, Program, Staging, Table, Tables, WORKING_FORMAT,
    check_alive, create_texture,
};
use crate::Result;
use crate::geometry::Matrix;

/// Compiles all that can be needed for targets of `format`, and draws once with each: drivers put
/// off much of the work until then. `more` may draw to a pixel in the working format.
pub(crate) fn warm_up(
    pipelines: &Pipelines,
    format: TextureFormat,
    more: impl FnOnce(&mut RenderPass<'_>),
) -> Result<()> {
    let _span = tracing::debug_span!("warm up").entered();
    let (device, encoding) = (pipelines.device(), Encoding::of(format)?);
    check_alive(device)?;
    let mut encoder = device.create_command_encoder(&Default::default());
    // Whichever table a program reads, its first entry covers the pixel.
    let (mut tables, rect, pixel) = (Tables::default(), [0.0, 0.0, 1.0, 1.0], [0, 0, 1, 1]);
    tables.quads.set(0, Quad { rect, ..bytemuck::Zeroable::zeroed() });
    tables.spaces.push(Space::new(&Matrix::IDENTITY, [0; 2], 1.0));
    tables.order.push(Entry { quad: Entry::PLACED, space: 0, pixels: pixel });
    tables.patches.push(Patch { to: pixel, from: pixel, map: rect, settings: [0.0; 4] });
    tables.segments.push(Segment { ends: rect, tile: pixel, half_width: 1.0, padding: 0 });
    tables.upload(&mut Table::default(), pipelines, &mut Staging::new(device), &mut encoder)?;

    let scratch = |format| create_texture(device, [1, 1], format, TextureUsages::RENDER_ATTACHMENT);
    // Some drivers compile for the kind of texture that is bound, so these are like pages.
    let [page, coverage] =
        [WORKING_FORMAT, COVERAGE_FORMAT].map(|format| Canvas::new(pipelines, [4, 4], format));
    let direct =
        (format != WORKING_FORMAT && Encoding::is_drawn_directly(format)).then_some(format);
    for program in Program::all() {
        let formats = match program {
            Program::Quads(_) | Program::Fill | Program::Restore => [Some(WORKING_FORMAT), direct],
            Program::Edges | Program::Lines => [Some(COVERAGE_FORMAT), None],
            Program::Present { encoding: own, .. } => [(own == encoding).then_some(format), None],
            _ => [Some(WORKING_FORMAT), None],
        };
        for format in formats.into_iter().flatten() {
            let mut pass = begin_pass(&mut encoder, &scratch(format), Some([0.0; 4]));
            let source = if program == Program::Resolve { &coverage } else { &page };
            pass.set_pipeline(&pipelines.get(program, format));
            tables.bind(&mut pass);
            pass.set_bind_group(1, &source.binding, &[]);
            pass.set_bind_group(2, &page.binding, &[]);
            pass.set_blend_constant(wgpu::Color::BLACK);
            pass.draw_indexed(0..6, 0, 0x1_0001..0x1_0002);
        }
    }
    more(&mut begin_pass(&mut encoder, &scratch(WORKING_FORMAT), None));
    pipelines.queue().submit([encoder.finish()]);
    Ok(())
}
