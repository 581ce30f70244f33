//! Text that is shaped and broken into lines.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use cosmic_text::{
    Buffer, BufferLine, Ellipsize, EllipsizeHeightLimit, Hinting, LayoutLine, Scroll, Wrap,
};
use rendernode_tree::draw::ShapedText;
use rendernode_tree::kurbo::{Rect, Size};
use rendernode_tree::{Canvas, Color, Region};

use crate::error::check_range;
use crate::ink::{self, Rule};
use crate::paragraphs::{self, TAB_WIDTH};
use crate::shaper::{Extents, Shaper};
use crate::{Align, Ellipsis, Fonts, Result, Text};

/// How far a line may overhang and still fit. Widths pass through `f32` sums and differences on
/// their way from a measurement to a node's bounds, and that must not cost a letter.
const SLACK: f64 = 1.0 / 32.0;

/// Shaped and wrapped text, ready to draw. It never changes, so a compositor can cache its picture.
#[derive(Debug)]
pub struct TextBlock {
    id: u64,
    fonts: Fonts,
    text: Text,
    buffer: Buffer,
    /// Whether the buffer holds all the paragraphs just as the text has them.
    whole: bool,
    /// The width that the lines depend on. Without one they are the same in any room they fit.
    bound_to: Option<f64>,
    size: Size,
    baseline: f64,
    line_count: usize,
    anchor: f64,
    ink: Rect,
    rules: Vec<Rule>,
}

impl TextBlock {
    pub(crate) fn shape(fonts: &Fonts, text: &Text, max_width: Option<f64>) -> Result<Arc<Self>> {
        text.validate()?;
        Self::lay_out(fonts, text, &[], max_width)
    }

    /// Whether these are the lines that the text has at another width.
    pub fn suits(&self, max_width: Option<f64>) -> bool {
        let room = max_width.unwrap_or(f64::INFINITY);
        match self.bound_to {
            Some(width) => room == width || (room - width).abs() <= SLACK,
            None if self.text.wrap || self.text.ellipsis.is_some() => {
                room + SLACK >= self.size.width
            }
            None => true,
        }
    }

    /// The same text for another width: this block if it [`suits`](Self::suits), and otherwise its
    /// glyphs in new lines.
    pub fn rewrap(self: &Arc<Self>, max_width: Option<f64>) -> Result<Arc<Self>> {
        if self.suits(max_width) {
            return Ok(self.clone());
        }
        let shaped = if self.whole { &self.buffer.lines[..] } else { &[] };
        Self::lay_out(&self.fonts, &self.text, shaped, max_width)
    }

    /// Draws the block with its top left corner at that of `at`. Letters with no colour of their
    /// own get `color`.
    pub fn draw(self: &Arc<Self>, canvas: &mut Canvas<'_>, at: impl Into<Region>, color: Color) {
        let at = at.into();
        if !self.ink.is_zero_area() {
            canvas.text(at, self.clone(), color);
        }
        for rule in &self.rules {
            canvas.fill(Region::from(rule.rect).within(at), rule.color.unwrap_or(color));
        }
    }

    /// The box that the lines are aligned in. It is as wide as the longest line, or as the room
    /// if they had to be broken or cut to fit that.
    pub fn size(&self) -> Size {
        self.size
    }

    /// From the top of the block to the baseline of its first line.
    pub fn baseline(&self) -> f64 {
        self.baseline
    }

    /// The distance between two lines in the style of the whole text.
    pub fn line_height(&self) -> f64 {
        self.buffer.metrics().line_height.into()
    }

    /// The number of lines shown.
    pub fn line_count(&self) -> usize {
        self.line_count
    }

    /// Where the alignment puts the block in a wider room: 0 on the left, up to 1 on the right.
    #[doc(hidden)]
    pub fn anchor(&self) -> f64 {
        self.anchor
    }

    /// A number that no other block of this process has.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// The glyphs, for a renderer. The runs are placed relative to the block's top left corner,
    /// and [`RenderFonts`](crate::RenderFonts) knows their fonts.
    #[doc(hidden)]
    pub fn buffer(&self) -> &Buffer {
        &self.buffer
    }

    /// The fonts that shaped it.
    pub fn fonts(&self) -> &Fonts {
        &self.fonts
    }

    /// Builds a block. `shaped` holds as many of the first paragraphs as are at hand.
    fn lay_out(
        fonts: &Fonts,
        text: &Text,
        shaped: &[BufferLine],
        max_width: Option<f64>,
    ) -> Result<Arc<Self>> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let room = max_width.unwrap_or(f64::INFINITY);
        check_range("the width for text", room as f32, f32::NEG_INFINITY, f32::INFINITY)?;
        let room = room.max(0.0);

        let shaper = &mut *fonts.lock();
        let style = &text.style;
        let font = shaper.face(style.family.as_ref(), style.weight.unwrap_or_default())?.extents;
        let mut lines = Lines::fill(shaper, text, shaped, room)?;

        let anchor = anchor(text.align, &lines.paragraphs[0]);
        let mixed = lines.paragraphs.iter().any(|other| self::anchor(text.align, other) != anchor);
        let bound_to = (lines.squeezed || mixed).then_some(room);
        let longest = lines.rows().take(text.max_lines).map(|row| row.w).fold(0.0, f32::max);
        let width = bound_to.filter(|room| room.is_finite()).unwrap_or(longest.into());
        if !lines.squeezed && lines.paragraphs.len() > 1 && (mixed || anchor != 0.0) {
            lines.align_within(shaper, text, width);
        }

        let line_count = lines.rows().count().min(text.max_lines);
        let heights = Heights::of(lines.rows().take(line_count), text, font);
        let mut buffer = Buffer::new_empty(paragraphs::metrics(text, text.size(), font));
        buffer.lines = lines.paragraphs;
        buffer.set_scroll(Scroll::new(0, heights.scroll, 0.0));
        buffer.set_size(Some(width as f32), Some(heights.cutoff));
        Ok(Arc::new(Self {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            fonts: fonts.clone(),
            text: text.clone(),
            whole: lines.whole,
            bound_to,
            size: Size::new(width, heights.total.into()),
            baseline: heights.baseline.into(),
            line_count,
            anchor,
            ink: shaper.ink.bounds(&mut shaper.system, &buffer),
            rules: ink::rules(&buffer),
            buffer,
        }))
    }
}

impl ShapedText for TextBlock {
    fn ink_bounds(&self) -> Rect {
        self.ink
    }
}

fn anchor(align: Align, paragraph: &BufferLine) -> f64 {
    let right_to_left = paragraph.shape_opt().is_some_and(|shape| shape.rtl);
    match (align, right_to_left) {
        (Align::Center, _) => 0.5,
        (Align::Right, _) | (Align::End, false) | (Align::Start | Align::Justify, true) => 1.0,
        _ => 0.0,
    }
}

/// The paragraphs that are shown, broken into rows.
struct Lines {
    paragraphs: Vec<BufferLine>,
    /// Whether one of them was too wide for the room.
    squeezed: bool,
    whole: bool,
}

impl Lines {
    fn fill(shaper: &mut Shaper, text: &Text, shaped: &[BufferLine], room: f64) -> Result<Self> {
        let mut lines = Self { paragraphs: Vec::new(), squeezed: false, whole: true };
        let mut rows_left = Vec::new();
        let mut left = text.max_lines;
        let mut ranges = paragraphs::split(&text.string).peekable();
        while let Some(bytes) = ranges.next().filter(|_| left > 0) {
            let mut paragraph = match shaped.get(lines.paragraphs.len()) {
                Some(paragraph) => paragraph.clone(),
                None => paragraphs::shape(shaper, text, bytes.clone(), "")?,
            };
            let mut rows = lines.fit(shaper, text, &mut paragraph, room, left);
            if rows >= left && ranges.peek().is_some() && text.ellipsis.is_some() {
                paragraph = paragraphs::shape(shaper, text, bytes, "…")?;
                rows = lines.fit(shaper, text, &mut paragraph, room, left).max(left);
                lines.whole = false;
            }
            lines.paragraphs.push(paragraph);
            rows_left.push(left);
            left = left.saturating_sub(rows);
        }
        if lines.squeezed && lines.paragraphs.len() > 1 {
            // Those that fitted were aligned in their own width.
            for (paragraph, left) in lines.paragraphs.iter_mut().zip(rows_left) {
                break_rows(shaper, text, paragraph, Some(room), left);
            }
        }
        Ok(lines)
    }

    /// Lays a paragraph out in one row if it fits or must, and returns the number of its rows.
    fn fit(
        &mut self,
        shaper: &mut Shaper,
        text: &Text,
        paragraph: &mut BufferLine,
        room: f64,
        rows_left: usize,
    ) -> usize {
        let natural = break_rows(shaper, text, paragraph, None, rows_left);
        let fits = natural.iter().all(|row| f64::from(row.w) <= room + SLACK);
        if fits || !(text.wrap || text.ellipsis.is_some()) {
            return 1;
        }
        self.squeezed = true;
        break_rows(shaper, text, paragraph, Some(room), rows_left).len()
    }

    /// Aligns paragraphs of one row each with one another.
    fn align_within(&mut self, shaper: &mut Shaper, text: &Text, width: f64) {
        for paragraph in &mut self.paragraphs {
            break_rows(shaper, text, paragraph, Some(width), usize::MAX);
        }
    }

    fn rows(&self) -> impl Iterator<Item = &LayoutLine> {
        self.paragraphs.iter().filter_map(BufferLine::layout_opt).flatten()
    }
}

fn break_rows<'a>(
    shaper: &mut Shaper,
    text: &Text,
    paragraph: &'a mut BufferLine,
    width: Option<f64>,
    rows_left: usize,
) -> &'a [LayoutLine] {
    paragraph.set_align(match text.align {
        Align::Start => None,
        Align::End => Some(cosmic_text::Align::End),
        Align::Left => Some(cosmic_text::Align::Left),
        Align::Center => Some(cosmic_text::Align::Center),
        Align::Right => Some(cosmic_text::Align::Right),
        Align::Justify => Some(cosmic_text::Align::Justified),
    });
    paragraph.reset_layout();
    let limit = EllipsizeHeightLimit::Lines(if text.wrap { rows_left } else { 1 });
    let ellipsize = match text.ellipsis.filter(|_| width.is_some()) {
        None => Ellipsize::None,
        Some(Ellipsis::Start) => Ellipsize::Start(limit),
        Some(Ellipsis::Middle) => Ellipsize::Middle(limit),
        Some(Ellipsis::End) => Ellipsize::End(limit),
    };
    let wrap = if text.wrap && width.is_some() { Wrap::WordOrGlyph } else { Wrap::None };
    let (fonts, width) = (&mut shaper.system, width.map(|width| (width + SLACK) as f32));
    paragraph.layout(fonts, text.size(), width, wrap, ellipsize, None, TAB_WIDTH, Hinting::Disabled)
}

/// The vertical measures of a block, by Android's rules: whole pixels above the first baseline and
/// below the last, which line spacing does not change.
#[derive(Default)]
struct Heights {
    baseline: f32,
    total: f32,
    /// What puts cosmic-text's first baseline on ours.
    scroll: f32,
    /// The buffer height that hides the rows past the last.
    cutoff: f32,
}

impl Heights {
    fn of<'a>(rows: impl Iterator<Item = &'a LayoutLine>, text: &Text, font: Extents) -> Self {
        let mut heights = Self::default();
        let usual_height = paragraphs::metrics(text, text.size(), font).line_height;
        let mut top = 0.0;
        for (index, row) in rows.enumerate() {
            let size = row.glyphs.iter().map(|glyph| glyph.font_size).reduce(f32::max);
            let (size, ascent, descent) = match size {
                Some(size) => (size, row.max_ascent, row.max_descent),
                None => (text.size(), font.ascent * text.size(), font.descent * text.size()),
            };
            let (above, below) = if text.font_padding {
                ((font.top * size).max(ascent).ceil(), (font.bottom * size).max(descent).ceil())
            } else {
                (ascent.round(), descent.round())
            };
            // cosmic-text centres the glyphs of a row in its height.
            let height = row.line_height_opt.unwrap_or(usual_height);
            let baseline = top + (height + ascent - descent) / 2.0;
            if index == 0 {
                (heights.baseline, heights.scroll) = (above, baseline - above);
            }
            heights.total = (baseline - heights.scroll).round() + below;
            let glyph_top = top + (height - row.max_ascent - row.max_descent) / 2.0;
            heights.cutoff = heights.cutoff.max(glyph_top - heights.scroll + height.min(1.0) / 2.0);
            top += height;
        }
        heights
    }
}
