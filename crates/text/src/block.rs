//! Text that is shaped and broken into lines.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use cosmic_text::{Buffer, LayoutGlyph, Metrics};
use rendernode_tree::draw::ShapedText;
use rendernode_tree::kurbo::{Rect, Size};
use rendernode_tree::{Canvas, Color, Region};

use crate::error::check_range;
use crate::lines::{Measures, SLACK};
use crate::plain::Plain;
use crate::rich::{self, LaidOut, Rich};
use crate::shaper::{Edition, Shaper};
use crate::words::Words;
use crate::{Fonts, Result, Text};

/// Shaped and wrapped text, ready to draw. It never changes, so a compositor can cache its picture.
#[derive(Debug)]
pub struct TextBlock {
    id: u64,
    source: Arc<Source>,
    /// The width that it was laid out for.
    room: f64,
    measures: Measures,
    glyphs: Glyphs,
    buffer: OnceLock<Box<Buffer>>,
}

/// What the blocks of one text share, whatever their widths.
#[derive(Debug)]
struct Source {
    id: u64,
    fonts: Fonts,
    edition: Edition,
    text: Text,
    words: Option<Words>,
}

#[derive(Debug)]
enum Glyphs {
    /// Rows of the source's words.
    Plain(Plain),
    Rich(Rich),
}

fn next_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl TextBlock {
    pub(crate) fn shape(fonts: &Fonts, text: &Text, max_width: Option<f64>) -> Result<Arc<Self>> {
        text.validate()?;
        let (words, edition) = {
            let shaper = &mut *fonts.lock();
            (Words::shape(shaper, text), shaper.edition.clone())
        };
        let (id, fonts, text) = (next_id(), fonts.clone(), text.clone());
        Self::lay_out(Arc::new(Source { id, fonts, edition, text, words }), max_width)
    }

    /// Whether these are the lines that the text has at another width.
    pub fn suits(&self, max_width: Option<f64>) -> bool {
        let room = max_width.unwrap_or(f64::INFINITY);
        match self.measures.bound_to {
            Some(width) => room == width || (room - width).abs() <= SLACK,
            None => self.widths().contains(&room),
        }
    }

    /// The widths in which the text looks as it does here, once its [`anchor`](Self::anchor) has
    /// placed it. Only its [`size`](Self::size) may differ.
    #[doc(hidden)]
    pub fn widths(&self) -> RangeInclusive<f64> {
        let (Measures { bound_to, leeway, size, .. }, text) = (self.measures, &self.source.text);
        match (bound_to, leeway) {
            (Some(width), Some([least, most])) => width.min(least.into())..=width.max(most.into()),
            (Some(width), None) => width - SLACK..=width + SLACK,
            (None, _) if text.wrap || text.ellipsis.is_some() => size.width - SLACK..=f64::INFINITY,
            (None, _) => f64::NEG_INFINITY..=f64::INFINITY,
        }
    }

    /// Whether it was shaped with these fonts, as they are now.
    #[doc(hidden)]
    pub fn is_shaped_with(&self, fonts: &Fonts) -> bool {
        self.source.fonts.is_same(fonts) && self.source.edition.get().is_none()
    }

    /// Whether it is as wide as its room, whatever that is.
    #[doc(hidden)]
    pub fn fills_room(&self) -> bool {
        self.measures.bound_to.is_some_and(f64::is_finite)
    }

    /// The same text for another width: this block if it [`suits`](Self::suits), and otherwise its
    /// glyphs in new lines.
    pub fn rewrap(self: &Arc<Self>, max_width: Option<f64>) -> Result<Arc<Self>> {
        if self.suits(max_width) {
            return Ok(self.clone());
        }
        Self::lay_out(self.source.clone(), max_width)
    }

    /// Draws the block with its top left corner at that of `at`. Letters with no colour of their
    /// own get `color`.
    pub fn draw(self: &Arc<Self>, canvas: &mut Canvas<'_>, at: impl Into<Region>, color: Color) {
        self.draw_in(canvas, at.into(), |canvas, draw| draw(canvas, color));
    }

    /// [`draw`](Self::draw), which leaves it to `ink` to draw each part that has no colour of its own.
    #[doc(hidden)]
    pub fn draw_in(
        self: &Arc<Self>,
        canvas: &mut Canvas<'_>,
        at: Region,
        ink: impl Fn(&mut Canvas<'_>, &dyn Fn(&mut Canvas<'_>, Color)),
    ) {
        ink(canvas, &|canvas, color| {
            if !self.measures.ink.is_zero_area() {
                canvas.text(at, self.clone(), color);
            }
        });
        let Glyphs::Rich(rich) = &self.glyphs else { return };
        for rule in &rich.rules {
            let place = Region::from(rule.rect).within(at);
            match rule.color {
                Some(color) => canvas.fill(place, color),
                None => ink(canvas, &|canvas, color| canvas.fill(place, color)),
            }
        }
    }

    /// The box that the lines are aligned in. It is as wide as the longest line, or as the room
    /// if they had to be broken or cut to fit that.
    pub fn size(&self) -> Size {
        self.measures.size
    }

    /// From the top of the block to the baseline of its first line.
    pub fn baseline(&self) -> f64 {
        self.measures.baseline.into()
    }

    /// The distance between two lines in the style of the whole text.
    pub fn line_height(&self) -> f64 {
        self.measures.line_height.into()
    }

    /// The number of lines shown.
    pub fn line_count(&self) -> usize {
        self.measures.line_count
    }

    /// Where the alignment puts the block in a wider room: 0 on the left, up to 1 on the right.
    #[doc(hidden)]
    pub fn anchor(&self) -> f64 {
        self.measures.anchor
    }

    /// A number that no other block of this process has.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// The glyphs, for a renderer, each with the baseline of its line. They are placed relative to
    /// the block's top left corner, and [`RenderFonts`](crate::RenderFonts) knows their fonts.
    /// Their widths and their bytes in the text are not kept.
    #[doc(hidden)]
    pub fn glyphs(&self) -> impl Iterator<Item = (f32, LayoutGlyph)> {
        let Source { text, words, .. } = &*self.source;
        let (plain, rich) = match &self.glyphs {
            Glyphs::Plain(plain) => (words.as_ref().map(|words| plain.glyphs(words, text)), None),
            Glyphs::Rich(rich) => (None, Some(rich.glyphs())),
        };
        plain.into_iter().flatten().chain(rich.into_iter().flatten())
    }

    /// The same glyphs as cosmic-text holds them. This may shape the text again.
    #[doc(hidden)]
    pub fn to_buffer(&self) -> Buffer {
        let shaper = &mut *self.source.fonts.lock_as(&self.source.edition);
        // It was laid out with these fonts before, and only a lack of fonts can fail it.
        let empty = |_| Buffer::new_empty(Metrics::new(1.0, 1.0));
        self.source.lay_out_rich(shaper, self.room).map_or_else(empty, |laid_out| laid_out.buffer)
    }

    /// [`to_buffer`](Self::to_buffer), kept for as long as the block lives.
    #[doc(hidden)]
    pub fn buffer(&self) -> &Buffer {
        self.buffer.get_or_init(|| Box::new(self.to_buffer()))
    }

    /// The fonts that shaped it.
    pub fn fonts(&self) -> &Fonts {
        &self.source.fonts
    }

    fn lay_out(source: Arc<Source>, max_width: Option<f64>) -> Result<Arc<Self>> {
        let room = max_width.unwrap_or(f64::INFINITY);
        check_range("the width for text", room as f32, f32::NEG_INFINITY, f32::INFINITY)?;
        let room = room.max(0.0);
        let plain =
            source.words.as_ref().and_then(|words| Plain::lay_out(words, &source.text, room));
        let (glyphs, measures) = match plain {
            Some((plain, measures)) => (Glyphs::Plain(plain), measures),
            None => {
                let shaper = &mut *source.fonts.lock_as(&source.edition);
                let LaidOut { buffer, measures, whole } = source.lay_out_rich(shaper, room)?;
                let rich = Rich::of(&buffer);
                if whole {
                    shaper.recent.put(source.id, buffer.lines);
                }
                (Glyphs::Rich(rich), measures)
            }
        };
        Ok(Arc::new(Self {
            id: next_id(),
            source,
            room,
            measures,
            glyphs,
            buffer: OnceLock::new(),
        }))
    }
}

impl Source {
    fn lay_out_rich(&self, shaper: &mut Shaper, room: f64) -> Result<LaidOut> {
        let shaped = shaper.recent.take(self.id);
        rich::lay_out(shaper, &self.text, shaped, room)
    }
}

impl ShapedText for TextBlock {
    fn ink_bounds(&self) -> Rect {
        self.measures.ink
    }
}
