//! Text, beside what glyphon draws directly.

use glyphon::{ColorMode, Resolution, SwashCache, TextArea, TextAtlas, TextRenderer, Viewport};
use rendernode_compositor::{Offscreen, Picture};
use rendernode_text::{Fonts, RenderFonts, Text, TextBlock, TextStyle};
use rendernode_tree::kurbo::{Rect, Vec2};
use rendernode_tree::{Color, prop};

use crate::support::*;

fn directly(
    block: &TextBlock,
    [left, top]: [f32; 2],
    scale: f32,
    (width, height): (u32, u32),
) -> Picture {
    let (device, queue, screen) = (GPU.device(), GPU.queue(), screen(width, height));
    let cache = glyphon::Cache::new(device);
    let mut atlas =
        TextAtlas::with_color_mode(device, queue, &cache, Offscreen::FORMAT, ColorMode::Web);
    let mut viewport = Viewport::new(device, &cache);
    viewport.update(queue, Resolution { width, height });
    let mut renderer = TextRenderer::new(&mut atlas, device, Default::default(), None);
    let (bounds, default_color) = (Default::default(), glyphon::Color::rgb(0, 0, 255));
    let area = TextArea {
        buffer: block.buffer(),
        left,
        top,
        scale,
        bounds,
        default_color,
        custom_glyphs: &[],
    };
    let (mut fonts, mut scaler) = (RenderFonts::new(), SwashCache::new());
    renderer
        .prepare(device, queue, fonts.font_system(), &mut atlas, &viewport, [area], &mut scaler)
        .unwrap();
    let mut encoder = device.create_command_encoder(&Default::default());
    renderer
        .render(
            &atlas,
            &viewport,
            &mut clearing_pass(&mut encoder, screen.view(), wgpu::Color::WHITE),
        )
        .unwrap();
    queue.submit([encoder.finish()]);
    screen.read().unwrap()
}

/// The ink in a picture of dark text on white, and its centre.
pub(crate) fn ink(picture: &Picture) -> (f64, Vec2) {
    let pixels = picture.rgba().chunks(4).zip(0..);
    let (weight, moment) = pixels.fold((0.0, Vec2::ZERO), |(weight, moment), (pixel, index)| {
        let (dark, at) =
            (f64::from(255 - pixel[0]), (index % picture.width(), index / picture.width()));
        (weight + dark, moment + Vec2::new(at.0.into(), at.1.into()) * dark)
    });
    (weight, moment / weight)
}

#[test]
fn text_at_rest_is_what_glyphon_draws() {
    let plain = Text::new("Sphinx of black quartz, judge my vow").with_size(15.0);
    let mixed = Text::new("Red שלום 世界 😀 text")
        .with_size(18.0)
        .with_span(0..3, TextStyle::new().with_color(RED));
    for (text, scale) in [(plain.clone(), 1.0), (plain, 2.0), (mixed, 1.0)] {
        let block = Fonts::shared().shape(&text, Some(130.0)).unwrap();
        let mut rig = Rig::new(300, 140);
        rig.screen.set_scale_factor(scale.into());
        let shown = block.clone();
        let label = rig.add(rig.root, [0.0, 0.0, 140.0, 60.0], move |canvas| {
            shown.draw(canvas, Rect::ZERO, BLUE);
        });
        rig.tree.set_clip_to_bounds(label, false).unwrap();
        rig.set(label, prop::ROTATION, 20.0);
        rig.frame();
        rig.set(label, prop::ROTATION, 0.0);
        rig.set(label, prop::TRANSLATION, Vec2::new(7.3, 5.0));
        assert_alike(
            &rig.picture(),
            &directly(&block, [7.3 * scale, 5.0 * scale], scale, (300, 140)),
            1,
            text.as_str(),
        );
    }
}

#[test]
fn text_turns_with_its_node_and_brings_nothing_else() {
    let mut rig = Rig::new(120, 120);
    let crowd = rig.label(rig.root, [0.0, 0.0], "MMMMMMMM", 30.0, Color::BLACK);
    rig.frame();
    rig.tree.remove(crowd).unwrap();
    let card = rig.group(rig.root, [0.0, 0.0, 120.0, 120.0]);
    rig.label(card, [25.0, 35.0], "Turning", 20.0, Color::BLACK);
    let upright = rig.picture();
    let (weight, centre) = ink(&upright);

    rig.set(card, prop::ROTATION, 30.0);
    let middle = Vec2::splat(59.5);
    let expected = middle
        + (rendernode_tree::kurbo::Affine::rotate(30_f64.to_radians())
            * (centre - middle).to_point())
        .to_vec2();
    for _ in ["in motion", "at rest"] {
        rig.frame();
        let (turned_weight, turned_centre) = ink(&rig.shown());
        assert!((turned_weight / weight - 1.0).abs() < 0.1, "{turned_weight} and {weight}");
        assert!((turned_centre - expected).hypot() < 0.75, "{turned_centre} and {expected}");
    }

    rig.set(card, prop::ROTATION, 90.0);
    let quarter = rig.picture();
    for (x, y) in (0..120 * 120).map(|index| (index % 120, index / 120)) {
        assert_pixel(&quarter, [119 - y, x], upright.pixel(x, y).unwrap(), 1);
    }
}

#[test]
fn moving_text_glides_evenly_and_is_not_rasterised_again() {
    let mut rig = Rig::new(120, 50);
    let label = rig.label(rig.root, [10.0, 10.0], "Gliding", 16.0, Color::BLACK);
    let (weight, start) = ink(&rig.picture());
    for step in 1..12 {
        let shift = Vec2::new(0.13, 0.21) * f64::from(step);
        rig.set(label, prop::TRANSLATION, shift);
        let frame = rig.frame();
        assert!(frame.needs_another_frame() && frame.stats().rasters_made == 0);
        let (moved_weight, centre) = ink(&rig.shown());
        assert!(
            (centre - start - shift).hypot() < 0.03 && (moved_weight / weight - 1.0).abs() < 0.01
        );
    }
}

#[test]
fn a_change_of_colour_needs_no_new_raster() {
    let (mut rig, block) = (Rig::new(60, 60), text("I", 50.0));
    let label = rig.group(rig.root, [0.0, 0.0, 60.0, 60.0]);
    let made = [RED, BLUE].map(|color| {
        let block = block.clone();
        rig.tree.record(label, move |canvas| block.draw(canvas, Rect::ZERO, color)).unwrap();
        rig.stats().rasters_made
    });
    assert_eq!(made, [1, 0]);
    assert_pixel(&rig.shown(), [6, 30], bytes(BLUE), 0);
}

#[test]
fn fifty_stacked_cards_each_show_their_own_text() {
    let card = |rig: &mut Rig, index: u32| {
        let place = [f64::from(index % 10) * 22.0, f64::from(index / 10) * 30.0, 60.0, 24.0];
        let card =
            rig.card(rig.root, place, 0.0, Color::from_rgb8(255, 250 - index as u8 * 3, 200));
        rig.label(card, [1.0, 2.0], &format!("{index} covered"), 14.0, Color::BLACK);
    };
    let mut rig = Rig::new(260, 150);
    (0..50).for_each(|index| card(&mut rig, index));
    assert!(rig.stats().draw_calls < 80);
    let stack = rig.shown();
    for index in 0..50 {
        let mut alone = Rig::new(260, 150);
        card(&mut alone, index);
        let alone = alone.picture();
        for at in
            (0..22 * 24).map(|pixel| [index % 10 * 22 + pixel % 22, index / 10 * 30 + pixel / 22])
        {
            assert_pixel(&stack, at, alone.pixel(at[0], at[1]).unwrap(), 1);
        }
    }
}

#[test]
fn zooming_a_label_far_in_and_out_loses_no_glyph_and_keeps_memory_bounded() {
    const BUDGET: u64 = 24 << 20;
    let mut rig = Rig::new(200, 120);
    rig.compositor = compositor().with_budget(BUDGET);
    let label = rig.label(rig.root, [60.0, 40.0], "H😀H", 30.0, Color::BLACK);
    let small = rig.picture();
    let mut rasters = 0;
    for step in 0..=120 {
        let scale = 1.0 + 19.0 * (1.0 - f64::from(step % 40 - 20).abs() / 20.0).powi(2);
        rig.set(label, prop::SCALE, Vec2::splat(scale));
        let stats = rig.stats();
        assert!(stats.cache_bytes <= BUDGET);
        assert_ne!(
            rig.shown().pixel(label_centre(&rig, label), 58),
            Some(WHITE),
            "at {scale} times"
        );
        rasters += stats.rasters_made;
    }
    assert!(rasters < 50, "{rasters} rasters are not steps");
    assert_alike(&rig.picture(), &small, 1, "back at its size");
}

fn label_centre(rig: &Rig, label: rendernode_tree::NodeId) -> u32 {
    rig.tree.get(label, prop::BOUNDS).unwrap().center().x as u32
}

#[test]
fn a_text_longer_than_any_texture_scrolls() {
    let lines = vec!["All lines are alike"; 2000].join("\n");
    let block = Fonts::shared().shape(&Text::new(lines).with_size(14.0), None).unwrap();
    let tops: Vec<f32> = block.buffer().layout_runs().map(|run| run.line_y.round()).collect();
    let mut rig = Rig::new(140, 60);
    let page = rig.add(rig.root, [0.0, 0.0, 140.0, 1e5], move |canvas| {
        block.draw(canvas, Rect::ZERO, Color::BLACK);
    });
    let mut at_line = |line: usize| {
        rig.set(page, prop::TRANSLATION_Y, 20.0 - tops[line]);
        assert!(rig.stats().cache_bytes < 8 << 20);
        rig.picture().rgba()[140 * 4 * 8..140 * 4 * 23].to_vec()
    };
    let early = at_line(5);
    assert!(early.iter().any(|part| *part < 60));
    assert!(early == at_line(1990));
}
