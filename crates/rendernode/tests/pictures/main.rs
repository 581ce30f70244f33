//! Scenes from XML, beside pictures of them that a browser drew. `reference/README.md` has the
//! method and the tolerance. `WGPU_BACKEND` chooses the back end.
#![cfg(feature = "xml")]

use std::fs;
use std::path::Path;

use rendernode::Stage;
use rendernode::compositor::{Compositor, Gpu, Offscreen};
use rendernode::resources::Resources;
use rendernode::tree::{Color, RenderTree};

const SIDE: u32 = 240;
const MAX_MEAN_DIFFERENCE: f64 = 1.0;
const FAR_OFF: u8 = 48;
const MAX_SHARE_FAR_OFF: f64 = 0.003;

/// The mean difference of the colour channels, and the share of the pixels that are far off.
fn differences(found: &[u8], expected: &[u8]) -> (f64, f64) {
    assert_eq!(found.len(), expected.len());
    let pixels = found.chunks(4).zip(expected.chunks(4));
    let (sum, far_off) = pixels.fold((0, 0), |(sum, far_off), (found, expected)| {
        let off = [0, 1, 2].map(|channel| found[channel].abs_diff(expected[channel]));
        let is_far_off = off.iter().any(|off| *off > FAR_OFF);
        (sum + off.map(u32::from).iter().sum::<u32>(), far_off + u32::from(is_far_off))
    });
    let count = f64::from(SIDE * SIDE);
    (f64::from(sum) / (3.0 * count), f64::from(far_off) / count)
}

#[test]
fn every_scene_looks_as_a_browser_draws_it() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/pictures/reference");
    let scenes = fs::read_to_string(folder.join("scenes.jsonl")).unwrap();
    assert_eq!(scenes.lines().count(), 24);

    let gpu = Gpu::new().unwrap();
    let mut compositor = Compositor::new(gpu.device(), gpu.queue());
    let mut screen = Offscreen::new(gpu.device(), gpu.queue(), SIDE, SIDE).unwrap();
    screen.set_background(Color::WHITE);
    let mut failures = Vec::new();
    for line in scenes.lines() {
        let scene: serde_json::Value = serde_json::from_str(line).unwrap();
        let (name, files) = (scene["name"].as_str().unwrap(), scene["files"].as_object().unwrap());
        let resources =
            Resources::from_memory(files.iter().map(|(path, xml)| (path, xml.as_str().unwrap())));
        let mut stage = Stage::new();
        stage.resize((f64::from(SIDE), f64::from(SIDE))).unwrap();
        let root = stage.root();
        resources.inflate_into(name, &mut stage.tree, &mut stage.layout, root).unwrap();
        assert_eq!(resources.take_warnings(), []);
        stage.update().unwrap();
        let mut drawn = RenderTree::new();
        drawn.sync(&mut stage.tree).unwrap();
        screen.render(&mut compositor, &mut drawn).unwrap();

        let (found, file) = (screen.read().unwrap(), format!("{name}.png"));
        let expected = image::open(folder.join(&file)).unwrap().into_rgba8();
        let (mean, far_off) = differences(found.rgba(), &expected);
        println!("{name}: mean {mean:.2}, {:.2}% far off", far_off * 100.0);
        if mean > MAX_MEAN_DIFFERENCE || far_off > MAX_SHARE_FAR_OFF {
            let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
            found.save_png(&path).unwrap();
            failures.push(path);
        }
    }
    assert!(failures.is_empty(), "these differ: {failures:#?}");
}
