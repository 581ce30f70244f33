//! The inside of a peer's process: it saves a picture, then prints the cpu and frame time of each
//! frame in milliseconds, a line each, until it is stopped. `qt/main.py` does the same.

use std::path::Path;
use std::time::Instant;

use crate::Result;
use crate::picture::Picture;
use crate::scene::Scene;

pub trait Peer: Sized {
    fn new(scene: &Scene) -> Result<Self>;
    /// Returns when `queue.submit` has.
    fn submit(&mut self, scene: &Scene, frame: u32) -> Result<()>;
    fn wait(&self) -> Result<()>;
    fn picture(&self) -> Result<Picture>;
}

pub fn run<P: Peer>(scene: &Path, picture: &Path) -> Result<()> {
    let scene = Scene::load(scene)?;
    let mut peer = P::new(&scene)?;
    peer.submit(&scene, scene.pictured_frame)?;
    peer.picture()?.save(picture)?;
    for frame in scene.pictured_frame + 1.. {
        let start = Instant::now();
        peer.submit(&scene, frame)?;
        let cpu = start.elapsed();
        peer.wait()?;
        println!("{} {}", cpu.as_secs_f64() * 1e3, start.elapsed().as_secs_f64() * 1e3);
    }
    Ok(())
}

/// Defines `Gpu`, a device with a texture to draw to, for one version of wgpu.
macro_rules! define_gpu {
    ($wgpu:ident, $read:expr) => {
        struct Gpu {
            device: $wgpu::Device,
            queue: $wgpu::Queue,
            target: $wgpu::TextureView,
        }

        impl Gpu {
            fn new([width, height]: [u32; 2], usage: $wgpu::TextureUsages) -> Result<Self> {
                let instance = $wgpu::Instance::default();
                let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
                let (device, queue) =
                    pollster::block_on(adapter.request_device(&Default::default()))?;
                let texture = device.create_texture(&$wgpu::TextureDescriptor {
                    label: None,
                    size: $wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
                    mip_level_count: 1,
                    sample_count: 1,
                    dimension: $wgpu::TextureDimension::D2,
                    format: $wgpu::TextureFormat::Rgba8Unorm,
                    usage: usage | $wgpu::TextureUsages::COPY_SRC,
                    view_formats: &[],
                });
                Ok(Self { device, queue, target: texture.create_view(&Default::default()) })
            }

            fn wait(&self) -> Result<()> {
                self.device.poll($wgpu::PollType::wait_indefinitely())?;
                Ok(())
            }

            fn picture(&self) -> Result<Picture> {
                let texture = self.target.texture();
                let buffer = self.device.create_buffer(&$wgpu::BufferDescriptor {
                    label: None,
                    size: u64::from(4 * texture.width() * texture.height()),
                    usage: $wgpu::BufferUsages::COPY_DST | $wgpu::BufferUsages::MAP_READ,
                    mapped_at_creation: false,
                });
                let layout = $wgpu::TexelCopyBufferLayout {
                    bytes_per_row: Some(4 * texture.width()),
                    ..Default::default()
                };
                let mut encoder = self.device.create_command_encoder(&Default::default());
                let copy = $wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
                encoder.copy_texture_to_buffer(texture.as_image_copy(), copy, texture.size());
                self.queue.submit([encoder.finish()]);
                buffer.map_async($wgpu::MapMode::Read, .., drop);
                self.wait()?;
                let read: fn(&$wgpu::Buffer) -> Result<Vec<u8>> = $read;
                Ok(Picture { size: [texture.width(), texture.height()], rgba: read(&buffer)? })
            }
        }
    };
}
pub(crate) use define_gpu;
