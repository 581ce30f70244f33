//! `<vector>`.

use std::sync::Arc;

use rendernode_content::{Brush, Drawable, Vector, VectorGroup, VectorPath};
use rendernode_tree::Path;
use rendernode_tree::kurbo::{Affine, BezPath, Cap, Join, Size, Stroke, Vec2};
use rendernode_tree::peniko::Fill;

use super::{Setting, recolor, within};
use crate::Attributes;
use crate::xml::Element;

pub(super) fn read(attributes: &Attributes<'_>, _: &Setting) -> Option<Drawable> {
    attributes.ignore(&["android:name"]);
    let viewport = ["android:viewportWidth", "android:viewportHeight"]
        .map(|it| attributes.required(it)?.float());
    let size = ["android:width", "android:height"].map(|it| attributes.required(it)?.pixel_size());
    let (viewport, size) = (Size::new(viewport[0]?, viewport[1]?), Size::new(size[0]?, size[1]?));
    if viewport.min_side() <= 0.0 || size.min_side() <= 0.0 {
        attributes.warn("a vector's size and viewport must be above zero; it is left out");
        return None;
    }
    if attributes.float("android:alpha").is_some_and(|alpha| alpha < 1.0)
        && paths(attributes.element) > 1
    {
        attributes
            .warn("the paths of a vector fade one by one, and show through where they overlap");
    }
    let root = children(attributes, VectorGroup::new());
    Some(recolor(attributes, Vector::new(viewport).with_size(size).with_group(root).into()))
}

fn paths(element: &Element) -> usize {
    usize::from(&*element.name == "path")
        + element.children.iter().map(|child| paths(child)).sum::<usize>()
}

/// Adds an element's children to `group`. A clip path cuts the siblings that follow it.
fn children(parent: &Attributes<'_>, group: VectorGroup) -> VectorGroup {
    fn add(parent: &Attributes<'_>, mut group: VectorGroup, rest: &[Arc<Element>]) -> VectorGroup {
        let load = &parent.load;
        for (index, child) in rest.iter().enumerate() {
            group = match &*child.name {
                "path" => within(load, child, path).into_iter().fold(group, VectorGroup::with_path),
                "group" => within(load, child, self::group)
                    .into_iter()
                    .fold(group, VectorGroup::with_group),
                "clip-path" => {
                    let Some(clip) = within(load, child, clip) else { continue };
                    let cut = || {
                        Some(add(parent, VectorGroup::new().with_clip(clip), &rest[index + 1..]))
                    };
                    return group.with_group(load.nested(child, cut).unwrap_or_default());
                }
                _ => load.unsupported(child).unwrap_or(group),
            };
        }
        group
    }
    add(parent, group, &parent.element.children)
}

fn number(attributes: &Attributes<'_>, name: &str, default: f64) -> f64 {
    attributes.float(&format!("android:{name}")).unwrap_or(default)
}

fn group(attributes: &Attributes<'_>) -> Option<VectorGroup> {
    attributes.ignore(&["android:name"]);
    let pair = |name: &str, default| {
        Vec2::new(
            number(attributes, &format!("{name}X"), default),
            number(attributes, &format!("{name}Y"), default),
        )
    };
    let (pivot, scale) = (pair("pivot", 0.0), pair("scale", 1.0));
    let transform = Affine::translate(-pivot)
        .then_scale_non_uniform(scale.x, scale.y)
        .then_rotate(number(attributes, "rotation", 0.0).to_radians())
        .then_translate(pivot + pair("translate", 0.0));
    Some(children(attributes, VectorGroup::new().with_transform(transform)))
}

fn geometry(attributes: &Attributes<'_>) -> Option<(BezPath, Fill)> {
    attributes.ignore(&["android:name"]);
    let rule = attributes
        .choice("android:fillType", &[("nonZero", Fill::NonZero), ("evenOdd", Fill::EvenOdd)]);
    let curves = attributes.required("android:pathData")?.path()?;
    Some((curves, rule.unwrap_or(Fill::NonZero)))
}

fn clip(attributes: &Attributes<'_>) -> Option<Path> {
    // Editors copy these from the path that a clip was made of.
    attributes.ignore(&["android:fillColor", "android:strokeColor", "android:strokeWidth"]);
    geometry(attributes).map(|(curves, rule)| Path::new(curves, rule))
}

fn path(attributes: &Attributes<'_>) -> Option<VectorPath> {
    let number = |name, default| number(attributes, name, default);
    let brush = |name: &str| -> Option<Brush> {
        let alpha = attributes.float(&format!("android:{name}Alpha")).unwrap_or(1.0);
        Some(attributes.get(&format!("android:{name}Color"))?.brush()?.with_alpha(alpha as f32))
    };
    let (curves, rule) = geometry(attributes)?;
    let mut path = VectorPath::new(curves).with_fill_rule(rule).with_trim(
        number("trimPathStart", 0.0),
        number("trimPathEnd", 1.0),
        number("trimPathOffset", 0.0),
    );
    if let Some(fill) = brush("fill") {
        path = path.with_fill(fill);
    }
    let caps = [("butt", Cap::Butt), ("round", Cap::Round), ("square", Cap::Square)];
    let joins = [("miter", Join::Miter), ("round", Join::Round), ("bevel", Join::Bevel)];
    let stroke = Stroke::new(number("strokeWidth", 0.0).max(0.0))
        .with_caps(attributes.choice("android:strokeLineCap", &caps).unwrap_or(Cap::Butt))
        .with_join(attributes.choice("android:strokeLineJoin", &joins).unwrap_or(Join::Miter))
        .with_miter_limit(number("strokeMiterLimit", 4.0).max(1.0));
    Some(match brush("stroke") {
        Some(brush) => path.with_stroke(stroke, brush),
        None => path,
    })
}
