//! Scrolling by a finger and by the wheel.
//!
//! Whichever scroller the input gives a gesture to, it goes to a *chain*: the scrollers with that
//! axis under the pointer, innermost first. Each takes what it has room for and hands on the rest.

use rendernode_animation::Animations;
use rendernode_input::{Gesture, hit_test_where};
use rendernode_tree::kurbo::{Point, Vec2};
use rendernode_tree::{NodeId, Tree};

use super::Scroller;
use crate::terms::X;
use crate::{Layout, Result};

/// A turn of the wheel by at least this many pixels is a notch. Touchpads send many smaller ones.
const NOTCH: f64 = 16.0;

/// The share of a finger's way that content follows at first, past an elastic end.
const GIVE: f64 = 0.55;

/// A scroller, and its pixels for each pixel by which the first one's content is to move.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) node: NodeId,
    pub(super) factor: f64,
}

#[derive(Debug)]
pub(super) struct Stroke {
    chain: Vec<Link>,
    drags: bool,
}

impl Scroller {
    /// How far past the end content is, under a finger that is `pull` past it. It never leaves.
    fn stretch(&self, pull: f64) -> f64 {
        pull * GIVE / (1.0 + pull.abs() * GIVE / self.length.max(1.0))
    }

    /// Stops it where it is.
    pub(super) fn catch(&mut self, tree: &mut Tree, animations: &mut Animations) -> Result<()> {
        let (shown, was_gliding) = (self.shown(tree), self.stop(tree, animations));
        self.goal = None;
        let past = shown - self.clamp(shown);
        if was_gliding && self.options.elastic && past != 0.0 {
            self.pull = past / GIVE / (1.0 - past.abs() / self.length.max(1.0)).max(0.01);
        }
        Ok(self.set(tree, self.clamp(shown) + self.stretch(self.pull))?)
    }

    /// Moves on by as much of `distance` as there is room for, and returns the rest.
    fn take(&mut self, tree: &mut Tree, distance: f64) -> Result<f64> {
        let from = self.clamp(self.target(tree));
        let to = self.clamp(from + distance);
        if to != from {
            self.set(tree, to)?;
        }
        Ok(if to == from + distance { 0.0 } else { distance - (to - from) })
    }

    fn set_pull(&mut self, tree: &mut Tree, pull: f64) -> Result<()> {
        (self.pull, self.disturbed) = (pull, true);
        Ok(self.set(tree, self.clamp(self.target(tree)) + self.stretch(pull))?)
    }
}

impl Layout {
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
        let (axis, stroke) = (scroller.axis(), scroller.stroke.take());
        // Content follows the finger, so the offset goes against it.
        let against = |motion: Vec2| -[motion.x, motion.y][axis];
        let Stroke { mut chain, mut drags } =
            stroke.unwrap_or_else(|| Stroke { chain: Vec::new(), drags: false });
        chain.retain(|link| self.scroller(tree, link.node).is_ok());
        let goes_on = match *gesture {
            Gesture::Press { position, .. } => {
                chain = self.chain_under(tree, node, position);
                for link in &chain {
                    let scroller = self.scroller(tree, link.node)?;
                    scroller.disturbed |= scroller.glide.is_some();
                    scroller.catch(tree, animations)?;
                    scroller.grab_indicator(tree, position);
                }
                true
            }
            Gesture::DragStart { .. } => {
                drags = true;
                true
            }
            Gesture::Drag { delta, position, .. } => {
                if chain.is_empty() {
                    chain = self.chain(tree, node, node);
                }
                self.drag(tree, animations, &chain, against(delta), position)?;
                true
            }
            Gesture::DragEnd { velocity, .. } => {
                self.release(tree, animations, &chain, against(velocity))?;
                false
            }
            Gesture::Cancel { .. } | Gesture::Click { .. } => {
                // Another scroller may have taken the stroke.
                let stroke_of = |link: &Link| self.scrollers.get(&link.node)?.stroke.as_ref();
                if !chain.iter().filter_map(stroke_of).any(|stroke| stroke.drags) {
                    self.release(tree, animations, &chain, 0.0)?;
                }
                false
            }
            Gesture::Wheel { delta, .. } => {
                self.wheel(tree, animations, node, against(delta))?;
                !chain.is_empty()
            }
            _ => !chain.is_empty(),
        };
        if let Some(scroller) = self.scrollers.get_mut(&node).filter(|_| goes_on) {
            scroller.stroke = Some(Stroke { chain, drags });
        }
        Ok(!matches!(gesture, Gesture::Click { .. } | Gesture::Key { .. }))
    }

    /// The chain for a gesture that `owner` gets from a point of the screen.
    fn chain_under(&self, tree: &Tree, owner: NodeId, point: Point) -> Vec<Link> {
        let is_inside = |node| outward(tree, node).any(|above| above == owner);
        let innermost = hit_test_where(tree, point, |hit| is_inside(hit.node));
        self.chain(tree, owner, innermost.map_or(owner, |hit| hit.node))
    }

    /// The scrollers at and above `node` that have the axis of `owner`.
    pub(super) fn chain(&self, tree: &Tree, owner: NodeId, node: NodeId) -> Vec<Link> {
        let Some(axis) = self.scrollers.get(&owner).map(Scroller::axis) else { return Vec::new() };
        let step = |node| {
            let to_screen = tree.screen_transform(node).ok()?;
            let unit = if axis == X { Point::new(1.0, 0.0) } else { Point::new(0.0, 1.0) };
            // A node far down a list is far off in the transform, but its scale is exact.
            let linear = to_screen.to_affine()?.with_translation(Vec2::ZERO);
            Some((linear * unit).to_vec2())
        };
        let link = |node| {
            let scroller = self.scrollers.get(&node).filter(|it| it.placed && it.axis() == axis)?;
            let scale = step(owner).zip(step(node)).map(|(a, b)| a.dot(b) / b.dot(b));
            let scale = scale.filter(|scale| scale.is_finite() && node != owner).unwrap_or(1.0);
            (scale.abs() > 1e-3).then(|| Link { node, factor: scroller.turn(scale) })
        };
        outward(tree, node).filter_map(link).collect()
    }

    fn drag(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        chain: &[Link],
        mut left: f64,
        pointer: Point,
    ) -> Result<()> {
        for &Link { node, factor } in chain {
            let scroller = self.scroller(tree, node)?;
            if scroller.drag_indicator(tree, pointer) {
                return Ok(());
            }
            if scroller.glide.is_some() {
                scroller.catch(tree, animations)?;
            }
            if scroller.allows(scroller.target(tree)) && scroller.stretch(scroller.pull).abs() > 1.0
            {
                // The content has grown into the gap.
                scroller.pull = 0.0;
            }
            // What is stretched goes back before anything scrolls.
            if scroller.pull != 0.0 {
                let pull = scroller.pull + left * factor;
                let is_undone = pull * scroller.pull <= 0.0;
                scroller.set_pull(tree, if is_undone { 0.0 } else { pull })?;
                left = if is_undone { pull / factor } else { 0.0 };
            }
        }
        for &Link { node, factor } in chain {
            let scroller = self.scroller(tree, node)?;
            let rest = scroller.take(tree, left * factor)?;
            scroller.disturbed |= rest != left * factor;
            left = rest / factor;
        }
        let is_elastic =
            |link: &&Link| self.scrollers.get(&link.node).is_some_and(|it| it.options.elastic);
        match chain.iter().find(is_elastic).filter(|_| left != 0.0) {
            Some(link) => self.scroller(tree, link.node)?.set_pull(tree, left * link.factor),
            None => Ok(()),
        }
    }

    /// Lets go of a chain. The first scroller that has room ahead gets the velocity.
    fn release(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        chain: &[Link],
        mut velocity: f64,
    ) -> Result<()> {
        let scroller_of = |link: &Link| self.scrollers.get(&link.node);
        let is_pulled = |link: &&Link| scroller_of(link).is_some_and(|it| it.pull != 0.0);
        let has_room = |link: &&Link| {
            scroller_of(link).is_some_and(|it| it.has_room(tree, velocity * link.factor))
        };
        let thrown = chain.iter().find(is_pulled).or(chain.iter().find(has_room)).map(|it| it.node);
        for &Link { node, factor } in chain {
            let scroller = self.scroller(tree, node)?;
            if scroller.drop_indicator() {
                velocity = 0.0;
            }
            scroller.pull = 0.0;
            let velocity = if thrown == Some(node) { velocity * factor } else { 0.0 };
            let disturbed = std::mem::take(&mut scroller.disturbed);
            // One that has been handed a fling by an inner one is already on its way.
            if (disturbed || velocity != 0.0) && scroller.glide.is_none() {
                self.fling(tree, animations, node, velocity)?;
            }
            self.reconnect(node);
        }
        Ok(())
    }

    fn wheel(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        node: NodeId,
        mut left: f64,
    ) -> Result<()> {
        let is_notch = left.abs() >= NOTCH;
        for Link { node, factor } in self.chain(tree, node, node) {
            let scroller = self.scroller(tree, node)?;
            let (distance, steps) = (left * factor, is_notch && scroller.options.snap.is_some());
            if left != 0.0 && scroller.is_animated(tree) && !scroller.is_rolling() && !steps {
                scroller.catch(tree, animations)?;
                scroller.pull = 0.0;
            }
            if !scroller.has_room(tree, distance) {
                continue;
            }
            let rest = if steps {
                scroller.step_to_stop(tree, distance);
                0.0
            } else if scroller.options.smooth_wheel && is_notch || scroller.is_rolling() {
                scroller.roll(tree, animations, distance)?
            } else {
                let rest = scroller.take(tree, distance)?;
                scroller.snap_soon(tree, animations)?;
                rest
            };
            left = rest / factor;
        }
        Ok(())
    }
}

/// A node and its parents.
pub(super) fn outward(tree: &Tree, node: NodeId) -> impl Iterator<Item = NodeId> {
    std::iter::successors(Some(node), |&node| tree.parent(node))
}
