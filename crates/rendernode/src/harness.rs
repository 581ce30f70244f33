//! A stage with a manual clock and no display.

use std::fmt;
use std::time::Duration;

use crate::compositor::{self, Compositor, Frame, Gpu, Offscreen, Picture};
use crate::input::{InputEvent, Key, Phase};
use crate::kurbo::Point;
use crate::tree::{Color, CommitStats, RenderTree};
use crate::{Error, Event, Result, Stage};

/// A drag that would take more steps than this takes longer ones.
const MAX_DRAG_STEPS: u32 = 10_000;

type App<'a> = Box<dyn FnMut(&mut Stage, Event) -> Result<()> + 'a>;

/// Runs a [`Stage`] by hand: step time, send touches, take pictures.
///
/// It opens a GPU only for the first picture, so a test that takes none needs none.
pub struct Harness<'a> {
    /// The stage. What is changed here, its [size](Stage::resize) too, shows in the next frame.
    pub stage: Stage,
    app: App<'a>,
    drawn: RenderTree,
    scale_factor: f64,
    background: Color,
    gpu: Option<Gpu>,
    painter: Option<(Compositor, Offscreen)>,
}

impl<'a> Harness<'a> {
    /// The time between the frames of [`settle`](Self::settle) and [`drag`](Self::drag).
    pub const STEP: Duration = Duration::from_millis(10);

    /// Gives `stage` a size in logical pixels and makes its first frame. `app` gets its events, as
    /// it would in a window.
    pub fn new(
        mut stage: Stage,
        width: u32,
        height: u32,
        app: impl FnMut(&mut Stage, Event) -> Result<()> + 'a,
    ) -> Result<Self> {
        stage.resize((f64::from(width), f64::from(height)))?;
        let mut harness = Self {
            stage,
            app: Box::new(app),
            drawn: RenderTree::new(),
            scale_factor: 1.0,
            background: Color::WHITE,
            gpu: None,
            painter: None,
        };
        harness.advance(Duration::ZERO)?;
        Ok(harness)
    }

    /// Sets the pixels of a picture for each logical pixel; 1 by default.
    #[must_use]
    pub fn with_scale_factor(self, scale_factor: f64) -> Self {
        Self { scale_factor, ..self }
    }

    /// Sets the colour behind the tree; white by default.
    #[must_use]
    pub fn with_background(self, background: Color) -> Self {
        Self { background, ..self }
    }

    /// Draws with this GPU, which many harnesses can share, in place of one of its own.
    #[must_use]
    pub fn with_gpu(self, gpu: Gpu) -> Self {
        Self { gpu: Some(gpu), painter: None, ..self }
    }

    /// Makes and commits the frame that comes `time` after the last.
    pub fn advance(&mut self, time: Duration) -> Result<CommitStats> {
        self.advance_to(self.stage.now().saturating_add(time))
    }

    /// Makes and commits the frame at `time`; an earlier time counts as the present. Each alarm on
    /// the way gets a frame at its own time, so the result does not depend on the size of the steps.
    pub fn advance_to(&mut self, time: Duration) -> Result<CommitStats> {
        let mut last = None;
        loop {
            let alarm = self.stage.next_alarm().map(|alarm| alarm.max(self.stage.now()));
            let stop = alarm.filter(|&alarm| alarm < time && last < Some(alarm));
            self.stage.frame(stop.unwrap_or(time), &mut self.app)?;
            if stop.is_none() {
                return Ok(self.drawn.sync(&mut self.stage.tree)?);
            }
            last = stop;
        }
    }

    /// Steps until nothing moves, and returns how long that took. It is an error if that is more
    /// than `limit`.
    pub fn settle(&mut self, limit: Duration) -> Result<Duration> {
        let mut taken = Duration::ZERO;
        self.advance(Duration::ZERO)?;
        while self.stage.is_running() {
            if taken >= limit {
                return Err(Error::Restless(limit));
            }
            self.advance(Self::STEP)?;
            taken += Self::STEP;
        }
        Ok(taken)
    }

    /// Sends one event, and makes a frame at the same time.
    pub fn send(&mut self, event: InputEvent) -> Result<()> {
        self.stage.dispatch(self.stage.now(), event, &mut self.app)?;
        self.advance(Duration::ZERO).map(drop)
    }

    /// Presses and lets go of the mouse at a point, in no time.
    pub fn click(&mut self, at: impl Into<Point>) -> Result<()> {
        let at = at.into();
        [Phase::Down, Phase::Up]
            .into_iter()
            .try_for_each(|phase| self.send(InputEvent::mouse(phase, at)))
    }

    /// Drags the mouse along a line at a steady speed, and lets go while it still moves.
    pub fn drag(
        &mut self,
        from: impl Into<Point>,
        to: impl Into<Point>,
        duration: Duration,
    ) -> Result<()> {
        let (from, to) = (from.into(), to.into());
        let steps = (duration.div_duration_f64(Self::STEP).ceil() as u32).clamp(1, MAX_DRAG_STEPS);
        self.send(InputEvent::mouse(Phase::Down, from))?;
        for step in 1..=steps {
            self.advance(duration / steps)?;
            self.send(InputEvent::mouse(
                Phase::Move,
                from.lerp(to, f64::from(step) / f64::from(steps)),
            ))?;
        }
        self.send(InputEvent::mouse(Phase::Up, to))
    }

    /// Presses and lets go of a key.
    pub fn press(&mut self, key: Key) -> Result<()> {
        [InputEvent::KeyDown(key), InputEvent::KeyUp(key)]
            .into_iter()
            .try_for_each(|event| self.send(event))
    }

    /// Sends the [`Event::Wake`] that a window's waker would, and makes a frame at the same time.
    pub fn wake(&mut self) -> Result<()> {
        (self.app)(&mut self.stage, Event::Wake)?;
        self.advance(Duration::ZERO).map(drop)
    }

    /// Draws the present state as a window would, and returns the damage and the costs.
    pub fn render(&mut self) -> Result<Frame> {
        self.draw(Offscreen::render)
    }

    /// The present state as it looks at rest, whatever was drawn before.
    pub fn picture(&mut self) -> Result<Picture> {
        self.draw(|offscreen, compositor, tree| {
            offscreen.render_at_rest(compositor, tree)?;
            offscreen.read()
        })
    }

    fn draw<T>(
        &mut self,
        draw: impl FnOnce(&Offscreen, &mut Compositor, &mut RenderTree) -> compositor::Result<T>,
    ) -> Result<T> {
        self.advance(Duration::ZERO)?;
        if !(self.scale_factor > 0.0 && self.scale_factor.is_finite()) {
            return Err(compositor::Error::ScaleFactor(self.scale_factor).into());
        }
        let (compositor, offscreen) = match &mut self.painter {
            Some(painter) => painter,
            none => {
                let gpu = self.gpu.take().map_or_else(Gpu::new, Ok)?;
                let (device, queue) = (gpu.device(), gpu.queue());
                none.insert((Compositor::new(device, queue), Offscreen::new(device, queue, 1, 1)?))
            }
        };
        let pixels = (self.stage.size() * self.scale_factor).round();
        offscreen.resize(pixels.width as u32, pixels.height as u32)?;
        offscreen.set_scale_factor(self.scale_factor);
        offscreen.set_background(self.background);
        Ok(draw(offscreen, compositor, &mut self.drawn)?)
    }
}

impl fmt::Debug for Harness<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Harness").field("stage", &self.stage).finish_non_exhaustive()
    }
}
