//! Containers, and what a view asks of the one that it is in.

mod constraints;
mod container;
mod coordinator;
mod params;
pub(crate) mod set;

use rendernode_layout::{Direction, LayoutParams};
use rendernode_tree::kurbo::Size;
use rendernode_tree::{Canvas, Content, MeasureSpec, Measurement, Slot, Visibility};

pub(crate) use container::{is_known, is_vertical};

use crate::View;
use crate::view::extends;
use crate::widget::place_in_toolbar;

pub(crate) fn apply(view: &mut View<'_>) -> Option<()> {
    let applied = describe(view);
    view.require(applied)
}

fn describe(view: &mut View<'_>) -> rendernode_layout::Result<()> {
    let container = container::read(view);
    let params = params::read(&view.attributes, view.class, LayoutParams::default());
    let params = coordinator::read(view, params);
    let params = place_in_toolbar(view, params.clone()).unwrap_or(params);
    let View { tree, layout, node, attributes, class, .. } = view;
    layout.set_params(tree, *node, params)?;
    if let Some(container) = container {
        layout.set_container(tree, *node, container)?;
    }
    let of_locale = match attributes.load.resources.table.configuration.is_right_to_left() {
        true => Direction::RightToLeft,
        false => Direction::LeftToRight,
    };
    let directions = [
        ("ltr", Direction::LeftToRight),
        ("rtl", Direction::RightToLeft),
        ("locale", of_locale),
        ("inherit", Direction::Inherit),
    ];
    let is_outermost = tree.parent(*node).is_none();
    let usual = Some(of_locale).filter(|&it| is_outermost && it == Direction::RightToLeft);
    let stated = attributes.choice("android:layoutDirection", &directions);
    if let Some(direction) = stated.filter(|&it| it != Direction::Inherit).or(usual) {
        layout.set_direction(tree, *node, direction)?;
    }

    let size = |names: [&str; 2], default| {
        let given = names.map(|name| attributes.pixel_size(name).map(|length| length.max(0.0)));
        let [width, height] = given.map(|length| length.unwrap_or(default));
        (given != [None; 2]).then_some(Size::new(width, height))
    };
    // A picture that keeps its proportions has a maximum and no minimum. Most views have no maximum.
    let adjusts = extends(class, "ImageView")
        && attributes.boolean("android:adjustViewBounds") == Some(true)
        && ["android:src", "app:srcCompat"].iter().any(|name| attributes.has(name));
    let has_max = adjusts
        || ["TextView", "ProgressBar", "ConstraintLayout"].iter().any(|base| extends(class, base))
        || !(*class == "View" || is_known(class) || crate::widget::is_known(class));
    if let Some(min) = size(["android:minWidth", "android:minHeight"], 0.0).filter(|_| !adjusts) {
        layout.set_min_size(tree, *node, min)?;
    }
    if let Some(max) = size(["android:maxWidth", "android:maxHeight"], f64::INFINITY)
        && has_max
    {
        layout.set_max_size(tree, *node, max)?;
    }
    match *class {
        "View" => tree.set_content(*node, Slot::Main, TakesAllRoom)?,
        "Guideline" | "Barrier" => tree.set_visibility(*node, Visibility::Gone)?,
        _ => {}
    }
    Ok(())
}

/// Android's plain `View` has nothing to wrap, and takes all that it is offered.
struct TakesAllRoom;

impl Content for TakesAllRoom {
    fn record(&mut self, _: &mut Canvas<'_>) {}

    fn measure(&mut self, width: MeasureSpec, height: MeasureSpec) -> Measurement {
        Measurement::new(Size::new(width.limit().unwrap_or(0.0), height.limit().unwrap_or(0.0)))
    }
}
