//! A drawable as the content of a node, and the properties that it offers.

use std::sync::Arc;

use rendernode_tree::kurbo::Size;
use rendernode_tree::{
    Canvas, Color, Content, Error, Lanes, MeasureSpec, Measurement, PaintSet, PaintValue,
    PropertyKey, Region, Result, Value, prop,
};

use super::{Drawable, Effect, Kind, ShapeDrawable, Surface};
use crate::States;

impl Content for Drawable {
    fn record(&mut self, canvas: &mut Canvas<'_>) {
        let mut shown = self.clone();
        if let Some(frame) = canvas.animated(prop::FRAME) {
            shown.set(prop::FRAME.key(), frame.to_lanes(), self.states);
        }
        // An animation needs a fill or a stroke to act on, even if its target is to have none.
        for key in [PaintValue::Background, PaintValue::Stroke, PaintValue::StrokeWidth]
            .map(PaintValue::key)
        {
            if canvas.holds(key)
                && let Some(target) = shown.get(key, self.states)
            {
                shown.set(key, target, self.states);
            }
        }
        let on = Surface { follows: PaintSet::ALL, ..Surface::new(Region::BOUNDS, self.states) };
        shown.outline(canvas, on);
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

    fn is_same(&self, other: &Self) -> bool {
        self == other
    }

    fn snapshot(&self) -> Option<Self> {
        Some(self.clone())
    }
}

impl Drawable {
    /// A property's value in the lowest part that has it. A stroke or a tint that no part has is
    /// nothing, if one can be added.
    pub(crate) fn get(&self, key: PropertyKey, states: States) -> Option<Lanes> {
        let can_add = || match key.paint_value() {
            Some(PaintValue::Stroke | PaintValue::StrokeWidth) => self.has_shape(states),
            Some(PaintValue::Tint) => !matches!(self.kind, Kind::Empty),
            _ => false,
        };
        self.own(key, states).or_else(|| can_add().then(Lanes::default))
    }

    /// A property's value in the lowest part that has it.
    pub(crate) fn own(&self, key: PropertyKey, states: States) -> Option<Lanes> {
        match (&self.kind, key.paint_value()) {
            (Kind::Color(color), Some(PaintValue::Background)) => Some(color.to_lanes()),
            (Kind::Color(_), Some(PaintValue::CornerRadius)) => Some(0.0_f32.to_lanes()),
            (Kind::Shape(shape), value) => shape.get(value?, states),
            (Kind::Bitmap(bitmap), Some(PaintValue::Tint)) => {
                bitmap.paint.tint.map(Value::to_lanes)
            }
            (Kind::Frames(frames), _) if key == prop::FRAME.key() => {
                Some(frames.position.to_lanes())
            }
            (Kind::Altered(altered), Some(PaintValue::Background | PaintValue::Tint))
                if let Effect::Tint(tint) = &altered.1 =>
            {
                Some(tint.color(states).to_lanes())
            }
            (Kind::Altered(altered), None)
                if let Effect::Ripple(ripple) = &altered.1
                    && let Some(value) = ripple.get(key) =>
            {
                Some(value)
            }
            _ => self.parts(states).find_map(|part| part.own(key, states)),
        }
    }

    /// Changes what [`get`](Self::get) returns.
    pub(crate) fn set(&mut self, key: PropertyKey, lanes: Lanes, states: States) {
        let (value, is_new) = (key.paint_value(), self.own(key, states).is_none());
        let part = match (&mut self.kind, value) {
            (_, Some(PaintValue::Tint)) if is_new => {
                return *self = std::mem::take(self).with_tint(Color::from_lanes(lanes));
            }
            (Kind::Color(color), Some(PaintValue::Background)) => {
                return *color = Color::from_lanes(lanes);
            }
            (Kind::Color(color), Some(_)) => {
                self.kind = Kind::Shape(Arc::new(ShapeDrawable::rectangle().with_fill(*color)));
                Some(self)
            }
            (Kind::Shape(shape), Some(value)) => {
                return Arc::make_mut(shape).set(value, lanes, states);
            }
            (Kind::Bitmap(bitmap), Some(PaintValue::Tint)) => {
                return Arc::make_mut(bitmap).paint.tint = Some(Color::from_lanes(lanes));
            }
            (Kind::Frames(frames), _) if key == prop::FRAME.key() => {
                return Arc::make_mut(frames).position = f32::from_lanes(lanes);
            }
            (Kind::Frames(frames), _) => Arc::make_mut(frames).shown_mut(),
            (Kind::Selector(selector), _) => Arc::make_mut(selector).shown_mut(states),
            (Kind::Layers(layers), _) => {
                Arc::make_mut(layers).all_mut().find(|layer| match is_new {
                    true => layer.get(key, states).is_some(),
                    false => layer.own(key, states).is_some(),
                })
            }
            (Kind::Altered(altered), _) => match (Arc::make_mut(altered), value) {
                ((_, Effect::Tint(tint)), Some(PaintValue::Background | PaintValue::Tint)) => {
                    return tint.set(states, Color::from_lanes(lanes));
                }
                ((_, Effect::Ripple(ripple)), None) if ripple.get(key).is_some() => {
                    return ripple.set(key, lanes);
                }
                ((inner, _), _) => Some(inner),
            },
            _ => None,
        };
        if let Some(part) = part {
            part.set(key, lanes, states);
        }
    }

    fn has_shape(&self, states: States) -> bool {
        matches!(self.kind, Kind::Color(_) | Kind::Shape(_))
            || self.parts(states).any(|part| part.has_shape(states))
    }
}
