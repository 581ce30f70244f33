//! `<KeyCycle>` and `<KeyTimeCycle>`: numbers that swing.

use std::f64::consts::TAU;

use super::curve::{Curve, locate};
use super::keys::Timed;
use crate::value::Value;

/// The shape of one swing, between -1 and 1.
#[derive(Clone, Debug, Default)]
pub(super) enum Wave {
    #[default]
    Sine,
    Cosine,
    Square,
    Triangle,
    Sawtooth,
    ReverseSawtooth,
    Bounce,
    Spline(Curve),
}

impl Wave {
    pub(super) fn read(value: &Value<'_>) -> Option<Self> {
        let Some(list) = value.literal().and_then(|text| text.strip_prefix("spline(")) else {
            return value.choice(&[
                ("sin", Self::Sine),
                ("cos", Self::Cosine),
                ("square", Self::Square),
                ("triangle", Self::Triangle),
                ("sawtooth", Self::Sawtooth),
                ("reverseSawtooth", Self::ReverseSawtooth),
                ("bounce", Self::Bounce),
            ]);
        };
        let number = |text: &str| text.trim().parse::<f32>().ok().filter(|it| it.is_finite());
        let heights: Option<Vec<_>> = list.trim_end_matches(')').split(',').map(number).collect();
        let heights = heights.filter(|all| all.len() > 1);
        let heights = heights.or_else(|| value.mismatch("`spline(…)` of two numbers or more"))?;
        // With a swing on either side, the slopes at the two ends agree.
        let spans = heights.len() - 1;
        let point =
            |index: usize| (index as f64 / spans as f64 - 1.0, heights[index % spans].into());
        Some(Self::Spline(Curve::new((0..=3 * spans).map(point).collect(), false)))
    }

    fn at(&self, turns: f64) -> f64 {
        let part = turns.rem_euclid(1.0);
        let rising = (2.0 * part + 1.0) % 2.0 - 1.0;
        match self {
            Self::Sine => (TAU * part).sin(),
            Self::Cosine => (TAU * part).cos(),
            Self::Square => (0.5 - part).signum(),
            Self::Triangle => 1.0 - ((4.0 * part + 1.0) % 4.0 - 2.0).abs(),
            Self::Sawtooth => rising,
            Self::ReverseSawtooth => -rising,
            Self::Bounce => 1.0 - (1.0 - (4.0 * part - 2.0).abs()).powi(2),
            Self::Spline(curve) => curve.at(part),
        }
    }
}

/// What one key says of a swing.
#[derive(Clone, Copy, Debug)]
pub(super) struct Swing {
    pub(super) amplitude: f64,
    pub(super) offset: f64,
    /// In turns.
    pub(super) phase: f64,
    /// Android's `wavePeriod`: the number of swings about this key, or of those in a second.
    pub(super) rate: f64,
}

/// The swings of one property.
#[derive(Clone, Debug)]
pub(crate) struct Oscillator {
    wave: Wave,
    amplitude: Curve,
    offset: Curve,
    phase: Curve,
    rate: Curve,
    /// By progress: the swings for each unit of it, and those made so far.
    turns: Timed<(f64, f64)>,
}

impl Oscillator {
    /// There is at least one key.
    pub(super) fn new(wave: &Wave, keys: &Timed<Swing>) -> Self {
        let curve = |part: fn(&Swing) -> f64| {
            let mut points: Vec<_> = keys.iter().map(|(time, key)| (*time, part(key))).collect();
            if let [(time, only)] = points[..] {
                points.push((time + 1.0, only));
            }
            Curve::new(points, false)
        };
        // Android repeats the first key at the start, but lets the swings die down towards the end.
        let before = keys.first().filter(|it| it.0 > 0.0).map(|(_, key)| (0.0, key.rate));
        let after = keys.last().filter(|it| it.0 < 1.0).map(|_| (1.0, 0.0));
        let own = keys.iter().map(|(time, key)| (*time, key.rate));
        let rates: Vec<_> = before.into_iter().chain(own).chain(after).collect();
        let (mut turns, mut area, mut last) = (Vec::new(), 0.0, (0.0, 0.0));
        for &(time, rate) in &rates {
            area += (time - last.0) * (rate + last.1) / 2.0;
            turns.push((time, (rate, area)));
            last = (time, rate);
        }
        // In all there are as many swings as the keys' rates add up to.
        let scale = if area == 0.0 { 0.0 } else { rates.iter().map(|it| it.1).sum::<f64>() / area };
        turns.iter_mut().for_each(|(_, it)| *it = (it.0 * scale, it.1 * scale));
        Self {
            wave: wave.clone(),
            amplitude: curve(|key| key.amplitude),
            offset: curve(|key| key.offset),
            phase: curve(|key| key.phase),
            rate: curve(|key| key.rate),
            turns,
        }
    }

    /// The value of one that swings as progress is made.
    pub(super) fn at(&self, progress: f64) -> f64 {
        let (span, along) = locate(&self.turns, progress.clamp(0.0, 1.0));
        let [(start, (from, made)), (end, (to, _))] = [self.turns[span], self.turns[span + 1]];
        self.after(made + (end - start) * along * (from + (to - from) * along / 2.0), progress)
    }

    /// The swings in a second of one that swings with time.
    pub(crate) fn frequency(&self, progress: f64) -> f64 {
        self.rate.at(progress)
    }

    /// The value after so many swings.
    pub(crate) fn after(&self, turns: f64, progress: f64) -> f64 {
        let height = self.wave.at(turns + self.phase.at(progress));
        self.offset.at(progress) + self.amplitude.at(progress) * height
    }
}
