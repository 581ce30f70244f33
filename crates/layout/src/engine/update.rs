//! Incremental layout: finding how far a change reaches.
//!
//! Changed nodes are visited deepest first. Each answers again the offers that it has answered
//! before. If no answer differs, the parent cannot tell that anything happened, and the change stops
//! there. A node whose size was dictated has answered nothing, so it always stops a change. Then the
//! visited nodes place their children again, shallowest first.

use std::mem::take;

use rendernode_tree::{NodeId, Tree};

use super::pass::Pass;
use super::{Entry, Layout, LayoutStats, Offer};
use crate::{Direction, Result};

impl Layout {
    /// Lays out what has changed since the last call, and nothing else.
    ///
    /// If some content measures itself as NaN or infinite, it counts as empty, the rest is laid
    /// out, and the error is returned.
    pub fn update(&mut self, tree: &mut Tree) -> Result<LayoutStats> {
        let _span = tracing::trace_span!("layout").entered();
        let error = self.apply_deferred(tree);
        self.apply_groups(tree);
        while let Some(node) = tree.pop_layout_request() {
            if self.in_use {
                self.changed.push(node);
            }
        }
        self.updates += 1;
        if std::mem::replace(&mut self.freed, tree.freed_count()) != self.freed {
            self.warnings.retain(|warning| tree.contains(warning.container));
            self.sweep_scrollers(tree);
            self.suppressed.retain(|&node| tree.contains(node));
        }
        let mut pass = Pass { layout: self, tree, stats: LayoutStats::default(), error };
        pass.spread_changes();
        pass.arrange_roots();
        pass.arrange_changed();
        let Pass { stats, error, .. } = pass;
        let confined = self.confine_scrollers(tree);
        error.map_or(confined, Err).map(|()| stats)
    }
}

impl Pass<'_> {
    fn spread_changes(&mut self) {
        while let Some(node) = self.layout.changed.pop() {
            if let Some(entry) = self.layout.entries.get_mut(node) {
                entry.plan = None;
            }
            self.enqueue(node);
        }
        for depth in (0..self.layout.levels.len()).rev() {
            for index in 0..self.layout.levels[depth].len() {
                let node = self.layout.levels[depth][index];
                if !self.answers_hold(node)
                    && let Some(parent) = self.tree.parent(node)
                    && self.layout.params(node).is_some()
                {
                    self.enqueue(parent);
                }
            }
        }
    }

    fn enqueue(&mut self, node: NodeId) {
        let Self { layout, tree, .. } = self;
        let matters = match layout.entries.get(node) {
            Some(entry) => !entry.in_levels && tree.contains(node),
            None => tree.children(node).any(|child| layout.params(child).is_some()),
        };
        if !matters {
            return;
        }
        let entry = layout.entries.get_or_insert_with(node, Entry::default);
        entry.in_levels = true;
        entry.stale = true;
        entry.solution = None;
        if is_root(tree, node, entry) && !std::mem::replace(&mut entry.in_roots, true) {
            layout.roots.push(node);
        }
        let depth = std::iter::successors(tree.parent(node), |&node| tree.parent(node)).count();
        if layout.levels.len() <= depth {
            layout.levels.resize_with(depth + 1, Vec::new);
        }
        layout.levels[depth].push(node);
    }

    /// Empties the node's cache, and fills it again for as long as the answers stay the same.
    fn answers_hold(&mut self, node: NodeId) -> bool {
        let before = take(&mut self.entry(node).cache);
        before.answers().is_some_and(|mut answers| {
            answers.all(|(offer, answer)| self.measure(node, offer) == answer)
        })
    }

    fn arrange_roots(&mut self) {
        let mut roots = take(&mut self.layout.roots);
        roots.retain(|&node| {
            let Ok(size) = self.tree.targets(node).map(|targets| targets.size().ceil()) else {
                return false;
            };
            let entry = self.layout.entries.get_or_insert_with(node, Entry::default);
            entry.in_roots = is_root(self.tree, node, entry);
            if !entry.in_roots {
                return false;
            }
            if self.suppressor(node).is_none() {
                let rtl = self.layout.direction(self.tree, node) == Direction::RightToLeft;
                self.arrange(node, Offer::exactly([size.width, size.height], rtl));
            }
            true
        });
        self.layout.roots = roots;
    }

    fn arrange_changed(&mut self) {
        let mut levels = take(&mut self.layout.levels);
        for node in levels.iter_mut().flat_map(|level| level.drain(..)) {
            let entry = self.entry(node);
            entry.in_levels = false;
            match (entry.arranged, self.suppressor(node)) {
                (_, Some(top)) => self.leave_trail(node, top),
                (Some(offer), None) => self.arrange(node, offer),
                (None, None) => {}
            }
        }
        self.layout.levels = levels;
    }

    /// The nearest node at or above `node` whose layout is suppressed.
    fn suppressor(&self, node: NodeId) -> Option<NodeId> {
        let suppressed = &self.layout.suppressed;
        let start = (!suppressed.is_empty()).then_some(node);
        std::iter::successors(start, |&node| self.tree.parent(node))
            .find(|node| suppressed.contains(node))
    }

    /// Marks the way from `top` down to `node`, for the arrangement that follows the thaw.
    fn leave_trail(&mut self, mut node: NodeId, top: NodeId) {
        while let Some(parent) = self.tree.parent(node).filter(|_| node != top) {
            self.entry(parent).stale = true;
            node = parent;
        }
    }
}

/// A node with parameters and no parent is not one: it waits to be attached, or is on its way out.
fn is_root(tree: &Tree, node: NodeId, entry: &Entry) -> bool {
    entry.params.is_none() || entry.pinned || node == tree.root()
}
