//! All that lives on one device, and is made again when that is lost.

use rendernode_compositor::{Compositor, Frame, Gpu, Offscreen};
use rendernode_tree::{Color, RenderTree};
use wgpu::TextureView;

use super::overlay::{Figures, Overlay};
use crate::Viewport;
use crate::error::Result;

pub(super) struct Painter {
    pub(super) gpu: Gpu,
    compositor: Compositor,
    /// A surface keeps nothing, so the damage is drawn here and the whole is copied.
    kept: Offscreen,
    overlay: Option<Overlay>,
    warm: bool,
}

impl Painter {
    pub(super) fn new(gpu: Gpu, background: Color) -> Result<Self> {
        let mut kept = Offscreen::new(gpu.device(), gpu.queue(), 1, 1)?;
        kept.set_background(background);
        let compositor = Compositor::new(gpu.device(), gpu.queue());
        Ok(Self { gpu, compositor, kept, overlay: None, warm: false })
    }

    /// The pixels to draw for a viewport. A window larger than a texture can be is drawn in part.
    pub(super) fn pixels(&self, viewport: Viewport) -> [u32; 2] {
        let limit = self.gpu.device().limits().max_texture_dimension_2d;
        viewport.pixels.map(|side| side.min(limit))
    }

    /// Draws the damage into the kept texture, and submits that.
    pub(super) fn draw(&mut self, tree: &mut RenderTree, viewport: Viewport) -> Result<Frame> {
        let [width, height] = self.pixels(viewport);
        self.kept.resize(width, height)?;
        self.kept.set_scale_factor(viewport.scale_factor);
        Ok(self.kept.render(&mut self.compositor, tree)?)
    }

    /// Copies the kept texture to `image`, with the overlay if there are figures for one.
    pub(super) fn copy_to(&mut self, image: &TextureView, figures: Option<Figures>) -> Result<()> {
        let mut encoder = self.gpu.device().create_command_encoder(&Default::default());
        self.kept.copy_to(&mut encoder, image)?;
        match figures {
            Some(figures) => {
                let overlay =
                    self.overlay.get_or_insert_with(|| Overlay::new(self.compositor.sibling()));
                overlay.draw(&mut encoder, image, figures)?;
            }
            None => self.overlay = None,
        }
        self.gpu.queue().submit([encoder.finish()]);
        Ok(())
    }

    /// Compiles the pipelines that no frame has needed yet. Returns whether that was still to do.
    pub(super) fn warm_up(&mut self) -> Result<bool> {
        let cold = !std::mem::replace(&mut self.warm, true);
        if cold {
            self.compositor.warm_up(Offscreen::FORMAT)?;
        }
        Ok(cold)
    }
}
