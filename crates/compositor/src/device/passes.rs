//! Recording a plan as render passes.

use wgpu::{BindGroup, CommandEncoder, RenderPass, TextureFormat, TextureView};

use super::{Action, Commands, Pipelines, Program, Step, Tables, WORKING_FORMAT};
use crate::cache::{Caches, PageId};
use crate::{PixelRect, Stats};

/// The textures of a frame that are not pages of the atlas.
pub(crate) struct Root<'a> {
    pub(crate) view: &'a TextureView,
    pub(crate) format: TextureFormat,
    /// For sampling `view`, if backdrop blurs do.
    pub(crate) binding: Option<&'a BindGroup>,
    /// The host's picture, if it is lent.
    pub(crate) host: Option<&'a BindGroup>,
}

pub(super) fn encode(
    encoder: &mut CommandEncoder,
    Commands { pipelines, tables, plan, .. }: &mut Commands,
    caches: &Caches,
    root: &Root<'_>,
    stats: &mut Stats,
) {
    let mut steps = plan.sorted().peekable();
    while let Some(first) = steps.peek() {
        let page = first.to.page;
        let (view, format) = match caches.atlas.canvas(page) {
            Some(canvas) => (&canvas.view, WORKING_FORMAT),
            None => (root.view, root.format),
        };
        let whole = PixelRect::sized(view.texture().width(), view.texture().height());
        let clear = first.clears_all_of(whole);
        if clear.is_some() {
            steps.next();
        }
        let pass = begin_pass(encoder, view, clear);
        let mut recorder =
            Recorder { pass, format, pipelines, tables, caches, root, scissor: whole, state: None };
        while let Some(step) = steps.next_if(|step| step.to.page == page) {
            recorder.record(step);
            stats.draw_calls += 1;
        }
        stats.passes += 1;
    }
}

/// Records the steps of one pass, and sets no state twice.
struct Recorder<'a> {
    pass: RenderPass<'a>,
    format: TextureFormat,
    pipelines: &'a Pipelines,
    tables: &'a Tables,
    caches: &'a Caches,
    root: &'a Root<'a>,
    scissor: PixelRect,
    state: Option<(Program, [PageId; 2])>,
}

impl Recorder<'_> {
    fn record(&mut self, step: &Step) {
        const NO_TEXTURES: [PageId; 2] = [PageId::NONE; 2];
        if std::mem::replace(&mut self.scissor, step.to.rect) != step.to.rect {
            set_scissor(&mut self.pass, step.to.rect);
        }
        match step.action {
            Action::Clear { parameters, .. } => {
                self.prepare(Program::Fill, NO_TEXTURES);
                self.pass.draw(0..3, parameters..parameters + 1);
            }
            Action::Quads { variant, textures, ref entries, parameters } => {
                self.prepare(Program::Quads(variant), textures);
                let indices = entries.start * 6..entries.end * 6;
                self.pass.draw_indexed(indices, 0, parameters..parameters + 1);
            }
            Action::Filter { program, textures, parameters } => {
                self.prepare(program, textures);
                self.pass.draw(0..3, parameters..parameters + 1);
            }
            Action::Mesh { ref points, parameters } => {
                self.prepare(Program::Mesh, NO_TEXTURES);
                self.pass.set_vertex_buffer(0, points.slice(..));
                let count = points.size() / size_of::<[f32; 2]>() as u64;
                self.pass.draw(0..count as u32, parameters * 4..parameters * 4 + 4);
            }
            Action::Glyphs { batch } => {
                self.caches.glyphs.draw(batch, &mut self.pass);
                self.state = None;
            }
        }
    }

    fn prepare(&mut self, program: Program, mut textures: [PageId; 2]) {
        if self.state.is_none() {
            self.tables.bind(&mut self.pass);
        }
        if self.state.is_none_or(|(set, _)| set != program) {
            self.pass.set_pipeline(&self.pipelines.get(program, self.format));
        }
        for (index, page) in textures.iter_mut().enumerate() {
            match self.state.map(|(_, bound)| bound[index]) {
                Some(bound) if *page == bound || *page == PageId::NONE => *page = bound,
                _ => {
                    let binding = match *page {
                        PageId::ROOT => self.root.binding,
                        PageId::HOST => self.root.host,
                        page => self.caches.atlas.canvas(page).map(|canvas| &canvas.binding),
                    };
                    let binding = binding.unwrap_or(&self.pipelines.blank().binding);
                    self.pass.set_bind_group(index as u32 + 1, binding, &[]);
                }
            }
        }
        self.state = Some((program, textures));
    }
}

pub(super) fn begin_pass<'a>(
    encoder: &'a mut CommandEncoder,
    view: &TextureView,
    clear: Option<[f32; 4]>,
) -> RenderPass<'a> {
    let load = clear.map_or(wgpu::LoadOp::Load, |color| {
        let [r, g, b, a] = color.map(f64::from);
        wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a })
    });
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some("rendernode"),
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
        })],
        ..Default::default()
    })
}

pub(super) fn set_scissor(pass: &mut RenderPass<'_>, rect: PixelRect) {
    pass.set_scissor_rect(rect.x0 as u32, rect.y0 as u32, rect.width(), rect.height());
}
