//! What has to move in step with a scroll offset while a render thread animates that alone.

use std::fmt;
use std::sync::Arc;

use rendernode_tree::{NodeId, Property, RenderTree, Value};

use crate::AnimationId;
use crate::sampler::{Sampler, Screen};
use crate::time::Nanos;

/// A number that is being animated, and what follows from it.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Rail {
    pub node: NodeId,
    pub property: Property<f32>,
    /// It is shown no lower and no higher than these.
    pub limits: [f32; 2],
    pub rider: Option<Rider>,
    /// Paused animations, each with the numbers at which it is at its start and at its end.
    pub ties: Vec<(AnimationId, [f64; 2])>,
}

/// A property that is a function of a [`Rail`]'s number.
#[derive(Clone)]
#[doc(hidden)]
pub struct Rider {
    pub node: NodeId,
    pub property: Property<f32>,
    pub value: Arc<dyn Fn(f32) -> f32 + Send + Sync>,
}

impl fmt::Debug for Rider {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rider").field("node", &self.node).finish_non_exhaustive()
    }
}

/// A rail as the render side has it.
#[derive(Debug)]
pub(crate) struct SentRail {
    pub(crate) rail: Rail,
    /// For each tie, its length and the slots of its tracks in the order of writing.
    pub(crate) tied: Vec<(Nanos, Vec<u32>)>,
}

impl SentRail {
    /// Overwrites what the sampler has just shown.
    pub(crate) fn apply(&self, sampler: &Sampler, tree: &mut RenderTree) {
        let Rail { node, property, limits: [least, most], ref rider, ref ties } = self.rail;
        let Some(shown) = tree.node(node) else { return };
        let number = shown.properties().get(property).max(least).min(most);
        tree.show_one(node, property.key(), number.to_lanes());
        if let Some(Rider { node, property, value }) = rider {
            tree.show_one(*node, property.key(), value(number).to_lanes());
        }
        for ((_, [start, end]), (length, slots)) in ties.iter().zip(&self.tied) {
            let fraction = ((f64::from(number) - start) / (end - start)).clamp(0.0, 1.0);
            let time = (*length as f64 * fraction).round() as Nanos;
            for cue in slots.iter().filter_map(|&slot| sampler.get(slot)) {
                cue.show_at(tree, time);
            }
        }
    }
}
