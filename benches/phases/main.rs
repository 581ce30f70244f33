//! Criterion benchmarks of each CPU phase of a frame, from 100 to 100,000 nodes.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use rendernode::Stage;
use rendernode::compositor::Gpu;
use rendernode::input::hit_test;
use rendernode::tree::RenderTree;
use rendernode_benches::scene::{FRAME_TIME, Sprite, WINDOW};
use rendernode_benches::workload::{Form, Grid, add_sprites};
use rendernode_benches::{Result, Rig, bench_main, empty_stage, step};

const COUNTS: [usize; 4] = [100, 1_000, 10_000, 100_000];

fn main() -> ExitCode {
    bench_main(|| {
        let gpu = Gpu::new()?;
        let criterion = Criterion::default()
            .sample_size(15)
            .warm_up_time(Duration::from_millis(100))
            .measurement_time(Duration::from_millis(500))
            .nresamples(2_000)
            .configure_from_args();
        let mut phases = Phases { criterion, table: String::new() };
        let one_moving = |count| Sprite::sparse(count, 1);

        phases.add("tick/all move", |count| tick(&Sprite::swarm(count)));
        phases.add("tick/one moves", |count| tick(&one_moving(count)));
        phases.add("commit/all move", |count| commit(&Sprite::swarm(count)));
        phases.add("commit/one moves", |count| commit(&one_moving(count)));
        phases.add("layout/linear, resized", |count| layout(Form::linear(count)?, Form::resize));
        phases
            .add("layout/linear, one edited", |count| layout(Form::linear(count)?, Form::edit_one));
        phases.add("layout/constrained, resized", |count| {
            layout(Form::constrained(count)?, Form::resize)
        });
        phases.add("layout/constrained, one edited", |count| {
            layout(Form::constrained(count)?, Form::edit_one)
        });
        phases.add("transition start", transition_start);
        phases.add("hit test", hit_tests);
        phases.add("damage/all move", |count| damage(&gpu, &Sprite::swarm(count)));
        phases.add("damage/one moves", |count| damage(&gpu, &one_moving(count)));
        phases.finish();
        Ok(())
    })
}

/// Does the phase once, and returns the time of the part that counts.
trait Step: FnMut() -> Result<Duration> {}

impl<F: FnMut() -> Result<Duration>> Step for F {}

struct Phases {
    criterion: Criterion,
    /// A row of Markdown for each phase that ran.
    table: String,
}

impl Phases {
    fn add<S: Step>(&mut self, name: &str, build: impl Fn(usize) -> Result<S>) {
        let mut group = self.criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat);
        let medians = COUNTS.map(|count| {
            // Built only if the command line's filter lets it run.
            let (mut built, mut means) = (None, Vec::new());
            group.throughput(Throughput::Elements(count as u64));
            group.bench_function(BenchmarkId::from_parameter(count), |bencher| {
                let once = built.get_or_insert_with(|| build(count).expect("the scene is valid"));
                bencher.iter_custom(|times| {
                    let total: Duration =
                        (0..times).map(|_| once().expect("the step is valid")).sum();
                    means.push(total.div_f64(times as f64));
                    total
                });
            });
            means.sort_unstable();
            means.get(means.len() / 2).map_or(String::new(), |median| format!("{median:.1?}"))
        });
        group.finish();
        if medians.iter().any(|median| !median.is_empty()) {
            self.table += &format!("| {name} | {} |\n", medians.join(" | "));
        }
    }

    fn finish(self) {
        self.criterion.final_summary();
        let counts = COUNTS.map(|count| count.to_string()).join(" | ");
        print!(
            "| Phase, by nodes | {counts} |\n|---|{}\n{}",
            "--:|".repeat(COUNTS.len()),
            self.table
        );
    }
}

fn time<T>(work: impl FnOnce() -> Result<T>) -> Result<Duration> {
    let start = Instant::now();
    black_box(work()?);
    Ok(start.elapsed())
}

fn stage_of(sprites: &[Sprite]) -> Result<Stage> {
    let mut stage = empty_stage()?;
    add_sprites(&mut stage, sprites)?;
    Ok(stage)
}

fn tick(sprites: &[Sprite]) -> Result<impl Step + use<>> {
    let Stage { mut tree, mut animations, .. } = stage_of(sprites)?;
    Ok(move || {
        time(|| {
            animations.tick(&mut tree, animations.now() + FRAME_TIME);
            Ok(())
        })
    })
}

/// Making the commit and applying it.
fn commit(sprites: &[Sprite]) -> Result<impl Step + use<>> {
    let Stage { mut tree, mut animations, .. } = stage_of(sprites)?;
    let mut drawn = RenderTree::new();
    drawn.sync(&mut tree)?;
    Ok(move || {
        animations.tick(&mut tree, animations.now() + FRAME_TIME);
        drawn.clear_changes();
        time(|| Ok(drawn.sync(&mut tree)?))
    })
}

fn layout<T>(mut form: Form, change: fn(&mut Form) -> Result<T>) -> Result<impl Step> {
    Ok(move || time(|| change(&mut form)))
}

/// Capturing, changing the tree, capturing again, matching and starting the tracks.
fn transition_start(count: usize) -> Result<impl Step> {
    let mut stage = empty_stage()?;
    let mut grid = Grid::new(&mut stage.tree, count)?;
    let (mut drawn, mut now) = (RenderTree::new(), Duration::ZERO);
    Ok(move || {
        now += Grid::SETTLING_TIME;
        step(&mut stage, now)?;
        drawn.sync(&mut stage.tree)?;
        time(|| {
            grid.shuffle_in_transition(&mut stage)?;
            step(&mut stage, now)
        })
    })
}

/// All the nodes are siblings, which is the worst case.
fn hit_tests(count: usize) -> Result<impl Step> {
    let stage = stage_of(&Sprite::swarm(count))?;
    let mut rng = fastrand::Rng::with_seed(6);
    Ok(move || {
        let [x, y] = WINDOW.map(|length| rng.f64() * f64::from(length));
        time(|| Ok(hit_test(&stage.tree, (x, y))))
    })
}

/// World transforms, bounds and damage, as the compositor reports their time.
fn damage(gpu: &Gpu, sprites: &[Sprite]) -> Result<impl Step + use<>> {
    let mut rig = Rig::new(gpu)?;
    add_sprites(&mut rig.stage, sprites)?;
    rig.frame()?;
    Ok(move || {
        rig.wait()?;
        Ok(rig.frame()?.render.update_time)
    })
}
