//! What a surface must know of its window system. All of it may be called on the render thread.

use std::sync::Arc;

use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::Window;

use super::screen::Pacing;

#[derive(Debug)]
pub(super) enum System {
    #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
    X11(Box<x11::Geometry>),
    Wayland(Arc<Window>),
    Windows(Arc<Window>),
    /// Here every call on the window would wait for the main thread.
    Apple,
    Other,
}

impl System {
    /// Call it on the main thread.
    pub(super) fn of(window: &Arc<Window>) -> Self {
        match window.window_handle().map(|handle| handle.as_raw()) {
            #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
            Ok(RawWindowHandle::Xlib(handle)) => {
                x11::Geometry::of(handle.window as u32).map(Box::new).map_or(Self::Other, Self::X11)
            }
            Ok(RawWindowHandle::Wayland(_)) => Self::Wayland(Arc::clone(window)),
            Ok(RawWindowHandle::Win32(_)) => Self::Windows(Arc::clone(window)),
            Ok(RawWindowHandle::AppKit(_) | RawWindowHandle::UiKit(_)) => Self::Apple,
            _ => Self::Other,
        }
    }

    pub(super) fn pacing(&self) -> Pacing {
        match self {
            Self::Wayland(_) => Pacing::Callbacks,
            Self::Windows(_) | Self::Apple => Pacing::Swapchain,
            _ => Pacing::Timer,
        }
    }

    /// The window's size at this moment, where its images must have that size.
    pub(super) fn size(&self) -> Option<[u32; 2]> {
        match self {
            #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
            Self::X11(geometry) => geometry.size(),
            Self::Wayland(window) | Self::Windows(window) => Some(window.inner_size().into()),
            Self::Apple | Self::Other => None,
        }
    }

    /// Whether [`size`](Self::size) needs no word with a server.
    pub(super) fn knows_size(&self) -> bool {
        matches!(self, Self::Wayland(_) | Self::Windows(_))
    }

    /// Gets ready to present an image of this size, and returns whether that may be done.
    pub(super) fn announce(&self, pixels: [u32; 2]) -> bool {
        let Self::Wayland(window) = self else { return true };
        // The scale may have changed since the frame began. A compositor ends the connection over
        // an image whose sides are no multiples of it.
        let scale = window.scale_factor();
        if scale.fract() == 0.0 && pixels.iter().any(|side| !side.is_multiple_of(scale as u32)) {
            return false;
        }
        // winit holds that event back until the frame's callback has come.
        window.pre_present_notify();
        window.request_redraw();
        true
    }
}

#[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
mod x11 {
    use x11rb::protocol::xproto::ConnectionExt as _;
    use x11rb::rust_connection::RustConnection;

    /// A connection to ask for a window's size on. winit would panic if the window were gone.
    #[derive(Debug)]
    pub(in crate::render) struct Geometry {
        connection: RustConnection,
        window: u32,
    }

    impl Geometry {
        pub(super) fn of(window: u32) -> Option<Self> {
            Some(Self { connection: RustConnection::connect(None).ok()?.0, window })
        }

        pub(super) fn size(&self) -> Option<[u32; 2]> {
            let geometry = self.connection.get_geometry(self.window).ok()?.reply().ok()?;
            Some([geometry.width, geometry.height].map(u32::from))
        }
    }
}
