//! `<alpha>`, `<translate>`, `<scale>`, `<rotate>` and sets of them.

use rendernode_animation::{Tween, TweenLength, TweenSizes};
use rendernode_tree::kurbo::{Affine, Vec2};

use super::{part, refuse_children, repeat, repeat_mode, with};
use crate::Attributes;
use crate::load::Load;
use crate::value::Extent;
use crate::xml::Element;

const PIVOT: [&str; 2] = ["android:pivotX", "android:pivotY"];

pub(super) fn read(load: &Load<'_>, element: &Element) -> Option<Tween> {
    part(load, element, |attributes| {
        if &*element.name != "set" {
            return Some(timed(effect(attributes)?, attributes));
        }
        let set = Tween::set(element.children.iter().filter_map(|child| read(load, child)));
        let shares = attributes.boolean("android:shareInterpolator");
        Some(timed(with(set, shares, Tween::with_shared_interpolator), attributes))
    })
}

fn effect(attributes: &Attributes<'_>) -> Option<Tween> {
    let number = |name, default| attributes.float(name).unwrap_or(default);
    let lengths = |names| extents(attributes, names).map(length);
    let tween = match &*attributes.element.name {
        "alpha" => Tween::alpha(
            number("android:fromAlpha", 1.0) as f32,
            number("android:toAlpha", 1.0) as f32,
        ),
        "translate" => Tween::translate(
            lengths(["android:fromXDelta", "android:fromYDelta"]),
            lengths(["android:toXDelta", "android:toYDelta"]),
        ),
        "rotate" => Tween::rotate(
            number("android:fromDegrees", 0.0),
            number("android:toDegrees", 0.0),
            lengths(PIVOT),
        ),
        "scale" => scale(
            extents(attributes, ["android:fromXScale", "android:fromYScale"]),
            extents(attributes, ["android:toXScale", "android:toYScale"]),
            lengths(PIVOT),
        ),
        _ => return attributes.load.unsupported(attributes.element),
    };
    refuse_children(attributes);
    Some(tween)
}

fn timed(mut tween: Tween, attributes: &Attributes<'_>) -> Tween {
    // These act only on a whole window.
    attributes.ignore(&["android:zAdjustment", "android:detachWallpaper", "android:showWallpaper"]);
    tween = with(tween, attributes.duration("android:duration"), Tween::with_duration);
    tween = with(tween, attributes.duration("android:startOffset"), Tween::with_start_offset);
    tween = with(tween, attributes.interpolator("android:interpolator"), Tween::with_interpolator);
    tween = with(tween, attributes.boolean("android:fillEnabled"), Tween::with_fill_enabled);
    tween = with(tween, attributes.boolean("android:fillBefore"), Tween::with_fill_before);
    tween = with(tween, attributes.boolean("android:fillAfter"), Tween::with_fill_after);
    tween = with(tween, repeat(attributes), Tween::with_repeat);
    with(tween, repeat_mode(attributes), Tween::with_repeat_mode)
}

fn extents(attributes: &Attributes<'_>, names: [&str; 2]) -> [Extent; 2] {
    names.map(|name| attributes.get(name).and_then(|it| it.extent()).unwrap_or(Extent::Plain(0.0)))
}

fn length(extent: Extent) -> TweenLength {
    match extent {
        Extent::Pixels(pixels) | Extent::Plain(pixels) => TweenLength::Pixels(pixels),
        Extent::OfSelf(share) => TweenLength::OfSelf(share),
        Extent::OfParent(share) => TweenLength::OfParent(share),
    }
}

/// A scale is a plain factor, or else the size that the view is scaled to.
fn scale(from: [Extent; 2], to: [Extent; 2], pivot: [TweenLength; 2]) -> Tween {
    let factors = |extents: [Extent; 2], sizes: TweenSizes| {
        let factor = |extent, wanted: f64, size: f64| match extent {
            Extent::Plain(factor) => factor,
            _ if size == 0.0 => 1.0,
            _ => wanted / size,
        };
        let wanted = sizes.resolve(extents.map(length));
        Vec2::new(
            factor(extents[0], wanted.x, sizes.node.width),
            factor(extents[1], wanted.y, sizes.node.height),
        )
    };
    Tween::custom(move |fraction, sizes| {
        let Vec2 { x, y } = factors(from, sizes).lerp(factors(to, sizes), fraction);
        let pivot = sizes.resolve(pivot);
        Affine::scale_non_uniform(x, y).pre_translate(-pivot).then_translate(pivot)
    })
}
