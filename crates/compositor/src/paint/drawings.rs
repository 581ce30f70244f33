//! The drawings of all nodes, and when each must be painted again.

use glam::{DVec2, Vec4};
use rendernode_tree::RenderNode;
use rendernode_tree::kurbo::{Size, Vec2};

use super::fit::OVERSTRETCH;
use super::rest::{MAX_GROWTH, Rest};
use super::{
    Drawing, Extras, Item, Items, LocalClip, Mode, Painter, Scope, Sight, Stretch, Traits,
};
use crate::cache::{Caches, IDLE_FRAMES};
use crate::device::Commands;
use crate::geometry::{Bounds, Form, Matrix};
use crate::scene::{Flags, NEAR_ORIGIN, Node};

/// A node that comes to rest after a motion gets to the pixels in this many frames.
const EASING_STEPS: u8 = 4;

/// Content that changes again within this many updates is taken to go on changing.
const FLEETING: u32 = 2;

/// What a frame may spend on rasters that a motion has stretched, and what each kind of work costs.
/// The rest wait for a later frame.
const ALLOWANCE: usize = 1000;
const RASTER_COST: usize = 8;
const GLYPH_COST: usize = 24;

/// Of a node larger than this many pixels, only what is near to being seen is painted.
const LARGE_NODE: f32 = 1024.0;

/// With more quads than this, drawings are dropped for being idle even if they have no raster.
const MANY_QUADS: usize = 1 << 16;

/// How a node is moving on its surface.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Motion {
    /// Whether its parent's content is.
    pub(crate) carried: bool,
    /// The clock when it last moved within that.
    pub(crate) moved_at: u32,
    /// If all that moves it is scrolling, how far it is from where it would rest.
    pub(crate) slip: Option<DVec2>,
}

#[derive(Debug, Default)]
pub(crate) struct Drawings {
    /// By slot, as are the next three.
    pub(crate) kept: Vec<Drawing>,
    stretches: Vec<Stretch>,
    pub(crate) notes: Vec<Notes>,
    pub(crate) shadows: Vec<Drawing>,
    /// How many nodes this frame has painted.
    pub(crate) painted: usize,
    /// The clock when one was last dropped.
    pub(crate) forgot_at: u32,
    pub(super) items: Items,
    /// What lasts for this frame only.
    passing: Vec<(Drawing, Extras)>,
    clock: u32,
    scale_factor: f64,
    eases: bool,
    allowance: usize,
    /// The slot that is next looked at for being idle.
    swept: usize,
    spare_extras: Extras,
    spare_clips: Vec<LocalClip>,
}

/// What only painting a node, or drawing its children, asks for.
#[derive(Debug)]
pub(crate) struct Notes {
    /// The node's snapped bounds, if they clip.
    pub(crate) bounds: Bounds,
    pub(crate) extras: Option<Box<Extras>>,
    pub(super) rest: Option<Rest>,
    /// The clock when it was last painted, and when that was for a change of its own.
    painted_at: u32,
    changed_at: u32,
    easing_step: u8,
}

impl Default for Notes {
    fn default() -> Self {
        let bounds = Bounds::EVERYTHING;
        Self { bounds, extras: None, rest: None, painted_at: 0, changed_at: 0, easing_step: 0 }
    }
}

impl Drawings {
    /// A drawing's time of drawing may lag by so many updates, which spares most frames the writing.
    pub(crate) const LATELY: u32 = 16;

    /// With `eases`, what comes to rest does so in steps.
    pub(crate) fn begin_frame(&mut self, slots: usize, clock: u32, scale_factor: f64, eases: bool) {
        self.scale_factor = scale_factor;
        let slots = slots.max(self.kept.len());
        self.kept.resize(slots, Drawing::default());
        self.stretches.resize(slots, Stretch::ANY);
        self.notes.resize_with(slots, Notes::default);
        (self.clock, self.eases, self.allowance, self.painted) = (clock, eases, ALLOWANCE, 0);
    }

    #[inline]
    pub(crate) fn item(&self, quad: u32) -> &Item {
        &self.items.all[quad as usize]
    }

    /// The point of a node that one of its drawings is measured from, unless that is its corner.
    pub(crate) fn origin(&self, slot: u32, drawing: &Drawing) -> Option<Vec2> {
        let is_own = drawing.traits.has(Traits::PARTIAL)
            && self.kept.get(slot as usize)?.shares_block(drawing);
        self.notes
            .get(slot as usize)
            .filter(|_| is_own)?
            .extras
            .as_ref()
            .map(|extras| extras.origin)
    }

    /// The scales at which a node's drawing serves in this frame.
    #[inline]
    pub(crate) fn stretch(&self, slot: u32) -> Stretch {
        let waits = self.allowance == 0 && self.kept[slot as usize].traits.has(Traits::RASTERS);
        if waits {
            self.stretches[slot as usize].widened(OVERSTRETCH)
        } else {
            self.stretches[slot as usize]
        }
    }

    /// Whether the frame can afford to renew a raster that is merely stretched.
    pub(crate) fn spend_on_raster(&mut self) -> bool {
        self.allowance = self.allowance.saturating_sub(RASTER_COST);
        self.allowance > 0
    }

    /// Brings a node's drawing up to date, painting it only if that is needed. It is then settled,
    /// unless it would be painted otherwise at rest.
    #[inline]
    pub(crate) fn renew(
        &mut self,
        tools: (&mut Caches, &mut Commands),
        (slot, state, node): (u32, &mut Node, &RenderNode),
        sight: &Sight,
        motion: Motion,
    ) {
        let (index, clock, stretch) = (slot as usize, self.clock, self.stretch(slot));
        let (drawing, notes) = (&mut self.kept[index], &mut self.notes[index]);
        let changed = state.flags.take(Flags::STALE_DRAWING);
        let is_new = state.flags.take(Flags::NEW);
        if is_new {
            (notes.rest, notes.painted_at, notes.changed_at, notes.easing_step) = (None, 0, 0, 0);
        } else if notes.painted_at == clock {
            return;
        }
        let usable = !changed
            && drawing.traits.has(Traits::PAINTED)
            && sight.form.has(drawing.form)
            && notes.extras.as_ref().is_none_or(|extras| extras.serves(sight));
        let Size { width, height } = node.properties().size();
        let size = DVec2::new(width, height);
        // What changed in the last frame too is hardly back on the same pixels.
        let moves = motion.moved_at == clock && !is_new;
        let restless = motion.carried || (moves && changed && notes.changed_at + 1 == clock);
        let here = (!restless).then(|| Rest::of(sight, self.scale_factor, size)).flatten();
        let same = here.is_some() && here == notes.rest;
        let still = !restless && (same || !moves);

        let (mut sight, last) = (sight, notes.rest.map(|rest| rest.phase));
        let kept_edges =
            || notes.rest.map_or(Vec4::ZERO, |rest| rest.edges_under(&sight.matrix, sight.form));
        let at_rest;
        let (mode, edges) = if still {
            if usable
                && same
                && drawing.traits.only(Traits::RESTED | Traits::ROUGH) == Traits::RESTED
            {
                drawing.settled_at = clock;
                return;
            }
            let edges = here.map_or(Vec4::ZERO, |rest| rest.edges);
            let snaps = sight.form.has(Form::UPRIGHT)
                && (drawing.traits.has(Traits::RASTERS) || edges != kept_edges());
            let eases =
                self.eases && snaps && !same && drawing.drawn_at + Self::LATELY >= clock && !is_new;
            notes.easing_step = if eases { (notes.easing_step + 1) % EASING_STEPS } else { 0 };
            let share = f32::from(notes.easing_step) / f32::from(EASING_STEPS);
            if notes.easing_step > 0 {
                (Mode::Moving { last, share: share.into() }, kept_edges().lerp(edges, share))
            } else {
                notes.rest = here;
                (Mode::Resting, edges)
            }
        } else {
            (notes.easing_step, drawing.settled_at) = (0, 0);
            let [a, b, c, d, ..] = sight.matrix.coefficients();
            let sharp = || sight.form.has(Form::AFFINE) && stretch.allows(Vec4::new(a, b, c, d));
            if usable && (!drawing.traits.has(Traits::SCALED) || sharp()) {
                return;
            }
            match motion.slip.filter(|_| notes.painted_at == 0) {
                // A row that scrolls into view is painted as it will rest, like those before it.
                Some(slip) => {
                    at_rest = Sight { matrix: Matrix::shift(-slip) * sight.matrix, ..*sight };
                    sight = &at_rest;
                    notes.rest = Rest::of(sight, self.scale_factor, size);
                    (Mode::Resting, notes.rest.map_or(Vec4::ZERO, |rest| rest.edges))
                }
                None => (Mode::Moving { last, share: 0.0 }, kept_edges()),
            }
        };

        let (caches, commands) = tools;
        caches.atlas.fleeting =
            changed && notes.changed_at != 0 && clock - notes.changed_at <= FLEETING;
        notes.changed_at = if changed { clock } else { notes.changed_at };
        notes.painted_at = clock;
        notes.extras.iter_mut().for_each(|extras| extras.clear(caches));
        let (old, work) =
            (*drawing, caches.atlas.made * RASTER_COST + caches.glyphs.made * GLYPH_COST);
        let mut painter = self.painter((caches, commands), slot, sight, &old);
        painter.mode = mode;
        painter.look_at(state.outer);
        if painter.extras.seen.is_some() {
            painter.choose_origin();
        }
        painter.paint_node(node, edges, state.flags);
        let (mut drawing, stretch, bounds) = painter.finish();
        drawing.settled_at =
            if still && drawing.traits.only(Traits::RESTED | Traits::ROUGH) == Traits::RESTED {
                clock
            } else {
                0
            };
        caches.atlas.fleeting = false;
        if !still && !changed {
            let work = caches.atlas.made * RASTER_COST + caches.glyphs.made * GLYPH_COST - work;
            self.allowance = self.allowance.saturating_sub(1 + work);
        }

        let notes = &mut self.notes[index];
        if !self.spare_extras.is_empty() {
            std::mem::swap(&mut **notes.extras.get_or_insert_default(), &mut self.spare_extras);
        }
        if drawing.traits.has(Traits::SCALED) {
            self.stretches[index] = stretch;
        }
        (self.kept[index], notes.bounds) = (drawing, bounds);
        self.painted += 1;
    }

    /// Paints something that is not a node's own content, and has no raster of the atlas.
    pub(crate) fn repaint(
        &mut self,
        tools: (&mut Caches, &mut Commands),
        (slot, drawing): (u32, &mut Drawing),
        sight: &Sight,
        paint: impl FnOnce(&mut Painter<'_>),
    ) -> Stretch {
        let mut painter = self.painter(tools, slot, sight, drawing);
        paint(&mut painter);
        let (painted, stretch, _) = painter.finish();
        *drawing = painted;
        self.spare_extras.seen = None;
        stretch
    }

    /// Paints something for this frame only.
    pub(crate) fn paint_once<T>(
        &mut self,
        tools: (&mut Caches, &mut Commands),
        sight: &Sight,
        paint: impl FnOnce(&mut Painter<'_>) -> T,
    ) -> (Drawing, T) {
        let mut painter = self.painter(tools, 0, sight, &Drawing::default());
        let result = paint(&mut painter);
        let (drawing, ..) = painter.finish();
        self.passing.push((drawing, std::mem::take(&mut self.spare_extras)));
        (drawing, result)
    }

    /// What snapping adds to the edges of a node of this size, at rest or in motion.
    pub(crate) fn edges(&self, slot: u32, sight: &Sight, size: Size, moving: bool) -> Vec4 {
        let rest = match moving {
            true => self.notes[slot as usize].rest,
            false => Rest::of(sight, self.scale_factor, DVec2::new(size.width, size.height)),
        };
        rest.map_or(Vec4::ZERO, |rest| rest.edges_under(&sight.matrix, sight.form))
    }

    pub(crate) fn release(&mut self, drawing: &mut Drawing) {
        self.items.release(drawing);
    }

    /// Drops what was for this frame only, and a share of what has long not been drawn.
    pub(crate) fn end_frame(&mut self, caches: &mut Caches) {
        while let Some((mut drawing, mut extras)) = self.passing.pop() {
            self.items.release(&mut drawing);
            extras.clear(caches);
        }
        let (long_ago, many) =
            (self.clock.saturating_sub(IDLE_FRAMES), self.items.all.len() > MANY_QUADS);
        for _ in 0..self.kept.len().div_ceil(IDLE_FRAMES as usize) {
            self.swept = if self.swept + 1 < self.kept.len() { self.swept + 1 } else { 0 };
            let Drawing { drawn_at, traits, .. } = self.kept[self.swept];
            if drawn_at < long_ago && traits.has_any(Traits::RASTERS | Traits::PAINTED.when(many)) {
                self.forget(self.swept, caches);
            }
        }
    }

    /// Drops the drawings that have rasters, or with `all` every one and what is known of its node.
    pub(crate) fn clear(&mut self, caches: &mut Caches, all: bool) {
        for slot in 0..self.kept.len() {
            if all || self.kept[slot].traits.has(Traits::RASTERS) {
                self.forget(slot, caches);
            }
        }
        if all {
            *self = Self::default();
        }
    }

    fn forget(&mut self, slot: usize, caches: &mut Caches) {
        self.forgot_at = self.clock;
        self.items.release(&mut self.kept[slot]);
        if let Some(shadow) = self.shadows.get_mut(slot) {
            self.items.release(shadow);
        }
        if let Some(mut extras) = self.notes[slot].extras.take() {
            extras.clear(caches);
        }
    }

    #[inline]
    pub(super) fn painter<'a>(
        &'a mut self,
        (caches, commands): (&'a mut Caches, &'a mut Commands),
        slot: u32,
        sight: &'a Sight,
        old: &Drawing,
    ) -> Painter<'a> {
        Painter {
            items: &mut self.items,
            caches,
            commands,
            extras: &mut self.spare_extras,
            clips: &mut self.spare_clips,
            slot,
            step: 0,
            scale_factor: self.scale_factor,
            sight,
            mode: Mode::Resting,
            drawing: old.wiped(),
            stretch: Stretch::ANY,
            scope: Scope { shift: Vec2::ZERO, map: None, size: Size::ZERO, clips: 0 },
            outer: Bounds::EVERYTHING,
            bounds: Bounds::EVERYTHING,
            edges: Vec4::ZERO,
        }
    }
}

impl Painter<'_> {
    /// Prepares for what lies within `outer`.
    #[inline]
    pub(crate) fn look_at(&mut self, outer: Bounds) {
        let Sight { matrix, form, .. } = self.sight;
        self.outer = outer;
        let size = outer.map(matrix.coefficients()).size().max_element();
        if size > LARGE_NODE || !form.has(Form::AFFINE) {
            self.extras.seen = Some((*matrix, self.seen()));
        }
    }

    /// Measures the quads from near what is seen, if that is far from the node's corner.
    fn choose_origin(&mut self) {
        let (Sight { matrix, form, visible }, outer) = (self.sight, self.outer);
        let middle =
            matrix.inverse().map_point(visible.center()).filter(|_| form.has(Form::AFFINE));
        let far = |point: &glam::Vec2| point.abs().max_element() > NEAR_ORIGIN;
        if let Some(origin) =
            middle.map(|point| point.max(outer.min()).min(outer.max()).round()).filter(far)
        {
            self.extras.origin = Vec2::new(origin.x.into(), origin.y.into());
            self.drawing.traits = self.drawing.traits.without(Traits::PLAIN) | Traits::PARTIAL;
        }
    }

    /// The drawing, how far it may be stretched, and the node's snapped bounds if they clip.
    #[inline]
    fn finish(mut self) -> (Drawing, Stretch, Bounds) {
        let traits = &mut self.drawing.traits;
        *traits |= Traits::RESTED.when(matches!(self.mode, Mode::Resting));
        let loose = !traits.has_any(Traits::RASTERS | Traits::PARTIAL) && self.edges == Vec4::ZERO;
        *traits |= Traits::LOOSE.when(loose);
        self.extras.seen.take_if(|_| !traits.has(Traits::PARTIAL));
        if self.edges != Vec4::ZERO {
            self.stretch.limit(0.0, MAX_GROWTH);
        }
        if traits.has(Traits::RASTERS) || self.edges != Vec4::ZERO {
            *traits |= Traits::SCALED;
            let [a, b, c, d, ..] = self.sight.matrix.coefficients();
            self.stretch = self.stretch.around(Vec4::new(a, b, c, d));
            self.drawing.form |= self.sight.form.only(Form::AFFINE);
        }
        self.clips.clear();
        let Vec2 { x, y } = self.extras.origin;
        (self.drawing, self.stretch, self.bounds.offset(DVec2::new(x, y).as_vec2()))
    }
}

impl Extras {
    #[inline]
    fn is_empty(&self) -> bool {
        self.rasters.is_empty() && self.cuts.is_empty() && self.seen.is_none()
    }

    /// Whether all that can now be seen was painted.
    fn serves(&self, sight: &Sight) -> bool {
        self.seen.is_none_or(|(matrix, seen)| {
            let now = (sight.matrix * matrix.inverse()).unmap_bounds(sight.visible.inflate(4.0));
            seen.contains(now)
        })
    }

    fn clear(&mut self, caches: &mut Caches) {
        self.rasters.drain(..).for_each(|key| caches.atlas.release(key));
        self.cuts.clear();
        (self.origin, self.seen) = (Vec2::ZERO, None);
    }
}
