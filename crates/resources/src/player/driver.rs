//! Where one MotionLayout is, and what moves it on.
//!
//! Its progress is a function of the time since it was last set off, and one automatic transition
//! follows another at the very time that this ends. So the frames' times change nothing.

use std::sync::Arc;
use std::time::Duration;

use rendernode_animation::Endpoint::{self, End, Start};
use rendernode_tree::{NodeId, Property};

use super::Engines;
use super::poser::Poser;
use super::swipe::Finger;
use crate::motion_scene::{Glide, KeyTrigger, Move, Oscillator, PROGRESS, progress_at};
use crate::{MotionScene, Result};

/// Time cycles and triggers follow the progress in steps of this length, but in no more than
/// `MOST_STEPS` for each frame. Nor does a frame take more automatic transitions.
const STEP: Duration = Duration::from_millis(2);
const MOST_STEPS: u32 = 4096;

#[derive(Debug)]
pub(super) struct Driver {
    pub(super) scenes: Vec<MotionScene>,
    pub(super) scene: MotionScene,
    pub(super) progress: f64,
    drive: Drive,
    /// The time that it has been followed to.
    time: Duration,
    pub(super) finger: Option<Finger>,
    pub(super) poser: Poser,
    /// How many automatic transitions there were since anything else moved it.
    laps: usize,
    /// The container's progress property as it was last seen.
    published: f32,
    cycles: Vec<TimeCycle>,
    triggers: Vec<Armed>,
    pub(super) calls: Vec<Call>,
}

#[derive(Debug)]
enum Drive {
    Rest,
    /// At the transition's own pace, from a fraction of its duration.
    Timed {
        since: Duration,
        from: f64,
        to: Endpoint,
    },
    Released {
        since: Duration,
        glide: Glide,
    },
}

#[derive(Debug)]
struct TimeCycle {
    node: NodeId,
    property: Property<f32>,
    oscillator: Oscillator,
    turns: f64,
}

#[derive(Debug)]
struct Armed {
    node: NodeId,
    key: KeyTrigger,
    /// For each of its methods.
    ready: [bool; 3],
}

/// A method of a trigger that is due.
#[derive(Debug)]
pub(super) struct Call {
    pub(super) node: NodeId,
    pub(super) method: Arc<str>,
    pub(super) key: KeyTrigger,
    pub(super) time: Duration,
}

impl Driver {
    /// The container is at the start of `scene`.
    pub(super) fn new(engines: &Engines<'_>, scenes: Vec<MotionScene>, scene: MotionScene) -> Self {
        let mut driver = Self {
            scenes,
            scene,
            progress: 0.0,
            drive: Drive::Rest,
            time: engines.animations.now(),
            finger: None,
            poser: Poser::at_start(),
            laps: 0,
            published: 0.0,
            cycles: Vec::new(),
            triggers: Vec::new(),
            calls: Vec::new(),
        };
        driver.arm(engines);
        driver
    }

    pub(super) fn container(&self) -> NodeId {
        self.scene.container()
    }

    /// The end that it stands at.
    pub(super) fn end(&self) -> Option<Endpoint> {
        let is_there = |&end: &Endpoint| self.progress == progress_at(end);
        [Start, End].into_iter().find(is_there).filter(|_| !self.is_driven())
    }

    /// The end that it goes to, or else is nearer.
    pub(super) fn heading(&self) -> Endpoint {
        let nearer = |progress| if progress > 0.5 { End } else { Start };
        match &self.drive {
            Drive::Rest => nearer(self.progress),
            Drive::Timed { to, .. } => *to,
            Drive::Released { glide, .. } => nearer(glide.goal),
        }
    }

    fn is_driven(&self) -> bool {
        !matches!(self.drive, Drive::Rest)
    }

    pub(super) fn is_running(&self) -> bool {
        self.is_driven()
            || self.cycles.iter().any(|it| it.oscillator.frequency(self.progress) != 0.0)
    }

    /// Whether it is on its way to rest, and not going round in circles.
    pub(super) fn will_stop(&self) -> bool {
        self.is_driven() && self.laps <= 2 * self.scenes.len()
    }

    /// Holds it at a progress of a scene.
    pub(super) fn hold(
        &mut self,
        engines: &mut Engines<'_>,
        scene: &MotionScene,
        progress: f64,
    ) -> Result<()> {
        if !scene.is(&self.scene) {
            self.poser.let_go(engines.tree, engines.layout, self.container())?;
            (self.scene, self.progress) = (scene.clone(), progress);
            self.arm(engines);
        }
        // The program may have given it another pace.
        (self.scene.duration, self.scene.interpolator) =
            (scene.duration, scene.interpolator.clone());
        (self.drive, self.laps) = (Drive::Rest, 0);
        self.reach(progress);
        Ok(())
    }

    /// Sets off along a scene: from where it is if it is in that scene, and else from the other end.
    pub(super) fn make(
        &mut self,
        engines: &mut Engines<'_>,
        scene: &MotionScene,
        Move { to, animated }: Move,
    ) -> Result<()> {
        let (goal, stays) = (progress_at(to), scene.is(&self.scene));
        let timed = self.fraction(engines, self.time).filter(|_| stays);
        self.hold(engines, scene, if stays { self.progress } else { 1.0 - goal })?;
        if !animated {
            self.reach(goal);
        } else if self.progress != goal {
            let from = timed.unwrap_or_else(|| self.fraction_of_progress());
            self.drive = Drive::Timed { since: self.time, from, to };
        }
        Ok(())
    }

    pub(super) fn release(&mut self, glide: Glide) {
        self.drive = Drive::Released { since: self.time, glide };
    }

    /// Makes the move that a click on `node` asks for, if any does.
    pub(super) fn click(&mut self, engines: &mut Engines<'_>, node: NodeId) -> Result<()> {
        let (tree, container) = (&*engines.tree, self.container());
        let is_target = |id: &Option<Arc<str>>| {
            id.as_ref().map_or(Some(container), |id| tree.find(container, id)) == Some(node)
        };
        let mut chosen = None;
        // Of several for one view, the last in the file counts.
        for scene in &self.scenes {
            for click in scene.cues.clicks.iter().filter(|click| is_target(&click.target)) {
                let toward = |to| click.moves.iter().find(|it| it.to == to).copied();
                let (onward, back) = (toward(End), toward(Start));
                let is_current = Arc::ptr_eq(&scene.cues, &self.scene.cues);
                let wanted = match self.end() {
                    Some(end) if scene.is_open && !scene.meets(End, &self.scene, end) => {
                        let onward = Move { to: End, animated: true };
                        Some((scene.leading_on_from(&self.scene, end), onward))
                    }
                    Some(_) if scene.is_open => None,
                    Some(end) if scene.meets(Start, &self.scene, end) => {
                        onward.map(|it| (scene.clone(), it))
                    }
                    Some(end) if scene.meets(End, &self.scene, end) => {
                        back.map(|it| (scene.clone(), it))
                    }
                    None if is_current => {
                        let wanted =
                            if self.progress > 0.5 { back.or(onward) } else { onward.or(back) };
                        wanted.map(|it| (self.scene.clone(), it))
                    }
                    _ => None,
                };
                chosen = wanted.or(chosen);
            }
        }
        chosen.map_or(Ok(()), |(scene, wanted)| self.make(engines, &scene, wanted))
    }

    /// Follows it to the present.
    pub(super) fn catch_up(&mut self, engines: &mut Engines<'_>) -> Result<()> {
        // The scene of a layout around it, or the program, may have set the property.
        if let Ok(set) = engines.tree.get(self.container(), PROGRESS)
            && set != std::mem::replace(&mut self.published, set)
        {
            self.hold(engines, &self.scene.clone(), f64::from(set).clamp(0.0, 1.0))?;
        }
        let (now, mut instant) = (engines.animations.now(), 0);
        for _ in 0..MOST_STEPS {
            let (before, arrival) = (self.time, self.arrival(engines));
            if let Some((arrival, goal)) = arrival {
                self.follow(engines, arrival.min(now));
                if arrival > now {
                    break;
                }
                self.drive = Drive::Rest;
                self.reach(goal);
            }
            // Moves that take no time could go round for ever.
            instant = if self.time == before { instant + 1 } else { 0 };
            let Some((scene, wanted)) =
                self.automatic().filter(|_| instant <= 2 * self.scenes.len())
            else {
                break;
            };
            let laps = self.laps + 1;
            self.make(engines, &scene, wanted)?;
            self.laps = laps;
        }
        self.follow(engines, now);
        Ok(())
    }

    /// Writes its state to the tree.
    pub(super) fn show(&mut self, engines: &mut Engines<'_>) -> Result<()> {
        let Engines { tree, layout, .. } = engines;
        let is_dragged = self.finger.as_ref().is_some_and(Finger::drags);
        match self.end().filter(|&end| !is_dragged && !self.scene.displaces_at(end)) {
            Some(end) => self.poser.rest(tree, layout, &self.scene, end)?,
            None => self.poser.show(tree, layout, &self.scene, self.progress)?,
        }
        for TimeCycle { node, property, oscillator, turns } in &self.cycles {
            let turns = if oscillator.frequency(self.progress) == 0.0 { 0.0 } else { *turns };
            // The view may have been removed.
            _ = tree.set(*node, *property, oscillator.after(turns, self.progress) as f32);
        }
        // A container that was given its scene in code has no such property.
        if self.published != self.progress as f32
            && tree.set(self.container(), PROGRESS, self.progress as f32).is_ok()
        {
            self.published = self.progress as f32;
        }
        Ok(())
    }

    fn arm(&mut self, Engines { tree, .. }: &Engines<'_>) {
        (self.cycles, self.triggers) = Default::default();
        for node in tree.children(self.container()) {
            let cycles = self.scene.time_cycles(tree, node).into_iter();
            self.cycles.extend(cycles.map(|(property, oscillator)| TimeCycle {
                node,
                property,
                oscillator,
                turns: 0.0,
            }));
            let keys = self.scene.triggers(tree, node).iter();
            self.triggers.extend(keys.map(|key| Armed {
                node,
                key: key.clone(),
                ready: [true; 3],
            }));
        }
    }

    fn automatic(&self) -> Option<(MotionScene, Move)> {
        let end = self.end().filter(|_| !self.finger.as_ref().is_some_and(Finger::drags))?;
        self.scenes.iter().filter(|scene| !scene.is_open).find_map(|scene| {
            let wanted = scene.cues.automatic?;
            let from = if wanted.to == End { Start } else { End };
            scene.meets(from, &self.scene, end).then(|| (scene.clone(), wanted))
        })
    }

    /// When it comes to rest, and at what progress.
    fn arrival(&self, engines: &Engines<'_>) -> Option<(Duration, f64)> {
        let (since, seconds, goal) = match &self.drive {
            Drive::Rest => return None,
            &Drive::Timed { since, from, to } => {
                let goal = progress_at(to);
                (since, (goal - from).abs() * self.scene.duration.as_secs_f64(), goal)
            }
            Drive::Released { since, glide } => (*since, glide.seconds, glide.goal),
        };
        let lasts = Duration::try_from_secs_f64(seconds * engines.animations.duration_scale());
        Some((since.saturating_add(lasts.unwrap_or(Duration::MAX)), goal))
    }

    /// The fraction of its duration that a timed move is at.
    fn fraction(&self, engines: &Engines<'_>, time: Duration) -> Option<f64> {
        let Drive::Timed { since, from, to } = self.drive else { return None };
        let gone = seconds(engines, since, time) / self.scene.duration.as_secs_f64();
        Some(if to == End { (from + gone).min(1.0) } else { (from - gone).max(0.0) })
    }

    /// The first fraction at which the scene's curve gives the progress, so that nothing leaps.
    fn fraction_of_progress(&self) -> f64 {
        const SAMPLES: u32 = 256;
        let at =
            |sample: u32| self.scene.interpolator.sample(f64::from(sample) / f64::from(SAMPLES));
        match (1..=SAMPLES).find(|&sample| at(sample) > self.progress) {
            Some(next)
                if 0.0 < self.progress && self.progress < 1.0 && at(next - 1) <= self.progress =>
            {
                let beyond = (at(next) - self.progress) / (at(next) - at(next - 1));
                (f64::from(next) - beyond) / f64::from(SAMPLES)
            }
            _ => self.progress.clamp(0.0, 1.0),
        }
    }

    /// Goes on to `until` under the present drive.
    fn follow(&mut self, engines: &Engines<'_>, until: Duration) {
        let (from, span) = (self.time, until.saturating_sub(self.time));
        let is_watched = self.is_driven() && !(self.cycles.is_empty() && self.triggers.is_empty());
        let steps = if is_watched {
            (span.div_duration_f64(STEP).ceil() as u32).min(MOST_STEPS)
        } else {
            1
        };
        for step in (1..=steps).filter(|_| !span.is_zero()) {
            let time = from + span - span / steps * (steps - step);
            let progress = match (&self.drive, self.fraction(engines, time)) {
                (_, Some(fraction)) => self.scene.interpolator.sample(fraction),
                (Drive::Released { since, glide }, _) => glide.at(seconds(engines, *since, time)),
                _ => self.progress,
            };
            let passed = seconds(engines, self.time, time);
            for cycle in self.cycles.iter_mut().filter(|_| passed.is_finite()) {
                cycle.turns +=
                    passed * cycle.oscillator.frequency(progress.midpoint(self.progress));
            }
            self.time = time;
            self.reach(progress);
        }
    }

    /// Sets the progress, and notes the triggers that it passes.
    fn reach(&mut self, progress: f64) {
        let before = std::mem::replace(&mut self.progress, progress);
        for Armed { node, key, ready } in &mut self.triggers {
            let passes = (before < key.at) != (progress < key.at);
            let due = [passes, passes && progress > before, passes && progress < before];
            for ((method, ready), due) in key.methods.iter().zip(ready).zip(due) {
                if let Some(method) = method.clone().filter(|_| due && *ready) {
                    self.calls.push(Call {
                        node: *node,
                        method,
                        key: key.clone(),
                        time: self.time,
                    });
                }
                *ready = *ready && !due || (progress - key.at).abs() > key.slack;
            }
        }
    }
}

/// The seconds of animation between two times.
fn seconds(engines: &Engines<'_>, from: Duration, to: Duration) -> f64 {
    let passed = to.saturating_sub(from).as_secs_f64();
    if passed == 0.0 { 0.0 } else { passed / engines.animations.duration_scale() }
}
