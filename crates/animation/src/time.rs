//! Play time: the clock that derives it from the caller's time, and the spans that lie on it.
//!
//! Play time is whole nanoseconds, so that stages and repeats meet exactly.

use std::time::Duration;

use crate::Spring;

pub(crate) type Nanos = i64;

/// Later than anything ends, yet safe to add to itself.
pub(crate) const FOREVER: Nanos = Nanos::MAX / 4;

pub(crate) const DEFAULT_DURATION: Duration = Duration::from_millis(300);

#[inline]
pub(crate) fn nanos(duration: Duration) -> Nanos {
    duration.as_nanos().min(FOREVER as u128) as Nanos
}

#[inline]
pub(crate) fn duration(nanos: Nanos) -> Duration {
    Duration::from_nanos(nanos.max(0) as u64)
}

#[inline]
pub(crate) fn seconds(nanos: Nanos) -> f64 {
    nanos as f64 * 1e-9
}

pub(crate) fn from_seconds(seconds: f64) -> Nanos {
    ((seconds * 1e9).round() as Nanos).clamp(-FOREVER, FOREVER)
}

/// How often an animation plays again after its first time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    /// This many more times.
    Count(u32),
    /// Until it is stopped.
    Forever,
}

/// Which way the repeats of an animation play.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RepeatMode {
    /// Each from the start.
    #[default]
    Restart,
    /// Back and forth.
    Reverse,
}

/// One of the two ends of an animation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Endpoint {
    /// Where it began.
    Start,
    /// Where it was going.
    End,
}

/// A stretch of play time, perhaps repeated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub(crate) start: Nanos,
    pub(crate) period: Nanos,
    pub(crate) repeat: Repeat,
    pub(crate) mode: RepeatMode,
    /// The instant between two rounds belongs to the later one, as it does for a list of frames.
    pub(crate) stepped: bool,
}

impl Span {
    #[inline]
    pub(crate) fn once(start: Nanos, period: Nanos) -> Self {
        Self { start, period, repeat: Repeat::Count(0), mode: RepeatMode::Restart, stepped: false }
    }

    #[inline]
    pub(crate) fn end(&self) -> Nanos {
        let length = match self.repeat {
            Repeat::Count(count) => self.period.saturating_mul(Nanos::from(count) + 1),
            Repeat::Forever => self.period.saturating_mul(FOREVER),
        };
        self.start.saturating_add(length).min(FOREVER)
    }

    /// The round that is playing at `time`, and how far into it that is.
    pub(crate) fn locate(&self, time: Nanos, backward: bool) -> (i64, Nanos) {
        let elapsed = time - self.start;
        if elapsed <= 0 {
            return (0, 0);
        }
        if time >= self.end() {
            let last = if let Repeat::Count(count) = self.repeat { count.into() } else { 0 };
            return (last, self.period);
        }
        match (elapsed / self.period, elapsed % self.period) {
            (round, 0) if !backward && !self.stepped => (round - 1, self.period),
            place => place,
        }
    }

    pub(crate) fn is_mirrored(&self, round: i64) -> bool {
        self.mode == RepeatMode::Reverse && round % 2 == 1
    }

    /// The input of the interpolator at `time`.
    pub(crate) fn progress(&self, time: Nanos, backward: bool) -> f64 {
        // A span of no length has happened as soon as it is reached, from either side.
        let time = if self.period == 0 && !backward { time + 1 } else { time };
        let (round, within) = self.locate(time, backward);
        let progress = match self.period {
            0 => f64::from(time > self.start),
            period => within as f64 / period as f64,
        };
        if self.is_mirrored(round) { 1.0 - progress } else { progress }
    }

    /// The growth of [`progress`](Self::progress) in a second.
    pub(crate) fn pace(&self, time: Nanos) -> f64 {
        if !(self.start..self.end()).contains(&time) {
            return 0.0;
        }
        let sign = if self.is_mirrored(self.locate(time, true).0) { -1.0 } else { 1.0 };
        sign / seconds(self.period)
    }
}

/// Play time as a function of the caller's time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Clock {
    since: Nanos,
    at: Nanos,
    /// Zero while paused, and infinite at a duration scale of zero.
    speed: f64,
    backward: bool,
    glide: Option<Glide>,
}

/// Play time on a spring, on its way to one end.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Glide {
    length: Nanos,
    velocity: f64,
    lasts: Nanos,
}

/// The least change of play time that a glide takes for visible, in seconds.
const GLIDE_RESOLUTION: f64 = 0.004;

impl Clock {
    pub(crate) fn new(now: Duration, at: Nanos, speed: f64, backward: bool) -> Self {
        Self { since: nanos(now), at, speed, backward, glide: None }
    }

    /// The same clock, drawn to the end that it faces by a spring.
    pub(crate) fn gliding(self, length: Nanos, velocity: f64) -> Self {
        let offset = seconds(self.at - self.goal(length));
        let [scaled_offset, scaled_velocity] = [offset, velocity].map(|x| x / GLIDE_RESOLUTION);
        let mut lasts = Spring::SMOOTH.settling_time(scaled_offset, scaled_velocity).as_secs_f64();
        // A critically damped spring that is thrown hard enough passes its goal once: stop there.
        let crossing = -offset / (velocity + Spring::SMOOTH.frequency() * offset);
        if crossing >= 0.0 {
            lasts = lasts.min(crossing);
        }
        Self { glide: Some(Glide { length, velocity, lasts: from_seconds(lasts) }), ..self }
    }

    /// Goes on from where it is at `now`, at another speed.
    pub(crate) fn with_speed(self, now: Duration, length: Nanos, speed: f64) -> Self {
        let clock = Self::new(now, self.time(now).min(length), speed, self.backward);
        match self.glide {
            Some(_) if speed > 0.0 => clock.gliding(length, self.rate(now)),
            _ => clock,
        }
    }

    pub(crate) fn is_paused(&self) -> bool {
        self.speed == 0.0
    }

    pub(crate) fn is_backward(&self) -> bool {
        self.backward
    }

    /// Whether it reaches `time` from a later one, which decides the instant between two rounds.
    #[inline]
    pub(crate) fn comes_back_to(&self, time: Nanos) -> bool {
        self.backward && (time != self.at || time <= 0)
    }

    /// Whether it simply runs forward.
    pub(crate) fn is_steady(&self) -> bool {
        !self.is_paused() && !self.backward && self.glide.is_none()
    }

    /// The play time at which an animation of this length is over.
    pub(crate) fn goal(&self, length: Nanos) -> Nanos {
        if self.backward { 0 } else { length }
    }

    #[inline]
    fn elapsed(&self, now: Duration) -> Nanos {
        let elapsed = (nanos(now) - self.since).max(0);
        match self.speed {
            1.0 => elapsed,
            f64::INFINITY => 2 * FOREVER,
            speed => ((elapsed as f64 * speed).round() as Nanos).min(FOREVER),
        }
    }

    #[inline]
    pub(crate) fn time(&self, now: Duration) -> Nanos {
        let elapsed = self.elapsed(now);
        match self.glide {
            None if self.backward => (self.at - elapsed).max(0),
            None => (self.at + elapsed).min(FOREVER),
            Some(glide) => {
                let offset = from_seconds(self.glide_state(glide, elapsed)[0]);
                (self.goal(glide.length) + offset).clamp(0, glide.length)
            }
        }
    }

    /// Seconds of play time in a second, as if the duration scale were 1.
    pub(crate) fn rate(&self, now: Duration) -> f64 {
        match self.glide {
            Some(glide) => self.glide_state(glide, self.elapsed(now))[1],
            None if self.is_paused() => 0.0,
            None if self.backward => -1.0,
            None => 1.0,
        }
    }

    fn glide_state(&self, glide: Glide, elapsed: Nanos) -> [f64; 2] {
        if elapsed >= glide.lasts {
            return [0.0; 2];
        }
        let offset = seconds(self.at - self.goal(glide.length));
        Spring::SMOOTH.response(seconds(elapsed)).apply([offset, glide.velocity])
    }

    /// The caller's time at which a clock with no glide reads `time`, or `None` if it never does.
    pub(crate) fn when(&self, time: Nanos) -> Option<Duration> {
        self.after(if self.backward { self.at - time } else { time - self.at })
    }

    /// When an animation of this length is over, if ever.
    pub(crate) fn arrival(&self, length: Nanos) -> Option<Duration> {
        match self.glide {
            Some(glide) => self.after(glide.lasts),
            None => self.when(self.goal(length)),
        }
    }

    /// When, from `now` on, something that moves between these play times next does so.
    pub(crate) fn next_change(&self, now: Duration, start: Nanos, end: Nanos) -> Option<Duration> {
        if self.is_paused() || self.arrival(end).is_some_and(|arrival| arrival <= now) {
            return None;
        }
        Some(self.when(start).filter(|_| self.is_steady()).map_or(now, |when| when.max(now)))
    }

    fn after(&self, elapsed: Nanos) -> Option<Duration> {
        let wait = (elapsed.max(0) as f64 / self.speed).ceil();
        (wait < (FOREVER / 4) as f64).then(|| duration(self.since + wait as Nanos))
    }
}
