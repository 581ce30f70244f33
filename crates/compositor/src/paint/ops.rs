//! Drawing a display list.

use glam::{DMat3, DVec2, DVec3};
use rendernode_tree::draw::Op;
use rendernode_tree::kurbo::{Join, Point, Rect, Size, Stroke};
use rendernode_tree::peniko::{Extend, Gradient, GradientKind};
use rendernode_tree::{Paint, Shape};

use super::Painter;
use super::pen::Pen;
use super::quad::{Brush, Quad};
use crate::cache::{self, Outline};
use crate::device::{Needs, Owner, records};
use crate::geometry::{Bounds, Matrix, Rounded};
use crate::scene::viewport;

impl Painter<'_> {
    /// Draws the steps of a list from number `first` on. Returns what [`draw`](Self::draw) returns
    /// for the last.
    #[inline(never)]
    pub(super) fn draw_ops(
        &mut self,
        pen: &Pen,
        (slot, first): (u32, usize),
        ops: &[Op],
        size: Size,
    ) -> Option<u32> {
        // With no pen, nothing in the scope can be seen.
        let (mut pen, mut size) = (Some(*pen), size);
        let mut last = None;
        for (op, step) in ops.iter().zip(first as u32..) {
            let owner = Owner::new(slot, step);
            match op {
                Op::PushTransform(_) | Op::PushViewport(..) | Op::PushClip(_) => {
                    self.memory.scopes.push((pen, size));
                    if pen.as_mut().and_then(|pen| self.enter(pen, &mut size, owner, op)).is_none()
                    {
                        pen = None;
                    }
                }
                Op::Pop => (pen, size) = self.memory.scopes.pop()?,
                _ => last = pen.as_ref().and_then(|pen| self.draw_op(pen, owner, op, size)),
            }
        }
        last
    }

    fn enter(&mut self, pen: &mut Pen, size: &mut Size, owner: Owner, op: &Op) -> Option<()> {
        match op {
            Op::PushTransform(first) => self.transform(pen, owner, (*first).into()),
            Op::PushViewport(region, inner, fit) => {
                let outer = std::mem::replace(size, *inner);
                self.transform(pen, owner, viewport(*region, *inner, **fit, outer).into())
            }
            Op::PushClip(shape) => self.clip(pen, owner, shape, *size),
            _ => None,
        }
    }

    fn draw_op(&mut self, pen: &Pen, owner: Owner, op: &Op, size: Size) -> Option<u32> {
        let (shape, paint, by_formula) = match op {
            Op::Fill(shape, paint) => {
                (shape, paint, Rounded::of(shape, size).map(|shape| (shape, 0.0)))
            }
            Op::Border(shape, paint, width) if *width > 0.0 => {
                (shape, paint, Rounded::of(shape, size).map(|shape| (shape, *width)))
            }
            Op::Stroke(shape, paint, stroke) if stroke.width > 0.0 => {
                (shape, paint, stroke_as_border(shape, size, stroke))
            }
            Op::Image(region, image) => {
                self.draw_image(pen, owner, region.resolve(size), image);
                return None;
            }
            Op::Text(text) => {
                self.draw_text(pen, owner, text, size);
                return None;
            }
            _ => return None,
        };
        if let Some((rounded, width)) = by_formula {
            let border = if width * 2.0 < rounded.rect.size().min_element() { width } else { 0.0 };
            let quad = self.painted(pen, rounded, paint, shape.bounds(size))?;
            return self.draw(pen, owner, Quad { border, ..quad });
        }
        let mut outline = Outline { shape, size, stroke: None };
        match op {
            Op::Stroke(.., stroke) => {
                outline.stroke = Some(stroke);
                self.draw_outline(pen, owner, &outline, paint);
            }
            Op::Border(.., width) => {
                let (mut pen, stroke) = (*pen, Stroke::new(f64::from(*width) * 2.0));
                self.clip_outline(&mut pen, owner.child(2), &outline)?;
                self.draw_outline(
                    &pen,
                    owner,
                    &Outline { stroke: Some(&stroke), ..outline },
                    paint,
                );
            }
            _ => drop(self.draw_outline(pen, owner, &outline, paint)),
        }
        None
    }

    fn draw_outline(
        &mut self,
        pen: &Pen,
        owner: Owner,
        outline: &Outline<'_>,
        paint: &Paint,
    ) -> Option<()> {
        if let Paint::Solid(color) = paint {
            let raster = self.path_raster(pen, owner, outline)?;
            self.draw_raster(pen, owner, &raster, color.to_rgba8().to_u8_array());
        } else {
            let mut pen = *pen;
            self.clip_outline(&mut pen, owner, outline)?;
            let cover = Rounded::sharp(outline.bounds());
            let quad = self.painted(&pen, cover, paint, outline.shape.bounds(outline.size))?;
            self.draw(&pen, owner, quad);
        }
        Some(())
    }

    /// A quad filled with `paint`. A relative gradient lies in `frame`.
    fn painted(&mut self, pen: &Pen, shape: Rounded, paint: &Paint, frame: Rect) -> Option<Quad> {
        let (gradient, frame) = match paint {
            Paint::Solid(color) => return Some(Quad::solid(shape, color.to_rgba8().to_u8_array())),
            Paint::Gradient(gradient) => (gradient, Rect::new(0.0, 0.0, 1.0, 1.0)),
            Paint::RelativeGradient(gradient) => (gradient, frame),
            _ => return None,
        };
        let brush = self.shows(pen, shape.rect).then(|| self.gradient_brush(gradient, frame))??;
        Some(Quad { brush, ..Quad::solid(shape, [u8::MAX; 4]) })
    }

    fn gradient_brush(&mut self, gradient: &Gradient, frame: Rect) -> Option<Brush> {
        let (tile, is_new) = cache::ramp(&mut self.caches.atlas, self.commands, gradient)?;
        self.stats.rasters_made += usize::from(is_new);
        let limits @ [left, row, right, _] = self.sampling_limits(tile);
        let place = |at: Point| {
            DVec2::new(frame.x0 + at.x * frame.width(), frame.y0 + at.y * frame.height())
        };
        let (kind, origin, axis, [first, second]) = match gradient.kind {
            GradientKind::Linear(line) => {
                let (start, along) = (place(line.start), place(line.end) - place(line.start));
                let slope = along / along.length_squared();
                if gradient.extend == Extend::Pad || !slope.is_finite() {
                    // The ramp is then just a texture. One of no length shows its last colour.
                    let (slope, base) =
                        if slope.is_finite() { (slope, left) } else { (DVec2::ZERO, right) };
                    let slope = slope * f64::from(right - left);
                    let offset = DVec3::new(f64::from(base) - slope.dot(start), row.into(), 1.0);
                    let map =
                        Matrix(DMat3::from_cols(DVec3::X * slope.x, DVec3::X * slope.y, offset));
                    return Some(Brush::texture(tile.page, &map, limits));
                }
                (records::Quad::LINEAR, start, slope, [0.0; 2])
            }
            GradientKind::Radial(cone) => {
                let (start, end) = (place(cone.start_center), place(cone.end_center));
                let radii = [cone.start_radius, cone.end_radius - cone.start_radius];
                if start == end && radii[1] == 0.0 {
                    return None;
                }
                (records::Quad::RADIAL, start, end - start, radii)
            }
            GradientKind::Sweep(fan) => {
                let rate = (fan.end_angle - fan.start_angle).recip().clamp(-1e6, 1e6);
                (records::Quad::SWEEP, place(fan.center), DVec2::ZERO, [fan.start_angle, rate])
            }
        };
        let extend = match gradient.extend {
            Extend::Pad => 0,
            Extend::Repeat => records::Quad::REPEAT,
            Extend::Reflect => records::Quad::REFLECT,
        };
        let geometry = [origin.x, origin.y, axis.x, axis.y].map(|entry| entry as f32);
        Some(Brush {
            needs: Needs::GRADIENT,
            flags: kind | extend,
            page: tile.page,
            texels: [geometry, [first, second, left, right - left]],
            more: [row, 0.0, 0.0],
            ..Brush::SOLID
        })
    }
}

/// The border, and its width, that covers just what a stroke would, if there is one.
fn stroke_as_border(shape: &Shape, size: Size, stroke: &Stroke) -> Option<(Rounded, f32)> {
    let edge = Rounded::of(shape, size).filter(|edge| !edge.oval && !edge.rect.is_empty())?;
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
