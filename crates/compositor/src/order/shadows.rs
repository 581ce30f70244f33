//! Drawing shadows: by formula for rounded rectangles, and by blurring a layer for the rest.

use glam::Vec2;
use rendernode_tree::{Color, RenderNode};

use super::layers::{Part, Subject};
use super::{Context, Walk};
use crate::LayerReason;
use crate::geometry::{Bounds, Form, Matrix};
use crate::paint::{Drawing, Traits};
use crate::scene::{Flags, NONE, Shadow};

impl Walk<'_> {
    /// `extent` is the node's box in the context.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn shadow(&mut self, context: &Context, slot: u32, extent: Bounds) {
        let (state, kept) =
            (&self.scene.nodes[slot as usize], self.drawings.shadows.get(slot as usize));
        let usual =
            state.flags.only(Flags::POSED | Flags::STALE_SHADOW | Flags::TURNED) == Flags::POSED;
        match kept.copied().filter(|kept| usual && serves(kept, context.form.after(state.form))) {
            Some(drawing) => self.list(context, slot, &drawing, 0..1, extent),
            None => {
                let clips = self.room.clips.len();
                self.any_shadow(context, slot, extent);
                self.room.clips.truncate(clips);
            }
        }
    }

    #[inline(never)]
    fn any_shadow(&mut self, context: &Context, slot: u32, extent: Bounds) -> Option<()> {
        let (node, index) = (self.scene.get(self.tree, slot)?, slot as usize);
        let mut own = self.enter(context, slot, extent)?;
        own.alpha *= self.scene.poses[slot].opacity();
        let shadow = Shadow::of(node, &self.local_matrix(slot))?;
        let flags = &mut self.scene.nodes[index].flags;
        let (stale, posed) = (flags.take(Flags::STALE_SHADOW), flags.has(Flags::POSED));
        let turned = flags.take(Flags::TURNED);

        let shadows = &mut self.drawings.shadows;
        shadows.resize(shadows.len().max(index + 1), Drawing::default());
        let mut drawing = shadows[index];
        let mut by_formula = Some(());
        if stale || turned || !serves(&drawing, own.form) {
            let tools = (&mut *self.caches, &mut *self.commands);
            self.drawings.repaint(tools, (slot, &mut drawing), &own.sight(), |painter| {
                by_formula = painter.shadow(node, &shadow);
            });
            self.drawings.shadows[index] = drawing;
        }
        if by_formula.is_none() {
            return self.blur_shadow(&own, (slot, node, extent), &shadow, stale);
        }
        if stale {
            self.layers.spoil_shadows(slot);
        }
        let (context, extent) =
            if posed { (*context, extent) } else { (self.with_space(own), shadow.bounds()) };
        self.list(&context, slot, &drawing, 0..drawing.count, extent);
        Some(())
    }

    fn blur_shadow(
        &mut self,
        own: &Context,
        (slot, node, extent): (u32, &RenderNode, Bounds),
        shadow: &Shadow<'_>,
        stale: bool,
    ) -> Option<()> {
        let [ambient, spot] = shadow.each_bounds();
        // A wider blur stands in for the ambient shadow's spread.
        let shadows = [
            (Part::AmbientShadow, ambient, shadow.sigmas[0] + shadow.spread * 0.4, Vec2::ZERO),
            (Part::SpotShadow, spot.offset(-shadow.offset), shadow.sigmas[1], shadow.offset),
        ];
        if stale {
            self.layers.spoil_shadows(slot);
        }
        for ((part, bounds, sigma, offset), alpha) in shadows.into_iter().zip(Shadow::ALPHAS) {
            let mut own = Context { alpha: own.alpha * shadow.alpha * alpha, ..*own };
            own.transform(&Matrix::shift(offset.as_dvec2()), Form::SHIFT);
            let subject = Subject { reason: LayerReason::Shadow, bounds, sigma, alpha: 1.0 };
            self.layer((None, &own), (slot, part, extent), subject, |walk, inner| {
                let mut inner = Context { moving: false, ..*inner };
                walk.clip_outside(&mut inner, node)?;
                let tools = (&mut *walk.caches, &mut *walk.commands);
                let (drawing, ()) = walk.drawings.paint_once(tools, &inner.sight(), |painter| {
                    painter.look_at(bounds);
                    painter.enter_box(node.properties().size(), glam::Vec4::ZERO);
                    painter.fill(shadow.shape, Color::BLACK);
                });
                walk.list(&inner, NONE, &drawing, 0..drawing.count, bounds);
                Some(())
            });
        }
        Some(())
    }
}

/// One that no formula gave has no quad.
#[inline]
pub(super) fn serves(drawing: &Drawing, form: Form) -> bool {
    drawing.count == 1 && !drawing.traits.has(Traits::PARTIAL) && form.has(drawing.form)
}
