//! All that lives on one device, and is made again when that is lost.

use rendernode_compositor::{Compositor, Frame, Gpu, Offscreen, PendingFrame};
use rendernode_tree::{Color, RenderTree};
use wgpu::{TextureFormat, TextureView};

use super::overlay::{Figures, Overlay};
use crate::Viewport;
use crate::error::Result;

pub(super) struct Painter {
    pub(super) gpu: Gpu,
    compositor: Compositor,
    /// A surface keeps nothing, so what damages only a part is drawn here and the whole is copied.
    kept: Offscreen,
    overlay: Overlay,
    pub(super) warm: bool,
}

/// A frame whose damage is known.
pub(super) struct Sketch<'a> {
    pub(super) gpu: &'a Gpu,
    pub(super) frame: PendingFrame<'a>,
    overlay: &'a mut Overlay,
}

impl Painter {
    pub(super) fn new(gpu: Gpu, background: Color) -> Result<Self> {
        let mut kept = Offscreen::new(gpu.device(), gpu.queue(), 1, 1)?;
        kept.set_background(background);
        let compositor = Compositor::new(gpu.device(), gpu.queue());
        let overlay = Overlay::new(compositor.sibling());
        Ok(Self { gpu, compositor, kept, overlay, warm: false })
    }

    /// Takes the tree's changes, and finds the damage.
    pub(super) fn begin<'a>(
        &'a mut self,
        tree: &'a mut RenderTree,
        Viewport { pixels: [width, height], scale_factor }: Viewport,
    ) -> Result<Sketch<'a>> {
        self.kept.resize(width, height)?;
        self.kept.set_scale_factor(scale_factor);
        let frame = self.kept.begin(&mut self.compositor, tree)?;
        Ok(Sketch { gpu: &self.gpu, frame, overlay: &mut self.overlay })
    }

    /// Compiles the pipelines that no frame has needed yet. Returns whether that was still to do.
    pub(super) fn warm_up(&mut self, format: TextureFormat) -> Result<bool> {
        let cold = !std::mem::replace(&mut self.warm, true);
        if cold {
            self.compositor.warm_up(format)?;
            // A driver may compile as it draws, which would hold up the first frame that counts.
            // If the device is lost meanwhile, that frame finds out.
            _ = self.gpu.device().poll(wgpu::PollType::wait_indefinitely());
        }
        Ok(cold)
    }
}

impl Sketch<'_> {
    /// Draws the frame to `image`, with the overlay if there are figures for one, and submits that.
    pub(super) fn finish(self, image: &TextureView, figures: Option<Figures>) -> Result<Frame> {
        let mut encoder = self.gpu.device().create_command_encoder(&Default::default());
        let frame = self.frame.show(&mut encoder, image)?;
        match figures {
            Some(figures) => self.overlay.draw(&mut encoder, image, figures)?,
            None => self.overlay.release(),
        }
        self.gpu.queue().submit([encoder.finish()]);
        Ok(frame)
    }
}
