//! What laid-out glyphs cover, and the lines under and through them.

use cosmic_text::fontdb::ID;
use cosmic_text::skrifa::instance::Size;
use cosmic_text::skrifa::{FontRef, GlyphId, MetadataProvider, Tag};
use cosmic_text::{Buffer, CacheKeyFlags, DecorationMetrics, FontSystem, UnderlineStyle, Weight};
use rendernode_tree::Color;
use rendernode_tree::kurbo::{Affine, Rect};
use rustc_hash::FxHashMap;

use crate::shaper::Extents;

/// The tangent of the angle by which cosmic-text slants a font that has no italic.
const SLANT: f64 = 0.25;

/// Pixels by which hinting, antialiasing and a rounded baseline can move a glyph's edge.
pub(crate) const SPREAD: f64 = 1.5;

const MAX_GLYPHS: usize = 1 << 14;

type GlyphKey = (ID, Weight, u16);

/// The boxes of glyphs at size 1, about their origin. A blank one has none.
#[derive(Default)]
pub(crate) struct InkCache(FxHashMap<GlyphKey, Option<Rect>>);

impl InkCache {
    /// A box around all the glyphs. It is tight, because a compositor shades all of it.
    pub(crate) fn bounds(&mut self, fonts: &mut FontSystem, buffer: &Buffer) -> Rect {
        let glyphs = buffer.layout_runs().flat_map(|r| r.glyphs.iter().map(move |g| (r.line_y, g)));
        let boxes = glyphs.filter_map(|(baseline, glyph)| {
            let key = (glyph.font_id, glyph.font_weight, glyph.glyph_id);
            let place = Affine::translate((f64::from(glyph.x_offset), f64::from(-glyph.y_offset)))
                .then_scale(glyph.font_size.into())
                .then_translate((glyph.x.into(), (baseline + glyph.y).into()).into());
            Some(place.transform_rect_bbox(self.of(fonts, key, glyph.cache_key_flags)?))
        });
        boxes.reduce(|a, b| a.union(b)).map_or(Rect::ZERO, |ink| ink.inflate(SPREAD, SPREAD))
    }

    /// The box of one glyph at size 1.
    pub(crate) fn of(
        &mut self,
        fonts: &mut FontSystem,
        glyph: GlyphKey,
        flags: CacheKeyFlags,
    ) -> Option<Rect> {
        if self.0.len() > MAX_GLYPHS {
            self.0.clear();
        }
        let upright = (*self.0.entry(glyph).or_insert_with(|| unit_box(fonts, glyph)))?;
        Some(match flags.contains(CacheKeyFlags::FAKE_ITALIC) {
            true => Affine::skew(-SLANT, 0.0).transform_rect_bbox(upright),
            false => upright,
        })
    }
}

fn unit_box(fonts: &mut FontSystem, (font_id, weight, glyph): GlyphKey) -> Option<Rect> {
    let font = fonts.get_font(font_id, weight)?;
    let face = FontRef::from_index(font.data(), fonts.db().face(font_id)?.index).ok()?;
    let location = face.axes().location([("wght", f32::from(weight.0))]);
    let metrics = face.glyph_metrics(Size::unscaled(), &location);
    let (id, em) = (GlyphId::from(glyph), f32::from(font.metrics().units_per_em.max(1)));
    let in_color =
        [b"COLR", b"CBDT", b"sbix"].iter().any(|t| face.table_data(Tag::new(t)).is_some());
    let [x0, y0, x1, y1] = match metrics.bounds(id).filter(|_| !in_color) {
        Some(outline) => [outline.x_min, -outline.y_max, outline.x_max, -outline.y_min],
        None => {
            // Layers and bitmaps state no bounds, but keep close to their cell.
            let (Extents { top, bottom, .. }, margin) = (Extents::of(&font), em / 8.0);
            let advance = metrics.advance_width(id)?;
            [-margin, -top * em - margin, advance + margin, bottom * em + margin]
        }
    }
    .map(|edge| f64::from(edge / em));
    (x0 < x1 && y0 < y1).then(|| Rect::new(x0, y0, x1, y1))
}

/// An underline or a line through the letters, with the colour of its span.
#[derive(Debug)]
pub(crate) struct Rule {
    pub(crate) rect: Rect,
    pub(crate) color: Option<Color>,
}

pub(crate) fn rules(buffer: &Buffer) -> Vec<Rule> {
    let mut rules = Vec::new();
    for run in buffer.layout_runs() {
        for span in run.decorations {
            let glyphs = &run.glyphs[span.glyph_range.clone()];
            let left = glyphs.iter().map(|g| g.x).fold(f32::INFINITY, f32::min);
            let right = glyphs.iter().map(|g| g.x + g.w).fold(left, f32::max);
            let mut add = |line: DecorationMetrics| {
                let top = (run.line_y - line.offset * span.font_size).round();
                let thickness = (line.thickness * span.font_size).round().max(1.0);
                rules.push(Rule {
                    rect: Rect::new(
                        left.into(),
                        top.into(),
                        right.into(),
                        (top + thickness).into(),
                    ),
                    color: span.color_opt.map(|c| Color::from_rgba8(c.r(), c.g(), c.b(), c.a())),
                });
            };
            if span.data.text_decoration.underline != UnderlineStyle::None {
                add(span.data.underline_metrics);
            }
            if span.data.text_decoration.strikethrough {
                add(span.data.strikethrough_metrics);
            }
        }
    }
    rules
}
