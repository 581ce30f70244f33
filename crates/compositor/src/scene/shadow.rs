//! Where a node's shadows lie.
//!
//! Their sizes and opacities are Android's. The light is not a point but comes from one direction,
//! above and ahead, so that a shadow does not change when its node moves or scrolls.

use glam::Vec2;
use rendernode_tree::{RenderNode, Shape};

use super::measure::outer_clip;
use crate::geometry::{Bounds, Matrix};

const LIGHT_HEIGHT: f32 = 600.0;
const LIGHT_RADIUS: f32 = 800.0;

/// Sigmas beyond which a shadow is too faint to change a pixel.
const REACH: f32 = 2.3;

/// The ambient and the spot shadow of a node, in its own space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shadow<'a> {
    pub(crate) shape: &'a Shape,
    /// The part of the shape's box that casts.
    pub(crate) caster: Bounds,
    pub(crate) sigmas: [f32; 2],
    /// The factor on [`ALPHAS`](Self::ALPHAS).
    pub(crate) alpha: f32,
    /// How far the ambient shadow is grown before it is blurred.
    pub(crate) spread: f32,
    /// How far the spot shadow is moved.
    pub(crate) offset: Vec2,
}

impl<'a> Shadow<'a> {
    pub(crate) const ALPHAS: [f32; 2] = [0.039, 0.19];

    /// `matrix` is the node's own, against which the light keeps its direction.
    pub(crate) fn of(node: &'a RenderNode, matrix: &Matrix) -> Option<Self> {
        let z = Some(node.properties().z().min(LIGHT_HEIGHT / 2.0)).filter(|z| *z > 0.0)?;
        let outline = node.display_list()?.outline().filter(|outline| outline.alpha > 0.0)?;
        let caster = Bounds::from(outline.shape.bounds(node.properties().size()));
        let caster = caster.intersect(outer_clip(node));
        let (x, y) = matrix.axes();
        let down = (glam::DVec2::new(-y.x, x.x) * x.perp_dot(y).signum()).normalize_or_zero();
        let penumbra = LIGHT_RADIUS * z / (LIGHT_HEIGHT - z);
        (node.style().drawn && !caster.is_empty()).then(|| Self {
            shape: &outline.shape,
            caster,
            sigmas: [z / 5.0, penumbra * 0.4].map(|sigma| sigma.max(0.4)),
            // Or it would pop in as the node begins to rise.
            alpha: outline.alpha * z.min(1.0),
            spread: z / 4.0,
            offset: down.as_vec2() * z * 0.5,
        })
    }

    /// Around the ambient and around the spot shadow.
    pub(crate) fn each_bounds(&self) -> [Bounds; 2] {
        let [ambient, spot] = self.sigmas.map(|sigma| self.caster.inflate(sigma * REACH));
        [ambient.inflate(self.spread), spot.offset(self.offset)]
    }

    pub(crate) fn bounds(&self) -> Bounds {
        let [ambient, spot] = self.each_bounds();
        ambient.union(spot)
    }
}
