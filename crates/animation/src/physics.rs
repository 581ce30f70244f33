//! Springs and flings, solved in closed form so that they are functions of time like any curve.

use std::time::Duration;

use crate::Result;
use crate::error::{require, require_positive};

/// Motion is at rest once it is within this part of the least visible change...
const REST_DISTANCE: f64 = 0.75;
/// ...and would take longer than a frame of 16 ms to cover that.
const REST_SPEED: f64 = REST_DISTANCE / 0.016;

/// A damped spring with a mass of 1. The default has stiffness 1500 and damping ratio 0.5.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spring {
    stiffness: f32,
    damping_ratio: f32,
}

/// Distance from rest and velocity after some time, for each unit of either at the start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Response {
    pub(crate) of_offset: [f64; 2],
    pub(crate) of_velocity: [f64; 2],
}

impl Response {
    pub(crate) fn apply(self, [offset, velocity]: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|i| self.of_offset[i] * offset + self.of_velocity[i] * velocity)
    }
}

impl Spring {
    /// Arrives in about half a second and does not bounce: stiffness 200, damping ratio 1.
    pub const SMOOTH: Self = Self { stiffness: 200.0, damping_ratio: 1.0 };
    /// Quick, with a hint of a bounce: stiffness 500, damping ratio 0.8.
    pub const SNAPPY: Self = Self { stiffness: 500.0, damping_ratio: 0.8 };
    /// Swings past its end a few times: stiffness 200, damping ratio 0.5.
    pub const BOUNCY: Self = Self { stiffness: 200.0, damping_ratio: 0.5 };

    /// No spring is followed for longer than this, not even an undamped one.
    pub const LONGEST: Duration = Duration::from_secs(600);

    /// A spring that bounces if `damping_ratio` is below 1.
    pub fn new(stiffness: f32, damping_ratio: f32) -> Result<Self> {
        require_positive(stiffness.into(), "the stiffness of a spring")?;
        let usable = damping_ratio.is_finite() && damping_ratio >= 0.0;
        require(usable, "the damping ratio of a spring", "be finite and not negative")?;
        Ok(Self { stiffness, damping_ratio })
    }

    /// The distance from rest and the velocity per second, `time` after it had these.
    pub fn state(self, offset: f64, velocity: f64, time: Duration) -> (f64, f64) {
        self.response(time.as_secs_f64()).apply([offset, velocity]).into()
    }

    /// How long it takes from standstill to come to rest within a thousandth of its way.
    pub fn duration(self) -> Duration {
        self.settling_time(1000.0, 0.0)
    }

    /// When it first is at rest. Lengths are in least visible changes.
    pub(crate) fn settling_time(self, offset: f64, velocity: f64) -> Duration {
        const STEP: Duration = Duration::from_millis(4);
        let step = self.response(STEP.as_secs_f64());
        let (mut state, mut time) = ([offset, velocity], Duration::ZERO);
        while (state[0].abs() >= REST_DISTANCE || state[1].abs() >= REST_SPEED)
            && time < Self::LONGEST
        {
            (state, time) = (step.apply(state), time + STEP);
        }
        time
    }

    /// The angular frequency that it would swing with if it were not damped.
    pub(crate) fn frequency(self) -> f64 {
        f64::from(self.stiffness).sqrt()
    }

    pub(crate) fn response(self, seconds: f64) -> Response {
        let (stiffness, ratio) = (f64::from(self.stiffness), f64::from(self.damping_ratio));
        let damping = ratio * self.frequency();
        let frequency = (stiffness * (1.0 - ratio * ratio).abs()).sqrt();
        // The envelope times the cosine, and times the sine over the frequency; hyperbolic ones
        // if the spring is overdamped.
        let (even, odd) = if ratio > 1.0 {
            let slow = (-stiffness / (damping + frequency) * seconds).exp();
            let fast = (-(damping + frequency) * seconds).exp();
            ((slow + fast) * 0.5, (slow - fast) * 0.5 / frequency)
        } else {
            let envelope = (-damping * seconds).exp();
            let (sin, cos) = (frequency * seconds).sin_cos();
            (envelope * cos, envelope * if ratio == 1.0 { seconds } else { sin / frequency })
        };
        Response {
            of_offset: [even + damping * odd, -stiffness * odd],
            of_velocity: [odd, even - damping * odd],
        }
    }
}

impl Default for Spring {
    fn default() -> Self {
        Self { stiffness: 1500.0, damping_ratio: 0.5 }
    }
}

/// A glide that friction slows down, and that stops early at a bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fling {
    velocity: f64,
    friction: f64,
    bounds: (f64, f64),
}

impl Fling {
    /// A fling that starts with `velocity` per second, with a friction of 1 and no bounds.
    pub fn new(velocity: f64) -> Self {
        Self { velocity, friction: 1.0, bounds: (f64::NEG_INFINITY, f64::INFINITY) }
    }

    /// Higher friction stops it sooner.
    #[must_use]
    pub fn with_friction(self, friction: f64) -> Self {
        Self { friction, ..self }
    }

    /// It stops on reaching either value.
    #[must_use]
    pub fn with_bounds(self, min: f64, max: f64) -> Self {
        Self { bounds: (min, max), ..self }
    }

    /// The distance covered and the velocity after `time`, whatever the bounds.
    pub fn state(self, time: Duration) -> (f64, f64) {
        let velocity = self.velocity * (-self.drag() * time.as_secs_f64()).exp();
        ((self.velocity - velocity) / self.drag(), velocity)
    }

    /// The part of its speed that it loses in a second, as an exponent.
    pub(crate) fn drag(self) -> f64 {
        4.2 * self.friction
    }

    /// Where it stops, and after how many seconds.
    pub(crate) fn stop(self, from: f64, least_visible: f64) -> Result<(f64, f64)> {
        let (min, max) = self.bounds;
        require(self.velocity.is_finite(), "the velocity of a fling", "be finite")?;
        require_positive(self.friction, "the friction of a fling")?;
        require(min <= max, "the lower bound of a fling", "not be above the upper one")?;
        let speed = self.velocity.abs();
        let reach = (speed - REST_SPEED * least_visible).max(0.0) / self.drag();
        let to = (from + reach.copysign(self.velocity)).clamp(min, max);
        let covered = ((to - from) * self.velocity.signum()).clamp(0.0, reach);
        let lost = if covered > 0.0 { covered * self.drag() / speed } else { 0.0 };
        Ok((to, -(-lost).ln_1p() / self.drag()))
    }
}
