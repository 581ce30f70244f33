//! A tween moves only the picture; a property animation moves the node.

use rendernode::Result;
use rendernode::animation::TweenLength::Pixels;
use rendernode::prelude::*;

use super::{Handler, Page};
use crate::theme::*;
use crate::tour::Step::Tap;

pub(super) const PAGE: Page = Page {
    name: "hits",
    title: "Tween or property",
    hint: "Click each button, then find it again. The dashes show where it takes clicks.",
    build,
    tour: &[
        Tap((110.0, 140.0), 300),
        Tap((110.0, 320.0), 1000),
        Tap((480.0, 140.0), 600),
        Tap((480.0, 320.0), 600),
        Tap((110.0, 140.0), 900),
    ],
    shows_graph: false,
};

const WAY: f32 = 376.0;

fn build(stage: &mut Stage, page: NodeId) -> Result<Handler> {
    let [tweened, _] = lane(stage, page, GAP, "A tween leaves the hit area behind", CORAL)?;
    let animated = lane(stage, page, 216.0, "A property animation takes it along", INDIGO)?;
    let mut tweened_to = 0.0;
    Ok(Box::new(move |stage, event| {
        if clicked(event) == Some(tweened) {
            let from = [Pixels(tweened_to), TweenLength::ZERO];
            tweened_to = f64::from(WAY) - tweened_to;
            let slide = Tween::translate(from, [Pixels(tweened_to), TweenLength::ZERO]);
            stage.animations.start_tween(
                &mut stage.tree,
                tweened,
                &slide.with_duration(ms(600)).with_fill_after(true),
            )?;
        } else if clicked(event) == Some(animated[0]) {
            let to = WAY - stage.tree.target(animated[0], prop::TRANSLATION_X)?;
            for node in animated {
                stage.animate(
                    node,
                    &Animator::new().to(prop::TRANSLATION_X, to).with_duration(ms(600)),
                )?;
            }
        }
        Ok(())
    }))
}

/// Returns the button, and the dashes that mark its hit area.
fn lane(
    stage: &mut Stage,
    page: NodeId,
    top: f64,
    title: &str,
    color: Color,
) -> Result<[NodeId; 2]> {
    let lane = stage.surface(page, rect(GAP, top, 552.0, 180.0), RADIUS, WHITE)?;
    stage.label(lane, at(GAP, 20.0), heading(title, 17.0, INK))?;
    let bounds = rect(GAP, 80.0, 128.0, 56.0);
    let dashes = stage.add(lane, bounds.inflate(6.0, 6.0))?;
    stage.set_background(
        dashes,
        ShapeDrawable::rounded(26.0).with_dashed_stroke(2.0, color, 6.0, 5.0),
    )?;
    Ok([stage.button(lane, bounds, "Click me", color)?, dashes])
}
