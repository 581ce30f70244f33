//! A frame whose damage is known, but not yet the image that will show it.

use rendernode_tree::RenderTree;
use wgpu::{CommandEncoder, TextureView};

use crate::compositor::Update;
use crate::{Compositor, Frame, Offscreen, PixelRect, Result, Target};

/// What [`Offscreen::begin`] returns.
///
/// If it is not [needed](Self::is_needed), or the surface has no image, drop it. Nothing is lost by
/// that: the next frame makes up for it.
#[derive(Debug)]
#[must_use = "nothing is drawn until it is shown"]
pub struct PendingFrame<'a> {
    pub(crate) offscreen: &'a Offscreen,
    pub(crate) compositor: &'a mut Compositor,
    pub(crate) tree: &'a RenderTree,
    pub(crate) update: Update,
}

impl PendingFrame<'_> {
    /// Whether the picture differs from the one that was last shown.
    pub fn is_needed(&self) -> bool {
        self.update.is_owed
    }

    /// The parts of the picture that have changed since the last frame was begun.
    pub fn damage(&self) -> &[PixelRect] {
        self.update.damage.rects()
    }

    /// Records the commands that put the whole picture into `view`, a surface's image.
    ///
    /// It draws the damage to the [`Offscreen`] and [copies](Offscreen::copy_to) that. But while one
    /// frame after another damages everything, it draws straight to a `view` of the same size in
    /// `Rgba8Unorm` or `Bgra8Unorm`. The `Offscreen` then keeps an old picture, until the next frame
    /// that goes through it draws it whole.
    pub fn show(self, encoder: &mut CommandEncoder, view: &TextureView) -> Result<Frame> {
        let _span = tracing::trace_span!("render").entered();
        let Self { offscreen, compositor, tree, update } = self;
        let kept = offscreen.target();
        let image = Target { view, format: view.texture().format(), ..kept };
        image.validate()?;
        if update.repeats_whole && image.rect() == kept.rect() && compositor.can_bypass(&image) {
            return compositor.finish(encoder, tree, &image, update);
        }
        let mut frame = compositor.catch_up(encoder, tree, &kept, update)?;
        offscreen.copy(encoder, &image)?;
        frame.stats.passes += 1;
        frame.stats.draw_calls += 1;
        Ok(frame)
    }
}
