//! Measuring and arranging one node.

use rendernode_tree::kurbo::Rect;
use rendernode_tree::{MeasureSpec, NodeId, Slot, Tree, Visibility, prop};

use super::job::Solution;
use super::lazy::Grid;
use super::{Child, Entry, Job, Layout, LayoutStats, Measured, Offer};
use crate::terms::{X, Y, by_edge};
use crate::{Container, Dividers, Error, Warning};

/// One run of [`Layout::update`].
pub(super) struct Pass<'a> {
    pub(super) layout: &'a mut Layout,
    pub(super) tree: &'a mut Tree,
    pub(super) stats: LayoutStats,
    pub(super) error: Option<Error>,
}

impl Pass<'_> {
    pub(super) fn entry(&mut self, node: NodeId) -> &mut Entry {
        self.layout.entries.get_or_insert_with(node, Entry::default)
    }

    /// The size that `node` takes of an offer. It is not asked if it has no choice.
    pub(super) fn size(&mut self, node: NodeId, offer: Offer) -> [f64; 2] {
        match offer.specs {
            [MeasureSpec::Exactly(width), MeasureSpec::Exactly(height)] => [width, height],
            _ => self.measure(node, offer).size,
        }
    }

    pub(super) fn measure(&mut self, node: NodeId, offer: Offer) -> Measured {
        if let Some(known) = self.entry(node).cache.get(offer) {
            return known;
        }
        let solution = self.solve(node, offer);
        let (measured, update) = (solution.measured, self.layout.updates);
        let entry = self.entry(node);
        entry.cache.insert(offer, measured, update);
        entry.solution = (!solution.children.is_empty()).then(|| Box::new(solution));
        measured
    }

    /// Writes the bounds of the children of `node`, and goes on into those that need it.
    pub(super) fn arrange(&mut self, node: NodeId, offer: Offer) {
        let frozen = self.layout.suppressed.contains(&node);
        let is_leaf = self.tree.children(node).next().is_none();
        let entry = self.entry(node);
        if entry.arranged.replace(offer) == Some(offer) && !entry.stale {
            return;
        }
        entry.stale = frozen;
        if frozen {
            return;
        }
        let known = entry.solution.take().filter(|solution| solution.offer == offer);
        if is_leaf && !matches!(entry.container, Container::Scroll(_)) {
            self.divide(node, None);
            return self.report(node, Vec::new());
        }
        let solution = known.map_or_else(|| self.solve(node, offer), |known| *known);
        self.stats.arranged += 1;
        for child in &solution.children {
            let entry = self.entry(child.node);
            if child.gone {
                entry.vanishing_point = child.at.map(|at| at as f32);
            } else if !entry.pinned {
                self.place(child);
                self.arrange(child.node, child.offer);
            }
        }
        self.divide(node, Some(&solution));
        let fitted = self.layout.fit_scroll(self.tree, node, &solution);
        self.or_default(fitted);
        self.report(node, solution.warnings);
    }

    /// Tells the dividers of a linear layout where they are.
    fn divide(&mut self, node: NodeId, solution: Option<&Solution>) {
        if let Some(Container::Linear(linear)) = self.layout.container(node)
            && let Some(dividers) = self.tree.content::<Dividers>(node, Slot::Main)
            && let bounds = solution.map(|it| linear.divider_bounds(it)).unwrap_or_default()
            && bounds != dividers.bounds
        {
            let edit = |dividers: &mut Dividers| dividers.bounds = bounds;
            let written = self.tree.edit_content(node, Slot::Main, edit);
            self.or_default(written);
        }
    }

    fn place(&mut self, child: &Child) {
        let (origin, size) = ((child.at[X], child.at[Y]), (child.size[X], child.size[Y]));
        let bounds = Rect::from_origin_size(origin, size);
        if self.tree.target(child.node, prop::BOUNDS) != Ok(bounds) {
            self.stats.moved += 1;
            let written = self.tree.set(child.node, prop::BOUNDS, bounds);
            self.or_default(written);
        }
    }

    fn solve(&mut self, node: NodeId, offer: Offer) -> Solution {
        self.stats.measured += 1;
        let entry = self.entry(node);
        let (container, min) = (entry.container.clone(), entry.min_size);
        let specs = [X, Y].map(|axis| match (offer.specs[axis], entry.max_size[axis]) {
            (spec @ MeasureSpec::Exactly(_), _) | (spec, None) => spec,
            (spec, Some(max)) => MeasureSpec::AtMost(spec.resolve(max.round())),
        });
        let content = self.tree.measure_content(node, specs[X], specs[Y]);
        let content = self.or_default(content);
        let least = content.size.ceil().max(min.round());
        let padding = self.tree.target(node, prop::PADDING).unwrap_or_default();
        let padding = [[padding.x0, padding.x1], [padding.y0, padding.y1]];
        let mut children =
            self.children(node, offer.rtl, matches!(container, Container::Relative(_)));
        let grid = Grid::of(self.layout, node, &container);
        let mut job = Job {
            pass: self,
            node,
            specs,
            rtl: offer.rtl,
            padding: padding.map(|ends| ends.map(f64::round)),
            least: [least.width, least.height],
            warnings: Vec::new(),
        };
        let mut measured = match grid {
            Some(grid) => grid.solve(&mut job, &mut children),
            None => container.solve(&mut job, &mut children),
        };
        let Job { padding, warnings, .. } = job;
        let mut baseline = content.baseline;
        let height = MeasureSpec::Exactly(measured.size[Y]);
        if baseline.is_some() && specs[Y] != height && measured.size[Y] > content.size.height.ceil()
        {
            // Text may sit lower in a node that its minimum has made higher.
            let settled = self.tree.measure_content(node, specs[X], height);
            baseline = self.or_default(settled).baseline;
        }
        measured.baseline = measured.baseline.or(baseline.map(f64::round));
        Solution { offer, measured, children, padding, warnings }
    }

    /// A child's start margin is where its own reading begins, or else `by_parent` that of `node`.
    fn children(&self, node: NodeId, rtl: bool, by_parent: bool) -> Vec<Child> {
        let child = |node| {
            let entry = self.layout.entries.get(node)?;
            let params = entry.params.clone()?;
            let own = entry.direction.is_rtl(rtl);
            let margins = by_edge(&params.margins, if by_parent { rtl } else { own });
            Some(Child {
                node,
                margins: margins.map(|ends| ends.map(|m| m.unwrap_or(0.0))),
                params,
                gone: self.tree.visibility(node) == Ok(Visibility::Gone),
                offer: Offer::exactly([0.0; 2], own),
                at: [0.0; 2],
                size: [0.0; 2],
            })
        };
        let mut children = Vec::with_capacity(self.tree.children(node).count());
        children.extend(self.tree.children(node).filter_map(child));
        children
    }

    fn report(&mut self, container: NodeId, warnings: Vec<Warning>) {
        let had = std::mem::replace(&mut self.entry(container).has_warnings, !warnings.is_empty());
        let known = &mut self.layout.warnings;
        let from = if had { 0 } else { known.len() };
        let before: Vec<_> = known.extract_if(from.., |old| old.container == container).collect();
        if before != warnings {
            warnings.iter().for_each(|warning| tracing::warn!("layout: {warning}"));
        }
        known.extend(warnings);
    }

    /// Keeps the first error for the caller of the update.
    fn or_default<T: Default>(&mut self, result: rendernode_tree::Result<T>) -> T {
        result.unwrap_or_else(|error| {
            self.error.get_or_insert(error.into());
            T::default()
        })
    }
}
