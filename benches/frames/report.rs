//! The results, as JSON or as Markdown with the targets.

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

/// The workload's time may be at most so many times that of another, or of its floor.
const TARGETS: [(Workload, Time, f64, Option<Workload>); 8] = [
    (Swarm, Time::Frame, 1.25, None),
    (Swarm, Time::Cpu, 4.0, None),
    (Cards, Time::Frame, 1.5, None),
    (Sparse, Time::Frame, 1.0 / 50.0, Some(Swarm)),
    (Sparse10x, Time::Cpu, 1.5, Some(Sparse)),
    (List10x, Time::Cpu, 1.5, Some(List)),
    (Reorder, Time::Cpu, 3.0, None),
    (Reorder10x, Time::Cpu, 12.0, Some(Reorder)),
];
const SWARM_DRAW_CALLS: usize = 4;
const LAYOUT_GROWTH: f64 = 12.0;

pub(crate) fn json(results: &[Series]) {
    for series in results.iter().filter(|series| series.role == Role::Ours) {
        let mut line = json!({
            "workload": series.workload.name(),
            "cpu_ms": series.cpu_ms(),
            "frame_ms": series.frame_ms(),
            "draw_calls": series.median(|sample| sample.cost.render.draw_calls),
            "uploaded_bytes": series.median(|sample| sample.cost.render.uploaded_bytes),
            "pixels_redrawn": series.median(|sample| sample.cost.render.pixels_redrawn),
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
    targets(results, layout);
    println!();
    phases(results);
}

fn times(results: &[Series]) {
    println!(
        "| Workload | cpu | frame | Slowest frame | Floor's cpu | Floor's frame | Draw calls | Passes | Bytes uploaded | Pixels redrawn |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    for series in results.iter().filter(|series| series.role != Role::Floor) {
        let ours = series.role == Role::Ours;
        let floor = find(results, series.workload, Role::Floor).filter(|_| ours);
        println!(
            "| `{}`{} | {:.3} | {:.2} | {:.2} | {} | {} | {} | {} | {} |",
            series.workload.name(),
            match series.role {
                Role::InWindow => " with a window's copy",
                Role::Layered => " through layers",
                Role::Ours | Role::Floor => "",
            },
            series.cpu_ms(),
            series.frame_ms(),
            ms(series.samples.iter().map(|sample| sample.frame).max().unwrap_or_default()),
            floor.map_or("|".into(), |floor| format!(
                "{:.3} | {:.2}",
                floor.cpu_ms(),
                floor.frame_ms()
            )),
            series.median(|sample| sample.cost.render.draw_calls),
            series.median(|sample| sample.cost.render.passes),
            series.median(|sample| sample.cost.render.uploaded_bytes),
            series.median(|sample| sample.cost.render.pixels_redrawn),
        );
    }
}

fn targets(results: &[Series], layout: Option<[Duration; 2]>) {
    let verdict = |met| if met { "yes" } else { "**no**" };
    println!("| Target | Measured | Met |\n|---|--:|---|");
    for (workload, time, limit, other) in TARGETS {
        let (base, base_name) = match other {
            Some(other) => (find(results, other, Role::Ours), format!("`{}`", other.name())),
            None => (find(results, workload, Role::Floor), "its floor".into()),
        };
        let Some((ours, base)) = find(results, workload, Role::Ours).zip(base) else { continue };
        let (time, ratio) = match time {
            Time::Cpu => ("cpu", ours.cpu_ms() / base.cpu_ms()),
            Time::Frame => ("frame", ours.frame_ms() / base.frame_ms()),
        };
        let (name, digits) = (workload.name(), if limit < 1.0 { 3 } else { 2 });
        println!(
            "| `{name}` {time} at most {limit}x that of {base_name} | {ratio:.digits$}x | {} |",
            verdict(ratio <= limit)
        );
    }
    if let Some(swarm) = find(results, Swarm, Role::Ours) {
        let most =
            swarm.samples.iter().map(|sample| sample.cost.render.draw_calls).max().unwrap_or(0);
        println!(
            "| `swarm` in at most {SWARM_DRAW_CALLS} draw calls | {most} | {} |",
            verdict(most <= SWARM_DRAW_CALLS)
        );
    }
    if let Some([few, many]) = layout.map(|times| times.map(ms)) {
        let ratio = many / few;
        println!(
            "| 1,000 constrained views ({many:.3} ms) laid out in at most {LAYOUT_GROWTH}x the time of \
             100 ({few:.3} ms) | {ratio:.2}x | {} |",
            verdict(ratio <= LAYOUT_GROWTH)
        );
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
    println!("| cpu of | Stage | Commit | Damage | Paint | Encode | Submit | The rest |");
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    for series in results.iter().filter(|series| series.role == Role::Ours) {
        let rest = series.median(|sample| {
            sample.cpu.saturating_sub(PHASES.iter().map(|phase| phase(sample)).sum())
        });
        let medians = PHASES.iter().map(|phase| series.median(phase)).chain([rest]);
        let cells: Vec<_> = medians.map(|time| format!("{:.3}", ms(time))).collect();
        println!("| `{}` | {} |", series.workload.name(), cells.join(" | "));
    }
}

fn find(results: &[Series], workload: Workload, role: Role) -> Option<&Series> {
    results.iter().find(|series| series.workload == workload && series.role == role)
}
