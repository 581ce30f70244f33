//! Drawables that show one of their items.

use rendernode_content::{Drawable, Frames, Selector};

use super::color::rule;
use super::{Setting, inner, items};
use crate::Attributes;

/// The level that stands for the whole.
const MAX_LEVEL: f64 = 10_000.0;

/// `<selector>`, and `<animated-selector>` without the animations between its states.
pub(super) fn selector(attributes: &Attributes<'_>, setting: &Setting) -> Option<Drawable> {
    ignore_fixed_padding(attributes);
    let cases = items(attributes, |item| {
        item.ignore(&["android:id"]);
        Some((rule(item), inner(item, setting).unwrap_or_default()))
    });
    let constant = attributes.boolean("android:constantSize").unwrap_or(false);
    let cases = cases.into_iter().filter_map(|(rule, drawable)| Some((rule?, drawable)));
    let empty = Selector::new().with_constant_size(constant);
    Some(cases.fold(empty, |selector, (rule, drawable)| selector.with(rule, drawable)).into())
}

pub(super) fn level_list(attributes: &Attributes<'_>, setting: &Setting) -> Option<Drawable> {
    let level = (setting.level * MAX_LEVEL) as i32;
    let cases = items(attributes, |item| {
        let [min, max] =
            ["android:minLevel", "android:maxLevel"].map(|it| item.integer(it).unwrap_or(0));
        Some(((min..=max).contains(&level), inner(item, setting)?))
    });
    Some(cases.into_iter().find(|(matches, _)| *matches).unwrap_or_default().1)
}

/// `<animation-list>`. A frame that cannot be loaded is blank, so that the others keep their times.
pub(super) fn frames(attributes: &Attributes<'_>, setting: &Setting) -> Option<Drawable> {
    ignore_fixed_padding(attributes);
    let frames = items(attributes, |item| {
        Some((
            inner(item, setting).unwrap_or_default(),
            item.required("android:duration")?.duration()?,
        ))
    });
    let empty = Frames::new().with_one_shot(attributes.boolean("android:oneshot").unwrap_or(false));
    Some(frames.into_iter().fold(empty, |list, (frame, lasts)| list.with(frame, lasts)).into())
}

fn ignore_fixed_padding(attributes: &Attributes<'_>) {
    if attributes.element.literal("android:variablePadding") == Some("false") {
        attributes.ignore(&["android:variablePadding"]);
    }
}
