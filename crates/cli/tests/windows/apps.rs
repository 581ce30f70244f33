//! Small programs that misbehave, which the tests run as children.

use rendernode::prelude::*;
use rendernode::{Error, Result};

/// The variable that names the one to run.
pub(crate) const NAME: &str = "RENDERNODE_TEST_APP";

/// On a click, a red box fades a blue one out and then crosses the window. A tenth of a second in,
/// the app does what `name` says.
pub(crate) fn run(name: &str) -> Result<()> {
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
                stage.begin_transition(
                    stage.root(),
                    Transition::auto().with_duration(Duration::from_secs(2)),
                )?;
                stage.tree.remove(blue)?;
                stage
                    .layout
                    .edit_params(&stage.tree, red, |params| params.with_gravity(Gravity::END))?;
                stage.set_alarm(stage.now() + Duration::from_millis(100));
            }
            Event::Alarm(_) if name == "panics" => panic!("the app broke"),
            Event::Alarm(_) if name == "fails" => return Err(Error::other("the app gave up")),
            Event::Alarm(_) => {
                println!("blocked");
                // Until the test closes the pipe.
                std::io::stdin().lines().next();
                println!("resumed");
            }
            Event::Transition(event) => {
                println!("{:?}", event.kind);
                if event.kind == EventKind::End {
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
