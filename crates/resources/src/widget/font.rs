//! From font attributes and font files to a text style.

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use rendernode_content::{Fonts, TextStyle, Weight};
use rustc_hash::FxHashMap;

use crate::diagnostic::quote;
use crate::source::File;
use crate::value::{Data, Value};
use crate::{Attributes, Resources};

/// The fonts of a folder's labels, and the style that picks each file that has been added to them.
#[derive(Debug, Default)]
pub(crate) struct FontFiles {
    pub(super) fonts: Fonts,
    added: Mutex<FxHashMap<Arc<Path>, TextStyle>>,
}

impl Resources {
    /// Sets the fonts of the labels that it makes. Files of the `font` folder are added to them as
    /// layouts ask for those. The default is [`Fonts::new`].
    #[must_use]
    pub fn with_fonts(mut self, fonts: Fonts) -> Self {
        self.fonts = Arc::new(FontFiles { fonts, added: Mutex::default() });
        self
    }
}

/// Loads a file of the `font` folder, for its problems.
pub(crate) fn check_font(value: &Value<'_>) -> Option<()> {
    family(value).map(drop)
}

/// The family, weight and slant that a view asks for.
pub(super) fn style(attributes: &Attributes<'_>) -> TextStyle {
    let faces = [
        ("normal", None),
        ("sans", None),
        ("serif", Some("serif")),
        ("monospace", Some("monospace")),
    ];
    let typeface = attributes.get("android:typeface");
    let typeface = typeface.and_then(|value| named(&value, value.choice(&faces)??));
    let family =
        attributes.first(&["app:fontFamily", "android:fontFamily"]).and_then(|it| family(&it));
    let mut style = family.or(typeface).unwrap_or_default();

    let flags = ["normal", "bold", "italic"].map(|flag| (flag, flag));
    let flags =
        attributes.get("android:textStyle").and_then(|it| it.flags(&flags)).unwrap_or_default();
    if flags.contains(&"italic") {
        style = style.with_italic(true);
    }
    match attributes.integer("android:textFontWeight") {
        Some(weight) => style.with_weight(Weight(weight.clamp(1, 1000) as u16)),
        None if flags.contains(&"bold") => style.with_weight(Weight::BOLD),
        None => style,
    }
}

fn family(value: &Value<'_>) -> Option<TextStyle> {
    match &value.data {
        Data::Literal(name) => named(value, name.text()),
        Data::File(file) if !file.is_xml() => add(value, file),
        _ => value.read_xml("a font", |root| {
            let faces = root.children.iter().filter_map(|font| {
                family(&value.load.attributes(font).first(&["android:font", "app:font"])?)
            });
            let faces: Vec<_> = faces.collect();
            if root.children.is_empty() {
                value
                    .load
                    .warn(&root.at, "a downloadable font is not fetched; the default one is used");
            }
            Some(TextStyle::new().with_family(faces.first()?.family()?))
        }),
    }
}

/// One of Android's system families, or any other that the fonts have.
fn named(value: &Value<'_>, name: &str) -> Option<TextStyle> {
    let (family, weight) = match name {
        "sans-serif" | "" => return Some(TextStyle::new()),
        "sans-serif-medium" => return Some(TextStyle::new().with_weight(Weight::MEDIUM)),
        "sans-serif-thin" => ("Roboto Thin", Weight::THIN),
        "sans-serif-light" => ("Roboto Light", Weight::LIGHT),
        "sans-serif-black" => ("Roboto Black", Weight::BLACK),
        "sans-serif-condensed" => ("Roboto Condensed", Weight::NORMAL),
        "sans-serif-condensed-light" => ("Roboto Condensed", Weight::LIGHT),
        "sans-serif-condensed-medium" => ("Roboto Condensed", Weight::MEDIUM),
        "serif-monospace" => ("monospace", Weight::NORMAL),
        other => (other, Weight::NORMAL),
    };
    if !value.load.resources.fonts.fonts.has_family(family) {
        value
            .load
            .warn(&value.at, format!("there is no font {}; the default one is used", quote(name)));
    }
    Some(TextStyle::new().with_family(family).with_weight(weight))
}

fn add(value: &Value<'_>, file: &File) -> Option<TextStyle> {
    let (load, files) = (&value.load, &value.load.resources.fonts);
    let mut added = files.added.lock().unwrap_or_else(PoisonError::into_inner);
    if !added.contains_key(&file.path) {
        let style = load.require(&file.start(), files.fonts.add(load.accept(file.bytes())?))?;
        added.insert(file.path.clone(), style);
    }
    added.get(&file.path).cloned()
}
