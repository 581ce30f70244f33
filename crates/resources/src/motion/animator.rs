//! `<objectAnimator>`, `<animator>` and sets of them.

use rendernode_animation::{Animator, Keyframes, MotionPath};
use rendernode_content::StateRule;
use rendernode_tree::{Color, PropertyKey, ValueKind, prop};

use super::keyframes::{self, Format};
use super::{part, repeat, repeat_mode, with};
use crate::Attributes;
use crate::diagnostic::quote;
use crate::load::Load;
use crate::value::Value;
use crate::xml::Element;

/// A property as a file names it.
#[derive(Clone, Copy)]
struct Target {
    key: PropertyKey,
    /// Whether it is `x` or `y`: a translation, given as a place in the parent.
    is_place: bool,
}

/// The changes of one element. Places and all else need an animator each.
#[derive(Default)]
struct Changes {
    places: Option<Animator>,
    others: Option<Animator>,
}

impl Changes {
    fn add(&mut self, target: Target, change: impl FnOnce(Animator) -> Animator) {
        let animator = if target.is_place { &mut self.places } else { &mut self.others };
        *animator = Some(change(animator.take().unwrap_or_default()));
    }
}

pub(super) fn read(load: &Load<'_>, element: &Element) -> Option<Animator> {
    part(load, element, |attributes| match &*element.name {
        "set" => {
            let children = element.children.iter().filter_map(|child| read(load, child));
            let orderings = [("together", false), ("sequentially", true)];
            Some(match attributes.choice("android:ordering", &orderings) {
                Some(true) => Animator::sequence(children),
                _ => Animator::together(children),
            })
        }
        "objectAnimator" => Some(object_animator(attributes)),
        "animator" => {
            attributes.warn("an <animator> has no property, so here it only takes its time");
            Some(idle(attributes))
        }
        "selector" => {
            attributes.warn("a state list animator plays only as a view's `stateListAnimator`");
            None
        }
        _ => load.unsupported(element),
    })
}

/// The animators of a `<selector>`, each with the states that start it.
pub(crate) fn read_states(load: &Load<'_>, root: &Element) -> Option<Vec<(StateRule, Animator)>> {
    if &*root.name != "selector" {
        return load.unsupported(root);
    }
    let case = |item: &Attributes<'_>| {
        let rule = crate::drawable::rule(item);
        let animator = match item.element.children.first() {
            Some(child) if !item.has("android:animation") => read(load, child),
            _ => {
                item.required("android:animation")?.read_xml("an animator", |root| read(load, root))
            }
        };
        Some(rule.zip(animator))
    };
    let cases = root.children.iter().filter_map(|child| match &*child.name {
        "item" => part(load, child, case)?,
        _ => load.unsupported(child),
    });
    Some(cases.collect())
}

/// The values and timing of an `<animator>`. A value that is not given is zero.
pub(super) fn read_values<T: rendernode_tree::Value>(
    load: &Load<'_>,
    element: &Element,
) -> Option<(Keyframes<T>, Animator)> {
    if &*element.name != "animator" {
        return load.fail(&element.at, "a value animator's file starts with <animator>");
    } else if !matches!(T::KIND, ValueKind::Scalar | ValueKind::Color) {
        return load.fail(&element.at, "an <animator> holds only numbers or colours");
    }
    part(load, element, |attributes| {
        let format = Format::of_kind(T::KIND).typed(attributes);
        let frames = match element.children.split_first() {
            Some((holder, others)) if &*holder.name == "propertyValuesHolder" => {
                others.iter().for_each(|other| _ = load.unsupported::<()>(other));
                part(load, holder, |holder| {
                    holder.ignore(&["android:propertyName"]);
                    keyframes::frames(holder, format)
                })
            }
            _ => keyframes::frames(attributes, format),
        };
        let values = keyframes::collect(frames?, |value| T::from_lanes(value.unwrap_or_default()))?;
        Some((values, timed(Animator::new(), attributes)))
    })
}

/// [`read_values`] for whichever type the file holds.
pub(super) fn check_values(load: &Load<'_>, element: &Element) -> Option<()> {
    fn has_color(load: &Load<'_>, element: &Element) -> bool {
        let names = ["android:valueFrom", "android:valueTo", "android:value"];
        load.attributes(element).first(&names).is_some_and(|it| it.literal_color().is_some())
            || element.children.iter().any(|child| has_color(load, child))
    }
    if has_color(load, element) {
        read_values::<Color>(load, element).map(drop)
    } else {
        read_values::<f32>(load, element).map(drop)
    }
}

/// One that changes nothing still takes its time, so that a sequence keeps its rhythm.
fn object_animator(attributes: &Attributes<'_>) -> Animator {
    let (load, element) = (&attributes.load, attributes.element);
    let mut changes = Changes::default();
    if attributes.has("android:pathData") {
        follow_path(attributes, &mut changes);
    } else if element.children.is_empty() || attributes.has("android:propertyName") {
        hold_values(attributes, &mut changes);
    }
    for child in &element.children {
        match &*child.name {
            "propertyValuesHolder" => part(load, child, |holder| hold_values(holder, &mut changes)),
            _ => load.unsupported(child),
        };
    }
    match (changes.places.map(Animator::in_parent_space), changes.others) {
        (Some(places), Some(others)) => {
            Animator::together([places, others].map(|animator| timed(animator, attributes)))
        }
        (Some(only), None) | (None, Some(only)) => timed(only, attributes),
        (None, None) => idle(attributes),
    }
}

/// An animator whose values have been reported as being of no use.
fn idle(attributes: &Attributes<'_>) -> Animator {
    attributes.take_unread().for_each(drop);
    timed(Animator::new(), attributes)
}

fn hold_values(attributes: &Attributes<'_>, changes: &mut Changes) -> Option<()> {
    let target = target(&attributes.required("android:propertyName")?)?;
    // A view takes its text size in sp, and all other lengths in pixels.
    let unit = if target.key == prop::TEXT_SIZE.key() { attributes.load.density() } else { 1.0 };
    let frames = keyframes::frames(attributes, Format::of_property(target.key, unit))?;
    let keyframes = keyframes::collect(frames, |value| value)?;
    changes.add(target, |animator| animator.through_lanes(target.key, keyframes));
    Some(())
}

fn follow_path(attributes: &Attributes<'_>, changes: &mut Changes) -> Option<()> {
    attributes.ignore(&["android:valueType"]);
    let data = attributes.get("android:pathData")?;
    let path = attributes.load.tolerate(&data.at, MotionPath::new(&data.path()?))?;
    let names = ["android:propertyXName", "android:propertyYName"];
    if !names.iter().any(|name| attributes.has(name)) {
        attributes.warn("`pathData` needs `propertyXName` or `propertyYName`");
    }
    for (name, along) in names.into_iter().zip([Animator::along_x, Animator::along_y]) {
        let Some(name) = attributes.get(name) else { continue };
        let Some(target) = target(&name) else { continue };
        if let Some(number) =
            target.key.typed().or_else(|| name.mismatch("a property that is a number"))
        {
            changes.add(target, |animator| along(animator, number, &path));
        }
    }
    Some(())
}

fn target(name: &Value<'_>) -> Option<Target> {
    let (key, is_place) = match name.text()? {
        "x" => (Some(prop::TRANSLATION_X.key()), true),
        "y" => (Some(prop::TRANSLATION_Y.key()), true),
        "cardBackgroundColor" => (Some(prop::BACKGROUND_COLOR.key()), false),
        "cardElevation" => (Some(prop::ELEVATION.key()), false),
        "radius" => (Some(prop::CORNER_RADIUS.key()), false),
        other => (PropertyKey::by_name(other), false),
    };
    let key = key.filter(|key| matches!(key.kind(), ValueKind::Scalar | ValueKind::Color));
    if key.is_none() {
        let cause =
            format!("the property {} cannot be animated, and is ignored", quote(name.text()?));
        name.load.warn(&name.at, cause);
    }
    Some(Target { key: key?, is_place })
}

fn timed(mut animator: Animator, attributes: &Attributes<'_>) -> Animator {
    let curve = attributes.interpolator("android:interpolator");
    animator = with(animator, curve, Animator::with_interpolator);
    animator = with(animator, attributes.duration("android:duration"), Animator::with_duration);
    animator = with(animator, attributes.duration("android:startOffset"), Animator::with_delay);
    let mode = repeat_mode(attributes).unwrap_or_default();
    with(animator, repeat(attributes), |animator, repeat| animator.with_repeat(repeat, mode))
}
