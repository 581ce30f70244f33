//! Views that show text.

use rendernode_content::{Align, Anchor, ColorList, Edge, Ellipsis, Label, Text};
use rendernode_tree::{Color, Slot};

use super::image::resized;
use super::markup::Marked;
use super::{Kind, font};
use crate::drawable::{Gravity, tint};
use crate::style::{Item, Style};
use crate::value::Value;
use crate::xml::{Attribute, Raw};
use crate::{Attributes, View};

/// Android's text size where no appearance gives one, in dp.
const BARE_TEXT_SIZE: f64 = 15.0;
/// Roboto's distance between lines, by which Android counts `ems`.
const EM: f64 = 1.172;

/// What a text appearance can set, as prefixes of names without their package.
const APPEARANCE: [&str; 7] =
    ["text", "font", "typeface", "shadow", "letterSpacing", "lineHeight", "elegantTextHeight"];

pub(super) fn label(view: &mut View<'_>, kind: Kind) -> Option<()> {
    apply_appearance(&mut view.attributes, "android:textAppearance");
    let attributes = &view.attributes;
    // No link is ever found in the text.
    attributes.ignore(&["android:textColorLink"]);
    let input = attributes.get("android:inputType");
    let input = input.as_ref().and_then(|input| input.literal()).filter(|&input| input != "none");
    let single_line = attributes.boolean("android:singleLine").unwrap_or(false);
    let single_line = input.map_or(single_line, |input| !input.contains("MultiLine"));

    let (words, colors) = wording(attributes, input, single_line);
    let text = lines(attributes, styled(attributes, words), single_line, kind != Kind::Editor);
    let min_lines =
        attributes.first(&["android:minLines", "android:lines"]).and_then(|it| it.integer());
    let (across, down) = gravity(view);
    let label = Label::new(text.clone())
        .with_fonts(attributes.load.resources.fonts.fonts.clone())
        .with_color(colors)
        .with_gravity(across, down)
        .with_min_lines(min_lines.and_then(|lines| lines.try_into().ok()).unwrap_or(1));
    let label = with_drawables(view, label, kind);
    imply_sizes(&mut view.attributes, text.size().into());
    view.show(Slot::Main, label)
}

/// Lays a text appearance beneath the view's attributes, its styles and the app's theme.
pub(super) fn apply_appearance(attributes: &mut Attributes<'_>, name: &str) {
    let Some(appearance) = attributes.get(name).and_then(|value| value.style()) else { return };
    let counts = |name: &str| {
        let local = name.rsplit(':').next().unwrap_or(name);
        APPEARANCE.iter().any(|prefix| local.starts_with(prefix))
            && !matches!(local, "text" | "textAppearance" | "textAlignment")
            && attributes.load.theme.own_item(name).is_none()
    };
    let items = appearance.items.iter().filter(|(name, _)| counts(name));
    let mut style =
        Style { items: items.map(|(name, item)| (name.clone(), item.clone())).collect() };
    // A warning about what is built in belongs at the view that asks for it.
    for item in style.items.values_mut().filter(|item| item.built_in) {
        item.attribute.at = attributes.at().clone();
    }
    attributes.underlay(&style);
}

pub(super) fn text_colors(attributes: &Attributes<'_>) -> ColorList {
    attributes.get("android:textColor").and_then(|it| it.colors()).unwrap_or(Color::BLACK.into())
}

/// The text as it is shown, or else the hint, and its colour.
fn wording(
    attributes: &Attributes<'_>,
    input: Option<&str>,
    single_line: bool,
) -> (Marked, ColorList) {
    let mut words = marked(attributes, attributes.get("android:text"));
    if let Some(most) = attributes.integer("android:maxLength") {
        let mut room = 0..most;
        words = words.map(|letter| room.next().and(Some(letter)));
    }
    let is_secret =
        input.is_some_and(|input| input.contains("Password") && !input.contains("Visible"));
    if attributes.boolean("android:password") == Some(true) || is_secret {
        words = words.map(|_| ['•']);
    }
    let caps =
        attributes.first(&["app:textAllCaps", "android:textAllCaps"]).and_then(|it| it.boolean());
    if caps == Some(true) {
        words = words.map(char::to_uppercase);
    }
    let mut colors = text_colors(attributes);
    let (hint, hint_color) =
        (attributes.get("android:hint"), attributes.get("android:textColorHint"));
    if hint.is_some() && words.string.is_empty() {
        let usual = || attributes.load.value("?android:attr/textColorHint", attributes.at());
        colors = hint_color.or_else(usual).and_then(|color| color.colors()).unwrap_or(colors);
        words = marked(attributes, hint);
    }
    if single_line {
        words = words.map(|letter| [if letter == '\n' { ' ' } else { letter }]);
    }
    (words, colors)
}

fn text_size(attributes: &Attributes<'_>) -> f32 {
    attributes.pixel_size("android:textSize").unwrap_or(BARE_TEXT_SIZE * attributes.load.density())
        as f32
}

pub(super) fn marked(attributes: &Attributes<'_>, string: Option<Value<'_>>) -> Marked {
    string.and_then(|string| Marked::read(&string, text_size(attributes))).unwrap_or_default()
}

pub(super) fn styled(attributes: &Attributes<'_>, words: Marked) -> Text {
    let spacing = attributes.float("android:letterSpacing").unwrap_or(0.0) as f32;
    let style =
        font::style(attributes).with_size(text_size(attributes)).with_letter_spacing(spacing);
    let text = Text::new(words.string).with_style(style);
    words.spans.into_iter().fold(text, |text, (bytes, style)| text.with_span(bytes, style))
}

fn lines(attributes: &Attributes<'_>, text: Text, single_line: bool, may_elide: bool) -> Text {
    let factor = attributes.float("android:lineSpacingMultiplier").unwrap_or(1.0);
    let extra = attributes.dimension("android:lineSpacingExtra").unwrap_or(0.0);
    let height =
        attributes.first(&["app:lineHeight", "android:lineHeight"]).and_then(|it| it.pixel_size());
    let (factor, extra) = height.map_or((factor, extra), |height| (0.0, height));
    let scrolls = attributes.boolean("android:scrollHorizontally") == Some(true);
    let mut text = text
        .with_line_spacing(factor as f32, extra as f32)
        .with_font_padding(attributes.boolean("android:includeFontPadding").unwrap_or(true))
        .with_wrap(!single_line && !scrolls);
    let most = attributes.first(&["android:maxLines", "android:lines"]).and_then(|it| it.integer());
    if let Some(most) = most.and_then(|most| most.try_into().ok()) {
        text = text.with_max_lines(most);
    }
    // A marquee stands still until its view is selected.
    let marks = [
        ("none", None),
        ("marquee", None),
        ("start", Some(Ellipsis::Start)),
        ("middle", Some(Ellipsis::Middle)),
        ("end", Some(Ellipsis::End)),
    ];
    let usual = (single_line && may_elide).then_some(Ellipsis::End);
    let text = attributes
        .choice("android:ellipsize", &marks)
        .unwrap_or(usual)
        .into_iter()
        .fold(text, Text::with_ellipsis);
    // A number that no text can have would otherwise only show as a blank label.
    attributes.load.require(attributes.at(), text.validate());
    text
}

fn gravity(view: &View<'_>) -> (Align, Anchor) {
    let attributes = &view.attributes;
    let gravity = Gravity::read(attributes, "android:gravity", false, Some(Anchor::Start));
    let across = match gravity.map(|gravity| (gravity.x, gravity.is_relative)) {
        Some((Some(Anchor::Center), _)) => Align::Center,
        Some((Some(Anchor::End), true)) => Align::End,
        Some((Some(Anchor::End), false)) => Align::Right,
        Some((Some(Anchor::Start), false)) => Align::Left,
        _ => Align::Start,
    };
    let (start, end) =
        if view.right_to_left { (Align::Right, Align::Left) } else { (Align::Left, Align::Right) };
    let alignments = [
        ("inherit", across),
        ("gravity", across),
        ("textStart", Align::Start),
        ("textEnd", Align::End),
        ("center", Align::Center),
        ("viewStart", start),
        ("viewEnd", end),
    ];
    let across = attributes.choice("android:textAlignment", &alignments).unwrap_or(across);
    let justified = attributes
        .choice("android:justificationMode", &[("none", across), ("inter_word", Align::Justify)]);
    (justified.unwrap_or(across), gravity.and_then(|gravity| gravity.y).unwrap_or_default())
}

/// Adds the compound drawables, a Material button's icon, and the mark of a view that is checked.
fn with_drawables(view: &View<'_>, mut label: Label, kind: Kind) -> Label {
    let attributes = &view.attributes;
    let (start, end) =
        if view.right_to_left { (Edge::Right, Edge::Left) } else { (Edge::Left, Edge::Right) };
    let sides = [
        ("Left", Edge::Left),
        ("Top", Edge::Top),
        ("Right", Edge::Right),
        ("Bottom", Edge::Bottom),
        ("Start", start),
        ("End", end),
    ];
    let compound = sides.map(|(side, edge)| {
        let names = [&*format!("app:drawable{side}Compat"), &*format!("android:drawable{side}")];
        (edge, view.tinted(&names, "drawableTint"))
    });
    let marks = [
        (start, view.tinted(&["app:buttonCompat", "android:button"], "buttonTint")),
        (end, view.tinted(&["app:checkMarkCompat", "android:checkMark"], "checkMarkTint")),
    ];
    for (edge, drawable) in compound.into_iter().chain(marks) {
        label =
            drawable.into_iter().fold(label, |label, drawable| label.with_drawable(edge, drawable));
    }
    label =
        label.with_drawable_gap(attributes.pixel_size("android:drawablePadding").unwrap_or(0.0));

    if kind == Kind::Button {
        let (gap, size) =
            (attributes.pixel_size("app:iconPadding"), attributes.pixel_size("app:iconSize"));
        let tint = tint(attributes, "iconTint");
        if let Some(icon) = view.drawable_for(&["app:icon"], tint.clone()) {
            let icon = size.filter(|&size| size > 0.0).into_iter().fold(icon, resized);
            let icon = tint.into_iter().fold(icon, |icon, tint| icon.with_tint(tint));
            let edges = [("start", start), ("end", end), ("top", Edge::Top)];
            let edge = attributes.choice("app:iconGravity", &edges).unwrap_or(start);
            label = label.with_drawable(edge, icon).with_drawable_gap(gap.unwrap_or(0.0));
        }
    }
    label
}

/// Turns the sizes that only text views have into the least and greatest sizes of any view.
fn imply_sizes(attributes: &mut Attributes<'_>, text_size: f64) {
    let ems =
        |name| Some((f64::from(attributes.integer(name)?) * (text_size * EM).round()).max(0.0));
    let width = attributes.pixel_size("android:width").or(ems("android:ems"));
    let height = attributes.pixel_size("android:height");
    let sizes = [
        ("android:minWidth", ems("android:minEms").or(width)),
        ("android:maxWidth", ems("android:maxEms").or(width)),
        ("android:minHeight", height),
        ("android:maxHeight", height),
    ];
    let items = sizes.into_iter().filter_map(|(name, pixels)| {
        let raw = Raw::Quoted(format!("{}px", pixels?).into());
        let attribute = Attribute { name: name.into(), raw, at: attributes.at().clone() };
        Some((name.into(), Item { attribute, built_in: true }))
    });
    let style = Style { items: items.collect() };
    attributes.underlay(&style);
}
