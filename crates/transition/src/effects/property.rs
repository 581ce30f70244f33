//! The effect on any one property: text size, colour, scroll, clip and image matrix among them.

use rendernode_animation::Track;
use rendernode_tree::kurbo::{Circle, Point, Rect};
use rendernode_tree::{Lanes, PropertyKey, Value, ValueKind};

use crate::{Capture, Change, Effect, Result, Tracks};

pub(crate) struct ChangeProperty(pub(crate) PropertyKey);

impl Effect for ChangeProperty {
    type Values = Lanes;

    fn capture(&self, node: Capture<'_>) -> Option<Lanes> {
        node.lanes(self.0)
    }

    fn animate(&self, change: &Change<'_, Lanes>, tracks: &mut Tracks<'_>) -> Result<()> {
        let (Some((&from, &to)), Some(end)) = (change.values(), change.end()) else {
            return Ok(());
        };
        // A `None` comes with the geometry that it stands for, which changes with the node's size.
        let is_none = |value| match self.0.kind() {
            ValueKind::OptionalPoint => Option::<Point>::from_lanes(value).is_none(),
            ValueKind::OptionalCircle => Option::<Circle>::from_lanes(value).is_none(),
            ValueKind::OptionalRect => Option::<Rect>::from_lanes(value).is_none(),
            _ => false,
        };
        if from != to && !(is_none(from) && is_none(to)) {
            tracks.push(Track::from_lanes(end.node(), self.0, from, to));
        }
        Ok(())
    }
}
