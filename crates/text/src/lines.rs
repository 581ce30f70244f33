//! The measures of text that is broken into lines.

use rendernode_tree::kurbo::{Rect, Size};

use crate::Text;
use crate::shaper::Extents;

/// How far a line may overhang and still fit. Widths pass through `f32` sums and differences on
/// their way from a measurement to a node's bounds, and that must not cost a letter.
pub(crate) const SLACK: f64 = 1.0 / 32.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Measures {
    pub(crate) size: Size,
    pub(crate) baseline: f32,
    pub(crate) line_height: f32,
    pub(crate) line_count: usize,
    pub(crate) anchor: f64,
    /// The width that the lines depend on. Without one they are the same in any room they fit.
    pub(crate) bound_to: Option<f64>,
    /// The least and the greatest such width that is known to give the same lines.
    pub(crate) leeway: Option<[f32; 2]>,
    pub(crate) ink: Rect,
}

#[derive(Clone, Copy)]
pub(crate) struct RowHeight {
    /// The largest font size in it, unless it is empty.
    pub(crate) size: Option<f32>,
    pub(crate) ascent: f32,
    pub(crate) descent: f32,
    pub(crate) height: f32,
}

/// The vertical measures of a block, by Android's rules: whole pixels above the first baseline and
/// below the last, which line spacing does not change.
#[derive(Default)]
pub(crate) struct Heights {
    pub(crate) baseline: f32,
    pub(crate) total: f32,
    /// What puts cosmic-text's first baseline on ours.
    pub(crate) scroll: f32,
    /// The buffer height that hides the rows past the last.
    pub(crate) cutoff: f32,
    /// Where the next row begins.
    top: f32,
}

impl Heights {
    /// Adds a row under the others, and returns its baseline.
    pub(crate) fn add(&mut self, row: RowHeight, text: &Text, font: Extents) -> f32 {
        let (size, ascent, descent) = match row.size {
            Some(size) => (size, row.ascent, row.descent),
            None => (text.size(), font.ascent * text.size(), font.descent * text.size()),
        };
        let (above, below) = if text.font_padding {
            ((font.top * size).max(ascent).ceil(), (font.bottom * size).max(descent).ceil())
        } else {
            (ascent.round(), descent.round())
        };
        // cosmic-text centres the glyphs of a row in its height.
        let (top, height) = (self.top, row.height);
        let baseline = top + (height + ascent - descent) / 2.0;
        if top == 0.0 {
            (self.baseline, self.scroll) = (above, baseline - above);
        }
        self.total = (baseline - self.scroll).round() + below;
        let glyph_top = top - self.scroll + (height - (row.ascent + row.descent)) / 2.0;
        self.cutoff = self.cutoff.max(glyph_top + height.min(1.0) / 2.0);
        self.top += height;
        glyph_top + row.ascent
    }
}
