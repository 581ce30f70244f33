//! A texture of the compositor's own, and the last step from it to a target.

use wgpu::{TextureFormat, TextureUsages};

use super::passes::{begin_pass, set_scissor};
use super::{Pipelines, Program, WORKING_FORMAT, create_texture};
use crate::{Error, PixelRect, Result, Target};

/// What a target does with the values that a shader gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Encoding {
    /// It stores and blends them as they are, and they are meant as sRGB.
    Plain,
    /// It blends them as linear light and stores them as sRGB.
    Srgb,
    /// It stores and blends them as they are, and they are meant as linear light.
    Linear,
}

impl Encoding {
    pub(crate) fn of(format: TextureFormat) -> Result<Self> {
        use TextureFormat::*;
        match format {
            Rgba8Unorm | Bgra8Unorm | Rgb10a2Unorm => Ok(Self::Plain),
            Rgba8UnormSrgb | Bgra8UnormSrgb => Ok(Self::Srgb),
            Rgba16Float => Ok(Self::Linear),
            _ => Err(Error::TargetFormat(format)),
        }
    }

    /// Whether quads blend in this format just as they do in a [`Canvas`].
    pub(crate) fn is_drawn_directly(format: TextureFormat) -> bool {
        matches!(format, TextureFormat::Rgba8Unorm | TextureFormat::Bgra8Unorm)
    }
}

/// A texture that can be drawn to, sampled and copied.
#[derive(Debug)]
pub(crate) struct Canvas {
    pub(crate) view: wgpu::TextureView,
    pub(crate) binding: wgpu::BindGroup,
}

impl Canvas {
    pub(crate) fn new(pipelines: &Pipelines, size: [u32; 2], format: TextureFormat) -> Self {
        let usage = TextureUsages::RENDER_ATTACHMENT
            | TextureUsages::TEXTURE_BINDING
            | TextureUsages::COPY_SRC
            | TextureUsages::COPY_DST;
        Self::around(pipelines, create_texture(pipelines.device(), size, format, usage))
    }

    /// As [`new`](Self::new), for a size that the user chose.
    pub(crate) fn checked(pipelines: &Pipelines, width: u32, height: u32) -> Result<Self> {
        let limit = pipelines.texture_limit();
        if width == 0 || height == 0 {
            Err(Error::EmptyTarget { width, height })
        } else if width.max(height) > limit {
            Err(Error::TargetTooLarge { width, height, limit })
        } else {
            Ok(Self::new(pipelines, [width, height], WORKING_FORMAT))
        }
    }

    /// For a texture of the host's, which is only sampled.
    pub(crate) fn around(pipelines: &Pipelines, view: wgpu::TextureView) -> Self {
        Self { binding: pipelines.bind_texture(&view), view }
    }

    pub(crate) fn rect(&self) -> PixelRect {
        PixelRect::sized(self.view.texture().width(), self.view.texture().height())
    }

    /// Copies these parts to a kept target, or blends them over any other, in one pass.
    pub(crate) fn present(
        &self,
        pipelines: &Pipelines,
        encoder: &mut wgpu::CommandEncoder,
        target: &Target<'_>,
        parts: &[PixelRect],
        clear: bool,
    ) -> Result<()> {
        let program =
            Program::Present { encoding: Encoding::of(target.format)?, over: !target.kept };
        let mut pass = begin_pass(encoder, target.view, clear.then_some([0.0; 4]));
        pass.set_pipeline(&pipelines.get(program, target.format));
        pass.set_bind_group(1, &self.binding, &[]);
        for part in parts {
            set_scissor(&mut pass, *part);
            pass.draw(0..3, 0..1);
        }
        Ok(())
    }
}
