//! What lies behind and over a view's content.

use rendernode_content::{
    Anchor, ColorList, Drawable, Layers, Ripple, ShapeDrawable, set_background,
};
use rendernode_tree::kurbo::Insets;
use rendernode_tree::{Color, Slot, prop};

use crate::drawable::{Gravity, tint};
use crate::{Attributes, View};

/// The sizes of a floating action button, in dp.
const FLOATING_SIZES: [(&str, f64); 3] = [("auto", 56.0), ("normal", 56.0), ("mini", 40.0)];

fn set(view: &mut View<'_>, drawable: impl Into<Drawable>) -> Option<()> {
    let set = set_background(view.tree, view.node, drawable);
    view.require(set)
}

pub(super) fn plain(view: &mut View<'_>) -> Option<()> {
    set(view, view.tinted(&["android:background"], "backgroundTint")?)
}

pub(super) fn foreground(view: &mut View<'_>) -> Option<()> {
    let gravity = Gravity::read(
        &view.attributes,
        "android:foregroundGravity",
        view.right_to_left,
        Some(Anchor::Start),
    );
    let drawable = view.tinted(&["android:foreground"], "foregroundTint")?;
    let placed = gravity
        .into_iter()
        .fold(drawable, |it, gravity| Layers::new().with(gravity.place(it)).into());
    view.show(Slot::Foreground, placed)
}

/// A rounded rectangle with the stroke that Material widgets take.
fn surface(attributes: &Attributes<'_>, radius: f64, fill: Option<ColorList>) -> ShapeDrawable {
    let width = attributes.pixel_size("app:strokeWidth").unwrap_or(0.0).max(0.0);
    let stroke = attributes.get("app:strokeColor").and_then(|color| color.colors());
    // The radius is that of the outer edge.
    ShapeDrawable::rounded((radius - width / 2.0).max(0.0))
        .with_fill(fill.unwrap_or(Color::TRANSPARENT.into()))
        .with_stroke(width, stroke.unwrap_or(Color::TRANSPARENT.into()))
}

/// Adds the ripple of a Material widget, in `rippleColor` or else the theme's highlight.
fn rippling(attributes: &Attributes<'_>, shape: ShapeDrawable) -> Drawable {
    let usual = || attributes.load.value("?attr/colorControlHighlight", attributes.at());
    let colors = attributes.get("app:rippleColor").or_else(usual).and_then(|it| it.colors());
    let ripple =
        colors.map(|colors| Ripple::new(colors).with_mask(shape.clone().with_fill(Color::BLACK)));
    ripple.into_iter().fold(shape.into(), Drawable::with_ripple)
}

fn sides(attributes: &Attributes<'_>, prefix: &str, all: Option<f64>) -> Insets {
    let side = |side| attributes.pixel_size(&format!("{prefix}{side}")).or(all).unwrap_or(0.0);
    Insets::new(side("Left"), side("Top"), side("Right"), side("Bottom"))
}

pub(super) fn material_button(view: &mut View<'_>) -> Option<()> {
    let attributes = &view.attributes;
    let shape = surface(
        attributes,
        attributes.dimension("app:cornerRadius")?,
        tint(attributes, "backgroundTint"),
    );
    set(view, rippling(attributes, shape).with_insets(sides(attributes, "android:inset", None)))
}

pub(super) fn floating_button(view: &mut View<'_>) -> Option<()> {
    let attributes = &view.attributes;
    // The border is a faint shading of the same colour, and a background is refused on Android too.
    attributes.ignore(&["app:borderWidth", "android:background"]);
    let named = attributes.choice("app:fabSize", &FLOATING_SIZES).unwrap_or(FLOATING_SIZES[0].1);
    let custom = attributes.pixel_size("app:fabCustomSize").filter(|&size| size > 0.0);
    let size = custom.unwrap_or((named * attributes.load.density()).round());
    let radius = attributes.dimension("app:cornerRadius").unwrap_or(f64::from(u16::MAX));
    let shape = surface(attributes, radius, tint(attributes, "backgroundTint"));
    set(view, rippling(attributes, shape.with_size((size, size))))
}

pub(super) fn card(view: &mut View<'_>) -> Option<()> {
    let attributes = &view.attributes;
    // A card replaces its background, and corners need no room since Android 5.
    attributes.ignore(&["android:background", "app:cardPreventCornerOverlap"]);
    let radius = attributes.dimension("app:cardCornerRadius").unwrap_or(0.0);
    let fill = attributes.get("app:cardBackgroundColor").and_then(|color| color.colors());
    let shape = surface(attributes, radius, tint(attributes, "backgroundTint").or(fill));
    let padding =
        sides(attributes, "app:contentPadding", attributes.pixel_size("app:contentPadding"));

    let reach = ["app:cardMaxElevation", "app:cardElevation"]
        .map(|it| attributes.dimension(it).unwrap_or(0.0));
    let (reach, corner) =
        (reach[0].max(reach[1]), radius * (1.0 - std::f64::consts::FRAC_1_SQRT_2));
    let shadow_room = match attributes.boolean("app:cardUseCompatPadding") {
        Some(true) => Insets::uniform_xy((reach + corner).ceil(), (1.5 * reach + corner).ceil()),
        _ => Insets::ZERO,
    };
    let ripples = view.tag.contains("MaterialCardView")
        && attributes.boolean("android:clickable") == Some(true);
    attributes.ignore(&["app:rippleColor"]);
    let surface = if ripples { rippling(attributes, shape) } else { shape.into() };
    set(view, surface.with_insets(shadow_room))?;
    let set = (view.tree.set(view.node, prop::PADDING, padding + shadow_room))
        .and_then(|()| view.tree.set_clip_to_outline(view.node, true));
    view.require(set)
}
