//! The app's thread sleeps, and the render thread plays the transition alone.

use rendernode::Result;
use rendernode::prelude::*;

use super::{Handler, Page};
use crate::theme::*;
use crate::tour::Step::Tap;

pub(super) const PAGE: Page = Page {
    name: "busy",
    title: "Blocked app",
    hint: "The button starts a transition and then sleeps on the app's thread.",
    build,
    tour: &[Tap((130.0, 376.0), 2300)],
    shows_graph: false,
};

const SLEEP: Duration = ms(1500);
const AWAKE: &str = "The app's thread is awake.";

fn build(stage: &mut Stage, page: NodeId) -> Result<Handler> {
    let (mut tiles, mut order) = (Vec::new(), Vec::from_iter(0..24_u8));
    let cell = |place: u8| {
        rect(GAP + 94.0 * f64::from(place % 6), GAP + 80.0 * f64::from(place / 6), 82.0, 68.0)
    };
    for &place in &order {
        let tile = stage.surface(page, cell(place), RADIUS, ACCENTS[usize::from(place / 6)])?;
        stage.set_content(tile, heading(&(place + 1).to_string(), 18.0, WHITE).centered())?;
        tiles.push(tile);
    }
    let button =
        stage.button(page, rect(GAP, 356.0, 220.0, 40.0), "Shuffle and block for 1.5 s", INK)?;
    let status = stage.label(page, at(264.0, 366.0), body(AWAKE))?;

    let (mut rng, mut shuffle, mut wakes_at) = (fastrand::Rng::with_seed(1), None, None);
    Ok(Box::new(move |stage, event| {
        match event {
            _ if clicked(event) == Some(button) => {
                let glide = Transition::change_bounds().excluding(status).with_duration(ms(1800));
                shuffle = Some(stage.begin_transition(page, glide)?);
                rng.shuffle(&mut order);
                for (&tile, &place) in tiles.iter().zip(&order) {
                    stage.tree.set(tile, prop::BOUNDS, cell(place))?;
                }
                stage.relabel(status, "The app's thread is asleep.")?;
            }
            // This frame carries the tracks to the render thread; the next one can block.
            Event::Transition(event)
                if Some(event.transition) == shuffle && event.kind == EventKind::Start =>
            {
                stage.request_frame();
            }
            Event::Frame => {
                stage.set_alarm(*wakes_at.insert(stage.now() + SLEEP));
                std::thread::sleep(SLEEP);
            }
            Event::Alarm(time) if Some(time) == wakes_at => stage.relabel(status, AWAKE)?,
            _ => {}
        }
        Ok(())
    }))
}
