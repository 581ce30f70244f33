//! Breaking plain text into lines, which shapes nothing and copies no glyph.
//!
//! The rules are cosmic-text's, sum for sum, so that no text looks different for being plain.

use std::ops::Range;

use cosmic_text::LayoutGlyph;
use rendernode_tree::kurbo::{Insets, Rect, Size};
use smallvec::SmallVec;

use crate::ink::SPREAD;
use crate::lines::{Heights, Measures, RowHeight, SLACK};
use crate::words::{Glyph, Role, Words};
use crate::{Text, paragraphs};

/// The rows of some [`Words`].
#[derive(Debug)]
pub(crate) struct Plain {
    rows: SmallVec<[Row; 2]>,
    /// Whether the last row ends in an ellipsis.
    cut: bool,
    size: f32,
}

#[derive(Debug)]
struct Row {
    glyphs: Range<u32>,
    width: f32,
    x: f32,
    baseline: f32,
}

/// A width to fit into, and how far it could change with all answers staying the same.
struct Room {
    width: f32,
    leeway: [f32; 2],
}

impl Room {
    fn holds(&mut self, width: f32) -> bool {
        self.note(width, width <= self.width)
    }

    fn note(&mut self, width: f32, holds: bool) -> bool {
        let [least, most] = self.leeway;
        self.leeway = if holds { [least.max(width), most] } else { [least, most.min(width)] };
        holds
    }
}

impl Plain {
    /// `None` if a word has to be broken.
    pub(crate) fn lay_out(words: &Words, text: &Text, room: f64) -> Option<(Self, Measures)> {
        u32::try_from(words.glyphs.len()).ok()?;
        let metrics = paragraphs::metrics(text, text.size(), words.extents);
        let mut this = Self { rows: SmallVec::new(), cut: false, size: metrics.font_size };
        let natural = this.words(words, 0).fold(0.0, |sum, (_, width)| sum + width);
        let squeezed = f64::from(natural) > room + SLACK && (text.wrap || text.ellipsis.is_some());
        let mut limit = Room { width: (room + SLACK) as f32, leeway: [0.0, natural] };
        match squeezed {
            true => this.wrap(words, text, &mut limit)?,
            false => this.push(0..words.glyphs.len(), natural),
        }
        this.rows.truncate(text.max_lines);

        let anchor = text.align.anchor(false);
        let (mut heights, mut ink) = (Heights::default(), None::<Rect>);
        for index in 0..this.rows.len() {
            let mut row_height =
                RowHeight { size: None, ascent: 0.0, descent: 0.0, height: metrics.line_height };
            // Where there is one font, one glyph tells all.
            let telling = if words.fonts.len() == 1 { 1 } else { usize::MAX };
            for glyph in this.row(words, index).take(telling) {
                let font = &words.fonts[usize::from(glyph.font)];
                row_height.size = Some(this.size);
                row_height.ascent = row_height.ascent.max(this.size * font.ascent);
                row_height.descent = row_height.descent.max(this.size * font.descent);
            }
            let row = &mut this.rows[index];
            row.baseline = heights.add(row_height, text, words.extents);
            row.x = if squeezed { (limit.width - row.width).max(0.0) * anchor as f32 } else { 0.0 };
            let [left, right, y] = [row.x, row.x + row.width, row.baseline].map(f64::from);
            let line = Rect::new(left, y, right, y);
            ink = Some(ink.map_or(line, |ink| ink.union(line)));
        }
        let ink = ink.zip(words.reach).map_or(Rect::ZERO, |(lines, reach)| {
            let far = |reach: f64| reach * f64::from(this.size) + SPREAD;
            lines + Insets::new(far(reach.x0), far(reach.y0), far(reach.x1), far(reach.y1))
        });
        // Drawn in by the slack at both ends, so that no rounding decides.
        let [least, most] = limit.leeway;
        let measures = Measures {
            size: Size::new(if squeezed { room } else { natural.into() }, heights.total.into()),
            baseline: heights.baseline,
            line_height: metrics.line_height,
            line_count: this.rows.len(),
            anchor,
            bound_to: squeezed.then_some(room),
            leeway: Some([least, most - 2.0 * SLACK as f32]),
            ink,
        };
        (!this.rows.is_empty()).then_some((this, measures))
    }

    pub(crate) fn glyphs<'a>(
        &'a self,
        words: &'a Words,
        text: &Text,
    ) -> impl Iterator<Item = (f32, LayoutGlyph)> + use<'a> {
        let color_opt = text.style.color.map(paragraphs::color);
        self.rows.iter().enumerate().flat_map(move |(index, row)| {
            self.row(words, index).scan(row.x, move |pen, glyph| {
                let font = &words.fonts[usize::from(glyph.font)];
                let placed = LayoutGlyph {
                    start: 0,
                    end: 0,
                    font_size: self.size,
                    font_weight: font.weight,
                    line_height_opt: None,
                    font_id: font.id,
                    glyph_id: glyph.id,
                    x: std::mem::replace(pen, *pen + self.size * glyph.advance),
                    y: 0.0,
                    w: 0.0,
                    level: 0.into(),
                    x_offset: 0.0,
                    y_offset: 0.0,
                    color_opt,
                    metadata: 0,
                    cache_key_flags: font.flags,
                };
                Some((row.baseline, placed))
            })
        })
    }

    fn row<'a>(&self, words: &'a Words, index: usize) -> impl Iterator<Item = &'a Glyph> + use<'a> {
        let Range { start, end } = self.rows[index].glyphs;
        let ellipsis = words.ellipsis.as_ref().filter(|_| self.cut && index + 1 == self.rows.len());
        words.glyphs[start as usize..end as usize].iter().chain(ellipsis)
    }

    /// The glyphs and the width of each word or blank, from the one that begins at glyph `from`.
    fn words<'a>(
        &self,
        words: &'a Words,
        mut from: usize,
    ) -> impl Iterator<Item = (Range<usize>, f32)> + Clone + use<'a> {
        let size = self.size;
        words.glyphs[from..].chunk_by(|_, next| next.role == Role::GoesOn).map(move |word| {
            from += word.len();
            (
                from - word.len()..from,
                word.iter().fold(0.0, |sum, glyph| sum + size * glyph.advance),
            )
        })
    }

    fn push(&mut self, glyphs: Range<usize>, width: f32) {
        let glyphs = glyphs.start as u32..glyphs.end as u32;
        self.rows.push(Row { glyphs, width, x: 0.0, baseline: 0.0 });
    }

    fn wrap(&mut self, words: &Words, text: &Text, room: &mut Room) -> Option<()> {
        let max_rows = if text.wrap { text.max_lines } else { 1 };
        if let (Some(ellipsis), 1) = (words.ellipsis, max_rows) {
            self.finish(words, 0, ellipsis, room);
            return Some(());
        }
        let (mut start, mut used) = (0, 0.0);
        // Where the word before begins, if it is a blank, and the width up to there.
        let mut blank_before = None;
        for (word, width) in self.words(words, 0) {
            let is_blank = words.glyphs[word.start].role == Role::BeginsBlank;
            let (end, trimmed) = blank_before.unwrap_or((word.start, used));
            blank_before = is_blank.then_some((word.start, used));
            if room.holds(if is_blank { used } else { used + width }) {
                used += width;
                continue;
            }
            room.holds(width).then_some(())?;
            if used > 0.0 && end != start {
                self.push(start..end, trimmed);
                if let Some(ellipsis) = words.ellipsis.filter(|_| self.rows.len() + 1 == max_rows) {
                    self.finish(words, end, ellipsis, room);
                    return Some(());
                }
            }
            (start, used) = if is_blank { (word.end, 0.0) } else { (word.start, width) };
        }
        if start != words.glyphs.len() {
            self.push(start..words.glyphs.len(), used);
        }
        Some(())
    }

    /// Puts all from glyph `start` on into one last row, or as much as fits before the ellipsis.
    fn finish(&mut self, words: &Words, start: usize, ellipsis: Glyph, room: &mut Room) {
        let (size, mut used) = (self.size, 0.0);
        let dots = size * ellipsis.advance;
        let mut rest = self.words(words, start);
        while let Some((word, width)) = rest.next() {
            let more_than_dots_follows = || {
                let mut sum = 0.0;
                rest.clone().any(|(_, width)| {
                    sum += width;
                    sum > dots
                })
            };
            if room.holds(used + width + dots)
                || room.holds(used + width) && !more_than_dots_follows()
            {
                used += width;
                continue;
            }
            let (mut end, mut part) = (word.start, 0.0);
            for width in words.glyphs[word].iter().map(|glyph| size * glyph.advance) {
                let reach = used + part + width;
                if !room.note(reach + dots, reach <= (room.width - dots).max(0.0)) {
                    break;
                }
                (end, part) = (end + 1, part + width);
            }
            self.cut = true;
            return self.push(start..end, used + part + dots);
        }
        self.push(start..words.glyphs.len(), used);
    }
}
