//! Counts the views of a layout before any is built.
//!
//! A dozen small files that each include the next ten times stand for a trillion views. Counting
//! each file once refuses that at once.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::inflate::is_view;
use crate::diagnostic::Position;
use crate::limits;
use crate::load::Load;
use crate::value::Value;
use crate::xml::Element;

/// Fails the load if `file` holds too many views.
pub(super) fn take(file: &Value<'_>) -> Option<()> {
    Census::default().file(file).map(drop)
}

/// Fails the load if `views` are too many.
pub(super) fn admit(load: &Load<'_>, at: &Position, views: usize) -> Option<usize> {
    if views > limits::VIEWS {
        return load
            .fail(at, format!("more than the limit of {} views, after includes", limits::VIEWS));
    }
    Some(views)
}

#[derive(Default)]
struct Census {
    /// The views in each file, by its root element.
    files: FxHashMap<*const Element, usize>,
}

impl Census {
    fn file(&mut self, file: &Value<'_>) -> Option<usize> {
        file.read_xml("a layout", |root| {
            let known = self.files.get(&Arc::as_ptr(root)).copied();
            let views = known.or_else(|| self.element(&file.load, root))?;
            self.files.insert(Arc::as_ptr(root), views);
            Some(views)
        })
    }

    fn element(&mut self, load: &Load<'_>, element: &Element) -> Option<usize> {
        let own = match &*element.name {
            // What a theme names is known only later, and counted as it is built.
            "include" if element.literal("layout")?.starts_with('?') => return None,
            "include" => return self.file(&load.attributes(element).get("layout")?),
            "data" => return None,
            "merge" | "layout" => 0,
            _ if element.children.is_empty() => return Some(1),
            _ => 1,
        };
        load.nested(element, || {
            element.children.iter().filter(|child| is_view(child)).try_fold(own, |views, child| {
                admit(load, &child.at, views + self.element(load, child).unwrap_or(0))
            })
        })
    }
}
