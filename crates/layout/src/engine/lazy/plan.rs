//! One round of a list's update: which rows it needs, and where they go.
//!
//! Rows are asked for by the lengths known so far. Measuring them changes those, so the rounds go
//! on until one finds nothing to do.

use std::ops::Range;

use rendernode_animation::Animations;
use rendernode_input::Input;
use rendernode_tree::kurbo::Point;
use rendernode_tree::{NodeId, Tree, Visibility, prop};

use super::{List, Live, Row, State, Update};
use crate::engine::scroll::Scroller;
use crate::terms::{HIGH, LOW, X, by_edge};
use crate::{Layout, LayoutParams, Length, Result, ScrollTo};

/// How far rows reach past each end of the view: half its length, within these bounds. A glide has
/// up to twice as much again ahead of it.
const OVERSCAN: [f64; 2] = [160.0, 480.0];

/// Positions are kept within a few of these from zero, where an `f32` has digits to spare. It is a
/// whole number of pixels at all usual scale factors.
const BLOCK: f64 = 4096.0;

/// How many rounds trust the estimate.
const PATIENCE: u32 = 12;

/// A list at work, out of its layout for the while.
pub(super) struct Plan<'a> {
    pub(super) layout: &'a mut Layout,
    pub(super) tree: &'a mut Tree,
    pub(super) animations: &'a mut Animations,
    pub(super) input: &'a mut Input,
    pub(super) key: &'a mut dyn FnMut(usize) -> u64,
    pub(super) scroller: &'a mut Scroller,
}

impl Layout {
    /// Returns whether the list needs another round.
    pub(in crate::engine) fn plan_rows(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        input: &mut Input,
        node: NodeId,
        key: &mut dyn FnMut(NodeId, usize) -> u64,
    ) -> Result<bool> {
        let is_due = tree.contains(node) && self.list(node).is_some_and(|list| list.laid_out);
        let Some(mut scroller) = is_due.then(|| self.scrollers.remove(&node)).flatten() else {
            return Ok(false);
        };
        let (mut list, key) = (scroller.list.take(), &mut |index| key(node, index));
        let mut plan = Plan { layout: self, tree, animations, input, key, scroller: &mut scroller };
        let again = list.as_mut().map_or(Ok(false), |list| plan.round(list));
        scroller.list = list;
        self.scrollers.insert(node, scroller);
        again
    }
}

impl Scroller {
    /// Readies a list for a leap. Returns how much of it the list has made by moving its rows.
    pub(in crate::engine) fn prepare_leap(&mut self, distance: f64) -> f64 {
        let Some(list) = &mut self.list else { return 0.0 };
        list.anchor = None;
        list.update.iter_mut().for_each(|update| update.pushed = 0.0);
        let covered = (distance / BLOCK).trunc() * BLOCK;
        list.origin -= covered;
        self.range = self.range.map(|end| end - covered);
        self.seen -= covered;
        covered
    }
}

impl Plan<'_> {
    fn round(&mut self, list: &mut List) -> Result<bool> {
        let is_first = list.update.is_none();
        if is_first {
            self.begin(list)?;
        }
        if list.anchor.is_none() {
            list.anchor = Some(self.choose_anchor(list));
        }
        let range = self.scroller.range;
        let mut changed = std::mem::take(&mut list.outdated);
        if changed {
            self.reload(list);
        }
        changed |= self.measure(list)?;
        self.fit_range(list);
        if self.scroller.goal.is_some_and(ScrollTo::is_about_to_leap) {
            return Ok(true);
        }

        let wanted = self.wanted(list);
        changed |= keeping_anchor(list, |list| list.ledger.cover(wanted.clone(), self.key));
        self.fit_range(list);
        list.span = wanted;
        self.let_go_of_strays(list)?;
        self.add_rows(list)?;
        self.place(list)?;
        self.hand_out(list);
        if range != self.scroller.range {
            self.layout.reconnect(self.scroller.node);
        }

        let settled = !changed && list.laid_out && range == self.scroller.range;
        let entrants = if settled { self.entrants(list) } else { Vec::new() };
        if let Some(update) = &mut list.update {
            (update.settled, update.entrants) = (settled, entrants);
            update.rounds += 1;
        }
        // It cannot be steered before its first round.
        Ok(!settled || is_first && self.scroller.needs_steering())
    }

    fn begin(&mut self, list: &mut List) -> Result<()> {
        let mut stretch = 0.0;
        // Before its first rows, its range says nothing.
        if list.ledger.count > 0 {
            self.scroller.confine(self.tree)?;
            self.animations.note_targets(self.tree);
            if self.scroller.is_animated(self.tree) {
                self.scroller.fence(self.tree, self.animations)?;
            }
            let shown = self.scroller.shown(self.tree);
            stretch = shown - self.scroller.clamp(shown);
        }
        let shown = self.scroller.shown(self.tree);
        let is_still = || {
            !self.scroller.is_animated(self.tree)
                && !list.leaving.iter().any(|&node| self.tree.is_removed(node))
                && !list.rows.iter().any(|row| self.is_in_transition(row.node))
        };
        if shown.abs() > 8.0 * BLOCK && is_still() {
            let back = (shown / BLOCK).trunc() * BLOCK;
            self.scroller.set(self.tree, shown - back)?;
            self.scroller.range = self.scroller.range.map(|end| end - back);
            self.scroller.seen -= back;
            list.origin -= back;
        }
        let before = self.remember(list);
        list.update = Some(Update { stretch, before, ..Update::default() });
        Ok(())
    }

    /// The first line that begins in view, or the nearest that has been measured.
    fn choose_anchor(&self, list: &List) -> usize {
        let (scroller, lines) = (&*self.scroller, list.ledger.lines());
        let shown = scroller.shown(self.tree);
        if let Some(index) = scroller.goal.and_then(ScrollTo::leaps_to) {
            return (index / list.ledger.columns).min(lines.saturating_sub(1));
        } else if shown <= scroller.range[LOW] || lines == 0 {
            return 0;
        } else if shown >= scroller.range[HIGH] && list.span.end < lines {
            return lines;
        }
        let view_end = shown + scroller.length;
        let [first, last] = [shown, view_end].map(|at| list.line_at(scroller, at));
        let whole = first + usize::from(first < last && list.start_of(scroller, first) < shown);
        match list.span.start <= last && first < list.span.end && !list.span.is_empty() {
            true => whole.clamp(list.span.start, list.span.end - 1),
            false => whole,
        }
    }

    /// The margins of a row, at the low end of the axis and at both.
    fn margins(&self, node: NodeId) -> (f64, f64) {
        let Some((entry, params)) =
            self.layout.entries.get(node).and_then(|entry| Some((entry, entry.params.as_ref()?)))
        else {
            return (0.0, 0.0);
        };
        let margins = by_edge(&params.margins, entry.direction.is_rtl(self.scroller.rtl));
        let [low, high] = margins[self.scroller.axis()].map(Option::unwrap_or_default);
        (low, low + high)
    }

    /// Reads the lengths of the rows. Returns whether any is news.
    fn measure(&mut self, list: &mut List) -> Result<bool> {
        let mut news = false;
        for index in 0..list.rows.len() {
            let row = &mut list.rows[index];
            if self.tree.parent(row.node) != Some(self.scroller.node) {
                let length = list.ledger.estimate;
                (row.node, row.state) = (self.new_row(length.into())?, State::Blank);
                (row.length, news) = (length, true);
            } else if row.state == State::Filled {
                let size = self.tree.target(row.node, prop::SIZE)?;
                let length = [size.width, size.height][self.scroller.axis()];
                let shows = self.tree.visibility(row.node)? != Visibility::Gone;
                let outer = (length + self.margins(row.node).1).round().max(0.0);
                row.length = if shows { outer } else { 0.0 };
            } else if row.state != State::Blank {
                continue;
            }
            news |= list.ledger.note(row.index, row.length);
        }
        if news {
            keeping_anchor(list, |list| {
                let learned = list.ledger.mean_length().filter(|_| list.learning);
                list.ledger.estimate =
                    list.items.estimate.or(learned).unwrap_or(list.ledger.estimate);
                list.ledger.sum_up();
            });
        }
        Ok(news)
    }

    /// Works out the range, and moves the rows if that would leave the offset outside it.
    fn fit_range(&mut self, list: &mut List) {
        let Scroller { length, padding: [before, after], .. } = *self.scroller;
        let room = (list.ledger.total() + before + after - length).max(0.0);
        let Some(Update { stretch, pushed, .. }) = &mut list.update else { return };
        let stretch = *stretch;
        list.origin -= *pushed;
        let offset = self.scroller.shown(self.tree) - list.origin;
        let excess = offset - offset.clamp(stretch.min(0.0), room + stretch.max(0.0));
        // Rows stay on whole pixels. The offset itself gives up what is left of one.
        *pushed = excess.round();
        list.origin += *pushed;
        self.scroller.range = [list.origin, list.origin + room];
        if excess != 0.0 && stretch == 0.0 && !self.scroller.is_animated(self.tree) {
            _ = self
                .scroller
                .set(self.tree, if excess < 0.0 { list.origin } else { list.origin + room });
        }
    }

    /// The lines near the view.
    fn wanted(&self, list: &List) -> Range<usize> {
        let scroller = &*self.scroller;
        let size = self.tree.get(scroller.node, prop::SIZE).unwrap_or_default();
        let length = scroller.length.max([size.width, size.height][scroller.axis()]);
        if list.ledger.count == 0 || length == 0.0 {
            return 0..0;
        }
        let margin = (length / 2.0).clamp(OVERSCAN[LOW], OVERSCAN[HIGH]);
        let shown = scroller.shown(self.tree);
        let ahead = (scroller.target(self.tree) - shown).clamp(-2.0 * margin, 2.0 * margin);
        let [from, to] =
            [shown - margin + ahead.min(0.0), shown + length + margin + ahead.max(0.0)];
        // Lines of no length at the very start begin before no other.
        let first =
            if from <= list.start_of(scroller, 0) { 0 } else { list.line_at(scroller, from) };
        let last = list.line_at(scroller, to);
        // Where rows keep turning out far shorter than estimated, it asks for ever more.
        let rounds = list.update.as_ref().map_or(0, |update| update.rounds);
        let more = |line: usize| {
            let entry = list.ledger.entry(line * list.ledger.columns);
            let is_guess = entry.is_none_or(|entry| entry.length.is_none());
            if is_guess && rounds >= PATIENCE { 1 << (rounds - PATIENCE).min(5) } else { 0 }
        };
        first.saturating_sub(more(first))..(last + 1 + more(last)).min(list.ledger.lines())
    }

    fn new_row(&mut self, length: Length) -> Result<NodeId> {
        let params = match self.scroller.axis() {
            X => LayoutParams::new(length, Length::MatchParent),
            _ => LayoutParams::new(Length::MatchParent, length),
        };
        self.layout.add_child(self.tree, self.scroller.node, params)
    }

    /// Gives rows to lines of the span that have none, from the anchor outward. A poor estimate
    /// must not make far too many, so a round at most doubles their number.
    fn add_rows(&mut self, list: &mut List) -> Result<()> {
        let Range { start, end } = list.span;
        let middle = list.anchor.unwrap_or_default().clamp(start, end.saturating_sub(1).max(start));
        let (had, is_guess) = (list.rows.len(), list.learning && list.items.estimate.is_none());
        let mut budget = if is_guess { had.max(1) } else { had.max(16 * list.ledger.columns) };
        let mut lines = Vec::from_iter(start..end);
        lines.sort_by_key(|&line| line.abs_diff(middle));
        for line in lines {
            if budget == 0 {
                break;
            }
            for index in list.ledger.items_of(line..line + 1) {
                if list.rows[..had].binary_search_by_key(&index, |row| row.index).is_ok() {
                    continue;
                }
                let key = list.ledger.entry(index).map_or_else(|| (self.key)(index), |it| it.key);
                let spare =
                    std::iter::from_fn(|| list.spare.pop()).find(|&it| self.tree.contains(it));
                let node = match spare {
                    Some(node) => self.tree.append(self.scroller.node, node).map(|()| node)?,
                    None => self.new_row(Length::WrapContent)?,
                };
                self.tree.set_item_id(node, key)?;
                let (state, length) =
                    (State::Due { is_new: spare.is_none() }, list.ledger.estimate);
                list.rows.push(Live { node, index, key, state, at: 0.0, length, arrived: true });
                budget = budget.saturating_sub(1);
            }
        }
        list.rows.sort_by_key(|row| row.index);
        Ok(())
    }

    /// Writes where each row is along the axis, and keeps the children in the order of the items.
    fn place(&mut self, list: &mut List) -> Result<()> {
        for index in 0..list.rows.len() {
            let line = list.rows[index].index / list.ledger.columns;
            list.rows[index].at = list.start_of(self.scroller, line);
        }
        let span = [list.span.start, list.span.end].map(|line| list.start_of(self.scroller, line));
        let mut places: Vec<_> =
            list.rows.iter_mut().map(|row| (&mut row.at, row.length)).collect();
        super::strays::park(&mut places, span, self.scroller.length, list.ledger.gap);

        let (node, axis) = (self.scroller.node, self.scroller.axis());
        for row in &list.rows {
            let low = match self.scroller.is_mirrored() {
                true => self.scroller.length - row.at - row.length,
                false => row.at,
            };
            let along = low + self.margins(row.node).0;
            let old = self.tree.target(row.node, prop::POSITION)?;
            let new = if axis == X { Point::new(along, old.y) } else { Point::new(old.x, along) };
            if new != old {
                self.tree.set(row.node, prop::POSITION, new)?;
            }
        }

        let mut children = self.tree.children(node);
        if !list.rows.iter().all(|row| children.any(|child| child == row.node)) {
            // From the back, so that rows that are in order already are not touched.
            let children: Vec<_> = self.tree.children(node).collect();
            let (mut settled, mut next) = (children.len(), None);
            for row in list.rows.iter().rev() {
                let earlier = &children[..if row.arrived { 0 } else { settled }];
                match (earlier.iter().rposition(|&child| child == row.node), next) {
                    (Some(place), _) => settled = place,
                    (None, Some(next)) => self.tree.insert_before(next, row.node)?,
                    (None, None) => self.tree.append(node, row.node)?,
                }
                next = Some(row.node);
            }
        }
        Ok(())
    }

    /// Queues the rows that the program has to fill.
    fn hand_out(&mut self, list: &mut List) {
        for row in &mut list.rows {
            if let Live { node, index, key, state: State::Due { is_new }, .. } = *row {
                let list_node = self.scroller.node;
                self.layout.to_fill.push_back(Row { list: list_node, node, index, key, is_new });
                (row.state, list.laid_out) = (State::Filled, false);
            }
        }
        if !list.laid_out {
            self.layout.changed.push(self.scroller.node);
        }
    }
}

/// Changes the ledger, and moves the origin so that the anchor stays where it is.
fn keeping_anchor<T>(list: &mut List, change: impl FnOnce(&mut List) -> T) -> T {
    let anchor = list.anchor.unwrap_or_default();
    let before = list.ledger.start_of(anchor);
    let outcome = change(list);
    list.origin += before - list.ledger.start_of(anchor);
    outcome
}
