//! The time that both threads go by.
//!
//! There are two scales. *Real* time runs from the window's creation and paces the frames.
//! *Animation* time stands still until the first frame is on screen and the pipelines are ready, so
//! that start-up takes nothing from the first animation.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// Assumed where the platform does not know its refresh rate.
const DEFAULT_MILLIHERTZ: u32 = 60_000;

pub(crate) struct Clock {
    read: Box<dyn Fn() -> Duration + Send + Sync>,
    /// The animation time of the first frame.
    first: Duration,
    state: Mutex<State>,
}

#[derive(Clone, Copy)]
struct State {
    period: Duration,
    /// The real time at which animation time began to run.
    started: Option<Duration>,
    /// The earliest real time at which a frame that is not begun yet can be on screen.
    next_show: Duration,
    /// When the main thread went into the app, if it is there now.
    app_busy: Option<Duration>,
}

fn period(millihertz: u32) -> Duration {
    Duration::from_secs(1000) / millihertz
}

impl Clock {
    pub(crate) fn new(
        read: impl Fn() -> Duration + Send + Sync + 'static,
        first: Duration,
    ) -> Self {
        let state = State {
            period: period(DEFAULT_MILLIHERTZ),
            started: None,
            next_show: Duration::ZERO,
            app_busy: None,
        };
        Self { read: Box::new(read), first, state: Mutex::new(state) }
    }

    /// The real time.
    pub(crate) fn now(&self) -> Duration {
        (self.read)()
    }

    /// A rate that is unknown or implausible leaves the last one.
    pub(crate) fn set_refresh_rate(&self, millihertz: Option<u32>) {
        if let Some(rate @ 10_000..=1_000_000) = millihertz {
            self.state().period = period(rate);
        }
    }

    pub(crate) fn set_app_busy(&self, since: Option<Duration>) {
        self.state().app_busy = since;
    }

    pub(super) fn app_busy_since(&self) -> Option<Duration> {
        self.state().app_busy
    }

    /// The animation time to make the app's next frame for.
    pub(crate) fn next_frame_time(&self) -> Duration {
        let State { period, next_show, .. } = *self.state();
        self.animation_time(next_show.max(self.now() + period))
    }

    /// The real time at which to begin the frame for an animation time, once that is known.
    pub(crate) fn start_of_frame_for(&self, time: Duration) -> Option<Duration> {
        let State { period, started, .. } = *self.state();
        Some(started?.checked_add(time.saturating_sub(self.first))?.saturating_sub(period))
    }

    pub(super) fn period(&self) -> Duration {
        self.state().period
    }

    /// Notes that a frame was begun at `start`, and returns the animation time at which it shows.
    pub(super) fn begin_frame(&self, start: Duration) -> Duration {
        let period = self.period();
        self.state().next_show = start + 2 * period;
        self.animation_time(start + period)
    }

    /// Lets animation time run, if it does not yet.
    pub(super) fn start(&self) {
        let now = self.now();
        self.state().started.get_or_insert(now);
    }

    fn animation_time(&self, real: Duration) -> Duration {
        self.first
            + self.state().started.map_or(Duration::ZERO, |started| real.saturating_sub(started))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
