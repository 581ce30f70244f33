//! The main thread: what the platform's events mean, and the client's frames.
//!
//! It reaches the window only through a [`Pane`], so a test can play any platform's order of events.

#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use rendernode_animation::{FrameSender, channel};
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;

use crate::error::Result;
use crate::render::{Clock, Command, Notice, Parcel, RenderSide, Renderer, Screen};
use crate::translate::Mouse;
use crate::{Client, Next, Viewport, Window};

/// No event says that an X11 window was minimised or restored, and its manager may note that only
/// after the events that hint at it. So the window is looked at again this long after them.
const SECOND_LOOK: Duration = Duration::from_millis(200);

/// How long an alarm waits for the render side to take the last frame. It takes none while Wayland
/// hides the window, of which no event tells.
const ALARM_PATIENCE: Duration = Duration::from_millis(100);

/// What other threads send to the main one.
#[derive(Debug)]
pub(crate) enum Signal {
    /// Something may be due: a wake, or the next frame.
    Look,
    SurfaceLost,
    /// The render side has ended, by an error or a panic.
    Stopped,
}

/// The platform's window.
pub(crate) trait Pane {
    type Screen: Screen;

    /// A new surface on it, which keeps the window alive.
    fn screen(&self) -> Result<Self::Screen>;

    fn size(&self) -> PhysicalSize<u32>;

    fn scale_factor(&self) -> f64;

    /// Unknown while the window is on no monitor, as on Wayland until its first frame shows.
    fn refresh_millihertz(&self) -> Option<u32>;

    fn is_minimized(&self) -> bool;

    /// Whether the platform may run a loop of its own, in which events come, but no
    /// [`turn`](Driver::turn) and no timeout. Windows does while a window is moved or resized.
    fn has_modal_loops(&self) -> bool;

    /// Asks for a `RedrawRequested`.
    fn request_redraw(&self);

    /// Where there are modal loops, has a [`Signal::Look`] sent after this long, in place of the
    /// one that was last asked for.
    fn remind(&self, wait: Option<Duration>);
}

pub(crate) struct Driver<'a, C: Client, P: Pane> {
    client: &'a mut C,
    options: Window,
    render: RenderSide<P::Screen>,
    /// It outlives `render`, even if destroyed. On macOS a thread that drops the last handle to a
    /// window waits for the main one, which would be waiting for that thread.
    pane: Option<P>,
    sender: FrameSender<Parcel>,
    clock: Arc<Clock>,
    /// As the events have it: winit panics if asked for the size of a window that X11 has destroyed.
    size: PhysicalSize<u32>,
    viewport: Viewport,
    mouse: Mouse,
    suspended: bool,
    occluded: bool,
    hidden: bool,
    done: bool,
    second_look: Option<Duration>,
    /// Whether the next `RedrawRequested` was asked for only to have a turn.
    asked_for_turn: bool,
    /// When the loop woke for the events in hand, which had all happened by then.
    woke: Duration,
    /// Whether something happened that the client has had no frame for.
    owes_frame: bool,
    /// When the client's last frame ended, and the time spent in the client since.
    last_frame: Duration,
    busy: Duration,
    error: Option<C::Error>,
}

impl<'a, C: Client, P: Pane> Driver<'a, C, P> {
    pub(crate) fn new(
        options: Window,
        client: &'a mut C,
        now: impl Fn() -> Duration + Send + Sync + 'static,
        signal: impl Fn(Signal) + Send + Sync + 'static,
    ) -> Result<Self> {
        let (sender, receiver) = channel();
        let clock = Arc::new(Clock::new(now, client.scene().1.now()));
        let notify = move |notice| {
            signal(match notice {
                Notice::Received => Signal::Look,
                Notice::SurfaceLost => Signal::SurfaceLost,
                Notice::Stopped => Signal::Stopped,
            });
        };
        let renderer = Renderer::new(receiver, Arc::clone(&clock), &options, Arc::new(notify));
        Ok(Self {
            client,
            render: RenderSide::start(renderer, options.threading)?,
            options,
            pane: None,
            sender,
            clock,
            size: PhysicalSize::default(),
            viewport: Viewport { pixels: [0, 0], scale_factor: 1.0 },
            mouse: Mouse::default(),
            suspended: true,
            occluded: false,
            hidden: false,
            done: false,
            second_look: None,
            asked_for_turn: false,
            woke: Duration::ZERO,
            owes_frame: true,
            last_frame: Duration::ZERO,
            busy: Duration::ZERO,
            error: None,
        })
    }

    /// Whether the loop is to end.
    pub(crate) fn is_done(&self) -> bool {
        self.done
    }

    /// The pixels that a window with a fixed scale factor keeps when that of its screen changes.
    pub(crate) fn size_for_any_screen(&self) -> Option<PhysicalSize<u32>> {
        (self.options.scale_factor.is_some() && !self.viewport.is_empty()).then_some(self.size)
    }

    pub(crate) fn new_events(&mut self) {
        self.woke = self.clock.now();
    }

    pub(crate) fn resumed(&mut self, open: impl FnOnce(&Window) -> Result<P>) {
        if !self.suspended {
            return;
        }
        let opened = self.pane.take().map_or_else(|| open(&self.options), Ok).and_then(|pane| {
            self.size = self.pane.insert(pane).size();
            self.suspended = false;
            self.look_at_window();
            self.make_surface()
        });
        self.end_on_error(opened);
    }

    pub(crate) fn suspended(&mut self) {
        self.suspended = true;
        self.look_at_window();
        self.render.detach();
    }

    pub(crate) fn signal(&mut self, signal: Signal) {
        match signal {
            // A turn taken here could send the next signal, and Windows puts those before all input.
            Signal::Look => {
                if let Some(pane) = self.live_pane().filter(|pane| pane.has_modal_loops()) {
                    pane.request_redraw();
                    self.asked_for_turn = true;
                }
            }
            Signal::SurfaceLost => {
                let made = self.make_surface();
                self.end_on_error(made);
                self.signal(Signal::Look);
            }
            Signal::Stopped => self.done = true,
        }
    }

    pub(crate) fn window_event(&mut self, event: &WindowEvent) {
        if self.done {
            return;
        }
        if let Some(input) = self.mouse.translate(event, self.viewport.scale_factor) {
            let happened = self.woke;
            let handled = self.call(|client, time| client.input(time, happened, input));
            self.end_on_error(handled);
        }
        if matches!(event, WindowEvent::Focused(_) | WindowEvent::Occluded(_)) {
            self.second_look = Some(self.clock.now() + SECOND_LOOK);
        }
        match *event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.done = true,
            WindowEvent::Occluded(occluded) => {
                self.occluded = occluded;
                self.look_at_window();
                // Metal gives a new window no image until this event says that it is visible.
                self.render.send(Command::Redraw);
            }
            WindowEvent::RedrawRequested => {
                if !std::mem::take(&mut self.asked_for_turn) {
                    self.look_at_window();
                    self.render.send(Command::Invite);
                }
                self.turn_if_modal();
            }
            WindowEvent::Resized(size) => {
                // Wayland tells so of a new state too, which takes effect with the next frame.
                if std::mem::replace(&mut self.size, size) == size {
                    self.render.send(Command::Redraw);
                }
                self.look_at_window();
                self.turn_if_modal();
            }
            WindowEvent::ScaleFactorChanged { .. }
            | WindowEvent::Moved(_)
            | WindowEvent::Focused(_) => self.look_at_window(),
            _ => {}
        }
    }

    /// Does all that is due, and returns how long the loop may then wait.
    pub(crate) fn turn(&mut self) -> Option<Duration> {
        if self.done {
            return None;
        }
        let worked = self.work();
        self.end_on_error(worked);
        let due = [self.render.run_if_inline(), self.frame_due(), self.second_look];
        let wait = due.into_iter().flatten().min().map(|due| due.saturating_sub(self.clock.now()));
        self.done |= self.client.next() == Next::Exit;
        self.live_pane().inspect(|pane| pane.remind(wait));
        wait
    }

    /// The surface must go before the connection to the display does.
    pub(crate) fn exiting(&mut self) {
        self.done = true;
        self.render.end();
    }

    /// The first error of either side. A panic of the render thread is raised again.
    pub(crate) fn finish(mut self) -> Result<(), C::Error> {
        let rendered = self.render.stop();
        self.error.map_or_else(|| Ok(rendered?), Err)
    }

    fn live_pane(&self) -> Option<&P> {
        self.pane.as_ref().filter(|_| !self.done)
    }

    fn turn_if_modal(&mut self) {
        if self.live_pane().is_some_and(P::has_modal_loops) {
            self.turn();
        }
    }

    fn make_surface(&mut self) -> Result<()> {
        if let Some(pane) = self.live_pane().filter(|_| !self.suspended) {
            self.render.send(Command::Attach(pane.screen()?));
        }
        Ok(())
    }

    /// Works out the viewport, the refresh rate and the visibility anew.
    fn look_at_window(&mut self) {
        let Some(pane) = self.live_pane() else { return };
        let scale_factor = self.options.scale_factor.unwrap_or_else(|| pane.scale_factor());
        let viewport = Viewport { pixels: self.size.into(), scale_factor };
        self.clock.set_refresh_rate(pane.refresh_millihertz());
        let hidden = self.suspended || self.occluded || pane.is_minimized() || viewport.is_empty();
        self.owes_frame |= std::mem::replace(&mut self.viewport, viewport) != viewport;
        if std::mem::replace(&mut self.hidden, hidden) != hidden {
            self.render.send(Command::Hide(hidden));
        }
    }

    fn call(
        &mut self,
        call: impl FnOnce(&mut C, Duration) -> Result<(), C::Error>,
    ) -> Result<(), C::Error> {
        let start = self.clock.now();
        self.clock.set_app_busy(Some(start));
        let result = call(self.client, self.clock.next_frame_time());
        self.clock.set_app_busy(None);
        let spent = self.clock.now() - start;
        self.busy += spent;
        self.render.note_app_time(spent);
        self.owes_frame = true;
        result
    }

    /// When the client's next frame is due. Only an alarm gets one while the last waits to be taken:
    /// that is what holds the client to one frame a refresh.
    fn frame_due(&self) -> Option<Duration> {
        match self.client.next() {
            _ if self.hidden || self.pane.is_none() => None,
            _ if self.sender.is_pending() => {
                let due = self.clock.start_of_frame_for(self.client.alarm()?)?;
                due.max(self.last_frame).checked_add(ALARM_PATIENCE)
            }
            _ if self.owes_frame => Some(Duration::ZERO),
            Next::Frame => Some(Duration::ZERO),
            Next::At(time) => self.clock.start_of_frame_for(time),
            Next::Idle | Next::Exit => None,
        }
    }

    fn work(&mut self) -> Result<(), C::Error> {
        if self.second_look.take_if(|due| *due <= self.clock.now()).is_some() {
            self.look_at_window();
        }
        if self.options.waker.take() {
            self.call(|client, time| client.wake(time))?;
        }
        if self.frame_due().is_some_and(|due| due <= self.clock.now()) {
            let _span = tracing::trace_span!("app frame").entered();
            let viewport = self.viewport;
            self.call(|client, time| client.frame(time, viewport))?;
            (self.owes_frame, self.last_frame) = (false, self.clock.now());
            let wants_more = self.client.next() == Next::Frame;
            let parcel = Parcel { viewport, wants_more, app_time: std::mem::take(&mut self.busy) };
            let (tree, animations) = self.client.scene();
            self.sender.send(tree, animations, parcel);
            self.render.send(Command::Look);
        }
        Ok(())
    }

    fn end_on_error(&mut self, result: Result<(), impl Into<C::Error>>) {
        if let Err(error) = result {
            self.error.get_or_insert(error.into());
            self.done = true;
        }
    }
}
