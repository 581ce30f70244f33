//! The stock handler, which turns strokes into clicks and drags.

use rendernode_tree::kurbo::{Point, Vec2};
use rendernode_tree::{NodeId, Tree, prop};

use crate::hit::to_local;
use crate::{
    Gesture, Hit, Key, Phase, PointerId, Touch, TouchContext, TouchHandler, VelocityTracker,
};

/// How many logical pixels a pointer may stray before a press becomes a drag, or stops being a
/// click once it has left the node.
pub const TOUCH_SLOP: f64 = 8.0;

/// The directions, along a node's own axes, in which it can be dragged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DragAxis {
    /// Left and right.
    Horizontal,
    /// Up and down.
    Vertical,
    /// Any direction.
    Both,
}

impl DragAxis {
    fn keep(self, vector: Vec2) -> Vec2 {
        match self {
            Self::Horizontal => Vec2::new(vector.x, 0.0),
            Self::Vertical => Vec2::new(0.0, vector.y),
            Self::Both => vector,
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Recognizer {
    pub(crate) clickable: bool,
    pub(crate) drag: Option<DragAxis>,
    stroke: Option<Box<Stroke>>,
}

/// The one pointer that is followed. Others are taken but have no effect.
#[derive(Debug)]
struct Stroke {
    pointer: PointerId,
    /// On the screen: where it went down, or once it drags, where it last was.
    anchor: Point,
    /// How far it has dragged, once it does.
    dragged: Option<Vec2>,
    tracker: VelocityTracker,
}

impl Recognizer {
    /// Follows one event, and returns whether the stroke is a drag. `own` is false for events on
    /// their way to a node inside.
    fn follow(&mut self, context: &mut TouchContext<'_>, touch: Touch, own: bool) -> bool {
        let Touch { node, pointer, position, local, .. } = touch;
        if touch.phase == Phase::Down && self.stroke.is_none() {
            // A finger that catches gliding content means to hold it, not to press what is under it.
            let catches = self.drag.is_some() && context.tree.is_held(node, prop::SCROLL.key());
            let (dragged, tracker) = (catches.then_some(Vec2::ZERO), VelocityTracker::new());
            self.stroke = Some(Box::new(Stroke { pointer, anchor: position, dragged, tracker }));
            context.gestures.push_back(Gesture::Press { node, local, position });
            context.gestures.extend(catches.then_some(Gesture::DragStart { node }));
        }
        let Some(stroke) = self.stroke.as_mut().filter(|stroke| stroke.pointer == pointer) else {
            return false;
        };
        stroke.tracker.add(touch.time, position);
        if touch.phase == Phase::Move
            && let Some(axis) = self.drag
        {
            stroke.drag(context, touch, axis);
        }

        // A node that moves away from under a pointer at rest is still pressed.
        let at_rest = position.distance(stroke.anchor) <= TOUCH_SLOP && local.is_finite();
        let near = at_rest
            || context.tree.shown(node).is_ok_and(|shown| {
                shown.local_bounds().inflate(TOUCH_SLOP, TOUCH_SLOP).contains(local)
            });
        let end = match (touch.phase, stroke.dragged) {
            (Phase::Up, Some(_)) => {
                let velocity = stroke.tracker.velocity();
                let velocity = along_node(context.tree, node, position, velocity);
                let velocity = self.drag.map_or(Vec2::ZERO, |axis| axis.keep(velocity));
                Gesture::DragEnd { node, velocity }
            }
            (Phase::Cancel, Some(_)) => Gesture::DragEnd { node, velocity: Vec2::ZERO },
            (Phase::Up, None) if own && self.clickable && near => {
                Gesture::Click { node, local, position }
            }
            (Phase::Up | Phase::Cancel, None) => Gesture::Cancel { node },
            (Phase::Move, None) if self.drag.is_none() && !near => Gesture::Cancel { node },
            (Phase::Down | Phase::Move, dragged) => return dragged.is_some(),
        };
        context.gestures.push_back(end);
        self.stroke = None;
        false
    }
}

impl Stroke {
    fn drag(&mut self, context: &mut TouchContext<'_>, touch: Touch, axis: DragAxis) {
        let Touch { node, position, .. } = touch;
        let moved = position - self.anchor;
        let local = along_node(context.tree, node, position, moved);
        let mut delta = axis.keep(local);
        if self.dragged.is_none() {
            // The slop is measured on the screen, whatever the node's scale.
            let distance = moved.hypot() * delta.hypot() / local.hypot().max(f64::MIN_POSITIVE);
            if distance <= TOUCH_SLOP {
                return;
            }
            // Leaving the slop out of the first step keeps the content from jumping.
            delta *= 1.0 - TOUCH_SLOP / distance;
            context.gestures.push_back(Gesture::DragStart { node });
            context.forbid_interception();
        }
        let offset = self.dragged.unwrap_or_default() + delta;
        (self.anchor, self.dragged) = (position, Some(offset));
        context.gestures.push_back(Gesture::Drag { node, delta, offset, position });
    }
}

/// A vector of the screen at `at`, along the axes of `node`.
fn along_node(tree: &Tree, node: NodeId, at: Point, vector: Vec2) -> Vec2 {
    // Under perspective only a short step is true to the direction at that point.
    let length = vector.hypot().max(1.0);
    let ends = to_local(tree, node, at).zip(to_local(tree, node, at + vector / length));
    ends.map_or(Vec2::ZERO, |(from, to)| (to - from) * length)
}

impl TouchHandler for Recognizer {
    fn touch(&mut self, context: &mut TouchContext<'_>, touch: Touch) -> bool {
        let listens = self.clickable || self.drag.is_some();
        if listens || self.stroke.is_some() {
            self.follow(context, touch, true);
        }
        listens
    }

    fn intercept(&mut self, context: &mut TouchContext<'_>, touch: Touch) -> bool {
        (self.drag.is_some() || self.stroke.is_some()) && self.follow(context, touch, false)
    }

    fn wheel(&mut self, context: &mut TouchContext<'_>, at: Hit, delta: Vec2) -> bool {
        let delta = self.drag.map_or(Vec2::ZERO, |axis| axis.keep(delta));
        let turns = delta != Vec2::ZERO;
        if turns {
            context.gestures.push_back(Gesture::Wheel { node: at.node, delta });
        }
        turns
    }

    fn key(&mut self, context: &mut TouchContext<'_>, node: NodeId, key: Key, down: bool) -> bool {
        let clicks = self.clickable && down && matches!(key, Key::Enter | Key::Character(' '));
        if clicks && let Ok(shown) = context.tree.shown(node) {
            let local = shown.local_bounds().center();
            let to_screen = context.tree.screen_transform(node).ok();
            let position = to_screen.and_then(|map| map.map_point(local)).unwrap_or(local);
            context.gestures.push_back(Gesture::Click { node, local, position });
        }
        clicks
    }
}
