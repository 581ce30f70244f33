//! Drawing shadows: by formula for rounded rectangles, and by blurring a layer for the rest.

use glam::Vec2;
use rendernode_tree::draw::Op;
use rendernode_tree::{Paint, RenderNode, prop};

use super::layer::Subject;
use super::pen::Pen;
use super::quad::{Brush, Quad};
use super::{Painter, Role};
use crate::LayerReason;
use crate::device::{Needs, records};
use crate::geometry::{Bounds, Matrix, Rounded};
use crate::scene::{Shadow, backdrop_shape, blur_of};

impl Painter<'_> {
    /// `pen` is that of the parent's content.
    #[inline(never)]
    pub(super) fn draw_shadow(&mut self, pen: &Pen, slot: u32) -> Option<()> {
        let node = self.scene.get(self.tree, slot)?;
        let (properties, owner) = (node.properties(), Role::Shadow.of(slot));
        let (mut pen, local) = (*pen, Matrix::from(properties.transform()));
        let shadow = Shadow::of(node, &local)?;
        self.enter_node(&mut pen, owner, slot, local)?;
        pen.alpha *= properties.opacity();
        let covered = pen.opacity() == 1.0;
        pen.alpha *= shadow.alpha;

        let by_formula = Rounded::of(shadow.shape, properties.size()).filter(|shape| {
            let uncut = shape.is_sharp() || shape.rect == shadow.caster;
            let modest = shape
                .radii
                .iter()
                .all(|radius| radius * 2.0 <= shape.rect.size().min_element() + 1e-3);
            uncut && modest && !shape.oval && properties.get(prop::REVEAL).is_none()
        });
        let Some(shape) = by_formula else { return self.blur_shadow(&pen, slot, node, &shadow) };
        let caster = Rounded { rect: shadow.caster, ..shape };
        let hollow = match covered && is_opaque_within(node, &shape) {
            true => {
                let pixel = 1.0 / pen.matrix.magnification(caster.rect).min_element() as f32;
                caster.rect.inflate(-caster.corner_inset() - pixel)
            }
            false => Bounds::EMPTY,
        };
        let [ambient, spot] = [0, 1].map(|which| {
            // A caster that is small beside its blur never casts the full shadow.
            let spread = if which == 0 { shadow.spread } else { 0.0 };
            let sigmas = (caster.rect.size() + 2.0 * spread) / shadow.sigmas[which];
            Shadow::ALPHAS[which] * (sigmas / 2.0).min(Vec2::ONE).element_product()
        });
        let blur = [shadow.sigmas[0], shadow.sigmas[1], shadow.offset.x, shadow.offset.y];
        let brush = Brush {
            needs: Needs::SHADOW,
            flags: records::Quad::SHADOW,
            texels: [caster.rect.edges(), blur],
            more: [shadow.spread, ambient, spot],
            ..Brush::SOLID
        };
        let cover = Quad::solid(Rounded { rect: shadow.bounds(), ..caster }, [0, 0, 0, u8::MAX]);
        self.draw(&pen, owner, Quad { brush, hollow, hard: records::Quad::HARD_EDGES, ..cover });
        Some(())
    }

    fn blur_shadow(
        &mut self,
        pen: &Pen,
        slot: u32,
        node: &RenderNode,
        shadow: &Shadow<'_>,
    ) -> Option<()> {
        let [ambient, spot] = shadow.each_bounds();
        // A wider blur stands in for the ambient shadow's spread.
        let shadows = [
            (Role::AmbientShadow, ambient, shadow.sigmas[0] + shadow.spread * 0.4, Vec2::ZERO),
            (Role::SpotShadow, spot.offset(-shadow.offset), shadow.sigmas[1], shadow.offset),
        ];
        for ((role, bounds, sigma, offset), alpha) in shadows.into_iter().zip(Shadow::ALPHAS) {
            let (owner, mut pen) = (role.of(slot), Pen { alpha: pen.alpha * alpha, ..*pen });
            self.transform(&mut pen, owner.child(0), Matrix::shift(offset.as_dvec2()))?;
            let subject = Subject { owner, reason: LayerReason::Shadow, bounds, sigma, alpha: 1.0 };
            let raster = self.layer(&pen, &subject, |painter, pen| {
                let inside = owner.child(2);
                let clipped = painter.clip_outside(pen, inside.child(0), node, Bounds::EVERYTHING);
                let size = node.properties().size();
                if clipped
                    .and_then(|()| painter.clip(pen, inside.child(1), shadow.shape, size))
                    .is_some()
                {
                    painter.draw(
                        pen,
                        inside,
                        Quad::solid(Rounded::sharp(bounds), [0, 0, 0, u8::MAX]),
                    );
                }
            });
            if let Some(raster) = raster {
                self.draw_raster(&pen, owner, &raster, [u8::MAX; 4]);
            }
        }
        Some(())
    }
}

/// Whether the node begins by filling `outline` with an opaque colour, and nothing takes that away.
fn is_opaque_within(node: &RenderNode, outline: &Rounded) -> bool {
    let size = node.properties().size();
    let Some(Op::Fill(shape, Paint::Solid(color))) =
        node.display_list().and_then(|list| list.under().first())
    else {
        return false;
    };
    color.components[3] >= 1.0
        && Rounded::of(shape, size).is_some_and(|filled| filled.encloses(outline))
        && Bounds::from(size.to_rect()).contains(outline.rect)
        && blur_of(node) == 0.0
        && backdrop_shape(node).is_none()
}
