//! The tables that the shaders read, and their upload.

use smallvec::SmallVec;
use wgpu::BufferUsages;

use super::records::{Clip, Detail, Entry, Patch, Pose, Quad, Segment, Space};
use super::table::{MAX_COPIES, Table};
use super::uploads::write_textures;
use super::{Pipelines, Staging};
use crate::{Error, Result};

/// These, and the scene's poses.
pub(super) const TABLE_COUNT: usize = 8;

/// Quads and details stay until their node is painted again. Each frame fills the others anew.
#[derive(Debug, Default)]
pub(crate) struct Tables {
    pub(crate) quads: Table<Quad>,
    pub(crate) details: Table<Detail>,
    pub(crate) order: Table<Entry>,
    pub(crate) spaces: Table<Space>,
    pub(crate) clips: Table<Clip>,
    pub(crate) segments: Table<Segment>,
    pub(super) patches: Table<Patch>,
    /// The tables as one bind group.
    binding: Option<wgpu::BindGroup>,
    /// Two triangles for each entry of the order, patch or segment.
    indices: Option<wgpu::Buffer>,
}

impl Tables {
    /// Ends a frame: uploads all that differs, and returns those bytes.
    pub(super) fn upload(
        &mut self,
        poses: &mut Table<Pose>,
        pipelines: &Pipelines,
        staging: &mut Staging,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<u64> {
        let drawn = self.order.rewind().max(self.patches.rewind()).max(self.segments.rewind());
        _ = (self.spaces.rewind(), self.clips.rewind());
        let mut tables: [_; TABLE_COUNT] = [
            &mut self.order.texels,
            &mut self.quads.texels,
            &mut self.details.texels,
            &mut self.spaces.texels,
            &mut self.clips.texels,
            &mut self.patches.texels,
            &mut self.segments.texels,
            &mut poses.texels,
        ];
        for (index, table) in tables.iter_mut().enumerate() {
            // A node whose pose does not fit is given a space of its own.
            if table.prepare(pipelines, index + 1 < TABLE_COUNT)? {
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
        tables.iter_mut().for_each(|table| table.mark_clean());

        let capacity = drawn.next_power_of_two().max(64);
        let size = u64::from(capacity) * size_of::<[u32; 6]>() as u64;
        if size > pipelines.buffer_limit() {
            return Err(Error::TooManyQuads);
        }
        self.indices.take_if(|indices| indices.size() < size);
        self.indices.get_or_insert_with(|| {
            let triangles = |entry| [0, 1, 2, 2, 1, 3].map(|corner| entry * 4 + corner);
            let indices: Vec<[u32; 6]> = (0..capacity).map(triangles).collect();
            let buffer = pipelines.device().create_buffer(&wgpu::BufferDescriptor {
                label: Some("rendernode indices"),
                size,
                usage: BufferUsages::INDEX | BufferUsages::COPY_DST,
                mapped_at_creation: false,
            });
            // It is new, so nothing that was submitted earlier can be using it.
            pipelines.queue().write_buffer(&buffer, 0, bytemuck::cast_slice(&indices));
            bytes += size;
            buffer
        });
        Ok(bytes)
    }

    /// Makes a pass ready to draw from the tables as they were last uploaded.
    pub(super) fn bind(&self, pass: &mut wgpu::RenderPass<'_>) {
        pass.set_bind_group(0, self.binding.as_ref(), &[]);
        if let Some(indices) = &self.indices {
            pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
        }
    }
}
