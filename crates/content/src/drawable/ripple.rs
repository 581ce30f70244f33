//! The circle that spreads from a touch.

use rendernode_tree::kurbo::{Point, Rect, Size};
use rendernode_tree::{Canvas, Lanes, Property, PropertyKey, Region, Shape, Value};

use super::{Drawable, Surface};
use crate::ColorList;

/// The radius that it starts with, as a part of the box's longer side.
const FIRST_RADIUS: f64 = 0.3;

/// A circle of colour that spreads from a touch, [over a drawable](Drawable::with_ripple).
///
/// It shows nothing, and does not run, by itself: set and animate its three properties on the node.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Ripple {
    colors: ColorList,
    mask: Option<Drawable>,
    radius: Option<f64>,
    origin: Point,
    spread: f32,
    opacity: f32,
}

impl Ripple {
    /// The point of the node that it spreads from.
    pub const ORIGIN: Property<Point> = Property::content("rippleOrigin");
    /// From 0, small and about its origin, to 1, at its full radius about the middle of the box.
    pub const SPREAD: Property<f32> = Property::content("rippleSpread");
    /// A factor on its colour's alpha; 0 at rest.
    pub const OPACITY: Property<f32> = Property::content("rippleOpacity");

    /// A ripple that grows to reach the corners of its box, and is not cut at it. As on Android,
    /// it is at most half opaque.
    pub fn new(colors: impl Into<ColorList>) -> Self {
        Self {
            colors: colors.into(),
            mask: None,
            radius: None,
            origin: Point::ZERO,
            spread: 0.0,
            opacity: 0.0,
        }
    }

    /// Shows it only where `mask` would paint.
    pub fn with_mask(self, mask: impl Into<Drawable>) -> Self {
        Self { mask: Some(mask.into()), ..self }
    }

    /// Sets its full radius.
    pub fn with_radius(self, radius: f64) -> Self {
        Self { radius: Some(radius), ..self }
    }

    pub(super) fn get(&self, key: PropertyKey) -> Option<Lanes> {
        let all = [
            (Self::ORIGIN.key(), self.origin.to_lanes()),
            (Self::SPREAD.key(), self.spread.to_lanes()),
            (Self::OPACITY.key(), self.opacity.to_lanes()),
        ];
        all.into_iter().find_map(|(own, value)| (own == key).then_some(value))
    }

    /// `key` is one of its own.
    pub(super) fn set(&mut self, key: PropertyKey, value: Lanes) {
        match key {
            _ if key == Self::ORIGIN.key() => self.origin = Point::from_lanes(value),
            _ if key == Self::SPREAD.key() => self.spread = value[0],
            _ => self.opacity = value[0],
        }
    }

    pub(super) fn paint(&self, canvas: &mut Canvas<'_>, on: Surface) {
        let opacity = canvas.animated(Self::OPACITY).unwrap_or(self.opacity);
        if opacity <= 0.0 {
            return;
        }
        let spread = f64::from(canvas.animated(Self::SPREAD).unwrap_or(self.spread));
        let (origin, room) =
            (canvas.animated(Self::ORIGIN).unwrap_or(self.origin), on.rect(canvas));
        let first = FIRST_RADIUS * room.size().max_side();
        let radius =
            first + (self.radius.unwrap_or(room.size().to_vec2().hypot() / 2.0) - first) * spread;
        let across = 2.0 * radius.max(0.0);
        let circle =
            Rect::from_center_size(origin.lerp(room.center(), spread), Size::new(across, across));
        let circle = Shape::Oval(Region::new(Rect::ZERO, circle));
        let color = self.colors.color(on.states);
        let color = color.with_alpha(color.components[3].min(0.5) * opacity.min(1.0) * on.alpha);
        match &self.mask {
            Some(mask) => {
                let on = Surface {
                    tint: Some(color),
                    viewport: on.viewport,
                    ..Surface::new(on.region, on.states)
                };
                canvas.with_clip(circle, |canvas| mask.paint(canvas, on));
            }
            None => canvas.fill(circle, color),
        }
    }
}
