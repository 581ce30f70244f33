//! One frame a refresh.
//!
//! Frames begin on a grid, one period apart, so pacing holds where presenting never blocks. Where
//! it does block, the grid is moved to the moment that it let go, which keeps it on the display's.

use std::time::Duration;

#[derive(Debug, Default)]
pub(super) struct Pacer {
    /// Where on the grid the last frame began.
    last: Option<Duration>,
}

impl Pacer {
    /// The earliest time for the next frame.
    pub(super) fn next_start(&self, period: Duration) -> Duration {
        self.last.map_or(Duration::ZERO, |last| last + period)
    }

    /// Begins a frame. Returns its place on the grid, and how many places went by since the last.
    /// One that does not follow on from the last begins a new grid, and has missed none.
    pub(super) fn begin(
        &mut self,
        now: Duration,
        period: Duration,
        follows_on: bool,
    ) -> (Duration, u32) {
        let (start, missed) = match self.last.filter(|_| follows_on) {
            Some(last) => {
                let steps = (now.saturating_sub(last).div_duration_f64(period) as u32).max(1);
                (last + period * steps, steps - 1)
            }
            None => (now, 0),
        };
        self.last = Some(start);
        (start, missed)
    }

    /// Notes that the display held the frame back for `waited`, until `now`. Returns the whole
    /// periods that were lost by it.
    pub(super) fn held_back(&mut self, waited: Duration, now: Duration, period: Duration) -> u32 {
        // A shorter wait is the cost of the call, and not the display's doing.
        match self.last.take_if(|_| waited > period / 4) {
            Some(last) => {
                self.last = Some(now);
                now.saturating_sub(last).div_duration_f64(period) as u32
            }
            None => 0,
        }
    }
}
