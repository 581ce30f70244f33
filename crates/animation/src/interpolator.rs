//! Curves from the fraction of time that has passed to the fraction of the way that is done.

use std::f64::consts::{PI, TAU};
use std::fmt;
use std::sync::Arc;

use rendernode_tree::kurbo::{BezPath, CubicBez, ParamCurve, ParamCurveExtrema, Point};

use crate::error::require;
use crate::shared::Shared;
use crate::{Result, Spring};

/// Maps a fraction of an animation's time to a fraction of its way. It is cheap to clone.
///
/// The default is [`ACCELERATE_DECELERATE`](Self::ACCELERATE_DECELERATE).
#[derive(Clone, PartialEq)]
pub struct Interpolator(Curve);

#[derive(Clone, Debug, PartialEq)]
enum Curve {
    Linear,
    AccelerateDecelerate,
    Accelerate(f64),
    Decelerate(f64),
    Anticipate(f64),
    Overshoot(f64),
    AnticipateOvershoot(f64),
    Bounce,
    Cycle(f64),
    Cubic([f32; 4]),
    Path(Arc<[CubicBez]>),
    /// A spring let go from rest, over this many seconds.
    Spring(Spring, f64),
    /// A speed that falls to `exp(-x)` of what it was.
    Decay(f64),
    Custom(Shared<dyn Fn(f64) -> f64 + Send + Sync>),
}

/// How far a path may miss its ends or step back, to forgive numbers rounded in a file.
const PATH_SLACK: f64 = 1e-4;

impl Interpolator {
    /// A constant speed.
    pub const LINEAR: Self = Self(Curve::Linear);
    /// Half a cosine wave: slow at both ends.
    pub const ACCELERATE_DECELERATE: Self = Self(Curve::AccelerateDecelerate);
    /// Starts slowly; `accelerate(1.0)`.
    pub const ACCELERATE: Self = Self::accelerate(1.0);
    /// Ends slowly; `decelerate(1.0)`.
    pub const DECELERATE: Self = Self::decelerate(1.0);
    /// Backs up first; `anticipate(2.0)`.
    pub const ANTICIPATE: Self = Self::anticipate(2.0);
    /// Passes the end and returns; `overshoot(2.0)`.
    pub const OVERSHOOT: Self = Self::overshoot(2.0);
    /// Both of those; `anticipate_overshoot(2.0, 1.5)`.
    pub const ANTICIPATE_OVERSHOOT: Self = Self::anticipate_overshoot(2.0, 1.5);
    /// Bounces off the end.
    pub const BOUNCE: Self = Self(Curve::Bounce);
    /// Material's standard curve.
    pub const FAST_OUT_SLOW_IN: Self = Self(Curve::Cubic([0.4, 0.0, 0.2, 1.0]));
    /// Material's curve for what leaves.
    pub const FAST_OUT_LINEAR_IN: Self = Self(Curve::Cubic([0.4, 0.0, 1.0, 1.0]));
    /// Material's curve for what enters.
    pub const LINEAR_OUT_SLOW_IN: Self = Self(Curve::Cubic([0.0, 0.0, 0.2, 1.0]));

    /// Material's emphasised curve.
    pub fn fast_out_extra_slow_in() -> Self {
        let joint = (0.166_666, 0.4);
        Self(Curve::Path(Arc::new([
            CubicBez::new((0.0, 0.0), (0.05, 0.0), (0.133_333, 0.06), joint),
            CubicBez::new(joint, (0.208_333, 0.82), (0.25, 1.0), (1.0, 1.0)),
        ])))
    }

    /// `t` to the power of twice `factor`.
    pub const fn accelerate(factor: f64) -> Self {
        Self(Curve::Accelerate(factor))
    }

    /// The mirror image of [`accelerate`](Self::accelerate).
    pub const fn decelerate(factor: f64) -> Self {
        Self(Curve::Decelerate(factor))
    }

    /// Backs up before it starts, the further the higher `tension` is.
    pub const fn anticipate(tension: f64) -> Self {
        Self(Curve::Anticipate(tension))
    }

    /// Passes the end, the further the higher `tension` is.
    pub const fn overshoot(tension: f64) -> Self {
        Self(Curve::Overshoot(tension))
    }

    /// Backs up and passes the end, with the product of the two tensions.
    pub const fn anticipate_overshoot(tension: f64, extra_tension: f64) -> Self {
        Self(Curve::AnticipateOvershoot(tension * extra_tension))
    }

    /// A sine wave about the start.
    pub const fn cycle(cycles: f64) -> Self {
        Self(Curve::Cycle(cycles))
    }

    /// The cubic Bézier from (0, 0) to (1, 1) with these control points, as in CSS.
    pub fn cubic(x1: f64, y1: f64, x2: f64, y2: f64) -> Result<Self> {
        let mut path = BezPath::new();
        path.move_to((0.0, 0.0));
        path.curve_to((x1, y1), (x2, y2), (1.0, 1.0));
        Self::path(&path)
    }

    /// The quadratic Bézier from (0, 0) to (1, 1) with this control point.
    pub fn quadratic(x: f64, y: f64) -> Result<Self> {
        let (x, y) = (x * 2.0 / 3.0, y * 2.0 / 3.0);
        Self::cubic(x, y, x + 1.0 / 3.0, y + 1.0 / 3.0)
    }

    /// The graph drawn by a path from (0, 0) to (1, 1) on which x never falls.
    pub fn path(path: &BezPath) -> Result<Self> {
        const WHAT: &str = "the curve of an interpolator";
        require(path.is_finite(), WHAT, "be finite")?;
        let cubics: Arc<[_]> = path.segments().map(|segment| segment.to_cubic()).collect();
        let near = |a: Point, b: (f64, f64)| a.distance(b.into()) <= PATH_SLACK;
        let ends = cubics.first().zip(cubics.last());
        let spans = ends.is_some_and(|(a, b)| near(a.p0, (0.0, 0.0)) && near(b.p3, (1.0, 1.0)));
        require(spans, WHAT, "run from 0,0 to 1,1")?;
        let mut reached = 0.0_f64;
        for cubic in cubics.iter() {
            require(cubic.p0.x <= reached + PATH_SLACK, WHAT, "leave no gap in x")?;
            for t in [0.0].into_iter().chain(cubic.extrema()).chain([1.0]) {
                let x = cubic.eval(t).x;
                require(x >= reached - PATH_SLACK, WHAT, "never fall in x")?;
                reached = reached.max(x);
            }
        }
        Ok(Self(Curve::Path(cubics)))
    }

    /// Any curve. It must be a pure function: it runs on either thread, for any time in any order.
    pub fn custom(curve: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Self {
        Self(Curve::Custom(Shared(Arc::new(curve))))
    }

    pub(crate) fn sprung(spring: Spring, seconds: f64) -> Self {
        Self(Curve::Spring(spring, seconds))
    }

    pub(crate) fn decay(exponent: f64) -> Self {
        Self(if exponent > 0.0 { Curve::Decay(exponent) } else { Curve::Linear })
    }

    pub(crate) fn spring(&self) -> Option<Spring> {
        if let Curve::Spring(spring, _) = self.0 { Some(spring) } else { None }
    }

    /// The fraction of the way at the fraction `t` of the time.
    pub fn sample(&self, t: f64) -> f64 {
        let back = |t: f64, tension: f64| t * t * ((tension + 1.0) * t - tension);
        let power = |t: f64, factor: f64| if factor == 1.0 { t * t } else { t.powf(2.0 * factor) };
        match &self.0 {
            Curve::Linear => t,
            Curve::AccelerateDecelerate => 0.5 - (t * PI).cos() * 0.5,
            Curve::Accelerate(factor) => power(t, *factor),
            Curve::Decelerate(factor) => 1.0 - power(1.0 - t, *factor),
            Curve::Anticipate(tension) => back(t, *tension),
            Curve::Overshoot(tension) => 1.0 - back(1.0 - t, *tension),
            Curve::AnticipateOvershoot(tension) if t < 0.5 => back(2.0 * t, *tension) * 0.5,
            Curve::AnticipateOvershoot(tension) => 1.0 - back(2.0 - 2.0 * t, *tension) * 0.5,
            Curve::Bounce => bounce(t),
            Curve::Cycle(cycles) => (TAU * cycles * t).sin(),
            Curve::Cubic(_) | Curve::Path(_) if t <= 0.0 || t >= 1.0 => t.clamp(0.0, 1.0),
            Curve::Cubic(controls) => {
                let [x1, y1, x2, y2] = controls.map(f64::from);
                height(&CubicBez::new((0.0, 0.0), (x1, y1), (x2, y2), (1.0, 1.0)), t)
            }
            Curve::Path(cubics) => {
                let index = cubics.partition_point(|cubic| cubic.p3.x < t);
                height(&cubics[index.min(cubics.len() - 1)], t)
            }
            Curve::Spring(..) if t >= 1.0 => 1.0,
            Curve::Spring(spring, seconds) => 1.0 - spring.response(t * seconds).of_offset[0],
            Curve::Decay(exponent) => (-exponent * t).exp_m1() / (-exponent).exp_m1(),
            Curve::Custom(curve) => (curve.0)(t),
        }
    }

    /// The derivative of [`sample`](Self::sample).
    pub(crate) fn slope(&self, t: f64) -> f64 {
        const STEP: f64 = 1e-4;
        let (before, after) = ((t - STEP).max(0.0), (t + STEP).min(1.0));
        match self.0 {
            Curve::Spring(spring, seconds) => -spring.response(t * seconds).of_offset[1] * seconds,
            Curve::Decay(exponent) => -exponent * (-exponent * t).exp() / (-exponent).exp_m1(),
            _ => (self.sample(after) - self.sample(before)) / (after - before),
        }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let finite = [0.0, 0.5, 1.0].iter().all(|&t| self.sample(t).is_finite());
        require(finite, "an interpolator", "give finite numbers")
    }
}

fn bounce(t: f64) -> f64 {
    let (middle, floor) = match t * 1.1226 {
        ..0.3535 => (0.0, 0.0),
        ..0.7408 => (0.547_19, 0.7),
        ..0.9644 => (0.8526, 0.9),
        _ => (1.0435, 0.95),
    };
    8.0 * (t * 1.1226 - middle).powi(2) + floor
}

/// The y at which a cubic that never falls in x reaches `x`.
fn height(cubic: &CubicBez, x: f64) -> f64 {
    const HALVINGS: usize = 36;
    let (mut t, mut step) = (0.5, 0.25);
    for _ in 0..HALVINGS {
        t += if cubic.eval(t).x < x { step } else { -step };
        step *= 0.5;
    }
    cubic.eval(t).y
}

impl Default for Interpolator {
    fn default() -> Self {
        Self::ACCELERATE_DECELERATE
    }
}

impl fmt::Debug for Interpolator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
