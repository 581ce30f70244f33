//! Effects on the nodes that appear or disappear.

use rendernode_animation::{Interpolator, Track};
use rendernode_tree::kurbo::{Circle, Point, Rect, Vec2};
use rendernode_tree::{Lanes, Property, Value, prop};

use crate::propagation::step_toward;
use crate::{Change, Edge, Effect, Presence, Result, Tracks};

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

/// Moves a node in from `offset`, slowing down, or out to it, speeding up.
fn fly(change: &Change<'_, ()>, tracks: &mut Tracks<'_>, offset: Vec2) -> Result<()> {
    let home = change.tree().target(change.node(), prop::TRANSLATION)?;
    let mut track = come_or_go(change, tracks, prop::TRANSLATION, home + offset);
    track.set_interpolator(match change.presence() {
        Presence::Appearing => Interpolator::DECELERATE,
        _ => Interpolator::ACCELERATE,
    });
    tracks.push(track);
    Ok(())
}

fn farthest_corner(rect: Rect, from: Point) -> f64 {
    let reach = |at: f64, low: f64, high: f64| (at - low).max(high - at);
    reach(from.x, rect.x0, rect.x1).hypot(reach(from.y, rect.y0, rect.y1))
}

pub(crate) struct Fade;

impl Effect for Fade {
    type Values = ();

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

    fn animate(&self, change: &Change<'_, ()>, tracks: &mut Tracks<'_>) -> Result<()> {
        if change.presence() == Presence::Staying {
            return Ok(());
        }
        let subject = change.subject();
        let (bounds, corner) = (subject.get(prop::SIZE).to_rect(), subject.get(prop::POSITION));
        let to_local = subject
            .to_root()
            .pre_translate(corner.to_vec2() + subject.get(prop::TRANSLATION))
            .inverse();
        let epicenter = change.epicenter().map(|epicenter| to_local * epicenter);
        let center = epicenter.filter(|center| center.is_finite()).unwrap_or(bounds.center());
        let circle = |radius| Some(Circle::new(center, radius)).to_lanes();
        // Fully open is no circle at all, so that the outline clips again.
        let mut whole: Lanes = circle(farthest_corner(bounds, center));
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
