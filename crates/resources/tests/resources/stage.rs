//! A screen with animations and transitions, stepped by hand.

use std::time::Duration;

use rendernode_animation::{Animations, Endpoint};
use rendernode_input::{Input, InputEvent, Phase};
use rendernode_resources::{MotionScene, Player, Playing, Resources};
use rendernode_transition::{Transition, TransitionId, TransitionManager};
use rendernode_tree::kurbo::{Point, Rect};
use rendernode_tree::prop;

use crate::support::{Screen, assert_reports};

pub(crate) struct Stage {
    pub(crate) screen: Screen,
    pub(crate) animations: Animations,
    pub(crate) transitions: TransitionManager,
    pub(crate) input: Input,
    pub(crate) player: Player,
}

impl Stage {
    pub(crate) fn of(resources: &Resources) -> Self {
        let (animations, transitions) = (Animations::new(), TransitionManager::new());
        Self {
            screen: Screen::of(resources),
            animations,
            transitions,
            input: Input::new(),
            player: Player::new(),
        }
    }

    /// The same with its views attached to the player, after the first frame.
    #[track_caller]
    pub(crate) fn alive(resources: &Resources) -> Self {
        let mut stage = Self::of(resources);
        assert_reports(resources.take_warnings(), &[]);
        let root = stage.screen.tree.root();
        stage.playing().attach(root).unwrap();
        stage.advance(0);
        stage
    }

    pub(crate) fn playing(&mut self) -> Playing<'_> {
        let Self { screen: Screen { tree, layout }, animations, transitions, input, player } = self;
        player.on(tree, layout, animations, transitions, input)
    }

    /// Sends an event of the mouse, and runs a frame.
    pub(crate) fn touch(&mut self, phase: Phase, at: (f64, f64)) {
        let (now, event) = (self.animations.now(), InputEvent::mouse(phase, at));
        self.input.dispatch(&mut self.screen.tree, now, event).unwrap();
        while let Some(gesture) = self.input.pop_gesture() {
            if let Some(left) = self.playing().gesture(&gesture).unwrap() {
                let Screen { tree, layout } = &mut self.screen;
                layout.scroll(tree, &mut self.animations, &left).unwrap();
            }
        }
        self.advance(0);
    }

    pub(crate) fn click(&mut self, at: (f64, f64)) {
        [Phase::Down, Phase::Up].into_iter().for_each(|phase| self.touch(phase, at));
    }

    /// Comes down and moves at a steady speed, in frames of 10 ms, but does not let go.
    pub(crate) fn drag(&mut self, from: (f64, f64), to: (f64, f64), frames: u32) {
        self.touch(Phase::Down, from);
        for frame in 1..=frames {
            self.advance(10);
            self.touch(
                Phase::Move,
                Point::from(from).lerp(to.into(), f64::from(frame) / f64::from(frames)).into(),
            );
        }
    }

    /// Runs a frame so many milliseconds after the last.
    pub(crate) fn advance(&mut self, millis: u64) {
        let now = self.animations.now() + Duration::from_millis(millis);
        self.animations.tick(&mut self.screen.tree, now);
        self.playing().update().unwrap();
        let Screen { tree, layout } = &mut self.screen;
        layout.update(tree).unwrap();
        layout.connect(&mut self.input);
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
