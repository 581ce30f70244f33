//! What an ImageFilterView lays over its picture: another one, or a grey copy.

use std::cell::LazyCell;

use rendernode_content::{Drawable, ImageView};
use rendernode_tree::kurbo::Size;
use rendernode_tree::{Canvas, Content, Lanes, Property, PropertyKey, Slot, Value};

use crate::View;
use crate::source::File;
use crate::value::Data;

/// How far the other picture has faded in.
pub(crate) const CROSSFADE: Property<f32> = Property::content("crossfade");
/// From grey at 0 to the picture's own colours at 1.
pub(crate) const SATURATION: Property<f32> = Property::content("saturation");

type Source = Box<dyn FnOnce() -> Drawable + Send>;

struct Filter {
    /// The view's picture, for the way in which it is fitted.
    frame: ImageView,
    cover: LazyCell<Drawable, Source>,
    property: Property<f32>,
    value: f32,
}

impl Content for Filter {
    fn record(&mut self, canvas: &mut Canvas<'_>) {
        let value = canvas.animated(self.property).unwrap_or(self.value);
        let alpha = if self.property == SATURATION { 1.0 - value } else { value };
        if alpha > 0.0 {
            self.frame.set_drawable(Drawable::clone(&self.cover).with_alpha(alpha));
            self.frame.record(canvas);
        }
    }

    fn property(&self, key: PropertyKey, _: Size) -> Option<Lanes> {
        (key == self.property.key()).then(|| self.value.to_lanes())
    }

    fn set_property(&mut self, _: PropertyKey, value: Lanes) {
        self.value = f32::from_lanes(value);
    }
}

/// A view with an `altSrc` can fade to that, and one of a single bitmap can lose its colour.
pub(super) fn apply(view: &mut View<'_>) -> Option<()> {
    let attributes = &view.attributes;
    let frame = view.tree.content::<ImageView>(view.node, Slot::Main)?.clone();
    if attributes.has("android:foreground") {
        return None;
    }
    let (property, value, cover): (_, _, Source) = if let Some(other) =
        view.drawable(&["app:altSrc"])
    {
        (CROSSFADE, attributes.float("app:crossfade").unwrap_or(0.0), Box::new(|| other))
    } else {
        let Data::File(file) = attributes.first(&super::image::SOURCES)?.data else { return None };
        if file.is_xml() {
            return None;
        }
        let value = attributes.float("app:saturation").unwrap_or(1.0);
        if value > 1.0 {
            attributes.warn("a saturation above 1 is shown as 1");
        }
        let size = frame.drawable().natural_size();
        (SATURATION, value, Box::new(move || grey(&file, size).unwrap_or_default()))
    };
    let filter = Filter { frame, cover: LazyCell::new(cover), property, value: value as f32 };
    view.show(Slot::Foreground, filter)
}

#[cfg(feature = "image")]
fn grey(file: &File, size: Size) -> Option<Drawable> {
    use rendernode_tree::{Image, ImagePaint};
    let image = rendernode_content::decode_image(&file.bytes().ok()?).ok()?;
    let pixels =
        image.premultiplied()?.as_chunks().0.iter().flat_map(|&[red, green, blue, alpha]| {
            let luma = 0.2999 * f32::from(red) + 0.587 * f32::from(green) + 0.114 * f32::from(blue);
            let luma = (luma * 255.0 / f32::from(alpha.max(1))).round() as u8;
            [luma, luma, luma, alpha]
        });
    let grey = Image::from_rgba(image.width(), image.height(), pixels.collect()).ok()?;
    Some(ImagePaint::new(grey).with_natural_size(size).into())
}

#[cfg(not(feature = "image"))]
fn grey(_: &File, _: Size) -> Option<Drawable> {
    None
}
