//! Drawables and colour lists.
//!
//! What a program would change on Android by setting a level or starting an animation is loaded as
//! it stands at rest.

mod bitmap;
mod choice;
mod color;
mod gravity;
mod layers;
mod overlap;
mod shape;
mod vector;
mod wrapper;

use rendernode_content::{ColorList, Drawable};

pub(crate) use self::bitmap::Bitmaps;
pub(crate) use self::color::{rule, tint};
pub(crate) use self::gravity::Gravity;
use crate::load::Load;
use crate::value::{Data, Value};
use crate::xml::Element;
use crate::{Attributes, Resources, Result};

/// What a drawable takes from the view that shows it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Setting {
    pub(crate) right_to_left: bool,
    /// Android's level, from 0 to 1.
    pub(crate) level: f64,
    /// The parts of a progress bar, by the id of their layer.
    pub(crate) parts: Vec<Part>,
    /// The tint that the view lays over it.
    pub(crate) tint: Option<ColorList>,
}

/// The level and the tint of one layer.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) id: &'static str,
    pub(crate) level: f64,
    pub(crate) tint: Option<ColorList>,
}

impl Resources {
    /// Loads a drawable: an XML file, a bitmap or a colour.
    pub fn drawable(&self, name: &str) -> Result<Drawable> {
        self.load("drawable", name, |value| value.drawable(&Setting::default()))
    }

    /// Loads a colour or a colour list.
    pub fn colors(&self, name: &str) -> Result<ColorList> {
        self.load("color", name, |value| value.colors())
    }
}

/// Loads a file of a `drawable`, `mipmap` or `color` folder, for its problems.
pub(crate) fn check(value: &Value<'_>) -> Option<()> {
    let Data::File(file) = &value.data else { return None };
    // A gradient is a colour, but the tools put it among the drawables.
    let is_gradient = || file.document().is_ok_and(|root| &*root.name == "gradient");
    if file.kind == "color" || file.is_xml() && is_gradient() {
        value.brush().map(drop)
    } else {
        value.drawable(&Setting::default()).map(drop)
    }
}

impl Value<'_> {
    pub(crate) fn drawable(&self, setting: &Setting) -> Option<Drawable> {
        match &self.data {
            Data::Literal(_) => {
                self.literal_color().map(Drawable::from).or_else(|| self.mismatch("a drawable"))
            }
            Data::File(file) if !file.is_xml() => bitmap::file(self, file),
            _ => self.read_xml("a drawable", |root| {
                if color::is_color_list(root) {
                    color::list(&self.load, root).map(Drawable::from)
                } else {
                    element(&self.load, root, setting)
                }
            }),
        }
    }
}

fn element(load: &Load<'_>, element: &Element, setting: &Setting) -> Option<Drawable> {
    let read: fn(&Attributes<'_>, &Setting) -> Option<Drawable> = match &*element.name {
        "color" => |attributes, _| Some(attributes.required("android:color")?.color()?.into()),
        "shape" => shape::read,
        "vector" => vector::read,
        "bitmap" | "nine-patch" => bitmap::read,
        "layer-list" | "ripple" | "transition" => layers::read,
        "adaptive-icon" | "maskable-icon" => layers::adaptive_icon,
        "selector" | "animated-selector" => choice::selector,
        "level-list" => choice::level_list,
        "animation-list" => choice::frames,
        "inset" => wrapper::inset,
        "clip" => wrapper::clip,
        "scale" => wrapper::scale,
        "rotate" | "animated-rotate" => wrapper::rotate,
        "animated-vector" => wrapper::animated_vector,
        _ => return load.unsupported(element),
    };
    within(load, element, |attributes| {
        attributes.ignore(&["android:dither", "android:visible"]);
        let drawable = read(attributes, setting)?;
        let mirrors = attributes.boolean("android:autoMirrored") == Some(true);
        // A container only hands this on to the drawables in it, which say so themselves.
        let is_picture = matches!(&*element.name, "vector" | "bitmap" | "nine-patch");
        let is_mirrored = mirrors && is_picture && setting.right_to_left;
        Some(if is_mirrored { drawable.mirrored() } else { drawable })
    })
}

/// Reads one element, a level deeper, and then warns of the attributes that were not read.
fn within<T>(
    load: &Load<'_>,
    element: &Element,
    read: impl FnOnce(&Attributes<'_>) -> Option<T>,
) -> Option<T> {
    load.nested(element, || {
        let attributes = load.attributes(element);
        let result = read(&attributes)?;
        attributes.finish();
        Some(result)
    })
}

/// Reads each `<item>` child, and warns of any other.
fn items<T>(parent: &Attributes<'_>, mut read: impl FnMut(&Attributes<'_>) -> Option<T>) -> Vec<T> {
    let children = parent.element.children.iter();
    let items = children.filter_map(|child| match (&*parent.element.name, &*child.name) {
        (_, "item") => within(&parent.load, child, &mut read),
        ("animated-selector", "transition") => {
            parent.warn("an <animated-selector> changes at once; its transitions do not play");
            None
        }
        _ => parent.load.unsupported(child),
    });
    items.collect()
}

/// The drawable that an element names with `android:drawable`, or holds as its child.
fn inner(attributes: &Attributes<'_>, setting: &Setting) -> Option<Drawable> {
    match attributes.element.children.first() {
        Some(child) if !attributes.has("android:drawable") => {
            element(&attributes.load, child, setting)
        }
        _ => attributes.required("android:drawable")?.drawable(setting),
    }
}

/// Applies an element's own `android:tint` and `android:alpha`.
fn recolor(attributes: &Attributes<'_>, mut drawable: Drawable) -> Drawable {
    if let Some(tint) = tint(attributes, "tint") {
        drawable = drawable.with_tint(tint);
    }
    match attributes.float("android:alpha") {
        Some(alpha) if alpha < 1.0 => drawable.with_alpha(alpha as f32),
        _ => drawable,
    }
}
