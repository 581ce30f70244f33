//! Small programs that misbehave, which the tests run as children.

use rendernode::prelude::*;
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
