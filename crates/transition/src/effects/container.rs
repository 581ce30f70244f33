//! The container transform: one node grows into another.
//!
//! Both nodes are drawn, the old over the new, with the same bounds, corners and colour at every
//! moment, so that they read as one surface. The old one then fades, which uncovers the new content.

use rendernode_animation::{Blend, Interpolator, Track};
use rendernode_tree::{Color, NodeId, prop};

use super::bounds::morph;
use crate::{Capture, Change, Effect, Presence, Result, Tracks};

pub(crate) struct ContainerTransform;

#[derive(Clone, Copy)]
pub(crate) struct Surface {
    color: Color,
    radius: f32,
    /// False for an oval, whose corners cannot be changed.
    has_corners: bool,
}

/// The parts of the way over which the old content goes and the new content comes.
const FADE_OUT: [f64; 2] = [0.0, 0.35];
const FADE_IN: [f64; 2] = [0.25, 0.9];
/// When the old surface goes if only it can take the shapes in between.
const LATE_FADE_OUT: [f64; 2] = [0.7, 1.0];

impl Effect for ContainerTransform {
    type Values = Surface;

    fn capture(&self, node: Capture<'_>) -> Option<Surface> {
        let round = (node.get(prop::SIZE)?.min_side() / 2.0) as f32;
        let corners = node.get(prop::CORNER_RADIUS);
        let (radius, has_corners) = (corners.map_or(round, |r| r.min(round)), corners.is_some());
        Some(Surface { color: node.get(prop::BACKGROUND_COLOR)?, radius, has_corners })
    }

    fn animate(&self, change: &Change<'_, Surface>, tracks: &mut Tracks<'_>) -> Result<()> {
        let (Some(old), Some(new), Some((from, to))) =
            (change.start(), change.end(), change.bounds())
        else {
            return Ok(());
        };
        let shared = old.keys().name.is_some() && old.node() != new.node();
        if !shared || change.presence() != Presence::Staying || !old.is_drawn() {
            return Ok(());
        }
        tracks.keep();
        tracks.travel()?;

        let into_old_space = old.to_root().inverse() * new.to_root();
        let arrival = to.with_origin(into_old_space * to.origin());
        morph(new.node(), (from, to), change.path_motion(), tracks)?;
        morph(old.node(), (old.get(prop::BOUNDS), arrival), change.path_motion(), tracks)?;
        let lingers =
            change.values().is_some_and(|(start, end)| start.has_corners && !end.has_corners);
        let exit = if lingers { LATE_FADE_OUT } else { FADE_OUT };
        tracks.push(fade(old.node(), [old.get(prop::TRANSITION_ALPHA), 0.0], exit));
        let heights = [old, new].map(|state| state.get(prop::ELEVATION));
        tracks.push(Track::new(new.node(), prop::ELEVATION, heights[0], heights[1]));
        match change.values() {
            Some((start, end)) => {
                // One shadow is enough.
                tracks.push(Track::new(old.node(), prop::ELEVATION, 0.0, 0.0));
                for (node, surface) in [(old.node(), start), (new.node(), end)] {
                    tracks.push(Track::new(node, prop::BACKGROUND_COLOR, start.color, end.color));
                    if surface.has_corners {
                        tracks.push(Track::new(
                            node,
                            prop::CORNER_RADIUS,
                            start.radius,
                            end.radius,
                        ));
                    }
                }
            }
            // Backgrounds that cannot be blended are cross-faded.
            None => tracks.push(fade(new.node(), [0.0, 1.0], [0.0, FADE_OUT[1] / 2.0])),
        }

        // Scrolling keeps the children of both centred in the surface.
        let growth = (to.size() - from.size()).to_vec2() / 2.0;
        let (old_scroll, new_scroll) = (old.get(prop::SCROLL), new.get(prop::SCROLL));
        tracks.push(Track::new(old.node(), prop::SCROLL, old_scroll, old_scroll - growth));
        tracks.push(Track::new(new.node(), prop::SCROLL, new_scroll + growth, new_scroll));
        for child in change.tree().children(old.node()).filter(|_| lingers) {
            tracks.push(fade(child, [1.0, 0.0], FADE_OUT));
        }
        for child in change.tree().children(new.node()) {
            tracks.push(fade(child, [0.0, 1.0], FADE_IN));
        }
        Ok(())
    }
}

fn fade(node: NodeId, [from, to]: [f32; 2], [begin, end]: [f64; 2]) -> Track {
    Track::from_fn(node, prop::TRANSITION_ALPHA, move |fraction| {
        let within = ((fraction - begin) / (end - begin)).clamp(0.0, 1.0);
        from.blend(&to, Interpolator::ACCELERATE_DECELERATE.sample(within))
    })
}
