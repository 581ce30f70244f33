//! Where frames go: a window's surface, behind a trait so that tests can make it fail.

use std::sync::Arc;

use rendernode_compositor::Gpu;
use wgpu::{CurrentSurfaceTexture, PresentMode, TextureFormat, TextureView};

use super::system::System;
use crate::Error;
use crate::error::Result;

/// Why a screen has no image to draw to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Fault {
    /// It may have one later.
    Busy,
    /// It must be configured again.
    Outdated,
    /// It must be made again, for this reason.
    Lost(String),
}

/// What keeps the frames to the display's pace.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Pacing {
    /// Perhaps nothing but our own clock.
    #[default]
    Timer,
    /// The swapchain blocks once it is full.
    Swapchain,
    /// Each frame is answered by a [`Command::Invite`](super::Command::Invite) for the next.
    Callbacks,
}

pub(crate) trait Screen: Send + 'static {
    /// Opens a device that can draw to it.
    fn open_gpu(&self) -> Result<Gpu>;

    fn pacing(&self) -> Pacing;

    /// The pixels to draw for a frame that was laid out for these. The window may have been resized
    /// since, and one that is larger than a texture can be is drawn in part.
    fn fit(&mut self, gpu: &Gpu, pixels: [u32; 2]) -> [u32; 2] {
        within_limit(gpu, pixels)
    }

    /// The image for the next frame, which has this many pixels unless the window was just resized.
    fn acquire(&mut self, gpu: &Gpu, pixels: [u32; 2]) -> Result<TextureView, Fault>;

    /// Shows the image that was acquired, and returns whether it could.
    fn present(&mut self, gpu: &Gpu) -> bool;
}

fn within_limit(gpu: &Gpu, pixels: [u32; 2]) -> [u32; 2] {
    let limit = gpu.device().limits().max_texture_dimension_2d;
    pixels.map(|side| side.min(limit))
}

#[derive(Debug)]
pub(crate) struct Swapchain {
    image: Option<wgpu::SurfaceTexture>,
    surface: wgpu::Surface<'static>,
    instance: wgpu::Instance,
    system: System,
    configured: Option<[u32; 2]>,
}

impl Swapchain {
    /// Some platforms give a window's handle only to the main thread, so this is called there.
    pub(crate) fn new(
        instance: &wgpu::Instance,
        window: Arc<winit::window::Window>,
    ) -> Result<Self> {
        let system = System::of(&window);
        let surface = instance.create_surface(window).map_err(|cause| {
            Error::Surface(format!(
                "{cause}; is a graphics driver installed, such as Debian's mesa-vulkan-drivers?"
            ))
        })?;
        Ok(Self { image: None, surface, instance: instance.clone(), system, configured: None })
    }

    /// The window's size at this moment, or else `pixels`.
    fn extent(&self, gpu: &Gpu, pixels: [u32; 2]) -> [u32; 2] {
        within_limit(gpu, self.system.size().filter(|size| !size.contains(&0)).unwrap_or(pixels))
    }

    fn configure(&mut self, gpu: &Gpu, pixels: [u32; 2]) -> Result<[u32; 2], Fault> {
        use TextureFormat::{Bgra8Unorm, Bgra8UnormSrgb, Rgba8Unorm, Rgba8UnormSrgb, Rgba16Float};
        self.configured = None;
        let wgpu::SurfaceCapabilities { formats, present_modes, .. } =
            self.surface.get_capabilities(gpu.adapter());
        let wanted = [Bgra8Unorm, Rgba8Unorm, Bgra8UnormSrgb, Rgba8UnormSrgb, Rgba16Float];
        let format = wanted.into_iter().find(|format| formats.contains(format));
        let (format, defaults) =
            format
                .zip(self.surface.get_default_config(gpu.adapter(), 1, 1))
                .ok_or_else(|| Fault::Lost(format!("none of its formats will do: {formats:?}")))?;
        // Where callbacks set the pace, presenting need never block.
        let present_mode = match self.pacing() {
            Pacing::Callbacks if present_modes.contains(&PresentMode::Mailbox) => {
                PresentMode::Mailbox
            }
            _ => PresentMode::Fifo,
        };
        // Configuring waits for the device, and the size must be read after that: Vulkan takes no
        // other than the window's. A lost device shows in the call below.
        _ = gpu.device().poll(wgpu::PollType::wait_indefinitely());
        let [width, height] = self.extent(gpu, pixels);
        let config = wgpu::SurfaceConfiguration { format, width, height, present_mode, ..defaults };
        guarded(gpu, || self.surface.configure(gpu.device(), &config))?;
        Ok(*self.configured.insert([width, height]))
    }
}

/// Turns the error that wgpu would panic with into a fault.
fn guarded<T>(gpu: &Gpu, call: impl FnOnce() -> T) -> Result<T, Fault> {
    let scope = gpu.device().push_error_scope(wgpu::ErrorFilter::Validation);
    let value = call();
    pollster::block_on(scope.pop()).map_or(Ok(value), |error| Err(Fault::Lost(error.to_string())))
}

impl Screen for Swapchain {
    fn open_gpu(&self) -> Result<Gpu> {
        Ok(Gpu::with_instance(self.instance.clone(), Some(&self.surface))?)
    }

    fn pacing(&self) -> Pacing {
        self.system.pacing()
    }

    fn fit(&mut self, gpu: &Gpu, pixels: [u32; 2]) -> [u32; 2] {
        match self.configured {
            Some(size) if size == pixels && !self.system.knows_size() => size,
            Some(size) if size == self.extent(gpu, pixels) => size,
            // `acquire` will try again, and report the fault.
            _ => self.configure(gpu, pixels).unwrap_or_else(|_| within_limit(gpu, pixels)),
        }
    }

    fn acquire(&mut self, gpu: &Gpu, pixels: [u32; 2]) -> Result<TextureView, Fault> {
        if self.configured.is_none() {
            self.configure(gpu, pixels)?;
        }
        let image = match guarded(gpu, || self.surface.get_current_texture())? {
            CurrentSurfaceTexture::Success(image) => image,
            CurrentSurfaceTexture::Suboptimal(image) => {
                self.configured = None;
                image
            }
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => {
                return Err(Fault::Busy);
            }
            CurrentSurfaceTexture::Outdated => {
                self.configured = None;
                return Err(Fault::Outdated);
            }
            CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => {
                return Err(Fault::Lost("the surface is lost".into()));
            }
        };
        Ok(self.image.insert(image).texture.create_view(&Default::default()))
    }

    fn present(&mut self, gpu: &Gpu) -> bool {
        let shown = self.image.take().is_some_and(|image| {
            self.system.announce([image.texture.width(), image.texture.height()])
                && guarded(gpu, || gpu.queue().present(image)).is_ok()
        });
        // What went wrong here shows again in the next `acquire`.
        self.configured.take_if(|_| !shown);
        shown
    }
}
