//! Estimating a pointer's velocity from its recent positions.

use std::collections::VecDeque;
use std::time::Duration;

use rendernode_tree::kurbo::{Point, Vec2};

/// Samples older than this say nothing of the present velocity.
const HORIZON: Duration = Duration::from_millis(100);
/// A pointer that reported nothing for this long had stopped.
const PAUSE: Duration = Duration::from_millis(40);
/// Samples this close together count as one. Events that waited in a queue are stamped within
/// microseconds of each other, which would read as a huge speed.
const BURST: Duration = Duration::from_millis(2);

/// Fits a parabola to the last 100 ms of a stroke, and reports its slope at the end.
#[derive(Clone, Debug, Default)]
pub struct VelocityTracker {
    samples: VecDeque<(Duration, Point)>,
    /// When the burst began that the last sample stands for.
    burst: Duration,
}

impl VelocityTracker {
    /// A tracker with no samples.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a sample. One that is not finite is left out; one from the past starts a new stroke.
    pub fn add(&mut self, time: Duration, position: Point) {
        if !position.is_finite() {
            return;
        }
        match self.samples.back() {
            Some(&(last, _)) if time < last || time - last > PAUSE => self.samples.clear(),
            // A lift repeats the last position a little later, which would read as braking.
            Some(&(_, last)) if last == position => return,
            _ => {}
        }
        if self.samples.pop_back_if(|_| time - self.burst < BURST).is_none() {
            self.burst = time;
        }
        self.samples.push_back((time, position));
        while time - self.samples[0].0 > HORIZON {
            self.samples.pop_front();
        }
    }

    /// Pixels a second at the last sample; zero with fewer than two.
    pub fn velocity(&self) -> Vec2 {
        let Some(&(end, _)) = self.samples.back().filter(|_| self.samples.len() > 1) else {
            return Vec2::ZERO;
        };
        // Least squares over 1, u and q: three polynomials in time, orthogonal on these samples.
        let count = self.samples.len() as f64;
        let times = || self.samples.iter().map(|(time, _)| -(end - *time).as_secs_f64());
        let mean = times().sum::<f64>() / count;
        let moment = |power| times().map(|t| (t - mean).powi(power)).sum::<f64>();
        let (skew, variance) = (moment(3) / moment(2), moment(2) / count);
        let fit = |basis: &dyn Fn(f64) -> f64| {
            let weights = times().map(|t| basis(t - mean));
            let (sum, norm) =
                weights.zip(&self.samples).fold((Vec2::ZERO, 0.0), |(sum, norm), (w, s)| {
                    (sum + s.1.to_vec2() * w, norm + w * w)
                });
            sum / norm
        };
        let average = fit(&|u| u);
        if self.samples.len() == 2 {
            return average;
        }
        let at_end = average + fit(&|u| u * u - skew * u - variance) * (-2.0 * mean - skew);
        // A parabola through a sudden stop swings back, which the pointer did not.
        let onward = |at_end: f64, average: f64| if at_end * average > 0.0 { at_end } else { 0.0 };
        Vec2::new(onward(at_end.x, average.x), onward(at_end.y, average.y))
    }
}
