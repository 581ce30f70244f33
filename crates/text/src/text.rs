//! What to write, and how.

use std::ops::Range;
use std::sync::Arc;

use cosmic_text::Weight;
use rendernode_tree::Color;

use crate::Result;
use crate::error::check_range;

/// The largest font size, in logical pixels. Scale the node for more.
pub const MAX_TEXT_SIZE: f32 = 4096.0;

const DEFAULT_SIZE: f32 = 14.0;

/// The largest line spacing or letter spacing, as a multiple of the natural one or of the size.
const MAX_SPACING: f32 = 100.0;

/// Where each line lies within its block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Align {
    /// On the side where its paragraph starts: the right for Arabic or Hebrew.
    #[default]
    Start,
    /// On the side where its paragraph ends.
    End,
    /// On the left.
    Left,
    /// In the middle.
    Center,
    /// On the right.
    Right,
    /// Stretched to both sides, but for the last line of a paragraph.
    Justify,
}

impl Align {
    /// The share of the spare room that lies to the left of a line.
    pub(crate) fn anchor(self, right_to_left: bool) -> f64 {
        match (self, right_to_left) {
            (Self::Center, _) => 0.5,
            (Self::Right, _) | (Self::End, false) | (Self::Start | Self::Justify, true) => 1.0,
            _ => 0.0,
        }
    }
}

/// Which part of the last line gives way to "…" when the text does not fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ellipsis {
    /// Its start.
    Start,
    /// Its middle.
    Middle,
    /// Its end.
    End,
}

/// The look of some letters. What is not set stays as in the text around them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TextStyle {
    pub(crate) family: Option<Arc<str>>,
    pub(crate) size: Option<f32>,
    pub(crate) weight: Option<Weight>,
    pub(crate) italic: Option<bool>,
    pub(crate) color: Option<Color>,
    pub(crate) letter_spacing: Option<f32>,
    pub(crate) underline: Option<bool>,
    pub(crate) strikethrough: Option<bool>,
}

impl TextStyle {
    /// A style that changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the family: a font's own name, `sans-serif`, `serif` or `monospace`. If there is none
    /// of that name, the default family serves.
    #[must_use]
    pub fn with_family(self, family: impl Into<Arc<str>>) -> Self {
        Self { family: Some(family.into()), ..self }
    }

    /// Sets the font size in logical pixels, up to [`MAX_TEXT_SIZE`].
    #[must_use]
    pub fn with_size(self, size: f32) -> Self {
        Self { size: Some(size), ..self }
    }

    /// Sets the weight. The nearest that the family has is used.
    #[must_use]
    pub fn with_weight(self, weight: Weight) -> Self {
        Self { weight: Some(weight), ..self }
    }

    /// Chooses italic or upright letters. A family with no italic is slanted.
    #[must_use]
    pub fn with_italic(self, italic: bool) -> Self {
        Self { italic: Some(italic), ..self }
    }

    /// Gives the letters a colour of their own, in place of the one that the block is drawn in.
    #[must_use]
    pub fn with_color(self, color: Color) -> Self {
        Self { color: Some(color), ..self }
    }

    /// Adds room after each letter, as a fraction of the font size.
    #[must_use]
    pub fn with_letter_spacing(self, em: f32) -> Self {
        Self { letter_spacing: Some(em), ..self }
    }

    /// Draws a line under the letters, or none.
    #[must_use]
    pub fn with_underline(self, underline: bool) -> Self {
        Self { underline: Some(underline), ..self }
    }

    /// Draws a line through the letters, or none.
    #[must_use]
    pub fn with_strikethrough(self, strikethrough: bool) -> Self {
        Self { strikethrough: Some(strikethrough), ..self }
    }

    /// The family, if it is set.
    pub fn family(&self) -> Option<&str> {
        self.family.as_deref()
    }

    /// This style, with what it leaves open taken from `under`.
    pub(crate) fn over(&self, under: Self) -> Self {
        Self {
            family: self.family.clone().or(under.family),
            size: self.size.or(under.size),
            weight: self.weight.or(under.weight),
            italic: self.italic.or(under.italic),
            color: self.color.or(under.color),
            letter_spacing: self.letter_spacing.or(under.letter_spacing),
            underline: self.underline.or(under.underline),
            strikethrough: self.strikethrough.or(under.strikethrough),
        }
    }

    pub(crate) fn size(&self) -> f32 {
        self.size.unwrap_or(DEFAULT_SIZE)
    }

    fn validate(&self) -> Result<()> {
        check_range("the text size", self.size(), 0.0, MAX_TEXT_SIZE)?;
        let spacing = self.letter_spacing.unwrap_or_default();
        check_range("the letter spacing", spacing, -MAX_SPACING, MAX_SPACING)
    }
}

/// A string with its styles and the rules for its lines. By default it is 14 pixels high, in the
/// default family, and wraps between words to any number of lines.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub(crate) string: Arc<str>,
    pub(crate) style: TextStyle,
    pub(crate) spans: Vec<(Range<usize>, TextStyle)>,
    pub(crate) align: Align,
    pub(crate) wrap: bool,
    pub(crate) max_lines: usize,
    pub(crate) ellipsis: Option<Ellipsis>,
    pub(crate) line_factor: f32,
    pub(crate) line_extra: f32,
    pub(crate) font_padding: bool,
}

impl Text {
    /// Plain text. Line breaks in it start new paragraphs.
    pub fn new(string: impl Into<Arc<str>>) -> Self {
        Self {
            string: string.into(),
            style: TextStyle::new(),
            spans: Vec::new(),
            align: Align::Start,
            wrap: true,
            max_lines: usize::MAX,
            ellipsis: None,
            line_factor: 1.0,
            line_extra: 0.0,
            font_padding: true,
        }
    }

    /// The string.
    pub fn as_str(&self) -> &str {
        &self.string
    }

    /// The font size outside spans.
    pub fn size(&self) -> f32 {
        self.style.size()
    }

    /// Replaces the string, and drops the spans that styled the old one.
    #[must_use]
    pub fn with_string(self, string: impl Into<Arc<str>>) -> Self {
        Self { string: string.into(), spans: Vec::new(), ..self }
    }

    /// Lays `style` over the style of the whole text.
    #[must_use]
    pub fn with_style(self, style: TextStyle) -> Self {
        Self { style: style.over(self.style), ..self }
    }

    /// Sets the [size](TextStyle::with_size) of the whole text.
    #[must_use]
    pub fn with_size(self, size: f32) -> Self {
        self.with_style(TextStyle::new().with_size(size))
    }

    /// Sets the [weight](TextStyle::with_weight) of the whole text.
    #[must_use]
    pub fn with_weight(self, weight: Weight) -> Self {
        self.with_style(TextStyle::new().with_weight(weight))
    }

    /// Styles the letters that start within a range of bytes. Later spans go over earlier ones.
    #[must_use]
    pub fn with_span(mut self, bytes: Range<usize>, style: TextStyle) -> Self {
        self.spans.push((bytes, style));
        self
    }

    /// Sets where each line lies.
    #[must_use]
    pub fn with_align(self, align: Align) -> Self {
        Self { align, ..self }
    }

    /// Chooses whether a paragraph that is too wide goes on in a new line.
    #[must_use]
    pub fn with_wrap(self, wrap: bool) -> Self {
        Self { wrap, ..self }
    }

    /// Leaves out all lines past this many. One line is always shown.
    #[must_use]
    pub fn with_max_lines(self, max_lines: usize) -> Self {
        Self { max_lines: max_lines.max(1), ..self }
    }

    /// Marks with "…" where text is left out, past the last line or in a line that may not wrap.
    #[must_use]
    pub fn with_ellipsis(self, ellipsis: Ellipsis) -> Self {
        Self { ellipsis: Some(ellipsis), ..self }
    }

    /// Sets the distance between lines to `factor` times the font's own, plus `extra` pixels.
    #[must_use]
    pub fn with_line_spacing(self, factor: f32, extra: f32) -> Self {
        Self { line_factor: factor, line_extra: extra, ..self }
    }

    /// Chooses whether the block leaves room for the font's tallest and deepest glyphs above its
    /// first line and below its last. As on Android, it does by default.
    #[must_use]
    pub fn with_font_padding(self, font_padding: bool) -> Self {
        Self { font_padding, ..self }
    }

    /// Checks its numbers, as shaping it does.
    pub fn validate(&self) -> Result<()> {
        check_range("the line spacing factor", self.line_factor, 0.0, MAX_SPACING)?;
        check_range("the extra line spacing", self.line_extra, -MAX_TEXT_SIZE, MAX_TEXT_SIZE)?;
        self.style.validate()?;
        self.spans.iter().try_for_each(|(_, style)| style.validate())
    }
}

impl From<&str> for Text {
    fn from(string: &str) -> Self {
        Self::new(string)
    }
}

impl From<String> for Text {
    fn from(string: String) -> Self {
        Self::new(string)
    }
}
