//! What can go wrong.

use std::io;
use std::path::PathBuf;

/// A result whose error is this crate's.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something could not be opened, drawn or saved.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No graphics driver offers an adapter.
    #[error(
        "no graphics adapter was found ({0}); install a Vulkan, Metal, DirectX 12 or OpenGL \
         driver, such as Debian's mesa-vulkan-drivers, and check WGPU_BACKEND if it is set"
    )]
    NoAdapter(wgpu::RequestAdapterError),
    /// The adapter would not give a device.
    #[error("the graphics adapter gave no device: {0}")]
    NoDevice(wgpu::RequestDeviceError),
    /// The device is lost. The tree is intact: a new compositor on a new device draws it again.
    #[error("the graphics device is lost; open a new one and make a new compositor for it")]
    DeviceLost,
    /// A target has no pixels.
    #[error("a target of {width}x{height} has no pixels")]
    EmptyTarget {
        /// The width asked for.
        width: u32,
        /// The height asked for.
        height: u32,
    },
    /// A target is larger than the device's textures can be.
    #[error("a target of {width}x{height} is beyond the device's limit of {limit} pixels a side")]
    TargetTooLarge {
        /// The width asked for.
        width: u32,
        /// The height asked for.
        height: u32,
        /// The longest side that the device allows.
        limit: u32,
    },
    /// A target has a format that cannot be drawn to.
    #[error("cannot draw to {0:?}; use Rgba8Unorm or Bgra8Unorm, sRGB or not, or Rgba16Float")]
    TargetFormat(wgpu::TextureFormat),
    /// A texture of the host's lacks what its role needs.
    #[error("{role} must {need}")]
    UnfitTexture {
        /// What the texture was given as.
        role: &'static str,
        /// What it lacks.
        need: &'static str,
    },
    /// A scale factor is not a positive, finite number.
    #[error("the scale factor must be positive and finite, but is {0}")]
    ScaleFactor(f64),
    /// A background colour is not finite.
    #[error("the background colour is not finite")]
    Background,
    /// A texture was given for an image that has its own pixels.
    #[error("only an image made by `Image::external` can show a texture")]
    NotExternal,
    /// More is on screen than the device's tables can hold.
    #[error("the frame has more quads, transforms or clips than the device can hold")]
    TooManyQuads,
    /// A picture could not be written.
    #[error("cannot write {}: {cause}", path.display())]
    Save {
        /// The file.
        path: PathBuf,
        /// Why not.
        cause: io::Error,
    },
}
