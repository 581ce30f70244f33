//! Recording a frame's steps as render passes.

use std::ops::Range;

use wgpu::{BindGroup, CommandEncoder, RenderPass, TextureFormat, TextureView};

use super::records::pack;
use super::{Action, PageId, Pipelines, Program, Step, Tables};
use crate::{PixelRect, Stats};

/// What the steps of a frame name.
pub(crate) trait Resources {
    /// For drawing to a page.
    fn view(&self, page: PageId) -> Option<(&TextureView, TextureFormat)>;
    /// For sampling it.
    fn binding(&self, page: PageId) -> Option<&BindGroup>;
    fn draw_glyphs(&self, batch: usize, pass: &mut RenderPass<'_>);
}

/// The patches are in their table in the order of the `steps`.
pub(super) fn encode<'a>(
    encoder: &mut CommandEncoder,
    (pipelines, tables): (&Pipelines, &Tables),
    steps: impl Iterator<Item = &'a Step>,
    resources: &impl Resources,
    stats: &mut Stats,
) {
    let (mut steps, mut next_patch) = (steps.peekable(), 0);
    while let Some(&&Step { page, ref action }) = steps.peek() {
        let Some((view, format)) = resources.view(page) else { return };
        let whole = PixelRect::sized(view.texture().width(), view.texture().height());
        let clear = match action {
            Action::Patch { program: Program::Fill, patch, .. } if patch.to == pack(whole) => {
                (_, next_patch) = (steps.next(), next_patch + 1);
                Some(patch.settings)
            }
            // Nothing on a page of coverage outlasts its frame.
            Action::Draw { program: Program::Edges | Program::Lines, .. } => Some([0.0; 4]),
            _ => None,
        };
        let pass = begin_pass(encoder, view, clear);
        let size = whole.width() | whole.height() << 16;
        let mut recorder =
            Recorder { pass, format, size, pipelines, tables, resources, state: None };
        while let Some(step) = steps.next_if(|step| step.page == page) {
            match step.action {
                Action::Draw { program, textures, ref entries } => {
                    recorder.draw(program, textures, entries.clone());
                }
                Action::Patch { program, textures, patch } => {
                    let alike = |step: &&Step| {
                        matches!(step.action, Action::Patch { program: other, textures: pages, .. }
                            if (other, pages, step.page) == (program, textures, page))
                            && program != Program::Restore
                    };
                    let count = 1 + std::iter::from_fn(|| steps.next_if(alike)).count() as u32;
                    if program == Program::Restore {
                        let [r, g, b, a] = [patch.settings[0].into(); 4];
                        recorder.pass.set_blend_constant(wgpu::Color { r, g, b, a });
                    }
                    recorder.draw(program, textures, next_patch..next_patch + count);
                    next_patch += count;
                }
                Action::Glyphs { batch } => {
                    resources.draw_glyphs(batch, &mut recorder.pass);
                    recorder.state = None;
                }
            }
            stats.draw_calls += 1;
        }
        stats.passes += 1;
    }
}

/// Records the draws of one pass, and sets no state twice.
struct Recorder<'a, R> {
    pass: RenderPass<'a>,
    format: TextureFormat,
    /// The width and the height of the page, as the shaders take them.
    size: u32,
    pipelines: &'a Pipelines,
    tables: &'a Tables,
    resources: &'a R,
    state: Option<(Program, [PageId; 2])>,
}

impl<R: Resources> Recorder<'_, R> {
    fn draw(&mut self, program: Program, mut textures: [PageId; 2], entries: Range<u32>) {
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
                    let binding = self.resources.binding(*page);
                    let binding = binding.unwrap_or(&self.pipelines.blank().binding);
                    self.pass.set_bind_group(index as u32 + 1, binding, &[]);
                }
            }
        }
        self.state = Some((program, textures));
        self.pass.draw_indexed(entries.start * 6..entries.end * 6, 0, self.size..self.size + 1);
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
