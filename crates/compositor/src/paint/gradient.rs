//! Gradients, in the terms of the shaders.

use glam::DVec2;
use rendernode_tree::kurbo::{Affine, Point, Rect};
use rendernode_tree::peniko::{Extend, Gradient, GradientKind};

use super::Painter;
use super::quad::Brush;
use crate::cache;
use crate::device::{Needs, records};

impl Painter<'_> {
    /// The gradient's points are fractions of `frame`.
    pub(super) fn gradient_brush(&mut self, gradient: &Gradient, frame: Rect) -> Option<Brush> {
        let key = cache::ramp(&mut self.caches.atlas, self.commands, gradient)?;
        let (_, tile) = self.keep(key).next()?;
        let limits @ [left, _, right, _] = Brush::limits(tile);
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
                    let offset = f64::from(base) - slope.dot(start);
                    let mut brush = Brush::texture(
                        tile,
                        Affine::new([slope.x, 0.0, slope.y, 0.0, offset, 0.5]),
                    );
                    brush.needs |= Needs::RAMP;
                    brush.flags |= records::Quad::RAMP;
                    return Some(brush);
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
        let [x, y, ..] = tile.rect.bounds().edges();
        let texels = [geometry, [first, second, x, y], limits];
        Some(Brush {
            needs: Needs::GRADIENT | Needs::SHAPE,
            flags: kind | extend,
            page: tile.page,
            texels,
        })
    }
}
