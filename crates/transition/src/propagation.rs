//! Staggering the nodes of a transition by where they are.

use rendernode_tree::Edge;
use rendernode_tree::kurbo::{Point, Rect, Size, Vec2};

/// The step of one whole `size` toward a side.
pub(crate) fn step_toward(edge: Edge, size: Size) -> Vec2 {
    match edge {
        Edge::Left => Vec2::new(-size.width, 0.0),
        Edge::Top => Vec2::new(0.0, -size.height),
        Edge::Right => Vec2::new(size.width, 0.0),
        Edge::Bottom => Vec2::new(0.0, size.height),
    }
}

/// Delays each node by its distance from the epicentre, so that a transition spreads like a wave.
///
/// Nodes that appear do so nearest first; all others go farthest first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Propagation {
    /// `None` for a circle.
    edge: Option<Edge>,
    speed: f64,
}

const DEFAULT_SPEED: f64 = 3.0;

impl Propagation {
    /// All nodes start together.
    pub const NONE: Self = Self { edge: None, speed: f64::INFINITY };
    /// Spreads in a circle.
    pub const CIRCULAR: Self = Self { edge: None, speed: DEFAULT_SPEED };

    /// Spreads toward one side, and from the epicentre along it.
    pub const fn side(edge: Edge) -> Self {
        Self { edge: Some(edge), speed: DEFAULT_SPEED }
    }

    /// How many times the wave crosses the root in one duration; 3 by default. A negative speed
    /// turns the order round. A transition with a speed of zero is refused when it begins.
    #[must_use]
    pub const fn with_speed(self, speed: f64) -> Self {
        Self { speed, ..self }
    }

    /// The delay of a node whose centre is at `center`, in durations of the transition. It can be
    /// negative: the least delay of all nodes is taken off each.
    pub fn delay(self, root: Rect, epicenter: Point, center: Point, appearing: bool) -> f64 {
        // In whole pixels, as on Android.
        let center = center.floor();
        let Vec2 { x: across, y: down } = center - epicenter.floor();
        let (distance, extent) = match self.edge {
            None => (across.hypot(down), root.width().hypot(root.height())),
            Some(Edge::Left) => (root.x1 - center.x + down.abs(), root.width()),
            Some(Edge::Right) => (center.x - root.x0 + down.abs(), root.width()),
            Some(Edge::Top) => (root.y1 - center.y + across.abs(), root.height()),
            Some(Edge::Bottom) => (center.y - root.y0 + across.abs(), root.height()),
        };
        let delay = distance / extent / if appearing { self.speed } else { -self.speed };
        if delay.is_finite() { delay } else { 0.0 }
    }

    pub(crate) fn is_usable(self) -> bool {
        self.speed.recip().is_finite()
    }
}
