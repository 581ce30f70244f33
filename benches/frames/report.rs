//! The results, as JSON or as Markdown.

use std::time::Duration;

use rendernode::compositor::Gpu;
use rendernode_benches::Workload::{self, *};
use serde_json::json;

use crate::measure::{Role, Sample, Series, ms};

#[derive(Clone, Copy)]
enum Time {
    Cpu,
    Frame,
}

/// Each workload's time is set against that of another, or of its floor.
const RATIOS: &[(&[Workload], Time, Option<Workload>)] = &[
    (&[Swarm, Reorder], Time::Cpu, None),
    (&[Swarm, Cards], Time::Frame, None),
    (&[Sparse], Time::Frame, Some(Swarm)),
    (&[Sparse10x], Time::Cpu, Some(Sparse)),
    (&[List10x], Time::Cpu, Some(List)),
    (&[Reorder10x], Time::Cpu, Some(Reorder)),
    (
        &[SwarmNested, SwarmClipped, SwarmBordered, SwarmImages, SwarmIcons],
        Time::Cpu,
        Some(SwarmPlain),
    ),
    (&[SwarmMixed, SwarmColour, SwarmBounds, RichCardsBusy], Time::Cpu, Some(SwarmPlain)),
    (&[Zoom, Ticker, Chart, Morph], Time::Cpu, Some(SwarmPlain)),
    (&[SpinnerFaded], Time::Frame, Some(Spinner)),
];

pub(crate) fn json(results: &[Series]) {
    for series in results.iter().filter(|series| series.role == Role::Ours) {
        let mut line = json!({
            "workload": series.workload.name(),
            "cpu_ms": series.cpu_ms(),
            "frame_ms": series.frame_ms(),
            "draw_calls": series.median(|sample| sample.cost.render.draw_calls),
            "uploaded_bytes": series.median(|sample| sample.cost.render.uploaded_bytes),
            "pixels_redrawn": series.median(|sample| sample.cost.render.pixels_redrawn),
            "slowest_cpu_ms": ms(series.most(|sample| sample.cpu)),
            "slowest_frame_ms": ms(series.most(|sample| sample.frame)),
            "passes": series.median(|sample| sample.cost.render.passes),
            "lists_recorded": series.median(|sample| sample.cost.commit.lists_recorded),
            "cache_bytes": series.most(|sample| sample.cost.render.cache_bytes),
        });
        if let Some(floor) = find(results, series.workload, Role::Floor) {
            line["floor_cpu_ms"] = floor.cpu_ms().into();
            line["floor_frame_ms"] = floor.frame_ms().into();
        }
        println!("{line}");
    }
}

/// `layout` is the time of 100 constrained views and that of 1,000.
pub(crate) fn tables(gpu: &Gpu, results: &[Series], layout: Option<[Duration; 2]>) {
    let adapter = gpu.adapter().get_info();
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let frames = results.first().map_or(0, |series| series.samples.len());
    println!(
        "{}, {}, {:?}; {cores} cores. Medians of {frames} frames, in ms.\n",
        adapter.name, adapter.driver_info, adapter.backend
    );
    times(results);
    println!();
    ratios(results, layout);
    println!();
    phases(results);
}

fn times(results: &[Series]) {
    println!(
        "| Workload | What it draws | cpu | slowest | frame | slowest | Floor: cpu / frame | Draw calls | Passes |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|--:|");
    for series in results {
        let (about, floor) = match series.role {
            Role::Ours => (series.workload.about(), find(results, series.workload, Role::Floor)),
            Role::InWindow => ("with a window's copy", None),
            Role::Floor => continue,
        };
        println!(
            "| `{}` | {about} | {:.2} | {:.2} | {:.1} | {:.1} | {}| {} | {} |",
            series.workload.name(),
            series.cpu_ms(),
            ms(series.most(|sample| sample.cpu)),
            series.frame_ms(),
            ms(series.most(|sample| sample.frame)),
            floor.map_or(String::new(), |it| format!("{:.2} / {:.1} ", it.cpu_ms(), it.frame_ms())),
            series.median(|sample| sample.cost.render.draw_calls),
            series.median(|sample| sample.cost.render.passes),
        );
    }
}

fn ratios(results: &[Series], layout: Option<[Duration; 2]>) {
    println!("| Time | Against | Ratio |\n|---|---|--:|");
    for &(workloads, time, other) in RATIOS {
        for &workload in workloads {
            let (base, base_name) = match other {
                Some(other) => (find(results, other, Role::Ours), format!("`{}`", other.name())),
                None => (find(results, workload, Role::Floor), "its floor".into()),
            };
            let Some((ours, base)) = find(results, workload, Role::Ours).zip(base) else {
                continue;
            };
            let (time, ratio) = match time {
                Time::Cpu => ("cpu", ours.cpu_ms() / base.cpu_ms()),
                Time::Frame => ("frame", ours.frame_ms() / base.frame_ms()),
            };
            println!("| `{}` {time} | {base_name} | {ratio:.3} |", workload.name());
        }
    }
    if let Some([few, many]) = layout.map(|times| times.map(ms)) {
        let ratio = many / few;
        println!("| layout of 1,000 constrained views, {many:.3} ms | that of 100 | {ratio:.3} |");
    }
}

fn phases(results: &[Series]) {
    const PHASES: [fn(&Sample) -> Duration; 6] = [
        |sample| sample.cost.stage_time,
        |sample| sample.cost.commit_time,
        |sample| sample.cost.render.update_time,
        |sample| sample.cost.render.paint_time,
        |sample| sample.cost.render.encode_time,
        |sample| sample.cost.submit_time,
    ];
    println!(
        "| cpu of | Stage | Commit | Damage | Paint | Encode | Submit | The rest | Bytes uploaded | Pixels redrawn |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    for series in results.iter().filter(|series| series.role == Role::Ours) {
        let rest = series.median(|sample| {
            sample.cpu.saturating_sub(PHASES.iter().map(|phase| phase(sample)).sum())
        });
        let medians = PHASES.iter().map(|phase| series.median(phase)).chain([rest]);
        let cells: Vec<_> = medians.map(|time| format!("{:.3}", ms(time))).collect();
        let bytes = series.median(|sample| sample.cost.render.uploaded_bytes);
        let pixels = series.median(|sample| sample.cost.render.pixels_redrawn);
        println!("| `{}` | {} | {bytes} | {pixels} |", series.workload.name(), cells.join(" | "));
    }
}

fn find(results: &[Series], workload: Workload, role: Role) -> Option<&Series> {
    results.iter().find(|series| series.workload == workload && series.role == role)
}
