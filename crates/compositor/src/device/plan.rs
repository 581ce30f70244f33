//! The draw calls of a frame, gathered in any order and then sorted into few passes.

use std::cmp::Reverse;
use std::ops::Range;

use super::{Program, Variant};
use crate::PixelRect;
use crate::cache::{PageId, Tile};

/// When a step runs. Steps of one stage do not depend on those for another page, so that each page
/// needs one pass for the stage, however many tiles of it are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    /// Paths take turns in one scratch tile. Each round draws there and then resolves.
    Paths {
        round: u32,
        resolve: bool,
    },
    Text,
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

/// One draw call.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    /// The page and the part of it that may be written.
    pub(crate) to: Tile,
    pub(crate) action: Action,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    /// Replaces everything by a premultiplied colour, which the parameters also hold.
    Clear {
        color: [f32; 4],
        parameters: u32,
    },
    Quads {
        variant: Variant,
        textures: [PageId; 2],
        entries: Range<u32>,
        parameters: u32,
    },
    Filter {
        program: Program,
        textures: [PageId; 2],
        parameters: u32,
    },
    Mesh {
        points: wgpu::Buffer,
        parameters: u32,
    },
    /// Draws what one of glyphon's renderers has prepared.
    Glyphs {
        batch: usize,
    },
}

#[derive(Debug, Default)]
pub(crate) struct Plan {
    /// With the key that they are sorted by.
    steps: Vec<((Stage, PageId, usize), Step)>,
}

impl Plan {
    /// Steps with the same `stage` and `group` run in the order in which they were pushed.
    pub(crate) fn push_with(&mut self, stage: Stage, group: PageId, step: Step) {
        self.steps.push(((stage, group, self.steps.len()), step));
    }

    pub(crate) fn push(&mut self, stage: Stage, to: Tile, action: Action) {
        self.push_with(stage, to.page, Step { to, action });
    }

    pub(crate) fn clear(&mut self) {
        self.steps.clear();
    }

    /// The steps in the order in which they must run.
    pub(super) fn sorted(&mut self) -> impl Iterator<Item = &Step> {
        self.steps.sort_unstable_by_key(|(key, _)| *key);
        self.steps.iter().map(|(_, step)| step)
    }
}

impl Step {
    /// The colour that the pass can begin with in place of this step.
    pub(super) fn clears_all_of(&self, texture: PixelRect) -> Option<[f32; 4]> {
        match self.action {
            Action::Clear { color, .. } if self.to.rect == texture => Some(color),
            _ => None,
        }
    }
}
