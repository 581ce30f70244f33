//! A screen for tests, which keeps a manual clock and fails on demand.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, Sender};
use std::sync::{Arc, LazyLock, Mutex};
use std::time::Duration;

use rendernode_compositor::{Gpu, Offscreen, Picture};

use super::Notice;
use super::screen::Screen;
pub(crate) use super::screen::{Fault, Pacing};
use crate::error::Result;

pub(crate) static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::new().unwrap());

#[derive(Default)]
pub(crate) struct World {
    pub(crate) now: Duration,
    pub(crate) pacing: Pacing,
    pub(crate) faults: VecDeque<Fault>,
    /// How long the next `acquire` and the next `present` take.
    pub(crate) delays: [Duration; 2],
    /// Which of those two returns only at a refresh, and the time between refreshes.
    pub(crate) vsync: Option<(usize, Duration)>,
    /// The next `present` says that it has begun, and returns when it is told.
    pub(crate) hang: Option<(Sender<()>, Receiver<()>)>,
    /// Handed out once in place of the shared one.
    pub(crate) own_gpu: Option<Gpu>,
    pub(crate) shown: Vec<Picture>,
    pub(crate) notices: Vec<Notice>,
}

impl World {
    fn take_time(&mut self, call: usize) {
        self.now += std::mem::take(&mut self.delays[call]);
        if let Some((_, refresh)) = self.vsync.filter(|(blocking, _)| *blocking == call) {
            self.now = refresh * (self.now.div_duration_f64(refresh) as u32 + 1);
        }
    }
}

pub(crate) struct Fake {
    world: Arc<Mutex<World>>,
    image: Option<Offscreen>,
    /// A real surface holds its window too.
    pub(crate) _window: Option<Arc<dyn Send + Sync>>,
}

impl Fake {
    pub(crate) fn new(world: &Arc<Mutex<World>>) -> Self {
        Self { world: Arc::clone(world), image: None, _window: None }
    }
}

impl Screen for Fake {
    fn open_gpu(&self) -> Result<Gpu> {
        let own = self.world.lock().unwrap().own_gpu.take();
        Ok(own.unwrap_or_else(|| GPU.clone()))
    }

    fn pacing(&self) -> Pacing {
        self.world.lock().unwrap().pacing
    }

    fn acquire(
        &mut self,
        gpu: &Gpu,
        [width, height]: [u32; 2],
    ) -> Result<wgpu::TextureView, Fault> {
        let world = &mut *self.world.lock().unwrap();
        world.take_time(0);
        if let Some(fault) = world.faults.pop_front() {
            return Err(fault);
        }
        let image = Offscreen::new(gpu.device(), gpu.queue(), width, height).unwrap();
        Ok(self.image.insert(image).view().clone())
    }

    fn present(&mut self, _: &Gpu) -> bool {
        let picture = self.image.take().unwrap().read().unwrap();
        let hang = self.world.lock().unwrap().hang.take();
        if let Some((begun, release)) = hang {
            begun.send(()).unwrap();
            _ = release.recv();
        }
        let world = &mut *self.world.lock().unwrap();
        world.take_time(1);
        world.shown.push(picture);
        true
    }
}
