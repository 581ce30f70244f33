//! Effects on the nodes that appear or disappear.

use rendernode_animation::{Interpolator, Track};
use rendernode_tree::kurbo::{Affine, Circle, Point, Rect, Vec2};
use rendernode_tree::{Lanes, Property, Value, prop};

use super::during;
use crate::propagation::step_toward;
use crate::setting::Area;
use crate::{Capture, Change, Edge, Effect, NodeState, Presence, Result, Tracks};

/// The track between a property's value on screen and `away`, in the direction that the node takes.
fn come_or_go<T: Value>(
    change: &Change<'_, ()>,
    tracks: &mut Tracks<'_>,
    property: Property<T>,
    away: T,
) -> Track {
    let present = change.subject().get(property);
    if change.presence() == Presence::Disappearing {
        tracks.keep();
        return Track::new(change.node(), property, present, away);
    }
    let lingering = change.start().filter(|start| start.is_drawn());
    Track::new(
        change.node(),
        property,
        lingering.map_or(away, |start| start.get(property)),
        present,
    )
}

/// Moves a node in from `offset` in the root, slowing down, or out to it, speeding up. If it can
/// still be seen there, it fades over the far end of its way.
fn fly(change: &Change<'_, ()>, tracks: &mut Tracks<'_>, offset: Vec2) -> Result<()> {
    const FAR_END: f64 = 0.25;
    let (tree, subject, node) = (change.tree(), change.subject(), change.node());
    let in_parent = subject.to_root().with_translation(Vec2::ZERO).inverse() * offset.to_point();
    let in_parent = if in_parent.is_finite() { in_parent.to_vec2() } else { offset };
    let away = tree.target(node, prop::TRANSLATION)? + in_parent;
    let appears = change.presence() == Presence::Appearing;
    let timed = |mut track: Track| {
        track.set_interpolator(if appears {
            Interpolator::DECELERATE
        } else {
            Interpolator::ACCELERATE
        });
        track
    };
    let track = come_or_go(change, tracks, prop::TRANSLATION, away);
    tracks.push(timed(track));

    let shift = Affine::translate(away - subject.get(prop::TRANSLATION));
    let area = Area::of(tree, node, subject.properties(), shift);
    let alpha = subject.get(prop::TRANSITION_ALPHA);
    if change.is_in_sight(area) && !(appears && change.start().is_some_and(NodeState::is_drawn)) {
        tracks.offer(timed(match appears {
            true => during([0.0, FAR_END], node, prop::TRANSITION_ALPHA, [0.0, alpha]),
            false => during([1.0 - FAR_END, 1.0], node, prop::TRANSITION_ALPHA, [alpha, 0.0]),
        }));
    }
    Ok(())
}

fn farthest_corner(rect: Rect, from: Point) -> f64 {
    let reach = |at: f64, low: f64, high: f64| (at - low).max(high - at);
    reach(from.x, rect.x0, rect.x1).hypot(reach(from.y, rect.y0, rect.y1))
}

pub(crate) struct Fade;

impl Effect for Fade {
    type Values = ();

    fn is_idle(&self, _: Option<&()>, _: Capture<'_>) -> bool {
        true
    }

    fn animate(&self, change: &Change<'_, ()>, tracks: &mut Tracks<'_>) -> Result<()> {
        if change.presence() != Presence::Staying {
            let track = come_or_go(change, tracks, prop::TRANSITION_ALPHA, 0.0);
            tracks.push(track);
        }
        Ok(())
    }
}

pub(crate) struct Slide(pub(crate) Edge);

impl Effect for Slide {
    type Values = ();

    fn is_idle(&self, _: Option<&()>, _: Capture<'_>) -> bool {
        true
    }

    fn animate(&self, change: &Change<'_, ()>, tracks: &mut Tracks<'_>) -> Result<()> {
        match change.presence() {
            Presence::Staying => Ok(()),
            _ => fly(change, tracks, step_toward(self.0, change.root_bounds().size())),
        }
    }
}

pub(crate) struct Explode;

impl Effect for Explode {
    type Values = ();

    fn is_idle(&self, _: Option<&()>, _: Capture<'_>) -> bool {
        true
    }

    fn animate(&self, change: &Change<'_, ()>, tracks: &mut Tracks<'_>) -> Result<()> {
        if change.presence() == Presence::Staying {
            return Ok(());
        }
        // In whole pixels, so that a node half a pixel off the epicentre still counts as on it.
        let root = change.root_bounds();
        let epicenter = change.epicenter().unwrap_or(root.center()).floor();
        let outward = change.subject().center().floor() - epicenter;
        let direction =
            if outward == Vec2::ZERO { Vec2::new(0.0, 1.0) } else { outward.normalize() };
        fly(change, tracks, (direction * farthest_corner(root, epicenter)).round())
    }
}

pub(crate) struct Reveal;

impl Effect for Reveal {
    type Values = ();

    fn is_idle(&self, _: Option<&()>, _: Capture<'_>) -> bool {
        true
    }

    fn animate(&self, change: &Change<'_, ()>, tracks: &mut Tracks<'_>) -> Result<()> {
        if change.presence() == Presence::Staying {
            return Ok(());
        }
        let subject = change.subject();
        let bounds = subject.get(prop::SIZE).to_rect();
        let area = Area::of(change.tree(), change.node(), subject.properties(), subject.to_root());
        let to_local = area.space.inverse();
        let epicenter = change.epicenter().map(|epicenter| to_local * epicenter);
        let center = epicenter.filter(|center| center.is_finite()).unwrap_or(bounds.center());
        let circle = |radius| Some(Circle::new(center, radius)).to_lanes();
        // Fully open is no circle at all.
        let mut whole: Lanes = circle(farthest_corner(area.body, center));
        whole[prop::REVEAL.key().kind().lanes() - 1] = 0.0;
        let open = |shown: Option<Circle>| shown.map_or(whole, |circle| Some(circle).to_lanes());

        let (closed, present) = (circle(0.0), open(subject.get(prop::REVEAL)));
        let (from, to) = if change.presence() == Presence::Disappearing {
            tracks.keep();
            (present, closed)
        } else {
            let lingering = change.start().filter(|start| start.is_drawn());
            (lingering.map_or(closed, |start| open(start.get(prop::REVEAL))), present)
        };
        tracks.push(Track::from_lanes(change.node(), prop::REVEAL.key(), from, to));
        Ok(())
    }
}
