//! All that a frame asks of the device, gathered before any of it is recorded.

use super::passes::{self, Root};
use super::records::{Entry, Parameters};
use super::{Action, Pipelines, Plan, Program, Stage, Staging, Step, Tables, Uploads};
use crate::cache::{Caches, PageId, Tile};
use crate::{PixelRect, Result, Stats};

#[derive(Debug)]
pub(crate) struct Commands {
    pub(crate) pipelines: Pipelines,
    pub(crate) tables: Tables,
    pub(crate) plan: Plan,
    /// The painting order that [`Action::Quads`] refers to.
    pub(crate) order: Vec<Entry>,
    pub(crate) uploads: Uploads,
    pub(crate) staging: Staging,
}

impl Commands {
    pub(crate) fn new(pipelines: Pipelines) -> Self {
        let (tables, plan, order, uploads) = Default::default();
        Self { staging: Staging::new(pipelines.device()), pipelines, tables, plan, order, uploads }
    }

    /// Replaces a tile by a premultiplied colour.
    pub(crate) fn clear(&mut self, stage: Stage, tile: Tile, color: [f32; 4]) {
        let parameters = self.tables.push_parameters([[0.0; 4], [0.0; 4], color]);
        self.plan.push(stage, tile, Action::Clear { color, parameters });
    }

    /// A step that fills `to` from `from`, outside which nothing is read. Its top left corner
    /// comes from the point `origin` of that page, and each pixel spans `scale` texels.
    pub(crate) fn filter(
        &mut self,
        program: Program,
        (from, to): (Tile, Tile),
        (origin, scale): ([i32; 2], [i32; 2]),
        settings: [f32; 4],
    ) -> Step {
        let PixelRect { x0, y0, .. } = to.rect;
        let map = [scale[0], scale[1], origin[0] - x0 * scale[0], origin[1] - y0 * scale[1]];
        let limits = from.rect.bounds().inflate(-0.5).edges();
        let parameters: Parameters = [map.map(|entry| entry as f32), limits, settings];
        let second = if program == Program::Gather { PageId::HOST } else { PageId::NONE };
        let parameters = self.tables.push_parameters(parameters);
        Step { to, action: Action::Filter { program, textures: [from.page, second], parameters } }
    }

    /// Records the uploads and the passes, and is then ready for the next frame.
    pub(crate) fn encode(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        caches: &Caches,
        root: &Root<'_>,
        stats: &mut Stats,
    ) -> Result<()> {
        let table_bytes =
            self.tables.upload(&self.order, &self.pipelines, &mut self.staging, encoder)?;
        stats.uploaded_bytes = table_bytes + self.uploads.encode(&mut self.staging, encoder)?;
        passes::encode(encoder, self, caches, root, stats);
        self.plan.clear();
        self.order.clear();
        Ok(())
    }
}
