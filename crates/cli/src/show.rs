//! A script, loaded and on a stage.

use std::collections::VecDeque;

use rendernode::animation::AnimationId;
use rendernode::prelude::*;
use rendernode::resources::{MotionScene, Resources, start_frame_animations};
use rendernode::transition::TransitionId;
use rendernode::{Error, Result};

use crate::args::Script;
use crate::terminal;

pub(crate) struct Show {
    script: Script,
    resources: Resources,
    transition: Transition,
    /// The node that the layouts are shown in.
    root: NodeId,
    /// The layout that it is at or going to, and the one before.
    layouts: (String, Option<String>),
    /// What moves in place of a change of layout.
    motion: Vec<MotionScene>,
    /// The end that it is at or going to.
    heading: Endpoint,
    /// Where to go and when; `None` is the script's opening move.
    steps: VecDeque<(Duration, Option<String>)>,
    /// The transitions of the latest move, and the animations that were started.
    pub(crate) playing: Vec<TransitionId>,
    pub(crate) animations: Vec<AnimationId>,
}

impl Show {
    /// Shows FROM in a new child of the stage's root, and sets the script off at `start`. All that
    /// the script names is loaded now, so an error comes at once, and leaves the stage as it was.
    pub(crate) fn load(script: &Script, stage: &mut Stage, start: Duration) -> Result<Self> {
        let resources = script.folder.open()?;
        let root = stage.add(stage.root(), LayoutParams::fill())?;
        let mut steps: Vec<_> =
            script.then.iter().map(|(time, to)| (start + *time, Some(to.clone()))).collect();
        steps.insert(0, (start, None));
        steps.sort_by_key(|(time, _)| *time);
        let mut show = Self {
            script: script.clone(),
            resources,
            transition: Transition::auto(),
            root,
            layouts: (script.from.clone(), None),
            motion: Vec::new(),
            heading: Endpoint::Start,
            steps: steps.into(),
            playing: Vec::new(),
            animations: Vec::new(),
        };
        let prepared = show.rehearse().and_then(|()| show.open(stage));
        show.resources.take_warnings().iter().for_each(terminal::note);
        if let Err(error) = prepared {
            show.close(stage)?;
            return Err(error);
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

    pub(crate) fn heading(&self) -> Endpoint {
        self.heading
    }

    /// Takes the steps of the script whose time has come.
    pub(crate) fn keep_up(&mut self, stage: &mut Stage) -> Result<()> {
        while let Some((_, step)) = self.steps.pop_front_if(|(time, _)| *time <= stage.now()) {
            match step {
                Some(layout) => self.go(stage, layout, Endpoint::End)?,
                None => {
                    self.set_off(stage)?;
                    self.animate(stage)?;
                }
            }
        }
        Ok(())
    }

    /// Sets off for the other end, and drops what is left of the script.
    pub(crate) fn turn_around(&mut self, stage: &mut Stage) -> Result<()> {
        self.steps.clear();
        if !self.set_off(stage)? {
            self.animate(stage)?;
        }
        Ok(())
    }

    /// Sets off for the other end. Returns false if there is none.
    fn set_off(&mut self, stage: &mut Stage) -> Result<bool> {
        let to = opposite(self.heading);
        if !self.motion.is_empty() {
            let Stage { tree, layout, animations, transitions, .. } = stage;
            let play = |scene: &MotionScene| scene.play(tree, layout, animations, transitions, to);
            self.playing = self.motion.iter().map(play).collect::<Result<_, _>>()?;
            self.heading = to;
        } else if let Some(other) = self.layouts.1.clone().or_else(|| self.script.to.clone()) {
            self.go(stage, other, to)?;
        }
        Ok(self.heading == to)
    }

    /// Lets the latest move fall back to where it began.
    pub(crate) fn retreat(&mut self, stage: &mut Stage) -> Result<()> {
        let release = |&id| stage.transitions.release(id, Endpoint::Start, Some(0.0));
        if self.playing.iter().try_for_each(release).is_err() {
            return self.turn_around(stage);
        }
        if let (layout, Some(before)) = &mut self.layouts {
            std::mem::swap(layout, before);
        }
        self.playing.clear();
        self.heading = opposite(self.heading);
        Ok(())
    }

    /// Loads every layout and animation of the script on a stage that is thrown away.
    fn rehearse(&self) -> Result<()> {
        let Stage { mut tree, mut layout, mut animations, .. } = Stage::new();
        let (script, root) = (&self.script, tree.root());
        for name in std::iter::once(&script.from).chain(&script.to) {
            self.resources.inflate_into(name, &mut tree, &mut layout, root)?;
        }
        for (id, name) in &script.animate {
            let view = tree.find(root, id).ok_or_else(|| {
                let keys = tree.descendants(root).filter_map(|node| tree.keys(node).ok());
                let mut ids: Vec<_> = keys.filter_map(|keys| keys.id.as_deref()).collect();
                ids.sort_unstable();
                ids.dedup();
                Error::other(format!("no view has the id `{id}`; the ids are: {}", ids.join(", ")))
            })?;
            self.resources.animate(name, &mut tree, &mut animations, view)?;
        }
        for (_, name) in &script.then {
            self.resources.inflate(name, &mut tree, &mut layout)?;
        }
        Ok(())
    }

    fn open(&mut self, stage: &mut Stage) -> Result<()> {
        let content =
            self.resources.inflate(&self.script.from, &mut stage.tree, &mut stage.layout)?;
        stage.transitions.enter(&mut stage.tree, &Scene::once(self.root, content))?;
        self.animations = start_frame_animations(&mut stage.tree, &mut stage.animations, content)?;
        match self.script.transition.as_deref() {
            Some(name) if name.trim_start_matches('@').starts_with("xml/") => {
                let own = MotionScene::find(&stage.tree, content);
                let container = own.first().map_or(content, MotionScene::container);
                let scene =
                    self.resources.motion_scene(name, &mut stage.tree, &stage.layout, container)?;
                scene.jump(&mut stage.tree, &mut stage.layout, Endpoint::Start)?;
                self.motion.push(scene);
            }
            Some(name) => self.transition = self.resources.transition(name)?,
            None => {}
        }
        if self.motion.is_empty() && self.script.to.is_none() {
            self.motion = MotionScene::find(&stage.tree, content);
        }
        stage.update().map(drop)
    }

    fn go(&mut self, stage: &mut Stage, layout: String, heading: Endpoint) -> Result<()> {
        let content = self.resources.inflate(&layout, &mut stage.tree, &mut stage.layout)?;
        self.playing = vec![stage.go(&Scene::once(self.root, content), self.transition.clone())?];
        self.animations.retain(|&id| stage.animations.contains(id));
        self.animations.extend(start_frame_animations(
            &mut stage.tree,
            &mut stage.animations,
            content,
        )?);
        self.layouts.1 = Some(std::mem::replace(&mut self.layouts.0, layout));
        self.motion.clear();
        self.heading = heading;
        Ok(())
    }

    fn animate(&mut self, stage: &mut Stage) -> Result<()> {
        if !self.script.animate.is_empty() {
            // Animations refer to the views' sizes, and leaving views must be in the overlay.
            stage.update()?;
        }
        for (id, name) in &self.script.animate {
            let mut places = std::iter::once(self.root).chain(stage.tree.overlay(self.root));
            match places.find_map(|place| stage.tree.find(place, id)) {
                Some(view) => {
                    let started = self.resources.animate(
                        name,
                        &mut stage.tree,
                        &mut stage.animations,
                        view,
                    )?;
                    self.animations.push(started);
                }
                None => tracing::warn!("`{id}` has left with its layout, so it is not animated"),
            }
        }
        Ok(())
    }
}

fn opposite(end: Endpoint) -> Endpoint {
    match end {
        Endpoint::Start => Endpoint::End,
        Endpoint::End => Endpoint::Start,
    }
}
