//! vello_hybrid, with its images in its atlas and one `Scene` that is reset each frame. Its glyph
//! atlas stays off, as its documentation advises.

use glifo::Glyph;
use vello_common::kurbo::{Affine, BezPath, Circle, Rect, Shape, Stroke};
use vello_common::paint::{Image, ImageSource, Tint, TintMode};
use vello_common::peniko::Color;
use vello_hybrid::{Pixmap, RenderSize, RenderTargetConfig, Renderer, Resources, TextureBindings};

use crate::Result;
use crate::flat::{Painter, TOLERANCE};
use crate::peer::{Peer, define_gpu};
use crate::picture::Picture;
use crate::scene::{Content, List, Scene};

define_gpu!(wgpu29, |buffer| Ok(buffer.get_mapped_range(..).to_vec()));

pub struct Hybrid {
    gpu: Gpu,
    renderer: Renderer,
    resources: Resources,
    strips: vello_hybrid::Scene,
    images: Vec<Image>,
    image_bounds: Rect,
}

impl Peer for Hybrid {
    fn new(scene: &Scene) -> Result<Self> {
        let gpu = Gpu::new(scene.window, wgpu29::TextureUsages::RENDER_ATTACHMENT)?;
        let [width, height] = scene.window;
        let config = RenderTargetConfig { format: gpu.target.texture().format(), width, height };
        let (renderer, resources) = Renderer::new(&gpu.device, &config);
        let strips = vello_hybrid::Scene::new(width.try_into()?, height.try_into()?);
        let [across, down] = scene.images.first().map_or([0; 2], |image| image.size);
        let image_bounds = Rect::new(0.0, 0.0, across.into(), down.into());
        let mut hybrid =
            Self { gpu, renderer, resources, strips, images: Vec::new(), image_bounds };
        hybrid.images = scene.images.iter().map(|image| hybrid.upload(image)).collect();
        Ok(hybrid)
    }

    fn submit(&mut self, scene: &Scene, frame: u32) -> Result<()> {
        let [width, height] = scene.window;
        let out = &mut self.strips;
        out.reset();
        out.set_paint(scene.background);
        out.fill_rect(&Rect::new(0.0, 0.0, width.into(), height.into()));
        match &scene.content {
            Content::Sprites { shape, items } => {
                let path = shape.to_path(TOLERANCE);
                for (motion, color) in items {
                    let (transform, alpha) = motion.at(frame);
                    out.set_transform(transform);
                    out.set_paint(color.with_alpha(alpha));
                    out.fill_path(&path);
                }
            }
            Content::Cards { clip, children, items } => {
                let clip = clip.to_path(TOLERANCE);
                let children: Vec<BezPath> =
                    children.iter().map(|child| child.to_path(TOLERANCE)).collect();
                for (motion, colors) in items {
                    let (transform, alpha) = motion.at(frame);
                    out.set_transform(transform);
                    out.push_layer(Some(&clip), None, Some(alpha), None, None);
                    for (child, color) in children.iter().zip(colors) {
                        out.set_paint(*color);
                        out.fill_path(child);
                    }
                    out.pop_layer();
                }
            }
            Content::List(list) => self.draw_list(list, frame),
            Content::Flat(flat) => flat.draw(self, frame),
        }
        let Gpu { device, queue, target } = &self.gpu;
        let mut encoder = device.create_command_encoder(&Default::default());
        let (size, textures) = (RenderSize { width, height }, TextureBindings::new());
        let Self { renderer, resources, strips, .. } = self;
        renderer.render(
            strips,
            resources,
            device,
            queue,
            &mut encoder,
            &size,
            target,
            &textures,
        )?;
        queue.submit([encoder.finish()]);
        Ok(())
    }

    fn wait(&self) -> Result<()> {
        self.gpu.wait()
    }

    fn picture(&self) -> Result<Picture> {
        self.gpu.picture()
    }
}

impl Painter for Hybrid {
    fn fill(&mut self, transform: Affine, color: Color, path: &BezPath) {
        self.strips.set_transform(transform);
        self.strips.set_paint(color);
        self.strips.fill_path(path);
    }

    fn stroke(&mut self, transform: Affine, color: Color, stroke: &Stroke, path: &BezPath) {
        self.strips.set_transform(transform);
        self.strips.set_paint(color);
        self.strips.set_stroke(stroke.clone());
        self.strips.stroke_path(path);
    }

    /// An image has no alpha of its own there, so a tint fades it.
    fn image(&mut self, transform: Affine, alpha: f32, index: usize) {
        let color = Color::WHITE.with_alpha(alpha);
        self.strips.set_transform(transform);
        self.strips.set_paint(self.images[index].clone());
        self.strips.set_tint(Some(Tint { color, mode: TintMode::Multiply }));
        self.strips.fill_rect(&self.image_bounds);
        self.strips.reset_tint();
    }

    fn clipped(&mut self, clip: &BezPath, draw: impl FnOnce(&mut Self)) {
        self.strips.push_clip_path(clip);
        draw(self);
        self.strips.pop_clip_path();
    }
}

impl Hybrid {
    /// The picture must be opaque, and so needs no premultiplying.
    fn upload(&mut self, picture: &Picture) -> Image {
        let mut pixmap = Pixmap::new(picture.size[0] as u16, picture.size[1] as u16);
        pixmap.data_as_u8_slice_mut().copy_from_slice(&picture.rgba);
        let Gpu { device, queue, .. } = &self.gpu;
        let mut encoder = device.create_command_encoder(&Default::default());
        let id =
            self.renderer.upload_image(&mut self.resources, device, queue, &mut encoder, &pixmap);
        queue.submit([encoder.finish()]);
        Image {
            image: ImageSource::opaque_id_with_transparency_hint(id, false),
            sampler: Default::default(),
        }
    }

    fn draw_list(&mut self, list: &List, frame: u32) {
        let (out, shadow) = (&mut self.strips, &list.shadow);
        let card = list.card.to_path(TOLERANCE);
        let round = Circle::new(list.avatar.center(), list.avatar.width() / 2.0).to_path(TOLERANCE);
        for (transform, row) in list.visible(frame) {
            out.set_transform(transform);
            out.set_paint(shadow.color);
            out.fill_blurred_rounded_rect(
                &shadow.rect,
                shadow.radius as f32,
                shadow.deviation as f32,
                false,
            );
            out.set_paint(Color::WHITE);
            out.fill_path(&card);
            out.set_paint(self.images[row.avatar].clone());
            out.set_paint_transform(Affine::translate(list.avatar.origin().to_vec2()));
            out.fill_path(&round);
            out.reset_paint_transform();
            for (glyphs, &(size, color)) in row.lines.iter().zip(&list.styles) {
                out.set_paint(color);
                let run = out
                    .glyph_run(&mut self.resources, &list.font)
                    .font_size(size)
                    .hint(list.is_hinted());
                run.fill_glyphs(glyphs.iter().map(|&(id, x, y)| Glyph { id, x, y }));
            }
        }
    }
}
