//! The attributes that a ConstraintLayout reads of its children.

use rendernode_layout::{Axis, Barrier, ChainStyle, LayoutParams, Length, Side, Target};

use super::container::is_vertical;
use super::params::{SIDES, set, unsigned};
use crate::Attributes;
use crate::value::Value;

/// Of two ties for one side, Android takes the one that comes later here.
const TIES: [(&str, Side, Side); 15] = [
    ("Left_toRight", Side::Left, Side::Right),
    ("Left_toLeft", Side::Left, Side::Left),
    ("Right_toRight", Side::Right, Side::Right),
    ("Right_toLeft", Side::Right, Side::Left),
    ("Start_toStart", Side::Start, Side::Start),
    ("Start_toEnd", Side::Start, Side::End),
    ("End_toEnd", Side::End, Side::End),
    ("End_toStart", Side::End, Side::Start),
    ("Top_toBottom", Side::Top, Side::Bottom),
    ("Top_toTop", Side::Top, Side::Top),
    ("Bottom_toBottom", Side::Bottom, Side::Bottom),
    ("Bottom_toTop", Side::Bottom, Side::Top),
    ("Baseline_toBottom", Side::Baseline, Side::Bottom),
    ("Baseline_toTop", Side::Baseline, Side::Top),
    ("Baseline_toBaseline", Side::Baseline, Side::Baseline),
];

pub(super) fn read(attributes: &Attributes<'_>, mut params: LayoutParams) -> LayoutParams {
    let for_editors =
        |name: &&str| name.starts_with("app:layout_editor_") || name.ends_with("_creator");
    attributes.ignore(&attributes.names().filter(for_editors).collect::<Vec<_>>());
    params =
        set(params, attributes.string("app:layout_constraintTag"), |it, tag| it.with_tag(&tag));

    for (name, side, other) in TIES {
        let to = target(attributes, &format!("app:layout_constraint{name}Of"));
        params = set(params, to, |params, to| params.connect(side, to, other));
    }
    for (name, side) in SIDES {
        let margin = attributes.pixel_size(&format!("app:layout_goneMargin{name}"));
        params = set(params, margin, |params, margin| params.with_gone_margin(side, margin));
    }
    params = along(attributes, params, Axis::Horizontal, "Horizontal", "Width");
    params = along(attributes, params, Axis::Vertical, "Vertical", "Height");

    let ratio = attributes.get("app:layout_constraintDimensionRatio").and_then(|it| ratio(&it));
    params = set(params, ratio, |params, (axis, ratio)| match axis {
        Some(axis) => params.with_ratio_deciding(axis, ratio),
        None => params.with_ratio(ratio),
    });
    let radius = attributes.pixel_size("app:layout_constraintCircleRadius").unwrap_or(0.0);
    let angle = attributes.float("app:layout_constraintCircleAngle").unwrap_or(0.0) % 360.0;
    let centre = target(attributes, "app:layout_constraintCircle");
    set(params, centre, |params, centre| params.with_circle(centre, radius, angle))
}

fn along(
    attributes: &Attributes<'_>,
    mut params: LayoutParams,
    axis: Axis,
    way: &str,
    length: &str,
) -> LayoutParams {
    let of_way = |part| format!("app:layout_constraint{way}_{part}");
    let of_length = |part| format!("app:layout_constraint{length}_{part}");
    let styles = [
        ("spread", ChainStyle::Spread),
        ("spread_inside", ChainStyle::SpreadInside),
        ("packed", ChainStyle::Packed),
    ];
    let style = attributes.choice(&of_way("chainStyle"), &styles);
    params = set(params, style, |params, style| params.with_chain_style(axis, style));
    let bias = attributes.float(&of_way("bias"));
    params = set(params, bias, |params, bias| params.with_bias(axis, bias));
    let weight = unsigned(attributes, &of_way("weight"));
    params = set(params, weight, |params, weight| params.with_chain_weight(axis, weight));

    let limit = |part| match attributes.get(&of_length(part))? {
        value if value.literal() == Some("wrap") => Some(Length::WrapContent),
        value => value.pixel_size().filter(|&pixels| pixels > 0.0).map(Length::Fixed),
    };
    params = set(params, limit("min"), |params, min| params.with_min(axis, min));
    params = set(params, limit("max"), |params, max| params.with_max(axis, max));
    if attributes.boolean(&format!("app:layout_constrained{length}")) == Some(true) {
        params = params.with_constrained(axis, true);
    }

    let modes = ["spread", "wrap", "percent"].map(|mode| (mode, mode));
    let mode = attributes.choice(&of_length("default"), &modes);
    let fraction = unsigned(attributes, &of_length("percent"));
    let own = if axis == Axis::Horizontal { params.width() } else { params.height() };
    match (fraction.or((mode == Some("percent")).then_some(1.0)), axis) {
        (Some(fraction), _) => params.with_fraction(axis, fraction),
        _ if mode != Some("wrap") || own != Length::MatchConstraint => params,
        (_, Axis::Horizontal) => {
            params.with_width(Length::WrapContent).with_constrained(axis, true)
        }
        (_, Axis::Vertical) => params.with_height(Length::WrapContent).with_constrained(axis, true),
    }
}

fn target(attributes: &Attributes<'_>, name: &str) -> Option<Target> {
    let value = attributes.get(name)?;
    if value.literal() == Some("parent") {
        Some(Target::Parent)
    } else {
        value.id().map(Target::Id)
    }
}

/// `1.5`, `16:9` or `H,16:9`, as the axis that is named and width over height.
fn ratio(value: &Value<'_>) -> Option<(Option<Axis>, f64)> {
    let text = value.text().filter(|text| !text.is_empty())?;
    let parse = || {
        let (axis, text) = match text.split_once(',').map(|(axis, rest)| (axis.trim(), rest)) {
            Some(("W" | "w", rest)) => (Some(Axis::Horizontal), rest),
            Some(("H" | "h", rest)) => (Some(Axis::Vertical), rest),
            Some(_) => return None,
            None => (None, text),
        };
        let number = |text: &str| text.trim().parse::<f64>().ok().filter(|&number| number > 0.0);
        let ratio = match text.split_once(':') {
            Some((width, height)) => number(width)? / number(height)?,
            // A single number multiplies the other length, whichever is named.
            None if axis == Some(Axis::Vertical) => number(text)?.recip(),
            None => number(text)?,
        };
        Some((axis, ratio))
    };
    parse().or_else(|| value.mismatch("a ratio such as `16:9` or `H,16:9`"))
}

/// The parameters of a guideline, a barrier or a group, if the attributes describe one.
pub(super) fn helper(attributes: &Attributes<'_>, class: &str) -> Option<LayoutParams> {
    let members = || {
        let list = attributes.get("app:constraint_referenced_ids");
        let list = list.as_ref().and_then(Value::text).unwrap_or_default();
        list.split(',')
            .map(str::trim)
            .filter(|id| !id.is_empty())
            .map(Target::from)
            .collect::<Vec<_>>()
    };
    if class == "Group" {
        return Some(LayoutParams::group(members()));
    }
    if class == "Barrier" || attributes.has("app:barrierDirection") {
        let side = attributes.choice("app:barrierDirection", &SIDES[..6]).unwrap_or(Side::Left);
        let barrier = Barrier::new(side, members())
            .with_margin(attributes.pixel_size("app:barrierMargin").unwrap_or(0.0))
            .with_gone_members(attributes.boolean("app:barrierAllowsGoneWidgets").unwrap_or(true));
        return Some(barrier.into());
    }

    let fraction = unsigned(attributes, "app:layout_constraintGuide_percent");
    let distance = |name| attributes.dimension(name).map(f64::trunc).filter(|&it| it >= 0.0);
    let [begin, end] =
        ["app:layout_constraintGuide_begin", "app:layout_constraintGuide_end"].map(distance);
    if class != "Guideline" && [fraction, begin, end] == [None; 3] {
        return None;
    }
    let [first, last] = match (is_vertical(attributes), attributes.boolean("app:guidelineUseRtl")) {
        (Some(true), Some(false)) => [Side::Left, Side::Right],
        (Some(true), _) => [Side::Start, Side::End],
        _ => [Side::Top, Side::Bottom],
    };
    Some(match (fraction, begin, end) {
        (Some(fraction), ..) => LayoutParams::guideline_at_fraction(first, fraction),
        (None, None, Some(end)) => LayoutParams::guideline(last, end),
        (None, begin, _) => LayoutParams::guideline(first, begin.unwrap_or(0.0)),
    })
}
