//! `<linearInterpolator>` and its kin.

use rendernode_animation::Interpolator;

use super::refuse_children;
use crate::Attributes;
use crate::load::Load;
use crate::value::Value;
use crate::xml::Element;

impl Value<'_> {
    pub(crate) fn interpolator(&self) -> Option<Interpolator> {
        self.read_xml("an interpolator", |root| read(&self.load, root))
    }
}

impl Attributes<'_> {
    /// The curve of an interpolator resource.
    pub fn interpolator(&self, name: &str) -> Option<Interpolator> {
        self.get(name)?.interpolator()
    }
}

pub(super) fn read(load: &Load<'_>, element: &Element) -> Option<Interpolator> {
    let attributes = load.attributes(element);
    let number = |name, default| attributes.float(name).unwrap_or(default);
    let factor = || number("android:factor", 1.0);
    let tension = || number("android:tension", 2.0);
    let interpolator = match element.name.strip_suffix("Interpolator") {
        Some("linear") => Interpolator::LINEAR,
        Some("accelerateDecelerate") => Interpolator::ACCELERATE_DECELERATE,
        Some("bounce") => Interpolator::BOUNCE,
        Some("accelerate") => Interpolator::accelerate(factor()),
        Some("decelerate") => Interpolator::decelerate(factor()),
        Some("anticipate") => Interpolator::anticipate(tension()),
        Some("overshoot") => Interpolator::overshoot(tension()),
        Some("anticipateOvershoot") => {
            Interpolator::anticipate_overshoot(tension(), number("android:extraTension", 1.5))
        }
        Some("cycle") => Interpolator::cycle(number("android:cycles", 1.0)),
        Some("path") => path(&attributes)?,
        _ => return load.unsupported(element),
    };
    if [0.0, 0.5, 1.0].into_iter().any(|t| !interpolator.sample(t).is_finite()) {
        return load.fail(&element.at, "the values of this interpolator are not finite");
    }
    refuse_children(&attributes);
    attributes.finish();
    Some(interpolator)
}

fn path(attributes: &Attributes<'_>) -> Option<Interpolator> {
    let point = |x, y| Some((attributes.required(x)?.float()?, attributes.required(y)?.float()?));
    let curve = if attributes.has("android:pathData") {
        Interpolator::path(&attributes.get("android:pathData")?.path()?)
    } else {
        let (x1, y1) = point("android:controlX1", "android:controlY1")?;
        if attributes.has("android:controlX2") || attributes.has("android:controlY2") {
            let (x2, y2) = point("android:controlX2", "android:controlY2")?;
            Interpolator::cubic(x1, y1, x2, y2)
        } else {
            Interpolator::quadratic(x1, y1)
        }
    };
    attributes.load.tolerate(attributes.at(), curve)
}
