//! Playing what inflated views do by themselves, and under a finger.

mod changes;
mod driver;
mod poser;
mod press;
mod swipe;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use rendernode_animation::{Animations, Endpoint, Interpolator, Tween, TweenLength};
use rendernode_content::States;
use rendernode_input::{Gesture, Input};
use rendernode_layout::Layout;
use rendernode_transition::TransitionManager;
use rendernode_tree::{NodeId, Tree, Visibility};

use crate::motion_scene::Move;
use crate::view::Behaviour;
use crate::{MotionScene, Result};
use changes::Watch;
use driver::{Call, Driver};
use press::Press;

/// How many triggers wait for a program that does not take them.
const KEPT_TRIGGERS: usize = 256;
/// How long a floating action button takes to show or hide.
const POP: Duration = Duration::from_millis(200);

/// Plays what layout files say of motion and touch, for the views that are
/// [attached](Playing::attach) to it.
///
/// A `Stage` has one, and runs it. Without a stage, give it each [gesture](Playing::gesture), and
/// [update](Playing::update) it in each frame, between the animations' tick and layout.
#[derive(Debug, Default)]
pub struct Player {
    /// A layout comes before those inside it.
    drivers: Vec<Driver>,
    triggers: VecDeque<Trigger>,
    watches: Vec<Watch>,
    presses: Vec<Press>,
}

/// Where a MotionLayout is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct MotionState<'a> {
    /// The transition that it is in.
    pub scene: &'a MotionScene,
    /// From 0 at the start to 1 at the end. A spring or a curve may take it beyond them.
    pub progress: f64,
    /// The end that it goes to, or else is nearer.
    pub heading: Endpoint,
}

/// A method that a `<KeyTrigger>` has called.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trigger {
    /// The view that it is called on.
    pub node: NodeId,
    /// Its name.
    pub method: Arc<str>,
}

/// A [`Player`] with all that it acts on.
#[derive(Debug)]
pub struct Playing<'a> {
    player: &'a mut Player,
    engines: Engines<'a>,
}

#[derive(Debug)]
struct Engines<'a> {
    tree: &'a mut Tree,
    layout: &'a mut Layout,
    animations: &'a mut Animations,
    transitions: &'a mut TransitionManager,
    input: &'a mut Input,
}

impl Player {
    /// A player with no views.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lends it the engines of its tree.
    pub fn on<'a>(
        &'a mut self,
        tree: &'a mut Tree,
        layout: &'a mut Layout,
        animations: &'a mut Animations,
        transitions: &'a mut TransitionManager,
        input: &'a mut Input,
    ) -> Playing<'a> {
        Playing { player: self, engines: Engines { tree, layout, animations, transitions, input } }
    }

    /// Whether another update is needed.
    pub fn is_running(&self) -> bool {
        self.drivers.iter().any(Driver::is_running)
    }

    /// Whether something is on its way to rest. Time cycles are not, nor are automatic transitions
    /// that have come round again.
    pub fn will_stop(&self) -> bool {
        self.drivers.iter().any(Driver::will_stop)
    }

    /// Every MotionLayout, each before those inside it.
    pub fn motions(&self) -> impl Iterator<Item = MotionState<'_>> {
        self.drivers.iter().map(|it| MotionState {
            scene: &it.scene,
            progress: it.progress,
            heading: it.heading(),
        })
    }

    /// Whether an `<OnClick>` names the node.
    pub fn is_click_target(&self, tree: &Tree, node: NodeId) -> bool {
        self.drivers.iter().any(|driver| click_targets(tree, &driver.scenes).any(|it| it == node))
    }

    /// Takes the oldest call of a trigger. `show` and `hide` have been carried out; all else is up to
    /// the program.
    pub fn pop_trigger(&mut self) -> Option<Trigger> {
        self.triggers.pop_front()
    }
}

fn click_targets(tree: &Tree, scenes: &[MotionScene]) -> impl Iterator<Item = NodeId> {
    scenes.iter().flat_map(move |scene| {
        let find = move |id: &Arc<str>| tree.find(scene.container(), id);
        scene
            .cues
            .clicks
            .iter()
            .filter_map(move |it| it.target.as_ref().map_or(Some(scene.container()), find))
    })
}

impl<'a> Playing<'a> {
    /// Takes on `within` and all below it, as they were inflated. Their layout animations start
    /// now. They are dropped when they are freed.
    pub fn attach(&mut self, within: NodeId) -> Result<()> {
        self.engines.tree.check(within)?;
        for node in self.engines.tree.descendants(within).collect::<Vec<_>>() {
            if let Some(scene) = MotionScene::initial(MotionScene::of(self.engines.tree, node)) {
                self.driver_of(&scene.clone());
            }
            let Engines { tree, animations, input, .. } = &mut self.engines;
            let Some(behaviour) = tree.note::<Behaviour>(node).cloned() else { continue };
            if behaviour.is_clickable {
                input.set_clickable(node, true);
            }
            if behaviour.animates_changes
                && self.player.watches.iter().all(|it| it.container != node)
            {
                self.player.watches.push(Watch::new(tree, node)?);
            }
            if let Some(entrance) = behaviour.entrance {
                let children: Vec<_> = tree.children(node).collect();
                for (index, &child) in children.iter().enumerate() {
                    if tree.visibility(child)? == Visibility::Visible {
                        animations.start_tween(
                            tree,
                            child,
                            &entrance.tween(index, children.len()),
                        )?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Moves the scene's container to one end of it: from where it is if it is in that scene, and
    /// else from the other end.
    pub fn go(&mut self, scene: &MotionScene, to: Endpoint) -> Result<()> {
        self.engines.tree.check(scene.container())?;
        let (driver, engines) = self.driver_of(scene);
        driver.catch_up(engines)?;
        driver.make(engines, scene, Move { to, animated: true })
    }

    /// Holds the scene's container at a progress of it, which is clamped to 0..=1.
    pub fn seek(&mut self, scene: &MotionScene, progress: f64) -> Result<()> {
        self.engines.tree.check(scene.container())?;
        if !progress.is_finite() {
            return Err(rendernode_tree::Error::NotFinite("the progress of a motion scene").into());
        }
        let (driver, engines) = self.driver_of(scene);
        driver.catch_up(engines)?;
        driver.hold(engines, scene, progress.clamp(0.0, 1.0))
    }

    /// Puts a view into these states, as [`set_states`](rendernode_content::set_states) does, and
    /// plays its `stateListAnimator`.
    pub fn set_states(&mut self, node: NodeId, states: States) -> Result<()> {
        press::set_states(&mut self.engines, node, states)
    }

    /// Answers a gesture, and returns what is left of it for [`Layout::scroll`].
    pub fn gesture(&mut self, gesture: &Gesture) -> Result<Option<Gesture>> {
        let (engines, mut left) = (&mut self.engines, Some(*gesture));
        press::follow(engines, &mut self.player.presses, gesture)?;
        for driver in &mut self.player.drivers {
            if !engines.tree.contains(driver.container()) {
                continue;
            }
            driver.catch_up(engines)?;
            let rest = driver.swipe(engines, *gesture)?;
            left = if rest == Some(*gesture) { left } else { rest };
            if let Gesture::Click { node, .. } = *gesture {
                driver.click(engines, node)?;
            }
        }
        Ok(left)
    }

    /// Brings the views up to the time of the animations' last tick.
    pub fn update(&mut self) -> Result<()> {
        let (Player { drivers, triggers, watches, .. }, engines) =
            (&mut *self.player, &mut self.engines);
        watches.iter_mut().try_for_each(|watch| watch.update(engines))?;
        watches.retain(|watch| engines.tree.contains(watch.container));
        drivers.retain(|driver| engines.tree.contains(driver.container()));
        for driver in drivers {
            engines.layout.update(engines.tree)?;
            driver.catch_up(engines)?;
            driver.show(engines)?;
            for call in std::mem::take(&mut driver.calls) {
                triggers.extend(carry_out(engines, driver, call)?);
            }
        }
        triggers.drain(..triggers.len().saturating_sub(KEPT_TRIGGERS));
        Ok(())
    }

    /// The driver of the scene's container. A scene that is not of the container's own file takes
    /// the place of those.
    fn driver_of(&mut self, scene: &MotionScene) -> (&mut Driver, &mut Engines<'a>) {
        let (drivers, engines) = (&mut self.player.drivers, &mut self.engines);
        let (container, tree) = (scene.container(), &*engines.tree);
        let is_among =
            |scenes: &[MotionScene]| scenes.iter().any(|it| Arc::ptr_eq(&it.cues, &scene.cues));
        let place = drivers
            .iter()
            .position(|driver| driver.container() == container)
            .unwrap_or_else(|| {
                let own = MotionScene::of(tree, container);
                let initial = MotionScene::initial(own).unwrap_or(scene).clone();
                drivers.push(Driver::new(engines, Vec::new(), initial));
                drivers.len() - 1
            });
        let driver = &mut drivers[place];
        if !is_among(&driver.scenes) {
            let own = MotionScene::of(tree, container);
            driver.scenes = if is_among(own) { own.to_vec() } else { vec![scene.clone()] };
            engines.input.set_draggable(container, swipe::axis(&driver.scenes));
            click_targets(tree, &driver.scenes)
                .for_each(|node| engines.input.set_clickable(node, true));
        }
        (driver, engines)
    }
}

/// Does what needs no code of the app's. `None` if the receiver is not there.
fn carry_out(
    engines: &mut Engines<'_>,
    driver: &mut Driver,
    call: Call,
) -> Result<Option<Trigger>> {
    let Engines { tree, animations, .. } = engines;
    let Call { node, method, key, time } = call;
    let receiver = key.receiver.map_or(Some(node), |id| tree.find(driver.container(), &id));
    let Some(node) = receiver.filter(|&node| tree.contains(node)) else { return Ok(None) };
    if let Some(name) = method.strip_prefix('.') {
        for (key, value) in key
            .custom
            .into_iter()
            .filter(|it| name.is_empty() || name.eq_ignore_ascii_case(it.0.name()))
        {
            // Loading has warned if the view has no such property.
            _ = tree.set_lanes(node, key, value);
        }
    } else if let shows = &*method == "show"
        && (shows || &*method == "hide")
        && shows != (tree.visibility(node)? == Visibility::Visible)
    {
        let (visibility, [from, to], curve) = match shows {
            true => (Visibility::Visible, [0.0, 1.0], Interpolator::LINEAR_OUT_SLOW_IN),
            false => (Visibility::Invisible, [1.0, 0.0], Interpolator::FAST_OUT_LINEAR_IN),
        };
        driver.poser.overrides.insert(node, visibility);
        tree.set_visibility(node, visibility)?;
        let parts = [
            Tween::alpha(from as f32, to as f32),
            Tween::scale((from, from), (to, to), TweenLength::CENTER),
        ];
        let id = animations.start_tween(
            tree,
            node,
            &Tween::set(parts).with_duration(POP).with_interpolator(curve),
        )?;
        animations.seek(tree, id, animations.now().saturating_sub(time));
    }
    Ok(Some(Trigger { node, method }))
}
