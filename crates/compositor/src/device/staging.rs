//! Buffers to copy from, which also tell whether the device is lost.
//!
//! A device has one callback for its loss, and that belongs to the host. But on a lost device a new
//! buffer cannot be mapped. Each frame needs such a buffer anyway, so it makes that first of all,
//! before it creates or uses anything that wgpu would then panic over.

use wgpu::BufferUsages;

use crate::{Error, Result};

/// A guess at the size of a frame's buffer is no smaller and no larger than this.
const GUESSES: std::ops::RangeInclusive<u64> = 4096..=1 << 22;

#[derive(Debug)]
pub(crate) struct Staging {
    device: wgpu::Device,
    ready: Option<wgpu::Buffer>,
    /// The size that the last frame asked for first.
    expected: Option<u64>,
}

impl Staging {
    pub(super) fn new(device: &wgpu::Device) -> Self {
        Self { device: device.clone(), ready: None, expected: None }
    }

    /// Makes the buffer that this frame will probably need, unless the device is lost.
    pub(crate) fn begin_frame(&mut self) -> Result<()> {
        let guess = self.expected.take().map_or(0, |size| size + size / 16);
        let buffer = self.create(guess.clamp(*GUESSES.start(), *GUESSES.end()));
        buffer.get_mapped_range_mut(..).map_err(lost)?;
        self.ready = Some(buffer);
        Ok(())
    }

    /// A mapped buffer of at least this size.
    pub(super) fn take(&mut self, size: u64) -> wgpu::Buffer {
        self.expected.get_or_insert(size);
        self.ready.take_if(|ready| ready.size() >= size).unwrap_or_else(|| self.create(size))
    }

    fn create(&self, size: u64) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("rendernode uploads"),
            size: size.next_multiple_of(wgpu::MAP_ALIGNMENT),
            usage: BufferUsages::MAP_WRITE | BufferUsages::COPY_SRC,
            mapped_at_creation: true,
        })
    }
}

/// For what is not a frame.
pub(crate) fn check_alive(device: &wgpu::Device) -> Result<()> {
    Staging::new(device).begin_frame()
}

pub(super) fn lost(_: wgpu::MapRangeError) -> Error {
    Error::DeviceLost
}
