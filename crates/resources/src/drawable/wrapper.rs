//! Drawables that change how one other is shown.

use rendernode_content::{Anchor, Drawable};
use rendernode_tree::Region;
use rendernode_tree::kurbo::{Insets, Rect};

use super::{Gravity, Setting, inner, within};
use crate::Attributes;
use crate::diagnostic::quote;
use crate::value::Extent;
use crate::xml::Element;

/// A length as a fraction of the box and a number of pixels, one of which is zero.
fn length(attributes: &Attributes<'_>, name: &str) -> Option<(f64, f64)> {
    Some(match attributes.get(name)?.extent()? {
        Extent::Pixels(pixels) | Extent::Plain(pixels) => (0.0, pixels),
        Extent::OfSelf(fraction) | Extent::OfParent(fraction) => (fraction, 0.0),
    })
}

pub(super) fn inset(attributes: &Attributes<'_>, setting: &Setting) -> Option<Drawable> {
    let all = length(attributes, "android:inset").unwrap_or_default();
    let [left, top, right, bottom] = ["Left", "Top", "Right", "Bottom"]
        .map(|side| length(attributes, &format!("android:inset{side}")).unwrap_or(all));
    let fractions = Insets::new(left.0, top.0, right.0, bottom.0);
    let pixels = Insets::new(left.1.trunc(), top.1.trunc(), right.1.trunc(), bottom.1.trunc());
    Some(inner(attributes, setting)?.with_relative_insets(fractions).with_insets(pixels))
}

/// The part of the box that is these fractions of its width and height, placed by a gravity.
fn part(attributes: &Attributes<'_>, name: &str, setting: &Setting, shares: [f64; 2]) -> Rect {
    let gravity = Gravity::read(attributes, name, setting.right_to_left, Some(Anchor::Center));
    let (x, y) = gravity.map_or((Some(Anchor::Start), Some(Anchor::Center)), |it| (it.x, it.y));
    let span = |anchor, share: f64| match anchor {
        None => (0.0, 1.0),
        Some(Anchor::Start) => (0.0, share),
        Some(Anchor::Center) => (0.5 - share / 2.0, 0.5 + share / 2.0),
        Some(Anchor::End) => (1.0 - share, 1.0),
    };
    let (x, y) = (span(x, shares[0]), span(y, shares[1]));
    Rect::new(x.0, y.0, x.1, y.1)
}

pub(super) fn clip(attributes: &Attributes<'_>, setting: &Setting) -> Option<Drawable> {
    let axes = [("horizontal", 0), ("vertical", 1)];
    let cut =
        attributes.get("android:clipOrientation").and_then(|it| it.flags(&axes)).unwrap_or(vec![0]);
    let shares = [0, 1].map(|axis| if cut.contains(&axis) { setting.level } else { 1.0 });
    let shown = part(attributes, "android:gravity", setting, shares);
    Some(inner(attributes, setting)?.with_clip(Region::new(shown, Rect::ZERO)))
}

pub(super) fn scale(attributes: &Attributes<'_>, setting: &Setting) -> Option<Drawable> {
    let level = setting.level;
    let shares = ["android:scaleWidth", "android:scaleHeight"].map(|name| {
        let (fraction, plain) = length(attributes, name).unwrap_or_default();
        1.0 - (1.0 - level) * (fraction + plain).clamp(0.0, 1.0)
    });
    let Rect { x0, y0, x1, y1 } = part(attributes, "android:scaleGravity", setting, shares);
    let drawable = inner(attributes, setting)?;
    Some(if level == 0.0 {
        drawable.with_alpha(0.0)
    } else {
        drawable.with_relative_insets(Insets::new(x0, y0, 1.0 - x1, 1.0 - y1))
    })
}

/// `<rotate>`, and `<animated-rotate>` before it starts.
pub(super) fn rotate(attributes: &Attributes<'_>, setting: &Setting) -> Option<Drawable> {
    attributes.ignore(&["android:framesCount", "android:frameDuration"]);
    if &*attributes.element.name == "animated-rotate" {
        attributes.warn("an <animated-rotate> does not turn; it is shown at rest");
    }
    let from = attributes.float("android:fromDegrees").unwrap_or(0.0);
    let to = attributes.float("android:toDegrees").unwrap_or(360.0);
    let [x, y] =
        ["android:pivotX", "android:pivotY"].map(|it| length(attributes, it).unwrap_or((0.5, 0.0)));
    let pivot = Region::new(Rect::new(x.0, y.0, x.0, y.0), Rect::new(x.1, y.1, x.1, y.1));
    let (drawable, degrees) = (inner(attributes, setting)?, from + (to - from) * setting.level);
    Some(if degrees == 0.0 { drawable } else { drawable.with_rotation(degrees, pivot) })
}

/// `<animated-vector>` before it starts. What its targets name must be there all the same.
pub(super) fn animated_vector(attributes: &Attributes<'_>, setting: &Setting) -> Option<Drawable> {
    fn has_part(element: &Element, name: &str) -> bool {
        element.literal("android:name") == Some(name)
            || element.children.iter().any(|child| has_part(child, name))
    }
    attributes.warn("an <animated-vector> does not play; it is shown at rest");
    let vector = attributes.required("android:drawable")?;
    let drawable = vector.drawable(setting)?;
    for child in &attributes.element.children {
        within(&attributes.load, child, |target| {
            target.required("android:animation");
            let name = target.required("android:name")?;
            let name = name.text()?;
            if !vector.read_xml("a vector", |root| Some(has_part(root, name)))? {
                target.warn(format!("the vector has no part named {}", quote(name)));
            }
            Some(())
        });
    }
    Some(drawable)
}
