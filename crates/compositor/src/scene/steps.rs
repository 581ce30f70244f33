//! Reading a node's display list.

use glam::Vec4;
use rendernode_tree::draw::Op;
use rendernode_tree::kurbo::{Affine, Size};
use rendernode_tree::{Color, Paint, Region, RenderNode, ScaleType, Shape};

/// The steps under and over a node's children.
#[inline]
pub(crate) fn own_ops(node: &RenderNode) -> (&[Op], &[Op]) {
    node.display_list().map_or((&[], &[]), |list| (list.under(), list.over()))
}

/// The map from a viewport's box to what is around it.
pub(crate) fn viewport(region: Region, inner: Size, fit: ScaleType, outer: Size) -> Affine {
    let room = region.resolve(outer);
    fit.matrix(inner, room.size()).then_translate(room.origin().to_vec2())
}

/// A fill and the border over its edge, which are one quad and so fade with no layer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Framed<'a> {
    /// The outer edge of the border.
    pub(crate) shape: &'a Shape,
    pub(crate) fill: Color,
    /// How far inside that the fill begins.
    pub(crate) inset: f32,
    pub(crate) border: Color,
    pub(crate) width: f32,
}

impl<'a> Framed<'a> {
    /// The first two steps, if they are such a pair in a node of any size.
    #[inline]
    pub(crate) fn of(ops: &'a [Op]) -> Option<Self> {
        const SLACK: f32 = 1e-3;
        let [
            Op::Fill(inner, Paint::Solid(fill)),
            Op::Border(shape, Paint::Solid(border), width),
            ..,
        ] = ops
        else {
            return None;
        };
        let (regions, radii) = match (inner, shape) {
            (Shape::Rect(inner, small), Shape::Rect(outer, large)) => {
                ([inner, outer], [*small, *large])
            }
            (Shape::Oval(inner), Shape::Oval(outer)) => ([inner, outer], [[0.0; 4]; 2]),
            _ => return None,
        };
        let [(fractions, inner), (outer_fractions, outer)] = regions.map(|region| region.parts());
        let insets = (Vec4::from(inner) - Vec4::from(outer)) * Vec4::new(1.0, 1.0, -1.0, -1.0);
        let (inset, [small, large]) = (insets.x, radii.map(Vec4::from));
        let concentric = small.abs_diff_eq((large - inset).max(Vec4::ZERO), SLACK);
        let even = fractions == outer_fractions && insets.abs_diff_eq(Vec4::splat(inset), SLACK);
        (concentric && even && (0.0..=*width).contains(&inset)).then_some(Self {
            shape,
            fill: *fill,
            inset,
            border: *border,
            width: *width,
        })
    }
}
