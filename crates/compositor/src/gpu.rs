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
    /// `WGPU_BACKEND` and `WGPU_POWER_PREF`. A software adapter is taken only if there is no other.
    pub fn new() -> Result<Self> {
        let open = |backends| {
            let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
            descriptor.backends = backends;
            Self::with_instance(wgpu::Instance::new(descriptor.with_env()), None)
        };
        // Loading a GL driver takes long, so it is tried only if it may be the better one.
        match open(wgpu::Backends::PRIMARY) {
            Ok(gpu) if is_software(&gpu.adapter) && may_have_hardware() => {
                open(wgpu::Backends::all()).or(Ok(gpu))
            }
            Ok(gpu) => Ok(gpu),
            Err(_) => open(wgpu::Backends::all()),
        }
    }

    /// Opens an adapter of `instance`: one that can present to `surface`, if that is given.
    pub fn with_instance(
        instance: wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
    ) -> Result<Self> {
        let request = |power_preference| {
            let options = wgpu::RequestAdapterOptions {
                power_preference,
                compatible_surface: surface,
                ..Default::default()
            };
            pollster::block_on(instance.request_adapter(&options)).map_err(Error::NoAdapter)
        };
        // With no preference wgpu keeps the system's order, which among GPUs is the one to follow:
        // it begins with that of the screen. With any, it puts software last.
        let mut adapter = request(wgpu::PowerPreference::from_env().unwrap_or_default())?;
        if is_software(&adapter) {
            adapter = request(wgpu::PowerPreference::LowPower)?;
        }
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

fn is_software(adapter: &wgpu::Adapter) -> bool {
    adapter.get_info().device_type == wgpu::DeviceType::Cpu
}

/// On Linux a driver reaches its GPU through one of these files.
fn may_have_hardware() -> bool {
    let devices = ["/dev/dri", "/dev/dxg", "/dev/nvidiactl", "/dev/mali0"];
    !cfg!(target_os = "linux") || devices.iter().any(|path| std::path::Path::new(path).exists())
}
