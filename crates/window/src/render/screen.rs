//! Where frames go: a window's surface, behind a trait so that tests can make it fail.

use std::sync::Arc;

use rendernode_compositor::Gpu;
use wgpu::{CurrentSurfaceTexture, TextureFormat, TextureView};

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

pub(crate) trait Screen: Send + 'static {
    /// Opens a device that can draw to it.
    fn open_gpu(&self) -> Result<Gpu>;

    /// The image for the next frame, which has this many pixels.
    fn acquire(&mut self, gpu: &Gpu, pixels: [u32; 2]) -> Result<TextureView, Fault>;

    /// Shows the image that was acquired.
    fn present(&mut self, gpu: &Gpu);
}

#[derive(Debug)]
pub(crate) struct Swapchain {
    image: Option<wgpu::SurfaceTexture>,
    surface: wgpu::Surface<'static>,
    instance: wgpu::Instance,
    configured: Option<[u32; 2]>,
}

impl Swapchain {
    /// Some platforms give a window's handle only to the main thread, so this is called there.
    pub(crate) fn new(
        instance: &wgpu::Instance,
        window: Arc<winit::window::Window>,
    ) -> Result<Self> {
        let surface = instance.create_surface(window).map_err(|cause| {
            Error::Surface(format!(
                "{cause}; is a graphics driver installed, such as Debian's mesa-vulkan-drivers?"
            ))
        })?;
        Ok(Self { image: None, surface, instance: instance.clone(), configured: None })
    }

    fn configure(&mut self, gpu: &Gpu, [width, height]: [u32; 2]) -> Result<(), Fault> {
        use TextureFormat::{Bgra8Unorm, Bgra8UnormSrgb, Rgba8Unorm, Rgba8UnormSrgb, Rgba16Float};
        let offered = self.surface.get_capabilities(gpu.adapter()).formats;
        let wanted = [Bgra8Unorm, Rgba8Unorm, Bgra8UnormSrgb, Rgba8UnormSrgb, Rgba16Float];
        let format = wanted.into_iter().find(|format| offered.contains(format));
        let (format, defaults) = format
            .zip(self.surface.get_default_config(gpu.adapter(), width, height))
            .ok_or_else(|| Fault::Lost(format!("none of its formats will do: {offered:?}")))?;
        let config = wgpu::SurfaceConfiguration {
            format,
            present_mode: wgpu::PresentMode::Fifo,
            ..defaults
        };
        guarded(gpu, || self.surface.configure(gpu.device(), &config))?;
        self.configured = Some([width, height]);
        Ok(())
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

    fn acquire(&mut self, gpu: &Gpu, pixels: [u32; 2]) -> Result<TextureView, Fault> {
        if self.configured != Some(pixels) {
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

    fn present(&mut self, gpu: &Gpu) {
        // winit's `pre_present_notify` is left out: on macOS it would wait for the main thread.
        // What went wrong here shows again in the next `acquire`.
        if let Some(image) = self.image.take()
            && guarded(gpu, || gpu.queue().present(image)).is_err()
        {
            self.configured = None;
        }
    }
}
