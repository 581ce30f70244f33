//! Small programs that misbehave, which the tests run as children.

use std::sync::mpsc;

use rendernode::prelude::*;
use rendernode::window::Threading;
use rendernode::{Error, Result};

/// The variable that names the one to run.
pub(crate) const NAME: &str = "RENDERNODE_TEST_APP";

/// The variable that gives the milliseconds of each stage of its transition.
pub(crate) const MILLISECONDS: &str = "RENDERNODE_TEST_MILLISECONDS";

/// On a click, a blue box fades out and then a red one crosses the window. In the frame after that
/// has begun, the app does what `name` says.
pub(crate) fn run(name: &str) -> Result<()> {
    let length = Duration::from_millis(std::env::var(MILLISECONDS).unwrap().parse().unwrap());
    let mut stage = Stage::new();
    let red = stage.add(stage.root(), LayoutParams::new(40.0, 40.0))?;
    stage.set_background(red, Color::from_rgb8(255, 0, 0))?;
    let blue =
        stage.add(stage.root(), LayoutParams::new(20.0, 10.0).with_gravity(Gravity::BOTTOM))?;
    stage.set_background(blue, Color::from_rgb8(0, 0, 255))?;
    stage.input.set_clickable(stage.root(), true);

    let window =
        Window::new(format!("rendernode: {name}")).with_size((240.0, 80.0)).with_scale_factor(1.0);
    let waker = window.waker();
    stage.run(window, |stage, event| {
        match event {
            Event::Gesture(Gesture::Click { .. }) => {
                stage.begin_transition(stage.root(), Transition::auto().with_duration(length))?;
                stage.tree.remove(blue)?;
                stage
                    .layout
                    .edit_params(&stage.tree, red, |params| params.with_gravity(Gravity::END))?;
            }
            Event::Frame if name == "panics" => panic!("the app broke"),
            Event::Frame if name == "fails" => return Err(Error::other("the app gave up")),
            Event::Frame => {
                println!("blocked");
                // Until the test closes the pipe.
                std::io::stdin().lines().next();
                println!("resumed");
            }
            Event::Transition(event) => {
                println!("{:?}", event.kind);
                if event.kind == EventKind::Start {
                    stage.request_frame();
                } else {
                    let waker = waker.clone();
                    std::thread::spawn(move || waker.wake());
                }
            }
            Event::Wake => stage.exit(),
            _ => {}
        }
        Ok(())
    })
}

/// A red box swings for ever, and a blue one marks the bottom right. The app takes orders on its
/// input: `figures`, `exit`, `alarm` to exit by one, and `block` to block until it exits on the next.
pub(crate) fn swing(name: &str) -> Result<()> {
    let mut stage = Stage::new();
    let red = stage.add(stage.root(), LayoutParams::new(40.0, 40.0))?;
    stage.set_background(red, Color::from_rgb8(255, 0, 0))?;
    let corner = LayoutParams::new(20.0, 10.0).with_gravity(Gravity::BOTTOM | Gravity::END);
    let blue = stage.add(stage.root(), corner)?;
    stage.set_background(blue, Color::from_rgb8(0, 0, 255))?;
    let turn = Animator::new().to(prop::TRANSLATION_X, 40.0).with_duration(Duration::from_secs(1));
    stage.animate(red, &turn.with_repeat(Repeat::Forever, RepeatMode::Reverse))?;

    let single = name.ends_with("one thread");
    let window = Window::new(format!("rendernode: {name}")).with_size((240.0, 80.0));
    let window = if single { window.with_threading(Threading::Single) } else { window };
    let (waker, profiler, (orders, inbox)) = (window.waker(), window.profiler(), mpsc::channel());
    std::thread::spawn(move || {
        for order in std::io::stdin().lines().map(|line| line.unwrap()) {
            if order == "figures" {
                let report = profiler.report();
                let hertz = report.refresh_period().as_secs_f64().recip().round() as u32;
                println!("{} {hertz}", report.frames_shown());
            } else if orders.send(order).is_ok() {
                waker.wake();
            }
        }
    });
    stage.run(window, |stage, event| {
        match event {
            Event::Wake => match inbox.try_recv().as_deref() {
                Ok("alarm") => stage.set_alarm(stage.now() + Duration::from_millis(100)),
                Ok("block") => {
                    println!("blocked");
                    _ = inbox.recv();
                    stage.exit();
                }
                Ok(_) => stage.exit(),
                Err(_) => {}
            },
            Event::Alarm(_) => stage.exit(),
            _ => {}
        }
        Ok(())
    })
}
