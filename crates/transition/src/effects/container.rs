//! The container transform: one node grows into another.
//!
//! Both nodes are drawn, the old over the new, with the same bounds, corners and colour at every
//! moment, so that they read as one surface. The old one then fades, which uncovers the new content.

use rendernode_animation::{Blend, Interpolator, Track};
use rendernode_tree::{Color, NodeId, Property, prop};

use super::bounds::morph;
use crate::{Capture, Change, Effect, NodeState, Presence, Result, Tracks};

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
        cross_surfaces(change, [old, new], tracks);

        // The children of both stay centred in the surface.
        let (tree, growth) = (change.tree(), (to.size() - from.size()).to_vec2() / 2.0);
        for child in tree.children(old.node()) {
            let shift = tree.get(child, prop::TRANSLATION)?;
            tracks.push(Track::new(child, prop::TRANSLATION, shift, shift + growth));
            let alpha = tree.get(child, prop::TRANSITION_ALPHA)?;
            tracks.push(during(FADE_OUT, child, prop::TRANSITION_ALPHA, [alpha, 0.0]));
        }
        for child in tree.children(new.node()) {
            let shift = tree.target(child, prop::TRANSLATION)?;
            tracks.push(Track::new(child, prop::TRANSLATION, shift - growth, shift));
            tracks.push(during(FADE_IN, child, prop::TRANSITION_ALPHA, [0.0, 1.0]));
        }
        Ok(())
    }
}

/// Gives both nodes the same corners, colour and height, with one shadow, and fades the old one.
fn cross_surfaces(
    change: &Change<'_, Surface>,
    states: [NodeState<'_>; 2],
    tracks: &mut Tracks<'_>,
) {
    let [old, new] = states.map(NodeState::node);
    let [from, to] = states.map(|state| state.get(prop::ELEVATION));
    for node in [old, new] {
        tracks.push(Track::new(node, prop::ELEVATION, from, to));
    }
    let lingers = change.values().is_some_and(|(start, end)| start.has_corners && !end.has_corners);
    let (exit, alpha) =
        (if lingers { LATE_FADE_OUT } else { FADE_OUT }, states[0].get(prop::TRANSITION_ALPHA));
    tracks.push(during(exit, old, prop::TRANSITION_ALPHA, [alpha, 0.0]));

    let Some((start, end)) = change.values() else {
        // Backgrounds that cannot be blended are cross-faded.
        return tracks.push(during(
            [0.0, FADE_OUT[1] / 2.0],
            new,
            prop::TRANSITION_ALPHA,
            [0.0, 1.0],
        ));
    };
    for (node, surface) in [(old, start), (new, end)] {
        tracks.push(Track::new(node, prop::BACKGROUND_COLOR, start.color, end.color));
        if surface.has_corners {
            tracks.push(Track::new(node, prop::CORNER_RADIUS, start.radius, end.radius));
        }
    }
    // The node that has the right shape casts the shadow. The other is sunk, deep enough for a
    // height that overshoots.
    let (sunk, rest) = (-2.0 * from.max(to), states[1].get(prop::TRANSLATION_Z));
    tracks.push(match lingers {
        true => during(exit, new, prop::TRANSLATION_Z, [sunk, rest]),
        false => Track::new(old, prop::TRANSLATION_Z, sunk, sunk),
    });
}

/// A change that takes only a part of the way.
fn during(
    [begin, end]: [f64; 2],
    node: NodeId,
    property: Property<f32>,
    [from, to]: [f32; 2],
) -> Track {
    Track::from_fn(node, property, move |fraction| {
        let within = ((fraction - begin) / (end - begin)).clamp(0.0, 1.0);
        from.blend(&to, Interpolator::ACCELERATE_DECELERATE.sample(within))
    })
}
