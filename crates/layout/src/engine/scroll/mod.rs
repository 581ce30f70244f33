//! Scrolling: how far a [`ScrollLayout`] can go, and all that follows its offset.
//!
//! Places along a scroller's axis are counted in reading order here, so they are its `SCROLL`
//! negated in one that reads from right to left. Only scrollers that are *awake* cost anything in a
//! frame: those that were laid out or moved, and those that still move.

mod gestures;
mod glide;
mod goal;
mod indicator;

use std::ops::{Range, RangeInclusive};

use rendernode_animation::{AnimationId, Animations, Rail};
use rendernode_input::{DragAxis, Input};
use rendernode_tree::{NodeId, Property, Tree, Value, prop};

pub use goal::ScrollTo;

use super::Layout;
use super::job::Solution;
use super::lazy::{List, Row};
use crate::terms::{HIGH, LOW, X};
use crate::{Axis, Container, Error, Result, ScrollLayout};
use gestures::Stroke;
use glide::Glide;
use indicator::Indicator;

/// How often the lists may ask for rows in one update. That is enough for thousands of them.
const MAX_ROUNDS: u32 = 80;

#[derive(Debug)]
pub(super) struct Scroller {
    pub(super) node: NodeId,
    options: ScrollLayout,
    /// Whether it has been laid out, without which the measures below mean nothing.
    placed: bool,
    pub(super) rtl: bool,
    /// Its length, and its padding at both ends.
    pub(super) length: f64,
    pub(super) padding: [f64; 2],
    /// The least and the greatest position.
    pub(super) range: [f64; 2],
    /// The position that was last given to it, with the digits that `SCROLL` has no room for.
    exact: f64,
    /// The position that it showed at the end of the last update.
    pub(super) seen: f64,
    /// How far a finger has gone past an elastic end.
    pull: f64,
    stroke: Option<Stroke>,
    /// Whether a stroke has moved or stopped it, and has yet to let go.
    disturbed: bool,
    glide: Option<Glide>,
    pub(super) goal: Option<ScrollTo>,
    /// Animations, each with the offsets at which it is at its start and at its end.
    ties: Vec<(AnimationId, [f64; 2])>,
    indicator: Option<Indicator>,
    pub(super) list: Option<Box<List>>,
    /// What the input was last told.
    connected: Option<DragAxis>,
    awake: bool,
}

impl Scroller {
    fn new(node: NodeId, options: ScrollLayout) -> Self {
        Self {
            node,
            options,
            placed: false,
            rtl: false,
            length: 0.0,
            padding: [0.0; 2],
            range: [0.0; 2],
            exact: 0.0,
            seen: 0.0,
            pull: 0.0,
            stroke: None,
            disturbed: false,
            glide: None,
            goal: None,
            ties: Vec::new(),
            indicator: None,
            list: None,
            connected: None,
            awake: false,
        }
    }

    pub(super) fn axis(&self) -> usize {
        self.options.axis as usize
    }

    pub(super) fn property(&self) -> Property<f32> {
        if self.options.axis == Axis::Horizontal { prop::SCROLL_X } else { prop::SCROLL_Y }
    }

    pub(super) fn is_mirrored(&self) -> bool {
        self.rtl && self.axis() == X
    }

    /// Turns a position into a value of `SCROLL`, and back.
    pub(super) fn turn(&self, number: f64) -> f64 {
        if self.is_mirrored() { 0.0 - number } else { number }
    }

    /// The position whose offset is zero.
    fn origin(&self) -> f64 {
        if self.list.is_some() { self.range[LOW] } else { 0.0 }
    }

    pub(super) fn clamp(&self, position: f64) -> f64 {
        position.clamp(self.range[LOW], self.range[HIGH])
    }

    /// Whether it is in range, as nearly as `SCROLL` can tell.
    fn allows(&self, position: f64) -> bool {
        self.clamp(position) as f32 == position as f32
    }

    fn refine(&self, scroll: rendernode_tree::Result<f32>) -> f64 {
        let position = self.turn(scroll.unwrap_or_default().into());
        if self.exact as f32 == position as f32 { self.exact } else { position }
    }

    pub(super) fn shown(&self, tree: &Tree) -> f64 {
        self.refine(tree.get(self.node, self.property()))
    }

    pub(super) fn target(&self, tree: &Tree) -> f64 {
        self.refine(tree.target(self.node, self.property()))
    }

    pub(super) fn is_animated(&self, tree: &Tree) -> bool {
        tree.is_held(self.node, self.property().key())
    }

    /// Whether it is going somewhere by itself.
    pub(super) fn needs_steering(&self) -> bool {
        self.goal.is_some() || self.glide.is_some()
    }

    pub(super) fn set(&mut self, tree: &mut Tree, position: f64) -> rendernode_tree::Result<()> {
        self.exact = position;
        tree.set(self.node, self.property(), self.turn(position) as f32)
    }

    /// Brings back an offset that has left the range, unless it is on its way back or is pulled.
    pub(super) fn confine(&mut self, tree: &mut Tree) -> rendernode_tree::Result<()> {
        let (shown, target) = (self.shown(tree), self.target(tree));
        let strays = !self.allows(target) && self.clamp(shown) == self.clamp(target);
        if strays && self.pull == 0.0 { self.set(tree, self.clamp(target)) } else { Ok(()) }
    }

    /// Keeps an animation of the offset within the range, and returns the least and the greatest
    /// position that it may show from here on.
    pub(super) fn fence(&mut self, tree: &mut Tree, animations: &Animations) -> Result<[f64; 2]> {
        let (key, target) = (self.property().key(), self.target(tree));
        // A transition sets out from the range that there was.
        let in_transition = animations.is_followed(self.node, Some(key));
        if !self.allows(target) && self.pull == 0.0 {
            let write = if in_transition { Tree::set_lanes } else { Tree::aim };
            write(tree, self.node, key, (self.turn(self.clamp(target)) as f32).to_lanes())?;
        }
        if in_transition || self.options.elastic && self.glide.is_some() {
            return Ok([f64::NEG_INFINITY, f64::INFINITY]);
        }
        let shown = self.turn(self.clamp(self.shown(tree))) as f32;
        tree.show(self.node, key, shown.to_lanes())?;
        Ok(self.range)
    }

    /// Shows what follows the offset. Returns what a render thread needs to go on with that, if
    /// the offset is animated.
    fn lead(&mut self, tree: &mut Tree, animations: &mut Animations) -> Result<Option<Rail>> {
        let limits = self.is_animated(tree).then(|| self.fence(tree, animations)).transpose()?;
        let (position, origin) = (self.shown(tree), self.origin());
        self.ties.retain(|&(id, [start, end])| {
            let Some(length) = animations.length(id).filter(|_| animations.is_paused(id)) else {
                return false;
            };
            let time =
                length.mul_f64(((position - origin - start) / (end - start)).clamp(0.0, 1.0));
            if animations.play_time(id) != Some(time) {
                animations.seek(tree, id, time);
            }
            true
        });
        let moved = std::mem::replace(&mut self.seen, position) != position;
        self.show_indicator(tree, animations, moved)?;

        let Some([least, most]) = limits else { return Ok(None) };
        // While the app is busy, a fling goes no further than there are rows.
        let [first, last] = self.list.as_ref().map_or([least, most], |list| list.covered(self));
        let [least, most] = [least.max(first).min(position), most.min(last).max(position)];
        let ends = [least, most].map(|end| self.turn(end) as f32);
        let tie = |&(id, ends): &(_, [f64; 2])| (id, ends.map(|end| self.turn(origin + end)));
        Ok(Some(Rail {
            node: self.node,
            property: self.property(),
            limits: if self.is_mirrored() { [ends[HIGH], ends[LOW]] } else { ends },
            rider: self.rider(tree),
            ties: self.ties.iter().map(tie).collect(),
        }))
    }

    /// Frees the nodes that it keeps outside the tree.
    fn retire(&mut self, tree: &mut Tree) {
        self.remove_indicator(tree);
        if let Some(list) = self.list.take() {
            list.free(tree);
        }
    }
}

impl Layout {
    /// The values that a scroll layout's [`SCROLL`](prop::SCROLL) can take along its axis, as of
    /// the last update. They go below zero in one that reads from right to left, so that zero is
    /// the start. In a [lazy list](Self::set_items) the start may be anywhere.
    pub fn scroll_range(&self, node: NodeId) -> Option<RangeInclusive<f64>> {
        let scroller = self.scrollers.get(&node).filter(|scroller| scroller.placed)?;
        let [a, b] = scroller.range.map(|end| scroller.turn(end));
        Some(a.min(b)..=a.max(b))
    }

    /// How far from its start a scroll layout is at this moment. In a lazy list, rows that were
    /// never shown count at their estimated length.
    pub fn scroll_offset(&self, tree: &Tree, node: NodeId) -> Option<f64> {
        self.scrollers.get(&node).map(|scroller| scroller.shown(tree) - scroller.origin())
    }

    /// Pauses an animation and ties it to a scroll layout: it is at its start at the first of the
    /// [`offsets`](Self::scroll_offset), and at its end at the second. Resuming it unties it.
    pub fn tie(
        &mut self,
        tree: &Tree,
        animations: &mut Animations,
        animation: AnimationId,
        node: NodeId,
        offsets: Range<f64>,
    ) -> Result<()> {
        self.check_tie(tree, node, &offsets)?;
        if animations.contains(animation) && animations.length(animation).is_none() {
            return Err(Error::Invalid("an animation that is tied to a scroll", "have an end"));
        }
        for scroller in self.scrollers.values_mut() {
            scroller.ties.retain(|(other, _)| *other != animation);
        }
        self.scroller(tree, node)?.ties.push((animation, [offsets.start, offsets.end]));
        animations.pause(animation);
        Ok(())
    }

    /// What [`tie`](Self::tie) checks of its last two arguments.
    #[doc(hidden)]
    pub fn check_tie(&mut self, tree: &Tree, node: NodeId, offsets: &Range<f64>) -> Result<()> {
        if !(offsets.end - offsets.start).is_normal() {
            return Err(Error::Invalid("the offsets of a tie", "be finite and differ"));
        }
        self.scroller(tree, node).map(drop)
    }

    /// Makes the scroll layouts draggable that have something to scroll, and the others not.
    /// [`update_scrolling`](Self::update_scrolling) does this too.
    pub fn connect(&mut self, input: &mut Input) {
        for node in self.unconnected.drain(..) {
            let Some(scroller) = self.scrollers.get_mut(&node) else { continue };
            let axis = [DragAxis::Horizontal, DragAxis::Vertical][scroller.axis()];
            let container = self.entries.get(node).map(|entry| &entry.container);
            let scrolls = matches!(container, Some(Container::Scroll(_)));
            let has_room = scroller.range[LOW] != scroller.range[HIGH] || scroller.disturbed;
            let wanted = (scrolls && has_room).then_some(axis);
            if std::mem::replace(&mut scroller.connected, wanted) != wanted {
                input.set_draggable(node, wanted);
            }
            if !scrolls {
                self.scrollers.remove(&node);
            }
        }
    }

    /// Does all that follows from the offsets of scroll layouts: it steers their glides, finds the
    /// rows that lazy lists need, and moves indicators and tied animations.
    ///
    /// Call it after each [`update`](Self::update), and again after filling each [`Row`] that it
    /// returns. `key` gives the key of the item at an index of a list.
    pub fn update_scrolling(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        input: &mut Input,
        mut key: impl FnMut(NodeId, usize) -> u64,
    ) -> Result<Option<Row>> {
        let result = self.next_row(tree, animations, input, &mut key);
        if matches!(result, Ok(Some(_))) {
            return result;
        }
        self.rounds = 0;
        self.entrants.clear();
        let (mut rails, mut outcome) = (Vec::new(), result);
        self.awake.retain(|node| {
            let Some(scroller) = self.scrollers.get_mut(node) else { return false };
            let list = scroller.list.as_mut();
            let has_strays = list.is_some_and(|list| list.end_update(tree, &mut self.entrants));
            if scroller.placed && tree.contains(*node) {
                match scroller.lead(tree, animations) {
                    Ok(rail) => rails.extend(rail),
                    Err(error) => outcome = outcome.clone().and(Err(error)),
                }
            }
            scroller.awake = has_strays || scroller.is_animated(tree);
            scroller.awake
        });
        animations.set_rails(rails);
        self.connect(input);
        outcome
    }

    fn next_row(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        input: &mut Input,
        key: &mut dyn FnMut(NodeId, usize) -> u64,
    ) -> Result<Option<Row>> {
        loop {
            while let Some(row) = self.to_fill.pop_front() {
                if tree.contains(row.node) {
                    return Ok(Some(row));
                }
            }
            if self.rounds > 0 {
                self.update(tree)?;
            }
            self.rounds += 1;
            let mut restless = None;
            for index in 0.. {
                let Some(&node) = self.awake.get(index) else { break };
                if self.steer(tree, animations, node)?
                    | self.plan_rows(tree, animations, input, node, key)?
                {
                    restless = Some(node);
                }
            }
            match restless {
                None => return Ok(None),
                Some(node) if self.rounds >= MAX_ROUNDS => return Err(Error::EndlessRows(node)),
                Some(_) => {}
            }
        }
    }

    /// The state of a scroll layout, which this wakes.
    pub(super) fn scroller(&mut self, tree: &Tree, node: NodeId) -> Result<&mut Scroller> {
        tree.check(node)?;
        let Some(Container::Scroll(options)) = self.entries.get(node).map(|entry| &entry.container)
        else {
            return Err(Error::NotAScrollLayout(node));
        };
        let new = || Scroller::new(node, options.clone());
        let scroller = self.scrollers.entry(node).or_insert_with(new);
        if !std::mem::replace(&mut scroller.awake, true) {
            self.awake.push(node);
        }
        Ok(scroller)
    }

    /// Takes note of how far the children of a scroll layout reach, and scrolls back within that.
    pub(super) fn fit_scroll(
        &mut self,
        tree: &mut Tree,
        node: NodeId,
        solution: &Solution,
    ) -> rendernode_tree::Result<()> {
        let Some(Container::Scroll(options)) = self.container(node).cloned() else { return Ok(()) };
        let Ok(scroller) = self.scroller(tree, node) else { return Ok(()) };
        let (axis, page) = (options.axis as usize, scroller.page_at_rest(tree));
        (scroller.options, scroller.rtl) = (options, solution.offer.rtl);
        scroller.length = solution.measured.size[axis];
        scroller.padding = solution.padding[axis];
        let mut range = reach(solution, axis);
        if scroller.is_mirrored() {
            scroller.padding.reverse();
            range = [0.0 - range[HIGH], 0.0 - range[LOW]];
        }
        let is_first = !std::mem::replace(&mut scroller.placed, true);
        match &mut scroller.list {
            Some(list) => list.note_layout(node, solution.offer.specs[axis]),
            None => {
                scroller.range = range;
                if let Some(page) = page {
                    scroller.set(tree, scroller.clamp(page * scroller.length))?;
                }
                scroller.confine(tree)?;
            }
        }
        if is_first {
            scroller.seen = scroller.shown(tree);
        }
        self.reconnect(node);
        Ok(())
    }

    pub(super) fn reconnect(&mut self, node: NodeId) {
        // A program with no input never empties the list.
        if self.unconnected.len() > 2 * self.scrollers.len() {
            self.unconnected.clear();
            self.unconnected.extend(self.scrollers.keys());
        }
        self.unconnected.push(node);
    }

    /// Wakes the scrollers whose offset was written, and keeps the waking ones in range.
    pub(super) fn confine_scrollers(&mut self, tree: &mut Tree) -> Result<()> {
        while let Some(node) = tree.pop_scrolled() {
            _ = self.scroller(tree, node);
        }
        for index in 0..self.awake.len() {
            let node = self.awake[index];
            let scrolls = matches!(self.container(node), Some(Container::Scroll(_)));
            match self.scrollers.get_mut(&node) {
                Some(scroller) if !scrolls => {
                    scroller.retire(tree);
                    scroller.placed = false;
                    self.reconnect(node);
                }
                Some(scroller) if scroller.placed && scroller.list.is_none() => {
                    scroller.confine(tree)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Forgets the scrollers whose nodes were freed. That frees others, which may hold scrollers.
    pub(super) fn sweep_scrollers(&mut self, tree: &mut Tree) {
        loop {
            let freed = tree.freed_count();
            self.scrollers.retain(|&node, scroller| {
                if !tree.contains(node) {
                    scroller.retire(tree);
                }
                tree.contains(node)
            });
            if tree.freed_count() == freed {
                return self.awake.retain(|&node| tree.contains(node));
            }
        }
    }
}

/// How far the children stick out at each end, with their margins and the padding.
fn reach(solution: &Solution, axis: usize) -> [f64; 2] {
    let [before, after] = solution.padding[axis];
    let children = solution.children.iter().filter(|child| !child.gone);
    children.fold([0.0; 2], |[low, high], child| {
        let start = child.at[axis] - child.margins[axis][LOW] - before;
        let end = child.end(axis) + child.margins[axis][HIGH] + after;
        [low.min(start), high.max(end - solution.measured.size[axis])]
    })
}
