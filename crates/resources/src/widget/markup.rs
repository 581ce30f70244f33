//! The tags within a string resource, such as `<b>`, as styled spans.

use std::ops::Range;

use rendernode_content::{TextStyle, Weight};

use crate::diagnostic::quote;
use crate::value::{Data, Value};
use crate::xml::{Element, Raw};
use crate::{limits, literal};

/// The factors of `<big>` and `<small>`.
const BIG: f32 = 1.25;
const SMALL: f32 = 0.8;

/// A string, and the styles of some of its bytes from the outermost tag in.
#[derive(Default)]
pub(super) struct Marked {
    pub(super) string: String,
    pub(super) spans: Vec<(Range<usize>, TextStyle)>,
}

impl Marked {
    /// Reads a string that is to be shown at `size`.
    pub(super) fn read(value: &Value<'_>, size: f32) -> Option<Self> {
        let root = match &value.data {
            Data::Literal(Raw::Declared(root)) if &*root.name != "plurals" => Some(root),
            _ => None,
        };
        let string =
            root.map(|root| literal::unescape(&root.text, true)).or_else(|| value.string())?;
        if string.len() > limits::TEXT_BYTES {
            let cause = format!("the text passes the limit of {} bytes", limits::TEXT_BYTES);
            return value.load.fail(&value.origin, cause);
        }
        value.load.spend(&value.at, string.len() * limits::STEPS_PER_LETTER)?;
        let mut marked = Self { string, spans: Vec::new() };
        if let Some(root) = root {
            marked.add_tags(value, root, root, size)?;
        }
        Some(marked)
    }

    fn add_tags(
        &mut self,
        value: &Value<'_>,
        root: &Element,
        parent: &Element,
        size: f32,
    ) -> Option<()> {
        let load = &value.load;
        for tag in &parent.children {
            load.spend(&tag.at, root.text.len() / limits::BYTES_PER_STEP)?;
            let inner_size = match &*tag.name {
                "big" => size * BIG,
                "small" => size * SMALL,
                _ => size,
            };
            let before = |offset: usize| &root.text[..offset - root.text_range.start];
            // White space before a tag counts only once a letter follows it.
            let start =
                literal::unescape(&format!("{}x", before(tag.text_range.start)), true).len() - 1;
            let end = literal::unescape(before(tag.text_range.end), true).len();
            match style(value, tag) {
                Some(style) if inner_size == size => self.spans.push((start..end, style)),
                Some(style) => self.spans.push((start..end, style.with_size(inner_size))),
                None => load.warn(
                    &tag.at,
                    format!(
                        "the markup {} is not shown; its text is",
                        quote(&format!("<{}>", tag.name))
                    ),
                ),
            }
            load.nested(tag, || self.add_tags(value, root, tag, inner_size))?;
        }
        Some(())
    }

    /// Replaces each letter, and moves the spans to match.
    pub(super) fn map<I: IntoIterator<Item = char>>(
        self,
        mut replace: impl FnMut(char) -> I,
    ) -> Self {
        let mut string = String::new();
        let mut moves = Vec::new();
        for (offset, letter) in self.string.char_indices() {
            moves.push((offset, string.len()));
            string.extend(replace(letter));
        }
        let moved = |offset| {
            moves
                .get(moves.partition_point(|&(old, _)| old < offset))
                .map_or(string.len(), |it| it.1)
        };
        let spans = self
            .spans
            .into_iter()
            .map(|(bytes, style)| (moved(bytes.start)..moved(bytes.end), style));
        Self { spans: spans.collect(), string }
    }
}

fn style(value: &Value<'_>, tag: &Element) -> Option<TextStyle> {
    let style = TextStyle::new();
    Some(match &*tag.name {
        "b" => style.with_weight(Weight::BOLD),
        "i" => style.with_italic(true),
        "u" => style.with_underline(true),
        "strike" => style.with_strikethrough(true),
        "tt" => style.with_family("monospace"),
        // `<xliff:g>` only marks text for translators, and `<annotation>` for the app's code.
        "big" | "small" | "g" | "annotation" => style,
        "a" => style
            .with_underline(true)
            .with_color(value.load.value("?attr/textColorLink", &tag.at)?.color()?),
        "font" => tag.attributes.iter().try_fold(style, |style, it| match &*it.name {
            "color" | "fgcolor" => Some(style.with_color(literal::color(it.raw.text())?)),
            "face" => Some(style.with_family(it.raw.text())),
            _ => None,
        })?,
        _ => return None,
    })
}
