//! The effect on any one property: text size, colour, scroll, clip and image matrix among them.

use rendernode_animation::Track;
use rendernode_tree::kurbo::{Affine, Circle, Point, Rect};
use rendernode_tree::{Lanes, PropertyKey, Value, ValueKind, prop};

use crate::setting::Area;
use crate::{Capture, Change, Effect, NodeState, Result, Tracks};

pub(crate) struct ChangeProperty(pub(crate) PropertyKey);

impl Effect for ChangeProperty {
    type Values = Lanes;

    fn is_idle(&self, start: Option<&Lanes>, now: Capture<'_>) -> bool {
        !self.0.is_content() || start == now.lanes(self.0).as_ref()
    }

    fn capture(&self, node: Capture<'_>) -> Option<Lanes> {
        node.lanes(self.0)
    }

    fn animate(&self, change: &Change<'_, Lanes>, tracks: &mut Tracks<'_>) -> Result<()> {
        let (Some((&from, &to)), Some(start), Some(end)) =
            (change.values(), change.start(), change.end())
        else {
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
            // No clip must let through all that the node draws, also beyond its bounds.
            let widened = |value: Lanes, state: NodeState<'_>| {
                if self.0 != prop::CLIP_RECT.key() || !is_none(value) {
                    return value;
                }
                let area =
                    Area::of(change.tree(), state.node(), state.properties(), Affine::IDENTITY);
                area.body.to_lanes()
            };
            tracks.push(Track::from_lanes(
                end.node(),
                self.0,
                widened(from, start),
                widened(to, end),
            ));
        }
        Ok(())
    }
}
