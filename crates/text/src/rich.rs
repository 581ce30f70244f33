//! Any text, laid out by cosmic-text.
//!
//! What cosmic-text builds takes hundreds of bytes a letter, so a block keeps only the places of
//! its glyphs. The paragraphs that were shaped last stay with the fonts, to be wrapped anew.

use cosmic_text::{
    Buffer, BufferLine, Ellipsize, EllipsizeHeightLimit, Hinting, LayoutGlyph, LayoutLine, Scroll,
    Wrap,
};
use rendernode_tree::kurbo::Size;
use rustc_hash::FxHashMap;

use crate::ink::{self, Rule};
use crate::lines::{Heights, Measures, RowHeight, SLACK};
use crate::paragraphs::{self, TAB_WIDTH};
use crate::shaper::Shaper;
use crate::{Align, Ellipsis, Result, Text};

/// How many bytes of text make one generation of [`Recent`]: a few screenfuls.
const GENERATION: usize = 8192;

/// How many looks back a glyph's own is searched for.
const SEARCHED_LOOKS: usize = 8;

/// Glyphs in their places.
#[derive(Debug)]
pub(crate) struct Rich {
    glyphs: Box<[Placed]>,
    /// What neighbours have in common: a baseline, and a glyph but for its id and its x.
    looks: Box<[(f32, LayoutGlyph)]>,
    pub(crate) rules: Box<[Rule]>,
}

#[derive(Debug)]
struct Placed {
    x: f32,
    look: u32,
    id: u16,
}

impl Rich {
    pub(crate) fn of(buffer: &Buffer) -> Self {
        let look = |g: &LayoutGlyph| {
            let place = [g.font_size, g.y, g.x_offset, g.y_offset];
            (g.font_id, g.font_weight, g.color_opt, g.cache_key_flags, place)
        };
        let (mut glyphs, mut looks) = (Vec::new(), Vec::<(f32, LayoutGlyph)>::new());
        for run in buffer.layout_runs() {
            for glyph in run.glyphs {
                let mut latest = looks.iter().enumerate().rev().take(SEARCHED_LOOKS);
                let known = latest.find(|(_, (y, g))| *y == run.line_y && look(g) == look(glyph));
                let look = known.map(|(index, _)| index).unwrap_or_else(|| {
                    let blank = LayoutGlyph { start: 0, end: 0, w: 0.0, ..glyph.clone() };
                    looks.push((run.line_y, blank));
                    looks.len() - 1
                });
                glyphs.push(Placed { x: glyph.x, look: look as u32, id: glyph.glyph_id });
            }
        }
        Self { glyphs: glyphs.into(), looks: looks.into(), rules: ink::rules(buffer).into() }
    }

    pub(crate) fn glyphs(&self) -> impl Iterator<Item = (f32, LayoutGlyph)> {
        self.glyphs.iter().map(|&Placed { x, look, id }| {
            let (baseline, glyph) = &self.looks[look as usize];
            (*baseline, LayoutGlyph { x, glyph_id: id, ..glyph.clone() })
        })
    }
}

/// The paragraphs that were laid out lately, by the number of their text.
#[derive(Default)]
pub(crate) struct Recent {
    young: FxHashMap<u64, Vec<BufferLine>>,
    old: FxHashMap<u64, Vec<BufferLine>>,
    young_bytes: usize,
}

impl Recent {
    pub(crate) fn take(&mut self, text: u64) -> Vec<BufferLine> {
        self.young.remove(&text).or_else(|| self.old.remove(&text)).unwrap_or_default()
    }

    pub(crate) fn put(&mut self, text: u64, paragraphs: Vec<BufferLine>) {
        /// What a paragraph costs beside its letters, in letters.
        const OVERHEAD: usize = 4;
        if self.young_bytes >= GENERATION {
            (self.old, self.young_bytes) = (std::mem::take(&mut self.young), 0);
        }
        self.young_bytes += paragraphs.iter().map(|p| p.text().len() + OVERHEAD).sum::<usize>();
        self.young.insert(text, paragraphs);
    }
}

/// Text as cosmic-text has laid it out.
pub(crate) struct LaidOut {
    pub(crate) buffer: Buffer,
    pub(crate) measures: Measures,
    /// Whether the buffer's paragraphs are just as the text has them.
    pub(crate) whole: bool,
}

/// `shaped` holds as many of the first paragraphs as are at hand.
pub(crate) fn lay_out(
    shaper: &mut Shaper,
    text: &Text,
    shaped: Vec<BufferLine>,
    room: f64,
) -> Result<LaidOut> {
    let style = &text.style;
    let font = shaper.face(style.family.as_ref(), style.weight.unwrap_or_default())?.extents;
    let mut lines = Paragraphs::fill(shaper, text, shaped, room)?;

    let anchor = anchor(text.align, &lines.paragraphs[0]);
    let mixed = lines.paragraphs.iter().any(|other| self::anchor(text.align, other) != anchor);
    let bound_to = (lines.squeezed || mixed).then_some(room);
    let longest = lines.rows().take(text.max_lines).map(|row| row.w).fold(0.0, f32::max);
    let width = bound_to.filter(|room| room.is_finite()).unwrap_or(longest.into());
    if !lines.squeezed && lines.paragraphs.len() > 1 && (mixed || anchor != 0.0) {
        lines.align_within(shaper, text, width);
    }

    let line_count = lines.rows().count().min(text.max_lines);
    let metrics = paragraphs::metrics(text, text.size(), font);
    let mut heights = Heights::default();
    for row in lines.rows().take(line_count) {
        let size = row.glyphs.iter().map(|glyph| glyph.font_size).reduce(f32::max);
        let height = row.line_height_opt.unwrap_or(metrics.line_height);
        let (ascent, descent) = (row.max_ascent, row.max_descent);
        heights.add(RowHeight { size, ascent, descent, height }, text, font);
    }
    let mut buffer = Buffer::new_empty(metrics);
    buffer.lines = lines.paragraphs;
    buffer.set_scroll(Scroll::new(0, heights.scroll, 0.0));
    buffer.set_size(Some(width as f32), Some(heights.cutoff));
    let measures = Measures {
        size: Size::new(width, heights.total.into()),
        baseline: heights.baseline,
        line_height: metrics.line_height,
        line_count,
        anchor,
        bound_to,
        leeway: None,
        ink: shaper.ink.bounds(&mut shaper.system, &buffer),
    };
    Ok(LaidOut { buffer, measures, whole: lines.whole })
}

fn anchor(align: Align, paragraph: &BufferLine) -> f64 {
    align.anchor(paragraph.shape_opt().is_some_and(|shape| shape.rtl))
}

/// The paragraphs that are shown, broken into rows.
struct Paragraphs {
    paragraphs: Vec<BufferLine>,
    /// Whether one of them was too wide for the room.
    squeezed: bool,
    whole: bool,
}

impl Paragraphs {
    fn fill(shaper: &mut Shaper, text: &Text, shaped: Vec<BufferLine>, room: f64) -> Result<Self> {
        let mut shaped = shaped.into_iter();
        let mut lines = Self { paragraphs: Vec::new(), squeezed: false, whole: true };
        let mut rows_left = Vec::new();
        let mut left = text.max_lines;
        let mut ranges = paragraphs::split(&text.string).peekable();
        while let Some(bytes) = ranges.next().filter(|_| left > 0) {
            let mut paragraph = match shaped.next() {
                Some(paragraph) => paragraph,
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
