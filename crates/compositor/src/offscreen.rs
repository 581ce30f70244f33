//! A texture that is kept between frames.

use std::sync::mpsc;

use rendernode_tree::{Color, RenderTree};
use wgpu::{BufferUsages, TextureFormat, TextureView};

use crate::device::{Canvas, Pipelines, check_alive};
use crate::{Compositor, Error, Frame, PendingFrame, Picture, Result, Target};

/// A texture that is kept between frames, so that only the damage is drawn. It can be read back,
/// or copied to a window's surface, which keeps nothing.
#[derive(Debug)]
pub struct Offscreen {
    pipelines: Pipelines,
    canvas: Canvas,
    scale_factor: f64,
    background: Color,
}

impl Offscreen {
    /// The format of the texture.
    pub const FORMAT: TextureFormat = crate::device::WORKING_FORMAT;

    /// A transparent texture of this many pixels.
    pub fn new(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        width: u32,
        height: u32,
    ) -> Result<Self> {
        check_alive(device)?;
        let pipelines = Pipelines::new(device, queue);
        let canvas = Canvas::checked(&pipelines, width, height)?;
        Ok(Self { pipelines, canvas, scale_factor: 1.0, background: Color::TRANSPARENT })
    }

    /// Changes the size, after which the next frame draws everything. On an error nothing changes.
    pub fn resize(&mut self, width: u32, height: u32) -> Result<()> {
        if (width, height) != self.size() {
            check_alive(self.pipelines.device())?;
            self.canvas = Canvas::checked(&self.pipelines, width, height)?;
        }
        Ok(())
    }

    /// The width and height in pixels.
    pub fn size(&self) -> (u32, u32) {
        (self.view().texture().width(), self.view().texture().height())
    }

    /// Sets the pixels for each logical pixel; 1 by default.
    pub fn set_scale_factor(&mut self, scale_factor: f64) {
        self.scale_factor = scale_factor;
    }

    /// Sets the colour behind the tree; transparent by default.
    pub fn set_background(&mut self, background: Color) {
        self.background = background;
    }

    /// The texture, which can be sampled and copied from. Its colours are premultiplied.
    pub fn view(&self) -> &TextureView {
        &self.canvas.view
    }

    /// The texture as a target, with the scale factor and the background.
    pub fn target(&self) -> Target<'_> {
        Target::kept(self.view())
            .with_scale_factor(self.scale_factor)
            .with_background(self.background)
    }

    /// Draws one frame and submits it.
    pub fn render(&self, compositor: &mut Compositor, tree: &mut RenderTree) -> Result<Frame> {
        let mut encoder = self.pipelines.device().create_command_encoder(&Default::default());
        let frame = compositor.render(&mut encoder, tree, self.target())?;
        if frame.stats.passes > 0 {
            self.pipelines.queue().submit([encoder.finish()]);
        }
        Ok(frame)
    }

    /// Draws one frame, and another if [that one asks for it](Frame::needs_another_frame), so that
    /// the picture does not depend on what was drawn before. Returns the first.
    pub fn render_at_rest(
        &self,
        compositor: &mut Compositor,
        tree: &mut RenderTree,
    ) -> Result<Frame> {
        let frame = self.render(compositor, tree)?;
        if frame.needs_another_frame() {
            compositor.hurry();
            self.render(compositor, tree)?;
        }
        Ok(Frame { needs_another_frame: false, ..frame })
    }

    /// Takes the tree's changes for a frame that a window's surface is to show. The surface need not
    /// be asked for an image until the damage is known.
    pub fn begin<'a>(
        &'a self,
        compositor: &'a mut Compositor,
        tree: &'a mut RenderTree,
    ) -> Result<PendingFrame<'a>> {
        let update = compositor.begin(tree, &self.target())?;
        Ok(PendingFrame { offscreen: self, compositor, tree, update })
    }

    /// Copies the picture, unscaled, to the top left of a view in any format that a [`Target`] may
    /// have. If the view is larger, the rest becomes transparent.
    pub fn copy_to(&self, encoder: &mut wgpu::CommandEncoder, view: &TextureView) -> Result<()> {
        check_alive(self.pipelines.device())?;
        let target = Target::kept(view);
        target.validate()?;
        self.copy(encoder, &target)
    }

    /// Waits for all that was submitted, and returns the picture.
    pub fn read(&self) -> Result<Picture> {
        let device = self.pipelines.device();
        check_alive(device)?;
        let (width, height) = self.size();
        let stride = (width * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        // The largest textures do not fit in one buffer.
        let band = (device.limits().max_buffer_size / u64::from(stride)).min(height.into()) as u32;
        let mut rgba = Vec::with_capacity(width as usize * height as usize * 4);
        for top in (0..height).step_by(band as usize) {
            let buffer = self.read_rows(top, band.min(height - top), stride)?;
            let rows = buffer.get_mapped_range(..).map_err(|_| Error::DeviceLost)?;
            for row in rows.chunks_exact(stride as usize) {
                rgba.extend_from_slice(&row[..width as usize * 4]);
            }
        }
        Ok(Picture::from_premultiplied(width, height, rgba))
    }

    pub(crate) fn copy(&self, encoder: &mut wgpu::CommandEncoder, to: &Target<'_>) -> Result<()> {
        let area = to.rect().intersect(self.target().rect());
        self.canvas.present(&self.pipelines, encoder, to, &[area], true)
    }

    fn read_rows(&self, top: u32, rows: u32, stride: u32) -> Result<wgpu::Buffer> {
        let (device, texture) = (self.pipelines.device(), self.view().texture());

        let buffer = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("rendernode read-back"),
            size: u64::from(stride) * u64::from(rows),
            usage: BufferUsages::COPY_DST | BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let mut encoder = device.create_command_encoder(&Default::default());
        let origin = wgpu::Origin3d { y: top, ..Default::default() };
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(stride), ..Default::default() };
        encoder.copy_texture_to_buffer(
            wgpu::TexelCopyTextureInfo { origin, ..texture.as_image_copy() },
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            wgpu::Extent3d { height: rows, ..texture.size() },
        );
        let submission_index = Some(self.pipelines.queue().submit([encoder.finish()]));
        let (sender, receiver) = mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |mapped| drop(sender.send(mapped)));
        let waited = device.poll(wgpu::PollType::Wait { submission_index, timeout: None });
        match waited.ok().and_then(|_| receiver.recv().ok()) {
            Some(Ok(())) => Ok(buffer),
            _ => Err(Error::DeviceLost),
        }
    }
}
