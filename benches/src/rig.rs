//! A stage, and all that draws it to a texture that is kept.

use std::time::{Duration, Instant};

use rendernode::compositor::{Compositor, Gpu, Offscreen, Stats};
use rendernode::tree::{CommitStats, RenderTree};
use rendernode::{Stage, wgpu};

use crate::Result;
use crate::scene::{BACKGROUND, FRAME_TIME, WINDOW, color};

/// An empty stage of the size of the [`WINDOW`].
pub fn empty_stage() -> Result<Stage> {
    let mut stage = Stage::new();
    stage.resize((f64::from(WINDOW[0]), f64::from(WINDOW[1])))?;
    Ok(stage)
}

/// Runs all of a frame that comes before the commit, for a program that ignores every event.
pub fn step(stage: &mut Stage, now: Duration) -> Result<()> {
    Ok(stage.frame(now, |_, _| Ok(()))?)
}

/// Draws a [`Stage`] frame by frame, from time zero.
#[derive(Debug)]
pub struct Rig {
    /// What is drawn.
    pub stage: Stage,
    /// What draws it.
    pub compositor: Compositor,
    /// What it is drawn to.
    pub offscreen: Offscreen,
    gpu: Gpu,
    drawn: RenderTree,
    /// Stands in for a window's surface.
    surface: Option<wgpu::TextureView>,
    now: Duration,
}

/// What a frame cost.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// Animations, layout and transitions.
    pub stage_time: Duration,
    /// Recording, making the commit and applying it.
    pub commit_time: Duration,
    /// Finishing the encoder and submitting it.
    pub submit_time: Duration,
    /// The commit's counters.
    pub commit: CommitStats,
    /// The compositor's counters and times.
    pub render: Stats,
}

impl Rig {
    /// An empty stage of the size of the [`WINDOW`].
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Self::with(gpu, Compositor::new(gpu.device(), gpu.queue()))
    }

    /// Another empty stage, which shares this one's pipelines.
    pub fn sibling(&self) -> Result<Self> {
        Self::with(&self.gpu, self.compositor.sibling())
    }

    fn with(gpu: &Gpu, compositor: Compositor) -> Result<Self> {
        let [width, height] = WINDOW;
        let mut offscreen = Offscreen::new(gpu.device(), gpu.queue(), width, height)?;
        offscreen.set_background(color(BACKGROUND));
        Ok(Self {
            stage: empty_stage()?,
            compositor,
            offscreen,
            gpu: gpu.clone(),
            drawn: RenderTree::new(),
            surface: None,
            now: Duration::ZERO,
        })
    }

    /// Brings every frame to a texture that keeps nothing, as a window does. That takes a
    /// full-screen copy, unless frame after frame damages everything.
    #[must_use]
    pub fn in_window(self) -> Self {
        let texture = self.gpu.device().create_texture(&wgpu::TextureDescriptor {
            label: Some("surface"),
            size: self.offscreen.view().texture().size(),
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Bgra8Unorm,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
        });
        Self { surface: Some(texture.create_view(&Default::default())), ..self }
    }

    /// Lets time pass without a frame.
    pub fn skip(&mut self, time: Duration) {
        self.now += time;
    }

    /// Runs the next frame, until `queue.submit` returns.
    pub fn frame(&mut self) -> Result<Cost> {
        let start = Instant::now();
        step(&mut self.stage, self.now)?;
        self.now += FRAME_TIME;
        let updated = Instant::now();
        let commit = self.drawn.sync(&mut self.stage.tree)?;
        let commit_time = updated.elapsed();

        let mut encoder = self.gpu.device().create_command_encoder(&Default::default());
        let Self { compositor, offscreen, drawn, .. } = self;
        let frame = match &self.surface {
            Some(surface) => offscreen.begin(compositor, drawn)?.show(&mut encoder, surface)?,
            None => compositor.render(&mut encoder, drawn, offscreen.target())?,
        };
        let encoded = Instant::now();
        self.gpu.queue().submit([encoder.finish()]);
        let submit_time = encoded.elapsed();
        Ok(Cost {
            stage_time: updated - start,
            commit_time,
            submit_time,
            commit,
            render: frame.stats(),
        })
    }

    /// Waits until the device is idle.
    pub fn wait(&self) -> Result<()> {
        wait(&self.gpu)
    }
}

/// Waits until the device is idle.
pub fn wait(gpu: &Gpu) -> Result<()> {
    gpu.device().poll(wgpu::PollType::wait_indefinitely())?;
    Ok(())
}
