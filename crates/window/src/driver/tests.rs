//! The driver on a manual clock, with events in the order in which each of winit's back ends sends
//! them.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread::{self, ThreadId};
use std::time::Duration;

use rendernode_animation::Animations;
use rendernode_tree::{Color, Shape, Tree, prop};
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;

use super::{Driver, Pane, Signal};
use crate::error::Result;
use crate::render::fake::{Fake, Fault, Pacing, World};
use crate::{Client, Error, Next, Threading, Viewport, Window};

const PERIOD: Duration = Duration::from_millis(20);

/// It has another colour in each frame, and ends at its alarm.
#[derive(Default)]
struct App {
    scene: (Tree, Animations),
    animates: bool,
    alarm: Option<Duration>,
    exits: bool,
    /// The width of each frame.
    frames: Vec<u32>,
}

impl App {
    fn animating() -> Self {
        Self { animates: true, ..Self::default() }
    }
}

impl Client for App {
    type Error = Error;

    fn frame(&mut self, time: Duration, viewport: Viewport) -> Result<()> {
        self.frames.push(viewport.pixels[0]);
        self.exits = self.alarm.is_some_and(|alarm| alarm <= time);
        let (tree, color) = (&mut self.scene.0, Color::from_rgb8(self.frames.len() as u8, 0, 0));
        tree.set(tree.root(), prop::SIZE, viewport.size())?;
        Ok(tree.record(tree.root(), move |canvas| canvas.fill(Shape::BOUNDS, color))?)
    }

    fn next(&self) -> Next {
        match self.alarm {
            _ if self.exits => Next::Exit,
            _ if self.animates => Next::Frame,
            alarm => alarm.map_or(Next::Idle, Next::At),
        }
    }

    fn alarm(&self) -> Option<Duration> {
        self.alarm
    }

    fn scene(&mut self) -> (&mut Tree, &mut Animations) {
        (&mut self.scene.0, &mut self.scene.1)
    }
}

#[derive(Default)]
struct Platform {
    has_modal_loops: bool,
    millihertz: Option<u32>,
    redraw_requested: bool,
    reminder: Option<Duration>,
}

/// Tells which thread let go of the window last.
struct Handle(Sender<ThreadId>);

impl Drop for Handle {
    fn drop(&mut self) {
        _ = self.0.send(thread::current().id());
    }
}

struct FakePane(Arc<Mutex<World>>, Arc<Mutex<Platform>>, Arc<Handle>);

impl Pane for FakePane {
    type Screen = Fake;

    fn screen(&self) -> Result<Fake> {
        let mut screen = Fake::new(&self.0);
        screen._window = Some(self.2.clone());
        Ok(screen)
    }

    fn size(&self) -> PhysicalSize<u32> {
        PhysicalSize::new(16, 16)
    }

    fn scale_factor(&self) -> f64 {
        1.0
    }

    fn refresh_millihertz(&self) -> Option<u32> {
        self.1.lock().unwrap().millihertz
    }

    fn is_minimized(&self) -> bool {
        false
    }

    fn has_modal_loops(&self) -> bool {
        self.1.lock().unwrap().has_modal_loops
    }

    fn request_redraw(&self) {
        self.1.lock().unwrap().redraw_requested = true;
    }

    fn remind(&self, wait: Option<Duration>) {
        self.1.lock().unwrap().reminder = wait.map(|wait| self.0.lock().unwrap().now + wait);
    }
}

struct Rig<'a> {
    driver: Driver<'a, App, FakePane>,
    world: Arc<Mutex<World>>,
    platform: Arc<Mutex<Platform>>,
    signals: Receiver<Signal>,
    dropped_on: Receiver<ThreadId>,
}

impl<'a> Rig<'a> {
    /// After the loop's first turn.
    fn open(app: &'a mut App, threading: Threading, pacing: Pacing, platform: Platform) -> Self {
        let world = Arc::new(Mutex::new(World { pacing, ..World::default() }));
        let (platform, time) = (Arc::new(Mutex::new(platform)), Arc::clone(&world));
        let ((signal, signals), (dropped, dropped_on)) = (mpsc::channel(), mpsc::channel());
        let window = Window::new("").with_threading(threading);
        let now = move || time.lock().unwrap().now;
        let mut driver = Driver::new(window, app, now, move |sent| _ = signal.send(sent)).unwrap();
        driver.resumed(|_| Ok(FakePane(world.clone(), platform.clone(), Handle(dropped).into())));
        driver.turn();
        Self { driver, world, platform, signals, dropped_on }
    }

    fn world(&self) -> MutexGuard<'_, World> {
        self.world.lock().unwrap()
    }

    fn platform(&self) -> MutexGuard<'_, Platform> {
        self.platform.lock().unwrap()
    }

    /// Takes turns for as long as the driver asks for any, up to a time.
    fn run_until(&mut self, end: Duration) {
        while let Some(wait) = self.driver.turn().filter(|_| !self.driver.is_done()) {
            let mut world = self.world();
            if world.now + wait > end {
                break;
            }
            world.now += wait;
        }
    }

    /// What Windows does while the title bar is held: it passes on messages, and nothing more.
    fn run_modal_loop_until(&mut self, end: Duration) {
        while !self.driver.is_done() {
            let (redraw, reminder) = {
                let platform = self.platform();
                (platform.redraw_requested, platform.reminder.filter(|time| *time <= end))
            };
            if let Ok(signal) = self.signals.try_recv() {
                self.driver.signal(signal);
            } else if redraw {
                self.platform().redraw_requested = false;
                self.driver.window_event(&WindowEvent::RedrawRequested);
            } else if let Some(time) = reminder {
                (self.world().now, self.platform().reminder) = (time, None);
                self.driver.signal(Signal::Look);
            } else {
                return;
            }
        }
    }
}

fn windows() -> Platform {
    Platform { has_modal_loops: true, millihertz: Some(50_000), ..Platform::default() }
}

#[test]
fn macos_destroys_the_window_before_the_loop_ends_and_the_main_thread_still_drops_it() {
    let mut app = App::default();
    let mut rig =
        Rig::open(&mut app, Threading::RenderThread, Pacing::Swapchain, Platform::default());
    rig.driver.window_event(&WindowEvent::CloseRequested);
    rig.driver.turn();
    rig.driver.window_event(&WindowEvent::Destroyed);
    rig.driver.exiting();
    rig.driver.finish().unwrap();
    assert_eq!(rig.dropped_on.try_recv(), Ok(thread::current().id()));
}

#[test]
fn macos_gets_its_first_frame_as_soon_as_the_window_is_visible() {
    let mut app = App::default();
    let mut rig = Rig::open(&mut app, Threading::Single, Pacing::Swapchain, Platform::default());
    rig.world().faults.extend(vec![Fault::Busy; 100]);
    rig.driver.window_event(&WindowEvent::RedrawRequested);
    rig.run_until(Duration::from_secs(1));
    *rig.world() = World { now: Duration::from_secs(1), ..World::default() };
    rig.driver.window_event(&WindowEvent::Occluded(false));
    rig.driver.turn();
    assert_eq!(rig.world().shown.len(), 1);
}

#[test]
fn windows_lays_out_each_size_of_a_resize_although_its_loop_takes_no_turn() {
    for threading in [Threading::Single, Threading::RenderThread] {
        let mut app = App::default();
        let mut rig = Rig::open(&mut app, threading, Pacing::Timer, windows());
        for width in [16, 20, 24, 28] {
            rig.driver.window_event(&WindowEvent::Resized(PhysicalSize::new(width, 16)));
            while rig.world().shown.last().is_none_or(|picture| picture.width() != width) {
                rig.world().now += PERIOD;
                let now = rig.world().now;
                rig.run_modal_loop_until(now);
                assert!(now < PERIOD * 100_000, "no frame of width {width}");
                thread::sleep(Duration::from_millis(1));
            }
        }
        assert_eq!(rig.driver.client.frames, [16, 20, 24, 28]);
    }
}

#[test]
fn windows_has_a_frame_a_refresh_and_its_alarms_while_the_title_bar_is_held() {
    let mut app = App::animating();
    let mut rig = Rig::open(&mut app, Threading::Single, Pacing::Timer, windows());
    rig.run_modal_loop_until(PERIOD * 10);
    assert_eq!(rig.world().shown.len(), 11);

    let mut app = App { alarm: Some(PERIOD * 30), ..App::default() };
    let mut rig = Rig::open(&mut app, Threading::Single, Pacing::Timer, windows());
    rig.run_modal_loop_until(PERIOD * 100);
    assert!(rig.driver.is_done());
    let world = rig.world();
    assert_eq!((world.now, world.shown.len()), (PERIOD * 29, 2), "a turn is no cause to draw");
}

#[test]
fn wayland_tells_the_rate_only_once_a_frame_is_shown_and_forgets_it_when_hidden() {
    let mut app = App::animating();
    let mut rig = Rig::open(&mut app, Threading::Single, Pacing::Callbacks, Platform::default());
    for millihertz in [Some(144_000), None] {
        rig.platform().millihertz = millihertz;
        rig.driver.window_event(&WindowEvent::RedrawRequested);
        rig.world().now += PERIOD;
        rig.driver.turn();
        let report = rig.driver.options.profiler().report();
        assert_eq!(report.refresh_period(), Duration::from_secs(1) / 144);
    }
}

#[test]
fn wayland_hides_a_window_with_no_event_and_its_alarm_still_comes() {
    let mut app = App { alarm: Some(Duration::from_secs(5)), ..App::animating() };
    let mut rig = Rig::open(&mut app, Threading::Single, Pacing::Callbacks, Platform::default());
    rig.run_until(Duration::from_secs(6));
    assert!(rig.driver.is_done());
    assert_eq!((rig.world().shown.len(), rig.driver.client.frames.len()), (1, 3));
}

#[test]
fn the_run_ends_although_the_display_never_lets_a_present_return() {
    let mut app = App::default();
    let mut rig =
        Rig::open(&mut app, Threading::RenderThread, Pacing::Swapchain, Platform::default());
    // The first tells that the frame was taken, and the second that it was shown.
    assert_eq!(rig.signals.iter().take(2).count(), 2);
    let ((begun, hanging), (_release, released)) = (mpsc::channel(), mpsc::channel());
    rig.world().hang = Some((begun, released));
    rig.world().now += PERIOD;
    rig.driver.window_event(&WindowEvent::RedrawRequested);
    hanging.recv().unwrap();
    rig.driver.exiting();
    rig.driver.finish().unwrap();
    assert_eq!(rig.world.lock().unwrap().shown.len(), 1);
}
