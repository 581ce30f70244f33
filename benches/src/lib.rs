//! What the benchmarks and the tests of cost share: the scenes, the workloads that draw them
//! through rendernode's public API, and the hand-written floors that those are measured against.

mod effect;
pub mod everyday;
mod floor;
pub mod mail;
mod picture;
mod rig;
pub mod scene;
pub mod workload;

use std::process::ExitCode;

pub use effect::Effect;
pub use floor::Floor;
pub use picture::read_picture;
pub use rig::{Cost, Rig, empty_stage, step, wait};
pub use workload::{Program, Workload};

/// A benchmark has nothing to do with an error but to print it.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Runs a benchmark and prints its error. Under `cargo test --all-targets` it runs nothing.
pub fn bench_main(run: impl FnOnce() -> Result<()>) -> ExitCode {
    if std::env::args().any(|argument| argument == "--bench")
        && let Err(error) = run()
    {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
