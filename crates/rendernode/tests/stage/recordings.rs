use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;

use rendernode::Recording;
use rendernode::compositor::Picture;
use rendernode::peniko::Gradient;
use rendernode::prelude::*;

use crate::{GPU, ms, square};

const WIDTH: usize = 320;
const FLAT: [u8; 4] = [200, 30, 90, 255];

/// Records a square that crosses a gradient of many colours and then stands still.
fn record(path: &Path) -> Vec<Picture> {
    let (mut stage, square) = square();
    let colors =
        [Color::from_rgb8(255, 0, 0), Color::from_rgb8(0, 255, 0), Color::from_rgb8(0, 0, 255)];
    let gradient = Gradient::new_linear((0.0, 0.0), (1.0, 1.0)).with_stops(colors);
    stage.set_background(stage.root(), ShapeDrawable::rectangle().with_fill(gradient)).unwrap();
    stage.set_background(square, Color::from_rgb8(FLAT[0], FLAT[1], FLAT[2])).unwrap();
    stage
        .animate(
            square,
            &Animator::new().to(prop::TRANSLATION, Vec2::new(200.0, 8.0)).with_duration(ms(100)),
        )
        .unwrap();
    let mut harness =
        Harness::new(stage, WIDTH as u32, 32, |_, _| Ok(())).unwrap().with_gpu(GPU.clone());
    let mut recording = Recording::create(path, 30).unwrap();
    let pictures = (0..6).map(|_| {
        harness.advance_to(recording.time()).unwrap();
        let picture = harness.picture().unwrap();
        recording.push(picture.clone()).unwrap();
        picture
    });
    let pictures = pictures.collect();
    recording.finish().unwrap();
    pictures
}

/// Lays the pixels that are not transparent over a canvas.
fn compose(canvas: &mut [[u8; 4]], [left, top, width]: [usize; 3], rgba: &[u8]) {
    for (index, pixel) in rgba.as_chunks().0.iter().enumerate().filter(|(_, pixel)| pixel[3] > 0) {
        canvas[(top + index / width) * WIDTH + left + index % width] = *pixel;
    }
}

#[test]
fn an_animated_png_gives_back_every_frame_exactly() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.APNG");
    let pictures = record(&path);
    let mut reader =
        png::Decoder::new(BufReader::new(File::open(path).unwrap())).read_info().unwrap();
    assert_eq!(reader.info().animation_control.unwrap().num_frames, 6);
    let mut canvas = vec![[0; 4]; WIDTH * 32];
    for picture in pictures {
        let mut rgba = vec![0; canvas.len() * 4];
        let size = reader.next_frame(&mut rgba).unwrap().buffer_size();
        let frame = reader.info().frame_control.unwrap();
        compose(
            &mut canvas,
            [frame.x_offset, frame.y_offset, frame.width].map(|n| n as usize),
            &rgba[..size],
        );
        assert_eq!((frame.delay_num, frame.delay_den), (1, 30));
        assert!(canvas.as_flattened() == picture.rgba());
    }
}

#[test]
fn a_gif_keeps_its_time_and_its_flat_colours() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.gif");
    let pictures = record(&path);
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(File::open(path).unwrap()).unwrap();
    let (mut canvas, mut hundredths) = (vec![[0; 4]; WIDTH * 32], 0);
    for picture in pictures {
        let frame = decoder.read_next_frame().unwrap().unwrap();
        compose(&mut canvas, [frame.left, frame.top, frame.width].map(usize::from), &frame.buffer);
        hundredths += frame.delay;
        let pairs = || canvas.iter().zip(picture.rgba().as_chunks::<4>().0);
        assert!(pairs().all(|(shown, drawn)| *drawn != FLAT || shown == drawn));
        let error: usize =
            pairs().flat_map(|(a, b)| (0..3).map(|i| usize::from(a[i].abs_diff(b[i])))).sum();
        assert!(error < canvas.len() * 3 * 2, "off by 2 of 255 or more on average");
    }
    assert_eq!(hundredths, 20);
}

#[test]
fn a_recording_that_fails_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.gif");
    fs::write(&path, "old").unwrap();
    assert!(Recording::create(&path, 60).unwrap_err().to_string().contains("1 to 50 frames"));
    assert!(
        Recording::create(&path, 25)
            .unwrap()
            .finish()
            .unwrap_err()
            .to_string()
            .contains("no frames")
    );
    let mut recording = Recording::create(&path, 25).unwrap();
    let pushed = [10, 12].map(|side| {
        let mut harness =
            Harness::new(Stage::new(), side, side, |_, _| Ok(())).unwrap().with_gpu(GPU.clone());
        recording.push(harness.picture().unwrap()).is_ok()
    });
    // Not even if the process were killed now.
    assert!(!cfg!(unix) || fs::read_dir(&folder).unwrap().count() == 1);
    drop(recording);
    assert_eq!(pushed, [true, false]);
    assert_eq!(
        (fs::read(&path).unwrap(), fs::read_dir(&folder).unwrap().count()),
        (b"old".to_vec(), 1)
    );
}
