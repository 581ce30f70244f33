//! Painting the shadows that a formula gives: those of rounded rectangles.

use glam::Vec2;
use rendernode_tree::draw::Op;
use rendernode_tree::{Color, Paint, RenderNode, prop};

use super::Painter;
use super::quad::{Brush, Quad};
use crate::device::{Needs, records};
use crate::geometry::{Bounds, Rounded};
use crate::scene::{Framed, Shadow, backdrop_shape, blur_of, own_ops};

impl Painter<'_> {
    /// Returns `None`, and paints nothing, if no formula gives the shadow.
    pub(crate) fn shadow(&mut self, node: &RenderNode, shadow: &Shadow<'_>) -> Option<()> {
        let properties = node.properties();
        let shape = Rounded::of(shadow.shape, properties.size()).filter(|shape| {
            let uncut = shape.is_sharp() || shape.rect == shadow.caster;
            let modest = shape
                .radii
                .iter()
                .all(|radius| radius * 2.0 <= shape.rect.size().min_element() + 1e-3);
            uncut && modest && !shape.oval && properties.get(prop::REVEAL).is_none()
        })?;
        let caster = Rounded { rect: shadow.caster, ..shape };
        let hollow = match is_opaque_within(node, &shape) {
            true => caster.rect.inflate(-caster.corner_inset()),
            false => Bounds::EMPTY,
        };
        let [ambient, spot] = [0, 1].map(|which| {
            // A caster that is small beside its blur never casts the full shadow.
            let spread = if which == 0 { shadow.spread } else { 0.0 };
            let sigmas = (caster.rect.size() + 2.0 * spread) / shadow.sigmas[which];
            Shadow::ALPHAS[which] * (sigmas / 2.0).min(Vec2::ONE).element_product()
        });
        let blur = [shadow.sigmas[0], shadow.sigmas[1], shadow.offset.x, shadow.offset.y];
        let texels = [caster.rect.edges(), blur, [shadow.alpha, shadow.spread, ambient, spot]];
        let brush =
            Brush { needs: Needs::SHADOW, flags: records::Quad::SHADOW, texels, ..Brush::SOLID };
        let cover = self.quad(Rounded { rect: shadow.bounds(), ..caster }, [0, 0, 0, u8::MAX]);
        self.look_at(cover.content);
        self.put(Quad { brush, hollow, hard: records::Quad::HARD_EDGES, ..cover });
        Some(())
    }
}

/// Whether the node begins by filling `outline` with an opaque colour, and nothing takes that away.
fn is_opaque_within(node: &RenderNode, outline: &Rounded) -> bool {
    let (size, (under, _)) = (node.properties().size(), own_ops(node));
    let is_opaque = |color: Color| color.components[3] >= 1.0;
    let shape = match (Framed::of(under), under) {
        (Some(pair), _) if is_opaque(pair.fill) && is_opaque(pair.border) => pair.shape,
        (_, [Op::Fill(shape, Paint::Solid(color)), ..]) if is_opaque(*color) => shape,
        _ => return false,
    };
    Rounded::of(shape, size).is_some_and(|filled| filled.encloses(outline))
        && Bounds::from(size.to_rect()).contains(outline.rect)
        && blur_of(node) == 0.0
        && backdrop_shape(node).is_none()
}
