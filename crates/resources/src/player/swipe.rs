//! A finger on a MotionLayout.

use std::f64::consts::TAU;

use rendernode_animation::Endpoint::{End, Start};
use rendernode_input::{DragAxis, Gesture, TOUCH_SLOP, hit_test_where};
use rendernode_tree::kurbo::{Point, Vec2};
use rendernode_tree::{NodeId, Tree, prop};

use super::Engines;
use super::driver::Driver;
use crate::motion_scene::{Stroke, Swipe, progress_at};
use crate::{MotionScene, Result};

/// A drag is followed in steps of so many pixels, since the anchor's pace changes on the way.
const STEP: f64 = 1.0;
const MOST_STEPS: f64 = 1024.0;

#[derive(Debug)]
pub(super) struct Finger {
    /// Where it came down and where it has been followed to, in the container.
    down: Point,
    at: Point,
    /// How far it has gone beyond that.
    ahead: Vec2,
    /// The node whose drag it has become.
    owner: Option<NodeId>,
    /// What scrolls under it.
    scroller: Option<NodeId>,
    /// Whether it has passed the threshold.
    drags: bool,
    /// Whether its last move was the scroller's.
    scrolls: bool,
}

impl Finger {
    pub(super) fn drags(&self) -> bool {
        self.drags
    }
}

/// The axis along which some of the scenes are swiped.
pub(super) fn axis(scenes: &[MotionScene]) -> Option<DragAxis> {
    let axes = scenes.iter().filter_map(|scene| scene.cues.swipe.as_ref()).map(|swipe| match swipe
        .stroke
    {
        Stroke::Along(Vec2 { x: 0.0, .. }) => DragAxis::Vertical,
        Stroke::Along(_) => DragAxis::Horizontal,
        Stroke::Round(_) => DragAxis::Both,
    });
    axes.reduce(|a, b| if a == b { a } else { DragAxis::Both })
}

impl Driver {
    /// Follows a gesture, and returns what is left of it for scroll layouts.
    pub(super) fn swipe(
        &mut self,
        engines: &mut Engines<'_>,
        mut gesture: Gesture,
    ) -> Result<Option<Gesture>> {
        let container = self.container();
        if let Gesture::Press { node, local, position, .. } = gesture
            && node == container
        {
            let Engines { tree, layout, .. } = engines;
            let scrolls = |node| layout.scroll_range(node).is_some_and(|it| it.start() < it.end());
            let is_inside = |node| {
                std::iter::successors(Some(node), |&it| tree.parent(it)).any(|it| it == container)
            };
            let scroller =
                hit_test_where(tree, position, |hit| scrolls(hit.node) && is_inside(hit.node));
            let scroller = scroller.map(|hit| hit.node);
            self.finger = Some(Finger {
                down: local,
                at: local,
                ahead: Vec2::ZERO,
                owner: None,
                scroller,
                drags: false,
                scrolls: false,
            });
        }
        let Some(finger) = &mut self.finger else { return Ok(Some(gesture)) };
        let (scroller, owner) = (finger.scroller, finger.owner);
        match &mut gesture {
            Gesture::Click { node, .. } | Gesture::Cancel { node, .. }
                if *node == container && owner.is_none() =>
            {
                self.finger = None;
            }
            Gesture::DragStart { node, .. } if *node == container || Some(*node) == scroller => {
                finger.owner = Some(*node);
                *node = scroller.unwrap_or(*node);
            }
            Gesture::Drag { node, delta, offset, .. } if Some(*node) == owner => {
                // The slop that a drag leaves out counts here, so that the anchor is under the finger.
                let is_first = delta == offset && finger.at == finger.down && !finger.scrolls;
                let slop = if is_first {
                    *delta / delta.hypot().max(1e-9) * TOUCH_SLOP
                } else {
                    Vec2::ZERO
                };
                finger.ahead += *delta + slop;
                *node = scroller.unwrap_or(*node);
                if self.drag(engines)? {
                    return Ok(None);
                }
            }
            Gesture::DragEnd { node, velocity, .. } if Some(*node) == owner => {
                let scrolls = finger.scrolls;
                self.lift(engines, if scrolls { Vec2::ZERO } else { *velocity })?;
                *node = scroller.unwrap_or(*node);
                *velocity *= f64::from(scrolls);
            }
            _ => {}
        }
        Ok(Some(gesture))
    }

    /// Follows the finger as far as it has gone. Returns false if that is for the scroller to do.
    fn drag(&mut self, engines: &mut Engines<'_>) -> Result<bool> {
        let Some(mut finger) = self.finger.take() else { return Ok(false) };
        let before = (self.scene.clone(), self.progress);
        let is_free = !self.yields_to_scroller(engines.tree, &finger);
        let followed = if is_free { self.follow_finger(engines, &mut finger) } else { Ok(()) };
        let is_stuck = finger.drags && self.scene.is(&before.0) && self.progress == before.1;
        finger.scrolls = finger.scroller.is_some()
            && (!is_free || is_stuck || !self.heeds(engines.tree, &finger));
        if finger.scrolls {
            finger.at += std::mem::take(&mut finger.ahead);
        }
        let taken = !finger.scrolls;
        self.finger = Some(finger);
        followed.map(|()| taken)
    }

    /// Only some lists offer their drags to the layout around them, and those only from their top.
    fn yields_to_scroller(&self, tree: &Tree, finger: &Finger) -> bool {
        finger.scroller.is_some_and(|scroller| {
            let kind = tree.keys(scroller).ok().and_then(|keys| keys.kind.as_deref());
            let offers = matches!(kind, Some("NestedScrollView" | "RecyclerView"));
            let waits = self.scene.cues.swipe.as_ref().is_none_or(|swipe| swipe.waits_for_top);
            let is_scrolled =
                tree.target(scroller, prop::SCROLL_Y).is_ok_and(|offset| offset > 0.0);
            !offers || waits && is_scrolled && self.end().is_some()
        })
    }

    /// Whether the present scene has a use for the way that the finger goes.
    fn heeds(&self, tree: &Tree, finger: &Finger) -> bool {
        let swipe = self.swipe_of(tree, &self.scene, finger);
        swipe
            .is_some_and(|it| finger.drags || self.onward(tree, it, finger.at, finger.ahead) != 0.0)
    }

    fn follow_finger(&mut self, engines: &mut Engines<'_>, finger: &mut Finger) -> Result<()> {
        let steps = (finger.ahead.hypot() / STEP).ceil().clamp(1.0, MOST_STEPS);
        let step = finger.ahead / steps;
        for _ in 0..steps as u32 {
            let (scene, progress) = self.choose(engines.tree, finger, step);
            let Some(swipe) = self.swipe_of(engines.tree, &scene, finger) else { break };
            finger.drags |=
                self.onward(engines.tree, swipe, finger.at, finger.ahead).abs() > swipe.threshold;
            if !finger.drags {
                break;
            }
            self.hold(engines, &scene, progress)?;
            let change = self.change(engines, swipe, finger.at + step / 2.0, step)?;
            self.hold(engines, &scene, swipe.release.clamp(progress + change))?;
            finger.at += step;
            finger.ahead -= step;
        }
        Ok(())
    }

    fn lift(&mut self, engines: &mut Engines<'_>, velocity: Vec2) -> Result<()> {
        let (finger, cues) = (self.finger.take(), self.scene.cues.clone());
        if let Some((finger, swipe)) = finger.filter(Finger::drags).zip(cues.swipe.as_ref()) {
            let speed = self.change(engines, swipe, finger.at, velocity)?;
            if let Some(glide) = swipe.release.glide(self.progress, speed, self.scene.duration) {
                self.release(glide);
            }
        }
        Ok(())
    }

    /// The scene and the progress to go on from. At an end, that is the scene from there whose way
    /// the finger goes most, with a slight liking for those that start there.
    fn choose(&self, tree: &Tree, finger: &Finger, step: Vec2) -> (MotionScene, f64) {
        let (mut best, mut most) = ((&self.scene, self.progress), 0.0);
        for scene in self.scenes.iter().filter(|scene| !scene.is_open) {
            for (from, liking) in [(Start, 1.1), (End, -1.0)] {
                if self.end().is_some_and(|end| scene.meets(from, &self.scene, end))
                    && let Some(swipe) = self.swipe_of(tree, scene, finger)
                    && let fit = liking * self.onward(tree, swipe, finger.at, step)
                    && fit > most
                {
                    (best, most) = ((scene, progress_at(from)), fit);
                }
            }
        }
        (best.0.clone(), best.1)
    }

    /// The scene's swipe, if the finger came down where that asks.
    fn swipe_of<'a>(
        &self,
        tree: &Tree,
        scene: &'a MotionScene,
        finger: &Finger,
    ) -> Option<&'a Swipe> {
        let bounds = |id: &str| tree.get(tree.find(self.container(), id)?, prop::BOUNDS).ok();
        let is_within = |swipe: &&Swipe| {
            swipe.regions.iter().filter_map(|id| bounds(id)).all(|it| it.contains(finger.down))
        };
        // The region moves with the drag, which must not lose its hold for that.
        scene
            .cues
            .swipe
            .as_ref()
            .filter(|swipe| finger.drags && scene.is(&self.scene) || is_within(swipe))
    }

    /// From the point that a round stroke goes about.
    fn radius(&self, tree: &Tree, swipe: &Swipe, at: Point) -> Vec2 {
        let own = swipe
            .centre
            .as_ref()
            .and_then(|id| tree.get(tree.find(self.container(), id)?, prop::BOUNDS).ok());
        at - own
            .unwrap_or(tree.get(self.container(), prop::SIZE).unwrap_or_default().to_rect())
            .center()
    }

    /// How many pixels of a move go the swipe's way.
    fn onward(&self, tree: &Tree, swipe: &Swipe, at: Point, moved: Vec2) -> f64 {
        match swipe.stroke {
            Stroke::Along(way) => way.dot(moved),
            Stroke::Round(sense) => {
                let radius = self.radius(tree, swipe, at);
                sense * radius.cross(moved) / radius.hypot().max(1.0)
            }
        }
    }

    /// The progress that a move makes.
    fn change(
        &mut self,
        engines: &mut Engines<'_>,
        swipe: &Swipe,
        at: Point,
        moved: Vec2,
    ) -> Result<f64> {
        let Engines { tree, layout, .. } = engines;
        self.poser.prepare(tree, layout, &self.scene)?;
        let whole_way = match swipe.stroke {
            Stroke::Round(_) => TAU * self.radius(tree, swipe, at).hypot(),
            Stroke::Along(way) => {
                let slopes = swipe.anchor.as_ref().and_then(|(id, point)| {
                    self.poser.slopes(tree.find(self.container(), id)?, *point, self.progress)
                });
                // Where the anchor stands still, Android would leap to an end.
                let moving =
                    slopes.into_iter().flatten().map(|it| way.dot(it)).find(|it| it.abs() >= 1.0);
                moving.unwrap_or(tree.target(self.container(), prop::SIZE)?.min_side())
            }
        };
        let change = swipe.scale * self.onward(tree, swipe, at, moved) / whole_way;
        Ok(if change.is_finite() { change } else { 0.0 })
    }
}
