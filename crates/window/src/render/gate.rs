//! Holding a frame back until Wayland's compositor has called for it.
//!
//! The compositor answers each frame with a callback once it wants the next, and sends none to a
//! hidden window. A driver waits for that inside `present`, where nothing can interrupt it. So the
//! render side waits here instead, and goes on taking commands.
//!
//! winit hears the callback on the main thread. While the app keeps that busy, frames go unasked.

use std::time::Duration;

use super::Clock;

/// A window that has had no callback for this long is hidden.
pub(super) const WITHHELD: Duration = Duration::from_millis(500);

#[derive(Debug, Default)]
pub(super) struct Gate {
    /// When the oldest frame was presented that has had no answer.
    unanswered: Option<Duration>,
}

impl Gate {
    pub(super) fn close(&mut self, now: Duration) {
        self.unanswered.get_or_insert(now);
    }

    /// Returns whether it was closed.
    pub(super) fn open(&mut self) -> bool {
        self.unanswered.take().is_some()
    }

    /// The earliest time for a frame, as far as is known now, or `None` to wait for the callback.
    pub(super) fn opens_at(&self, clock: &Clock) -> Option<Duration> {
        let Some(since) = self.unanswered else { return Some(Duration::ZERO) };
        let (now, hidden_from, moment) = (clock.now(), since + WITHHELD, clock.period() / 4);
        match clock.app_busy_since() {
            Some(busy) if busy < hidden_from => Some(busy + moment),
            // Nothing tells when the app gets busy, so that is looked at again.
            _ => (now < hidden_from).then_some(now + moment),
        }
    }
}
