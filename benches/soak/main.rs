//! Draws random scenes, transitions, resizes and text for a long time, and fails if memory grows.
//!
//! After each tenth of the run the stage and the caches are emptied, so that every reading is of
//! the same state. Buffers keep the size of their busiest frame, and new scenes would now and then
//! find a busier one. So the second half repeats the actions of the first, with new nodes and text.

mod monkey;

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use rendernode::compositor::Gpu;
use rendernode::wgpu;
use rendernode_benches::{Result, bench_main};
use rendernode_testing::CountingAllocator;

use monkey::Monkey;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

const READINGS: usize = 10;
/// How far the median of the second half may lie above the highest reading of the first.
const ALLOWED_GROWTH: f64 = 0.05;

/// Draws random scenes, transitions, resizes and text, and fails if memory grows.
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench soak --")]
struct Options {
    /// How many frames to draw
    #[arg(long, default_value_t = 100_000)]
    frames: usize,
    /// Chooses the scenes
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

const COLUMNS: [&str; 6] =
    ["Caches at their fullest, KiB", "Nodes", "Heap KiB", "Resident KiB", "GPU KiB", "GPU objects"];

/// A figure for each of the [`COLUMNS`], where the system gives one.
type Reading = [Option<u64>; COLUMNS.len()];

fn main() -> ExitCode {
    bench_main(|| run(&Options::parse()))
}

fn run(options: &Options) -> Result<()> {
    let (gpu, start) = (Gpu::new()?, Instant::now());
    stretch_the_allocator(&gpu);
    let device_heap = CountingAllocator::held();
    let mut monkey = Monkey::new(&gpu)?;
    let mut readings = Vec::with_capacity(READINGS);
    println!("| Frames | {} |\n|--:|{}", COLUMNS.join(" | "), "--:|".repeat(COLUMNS.len()));
    let stretch = options.frames.div_ceil(READINGS);
    for part in 1..=READINGS {
        if part % (READINGS / 2) == 1 {
            monkey.reseed(options.seed);
        }
        (0..stretch).try_for_each(|_| monkey.frame())?;
        let reading = read(&gpu, device_heap, monkey.take_most_cached(), monkey.tidy_up()?);
        let cells =
            reading.map(|figure| figure.map_or("unknown".into(), |figure| figure.to_string()));
        println!("| {} | {} |", part * stretch, cells.join(" | "));
        readings.push(reading);
    }

    let (early, late) = readings.split_at(READINGS / 2);
    for (column, name) in COLUMNS.iter().enumerate() {
        let sorted = |readings: &[Reading]| {
            let mut figures: Vec<_> =
                readings.iter().filter_map(|reading| reading[column]).collect();
            figures.sort_unstable();
            figures
        };
        if let Some((&early, &late)) = sorted(early).last().zip(sorted(late).get(late.len() / 2))
            && late as f64 > early as f64 * (1.0 + ALLOWED_GROWTH)
        {
            return Err(format!(
                "{name} grew from {early} in the first half to {late} in the second"
            )
            .into());
        }
    }
    println!("\nMemory stayed flat for {:.0} s.", start.elapsed().as_secs_f64());
    Ok(())
}

/// wgpu's allocator lists its chunks in a randomly seeded hash table. After a frame that uploads
/// many glyphs, that doubles once at a chance moment, which would read as growth. This has it double
/// before the first reading.
fn stretch_the_allocator(gpu: &Gpu) {
    let small = wgpu::BufferDescriptor {
        label: None,
        size: 4,
        usage: wgpu::BufferUsages::MAP_WRITE | wgpu::BufferUsages::COPY_SRC,
        mapped_at_creation: false,
    };
    drop(Vec::from_iter((0..1900).map(|_| gpu.device().create_buffer(&small))));
}

/// The heap is counted beyond `device_heap`, which the idle device holds.
fn read(gpu: &Gpu, device_heap: isize, cached: u64, nodes: usize) -> Reading {
    let heap = (CountingAllocator::held() - device_heap).max(0) as u64 / 1024;
    let device =
        gpu.device().generate_allocator_report().map(|report| report.total_allocated_bytes / 1024);
    let objects = gpu.instance().generate_report().map(|report| {
        let hub = report.hub_report();
        let kinds = [
            &hub.buffers,
            &hub.textures,
            &hub.texture_views,
            &hub.bind_groups,
            &hub.render_pipelines,
        ];
        kinds.iter().map(|kind| kind.num_allocated as u64).sum()
    });
    [Some(cached / 1024), Some(nodes as u64), Some(heap), resident_kib(), device, objects]
}

/// With a software adapter this includes the device's memory.
fn resident_kib() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    line.split_whitespace().next()?.parse().ok()
}
