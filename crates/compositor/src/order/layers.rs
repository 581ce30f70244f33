//! Layers: drawing something to a tile first, and then that tile. The tile is kept, and only its own
//! damage is drawn again.

use std::cmp::Reverse;

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::blur::{Kernel, Schedule};
use super::{Context, Walk};
use crate::cache::{Caches, Class, IDLE_FRAMES, Lease};
use crate::damage::Damage;
use crate::device::{Stage, Tile};
use crate::geometry::{Bounds, Form, Matrix, Phase};
use crate::paint::{Drawing, Drawings, Fit, Grid, Raster, SLACK, Stretch, Traits};
use crate::scene::{Flags, SOFT_MARGIN, Scene};
use crate::{Layer, LayerReason, PixelRect};

/// What is to be blurred is drawn so small that its sigma is at most this many pixels.
const MAX_SIGMA: f32 = 24.0;

/// A window far out in its plane is measured from a multiple of this, which an `f32` can follow.
const PLANE_STEP: i32 = 8192;

/// What a layer shows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Subject {
    pub(super) reason: LayerReason,
    /// Around all of it, blur included.
    pub(super) bounds: Bounds,
    pub(super) sigma: f32,
    /// The factor for each draw in it.
    pub(super) alpha: f32,
}

/// Which of a node's layers it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Body,
    AmbientShadow,
    SpotShadow,
}

#[derive(Debug, Default)]
pub(crate) struct Layers {
    /// Those of the last frame.
    pub(crate) shown: Vec<Layer>,
    kept: FxHashMap<(u32, Part), Kept>,
    swept_at: u32,
}

#[derive(Debug)]
struct Kept {
    lease: Lease,
    fit: Fit,
    /// All else that decides its pixels: the sigma, the alpha, and its turn among the pages.
    settings: (f32, f32, bool),
    /// The quad that shows it, with the form and the scales that this serves.
    drawing: Drawing,
    stretch: Stretch,
    /// How its node lay on the pixels, and the clock when its content last lay differently on its own.
    phase: Option<Phase>,
    since: u32,
    /// Whether all of it must be drawn again: now, or when it rests.
    stale: bool,
    rough: bool,
    report: Layer,
}

/// A layer that this frame shows.
#[derive(Debug)]
pub(super) struct Job {
    kept: Kept,
    subject: Subject,
    moving: bool,
    /// Those of its surface, on which `damage` is drawn to `canvas`, and then perhaps blurred.
    basis: Matrix,
    window: PixelRect,
    damage: Damage,
    canvas: Option<Tile>,
    kernel: Option<Kernel>,
}

impl Layers {
    /// Drops the layer of a node that no longer needs one.
    pub(super) fn forget(
        &mut self,
        slot: u32,
        scene: &mut Scene,
        drawings: &mut Drawings,
        caches: &mut Caches,
    ) {
        scene.nodes[slot as usize].flags.take(Flags::LAYERED);
        if let Some(kept) = self.kept.remove(&(slot, Part::Body)) {
            kept.release(drawings, caches);
        }
    }

    pub(super) fn spoil_shadows(&mut self, slot: u32) {
        for part in [Part::AmbientShadow, Part::SpotShadow] {
            self.kept.entry((slot, part)).and_modify(|kept| kept.stale = true);
        }
    }

    /// Drops those that have long not been shown, or all.
    pub(crate) fn sweep(
        &mut self,
        scene: &mut Scene,
        drawings: &mut Drawings,
        caches: &mut Caches,
        all: bool,
    ) {
        if all || scene.clock >= self.swept_at + IDLE_FRAMES / 4 {
            let is_idle = |kept: &Kept| all || kept.drawing.drawn_at + IDLE_FRAMES < scene.clock;
            self.kept
                .extract_if(|_, kept| is_idle(kept))
                .for_each(|(_, kept)| kept.release(drawings, caches));
            self.swept_at = if all { 0 } else { scene.clock };
        }
        scene.has_layered_parents &= !self.kept.is_empty();
    }
}

impl Kept {
    fn release(mut self, drawings: &mut Drawings, caches: &mut Caches) {
        drawings.release(&mut self.drawing);
        caches.atlas.pages.give_back(self.lease);
    }
}

impl Walk<'_> {
    /// Shows the layer of a faded node, if it is quick to tell that this is all there is to do.
    #[inline]
    pub(super) fn list_kept_layer(
        &mut self,
        context: &Context,
        slot: u32,
        extent: Bounds,
    ) -> Option<()> {
        let (flags, usual) = (
            self.scene.nodes[slot as usize].flags,
            Flags::LAYERED | Flags::POSED | Flags::OVERLAPS,
        );
        let changed = Flags::STALE_LAYER | Flags::DAMAGED_LAYER | Flags::EFFECTS;
        let fades = || context.fade < 1.0 || self.scene.poses[slot].opacity() < 1.0;
        (flags.only(usual | changed) == usual && fades() && !self.scene.is_frosted(slot))
            .then_some(())?;
        let kept = self.layers.kept.get(&(slot, Part::Body))?;
        let in_turn = kept.settings.2 == (self.surface.depth % 2 == 1);
        (in_turn && self.caches.atlas.pages.holds(&kept.lease)).then_some(())?;
        let settled = context.view(self.clock).settles(
            &self.scene.nodes[slot as usize],
            || self.scene.poses[slot].axes,
            &kept.drawing,
            || kept.stretch,
        )?;
        let (drawing, report) = (kept.drawing, Layer { redrawn: false, ..kept.report });
        if drawing.drawn_at != self.clock {
            self.layers.kept.get_mut(&(slot, Part::Body))?.drawing.drawn_at = self.clock;
            self.layers.shown.push(report);
        }
        (!settled).then(|| self.owe(context, slot, extent));
        self.list(context, slot, &drawing, 0..drawing.count, extent);
        Some(())
    }

    /// Draws a node through its layer. The `contexts` are as for [`layer`](Self::layer).
    pub(super) fn node_layer(
        &mut self,
        contexts: (Option<&Context>, &Context),
        slot: u32,
        extent: Bounds,
        subject: Subject,
    ) -> Option<()> {
        let flags = &mut self.scene.nodes[slot as usize].flags;
        // Without the flag, what is kept for its slot was another node's.
        let stale = flags.take(Flags::STALE_LAYER) || !flags.has(Flags::LAYERED);
        *flags |= Flags::LAYERED;
        self.scene.has_layered_parents |= flags.has(Flags::PARENT);
        self.layers.kept.entry((slot, Part::Body)).and_modify(|kept| kept.stale |= stale);
        self.layer(contexts, (slot, Part::Body, extent), subject, |walk, inner| {
            walk.contents(inner, inner, slot, extent);
            Some(())
        })
    }

    /// Draws a layer in the context of its node's `own` space, or in the parent's if the shaders are
    /// to apply the node's pose. `draw` is called for what the layer lacks.
    pub(super) fn layer(
        &mut self,
        (posed, own): (Option<&Context>, &Context),
        (slot, part, extent): (u32, Part, Bounds),
        subject: Subject,
        mut draw: impl FnMut(&mut Self, &Context) -> Option<()>,
    ) -> Option<()> {
        self.prepare_layer(own, (slot, part), subject)?;
        let &Job { canvas, window, damage, .. } = self.room.jobs.last()?;
        if let Some(canvas) = canvas {
            let stage = Stage::Surfaces { depth: Reverse(self.surface.depth + 1), step: 0 };
            self.on_surface(stage, (canvas, window), damage.rects(), [0.0; 4], |walk| {
                let clips = walk.room.clips.len();
                walk.context_for_layer(own.parent).as_ref().and_then(|inner| draw(walk, inner));
                walk.room.clips.truncate(clips);
            });
        }
        self.show_layer((posed, own), (slot, part, extent))
    }

    fn context_for_layer(&mut self, parent: u32) -> Option<Context> {
        let job = self.room.jobs.last()?;
        let (alpha, since, moving) = (job.subject.alpha, job.kept.since, job.moving);
        let inner = self.context_for_surface(job.basis);
        Some(self.with_space(Context {
            alpha,
            parent,
            since,
            moving,
            placed: true,
            layered: true,
            ..inner
        }))
    }

    /// Ends the latest job: lists the quad that shows its layer, and puts that back into the store.
    #[inline(never)]
    fn show_layer(
        &mut self,
        (posed, own): (Option<&Context>, &Context),
        (slot, part, extent): (u32, Part, Bounds),
    ) -> Option<()> {
        let Job { mut kept, subject, moving, basis, window, kernel, canvas, .. } =
            self.room.jobs.pop()?;
        if let Some((canvas, kernel)) = canvas.zip(kernel) {
            self.blur(
                (canvas, window),
                &kernel,
                kept.lease.tile,
                Schedule::AfterLayers(self.surface.depth + 1),
            );
        }
        let (tile, redrawn) = (kept.lease.tile, canvas.is_some());
        kept.rough |= moving && redrawn;
        let (basis, window) = kernel
            .map_or((basis, window), |kernel| (kernel.matrix() * basis, kernel.shrink(window)));
        kept.report =
            Layer { width: window.width(), height: window.height(), redrawn, ..kept.report };
        if std::mem::replace(&mut kept.drawing.drawn_at, self.clock) != self.clock {
            self.layers.shown.push(kept.report);
        }
        if moving && !own.moving {
            self.owe(own, slot, extent);
        }
        if basis.is_affine() && !kept.fit.partial {
            let raster = Raster { tile, basis: basis.to_affine(), window, bounds: subject.bounds };
            let tools = (&mut *self.caches, &mut *self.commands);
            kept.stretch =
                self.drawings.repaint(tools, (slot, &mut kept.drawing), &own.sight(), |painter| {
                    painter.raster(&raster);
                });
            kept.drawing.settled_at = if moving { 0 } else { self.clock };
            let (context, extent) = posed
                .map_or_else(|| (self.with_space(*own), subject.bounds), |posed| (*posed, extent));
            self.list(&context, slot, &kept.drawing, 0..kept.drawing.count, extent);
        } else {
            // Its own coordinates may be far out or tilted, so the quad is in those of the raster.
            let mut context = *own;
            context.matrix =
                if basis == own.matrix { Matrix::IDENTITY } else { own.matrix * basis.inverse() };
            context.form = context.matrix.form().only(if basis == own.matrix {
                Form::SHIFT
            } else {
                own.form
            });
            let bounds = basis.map_bounds(subject.bounds).intersect(window.bounds());
            self.list_raster(context, &Raster { tile, basis: Default::default(), window, bounds });
            kept.drawing.traits |= Traits::PARTIAL;
        }
        self.layers.kept.insert((slot, part), kept);
        Some(())
    }

    /// Begins a job: takes a layer out of the store, with a tile that fits.
    #[inline(never)]
    fn prepare_layer(
        &mut self,
        own: &Context,
        (slot, part): (u32, Part),
        subject: Subject,
    ) -> Option<()> {
        let Subject { reason, bounds, sigma, alpha } = subject;
        let shown = own.matrix.map_bounds(bounds).inflate(SOFT_MARGIN);
        shown.intersect(own.visible.inflate(1.0)).intersects(own.scissor.bounds()).then_some(())?;
        let (node, state) = (self.scene.links[slot as usize].id?, self.scene.nodes[slot as usize]);
        let grid = if sigma > 0.0 {
            Grid::Blur { max_scale: (MAX_SIGMA / sigma).into(), sigma }
        } else {
            Grid::Any
        };
        let settings = (sigma, alpha, self.surface.depth % 2 == 1);

        let (last, phase) = (
            self.layers.kept.get(&(slot, part)).filter(|last| last.report.node == node),
            Phase::of(&own.matrix),
        );
        let moving = own.moving
            || match last {
                Some(last) if last.drawing.drawn_at == self.clock => {
                    last.drawing.settled_at == 0 && state.moved_at == self.clock
                }
                Some(last) => {
                    state.moved_at == self.clock && (phase.is_none() || phase != last.phase)
                }
                None => state.moved_at == self.clock && !state.flags.has(Flags::NEW),
            };
        let old = last.map(|last| last.fit);
        let basis = match old.map(|old| old.basis) {
            _ if !moving => grid.resting(&own.matrix, bounds),
            Some(old) if grid.allows(&old, &own.matrix, bounds) => old,
            None if own.matrix.only_scales_and_shifts() => grid.resting(&own.matrix, bounds),
            old => {
                let waits = |old: &Matrix| {
                    grid.allows_for_now(old, &own.matrix, bounds)
                        && !self.drawings.spend_on_raster()
                };
                old.filter(waits).unwrap_or_else(|| grid.moving(&own.matrix, bounds, None))
            }
        };
        let limit = self.commands.pipelines.texture_limit();
        let mut fit = grid.fit(basis, &own.matrix, bounds, own.visible.inflate(SLACK), limit)?;
        // A window that still holds all that is needed stays, and so need not be drawn whole.
        let needed = || {
            if fit.partial {
                grid.needed(&fit.basis, &own.matrix, bounds, own.visible).intersect(fit.window)
            } else {
                fit.window
            }
        };
        let serves = |old: &Fit| {
            old.basis == fit.basis
                && old.window.contains(needed())
                && old.window.area() <= 2 * fit.window.area()
        };
        if let Some(old) = old.filter(|old| (sigma == 0.0 || fit.partial) && serves(old)) {
            fit.window = old.window;
        }

        let (mut last, pages) =
            (self.layers.kept.remove(&(slot, part)), &mut self.caches.atlas.pages);
        let fits = |last: &mut Kept| {
            old == Some(fit) && last.settings == settings && pages.holds(&last.lease)
        };
        let mut kept = match last.take_if(fits) {
            Some(kept) => kept,
            None => {
                let since = last
                    .as_ref()
                    .filter(|_| old.is_some_and(|old| old.basis == fit.basis))
                    .map_or(self.clock, |last| last.since);
                let drawing = last.map_or_else(Drawing::default, |last| {
                    pages.give_back(last.lease);
                    last.drawing
                });
                let lease = match kernel_of(&subject, &fit.basis) {
                    Some(kernel) => {
                        pages.lease(self.commands, Class::Blurred, kernel.shrink(fit.window))
                    }
                    None => {
                        pages.lease(self.commands, Class::Layers { odd: settings.2 }, fit.window)
                    }
                };
                let report = Layer { node, reason, width: 0, height: 0, redrawn: true };
                Kept {
                    lease: lease?,
                    fit,
                    settings,
                    drawing,
                    stretch: Stretch::ANY,
                    phase,
                    since,
                    stale: true,
                    rough: false,
                    report,
                }
            }
        };
        (kept.phase, kept.report.reason) = (phase, reason);

        let origin = [fit.window.x0, fit.window.y0].map(|edge| -edge / PLANE_STEP * PLANE_STEP);
        let basis = Matrix::shift(DVec2::from(origin.map(f64::from))) * fit.basis;
        let (window, kernel) = (fit.window.offset(origin), kernel_of(&subject, &basis));
        let mut damage = Damage::none(window);
        if part == Part::Body {
            for bounds in self.scene.take_layer_damage(slot) {
                damage.add(basis.map_bounds(bounds).inflate(SOFT_MARGIN).round_out());
            }
        }
        // A blur, and one of a backdrop, spread what changed.
        let spreads = !damage.rects().is_empty() && (sigma > 0.0 || self.scene.is_frosted(slot));
        if std::mem::take(&mut kept.stale) | (!moving && std::mem::take(&mut kept.rough)) | spreads
        {
            damage.fill();
        }
        let canvas = match kernel {
            _ if damage.rects().is_empty() => None,
            Some(_) => self.caches.atlas.pages.borrow(
                self.commands,
                Class::Layers { odd: settings.2 },
                window,
            ),
            None => Some(kept.lease.tile),
        };
        self.room.jobs.push(Job { kept, subject, moving, basis, window, kernel, damage, canvas });
        Some(())
    }
}

fn kernel_of(subject: &Subject, basis: &Matrix) -> Option<Kernel> {
    (subject.sigma > 0.0)
        .then(|| Kernel::new(basis.magnification(subject.bounds).as_vec2() * subject.sigma))
}
