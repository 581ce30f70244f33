//! All that a frame asks of the device, gathered in any order and then sorted into few passes.

use std::cmp::Reverse;
use std::ops::Range;

use super::records::{Patch, Pose, pack};
use super::uploads::{Write, write_textures};
use super::{Canvas, Pipelines, Pixels, Program, Resources, Staging, Table, Tables, passes};
use crate::{PixelRect, Result, Stats};

/// A texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PageId(pub(crate) u32);

impl PageId {
    /// Any will do.
    pub(crate) const NONE: Self = Self(u32::MAX);
    /// What the tree is drawn to.
    pub(crate) const ROOT: Self = Self(u32::MAX - 1);
    /// The picture that the host lends for backdrop blurs.
    pub(crate) const HOST: Self = Self(u32::MAX - 2);
}

/// A part of a texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tile {
    pub(crate) page: PageId,
    pub(crate) rect: PixelRect,
}

/// When a step runs. Steps of one stage do not depend on those for another page, so that each page
/// needs one pass for the stage, however many tiles of it are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    /// The segments of paths.
    Coverage,
    Rasters,
    /// A mask may be cut by one of the generation before.
    Masks {
        generation: u32,
    },
    /// The layers this deep in others (the target is at 0), and then each step of their blurs.
    Surfaces {
        depth: Reverse<u32>,
        step: u32,
    },
}

/// One draw call, or a patch that may share one with its neighbours.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) page: PageId,
    pub(crate) action: Action,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    /// Draws entries of the table that the program reads.
    Draw {
        program: Program,
        textures: [PageId; 2],
        entries: Range<u32>,
    },
    Patch {
        program: Program,
        textures: [PageId; 2],
        patch: Patch,
    },
    /// Draws what one of glyphon's renderers has prepared.
    Glyphs {
        batch: usize,
    },
}

#[derive(Debug)]
pub(crate) struct Commands {
    pub(crate) pipelines: Pipelines,
    pub(crate) tables: Tables,
    pub(crate) staging: Staging,
    /// Bytes that reach the GPU by another way.
    pub(crate) other_bytes: u64,
    steps: Vec<Step>,
    /// When each step runs: by stage, page, clears first, and then its index.
    keys: Vec<(Stage, PageId, bool, u32)>,
    /// From a page as it was to the larger one that replaces it.
    moves: Vec<[wgpu::Texture; 2]>,
    uploads: Vec<(Tile, Pixels)>,
}

impl Commands {
    pub(crate) fn new(pipelines: Pipelines) -> Self {
        let (tables, steps, keys, moves, uploads) = Default::default();
        let staging = Staging::new(pipelines.device());
        Self { pipelines, tables, staging, other_bytes: 0, steps, keys, moves, uploads }
    }

    /// Steps for the same `stage` and `group` run in the order in which they were pushed.
    pub(crate) fn push(&mut self, stage: Stage, group: PageId, step: Step) {
        let draws = !matches!(step.action, Action::Patch { program: Program::Fill, .. });
        self.keys.push((stage, group, draws, self.steps.len() as u32));
        self.steps.push(step);
    }

    /// Replaces a tile by a premultiplied colour, before all else of the stage is drawn to its page.
    pub(crate) fn clear(&mut self, stage: Stage, tile: Tile, color: [f32; 4]) {
        let nothing = Tile { page: PageId::NONE, ..tile };
        let step = Step::filter(Program::Fill, (nothing, tile), ([0; 2], [1; 2]), color);
        self.push(stage, tile.page, step);
    }

    pub(crate) fn upload(&mut self, tile: Tile, pixels: Pixels) {
        self.uploads.push((tile, pixels));
    }

    pub(crate) fn move_page(&mut self, from: &Canvas, to: &Canvas) {
        self.moves.push([from, to].map(|canvas| canvas.view.texture().clone()));
    }

    /// Records the uploads and the passes, and is then ready for the next frame.
    pub(crate) fn encode(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        poses: &mut Table<Pose>,
        resources: &impl Resources,
        stats: &mut Stats,
    ) -> Result<()> {
        let Self { pipelines, tables, staging, steps, keys, .. } = self;
        keys.sort_unstable();
        for (.., index) in keys.iter() {
            if let Action::Patch { patch, .. } = steps[*index as usize].action {
                tables.patches.push(patch);
            }
        }
        stats.uploaded_bytes = tables.upload(poses, pipelines, staging, encoder)?
            + std::mem::take(&mut self.other_bytes);
        for [from, to] in self.moves.drain(..) {
            encoder.copy_texture_to_texture(from.as_image_copy(), to.as_image_copy(), from.size());
        }
        let writes = self.uploads.iter().filter_map(|(tile, pixels)| {
            let texture = resources.view(tile.page)?.0.texture();
            Some(Write { texture, rect: tile.rect, rows: pixels.bytes() })
        });
        stats.uploaded_bytes += write_textures(staging, encoder, &writes.collect::<Vec<_>>())?;
        self.uploads.clear();

        let sorted = keys.iter().map(|(.., index)| &steps[*index as usize]);
        passes::encode(encoder, (pipelines, tables), sorted, resources, stats);
        steps.clear();
        keys.clear();
        Ok(())
    }
}

impl Step {
    /// Fills `to` from `from`, outside which nothing is read. Its top left corner comes from the
    /// point `origin` of that tile, and each pixel spans `scale` texels.
    pub(crate) fn filter(
        program: Program,
        (from, to): (Tile, Tile),
        (origin, scale): ([i32; 2], [i32; 2]),
        settings: [f32; 4],
    ) -> Self {
        let PixelRect { x0, y0, .. } = to.rect;
        let map = [scale[0], scale[1], origin[0] - x0 * scale[0], origin[1] - y0 * scale[1]];
        let map = map.map(|entry| entry as f32);
        let patch = Patch { to: pack(to.rect), from: pack(from.rect), map, settings };
        let second = if program == Program::Gather { PageId::HOST } else { PageId::NONE };
        Self {
            page: to.page,
            action: Action::Patch { program, textures: [from.page, second], patch },
        }
    }
}
