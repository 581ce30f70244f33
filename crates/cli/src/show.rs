//! A script, loaded and on a stage.

use std::collections::VecDeque;
use std::path::Path;

use rendernode::animation::AnimationId;
use rendernode::prelude::*;
use rendernode::resources::{Resources, start_frame_animations};
use rendernode::transition::{TransitionId, TransitionManager};
use rendernode::tree::Tree;
use rendernode::{Error, Result};

use crate::args::Script;
use crate::motion::{self, Motion};
use crate::terminal;

/// The part of a move that one step of scrubbing goes.
pub(crate) const SCRUB_STEP: f64 = 1.0 / 20.0;

pub(crate) struct Show {
    script: Script,
    resources: Resources,
    /// `None` goes by the manager's rules, and where none fits by AutoTransition.
    transition: Option<Transition>,
    /// The node that the layouts are shown in.
    root: NodeId,
    /// The layout that it is at or going to, and the one before.
    layouts: (String, Option<String>),
    /// What moves in place of a change of layout.
    motion: Motion,
    /// The end that it is at or going to.
    heading: Endpoint,
    steps: VecDeque<(Duration, Step)>,
    /// The transitions of the latest move, and the fraction at which they are held.
    playing: Vec<TransitionId>,
    held: Option<f64>,
    animations: Vec<AnimationId>,
}

enum Step {
    /// The script's opening move.
    Open,
    Go(String),
    Touch(InputEvent),
    Toggle(String),
}

impl Show {
    /// Shows FROM in a new child of the stage's root, and sets the script off at `start`. All that
    /// the script names is loaded now, so an error comes at once, and leaves the stage as it was.
    pub(crate) fn load(script: &Script, stage: &mut Stage, start: Duration) -> Result<Self> {
        let resources = script.folder.open(script.size)?;
        let root = stage.add(stage.root(), LayoutParams::fill())?;
        let layouts = script.then.iter().map(|(time, to)| (*time, Step::Go(to.clone())));
        let touches = script.strokes().zip(0..).flat_map(|(stroke, finger)| stroke.events(finger));
        let touches = touches.map(|(time, event)| (time, Step::Touch(event)));
        let toggles = script.toggle.iter().map(|(time, id)| (*time, Step::Toggle(id.clone())));
        let steps =
            [(Duration::ZERO, Step::Open)].into_iter().chain(layouts).chain(toggles).chain(touches);
        let mut steps: Vec<_> = steps.map(|(time, step)| (start + time, step)).collect();
        steps.sort_by_key(|(time, _)| *time);
        let mut show = Self {
            script: script.clone(),
            resources,
            transition: None,
            root,
            layouts: (script.from.clone(), None),
            motion: Motion::default(),
            heading: Endpoint::Start,
            steps: steps.into(),
            playing: Vec::new(),
            held: None,
            animations: Vec::new(),
        };
        let prepared = show.rehearse().and_then(|()| show.open(stage));
        show.resources.take_warnings().iter().for_each(terminal::note);
        if let Err(error) = prepared {
            show.close(stage)?;
            return Err(error);
        }
        stage.transitions.clear_rules();
        if let (Some(rules), None, true) =
            (&script.transition, &show.transition, show.motion.is_empty())
        {
            show.resources.add_transition_rules(rules, &mut stage.transitions)?;
        }
        show.steps.iter().for_each(|(time, _)| stage.set_alarm(*time));
        stage.transitions.set_interruption(script.interruption());
        Ok(show)
    }

    /// Takes it off the stage.
    pub(crate) fn close(self, stage: &mut Stage) -> Result<()> {
        stage.transitions.end_transitions(&mut stage.tree, &mut stage.animations, self.root);
        self.animations.iter().for_each(|&id| stage.animations.cancel(&mut stage.tree, id));
        Ok(stage.tree.remove(self.root)?)
    }

    pub(crate) fn root(&self) -> NodeId {
        self.root
    }

    /// Whether any of its animations has an end that is yet to come.
    pub(crate) fn awaits_an_end(&self, stage: &Stage) -> bool {
        self.animations.iter().any(|&id| stage.animations.length(id).is_some())
    }

    /// Takes the steps of the script whose time has come.
    pub(crate) fn keep_up(&mut self, stage: &mut Stage) -> Result<()> {
        while let Some((time, step)) = self.steps.pop_front_if(|(time, _)| *time <= stage.now()) {
            match step {
                Step::Go(layout) => self.go(stage, layout, Endpoint::End)?,
                Step::Touch(event) => stage.input.dispatch(&mut stage.tree, time, event)?,
                Step::Toggle(id) => match stage.tree.find(self.root, &id) {
                    Some(view) => {
                        let is_shown = stage.tree.visibility(view)? == Visibility::Visible;
                        stage.tree.set_visibility(
                            view,
                            if is_shown { Visibility::Gone } else { Visibility::Visible },
                        )?;
                    }
                    None => tracing::warn!("`{id}` has left with its layout, so it is not toggled"),
                },
                Step::Open => {
                    if self.script.to.is_none() || !self.motion.is_empty() {
                        motion::attach(stage, self.root)?;
                        self.motion.begin(stage, self.script.strokes().next().is_none())?;
                    } else {
                        self.set_off(stage)?;
                    }
                    self.animate(stage)?;
                }
            }
        }
        Ok(())
    }

    /// Lets a held move go on, or else sets off for the other end. With none, it starts the
    /// script's animations again. The user has then taken over, so the script's steps are dropped.
    pub(crate) fn click(&mut self, stage: &mut Stage) -> Result<()> {
        self.take_over(stage)?;
        if !self.motion.is_empty() {
            self.motion.click(stage)?;
        } else if self.held.take().is_some() {
            self.playing.iter().for_each(|&id| stage.transitions.resume(id));
        } else if !self.set_off(stage)? {
            self.animate(stage)?;
        }
        Ok(())
    }

    /// Takes one step toward an end, and holds the move there. The script's steps are dropped.
    pub(crate) fn scrub(&mut self, stage: &mut Stage, toward: Endpoint) -> Result<()> {
        if !self.motion.is_empty() {
            self.take_over(stage)?;
            return self.motion.scrub(stage, toward);
        }
        self.playing.retain(|&id| stage.transitions.contains(id));
        if self.playing.is_empty() && (toward == self.heading || !self.set_off(stage)?) {
            return Ok(());
        }
        self.steps.clear();
        let reached = stage.transitions.fraction(&stage.animations, self.playing[0]);
        let step = if toward == self.heading { SCRUB_STEP } else { -SCRUB_STEP };
        let fraction = self.held.or(reached).unwrap_or(0.0) + step;
        if (SCRUB_STEP / 2.0..1.0 - SCRUB_STEP / 2.0).contains(&fraction) {
            self.held = Some(fraction);
            return Ok(self
                .playing
                .iter()
                .try_for_each(|&id| stage.transitions.seek(id, fraction))?);
        }
        self.held = None;
        if toward != self.heading {
            self.set_off(stage)?;
        }
        stage.transitions.end_transitions(&mut stage.tree, &mut stage.animations, self.root);
        Ok(())
    }

    /// Drops the script's steps. If it has not opened yet, its views still come to life.
    fn take_over(&mut self, stage: &mut Stage) -> Result<()> {
        if self.steps.drain(..).any(|(_, step)| matches!(step, Step::Open)) {
            motion::attach(stage, self.root)?;
            self.motion.begin(stage, false)?;
        }
        Ok(())
    }

    /// Sets off for the other end. Returns false if there is none.
    fn set_off(&mut self, stage: &mut Stage) -> Result<bool> {
        let to = opposite(self.heading);
        if let Some(other) = self.layouts.1.clone().or_else(|| self.script.to.clone()) {
            self.go(stage, other, to)?;
        }
        Ok(self.heading == to)
    }

    /// Loads every layout and animation of the script on a stage that is thrown away.
    fn rehearse(&self) -> Result<()> {
        let Stage { mut tree, mut layout, mut animations, .. } = Stage::new();
        let (script, root) = (&self.script, tree.root());
        for name in std::iter::once(&script.from).chain(&script.to) {
            self.resources.inflate_into(name, &mut tree, &mut layout, root)?;
        }
        let find = |tree: &Tree, id: &str| {
            tree.find(root, id).ok_or_else(|| {
                let keys = tree.descendants(root).filter_map(|node| tree.keys(node).ok());
                let mut ids: Vec<_> = keys.filter_map(|keys| keys.id.as_deref()).collect();
                ids.sort_unstable();
                ids.dedup();
                Error::other(format!("no view has the id `{id}`; the ids are: {}", ids.join(", ")))
            })
        };
        for (id, name) in &script.animate {
            let view = find(&tree, id)?;
            self.resources.animate(name, &mut tree, &mut animations, view)?;
        }
        for (_, name) in &script.then {
            self.resources.inflate_into(name, &mut tree, &mut layout, root)?;
        }
        script.toggle.iter().try_for_each(|(_, id)| find(&tree, id).map(drop))
    }

    fn open(&mut self, stage: &mut Stage) -> Result<()> {
        let background = match self.script.background {
            Some(color) => Some(color.into()),
            None => self.resources.window_background()?,
        };
        if let Some(background) = background {
            stage.tree.set_content(self.root, Slot::Background, background)?;
        }
        let content =
            self.resources.inflate(&self.script.from, &mut stage.tree, &mut stage.layout)?;
        stage.transitions.enter(&mut stage.tree, &self.scene(&self.script.from, content))?;
        self.animations = start_frame_animations(&mut stage.tree, &mut stage.animations, content)?;
        let name = self.script.transition.as_deref();
        let stays = self.script.to.is_none();
        self.motion = Motion::find(stage, &self.resources, content, name, stays)?;
        if let Some(name) = name.filter(|_| !self.motion.is_picked()) {
            let loaded = self.transition_or_rules(name);
            self.transition = loaded.map_err(|error| self.motion.explain(stage, error))?;
        }
        stage.update().map(drop)
    }

    /// Loads a transition, or gives `None` for a file of a manager's rules, once they have loaded.
    fn transition_or_rules(&self, name: &str) -> Result<Option<Transition>> {
        if self.resources.holds_transition_rules(name)? {
            self.resources.add_transition_rules(name, &mut TransitionManager::new())?;
            return Ok(None);
        }
        Ok(Some(self.resources.transition(name)?))
    }

    /// Rules know a scene by the bare name of its layout.
    fn scene(&self, layout: &str, content: NodeId) -> Scene {
        let name = Path::new(layout).file_stem().unwrap_or_default().to_string_lossy();
        Scene::once(self.root, content).with_name(&*name)
    }

    fn go(&mut self, stage: &mut Stage, layout: String, heading: Endpoint) -> Result<()> {
        let content = self.resources.inflate(&layout, &mut stage.tree, &mut stage.layout)?;
        let scene = self.scene(&layout, content);
        self.playing = vec![match &self.transition {
            Some(transition) => stage.go(&scene, transition.clone())?,
            None => stage.transitions.transition_to(&mut stage.tree, &scene)?,
        }];
        self.animations.retain(|&id| stage.animations.contains(id));
        self.animations.extend(start_frame_animations(
            &mut stage.tree,
            &mut stage.animations,
            content,
        )?);
        self.layouts.1 = Some(std::mem::replace(&mut self.layouts.0, layout));
        self.motion = Motion::default();
        motion::attach(stage, content)?;
        self.heading = heading;
        Ok(())
    }

    fn animate(&mut self, stage: &mut Stage) -> Result<()> {
        if !self.script.animate.is_empty() {
            // Animations refer to the views' sizes, and leaving views must have their places.
            stage.update()?;
        }
        for (id, name) in &self.script.animate {
            let tree = &stage.tree;
            match tree.find(self.root, id).or_else(|| find_leaving(tree, self.root, id)) {
                Some(view) => {
                    let started = self.resources.animate(
                        name,
                        &mut stage.tree,
                        &mut stage.animations,
                        view,
                    )?;
                    self.animations.retain(|&id| stage.animations.contains(id));
                    self.animations.push(started);
                }
                None => tracing::warn!("`{id}` has left with its layout, so it is not animated"),
            }
        }
        Ok(())
    }
}

pub(crate) fn opposite(end: Endpoint) -> Endpoint {
    match end {
        Endpoint::Start => Endpoint::End,
        Endpoint::End => Endpoint::Start,
    }
}

/// A view with this id in all that is drawn in `parent`, also in what is on its way out.
fn find_leaving(tree: &Tree, parent: NodeId, id: &str) -> Option<NodeId> {
    tree.painting_order(parent).into_iter().find_map(|node| {
        let found = tree.host(node).and_then(|_| tree.find(node, id));
        found.or_else(|| find_leaving(tree, node, id))
    })
}
