//! The `android:layout_*` attributes.
//!
//! All are read whatever the parent, since the top of a file does not know where it will go. Those
//! that the parent has no use for do nothing, as on Android.

use rendernode_layout::{Axis, Gravity, LayoutParams, Length, Rule, Side};

use super::constraints;
use crate::Attributes;
use crate::value::Value;

/// As the names of attributes spell them.
pub(super) const SIDES: [(&str, Side); 7] = [
    ("Left", Side::Left),
    ("Top", Side::Top),
    ("Right", Side::Right),
    ("Bottom", Side::Bottom),
    ("Start", Side::Start),
    ("End", Side::End),
    ("Baseline", Side::Baseline),
];

/// Calls a builder method if there is a value for it.
pub(super) fn set<B, T>(builder: B, value: Option<T>, with: impl FnOnce(B, T) -> B) -> B {
    match value {
        Some(value) => with(builder, value),
        None => builder,
    }
}

/// Lays what the attributes state over `params`.
pub(super) fn read(
    attributes: &Attributes<'_>,
    class: &str,
    mut params: LayoutParams,
) -> LayoutParams {
    let length = |name| attributes.get(name).and_then(|value| length(&value));
    params = set(params, length("android:layout_width"), LayoutParams::with_width);
    params = set(params, length("android:layout_height"), LayoutParams::with_height);
    if class == "TableRow" {
        params = params.with_width(Length::MatchParent);
    }
    params = margins(attributes, params);
    params = set(params, child_gravity(attributes), LayoutParams::with_gravity);
    params = set(params, unsigned(attributes, "android:layout_weight"), LayoutParams::with_weight);
    params = rules(attributes).fold(params, LayoutParams::with_rule);
    if attributes.names().any(|name| name.starts_with("app:layout_")) {
        params = constraints::read(attributes, params);
    }
    constraints::helper(attributes, class).unwrap_or(params)
}

fn length(value: &Value<'_>) -> Option<Length> {
    match value.literal() {
        // Values files spell the keywords as the numbers that stand for them.
        Some("match_parent" | "fill_parent" | "-1" | "-1px") => Some(Length::MatchParent),
        Some("wrap_content" | "-2" | "-2px") => Some(Length::WrapContent),
        _ => match value.pixel_size()? {
            0.0 => Some(Length::MatchConstraint),
            -1.0 => Some(Length::MatchParent),
            -2.0 => Some(Length::WrapContent),
            ..0.0 => value.mismatch("a size that is not negative"),
            pixels => Some(Length::Fixed(pixels)),
        },
    }
}

/// Android's order: `layout_margin` beats all, then start and end, then an axis, then a side.
fn margins(attributes: &Attributes<'_>, params: LayoutParams) -> LayoutParams {
    let of = |name: &str| attributes.pixel_size(&format!("android:layout_margin{name}"));
    let [all, across, down] = ["", "Horizontal", "Vertical"].map(|it| of(it).filter(|&n| n >= 0.0));
    let relative = [of("Start"), of("End")];
    // One of start and end displaces both left and right, which a ConstraintLayout puts back.
    let is_tied = attributes.names().any(|name| name.starts_with("app:layout_constraint"));
    let displaced = (relative != [None; 2] && !is_tied).then_some(0.0);
    SIDES.into_iter().fold(params, |params, (name, side)| {
        let own = of(name);
        let margin = match side {
            Side::Baseline => attributes.pixel_size("app:layout_marginBaseline"),
            Side::Top | Side::Bottom => all.or(down).or(own),
            Side::Left | Side::Right => all.or(displaced).or(across).or(own),
            Side::Start | Side::End => all.or(own).or(across.filter(|_| is_tied)),
        };
        set(params, margin, |params, margin| params.with_margin(side, margin))
    })
}

fn rules(attributes: &Attributes<'_>) -> impl Iterator<Item = Rule> {
    let id = |name: &str| attributes.id(&format!("android:layout_{name}"));
    let is = |name: &str| attributes.boolean(&format!("android:layout_{name}")) == Some(true);
    let by_side = SIDES.into_iter().flat_map(move |(name, side)| {
        let beside = match side {
            Side::Top => id("above"),
            Side::Bottom => id("below"),
            _ => id(&format!("to{name}Of")),
        };
        [
            beside.map(|sibling| Rule::beside(side, sibling)),
            id(&format!("align{name}")).map(|sibling| Rule::align(side, sibling)),
            is(&format!("alignParent{name}")).then(|| Rule::align_parent(side)),
        ]
    });
    let both = is("centerInParent");
    let others = [
        (is("centerHorizontal") || both).then(|| Rule::center(Axis::Horizontal)),
        (is("centerVertical") || both).then(|| Rule::center(Axis::Vertical)),
        is("alignWithParentIfMissing").then(Rule::parent_if_missing),
    ];
    by_side.chain(others).flatten()
}

pub(super) fn gravity(attributes: &Attributes<'_>, name: &str) -> Option<Gravity> {
    // No container stretches or clips a child for its gravity, on Android either.
    let flags = attributes.get(name)?.flags(&[
        ("top", Gravity::TOP),
        ("bottom", Gravity::BOTTOM),
        ("left", Gravity::LEFT),
        ("right", Gravity::RIGHT),
        ("start", Gravity::START),
        ("end", Gravity::END),
        ("center", Gravity::CENTER),
        ("center_horizontal", Gravity::CENTER_HORIZONTAL),
        ("center_vertical", Gravity::CENTER_VERTICAL),
        ("fill", Gravity::LEFT | Gravity::RIGHT | Gravity::TOP | Gravity::BOTTOM),
        ("fill_horizontal", Gravity::LEFT | Gravity::RIGHT),
        ("fill_vertical", Gravity::TOP | Gravity::BOTTOM),
        ("clip_horizontal", Gravity::default()),
        ("clip_vertical", Gravity::default()),
    ])?;
    flags.into_iter().reduce(|all, flag| all | flag)
}

/// Once a child has a gravity, an axis that it does not name has none: the child goes to the left
/// in either direction, and in a row it loses its top margin. Filling that axis does the same.
fn child_gravity(attributes: &Attributes<'_>) -> Option<Gravity> {
    let gravity = gravity(attributes, "android:layout_gravity")?;
    let axes = [
        (Gravity::CENTER_HORIZONTAL, Gravity::LEFT | Gravity::RIGHT),
        (Gravity::CENTER_VERTICAL, Gravity::TOP | Gravity::BOTTOM),
    ];
    let unnamed = axes.into_iter().filter(|&(named, _)| gravity | named != gravity);
    Some(unnamed.fold(gravity, |all, (_, fill)| all | fill))
}

/// A number for which Android takes anything below zero as "not set".
pub(super) fn unsigned(attributes: &Attributes<'_>, name: &str) -> Option<f64> {
    attributes.float(name).filter(|&number| number >= 0.0)
}
