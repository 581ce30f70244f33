//! vello, with area antialiasing and one `Scene` that is reset and encoded again each frame.

use std::sync::Arc;

use vello::kurbo::{Affine, BezPath, Circle, Shape, Stroke};
use vello::peniko::{Blob, Color, Fill, ImageAlphaType, ImageBrush, ImageData, ImageFormat, Mix};
use vello::{AaConfig, AaSupport, Glyph, RenderParams, Renderer, RendererOptions};

use crate::Result;
use crate::flat::{Painter, TOLERANCE};
use crate::peer::{Peer, define_gpu};
use crate::picture::Picture;
use crate::scene::{Content, List, Scene};

define_gpu!(wgpu, |buffer| Ok(buffer.get_mapped_range(..)?.to_vec()));

pub struct Classic {
    gpu: Gpu,
    renderer: Renderer,
    encoded: vello::Scene,
    images: Vec<ImageBrush>,
}

impl Peer for Classic {
    fn new(scene: &Scene) -> Result<Self> {
        let gpu = Gpu::new(scene.window, wgpu::TextureUsages::STORAGE_BINDING)?;
        let options =
            RendererOptions { antialiasing_support: AaSupport::area_only(), ..Default::default() };
        let renderer = Renderer::new(&gpu.device, options)?;
        let images = scene.images.iter().map(brush).collect();
        Ok(Self { gpu, renderer, encoded: vello::Scene::new(), images })
    }

    fn submit(&mut self, scene: &Scene, frame: u32) -> Result<()> {
        self.encoded.reset();
        match &scene.content {
            Content::Sprites { shape, items } => {
                let path = shape.to_path(TOLERANCE);
                for (motion, color) in items {
                    let (transform, alpha) = motion.at(frame);
                    self.encoded.fill(
                        Fill::NonZero,
                        transform,
                        color.with_alpha(alpha),
                        None,
                        &path,
                    );
                }
            }
            Content::Cards { clip, children, items } => {
                let clip = clip.to_path(TOLERANCE);
                let children: Vec<BezPath> =
                    children.iter().map(|child| child.to_path(TOLERANCE)).collect();
                for (motion, colors) in items {
                    let (transform, alpha) = motion.at(frame);
                    self.encoded.push_layer(Fill::NonZero, Mix::Normal, alpha, transform, &clip);
                    for (child, color) in children.iter().zip(colors) {
                        self.encoded.fill(Fill::NonZero, transform, *color, None, child);
                    }
                    self.encoded.pop_layer();
                }
            }
            Content::List(list) => self.encode_list(list, frame),
            Content::Flat(flat) => flat.draw(self, frame),
        }
        let [width, height] = scene.window;
        let params = RenderParams {
            base_color: scene.background,
            width,
            height,
            antialiasing_method: AaConfig::Area,
        };
        let Gpu { device, queue, target } = &self.gpu;
        Ok(self.renderer.render_to_texture(device, queue, &self.encoded, target, &params)?)
    }

    fn wait(&self) -> Result<()> {
        self.gpu.wait()
    }

    fn picture(&self) -> Result<Picture> {
        self.gpu.picture()
    }
}

impl Painter for Classic {
    fn fill(&mut self, transform: Affine, color: Color, path: &BezPath) {
        self.encoded.fill(Fill::NonZero, transform, color, None, path);
    }

    fn stroke(&mut self, transform: Affine, color: Color, stroke: &Stroke, path: &BezPath) {
        self.encoded.stroke(stroke, transform, color, None, path);
    }

    fn image(&mut self, transform: Affine, alpha: f32, index: usize) {
        self.encoded.draw_image(self.images[index].as_ref().with_alpha(alpha), transform);
    }

    fn clipped(&mut self, clip: &BezPath, draw: impl FnOnce(&mut Self)) {
        self.encoded.push_clip_layer(Fill::NonZero, Affine::IDENTITY, clip);
        draw(self);
        self.encoded.pop_layer();
    }
}

impl Classic {
    fn encode_list(&mut self, list: &List, frame: u32) {
        let (out, shadow) = (&mut self.encoded, &list.shadow);
        let round = Circle::new(list.avatar.center(), list.avatar.width() / 2.0);
        let avatar_place = Some(Affine::translate(list.avatar.origin().to_vec2()));
        for (transform, row) in list.visible(frame) {
            out.draw_blurred_rounded_rect(
                transform,
                shadow.rect,
                shadow.color,
                shadow.radius,
                shadow.deviation,
            );
            out.fill(Fill::NonZero, transform, Color::WHITE, None, &list.card);
            out.fill(Fill::NonZero, transform, &self.images[row.avatar], avatar_place, &round);
            for (glyphs, &(size, color)) in row.lines.iter().zip(&list.styles) {
                let run =
                    out.draw_glyphs(&list.font).font_size(size).transform(transform).brush(color);
                run.hint(list.is_hinted())
                    .draw(Fill::NonZero, glyphs.iter().map(|&(id, x, y)| Glyph { id, x, y }));
            }
        }
    }
}

fn brush(picture: &Picture) -> ImageBrush {
    ImageBrush::new(ImageData {
        data: Blob::new(Arc::new(picture.rgba.clone())),
        format: ImageFormat::Rgba8,
        alpha_type: ImageAlphaType::Alpha,
        width: picture.size[0],
        height: picture.size[1],
    })
}
