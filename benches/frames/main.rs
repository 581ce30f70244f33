//! Times whole frames of each workload beside its floor.

mod export;
mod first_frames;
mod measure;
mod report;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use clap::builder::PossibleValuesParser;
use rendernode::compositor::{Gpu, Offscreen};
use rendernode_benches::{Result, Rig, Workload, bench_main};

use measure::{Entry, Role};

/// Times whole frames of each workload beside its floor, and prints the results as Markdown.
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench frames --")]
struct Options {
    /// The workloads to run. With none: all of them, layout, start-up and the first frame of each effect
    #[arg(value_name = "NAME", value_parser = PossibleValuesParser::new(Workload::ALL.map(Workload::name)))]
    names: Vec<String>,
    /// Print one JSON object a workload
    #[arg(long)]
    json: bool,
    /// How many frames to time
    #[arg(long, default_value_t = 45, value_parser = clap::value_parser!(u32).range(1..))]
    frames: u32,
    /// Run nothing but the workloads themselves, for a profiler
    #[arg(long)]
    alone: bool,
    /// Measure only start-up and the first frame of each effect
    #[arg(long, conflicts_with_all = ["json", "names"])]
    first_frames: bool,
    /// Describe the scenes in this folder for the peers, with rendernode's pictures
    #[arg(long, value_name = "FOLDER", requires = "names")]
    export: Option<PathBuf>,
    /// Be the process whose start-up is timed
    #[arg(long, hide = true)]
    start_up: bool,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> ExitCode {
    bench_main(|| run(&Options::parse()))
}

fn run(options: &Options) -> Result<()> {
    if options.start_up {
        return first_frames::start_up();
    }
    let gpu = Gpu::new()?;
    if options.first_frames {
        return first_frames::report(&gpu);
    }
    let chosen = |workload: &Workload| {
        options.names.is_empty() || options.names.iter().any(|name| name == workload.name())
    };
    let mut workloads = Workload::ALL.into_iter().filter(chosen);
    if let Some(folder) = &options.export {
        return workloads
            .try_for_each(|workload| export::export(&gpu, workload, folder, options.frames));
    }

    // No timed frame is to compile a pipeline.
    let (warm, mut entries) = (Rig::new(&gpu)?, Vec::new());
    warm.compositor.warm_up(Offscreen::FORMAT)?;
    for workload in workloads {
        entries.push(Entry::new(workload, Role::Ours, workload.build(warm.sibling()?)?));
        if options.alone {
            continue;
        }
        entries.extend(workload.floor(&gpu)?.map(|floor| Entry::new(workload, Role::Floor, floor)));
        if workload == Workload::Sparse && !options.json {
            let program = workload.build(warm.sibling()?.in_window())?;
            entries.push(Entry::new(workload, Role::InWindow, program));
        }
    }
    let results = measure::interleaved(&gpu, entries, options.frames)?;
    if options.json {
        report::json(&results);
        return Ok(());
    }
    let everything = options.names.is_empty() && !options.alone;
    report::tables(&gpu, &results, everything.then(measure::constraint_layout).transpose()?);
    if everything {
        println!();
        first_frames::report(&gpu)?;
    }
    Ok(())
}
