//! The container classes and their own attributes.

use rendernode_layout::{
    ConstraintLayout, Container, Dividers, FrameLayout, LinearLayout, RelativeLayout, ScrollLayout,
};
use rendernode_tree::Slot;
use rendernode_tree::kurbo::Insets;

use super::params::{gravity, set, unsigned};
use crate::{Attributes, View};

#[derive(Clone, Copy)]
enum Kind {
    Frame,
    Coordinator,
    Linear { vertical: bool },
    Relative,
    Constraint,
    Scroll { vertical: bool },
}

fn kind(class: &str) -> Option<Kind> {
    Some(match class {
        "FrameLayout" => Kind::Frame,
        "LinearLayout" | "TableRow" => Kind::Linear { vertical: false },
        "RadioGroup" | "AppBarLayout" | "TableLayout" | "TextInputLayout" => {
            Kind::Linear { vertical: true }
        }
        "CoordinatorLayout" => Kind::Coordinator,
        "RelativeLayout" | "Toolbar" => Kind::Relative,
        "ConstraintLayout" | "MotionLayout" => Kind::Constraint,
        "ScrollView" | "NestedScrollView" => Kind::Scroll { vertical: true },
        "HorizontalScrollView" => Kind::Scroll { vertical: false },
        _ => return None,
    })
}

pub(crate) fn is_known(class: &str) -> bool {
    kind(class).is_some() || matches!(class, "Guideline" | "Barrier" | "Group")
}

pub(super) fn read(view: &mut View<'_>) -> Option<Container> {
    let (attributes, class) = (&view.attributes, view.class);
    // Only a subclass of MotionLayout has a use for a description.
    let kind =
        if attributes.has("app:layoutDescription") { Kind::Constraint } else { kind(class)? };
    if class == "TableLayout" {
        attributes.warn("a TableLayout is shown as rows whose columns are not lined up");
    }
    if class == "TextInputLayout" {
        attributes
            .warn("a TextInputLayout shows its children, without its box and its floating hint");
    }
    if !matches!(kind, Kind::Linear { .. }) {
        // Often left over from a LinearLayout, and of no effect on Android either.
        attributes.ignore(&["android:orientation"]);
    }
    Some(match kind {
        Kind::Frame => {
            let all = attributes.boolean("android:measureAllChildren").unwrap_or(false);
            FrameLayout::new().with_measure_all_children(all).into()
        }
        Kind::Coordinator => FrameLayout::coordinator().into(),
        Kind::Relative if class == "Toolbar" => RelativeLayout::new().into(),
        Kind::Linear { vertical } => linear(view, vertical).into(),
        Kind::Relative => {
            let gravity = gravity(attributes, "android:gravity").unwrap_or_default();
            let relative = RelativeLayout::new().with_gravity(gravity);
            let ignored = attributes.id("android:ignoreGravity");
            set(relative, ignored, RelativeLayout::with_gravity_ignoring).into()
        }
        Kind::Constraint => {
            attributes.ignore(&["app:layout_optimizationLevel"]);
            ConstraintLayout::new().into()
        }
        Kind::Scroll { vertical } => {
            let scroll =
                if vertical { ScrollLayout::vertical() } else { ScrollLayout::horizontal() };
            let fill = attributes.boolean("android:fillViewport");
            set(scroll, fill, ScrollLayout::with_fill_viewport).into()
        }
    })
}

pub(crate) fn is_vertical(attributes: &Attributes<'_>) -> Option<bool> {
    attributes.choice("android:orientation", &[("horizontal", false), ("vertical", true)])
}

fn linear(view: &mut View<'_>, vertical: bool) -> LinearLayout {
    let vertical = is_vertical(&view.attributes).unwrap_or(vertical);
    let [before, between, after] = dividers(view, vertical).unwrap_or_default();
    let attributes = &view.attributes;
    let linear = if vertical { LinearLayout::column() } else { LinearLayout::row() };
    let largest = attributes.boolean("android:measureWithLargestChild").unwrap_or(false);
    let linear = linear
        .in_single_precision()
        .with_dividers(before, between, after)
        .with_gravity(gravity(attributes, "android:gravity").unwrap_or_default())
        .with_weight_sum(unsigned(attributes, "android:weightSum").unwrap_or(0.0))
        .with_baseline_aligned(attributes.boolean("android:baselineAligned").unwrap_or(true))
        .with_measure_with_largest_child(largest);
    let index = attributes.integer("android:baselineAlignedChildIndex");
    set(linear, index.and_then(|index| index.try_into().ok()), LinearLayout::with_baseline_child)
}

/// Has the dividers painted, and returns their room before, between and after the children.
fn dividers(view: &mut View<'_>, vertical: bool) -> Option<[f64; 3]> {
    let either =
        |name: &str| view.attributes.first(&[&format!("android:{name}"), &format!("app:{name}")]);
    let [drawable, padding, places] = ["divider", "dividerPadding", "showDividers"].map(either);
    let places = places?.flags(&["none", "beginning", "middle", "end"].map(|it| (it, it)))?;
    let drawable = drawable?.drawable(&view.setting())?;
    let padding = padding.and_then(|it| it.pixel_size()).unwrap_or(0.0);
    let (room, inset) = match vertical {
        true => (drawable.natural_size().height, Insets::uniform_xy(padding, 0.0)),
        false => (drawable.natural_size().width, Insets::uniform_xy(0.0, padding)),
    };
    view.show(Slot::Main, Dividers::new(move |canvas, at| drawable.draw(canvas, at - inset)))?;
    Some(["beginning", "middle", "end"].map(|it| if places.contains(&it) { room } else { 0.0 }))
}
