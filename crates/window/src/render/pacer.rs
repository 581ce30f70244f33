//! One frame a refresh.
//!
//! Frames begin on a grid, one period apart, so pacing holds where presenting never blocks. Where
//! it does block, the grid is moved to the moment that it let go, which keeps it on the display's.
//!
//! Windows and macOS may round the rate down, as 59.94 Hz to 59. A grid at that rate would never be
//! blocked, and would drop a frame each second. So there it runs a little fast, and gives way
//! smoothly to the swapchain.

use std::time::Duration;

use super::screen::Pacing;

/// The grid's period, for a display that is said to have this one.
pub(super) fn grid_period(period: Duration, pacing: Pacing) -> Duration {
    match pacing {
        Pacing::Swapchain => period.div_f64(1.0 + period.as_secs_f64()),
        Pacing::Timer | Pacing::Callbacks => period,
    }
}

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

    /// Delays a grid that runs fast by `lead` in each period, for a frame that was `late`.
    pub(super) fn give_way(&mut self, late: Duration, period: Duration, lead: Duration) {
        if let Some(last) = &mut self.last {
            *last += late.saturating_sub(period / 8).min(2 * lead);
        }
    }

    /// Notes that the display called for a frame only `now`, and moves the grid there.
    pub(super) fn called(&mut self, now: Duration, period: Duration) {
        if let Some(last) = &mut self.last {
            let periods = now.saturating_sub(*last).div_duration_f64(period).round();
            *last = now.saturating_sub(period * periods as u32);
        }
    }

    /// Passes over the places that can no longer have a frame, and returns their number.
    pub(super) fn skip_to(&mut self, now: Duration, period: Duration) -> u32 {
        let Some(last) = &mut self.last else { return 0 };
        let lost = (now.saturating_sub(*last).div_duration_f64(period) as u32).saturating_sub(1);
        *last += period * lost;
        lost
    }
}
