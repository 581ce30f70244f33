//! `<KeyFrameSet>`: places and values that a view passes through on its way.

use std::sync::Arc;

use rendernode_animation::Interpolator;
use rendernode_layout::PathArc;
use rendernode_tree::kurbo::{Point, Rect, Size, Vec2};
use rendernode_tree::{Lanes, PropertyKey, Value, prop};
use rustc_hash::FxHashMap;

use crate::Attributes;
use crate::layout::set;
use crate::load::Load;
use crate::xml::Element;

/// By the id of the view.
pub(super) type Keys = FxHashMap<Arc<str>, ViewKeys>;

/// Keys with their times from 0 to 1, in order, no two at the same time.
type Timed<T> = Vec<(f64, T)>;

#[derive(Debug, Default)]
pub(super) struct ViewKeys {
    pub(super) positions: Timed<KeyPosition>,
    /// Whether the positions are joined by lines.
    pub(super) linear: bool,
    pub(super) attributes: Vec<KeyedProperty>,
}

#[derive(Debug)]
pub(super) struct KeyedProperty {
    pub(super) key: PropertyKey,
    pub(super) values: Timed<Lanes>,
    pub(super) linear: bool,
}

#[derive(Clone, Copy, Debug)]
enum Basis {
    Delta,
    Path,
    Parent,
}

#[derive(Debug)]
pub(super) struct KeyPosition {
    basis: Basis,
    place: [Option<f64>; 2],
    size: [Option<f64>; 2],
    pub(super) arc: Option<PathArc>,
    pub(super) easing: Option<Interpolator>,
}

impl KeyPosition {
    /// The bounds at this key, which lies at `time` on the way between two others.
    pub(super) fn bounds(&self, time: f64, [from, to]: [Rect; 2], parent: Size) -> Rect {
        let [wider, higher] = self.size.map(|share| share.unwrap_or(time));
        let growth = to.size() - from.size();
        let size = from.size() + Size::new(growth.width * wider, growth.height * higher);
        let (way, [x, y]) = (to.center() - from.center(), self.place);
        let moved = |by: Vec2| from.center() + by - size.to_vec2() / 2.0;
        let corner = match self.basis {
            Basis::Delta => moved(Vec2::new(way.x * x.unwrap_or(time), way.y * y.unwrap_or(time))),
            Basis::Path => moved(way * x.unwrap_or(time) + way.turn_90() * y.unwrap_or(0.0)),
            Basis::Parent => {
                let (straight, room) = (moved(way * time), parent - size.trunc());
                Point::new(
                    x.map_or(straight.x, |x| x * room.width),
                    y.map_or(straight.y, |y| y * room.height),
                )
            }
        };
        Rect::from_origin_size(corner.trunc(), size.trunc().max(Size::ZERO))
    }
}

pub(super) fn read(load: &Load<'_>, frames: &Element, keys: &mut Keys) {
    for element in &frames.children {
        load.nested(element, || {
            let read = match &*element.name {
                "KeyPosition" => position,
                "KeyAttribute" => attribute,
                _ => return load.unsupported(element),
            };
            let attributes = load.attributes(element);
            let view = attributes.first(&["app:motionTarget", "app:target"]);
            let view = view.or_else(|| attributes.required("app:motionTarget"))?.id()?;
            let frame = attributes.required("app:framePosition")?;
            let percent = frame.integer()?;
            if !(0..=100).contains(&percent) {
                return frame.mismatch("a whole number from 0 to 100");
            }
            let linear = attributes.choice("app:curveFit", &[("spline", false), ("linear", true)]);
            read(&attributes, f64::from(percent) / 100.0, linear, keys.entry(view).or_default());
            attributes.finish();
            Some(())
        });
    }
}

fn position(attributes: &Attributes<'_>, time: f64, linear: Option<bool>, keys: &mut ViewKeys) {
    let bases = [
        ("deltaRelative", Basis::Delta),
        ("pathRelative", Basis::Path),
        ("parentRelative", Basis::Parent),
    ];
    let both = attributes.float("app:sizePercent");
    let key = KeyPosition {
        basis: attributes.choice("app:keyPositionType", &bases).unwrap_or(Basis::Delta),
        place: ["app:percentX", "app:percentY"].map(|name| attributes.float(name)),
        size: ["app:percentWidth", "app:percentHeight"].map(|name| attributes.float(name).or(both)),
        arc: set::arc(attributes),
        easing: set::easing(attributes),
    };
    if time == 0.0 || time == 1.0 {
        return attributes
            .warn("the constraint sets place a view at frames 0 and 100; this key is ignored");
    }
    keys.linear = linear.unwrap_or(keys.linear);
    insert(&mut keys.positions, time, key);
}

fn attribute(attributes: &Attributes<'_>, time: f64, linear: Option<bool>, keys: &mut ViewKeys) {
    let load = &attributes.load;
    let alpha = attributes.float("android:alpha").map(|alpha| (prop::ALPHA, alpha as f32));
    let stock =
        set::transform(attributes).chain(alpha).map(|(it, value)| (it.key(), value.to_lanes()));
    let custom = attributes.element.children.iter().filter_map(|child| match &*child.name {
        "CustomAttribute" => {
            let attributes = load.attributes(child);
            let custom = set::custom(&attributes);
            attributes.finish();
            custom
        }
        _ => load.unsupported(child),
    });
    for (key, value) in stock.chain(custom) {
        let known = keys.attributes.iter().position(|keyed| keyed.key == key);
        let keyed = match known {
            Some(index) => &mut keys.attributes[index],
            None => {
                keys.attributes.push_mut(KeyedProperty { key, values: Vec::new(), linear: false })
            }
        };
        keyed.linear = linear.unwrap_or(keyed.linear);
        insert(&mut keyed.values, time, value);
    }
}

/// A later key takes the place of one at the same time.
pub(super) fn insert<T>(keys: &mut Timed<T>, time: f64, key: T) {
    match keys.binary_search_by(|other| other.0.total_cmp(&time)) {
        Ok(index) => keys[index].1 = key,
        Err(index) => keys.insert(index, (time, key)),
    }
}
