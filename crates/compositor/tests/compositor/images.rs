//! Images, nine-patches and textures of the host's.

use rendernode_compositor::Error;
use rendernode_tree::kurbo::{Affine, Size};
use rendernode_tree::{Color, Image, ImagePaint, NodeId, Region, ScaleType, prop};
use wgpu::{TextureFormat, TextureUsages};

use crate::support::*;

fn show(rig: &mut Rig, place: [f64; 4], paint: impl Into<ImagePaint>) -> NodeId {
    let paint = paint.into();
    rig.add(rig.root, place, move |canvas| canvas.image(Region::BOUNDS, paint.clone()))
}

fn noise(x: u32, y: u32) -> [u8; 4] {
    [(x * 97 + y * 31) as u8, (x * y * 13) as u8, (y * 151) as u8, 255]
}

fn checks(x: u32, y: u32) -> [u8; 4] {
    if (x + y).is_multiple_of(2) { WHITE } else { [0, 0, 0, 255] }
}

#[test]
fn an_image_at_its_own_size_keeps_every_pixel() {
    let mut rig = Rig::new(50, 40);
    show(&mut rig, [5.0, 7.0, 33.0, 21.0], image(33, 21, noise));
    let picture = rig.picture();
    for (x, y) in (0..33 * 21).map(|index| (index % 33, index / 33)) {
        assert_pixel(&picture, [x + 5, y + 7], noise(x, y), 0);
    }
    assert_pixel(&picture, [4, 7], WHITE, 0);
}

#[test]
fn a_fine_pattern_shrinks_to_grey_and_uploads_little() {
    let board = image(512, 512, checks);
    for (width, height) in [(37.0, 37.0), (300.0, 300.0), (512.0, 23.0)] {
        let mut rig = Rig::new(40, 20);
        show(&mut rig, [0.0, 0.0, width, height], board.clone());
        assert!(rig.stats().uploaded_bytes < (width * height) as u64 * 9 + 4096);
        let picture = rig.shown();
        (0..36).for_each(|x| assert_pixel(&picture, [x, x / 2], [128, 128, 128, 255], 2));
    }
}

#[test]
fn an_image_wider_than_any_texture_is_drawn() {
    let width = GPU.device().limits().max_texture_dimension_2d + 1;
    let mut rig = Rig::new(20, 4);
    show(&mut rig, [0.0, 0.0, width.into(), 4.0], image(width, 4, |_, _| bytes(GREEN)));
    assert_pixel(&rig.picture(), [10, 2], bytes(GREEN), 0);
}

#[test]
fn an_enlarged_image_takes_no_colour_from_its_neighbours_in_the_atlas() {
    let mut rig = Rig::new(90, 30);
    for (color, x) in [(RED, 0.0), (GREEN, 30.0), (BLUE, 60.0)] {
        show(&mut rig, [x, 0.0, 30.0, 30.0], image(8, 8, |_, _| bytes(color)));
    }
    assert_eq!(rig.stats().draw_calls, 1);
    let picture = rig.shown();
    [[30, 0], [59, 29]].into_iter().for_each(|at| assert_pixel(&picture, at, bytes(GREEN), 0));
}

#[test]
fn a_tint_replaces_the_colour_and_alphas_multiply() {
    let mut rig = Rig::new(10, 10);
    let paint =
        ImagePaint::new(image(2, 2, |_, _| [0, 255, 0, 128])).with_tint(BLUE).with_alpha(0.5);
    show(&mut rig, [0.0, 0.0, 10.0, 10.0], paint);
    assert_pixel(&rig.picture(), [5, 5], [191, 191, 255, 255], 1);
}

#[test]
fn an_image_is_fitted_and_cut_at_its_region() {
    let halves = ImagePaint::new(image(20, 10, |x, _| bytes(if x < 10 { RED } else { BLUE })));
    let turned = ScaleType::Matrix(
        Affine::rotate(90_f64.to_radians()).then_scale(5.0).then_translate((50.0, -30.0).into()),
    );
    let cases = [
        (ScaleType::FitCenter, [([15, 15], WHITE), ([15, 30], bytes(RED))]),
        (ScaleType::CenterCrop, [([5, 30], WHITE), ([45, 12], bytes(BLUE))]),
        (turned, [([30, 5], WHITE), ([30, 45], bytes(BLUE))]),
    ];
    for (fit, expected) in cases {
        let mut rig = Rig::new(60, 60);
        let node = show(&mut rig, [10.0, 10.0, 40.0, 40.0], halves.clone().with_scale_type(fit));
        rig.tree.set_clip_to_bounds(node, false).unwrap();
        let picture = rig.picture();
        expected.into_iter().for_each(|(at, color)| assert_pixel(&picture, at, color, 0));
    }
}

#[test]
fn a_nine_patch_keeps_its_corners_and_has_no_seams() {
    let frame = image(9, 9, |x, y| {
        bytes(if (4..5).contains(&x) && (4..5).contains(&y) { BLUE } else { RED })
    });
    let mut rig = Rig::new(100, 100);
    let patch = ImagePaint::new(frame)
        .with_natural_size(Size::new(18.0, 18.0))
        .with_nine_patch(Some(4..5), Some(4..5));
    let node = show(&mut rig, [0.0, 0.0, 100.0, 60.0], patch);
    let picture = rig.picture();
    for (at, color) in
        [([7, 30], RED), ([8, 8], BLUE), ([91, 51], BLUE), ([92, 30], RED), ([50, 52], RED)]
    {
        assert_pixel(&picture, at, bytes(color), 0);
    }

    let veil = ImagePaint::new(image(9, 9, |_, _| [0, 0, 0, 128]))
        .with_natural_size(Size::new(360.0, 360.0));
    let veil = veil.with_nine_patch(Some(4..5), Some(4..5));
    rig.tree.remove(node).unwrap();
    let node = show(&mut rig, [-130.3, -130.6, 361.0, 361.0], veil);
    for (property, degrees) in
        [(prop::ROTATION, 0.0), (prop::ROTATION, 33.0), (prop::ROTATION_X, 25.0)]
    {
        rig.set(node, property, degrees);
        assert!(
            difference(rig.picture().rgba(), [[127, 127, 127, 255]; 10_000].as_flattened()).0 <= 1
        );
    }
}

#[test]
fn a_texture_of_the_hosts_is_shown_and_damages_only_its_own_place() {
    for format in
        [TextureFormat::Rgba8Unorm, TextureFormat::Bgra8UnormSrgb, TextureFormat::Rgba16Float]
    {
        let (mut rig, video) = (Rig::new(100, 100), Image::external(16, 9));
        show(&mut rig, [10.0, 10.0, 32.0, 18.0], video.clone());
        assert_pixel(&rig.picture(), [20, 20], WHITE, 0);

        let view = texture(format, [64, 36], TextureUsages::TEXTURE_BINDING);
        for color in [Color::from_rgb8(64, 128, 192), GREEN] {
            fill_texture(&view, color);
            rig.compositor.set_texture(&video, &view).unwrap();
            assert!(rig.stats().pixels_redrawn < 1000);
            assert_pixel(&rig.shown(), [20, 20], bytes(color), 1);
        }
        assert_eq!(rig.stats().passes, 0);
        rig.compositor.remove_texture(&video);
        assert_pixel(&rig.picture(), [20, 20], WHITE, 0);
    }
}

#[test]
fn a_texture_that_cannot_be_shown_is_refused() {
    let mut compositor = compositor();
    let usable = texture(TextureFormat::Rgba8Unorm, [4, 4], TextureUsages::TEXTURE_BINDING);
    assert!(matches!(
        compositor.set_texture(&image(1, 1, noise), &usable),
        Err(Error::NotExternal)
    ));
    let unfit = [
        (texture(TextureFormat::Rgba8Unorm, [4, 4], TextureUsages::empty()), "TEXTURE_BINDING"),
        (texture(TextureFormat::Rgba8Uint, [4, 4], TextureUsages::TEXTURE_BINDING), "filtered"),
    ];
    for (view, cause) in unfit {
        assert!(
            compositor
                .set_texture(&Image::external(4, 4), &view)
                .unwrap_err()
                .to_string()
                .contains(cause)
        );
    }
}

#[test]
fn a_tree_can_show_its_own_last_frame() {
    let (mut rig, mirror) = (Rig::new(40, 40), Image::external(40, 40));
    rig.card(rig.root, [0.0, 0.0, 20.0, 20.0], 0.0, RED);
    show(&mut rig, [20.0, 20.0, 20.0, 20.0], mirror.clone());
    rig.frame();
    rig.compositor.set_texture(&mirror, rig.screen.view()).unwrap();
    assert_pixel(&rig.picture(), [25, 25], bytes(RED), 0);
}

#[test]
fn a_nine_patch_drawn_tiny_takes_no_colour_from_its_neighbours_in_the_atlas() {
    let mut rig = Rig::new(20, 20);
    let patch =
        ImagePaint::new(image(64, 64, |_, _| bytes(GREEN))).with_natural_size(Size::new(8.0, 8.0));
    show(&mut rig, [0.0, 0.0, 1.0, 1.0], image(8, 8, |_, _| bytes(RED)));
    show(&mut rig, [0.0, 0.0, 20.0, 20.0], patch.with_nine_patch(Some(1..2), Some(1..2)));
    assert_eq!(rig.picture().rgba(), [bytes(GREEN); 400].as_flattened());
}
