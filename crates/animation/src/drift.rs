//! Changing a track's mind without a jolt.
//!
//! When a track takes over from another, or is given a new end, its own curve does not have the
//! value and velocity that are on screen. The difference is added to it as a *drift*, which dies
//! away. That works for any curve and any course, and leaves the track a pure function of time.

use rendernode_tree::Lanes;

use crate::time::{Nanos, nanos, seconds};
use crate::track::{add, has_momentum, least_visible_change, scale};
use crate::{Spring, Track};

const MILLISECOND: Nanos = 1_000_000;
/// The least time that a track takes to reach a new end.
pub(crate) const SHORTEST: Nanos = 150 * MILLISECOND;
/// The longest that an inherited velocity lasts, so that it cannot throw a slow track far off.
const LONGEST: Nanos = 500 * MILLISECOND;
/// A track that waits at least this long first brakes to a halt, in that time.
const BRAKING: Nanos = 100 * MILLISECOND;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Drift {
    start: Nanos,
    lasts: Nanos,
    /// The track's fraction at `start`.
    fraction: f64,
    offset: Lanes,
    velocity: Lanes,
    /// It dies away on this spring, or else on a cubic.
    spring: Option<Spring>,
}

impl Drift {
    pub(crate) fn end(&self) -> Nanos {
        self.start + self.lasts
    }

    pub(crate) fn map(&self, convert: impl Fn(Lanes) -> Lanes) -> Self {
        Self { offset: convert(self.offset), velocity: convert(self.velocity), ..*self }
    }

    pub(crate) fn offset(&self, time: Nanos, fraction: f64) -> Lanes {
        if time < self.start && self.fraction != 0.0 {
            // Seeking back from here must still lead to the track's first value.
            return scale(self.offset, (fraction / self.fraction).clamp(0.0, 1.0));
        }
        self.derivative(time.max(self.start), 0)
    }

    pub(crate) fn velocity(&self, time: Nanos) -> Lanes {
        if time < self.start { [0.0; 6] } else { self.derivative(time, 1) }
    }

    fn derivative(&self, time: Nanos, order: usize) -> Lanes {
        if time >= self.end() {
            return [0.0; 6];
        }
        let (elapsed, lasts) = (seconds(time - self.start), seconds(self.lasts));
        let (of_offset, of_velocity) = match self.spring.map(|spring| spring.response(elapsed)) {
            Some(response) => (response.of_offset, response.of_velocity),
            None => {
                let (t, left) = (elapsed / lasts, 1.0 - elapsed / lasts);
                let of_offset = [left * left * (1.0 + 2.0 * t), -6.0 * t * left / lasts];
                (of_offset, [elapsed * left * left, left * (1.0 - 3.0 * t)])
            }
        };
        add(scale(self.offset, of_offset[order]), scale(self.velocity, of_velocity[order]))
    }
}

/// When `spring` has brought all lanes to rest.
pub(crate) fn settling_time(spring: Spring, offset: Lanes, velocity: Lanes, least: f64) -> Nanos {
    let lanes = offset.into_iter().zip(velocity).filter(|lane| *lane != (0.0, 0.0));
    let time = |(x, v)| spring.settling_time(f64::from(x) / least, f64::from(v) / least);
    lanes.map(time).max().map_or(0, nanos)
}

impl Track {
    /// Makes it set out from `value`, and with `velocity` per second, in place of its own.
    /// Call this once its timing is set. Opacity and colour take no velocity.
    #[doc(hidden)]
    pub fn set_out(&mut self, value: Lanes, velocity: Lanes) {
        self.drift = None;
        self.move_end(0, value);
        if velocity == [0.0; 6] || self.span.end() == 0 || !has_momentum(self.key) {
            return;
        }
        if self.span.start >= BRAKING {
            let overrun = scale(velocity, seconds(BRAKING) / 2.0);
            self.move_end(0, add(value, overrun));
            self.set_drift(0, BRAKING, scale(overrun, -1.0), velocity, None);
        } else {
            let surplus = self.difference(velocity, self.velocity(0));
            let lasts = self.span.end().min(LONGEST);
            self.set_drift(0, lasts, [0.0; 6], surplus, self.easing.spring());
        }
    }

    /// Adds a velocity at its start, which its spring absorbs by its end.
    pub(crate) fn kick(&mut self, velocity: Lanes) {
        let (Some(spring), false) = (self.easing.spring(), velocity == [0.0; 6]) else { return };
        let (start, lasts, spring) = (self.span.start, self.span.period, Some(spring));
        let drift = Drift { start, lasts, fraction: 0.0, offset: [0.0; 6], velocity, spring };
        self.drift = Some(Box::new(drift));
    }

    /// Gives it a new end, keeping the value and the velocity that it has at `time`.
    pub(crate) fn redirect(&mut self, end: Lanes, time: Nanos) {
        if time <= self.span.start {
            return self.move_end(1, end);
        }
        let (value, velocity) = (self.value(time, false), self.velocity(time));
        self.drift = None;
        self.move_end(1, end);
        let offset = self.difference(value, self.value(time, false));
        let surplus = match has_momentum(self.key) {
            true => self.difference(velocity, self.velocity(time)),
            false => [0.0; 6],
        };
        let lasts = (self.span.end() - time).max(SHORTEST);
        self.set_drift(time, lasts, offset, surplus, self.easing.spring());
    }

    fn set_drift(
        &mut self,
        start: Nanos,
        lasts: Nanos,
        offset: Lanes,
        velocity: Lanes,
        spring: Option<Spring>,
    ) {
        let settle =
            |spring| settling_time(spring, offset, velocity, least_visible_change(self.key));
        let (lasts, fraction) = (spring.map_or(lasts, settle), self.fraction(start, false));
        self.drift = Some(Box::new(Drift { start, lasts, fraction, offset, velocity, spring }));
    }
}
