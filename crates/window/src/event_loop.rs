//! The main thread: winit's events, all calls on the window, and the client's frames.

use std::sync::Arc;
use std::time::{Duration, Instant};

use rendernode_animation::{FrameSender, channel};
use winit::application::ApplicationHandler;
use winit::dpi::{self, LogicalSize, PhysicalSize};
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, DeviceEvents, EventLoop};
use winit::window::WindowId;

use crate::error::Result;
use crate::render::{Clock, Command, Notice, Parcel, RenderSide, Renderer, Swapchain};
use crate::translate::Mouse;
use crate::{Client, Error, Next, Viewport, Window};

/// No event says that an X11 window was minimised or restored, and its manager may note that only
/// after the events that hint at it. So the window is looked at again this long after them.
const SECOND_LOOK: Duration = Duration::from_millis(200);

/// What other threads send to the main one.
#[derive(Debug)]
pub(crate) enum Signal {
    /// Something may be due: a wake, or the next frame.
    Look,
    SurfaceLost,
    /// The render side has ended, by an error or a panic.
    Stopped,
}

pub(crate) struct Driver<'a, C: Client> {
    client: &'a mut C,
    options: Window,
    render: RenderSide<Swapchain>,
    sender: FrameSender<Parcel>,
    clock: Arc<Clock>,
    instance: wgpu::Instance,
    window: Option<Arc<winit::window::Window>>,
    /// As the events have it: winit panics if asked for the size of a window that X11 has destroyed.
    size: PhysicalSize<u32>,
    viewport: Viewport,
    mouse: Mouse,
    suspended: bool,
    occluded: bool,
    hidden: bool,
    second_look: Option<Duration>,
    /// When the loop woke for the events in hand, which had all happened by then.
    woke: Duration,
    /// Whether something happened that the client has had no frame for.
    owes_frame: bool,
    /// Spent in the client since its last frame.
    busy: Duration,
    error: Option<C::Error>,
}

impl<'a, C: Client> Driver<'a, C> {
    pub(crate) fn new(
        options: Window,
        client: &'a mut C,
        event_loop: &EventLoop<Signal>,
    ) -> Result<Self> {
        event_loop.listen_device_events(DeviceEvents::Never);
        let (sender, receiver) = channel();
        let origin = Instant::now();
        let clock = Arc::new(Clock::new(move || origin.elapsed(), client.scene().1.now()));
        let proxy = event_loop.create_proxy();
        let notify = move |notice| {
            // An error means that the loop has ended, and wants no more news.
            _ = proxy.send_event(match notice {
                Notice::Received => Signal::Look,
                Notice::SurfaceLost => Signal::SurfaceLost,
                Notice::Stopped => Signal::Stopped,
            });
        };
        let renderer = Renderer::new(receiver, Arc::clone(&clock), &options, Arc::new(notify));
        let display = Box::new(event_loop.owned_display_handle());
        Ok(Self {
            client,
            render: RenderSide::start(renderer, options.threading)?,
            options,
            sender,
            clock,
            instance: wgpu::Instance::new(
                wgpu::InstanceDescriptor::new_with_display_handle_from_env(display),
            ),
            window: None,
            size: PhysicalSize::default(),
            viewport: Viewport { pixels: [0, 0], scale_factor: 1.0 },
            mouse: Mouse::default(),
            suspended: true,
            occluded: false,
            hidden: false,
            second_look: None,
            woke: Duration::ZERO,
            owes_frame: true,
            busy: Duration::ZERO,
            error: None,
        })
    }

    /// The first error of either side. A panic of the render thread is raised again.
    pub(crate) fn finish(mut self) -> Result<(), C::Error> {
        let rendered = self.render.stop();
        self.error.map_or_else(|| Ok(rendered?), Err)
    }

    fn open(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        if self.window.is_none() {
            let size = LogicalSize::new(self.options.size.width, self.options.size.height);
            let size: dpi::Size = match self.options.scale_factor {
                Some(fixed) => size.to_physical::<u32>(fixed).into(),
                None => size.into(),
            };
            let attributes = winit::window::Window::default_attributes()
                .with_title(self.options.title.replace('\0', ""))
                .with_inner_size(size);
            self.window =
                Some(Arc::new(event_loop.create_window(attributes).map_err(Error::platform)?));
        }
        self.size = self.window.as_ref().map(|window| window.inner_size()).unwrap_or_default();
        self.suspended = false;
        self.look_at_window();
        self.make_surface()
    }

    fn make_surface(&mut self) -> Result<()> {
        if let Some(window) = self.window.as_ref().filter(|_| !self.suspended) {
            self.render.send(Command::Attach(Swapchain::new(&self.instance, Arc::clone(window))?));
        }
        Ok(())
    }

    /// Works out the viewport, the refresh rate and the visibility anew.
    fn look_at_window(&mut self) {
        let Some(window) = &self.window else { return };
        let scale_factor = self.options.scale_factor.unwrap_or_else(|| window.scale_factor());
        let viewport = Viewport { pixels: self.size.into(), scale_factor };
        self.owes_frame |= std::mem::replace(&mut self.viewport, viewport) != viewport;
        let rate = window.current_monitor().and_then(|monitor| monitor.refresh_rate_millihertz());
        self.clock.set_refresh_rate(rate);
        let minimized = window.is_minimized() == Some(true);
        let hidden = self.suspended || self.occluded || minimized || viewport.is_empty();
        if std::mem::replace(&mut self.hidden, hidden) != hidden {
            self.render.send(Command::Hide(hidden));
        }
    }

    fn call(
        &mut self,
        call: impl FnOnce(&mut C, Duration) -> Result<(), C::Error>,
    ) -> Result<(), C::Error> {
        let start = self.clock.now();
        let result = call(self.client, self.clock.next_frame_time());
        let spent = self.clock.now() - start;
        self.busy += spent;
        self.render.note_app_time(spent);
        self.owes_frame = true;
        result
    }

    /// When the client's next frame is due. There is none while the last one waits to be taken:
    /// that is what holds the client to one frame a refresh.
    fn frame_due(&self) -> Option<Duration> {
        match self.client.next() {
            _ if self.hidden || self.window.is_none() || self.sender.is_pending() => None,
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
            self.owes_frame = false;
            let wants_more = self.client.next() == Next::Frame;
            let parcel = Parcel { viewport, wants_more, app_time: std::mem::take(&mut self.busy) };
            let (tree, animations) = self.client.scene();
            self.sender.send(tree, animations, parcel);
            self.render.send(Command::Look);
        }
        Ok(())
    }

    fn exit_on_error(
        &mut self,
        event_loop: &ActiveEventLoop,
        result: Result<(), impl Into<C::Error>>,
    ) {
        if let Err(error) = result {
            self.error.get_or_insert(error.into());
            event_loop.exit();
        }
    }
}

impl<C: Client> ApplicationHandler<Signal> for Driver<'_, C> {
    fn new_events(&mut self, _: &ActiveEventLoop, _: StartCause) {
        self.woke = self.clock.now();
    }

    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.suspended {
            let opened = self.open(event_loop);
            self.exit_on_error(event_loop, opened);
        }
    }

    fn suspended(&mut self, _: &ActiveEventLoop) {
        self.suspended = true;
        self.look_at_window();
        self.render.detach();
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, signal: Signal) {
        match signal {
            Signal::Look => {}
            Signal::SurfaceLost => {
                let made = self.make_surface();
                self.exit_on_error(event_loop, made);
            }
            Signal::Stopped => event_loop.exit(),
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if let Some(input) = self.mouse.translate(&event, self.viewport.scale_factor) {
            let happened = self.woke;
            let handled = self.call(|client, time| client.input(time, happened, input));
            self.exit_on_error(event_loop, handled);
        }
        if matches!(event, WindowEvent::Focused(_) | WindowEvent::Occluded(_)) {
            self.second_look = Some(self.clock.now() + SECOND_LOOK);
        }
        match event {
            WindowEvent::CloseRequested => event_loop.exit(),
            WindowEvent::Destroyed => {
                self.window = None;
                event_loop.exit();
            }
            WindowEvent::Occluded(occluded) => {
                self.occluded = occluded;
                self.look_at_window();
            }
            WindowEvent::RedrawRequested => {
                self.look_at_window();
                self.render.send(Command::Redraw);
            }
            WindowEvent::Resized(size) => {
                self.size = size;
                self.look_at_window();
            }
            WindowEvent::ScaleFactorChanged { .. }
            | WindowEvent::Moved(_)
            | WindowEvent::Focused(_) => self.look_at_window(),
            _ => {}
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if event_loop.exiting() {
            return;
        }
        let worked = self.work();
        self.exit_on_error(event_loop, worked);
        let due = [self.render.run_if_inline(), self.frame_due(), self.second_look];
        let due = due.into_iter().flatten().min();
        let wait = due.map(|due| due.saturating_sub(self.clock.now()));
        let deadline = wait.and_then(|wait| Instant::now().checked_add(wait));
        event_loop.set_control_flow(deadline.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
        if self.client.next() == Next::Exit {
            event_loop.exit();
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go before the connection to the display does.
        self.render.detach();
    }
}
