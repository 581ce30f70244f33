//! A transition of your own: tiles that come and go turn like pages. Click to swap them.
//!
//! An effect only says what moves. Timing, staggering, interruption and the render thread come
//! with [`Transition::custom`].

use rendernode::animation::Track;
use rendernode::prelude::*;
use rendernode::transition::{self, Change, Effect, Presence, Propagation, Tracks};

struct Turn;

impl Effect for Turn {
    type Values = ();

    fn animate(&self, change: &Change<'_, ()>, tracks: &mut Tracks<'_>) -> transition::Result<()> {
        // A tile that is still on screen turns on from where it is.
        let angle =
            change.start().filter(|old| old.is_drawn()).map(|old| old.get(prop::ROTATION_Y));
        let (from, to) = match change.presence() {
            Presence::Appearing => (angle.unwrap_or(-90.0), 0.0),
            Presence::Disappearing => {
                tracks.keep();
                (angle.unwrap_or(0.0), 90.0)
            }
            Presence::Staying => return Ok(()),
        };
        tracks.push(Track::new(change.node(), prop::ROTATION_Y, from, to));
        Ok(())
    }
}

fn main() -> rendernode::Result<()> {
    let mut stage = Stage::new();
    stage.input.set_clickable(stage.root(), true);
    let mut tiles = Vec::new();
    for column in 0..6 {
        let corner = (24.0 + 88.0 * f64::from(column), 24.0);
        let tile = stage.add(stage.root(), Rect::from_origin_size(corner, (80.0, 120.0)))?;
        let color = Color::from_rgb8(0x5B + 28 * column, 0x5F, 0xEF - 22 * column);
        stage.set_background(tile, ShapeDrawable::rounded(12.0).with_fill(color))?;
        tiles.push(tile);
    }

    let turn = Transition::custom(Turn)
        .with_duration(Duration::from_millis(500))
        .with_propagation(Propagation::side(Edge::Left).with_speed(1.0));
    let mut shown = true;
    stage.run(Window::new("custom transition").with_size((568.0, 168.0)), |stage, event| {
        if let Event::Gesture(Gesture::Click { .. }) = event {
            stage.begin_transition(stage.root(), turn.clone())?;
            shown = !shown;
            let visibility = if shown { Visibility::Visible } else { Visibility::Invisible };
            for &tile in &tiles {
                stage.tree.set_visibility(tile, visibility)?;
            }
        }
        Ok(())
    })
}
