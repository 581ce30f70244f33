//! Frame times, and who is to blame for missed frames.

use std::collections::VecDeque;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// A part of the work on a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FramePhase {
    /// The app's side: input, ticking, layout and transitions.
    App,
    /// Applying the commit and sampling the tracks.
    Sample,
    /// Working out transforms and damage.
    Update,
    /// Walking the damaged nodes, and making rasters of text and paths.
    Paint,
    /// Uploading, recording the passes and submitting them.
    Encode,
    /// Waiting for the GPU and the display to take the frame.
    Present,
    /// None of ours: the system ran the render thread late.
    System,
}

impl FramePhase {
    pub(crate) const ALL: [Self; 7] = [
        Self::App,
        Self::Sample,
        Self::Update,
        Self::Paint,
        Self::Encode,
        Self::Present,
        Self::System,
    ];
}

/// The time of each [`FramePhase`] in one frame.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Times(pub(crate) [Duration; FramePhase::ALL.len()]);

impl Times {
    pub(crate) fn add(&mut self, phase: FramePhase, time: Duration) {
        self.0[phase as usize] += time;
    }

    pub(crate) fn of(&self, phase: FramePhase) -> Duration {
        self.0[phase as usize]
    }

    /// The time on the render side, which works beside the app.
    pub(crate) fn render_time(&self) -> Duration {
        self.0[FramePhase::Sample as usize..].iter().sum()
    }

    pub(crate) fn longest_render_phase(&self) -> FramePhase {
        let phases = FramePhase::ALL.into_iter().skip(FramePhase::Sample as usize);
        phases.max_by_key(|&phase| self.of(phase)).unwrap_or(FramePhase::System)
    }
}

/// A handle to a window's frame times and overlays. Clones share them, on any thread.
#[derive(Clone, Debug)]
pub struct Profiler(Arc<Mutex<Profile>>);

#[derive(Debug, Default)]
pub(crate) struct Profile {
    pub(crate) recent: VecDeque<Times>,
    shown: u64,
    missed: [u64; FramePhase::ALL.len()],
    period: Duration,
    pub(crate) shows_graph: bool,
    pub(crate) shows_damage: bool,
}

impl Profile {
    pub(crate) fn overlays(&self) -> [bool; 2] {
        [self.shows_graph, self.shows_damage]
    }

    pub(crate) fn add_frame(&mut self, times: Times, period: Duration) {
        self.period = period;
        if self.recent.len() == Profiler::HISTORY {
            self.recent.pop_front();
        }
        self.recent.push_back(times);
        self.shown += 1;
    }

    pub(crate) fn add_missed(&mut self, blame: FramePhase, frames: u32) {
        self.missed[blame as usize] += u64::from(frames);
    }
}

impl Profiler {
    /// How many of the latest frames the percentiles cover.
    pub const HISTORY: usize = 2048;

    pub(crate) fn new() -> Self {
        Self(Arc::default())
    }

    /// The figures since the window opened, or since the last [`reset`](Self::reset).
    pub fn report(&self) -> Report {
        let profile = self.lock();
        Report {
            recent: profile.recent.iter().copied().collect(),
            shown: profile.shown,
            missed: profile.missed,
            period: profile.period,
        }
    }

    /// Forgets the frames so far.
    pub fn reset(&self) {
        let mut profile = self.lock();
        profile.recent.clear();
        (profile.shown, profile.missed) = Default::default();
    }

    /// Shows or hides, from the next frame on, a graph of the latest frames' times by phase.
    pub fn show_graph(&self, show: bool) {
        self.lock().shows_graph = show;
    }

    /// Shows or hides, from the next frame on, a tint over what each frame drew again.
    pub fn show_damage(&self, show: bool) {
        self.lock().shows_damage = show;
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, Profile> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A window's frames in figures. It prints as a small table.
#[derive(Clone, Debug)]
pub struct Report {
    recent: Vec<Times>,
    shown: u64,
    missed: [u64; FramePhase::ALL.len()],
    period: Duration,
}

impl Report {
    /// The time between two refreshes of the display; zero until a frame has been counted.
    pub fn refresh_period(&self) -> Duration {
        self.period
    }

    /// The frames that were presented.
    pub fn frames_shown(&self) -> u64 {
        self.shown
    }

    /// The refreshes that went by without a frame while something was moving.
    pub fn frames_missed(&self) -> u64 {
        self.missed.iter().sum()
    }

    /// The missed frames for which this phase is to blame.
    pub fn missed_by(&self, phase: FramePhase) -> u64 {
        self.missed[phase as usize]
    }

    /// The time on the render side that this fraction of the frames kept within: 0.5 is the median.
    pub fn frame_time(&self, fraction: f64) -> Duration {
        self.percentile(fraction, Times::render_time)
    }

    /// The same for one phase.
    pub fn phase_time(&self, phase: FramePhase, fraction: f64) -> Duration {
        self.percentile(fraction, |times| times.of(phase))
    }

    fn percentile(&self, fraction: f64, time: impl Fn(&Times) -> Duration) -> Duration {
        let mut times: Vec<_> = self.recent.iter().map(time).collect();
        times.sort_unstable();
        let rank = (fraction.min(1.0) * times.len() as f64).ceil() as usize;
        times.get(rank.saturating_sub(1)).copied().unwrap_or_default()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} frames shown, {} missed", self.shown, self.frames_missed())?;
        if !self.period.is_zero() {
            write!(f, ", at {:.0} Hz", self.period.as_secs_f64().recip())?;
        }
        write!(f, "\n{:<8}{:>8}{:>8}{:>8}{:>8}{:>8}", "ms", "p50", "p90", "p99", "max", "missed")?;
        let mut row = |name: &str, time: &dyn Fn(f64) -> Duration, missed: u64| {
            write!(f, "\n{name:<8}")?;
            for fraction in [0.5, 0.9, 0.99, 1.0] {
                write!(f, "{:>8.2}", time(fraction).as_secs_f64() * 1e3)?;
            }
            write!(f, "{missed:>8}")
        };
        for phase in FramePhase::ALL {
            let name = format!("{phase:?}").to_lowercase();
            row(&name, &|fraction| self.phase_time(phase, fraction), self.missed_by(phase))?;
        }
        row("frame", &|fraction| self.frame_time(fraction), self.frames_missed())
    }
}
