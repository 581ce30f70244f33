//! The stock effects.

mod bounds;
mod container;
mod property;
mod visibility;

use rendernode_animation::{Blend, Interpolator, Track};
use rendernode_tree::{NodeId, Property};

pub(crate) use bounds::{ChangeBounds, ChangeTransform};
pub(crate) use container::ContainerTransform;
pub(crate) use property::ChangeProperty;
pub(crate) use visibility::{Explode, Fade, Reveal, Slide};

/// A change that takes only a part of the way.
fn during(part: [f64; 2], node: NodeId, property: Property<f32>, [from, to]: [f32; 2]) -> Track {
    Track::from_fn(node, property, move |fraction| from.blend(&to, eased(part, fraction)))
}

/// How far something is that eases in and out over a part of the way.
fn eased([begin, end]: [f64; 2], fraction: f64) -> f64 {
    Interpolator::ACCELERATE_DECELERATE.sample(((fraction - begin) / (end - begin)).clamp(0.0, 1.0))
}
