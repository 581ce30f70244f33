//! Scrolling: how far a [`ScrollLayout`](crate::ScrollLayout) can go, and the gestures that move it.

use std::ops::RangeInclusive;

use rendernode_animation::{AnimationId, Animations, Animator, Fling};
use rendernode_input::{DragAxis, Gesture, Input};
use rendernode_tree::kurbo::Vec2;
use rendernode_tree::{NodeId, Property, Tree, prop};

use super::Layout;
use super::job::Solution;
use crate::terms::{HIGH, LOW};
use crate::{Axis, Container, Result};

/// In pixels a second. As on Android, a slower release only stops, and a faster one is held back.
const FLING_SPEEDS: RangeInclusive<f64> = 50.0..=8000.0;

#[derive(Debug)]
pub(super) struct Scroller {
    axis: Axis,
    /// The least and the greatest offset.
    range: [f64; 2],
    /// What the input was last told.
    connected: Option<DragAxis>,
    fling: Option<AnimationId>,
}

impl Scroller {
    fn property(&self) -> Property<f32> {
        if self.axis == Axis::Horizontal { prop::SCROLL_X } else { prop::SCROLL_Y }
    }

    /// Content follows the finger, so the offset goes against it.
    fn against(&self, motion: Vec2) -> f64 {
        -[motion.x, motion.y][self.axis as usize]
    }

    fn clamp(&self, offset: f64) -> f32 {
        offset.clamp(self.range[LOW], self.range[HIGH]) as f32
    }
}

impl Layout {
    /// The offsets that a scroll layout can take along its axis, as of the last update. They go
    /// below zero in one that reads from right to left, so that zero is always the start.
    pub fn scroll_range(&self, node: NodeId) -> Option<RangeInclusive<f64>> {
        self.scrollers.get(&node).map(|scroller| scroller.range[LOW]..=scroller.range[HIGH])
    }

    /// Makes the scroll layouts draggable that have something to scroll, and the others not. Call
    /// it after each update.
    pub fn connect(&mut self, input: &mut Input) {
        if !std::mem::take(&mut self.scrollers_changed) {
            return;
        }
        self.scrollers.retain(|&node, scroller| {
            let axis = [DragAxis::Horizontal, DragAxis::Vertical][scroller.axis as usize];
            let container = self.entries.get(node).map(|entry| &entry.container);
            let scrolls = matches!(container, Some(Container::Scroll(_)));
            let wanted = (scrolls && scroller.range != [0.0; 2]).then_some(axis);
            if std::mem::replace(&mut scroller.connected, wanted) != wanted {
                input.set_draggable(node, wanted);
            }
            scrolls
        });
    }

    /// Scrolls by a drag or the wheel, flings on a release and stops on a press. Returns whether
    /// the gesture was one of a scroll layout.
    pub fn scroll(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        gesture: &Gesture,
    ) -> Result<bool> {
        let node = gesture.node();
        let Some(scroller) = self.scrollers.get_mut(&node).filter(|_| tree.contains(node)) else {
            return Ok(false);
        };
        let property = scroller.property();
        match *gesture {
            Gesture::Press { .. } | Gesture::Drag { .. } | Gesture::Wheel { .. } => {
                if let Some(fling) = scroller.fling.take() {
                    animations.cancel(tree, fling);
                }
                let offset = match *gesture {
                    Gesture::Drag { delta, .. } | Gesture::Wheel { delta, .. } => {
                        f64::from(tree.target(node, property)?) + scroller.against(delta)
                    }
                    _ => tree.get(node, property)?.into(),
                };
                tree.set(node, property, scroller.clamp(offset))?;
            }
            Gesture::DragEnd { velocity, .. } => {
                let (velocity, fastest) = (scroller.against(velocity), *FLING_SPEEDS.end());
                if velocity.abs() >= *FLING_SPEEDS.start() {
                    let fling = Fling::new(velocity.clamp(-fastest, fastest))
                        .with_bounds(scroller.range[LOW], scroller.range[HIGH]);
                    scroller.fling =
                        Some(animations.start(tree, node, &Animator::fling(property, fling))?);
                }
            }
            Gesture::DragStart { .. } | Gesture::Cancel { .. } => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Takes note of how far the children of a scroll layout reach, and scrolls back within that.
    pub(super) fn fit_scroll(
        &mut self,
        tree: &mut Tree,
        node: NodeId,
        solution: &Solution,
    ) -> rendernode_tree::Result<()> {
        let Some(Container::Scroll(scroll)) = self.container(node) else { return Ok(()) };
        let (axis, range) = (scroll.axis, reach(solution, scroll.axis as usize));
        let new = Scroller { axis, range, connected: None, fling: None };
        let scroller = self.scrollers.entry(node).or_insert(new);
        (scroller.axis, scroller.range) = (axis, range);
        self.scrollers_changed = true;
        let (property, target) = (scroller.property(), tree.target(node, scroller.property())?);
        if scroller.clamp(target.into()) != target {
            // A fling that is on its way past the new end stops where it is, and does not leap.
            tree.set(node, property, scroller.clamp(tree.get(node, property)?.into()))?;
        }
        Ok(())
    }
}

/// How far the children stick out at each end, with their margins and the padding.
fn reach(solution: &Solution, axis: usize) -> [f64; 2] {
    let [before, after] = solution.padding[axis];
    let children = solution.children.iter().filter(|child| !child.gone);
    children.fold([0.0; 2], |[low, high], child| {
        let start = child.at[axis] - child.margins[axis][LOW] - before;
        let end = child.end(axis) + child.margins[axis][HIGH] + after;
        [low.min(start), high.max(end - solution.measured.size[axis])]
    })
}
