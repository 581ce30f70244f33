//! The look of views: what each class shows, and its default style.

mod background;
mod filter;
mod font;
mod image;
mod markup;
mod progress;
mod text;
mod toolbar;

use rendernode_content::{ColorList, Drawable, States, set_states};
use rendernode_tree::{Content, Slot, prop};

pub(crate) use self::filter::{CROSSFADE, SATURATION};
pub(crate) use self::font::{FontFiles, check_font};
pub(crate) use self::toolbar::place_in_toolbar;
use crate::View;
use crate::drawable::Setting;
use crate::xml::Attribute;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Plain,
    Text,
    Editor,
    Button,
    Toolbar,
    Image,
    FloatingButton,
    Card,
    Progress,
}

/// What a class shows, and the theme attribute that names its default style.
fn class(name: &str) -> Option<(Kind, Option<&'static str>)> {
    let (kind, style) = match name {
        "ImageView" | "ImageFilterView" | "ImageFilterButton" => return Some((Kind::Image, None)),
        "TextView" | "CheckedTextView" => (Kind::Text, "textViewStyle"),
        "EditText" | "TextInputEditText" | "AutoCompleteTextView" => {
            (Kind::Editor, "editTextStyle")
        }
        "CheckBox" => (Kind::Text, "checkboxStyle"),
        "RadioButton" => (Kind::Text, "radioButtonStyle"),
        "Switch" | "SwitchCompat" | "SwitchMaterial" => (Kind::Text, "switchStyle"),
        "Button" => (Kind::Button, "buttonStyle"),
        "ExtendedFloatingActionButton" => (Kind::Button, "extendedFloatingActionButtonStyle"),
        "ImageButton" => (Kind::Image, "imageButtonStyle"),
        "FloatingActionButton" => (Kind::FloatingButton, "floatingActionButtonStyle"),
        "CardView" => (Kind::Card, "cardViewStyle"),
        "ProgressBar" | "ContentLoadingProgressBar" => (Kind::Progress, "progressBarStyle"),
        "SeekBar" => (Kind::Progress, "seekBarStyle"),
        "Toolbar" => (Kind::Toolbar, "toolbarStyle"),
        "AppBarLayout" => (Kind::Plain, "appBarLayoutStyle"),
        _ => return None,
    };
    Some((kind, Some(style)))
}

pub(crate) fn is_known(name: &str) -> bool {
    class(name).is_some()
}

pub(crate) fn apply(view: &mut View<'_>) -> Option<()> {
    let (kind, style) = class(view.class).unwrap_or((Kind::Plain, None));
    if let Some(style) = style {
        apply_default_style(view, style);
    }
    report_unheeded_theme(view, kind);
    let states = states(view);
    match kind {
        Kind::Card => background::card(view),
        Kind::FloatingButton => background::floating_button(view),
        Kind::Button if !view.attributes.has("android:background") => {
            background::material_button(view)
        }
        _ => background::plain(view),
    };
    background::foreground(view);
    match kind {
        Kind::Text | Kind::Editor | Kind::Button => text::label(view, kind),
        Kind::Toolbar => toolbar::title(view),
        Kind::Image if view.class.starts_with("ImageFilter") => {
            image::picture(view).and_then(|()| filter::apply(view))
        }
        Kind::Image => image::picture(view),
        Kind::FloatingButton => image::icon(view),
        Kind::Progress => progress::bar(view),
        Kind::Plain | Kind::Card => None,
    };
    if style.is_some() {
        elevate(view, kind, states);
    }
    let set = set_states(view.tree, view.node, states);
    view.require(set)
}

fn apply_default_style(view: &mut View<'_>, theme_attribute: &str) -> Option<()> {
    let is_material = view.tag.rsplit('.').next()?.starts_with("Material");
    // Of the built-in button styles, only the Material ones have no background.
    let name = match theme_attribute {
        "buttonStyle"
            if is_material
                || view.attributes.has("app:restingElevation")
                    && !view.attributes.has("android:background") =>
        {
            "materialButtonStyle"
        }
        "cardViewStyle" if is_material => "materialCardViewStyle",
        other => other,
    };
    let style =
        view.attributes.load.value(&format!("?attr/{name}"), view.attributes.at())?.style()?;
    view.attributes.underlay(&style);
    Some(())
}

/// Material's widgets take their shape and lettering from the theme, and the built-in ones do not.
fn report_unheeded_theme(view: &View<'_>, kind: Kind) {
    let names: &[&str] = match kind {
        Kind::Button => &[
            "app:textAppearanceButton",
            "android:textAppearanceButton",
            "app:shapeAppearanceSmallComponent",
        ],
        Kind::FloatingButton => {
            &["app:shapeAppearanceSmallComponent", "app:shapeAppearanceCornerLarge"]
        }
        Kind::Card => &["app:shapeAppearanceMediumComponent", "app:shapeAppearanceCornerMedium"],
        _ => return,
    };
    let load = &view.attributes.load;
    for item in names.iter().filter_map(|name| load.theme.own_item(name)) {
        let Attribute { name, at, .. } = &item.attribute;
        load.warn(at, format!("the theme's `{name}` does not change the look of a {}", view.class));
    }
}

pub(crate) fn states(view: &View<'_>) -> States {
    let kind = class(view.class).map_or(Kind::Plain, |(kind, _)| kind);
    let is = |name, value| view.attributes.boolean(name) == Some(value);
    let disabled = if is("android:enabled", false) { States::DISABLED } else { States::NONE };
    if kind == Kind::Text && is("android:checked", true) {
        disabled | States::CHECKED
    } else {
        disabled
    }
}

/// Sets the elevation that a widget's library gives it. `android:elevation` goes over this.
fn elevate(view: &mut View<'_>, kind: Kind, states: States) -> Option<()> {
    let attributes = &view.attributes;
    // Nothing here hovers or has the focus, and a button with a background of its own has no ripple.
    attributes.ignore(&["app:rippleColor", "app:hoveredFocusedTranslationZ"]);
    let elevation = match kind {
        Kind::Card => attributes.dimension("app:cardElevation")?,
        _ => attributes.first(&["app:elevation", "app:restingElevation"])?.dimension()?,
    };
    let is_flat = kind == Kind::Button && attributes.has("android:stateListAnimator")
        || matches!(kind, Kind::Button | Kind::FloatingButton) && states.contains(States::DISABLED);
    let set =
        view.tree.set(view.node, prop::ELEVATION, if is_flat { 0.0 } else { elevation as f32 });
    view.require(set)
}

impl View<'_> {
    pub(crate) fn setting(&self) -> Setting {
        Setting { right_to_left: self.right_to_left, ..Setting::default() }
    }

    /// The drawable in the first of these attributes that is set.
    fn drawable(&self, names: &[&str]) -> Option<Drawable> {
        self.drawable_for(names, None)
    }

    /// [`drawable`](Self::drawable), under the tint of that name.
    fn tinted(&self, names: &[&str], tint: &str) -> Option<Drawable> {
        let tint = crate::drawable::tint(&self.attributes, tint);
        Some(tint.clone().into_iter().fold(self.drawable_for(names, tint)?, Drawable::with_tint))
    }

    /// [`drawable`](Self::drawable), made ready for a tint that is yet to be laid over it.
    fn drawable_for(&self, names: &[&str], tint: Option<ColorList>) -> Option<Drawable> {
        self.attributes.first(names)?.drawable(&Setting { tint, ..self.setting() })
    }

    pub(crate) fn show(&mut self, slot: Slot, content: impl Content) -> Option<()> {
        let set = self.tree.set_content(self.node, slot, content);
        self.require(set)
    }
}
