//! An animated interface over a program's own 3D pass, with only the tree and the compositor.
//!
//! `cargo run --example embed` opens a window; `cargo run --example embed -- FILE.png` needs none.

use std::sync::Arc;
use std::time::{Duration, Instant};

use rendernode_compositor::{Compositor, Gpu, Offscreen, Target, wgpu};
use rendernode_tree::kurbo::{BezPath, Rect};
use rendernode_tree::peniko::Fill;
use rendernode_tree::{Color, NodeId, Path, RenderTree, Shape, Tree, prop};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

const WIDTH: u32 = 720;
const HEIGHT: u32 = 480;

/// A player's controls on frosted glass.
struct Interface {
    tree: Tree,
    drawn: RenderTree,
    button: NodeId,
    progress: NodeId,
    meters: Vec<NodeId>,
}

impl Interface {
    fn new() -> Result<Self> {
        let mut tree = Tree::new();
        let root = tree.root();
        tree.set(root, prop::BOUNDS, Rect::new(0.0, 0.0, WIDTH.into(), HEIGHT.into()))?;
        let mut add = |parent, (x, y), size, radius: f64, alpha| -> Result<NodeId> {
            let node = tree.add_child(parent)?;
            tree.set(node, prop::BOUNDS, Rect::from_origin_size((x, y), size))?;
            tree.set_clip_to_outline(node, true)?;
            tree.record(node, move |canvas| {
                canvas.fill(Shape::rounded(radius), Color::WHITE.with_alpha(alpha));
                canvas.set_outline(Shape::rounded(radius), 1.0);
            })?;
            Ok(node)
        };
        let glass = add(root, (110.0, 320.0), (500.0, 112.0), 28.0, 0.18)?;
        let button = add(glass, (24.0, 24.0), (64.0, 64.0), 32.0, 1.0)?;
        let track = add(glass, (112.0, 80.0), (364.0, 8.0), 4.0, 0.3)?;
        let progress = add(track, (-364.0, 0.0), (364.0, 8.0), 4.0, 1.0)?;
        let meter =
            |index| add(glass, (112.0 + f64::from(index) * 12.3, 20.0), (7.0, 48.0), 3.5, 0.85);
        let meters = (0..30).map(meter).collect::<Result<_>>()?;
        tree.set(glass, prop::BACKDROP_BLUR, 14.0)?;

        let icon = tree.add_child(button)?;
        let play = Path::new(BezPath::from_svg("M25 19L47 32L25 45Z")?, Fill::NonZero);
        tree.set(icon, prop::BOUNDS, Rect::new(0.0, 0.0, 64.0, 64.0))?;
        tree.record(icon, move |canvas| canvas.fill(play.clone(), Color::from_rgb8(26, 29, 46)))?;
        Ok(Self { tree, drawn: RenderTree::new(), button, progress, meters })
    }

    /// Only properties change, so nothing is recorded again.
    fn animate(&mut self, seconds: f32) -> Result {
        self.tree.set(self.progress, prop::TRANSLATION_X, (seconds / 6.0).fract() * 364.0)?;
        self.tree.set(self.button, prop::ROTATION_Y, seconds.sin() * 35.0)?;
        for (meter, index) in self.meters.iter().zip(0_u8..) {
            let wave =
                (seconds * 4.0 + f32::from(index) * 0.6).sin() * (f32::from(index) * 0.27).cos();
            self.tree.set(*meter, prop::SCALE_Y, 0.6 + 0.4 * wave)?;
        }
        self.drawn.sync(&mut self.tree)?;
        Ok(())
    }
}

/// The program: it owns the device, and draws its cube before it lends the encoder.
struct Host {
    gpu: Gpu,
    cube: wgpu::RenderPipeline,
    compositor: Compositor,
    interface: Interface,
}

impl Host {
    fn new(gpu: Gpu, format: wgpu::TextureFormat) -> Result<Self> {
        let module = &gpu.device().create_shader_module(wgpu::include_wgsl!("embed.wgsl"));
        let constants = &[("ASPECT", f64::from(WIDTH) / f64::from(HEIGHT))];
        let options = wgpu::PipelineCompilationOptions { constants, ..Default::default() };
        let cube = gpu.device().create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("cube"),
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: options.clone(),
                buffers: &[],
            },
            primitive: wgpu::PrimitiveState {
                cull_mode: Some(wgpu::Face::Back),
                ..Default::default()
            },
            depth_stencil: None,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: options,
                targets: &[Some(format.into())],
            }),
            multiview_mask: None,
            cache: None,
        });
        let compositor = Compositor::new(gpu.device(), gpu.queue());
        compositor.warm_up(format)?;
        Ok(Self { gpu, cube, compositor, interface: Interface::new()? })
    }

    fn draw(&mut self, view: &wgpu::TextureView, time: Duration) -> Result {
        let mut encoder = self.gpu.device().create_command_encoder(&Default::default());
        let load = wgpu::LoadOp::Clear(wgpu::Color { r: 0.1, g: 0.11, b: 0.18, a: 1.0 });
        let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
        let attachment =
            wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(attachment)],
            ..Default::default()
        });
        pass.set_pipeline(&self.cube);
        let milliseconds = time.as_millis() as u32;
        pass.draw(0..36, milliseconds..milliseconds + 1);
        drop(pass);

        // This is all that embedding takes. Lending the picture lets the glass blur the cube.
        self.interface.animate(time.as_secs_f32())?;
        let scale_factor = f64::from(view.texture().width()) / f64::from(WIDTH);
        let target = Target::over(view).with_scale_factor(scale_factor).with_backdrop(view);
        self.compositor.render(&mut encoder, &mut self.interface.drawn, target)?;

        self.gpu.queue().submit([encoder.finish()]);
        Ok(())
    }
}

/// A surface cannot always be sampled, so the frame is made in a texture and then copied.
struct Shown {
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    frame: Offscreen,
    host: Host,
    started: Instant,
}

impl Shown {
    fn open(event_loop: &ActiveEventLoop) -> Result<Self> {
        let size = winit::dpi::LogicalSize::new(WIDTH, HEIGHT);
        let attributes = Window::default_attributes().with_title("embed").with_inner_size(size);
        let window = Arc::new(event_loop.create_window(attributes.with_resizable(false))?);
        let display = Box::new(event_loop.owned_display_handle());
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(display),
        );
        let surface = instance.create_surface(window.clone())?;
        let gpu = Gpu::with_instance(instance, Some(&surface))?;
        let frame = Offscreen::new(gpu.device(), gpu.queue(), WIDTH, HEIGHT)?;
        let host = Host::new(gpu, Offscreen::FORMAT)?;
        let mut shown = Self { window, surface, frame, host, started: Instant::now() };
        shown.configure()?;
        Ok(shown)
    }

    fn configure(&mut self) -> Result {
        let (gpu, size) = (&self.host.gpu, self.window.inner_size());
        let (width, height) = (size.width.max(1), size.height.max(1));
        self.frame.resize(width, height)?;
        let config = self.surface.get_default_config(gpu.adapter(), width, height);
        self.surface.configure(gpu.device(), &config.ok_or("the adapter cannot present")?);
        Ok(())
    }

    fn redraw(&mut self) -> Result {
        self.window.request_redraw();
        let wgpu::CurrentSurfaceTexture::Success(image) = self.surface.get_current_texture() else {
            return self.configure();
        };
        self.host.draw(self.frame.view(), self.started.elapsed())?;
        let gpu = &self.host.gpu;
        let mut encoder = gpu.device().create_command_encoder(&Default::default());
        self.frame.copy_to(&mut encoder, &image.texture.create_view(&Default::default()))?;
        gpu.queue().submit([encoder.finish()]);
        // On Wayland this holds the next redraw back while the window is hidden.
        self.window.pre_present_notify();
        gpu.queue().present(image);
        Ok(())
    }
}

/// `None` until the window may be opened.
struct App(Option<Result<Shown>>);

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.0.get_or_insert_with(|| Shown::open(event_loop)).is_err() {
            event_loop.exit();
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(Ok(shown)) = &mut self.0 else { return };
        let done = match event {
            WindowEvent::CloseRequested => return event_loop.exit(),
            WindowEvent::Resized(_) => shown.configure(),
            WindowEvent::RedrawRequested => shown.redraw(),
            _ => Ok(()),
        };
        if let Err(error) = done {
            self.0 = Some(Err(error));
            event_loop.exit();
        }
    }
}

fn main() -> Result {
    if let Some(path) = std::env::args().nth(1) {
        let gpu = Gpu::new()?;
        let frame = Offscreen::new(gpu.device(), gpu.queue(), WIDTH, HEIGHT)?;
        Host::new(gpu, Offscreen::FORMAT)?.draw(frame.view(), Duration::from_millis(4200))?;
        frame.read()?.save_png(&path)?;
        println!("{path}");
        return Ok(());
    }
    let no_display = |error| format!("{error}; give a file name to draw a PNG instead");
    let mut app = App(None);
    EventLoop::new().map_err(no_display)?.run_app(&mut app)?;
    app.0.transpose().map(drop)
}
