//! Render pipelines, compiled when first needed and shared between compositors.

#[cfg(test)]
mod translation;

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use wgpu::{BindingResource, BindingType, BlendState, TextureFormat, TextureSampleType};

use super::tables::TABLE_COUNT;
use super::{Canvas, Encoding, Needs, Variant, WORKING_FORMAT};

/// What a pipeline does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Program {
    Quads(Variant),
    Fill,
    Blur,
    Gather,
    /// Mixes a copy back in. Its first setting is the share of what is there now.
    Restore,
    Edges,
    Lines,
    Resolve,
    Present {
        encoding: Encoding,
        over: bool,
    },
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
        self.0.blank.get_or_init(|| Canvas::new(self, [4, 4], WORKING_FORMAT))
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
                buffers: &[],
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
    pub(super) fn all() -> Vec<Self> {
        let mut all = vec![Self::Fill, Self::Blur, Self::Gather, Self::Restore];
        all.extend([Self::Edges, Self::Lines, Self::Resolve]);
        all.extend(Variant::all().map(Self::Quads));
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
            Self::Quads(variant) => variant.entry_points(),
            Self::Fill => ("filter_vertex", "fill_fragment"),
            Self::Blur | Self::Restore => ("filter_vertex", "blur_fragment"),
            Self::Gather => ("filter_vertex", "gather_fragment"),
            Self::Edges => ("edge_vertex", "edge_fragment"),
            Self::Lines => ("line_vertex", "line_fragment"),
            Self::Resolve => ("filter_vertex", "resolve_fragment"),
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
            ("WITH_TEXTURES", Needs::TEXTURE),
            ("WITH_RAMPS", Needs::RAMP),
            ("WITH_BORDERS", Needs::BORDER),
            ("WITH_CLIPS", Needs::CLIP),
            ("WITH_SHADOWS", Needs::SHADOW),
            ("WITH_GRADIENTS", Needs::GRADIENT),
            ("WITH_THE_REST", Needs::THE_REST),
        ];
        switches.map(|(name, needs)| (name, variant.offer().has(needs).into())).into()
    }

    fn blend(self) -> Option<BlendState> {
        use wgpu::BlendFactor::{Constant, One, OneMinusConstant};
        use wgpu::BlendOperation::{Add, Max};
        let over = BlendState::PREMULTIPLIED_ALPHA_BLENDING;
        let (src_factor, dst_factor, operation) = match self {
            Self::Quads(variant) => return variant.offer().has(Needs::BLEND).then_some(over),
            Self::Present { over: true, .. } => return Some(over),
            Self::Restore => (OneMinusConstant, Constant, Add),
            Self::Edges => (One, One, Add),
            Self::Lines => (One, One, Max),
            _ => return None,
        };
        let color = wgpu::BlendComponent { src_factor, dst_factor, operation };
        Some(BlendState { color, alpha: color })
    }
}

impl fmt::Debug for Pipelines {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pipelines").field("compiled", &self.count()).finish_non_exhaustive()
    }
}
