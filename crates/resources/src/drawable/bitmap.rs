//! Image files, and the elements that wrap one.

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use rendernode_content::{Anchor, Drawable, Layers};
use rendernode_tree::kurbo::Size;
use rendernode_tree::{Image, ImagePaint};
use rustc_hash::FxHashMap;

use super::{Gravity, Setting, recolor};
use crate::source::File;
use crate::value::Value;
use crate::{Attributes, limits};

/// The most decoded pixels that are kept for a later load.
const KEPT_PIXELS: usize = 1 << 26;

/// Decoded files, so that all views that show one share its pixels and its texture.
#[derive(Debug, Default)]
pub(crate) struct Bitmaps(Mutex<Kept>);

#[derive(Debug, Default)]
struct Kept {
    /// By file, and by the bits of the scale.
    drawables: FxHashMap<(Arc<Path>, u64), Drawable>,
    pixels: usize,
}

pub(super) fn file(value: &Value<'_>, file: &File) -> Option<Drawable> {
    let load = &value.load;
    let scale = file.qualifiers.density().map_or(1.0, |own| load.density() / own);
    let key = (file.path.clone(), scale.to_bits());
    let kept = || load.resources.bitmaps.0.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(drawable) = kept().drawables.get(&key) {
        return Some(drawable.clone());
    }

    let image = decode(value, file)?;
    let pixels = image.width() as usize * image.height() as usize;
    load.spend(&file.start(), pixels / limits::PIXELS_PER_STEP)?;
    let nine_patch = file.extension.starts_with("9.").then(|| Drawable::nine_patch(&image, scale));
    let warn = |error| load.warn(&file.start(), format!("{error}; all of it is stretched"));
    let drawable = nine_patch.and_then(|patch| patch.map_err(warn).ok()).unwrap_or_else(|| {
        let size = Size::new(image.width().into(), image.height().into()) * scale;
        ImagePaint::new(image).with_natural_size(size.round().max(Size::new(1.0, 1.0))).into()
    });

    let mut kept = kept();
    if kept.pixels + pixels > KEPT_PIXELS {
        *kept = Kept::default();
    }
    kept.pixels += pixels;
    kept.drawables.insert(key, drawable.clone());
    Some(drawable)
}

#[cfg(feature = "image")]
fn decode(value: &Value<'_>, file: &File) -> Option<Image> {
    let load = &value.load;
    if !matches!(file.extension.trim_start_matches("9."), "png" | "jpg" | "jpeg" | "webp") {
        load.warn(
            &file.start(),
            "only PNG, JPEG and WebP images are supported; this one is left out",
        );
        return None;
    }
    load.require(&file.start(), rendernode_content::decode_image(&load.accept(file.bytes())?))
}

#[cfg(not(feature = "image"))]
fn decode(value: &Value<'_>, file: &File) -> Option<Image> {
    value.load.warn(&file.start(), "images need the feature `image`; this one is left out");
    None
}

/// `<bitmap>` and `<nine-patch>`.
pub(super) fn read(attributes: &Attributes<'_>, setting: &Setting) -> Option<Drawable> {
    attributes.ignore(&["android:antialias", "android:mipMap"]);
    for (name, harmless) in [("android:tileMode", "disabled"), ("android:filter", "true")] {
        if attributes.element.literal(name) == Some(harmless) {
            attributes.ignore(&[name]);
        }
    }
    let picture = recolor(attributes, attributes.required("android:src")?.drawable(setting)?);
    let gravity =
        Gravity::read(attributes, "android:gravity", setting.right_to_left, Some(Anchor::Center));
    Some(match gravity {
        Some(gravity) => Layers::new().with(gravity.place(picture)).into(),
        None => picture,
    })
}
