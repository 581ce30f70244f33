//! A stage in a window.

use std::time::Duration;

use crate::animation::Animations;
use crate::input::InputEvent;
use crate::tree::Tree;
use crate::window::{Client, Next, Viewport, Window};
use crate::{Error, Event, Result, Stage};

impl Stage {
    /// Opens `window` and shows the stage until either ends it, handing each [`Event`] to `app`. An
    /// error of `app` ends it too. See [`Window::run`] for the rules of the platforms.
    ///
    /// ```no_run
    /// use rendernode::prelude::*;
    ///
    /// let mut stage = Stage::new();
    /// let label = stage.add(stage.root(), LayoutParams::wrap().with_gravity(Gravity::CENTER))?;
    /// stage.set_content(label, Label::new("Hello"))?;
    /// stage.animate(label, &Animator::new().to(prop::ROTATION, 360.0))?;
    /// stage.run(Window::new("Hello"), |_stage, _event| Ok(()))?;
    /// # Ok::<(), rendernode::Error>(())
    /// ```
    pub fn run(
        self,
        window: Window,
        app: impl FnMut(&mut Self, Event) -> Result<()>,
    ) -> Result<()> {
        window.run(&mut Running { stage: self, app })
    }
}

struct Running<A> {
    stage: Stage,
    app: A,
}

impl<A> Running<A> {
    fn catch_up(&mut self, time: Duration) {
        if time > self.stage.now() {
            self.stage.tick(time);
        }
    }
}

impl<A: FnMut(&mut Stage, Event) -> Result<()>> Client for Running<A> {
    type Error = Error;

    fn frame(&mut self, time: Duration, viewport: Viewport) -> Result<()> {
        self.stage.resize(viewport.size())?;
        self.stage.frame(time, &mut self.app)
    }

    fn next(&self) -> Next {
        match self.stage.next_alarm() {
            _ if self.stage.is_exiting() => Next::Exit,
            _ if self.stage.is_running() => Next::Frame,
            Some(alarm) => Next::At(alarm),
            None => Next::Idle,
        }
    }

    fn alarm(&self) -> Option<Duration> {
        self.stage.next_alarm()
    }

    fn scene(&mut self) -> (&mut Tree, &mut Animations) {
        (&mut self.stage.tree, &mut self.stage.animations)
    }

    fn input(&mut self, time: Duration, happened: Duration, event: InputEvent) -> Result<()> {
        self.catch_up(time);
        self.stage.dispatch(happened, event, &mut self.app)
    }

    fn wake(&mut self, time: Duration) -> Result<()> {
        self.catch_up(time);
        (self.app)(&mut self.stage, Event::Wake)
    }
}
