//! `<shape>`.

use std::f32::consts::TAU;

use rendernode_content::{Drawable, RingLength, ShapeDrawable};
use rendernode_tree::Color;
use rendernode_tree::kurbo::{Insets, Point, Size, Vec2};
use rendernode_tree::peniko::Gradient;

use super::color::{GradientType, gradient_type, three_stops};
use super::{Setting, recolor, within};
use crate::Attributes;
use crate::value::Extent;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Rectangle,
    Oval,
    Line,
    Ring,
}

pub(super) fn read(attributes: &Attributes<'_>, setting: &Setting) -> Option<Drawable> {
    let forms = [
        ("rectangle", Form::Rectangle),
        ("oval", Form::Oval),
        ("line", Form::Line),
        ("ring", Form::Ring),
    ];
    let form = attributes.choice("android:shape", &forms).unwrap_or(Form::Rectangle);
    let (load, children) = (&attributes.load, &attributes.element.children);
    let corners = children.iter().filter(|child| &*child.name == "corners");
    let radii =
        corners.filter_map(|child| within(load, child, radii)).next_back().unwrap_or_default();
    let ring = ring(attributes);
    let mut shape = match form {
        Form::Rectangle => ShapeDrawable::rounded(radii),
        Form::Oval => ShapeDrawable::oval(),
        Form::Line => ShapeDrawable::line(),
        Form::Ring => ring,
    };
    for child in children {
        let read: fn(&Attributes<'_>, ShapeDrawable) -> Option<ShapeDrawable> = match &*child.name {
            "corners" => continue,
            "solid" => |solid, shape| Some(shape.with_fill(solid.get("android:color")?.colors()?)),
            "gradient" => gradient,
            "stroke" => stroke,
            "size" => |size, shape| {
                let [width, height] = lengths(size, ["android:width", "android:height"]);
                Some(shape.with_size(Size::new(width, height)))
            },
            "padding" => |padding, shape| {
                let names = ["android:left", "android:top", "android:right", "android:bottom"];
                let [left, top, right, bottom] =
                    names.map(|it| padding.dimension(it).unwrap_or(0.0).trunc());
                Some(shape.with_padding(Insets::new(left, top, right, bottom)))
            },
            _ => |other, _| other.load.unsupported(other.element),
        };
        shape = within(load, child, |child| read(child, shape.clone())).unwrap_or(shape);
    }

    let drawable = recolor(attributes, shape.into());
    // Unless told otherwise, Android draws only as much of a ring as its level says.
    if attributes.boolean("android:useLevel") != Some(false) && form == Form::Ring {
        if setting.level == 0.0 {
            return Some(drawable.with_alpha(0.0));
        } else if setting.level < 1.0 {
            attributes.warn("a ring that follows its level is shown whole");
        }
    }
    Some(drawable)
}

/// Whole pixels, and zero for what is negative or not given.
fn lengths<const N: usize>(attributes: &Attributes<'_>, names: [&str; N]) -> [f64; N] {
    names.map(|name| attributes.pixel_size(name).unwrap_or(0.0).max(0.0))
}

fn radii(corners: &Attributes<'_>) -> Option<(f64, f64, f64, f64)> {
    let [all] = lengths(corners, ["android:radius"]);
    let radius =
        |corner| corners.pixel_size(&format!("android:{corner}Radius")).unwrap_or(all).max(0.0);
    Some(["topLeft", "topRight", "bottomRight", "bottomLeft"].map(radius).into())
}

fn ring(attributes: &Attributes<'_>) -> ShapeDrawable {
    let length = |name: &str, default_ratio: f64| {
        let ratio = attributes.float(&format!("{name}Ratio")).filter(|&ratio| ratio > 0.0);
        let relative = RingLength::OfWidth(1.0 / ratio.unwrap_or(default_ratio));
        attributes
            .pixel_size(name)
            .filter(|&pixels| pixels >= 0.0)
            .map_or(relative, RingLength::Pixels)
    };
    ShapeDrawable::ring(length("android:innerRadius", 3.0), length("android:thickness", 9.0))
}

fn stroke(stroke: &Attributes<'_>, shape: ShapeDrawable) -> Option<ShapeDrawable> {
    let [width] = lengths(stroke, ["android:width"]);
    let [dash, gap] = ["android:dashWidth", "android:dashGap"]
        .map(|it| stroke.dimension(it).unwrap_or(0.0).max(0.0));
    let colors = stroke.get("android:color").and_then(|color| color.colors());
    Some(shape.with_dashed_stroke(width, colors.unwrap_or(Color::TRANSPARENT.into()), dash, gap))
}

fn gradient(attributes: &Attributes<'_>, shape: ShapeDrawable) -> Option<ShapeDrawable> {
    if attributes.boolean("android:useLevel") == Some(true) {
        attributes.warn("a gradient that follows its level is shown whole");
    }
    let extent = |name| attributes.get(name)?.extent();
    let number =
        |(Extent::Pixels(n) | Extent::Plain(n) | Extent::OfSelf(n) | Extent::OfParent(n))| n;
    let [x, y] =
        ["android:centerX", "android:centerY"].map(|name| extent(name).map_or(0.5, number));
    let (angle, radius) = (attributes.float("android:angle"), extent("android:gradientRadius"));
    let gradient = match gradient_type(attributes) {
        GradientType::Linear => {
            let angle = angle.unwrap_or(0.0);
            if angle % 45.0 != 0.0 {
                attributes.warn("a gradient's angle must be a multiple of 45; the nearest is used");
            }
            // Anticlockwise, and from edge to edge or corner to corner.
            let (sin, cos) = ((angle / 45.0).round() * 45.0).to_radians().sin_cos();
            let (middle, reach) = (Point::new(0.5, 0.5), Vec2::new(cos, -sin).round() / 2.0);
            Gradient::new_linear(middle - reach, middle + reach)
        }
        GradientType::Radial => {
            attributes.required("android:gradientRadius")?;
            Gradient::new_radial((x, y), number(radius?).max(0.0) as f32)
        }
        GradientType::Sweep => Gradient::new_sweep((x, y), 0.0, TAU),
    };
    let stops = three_stops(attributes, if x == 0.5 { y } else { x });
    let is_scaled = matches!(radius, Some(Extent::OfSelf(_) | Extent::OfParent(_)));
    Some(shape.with_fill(gradient.with_stops(stops.as_slice())).with_scaled_radii(is_scaled))
}
