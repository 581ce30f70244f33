//! `<vector>`.

use std::cell::RefCell;
use std::sync::Arc;

use rendernode_content::{Brush, Drawable, States, Vector, VectorGroup, VectorPath};
use rendernode_tree::kurbo::{self, Affine, BezPath, Cap, Join, Size, Stroke, StrokeOpts, Vec2};
use rendernode_tree::peniko::Fill;
use rendernode_tree::{Color, Path};

use super::overlap::{self, Area, Mark};
use super::{Setting, recolor, tint, within};
use crate::Attributes;
use crate::xml::Element;

/// How far an outline may stray from a curve, as a part of the viewport's longer side.
const TOLERANCE: f64 = 1.0 / 4096.0;

/// Where the children of an element are drawn.
#[derive(Clone)]
struct Scope<'a> {
    /// To the viewport.
    transform: Affine,
    /// From there to a space that is as wide for its height as the picture.
    stretch: Affine,
    tolerance: f64,
    clips: Vec<Arc<Area>>,
    /// All that is painted, if the picture is translucent as a whole.
    marks: Option<&'a RefCell<Vec<Mark>>>,
}

pub(super) fn read(attributes: &Attributes<'_>, setting: &Setting) -> Option<Drawable> {
    attributes.ignore(&["android:name"]);
    let viewport = ["android:viewportWidth", "android:viewportHeight"]
        .map(|it| attributes.required(it)?.float());
    let size = ["android:width", "android:height"].map(|it| attributes.required(it)?.pixel_size());
    let (viewport, size) = (Size::new(viewport[0]?, viewport[1]?), Size::new(size[0]?, size[1]?));
    if viewport.min_side() <= 0.0 || size.min_side() <= 0.0 {
        attributes.warn("a vector's size and viewport must be above zero; it is left out");
        return None;
    }
    let tint = setting.tint.clone().or(tint(attributes, "tint"));
    let states =
        [States::NONE, States::DISABLED, States::CHECKED, States::PRESSED, States::SELECTED];
    let is_translucent = attributes.float("android:alpha").is_some_and(|alpha| alpha < 1.0)
        || tint.iter().any(|tint| states.iter().any(|&it| tint.color(it).components[3] < 1.0));
    let (scale, marks) =
        (Size::new(size.width / viewport.width, size.height / viewport.height), RefCell::default());
    let scope = Scope {
        transform: Affine::IDENTITY,
        stretch: Affine::scale_non_uniform(scale.width, scale.height)
            .then_scale(scale.min_side().recip()),
        tolerance: viewport.max_side() * TOLERANCE,
        clips: Vec::new(),
        marks: is_translucent.then_some(&marks),
    };
    let mut root = children(attributes, &scope, VectorGroup::new(), &attributes.element.children);
    match overlap::resolve(&marks.borrow(), tint.is_some(), scope.tolerance) {
        Ok(None) => {}
        Ok(Some(pieces)) => root = pieces,
        Err(why) => attributes.warn(format!(
            "the paths of this vector fade one by one, and show through where they overlap: {why}"
        )),
    }
    Some(recolor(attributes, Vector::new(viewport).with_size(size).with_group(root).into()))
}

/// Adds `elements` to `group`. A clip path cuts the siblings that follow it.
fn children(
    parent: &Attributes<'_>,
    scope: &Scope<'_>,
    mut group: VectorGroup,
    elements: &[Arc<Element>],
) -> VectorGroup {
    let load = &parent.load;
    for (index, child) in elements.iter().enumerate() {
        group = match &*child.name {
            "path" => {
                let paths = within(load, child, |it| path(it, scope));
                paths.into_iter().flatten().fold(group, VectorGroup::with_path)
            }
            "group" => {
                let inner = within(load, child, |it| self::group(it, scope));
                inner.into_iter().fold(group, VectorGroup::with_group)
            }
            "clip-path" => {
                let Some((curves, rule)) = within(load, child, clip) else { continue };
                let mut scope = scope.clone();
                scope.clips.push(Arc::new((scope.transform * &curves, rule)));
                let clipped = VectorGroup::new().with_clip(Path::new(curves, rule));
                let cut = || Some(children(parent, &scope, clipped, &elements[index + 1..]));
                return group.with_group(load.nested(child, cut).unwrap_or_default());
            }
            _ => load.unsupported(child).unwrap_or(group),
        };
    }
    group
}

fn number(attributes: &Attributes<'_>, name: &str, default: f64) -> f64 {
    attributes.float(&format!("android:{name}")).unwrap_or(default)
}

fn group(attributes: &Attributes<'_>, scope: &Scope<'_>) -> Option<VectorGroup> {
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
    let scope = Scope { transform: scope.transform * transform, ..scope.clone() };
    Some(children(
        attributes,
        &scope,
        VectorGroup::new().with_transform(transform),
        &attributes.element.children,
    ))
}

fn geometry(attributes: &Attributes<'_>) -> Option<Area> {
    attributes.ignore(&["android:name"]);
    let rule = attributes
        .choice("android:fillType", &[("nonZero", Fill::NonZero), ("evenOdd", Fill::EvenOdd)]);
    let curves = attributes.required("android:pathData")?.path()?;
    Some((curves, rule.unwrap_or(Fill::NonZero)))
}

fn clip(attributes: &Attributes<'_>) -> Option<Area> {
    // Editors copy these from the path that a clip was made of.
    attributes.ignore(&["android:fillColor", "android:strokeColor", "android:strokeWidth"]);
    geometry(attributes)
}

/// The paths that draw a `<path>`: one, or two if its stroke has to be drawn as a shape.
fn path(attributes: &Attributes<'_>, scope: &Scope<'_>) -> Option<Vec<VectorPath>> {
    let number = |name, default| number(attributes, name, default);
    let brush = |name: &str| -> Option<(Brush, Option<Color>)> {
        let alpha = self::number(attributes, &format!("{name}Alpha"), 1.0).clamp(0.0, 1.0) as f32;
        let value = attributes.get(&format!("android:{name}Color"))?;
        let plain = value.literal_color().map(|color| color.multiply_alpha(alpha));
        Some((value.brush()?.with_alpha(alpha), plain))
    };
    let mark = |curves: &BezPath, rule, color| {
        if let Some(marks) = scope.marks {
            let area = (scope.transform * curves, rule);
            marks.borrow_mut().push(Mark { area, clips: scope.clips.clone(), color });
        }
    };
    let (curves, rule) = geometry(attributes)?;
    let mut path = VectorPath::new(curves).with_fill_rule(rule).with_trim(
        number("trimPathStart", 0.0),
        number("trimPathEnd", 1.0),
        number("trimPathOffset", 0.0),
    );
    if let Some((fill, color)) = brush("fill") {
        mark(path.curves(), rule, color);
        path = path.with_fill(fill);
    }
    let caps = [("butt", Cap::Butt), ("round", Cap::Round), ("square", Cap::Square)];
    let joins = [("miter", Join::Miter), ("round", Join::Round), ("bevel", Join::Bevel)];
    let stroke = Stroke::new(number("strokeWidth", 0.0).max(0.0))
        .with_caps(attributes.choice("android:strokeLineCap", &caps).unwrap_or(Cap::Butt))
        .with_join(attributes.choice("android:strokeLineJoin", &joins).unwrap_or(Join::Miter))
        .with_miter_limit(number("strokeMiterLimit", 4.0).max(1.0));
    let Some((brush, color)) = brush("stroke").filter(|_| stroke.width > 0.0) else {
        return Some(vec![path]);
    };
    let is_uneven = !is_similarity(scope.stretch * scope.transform);
    if (is_uneven || scope.marks.is_some())
        && let Some(outline) = scope.outline(path.curves(), &stroke)
    {
        mark(&outline, Fill::NonZero, color);
        if is_uneven {
            return Some(vec![path, VectorPath::new(outline).with_fill(brush)]);
        }
    }
    Some(vec![path.with_stroke(stroke, brush)])
}

fn is_similarity(transform: Affine) -> bool {
    let [a, b, c, d, ..] = transform.as_coeffs();
    let (x, y) = (Vec2::new(a, b), Vec2::new(c, d));
    (x.hypot2() - y.hypot2()).abs().max(x.dot(y).abs()) <= 1e-3 * x.hypot2()
}

impl Scope<'_> {
    /// The shape of a stroke. Android transforms the path and then strokes it, so the width is the
    /// same all round: it goes by the smaller scale.
    fn outline(&self, curves: &BezPath, stroke: &Stroke) -> Option<BezPath> {
        let [a, b, c, d, ..] = self.transform.as_coeffs();
        let scale = self.transform.determinant().abs() / a.hypot(b).max(c.hypot(d));
        let (transform, width) = (self.stretch * self.transform, stroke.width * scale);
        let placed = transform * curves;
        // Far outside the viewport, the tolerance would ask for no end of curves.
        let is_near = overlap::is_near(placed.control_box().inflate(width, width), self.tolerance);
        (is_near && width > 0.0 && transform.inverse().is_finite()).then(|| {
            let stroke = Stroke { width, ..stroke.clone() };
            transform.inverse()
                * kurbo::stroke(placed, &stroke, &StrokeOpts::default(), self.tolerance)
        })
    }
}
