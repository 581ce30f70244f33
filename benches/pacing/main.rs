//! Frames shown against frames due while the app's thread sleeps in the middle of a transition, and
//! the processor time of an idle window. With no display it starts Xvfb.

use std::process::Command;
use std::time::Instant;

use rendernode::prelude::*;
use rendernode::{Error, Result};
use rendernode_testing::Xvfb;

const ROUNDS: u32 = 8;
const BLOCK: Duration = Duration::from_millis(500);
const IDLE: Duration = Duration::from_secs(5);

fn main() -> Result<()> {
    // `cargo test --benches` runs this too, without the flag.
    if !std::env::args().any(|word| word == "--bench") {
        return Ok(());
    }
    if Xvfb::is_needed() {
        return run_under_xvfb()
            .map_err(|cause| Error::other(format!("with no display this needs Xvfb: {cause}")));
    }

    let mut stage = Stage::new();
    let cards = (0..4).map(|row| add_card(&mut stage, row)).collect::<Result<Vec<_>>>()?;
    let window = Window::new("pacing").with_size((360.0, 640.0));
    let profiler = window.profiler();
    let (mut round, mut shown, mut due) = (0, 0, 0);
    let mut idle_since = None;
    stage.run(window, |stage, event| {
        match event {
            Event::Alarm(_) if let Some((start, used)) = idle_since => {
                if let (Some(before), Some(after)) = (used, processor_time()) {
                    let share = Duration::div_duration_f64(after - before, Instant::elapsed(&start));
                    println!("idle for {IDLE:?}: {:.3}% of a core", share * 100.0);
                }
                stage.exit();
            }
            Event::Alarm(_) => {
                let (before, start) = (profiler.report().frames_shown(), Instant::now());
                std::thread::sleep(BLOCK);
                let (slept, report) = (start.elapsed(), profiler.report());
                shown += report.frames_shown() - before;
                due += slept.div_duration_f64(report.refresh_period()).round() as u64;
            }
            Event::Transition(event) if event.kind != EventKind::End => {}
            Event::Transition(_) if round == ROUNDS => {
                let share = 100.0 * shown as f64 / due as f64;
                println!("app blocked {ROUNDS} times for {BLOCK:?}: {shown} frames shown of {due} due, {share:.1}%");
                println!("{}", profiler.report());
                idle_since = Some((Instant::now(), processor_time()));
                stage.set_alarm(stage.now() + IDLE);
            }
            Event::Resized(_) if round > 0 => {}
            Event::Resized(_) | Event::Transition(_) => {
                round += 1;
                stage.begin_transition(stage.root(), Transition::change_bounds().with_duration(2 * BLOCK))?;
                for (row, &card) in (0..).zip(&cards) {
                    stage.tree.set(card, prop::BOUNDS, place(row, round))?;
                }
                stage.set_alarm(stage.now() + BLOCK / 2);
            }
            _ => {}
        }
        Ok(())
    })
}

fn place(row: u32, round: u32) -> Rect {
    let left = if (row + round).is_multiple_of(2) { 20.0 } else { 200.0 };
    Rect::from_origin_size((left, 24.0 + 152.0 * f64::from(row)), (140.0, 120.0))
}

fn add_card(stage: &mut Stage, row: u32) -> Result<NodeId> {
    let card = stage.add(stage.root(), place(row, 0))?;
    stage.set_background(
        card,
        ShapeDrawable::rounded(16.0).with_fill(Color::from_rgb8(0x5B, 0x5F, 0xEF)),
    )?;
    stage
        .set_content(card, Label::new(format!("Card {row}")).with_color(Color::WHITE).centered())?;
    stage.tree.set(card, prop::ELEVATION, 4.0)?;
    Ok(card)
}

/// The time that all threads of this process have run for, where the system tells.
fn processor_time() -> Option<Duration> {
    let threads = std::fs::read_dir("/proc/self/task").ok()?;
    let nanos = threads.map(|thread| {
        let figures = std::fs::read_to_string(thread.ok()?.path().join("schedstat")).ok()?;
        figures.split(' ').next()?.parse::<u64>().ok()
    });
    nanos.sum::<Option<u64>>().map(Duration::from_nanos)
}

fn run_under_xvfb() -> std::io::Result<()> {
    let server = Xvfb::start([1280, 720])?;
    let mut again = Command::new(std::env::current_exe()?);
    let status = again.arg("--bench").env("DISPLAY", server.display()).status()?;
    status.success().then_some(()).ok_or_else(|| std::io::Error::other("the run under it failed"))
}
