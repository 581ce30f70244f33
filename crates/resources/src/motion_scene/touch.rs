//! What sets a transition off: `<OnSwipe>`, `<OnClick>` and `autoTransition`.

use std::sync::Arc;

use rendernode_animation::Endpoint::{self, End, Start};
use rendernode_tree::kurbo::Vec2;

use super::release::{Release, Spring, TouchUp};
use crate::Attributes;

/// All that may set one transition off.
#[derive(Debug, Default)]
pub(crate) struct Cues {
    pub(crate) swipe: Option<Swipe>,
    pub(crate) clicks: Vec<Click>,
    /// What happens by itself once the layout rests at the other end.
    pub(crate) automatic: Option<Move>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub(crate) to: Endpoint,
    pub(crate) animated: bool,
}

const TO_END: Move = Move { to: End, animated: true };
const TO_START: Move = Move { to: Start, animated: true };
const JUMP_TO_END: Move = Move { to: End, animated: false };
const JUMP_TO_START: Move = Move { to: Start, animated: false };

pub(super) fn automatic(attributes: &Attributes<'_>) -> Option<Move> {
    let moves = [
        ("none", None),
        ("animateToEnd", Some(TO_END)),
        ("animateToStart", Some(TO_START)),
        ("jumpToEnd", Some(JUMP_TO_END)),
        ("jumpToStart", Some(JUMP_TO_START)),
    ];
    attributes.choice("app:autoTransition", &moves)?
}

#[derive(Debug)]
pub(crate) struct Click {
    /// `None` is the layout itself.
    pub(crate) target: Option<Arc<str>>,
    pub(crate) moves: Vec<Move>,
}

impl Click {
    pub(super) fn read(attributes: &Attributes<'_>) -> Self {
        let toggle: &[Move] = &[TO_END, TO_START];
        let actions = [
            ("toggle", toggle),
            ("transitionToEnd", &[TO_END]),
            ("transitionToStart", &[TO_START]),
            ("jumpToEnd", &[JUMP_TO_END]),
            ("jumpToStart", &[JUMP_TO_START]),
        ];
        let actions = attributes.get("app:clickAction").and_then(|it| it.flags(&actions));
        Self {
            target: attributes.id("app:targetId"),
            moves: actions.unwrap_or(vec![toggle]).concat(),
        }
    }
}

/// The way that a finger goes to make progress.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stroke {
    Along(Vec2),
    /// Clockwise if it is 1, and the other way if it is -1.
    Round(f64),
}

#[derive(Debug)]
pub(crate) struct Swipe {
    pub(crate) stroke: Stroke,
    /// The view that stays under the finger, and the point of it that does, as fractions of its size.
    pub(crate) anchor: Option<(Arc<str>, Vec2)>,
    /// The views within which the finger must come down.
    pub(crate) regions: Vec<Arc<str>>,
    /// The view that a round stroke goes about.
    pub(crate) centre: Option<Arc<str>>,
    pub(crate) scale: f64,
    /// The pixels that a finger goes before it drags.
    pub(crate) threshold: f64,
    /// Whether a list in the layout scrolls back to its top before the layout moves.
    pub(crate) waits_for_top: bool,
    pub(crate) release: Release,
}

impl Swipe {
    pub(super) fn read(attributes: &Attributes<'_>, right_to_left: bool) -> Self {
        let onward = if right_to_left { -1.0 } else { 1.0 };
        let along = |x, y| Stroke::Along(Vec2::new(x, y));
        let strokes = [
            ("dragUp", along(0.0, -1.0)),
            ("dragDown", along(0.0, 1.0)),
            ("dragLeft", along(-1.0, 0.0)),
            ("dragRight", along(1.0, 0.0)),
            ("dragStart", along(-onward, 0.0)),
            ("dragEnd", along(onward, 0.0)),
            ("dragClockwise", Stroke::Round(1.0)),
            ("dragAnticlockwise", Stroke::Round(-1.0)),
        ];
        let sides = [
            ("top", (0.5, 0.0)),
            ("bottom", (0.5, 1.0)),
            ("left", (0.0, 0.5)),
            ("right", (1.0, 0.5)),
            ("middle", (0.5, 0.5)),
            ("start", (0.5 - onward / 2.0, 0.5)),
            ("end", (0.5 + onward / 2.0, 0.5)),
        ];
        let side = attributes.choice("app:touchAnchorSide", &sides).unwrap_or(sides[0].1);
        let regions = ["app:touchRegionId", "app:limitBoundsTo"].into_iter();
        Self {
            stroke: attributes.choice("app:dragDirection", &strokes).unwrap_or(strokes[0].1),
            anchor: attributes.id("app:touchAnchorId").map(|id| (id, side.into())),
            regions: regions.filter_map(|name| attributes.id(name)).collect(),
            centre: attributes.id("app:rotationCenterId"),
            scale: attributes.float("app:dragScale").unwrap_or(1.0),
            threshold: attributes.float("app:dragThreshold").unwrap_or(10.0),
            waits_for_top: attributes.boolean("app:moveWhenScrollAtTop").unwrap_or(true),
            release: release(attributes),
        }
    }
}

fn release(attributes: &Attributes<'_>) -> Release {
    let positive = |name, default| {
        let Some(value) = attributes.get(name) else { return default };
        let number = value
            .float()
            .and_then(|it| if it > 0.0 { Some(it) } else { value.mismatch("a number above 0") });
        number.unwrap_or(default)
    };
    let modes = [
        ("autoComplete", TouchUp::Complete),
        ("autoCompleteToStart", TouchUp::CompleteTo(Start)),
        ("autoCompleteToEnd", TouchUp::CompleteTo(End)),
        ("neverCompleteToStart", TouchUp::ReturnTo(End)),
        ("neverCompleteToEnd", TouchUp::ReturnTo(Start)),
        ("stop", TouchUp::Stop),
        ("decelerate", TouchUp::Decelerate),
        ("decelerateAndComplete", TouchUp::DecelerateAndComplete),
    ];
    let walls = [
        ("overshoot", [false, false]),
        ("bounceStart", [true, false]),
        ("bounceEnd", [false, true]),
        ("bounceBoth", [true, true]),
    ];
    let walls =
        attributes.get("app:springBoundary").and_then(|it| it.flags(&walls)).unwrap_or_default();
    let spring = Spring {
        mass: positive("app:springMass", 1.0),
        stiffness: positive("app:springStiffness", 400.0),
        damping: attributes.float("app:springDamping").unwrap_or(10.0).max(0.0),
        threshold: positive("app:springStopThreshold", 0.01),
        walls: [0, 1].map(|end| walls.iter().any(|wall| wall[end])),
    };
    let completions = [("continuousVelocity", false), ("spring", true)];
    Release {
        mode: attributes.choice("app:onTouchUp", &modes).unwrap_or(TouchUp::Complete),
        acceleration: positive("app:maxAcceleration", 1.2),
        top_speed: positive("app:maxVelocity", 4.0),
        spring: (attributes.choice("app:autoCompleteMode", &completions) == Some(true))
            .then_some(spring),
    }
}
