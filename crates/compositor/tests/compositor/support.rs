//! A tree with a compositor and a screen, and ways to compare pictures.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use rendernode_compositor::{Compositor, Frame, Gpu, Offscreen, Picture, Stats};
use rendernode_text::{Fonts, Text, TextBlock};
use rendernode_tree::kurbo::Rect;
use rendernode_tree::peniko::color::LinearSrgb;
use rendernode_tree::{
    Canvas, Color, Image, NodeId, Property, RenderTree, Shape, Tree, Value, prop,
};

pub(crate) const RED: Color = Color::from_rgb8(255, 0, 0);
pub(crate) const GREEN: Color = Color::from_rgb8(0, 160, 0);
pub(crate) const BLUE: Color = Color::from_rgb8(0, 0, 255);
pub(crate) const WHITE: [u8; 4] = [255; 4];

/// One device for all tests. wgpu panics on a validation error, which fails the test that made it.
pub(crate) static GPU: LazyLock<Gpu> = LazyLock::new(|| Gpu::new().unwrap());

/// A compositor that shares its pipelines with those of all other tests.
pub(crate) fn compositor() -> Compositor {
    static FIRST: LazyLock<Compositor> =
        LazyLock::new(|| Compositor::new(GPU.device(), GPU.queue()));
    FIRST.sibling()
}

pub(crate) fn screen(width: u32, height: u32) -> Offscreen {
    let mut screen = Offscreen::new(GPU.device(), GPU.queue(), width, height).unwrap();
    screen.set_background(Color::WHITE);
    screen
}

pub(crate) struct Rig {
    pub(crate) tree: Tree,
    pub(crate) drawn: RenderTree,
    pub(crate) compositor: Compositor,
    pub(crate) screen: Offscreen,
    pub(crate) root: NodeId,
}

impl Rig {
    /// An empty root on a white screen.
    pub(crate) fn new(width: u32, height: u32) -> Self {
        let mut tree = Tree::new();
        let root = tree.root();
        tree.set(root, prop::BOUNDS, Rect::new(0.0, 0.0, width.into(), height.into())).unwrap();
        Self {
            tree,
            drawn: RenderTree::new(),
            compositor: compositor(),
            screen: screen(width, height),
            root,
        }
    }

    pub(crate) fn group(&mut self, parent: NodeId, [x, y, width, height]: [f64; 4]) -> NodeId {
        let node = self.tree.add_child(parent).unwrap();
        self.set(node, prop::BOUNDS, Rect::new(x, y, x + width, y + height));
        node
    }

    pub(crate) fn add(
        &mut self,
        parent: NodeId,
        place: [f64; 4],
        draw: impl Fn(&mut Canvas<'_>) + Send + 'static,
    ) -> NodeId {
        let node = self.group(parent, place);
        self.tree.record(node, draw).unwrap();
        node
    }

    /// A filled box with round corners, which are also its outline.
    pub(crate) fn card(
        &mut self,
        parent: NodeId,
        place: [f64; 4],
        radius: f64,
        color: Color,
    ) -> NodeId {
        self.add(parent, place, move |canvas| {
            canvas.fill(Shape::rounded(radius), color);
            canvas.set_outline(Shape::rounded(radius), 1.0);
        })
    }

    /// A node that is just large enough for its text.
    pub(crate) fn label(
        &mut self,
        parent: NodeId,
        [x, y]: [f64; 2],
        string: &str,
        size: f32,
        color: Color,
    ) -> NodeId {
        let block = text(string, size);
        let place = [x, y, block.size().width.ceil(), block.size().height.ceil()];
        self.add(parent, place, move |canvas| block.draw(canvas, Rect::ZERO, color))
    }

    pub(crate) fn set<T: Value>(&mut self, node: NodeId, property: Property<T>, value: T) {
        self.tree.set(node, property, value).unwrap();
    }

    pub(crate) fn frame(&mut self) -> Frame {
        self.drawn.sync(&mut self.tree).unwrap();
        self.screen.render(&mut self.compositor, &mut self.drawn).unwrap()
    }

    pub(crate) fn stats(&mut self) -> Stats {
        self.frame().stats()
    }

    /// What is on the screen now.
    pub(crate) fn shown(&self) -> Picture {
        self.screen.read().unwrap()
    }

    /// The tree as it is now, at rest.
    pub(crate) fn picture(&mut self) -> Picture {
        assert!((0..=4).any(|_| !self.frame().needs_another_frame()), "four more must be enough");
        self.shown()
    }

    /// The tree as a new compositor draws it. The rig goes on with that one.
    pub(crate) fn fresh_picture(&mut self) -> Picture {
        self.compositor = compositor();
        assert!(!self.frame().needs_another_frame(), "a first frame is exact");
        self.shown()
    }
}

pub(crate) fn text(string: &str, size: f32) -> Arc<TextBlock> {
    Fonts::shared().shape(&Text::new(string).with_size(size), None).unwrap()
}

pub(crate) fn image(width: u32, height: u32, pixel: impl Fn(u32, u32) -> [u8; 4]) -> Image {
    let pixels = (0..width * height).flat_map(|index| pixel(index % width, index / width));
    Image::from_rgba(width, height, pixels.collect()).unwrap()
}

pub(crate) fn bytes(color: Color) -> [u8; 4] {
    color.to_rgba8().to_u8_array()
}

#[track_caller]
pub(crate) fn assert_pixel(picture: &Picture, [x, y]: [u32; 2], expected: [u8; 4], tolerance: u8) {
    let found = picture.pixel(x, y).unwrap();
    let near =
        found.iter().zip(expected).all(|(found, expected)| found.abs_diff(expected) <= tolerance);
    assert!(near, "({x}, {y}) is {found:?} and not {expected:?}; see {}", keep(picture, "found"));
}

/// The largest and the mean difference of any channel.
pub(crate) fn difference(a: &[u8], b: &[u8]) -> (u8, f64) {
    assert_eq!(a.len(), b.len());
    let (most, sum) = a.iter().zip(b).fold((0, 0), |(most, sum), (a, b)| {
        (a.abs_diff(*b).max(most), sum + u64::from(a.abs_diff(*b)))
    });
    (most, sum as f64 / a.len() as f64)
}

#[track_caller]
pub(crate) fn assert_alike(found: &Picture, expected: &Picture, tolerance: u8, what: &str) {
    let beyond = |(a, b): (&u8, &u8)| a.abs_diff(*b) > tolerance;
    if let Some(byte) = found.rgba().iter().zip(expected.rgba()).position(beyond) {
        let (x, y) = (byte as u32 / 4 % found.width(), byte as u32 / 4 / found.width());
        let (most, _) = difference(found.rgba(), expected.rgba());
        let files = [keep(found, "found"), keep(expected, "expected")];
        panic!("{what}: off by up to {most}, first at ({x}, {y}); see {files:?}");
    }
}

/// Saves a picture of a test that fails, and returns its path.
pub(crate) fn keep(picture: &Picture, role: &str) -> String {
    let test = std::thread::current().name().unwrap_or("test").replace("::", "-");
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{test}-{role}.png"));
    picture.save_png(&path).unwrap();
    path.display().to_string()
}

/// A texture that can be drawn to and copied from, and whatever else `usage` says.
pub(crate) fn texture(
    format: wgpu::TextureFormat,
    [width, height]: [u32; 2],
    usage: wgpu::TextureUsages,
) -> wgpu::TextureView {
    let texture = GPU.device().create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: usage | wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
        view_formats: &[],
    });
    texture.create_view(&Default::default())
}

pub(crate) fn clearing_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
    color: wgpu::Color,
) -> wgpu::RenderPass<'a> {
    let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(color), store: wgpu::StoreOp::Store };
    let attachment =
        wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(attachment)],
        ..Default::default()
    })
}

/// Makes a texture of any format show one opaque colour.
pub(crate) fn fill_texture(view: &wgpu::TextureView, color: Color) {
    let format = view.texture().format();
    let linear = format.is_srgb() || format == wgpu::TextureFormat::Rgba16Float;
    let parts = if linear { color.convert::<LinearSrgb>().components } else { color.components };
    let [r, g, b, a] = parts.map(f64::from);
    let mut encoder = GPU.device().create_command_encoder(&Default::default());
    clearing_pass(&mut encoder, view, wgpu::Color { r, g, b, a });
    GPU.queue().submit([encoder.finish()]);
}
