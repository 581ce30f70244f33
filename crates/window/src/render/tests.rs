//! The renderer with a manual clock, on a screen that fails on demand.

use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use rendernode_animation::{Animations, Animator, FrameSender, Interpolator, channel};
use rendernode_compositor::{Gpu, Picture};
use rendernode_tree::kurbo::Rect;
use rendernode_tree::{Color, NodeId, Shape, Tree, prop};

use super::fake::{Fake, GPU, World};
use super::screen::{Fault, Pacing, Screen};
use super::{Clock, Command, Notice, Parcel, RenderSide, Renderer};
use crate::error::Result;
use crate::{Error, FramePhase, Profiler, Threading, Viewport, Window};

/// At 50 Hz, and the square moves a pixel in 10 ms: two pixels a frame.
const PERIOD: Duration = Duration::from_millis(20);

/// The app's side: a black square of 10 pixels on white.
struct Rig {
    world: Arc<Mutex<World>>,
    clock: Arc<Clock>,
    profiler: Profiler,
    tree: Tree,
    animations: Animations,
    sender: FrameSender<Parcel>,
    viewport: Viewport,
    square: NodeId,
}

impl Rig {
    fn new() -> (Self, Renderer<Fake>) {
        let world = Arc::new(Mutex::new(World::default()));
        let [time, notices] = [(); 2].map(|()| Arc::clone(&world));
        let clock = Arc::new(Clock::new(move || time.lock().unwrap().now, Duration::ZERO));
        clock.set_refresh_rate(Some(50_000));
        let (window, (sender, receiver)) = (Window::new(""), channel());
        let notify = Arc::new(move |notice| notices.lock().unwrap().notices.push(notice));
        let mut renderer = Renderer::new(receiver, Arc::clone(&clock), &window, notify);
        renderer.obey(Command::Attach(Fake::new(&world)));

        let mut tree = Tree::new();
        let square = tree.add_child(tree.root()).unwrap();
        tree.set(square, prop::BOUNDS, Rect::new(0.0, 0.0, 10.0, 10.0)).unwrap();
        tree.record(square, |canvas| canvas.fill(Shape::BOUNDS, Color::BLACK)).unwrap();
        let viewport = Viewport { pixels: [128, 16], scale_factor: 1.0 };
        let (profiler, animations) = (window.profiler(), Animations::new());
        (Self { world, clock, profiler, tree, animations, sender, viewport, square }, renderer)
    }

    /// With the first frame shown, of a move by 100 pixels in a second.
    fn moving() -> (Self, Renderer<Fake>) {
        let (mut rig, mut renderer) = Self::new();
        rig.start_moving();
        assert_eq!(rig.run(&mut renderer, 0), [0]);
        (rig, renderer)
    }

    fn moving_on_wayland() -> (Self, Renderer<Fake>) {
        let (mut rig, mut renderer) = Self::new();
        rig.world().pacing = Pacing::Callbacks;
        rig.start_moving();
        assert_eq!(rig.run(&mut renderer, 0), [0]);
        (rig, renderer)
    }

    fn start_moving(&mut self) {
        self.start_moving_for(Duration::from_secs(1));
    }

    fn start_moving_for(&mut self, length: Duration) {
        let glide = Animator::new().to(prop::TRANSLATION_X, 100.0).with_duration(length);
        self.animations
            .start(&mut self.tree, self.square, &glide.with_interpolator(Interpolator::LINEAR))
            .unwrap();
        self.app_frame();
    }

    fn app_frame(&mut self) {
        self.animations.tick(&mut self.tree, self.clock.next_frame_time());
        self.tree.set(self.tree.root(), prop::SIZE, self.viewport.size()).unwrap();
        let parcel = Parcel {
            viewport: self.viewport,
            wants_more: self.animations.is_running(),
            app_time: Duration::ZERO,
        };
        self.sender.send(&mut self.tree, &mut self.animations, parcel);
    }

    fn world(&self) -> std::sync::MutexGuard<'_, World> {
        self.world.lock().unwrap()
    }

    /// Runs the renderer alone until `ms`, and gives it a new screen when it asks.
    fn pictures(&mut self, renderer: &mut Renderer<Fake>, ms: u64) -> Result<Vec<Picture>> {
        let end = Duration::from_millis(ms);
        while let Some(due) =
            renderer.due().map(|due| due.max(self.clock.now())).filter(|&due| due <= end)
        {
            self.world().now = due;
            renderer.run_due()?;
            if std::mem::take(&mut self.world().notices).contains(&Notice::SurfaceLost) {
                renderer.obey(Command::Attach(Fake::new(&self.world)));
            }
        }
        let world = &mut *self.world();
        world.now = world.now.max(end);
        Ok(std::mem::take(&mut world.shown))
    }

    /// Where the square begins in each frame shown until `ms`.
    fn run(&mut self, renderer: &mut Renderer<Fake>, ms: u64) -> Vec<u32> {
        self.pictures(renderer, ms)
            .unwrap()
            .iter()
            .map(|picture| dark_columns(picture)[0])
            .collect()
    }
}

fn dark_columns(picture: &Picture) -> Vec<u32> {
    (0..picture.width()).filter(|&x| picture.pixel(x, 5).unwrap()[0] < 128).collect()
}

#[test]
fn every_refresh_has_a_frame_while_the_app_is_blocked_and_none_once_at_rest() {
    let (mut rig, mut renderer) = Rig::moving();
    assert_eq!(rig.run(&mut renderer, 500), (4..=52).step_by(2).collect::<Vec<_>>());
    // The app comes back with the values of long ago.
    rig.animations.tick(&mut rig.tree, PERIOD);
    let parcel =
        Parcel { viewport: rig.viewport, wants_more: true, app_time: Duration::from_millis(500) };
    rig.sender.send(&mut rig.tree, &mut rig.animations, parcel);
    assert_eq!(rig.run(&mut renderer, 5000), (54..=100).step_by(2).collect::<Vec<_>>());
    assert_eq!(renderer.due(), None);
    let report = rig.profiler.report();
    assert_eq!((report.frames_shown(), report.frames_missed()), (49, 0));
}

#[test]
fn a_late_frame_skips_ahead_and_the_slow_phase_gets_the_blame() {
    let (mut rig, mut renderer) = Rig::moving();
    rig.run(&mut renderer, 20);
    rig.world().delays[1] = PERIOD * 7 / 2;
    assert_eq!(rig.run(&mut renderer, 120), [6, 12, 14]);
    let report = rig.profiler.report();
    assert_eq!((report.frames_missed(), report.missed_by(FramePhase::Present)), (2, 2));
    assert_eq!((report.frame_time(0.5), report.frame_time(1.0)), (Duration::ZERO, PERIOD * 7 / 2));
}

#[test]
fn a_slow_app_is_blamed_only_where_it_holds_up_the_frames() {
    let blames = |rig: &Rig| {
        let report = rig.profiler.report();
        [FramePhase::App, FramePhase::System].map(|phase| report.missed_by(phase))
    };
    let (mut rig, mut renderer) = Rig::moving();
    let parcel = Parcel { viewport: rig.viewport, wants_more: true, app_time: 5 * PERIOD };
    rig.sender.send(&mut rig.tree, &mut rig.animations, parcel);
    rig.run(&mut renderer, 20);
    rig.world().now += 3 * PERIOD;
    rig.run(&mut renderer, 80);
    assert_eq!(blames(&rig), [0, 2], "a render thread does not wait for the app");

    let mut side = RenderSide::start(renderer, Threading::Single).unwrap();
    rig.world().now += 5 * PERIOD;
    side.note_app_time(5 * PERIOD);
    side.run_if_inline();
    assert_eq!(blames(&rig), [4, 2]);
}

#[test]
fn frames_fall_in_step_with_a_display_that_blocks() {
    let (mut rig, mut renderer) = Rig::moving();
    rig.world().delays[0] = PERIOD / 2;
    assert_eq!(rig.run(&mut renderer, 70), [4, 7, 9]);
    assert_eq!(rig.profiler.report().frames_missed(), 0);
}

#[test]
fn a_swapchain_sets_the_pace_where_59_94_hz_is_reported_as_59() {
    let refresh = Duration::from_secs(1001) / 60_000;
    for blocks_in in [0, 1] {
        let (mut rig, mut renderer) = Rig::new();
        rig.clock.set_refresh_rate(Some(59_000));
        rig.world().pacing = Pacing::Swapchain;
        rig.world().vsync = Some((blocks_in, refresh));
        rig.start_moving_for(Duration::from_secs(10));
        rig.run(&mut renderer, 1000);
        rig.profiler.reset();
        let before = rig.clock.now();
        rig.run(&mut renderer, 3000);
        let [first, last] =
            [before, rig.clock.now()].map(|now| now.div_duration_f64(refresh) as u64);
        let report = rig.profiler.report();
        assert_eq!((report.frames_shown(), report.frames_missed()), (last - first, 0));
    }
}

#[test]
fn a_stall_in_the_last_present_counts_as_missed_frames() {
    let (mut rig, mut renderer) = Rig::moving();
    rig.run(&mut renderer, 960);
    rig.world().delays[1] = PERIOD * 51;
    assert_eq!((rig.run(&mut renderer, 5000), renderer.due()), (vec![100], None));
    assert_eq!(rig.profiler.report().missed_by(FramePhase::Present), 50);
}

#[test]
fn on_wayland_each_frame_waits_for_its_callback_and_a_late_one_is_missed() {
    let (mut rig, mut renderer) = Rig::moving_on_wayland();
    renderer.obey(Command::Invite);
    assert_eq!(rig.run(&mut renderer, 80), [4]);
    renderer.obey(Command::Invite);
    assert_eq!(rig.run(&mut renderer, 80), [10]);
    assert_eq!(rig.profiler.report().missed_by(FramePhase::Present), 2);

    // With none at all the window is hidden: it sleeps, and misses nothing.
    assert_eq!((rig.run(&mut renderer, 2000), renderer.due()), (vec![], None));
    renderer.obey(Command::Invite);
    assert_eq!(rig.run(&mut renderer, 2000), [100]);
    assert_eq!(rig.profiler.report().frames_missed(), 2);
    renderer.obey(Command::Invite);
    assert_eq!(renderer.due(), None, "the last frame's callback asks for nothing");
}

#[test]
fn on_wayland_frames_go_on_while_the_app_keeps_the_callbacks_from_being_heard() {
    let (mut rig, mut renderer) = Rig::moving_on_wayland();
    rig.clock.set_app_busy(Some(Duration::ZERO));
    assert_eq!(rig.run(&mut renderer, 800), (4..=82).step_by(2).collect::<Vec<_>>());
    // It is back and has heard none, so the window is hidden, however busy it gets again.
    rig.clock.set_app_busy(Some(rig.clock.now()));
    assert_eq!(renderer.due(), None);
}

#[test]
fn a_hidden_or_suspended_window_sleeps_and_comes_back_at_the_present_time() {
    let (mut rig, mut renderer) = Rig::moving();
    renderer.obey(Command::Hide(true));
    assert_eq!((rig.run(&mut renderer, 300), renderer.due()), (vec![], None));
    renderer.obey(Command::Hide(false));
    assert_eq!(rig.run(&mut renderer, 300), [32]);
    renderer.obey(Command::Detach(mpsc::channel().0));
    assert_eq!((rig.run(&mut renderer, 600), renderer.due()), (vec![], None));
    renderer.obey(Command::Attach(Fake::new(&rig.world)));
    assert_eq!(rig.run(&mut renderer, 600), [62]);
    assert_eq!(rig.profiler.report().frames_missed(), 0);
}

#[test]
fn a_viewport_with_no_pixels_draws_nothing_and_the_next_frame_is_on_time() {
    let (mut rig, mut renderer) = Rig::moving();
    for (pixels, ms) in [([0, 0], 200), ([800, 0], 400)] {
        rig.viewport.pixels = pixels;
        rig.app_frame();
        assert_eq!((rig.run(&mut renderer, ms), renderer.due()), (vec![], None));
    }
    rig.viewport.pixels = [128, 16];
    rig.app_frame();
    assert_eq!(rig.run(&mut renderer, 400), [42]);
}

#[test]
fn the_owed_frame_appears_unprompted_after_any_fault_of_the_surface() {
    let lost = || Fault::Lost("gone".into());
    for faults in [
        vec![Fault::Outdated],
        vec![Fault::Outdated; 3],
        vec![Fault::Busy; 20],
        vec![lost(), lost()],
    ] {
        let (mut rig, mut renderer) = Rig::new();
        rig.app_frame();
        rig.run(&mut renderer, 100);
        rig.world().faults.extend(faults);
        rig.tree.set(rig.square, prop::TRANSLATION_X, 50.0).unwrap();
        rig.app_frame();
        assert_eq!((rig.run(&mut renderer, 60_000), renderer.due()), (vec![50], None));
    }
}

#[test]
fn a_surface_that_is_lost_for_good_is_an_error() {
    let (mut rig, mut renderer) = Rig::moving();
    rig.world().faults.extend(vec![Fault::Lost("unplugged".into()); 100]);
    assert!(
        matches!(rig.pictures(&mut renderer, 60_000), Err(Error::Surface(cause)) if cause == "unplugged")
    );
}

#[test]
fn the_animation_goes_on_on_a_new_device() {
    let (mut rig, mut renderer) = Rig::new();
    let doomed = Gpu::with_instance(GPU.instance().clone(), None).unwrap();
    rig.world().own_gpu = Some(doomed.clone());
    rig.start_moving();
    assert_eq!(rig.run(&mut renderer, 40), [0, 4, 6]);
    doomed.device().destroy();
    assert_eq!(rig.run(&mut renderer, 100), [10, 12]);
}

#[test]
fn each_frame_has_the_size_and_scale_that_it_was_laid_out_for() {
    let (mut rig, mut renderer) = Rig::new();
    for step in 0..12 {
        let scale = step % 2 + 1;
        rig.viewport = Viewport { pixels: [40 + step * 6, 30], scale_factor: scale.into() };
        let width = rig.viewport.size().width;
        rig.tree.set(rig.square, prop::BOUNDS, Rect::new(width - 10.0, 0.0, width, 10.0)).unwrap();
        rig.app_frame();
        let shown = rig.pictures(&mut renderer, u64::from(step) * 20).unwrap();
        let right = rig.viewport.pixels[0];
        assert_eq!((shown.len(), shown[0].width()), (1, right));
        assert_eq!(dark_columns(&shown[0]), (right - 10 * scale..right).collect::<Vec<_>>());
    }
}

#[test]
fn a_small_change_after_many_that_damage_everything_shows_all_of_them() {
    let (mut rig, mut renderer) = Rig::new();
    let root = rig.tree.root();
    for step in 0..4 {
        let color = Color::from_rgb8(255, 60 * step, 0);
        rig.tree.record(root, move |canvas| canvas.fill(Shape::BOUNDS, color)).unwrap();
        rig.app_frame();
        let shown = rig.pictures(&mut renderer, u64::from(step) * 20).unwrap();
        assert_eq!(shown[0].pixel(100, 5), Some([255, 60 * step, 0, 255]));
    }
    rig.tree.set(rig.square, prop::TRANSLATION_X, 20.0).unwrap();
    rig.app_frame();
    let shown = rig.pictures(&mut renderer, 80).unwrap().remove(0);
    assert_eq!((dark_columns(&shown)[0], shown.pixel(100, 5)), (20, Some([255, 180, 0, 255])));
}

#[test]
fn the_overlay_tints_the_damage_and_leaves_no_trace() {
    let (mut rig, mut renderer) = Rig::moving();
    rig.profiler.show_damage(true);
    let tinted = rig.pictures(&mut renderer, 20).unwrap().remove(0);
    assert_eq!(tinted.pixel(2, 5), Some([255, 204, 223, 255]));
    assert_eq!(tinted.pixel(60, 5), Some([255; 4]));
    rig.profiler.show_damage(false);
    assert_eq!(rig.pictures(&mut renderer, 40).unwrap()[0].pixel(2, 5), Some([255; 4]));
}

#[test]
fn the_graph_comes_and_goes_in_a_frame_that_changes_nothing_else() {
    let (mut rig, mut renderer) = Rig::new();
    rig.viewport.pixels = [300, 100];
    let shown = [(false, 0), (true, 100), (true, 200), (false, 300)].map(|(graph, ms)| {
        rig.profiler.show_graph(graph);
        rig.app_frame();
        let picture = rig.pictures(&mut renderer, ms).unwrap().pop();
        picture.map(|picture| picture.pixel(150, 70) != Some([255; 4]))
    });
    assert_eq!(shown, [Some(false), Some(true), None, Some(false)]);
}

#[test]
fn a_panic_on_the_render_thread_is_announced_and_raised_again() {
    struct Broken;
    impl Screen for Broken {
        fn open_gpu(&self) -> Result<Gpu> {
            panic!("the driver broke");
        }
        fn acquire(&mut self, _: &Gpu, _: [u32; 2]) -> Result<wgpu::TextureView, Fault> {
            Err(Fault::Busy)
        }
        fn pacing(&self) -> Pacing {
            Pacing::Timer
        }
        fn present(&mut self, _: &Gpu) -> bool {
            true
        }
    }

    let (mut rig, _) = Rig::new();
    let ((sender, receiver), (notices, inbox)) = (channel(), mpsc::channel());
    rig.sender = sender;
    let notify = Arc::new(move |notice| _ = notices.send(notice));
    let renderer = Renderer::new(receiver, Arc::clone(&rig.clock), &Window::new(""), notify);
    let mut side = RenderSide::start(renderer, Threading::RenderThread).unwrap();
    rig.app_frame();
    side.send(Command::Attach(Broken));
    assert!(inbox.iter().any(|notice| notice == Notice::Stopped));
    side.detach();
    let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| side.stop())).unwrap_err();
    assert_eq!(panic.downcast_ref(), Some(&"the driver broke"));
}
