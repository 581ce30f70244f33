//! Lazy lists, and what else a stage does with scroll layouts.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use crate::animation::{AnimationId, Animator};
use crate::layout::{self, Items, Row, ScrollTo};
use crate::transition::TransitionId;
use crate::tree::NodeId;
use crate::{Error, Result, Stage};

type Fill = RefCell<dyn FnMut(&mut Stage, Row) -> Result<()>>;

#[derive(Default)]
pub(crate) struct Scrolling {
    sources: HashMap<NodeId, Source>,
    /// Whether a row is being filled. An update from within that must ask for no other.
    filling: bool,
    /// The tree's count of freed nodes when the sources of freed lists were last dropped.
    freed: u64,
    tied: Vec<TiedTransition>,
}

struct Source {
    key: Box<dyn FnMut(usize) -> u64>,
    fill: Rc<Fill>,
}

struct TiedTransition {
    id: TransitionId,
    scroller: NodeId,
    offsets: Range<f64>,
    /// Whether the layout has its animation, which exists only once it has started.
    started: bool,
}

/// Lists and scrolling.
impl Stage {
    /// Makes a node with a [`ScrollLayout`](layout::ScrollLayout) a lazy list or grid, which has
    /// rows only for the items near its view. If it is one already, this replaces its items.
    ///
    /// `key` tells the item at an index from all others, for as long as that item exists. `fill`
    /// makes a row show its item. Rows are used again, so it builds their insides only if they are
    /// [new](Row::is_new), and always sets all that differs between items. If it fails, the row
    /// stays blank and that frame returns the error. Neither runs before the next update.
    ///
    /// ```
    /// use rendernode::prelude::*;
    ///
    /// let mut stage = Stage::new();
    /// let list = stage.add(stage.root(), LayoutParams::fill())?;
    /// stage.set_container(list, ScrollLayout::vertical())?;
    /// stage.set_items(list, 1_000_000, |index| index as u64, |stage, row| {
    ///     stage.set_content(row.node, Label::new(format!("Row {}", row.index)))
    /// })?;
    /// stage.scroll_to(list, ScrollTo::item(765_432))?;
    ///
    /// let harness = Harness::new(stage, 200, 300, |_, _| Ok(()))?;
    /// assert!(harness.stage.layout.rows(list).any(|row| row.index == 765_432));
    /// assert!(harness.stage.tree.node_count() < 50);
    /// # Ok::<(), rendernode::Error>(())
    /// ```
    pub fn set_items(
        &mut self,
        list: NodeId,
        items: impl Into<Items>,
        key: impl FnMut(usize) -> u64 + 'static,
        fill: impl FnMut(&mut Self, Row) -> Result<()> + 'static,
    ) -> Result<()> {
        self.layout.set_items(&self.tree, list, items)?;
        let source = Source { key: Box::new(key), fill: Rc::new(RefCell::new(fill)) };
        self.scrolling.sources.insert(list, source);
        Ok(())
    }

    /// Tells a lazy list that its items have changed in any way, and how many there are now. The
    /// item that is being read stays where it is. After
    /// [`begin_transition`](Self::begin_transition), the change animates by key.
    pub fn reload_items(&mut self, list: NodeId, count: usize) -> Result<()> {
        self.tree.check(list)?;
        let items = self.layout.items(list).ok_or(layout::Error::NoItems(list))?;
        Ok(self.layout.set_items(&self.tree, list, items.with_count(count))?)
    }

    /// Scrolls to an offset, a node or an item, once the next frame is laid out.
    pub fn scroll_to(&mut self, scroller: NodeId, to: ScrollTo) -> Result<()> {
        Ok(self.layout.scroll_to(&self.tree, scroller, to)?)
    }

    /// Lets each scroll layout around `node` glide as far as it takes to show it.
    pub fn scroll_into_view(&mut self, node: NodeId) -> Result<()> {
        Ok(self.layout.scroll_into_view(&self.tree, node)?)
    }

    /// Plays an animator on `node` as `scroller` goes through a range of
    /// [offsets](layout::Layout::scroll_offset), in place of time. Its curve still counts, so give
    /// it [`LINEAR`](crate::animation::Interpolator::LINEAR) to follow the scroll evenly.
    pub fn animate_by_scroll(
        &mut self,
        node: NodeId,
        animator: &Animator,
        scroller: NodeId,
        offsets: Range<f64>,
    ) -> Result<AnimationId> {
        self.layout.check_tie(&self.tree, scroller, &offsets)?;
        let id = self.animate(node, &animator.clone().with_delay(Default::default()))?;
        let tied = self.layout.tie(&self.tree, &mut self.animations, id, scroller, offsets);
        if tied.is_err() {
            self.animations.cancel(&mut self.tree, id);
        }
        Ok(tied.map(|()| id)?)
    }

    /// [Seeks](crate::transition::TransitionManager::seek) a transition as `scroller` goes through
    /// a range of offsets, until it is released or resumed, or a later one takes its nodes.
    pub fn seek_by_scroll(
        &mut self,
        transition: TransitionId,
        scroller: NodeId,
        offsets: Range<f64>,
    ) -> Result<()> {
        self.layout.check_tie(&self.tree, scroller, &offsets)?;
        self.transitions.seek(transition, 0.0)?;
        self.scrolling.tied.retain(|tied| tied.id != transition);
        self.scrolling.tied.push(TiedTransition {
            id: transition,
            scroller,
            offsets,
            started: false,
        });
        Ok(())
    }

    /// Fills the rows that lists need, and moves all that follows a scroll. It goes on past a row
    /// that fails, and returns the first error.
    pub(crate) fn update_scrolling(&mut self) -> Result<()> {
        if self.scrolling.filling {
            return Ok(());
        }
        let mut outcome = Ok(());
        loop {
            let Self { tree, animations, input, layout, scrolling, .. } = self;
            let sources = &mut scrolling.sources;
            let key =
                |list, index| sources.get_mut(&list).map_or(index as u64, |it| (it.key)(index));
            match layout.update_scrolling(tree, animations, input, key) {
                Ok(Some(row)) => outcome = outcome.and(self.fill(row)),
                last => {
                    outcome = outcome.and(last.map(drop).map_err(Error::from));
                    break;
                }
            }
        }
        while let Some((row, position)) = self.layout.pop_entrant() {
            self.transitions.enter_from(&mut self.tree, row, position)?;
        }
        if std::mem::replace(&mut self.scrolling.freed, self.tree.freed_count())
            != self.scrolling.freed
        {
            self.scrolling.sources.retain(|&list, _| self.tree.contains(list));
        }

        self.scrolling.tied.retain(|TiedTransition { id, scroller, offsets, .. }| {
            let offset = self.layout.scroll_offset(&self.tree, *scroller);
            let Some(offset) = offset.filter(|_| self.transitions.is_held(*id)) else {
                return false;
            };
            let fraction =
                ((offset - offsets.start) / (offsets.end - offsets.start)).clamp(0.0, 1.0);
            self.transitions.seek(*id, fraction).is_ok()
        });
        outcome
    }

    /// Lets a render thread know of the tied transitions that have just started.
    pub(crate) fn tie_transitions(&mut self) -> Result<()> {
        for tied in self.scrolling.tied.iter_mut().filter(|tied| !tied.started) {
            if let Some(id) = self.transitions.animation(tied.id) {
                tied.started = true;
                let offsets = tied.offsets.clone();
                self.layout.tie(&self.tree, &mut self.animations, id, tied.scroller, offsets)?;
            }
        }
        Ok(())
    }

    fn fill(&mut self, row: Row) -> Result<()> {
        let filled = match self.scrolling.sources.get(&row.list).map(|source| source.fill.clone()) {
            Some(fill) => {
                self.scrolling.filling = true;
                let filled = (fill.borrow_mut())(self, row);
                self.scrolling.filling = false;
                filled
            }
            None => {
                Err(Error::other("the list has no function for its rows: call `Stage::set_items`"))
            }
        };
        filled.map_err(|cause| {
            // Half of it may still show another item.
            _ = self.tree.remove(row.node);
            Error::Row { list: row.list, index: row.index, cause: Box::new(cause) }
        })
    }
}

impl fmt::Debug for Scrolling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scrolling").field("lists", &self.sources.len()).finish_non_exhaustive()
    }
}
