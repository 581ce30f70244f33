//! Children that are tied to each other both ways, and share the room between the two outer ties.

use super::item::{Item, Sizing};
use super::solver::{Solver, TINY};
use crate::ChainStyle;
use crate::terms::{HIGH, LOW, X};

/// A member that takes a share by weight.
struct Sharer {
    /// Its place in the chain.
    place: usize,
    weight: f64,
    min: f64,
    max: f64,
}

impl Solver<'_, '_, '_> {
    pub(super) fn place_chain(&mut self, members: &[usize], axis: usize) {
        let plan = self.plan;
        let item = |place: usize| &plan.items[members[place]][axis];
        let last = members.len() - 1;
        // Those at the two ends belong to the span.
        let margin = |place: usize, end: usize| match item(place).links()[end] {
            Some(link) if (place, end) != (0, LOW) && (place, end) != (last, HIGH) => link.margin,
            _ => 0.0,
        };
        let margins: f64 = (0..=last).map(|place| margin(place, LOW) + margin(place, HIGH)).sum();
        let ties = [item(0).links()[LOW], item(last).links()[HIGH]];
        let [low, high] = self.span(ties, axis);
        let room = low.zip(high).map(|(low, high)| high - low - margins);
        let lengths = self.lengths(members, axis, room);
        let total: f64 = lengths.iter().sum();

        let (mut at, gap) = match (low, room) {
            (Some(low), Some(room)) => {
                self.should_fit(axis, room - total);
                let head = item(if axis == X && self.job.rtl { last } else { 0 });
                let visible = (0..=last).filter(|&place| !item(place).gone).count();
                let (lead, gap) = spacing(head, visible, room - total);
                (low + lead, gap)
            }
            _ => (low.or(high.map(|high| high - total - margins)).unwrap_or(0.0), 0.0),
        };
        let start = at;
        let mut after_visible = false;
        for (place, (&member, length)) in members.iter().zip(lengths).enumerate() {
            let visible = !item(place).gone;
            at += margin(place, LOW) + if visible && after_visible { gap } else { 0.0 };
            self.set(member, axis, at, length);
            at += length + margin(place, HIGH);
            after_visible |= visible;
        }
        self.should_be_inside(axis, [start, at], ties[HIGH]);
    }

    fn lengths(&mut self, members: &[usize], axis: usize, room: Option<f64>) -> Vec<f64> {
        let (mut lengths, mut sharers, mut shrinkers) = (Vec::new(), Vec::new(), Vec::new());
        for (place, &member) in members.iter().enumerate() {
            let Item { sizing, weight, .. } = self.plan.items[member][axis];
            if room.is_some() && matches!(sizing, Sizing::Spread | Sizing::Fit(_)) {
                let [min, max] = self.limits(member, axis);
                sharers.push(Sharer { place, weight, min, max });
                lengths.push(min);
                continue;
            }
            lengths.push(self.length(member, axis, None));
            if sizing == Sizing::Shrink && !self.is_searching(axis) {
                shrinkers.push((place, lengths[place] - self.limits(member, axis)[LOW]));
            }
        }
        let spare = room.map_or(0.0, |room| room - lengths.iter().sum::<f64>());
        let give: f64 = shrinkers.iter().map(|(_, give)| give).sum();
        if spare < 0.0 && give > 0.0 {
            for (place, own) in shrinkers {
                lengths[place] -= own * (-spare / give).min(1.0);
            }
        }
        sharers.retain(|sharer| sharer.weight > 0.0);
        let unit = unit_share(&mut sharers, spare);
        for sharer in &sharers {
            lengths[sharer.place] = (unit * sharer.weight).max(sharer.min);
            if sharer.min > unit * sharer.weight + TINY && sharers.len() > 1 {
                self.overruled.push(members[sharer.place]);
            }
        }
        lengths
    }
}

/// The length of a weight of 1, if `spare` is left when every sharer has its minimum.
///
/// Weights are strict proportions: one member's maximum holds all the others back.
fn unit_share(sharers: &mut [Sharer], spare: f64) -> f64 {
    let floor = |sharer: &Sharer| sharer.min / sharer.weight;
    sharers.sort_by(|a, b| floor(b).total_cmp(&floor(a)));
    let mut room = spare + sharers.iter().map(|sharer| sharer.min).sum::<f64>();
    let mut weights: f64 = sharers.iter().map(|sharer| sharer.weight).sum();
    let cap = sharers.iter().map(|sharer| sharer.max / sharer.weight).fold(f64::INFINITY, f64::min);
    for sharer in sharers {
        if room / weights >= floor(sharer) {
            return (room / weights).min(cap);
        }
        room -= sharer.min;
        weights -= sharer.weight;
    }
    0.0
}

/// The room before the first visible member, and that between one and the next.
fn spacing(head: &Item, visible: usize, spare: f64) -> (f64, f64) {
    let count = visible as f64;
    match head.style {
        style if style == ChainStyle::Packed || visible <= 1 => (head.bias * spare, 0.0),
        _ if spare < 0.0 => (spare / 2.0, 0.0),
        ChainStyle::SpreadInside => (0.0, spare / (count - 1.0)),
        _ => (spare / (count + 1.0), spare / (count + 1.0)),
    }
}
