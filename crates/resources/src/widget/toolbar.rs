//! Toolbars.

use rendernode_content::{Align, Anchor, Edge, Ellipsis, Label};
use rendernode_layout::{Axis, Gravity as Pull, LayoutParams, Rule, Side};
use rendernode_tree::MeasureSpec::Unbounded;
use rendernode_tree::kurbo::Insets;
use rendernode_tree::{Slot, Visibility, prop};

use super::text::{apply_appearance, marked, styled, text_colors};
use crate::View;
use crate::drawable::Gravity;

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

/// A toolbar lines its children up from each end, those at the start after its icon and title, and
/// centres them vertically. Here it is a relative layout, and this gives a child its rules.
pub(crate) fn place_in_toolbar(view: &mut View<'_>, params: LayoutParams) -> Option<LayoutParams> {
    let View { tree, layout, node, attributes, right_to_left, .. } = view;
    let toolbar = tree.parent(*node).filter(|&parent| {
        tree.keys(parent).is_ok_and(|keys| keys.kind.as_deref().is_some_and(|it| it == "Toolbar"))
    })?;
    let gravity = Gravity::read(attributes, "android:layout_gravity", false, None);
    let params = params.with_rule(match gravity.and_then(|it| it.y) {
        Some(Anchor::Start) => Rule::align_parent(Side::Top),
        Some(Anchor::End) => Rule::align_parent(Side::Bottom),
        _ => Rule::center(Axis::Vertical),
    });
    let is_mirrored = *right_to_left && gravity.is_some_and(|it| !it.is_relative);
    let (end, side, inward) = match gravity.and_then(|it| it.x) {
        Some(Anchor::Center) => {
            let centred = params.with_gravity(Pull::CENTER);
            return Some(centred.with_rule(Rule::center(Axis::Horizontal)));
        }
        Some(anchor) if (anchor == Anchor::End) != is_mirrored => {
            (Pull::END, Side::End, Side::Start)
        }
        _ => (Pull::START, Side::Start, Side::End),
    };
    let params = params.with_gravity(end);
    let before = tree.children(toolbar).rev().find(|&sibling| {
        layout.params(sibling).and_then(LayoutParams::gravity) == Some(end)
            && tree.visibility(sibling) != Ok(Visibility::Gone)
    });
    Some(match before {
        Some(sibling) => params.with_rule(Rule::beside(inward, sibling)),
        None if side == Side::End => params.with_rule(Rule::align_parent(side)),
        None => {
            let own = tree.measure_content(toolbar, Unbounded, Unbounded).ok()?.size.width;
            let lead = own - tree.target(toolbar, prop::PADDING).ok()?.x_value();
            let margin = attributes.first(&[
                "android:layout_margin",
                "android:layout_marginStart",
                "android:layout_marginHorizontal",
                "android:layout_marginLeft",
            ]);
            params.with_margin(
                side,
                lead.ceil() + margin.and_then(|it| it.pixel_size()).unwrap_or(0.0),
            )
        }
    })
}
