//! How a scroller moves by itself.
//!
//! All of a glide is started at once, with the bounce or the outer scroller's fling that is to
//! follow it, so that a render thread can play it to its end.

use std::ops::RangeInclusive;
use std::time::Duration;

use rendernode_animation::{AnimationId, Animations, Animator, Fling, Spring};
use rendernode_tree::{NodeId, Tree};

use super::Scroller;
use crate::terms::{HIGH, LOW};
use crate::{Layout, Result};

/// In pixels a second. As on Android, a slower release only stops, and a faster one is held back.
const FLING_SPEEDS: RangeInclusive<f64> = 50.0..=8000.0;

/// The angular frequencies of the springs, which do not bounce: to a place, and after the wheel.
pub(super) const CALM: f64 = 14.0;
const BRISK: f64 = 30.0;

/// A spring rests within this many pixels of its end.
const LEAST_VISIBLE: f64 = 0.5;

#[derive(Clone, Copy, Debug)]
pub(super) struct Glide {
    pub(super) animation: AnimationId,
    pub(super) kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// With the end of the range that cuts it short, if one does.
    Fling(Option<f64>),
    /// To this position.
    Spring(f64),
    /// To this position, which further turns of the wheel add to.
    Roll(f64),
}

/// How far a fling goes that nothing stops.
pub(super) fn reach(velocity: f64) -> f64 {
    Fling::new(velocity).state(Duration::MAX).0
}

impl Scroller {
    /// Ends its glide where it is. Returns whether it had one.
    pub(super) fn stop(&mut self, tree: &mut Tree, animations: &mut Animations) -> bool {
        let glide = self.glide.take().filter(|glide| animations.contains(glide.animation));
        glide.inspect(|glide| animations.cancel(tree, glide.animation)).is_some()
    }

    pub(super) fn is_rolling(&self) -> bool {
        matches!(self.glide, Some(Glide { kind: Kind::Roll(_), .. }))
    }

    /// Whether it can go further than its target, in the direction of `heading`.
    pub(super) fn has_room(&self, tree: &Tree, heading: f64) -> bool {
        let target = self.target(tree);
        heading > 0.0 && target < self.range[HIGH] || heading < 0.0 && target > self.range[LOW]
    }

    fn velocity(&self, animations: &Animations) -> f64 {
        self.turn(animations.velocity(self.node, self.property())[0].into())
    }

    /// With no velocity it keeps the one that it has.
    pub(super) fn spring(
        &self,
        to: f64,
        frequency: f64,
        velocity: Option<f64>,
    ) -> Result<Animator> {
        let animator = Animator::new()
            .to(self.property(), self.turn(to) as f32)
            .with_spring(Spring::new(frequency.powi(2) as f32, 1.0)?)
            .with_least_visible_change(LEAST_VISIBLE);
        Ok(match velocity {
            Some(velocity) => animator.with_velocity(self.property(), self.turn(velocity) as f32),
            None => animator,
        })
    }

    pub(super) fn start(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        animator: &Animator,
        kind: Kind,
    ) -> Result<()> {
        self.glide = Some(Glide { animation: animations.start(tree, self.node, animator)?, kind });
        if let Kind::Spring(to) | Kind::Roll(to) = kind {
            self.exact = to;
        }
        Ok(())
    }

    /// Glides on by as much of `distance` as there is room for, and returns the rest.
    pub(super) fn roll(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        distance: f64,
    ) -> Result<f64> {
        let wanted = self.target(tree) + distance;
        let to = self.clamp(wanted);
        self.start(tree, animations, &self.spring(to, BRISK, None)?, Kind::Roll(to))?;
        Ok(wanted - to)
    }

    /// The end of the range that a fling from here would run into.
    fn obstacle(&self, from: f64, velocity: f64) -> Option<f64> {
        let free = from + reach(velocity);
        Some(self.clamp(free)).filter(|&end| end != free)
    }
}

impl Layout {
    /// Lets go of a scroller at a velocity, which may be zero.
    pub(super) fn fling(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        node: NodeId,
        velocity: f64,
    ) -> Result<()> {
        let fastest = *FLING_SPEEDS.end();
        let is_fling = velocity.abs() >= *FLING_SPEEDS.start();
        let velocity = if is_fling { velocity.clamp(-fastest, fastest) } else { 0.0 };
        let scroller = self.scroller(tree, node)?;
        let from = scroller.shown(tree);
        let end = scroller.clamp(from);
        if !scroller.allows(from) && scroller.clamp(from + reach(velocity)) == end {
            // Content past the end has moved at a fraction of the finger's speed.
            let back = scroller.spring(end, CALM, Some(0.0))?;
            scroller.start(tree, animations, &back, Kind::Spring(end))
        } else if scroller.options.snap.is_some() {
            scroller.snap(tree, animations, velocity)
        } else if is_fling {
            self.fling_after(tree, animations, node, velocity, Duration::ZERO)
        } else {
            Ok(())
        }
    }

    fn fling_after(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        node: NodeId,
        velocity: f64,
        delay: Duration,
    ) -> Result<()> {
        let chain = self.chain(tree, node, node);
        let scroller = self.scroller(tree, node)?;
        scroller.stop(tree, animations);
        let (from, [a, b]) = (scroller.shown(tree), scroller.range.map(|end| scroller.turn(end)));
        let fling = Fling::new(scroller.turn(velocity)).with_bounds(a.min(b), a.max(b));
        let mut animator = Animator::fling(scroller.property(), fling);
        let obstacle = scroller.obstacle(from, velocity);

        if let Some(end) = obstacle {
            // Friction takes the same speed for each pixel.
            let kept = (1.0 - (end - from) / reach(velocity)).clamp(0.0, 1.0);
            let left = velocity * kept;
            if left.abs() >= *FLING_SPEEDS.start() {
                let (bounce, elastic) =
                    (scroller.spring(end, 1.5 * CALM, Some(left))?, scroller.options.elastic);
                let onward = scroller.turn(left);
                let heir = chain.iter().skip(1).find(|link| {
                    let outer = &self.scrollers[&link.node];
                    outer.options.snap.is_none() && outer.has_room(tree, onward * link.factor)
                });
                if let Some(heir) = heir {
                    let takes = Duration::from_secs_f64(kept.ln().abs() * reach(1.0));
                    let velocity = onward * heir.factor;
                    self.fling_after(tree, animations, heir.node, velocity, delay + takes)?;
                } else if elastic {
                    animator = Animator::sequence([animator, bounce]);
                }
            }
        }
        let animator = animator.with_delay(delay);
        self.scroller(tree, node)?.start(tree, animations, &animator, Kind::Fling(obstacle))
    }

    /// Keeps a glide true to a range or a goal that has changed. Returns whether the offset leapt.
    pub(super) fn steer(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        node: NodeId,
    ) -> Result<bool> {
        let is_ready =
            |it: &&mut Scroller| it.placed && it.list.as_ref().is_none_or(|it| it.is_ready());
        let Some(scroller) = self.scrollers.get_mut(&node).filter(is_ready) else {
            return Ok(false);
        };
        animations.note_targets(tree);
        let ended = scroller.glide.take_if(|glide| !animations.contains(glide.animation));
        if scroller.goal.is_some() {
            return self.pursue(tree, animations, node, ended);
        }
        let (shown, target) = (scroller.shown(tree), scroller.target(tree));
        match scroller.glide.map(|glide| glide.kind) {
            Some(Kind::Fling(obstacle)) => {
                let has_moved = |end| !scroller.range.contains(&end);
                if !scroller.allows(target) || obstacle.is_some_and(has_moved) {
                    let velocity = scroller.velocity(animations);
                    let mut heirs = self.chain(tree, node, node);
                    heirs.truncate(if obstacle.is_some() { usize::MAX } else { 1 });
                    for link in heirs {
                        self.scroller(tree, link.node)?.stop(tree, animations);
                    }
                    let scroller = self.scroller(tree, node)?;
                    if !scroller.options.elastic {
                        scroller.set(tree, scroller.clamp(shown))?;
                    }
                    self.fling(tree, animations, node, velocity)?;
                }
            }
            Some(Kind::Spring(to) | Kind::Roll(to)) if !scroller.allows(to) => {
                let to = scroller.clamp(to);
                let animator = scroller.spring(to, CALM, None)?;
                scroller.start(tree, animations, &animator, Kind::Spring(to))?;
            }
            _ => {}
        }
        Ok(false)
    }
}
