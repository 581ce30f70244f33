//! The attributes that every view has.

use rendernode_tree::kurbo::{Insets, Point};
use rendernode_tree::{LayerMode, OutlineSource, Region, Result, Shape, Visibility, prop};

use super::View;

pub(crate) const VISIBILITIES: [(&str, Visibility); 3] = [
    ("visible", Visibility::Visible),
    ("invisible", Visibility::Invisible),
    ("gone", Visibility::Gone),
];

/// Sets the names by which the node is found and matched.
pub(super) fn identify(view: &mut View<'_>) -> Result<()> {
    view.tree.set_kind(view.node, view.class)?;
    if let Some(id) = view.attributes.id("android:id") {
        view.tree.set_id(view.node, id)?;
    }
    if let Some(name) = view.attributes.string("android:transitionName") {
        view.tree.set_name(view.node, name.trim())?;
    }
    Ok(())
}

/// Sets what the file states, over the defaults of the view's class.
pub(super) fn apply(view: &mut View<'_>) -> Result<()> {
    transform(view)?;
    let padding = padding(view, view.tree.target(view.node, prop::PADDING)?);
    let View { tree, node, attributes, .. } = view;
    tree.set(*node, prop::PADDING, padding)?;

    if let Some(visibility) = attributes.choice("android:visibility", &VISIBILITIES) {
        tree.set_visibility(*node, visibility)?;
    }
    let layers = [
        ("none", LayerMode::Auto),
        ("software", LayerMode::Cached),
        ("hardware", LayerMode::Cached),
    ];
    if let Some(layer) = attributes.choice("android:layerType", &layers) {
        tree.set_layer(*node, layer)?;
    }
    if attributes.boolean("android:forceHasOverlappingRendering") == Some(false) {
        tree.set_layer(*node, LayerMode::PerDraw)?;
    }

    let outlines = [
        ("background", OutlineSource::Content),
        ("none", OutlineSource::None),
        ("bounds", OutlineSource::Shape(Shape::BOUNDS)),
        ("paddedBounds", OutlineSource::Shape(Region::BOUNDS.inset(padding).into())),
    ];
    if let Some(outline) = attributes.get("android:outlineProvider") {
        let source =
            if outline.is_null() { Some(OutlineSource::None) } else { outline.choice(&outlines) };
        source.map_or(Ok(()), |source| tree.set_outline(*node, source))?;
    }
    if let Some(clip) = attributes.boolean("android:clipToOutline") {
        tree.set_clip_to_outline(*node, clip)?;
    }
    // As on Android, a group without padding leaves its children free to draw outside it.
    let clips = attributes.boolean("android:clipToPadding").unwrap_or(true);
    tree.set_clip_to_padding(*node, clips && padding != Insets::ZERO)
}

fn transform(view: &mut View<'_>) -> Result<()> {
    let View { tree, node, attributes, .. } = view;
    let numbers = [
        ("android:alpha", prop::ALPHA),
        ("android:scaleX", prop::SCALE_X),
        ("android:scaleY", prop::SCALE_Y),
        ("android:rotation", prop::ROTATION),
        ("android:rotationX", prop::ROTATION_X),
        ("android:rotationY", prop::ROTATION_Y),
    ];
    let lengths = [
        ("android:translationX", prop::TRANSLATION_X),
        ("android:translationY", prop::TRANSLATION_Y),
        ("android:translationZ", prop::TRANSLATION_Z),
        ("android:elevation", prop::ELEVATION),
        ("android:scrollX", prop::SCROLL_X),
        ("android:scrollY", prop::SCROLL_Y),
    ];
    let numbers = numbers.map(|(name, property)| (property, attributes.float(name)));
    let lengths = lengths.map(|(name, property)| (property, attributes.dimension(name)));
    for (property, value) in numbers.into_iter().chain(lengths) {
        if let Some(value) = value {
            tree.set(*node, property, value as f32)?;
        }
    }
    // Once either coordinate is set, the other stays where it was before layout: at zero.
    match ["android:transformPivotX", "android:transformPivotY"].map(|it| attributes.dimension(it))
    {
        [None, None] => Ok(()),
        [x, y] => {
            tree.set(*node, prop::PIVOT, Some(Point::new(x.unwrap_or(0.0), y.unwrap_or(0.0))))
        }
    }
}

/// Android's order: start and end beat all else, then `padding`, then an axis, then a side.
fn padding(view: &View<'_>, default: Insets) -> Insets {
    // A card has its `contentPadding` instead.
    let side = |names: &[&str]| {
        view.attributes.first(names)?.pixel_size().filter(|_| view.class != "CardView")
    };
    let mut relative = ["android:paddingStart", "android:paddingEnd"];
    if view.right_to_left {
        relative.reverse();
    }
    let (all, across, down) =
        ("android:padding", "android:paddingHorizontal", "android:paddingVertical");
    Insets::new(
        side(&[relative[0], all, across, "android:paddingLeft"]).unwrap_or(default.x0),
        side(&[all, down, "android:paddingTop"]).unwrap_or(default.y0),
        side(&[relative[1], all, across, "android:paddingRight"]).unwrap_or(default.x1),
        side(&[all, down, "android:paddingBottom"]).unwrap_or(default.y1),
    )
}
