//! Targets, devices and encoders of the host's.

use rendernode_compositor::{Compositor, Error, Frame, Gpu, Offscreen, Target};
use rendernode_tree::kurbo::{BezPath, Rect};
use rendernode_tree::peniko::color::LinearSrgb;
use rendernode_tree::{Color, Path, Region, RenderTree, prop};
use wgpu::TextureFormat::{self, *};
use wgpu::{TextureUsages, TextureView};

use crate::random_edits::{Editor, SIDE};
use crate::support::*;

const FORMATS: [TextureFormat; 5] =
    [Rgba8Unorm, Rgba8UnormSrgb, Bgra8Unorm, Bgra8UnormSrgb, Rgba16Float];
const STEEL: Color = Color::from_rgb8(0x40, 0x80, 0xc0);

fn try_render(rig: &mut Rig, target: Target<'_>) -> Result<Frame, Error> {
    rig.drawn.sync(&mut rig.tree).unwrap();
    let mut encoder = GPU.device().create_command_encoder(&Default::default());
    let frame = rig.compositor.render(&mut encoder, &mut rig.drawn, target);
    GPU.queue().submit([encoder.finish()]);
    frame
}

/// What a texture stores at one pixel, in the order red, green, blue, alpha.
fn stored(view: &TextureView, [x, y]: [u32; 2]) -> [f32; 4] {
    let (device, texture) = (GPU.device(), view.texture());
    let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: 8,
        usage,
        mapped_at_creation: false,
    });
    let mut encoder = device.create_command_encoder(&Default::default());
    encoder.copy_texture_to_buffer(
        wgpu::TexelCopyTextureInfo {
            origin: wgpu::Origin3d { x, y, z: 0 },
            ..texture.as_image_copy()
        },
        wgpu::TexelCopyBufferInfo { buffer: &buffer, layout: Default::default() },
        wgpu::Extent3d::default(),
    );
    let (sender, mapped) = std::sync::mpsc::channel();
    encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |done| {
        sender.send(done).unwrap();
    });
    GPU.queue().submit([encoder.finish()]);
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    mapped.recv().unwrap().unwrap();
    let raw = buffer.get_mapped_range(..).unwrap();
    let half = |part: usize| {
        // The bits of a half are those of a single that is 2 to the 112 times smaller.
        f32::from_bits(u32::from(u16::from_le_bytes([raw[part * 2], raw[part * 2 + 1]])) << 13)
            * 2_f32.powi(112)
    };
    match texture.format() {
        Rgba16Float => [0, 1, 2, 3].map(half),
        Bgra8Unorm | Bgra8UnormSrgb => [2, 1, 0, 3].map(|part| f32::from(raw[part]) / 255.0),
        _ => [0, 1, 2, 3].map(|part| f32::from(raw[part]) / 255.0),
    }
}

/// Asserts the colour that an opaque pixel shows.
#[track_caller]
fn assert_shows(view: &TextureView, at: [u32; 2], expected: [u8; 4], tolerance: u8) {
    let (format, parts) = (view.texture().format(), stored(view, at));
    let linear = rendernode_tree::peniko::color::AlphaColor::<LinearSrgb>::new(parts);
    let found = bytes(if format == Rgba16Float { linear.convert() } else { Color::new(parts) });
    assert!(
        difference(&found, &expected).0 <= tolerance,
        "{format:?} shows {found:?} at {at:?}, not {expected:?}"
    );
}

/// A rectangle at (5, 5), a thick stem at (40, 40), and half-transparent black at (5, 45).
fn swatches() -> Rig {
    let mut rig = Rig::new(64, 80);
    rig.card(rig.root, [0.0, 0.0, 20.0, 20.0], 2.0, STEEL);
    rig.label(rig.root, [30.0, 0.0], "I", 70.0, STEEL);
    rig.card(rig.root, [0.0, 40.0, 20.0, 20.0], 2.0, Color::BLACK.with_alpha(0.5));
    rig
}

#[test]
fn every_format_shows_the_same_colours() {
    for format in FORMATS {
        let (mut rig, view) = (swatches(), texture(format, [64, 80], TextureUsages::empty()));
        let copy = texture(format, [70, 50], TextureUsages::empty());
        try_render(&mut rig, Target::kept(&view).with_background(Color::WHITE)).unwrap();
        rig.frame();
        let mut encoder = GPU.device().create_command_encoder(&Default::default());
        rig.screen.copy_to(&mut encoder, &copy).unwrap();
        GPU.queue().submit([encoder.finish()]);
        for view in [&view, &copy] {
            assert_shows(view, [5, 5], bytes(STEEL), 1);
            assert_shows(view, [40, 40], bytes(STEEL), 1);
            assert_shows(view, [5, 45], [127, 127, 127, 255], 1);
        }
        assert_eq!(stored(&copy, [66, 5]), [0.0; 4]);
    }
}

#[test]
fn a_kept_target_is_written_only_in_the_damage() {
    for format in FORMATS {
        let (mut rig, view) = (swatches(), texture(format, [64, 80], TextureUsages::empty()));
        try_render(&mut rig, Target::kept(&view)).unwrap();
        fill_texture(&view, GREEN);
        rig.card(rig.root, [50.0, 70.0, 5.0, 5.0], 0.0, RED);
        assert_eq!(try_render(&mut rig, Target::kept(&view)).unwrap().damage().len(), 1);
        assert_shows(&view, [52, 72], bytes(RED), 0);
        assert_shows(&view, [5, 5], bytes(GREEN), 1);

        rig.compositor.invalidate();
        try_render(&mut rig, Target::kept(&view)).unwrap();
        assert_shows(&view, [5, 5], bytes(STEEL), 1);
        assert_eq!(stored(&view, [25, 5]), [0.0; 4]);
    }
}

#[test]
fn the_tree_is_blended_over_the_hosts_picture_in_every_frame() {
    for format in FORMATS {
        let (mut rig, view) = (swatches(), texture(format, [64, 80], TextureUsages::empty()));
        for redrawn in [64 * 80, 0] {
            fill_texture(&view, Color::WHITE);
            assert_eq!(
                try_render(&mut rig, Target::over(&view)).unwrap().stats().pixels_redrawn,
                redrawn
            );
            assert_shows(&view, [5, 5], bytes(STEEL), 1);
            assert_shows(&view, [25, 5], WHITE, 0);
            let grey = if matches!(format, Rgba8Unorm | Bgra8Unorm) { 127 } else { 187 };
            assert_shows(&view, [5, 45], [grey, grey, grey, 255], 1);
        }
    }
}

#[test]
fn a_backdrop_blur_sees_the_hosts_picture_if_that_is_lent() {
    let mut rig = Rig::new(60, 20);
    rig.card(rig.root, [0.0, 0.0, 30.0, 20.0], 0.0, Color::BLACK);
    let glass = rig.group(rig.root, [10.0, 0.0, 45.0, 20.0]);
    rig.set(glass, prop::BACKDROP_BLUR, 3.0);
    for format in FORMATS {
        let view = texture(format, [60, 20], TextureUsages::TEXTURE_BINDING);
        for color in [STEEL, GREEN] {
            fill_texture(&view, color);
            try_render(&mut rig, Target::over(&view).with_backdrop(&view)).unwrap();
            let [red, green, blue, _] = bytes(color).map(|part| (f32::from(part) * 0.434) as u8);
            assert_shows(&view, [29, 10], [red, green, blue, 255], 2);
            assert_shows(&view, [50, 10], bytes(color), 1);
        }
    }
    let unreadable = texture(Bgra8Unorm, [60, 20], TextureUsages::empty());
    try_render(&mut rig, Target::kept(&unreadable).with_background(Color::WHITE)).unwrap();
    assert_shows(&unreadable, [29, 10], [111, 111, 111, 255], 2);
}

#[test]
fn a_transparent_background_reads_back_with_straight_alpha() {
    let mut rig = Rig::new(20, 20);
    rig.screen.set_background(Color::TRANSPARENT);
    rig.card(rig.root, [0.0, 0.0, 10.0, 20.0], 0.0, STEEL.with_alpha(0.5));
    let picture = rig.picture();
    assert_pixel(&picture, [5, 5], [0x40, 0x80, 0xc0, 128], 1);
    assert_pixel(&picture, [15, 5], [0; 4], 0);
}

#[test]
fn the_first_frame_at_a_new_scale_factor_or_size_equals_a_fresh_start() {
    let build = || {
        let mut rig = Rig::new(120, 100);
        let card = rig.card(rig.root, [2.5, 3.0, 55.0, 45.0], 6.0, STEEL);
        rig.set(card, prop::ALPHA, 0.9);
        rig.label(card, [2.0, 1.0], "Scale", 14.0, Color::BLACK);
        let icon = Path::new(BezPath::from_svg("M2 20L12 2L22 20Z").unwrap(), Default::default());
        let photo = image(64, 64, |x, y| [x as u8 * 4, y as u8 * 4, (x * y) as u8, 255]);
        rig.add(card, [2.0, 20.0, 50.0, 24.0], move |canvas| {
            canvas.fill(icon.clone(), RED);
            canvas.image(Region::from(Rect::new(26.0, 0.0, 48.0, 22.0)), photo.clone());
        });
        rig
    };
    let mut rig = build();
    for (scale, width) in [(1.0, 120), (2.0, 120), (1.0, 120), (1.1, 90), (1.1, 130)] {
        let mut fresh = build();
        for rig in [&mut rig, &mut fresh] {
            rig.screen.set_scale_factor(scale);
            rig.screen.resize(width, 100).unwrap();
            assert!(!rig.frame().needs_another_frame());
        }
        assert_alike(&rig.shown(), &fresh.shown(), 1, &format!("at {scale}"));
    }
}

#[test]
fn many_frames_of_several_trees_can_share_one_encoder() {
    let subject = |seed| {
        let (mut rig, mut editor) = (Rig::new(SIDE, SIDE), Editor::new(seed));
        editor.populate(&mut rig.tree);
        (rig, editor)
    };
    let mut encoder = GPU.device().create_command_encoder(&Default::default());
    let (mut together, mut apart) = ([3, 4].map(subject), [3, 4].map(subject));
    let mut pictures = Vec::new();
    for _ in 0..6 {
        for ((rig, editor), (twin, twin_editor)) in together.iter_mut().zip(&mut apart) {
            for (rig, editor) in [(&mut *rig, editor), (&mut *twin, twin_editor)] {
                editor.step(&mut rig.tree);
                rig.label(
                    rig.root,
                    [9.0, pictures.len() as f64 * 15.0],
                    &pictures.len().to_string(),
                    14.0,
                    RED,
                );
            }
            rig.drawn.sync(&mut rig.tree).unwrap();
            rig.compositor.render(&mut encoder, &mut rig.drawn, rig.screen.target()).unwrap();
            let copy = screen(SIDE, SIDE);
            rig.screen.copy_to(&mut encoder, copy.view()).unwrap();
            twin.frame();
            pictures.push((copy, twin.shown()));
        }
    }
    GPU.queue().submit([encoder.finish()]);
    pictures
        .iter()
        .for_each(|(copy, expected)| assert_alike(&copy.read().unwrap(), expected, 0, "shared"));
}

#[test]
fn one_compositor_can_draw_trees_in_turn_and_one_tree_can_have_two() {
    let (mut first, mut second) = (swatches(), Rig::new(64, 80));
    second.card(second.root, [0.0, 0.0, 30.0, 30.0], 0.0, RED);
    let expected = [first.picture(), second.picture()];
    for (drawn, expected) in [&mut first.drawn, &mut second.drawn].into_iter().zip(&expected) {
        first.screen.render(&mut first.compositor, drawn).unwrap();
        assert_alike(&first.screen.read().unwrap(), expected, 0, "in turn");
    }
    second.card(second.root, [0.0, 0.0, 30.0, 30.0], 0.0, BLUE);
    second.frame();
    first.screen.render(&mut first.compositor, &mut second.drawn).unwrap();
    assert_pixel(&first.shown(), [5, 5], bytes(BLUE), 0);
    first.screen.render(&mut first.compositor, &mut RenderTree::new()).unwrap();
    assert_pixel(&first.shown(), [5, 5], WHITE, 0);
}

/// For a test that would spoil the device which all others share: by destroying it or, with GL, by
/// dropping a second one of the same adapter.
fn in_own_process(test: impl FnOnce()) {
    const MARK: &str = "RENDERNODE_OWN_PROCESS";
    if std::env::var_os(MARK).is_some() {
        return test();
    }
    let mut command = std::process::Command::new(std::env::current_exe().unwrap());
    let output = command
        .args(["--exact", std::thread::current().name().unwrap()])
        .env(MARK, "1")
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && report.contains("1 passed"), "{report}");
}

fn rig_on(device: &wgpu::Device, queue: &wgpu::Queue, rig: &mut Rig) {
    rig.compositor = Compositor::new(device, queue);
    rig.screen = Offscreen::new(device, queue, SIDE, SIDE).unwrap();
}

#[test]
fn a_lost_device_is_an_error_and_a_new_one_draws_the_same_picture() {
    in_own_process(|| {
        let mut rig = Rig::new(SIDE, SIDE);
        Editor::new(5).populate(&mut rig.tree);
        let before = rig.picture();
        GPU.device().destroy();
        let label = rig.label(rig.root, [0.0, 0.0], "Unseen", 14.0, RED);
        rig.drawn.sync(&mut rig.tree).unwrap();
        let results = [
            rig.screen.render(&mut rig.compositor, &mut rig.drawn).map(drop),
            rig.screen.read().map(drop),
            rig.screen.resize(9, 9),
            rig.compositor.warm_up(Offscreen::FORMAT),
            Offscreen::new(GPU.device(), GPU.queue(), 9, 9).map(drop),
        ];
        assert!(
            results.iter().all(|result| matches!(result, Err(Error::DeviceLost))),
            "{results:?}"
        );

        rig.tree.remove(label).unwrap();
        let gpu = Gpu::new().unwrap();
        rig_on(gpu.device(), gpu.queue(), &mut rig);
        rig.screen.set_background(Color::WHITE);
        assert_alike(&rig.picture(), &before, 0, "on a new device");
    });
}

#[test]
fn the_least_of_devices_draws_the_same_picture() {
    in_own_process(|| {
        let required_limits = wgpu::Limits::downlevel_webgl2_defaults();
        let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
        let (device, queue) =
            pollster::block_on(GPU.adapter().request_device(&descriptor)).unwrap();
        let mut rig = Rig::new(SIDE, SIDE);
        Editor::new(6).populate(&mut rig.tree);
        let usual = rig.picture();
        rig_on(&device, &queue, &mut rig);
        rig.screen.set_background(Color::WHITE);
        rig.compositor.warm_up(Offscreen::FORMAT).unwrap();
        assert_alike(&rig.picture(), &usual, 1, "within WebGL's limits");
    });
}

#[test]
fn a_size_that_the_device_cannot_have_is_refused_with_both_numbers() {
    let limit = GPU.device().limits().max_texture_dimension_2d;
    let mut screen = screen(8, 8);
    let message = screen.resize(limit + 1, 8).unwrap_err().to_string();
    assert!(
        message.contains(&(limit + 1).to_string()) && message.contains(&limit.to_string()),
        "{message}"
    );
    assert!(matches!(screen.resize(800, 0), Err(Error::EmptyTarget { .. })));
    assert_eq!(screen.size(), (8, 8));
}

#[test]
fn an_unusable_target_is_refused_and_the_changes_are_not_lost() {
    let mut rig = swatches();
    rig.frame();
    rig.card(rig.root, [0.0, 0.0, 9.0, 9.0], 0.0, RED);
    let [good, grey] =
        [Rgba8Unorm, R8Unorm].map(|format| texture(format, [8, 8], TextureUsages::empty()));
    let targets = [
        (Target::kept(&grey), "R8Unorm"),
        (Target::kept(&good).with_scale_factor(f64::NAN), "scale factor"),
        (Target::kept(&good).with_scale_factor(0.0), "scale factor"),
        (Target::kept(&good).with_background(Color::new([f32::NAN; 4])), "background"),
        (Target::over(&good).with_backdrop(&good), "TEXTURE_BINDING"),
    ];
    for (target, cause) in targets {
        assert!(try_render(&mut rig, target).unwrap_err().to_string().contains(cause));
    }
    assert_pixel(&rig.picture(), [5, 5], bytes(RED), 0);
}

#[test]
fn a_picture_is_saved_as_png_or_the_error_names_the_file() {
    let (picture, folder) = (swatches().picture(), tempfile::tempdir().unwrap());
    let path = folder.path().join("swatches.png");
    picture.save_png(&path).unwrap();
    let file = std::io::Cursor::new(std::fs::read(&path).unwrap());
    let mut pixels = vec![0; picture.rgba().len()];
    png::Decoder::new(file).read_info().unwrap().next_frame(&mut pixels).unwrap();
    assert!(pixels == picture.rgba());
    assert!(
        picture.save_png(path.join("below.png")).unwrap_err().to_string().contains("below.png")
    );
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
}
