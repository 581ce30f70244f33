//! Turns the Rust samples in `docs/` into doctests, for `readme.rs`.
//!
//! A sample is a fragment, so each is wrapped in a function that lends the names it may use.

use std::path::Path;
use std::{env, fs, io};

const BEFORE: &str = "
use rendernode::compositor::{Compositor, Target};
use rendernode::resources::{MotionScene, Resources};
use rendernode::{animation::Animations, transition::TransitionManager};
use rendernode::{layout::{ConstraintSet, Layout, Length::*}, prelude::*, tree::*, wgpu};

struct Mail { id: u64, subject: String }
type Mails = std::rc::Rc<std::cell::RefCell<Vec<Mail>>>;

fn sample(
    (mut stage, resources): (Stage, Resources),
    (mut tree, mut layout): (Tree, Layout),
    (mut animations, mut transitions): (Animations, TransitionManager),
    [root, card, list, row, sheet, container, detail_page]: [NodeId; 7],
    [page, chapter, photo, header]: [NodeId; 4],
    (canvas, color): (&mut Canvas<'_>, Color),
    ([keys, mails], [count, new_count]): ([Mails; 2], [usize; 2]),
    (mut input, mut key): (rendernode::input::Input, fn(NodeId, usize) -> u64),
    fill: fn(&mut Tree, &mut Layout, rendernode::layout::Row) -> rendernode::Result<()>,
    [open, closed]: [Rect; 2],
    (device, queue, view): (wgpu::Device, wgpu::Queue, wgpu::TextureView),
    (mut encoder, window): (wgpu::CommandEncoder, winit::window::Window),
    presentation_time: Duration,
) -> rendernode::Result<()> {
";
const AFTER: &str = "Ok(())\n}\n";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=../docs");
    let mut doctests = String::new();
    // A packaged copy of the examples has no manual beside it.
    for entry in fs::read_dir("../docs").into_iter().flatten() {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "md") {
            for rest in fs::read_to_string(&path)?.split("```rust").skip(1) {
                let block = rest.split("```").next().unwrap_or(rest);
                let (_attributes, sample) = block.split_once('\n').unwrap_or_default();
                doctests += &format!("```no_run{BEFORE}// {path:?}\n{sample}{AFTER}```\n\n");
            }
        }
    }
    let out = env::var_os("OUT_DIR").expect("cargo sets it");
    fs::write(Path::new(&out).join("manual.md"), doctests)
}
