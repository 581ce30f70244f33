//! Decoding image files.

use std::io::Cursor;

use image::{DynamicImage, ImageDecoder, ImageError, ImageReader, Limits};
use rendernode_tree::Image;

use crate::{Error, Result};

/// The most pixels that [`decode_image`] accepts: a square of 8192 on a side.
pub const MAX_IMAGE_PIXELS: u64 = 1 << 26;

/// Decodes a PNG, JPEG or WebP file, whichever the bytes are. Its size is checked against
/// [`MAX_IMAGE_PIXELS`] before any room is made for the pixels.
pub fn decode_image(file: &[u8]) -> Result<Image> {
    let explain = |error| match error {
        ImageError::Unsupported(_) => Error::Decode("it is not a PNG, JPEG or WebP file".into()),
        error => Error::Decode(error.to_string()),
    };
    let mut reader = ImageReader::new(Cursor::new(file));
    reader.set_format(image::guess_format(file).map_err(explain)?);
    reader.limits(Limits::default());
    let decoder = reader.into_decoder().map_err(explain)?;
    let (width, height) = decoder.dimensions();
    if u64::from(width) * u64::from(height) > MAX_IMAGE_PIXELS {
        return Err(Error::ImageTooLarge { width, height, limit: MAX_IMAGE_PIXELS });
    }
    let pixels = DynamicImage::from_decoder(decoder).map_err(explain)?.into_rgba8().into_raw();
    Image::from_rgba(width, height, pixels).map_err(|error| Error::Decode(error.to_string()))
}
