//! Describing a window and running it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use rendernode_tree::Color;
use rendernode_tree::kurbo::Size;
use winit::event_loop::{EventLoop, EventLoopProxy};

use crate::driver::Signal;
use crate::{Client, Error, Profiler};

/// Which thread draws.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Threading {
    /// A thread of its own, which goes on animating while the app is busy.
    #[default]
    RenderThread,
    /// The app's. The frames are the same, but stop while the app is busy.
    Single,
}

/// A window that is yet to be opened.
#[derive(Debug)]
pub struct Window {
    pub(crate) title: String,
    pub(crate) size: Size,
    pub(crate) scale_factor: Option<f64>,
    pub(crate) background: Color,
    pub(crate) threading: Threading,
    pub(crate) waker: Waker,
    pub(crate) profiler: Profiler,
}

impl Window {
    /// A white window of 800 by 600 logical pixels.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            size: Size::new(800.0, 600.0),
            scale_factor: None,
            background: Color::WHITE,
            threading: Threading::default(),
            waker: Waker(Arc::default()),
            profiler: Profiler::new(),
        }
    }

    /// Sets the size that it opens with, in logical pixels.
    #[must_use]
    pub fn with_size(self, size: impl Into<Size>) -> Self {
        Self { size: size.into(), ..self }
    }

    /// Fixes the physical pixels for each logical one, in place of the screen's own factor.
    #[must_use]
    pub fn with_scale_factor(self, scale_factor: f64) -> Self {
        Self { scale_factor: Some(scale_factor), ..self }
    }

    /// Sets the colour behind the tree.
    #[must_use]
    pub fn with_background(self, background: Color) -> Self {
        Self { background, ..self }
    }

    /// Chooses which thread draws.
    #[must_use]
    pub fn with_threading(self, threading: Threading) -> Self {
        Self { threading, ..self }
    }

    /// A handle with which any thread can wake the app.
    pub fn waker(&self) -> Waker {
        self.waker.clone()
    }

    /// A handle to the window's frame times and its overlays.
    pub fn profiler(&self) -> Profiler {
        self.profiler.clone()
    }

    /// Opens the window and shows `client` until either ends it. Call it on the main thread, and
    /// once in a process: the platforms allow no more.
    ///
    /// # Panics
    ///
    /// A panic on the render thread is raised again here.
    pub fn run<C: Client>(self, client: &mut C) -> Result<(), C::Error> {
        self.validate()?;
        let event_loop = EventLoop::with_user_event().build().map_err(Error::platform)?;
        self.waker.0.proxy.get_or_init(|| event_loop.create_proxy());
        crate::event_loop::run(event_loop, self, client)
    }

    fn validate(&self) -> Result<(), Error> {
        /// The longest side of an X11 window.
        const LONGEST: f64 = 32_767.0;
        let scale = self.scale_factor.unwrap_or(1.0);
        if !(scale > 0.0 && scale.is_normal()) {
            return Err(rendernode_compositor::Error::ScaleFactor(scale).into());
        }
        let Size { width, height } = self.size * scale;
        if [width, height].iter().all(|side| (1.0..=LONGEST).contains(side)) {
            return Ok(());
        }
        Err(Error::Platform(format!(
            "its sides must be 1 to {LONGEST} pixels, not {width}x{height}"
        )))
    }
}

/// Wakes the app from any thread. Wakes that pile up count as one.
#[derive(Clone, Debug)]
pub struct Waker(Arc<Bell>);

#[derive(Debug, Default)]
struct Bell {
    rung: AtomicBool,
    proxy: OnceLock<EventLoopProxy<Signal>>,
}

impl Waker {
    /// Has [`Client::wake`] called soon, or once the window is open.
    pub fn wake(&self) {
        if !self.0.rung.swap(true, Ordering::SeqCst)
            && let Some(proxy) = self.0.proxy.get()
        {
            // An error means that the window has closed, and nobody is left to wake.
            _ = proxy.send_event(Signal::Look);
        }
    }

    pub(crate) fn take(&self) -> bool {
        self.0.rung.swap(false, Ordering::SeqCst)
    }
}
