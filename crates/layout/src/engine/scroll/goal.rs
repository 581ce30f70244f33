//! Scrolling to a place: one that the program names, or one that a scroller snaps to.
//!
//! A place is looked up again in each frame until it is reached, since layout may move it, and in
//! a lazy list it is only estimated until the rows before it have been measured.

use std::time::Duration;

use rendernode_animation::Animations;
use rendernode_tree::kurbo::Vec2;
use rendernode_tree::{NodeId, Tree, Visibility, prop};

use super::Scroller;
use super::gestures::outward;
use super::glide::{CALM, Glide, Kind, reach};
use crate::terms::{HIGH, LOW};
use crate::{Container, Error, Layout, Result, Snap};

/// In pixels a second. A faster release goes on to the next stop, even if the last is nearer.
const FLICK: f64 = 300.0;

/// How long a touchpad rests before the scroller snaps.
const LULL: Duration = Duration::from_millis(150);

/// A lazy list glides no further than this many times its length, and leaps over the rest.
const LONGEST_GLIDE: f64 = 3.0;

/// Where [`Layout::scroll_to`] goes, and how. By default it jumps there, and puts the place at the
/// start of the view.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct ScrollTo {
    place: Place,
    /// `None` moves as little as it can.
    align: Option<f64>,
    /// The angular frequency of its spring.
    spring: Option<f64>,
    under_way: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Place {
    Offset(f64),
    Node(NodeId),
    Item(usize),
}

impl ScrollTo {
    /// To this [offset](Layout::scroll_offset), or as near as it can. Infinity is the end.
    pub fn offset(offset: f64) -> Self {
        Self::new(Place::Offset(offset))
    }

    /// To a node at any depth inside it.
    pub fn node(node: NodeId) -> Self {
        Self::new(Place::Node(node))
    }

    /// To the item of a lazy list at this index, or to the last.
    pub fn item(index: usize) -> Self {
        Self::new(Place::Item(index))
    }

    /// Where in the view a node or an item comes to lie: 0 is the start, 0.5 the middle, 1 the end.
    pub fn with_align(self, align: f64) -> Self {
        Self { align: Some(align), ..self }
    }

    /// Moves no further than it takes to bring a node or an item into view.
    pub fn nearest(self) -> Self {
        Self { align: None, ..self }
    }

    /// Glides there. A press or the wheel stops it.
    pub fn animated(self) -> Self {
        Self { spring: Some(CALM), ..self }
    }

    fn new(place: Place) -> Self {
        Self { place, align: Some(0.0), spring: None, under_way: false }
    }

    /// The item that a lazy list is to keep in place while it measures the others.
    pub(in crate::engine) fn leaps_to(self) -> Option<usize> {
        match (self.place, self.spring) {
            (Place::Item(index), None) => Some(index),
            _ => None,
        }
    }

    /// Whether it is about to leave the rows that there are, wherever they lie.
    pub(in crate::engine) fn is_about_to_leap(self) -> bool {
        !self.under_way && self.spring.is_none() && !matches!(self.place, Place::Node(_))
    }

    /// Follows an item that the edit of a list has moved.
    pub(in crate::engine) fn renumber(&mut self, by: isize) {
        if let (Place::Item(index), true) = (&mut self.place, self.under_way) {
            *index = index.saturating_add_signed(by);
        }
    }
}

impl Layout {
    /// Scrolls in the next [`update_scrolling`](Self::update_scrolling), when all is laid out.
    pub fn scroll_to(&mut self, tree: &Tree, node: NodeId, to: ScrollTo) -> Result<()> {
        let scroller = self.scroller(tree, node)?;
        let broken = match to.place {
            _ if to.align.is_some_and(|align| !align.is_finite()) => ("an alignment", "be finite"),
            Place::Offset(offset) if offset.is_nan() => ("an offset", "be a number"),
            Place::Item(_) if scroller.list.is_none() => return Err(Error::NoItems(node)),
            Place::Node(inner) if !outward(tree, inner).skip(1).any(|above| above == node) => {
                tree.check(inner)?;
                ("a node that is scrolled to", "be inside the scroll layout")
            }
            _ => {
                scroller.goal = Some(to);
                return Ok(());
            }
        };
        Err(Error::Invalid(broken.0, broken.1))
    }

    /// Lets each scroll layout around `node` glide as far as it takes to show it.
    pub fn scroll_into_view(&mut self, tree: &Tree, node: NodeId) -> Result<()> {
        tree.check(node)?;
        for above in outward(tree, node).skip(1) {
            if matches!(self.container(above), Some(Container::Scroll(_))) {
                self.scroll_to(tree, above, ScrollTo::node(node).nearest().animated())?;
            }
        }
        Ok(())
    }

    /// Takes a scroller on toward its goal. Returns whether the offset leapt.
    pub(super) fn pursue(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        node: NodeId,
        ended: Option<Glide>,
    ) -> Result<bool> {
        // An outer scroller has to know where the inner ones are going.
        if let Some(Place::Node(inner)) = self.scrollers[&node].goal.map(|goal| goal.place) {
            let between: Vec<_> = outward(tree, inner).take_while(|&it| it != node).collect();
            let is_new = |it: &Scroller| it.goal.is_some_and(|goal| !goal.under_way);
            let is_inside = between.last().and_then(|&top| tree.parent(top)) == Some(node);
            for inner in between.into_iter().filter(|_| is_inside) {
                if self.scrollers.get(&inner).is_some_and(is_new) {
                    self.steer(tree, animations, inner)?;
                }
            }
        }
        let scroller = self.scroller(tree, node)?;
        let Some(mut goal) = scroller.goal.take() else { return Ok(false) };
        let shown = scroller.shown(tree);
        let taken_over = |glide: Glide| !matches!(glide.kind, Kind::Spring(to) if to == shown);
        if goal.under_way && ended.is_some_and(taken_over) {
            return Ok(false);
        }
        let Some(to) = scroller.look_up(tree, &mut goal) else { return Ok(false) };
        let is_new = !std::mem::replace(&mut goal.under_way, true);
        if is_new && (goal.spring.is_none() || to == shown) {
            scroller.stop(tree, animations);
        }
        let Some(frequency) = goal.spring else {
            // A list is there once the rows around the place have been measured.
            let goes_on = scroller.list.as_ref().is_some_and(|list| !list.is_settled());
            scroller.goal = (goes_on || to != scroller.target(tree)).then_some(goal);
            scroller.leap(tree, to)?;
            animations.note_targets(tree);
            return Ok(scroller.goal.is_some());
        };

        let limit = LONGEST_GLIDE * scroller.length;
        if is_new && scroller.list.is_some() && (to - shown).abs() > limit + 1.0 {
            scroller.stop(tree, animations);
            scroller.leap(tree, to - limit.copysign(to - shown))?;
            scroller.goal = Some(goal);
            return Ok(true);
        }
        let aimed_at = scroller.glide.map_or(Kind::Spring(shown), |glide| glide.kind);
        if aimed_at != Kind::Spring(to) {
            let animator = scroller.spring(to, frequency, None)?;
            scroller.start(tree, animations, &animator, Kind::Spring(to))?;
        }
        scroller.goal = scroller.glide.map(|_| goal);
        Ok(false)
    }
}

impl Scroller {
    /// The position for a goal, which from here on has an alignment. `None` if its node is gone.
    fn look_up(&self, tree: &Tree, goal: &mut ScrollTo) -> Option<f64> {
        let [start, end] = match (goal.place, &self.list) {
            (Place::Offset(offset), _) => return Some(self.clamp(self.origin() + offset)),
            (Place::Node(node), _) => self.stretch_of(tree, node)?,
            (Place::Item(index), list) => list.as_ref()?.stretch_of(self, index)?,
        };
        let [at_start, at_end] =
            [start - self.padding[LOW], end + self.padding[HIGH] - self.length];
        if goal.align.is_none() {
            let now = self.shown(tree);
            if (at_start.min(at_end)..=at_start.max(at_end)).contains(&now) {
                *goal = ScrollTo { place: Place::Offset(now - self.origin()), ..*goal };
                return Some(self.clamp(now));
            }
            goal.align = Some(f64::from((at_end - now).abs() < (at_start - now).abs()));
        }
        Some(self.clamp((at_start + (at_end - at_start) * goal.align?).round()))
    }

    /// Where a node inside begins and ends, by the targets of all between.
    fn stretch_of(&self, tree: &Tree, node: NodeId) -> Option<[f64; 2]> {
        let mut corner = Vec2::ZERO;
        for above in outward(tree, node) {
            if above == self.node {
                let size = tree.target(node, prop::SIZE).ok()?;
                let (low, length) = [(corner.x, size.width), (corner.y, size.height)][self.axis()];
                let start = if self.is_mirrored() { self.length - low - length } else { low };
                return Some([start, start + length]);
            }
            let targets = tree.targets(above).ok()?;
            corner += targets.get(prop::POSITION).to_vec2();
            if above != node {
                corner -= targets.get(prop::SCROLL);
            }
        }
        None
    }

    /// Goes to a position at once.
    fn leap(&mut self, tree: &mut Tree, to: f64) -> Result<()> {
        let distance = to - self.target(tree);
        if distance != 0.0 {
            self.pull = 0.0;
            let covered = self.prepare_leap(distance);
            self.set(tree, to - covered)?;
        }
        Ok(())
    }

    /// The page that it rests on, if it snaps to pages.
    pub(super) fn page_at_rest(&self, tree: &Tree) -> Option<f64> {
        let page = self.target(tree) / self.length;
        let rests = self.options.snap == Some(Snap::Pages) && !self.is_animated(tree);
        (rests && page.fract() == 0.0).then_some(page)
    }

    /// The last stop at or before a position, and the first after it. Both ends are stops too.
    fn stops_around(&self, tree: &Tree, position: f64) -> [(f64, ScrollTo); 2] {
        let position = self.clamp(position);
        let goals = match (self.options.snap, &self.list) {
            (Some(Snap::Items), Some(list)) => {
                list.items_around(self, position).map(|index| index.map(ScrollTo::item))
            }
            (Some(Snap::Items), None) => {
                let mut children = tree.children(self.node);
                let only = children.next().filter(|_| children.next().is_none());
                let stops = tree.children(only.unwrap_or(self.node)).filter_map(|item| {
                    let [start, _] = self.stretch_of(tree, item)?;
                    let shows = tree.visibility(item) != Ok(Visibility::Gone);
                    shows.then_some((start - self.padding[LOW], item))
                });
                let (before, after): (Vec<_>, Vec<_>) = stops.partition(|stop| stop.0 <= position);
                let order = |a: &(f64, _), b: &(f64, _)| a.0.total_cmp(&b.0);
                [before.into_iter().max_by(order), after.into_iter().min_by(order)]
                    .map(|stop| stop.map(|(_, item)| ScrollTo::node(item)))
            }
            _ => {
                let page = ((position - self.origin()) / self.length.max(1.0)).floor();
                [page, page + 1.0].map(|page| Some(ScrollTo::offset(page * self.length)))
            }
        };
        [(goals[LOW], f64::NEG_INFINITY), (goals[HIGH], f64::INFINITY)].map(|(goal, end)| {
            let mut goal = goal.unwrap_or(ScrollTo::offset(end)).animated();
            (self.look_up(tree, &mut goal).unwrap_or(position), goal)
        })
    }

    fn nearest_stop(&self, tree: &Tree, position: f64) -> (f64, ScrollTo) {
        let [before, after] = self.stops_around(tree, position);
        if position - before.0 <= after.0 - position { before } else { after }
    }

    fn next_stop(&self, tree: &Tree, position: f64, heading: f64) -> (f64, ScrollTo) {
        self.stops_around(tree, position + 0.5_f64.copysign(heading))[usize::from(heading > 0.0)]
    }

    /// Glides to the stop that a release at this velocity means.
    pub(super) fn snap(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        velocity: f64,
    ) -> Result<()> {
        let (from, by_pages) = (self.shown(tree), self.options.snap == Some(Snap::Pages));
        let (mut to, mut goal) =
            self.nearest_stop(tree, if by_pages { from } else { from + reach(velocity) });
        if velocity.abs() >= FLICK && (to - from) * velocity <= 0.0 {
            (to, goal) = self.next_stop(tree, from, velocity);
        }
        if to == from {
            return Ok(());
        }
        // At this frequency the spring only slows down, as a fling would.
        let coasting = (velocity / (to - from)).clamp(CALM / 3.0, 2.0 * CALM);
        let frequency =
            if by_pages || velocity.abs() < FLICK { coasting.max(CALM) } else { coasting };
        self.goal = Some(ScrollTo { spring: Some(frequency), under_way: true, ..goal });
        self.start(tree, animations, &self.spring(to, frequency, Some(velocity))?, Kind::Spring(to))
    }

    /// Goes on to the next stop, for a notch of the wheel.
    pub(super) fn step_to_stop(&mut self, tree: &Tree, heading: f64) {
        // Notches add up, but for pages only once the last has nearly come: touchpads send bursts.
        let from = match self.options.snap {
            Some(Snap::Pages) => self.nearest_stop(tree, self.shown(tree)).0,
            _ => self.target(tree),
        };
        self.goal = Some(self.next_stop(tree, from, heading).1);
    }

    /// Snaps, if it does that, unless it is moved again first.
    pub(super) fn snap_soon(&mut self, tree: &mut Tree, animations: &mut Animations) -> Result<()> {
        if self.options.snap.is_none() {
            return Ok(());
        }
        let (to, goal) = self.nearest_stop(tree, self.shown(tree));
        self.goal = Some(ScrollTo { under_way: true, ..goal });
        let animator = self.spring(to, CALM, None)?.with_delay(LULL);
        self.start(tree, animations, &animator, Kind::Spring(to))
    }
}
