//! The compositor, and the course of one frame.

use std::fmt;
use std::time::Duration;

use glam::DVec2;
use rendernode_tree::{Image, RenderTree};
use web_time::Instant;
use wgpu::{CommandEncoder, TextureFormat, TextureUsages, TextureView};

use crate::cache::{Caches, warm_up_glyphs};
use crate::damage::Damage;
use crate::device::{
    self, Canvas, Commands, Encoding, PageId, Pipelines, Resources, WORKING_FORMAT, check_alive,
    check_texture, samples_linear_light,
};
use crate::geometry::Matrix;
use crate::order::{self, Host, Layers, Parts, Room};
use crate::paint::Drawings;
use crate::scene::Scene;
use crate::{Error, Frame, Layer, PixelRect, Result, Stats, Target};

/// Draws one [`RenderTree`], frame after frame, on a device that the host lends.
///
/// For several trees, make a [`sibling`](Self::sibling) for each. One compositor can draw them in
/// turn too, but then begins afresh each time.
pub struct Compositor {
    scene: Scene,
    drawings: Drawings,
    layers: Layers,
    room: Room,
    caches: Caches,
    commands: Commands,
    /// What the last frame was drawn to, if that can be built on.
    last: Option<Destination>,
    /// The tree's picture, where the target cannot be drawn to directly.
    canvas: Option<Canvas>,
    /// The images whose textures the host has changed since the last frame.
    changed_images: Vec<u64>,
    /// Whether the last frame damaged everything.
    was_whole: bool,
    /// Whether some damage has not been drawn to the target that it was found for.
    is_behind: bool,
    /// Whether some damage has not been drawn anywhere.
    is_owed: bool,
}

/// What the first half of a frame finds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Update {
    pub(crate) damage: Damage,
    /// Whether that is everything, as it was in the frame before.
    pub(crate) repeats_whole: bool,
    /// Whether it, or an earlier frame that was dropped, has any damage.
    pub(crate) is_owed: bool,
    /// Whether the target lacks earlier damage too.
    is_behind: bool,
    time: Duration,
}

/// All that must stay the same for a frame to build on the one before.
#[derive(PartialEq)]
struct Destination {
    /// The host's texture, if that holds the picture between frames.
    kept: Option<(wgpu::Texture, TextureFormat)>,
    direct: bool,
    rect: PixelRect,
    scale_factor: f64,
    background: [f32; 4],
    has_backdrop: bool,
}

impl Compositor {
    /// The bytes that the caches may hold unless [`with_budget`](Self::with_budget) says otherwise.
    pub const DEFAULT_BUDGET: u64 = 128 << 20;

    /// A compositor for a device and its queue. It needs no optional feature of wgpu.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self::sharing(Pipelines::new(device, queue), Self::DEFAULT_BUDGET)
    }

    /// A compositor for another tree. It shares this one's pipelines, and has a budget of its own
    /// that is as large.
    pub fn sibling(&self) -> Self {
        Self::sharing(self.commands.pipelines.clone(), self.caches.atlas.pages.budget)
    }

    /// Sets the bytes that the caches of text, paths, images and layers may hold between frames.
    /// A budget that is too small costs time, but never changes the picture.
    #[must_use]
    pub fn with_budget(mut self, bytes: u64) -> Self {
        self.caches.atlas.pages.budget = bytes;
        self
    }

    /// Compiles every pipeline that a target of this format can need, for this compositor and its
    /// siblings. Without this, each is compiled in the frame that first needs it.
    ///
    /// It submits a little work of its own. To keep it from delaying the first frame, call it after
    /// that frame, or on a sibling in another thread.
    pub fn warm_up(&self, format: TextureFormat) -> Result<()> {
        let pipelines = &self.commands.pipelines;
        device::warm_up(pipelines, format, |pass| warm_up_glyphs(pipelines, pass))
    }

    /// Shows a texture wherever the tree draws `image`, which [`Image::external`] made. Call it
    /// again whenever the texture's content changes, so that those places are drawn again.
    ///
    /// The texture needs `TEXTURE_BINDING`, and holds premultiplied colours.
    pub fn set_texture(&mut self, image: &Image, view: &TextureView) -> Result<()> {
        if image.premultiplied().is_some() {
            return Err(Error::NotExternal);
        }
        check_texture(view, "an image's texture", TextureUsages::TEXTURE_BINDING)?;
        let pages = &mut self.caches.atlas.pages;
        let bound = pages.external(image.id()).and_then(|tile| pages.canvas(tile.page));
        if bound.is_none_or(|canvas| canvas.view != *view) {
            check_alive(self.commands.pipelines.device())?;
            let canvas = Canvas::around(&self.commands.pipelines, view.clone());
            pages.set_external(image.id(), Some(canvas));
        }
        self.touch_image(image);
        Ok(())
    }

    /// Lets go of the texture that `image` shows. It then shows nothing.
    pub fn remove_texture(&mut self, image: &Image) {
        self.caches.atlas.pages.set_external(image.id(), None);
        self.touch_image(image);
    }

    /// Makes the next frame draw the whole target, as after the host has written to a kept one.
    /// The caches stay.
    pub fn invalidate(&mut self) {
        self.last = None;
    }

    /// The layers that the last frame showed within its damage.
    pub fn layers(&self) -> &[Layer] {
        &self.layers.shown
    }

    /// Takes the tree's changes, and records the commands that bring the target up to date.
    ///
    /// Each frame builds on the one before, so every encoder must be submitted, in order. One
    /// encoder may hold any number of frames, of any compositors.
    pub fn render(
        &mut self,
        encoder: &mut CommandEncoder,
        tree: &mut RenderTree,
        target: Target<'_>,
    ) -> Result<Frame> {
        let _span = tracing::trace_span!("render").entered();
        let update = self.begin(tree, &target)?;
        self.catch_up(encoder, tree, &target, update)
    }

    /// The first half of a frame. If no second follows, the next frame draws everything.
    pub(crate) fn begin(&mut self, tree: &mut RenderTree, target: &Target<'_>) -> Result<Update> {
        self.commands.staging.begin_frame()?;
        target.validate()?;
        let started = Instant::now();
        let damage = self.update(tree, target);
        let was_whole = std::mem::replace(&mut self.was_whole, damage.is_full());
        let is_behind = self.is_behind;
        self.is_behind |= !damage.rects().is_empty();
        self.is_owed |= !damage.rects().is_empty();
        let repeats_whole = was_whole && damage.is_full();
        Ok(Update {
            damage,
            time: started.elapsed(),
            repeats_whole,
            is_behind,
            is_owed: self.is_owed,
        })
    }

    /// The second half, for the target that the first was given.
    pub(crate) fn catch_up(
        &mut self,
        encoder: &mut CommandEncoder,
        tree: &RenderTree,
        target: &Target<'_>,
        mut update: Update,
    ) -> Result<Frame> {
        if update.is_behind {
            update.damage.fill();
        }
        self.finish(encoder, tree, target, update).inspect(|_| self.is_behind = false)
    }

    /// Makes all that is still come to rest in the next frame, and not in steps.
    pub(crate) fn hurry(&mut self) {
        self.scene.hurry();
    }

    /// Whether a frame that damages everything may go to `image` in place of its own target.
    pub(crate) fn can_bypass(&self, image: &Target<'_>) -> bool {
        self.canvas.is_none() && self.can_draw_directly(image)
    }

    /// Draws the damage.
    pub(crate) fn finish(
        &mut self,
        encoder: &mut CommandEncoder,
        tree: &RenderTree,
        target: &Target<'_>,
        Update { damage, time, .. }: Update,
    ) -> Result<Frame> {
        let (started, pipelines_before) = (Instant::now(), self.commands.pipelines.count());
        let nodes_updated = self.scene.nodes_updated;
        let mut stats = Stats { update_time: time, nodes_updated, ..Stats::default() };
        self.layers.shown.clear();
        if !damage.rects().is_empty() {
            let drawn = self.draw(encoder, tree, target, &damage, &mut stats);
            drawn.inspect_err(|_| self.discard_frame())?;
        }
        self.present(encoder, target, &damage, &mut stats)?;
        self.is_owed = false;
        stats.pixels_redrawn = damage.area();
        stats.layers = self.layers().len();
        stats.layers_redrawn = self.layers().iter().filter(|layer| layer.redrawn).count();
        stats.pipelines_compiled = self.commands.pipelines.count() - pipelines_before;
        stats.cache_bytes = self.caches.bytes();
        stats.encode_time = started.elapsed().saturating_sub(stats.paint_time);
        Ok(Frame { damage, needs_another_frame: self.scene.owes(), stats })
    }

    fn can_draw_directly(&self, target: &Target<'_>) -> bool {
        let texture = target.view.texture();
        let readable = texture.usage().contains(TextureUsages::TEXTURE_BINDING)
            && texture.depth_or_array_layers() == 1;
        Encoding::is_drawn_directly(target.format)
            && (readable || !self.scene.has_backdrops())
            && !self.caches.atlas.pages.shows(texture)
    }

    fn sharing(pipelines: Pipelines, budget: u64) -> Self {
        Self {
            scene: Scene::default(),
            drawings: Drawings::default(),
            layers: Layers::default(),
            room: Room::default(),
            caches: Caches::new(budget),
            commands: Commands::new(pipelines),
            last: None,
            canvas: None,
            changed_images: Vec::new(),
            was_whole: false,
            is_behind: false,
            is_owed: false,
        }
    }

    fn touch_image(&mut self, image: &Image) {
        if !self.changed_images.contains(&image.id()) {
            self.changed_images.push(image.id());
        }
    }

    /// Takes in what changed, of the tree and of the target, and returns the damage.
    fn update(&mut self, tree: &mut RenderTree, target: &Target<'_>) -> Damage {
        let _span = tracing::trace_span!("update").entered();
        if !self.changed_images.is_empty() {
            self.scene.touch_images(tree, &self.changed_images);
            self.changed_images.clear();
        }
        let afresh = self.scene.update(tree);

        let (texture, rect) = (target.view.texture(), target.rect());
        let mut background = target.background;
        background.components = background.components.map(|part| part.clamp(0.0, 1.0));
        let destination = Destination {
            kept: target.kept.then(|| (texture.clone(), target.format)),
            direct: target.kept && self.can_draw_directly(target),
            rect,
            scale_factor: target.scale_factor,
            // Rounded here, because clearing and drawing may round differently.
            background: background
                .premultiply()
                .to_rgba8()
                .to_u8_array()
                .map(|part| f32::from(part) / 255.0),
            has_backdrop: target.backdrop.is_some(),
        };
        if afresh {
            self.forget_drawings(true);
        }
        self.drawings.amend(tree, &mut self.scene, &mut self.caches, &mut self.commands);
        self.canvas.take_if(|canvas| destination.direct || canvas.rect() != rect);
        if !destination.direct && self.canvas.is_none() {
            self.canvas = Some(Canvas::new(
                &self.commands.pipelines,
                [rect.width(), rect.height()],
                WORKING_FORMAT,
            ));
        }

        let mut damage = Damage::none(rect);
        if afresh || self.last.as_ref() != Some(&destination) {
            damage.fill();
        }
        self.scene.take_damage(tree, &root_matrix(target), destination.has_backdrop, &mut damage);
        self.last = Some(destination);
        damage
    }

    fn draw(
        &mut self,
        encoder: &mut CommandEncoder,
        tree: &RenderTree,
        target: &Target<'_>,
        damage: &Damage,
        stats: &mut Stats,
    ) -> Result<()> {
        let Self { scene, drawings, layers, room, caches, commands, canvas, last, .. } = self;
        let (span, started) = (tracing::trace_span!("paint").entered(), Instant::now());
        let lent = target.backdrop.filter(|_| scene.has_backdrops());
        let host =
            lent.map(|view| Host { linear_light: samples_linear_light(view.texture().format()) });
        let background = last.as_ref().map_or([0.0; 4], |last| last.background);
        let before = (caches.atlas.made, caches.paths.tessellated);
        let parts = Parts { tree, scene, drawings, layers, caches, commands, room, stats };
        order::plan(parts, damage, (target.rect(), root_matrix(target), background), host);
        caches.paths.finish(commands);
        caches.glyphs.finish(&caches.atlas, commands, encoder);
        stats.rasters_made = caches.atlas.made - before.0;
        stats.paths_tessellated = caches.paths.tessellated - before.1;
        stats.paint_time = started.elapsed();
        drop(span);

        let _span = tracing::trace_span!("encode").entered();
        let bind = |view| commands.pipelines.bind_texture(view);
        let own_binding = (canvas.is_none() && scene.has_backdrops()).then(|| bind(target.view));
        let host = lent.map(bind);
        let (view, format, binding) = match canvas {
            Some(canvas) => (&canvas.view, WORKING_FORMAT, Some(&canvas.binding)),
            None => (target.view, target.format, own_binding.as_ref()),
        };
        let textures = Textures { caches, root: (view, format), binding, host: host.as_ref() };
        commands.encode(encoder, &mut scene.poses, &textures, stats)?;
        layers.sweep(scene, drawings, caches, false);
        drawings.end_frame(caches);
        if caches.end_frame() {
            self.forget_drawings(false);
        }
        Ok(())
    }

    /// Takes the tree's picture to a target that it was not drawn to directly.
    fn present(
        &self,
        encoder: &mut CommandEncoder,
        target: &Target<'_>,
        damage: &Damage,
        stats: &mut Stats,
    ) -> Result<()> {
        let Some(canvas) = &self.canvas else { return Ok(()) };
        let mut shown = Damage::none(target.rect());
        if target.kept {
            shown = *damage;
        } else if target.background.components[3] > 0.0 {
            shown.fill();
        } else {
            shown.add(self.scene.reach(&root_matrix(target)));
        }
        if !shown.rects().is_empty() {
            canvas.present(&self.commands.pipelines, encoder, target, shown.rects(), false)?;
            stats.passes += 1;
            stats.draw_calls += shown.rects().len();
        }
        Ok(())
    }

    /// Drops the layers and the drawings that have rasters, or `all` drawings.
    fn forget_drawings(&mut self, all: bool) {
        self.layers.sweep(&mut self.scene, &mut self.drawings, &mut self.caches, true);
        self.drawings.clear(&mut self.caches, all);
    }

    /// Forgets all that a frame which could not be recorded has planned or counted on.
    fn discard_frame(&mut self) {
        self.caches.end_frame();
        self.caches.atlas.end_frame(0);
        self.commands = Commands::new(self.commands.pipelines.clone());
        (self.scene, self.drawings, self.layers, self.last) = Default::default();
    }
}

/// The textures of a frame.
struct Textures<'a> {
    caches: &'a Caches,
    root: (&'a TextureView, TextureFormat),
    /// For sampling the root, if backdrop blurs do, and the host's picture, if it is lent.
    binding: Option<&'a wgpu::BindGroup>,
    host: Option<&'a wgpu::BindGroup>,
}

impl Resources for Textures<'_> {
    fn view(&self, page: PageId) -> Option<(&TextureView, TextureFormat)> {
        let own = self.caches.atlas.pages.canvas(page).map(|canvas| &canvas.view);
        own.map(|view| (view, view.texture().format()))
            .or((page == PageId::ROOT).then_some(self.root))
    }

    fn binding(&self, page: PageId) -> Option<&wgpu::BindGroup> {
        match page {
            PageId::ROOT => self.binding,
            PageId::HOST => self.host,
            _ => self.caches.atlas.pages.canvas(page).map(|canvas| &canvas.binding),
        }
    }

    fn draw_glyphs(&self, batch: usize, pass: &mut wgpu::RenderPass<'_>) {
        self.caches.glyphs.draw(batch, pass);
    }
}

fn root_matrix(target: &Target<'_>) -> Matrix {
    Matrix::scale_then_shift(DVec2::splat(target.scale_factor), DVec2::ZERO)
}

impl fmt::Debug for Compositor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compositor")
            .field("budget", &self.caches.atlas.pages.budget)
            .field("cache_bytes", &self.caches.bytes())
            .finish_non_exhaustive()
    }
}
