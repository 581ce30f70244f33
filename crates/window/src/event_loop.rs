//! winit's loop and window, as the [`Driver`] needs them.

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::dpi::{self, LogicalSize, PhysicalSize};
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, DeviceEvents, EventLoop, EventLoopProxy};
use winit::window::WindowId;

use crate::driver::{Driver, Pane, Signal};
use crate::error::Result;
use crate::render::Swapchain;
use crate::wait::Reminder;
use crate::{Client, Error, Window};

pub(crate) fn run<C: Client>(
    event_loop: EventLoop<Signal>,
    options: Window,
    client: &mut C,
) -> Result<(), C::Error> {
    event_loop.listen_device_events(DeviceEvents::Never);
    let (origin, proxy) = (Instant::now(), event_loop.create_proxy());
    let driver = Driver::new(options, client, move || origin.elapsed(), signaller(proxy.clone()))?;
    let mut handler = Handler { driver, proxy };
    let ran = event_loop.run_app(&mut handler);
    handler.driver.finish()?;
    Ok(ran.map_err(Error::platform)?)
}

fn signaller(proxy: EventLoopProxy<Signal>) -> impl Fn(Signal) + Send + Sync {
    // An error means that the loop has ended, and wants no more news.
    move |signal| _ = proxy.send_event(signal)
}

fn deadline(wait: Option<Duration>) -> Option<Instant> {
    Instant::now().checked_add(wait?)
}

struct Handler<'a, C: Client> {
    driver: Driver<'a, C, Native>,
    proxy: EventLoopProxy<Signal>,
}

impl<C: Client> Handler<'_, C> {
    fn exit_if_done(&self, event_loop: &ActiveEventLoop) {
        if self.driver.is_done() {
            event_loop.exit();
        }
    }
}

impl<C: Client> ApplicationHandler<Signal> for Handler<'_, C> {
    fn new_events(&mut self, _: &ActiveEventLoop, _: StartCause) {
        self.driver.new_events();
    }

    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.driver.resumed(|options| Native::open(event_loop, options, self.proxy.clone()));
        self.exit_if_done(event_loop);
    }

    fn suspended(&mut self, _: &ActiveEventLoop) {
        self.driver.suspended();
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, signal: Signal) {
        self.driver.signal(signal);
        self.exit_if_done(event_loop);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, mut event: WindowEvent) {
        if let WindowEvent::ScaleFactorChanged { inner_size_writer, .. } = &mut event
            && let Some(size) = self.driver.size_for_any_screen()
        {
            // That fails only once the event is over.
            _ = inner_size_writer.request_inner_size(size);
        }
        self.driver.window_event(&event);
        self.exit_if_done(event_loop);
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let deadline = deadline(self.driver.turn());
        event_loop.set_control_flow(deadline.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
        self.exit_if_done(event_loop);
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.driver.exiting();
    }
}

struct Native {
    window: Arc<winit::window::Window>,
    instance: wgpu::Instance,
    reminder: Option<Reminder>,
}

impl Native {
    fn open(
        event_loop: &ActiveEventLoop,
        options: &Window,
        proxy: EventLoopProxy<Signal>,
    ) -> Result<Self> {
        let display = Box::new(event_loop.owned_display_handle());
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(display),
        );
        let size = LogicalSize::new(options.size.width, options.size.height);
        let size: dpi::Size = match options.scale_factor {
            Some(fixed) => size.to_physical::<u32>(fixed).into(),
            None => size.into(),
        };
        let attributes = winit::window::Window::default_attributes()
            .with_title(options.title.replace('\0', ""))
            .with_inner_size(size);
        let window = Arc::new(event_loop.create_window(attributes).map_err(Error::platform)?);
        let signal = signaller(proxy);
        let reminder = cfg!(windows).then(|| Reminder::start(move || signal(Signal::Look)));
        Ok(Self { window, instance, reminder: reminder.transpose().map_err(Error::platform)? })
    }
}

impl Pane for Native {
    type Screen = Swapchain;

    fn screen(&self) -> Result<Swapchain> {
        Swapchain::new(&self.instance, Arc::clone(&self.window))
    }

    fn size(&self) -> PhysicalSize<u32> {
        self.window.inner_size()
    }

    fn scale_factor(&self) -> f64 {
        self.window.scale_factor()
    }

    fn refresh_millihertz(&self) -> Option<u32> {
        self.window.current_monitor()?.refresh_rate_millihertz()
    }

    fn is_minimized(&self) -> bool {
        self.window.is_minimized() == Some(true)
    }

    fn has_modal_loops(&self) -> bool {
        self.reminder.is_some()
    }

    fn request_redraw(&self) {
        self.window.request_redraw();
    }

    fn remind(&self, wait: Option<Duration>) {
        if let Some(reminder) = &self.reminder {
            reminder.set(deadline(wait));
        }
    }
}
