//! Painting the steps of a display list.

use glam::{Vec4, Vec4Swizzles};
use rendernode_tree::draw::Op;
use rendernode_tree::kurbo::{Affine, Join, Size, Stroke, Vec2};
use rendernode_tree::{Color, Paint, RenderNode, Shape};
use smallvec::SmallVec;

use super::quad::Quad;
use super::{Painter, Scope, Traits};
use crate::device::records::Border;
use crate::geometry::{Bounds, Form, Outline, Rounded};
use crate::scene::{Flags, Framed, clipping_outline, own_ops, viewport};

impl Painter<'_> {
    /// Begins on a node of this size, to whose left, top, right and bottom edge so much is added.
    #[inline]
    pub(crate) fn enter_box(&mut self, size: Size, edges: Vec4) {
        let [left, top, right, bottom] = edges.as_dvec4().to_array();
        self.scope.shift = Vec2::new(left, top) - self.extras.origin;
        self.scope.size = Size::new(size.width + right - left, size.height + bottom - top);
        self.edges = edges;
        self.drawing.form |= Form::UPRIGHT.when(edges != Vec4::ZERO);
    }

    #[inline]
    pub(super) fn paint_node(&mut self, node: &RenderNode, edges: Vec4, flags: Flags) {
        let (size, (under, over)) = (node.properties().size(), own_ops(node));
        self.enter_box(size, edges);
        if node.style().clip_to_bounds {
            self.bounds = (self.scope.size.to_rect() + self.scope.shift).into();
        }
        let outline = clipping_outline(node);
        let shown = outline.is_none_or(|shape| self.clip(shape).is_some());
        self.drawing.traits =
            self.drawing.traits.without(Traits::SHAPES.when(outline.is_some() || !over.is_empty()));
        if flags.has(Flags::PARENT) {
            self.keep_cuts(node, outline, shown);
        }
        if !shown || self.bounds.is_empty() {
            self.drawing.traits = self.drawing.traits.without(Traits::SHAPES);
        } else {
            self.paint_ops(under);
            self.drawing.under = self.drawing.count;
            if !over.is_empty() {
                self.paint_ops(over);
            }
        }
    }

    /// Fills a shape of the node with one colour.
    pub(crate) fn fill(&mut self, shape: &Shape, color: Color) {
        self.paint_op(&Op::Fill(shape.clone(), color.into()));
    }

    #[inline(always)]
    pub(super) fn paint_ops(&mut self, mut ops: &[Op]) {
        while let [op, rest @ ..] = ops {
            if let Some(Framed { shape, fill, inset, border, width }) = Framed::of(ops)
                && let Some(shape) = self.rounded(shape)
            {
                let band = Border { color: bytes(border), width, fill_inset: inset, padding: 0 };
                self.solid(shape, bytes(fill), (width > 0.0).then_some(band));
                (ops, self.step) = (&ops[2..], self.step + 2);
            } else if let Op::Fill(shape, Paint::Solid(color)) = op
                && let Some(shape) = self.rounded(shape)
            {
                self.solid(shape, bytes(*color), None);
                (ops, self.step) = (rest, self.step + 1);
            } else {
                let end = self.step + ops.len() as u32;
                ops = self.paint_other(op, rest);
                self.step = end - ops.len() as u32;
            }
        }
    }

    /// Paints a step, with all up to its pop if it is a push, and returns the steps after that.
    #[inline(never)]
    fn paint_other<'a>(&mut self, op: &Op, mut rest: &'a [Op]) -> &'a [Op] {
        let is_push =
            |op: &Op| matches!(op, Op::PushTransform(_) | Op::PushViewport(..) | Op::PushClip(_));
        self.drawing.traits = self.drawing.traits.without(Traits::SHAPES);
        if !is_push(op) {
            self.paint_op(op);
            return rest;
        }
        // With each scope that was left for another, whether anything in it can be seen.
        let mut outer = SmallVec::<[(Scope, bool); 4]>::from_elem((self.scope, true), 1);
        let (mut shown, end) = (self.enter(op).is_some(), self.step + 1 + rest.len() as u32);
        while !outer.is_empty() {
            self.step = end - rest.len() as u32;
            let flat = rest.iter().position(|op| is_push(op) || matches!(op, Op::Pop));
            let (steps, others) = rest.split_at(flat.unwrap_or(rest.len()));
            if shown {
                self.paint_ops(steps);
            }
            rest = others;
            if let Some(op) = rest.split_off_first().filter(|op| is_push(op)) {
                outer.push((self.scope, shown));
                shown = shown && self.enter(op).is_some();
            } else if let Some(scope) = outer.pop() {
                (self.scope, shown) = scope;
                self.clips.truncate(self.scope.clips);
            }
        }
        rest
    }

    fn enter(&mut self, op: &Op) -> Option<()> {
        match op {
            Op::PushTransform(first) => self.transform(*first),
            Op::PushViewport(region, inner, fit) => {
                let outer = std::mem::replace(&mut self.scope.size, *inner);
                self.transform(viewport(*region, *inner, **fit, outer))
            }
            Op::PushClip(shape) => self.clip(shape),
            _ => None,
        }
    }

    /// Puts `first` before the coordinates of the steps.
    pub(super) fn transform(&mut self, first: Affine) -> Option<()> {
        if first.as_coeffs()[..4] == [1.0, 0.0, 0.0, 1.0] {
            self.scope.shift += first.translation();
            return Some(());
        }
        let map = self.map() * first;
        (self.scope.map, self.scope.shift) = (Some(map), Vec2::ZERO);
        self.to_surface(map).is_invertible().then_some(())
    }

    /// A shape in the coordinates of the quads, unless it is a path.
    #[inline(always)]
    pub(super) fn rounded(&self, shape: &Shape) -> Option<Rounded> {
        let mut rounded = Rounded::placed(shape, self.scope.size, self.scope.shift)?;
        // A circle that snapping has drawn out by a pixel is best taken for a stadium.
        if rounded.oval {
            let size = rounded.rect.size() - (self.edges.zw() - self.edges.xy());
            rounded.oval = (size.x - size.y).abs() > 2e-4;
        }
        Some(rounded)
    }

    fn paint_op(&mut self, op: &Op) -> Option<()> {
        let size = self.scope.size;
        let (shape, paint, by_formula) = match op {
            Op::Fill(shape, paint) => (shape, paint, self.rounded(shape).map(|shape| (shape, 0.0))),
            Op::Border(shape, paint, width) if *width > 0.0 => {
                (shape, paint, self.rounded(shape).map(|shape| (shape, *width)))
            }
            Op::Stroke(shape, paint, stroke) if stroke.width > 0.0 => {
                (shape, paint, self.rounded(shape).and_then(|edge| stroke_as_border(edge, stroke)))
            }
            Op::Image(region, image) => return self.image(*region, image),
            Op::Text(text) => return self.text(text),
            _ => return None,
        };
        if let Some((rounded, width)) = by_formula {
            let hollow = width > 0.0 && width * 2.0 < rounded.rect.size().min_element();
            let quad = self.painted(rounded, paint, shape)?;
            let border = hollow.then_some(Border { color: quad.color, width, ..Border::default() });
            let color =
                if hollow && matches!(paint, Paint::Solid(_)) { [0; 4] } else { quad.color };
            return self.put(Quad { border, color, ..quad });
        }
        let (outline, outer) = (Outline { shape, size, stroke: None }, self.scope);
        let painted = match op {
            Op::Stroke(.., stroke) => {
                self.paint_outline(&Outline { stroke: Some(stroke), ..outline }, paint)
            }
            Op::Border(.., width) => self.clip_outline(&outline).and_then(|()| {
                let stroke = Stroke::new(f64::from(*width) * 2.0);
                self.paint_outline(&Outline { stroke: Some(&stroke), ..outline }, paint)
            }),
            _ => self.paint_outline(&outline, paint),
        };
        self.scope = outer;
        self.clips.truncate(outer.clips);
        painted
    }

    /// It may leave a clip in force.
    fn paint_outline(&mut self, outline: &Outline<'_>, paint: &Paint) -> Option<()> {
        if let Paint::Solid(color) = paint {
            return self.path(outline, bytes(*color));
        }
        self.clip_outline(outline)?;
        let Vec2 { x, y } = self.scope.shift;
        let cover = Rounded::sharp(outline.bounds().offset(glam::DVec2::new(x, y).as_vec2()));
        let quad = self.painted(cover, paint, outline.shape)?;
        self.put(quad)
    }

    /// A quad filled with `paint`. A relative gradient lies in the box around `frame`.
    fn painted(&mut self, shape: Rounded, paint: &Paint, frame: &Shape) -> Option<Quad> {
        let (gradient, frame) = match paint {
            Paint::Solid(color) => return Some(self.quad(shape, bytes(*color))),
            Paint::Gradient(gradient) => (gradient, Size::new(1.0, 1.0).to_rect()),
            Paint::RelativeGradient(gradient) => (gradient, frame.bounds(self.scope.size)),
            _ => return None,
        };
        let brush = self.gradient_brush(gradient, frame + self.scope.shift)?;
        Some(Quad { brush, ..self.quad(shape, [u8::MAX; 4]) })
    }
}

/// sRGB with straight alpha.
#[inline]
pub(super) fn bytes(color: Color) -> [u8; 4] {
    // At this size the last bit of an `f32` is 1, so adding it leaves the rounded number there.
    let levels = Vec4::from(color.components).clamp(Vec4::ZERO, Vec4::ONE) * 255.0 + 1e-3;
    (levels + 8_388_608.0).to_array().map(|level| level.to_bits() as u8)
}

/// The border, and its width, that covers just what a stroke would, if there is one.
fn stroke_as_border(edge: Rounded, stroke: &Stroke) -> Option<(Rounded, f32)> {
    let edge = Some(edge).filter(|edge| !edge.oval && !edge.rect.is_empty())?;
    let half = (stroke.width * 0.5) as f32;
    let corner = match stroke.join {
        Join::Round => Some(half),
        Join::Miter if stroke.miter_limit >= std::f64::consts::SQRT_2 => Some(0.0),
        _ => None,
    };
    let mut radii = edge.radii;
    for radius in &mut radii {
        *radius = if *radius > 0.0 { *radius + half } else { corner? };
    }
    let rect: Bounds = edge.rect.inflate(half);
    stroke.dash_pattern.is_empty().then_some((Rounded { rect, radii, ..edge }, half * 2.0))
}
