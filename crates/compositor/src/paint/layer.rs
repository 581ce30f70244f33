//! Layers: drawing something to a tile first, and then that tile.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use glam::Vec2;
use rendernode_tree::RenderNode;
use rustc_hash::FxBuildHasher;

use super::blur::{Kernel, Schedule};
use super::fit::Grid;
use super::pen::Pen;
use super::quad::Quad;
use super::raster::Raster;
use super::{Painter, Role};
use crate::cache::{Class, Key, Source, Tile};
use crate::device::{Owner, Stage};
use crate::geometry::{Bounds, Matrix, Rounded};
use crate::scene::{backdrop_shape, backdrop_source};
use crate::{Layer, LayerReason, PixelRect};

/// What is to be blurred is drawn so small that its sigma is at most this many pixels.
const MAX_SIGMA: f32 = 24.0;

/// What a layer shows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Subject {
    pub(super) owner: Owner,
    pub(super) reason: LayerReason,
    /// Around all of it, blur included.
    pub(super) bounds: Bounds,
    pub(super) sigma: f32,
    /// The factor for each draw in it.
    pub(super) alpha: f32,
}

/// A layer that has its tile, but not yet its content.
struct Unfilled {
    /// Where the content is drawn, and the part of its plane that this holds.
    canvas: (Tile, PixelRect),
    basis: Matrix,
    rebased: bool,
    kernel: Option<Kernel>,
}

impl Painter<'_> {
    /// The raster of a layer. Unless it is kept from before, `draw` is called to fill it.
    pub(super) fn layer(
        &mut self,
        pen: &Pen,
        subject: &Subject,
        draw: impl FnOnce(&mut Self, &mut Pen),
    ) -> Option<Raster> {
        self.surface.spoil_tape();
        let (raster, unfilled) = self.find_layer(pen, subject)?;
        if let Some(Unfilled { canvas: canvas @ (tile, window), basis, rebased, kernel }) = unfilled
        {
            let depth = self.surface.depth + 1;
            self.on_surface(
                Stage::Surfaces { depth: Reverse(depth), step: 0 },
                tile,
                window,
                |painter| {
                    let mut inner = painter.pen_for_surface(subject.owner, basis);
                    (inner.alpha, inner.fresh) = (subject.alpha, rebased);
                    draw(painter, &mut inner);
                },
            );
            if let Some(kernel) = kernel {
                self.blur(canvas, &kernel, raster.tile, Schedule::AfterLayers(depth))?;
            }
        }
        Some(raster)
    }

    #[inline(never)]
    fn find_layer(&mut self, pen: &Pen, subject: &Subject) -> Option<(Raster, Option<Unfilled>)> {
        let Subject { owner, reason, bounds, sigma, alpha } = *subject;
        let links = &self.scene.links[owner.slot as usize];
        let (node, version) = (links.id?, links.version);
        let grid = match sigma > 0.0 {
            true => Grid::Blur { max_scale: (MAX_SIGMA / sigma).into(), sigma },
            false => Grid::Any,
        };
        let identity = FxBuildHasher.hash_one((node, sigma > 0.0));
        let fit =
            self.shows(pen, bounds).then(|| self.fit(pen, owner, identity, bounds, grid))??;
        let kernel =
            (sigma > 0.0).then(|| Kernel::new(fit.basis.magnification(bounds).as_vec2() * sigma));
        let (sampling, window) = match kernel {
            Some(kernel) => (kernel.matrix() * fit.sampling, kernel.shrink(fit.window)),
            None => (fit.sampling, fit.window),
        };

        let odd = self.surface.depth % 2 == 1;
        let source =
            Source::Layer { owner, version, odd, settings: [sigma, alpha].map(f32::to_bits) };
        let key = Key::new(source, &fit.basis, fit.window);
        let (atlas, pipelines) = (&mut self.caches.atlas, &self.commands.pipelines);
        let former = self.memory.held[fit.held].as_mut()?.layer.replace(key);
        if let Some(former) = former.filter(|former| *former != key) {
            atlas.release(&former);
        }
        let (tile, unfilled) = match atlas.find(&key) {
            Some(tile) => (tile, None),
            None => {
                let (canvas, tile) = match kernel {
                    Some(_) => (
                        atlas.borrow(pipelines, Class::Layers { odd }, fit.window)?,
                        atlas.insert(pipelines, key, Class::Blurred, window)?,
                    ),
                    None => atlas
                        .insert(pipelines, key, Class::Layers { odd }, window)
                        .map(|tile| (tile, tile))?,
                };
                let (basis, rebased) = (fit.basis, fit.rebased || pen.fresh);
                (tile, Some(Unfilled { canvas: (canvas, fit.window), basis, rebased, kernel }))
            }
        };
        let (width, height, redrawn) = (window.width(), window.height(), unfilled.is_some());
        self.memory.layers.push(Layer { node, reason, width, height, redrawn });
        Some((Raster { tile, sampling, window, bounds }, unfilled))
    }

    /// Blurs what has been drawn behind a node, and draws that within its outline.
    #[inline(never)]
    pub(super) fn draw_backdrop(&mut self, pen: &Pen, slot: u32, node: &RenderNode) -> Option<()> {
        self.surface.spoil_tape();
        let ((shape, _), size) = (backdrop_shape(node)?, node.properties().size());
        let (mut pen, owner) = (*pen, Role::Backdrop.of(slot));
        let (source, sigma) = backdrop_source(node, &pen.matrix)?;
        self.clip(&mut pen, owner, shape, size)?;
        let window = source.intersect(self.surface.window);
        let from = self.surface.tile_of(window);
        let kernel = Kernel::new(Vec2::splat(sigma));
        let shrunk = kernel.shrink(window);
        let tile = self.caches.atlas.borrow(&self.commands.pipelines, Class::Blurred, shrunk)?;
        self.surface.flush(self.commands);
        self.blur((from, window), &kernel, tile, Schedule::Now)?;

        let bounds = pen.visible.inflate(1.0);
        let brush =
            self.raster_brush(&Raster { tile, sampling: kernel.matrix(), window: shrunk, bounds });
        self.enter_space(&mut pen, owner, Matrix::IDENTITY);
        self.draw(&pen, owner, Quad { brush, ..Quad::solid(Rounded::sharp(bounds), [u8::MAX; 4]) });
        let (node, reason) = (self.scene.links[slot as usize].id?, LayerReason::BackdropBlur);
        let (width, height) = (shrunk.width(), shrunk.height());
        self.memory.layers.push(Layer { node, reason, width, height, redrawn: true });
        Some(())
    }
}
