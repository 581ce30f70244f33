//! Tests of the animation crate through its public API.

mod android_curves;
mod android_timelines;
mod animators;
mod channel;
mod cost;
mod listeners;
mod support;
mod tweens;
