//! Values at given fractions of an animation.

use crate::error::require;
use crate::{Blend, Interpolator, Result};

/// Values at fractions of an animation's way. Beyond the outermost two, it extrapolates.
#[derive(Clone, Debug, PartialEq)]
pub struct Keyframes<T> {
    /// Never empty, and sorted by fraction.
    frames: Vec<Keyframe<T>>,
}

#[derive(Clone, Debug, PartialEq)]
struct Keyframe<T> {
    fraction: f64,
    value: T,
    /// Shapes the interval that ends here.
    interpolator: Interpolator,
}

impl<T> Keyframes<T> {
    /// One keyframe. Add the others with [`with`](Self::with), in any order.
    pub fn new(fraction: f64, value: T) -> Self {
        Self { frames: vec![Keyframe { fraction, value, interpolator: Interpolator::LINEAR }] }
    }

    /// `from` at 0 and `to` at 1.
    pub fn between(from: T, to: T) -> Self {
        Self::new(0.0, from).with(1.0, to)
    }

    /// Adds a keyframe that is reached at a constant speed.
    #[must_use]
    pub fn with(self, fraction: f64, value: T) -> Self {
        self.with_eased(fraction, value, Interpolator::LINEAR)
    }

    /// Adds a keyframe whose interpolator shapes the interval that ends at it.
    #[must_use]
    pub fn with_eased(mut self, fraction: f64, value: T, interpolator: Interpolator) -> Self {
        let index = self.frames.partition_point(|frame| frame.fraction <= fraction);
        self.frames.insert(index, Keyframe { fraction, value, interpolator });
        self
    }

    /// The value at `fraction`.
    pub fn sample(&self, fraction: f64) -> T
    where
        T: Blend,
    {
        self.sample_with(fraction, T::blend)
    }

    pub(crate) fn sample_with(&self, fraction: f64, blend: impl Fn(&T, &T, f64) -> T) -> T {
        let passed = self.frames.partition_point(|frame| frame.fraction <= fraction);
        let next = passed.max(1).min(self.frames.len() - 1);
        let (from, to) = (&self.frames[next.saturating_sub(1)], &self.frames[next]);
        let within = match to.fraction - from.fraction {
            0.0 => f64::from(fraction >= to.fraction),
            // As on Android, beyond the ends the curve is asked about the whole way.
            length if !(0.0..=1.0).contains(&fraction) => {
                (to.interpolator.sample(fraction) - from.fraction) / length
            }
            length => to.interpolator.sample((fraction - from.fraction) / length),
        };
        // Some curves, such as a fractional power, have no value outside 0..=1.
        blend(
            &from.value,
            &to.value,
            if within.is_nan() { fraction.clamp(0.0, 1.0) } else { within },
        )
    }

    pub(crate) fn validate(&self) -> Result<()> {
        self.frames.iter().try_for_each(|frame| {
            let inside = (0.0..=1.0).contains(&frame.fraction);
            require(inside, "the fraction of a keyframe", "lie between 0 and 1")?;
            frame.interpolator.validate()
        })
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = &T> {
        self.frames.iter().map(|frame| &frame.value)
    }

    pub(crate) fn map<U>(&self, convert: impl Fn(&T) -> U) -> Keyframes<U> {
        let frames = self.frames.iter().map(|Keyframe { fraction, value, interpolator }| {
            let interpolator = interpolator.clone();
            Keyframe { fraction: *fraction, value: convert(value), interpolator }
        });
        Keyframes { frames: frames.collect() }
    }

    /// Puts `value` at 0 and at 1 where there is no keyframe.
    pub(crate) fn completed(mut self, value: T) -> Self
    where
        T: Clone,
    {
        for end in [0.0, 1.0] {
            if self.frames.iter().all(|frame| frame.fraction != end) {
                self = self.with(end, value.clone());
            }
        }
        self
    }

    /// The two values of completed keyframes, if all they do is to blend between them.
    pub(crate) fn as_pair(&self) -> Option<(&T, &T)> {
        match &self.frames[..] {
            [from, to] if to.interpolator == Interpolator::LINEAR => Some((&from.value, &to.value)),
            _ => None,
        }
    }
}
