//! From a styled string to cosmic-text's shaped paragraphs.

use std::ops::Range;

use cosmic_text::{
    Attrs, AttrsList, BufferLine, Family, LineEnding, Metrics, Shaping, Style, UnderlineStyle,
};
use rendernode_tree::Color;

use crate::shaper::{Extents, Face, Shaper};
use crate::{Result, Text, TextStyle, emoji};

/// The distance between tab stops, in spaces.
pub(crate) const TAB_WIDTH: u16 = 4;

/// cosmic-text refuses a size of zero. Nothing shows of a glyph this small.
const MIN_SIZE: f32 = 1e-3;

/// The font size and the distance between lines. Android rounds the latter and its parts.
pub(crate) fn metrics(text: &Text, size: f32, font: Extents) -> Metrics {
    let natural = (font.ascent * size).round() + (font.descent * size).round();
    let line = (natural * text.line_factor + text.line_extra).round();
    Metrics::new(size.max(MIN_SIZE), line.max(MIN_SIZE))
}

/// The byte ranges of the paragraphs, of which there is at least one. They end at all of Unicode's
/// separators, since cosmic-text panics on one within a line.
pub(crate) fn split(string: &str) -> impl Iterator<Item = Range<usize>> {
    let separates =
        |c| matches!(c, '\n' | '\r' | '\u{1C}'..='\u{1E}' | '\u{85}' | '\u{2028}' | '\u{2029}');
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let start = next?;
        let found = string[start..].match_indices(separates).next();
        next = found.map(|(at, separator)| {
            start + at + if string[start + at..].starts_with("\r\n") { 2 } else { separator.len() }
        });
        Some(start..found.map_or(string.len(), |(at, _)| start + at))
    })
}

/// Shapes the paragraph at `bytes` of the text, with `suffix` after it.
pub(crate) fn shape(
    shaper: &mut Shaper,
    text: &Text,
    bytes: Range<usize>,
    suffix: &str,
) -> Result<BufferLine> {
    // Other control codes have no glyph, and would show as boxes.
    let letters = text.string[bytes.clone()].chars().chain(suffix.chars());
    let string: String =
        letters.map(|c| if c.is_ascii_control() && c != '\t' { ' ' } else { c }).collect();
    loop {
        let styles = styles(shaper, text, bytes.start, &string)?;
        let mut line = BufferLine::new(&*string, LineEnding::None, styles, Shaping::Advanced);
        let words = line.shape(&mut shaper.system, TAB_WIDTH).spans.iter().flat_map(|s| &s.words);
        let complete = words.flat_map(|word| &word.glyphs).all(|glyph| glyph.glyph_id != 0);
        if complete || !shaper.load_system() {
            return Ok(line);
        }
    }
}

/// The styles of `string`, which starts at byte `offset` of the text.
pub(crate) fn styles(
    shaper: &mut Shaper,
    text: &Text,
    offset: usize,
    string: &str,
) -> Result<AttrsList> {
    let face_of = |shaper: &mut Shaper, style: &TextStyle| {
        shaper.face(style.family.as_ref(), style.weight.unwrap_or_default())
    };
    let mut list = AttrsList::new(&attrs(text, &text.style, &face_of(shaper, &text.style)?));

    if !text.spans.is_empty() {
        let edges = text.spans.iter().flat_map(|(bytes, _)| [bytes.start, bytes.end]);
        let edges = edges.map(|edge| string.ceil_char_boundary(edge.saturating_sub(offset)));
        let mut edges: Vec<usize> = edges.collect();
        edges.sort_unstable();
        edges.dedup();
        for pair in edges.windows(2) {
            let style = (text.spans.iter())
                .filter(|(bytes, _)| bytes.contains(&(offset + pair[0])))
                .fold(text.style.clone(), |under, (_, style)| style.over(under));
            list.add_span(pair[0]..pair[1], &attrs(text, &style, &face_of(shaper, &style)?));
        }
    }

    let mut emoji = emoji::ranges(string).peekable();
    if emoji.peek().is_some()
        && let Some(face) = shaper.named_face("emoji", Default::default())
    {
        let letters = list.clone();
        for bytes in emoji {
            let attrs = letters.get_span(bytes.start).family(Family::Name(&face.family));
            list.add_span(bytes, &attrs.weight(face.weight).style(Style::Normal));
        }
    }
    Ok(list)
}

fn attrs<'a>(text: &Text, style: &TextStyle, face: &'a Face) -> Attrs<'a> {
    let mut attrs = Attrs::new()
        .family(Family::Name(&face.family))
        .weight(face.weight)
        .metrics(metrics(text, style.size(), face.extents));
    if style.italic == Some(true) {
        attrs = attrs.style(Style::Italic);
    }
    if let Some(color) = style.color {
        attrs = attrs.color(self::color(color));
    }
    if let Some(em) = style.letter_spacing.filter(|&em| em != 0.0) {
        // A ligature would keep its letters together while all others move apart.
        attrs.font_features.disable(cosmic_text::FeatureTag::STANDARD_LIGATURES);
        attrs = attrs.letter_spacing(em);
    }
    if style.underline == Some(true) {
        attrs = attrs.underline(UnderlineStyle::Single);
    }
    if style.strikethrough == Some(true) {
        attrs = attrs.strikethrough();
    }
    attrs
}

pub(crate) fn color(color: Color) -> cosmic_text::Color {
    let [r, g, b, a] = color.to_rgba8().to_u8_array();
    cosmic_text::Color::rgba(r, g, b, a)
}
