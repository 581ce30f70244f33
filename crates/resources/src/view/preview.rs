//! The `tools:` attributes, with which an editor previews what the app's code would fill in.

use rendernode_layout::{LayoutParams, Length, LinearLayout, ScrollLayout};
use rendernode_tree::NodeId;

use super::View;
use crate::Attributes;
use crate::value::Value;
use crate::xml::Attribute;

/// Those that stand for no attribute of the view.
const OWN: [&str; 17] = [
    "actionBarNavMode",
    "context",
    "ignore",
    "itemCount",
    "layout",
    "listfooter",
    "listheader",
    "listitem",
    "locale",
    "menu",
    "openDrawer",
    "parentTag",
    "showIn",
    "showPaths",
    "targetApi",
    "viewBindingIgnore",
    "viewBindingType",
];

/// The starts of the names that only the libraries have.
const OF_LIBRARIES: [&str; 10] = [
    "layout_constrain",
    "layout_gone",
    "layout_editor",
    "layout_anchor",
    "layout_behavior",
    "layoutManager",
    "card",
    "icon",
    "motion",
    "spanCount",
];

const LISTS: [&str; 3] = ["RecyclerView", "ListView", "GridView"];
const USUAL_ROWS: i32 = 10;

/// Lays the element's `tools:` attributes over those that they stand for.
pub(super) fn overlay(attributes: &mut Attributes<'_>) {
    for tool in attributes.element.tools.iter().filter(|tool| !OWN.contains(&&*tool.name)) {
        let local = tool.name.trim_end_matches("Compat");
        let is_app_s = local != &*tool.name
            || attributes.has(&format!("app:{local}"))
            || OF_LIBRARIES.iter().any(|start| local.starts_with(start));
        let name = format!("{}:{}", if is_app_s { "app" } else { "android" }, tool.name).into();
        attributes.overlay(&Attribute { name, ..tool.clone() }, |other| {
            other.split_once(':').is_some_and(|(_, it)| it.trim_end_matches("Compat") == local)
        });
    }
}

/// The layouts that fill a view in a preview: the rows of a list, or what a fragment shows.
pub(super) fn contents<'a>(attributes: &Attributes<'a>, class: &str) -> Vec<(Value<'a>, usize)> {
    let tool = |name| attributes.load.resolve(attributes.element.tool(name)?);
    let once = |name| Some((tool(name)?, 1));
    if !attributes.load.resources.preview {
        Vec::new()
    } else if LISTS.contains(&class) {
        let count = tool("itemCount").and_then(|count| count.integer()).unwrap_or(USUAL_ROWS);
        let rows = tool("listitem").map(|row| (row, count.max(0) as usize));
        [once("listheader"), rows, once("listfooter")].into_iter().flatten().collect()
    } else {
        once("layout").into_iter().collect()
    }
}

/// Makes a list scroll, and returns the node that holds the view's previewed contents.
pub(super) fn holder(view: &mut View<'_>) -> Option<NodeId> {
    let attributes = &view.attributes;
    if !LISTS.contains(&view.class) {
        attributes.ignore(&["android:name"]);
        return Some(view.node);
    }
    let manager = attributes.written("app:layoutManager").unwrap_or_default();
    if view.class == "GridView" || manager.contains("Grid") {
        attributes.warn("a grid is previewed as a list");
    }
    attributes.ignore(&["app:layoutManager"]);
    let (fill, wrap) = (Length::MatchParent, Length::WrapContent);
    let (scroll, line, params) = match crate::layout::is_vertical(attributes) {
        Some(false) => {
            (ScrollLayout::horizontal(), LinearLayout::row(), LayoutParams::new(wrap, fill))
        }
        _ => (ScrollLayout::vertical(), LinearLayout::column(), LayoutParams::new(fill, wrap)),
    };
    let View { tree, layout, node, .. } = view;
    let rows = layout.add_child(tree, *node, params).and_then(|rows| {
        layout.set_container(tree, *node, scroll)?;
        layout.set_container(tree, rows, line.with_baseline_aligned(false))?;
        tree.set_clip_to_bounds(rows, false)?;
        Ok(rows)
    });
    view.require(rows)
}

/// What stands in for an editor's sample data, such as `@tools:sample/full_names`.
pub(crate) fn sample(name: &str) -> &'static str {
    match name.split(['/', '[']).next().unwrap_or_default() {
        "avatars" | "backgrounds" => "#BDBDBD",
        "lorem" if name.contains("random") => {
            "Lorem ipsum dolor sit amet, consectetur adipiscing elit, sed do eiusmod tempor."
        }
        "lorem" => "Lorem ipsum",
        "date" if name.contains("hhmm") => "12:00",
        "date" => "01/01/20",
        "us_phones" | "us_zipcodes" => "00000",
        _ => "Sample",
    }
}
