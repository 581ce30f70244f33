use std::io::Cursor;

use image::{ImageFormat, Rgb, RgbImage};
use rendernode_content::{Error, decode_image};

fn encoded(format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    RgbImage::from_pixel(9, 5, Rgb([200, 100, 50])).write_to(&mut file, format).unwrap();
    file.into_inner()
}

const FORMATS: [ImageFormat; 3] = [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::WebP];

#[test]
fn each_format_is_known_by_its_bytes() {
    for format in FORMATS {
        let image = decode_image(&encoded(format)).unwrap();
        assert_eq!((image.width(), image.height()), (9, 5));
        let pixel = &image.premultiplied().unwrap()[..4];
        assert!(
            pixel.iter().zip([200, 100, 50, 255]).all(|(got, wanted)| got.abs_diff(wanted) <= 2)
        );
    }
    assert!(decode_image(b"GIF89a").unwrap_err().to_string().contains("not a PNG, JPEG or WebP"));
}

#[test]
fn a_header_that_claims_too_many_pixels_is_refused() {
    let mut file = encoded(ImageFormat::Jpeg);
    let frame = file.windows(2).position(|marker| marker == [0xFF, 0xC0]).unwrap();
    file[frame + 5..frame + 9].copy_from_slice(&[0x30, 0, 0x30, 0]);
    assert!(matches!(decode_image(&file), Err(Error::ImageTooLarge { width: 0x3000, .. })));
}

#[test]
fn a_file_cut_in_its_header_is_an_error() {
    for format in FORMATS {
        let file = encoded(format);
        assert!((0..24).all(|length| decode_image(&file[..length]).is_err()));
    }
}
