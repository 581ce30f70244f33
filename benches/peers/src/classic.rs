//! vello, with area antialiasing and one `Scene` that is reset and encoded again each frame.

use std::sync::Arc;

use vello::kurbo::{Affine, BezPath, Circle, Shape};
use vello::peniko::{Blob, Color, Fill, ImageAlphaType, ImageBrush, ImageData, ImageFormat, Mix};
use vello::{AaConfig, AaSupport, Glyph, RenderParams, Renderer, RendererOptions};

use crate::Result;
use crate::peer::{Peer, define_gpu};
use crate::picture::Picture;
use crate::scene::{Content, List, Scene};

define_gpu!(wgpu, |buffer| Ok(buffer.get_mapped_range(..)?.to_vec()));

const TOLERANCE: f64 = 0.1;

pub struct Classic {
    gpu: Gpu,
    renderer: Renderer,
    encoded: vello::Scene,
    avatars: Vec<ImageBrush>,
}

impl Peer for Classic {
    fn new(scene: &Scene) -> Result<Self> {
        let gpu = Gpu::new(scene.window, wgpu::TextureUsages::STORAGE_BINDING)?;
        let options =
            RendererOptions { antialiasing_support: AaSupport::area_only(), ..Default::default() };
        let renderer = Renderer::new(&gpu.device, options)?;
        let avatars = match &scene.content {
            Content::List(list) => list.avatars.iter().map(brush).collect(),
            _ => Vec::new(),
        };
        Ok(Self { gpu, renderer, encoded: vello::Scene::new(), avatars })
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
            out.fill(Fill::NonZero, transform, &self.avatars[row.avatar], avatar_place, &round);
            for (glyphs, &(size, color)) in row.lines.iter().zip(&list.styles) {
                let run =
                    out.draw_glyphs(&list.font).font_size(size).transform(transform).brush(color);
                run.hint(true)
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
