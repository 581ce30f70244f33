//! The MotionLayouts that a script moves, in place of a change of layout.

use rendernode::prelude::*;
use rendernode::resources::{MotionScene, Resources};
use rendernode::{Error, Result};

use crate::show::{SCRUB_STEP, opposite};

#[derive(Default)]
pub(crate) struct Motion {
    /// The scene that each begins in.
    scenes: Vec<MotionScene>,
    /// Whether the script names that.
    is_picked: bool,
    /// The end that a scrub was going to, while it holds them.
    held: Option<Endpoint>,
}

/// Brings a layout's views to life.
pub(crate) fn attach(stage: &mut Stage, within: NodeId) -> Result<()> {
    stage.playing().attach(within)?;
    // A layout that takes drags would keep clicks from the root.
    stage.player.motions().for_each(|it| stage.input.set_clickable(it.scene.container(), true));
    Ok(())
}

/// How the command line and the trace name a transition: by its id, or else by those of its sets.
pub(crate) fn names(scene: &MotionScene) -> impl Iterator<Item = String> {
    let [start, end] =
        [Endpoint::Start, Endpoint::End].map(|it| scene.name(it).unwrap_or_default());
    scene.id().map(String::from).into_iter().chain([format!("{start}:{end}")])
}

impl Motion {
    /// The scene that `name` picks, at its start. If it picks none, the layout's own if it `stays`.
    pub(crate) fn find(
        stage: &mut Stage,
        resources: &Resources,
        content: NodeId,
        name: Option<&str>,
        stays: bool,
    ) -> Result<Self> {
        let Stage { tree, layout, .. } = stage;
        let own = MotionScene::find(tree, content);
        let picked = match name.map(|name| name.trim_start_matches(['@', '+'])) {
            Some(file) if file.starts_with("xml/") => {
                let container = own.first().map_or(content, MotionScene::container);
                Some(resources.motion_scene(name.unwrap_or(file), tree, layout, container)?)
            }
            Some(name) if stays => {
                let mut all =
                    tree.descendants(content).flat_map(|node| MotionScene::of(tree, node));
                all.find(|scene| names(scene).any(|it| it == name.trim_start_matches("id/")))
                    .cloned()
            }
            _ => None,
        };
        let Some(scene) = picked else {
            return Ok(Self { scenes: if stays { own } else { Vec::new() }, ..Self::default() });
        };
        scene.jump(tree, layout, Endpoint::Start)?;
        Ok(Self { scenes: vec![scene], is_picked: true, held: None })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.scenes.is_empty()
    }

    pub(crate) fn is_picked(&self) -> bool {
        self.is_picked
    }

    /// Adds the names of their transitions to the error about one that was not found.
    pub(crate) fn explain(&self, stage: &Stage, error: Error) -> Error {
        let all = self.scenes.iter().flat_map(|it| MotionScene::of(&stage.tree, it.container()));
        let known: Vec<_> = all.filter_map(|scene| names(scene).next()).collect();
        if known.is_empty() {
            return error;
        }
        Error::other(format!("{error}; the layout's own are: {}", known.join(", ")))
    }

    /// Begins at the start. If it `plays`, those that do not set off by themselves are sent to the end.
    pub(crate) fn begin(&mut self, stage: &mut Stage, plays: bool) -> Result<()> {
        for scene in self.scenes.iter().filter(|_| self.is_picked) {
            stage.playing().seek(scene, 0.0)?;
            if plays {
                return Ok(stage.playing().go(scene, Endpoint::End)?);
            }
        }
        stage.playing().update()?;
        for (scene, progress, heading) in self.states(stage) {
            if plays && heading == Endpoint::Start && progress < 1.0 {
                stage.playing().go(&scene, Endpoint::End)?;
            }
        }
        Ok(())
    }

    /// Lets a held move go on, or else sets off for the other end.
    pub(crate) fn click(&mut self, stage: &mut Stage) -> Result<()> {
        let held = self.held.take();
        for (scene, progress, heading) in self.states(stage) {
            let to = held.filter(|_| progress.fract() != 0.0).unwrap_or(opposite(heading));
            stage.playing().go(&scene, to)?;
        }
        Ok(())
    }

    pub(crate) fn scrub(&mut self, stage: &mut Stage, toward: Endpoint) -> Result<()> {
        self.held = Some(toward);
        let step = if toward == Endpoint::End { 1.0 } else { -1.0 };
        for (scene, progress, _) in self.states(stage) {
            stage.playing().seek(&scene, ((progress / SCRUB_STEP).round() + step) * SCRUB_STEP)?;
        }
        Ok(())
    }

    fn states(&self, stage: &Stage) -> Vec<(MotionScene, f64, Endpoint)> {
        let is_ours = |container| self.scenes.iter().any(|it| it.container() == container);
        let ours = stage.player.motions().filter(|it| is_ours(it.scene.container()));
        ours.map(|it| (it.scene.clone(), it.progress, it.heading)).collect()
    }
}
