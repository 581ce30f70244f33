//! Loading everything in a folder, to hear what is wrong with it.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashSet;

use crate::diagnostic::Report;
use crate::load::Load;
use crate::source::File;
use crate::style::Theme;
use crate::value::{Data, Value};
use crate::xml::{Attribute, Element, Raw};
use crate::{Diagnostic, Resources, drawable, motion, view, widget};

impl Resources {
    /// Loads every resource, in every qualifier folder, and returns all problems in order of file
    /// and line. Layouts are also laid out, which finds constraints that cannot be met.
    pub fn check(&self) -> Vec<Diagnostic> {
        let report = Mutex::<Report>::default();
        let mut problems = Vec::new();
        let theme = self.theme(&report).unwrap_or_else(|failure| {
            problems.push(failure.error);
            Theme::default()
        });
        for index in [self.table.default_index(), self.table.special_index()] {
            problems.extend(index.problems.iter().cloned());
            for (kind, name, definition) in index.definitions() {
                let Some(element) = &definition.element else { continue };
                let loaded =
                    self.run(&theme, &report, |load| check_value(load, kind, name, element));
                problems.extend(loaded.err().map(|failure| failure.error));
            }
        }
        // Each file on the way to an error would only lead to it again, perhaps at great length.
        let mut failed = FxHashSet::default();
        for file in self.table.files.iter().filter(|file| file.kind != "values") {
            if !failed.contains(&file.path)
                && let Err(failure) = self.run(&theme, &report, |load| check_file(load, file))
            {
                problems.push(failure.error);
                failed.extend(failure.files);
            }
        }
        problems.extend(report.into_inner().unwrap_or_else(PoisonError::into_inner).take());
        problems.sort();
        problems.dedup();
        problems
    }
}

fn check_file(load: &Load<'_>, file: &Arc<File>) -> Option<()> {
    let value = Value::of_file(load, file.clone());
    match file.kind {
        "drawable" | "mipmap" | "color" => drawable::check(&value),
        "font" => widget::check_font(&value),
        "layout" => view::check(&value),
        "anim" | "animator" | "interpolator" => motion::check(&value),
        "transition" => motion::transition::check(&value),
        "xml" => crate::motion_scene::check(&value),
        "raw" => Some(()),
        _ if file.is_xml() => load.accept(file.document()).map(drop),
        _ => Some(()),
    }
}

fn check_value(load: &Load<'_>, kind: &str, name: &str, element: &Arc<Element>) -> Option<()> {
    let declared = |element: &Arc<Element>| Attribute {
        name: format!("@{kind}/{name}").into(),
        raw: Raw::Declared(element.clone()),
        at: element.at.clone(),
    };
    if kind == "style" {
        return check_style(load, element);
    }
    let value = load.resolve(&declared(element))?;
    match (kind, &value.data) {
        (_, Data::Array(array)) => {
            array.children.iter().for_each(|item| drop(load.resolve(&declared(item))));
            Some(())
        }
        ("color" | "drawable", Data::Literal(_)) => value.color().map(drop),
        ("dimen" | "fraction", _) => value.extent().map(drop),
        ("integer", _) => value.float().map(drop),
        ("bool", _) => value.boolean().map(drop),
        _ => Some(()),
    }
}

/// Follows the style's references to resources. Those to the theme depend on where it is used.
fn check_style(load: &Load<'_>, element: &Arc<Element>) -> Option<()> {
    let style = load.fold_style((element, false))?;
    let load = load.themed(style.clone());
    for item in style.items.values().filter(|item| !item.built_in) {
        let text = item.attribute.raw.text();
        // What the libraries lack matters only once a view asks for it, and is reported then.
        if text.starts_with('@') && !text.contains("android:") && !text.contains("style/") {
            load.resolve(&item.attribute);
        }
    }
    Some(())
}
