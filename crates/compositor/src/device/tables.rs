//! The tables that the shaders read, and their upload.

use smallvec::SmallVec;
use wgpu::BufferUsages;

use super::records::{Clip, Detail, Entry, Parameters, Placement, Quad, Space, Stack};
use super::table::{MAX_COPIES, Table};
use super::uploads::write_textures;
use super::{Pipelines, Staging, constant_buffer};
use crate::{Error, Result};

pub(super) const TABLE_COUNT: usize = 8;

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

    /// Ends a frame: takes its painting order, uploads all that differs or was streamed, and returns
    /// those bytes.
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
        bytes += tables.iter_mut().map(|table| table.end_frame(encoder)).sum::<u64>();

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
