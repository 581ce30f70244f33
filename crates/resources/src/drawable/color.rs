//! Colour lists, the states that choose from them, gradients and tints.

use std::f32::consts::TAU;

use rendernode_content::{Brush, ColorList, StateRule, States};
use rendernode_tree::Color;
use rendernode_tree::kurbo::Point;
use rendernode_tree::peniko::{Extend, Gradient};

use super::{items, within};
use crate::Attributes;
use crate::load::Load;
use crate::value::{Data, Value};
use crate::xml::Element;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum GradientType {
    Linear,
    Radial,
    Sweep,
}

impl Value<'_> {
    /// A colour, or the colour that a list gives at rest.
    pub(crate) fn color(&self) -> Option<Color> {
        Some(self.colors()?.color(States::NONE))
    }

    /// A colour or a colour list.
    pub(crate) fn colors(&self) -> Option<ColorList> {
        if let Some(color) = self.literal_color() {
            return Some(color.into());
        }
        self.read_xml("a colour", |root| {
            if is_color_list(root) { list(&self.load, root) } else { self.mismatch("a colour") }
        })
    }

    /// A colour, a colour list or a gradient, as the paths of a vector take them.
    pub(super) fn brush(&self) -> Option<Brush> {
        if matches!(self.data, Data::Literal(_)) {
            return self.colors().map(Brush::from);
        }
        self.read_xml("a colour", |root| match &*root.name {
            "gradient" => within(&self.load, root, gradient).map(Brush::from),
            "selector" => list(&self.load, root).map(Brush::from),
            _ => self.mismatch("a colour"),
        })
    }
}

pub(super) fn is_color_list(root: &Element) -> bool {
    let has_color = |item: &Element| item.literal("android:color").is_some();
    &*root.name == "selector" && root.children.iter().any(|item| has_color(item))
}

pub(super) fn list(load: &Load<'_>, root: &Element) -> Option<ColorList> {
    let cases = within(load, root, |selector| {
        Some(items(selector, |item| {
            let alpha = item.first(&["android:alpha", "app:alpha"]).and_then(|alpha| alpha.float());
            let color = item.required("android:color")?.color()?;
            Some((rule(item), color.multiply_alpha(alpha.unwrap_or(1.0).clamp(0.0, 1.0) as f32)))
        }))
    })?;
    // As on Android, the first colour serves when no rule matches.
    let list = ColorList::new(cases.first()?.1);
    Some(cases.into_iter().fold(list, |list, (rule, color)| match rule {
        Some(rule) => list.with(rule, color),
        None => list,
    }))
}

/// The states that an item asks for, or `None` if it needs one that no view here is ever in.
pub(crate) fn rule(item: &Attributes<'_>) -> Option<StateRule> {
    let (mut present, mut absent, mut possible) = (States::NONE, States::NONE, true);
    for name in item.names() {
        let Some((_, state)) = name.split_once(":state_") else { continue };
        let Some(wanted) = item.boolean(name) else { continue };
        let (state, wanted) = match state {
            "pressed" => (States::PRESSED, wanted),
            "focused" => (States::FOCUSED, wanted),
            "hovered" => (States::HOVERED, wanted),
            "selected" => (States::SELECTED, wanted),
            "checked" => (States::CHECKED, wanted),
            "activated" => (States::ACTIVATED, wanted),
            "enabled" => (States::DISABLED, !wanted),
            other => {
                possible &= wanted == matches!(other, "window_focused" | "accelerated");
                continue;
            }
        };
        let set = if wanted { &mut present } else { &mut absent };
        *set = *set | state;
    }
    possible.then(|| present.without(absent))
}

/// The tint called `name` in either package, such as `backgroundTint`, with its mode.
pub(crate) fn tint(attributes: &Attributes<'_>, name: &str) -> Option<ColorList> {
    let either =
        |name: &str| attributes.first(&[&format!("android:{name}"), &format!("app:{name}")]);
    let (mode, colors) = (either(&format!("{name}Mode")), either(name)?.colors()?);
    let is_opaque = colors.color(States::NONE).components[3] >= 1.0;
    if let Some(mode) = mode
        && let Some(written) = mode.literal()
        && !(written == "src_in" || written == "src_atop" && is_opaque)
    {
        attributes.load.warn(&mode.at, format!("the tint mode `{written}` is shown as `src_in`"));
    }
    Some(colors)
}

pub(super) fn gradient_type(attributes: &Attributes<'_>) -> GradientType {
    use GradientType::{Linear, Radial, Sweep};
    let types = [("linear", Linear), ("radial", Radial), ("sweep", Sweep)];
    attributes.choice("android:type", &types).unwrap_or(Linear)
}

/// The start, centre and end colours, the second of which lies at `middle`.
pub(super) fn three_stops(attributes: &Attributes<'_>, middle: f64) -> Vec<(f32, Color)> {
    let end = |name| attributes.color(name).unwrap_or(Color::TRANSPARENT);
    let middle =
        attributes.color("android:centerColor").map(|it| (middle.clamp(0.0, 1.0) as f32, it));
    let stops =
        [Some((0.0, end("android:startColor"))), middle, Some((1.0, end("android:endColor")))];
    stops.into_iter().flatten().collect()
}

fn gradient(attributes: &Attributes<'_>) -> Option<Gradient> {
    // Only the gradient of a shape has a use for it.
    attributes.ignore(&["android:angle"]);
    let number = |name: &str| attributes.float(&format!("android:{name}")).unwrap_or(0.0);
    let point = |name: &str| Point::new(number(&format!("{name}X")), number(&format!("{name}Y")));
    let [start, end, center] = ["start", "end", "center"].map(point);
    let radius = number("gradientRadius") as f32;
    let gradient = match gradient_type(attributes) {
        GradientType::Linear => Gradient::new_linear(start, end),
        GradientType::Radial => Gradient::new_radial(center, radius.max(0.0)),
        GradientType::Sweep => Gradient::new_sweep(center, 0.0, TAU),
    };
    let tilings = [
        ("disabled", Extend::Pad),
        ("clamp", Extend::Pad),
        ("repeat", Extend::Repeat),
        ("mirror", Extend::Reflect),
    ];
    let extend = attributes.choice("android:tileMode", &tilings).unwrap_or(Extend::Pad);
    let (plain, mut last) = (three_stops(attributes, 0.5), 0.0);
    let listed = items(attributes, |item| {
        let color = item.required("android:color")?.color()?;
        last = (item.required("android:offset")?.float()? as f32).clamp(last, 1.0);
        Some((last, color))
    });
    let stops = if listed.is_empty() { plain } else { listed };
    Some(gradient.with_extend(extend).with_stops(stops.as_slice()))
}
