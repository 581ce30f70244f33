//! Drawing one node: its drawing, its children, and the layer that it may need.

use rendernode_tree::{LayerMode, RenderNode, prop};

use super::layers::Subject;
use super::{Context, Walk};
use crate::LayerReason;
use crate::geometry::{Bounds, Form, Rounded};
use crate::paint::{Drawing, LocalClip, Motion, Traits};
use crate::scene::{Flags, blur_of};

impl Walk<'_> {
    /// Draws a node, but not its shadow. `extent` is its box in the context.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn visit(&mut self, context: &Context, slot: u32, extent: Bounds) {
        let flags = self.scene.nodes[slot as usize].flags;
        let fades = || context.fade < 1.0 || self.scene.poses[slot].opacity() < 1.0;
        if flags.has(Flags::LEAF | Flags::POSED) && (flags.has(Flags::SINGLE) || !fades()) {
            let drawing = self.drawing(context, slot, extent);
            self.list(context, slot, &drawing, 0..drawing.count, extent);
        } else {
            self.visit_any(context, slot, extent);
        }
    }

    /// The node's drawing, which is painted first if it is no longer right.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drawing(&mut self, context: &Context, slot: u32, extent: Bounds) -> Drawing {
        let (index, view) = (slot as usize, context.view(self.clock));
        let (state, axes) = (&self.scene.nodes[index], || self.scene.poses[slot].axes);
        let kept =
            view.settles(state, axes, &self.drawings.kept[index], || self.drawings.stretch(slot));
        let kept = kept.filter(|_| !state.flags.has(Flags::STALE_DRAWING));
        if !kept.unwrap_or_else(|| self.renew(context, slot)) {
            self.owe(context, slot, extent);
        }
        let drawing = &mut self.drawings.kept[index];
        drawing.drawn_at = self.clock;
        *drawing
    }

    /// Returns whether the drawing is then settled.
    #[inline(never)]
    fn renew(&mut self, context: &Context, slot: u32) -> bool {
        let Some(node) = self.scene.get(self.tree, slot) else { return true };
        let (sight, state) = (self.sight(context, slot), &mut self.scene.nodes[slot as usize]);
        let moved_at = if context.layered { 0 } else { state.moved_at };
        let motion = Motion { carried: context.moving, moved_at, slip: context.slip };
        self.drawings.renew((self.caches, self.commands), (slot, state, node), &sight, motion);
        let Drawing { settled_at, traits, .. } = self.drawings.kept[slot as usize];
        context.moving
            || settled_at != 0
            || (traits.has(Traits::LOOSE) && !sight.form.has(Form::UPRIGHT))
    }

    /// Has the next frame come back to a node that is not yet as it will be at rest.
    #[inline]
    pub(super) fn owe(&mut self, context: &Context, slot: u32, extent: Bounds) {
        let flags = &mut self.scene.nodes[slot as usize].flags;
        *flags |= Flags::STALE_LAYER.when(context.layered);
        let crisp = flags.has(Flags::CRISP);
        self.scene.owe(context.parent, extent, crisp);
    }

    #[inline(never)]
    fn visit_any(&mut self, context: &Context, slot: u32, extent: Bounds) {
        let clips = self.room.clips.len();
        if self.list_kept_layer(context, slot, extent).is_none() {
            self.draw_node(context, slot, extent);
        }
        self.room.clips.truncate(clips);
    }

    #[inline]
    fn draw_node(&mut self, context: &Context, slot: u32, extent: Bounds) -> Option<()> {
        let (flags, opacity) =
            (self.scene.nodes[slot as usize].flags, self.scene.poses[slot].opacity());
        let mut own = self.enter(context, slot, extent)?;
        let (mut subject, mut per_draw) = (None, 1.0);
        if flags.has(Flags::EFFECTS) {
            let node = self.scene.get(self.tree, slot)?;
            self.clip_outside(&mut own, node)?;
            if flags.has(Flags::BACKDROP) {
                self.backdrop(&Context { alpha: own.alpha * opacity, ..own }, slot, node);
            }
            let (mode, sigma) = (node.style().layer, blur_of(node));
            let reason = (sigma > 0.0).then_some(LayerReason::Blur);
            subject = reason
                .or((mode == LayerMode::Cached).then_some(LayerReason::Cached))
                .map(|why| (why, sigma));
            per_draw = if mode == LayerMode::PerDraw { opacity } else { 1.0 };
        }
        own.fade *= if per_draw < 1.0 { 1.0 } else { opacity };
        if subject.is_none() && own.fade == 1.0 {
            self.scene.nodes[slot as usize].flags.take(Flags::FADED | Flags::OVERLAPS);
        } else if subject.is_none() && self.scene.overlaps(slot, self.scene.get(self.tree, slot)?) {
            if self.scene.is_frosted(slot) {
                self.layers.forget(slot, self.scene, self.drawings, self.caches);
                return self.fade_in_place(
                    Context { alpha: own.alpha * per_draw, ..own },
                    slot,
                    extent,
                );
            }
            subject = Some((LayerReason::GroupAlpha, 0.0));
        }

        // The shaders apply the node's pose, unless the context has more of the node than that.
        let posed = flags.only(Flags::POSED | Flags::EFFECTS) == Flags::POSED
            && context.form.has(Form::AFFINE);
        let Some((reason, sigma)) = subject else {
            if flags.has(Flags::LAYERED) {
                self.layers.forget(slot, self.scene, self.drawings, self.caches);
            }
            own.alpha *= per_draw;
            if !posed {
                self.give_space(&mut own);
            }
            self.contents(if posed { context } else { &own }, &own, slot, extent);
            return Some(());
        };
        let bounds = self.body(slot);
        self.node_layer(
            (posed.then_some(context), &own),
            slot,
            extent,
            Subject { reason, bounds, sigma, alpha: per_draw },
        )
    }

    /// The context of a node's own space, with the clips that cut it. Its opacity is left out.
    #[inline]
    pub(super) fn enter(
        &mut self,
        context: &Context,
        slot: u32,
        extent: Bounds,
    ) -> Option<Context> {
        let (state, local) = (self.scene.nodes[slot as usize], self.local_matrix(slot));
        let mut own = *context;
        self.drop_idle_clips(&mut own, extent);
        if !state.form.has(Form::AFFINE) && !context.form.has(Form::AFFINE) {
            // What lies behind both cameras would come out in front, unless the first cuts it.
            let around = Rounded::sharp(extent.inflate(extent.size().max_element() * 0.01 + 2.0));
            if !around.contains(&local, state.outer) {
                self.push_shape(&mut own, around)?;
            }
        }
        own.transform(&local, state.form);
        own.placed = true;
        (state.flags.has(Flags::POSED) || own.matrix.is_invertible()).then_some(own)
    }

    /// Applies the clip rectangle and the reveal.
    pub(super) fn clip_outside(&mut self, own: &mut Context, node: &RenderNode) -> Option<()> {
        let rect = node.properties().get(prop::CLIP_RECT).map(|rect| Rounded::sharp(rect.into()));
        let reveal = node.properties().get(prop::REVEAL).map(Rounded::circle);
        [rect, reveal].into_iter().flatten().try_for_each(|shape| self.push_shape(own, shape))
    }

    fn push_shape(&mut self, context: &mut Context, shape: Rounded) -> Option<()> {
        let matrix = context.matrix;
        self.push_clip(context, &matrix, &LocalClip { shape, map: None, mask: None }, Some(shape))
    }

    /// Around a node's content and children, before its clip rectangle and reveal cut them.
    #[inline(never)]
    fn body(&self, slot: u32) -> Bounds {
        let state = &self.scene.nodes[slot as usize];
        let node = self.scene.get(self.tree, slot).filter(|_| state.flags.has(Flags::EFFECTS));
        node.map_or(state.outer, |node| self.scene.measure(slot, node).body)
    }

    /// Draws what is in a node: its own quads in `context`, and its children from `own`.
    #[inline]
    pub(super) fn contents(&mut self, context: &Context, own: &Context, slot: u32, extent: Bounds) {
        let drawing = self.drawing(context, slot, extent);
        let within = if context.placed { self.body(slot) } else { extent };
        self.list(context, slot, &drawing, 0..drawing.under, within);
        if let Some(mut group) = self.scene.links[slot as usize].group.take() {
            self.children(own, slot, &mut group);
            self.scene.links[slot as usize].group = Some(group);
        }
        if drawing.under < drawing.count {
            self.list(context, slot, &drawing, drawing.under..drawing.count, within);
        }
    }
}
