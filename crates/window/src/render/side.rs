//! Runs a [`Renderer`] on a thread of its own, or on the caller's.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::renderer::Notify;
use super::screen::Screen;
use super::{Command, Notice, Renderer};
use crate::error::Result;
use crate::{Error, Threading, wait};

/// At the end, a thread that the display holds for this many looks is left behind.
const LOOKS: u32 = 50;
const BETWEEN_LOOKS: Duration = Duration::from_millis(10);

pub(crate) struct RenderSide<S>(State<S>);

enum State<S> {
    Thread {
        commands: Sender<Command<S>>,
        thread: JoinHandle<Result<()>>,
        at_display: Arc<AtomicBool>,
    },
    Inline(Box<Renderer<S>>),
    Stopped(thread::Result<Result<()>>),
}

impl<S: Screen> RenderSide<S> {
    pub(crate) fn start(renderer: Renderer<S>, threading: Threading) -> Result<Self> {
        if threading == Threading::Single {
            return Ok(Self(State::Inline(Box::new(renderer))));
        }
        let ((commands, inbox), at_display) = (mpsc::channel(), Arc::clone(&renderer.at_display));
        let thread =
            thread::Builder::new().name("render".into()).spawn(move || serve(renderer, &inbox));
        Ok(Self(State::Thread { commands, thread: thread.map_err(Error::platform)?, at_display }))
    }

    pub(crate) fn send(&mut self, command: Command<S>) {
        match &mut self.0 {
            // If the thread has ended, it has said so.
            State::Thread { commands, .. } => _ = commands.send(command),
            State::Inline(renderer) => renderer.obey(command),
            State::Stopped(_) => {}
        }
    }

    /// Returns once the screen has been dropped.
    pub(crate) fn detach(&mut self) {
        let (done, wait) = mpsc::channel();
        self.send(Command::Detach(done));
        _ = wait.recv();
    }

    /// With no thread, the time that the app takes is time in which no frame can begin.
    pub(crate) fn note_app_time(&mut self, time: Duration) {
        if let State::Inline(renderer) = &mut self.0 {
            renderer.kept_waiting += time;
        }
    }

    /// With no thread, draws the frame that is due, and returns when to call again.
    pub(crate) fn run_if_inline(&mut self) -> Option<Duration> {
        let State::Inline(renderer) = &mut self.0 else { return None };
        let Err(error) = renderer.run_due() else { return renderer.due() };
        (renderer.notify)(Notice::Stopped);
        self.0 = State::Stopped(Ok(Err(error)));
        None
    }

    /// Ends it, and returns its error or raises its panic.
    pub(crate) fn stop(&mut self) -> Result<()> {
        self.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

impl<S> RenderSide<S> {
    /// Ends it, and keeps the outcome for [`stop`](Self::stop).
    pub(crate) fn end(&mut self) {
        self.0 = State::Stopped(self.join());
    }

    fn join(&mut self) -> thread::Result<Result<()>> {
        match std::mem::replace(&mut self.0, State::Stopped(Ok(Ok(())))) {
            State::Thread { commands, thread, at_display } => {
                // Once this is answered, the thread has come back from the display for good.
                let (done, wait) = mpsc::channel();
                _ = commands.send(Command::Detach(done));
                drop(commands);
                let mut looks = 0;
                while wait.recv_timeout(BETWEEN_LOOKS) == Err(RecvTimeoutError::Timeout) {
                    looks += u32::from(at_display.load(Ordering::Relaxed));
                    if looks == LOOKS {
                        tracing::info!("leaving the render thread, which the display holds");
                        return Ok(Ok(()));
                    }
                }
                thread.join()
            }
            State::Inline(_) => Ok(Ok(())),
            State::Stopped(result) => result,
        }
    }
}

impl<S> Drop for RenderSide<S> {
    /// When the app panics, this keeps the driver from being torn down under a running frame.
    fn drop(&mut self) {
        _ = self.join();
    }
}

/// Tells the main thread that the render thread has ended, also by a panic.
struct Farewell(Notify);

impl Drop for Farewell {
    fn drop(&mut self) {
        (self.0)(Notice::Stopped);
    }
}

fn serve<S: Screen>(mut renderer: Renderer<S>, inbox: &Receiver<Command<S>>) -> Result<()> {
    let _farewell = Farewell(Arc::clone(&renderer.notify));
    loop {
        let clock = &renderer.clock;
        let left = renderer.due().map(|due| move || due.saturating_sub(clock.now()));
        match wait::receive(inbox, left) {
            Ok(command) => renderer.obey(command),
            Err(RecvTimeoutError::Timeout) => renderer.run_due()?,
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
    }
}
