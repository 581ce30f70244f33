//! The container transform: one node grows into another.
//!
//! The new node makes the way, and the old one lies on it with the same geometry, corners and colour
//! at every moment. Early on, the two are cross-faded in such a way that together they always cover
//! as much as one would. So they read as one surface, even if that is translucent.

use rendernode_animation::{Blend, Track};
use rendernode_tree::{Color, NodeId, Properties, prop};

use super::bounds::{blend_transforms, morph};
use super::{during, eased};
use crate::{Capture, Change, Effect, NodeState, Result, Tracks};

pub(crate) struct ContainerTransform;

#[derive(Clone, Copy)]
pub(crate) struct Surface {
    /// `None` for a gradient or a picture.
    color: Option<Color>,
    radius: f32,
    /// False for an oval, whose corners cannot be changed.
    has_corners: bool,
    /// Whether its shadow has the shape of its background.
    has_plain_shadow: bool,
}

/// The parts of the way over which the old content goes and the new content comes.
const FADE_OUT: [f64; 2] = [0.0, 0.35];
const FADE_IN: [f64; 2] = [0.25, 0.9];
/// When the surfaces cross if only the old one can take the shapes in between.
const LATE_FADE_OUT: [f64; 2] = [0.7, 1.0];
/// Fills count as at most this opaque, which no pixel can tell from 1.
const NEARLY_OPAQUE: f64 = 0.998;

impl Effect for ContainerTransform {
    type Values = Surface;

    fn is_idle(&self, _: Option<&Surface>, _: Capture<'_>) -> bool {
        true
    }

    fn capture(&self, node: Capture<'_>) -> Option<Surface> {
        node.tree().keys(node.node()).ok()?.name.as_ref()?;
        let round = (node.get(prop::SIZE)?.min_side() / 2.0) as f32;
        let corners = node.get(prop::CORNER_RADIUS);
        let (radius, has_corners) = (corners.map_or(round, |r| r.min(round)), corners.is_some());
        let has_plain_shadow = node.tree().has_content_outline(node.node());
        Some(Surface {
            color: node.get(prop::BACKGROUND_COLOR),
            radius,
            has_corners,
            has_plain_shadow,
        })
    }

    fn animate(&self, change: &Change<'_, Surface>, tracks: &mut Tracks<'_>) -> Result<()> {
        let (Some(old), Some(new), Some((from, to)), Some((start, end))) =
            (change.start(), change.end(), change.bounds(), change.values())
        else {
            return Ok(());
        };
        if old.node() == new.node() || !old.is_drawn() || !new.is_drawn() {
            return Ok(());
        }
        let lingering = change.lingering().map(NodeState::properties);
        tracks.merge(cross([old, new], lingering, [start, end]))?;

        morph(new.node(), (from, to), change.path_motion(), tracks)?;
        blend_transforms(change, [old, new], &[prop::ALPHA, prop::ELEVATION], tracks)?;
        if let Some((from, to)) = start.color.zip(end.color) {
            tracks.push(Track::new(new.node(), prop::BACKGROUND_COLOR, from, to));
        }
        let rounded = [(new, end), (old, start)].into_iter().find(|(_, it)| it.has_corners);
        if let Some((state, _)) = rounded {
            tracks.push(Track::new(state.node(), prop::CORNER_RADIUS, start.radius, end.radius));
        }

        // The children of both stay centred in the surface, unless another effect sees to them.
        let (tree, growth) = (change.tree(), (to.size() - from.size()).to_vec2() / 2.0);
        for child in tree.children(old.node()) {
            let shift = tree.get(child, prop::TRANSLATION)?;
            tracks.offer(Track::new(child, prop::TRANSLATION, shift, shift + growth));
            let alpha = tree.get(child, prop::TRANSITION_ALPHA)?;
            tracks.offer(during(FADE_OUT, child, prop::TRANSITION_ALPHA, [alpha, 0.0]));
        }
        for child in tree.children(new.node()) {
            let shift = tree.target(child, prop::TRANSLATION)?;
            tracks.offer(Track::new(child, prop::TRANSLATION, shift - growth, shift));
            tracks.offer(during(FADE_IN, child, prop::TRANSITION_ALPHA, [0.0, 1.0]));
        }
        Ok(())
    }
}

/// Cross-fades the two nodes, and hands the shadow from the one to the other. `lingering` is what
/// the new one shows if it is still there from the way out.
fn cross(
    states: [NodeState<'_>; 2],
    lingering: Option<&Properties>,
    [start, end]: [&Surface; 2],
) -> [Track; 4] {
    let ([old, new], [from, to]) = (states.map(NodeState::node), states.map(NodeState::properties));
    let window = if start.has_corners && !end.has_corners { LATE_FADE_OUT } else { FADE_OUT };
    let fills = start.color.zip(end.color).map(|(a, b)| [a, b].map(|it| it.components[3]));
    let (fills, alphas) = (fills.unwrap_or([1.0; 2]), [from, to].map(|it| it.get(prop::ALPHA)));
    let cover = move |fraction| {
        let cover = fills[0].blend(&fills[1], fraction) * alphas[0].blend(&alphas[1], fraction);
        f64::from(cover).clamp(1e-3, NEARLY_OPAQUE)
    };
    // What the two let through multiplies, so each takes a power of what one would let through.
    let opacity = move |fraction, share: f64| {
        let cover = cover(fraction);
        (1.0 - (1.0 - cover).powf(share)) / cover
    };
    let (going, coming) = (
        from.get(prop::TRANSITION_ALPHA),
        [
            lingering.map_or(0.0, |it| it.get(prop::TRANSITION_ALPHA)),
            to.get(prop::TRANSITION_ALPHA),
        ],
    );
    let fade_out = move |f| 0.0.blend(&going, opacity(f, 1.0 - eased(window, f)));
    let fade_in = move |f| coming[0].blend(&coming[1], opacity(f, eased(window, f)));

    // Shadows fade with their nodes. Those of opaque nodes would add up to two, so only one casts.
    let middle = f64::midpoint(window[0], window[1]);
    let is_solid = cover(middle) > 0.9 && start.has_plain_shadow && end.has_plain_shadow;
    let heights = [from, to].map(|it| it.get(prop::ELEVATION));
    let are_alike = start.has_corners
        && end.has_corners
        && from.get(prop::TRANSLATION_Z).max(0.0) == to.get(prop::TRANSLATION_Z);
    let handover = if is_solid && are_alike { [middle, middle + 1e-9] } else { window };
    let shadow = |node, casts| shadow(node, heights, handover, casts);
    let present = |it: &Properties| Cast::of(heights[0], it.get(prop::TRANSLATION_Z));
    let (was, rest) = (present(from), Cast { share: 1.0, lift: to.get(prop::TRANSLATION_Z) });
    let idle = |cast| Cast { share: 0.0, ..cast };
    // Through a translucent fill even the lowest shadow shows, so one that has none gets none.
    let [going, coming] = match is_solid {
        true => [[was, idle(was)], [idle(rest), rest]],
        false => [(from, was), (to, rest)]
            .map(|(it, cast)| [if it.z() > 0.0 { cast } else { idle(cast) }; 2]),
    };
    [
        Track::from_fn(old, prop::TRANSITION_ALPHA, fade_out),
        Track::from_fn(new, prop::TRANSITION_ALPHA, fade_in),
        shadow(old, going),
        shadow(new, [lingering.map_or(coming[0], present), coming[1]]),
    ]
}

/// How a node casts: from this share of the surface's elevation plus its own lift.
#[derive(Clone, Copy)]
struct Cast {
    share: f32,
    lift: f32,
}

impl Cast {
    fn of(elevation: f32, translation_z: f32) -> Self {
        match translation_z < 0.0 {
            true => Self { share: (1.0 + translation_z / elevation).clamp(0.0, 1.0), lift: 0.0 },
            false => Self { share: 1.0, lift: translation_z },
        }
    }
}

fn shadow(node: NodeId, heights: [f32; 2], window: [f64; 2], [from, to]: [Cast; 2]) -> Track {
    // Deep enough for a height that overshoots.
    let sunk = -2.0 * heights[0].max(heights[1]).max(0.0);
    Track::from_fn(node, prop::TRANSLATION_Z, move |fraction| {
        let (height, within) = (heights[0].blend(&heights[1], fraction), eased(window, fraction));
        match from.share.blend(&to.share, within) {
            ..=0.0 => sunk,
            share => from.lift.blend(&to.lift, within) * share - height * (1.0 - share),
        }
    })
}
