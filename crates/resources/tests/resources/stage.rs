//! A screen with animations and transitions, stepped by hand.

use std::time::Duration;

use rendernode_animation::{Animations, Endpoint};
use rendernode_resources::{MotionScene, Resources};
use rendernode_transition::{Transition, TransitionId, TransitionManager};
use rendernode_tree::kurbo::Rect;
use rendernode_tree::prop;

use crate::support::Screen;

pub(crate) struct Stage {
    pub(crate) screen: Screen,
    pub(crate) animations: Animations,
    pub(crate) transitions: TransitionManager,
}

impl Stage {
    pub(crate) fn of(resources: &Resources) -> Self {
        let (animations, transitions) = (Animations::new(), TransitionManager::new());
        Self { screen: Screen::of(resources), animations, transitions }
    }

    /// Runs a frame so many milliseconds after the last.
    pub(crate) fn advance(&mut self, millis: u64) {
        let Screen { tree, layout } = &mut self.screen;
        self.animations.tick(tree, self.animations.now() + Duration::from_millis(millis));
        layout.update(tree).unwrap();
        while self.transitions.update(tree, &mut self.animations) {
            layout.update(tree).unwrap();
        }
    }

    pub(crate) fn begin(&mut self, transition: Transition) {
        let (root, tree) = (self.screen.tree.root(), &mut self.screen.tree);
        self.transitions.begin_delayed_transition(tree, root, transition).unwrap();
    }

    /// Plays a scene, and runs the frame in which it starts.
    pub(crate) fn play(&mut self, scene: &MotionScene, to: Endpoint) -> TransitionId {
        let Screen { tree, layout } = &mut self.screen;
        let id = scene.play(tree, layout, &mut self.animations, &mut self.transitions, to).unwrap();
        self.advance(0);
        id
    }

    pub(crate) fn bounds(&self, id: &str) -> Rect {
        self.screen.get(id, prop::BOUNDS)
    }
}
