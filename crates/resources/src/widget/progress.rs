//! Progress bars and seek bars.

use rendernode_content::{Anchor, Drawable, ImageView, Layer, Layers};
use rendernode_tree::kurbo::Insets;
use rendernode_tree::{ScaleType, Slot};

use crate::View;
use crate::drawable::{Part, Setting, tint};

pub(super) fn bar(view: &mut View<'_>) -> Option<()> {
    let attributes = &view.attributes;
    let flags =
        ["android:indeterminate", "android:indeterminateOnly"].map(|it| attributes.boolean(it));
    let is_indeterminate = flags.contains(&Some(true));
    attributes.ignore(&[
        "android:indeterminateDuration",
        "android:indeterminateBehavior",
        "android:interpolator",
    ]);
    let spinner = view.tinted(&["android:indeterminateDrawable"], "indeterminateTint");
    let track = track(view);
    let drawable = if is_indeterminate { spinner } else { track }?;
    if is_indeterminate && drawable.frames().is_none() {
        attributes.warn("an indeterminate progress bar does not move; it is shown at one moment");
    }
    // A round spinner keeps its proportions, and a bar stretches.
    let size = drawable.natural_size();
    let fit = if is_indeterminate && size.width == size.height {
        ScaleType::FitCenter
    } else {
        ScaleType::FitXy
    };
    view.show(Slot::Main, ImageView::new(drawable).with_scale_type(fit))
}

fn track(view: &View<'_>) -> Option<Drawable> {
    let attributes = &view.attributes;
    let number = |name, default| f64::from(attributes.integer(name).unwrap_or(default));
    let (min, max) = (number("android:min", 0), number("android:max", 100));
    let level_of = |name| ((number(name, 0) - min) / (max - min).max(1.0)).clamp(0.0, 1.0);
    let level = level_of("android:progress");
    let parts = [
        ("android:background", 0.0, "progressBackgroundTint"),
        (
            "android:secondaryProgress",
            level_of("android:secondaryProgress"),
            "secondaryProgressTint",
        ),
        ("android:progress", level, "progressTint"),
    ];
    let parts =
        parts.map(|(id, level, name)| Part { id, level, tint: tint(attributes, name) }).into();
    let thumb = view.tinted(&["android:thumb"], "thumbTint");
    let setting = Setting { right_to_left: false, level, parts, tint: None };
    let mut layers =
        Layers::new().with(attributes.get("android:progressDrawable")?.drawable(&setting)?);
    if let Some(thumb) = thumb {
        let centered =
            Layers::new().with(Layer::new(thumb).with_anchor(Anchor::Center, Anchor::Center));
        layers = layers.with(Drawable::from(centered).with_relative_insets(Insets::new(
            level,
            0.0,
            1.0 - level,
            0.0,
        )));
    }
    let bar = Drawable::from(layers);
    Some(if view.right_to_left { bar.mirrored() } else { bar })
}
