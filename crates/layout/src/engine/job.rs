//! What a container's algorithm works with. All lengths here are whole pixels.

use std::sync::Arc;

use rendernode_tree::{MeasureSpec, NodeId};
use rustc_hash::FxHashMap;

use super::pass::Pass;
use super::{Measured, Offer};
use crate::constraint::Plan;
use crate::terms::{HIGH, LOW};
use crate::{LayoutParams, Length, Problem, Target, Warning};

/// A child that has parameters. The container fills in where it goes.
#[derive(Debug)]
pub(crate) struct Child {
    pub(crate) node: NodeId,
    pub(crate) params: Arc<LayoutParams>,
    /// By axis and end.
    pub(crate) margins: [[f64; 2]; 2],
    pub(crate) gone: bool,
    /// The last offer that it was measured for.
    pub(crate) offer: Offer,
    pub(crate) at: [f64; 2],
    pub(crate) size: [f64; 2],
}

impl Child {
    pub(crate) fn length(&self, axis: usize) -> Length {
        self.params.lengths[axis]
    }

    pub(crate) fn margin_sum(&self, axis: usize) -> f64 {
        self.margins[axis][LOW] + self.margins[axis][HIGH]
    }

    pub(crate) fn outer(&self, axis: usize) -> f64 {
        self.size[axis] + self.margin_sum(axis)
    }

    pub(crate) fn end(&self, axis: usize) -> f64 {
        self.at[axis] + self.size[axis]
    }
}

#[derive(Debug)]
pub(crate) struct Solution {
    pub(crate) offer: Offer,
    pub(crate) measured: Measured,
    pub(crate) children: Vec<Child>,
    pub(crate) padding: [[f64; 2]; 2],
    pub(super) warnings: Vec<Warning>,
}

/// One container, and the room that it is offered.
pub(crate) struct Job<'a, 'b> {
    pub(super) pass: &'a mut Pass<'b>,
    pub(super) node: NodeId,
    pub(crate) specs: [MeasureSpec; 2],
    pub(crate) rtl: bool,
    /// By axis and end.
    pub(crate) padding: [[f64; 2]; 2],
    /// What its minimum size, background and own content ask for.
    pub(super) least: [f64; 2],
    pub(crate) warnings: Vec<Warning>,
}

impl Job<'_, '_> {
    pub(crate) fn is_exact(&self, axis: usize) -> bool {
        matches!(self.specs[axis], MeasureSpec::Exactly(_))
    }

    pub(crate) fn padding_sum(&self, axis: usize) -> f64 {
        self.padding[axis][LOW] + self.padding[axis][HIGH]
    }

    /// The container's length if its children need `inner`.
    pub(crate) fn resolve(&self, axis: usize, inner: f64) -> f64 {
        self.specs[axis].resolve((inner + self.padding_sum(axis)).max(self.least[axis]))
    }

    /// What a child that asks for `length` is offered, when `used` is taken besides the padding.
    pub(crate) fn spec_for(&self, axis: usize, length: Length, used: f64) -> MeasureSpec {
        let room = self.specs[axis].shrink(self.padding_sum(axis) + used);
        match (length.fixed(), room) {
            (Some(length), _) => MeasureSpec::Exactly(length),
            (None, MeasureSpec::Exactly(room)) if length == Length::WrapContent => {
                MeasureSpec::AtMost(room)
            }
            (None, room) => room,
        }
    }

    /// What a child is offered if it has the container to itself.
    pub(crate) fn spec_of(&self, axis: usize, child: &Child) -> MeasureSpec {
        self.spec_for(axis, child.length(axis), child.margin_sum(axis))
    }

    pub(crate) fn measure(&mut self, child: &mut Child, specs: [MeasureSpec; 2]) {
        child.offer.specs = specs;
        child.size = self.pass.size(child.node, child.offer);
    }

    /// The baseline of a child as it was last measured.
    pub(crate) fn baseline(&mut self, child: &Child) -> Option<f64> {
        self.pass.measure(child.node, child.offer).baseline
    }

    /// Where a constraint layout keeps its plan until its children or their parameters change.
    pub(crate) fn plan(&mut self) -> &mut Option<Box<Plan>> {
        &mut self.pass.entry(self.node).plan
    }

    pub(crate) fn siblings(&self, children: &[Child]) -> Siblings {
        let mut indices = FxHashMap::default();
        indices.reserve(2 * children.len());
        for (index, child) in children.iter().enumerate().rev() {
            indices.insert(self.name(child), index);
            indices.insert(Target::Node(child.node), index);
        }
        Siblings(indices)
    }

    /// Whether `target` is the container, which may also go by its id or handle.
    pub(crate) fn is_parent(&self, target: &Target) -> bool {
        *target == Target::Parent || target.means(self.pass.tree, self.node)
    }

    pub(crate) fn warn<'c>(
        &mut self,
        problem: Problem,
        views: impl IntoIterator<Item = &'c Child>,
    ) {
        let views = views.into_iter().map(|child| self.name(child)).collect();
        let warning = Warning { container: self.node, problem, views };
        if self.warnings.last() != Some(&warning) {
            self.warnings.push(warning);
        }
    }

    pub(crate) fn kind(&self, child: &Child) -> Option<&str> {
        self.pass.tree.keys(child.node).ok()?.kind.as_deref()
    }

    fn name(&self, child: &Child) -> Target {
        Target::of(self.pass.tree, child.node)
    }
}

/// Finds the child that a [`Target`] means.
pub(crate) struct Siblings(FxHashMap<Target, usize>);

impl Siblings {
    pub(crate) fn find(&self, target: &Target) -> Option<usize> {
        self.0.get(target).copied()
    }
}
