//! Ordering: walking what touches the damage, from the root down, and listing its quads in batches.
//!
//! A node whose drawing is still right costs a few comparisons and one entry for each quad. The
//! walk has it painted otherwise. A parent adds one space, which holds its matrix for all children.
//!
//! The walk recurses as deep as nodes nest. So what it inlines is inlined only in optimised builds,
//! where that does not swell each frame of the stack.

mod backdrop;
mod batches;
mod blur;
mod children;
mod clips;
mod context;
mod entries;
mod layers;
mod node;
mod runs;
mod shadows;
mod surface;

use std::cmp::Reverse;

use batches::Batches;
use clips::Clip;
use context::Context;
use layers::Job;
pub(crate) use layers::Layers;
use rendernode_tree::RenderTree;
use surface::Surface;

use crate::cache::Caches;
use crate::damage::Damage;
use crate::device::records::Entry;
use crate::device::{Commands, PageId, Stage, Tile};
use crate::geometry::Matrix;
use crate::paint::Drawings;
use crate::scene::{Flags, NONE, Scene};
use crate::{PixelRect, Stats};

/// The room that each walk reuses.
#[derive(Debug, Default)]
pub(crate) struct Room {
    /// The children that are yet to be drawn, of all nodes that the walk is in.
    found: Vec<u32>,
    /// The entries of the run that is being listed.
    run: Vec<Entry>,
    /// The clips of all contexts that the walk is in.
    clips: Vec<Clip>,
    /// The surfaces and the layers that the walk is in, which would swell the stack.
    surfaces: Vec<Surface>,
    jobs: Vec<Job>,
    /// Surfaces that share a page and a stage share their batches too.
    batches: Vec<(Stage, PageId, Batches)>,
    spare_batches: Vec<Batches>,
}

/// The picture that the host lends to backdrop blurs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Host {
    pub(crate) linear_light: bool,
}

/// What the walk reads, and what it brings up to date.
pub(crate) struct Parts<'a> {
    pub(crate) tree: &'a RenderTree,
    pub(crate) scene: &'a mut Scene,
    pub(crate) drawings: &'a mut Drawings,
    pub(crate) layers: &'a mut Layers,
    pub(crate) caches: &'a mut Caches,
    pub(crate) commands: &'a mut Commands,
    pub(crate) room: &'a mut Room,
    pub(crate) stats: &'a mut Stats,
}

/// One frame's walk. Its methods return `None` where they find that nothing is left to draw.
struct Walk<'a> {
    tree: &'a RenderTree,
    scene: &'a mut Scene,
    drawings: &'a mut Drawings,
    layers: &'a mut Layers,
    caches: &'a mut Caches,
    commands: &'a mut Commands,
    room: &'a mut Room,
    stats: &'a mut Stats,
    host: Option<Host>,
    clock: u32,
    surface: Surface,
}

/// Plans the drawing of the damage. `matrix` leads from what the root is in to the target.
pub(crate) fn plan(
    Parts { tree, scene, drawings, layers, caches, commands, room, stats }: Parts<'_>,
    damage: &Damage,
    (target, matrix, background): (PixelRect, Matrix, [f32; 4]),
    host: Option<Host>,
) {
    let (clock, surface) = (scene.clock, Surface::default());
    let since = scene.shown_under(&matrix);
    drawings.begin_frame(scene.nodes.len(), clock, matrix.axes().0.x, scene.eases());
    let mut walk =
        Walk { tree, scene, drawings, layers, caches, commands, room, stats, host, clock, surface };
    let (stage, tile) =
        (Stage::Surfaces { depth: Reverse(0), step: 0 }, Tile { page: PageId::ROOT, rect: target });
    walk.on_surface(stage, (tile, target), damage.rects(), background, |walk| {
        let context = Context { since, ..walk.context_for_surface(matrix) };
        let Some(root) = walk.scene.nodes.first().copied() else { return };
        let (extent, context) =
            (walk.scene.extent(0), walk.with_space(Context { parent: NONE, ..context }));
        if !extent.is_empty() {
            root.flags.has(Flags::CASTS).then(|| walk.shadow(&context, 0, extent));
            walk.stats.nodes_replayed += 1;
            walk.visit(&context, 0, extent);
        }
    });
    for (stage, page, mut batches) in walk.room.batches.drain(..) {
        walk.stats.quads += batches.drain(stage, page, walk.commands);
        walk.room.spare_batches.push(batches);
    }
    walk.stats.nodes_painted = walk.drawings.painted;
    walk.stats.nodes_replayed = walk.stats.nodes_replayed.saturating_sub(walk.drawings.painted);
}
