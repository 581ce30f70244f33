//! Frames for a window's surface, which keeps nothing.

use rendernode_compositor::{Frame, Offscreen, Picture};
use rendernode_tree::prop;

use crate::support::*;

/// Shows a frame on a new image of this size. Also returns whether it went through the kept texture.
fn show(rig: &mut Rig, [width, height]: [u32; 2]) -> (Frame, Picture, bool) {
    let image: Offscreen = screen(width, height);
    let mut encoder = GPU.device().create_command_encoder(&Default::default());
    rig.drawn.sync(&mut rig.tree).unwrap();
    let before = rig.shown();
    let pending = rig.screen.begin(&mut rig.compositor, &mut rig.drawn).unwrap();
    let frame = pending.show(&mut encoder, image.view()).unwrap();
    GPU.queue().submit([encoder.finish()]);
    (frame, image.read().unwrap(), rig.shown().rgba() != before.rgba())
}

#[test]
fn frames_that_keep_damaging_everything_go_straight_to_the_surface() {
    let [mut rig, mut twin] = [(); 2].map(|()| Rig::new(100, 80));
    let nodes = [&mut rig, &mut twin].map(|rig| {
        let large = rig.card(rig.root, [0.0, 0.0, 100.0, 80.0], 20.0, RED);
        [large, rig.card(rig.root, [10.0, 10.0, 9.0, 9.0], 3.0, BLUE)]
    });
    // Which node fades; then whether the frame is drawn whole, and through the kept texture.
    let script = [
        (0, true, true),
        (0, true, false),
        (0, true, false),
        (1, true, true),
        (1, false, true),
        (0, true, true),
        (1, false, true),
    ];
    for ((which, whole, kept), step) in script.into_iter().zip(1_u8..) {
        for (rig, nodes) in [&mut rig, &mut twin].into_iter().zip(nodes) {
            rig.set(nodes[which], prop::ALPHA, f32::from(step) / 10.0);
        }
        let (frame, picture, was_kept) = show(&mut rig, [100, 80]);
        assert_eq!((frame.stats().pixels_redrawn == 8000, was_kept), (whole, kept), "step {step}");
        assert_alike(&picture, &twin.fresh_picture(), 0, &format!("step {step}"));
    }
}

#[test]
fn an_image_that_cannot_be_drawn_to_directly_gets_a_copy() {
    let mut rig = Rig::new(100, 80);
    let card = rig.card(rig.root, [0.0, 0.0, 100.0, 80.0], 0.0, RED);
    for step in 1..4_u8 {
        rig.set(card, prop::ALPHA, f32::from(step) / 4.0);
        let (_, picture, was_kept) = show(&mut rig, [120, 80]);
        assert!(was_kept && picture.pixel(50, 40) == rig.shown().pixel(50, 40));
    }
}

#[test]
fn a_frame_that_is_dropped_loses_nothing() {
    let mut rig = Rig::new(100, 80);
    let card = rig.card(rig.root, [10.0, 10.0, 9.0, 9.0], 0.0, RED);
    rig.frame();
    for (x, rects) in [(50.0, 1), (50.0, 0)] {
        rig.set(card, prop::TRANSLATION_X, x);
        rig.drawn.sync(&mut rig.tree).unwrap();
        let pending = rig.screen.begin(&mut rig.compositor, &mut rig.drawn).unwrap();
        assert_eq!((pending.damage().len(), pending.is_needed()), (rects, true));
    }
    let picture = rig.picture();
    assert_pixel(&picture, [14, 14], WHITE, 0);
    assert_pixel(&picture, [64, 14], bytes(RED), 0);
    assert!(!rig.screen.begin(&mut rig.compositor, &mut rig.drawn).unwrap().is_needed());
}
