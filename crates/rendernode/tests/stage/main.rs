//! The stage, its harness and its recordings.

mod bad_input;
mod continuity;
mod frames;
mod lists;
mod paints;
#[cfg(feature = "record")]
mod recordings;
mod scrolling;
mod setters;

use std::sync::LazyLock;

use rendernode::compositor::Gpu;
use rendernode::prelude::*;

static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::new().unwrap());

fn ms(ms: u64) -> Duration {
    Duration::from_millis(ms)
}

/// A stage with a black square of 20 pixels in its corner.
fn square() -> (Stage, NodeId) {
    let mut stage = Stage::new();
    let square = stage.add(stage.root(), LayoutParams::new(20.0, 20.0)).unwrap();
    stage.set_background(square, Color::BLACK).unwrap();
    (stage, square)
}
