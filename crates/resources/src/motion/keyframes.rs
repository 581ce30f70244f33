//! The values of an animator: `valueFrom` and `valueTo`, or `<keyframe>`s.

use rendernode_animation::{Interpolator, Keyframes};
use rendernode_tree::{Lanes, PropertyKey, Value as _, ValueKind};

use super::refuse_children;
use crate::Attributes;
use crate::value::{Extent, Value};
use crate::xml::Element;

/// How the values of one property are read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Format {
    kind: ValueKind,
    /// The property, whose range the values must keep to.
    key: Option<PropertyKey>,
    /// The pixels in a number that has no unit.
    unit: f64,
    whole: bool,
}

#[derive(Debug)]
pub(super) struct Frame {
    fraction: f64,
    /// `None` stands for the value at the start.
    value: Option<Lanes>,
    interpolator: Interpolator,
}

impl Format {
    pub(super) fn of_kind(kind: ValueKind) -> Self {
        Self { kind, key: None, unit: 1.0, whole: false }
    }

    pub(super) fn of_property(key: PropertyKey, unit: f64) -> Self {
        Self { key: Some(key), unit, ..Self::of_kind(key.kind()) }
    }

    /// The same with the element's `valueType`. The property decides between number and colour.
    pub(super) fn typed(self, attributes: &Attributes<'_>) -> Self {
        let types =
            [("floatType", false), ("intType", true), ("colorType", false), ("pathType", false)];
        Self { whole: attributes.choice("android:valueType", &types).unwrap_or(self.whole), ..self }
    }

    fn read(self, value: &Value<'_>) -> Option<Lanes> {
        if self.kind == ValueKind::Color {
            return Some(value.color()?.to_lanes());
        }
        let number = match value.extent()? {
            Extent::Plain(number) => number * self.unit,
            Extent::Pixels(pixels) => pixels,
            Extent::OfSelf(_) | Extent::OfParent(_) => value.mismatch("a number or a dimension")?,
        };
        let lanes = (if self.whole { number.trunc() } else { number } as f32).to_lanes();
        value.load.tolerate(&value.at, self.key.map_or(Ok(()), |key| key.validate(&lanes)))?;
        Some(lanes)
    }
}

/// The frames of an animator or a `<propertyValuesHolder>`, in order; `None` if a value is of no
/// use, or there is none.
pub(super) fn frames(attributes: &Attributes<'_>, format: Format) -> Option<Vec<Frame>> {
    let format = format.typed(attributes);
    let element = attributes.element;
    if &*element.name == "propertyValuesHolder" && !element.children.is_empty() {
        attributes.ignore(&["android:valueFrom", "android:valueTo"]);
        return listed(attributes, format);
    }
    let names = ["android:valueFrom", "android:valueTo"].into_iter();
    let given = names.filter(|name| attributes.has(name));
    let values: Option<Vec<_>> = given.map(|name| format.read(&attributes.get(name)?)).collect();
    let frame = |fraction, value| Frame { fraction, value, interpolator: Interpolator::LINEAR };
    match values?[..] {
        [from, to] => Some(vec![frame(0.0, Some(from)), frame(1.0, Some(to))]),
        // As on Android, a lone value is the end, whichever attribute holds it.
        [to] => Some(vec![frame(0.0, None), frame(1.0, Some(to))]),
        _ => attributes.required("android:valueTo").and(None),
    }
}

fn listed(holder: &Attributes<'_>, format: Format) -> Option<Vec<Frame>> {
    let load = &holder.load;
    let read = |element: &Element| match &*element.name {
        "keyframe" => load.nested(element, || keyframe(&load.attributes(element), format)),
        _ => load.unsupported(element),
    };
    let (mut fractions, mut frames): (Vec<_>, Vec<_>) =
        holder.element.children.iter().filter_map(|child| read(child)).unzip();
    // The outermost default to the ends, and the others are spread evenly between their neighbours.
    fractions.last_mut()?.get_or_insert(1.0);
    fractions.first_mut()?.get_or_insert(0.0);
    let known: Vec<_> = (0..).zip(fractions).filter_map(|(index, it)| Some((index, it?))).collect();
    frames[0].fraction = known[0].1;
    for &[(first, from), (last, to)] in known.array_windows() {
        for (step, frame) in (1..).zip(&mut frames[first + 1..last]) {
            frame.fraction = from + (to - from) * f64::from(step) / (last - first) as f64;
        }
        frames[last].fraction = to;
    }
    frames.sort_by(|a, b| a.fraction.total_cmp(&b.fraction));
    Some(frames)
}

/// The fraction, if one is stated, and the rest of the frame.
fn keyframe(attributes: &Attributes<'_>, format: Format) -> Option<(Option<f64>, Frame)> {
    let fraction = attributes.get("android:fraction").and_then(|fraction| {
        let number = fraction.float()?;
        if (0.0..=1.0).contains(&number) { Some(number) } else { fraction.mismatch("0 to 1") }
    });
    let format = format.typed(attributes);
    let value = attributes.get("android:value").and_then(|value| format.read(&value));
    let interpolator =
        attributes.interpolator("android:interpolator").unwrap_or(Interpolator::LINEAR);
    refuse_children(attributes);
    attributes.finish();
    Some((fraction, Frame { fraction: 0.0, value, interpolator }))
}

pub(super) fn collect<T>(
    frames: Vec<Frame>,
    convert: impl Fn(Option<Lanes>) -> T,
) -> Option<Keyframes<T>> {
    let mut frames = frames.into_iter();
    let first = frames.next()?;
    // The first frame's interpolator shapes the way from the value at the start.
    let start = if first.fraction > 0.0 && first.interpolator != Interpolator::LINEAR {
        let start = Keyframes::new(0.0, convert(None));
        start.with_eased(first.fraction, convert(first.value), first.interpolator)
    } else {
        Keyframes::new(first.fraction, convert(first.value))
    };
    Some(
        frames
            .fold(start, |all, it| all.with_eased(it.fraction, convert(it.value), it.interpolator)),
    )
}
