//! Bitmaps, and the ways to fit one into a box.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use kurbo::{Affine, Size, Vec2};
use peniko::Color;

use super::paint::validate_color;
use super::{finite, unique_id};
use crate::{Error, Result};

/// A bitmap, or a stand-in for a texture of the host's. Clones share the pixels.
#[derive(Clone)]
pub struct Image {
    id: u64,
    width: u32,
    height: u32,
    pixels: Option<Arc<Vec<u8>>>,
}

impl Image {
    /// An image from rows of sRGB red, green, blue and straight alpha, top row first.
    pub fn from_rgba(width: u32, height: u32, mut pixels: Vec<u8>) -> Result<Self> {
        let bytes = pixels.len();
        if bytes == 0 || bytes as u128 != u128::from(width) * u128::from(height) * 4 {
            return Err(Error::ImageSize { width, height, bytes });
        }
        for pixel in pixels.chunks_exact_mut(4).filter(|pixel| pixel[3] != u8::MAX) {
            let alpha = u16::from(pixel[3]);
            for part in &mut pixel[..3] {
                *part = ((u16::from(*part) * alpha + 127) / 255) as u8;
            }
        }
        Ok(Self { id: unique_id(), width, height, pixels: Some(Arc::new(pixels)) })
    }

    /// An image with no pixels of its own: the host binds a texture to it in the compositor.
    pub fn external(width: u32, height: u32) -> Self {
        Self { id: unique_id(), width, height, pixels: None }
    }

    /// The same for all clones, and different for every other image.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// The width in the image's own pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in the image's own pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The RGBA rows with colour multiplied by alpha, or `None` if the image is external.
    pub fn premultiplied(&self) -> Option<&[u8]> {
        self.pixels.as_deref().map(Vec::as_slice)
    }
}

/// An image equals its clones alone.
impl PartialEq for Image {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Image({}, {}x{})", self.id, self.width, self.height)
    }
}

/// How a picture is fitted into a box, as by Android's `ImageView`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum ScaleType {
    /// Stretched to fill the box.
    FitXy,
    /// As large as fits, at the top left.
    FitStart,
    /// As large as fits, centred.
    #[default]
    FitCenter,
    /// As large as fits, at the bottom right.
    FitEnd,
    /// At its natural size, centred.
    Center,
    /// As small as covers the box, centred.
    CenterCrop,
    /// At its natural size, or smaller if that is needed to fit, centred.
    CenterInside,
    /// Placed by this matrix.
    Matrix(Affine),
}

impl ScaleType {
    /// The map from a picture of size `natural` into a box of size `room` at the origin.
    pub fn matrix(self, natural: Size, room: Size) -> Affine {
        if natural.is_zero_area() {
            return Affine::IDENTITY;
        }
        let (x, y) = (room.width / natural.width, room.height / natural.height);
        let spare = |scale: f64| room.to_vec2() - natural.to_vec2() * scale;
        let aligned = |scale: f64, offset: Vec2| Affine::scale(scale).then_translate(offset);
        let centred = |scale| aligned(scale, (spare(scale) * 0.5 + Vec2::new(0.5, 0.5)).floor());
        let fit = x.min(y);
        match self {
            Self::FitXy => Affine::scale_non_uniform(x, y),
            Self::FitStart => aligned(fit, Vec2::ZERO),
            Self::FitCenter => aligned(fit, spare(fit) * 0.5),
            Self::FitEnd => aligned(fit, spare(fit)),
            Self::Center => centred(1.0),
            Self::CenterCrop => centred(x.max(y)),
            Self::CenterInside => centred(fit.min(1.0)),
            Self::Matrix(matrix) => matrix,
        }
    }
}

/// The columns and rows of an image that stretch, in its own pixels, sorted and apart.
///
/// They share the spare room in proportion to their lengths. Where the box is too small for the
/// fixed parts, those shrink alike and the stretching parts vanish.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NinePatch {
    /// The columns that stretch.
    pub columns: Vec<Range<u32>>,
    /// The rows that stretch.
    pub rows: Vec<Range<u32>>,
}

/// An image and how to draw it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ImagePaint {
    /// The pixels.
    pub image: Image,
    /// The size in logical pixels when it is not scaled. By default, the image's own.
    pub natural_size: Size,
    /// How it is fitted into its region, outside which it is cut. By default it is stretched.
    pub scale_type: ScaleType,
    /// If set, these parts stretch to fill the region, and the scale type plays no part.
    pub nine_patch: Option<Arc<NinePatch>>,
    /// If set, the colour that replaces the image's; the alphas multiply.
    pub tint: Option<Color>,
    /// The opacity.
    pub alpha: f32,
}

impl ImagePaint {
    /// Draws `image` stretched, opaque and in its own colours.
    pub fn new(image: Image) -> Self {
        Self {
            natural_size: Size::new(image.width.into(), image.height.into()),
            image,
            scale_type: ScaleType::FitXy,
            nine_patch: None,
            tint: None,
            alpha: 1.0,
        }
    }

    /// Sets [`natural_size`](Self::natural_size).
    #[must_use]
    pub fn with_natural_size(self, natural_size: Size) -> Self {
        Self { natural_size, ..self }
    }

    /// Sets [`scale_type`](Self::scale_type).
    #[must_use]
    pub fn with_scale_type(self, scale_type: ScaleType) -> Self {
        Self { scale_type, ..self }
    }

    /// Makes these columns and rows of the image the only ones that stretch. Ranges may come in any
    /// order; those that overlap are joined, and what lies outside the image is left out.
    #[must_use]
    pub fn with_nine_patch(
        self,
        columns: impl IntoIterator<Item = Range<u32>>,
        rows: impl IntoIterator<Item = Range<u32>>,
    ) -> Self {
        let columns = tidy(columns.into_iter().collect(), self.image.width);
        let rows = tidy(rows.into_iter().collect(), self.image.height);
        Self { nine_patch: Some(Arc::new(NinePatch { columns, rows })), ..self }
    }

    /// Sets [`tint`](Self::tint).
    #[must_use]
    pub fn with_tint(self, tint: Color) -> Self {
        Self { tint: Some(tint), ..self }
    }

    /// Sets [`alpha`](Self::alpha).
    #[must_use]
    pub fn with_alpha(self, alpha: f32) -> Self {
        Self { alpha, ..self }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let Size { width, height } = self.natural_size;
        let matrix = self.scale_type.matrix(self.natural_size, self.natural_size);
        if !finite([width, height, self.alpha.into()]) || !finite(matrix.as_coeffs()) {
            return Err(Error::NotFinite("an image's size, matrix and alpha"));
        }
        if width < 0.0 || height < 0.0 {
            return Err(Error::Negative("an image's size"));
        }
        self.tint.map_or(Ok(()), validate_color)
    }
}

impl From<Image> for ImagePaint {
    fn from(image: Image) -> Self {
        Self::new(image)
    }
}

fn tidy(mut ranges: Vec<Range<u32>>, length: u32) -> Vec<Range<u32>> {
    ranges.retain_mut(|range| {
        range.end = range.end.min(length);
        range.start < range.end
    });
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    ranges
}
