//! Where a frame goes.

use rendernode_tree::Color;
use wgpu::{TextureFormat, TextureUsages, TextureView};

use crate::device::{Encoding, check_texture};
use crate::{Error, PixelRect, Result};

/// A texture to draw to, and how.
///
/// The view must show the first mip level of a 2D texture that is not multisampled and has
/// `RENDER_ATTACHMENT`. Its format is `Rgba8Unorm` or `Bgra8Unorm`, sRGB or not, `Rgb10a2Unorm`
/// or `Rgba16Float`.
/// Colours arrive premultiplied. An sRGB format shows the same colours as a plain one, and a float
/// format receives linear values.
#[derive(Clone, Copy, Debug)]
pub struct Target<'a> {
    pub(crate) view: &'a TextureView,
    pub(crate) format: TextureFormat,
    pub(crate) kept: bool,
    pub(crate) scale_factor: f64,
    pub(crate) background: Color,
    pub(crate) backdrop: Option<&'a TextureView>,
}

impl<'a> Target<'a> {
    /// A texture that holds nothing but the tree, and that the host leaves alone between frames.
    /// Only the damaged parts are written, or all if it is not the texture of the last frame.
    pub fn kept(view: &'a TextureView) -> Self {
        Self {
            view,
            format: view.texture().format(),
            kept: true,
            scale_factor: 1.0,
            background: Color::TRANSPARENT,
            backdrop: None,
        }
    }

    /// A texture that holds the host's picture, over which the tree is blended in every frame. The
    /// compositor keeps the tree's own picture, and so still redraws only what changed.
    ///
    /// That last blend is the target's own: in linear light for an sRGB or a float format.
    pub fn over(view: &'a TextureView) -> Self {
        Self { kept: false, ..Self::kept(view) }
    }

    /// Sets the pixels for each logical pixel; 1 by default.
    #[must_use]
    pub fn with_scale_factor(self, scale_factor: f64) -> Self {
        Self { scale_factor, ..self }
    }

    /// Sets the colour behind the tree; transparent by default.
    #[must_use]
    pub fn with_background(self, background: Color) -> Self {
        Self { background, ..self }
    }

    /// States the view's format, where that is not its texture's.
    #[must_use]
    pub fn with_view_format(self, format: TextureFormat) -> Self {
        Self { format, ..self }
    }

    /// Lends the host's picture, so that backdrop blurs see it behind the tree. It is stretched
    /// over the target, needs `TEXTURE_BINDING`, and may be the view given to [`over`](Self::over).
    /// Those blurs are then drawn again in every frame.
    #[must_use]
    pub fn with_backdrop(self, picture: &'a TextureView) -> Self {
        Self { backdrop: Some(picture), ..self }
    }

    pub(crate) fn rect(&self) -> PixelRect {
        PixelRect::sized(self.view.texture().width(), self.view.texture().height())
    }

    pub(crate) fn validate(&self) -> Result<()> {
        Encoding::of(self.format)?;
        check_texture(self.view, "a target", TextureUsages::RENDER_ATTACHMENT)?;
        if let Some(picture) = self.backdrop {
            check_texture(picture, "a backdrop", TextureUsages::TEXTURE_BINDING)?;
        }
        if !(self.scale_factor > 0.0 && self.scale_factor.is_finite()) {
            return Err(Error::ScaleFactor(self.scale_factor));
        }
        let finite = self.background.components.iter().all(|part| part.is_finite());
        if finite { Ok(()) } else { Err(Error::Background) }
    }
}
