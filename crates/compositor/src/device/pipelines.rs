//! Render pipelines, compiled when first needed and shared between compositors.

#[cfg(all(test, feature = "translation"))]
mod translation;

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use wgpu::{BindingResource, BindingType, BlendState, TextureFormat, TextureSampleType};

use super::tables::TABLE_COUNT;
use super::{Canvas, Encoding, Needs, Variant};

/// What a pipeline does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Program {
    Quads(Variant),
    Fill,
    Blur,
    Gather,
    Mesh,
    Resolve,
    Present { encoding: Encoding, over: bool },
}

/// A device, and all that is made once for it. Clones share that.
#[derive(Clone)]
pub(crate) struct Pipelines(Arc<Shared>);

struct Shared {
    device: wgpu::Device,
    queue: wgpu::Queue,
    limits: wgpu::Limits,
    is_gles: bool,
    tables_layout: wgpu::BindGroupLayout,
    texture_layout: wgpu::BindGroupLayout,
    /// One for nearly all pipelines, so that a change of pipeline leaves the bind groups bound.
    layout: wgpu::PipelineLayout,
    present_layout: wgpu::PipelineLayout,
    sampler: wgpu::Sampler,
    blank: OnceLock<Canvas>,
    quad_shaders: OnceLock<wgpu::ShaderModule>,
    filter_shaders: OnceLock<wgpu::ShaderModule>,
    glyph_shaders: OnceLock<glyphon::Cache>,
    compiled: Mutex<FxHashMap<(Program, TextureFormat), wgpu::RenderPipeline>>,
}

impl Pipelines {
    pub(crate) fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let layout = |types: &[BindingType]| {
            let visibility = wgpu::ShaderStages::VERTEX_FRAGMENT;
            let entry = |(&ty, binding)| wgpu::BindGroupLayoutEntry {
                binding,
                visibility,
                ty,
                count: None,
            };
            let entries: Vec<_> = types.iter().zip(0..).map(entry).collect();
            let descriptor = wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries };
            device.create_bind_group_layout(&descriptor)
        };
        let texture = |sample_type| BindingType::Texture {
            sample_type,
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        let mut tables = [texture(TextureSampleType::Uint); TABLE_COUNT + 1];
        tables[TABLE_COUNT] = BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
        let tables_layout = layout(&tables);
        let texture_layout = layout(&[texture(TextureSampleType::Float { filterable: true })]);
        let groups = |bind_group_layouts: &[_]| {
            let descriptor =
                wgpu::PipelineLayoutDescriptor { bind_group_layouts, ..Default::default() };
            device.create_pipeline_layout(&descriptor)
        };
        Self(Arc::new(Shared {
            device: device.clone(),
            queue: queue.clone(),
            limits: device.limits(),
            is_gles: device.adapter_info().driver_info.starts_with("OpenGL ES"),
            layout: groups(&[Some(&tables_layout), Some(&texture_layout), Some(&texture_layout)]),
            present_layout: groups(&[None, Some(&texture_layout)]),
            tables_layout,
            texture_layout,
            sampler: device.create_sampler(&wgpu::SamplerDescriptor {
                mag_filter: wgpu::FilterMode::Linear,
                min_filter: wgpu::FilterMode::Linear,
                ..Default::default()
            }),
            blank: OnceLock::new(),
            quad_shaders: OnceLock::new(),
            filter_shaders: OnceLock::new(),
            glyph_shaders: OnceLock::new(),
            compiled: Mutex::default(),
        }))
    }

    pub(crate) fn device(&self) -> &wgpu::Device {
        &self.0.device
    }

    pub(crate) fn queue(&self) -> &wgpu::Queue {
        &self.0.queue
    }

    /// The longest side of a texture.
    pub(crate) fn texture_limit(&self) -> u32 {
        self.0.limits.max_texture_dimension_2d
    }

    pub(crate) fn buffer_limit(&self) -> u64 {
        self.0.limits.max_buffer_size
    }

    /// Whether the driver is OpenGL ES, and neither desktop GL nor WebGL.
    pub(crate) fn is_gles(&self) -> bool {
        self.0.is_gles
    }

    /// A texture to bind where a shader needs none.
    pub(super) fn blank(&self) -> &Canvas {
        self.0.blank.get_or_init(|| Canvas::new(self, 4, 4))
    }

    /// glyphon's shader and its pipeline.
    pub(crate) fn glyph_shaders(&self) -> &glyphon::Cache {
        self.0.glyph_shaders.get_or_init(|| glyphon::Cache::new(self.device()))
    }

    /// How many pipelines have been compiled.
    pub(crate) fn count(&self) -> usize {
        let compiled = self.0.compiled.lock().unwrap_or_else(PoisonError::into_inner);
        compiled.len() + usize::from(self.0.glyph_shaders.get().is_some())
    }

    pub(super) fn bind_tables<'a>(
        &'a self,
        tables: impl Iterator<Item = &'a wgpu::TextureView>,
    ) -> wgpu::BindGroup {
        let sampler = BindingResource::Sampler(&self.0.sampler);
        self.bind(&self.0.tables_layout, tables.map(BindingResource::TextureView).chain([sampler]))
    }

    pub(crate) fn bind_texture(&self, view: &wgpu::TextureView) -> wgpu::BindGroup {
        self.bind(&self.0.texture_layout, [BindingResource::TextureView(view)])
    }

    pub(super) fn get(&self, program: Program, format: TextureFormat) -> wgpu::RenderPipeline {
        let compiled = || self.0.compiled.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(pipeline) = compiled().get(&(program, format)) {
            return pipeline.clone();
        }
        // The lock is not held meanwhile, so warming up on one thread stalls no other.
        let pipeline = self.compile(program, format);
        compiled().entry((program, format)).or_insert(pipeline).clone()
    }

    fn bind<'a>(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: impl IntoIterator<Item = BindingResource<'a>>,
    ) -> wgpu::BindGroup {
        let entry = |(resource, binding)| wgpu::BindGroupEntry { binding, resource };
        let entries: Vec<_> = resources.into_iter().zip(0..).map(entry).collect();
        let descriptor = wgpu::BindGroupDescriptor { label: None, layout, entries: &entries };
        self.device().create_bind_group(&descriptor)
    }

    fn compile(&self, program: Program, format: TextureFormat) -> wgpu::RenderPipeline {
        let _span = tracing::debug_span!("compile pipeline", ?program, ?format).entered();
        let Shared { device, layout, present_layout, .. } = &*self.0;
        let shaders = match program {
            Program::Quads(_) => &self.0.quad_shaders,
            _ => &self.0.filter_shaders,
        };
        let module = shaders.get_or_init(|| {
            let source = wgpu::ShaderSource::Wgsl(program.source().into());
            device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source })
        });
        let layout = if let Program::Present { .. } = program { present_layout } else { layout };
        let points = [Some(wgpu::VertexBufferLayout {
            array_stride: size_of::<[f32; 2]>() as u64,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &wgpu::vertex_attr_array![0 => Float32x2],
        })];
        let (vertex, fragment) = program.entry_points();
        let constants = program.constants();
        let options =
            wgpu::PipelineCompilationOptions { constants: &constants, ..Default::default() };
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(fragment),
            layout: Some(layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(vertex),
                compilation_options: options.clone(),
                buffers: if program == Program::Mesh { &points } else { &[] },
            },
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(fragment),
                compilation_options: options,
                targets: &[Some(wgpu::ColorTargetState {
                    blend: program.blend(),
                    ..format.into()
                })],
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}

impl Program {
    /// Every one that a frame can need.
    #[cfg(all(test, feature = "translation"))]
    fn all() -> Vec<Self> {
        let mut all = vec![Self::Fill, Self::Blur, Self::Gather, Self::Mesh, Self::Resolve];
        all.extend(Variant::ALL.map(|(variant, ..)| Self::Quads(variant)));
        for encoding in [Encoding::Plain, Encoding::Srgb, Encoding::Linear] {
            all.extend([false, true].map(|over| Self::Present { encoding, over }));
        }
        all
    }

    fn source(self) -> &'static str {
        match self {
            Self::Quads(_) => rendernode_shaders::QUADS,
            _ => rendernode_shaders::FILTERS,
        }
    }

    fn entry_points(self) -> (&'static str, &'static str) {
        match self {
            Self::Quads(Variant::Opaque | Variant::Flat) => ("flat_vertex", "flat_fragment"),
            Self::Quads(Variant::Round) => ("round_vertex", "round_fragment"),
            Self::Quads(Variant::Tile) => ("tile_vertex", "tile_fragment"),
            Self::Quads(Variant::Image) => ("image_vertex", "image_fragment"),
            Self::Quads(Variant::Shadow) => ("shadow_vertex", "shadow_fragment"),
            Self::Quads(Variant::Stack2 | Variant::Stack3 | Variant::Stack4) => {
                ("stack_vertex", "stack_fragment")
            }
            Self::Quads(_) => ("general_vertex", "general_fragment"),
            Self::Fill => ("filter_vertex", "fill_fragment"),
            Self::Blur => ("filter_vertex", "blur_fragment"),
            Self::Gather => ("filter_vertex", "gather_fragment"),
            Self::Resolve => ("filter_vertex", "resolve_fragment"),
            Self::Mesh => ("mesh_vertex", "mesh_fragment"),
            Self::Present { encoding, over } => match (encoding, over) {
                (Encoding::Plain, _) => ("present_vertex", "present_unchanged"),
                (Encoding::Srgb, false) => ("present_vertex", "present_decoded"),
                _ => ("present_vertex", "present_linear"),
            },
        }
    }

    fn constants(self) -> Vec<(&'static str, f64)> {
        let Self::Quads(variant) = self else { return Vec::new() };
        let switches = [
            ("WITH_GRADIENTS", Needs::GRADIENT),
            ("WITH_TEXTURES", Needs::TEXTURE),
            ("WITH_CLIPS", Needs::CLIP),
            ("WITH_THE_REST", Needs::THE_REST),
            ("WITH_THIRD_PLATE", Needs::THIRD_PLATE),
            ("WITH_FOURTH_PLATE", Needs::FOURTH_PLATE),
        ];
        switches.map(|(name, needs)| (name, variant.offers(needs).into())).into()
    }

    fn blend(self) -> Option<BlendState> {
        let over = BlendState::PREMULTIPLIED_ALPHA_BLENDING;
        let add = wgpu::BlendComponent { dst_factor: wgpu::BlendFactor::One, ..over.color };
        match self {
            Self::Quads(variant) => variant.offers(Needs::BLEND).then_some(over),
            Self::Present { over: true, .. } => Some(over),
            Self::Mesh => Some(BlendState { color: add, alpha: add }),
            _ => None,
        }
    }
}

impl fmt::Debug for Pipelines {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pipelines").field("compiled", &self.count()).finish_non_exhaustive()
    }
}
