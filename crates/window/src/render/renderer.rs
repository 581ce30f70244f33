//! The render side's state, and one frame of it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::time::Duration;

use rendernode_animation::FrameReceiver;
use rendernode_compositor as compositor;
use rendernode_tree::Color;

use super::Clock;
use super::gate::{Gate, WITHHELD};
use super::overlay::Figures;
use super::pacer::{Pacer, grid_period};
use super::painter::Painter;
use super::screen::{Fault, Pacing, Screen};
use crate::error::Result;
use crate::profile::Times;
use crate::{Error, FramePhase, Profiler, Viewport, Window};

/// How many surfaces or devices may be lost in a row, with no frame shown, before it gives up.
const MAX_LOSSES: u32 = 8;
/// The wait after a failed frame doubles up to this many times.
const MAX_DOUBLINGS: u32 = 5;

/// What travels with each commit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parcel {
    pub(crate) viewport: Viewport,
    /// Whether the app means to send a frame for the next refresh too.
    pub(crate) wants_more: bool,
    pub(crate) app_time: Duration,
}

/// From the main thread to the render side.
pub(crate) enum Command<S> {
    /// A commit was sent.
    Look,
    /// The platform needs the window's picture again.
    Redraw,
    /// It calls for a frame: the next, if it owed an answer to the last, and else that one again.
    Invite,
    Hide(bool),
    Attach(S),
    /// Drops the screen, and then the sender, for which the main thread waits.
    Detach(Sender<()>),
}

/// From the render side to the main thread.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Notice {
    /// The app may make its next frame.
    Received,
    SurfaceLost,
    Stopped,
}

pub(crate) type Notify = Arc<dyn Fn(Notice) + Send + Sync>;

pub(crate) struct Renderer<S> {
    screen: Option<S>,
    painter: Option<Painter>,
    receiver: FrameReceiver<Parcel>,
    /// The newest that arrived, unless it has no pixels to draw.
    parcel: Option<Parcel>,
    pub(super) clock: Arc<Clock>,
    pacer: Pacer,
    gate: Gate,
    /// Set during a call that a display may never let return.
    pub(super) at_display: Arc<AtomicBool>,
    profiler: Profiler,
    pub(super) notify: Notify,
    background: Color,
    hidden: bool,
    /// Whether the screen shows something other than the tree as it was last sampled.
    owes_frame: bool,
    /// Whether the last frame had the graph, and the tint of its damage.
    overlays: [bool; 2],
    /// Whether the compositor wants a frame to come to rest in.
    settling: bool,
    /// Who is to blame if the next refresh is missed; `None` if no frame is due for it.
    suspect: Option<FramePhase>,
    /// How long the app has had this thread since the last frame.
    pub(super) kept_waiting: Duration,
    /// Since the last frame that was shown.
    failures: u32,
    losses: u32,
    retry_at: Duration,
}

impl<S: Screen> Renderer<S> {
    pub(crate) fn new(
        receiver: FrameReceiver<Parcel>,
        clock: Arc<Clock>,
        window: &Window,
        notify: Notify,
    ) -> Self {
        Self {
            screen: None,
            painter: None,
            receiver,
            parcel: None,
            clock,
            pacer: Pacer::default(),
            gate: Gate::default(),
            at_display: Arc::default(),
            profiler: window.profiler(),
            notify,
            background: window.background,
            hidden: false,
            owes_frame: false,
            overlays: [false; 2],
            settling: false,
            suspect: None,
            kept_waiting: Duration::ZERO,
            failures: 0,
            losses: 0,
            retry_at: Duration::ZERO,
        }
    }

    pub(super) fn obey(&mut self, command: Command<S>) {
        match command {
            Command::Look => return,
            Command::Invite if self.gate.open() => return self.take_callback(),
            Command::Redraw | Command::Invite => self.retry_at = Duration::ZERO,
            Command::Hide(hidden) => (self.hidden, self.suspect) = (hidden, None),
            Command::Attach(screen) => (self.screen, self.gate) = (Some(screen), Gate::default()),
            Command::Detach(_done) => (self.screen, self.suspect) = (None, None),
        }
        self.owes_frame = true;
    }

    /// The real time at which the next frame should begin, or `None` to sleep until a command.
    pub(super) fn due(&self) -> Option<Duration> {
        if self.hidden || self.screen.is_none() {
            return None;
        }
        let wanted = match self.parcel {
            _ if self.receiver.is_pending() => Duration::ZERO,
            None => return None,
            Some(_) if self.owes_frame || self.settling => Duration::ZERO,
            Some(_) => self.clock.start_of_frame_for(self.receiver.next_change()?)?,
        };
        let allowed = self.pacer.next_start(self.grid_period()).max(self.retry_at);
        Some(wanted.max(allowed).max(self.gate.opens_at(&self.clock)?))
    }

    /// Draws a frame if one is due.
    pub(super) fn run_due(&mut self) -> Result<()> {
        if self.due().is_none_or(|due| due > self.clock.now()) {
            return Ok(());
        }
        match self.frame() {
            Err(lost @ Error::Compositor(compositor::Error::DeviceLost)) => {
                // The surface is tied to the device that configured it, so both are made again.
                let recovered = self.lose_screen(lost);
                self.painter = None;
                recovered
            }
            other => other,
        }
    }

    fn grid_period(&self) -> Duration {
        grid_period(self.clock.period(), self.screen.as_ref().map(S::pacing).unwrap_or_default())
    }

    /// A callback that a frame had to wait for sets the pace, or ends a time of being hidden.
    fn take_callback(&mut self) {
        let (now, period) = (self.clock.now(), self.grid_period());
        let waited = now.saturating_sub(self.pacer.next_start(period));
        if waited >= WITHHELD {
            self.suspect = None;
        } else if waited > period / 4
            && let Some(suspect) = &mut self.suspect
        {
            self.pacer.called(now, period);
            if *suspect == FramePhase::System {
                *suspect = FramePhase::Present;
            }
        }
    }

    fn frame(&mut self) -> Result<()> {
        let _span = tracing::trace_span!("render frame").entered();
        let (began, period) = (self.clock.now(), self.clock.period());
        let (start, missed) = self.pacer.begin(began, self.grid_period(), self.suspect.is_some());
        let kept_waiting = std::mem::take(&mut self.kept_waiting);
        if let Some(suspect) = self.suspect.take() {
            let blame = if kept_waiting > period { FramePhase::App } else { suspect };
            self.profiler.lock().add_missed(blame, missed);
        }
        let time = self.clock.begin_frame(start);

        let mut times = Times::default();
        if let Some((_, parcel)) = self.receiver.receive()? {
            times.add(FramePhase::App, parcel.app_time);
            self.parcel = (!parcel.viewport.is_empty()).then_some(parcel);
            (self.notify)(Notice::Received);
        }
        let Some(parcel) = self.parcel else { return Ok(()) };
        if !self.show(parcel.viewport, [began, start, time], &mut times)? {
            return Ok(());
        }

        let moving = self.receiver.next_change().is_some_and(|next| next <= time + period);
        self.suspect = match times.render_time() > period {
            _ if !moving && !parcel.wants_more => None,
            true => Some(times.longest_render_phase()),
            false if moving => Some(FramePhase::System),
            false => Some(FramePhase::App),
        };
        Ok(())
    }

    /// Puts the tree as it is at `time` on screen, unless that shows it already. Returns whether
    /// the frame, which `began` at a real time for its `start` on the grid, follows on from the last.
    fn show(
        &mut self,
        viewport: Viewport,
        [began, start, time]: [Duration; 3],
        times: &mut Times,
    ) -> Result<bool> {
        let Some(screen) = &mut self.screen else { return Ok(false) };
        let painter = match &mut self.painter {
            Some(painter) => painter,
            none => none.insert(Painter::new(screen.open_gpu()?, self.background)?),
        };
        let (period, pacing, mut since) = (self.clock.period(), screen.pacing(), began);
        let grid = grid_period(period, pacing);
        // A first frame may be slow because the driver compiles, and must be waited for.
        let may_hang = painter.warm && pacing != Pacing::Timer;
        let at_display = |is| self.at_display.store(is && may_hang, Ordering::Relaxed);
        let mut lap = || {
            let now = self.clock.now();
            now - std::mem::replace(&mut since, now)
        };
        let tree = self.receiver.sample(time);
        times.add(FramePhase::Sample, lap());
        let pixels = screen.fit(&painter.gpu, viewport.pixels);
        times.add(FramePhase::Present, lap());
        let viewport = Viewport { pixels, ..viewport };
        let sketch = painter.begin(tree, viewport)?;
        times.add(FramePhase::Update, lap());

        let overlays = self.profiler.lock().overlays();
        self.owes_frame |= std::mem::replace(&mut self.overlays, overlays) != overlays;
        self.owes_frame |= sketch.frame.is_needed();
        self.settling = false;
        if !self.owes_frame {
            return Ok(true);
        }
        at_display(true);
        let image = match screen.acquire(sketch.gpu, pixels) {
            Err(Fault::Outdated) => screen.acquire(sketch.gpu, pixels),
            other => other,
        };
        at_display(false);
        let image = match image {
            Ok(image) => image,
            Err(Fault::Lost(cause)) => {
                return self.lose_screen(Error::Surface(cause)).map(|()| false);
            }
            Err(Fault::Busy | Fault::Outdated) => {
                self.retry_later();
                return Ok(false);
            }
        };
        let waited = lap();
        self.pacer.give_way(began.saturating_sub(start) + waited, grid, period - grid);
        let mut missed = self.pacer.held_back(waited, self.clock.now(), grid);

        let figures = Figures::new(&self.profiler.lock(), sketch.frame.damage(), viewport, period);
        let frame = sketch.finish(&image, figures)?;
        let drawing = lap();
        let paint = frame.stats().paint_time.min(drawing);
        times.add(FramePhase::Paint, paint);
        times.add(FramePhase::Encode, drawing - paint);
        at_display(true);
        let shown = tracing::trace_span!("present").in_scope(|| screen.present(&painter.gpu));
        at_display(false);
        if !shown {
            self.retry_later();
            return Ok(false);
        }
        let presenting = lap();
        times.add(FramePhase::Present, waited + presenting);
        // Counted now, because no frame may follow that would count it.
        if presenting > period {
            missed += self.pacer.skip_to(self.clock.now(), grid);
        }
        if pacing == Pacing::Callbacks {
            self.gate.close(self.clock.now());
        }
        self.settling = frame.needs_another_frame();
        (self.owes_frame, self.failures, self.losses) = (false, 0, 0);

        // A device's first frame is start-up: it is not counted, and time waits for it.
        if painter.warm_up(image.texture().format())? {
            self.clock.start();
            (self.notify)(Notice::Received);
            return Ok(false);
        }
        let mut profile = self.profiler.lock();
        profile.add_frame(*times, period);
        profile.add_missed(FramePhase::Present, missed);
        Ok(true)
    }

    /// Asks the main thread for a new surface, or gives up with `cause`.
    fn lose_screen(&mut self, cause: Error) -> Result<()> {
        self.screen = None;
        self.losses += 1;
        if self.losses > MAX_LOSSES {
            return Err(cause);
        }
        tracing::info!("making the window's surface again: {cause}");
        self.retry_later();
        (self.notify)(Notice::SurfaceLost);
        Ok(())
    }

    fn retry_later(&mut self) {
        self.retry_at =
            self.clock.now() + self.clock.period() * (1 << self.failures.min(MAX_DOUBLINGS));
        self.failures = self.failures.saturating_add(1);
    }
}
