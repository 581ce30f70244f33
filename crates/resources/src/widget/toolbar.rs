//! Toolbars.

use rendernode_content::{Align, Anchor, Edge, Ellipsis, Label};
use rendernode_tree::kurbo::Insets;
use rendernode_tree::{Slot, prop};

use super::text::{apply_appearance, marked, styled, text_colors};
use crate::View;

/// The width of the button that holds a toolbar's navigation icon, in dp.
const NAVIGATION_WIDTH: f64 = 56.0;

/// Shows the title and the navigation icon.
pub(super) fn title(view: &mut View<'_>) -> Option<()> {
    let appearance = ["android:titleTextAppearance", "app:titleTextAppearance"];
    view.attributes.ignore(&appearance);
    appearance.into_iter().for_each(|name| apply_appearance(&mut view.attributes, name));
    let attributes = &view.attributes;
    let either =
        |name: &str| attributes.first(&[&format!("android:{name}"), &format!("app:{name}")]);
    let words = marked(attributes, either("title"));
    let text = styled(attributes, words).with_wrap(false).with_ellipsis(Ellipsis::End);
    let usual = text_colors(attributes);
    let (near, align) =
        if view.right_to_left { (Edge::Right, Align::Right) } else { (Edge::Left, Align::Left) };
    let mut label = Label::new(text)
        .with_fonts(attributes.load.resources.fonts.fonts.clone())
        .with_color(either("titleTextColor").and_then(|color| color.colors()).unwrap_or(usual))
        .with_gravity(align, Anchor::Center);
    let [mut start, end] =
        ["contentInsetStart", "contentInsetEnd"].map(|it| either(it)?.pixel_size());
    let title_start = either("contentInsetStartWithNavigation")
        .and_then(|it| it.pixel_size())
        .into_iter()
        .chain(start);
    if let Some(icon) =
        view.tinted(&["android:navigationIcon", "app:navigationIcon"], "navigationIconTint")
    {
        let (button, width) =
            (NAVIGATION_WIDTH * attributes.load.density(), icon.natural_size().width);
        let before = ((button - width) / 2.0).floor().max(0.0);
        let gap = title_start.fold(button.max(width), f64::max) - before - width;
        (label, start) = (label.with_drawable(near, icon).with_drawable_gap(gap), Some(before));
    }
    attributes
        .ignore(&["android:navigationContentDescription", "app:navigationContentDescription"]);
    let (left, right) = if view.right_to_left { (end, start) } else { (start, end) };
    let insets = Insets::new(left.unwrap_or(0.0), 0.0, right.unwrap_or(0.0), 0.0);
    let set = view.tree.set(view.node, prop::PADDING, insets);
    view.require(set)?;
    view.show(Slot::Main, label)
}
