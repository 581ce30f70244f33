//! Shaping *plain* text: one paragraph in one style, from left to right. Most labels are that.
//!
//! cosmic-text shapes each word by itself, so the words can be remembered, and a text is the
//! glyphs of its words in a row. That leaves out the search for directions, and takes 8 bytes a
//! glyph. [`Plain`](crate::plain::Plain) breaks them into lines.

use std::sync::Arc;

use cosmic_text::fontdb::ID;
use cosmic_text::{AttrsList, CacheKeyFlags, ShapeWord, Shaping, Weight};
use rendernode_tree::kurbo::{Insets, Rect};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::shaper::{Extents, Shaper};
use crate::{Align, Ellipsis, Text, TextStyle, emoji, paragraphs};

const MAX_PENS: usize = 32;
const MAX_WORDS: usize = 7000;
/// In bytes. A longer word is unlikely to come again.
const LONGEST_KEPT: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Glyph {
    /// At size 1.
    pub(crate) advance: f32,
    pub(crate) id: u16,
    /// Among [`Words::fonts`].
    pub(crate) font: u8,
    pub(crate) role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    BeginsWord,
    /// A space before a place where a line may break.
    BeginsBlank,
    GoesOn,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Font {
    pub(crate) id: ID,
    pub(crate) weight: Weight,
    pub(crate) flags: CacheKeyFlags,
    pub(crate) ascent: f32,
    pub(crate) descent: f32,
}

/// A plain text's glyphs.
#[derive(Debug)]
pub(crate) struct Words {
    pub(crate) glyphs: Box<[Glyph]>,
    /// If the text asks for one.
    pub(crate) ellipsis: Option<Glyph>,
    pub(crate) fonts: Arc<Vec<Font>>,
    pub(crate) extents: Extents,
    /// How far any glyph reaches past its stretch of the baseline, at size 1, unless all are blank.
    pub(crate) reach: Option<Insets>,
}

struct Word {
    glyphs: SmallVec<[Glyph; 8]>,
    reach: Option<Insets>,
}

/// A style, as far as it decides which glyphs a word has, and the words written in it lately.
struct Pen {
    style: TextStyle,
    attrs: AttrsList,
    extents: Extents,
    fonts: Arc<Vec<Font>>,
    words: FxHashMap<Box<str>, Word>,
    /// Kept for its capacity.
    scratch: ShapeWord,
}

#[derive(Default)]
pub(crate) struct Pens(Vec<Pen>);

impl Words {
    /// `None` unless the text is plain, and the fonts at hand have all its letters.
    pub(crate) fn shape(shaper: &mut Shaper, text: &Text) -> Option<Self> {
        if !is_plain(text) {
            return None;
        }
        let mut pen = Pen::take(shaper, text)?;
        let words = pen.write(shaper, text);
        let pens = &mut shaper.pens.0;
        pens.push(pen);
        if pens.iter().map(|pen| pen.words.len()).sum::<usize>() > MAX_WORDS {
            pens.iter_mut().for_each(|pen| pen.words = FxHashMap::default());
        }
        words
    }
}

fn is_plain(text: &Text) -> bool {
    // No control code, separator, direction mark, or letter that is written from right to left.
    let is_plain_letter = |letter| {
        matches!(u32::from(letter),
            0x20..=0x7E | 0xA0..=0x58F | 0x900..=0x200D | 0x2010..=0x2027 | 0x202F..=0x205F
            | 0x2070..=0xD7FF | 0xFE00..=0xFE6F | 0xFF00..=0xFFEF | 0x1F000..=0x3FFFF)
    };
    let TextStyle { underline, strikethrough, .. } = text.style;
    text.spans.is_empty()
        && ![underline, strikethrough].contains(&Some(true))
        && text.align != Align::Justify
        && matches!(text.ellipsis, None | Some(Ellipsis::End))
        && text.string.chars().all(is_plain_letter)
        // cosmic-text writes the ellipsis in the font of the first letter.
        && emoji::ranges(&text.string).next().is_none_or(|first| first.start > 0)
        && !text.string.is_empty()
}

impl Pen {
    fn take(shaper: &mut Shaper, text: &Text) -> Option<Self> {
        let style = TextStyle { size: None, color: None, ..text.style.clone() };
        let pens = &mut shaper.pens.0;
        if let Some(index) = pens.iter().rposition(|pen| pen.style == style) {
            return Some(pens.remove(index));
        }
        if pens.len() >= MAX_PENS {
            pens.remove(0);
        }
        let face = shaper.face(style.family.as_ref(), style.weight.unwrap_or_default()).ok()?;
        Some(Self {
            style,
            attrs: paragraphs::styles(shaper, text, 0, "").ok()?,
            extents: face.extents,
            fonts: Arc::default(),
            words: FxHashMap::default(),
            scratch: ShapeWord { blank: false, glyphs: Vec::new() },
        })
    }

    fn write(&mut self, shaper: &mut Shaper, text: &Text) -> Option<Words> {
        let string = &*text.string;
        let mut all = (Vec::with_capacity(string.len()), None);
        let mut start = 0;
        for (end, _) in unicode_linebreak::linebreaks(string) {
            if end < string.len() && self.joins(shaper, text, end)? {
                continue;
            }
            let word = string[start..end].trim_end();
            if !word.is_empty() {
                self.append(shaper, text, word, Role::BeginsWord, &mut all)?;
            }
            for space in string[start + word.len()..end].split_inclusive(|_| true) {
                self.append(shaper, text, space, Role::BeginsBlank, &mut all)?;
            }
            start = end;
        }
        let mut ellipsis = None;
        if text.ellipsis.is_some() {
            let before = all.0.len();
            self.append(shaper, text, "…", Role::BeginsWord, &mut all)?;
            ellipsis = Some(all.0.pop().filter(|_| all.0.len() == before)?);
        }
        let (glyphs, reach) = all;
        let (fonts, extents) = (self.fonts.clone(), self.extents);
        Some(Words { glyphs: glyphs.into(), ellipsis, fonts, extents, reach })
    }

    /// Whether the font makes a ligature of the signs on both sides of a byte, as of `->` in code.
    /// No line breaks there.
    fn joins(&mut self, shaper: &mut Shaper, text: &Text, at: usize) -> Option<bool> {
        if !text.string.as_bytes()[at - 1..=at].iter().all(u8::is_ascii_punctuation) {
            return Some(false);
        }
        let mut ids = |signs: &[&str]| {
            let mut all = (Vec::new(), None);
            let mut append = |sign| self.append(shaper, text, sign, Role::BeginsWord, &mut all);
            signs.iter().try_for_each(|sign| append(sign))?;
            Some(all.0.iter().map(|glyph| glyph.id).collect::<Vec<_>>())
        };
        let pair = &text.string[at - 1..=at];
        Some(ids(&[pair])? != ids(&[&pair[..1], &pair[1..]])?)
    }

    fn append(
        &mut self,
        shaper: &mut Shaper,
        text: &Text,
        word: &str,
        role: Role,
        (glyphs, reach): &mut (Vec<Glyph>, Option<Insets>),
    ) -> Option<()> {
        let first = glyphs.len();
        if let Some(known) = self.words.get(word) {
            glyphs.extend_from_slice(&known.glyphs);
            *reach = farther(*reach, known.reach);
        } else {
            let new = self.shape(shaper, text, word)?;
            glyphs.extend_from_slice(&new.glyphs);
            *reach = farther(*reach, new.reach);
            // Numbers would push out the words that do come again.
            if word.len() <= LONGEST_KEPT && word.bytes().filter(u8::is_ascii_digit).count() < 3 {
                self.words.insert(word.into(), new);
            }
        }
        glyphs.get_mut(first)?.role = role;
        Some(())
    }

    /// `None` if a letter is missing, or a glyph does not simply follow the one before.
    fn shape(&mut self, shaper: &mut Shaper, text: &Text, word: &str) -> Option<Word> {
        let with_emoji = match word.chars().any(emoji::is_emoji) {
            true => Some(paragraphs::styles(shaper, text, 0, word).ok()?),
            false => None,
        };
        let (attrs, all) = (with_emoji.as_ref().unwrap_or(&self.attrs), 0..word.len());
        let system = &mut shaper.system;
        self.scratch.build(system, word, attrs, all, 0.into(), false, Shaping::Advanced);

        let mut shaped = Word { glyphs: SmallVec::new(), reach: None };
        for glyph in &self.scratch.glyphs {
            let is_shifted = [glyph.x_offset, glyph.y_offset, glyph.y_advance] != [0.0; 3];
            if glyph.glyph_id == 0 || is_shifted || glyph.x_advance < 0.0 {
                return None;
            }
            let (id, weight, flags) = (glyph.font_id, glyph.font_weight, glyph.cache_key_flags);
            let font = Font { id, weight, flags, ascent: glyph.ascent, descent: glyph.descent };
            let index = self.fonts.iter().position(|known| *known == font).unwrap_or_else(|| {
                Arc::make_mut(&mut self.fonts).push(font);
                self.fonts.len() - 1
            });
            let (advance, font) = (glyph.x_advance, u8::try_from(index).ok()?);
            shaped.glyphs.push(Glyph { advance, id: glyph.glyph_id, font, role: Role::GoesOn });
            let ink = shaper.ink.of(system, (id, weight, glyph.glyph_id), flags);
            let reach = ink.map(|ink| ink - Rect::new(0.0, 0.0, advance.into(), 0.0));
            shaped.reach = farther(shaped.reach, reach);
        }
        Some(shaped)
    }
}

fn farther(a: Option<Insets>, b: Option<Insets>) -> Option<Insets> {
    let (Some(a), Some(b)) = (a, b) else { return a.or(b) };
    Some(Insets::new(a.x0.max(b.x0), a.y0.max(b.y0), a.x1.max(b.x1), a.y1.max(b.y1)))
}
