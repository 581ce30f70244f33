//! The container classes and their own attributes.

use rendernode_layout::{
    ConstraintLayout, Container, FrameLayout, LinearLayout, RelativeLayout, ScrollLayout,
};

use super::params::{gravity, set, unsigned};
use crate::Attributes;

#[derive(Clone, Copy)]
enum Kind {
    Frame,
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
        "RelativeLayout" => Kind::Relative,
        "ConstraintLayout" | "MotionLayout" => Kind::Constraint,
        "ScrollView" | "NestedScrollView" => Kind::Scroll { vertical: true },
        "HorizontalScrollView" => Kind::Scroll { vertical: false },
        _ => return None,
    })
}

pub(crate) fn is_known(class: &str) -> bool {
    kind(class).is_some() || matches!(class, "Guideline" | "Barrier" | "Group")
}

pub(super) fn read(attributes: &Attributes<'_>, class: &str) -> Option<Container> {
    // Only a subclass of MotionLayout has a use for a description.
    let kind =
        if attributes.has("app:layoutDescription") { Kind::Constraint } else { kind(class)? };
    if class == "TableLayout" {
        attributes.warn("a TableLayout is shown as rows whose columns are not lined up");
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
        Kind::Linear { vertical } => linear(attributes, vertical).into(),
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

pub(super) fn is_vertical(attributes: &Attributes<'_>) -> Option<bool> {
    attributes.choice("android:orientation", &[("horizontal", false), ("vertical", true)])
}

fn linear(attributes: &Attributes<'_>, vertical: bool) -> LinearLayout {
    let vertical = is_vertical(attributes).unwrap_or(vertical);
    let linear = if vertical { LinearLayout::column() } else { LinearLayout::row() };
    let largest = attributes.boolean("android:measureWithLargestChild").unwrap_or(false);
    let linear = linear
        .with_gravity(gravity(attributes, "android:gravity").unwrap_or_default())
        .with_weight_sum(unsigned(attributes, "android:weightSum").unwrap_or(0.0))
        .with_baseline_aligned(attributes.boolean("android:baselineAligned").unwrap_or(true))
        .with_measure_with_largest_child(largest);
    let index = attributes.integer("android:baselineAlignedChildIndex");
    set(linear, index.and_then(|index| index.try_into().ok()), LinearLayout::with_baseline_child)
}
