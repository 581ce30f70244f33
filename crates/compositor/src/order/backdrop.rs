//! Effects that read what has been drawn behind a node.

use glam::Vec2;
use rendernode_tree::RenderNode;

use super::blur::{Kernel, Schedule};
use super::{Context, Walk};
use crate::cache::Class;
use crate::device::{Program, Step};
use crate::geometry::{Bounds, Form, Matrix};
use crate::paint::Raster;
use crate::scene::{Flags, Node, SOFT_MARGIN, backdrop_shape, backdrop_source};
use crate::{Layer, LayerReason};

impl Walk<'_> {
    /// Blurs what has been drawn behind a node, and draws that within its outline.
    #[inline(never)]
    pub(super) fn backdrop(&mut self, own: &Context, slot: u32, node: &RenderNode) -> Option<()> {
        let ((shape, _), size, sight) =
            (backdrop_shape(node)?, node.properties().size(), own.sight());
        let (source, sigma) = backdrop_source(node, &own.matrix)?;
        let Node { moved_at, flags, .. } = self.scene.nodes[slot as usize];
        let moving = !flags.has(Flags::NEW) && (own.moving || moved_at == self.clock);
        let [edges, at_rest] =
            [moving, false].map(|moving| self.drawings.edges(slot, &sight, size, moving));
        if edges != at_rest && !own.moving {
            self.owe(own, slot, self.scene.extent(slot));
        }
        let outer = shape.bounds(size).into();
        let (_, clip) = self.drawings.paint_once((self.caches, self.commands), &sight, |painter| {
            painter.look_at(outer);
            painter.enter_box(size, edges);
            painter.clip_to(shape)
        });
        let (mut context, clip) = (*own, clip?);
        self.push_clip(&mut context, &own.matrix, &clip, Some(clip.shape))?;

        let window = source.intersect(self.surface.window);
        let kernel = Kernel::new(Vec2::splat(sigma));
        let shrunk = kernel.shrink(window);
        let tile = self.caches.atlas.pages.borrow(self.commands, Class::Blurred, shrunk)?;
        self.flush();
        self.blur((self.surface.tile_of(window), window), &kernel, tile, Schedule::Now)?;

        (context.matrix, context.form) = (Matrix::IDENTITY, Form::SHIFT);
        let (basis, bounds) = (kernel.matrix().to_affine(), context.visible.inflate(1.0));
        self.list_raster(context, &Raster { tile, basis, window: shrunk, bounds });
        let (node, reason) = (self.scene.links[slot as usize].id?, LayerReason::BackdropBlur);
        self.layers.shown.push(Layer {
            node,
            reason,
            width: shrunk.width(),
            height: shrunk.height(),
            redrawn: true,
        });
        Some(())
    }

    /// Fades a node as one picture, but with no layer, in which its backdrop blurs would see nothing
    /// behind it. It is drawn opaque, and what was there before is mixed back in.
    #[inline(never)]
    pub(super) fn fade_in_place(&mut self, own: Context, slot: u32, extent: Bounds) -> Option<()> {
        let bounds = own.matrix.map_bounds(self.scene.nodes[slot as usize].outer);
        let window = bounds.inflate(SOFT_MARGIN).round_out().intersect(own.scissor);
        let copy = self.caches.atlas.pages.borrow(self.commands, Class::Blurred, window)?;
        let (stage, tile) = (self.surface.stage, self.surface.tile_of(window));
        let step = |program, tiles| {
            Step::filter(program, tiles, ([0; 2], [1; 2]), [own.fade, 0.0, 1.0, 0.0])
        };
        self.flush();
        self.commands.push(stage, tile.page, step(Program::Blur, (tile, copy)));
        let opaque = self.with_space(Context { fade: 1.0, ..own });
        self.contents(&opaque, &opaque, slot, extent);
        self.flush();
        self.commands.push(stage, tile.page, step(Program::Restore, (copy, tile)));
        Some(())
    }
}
