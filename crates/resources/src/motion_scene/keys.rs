//! `<KeyFrameSet>`: places and values that a view passes through on its way.

use std::sync::Arc;

use rendernode_animation::Interpolator;
use rendernode_layout::{ConstraintSet, PathArc, Target};
use rendernode_tree::kurbo::{Point, Rect, Size, Vec2};
use rendernode_tree::{Lanes, Property, PropertyKey, Value, prop};
use rustc_hash::FxHashMap;

use super::PROGRESS;
use super::wave::{Oscillator, Swing, Wave};
use crate::Attributes;
use crate::diagnostic::quote;
use crate::layout::set;
use crate::load::Load;
use crate::value::Extent;
use crate::xml::Element;

pub(super) type Keys = FxHashMap<Target, ViewKeys>;

/// Keys with their times from 0 to 1, in order, no two at the same time.
pub(super) type Timed<T> = Vec<(f64, T)>;

#[derive(Debug, Default)]
pub(super) struct ViewKeys {
    pub(super) positions: Timed<KeyPosition>,
    /// Whether the positions are joined by lines.
    pub(super) linear: bool,
    pub(super) attributes: Vec<KeyedProperty>,
    pub(super) cycles: Vec<Cycle>,
    pub(super) triggers: Vec<KeyTrigger>,
}

impl ViewKeys {
    pub(super) fn properties(&self) -> impl Iterator<Item = PropertyKey> {
        let cycles = self.cycles.iter().map(|cycle| cycle.property.key());
        let set = self.triggers.iter().flat_map(|it| &it.custom).map(|it| it.0);
        self.attributes.iter().map(|keyed| keyed.key).chain(cycles).chain(set)
    }

    /// The values that keys give the view at `time`, which is 0 or 1.
    pub(super) fn at_rest(&self, time: f64) -> impl Iterator<Item = (PropertyKey, Lanes)> {
        let keyed = self.attributes.iter().filter_map(move |keyed| {
            keyed.values.iter().find(|it| it.0 == time).map(|&(_, value)| (keyed.key, value))
        });
        let cycles = self.cycles.iter().filter(|cycle| !cycle.by_time);
        keyed.chain(
            cycles.map(move |it| (it.property.key(), (it.oscillator().at(time) as f32).to_lanes())),
        )
    }
}

#[derive(Debug)]
pub(super) struct Cycle {
    pub(super) property: Property<f32>,
    /// Whether it swings as time passes, and not as progress is made.
    pub(super) by_time: bool,
    wave: Wave,
    keys: Timed<Swing>,
}

impl Cycle {
    pub(super) fn oscillator(&self) -> Oscillator {
        Oscillator::new(&self.wave, &self.keys)
    }
}

/// Methods to call when the progress passes a point.
#[derive(Clone, Debug)]
pub(crate) struct KeyTrigger {
    pub(crate) at: f64,
    /// How far the progress must go from there before a method is called again.
    pub(crate) slack: f64,
    /// For passing either way, forward, and backward.
    pub(crate) methods: [Option<Arc<str>>; 3],
    pub(crate) receiver: Option<Arc<str>>,
    /// What a method that starts with a dot sets.
    pub(crate) custom: Vec<(PropertyKey, Lanes)>,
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

/// Adds the keys of a `<KeyFrameSet>` for the views of two sets.
pub(super) fn read(load: &Load<'_>, frames: &Element, sets: &[&ConstraintSet], keys: &mut Keys) {
    for element in &frames.children {
        load.nested(element, || {
            let read: fn(&Attributes<'_>, f64, &mut ViewKeys) = match &*element.name {
                "KeyPosition" => position,
                "KeyAttribute" => attribute,
                "KeyCycle" | "KeyTimeCycle" => cycle,
                "KeyTrigger" => trigger,
                _ => return load.unsupported(element),
            };
            let attributes = load.attributes(element);
            let view = attributes.first(&["app:motionTarget", "app:target"]);
            let view = view.or_else(|| attributes.required("app:motionTarget"))?;
            let views = set::targets(&view, sets)?;
            let frame = attributes.required("app:framePosition")?;
            let percent = frame.integer()?;
            if !(0..=100).contains(&percent) {
                return frame.mismatch("a whole number from 0 to 100");
            }
            let time = f64::from(percent) / 100.0;
            if views.is_empty() {
                read(&attributes, time, &mut ViewKeys::default());
            }
            for view in views {
                load.spend(&element.at, element.attributes.len() + element.children.len())?;
                read(&attributes, time, keys.entry(view).or_default());
            }
            attributes.finish();
            Some(())
        });
    }
}

fn is_linear(attributes: &Attributes<'_>) -> Option<bool> {
    attributes.choice("app:curveFit", &[("spline", false), ("linear", true)])
}

fn position(attributes: &Attributes<'_>, time: f64, keys: &mut ViewKeys) {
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
    keys.linear = is_linear(attributes).unwrap_or(keys.linear);
    insert(&mut keys.positions, time, key);
}

fn custom(attributes: &Attributes<'_>) -> Vec<(PropertyKey, Lanes)> {
    let load = &attributes.load;
    let custom = attributes.element.children.iter().filter_map(|child| match &*child.name {
        "CustomAttribute" => {
            let attributes = load.attributes(child);
            let custom = set::custom(&attributes);
            attributes.finish();
            custom
        }
        _ => load.unsupported(child),
    });
    custom.collect()
}

/// The values that a key states.
fn values(attributes: &Attributes<'_>) -> Vec<(PropertyKey, Lanes)> {
    let numbers = [("android:alpha", prop::ALPHA), ("app:motionProgress", PROGRESS)].into_iter();
    let numbers = numbers.filter_map(|(name, it)| Some((it, attributes.float(name)? as f32)));
    let stock = set::transform(attributes).chain(numbers);
    stock.map(|(it, value)| (it.key(), value.to_lanes())).chain(custom(attributes)).collect()
}

fn cycle(attributes: &Attributes<'_>, time: f64, keys: &mut ViewKeys) {
    let by_time = &*attributes.element.name == "KeyTimeCycle";
    let wave = attributes.get("app:waveShape").and_then(|shape| Wave::read(&shape));
    let offset = attributes.get("app:waveOffset").and_then(|offset| match offset.extent()? {
        Extent::Pixels(number) | Extent::Plain(number) => Some(number),
        _ => offset.mismatch("a number or a dimension"),
    });
    let phase = attributes.float("app:wavePhase").unwrap_or(0.0) / 360.0;
    let rate = attributes.float("app:wavePeriod").unwrap_or(0.0);
    for (key, value) in values(attributes) {
        let Some(property) = key.typed() else {
            attributes.warn(format!("`{}` is not a number, and cannot swing", key.name()));
            continue;
        };
        let known =
            keys.cycles.iter().position(|it| (it.property, it.by_time) == (property, by_time));
        let cycle = match known {
            Some(index) => &mut keys.cycles[index],
            None => keys.cycles.push_mut(Cycle {
                property,
                by_time,
                wave: Wave::Sine,
                keys: Vec::new(),
            }),
        };
        cycle.wave = wave.clone().unwrap_or(cycle.wave.clone());
        let swing =
            Swing { amplitude: value[0].into(), offset: offset.unwrap_or(0.0), phase, rate };
        insert(&mut cycle.keys, time, swing);
    }
}

fn trigger(attributes: &Attributes<'_>, time: f64, keys: &mut ViewKeys) {
    let names = ["app:onCross", "app:onPositiveCross", "app:onNegativeCross"];
    let methods = names.map(|name| attributes.string(name).map(Arc::<str>::from));
    for method in methods.iter().flatten() {
        if !matches!(&**method, "show" | "hide") && !method.starts_with('.') {
            attributes.warn(format!(
                "the call of {} is reported, but needs the app's code",
                quote(method)
            ));
        }
    }
    keys.triggers.push(KeyTrigger {
        // Android puts it half a frame on, so that to rest on its frame is not to pass it.
        at: (time + 0.005).min(1.0 - 1e-6),
        slack: attributes.float("app:triggerSlack").unwrap_or(0.1),
        methods,
        receiver: attributes.id("app:triggerReceiver"),
        custom: custom(attributes),
    });
}

fn attribute(attributes: &Attributes<'_>, time: f64, keys: &mut ViewKeys) {
    let linear = is_linear(attributes);
    for (key, value) in values(attributes) {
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
