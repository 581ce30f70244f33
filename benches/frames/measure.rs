//! Taking the times.
//!
//! Only ratios count, so all programs take turns and a busy moment slows them alike. A turn is a
//! few frames, of which the first is not timed: it finds the caches full of another program's data.

use std::time::{Duration, Instant};

use rendernode::compositor::Gpu;
use rendernode_benches::workload::Form;
use rendernode_benches::{Cost, Program, Result, Workload, wait};

/// The frames that each program draws before its first turn.
pub(crate) const WARM_UP: u32 = 10;
const TURN: usize = 5;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Ours,
    /// Ours, drawn as a window draws it.
    InWindow,
    Floor,
}

pub(crate) struct Entry {
    program: Box<dyn Program>,
    series: Series,
}

/// The timed frames of one program.
pub(crate) struct Series {
    pub(crate) workload: Workload,
    pub(crate) role: Role,
    pub(crate) samples: Vec<Sample>,
}

#[derive(Clone, Copy)]
pub(crate) struct Sample {
    /// Until `queue.submit` returned.
    pub(crate) cpu: Duration,
    /// Until the device was idle.
    pub(crate) frame: Duration,
    pub(crate) cost: Cost,
}

impl Entry {
    pub(crate) fn new(workload: Workload, role: Role, program: Box<dyn Program>) -> Self {
        Self { program, series: Series { workload, role, samples: Vec::new() } }
    }
}

impl Series {
    pub(crate) fn median<T: Ord>(&self, of: impl Fn(&Sample) -> T) -> T {
        median(self.samples.iter().map(of).collect())
    }

    pub(crate) fn most<T: Ord + Default>(&self, of: impl Fn(&Sample) -> T) -> T {
        self.samples.iter().map(of).max().unwrap_or_default()
    }

    pub(crate) fn cpu_ms(&self) -> f64 {
        ms(self.median(|sample| sample.cpu))
    }

    pub(crate) fn frame_ms(&self) -> f64 {
        ms(self.median(|sample| sample.frame))
    }
}

/// Times `frames` frames of each entry.
pub(crate) fn interleaved(gpu: &Gpu, mut entries: Vec<Entry>, frames: u32) -> Result<Vec<Series>> {
    for entry in &mut entries {
        for _ in 0..WARM_UP {
            sample(gpu, entry.program.as_mut())?;
        }
    }
    for done in (0..frames as usize).step_by(TURN) {
        for Entry { program, series } in &mut entries {
            sample(gpu, program.as_mut())?;
            for _ in 0..TURN.min(frames as usize - done) {
                series.samples.push(sample(gpu, program.as_mut())?);
            }
        }
    }
    Ok(entries.into_iter().map(|entry| entry.series).collect())
}

/// The median times in which 100 and 1,000 constrained views are laid out, taking turns.
pub(crate) fn constraint_layout() -> Result<[Duration; 2]> {
    const TURNS: usize = 40;
    let mut forms = [Form::constrained(100)?, Form::constrained(1_000)?];
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..TURNS {
        for (form, times) in forms.iter_mut().zip(&mut times) {
            form.resize()?;
            for _ in 0..TURN {
                let start = Instant::now();
                form.resize()?;
                times.push(start.elapsed());
            }
        }
    }
    Ok(times.map(median))
}

/// Times the next frame.
pub(crate) fn sample(gpu: &Gpu, program: &mut dyn Program) -> Result<Sample> {
    program.prepare()?;
    let start = Instant::now();
    let cost = program.frame()?;
    let cpu = start.elapsed();
    wait(gpu)?;
    Ok(Sample { cpu, frame: start.elapsed(), cost })
}

pub(crate) fn median<T: Ord>(mut values: Vec<T>) -> T {
    values.sort_unstable();
    values.swap_remove(values.len() / 2)
}

pub(crate) fn ms(time: Duration) -> f64 {
    time.as_nanos() as f64 / 1e6
}
