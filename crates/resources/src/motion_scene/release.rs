//! How the progress goes on once the finger has let go. Speeds are in progress a second.

use std::time::Duration;

use rendernode_animation::Endpoint;

use super::progress_at;

/// The end that a release heads for is the one that it would be nearer after so many seconds.
const LOOK_AHEAD: f64 = 1.0 / 3.0;
/// A spring is followed in such steps, for no longer than `LONGEST_SPRING`.
const STEP: Duration = Duration::from_millis(1);
const LONGEST_SPRING: usize = 60_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TouchUp {
    Complete,
    CompleteTo(Endpoint),
    /// As `CompleteTo`, and the finger cannot quite reach the other end.
    ReturnTo(Endpoint),
    Stop,
    Decelerate,
    DecelerateAndComplete,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spring {
    pub(super) mass: f64,
    pub(super) stiffness: f64,
    pub(super) damping: f64,
    /// It is at rest once it cannot swing further than this.
    pub(super) threshold: f64,
    /// Whether it bounces off the start and the end, or passes them.
    pub(super) walls: [bool; 2],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Release {
    pub(super) mode: TouchUp,
    pub(super) acceleration: f64,
    pub(super) top_speed: f64,
    pub(super) spring: Option<Spring>,
}

/// Progress as a function of the seconds since the release.
#[derive(Debug)]
pub(crate) struct Glide {
    pub(crate) seconds: f64,
    pub(crate) goal: f64,
    path: Path,
}

#[derive(Debug)]
enum Path {
    /// From a start, through stretches of steady acceleration: each a time, a first and a last speed.
    Stretches(f64, Vec<[f64; 3]>),
    /// The progress at each [`STEP`].
    Steps(Vec<f32>),
}

impl Glide {
    fn of(from: f64, goal: f64, stretches: Vec<[f64; 3]>) -> Self {
        let seconds = stretches.iter().map(|stretch| stretch[0]).sum();
        Self { seconds, goal, path: Path::Stretches(from, stretches) }
    }

    pub(crate) fn at(&self, mut seconds: f64) -> f64 {
        match &self.path {
            _ if seconds >= self.seconds => self.goal,
            Path::Stretches(from, stretches) => {
                let mut progress = *from;
                for &[lasts, first, last] in stretches.iter().filter(|stretch| stretch[0] > 0.0) {
                    let time = seconds.clamp(0.0, lasts);
                    progress += time * (first + (last - first) * time / lasts / 2.0);
                    seconds -= lasts;
                }
                progress.clamp(0.0, 1.0)
            }
            Path::Steps(steps) => {
                let at = seconds / STEP.as_secs_f64();
                let step = |index: usize| steps.get(index).map_or(self.goal, |&it| it.into());
                step(at as usize) + (step(at as usize + 1) - step(at as usize)) * at.fract()
            }
        }
    }
}

impl Release {
    /// How far a finger can take the progress.
    pub(crate) fn clamp(&self, progress: f64) -> f64 {
        // Many small steps may miss an end by a hair.
        let progress =
            if (progress - progress.round()).abs() < 1e-9 { progress.round() } else { progress };
        match self.mode {
            TouchUp::ReturnTo(Endpoint::End) => progress.clamp(0.01, 1.0),
            TouchUp::ReturnTo(Endpoint::Start) => progress.clamp(0.0, 0.99),
            _ => progress.clamp(0.0, 1.0),
        }
    }

    /// `None` if the progress stays where it is. `duration` is that of the transition.
    pub(crate) fn glide(&self, from: f64, mut speed: f64, duration: Duration) -> Option<Glide> {
        let coasts_to = from + speed * speed.abs() / self.acceleration / 2.0;
        let goal = match self.mode {
            TouchUp::Stop => return None,
            TouchUp::Decelerate => return Some(self.coast(from, speed, coasts_to)),
            TouchUp::DecelerateAndComplete if !(0.0..=1.0).contains(&coasts_to) => {
                return Some(self.coast(from, speed, coasts_to));
            }
            TouchUp::Complete | TouchUp::DecelerateAndComplete => {
                f64::from(from + speed * LOOK_AHEAD >= 0.5)
            }
            TouchUp::CompleteTo(end) => progress_at(end),
            TouchUp::ReturnTo(end) => {
                let goal = progress_at(end);
                if (from + speed - goal) * (1.0 - 2.0 * goal) > 1.0 {
                    speed = -speed;
                }
                goal
            }
        };
        (from != goal).then(|| {
            match self.spring.filter(|_| self.mode != TouchUp::DecelerateAndComplete) {
                Some(spring) => spring.pull(from, speed, goal),
                None => self.arrive(from, speed, goal, duration.as_secs_f64()),
            }
        })
    }

    /// Slows down until it stands, or meets an end.
    fn coast(&self, from: f64, speed: f64, coasts_to: f64) -> Glide {
        let goal = coasts_to.clamp(0.0, 1.0);
        let left = (2.0 * self.acceleration * (coasts_to - goal).abs()).sqrt();
        let lasts = (speed.abs() - left).max(0.0) / self.acceleration;
        Glide::of(from, goal, vec![[lasts, speed, left.copysign(speed)]])
    }

    /// Comes to a stand at the goal, with no leap in speed.
    fn arrive(&self, from: f64, speed: f64, goal: f64, patience: f64) -> Glide {
        let (sign, distance) = ((goal - from).signum(), (goal - from).abs());
        let (speed, rate) = (speed * sign, self.acceleration);
        let braking = |speed: f64| speed * speed / rate / 2.0;
        let stretches = if speed > 0.0 && braking(speed) >= distance {
            vec![[2.0 * distance / speed, speed, 0.0]]
        } else {
            let keeps_on =
                speed > 0.0 && (distance - braking(speed)) / speed + speed / rate < patience;
            let peak = (rate * distance + speed * speed / 2.0).sqrt().min(self.top_speed);
            let cruise = if keeps_on { speed } else { peak };
            let change = (cruise - speed).abs() / rate;
            let level = distance - change * (speed + cruise) / 2.0 - braking(cruise);
            vec![
                [change, speed, cruise],
                [level.max(0.0) / cruise, cruise, cruise],
                [cruise / rate, cruise, 0.0],
            ]
        };
        let signed =
            stretches.into_iter().map(|[lasts, first, last]| [lasts, first * sign, last * sign]);
        Glide::of(from, goal, signed.collect())
    }
}

impl Spring {
    fn pull(self, mut at: f64, mut speed: f64, goal: f64) -> Glide {
        let stiffness = self.stiffness / self.mass;
        let ratio = self.damping / (2.0 * (self.stiffness * self.mass).sqrt());
        let mut steps = Vec::new();
        // A spring too stiff for single precision is there at once.
        if let Ok(spring) = rendernode_animation::Spring::new(stiffness as f32, ratio as f32) {
            while (at - goal).hypot(speed / stiffness.sqrt()) > self.threshold
                && steps.len() < LONGEST_SPRING
            {
                steps.push(at as f32);
                (at, speed) = spring.state(at - goal, speed, STEP);
                at += goal;
                if self.walls[0] && at < 0.0 || self.walls[1] && at > 1.0 {
                    (at, speed) = (2.0 * at.clamp(0.0, 1.0) - at, -speed);
                }
            }
        }
        Glide { seconds: steps.len() as f64 * STEP.as_secs_f64(), goal, path: Path::Steps(steps) }
    }
}
