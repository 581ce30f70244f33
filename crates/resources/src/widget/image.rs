//! Views that show a picture.

use rendernode_content::{Drawable, ImageView, Layer, Layers};
use rendernode_tree::kurbo::{Affine, Size};
use rendernode_tree::{ScaleType, Slot};

use crate::View;
use crate::drawable::tint;

pub(super) const SOURCES: [&str; 2] = ["app:srcCompat", "android:src"];

const SCALE_TYPES: [(&str, ScaleType); 8] = [
    ("matrix", ScaleType::Matrix(Affine::IDENTITY)),
    ("fitXY", ScaleType::FitXy),
    ("fitStart", ScaleType::FitStart),
    ("fitCenter", ScaleType::FitCenter),
    ("fitEnd", ScaleType::FitEnd),
    ("center", ScaleType::Center),
    ("centerCrop", ScaleType::CenterCrop),
    ("centerInside", ScaleType::CenterInside),
];

/// A view with no source still gets its settings, for the picture that the program gives it.
fn show(view: &mut View<'_>, picture: ImageView) -> Option<()> {
    let tinted = tint(&view.attributes, "tint").into_iter().fold(picture, ImageView::with_tint);
    view.show(Slot::Main, tinted)
}

pub(super) fn picture(view: &mut View<'_>) -> Option<()> {
    let attributes = &view.attributes;
    let picture = ImageView::new(
        view.drawable_for(&SOURCES, tint(&view.attributes, "tint")).unwrap_or_default(),
    )
    .with_scale_type(attributes.choice("android:scaleType", &SCALE_TYPES).unwrap_or_default())
    .with_adjust_bounds(attributes.boolean("android:adjustViewBounds").unwrap_or(false))
    .with_crop_to_padding(attributes.boolean("android:cropToPadding").unwrap_or(false));
    show(view, picture)
}

/// The picture on a floating action button, which is always fitted to one size in its middle.
pub(super) fn icon(view: &mut View<'_>) -> Option<()> {
    view.attributes.ignore(&["android:scaleType"]);
    let side = view.attributes.pixel_size("app:maxImageSize")?;
    let icon = resized(
        view.drawable_for(&SOURCES, tint(&view.attributes, "tint")).unwrap_or_default(),
        side,
    );
    show(view, ImageView::new(icon).with_scale_type(ScaleType::Center))
}

/// The drawable with this as the longer side of its natural size.
pub(super) fn resized(drawable: Drawable, side: f64) -> Drawable {
    let natural = Some(drawable.natural_size()).filter(|size| !size.is_zero_area());
    let size = natural.map_or(Size::new(side, side), |size| size * (side / size.max_side()));
    Layers::new().with(Layer::new(drawable).with_size(size.width, size.height)).into()
}
