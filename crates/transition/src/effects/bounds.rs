//! Effects on where a node is and how it is transformed.

use rendernode_animation::{MotionPath, PathMotion, Track};
use rendernode_tree::kurbo::{Point, Rect};
use rendernode_tree::{NodeId, Property, Value, prop};

use crate::{Capture, Change, Effect, NodeState, Presence, Result, Tracks};

pub(crate) struct ChangeBounds {
    pub(crate) resize_clip: bool,
}

impl Effect for ChangeBounds {
    type Values = ();

    fn is_idle(&self, _: Option<&()>, _: Capture<'_>) -> bool {
        true
    }

    fn animate(&self, change: &Change<'_, ()>, tracks: &mut Tracks<'_>) -> Result<()> {
        let Some((from, to)) = change.bounds() else { return Ok(()) };
        let (node, motion) = (change.node(), change.path_motion());
        tracks.travel()?;
        tracks.carry_scrolls(from != to);
        if !self.resize_clip || !is_resized(from, to) {
            return morph(node, (from, to), motion, tracks);
        }
        morph(node, (from, to.with_size(from.size())), motion, tracks)?;
        let larger = from.size().max(to.size());
        let clip = |state: Option<NodeState<'_>>, bounds: Rect| {
            state?.get(prop::CLIP_RECT).or(Some(bounds.size().to_rect()))
        };
        tracks.push_all([
            Track::new(node, prop::SIZE, larger, larger),
            Track::new(node, prop::CLIP_RECT, clip(change.start(), from), clip(change.end(), to)),
        ]);
        Ok(())
    }
}

/// Compared as they are stored, since a rectangle's size is a difference of rounded edges.
#[inline]
fn is_resized(from: Rect, to: Rect) -> bool {
    from.size().to_lanes() != to.size().to_lanes()
}

/// Moves the top left and the bottom right corner of a node, each along its own path.
#[inline]
pub(super) fn morph(
    node: NodeId,
    (from, to): (Rect, Rect),
    motion: &PathMotion,
    tracks: &mut Tracks<'_>,
) -> Result<()> {
    if from.origin() != to.origin() {
        tracks.push(Track::along(node, prop::POSITION, (from.origin(), to.origin()), motion)?);
    }
    if !is_resized(from, to) {
        return Ok(());
    }
    if motion.is_straight() {
        tracks.push(Track::new(node, prop::SIZE, from.size(), to.size()));
        return Ok(());
    }
    let near = MotionPath::new(&motion.path(from.origin(), to.origin()))?;
    let far =
        MotionPath::new(&motion.path(Point::new(from.x1, from.y1), Point::new(to.x1, to.y1)))?;
    let size = move |fraction| (far.point_at(fraction) - near.point_at(fraction)).to_size();
    tracks.push(Track::from_fn(node, prop::SIZE, size));
    Ok(())
}

pub(crate) struct ChangeTransform;

impl Effect for ChangeTransform {
    type Values = ();

    fn is_idle(&self, _: Option<&()>, _: Capture<'_>) -> bool {
        true
    }

    fn animate(&self, change: &Change<'_, ()>, tracks: &mut Tracks<'_>) -> Result<()> {
        let (Some(start), Some(end)) = (change.start(), change.end()) else { return Ok(()) };
        tracks.travel()?;
        if change.presence() != Presence::Staying {
            return Ok(());
        }
        blend_transforms(change, [start, end], &[prop::TRANSLATION_Z], tracks)
    }
}

/// Animates what moves, scales and turns a node, and some `more` of its properties.
pub(super) fn blend_transforms<V>(
    change: &Change<'_, V>,
    [start, end]: [NodeState<'_>; 2],
    more: &[Property<f32>],
    tracks: &mut Tracks<'_>,
) -> Result<()> {
    let ends = (start.get(prop::TRANSLATION), end.get(prop::TRANSLATION));
    if ends.0 != ends.1 {
        tracks.push(Track::along(end.node(), prop::TRANSLATION, ends, change.path_motion())?);
    }
    blend(start, end, prop::SCALE, tracks);
    let pivots = [start, end].map(|state| state.properties().resolved(prop::PIVOT.key()));
    if start.get(prop::PIVOT) != end.get(prop::PIVOT) {
        tracks.push(Track::from_lanes(end.node(), prop::PIVOT.key(), pivots[0], pivots[1]));
    }
    for &scalar in [prop::ROTATION, prop::ROTATION_X, prop::ROTATION_Y].iter().chain(more) {
        blend(start, end, scalar, tracks);
    }
    Ok(())
}

fn blend<T: Value + PartialEq>(
    start: NodeState<'_>,
    end: NodeState<'_>,
    property: Property<T>,
    tracks: &mut Tracks<'_>,
) {
    let (from, to) = (start.get(property), end.get(property));
    if from != to {
        tracks.push(Track::new(end.node(), property, from, to));
    }
}
