//! Bitmaps, and nine-patches with their frame of marks.

use std::ops::Range;
use std::sync::OnceLock;

use rendernode_tree::kurbo::{Insets, Size};
use rendernode_tree::{Image, ImagePaint};

use crate::{Error, Result};

const MARK: [u8; 4] = [0, 0, 0, u8::MAX];

#[derive(Clone, Debug)]
pub(super) struct Bitmap {
    pub(super) paint: ImagePaint,
    pub(super) padding: Insets,
    opaque: OnceLock<bool>,
}

impl Bitmap {
    pub(super) fn new(paint: ImagePaint) -> Self {
        Self { paint, padding: Insets::ZERO, opaque: OnceLock::new() }
    }

    /// Marks on the top and left of the frame say what stretches. Those on the bottom and right
    /// say where content goes, and default to the first part that stretches.
    pub(super) fn nine_patch(framed: &Image, scale: f64) -> Result<Self> {
        let (width, height) = (framed.width().saturating_sub(2), framed.height().saturating_sub(2));
        let pixels = framed.premultiplied().ok_or(Error::NinePatch)?.as_chunks::<4>().0;
        let pixel = |x: u32, y: u32| pixels[y as usize * framed.width() as usize + x as usize];
        let columns = runs(width, |x| pixel(x + 1, 0) == MARK);
        let rows = runs(height, |y| pixel(0, y + 1) == MARK);
        let (Some(column), Some(row)) = (columns.first(), rows.first()) else {
            return Err(Error::NinePatch);
        };
        let margins = |marked: Vec<Range<u32>>, default: &Range<u32>, length: u32| {
            let (first, last) =
                (marked.first().unwrap_or(default), marked.last().unwrap_or(default));
            [first.start, length - last.end].map(|margin| (f64::from(margin) * scale).round())
        };
        let [left, right] =
            margins(runs(width, |x| pixel(x + 1, height + 1) == MARK), column, width);
        let [top, bottom] = margins(runs(height, |y| pixel(width + 1, y + 1) == MARK), row, height);

        let inside = (1..=height).flat_map(|y| (1..=width).map(move |x| (x, y)));
        let inside = inside.flat_map(|(x, y)| straight(pixel(x, y))).collect();
        let image = Image::from_rgba(width, height, inside).map_err(|_| Error::NinePatch)?;
        let size = (Size::new(width.into(), height.into()) * scale).round();
        let paint = ImagePaint::new(image).with_natural_size(size).with_nine_patch(columns, rows);
        Ok(Self { padding: Insets::new(left, top, right, bottom), ..Self::new(paint) })
    }

    pub(super) fn is_opaque(&self) -> bool {
        *self.opaque.get_or_init(|| {
            let all_opaque =
                |pixels: &[u8]| pixels.chunks_exact(4).all(|pixel| pixel[3] == u8::MAX);
            self.paint.image.premultiplied().is_none_or(all_opaque)
        })
    }
}

impl PartialEq for Bitmap {
    fn eq(&self, other: &Self) -> bool {
        self.paint == other.paint && self.padding == other.padding
    }
}

fn runs(length: u32, is_marked: impl Fn(u32) -> bool) -> Vec<Range<u32>> {
    let mut runs: Vec<Range<u32>> = Vec::new();
    for at in (0..length).filter(|&at| is_marked(at)) {
        match runs.last_mut() {
            Some(run) if run.end == at => run.end += 1,
            _ => runs.push(at..at + 1),
        }
    }
    runs
}

/// Undoes premultiplication, so that doing it again gives the same bytes.
fn straight([red, green, blue, alpha]: [u8; 4]) -> [u8; 4] {
    let divisor = u16::from(alpha.max(1));
    let part = |part: u8| ((u16::from(part) * 255 + divisor / 2) / divisor) as u8;
    [part(red), part(green), part(blue), alpha]
}
