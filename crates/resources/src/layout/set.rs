//! `<ConstraintSet>` and its parts.
//!
//! A constraint has four sections: Layout, Transform, PropertySet and Motion. One that the file
//! gives replaces that of the set it builds on, defaults and all. Attributes on the `<Constraint>`
//! itself give all four.

use regex_lite::Regex;
use rendernode_animation::Interpolator;
use rendernode_layout::{Constraint, ConstraintSet, Layout, LayoutParams, PathArc, Target};
use rendernode_tree::kurbo::Point;
use rendernode_tree::{Lanes, Property, PropertyKey, Tree, Value as _, ValueKind, prop};
use rustc_hash::FxHashSet;

use super::params::{self, set};
use crate::diagnostic::quote;
use crate::load::Load;
use crate::motion_scene::PROGRESS;
use crate::value::{Data, Value};
use crate::view::{VISIBILITIES, canonical_class};
use crate::widget::{CROSSFADE, SATURATION};
use crate::xml::Element;
use crate::{Attributes, Resources, Result, limits};

/// The attributes of a transform: the property, its default, and whether it is a length.
const TRANSFORM: [(&str, Property<f32>, Option<f32>, bool); 9] = [
    ("android:rotation", prop::ROTATION, Some(0.0), false),
    ("android:rotationX", prop::ROTATION_X, Some(0.0), false),
    ("android:rotationY", prop::ROTATION_Y, Some(0.0), false),
    ("android:scaleX", prop::SCALE_X, Some(1.0), false),
    ("android:scaleY", prop::SCALE_Y, Some(1.0), false),
    ("android:translationX", prop::TRANSLATION_X, Some(0.0), true),
    ("android:translationY", prop::TRANSLATION_Y, Some(0.0), true),
    ("android:translationZ", prop::TRANSLATION_Z, Some(0.0), true),
    ("android:elevation", prop::ELEVATION, None, true),
];

impl Resources {
    /// Loads a `<ConstraintSet>` from `xml`, or clones one from the root of a layout, which is then
    /// named in full: `@layout/expanded`.
    pub fn constraint_set(&self, name: &str) -> Result<ConstraintSet> {
        if !name.contains("layout/") {
            return self.load("xml", name, |file| from_file(file, ConstraintSet::new()));
        }
        let (mut tree, mut layout) = (Tree::new(), Layout::new());
        let root = self.inflate(name, &mut tree, &mut layout)?;
        Ok(ConstraintSet::of(&tree, &layout, root)?)
    }
}

/// Lays the `<ConstraintSet>` or the layout in a file over `base`.
pub(crate) fn from_file(file: &Value<'_>, base: ConstraintSet) -> Option<ConstraintSet> {
    match &file.data {
        // Nothing is inflated or entered, since a scene may name the very layout that it describes.
        Data::File(layout) if layout.kind == "layout" => {
            from_layout(&file.load, &*file.load.accept(layout.document())?, base)
        }
        _ => file.read_xml("a ConstraintSet", |root| match &*root.name {
            "ConstraintSet" => read(&file.load, root, base),
            _ => file.mismatch("a ConstraintSet"),
        }),
    }
}

fn from_layout(load: &Load<'_>, root: &Element, mut set: ConstraintSet) -> Option<ConstraintSet> {
    let is_binding = &*root.name == "layout";
    let bound = root.children.iter().find(|child| is_binding && &*child.name != "data");
    for view in &bound.map_or(root, |view| view).children {
        load.nested(view, || {
            let mut attributes = load.attributes(view);
            attributes.apply_style();
            let id = attributes.id("android:id")?;
            set.edit(id, |old| Reader::new(&attributes, canonical_class(&view.name)).all(old));
            Some(())
        });
    }
    (!load.has_failed()).then_some(set)
}

/// Lays the children of a `<ConstraintSet>` over `set`.
pub(crate) fn read(
    load: &Load<'_>,
    element: &Element,
    mut set: ConstraintSet,
) -> Option<ConstraintSet> {
    load.nested(element, || {
        for child in &element.children {
            load.nested(child, || {
                if !matches!(
                    &*child.name,
                    "Constraint" | "ConstraintOverride" | "Guideline" | "Barrier"
                ) {
                    return load.unsupported(child);
                }
                let attributes = load.attributes(child);
                let name = if attributes.has("app:motionTarget") {
                    "app:motionTarget"
                } else {
                    "android:id"
                };
                attributes.ignore(&["android:id"]);
                let views = targets(&attributes.required(name)?, &[&set])?;
                load.spend(
                    &child.at,
                    views.len() * (child.attributes.len() + child.children.len()),
                )?;
                if views.is_empty() {
                    drop(constraint(&attributes, Constraint::default()));
                }
                for view in views {
                    set.edit(view, |old| constraint(&attributes, old));
                }
                attributes.finish();
                Some(())
            });
        }
        Some(())
    })?;
    Some(set)
}

/// The view that an id names, or the views in `sets` whose tag a pattern matches.
pub(crate) fn targets(value: &Value<'_>, sets: &[&ConstraintSet]) -> Option<Vec<Target>> {
    let Some(pattern) = value.literal() else { return Some(vec![Target::Id(value.id()?)]) };
    let whole = Regex::new(&format!("^(?:{pattern})$"));
    let whole = whole.ok().or_else(|| value.mismatch("an id or a regular expression"))?;
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    for (view, constraint) in sets.iter().flat_map(|set| set.iter()) {
        let tag = constraint.params().tag();
        value.load.spend(
            &value.at,
            1 + tag.map_or(0, |it| it.len() * pattern.len()) / limits::BYTES_PER_STEP,
        )?;
        if tag.is_some_and(|tag| whole.is_match(tag)) && seen.insert(view) {
            found.push(view.clone());
        }
    }
    Some(found)
}

fn constraint(attributes: &Attributes<'_>, mut constraint: Constraint) -> Constraint {
    let (load, element) = (&attributes.load, attributes.element);
    let resets = &*element.name != "ConstraintOverride";
    // What is left over from the view that a constraint was copied from does nothing on Android.
    let is_left_over = |name: &&str| {
        let local = name.split_once(':').map_or(*name, |(_, local)| local);
        let starts = [
            "text",
            "font",
            "autoSize",
            "background",
            "src",
            "padding",
            "tint",
            "scaleType",
            "gravity",
            "orientation",
        ];
        starts.iter().any(|start| local.starts_with(start))
    };
    attributes.ignore(&attributes.names().filter(is_left_over).collect::<Vec<_>>());
    if attributes.names().any(|name| !matches!(name, "android:id" | "app:motionTarget")) {
        constraint = Reader { resets, ..Reader::new(attributes, &element.name) }.all(constraint);
    }
    for part in &element.children {
        let attributes = load.attributes(part);
        let reader = Reader { resets, ..Reader::new(&attributes, &element.name) };
        constraint = match &*part.name {
            "Layout" => reader.layout(constraint),
            "Transform" => reader.transform(constraint),
            "PropertySet" => reader.property_set(constraint),
            "Motion" => reader.motion(constraint),
            "CustomAttribute" => set(constraint, custom(&attributes), |it, (key, value)| {
                it.with_custom_lanes(key, value)
            }),
            _ => {
                load.unsupported::<()>(part);
                continue;
            }
        };
        attributes.finish();
    }
    constraint
}

struct Reader<'a> {
    attributes: &'a Attributes<'a>,
    class: &'a str,
    /// Whether what is not stated goes back to its default.
    resets: bool,
}

impl<'a> Reader<'a> {
    fn new(attributes: &'a Attributes<'a>, class: &'a str) -> Self {
        // A set does not say what class a view has, but only groups and barriers have members.
        let has = |name| attributes.has(name);
        let is_group = class == "Constraint"
            && has("app:constraint_referenced_ids")
            && !has("app:barrierDirection");
        Self { attributes, class: if is_group { "Group" } else { class }, resets: true }
    }

    fn all(&self, constraint: Constraint) -> Constraint {
        self.motion(self.property_set(self.transform(self.layout(constraint))))
    }

    fn layout(&self, constraint: Constraint) -> Constraint {
        let concerns_layout = |name: &str| name.contains(":layout_") || name.ends_with("_ids");
        if !self.attributes.names().any(concerns_layout) {
            return constraint;
        }
        let base = if self.resets { LayoutParams::default() } else { constraint.params().clone() };
        let base = set(base, constraint.params().tag(), LayoutParams::with_tag);
        constraint.with_params(params::read(self.attributes, self.class, base))
    }

    fn transform(&self, mut constraint: Constraint) -> Constraint {
        for (_, property, default, _) in TRANSFORM.into_iter().filter(|_| self.resets) {
            constraint = set(constraint, default, |it, value| it.with_value(property, value));
        }
        for (property, value) in transform(self.attributes) {
            constraint = constraint.with_value(property, value);
        }
        let pivot = ["android:transformPivotX", "android:transformPivotY"];
        match pivot.map(|name| self.attributes.dimension(name)) {
            [None, None] => constraint,
            [x, y] => constraint
                .with_value(prop::PIVOT, Some(Point::new(x.unwrap_or(0.0), y.unwrap_or(0.0)))),
        }
    }

    fn property_set(&self, mut constraint: Constraint) -> Constraint {
        let alpha = self.attributes.float("android:alpha").or(self.resets.then_some(1.0));
        constraint = set(constraint, alpha, |it, alpha| it.with_value(prop::ALPHA, alpha as f32));
        let progress = self.attributes.float("app:motionProgress");
        constraint = set(constraint, progress, |it, at| it.with_custom(PROGRESS, at as f32));
        let visibility = self.attributes.choice("android:visibility", &VISIBILITIES);
        match self.attributes.choice("app:visibilityMode", &[("normal", false), ("ignore", true)]) {
            Some(true) => constraint.with_visibility(None),
            _ => set(
                constraint,
                visibility.or(self.resets.then(Default::default)),
                Constraint::with_visibility,
            ),
        }
    }

    fn motion(&self, constraint: Constraint) -> Constraint {
        let (arc, easing) = (arc(self.attributes), easing(self.attributes));
        let stagger = self.attributes.float("app:motionStagger");
        let kept = (!self.resets).then_some(&constraint);
        let arc = arc.or(kept.and_then(Constraint::arc));
        let easing = easing.or(kept.and_then(Constraint::easing).cloned());
        let stagger = stagger.or(kept.and_then(Constraint::stagger));
        constraint.with_arc(arc).with_easing(easing).with_stagger(stagger)
    }
}

/// The parts of a transform that are stated, but for the pivot.
pub(crate) fn transform(attributes: &Attributes<'_>) -> impl Iterator<Item = (Property<f32>, f32)> {
    TRANSFORM.into_iter().filter_map(|(name, property, _, is_length)| {
        let value = if is_length { attributes.dimension(name) } else { attributes.float(name) };
        Some((property, value? as f32))
    })
}

pub(crate) fn arc(attributes: &Attributes<'_>) -> Option<PathArc> {
    let arcs = [
        ("none", PathArc::Straight),
        ("startVertical", PathArc::StartVertical),
        ("startHorizontal", PathArc::StartHorizontal),
        ("flip", PathArc::Flip),
    ];
    attributes.choice("app:pathMotionArc", &arcs)
}

pub(crate) fn easing(attributes: &Attributes<'_>) -> Option<Interpolator> {
    let value = attributes.get("app:transitionEasing")?;
    let named = [
        ("standard", [0.4, 0.0, 0.2, 1.0]),
        ("accelerate", [0.4, 0.05, 0.8, 0.7]),
        ("decelerate", [0.0, 0.0, 0.2, 0.95]),
        ("linear", [0.0, 0.0, 1.0, 1.0]),
        ("anticipate", [0.36, 0.0, 0.66, -0.56]),
        ("overshoot", [0.34, 1.56, 0.64, 1.0]),
    ];
    if value.literal().is_some_and(|text| text.starts_with("cubic")) {
        return cubic(&value);
    }
    let [x1, y1, x2, y2] = value.choice(&named)?;
    Interpolator::cubic(x1, y1, x2, y2).ok()
}

/// `cubic(0.4, 0, 0.2, 1)`.
pub(crate) fn cubic(value: &Value<'_>) -> Option<Interpolator> {
    let parse = || {
        let list =
            value.literal()?.strip_prefix("cubic")?.trim().strip_prefix('(')?.strip_suffix(')')?;
        let numbers: Option<Vec<f64>> = list.split(',').map(|it| it.trim().parse().ok()).collect();
        let [x1, y1, x2, y2] = numbers?.try_into().ok()?;
        Interpolator::cubic(x1, y1, x2, y2).ok()
    };
    parse().or_else(|| value.mismatch("`cubic(x1, y1, x2, y2)` with each x from 0 to 1"))
}

/// A `<CustomAttribute>`. Where Android calls the setter of that name, we set the property.
pub(crate) fn custom(attributes: &Attributes<'_>) -> Option<(PropertyKey, Lanes)> {
    let name = attributes.required("app:attributeName")?.text()?.to_owned();
    let mut letters = name.chars();
    let lowered: String = letters.next()?.to_lowercase().chain(letters).collect();
    let filters = [("crossfade", CROSSFADE), ("saturation", SATURATION), ("progress", PROGRESS)];
    let own = filters.into_iter().find(|(name, _)| *name == lowered).map(|(_, it)| it.key());
    let key = own.or(PropertyKey::by_name(match &*lowered {
        "background" | "cardBackgroundColor" => "backgroundColor",
        "cardElevation" => "elevation",
        "radius" => "cornerRadius",
        other => other,
    }));
    let value = match key.map(PropertyKey::kind) {
        Some(ValueKind::Color) => {
            let color = attributes.first(&["app:customColorValue", "app:customColorDrawableValue"]);
            color.and_then(|color| color.color()).map(|color| color.to_lanes())
        }
        Some(ValueKind::Scalar) => {
            // `setTextSize` takes sp, and the other setters take pixels.
            let unit =
                if key == Some(prop::TEXT_SIZE.key()) { attributes.load.density() } else { 1.0 };
            let number = attributes.first(&["app:customFloatValue", "app:customIntegerValue"]);
            let length = attributes.first(&["app:customDimension", "app:customPixelDimension"]);
            let number = number.and_then(|number| Some(number.float()? * unit));
            number.or_else(|| length?.dimension()).map(|number| (number as f32).to_lanes())
        }
        _ => None,
    };
    let custom = key.zip(value).filter(|(key, value)| key.validate(value).is_ok());
    if custom.is_none() {
        attributes.take_unread().for_each(drop);
        attributes.warn(format!(
            "there is no property {} that takes this value; it is ignored",
            quote(&name)
        ));
    }
    custom
}
