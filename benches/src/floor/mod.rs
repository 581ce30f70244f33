//! The least that wgpu can do for the same frame: values interpolated in a flat loop, one buffer
//! write and one instanced draw, with a shader that can draw nothing else.

mod atlas;

use rendernode::compositor::Gpu;
use rendernode::wgpu;
use wgpu::util::DeviceExt;

use crate::scene::{BACKGROUND, Card, Motion, Sprite, WINDOW};
use crate::{Cost, Program, Result};
use atlas::Atlas;

const POSE: [wgpu::VertexAttribute; 2] = wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x3];
const POSE_FLOATS: usize = 5;
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

/// A hand-written program that draws one scene.
#[derive(Debug)]
pub struct Floor {
    device: wgpu::Device,
    queue: wgpu::Queue,
    target: wgpu::TextureView,
    load: wgpu::LoadOp<wgpu::Color>,
    pipeline: wgpu::RenderPipeline,
    atlas: Option<wgpu::BindGroup>,
    /// For each instance, what never changes.
    constants: wgpu::Buffer,
    pose_buffer: wgpu::Buffer,
    starts: Vec<f32>,
    distances: Vec<f32>,
    poses: Vec<f32>,
    frame: u32,
}

impl Floor {
    /// Clears the frame and draws every sprite.
    pub fn sprites(gpu: &Gpu, sprites: &[Sprite]) -> Self {
        let (side, radius) = (Sprite::SIDE, Sprite::RADIUS);
        let shader = format!(
            "const SIDE = {side:?}; const RADIUS = {radius:?};\n{}",
            include_str!("sprites.wgsl")
        );
        let pipeline = pipeline(gpu.device(), &shader, wgpu::VertexFormat::Unorm8x4);
        let colors: Vec<_> =
            sprites.iter().map(|s| s.color).map(|[r, g, b]| [r, g, b, 255]).collect();
        let motions = sprites.iter().map(|sprite| sprite.motion);
        Self::new(gpu, pipeline, motions, colors.as_flattened())
    }

    /// Draws the sprites that move over what is there. It restores nothing beneath them, so it does
    /// less than a correct frame needs.
    pub fn moving_sprites(gpu: &Gpu, sprites: &[Sprite]) -> Self {
        let moving: Vec<_> = sprites.iter().copied().filter(|s| s.motion.to.is_some()).collect();
        Self { load: wgpu::LoadOp::Load, ..Self::sprites(gpu, &moving) }
    }

    /// Clears the frame and draws each card as a textured quad.
    pub fn cards(gpu: &Gpu, cards: &[Card]) -> Self {
        let (device, queue) = (gpu.device(), gpu.queue());
        let Atlas { size: [width, height], texels, centres } = Atlas::new(cards);
        let [card_width, card_height] = Card::SIZE;
        let shader = format!(
            "const CARD = vec2f({card_width}, {card_height}); const ATLAS = vec2f({width}, {height});\n{}",
            include_str!("cards.wgsl")
        );
        let pipeline = pipeline(device, &shader, wgpu::VertexFormat::Float32x2);
        let texture = device.create_texture_with_data(
            queue,
            &texture([width as u32, height as u32], wgpu::TextureUsages::TEXTURE_BINDING),
            wgpu::util::TextureDataOrder::LayerMajor,
            texels.as_flattened(),
        );
        let view = texture.create_view(&Default::default());
        let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            ..Default::default()
        });
        let entry = |binding, resource| wgpu::BindGroupEntry { binding, resource };
        let atlas = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[
                entry(0, wgpu::BindingResource::TextureView(&view)),
                entry(1, wgpu::BindingResource::Sampler(&sampler)),
            ],
        });
        let motions = cards.iter().map(|card| card.motion);
        let floor = Self::new(gpu, pipeline, motions, bytemuck::cast_slice(&centres));
        Self { atlas: Some(atlas), ..floor }
    }

    fn new(
        gpu: &Gpu,
        pipeline: wgpu::RenderPipeline,
        motions: impl Iterator<Item = Motion> + Clone,
        constants: &[u8],
    ) -> Self {
        let (device, queue) = (gpu.device(), gpu.queue());
        let starts: Vec<_> = motions.clone().flat_map(|motion| motion.from.to_array()).collect();
        let ends = motions.flat_map(|motion| motion.to.unwrap_or(motion.from).to_array());
        let usage = wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::COPY_DST;
        let buffer = |contents: &[u8]| {
            device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
                label: None,
                contents,
                usage,
            })
        };
        let drawn_and_read = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC;
        let target = device.create_texture(&texture(WINDOW, drawn_and_read));
        let [r, g, b] = BACKGROUND.map(|channel| f64::from(channel) / 255.0);
        Self {
            device: device.clone(),
            queue: queue.clone(),
            target: target.create_view(&Default::default()),
            load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a: 1.0 }),
            pipeline,
            atlas: None,
            constants: buffer(constants),
            pose_buffer: buffer(bytemuck::cast_slice(&starts)),
            distances: ends.zip(&starts).map(|(end, start)| end - start).collect(),
            poses: starts.clone(),
            starts,
            frame: 0,
        }
    }
}

impl Program for Floor {
    fn frame(&mut self) -> Result<Cost> {
        let progress = Motion::progress(self.frame);
        self.frame += 1;
        for ((pose, start), distance) in
            self.poses.iter_mut().zip(&self.starts).zip(&self.distances)
        {
            *pose = start + distance * progress;
        }
        self.queue.write_buffer(&self.pose_buffer, 0, bytemuck::cast_slice(&self.poses));

        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = begin_pass(&mut encoder, &self.target, self.load);
        pass.set_pipeline(&self.pipeline);
        if let Some(atlas) = &self.atlas {
            pass.set_bind_group(0, atlas, &[]);
        }
        pass.set_vertex_buffer(0, self.pose_buffer.slice(..));
        pass.set_vertex_buffer(1, self.constants.slice(..));
        pass.draw(0..4, 0..(self.poses.len() / POSE_FLOATS) as u32);
        drop(pass);
        self.queue.submit([encoder.finish()]);
        Ok(Cost::default())
    }

    fn view(&self) -> &wgpu::TextureView {
        &self.target
    }
}

fn begin_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
    load: wgpu::LoadOp<wgpu::Color>,
) -> wgpu::RenderPass<'a> {
    let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
    let target =
        wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(target)],
        ..Default::default()
    })
}

fn texture(
    [width, height]: [u32; 2],
    usage: wgpu::TextureUsages,
) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: FORMAT,
        usage,
        view_formats: &[],
    }
}

/// A pipeline whose instances have a pose and one constant attribute.
fn pipeline(
    device: &wgpu::Device,
    shader: &str,
    constant: wgpu::VertexFormat,
) -> wgpu::RenderPipeline {
    let [width, height] = WINDOW;
    let source =
        format!("const WINDOW = vec2f({width}, {height});\n{}{shader}", include_str!("quad.wgsl"));
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(source.into()),
    });
    let constants = [wgpu::VertexAttribute { format: constant, offset: 0, shader_location: 2 }];
    let instances = |array_stride, attributes| {
        Some(wgpu::VertexBufferLayout {
            array_stride,
            step_mode: wgpu::VertexStepMode::Instance,
            attributes,
        })
    };
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[
                instances(size_of::<[f32; POSE_FLOATS]>() as u64, &POSE[..]),
                instances(constant.size(), &constants[..]),
            ],
        },
        fragment: Some(wgpu::FragmentState {
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(wgpu::ColorTargetState {
                format: FORMAT,
                blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
                write_mask: wgpu::ColorWrites::ALL,
            })],
        }),
        primitive: wgpu::PrimitiveState {
            topology: wgpu::PrimitiveTopology::TriangleStrip,
            ..Default::default()
        },
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}
