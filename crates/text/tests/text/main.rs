//! Shaping and measuring, checked against Android's figures and against rasterised glyphs.

use std::sync::Arc;

use damascene_fonts_roboto::{ROBOTO_BOLD, ROBOTO_REGULAR};
use rendernode_text::cosmic_text::{self, LayoutGlyph, SwashCache, SwashContent};
use rendernode_text::{
    Align, Ellipsis, Error, Fonts, RenderFonts, Text, TextBlock, TextStyle, Weight,
};
use rendernode_tree::Color;
use rendernode_tree::draw::ShapedText;
use rendernode_tree::kurbo::Rect;

const PROSE: &str = "The quick brown fox jumps over the lazy dog";

fn shape(text: impl Into<Text>, width: Option<f64>) -> Arc<TextBlock> {
    Fonts::shared().shape(&text.into(), width).unwrap()
}

fn glyphs(block: &TextBlock) -> Vec<LayoutGlyph> {
    block.to_buffer().layout_runs().flat_map(|run| run.glyphs.to_vec()).collect()
}

/// The left and right edge of each line.
fn edges(block: &TextBlock) -> Vec<(f32, f32)> {
    let buffer = block.to_buffer();
    let runs = buffer.layout_runs();
    runs.map(|run| {
        let left = run.glyphs.iter().map(|glyph| glyph.x).fold(f32::MAX, f32::min);
        (left.round(), (left + run.line_w).round())
    })
    .collect()
}

fn face_name(glyph: &LayoutGlyph) -> String {
    RenderFonts::new().font_system().db().face(glyph.font_id).unwrap().post_script_name.clone()
}

#[test]
fn heights_and_baselines_are_androids() {
    for (size, height, baseline) in [(12.0, 17.0, 13.0), (14.0, 19.0, 15.0), (16.0, 22.0, 17.0)] {
        for string in ["Hello", ""] {
            let block = shape(Text::new(string).with_size(size), None);
            assert_eq!((block.size().height, block.baseline()), (height, baseline));
        }
    }
    let three = shape("a\n\nb", None);
    assert_eq!(three.size().height, 19.0 + 2.0 * 16.0);
    assert!((three.glyphs().next().unwrap().0 - 15.0).abs() < 1e-3);
    assert_eq!(shape(Text::new("a").with_font_padding(false), None).size().height, 16.0);
    let spaced = shape(Text::new("a\r\nb").with_line_spacing(1.5, 2.0), None);
    assert_eq!((spaced.size().height, spaced.baseline()), (19.0 + 26.0, 15.0));
}

#[test]
fn text_fits_its_own_width_and_wraps_in_less() {
    let free = shape(PROSE, None);
    let width = free.size().width;
    assert_eq!(shape(PROSE, Some(width - 0.001)).line_count(), 1);
    assert_eq!(free.rewrap(Some(width + 50.0)).unwrap().id(), free.id());
    let narrow = free.rewrap(Some(120.0)).unwrap();
    assert_eq!((narrow.line_count(), narrow.size().width), (3, 120.0));
    assert!(edges(&narrow).iter().all(|&(left, right)| left == 0.0 && right <= 120.0));
    assert_eq!(narrow.rewrap(None).unwrap().size(), free.size());
    assert_eq!(shape(Text::new(PROSE).with_wrap(false), Some(100.0)).size(), free.size());
}

#[test]
fn lines_follow_their_alignment_and_direction() {
    for width in [None, Some(100.0), Some(1000.0)] {
        let text = Text::new(format!("a\n{PROSE}"));
        let block = shape(text.clone().with_align(Align::Right), width);
        let right = block.size().width as f32;
        assert!(edges(&block).iter().all(|edge| (edge.1 - right).abs() <= 1.0));
        let block = shape(text.with_align(Align::Center), width);
        assert!(edges(&block).iter().all(|edge| (edge.0 + edge.1 - right).abs() <= 1.5));
    }
    let hebrew = shape("שלום", None);
    assert_eq!(hebrew.anchor(), 1.0);
    let first = glyphs(&hebrew).into_iter().max_by(|a, b| a.x.total_cmp(&b.x)).unwrap();
    assert_eq!(first.start, 0, "the first letter is the rightmost");
    let mixed = edges(&shape("abc\nשלום", Some(200.0)));
    assert_eq!((mixed[0].0, mixed[1].1), (0.0, 200.0));
}

#[test]
fn lines_past_the_limit_are_cut_or_marked() {
    let dots = glyphs(&shape("…", None))[0].glyph_id;
    let marks = |block: &TextBlock| glyphs(block).iter().filter(|g| g.glyph_id == dots).count();
    for string in [PROSE, "one\ntwo\nthree", &format!("one\n{PROSE}\nthree")] {
        let text = Text::new(string).with_max_lines(2);
        let cut = shape(text.clone(), Some(100.0));
        assert_eq!((edges(&cut).len(), marks(&cut), cut.size().height), (2, 0, 35.0));
        let marked = shape(text.with_ellipsis(Ellipsis::End), Some(100.0));
        assert_eq!((edges(&marked).len(), marks(&marked)), (2, 1), "{string}");
        assert_eq!(glyphs(&marked).last().unwrap().glyph_id, dots);
    }
    let line = Text::new(PROSE).with_wrap(false);
    let start = shape(line.clone().with_ellipsis(Ellipsis::Start), Some(100.0));
    assert_eq!(glyphs(&start)[0].glyph_id, dots);
    assert_eq!(marks(&shape(line.with_ellipsis(Ellipsis::Middle), Some(100.0))), 1);
    assert_eq!(marks(&start.rewrap(Some(500.0)).unwrap()), 0);
}

#[test]
fn spans_style_their_letters_only() {
    let red = TextStyle::new().with_color(Color::from_rgb8(255, 0, 0));
    let text = Text::new("abcd")
        .with_span(1..3, red)
        .with_span(2..99, TextStyle::new().with_weight(Weight(650)).with_size(28.0));
    let block = shape(text, None);
    let glyphs = glyphs(&block);
    let red = Some(cosmic_text::Color::rgb(255, 0, 0));
    assert_eq!(glyphs.iter().map(|g| g.color_opt).collect::<Vec<_>>(), [None, red, red, None]);
    assert_eq!(glyphs.iter().map(|g| g.font_size).collect::<Vec<_>>(), [14.0, 14.0, 28.0, 28.0]);
    assert_eq!([face_name(&glyphs[1]), face_name(&glyphs[2])], ["Roboto-Regular", "Roboto-Bold"]);
    assert_eq!(block.size().height, 38.0);

    let spaced = Text::new("abcd").with_style(TextStyle::new().with_letter_spacing(0.5));
    let gain = shape(spaced, None).size().width - shape("abcd", None).size().width;
    assert!((gain - 28.0).abs() < 0.01);
}

#[test]
fn missing_letters_come_from_the_system_and_emoji_are_in_colour() {
    let (mut fonts, mut cache) = (RenderFonts::new(), SwashCache::new());
    fonts.font_system();
    let block = Fonts::new().shape(&Text::new("漢😀❤️").with_weight(Weight::BOLD), None).unwrap();
    let kinds: Vec<_> = (glyphs(&block).iter().filter(|glyph| glyph.w > 0.0))
        .map(|glyph| {
            assert_ne!(glyph.glyph_id, 0, "this needs a CJK font and a colour emoji font");
            let key = glyph.physical((0.0, 0.0), 1.0).cache_key;
            cache.get_image_uncached(fonts.font_system(), key).unwrap().content
        })
        .collect();
    assert_eq!(kinds, [SwashContent::Mask, SwashContent::Color, SwashContent::Color]);
}

#[test]
fn ink_bounds_hold_every_pixel() {
    let (mut fonts, mut cache) = (RenderFonts::new(), SwashCache::new());
    let slanted = TextStyle::new().with_italic(true).with_weight(Weight::BOLD);
    for string in ["jfÅgy", "😀", "漢字", "مرحبا", "W\nq"] {
        for (size, style) in
            [(9.0, TextStyle::new()), (14.0, slanted.clone()), (90.0, slanted.clone())]
        {
            let block = shape(Text::new(string).with_size(size).with_style(style), None);
            let ink = block.ink_bounds();
            for run in block.to_buffer().layout_runs() {
                for glyph in run.glyphs.iter().map(|glyph| glyph.physical((0.0, 0.0), 1.0)) {
                    let image = cache.get_image_uncached(fonts.font_system(), glyph.cache_key);
                    let place = image.unwrap().placement;
                    let x = f64::from(glyph.x + place.left);
                    let y = f64::from(run.line_y.round()) + f64::from(glyph.y - place.top);
                    let far = (x + f64::from(place.width), y + f64::from(place.height));
                    let inside = ink.expand().contains_rect(Rect::from_points((x, y), far));
                    assert!(inside, "{string} at {size}: {x},{y} to {far:?} leaves {ink:?}");
                }
            }
        }
    }
}

#[test]
fn own_fonts_have_ids_that_no_other_set_uses() {
    let (regular, bold) = (Fonts::empty(), Fonts::empty());
    assert_eq!(regular.shape(&"a".into(), None).unwrap_err(), Error::NoFonts);
    assert_eq!(regular.add(b"not a font"), Err(Error::NotAFont));
    assert_eq!(regular.add(ROBOTO_REGULAR).unwrap().family(), Some("Roboto"));
    bold.add(ROBOTO_BOLD).unwrap();
    assert!(regular.has_family("roboto") && !regular.has_family("serif"));
    let [a, b] = [regular, bold].map(|fonts| fonts.shape(&"a".into(), None).unwrap());
    let (regular, bold) = (glyphs(&a).remove(0), glyphs(&b).remove(0));
    assert_eq!([face_name(&regular), face_name(&bold)], ["Roboto-Regular", "Roboto-Bold"]);
    drop(b);
    assert!(RenderFonts::new().font_system().db().face(bold.font_id).is_none());
}

#[test]
fn bad_numbers_are_errors() {
    let fonts = Fonts::shared();
    for size in [f32::NAN, f32::INFINITY, -1.0, 1e9] {
        let error = fonts.shape(&Text::new("a").with_size(size), None).unwrap_err();
        assert!(error.to_string().starts_with("the text size is"));
    }
    assert!(fonts.shape(&"a".into(), Some(f64::NAN)).is_err());
    assert!(shape(Text::new("a").with_size(0.0), None).size().width < 0.01);
}

#[test]
fn random_text_rewraps_as_it_shapes() {
    let pieces = [
        "a",
        "word ",
        " ",
        "\n",
        "\t",
        "שלום",
        "مرحبا ",
        "漢",
        "😀",
        "\u{2029}",
        "\u{202E}",
        "e\u{301}",
        "\0",
    ];
    let aligns = [Align::Start, Align::End, Align::Center, Align::Justify];
    let ellipses = [Ellipsis::Start, Ellipsis::Middle, Ellipsis::End];
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..1500 {
        let string: String = (0..rng.usize(..12)).map(|_| rng.choice(pieces).unwrap()).collect();
        let span = TextStyle::new().with_size(rng.f32() * 30.0).with_underline(true);
        let mut text = Text::new(string)
            .with_align(rng.choice(aligns).unwrap())
            .with_wrap(rng.bool())
            .with_max_lines(rng.usize(..5))
            .with_span(rng.usize(..20)..rng.usize(..20), span);
        if rng.bool() {
            text = text.with_ellipsis(rng.choice(ellipses).unwrap());
        }
        let [first, second] = [(); 2].map(|()| rng.choice([0.0, 9.0, 40.0, 90.0, f64::INFINITY]));
        let (again, fresh) =
            (shape(text.clone(), first).rewrap(second).unwrap(), shape(text.clone(), second));
        assert_eq!((again.size(), edges(&again)), (fresh.size(), edges(&fresh)), "{text:?}");
        assert_eq!(edges(&fresh).len(), fresh.line_count(), "{text:?} at {second:?}");
        assert!(fresh.size().is_finite() && fresh.ink_bounds().is_finite());
    }
}

/// All that decides how each glyph is drawn.
fn marks(
    glyphs: impl Iterator<Item = (f32, LayoutGlyph)>,
) -> Vec<impl PartialEq + std::fmt::Debug> {
    let mark = |(baseline, g): (f32, LayoutGlyph)| {
        let place = [g.x, g.y, g.x_offset, g.y_offset, g.font_size, baseline];
        (g.font_id, g.font_weight, g.glyph_id, g.color_opt, g.cache_key_flags, place)
    };
    glyphs.map(mark).collect()
}

#[test]
fn random_text_has_the_glyphs_and_lines_that_cosmic_text_gives_it() {
    let pieces = [
        "a",
        "word ",
        "Waffle ",
        "AV",
        " ",
        "  ",
        "17.25",
        "well-known ",
        "http://a.b/c ",
        "->",
        "! ",
        "(",
        "é",
        "e\u{301}",
        "Привет ",
        "漢字",
        "😀",
        "\u{A0}",
        "\u{200B}",
        "\u{AD}",
        "שלום ",
        "\n",
    ];
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..3000 {
        let pieces = &pieces[..rng.usize(4..=pieces.len())];
        let string: String = (0..rng.usize(..14)).map(|_| *rng.choice(pieces).unwrap()).collect();
        let style = TextStyle::new()
            .with_size(rng.choice([0.0, 11.0, 14.0, 22.5]).unwrap())
            .with_italic(rng.u8(..4) == 0)
            .with_letter_spacing(rng.choice([0.0, 0.0, 0.1, -0.3]).unwrap())
            .with_color(Color::BLACK);
        let mut text = Text::new(string)
            .with_style(style)
            .with_align(rng.choice([Align::Start, Align::End, Align::Center]).unwrap())
            .with_wrap(rng.u8(..4) != 0)
            .with_max_lines(rng.choice([1, 2, 3, usize::MAX]).unwrap());
        if rng.bool() {
            text = text.with_ellipsis(Ellipsis::End);
        }
        let width = f64::from(rng.u8(..200));
        let block = shape(text.clone(), Some(width));
        // A span that changes nothing leaves all the work to cosmic-text.
        let other = shape(text.clone().with_span(0..0, TextStyle::new()), Some(width));
        let measures = |b: &TextBlock| (b.size(), b.baseline(), b.line_count(), b.line_height());
        assert_eq!(measures(&block), measures(&other), "{text:?} in {width}");
        let buffer = block.to_buffer();
        let runs = buffer.layout_runs();
        let theirs = runs.flat_map(|run| run.glyphs.iter().map(move |g| (run.line_y, g.clone())));
        let theirs = marks(theirs.collect::<Vec<_>>().into_iter());
        for block in [&block, &other] {
            let ours = marks(block.glyphs().collect::<Vec<_>>().into_iter());
            assert_eq!(ours, theirs, "{text:?} in {width}");
        }
        let (ink, tight) = (block.ink_bounds().inflate(0.01, 0.01), other.ink_bounds());
        assert!(tight == Rect::ZERO || ink.contains_rect(tight), "{text:?} in {width}");

        let lines = |b: &TextBlock| b.glyphs().map(|(y, g)| (y, g.glyph_id)).collect::<Vec<_>>();
        for end in [*block.widths().start(), *block.widths().end()] {
            if block.fills_room() && (end - width).abs() > 0.1 {
                assert_eq!(lines(&shape(text.clone(), Some(end))), lines(&block), "{text:?}");
            }
        }
    }
}

#[test]
fn text_keeps_its_font_when_the_fonts_change() {
    let fonts = Fonts::new();
    let texts = [Text::new(PROSE), Text::new(PROSE).with_align(Align::Justify)];
    let blocks = texts.clone().map(|text| fonts.shape(&text, None).unwrap());
    fonts.set_default_family("monospace");
    for (text, block) in texts.iter().zip(blocks) {
        let face = |block: &TextBlock| face_name(&glyphs(block)[0]);
        assert_eq!(face(&block.rewrap(Some(20.0)).unwrap()), "Roboto-Regular");
        assert_ne!(face(&fonts.shape(text, None).unwrap()), "Roboto-Regular");
    }
}
