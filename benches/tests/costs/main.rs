//! Pins what the benchmark workloads cost, by counters, and that each does the work it claims.

mod counters;
mod everyday;
mod lists;
mod memory;
mod pictures;

use std::sync::LazyLock;

use rendernode::compositor::Gpu;
use rendernode_benches::{Cost, Program, Rig, Workload, wait};
use rendernode_testing::CountingAllocator;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::new().expect("a GPU adapter"));

fn rig() -> Rig {
    Rig::new(&GPU).unwrap()
}

fn run(program: &mut dyn Program, frames: usize) -> Vec<Cost> {
    let frame = |_| {
        program.prepare().unwrap();
        let cost = program.frame().unwrap();
        wait(&GPU).unwrap();
        cost
    };
    (0..frames).map(frame).collect()
}

/// The workload, past the frames in which its buffers and caches fill.
fn warm(workload: Workload) -> Box<dyn Program> {
    let mut program = workload.build(rig()).unwrap();
    run(program.as_mut(), 4);
    program
}
