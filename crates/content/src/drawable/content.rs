//! A drawable as the content of a node, and the properties that it offers.

use std::sync::Arc;

use rendernode_tree::kurbo::Size;
use rendernode_tree::{
    Canvas, Color, Content, Error, Lanes, MeasureSpec, Measurement, PropertyKey, Region, Result,
    Value, prop,
};

use super::{Drawable, Effect, Kind, ShapeDrawable, Surface};
use crate::States;

impl Content for Drawable {
    fn record(&mut self, canvas: &mut Canvas<'_>) {
        let mut shown = self.clone();
        let animated = [
            (prop::FRAME.key(), canvas.animated(prop::FRAME).map(Value::to_lanes)),
            (prop::CORNER_RADIUS.key(), canvas.animated(prop::CORNER_RADIUS).map(Value::to_lanes)),
            (
                prop::BACKGROUND_COLOR.key(),
                canvas.animated(prop::BACKGROUND_COLOR).map(Value::to_lanes),
            ),
        ];
        for (key, value) in animated {
            if let Some(value) = value {
                shown.set(key, value, self.states);
            }
        }
        let on = Surface::new(Region::BOUNDS, self.states);
        if let Some((shape, opacity)) = shown.outline(on) {
            canvas.set_outline(shape, opacity);
        }
        shown.paint(canvas, on);
    }

    fn measure(&mut self, _width: MeasureSpec, _height: MeasureSpec) -> Measurement {
        Measurement::new(self.natural_size())
    }

    fn property(&self, key: PropertyKey, _size: Size) -> Option<Lanes> {
        self.get(key, self.states)
    }

    fn set_property(&mut self, key: PropertyKey, value: Lanes) {
        self.set(key, value, self.states);
    }

    fn validate(&self) -> Result<()> {
        if !(self.natural_size().is_finite() && self.padding().is_finite()) {
            return Err(Error::NotFinite("the size and padding of a drawable"));
        }
        Canvas::check_finite(|canvas| self.draw(canvas, Region::BOUNDS))
    }
}

impl Drawable {
    /// A property's value in the lowest part that has it.
    pub(crate) fn get(&self, key: PropertyKey, states: States) -> Option<Lanes> {
        let is_color = key == prop::BACKGROUND_COLOR.key();
        match &self.kind {
            Kind::Color(color) if is_color => Some(color.to_lanes()),
            Kind::Color(_) if key == prop::CORNER_RADIUS.key() => Some(0.0_f32.to_lanes()),
            Kind::Shape(shape) => shape.get(key, states),
            Kind::Frames(frames) if key == prop::FRAME.key() => Some(frames.position.to_lanes()),
            Kind::Altered(altered) if is_color && let Effect::Tint(tint) = &altered.1 => {
                Some(tint.color(states).to_lanes())
            }
            _ => self.parts(states).find_map(|part| part.get(key, states)),
        }
    }

    /// Changes what [`get`](Self::get) returns.
    pub(crate) fn set(&mut self, key: PropertyKey, value: Lanes, states: States) {
        let is_color = key == prop::BACKGROUND_COLOR.key();
        let part = match &mut self.kind {
            Kind::Color(color) if is_color => return *color = Color::from_lanes(value),
            Kind::Color(color) => {
                *self = Self {
                    states: self.states,
                    ..ShapeDrawable::rectangle().with_fill(*color).into()
                };
                Some(self)
            }
            Kind::Shape(shape) => return Arc::make_mut(shape).set(key, value),
            Kind::Frames(frames) if key == prop::FRAME.key() => {
                return Arc::make_mut(frames).position = f32::from_lanes(value);
            }
            Kind::Frames(frames) => Arc::make_mut(frames).shown_mut(),
            Kind::Selector(selector) => Arc::make_mut(selector).shown_mut(states),
            Kind::Layers(layers) => {
                Arc::make_mut(layers).all_mut().find(|layer| layer.get(key, states).is_some())
            }
            Kind::Altered(altered) => match Arc::make_mut(altered) {
                (_, Effect::Tint(tint)) if is_color => {
                    return *tint = Color::from_lanes(value).into();
                }
                (inner, _) => Some(inner),
            },
            Kind::Empty | Kind::Bitmap(_) | Kind::Vector(_) => None,
        };
        if let Some(part) = part {
            part.set(key, value, states);
        }
    }
}
