//! What long lists cost: a lazy one of a thousand and of a million items, and a plain one.
//!
//! Times are of cpu, from the change until `queue.submit` returns, and are medians of rounds in
//! which the lists take turns.

use std::cell::RefCell;
use std::process::ExitCode;
use std::rc::Rc;
use std::time::{Duration, Instant};

use rendernode::compositor::Gpu;
use rendernode::prelude::*;
use rendernode::tree::RenderTree;
use rendernode_benches::{Result, Rig, bench_main, mail, step};
use rendernode_testing::CountingAllocator;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

const SIZE: Size = Size::new(400.0, 720.0);
const COUNTS: [u64; 2] = [1000, 1_000_000];
const STEPS: [&str; 5] =
    ["First frame", "A fling's slowest frame", "A jump", "A resize", "The start of a removal"];
const ROUNDS: u64 = 21;
const PLAIN_ROWS: u64 = 5000;

fn main() -> ExitCode {
    bench_main(|| {
        let gpu = Gpu::new()?;
        lazy(&gpu)?;
        plain(&gpu)?;
        numbers()
    })
}

/// The milliseconds of a change and of the frame that shows it.
fn time(rig: &mut Rig, change: impl FnOnce(&mut Stage) -> rendernode::Result<()>) -> Result<f64> {
    let start = Instant::now();
    change(&mut rig.stage)?;
    rig.frame()?;
    let cpu = start.elapsed();
    rig.wait().map(|()| cpu.as_secs_f64() * 1e3)
}

fn median(times: impl Iterator<Item = f64>) -> f64 {
    let mut times = Vec::from_iter(times);
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn lazy(gpu: &Gpu) -> Result<()> {
    let mut rig = Rig::new(gpu)?;
    let mut rounds = Vec::new();
    // The first round compiles pipelines and fills caches.
    for round in 0..=ROUNDS {
        let [small, large] = COUNTS.map(|count| lazy_round(&mut rig, count, round));
        rounds.push([small?, large?]);
    }
    let figure =
        |list: usize, step: usize| median(rounds[1..].iter().map(|round| round[list][step]));
    println!("| Lazy list | 1,000 items | 1,000,000 items | Ratio |\n|---|--:|--:|--:|");
    for (step, name) in STEPS.iter().enumerate() {
        let [small, large] = [0, 1].map(|list| figure(list, step));
        println!("| {name} | {small:.2} ms | {large:.2} ms | {:.2} |", large / small);
    }
    let [small, large] = [0, 1].map(|list| figure(list, STEPS.len()));
    let growth = (large - small) / (COUNTS[1] - COUNTS[0]) as f64;
    println!(
        "| Heap | {:.0} KB | {:.0} KB | {growth:.3} bytes an item |\n",
        small / 1e3,
        large / 1e3
    );
    Ok(())
}

/// The time of each of the [`STEPS`], and then the bytes that removing the list gives back.
fn lazy_round(rig: &mut Rig, count: u64, round: u64) -> Result<[f64; 6]> {
    let keys = Rc::new(RefCell::new(Vec::from_iter(0..count)));
    rig.stage.resize(SIZE)?;
    let (list, own_keys) = (mail::scroller(&mut rig.stage)?, keys.clone());
    let first = time(rig, |stage| {
        stage.set_items(
            list,
            count as usize,
            move |index| own_keys.borrow()[index],
            |stage, row| mail::show(stage, row.node, &mail::strings(row.key % COUNTS[0])),
        )
    })?;
    let far = (count - 800 + 29 * round) as usize;
    let jump = time(rig, |stage| stage.scroll_to(list, ScrollTo::item(far)))?;
    let resize = time(rig, |stage| stage.resize(SIZE + Size::new(20.0, 0.0)))?;

    keys.borrow_mut().remove(far + 2);
    let removal = time(rig, |stage| {
        stage.begin_transition(list, Transition::auto())?;
        stage.reload_items(list, count as usize - 1)
    })?;
    rig.skip(Duration::from_secs(2));
    time(rig, |_| Ok(()))?;

    // At 8,000 pixels a second, which is the fastest.
    let mut slowest = 0.0_f64;
    for (step, phase) in [Phase::Down, Phase::Move, Phase::Move, Phase::Up].into_iter().enumerate()
    {
        let event = InputEvent::mouse(phase, (200.0, 600.0 - 80.0 * step as f64));
        let happened = Duration::from_millis(10 * step as u64);
        slowest = slowest.max(time(rig, |stage| stage.dispatch(happened, event, |_, _| Ok(())))?);
    }
    while rig.stage.is_running() {
        slowest = slowest.max(time(rig, |_| Ok(()))?);
    }

    let held = CountingAllocator::held();
    rig.stage.tree.remove(list)?;
    time(rig, |_| Ok(()))?;
    Ok([first, slowest, jump, resize, removal, (held - CountingAllocator::held()) as f64])
}

fn plain(gpu: &Gpu) -> Result<()> {
    let mails = Vec::from_iter((0..PLAIN_ROWS).map(mail::strings));
    let mut rounds = Vec::new();
    for _ in 0..5 {
        let mut rig = Rig::new(gpu)?;
        rig.stage.resize(SIZE)?;
        let warm_up = mail::plain(&mut rig.stage, &mails[..20])?;
        time(&mut rig, |_| Ok(()))?;
        time(&mut rig, |stage| Ok(stage.tree.remove(warm_up)?))?;

        let (held, start) = (CountingAllocator::held(), Instant::now());
        let per_row = || (CountingAllocator::held() - held) as f64 / PLAIN_ROWS as f64 / 1e3;
        let list = mail::plain(&mut rig.stage, &mails)?;
        let building = start.elapsed().as_secs_f64() * 1e3;
        let (first, fresh) = (time(&mut rig, |_| Ok(()))?, per_row());
        time(&mut rig, |stage| mail::change_theme(stage, list))?;
        let mut resize = |from: f64| -> Result<f64> {
            let size = |step| Size::new(from + 4.0 * f64::from(step), SIZE.height);
            let times = (1..=9).map(|step| time(&mut rig, |stage| stage.resize(size(step))));
            Ok(median(times.collect::<Result<Vec<_>>>()?.into_iter()))
        };
        let (narrow, wide) = (resize(SIZE.width)?, resize(1000.0)?);
        let resized = per_row();
        let tap = time(&mut rig, |stage| {
            stage.begin_transition(list, Transition::auto())?;
            let row = stage.tree.descendants(list).nth(2).unwrap_or(list);
            Ok(stage.tree.set(row, prop::BACKGROUND_COLOR, Color::BLACK)?)
        })?;
        rounds.push([building, first, narrow, wide, tap, fresh, resized, per_row()]);
    }
    println!("| Plain list of 5,000 rows | |\n|---|--:|");
    let names = [
        ("Building the nodes", "ms"),
        ("First frame", "ms"),
        ("A resize step, where previews wrap", "ms"),
        ("A resize step, where all fits", "ms"),
        ("The start of a transition that changes one row", "ms"),
        ("Heap for each row", "KB"),
        ("The same after a change of theme and the resizes", "KB"),
        ("The same with the buffers that the transition keeps", "KB"),
    ];
    for (index, (name, unit)) in names.iter().enumerate() {
        println!("| {name} | {:.1} {unit} |", median(rounds.iter().map(|round| round[index])));
    }
    Ok(())
}

/// Labels whose strings are new in each frame, up to the commit.
fn numbers() -> Result<()> {
    let (mut stage, mut drawn, mut rng) =
        (Stage::new(), RenderTree::new(), fastrand::Rng::with_seed(1));
    let cells = (0..500).map(|_| stage.add(stage.root(), Rect::new(0.0, 0.0, 80.0, 20.0)));
    let cells = cells.collect::<rendernode::Result<Vec<_>>>()?;
    let frame = |_| -> Result<f64> {
        let start = Instant::now();
        for &cell in &cells {
            stage.set_content(cell, Label::new(format!("{:.2}", rng.f64() * 1e5)))?;
        }
        step(&mut stage, Duration::ZERO)?;
        drawn.sync(&mut stage.tree)?;
        Ok(start.elapsed().as_secs_f64() * 1e3)
    };
    let times = (0..200).map(frame).collect::<Result<Vec<_>>>()?;
    println!(
        "\nMaking, shaping and recording 500 new numbers: {:.2} ms",
        median(times.into_iter())
    );
    Ok(())
}
