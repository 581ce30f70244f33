//! Opening a device, for programs that have none.

use crate::{Error, Result};

/// An adapter with its device and queue. Clones share them.
#[derive(Clone, Debug)]
pub struct Gpu {
    instance: wgpu::Instance,
    adapter: wgpu::Adapter,
    device: wgpu::Device,
    queue: wgpu::Queue,
}

impl Gpu {
    /// Opens the default adapter, with no window. wgpu's environment variables apply, such as
    /// `WGPU_BACKEND` and `WGPU_POWER_PREF`.
    pub fn new() -> Result<Self> {
        let open = |backends| {
            let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
            descriptor.backends = backends;
            Self::with_instance(wgpu::Instance::new(descriptor.with_env()), None)
        };
        // Loading a GL driver takes long, so it is tried only if there is no other.
        open(wgpu::Backends::PRIMARY).or_else(|_| open(wgpu::Backends::all()))
    }

    /// Opens an adapter of `instance`: one that can present to `surface`, if that is given.
    pub fn with_instance(
        instance: wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
    ) -> Result<Self> {
        let options = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::from_env().unwrap_or_default(),
            compatible_surface: surface,
            ..Default::default()
        };
        let adapter =
            pollster::block_on(instance.request_adapter(&options)).map_err(Error::NoAdapter)?;
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("rendernode"),
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&descriptor)).map_err(Error::NoDevice)?;
        Ok(Self { instance, adapter, device, queue })
    }

    /// The instance.
    pub fn instance(&self) -> &wgpu::Instance {
        &self.instance
    }

    /// The adapter.
    pub fn adapter(&self) -> &wgpu::Adapter {
        &self.adapter
    }

    /// The device.
    pub fn device(&self) -> &wgpu::Device {
        &self.device
    }

    /// The queue.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.queue
    }
}
