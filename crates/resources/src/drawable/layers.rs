//! Drawables that show their items on top of one another.

use rendernode_content::{Drawable, Layer, Layers, Ripple};
use rendernode_tree::Shape;
use rendernode_tree::kurbo::Insets;

use super::{Gravity, Setting, inner, items, within};
use crate::Attributes;

/// How far the layers of an adaptive icon reach past each edge of its mask.
const ICON_BLEED: f64 = 0.25;

/// `<layer-list>`, `<ripple>`, and `<transition>` before it starts.
pub(super) fn read(attributes: &Attributes<'_>, setting: &Setting) -> Option<Drawable> {
    let kind = &*attributes.element.name;
    attributes.ignore(&["android:opacity"]);
    let mut mask = None;
    let mut layers = items(attributes, |item| {
        let id = item.id("android:id");
        let layer = layer(item, id.as_deref(), setting);
        if kind == "ripple" && id.as_deref() == Some("android:mask") {
            mask = Some(Drawable::from(layer.into_iter().fold(Layers::new(), Layers::with)));
            return Some(None);
        }
        Some(layer)
    });
    let has_layers = layers.iter().any(Option::is_some);
    if kind == "transition" {
        layers.truncate(1);
    }
    let stacks = attributes.choice("android:paddingMode", &[("nest", false), ("stack", true)]);
    let empty = Layers::new().with_stacked_padding(stacks.unwrap_or(kind == "ripple"));
    let layers = layers.into_iter().flatten().fold(empty, Layers::with);

    let own = Drawable::from(layers.clone()).padding();
    let names =
        ["Left", "Top", "Right", "Bottom", "Start", "End"].map(|it| format!("android:padding{it}"));
    let layers = Drawable::from(layers.with_padding(sides(attributes, names, own, setting)));
    let mask = mask.or(has_layers.then(|| layers.clone()));
    Some(match (kind == "ripple").then(|| ripple(attributes, mask)).flatten() {
        Some(ripple) => layers.with_ripple(ripple),
        None => layers,
    })
}

fn ripple(attributes: &Attributes<'_>, mask: Option<Drawable>) -> Option<Ripple> {
    // This colours the sparkles that Android 12 added.
    attributes.ignore(&["android:effectColor"]);
    let radius = attributes.pixel_size("android:radius").filter(|&radius| radius >= 0.0);
    let ripple = Ripple::new(attributes.required("android:color")?.colors()?);
    Some(
        mask.into_iter()
            .fold(radius.into_iter().fold(ripple, Ripple::with_radius), Ripple::with_mask),
    )
}

fn layer(item: &Attributes<'_>, id: Option<&str>, setting: &Setting) -> Option<Layer> {
    let names =
        ["left", "top", "right", "bottom", "start", "end"].map(|it| format!("android:{it}"));
    let insets = sides(item, names, Insets::ZERO, setting);
    let gravity = Gravity::read(item, "android:gravity", setting.right_to_left, None);
    let [width, height] =
        ["android:width", "android:height"].map(|it| item.pixel_size(it).filter(|&n| n >= 0.0));

    let part = setting.parts.iter().find(|part| Some(part.id) == id);
    let level = part.map_or(setting.level, |part| part.level);
    let mut drawable = inner(item, &Setting { level, ..setting.clone() })?;
    if let Some(tint) = part.and_then(|part| part.tint.clone()) {
        drawable = drawable.with_tint(tint);
    }
    let layer = match gravity {
        Some(gravity) => gravity.place(drawable),
        None => Layer::new(drawable),
    };
    Some(layer.with_insets(insets).with_size(width, height))
}

/// Reads the left, top, right, bottom, start and end. The last two win.
fn sides(
    attributes: &Attributes<'_>,
    names: [String; 6],
    default: Insets,
    setting: &Setting,
) -> Insets {
    let [left, top, right, bottom, start, end] = names.map(|name| attributes.pixel_size(&name));
    let (near, far) = if setting.right_to_left { (end, start) } else { (start, end) };
    Insets::new(
        near.or(left).unwrap_or(default.x0),
        top.unwrap_or(default.y0),
        far.or(right).unwrap_or(default.x1),
        bottom.unwrap_or(default.y1),
    )
}

/// `<adaptive-icon>`, under a round mask.
pub(super) fn adaptive_icon(attributes: &Attributes<'_>, setting: &Setting) -> Option<Drawable> {
    let layers = ["background", "foreground"].into_iter().filter_map(|name| {
        let child = attributes.element.children.iter().find(|child| &*child.name == name)?;
        within(&attributes.load, child, |layer| inner(layer, setting))
    });
    let icon = Drawable::from(layers.fold(Layers::new(), Layers::with));
    Some(icon.with_relative_insets(-ICON_BLEED).with_clip(Shape::OVAL))
}
