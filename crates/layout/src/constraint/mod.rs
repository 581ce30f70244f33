//! Constraint layout, without a simplex.
//!
//! Every child is two problems, one an axis, each of which has a direct answer once those that it is
//! tied to are answered. [`item`] reads the parameters into such problems, [`plan`] joins chains and
//! puts all in order, and [`solver`] runs through them once. So the time is linear in the children.
//!
//! Two things need more than one run. A container that wraps its content searches for the least
//! length at which all fits. And a width can depend on a height, through a ratio or a picture's
//! proportions, while heights depend on widths; then the run is repeated a few times.

mod chain;
mod item;
mod params;
mod plan;
mod solver;

pub use params::{Barrier, ChainStyle};
pub(crate) use params::{Constraints, Helper};
pub(crate) use plan::Plan;

use crate::engine::{Child, Job, Measured};
use solver::Solver;

/// Places its children by [ties](crate::LayoutParams::connect) between their sides.
///
/// ```
/// use rendernode_layout::{Axis, ConstraintLayout, Layout, LayoutParams, Side, Target};
/// use rendernode_layout::Length::MatchConstraint;
/// use rendernode_tree::{Tree, kurbo::Rect, prop};
///
/// let (mut tree, mut layout) = (Tree::new(), Layout::new());
/// let root = tree.root();
/// tree.set(root, prop::BOUNDS, Rect::new(0.0, 0.0, 320.0, 480.0))?;
/// layout.set_container(&tree, root, ConstraintLayout::new())?;
/// let wide = LayoutParams::new(MatchConstraint, MatchConstraint)
///     .align_both(Axis::Horizontal, Target::Parent)
///     .with_ratio(16.0 / 9.0);
/// let photo = layout.add_child(&mut tree, root, wide)?;
/// let on_its_edge = LayoutParams::new(56.0, 56.0)
///     .align(Side::End, photo)
///     .connect(Side::Top, photo, Side::Bottom)
///     .align(Side::Bottom, photo);
/// let button = layout.add_child(&mut tree, root, on_its_edge)?;
///
/// layout.update(&mut tree)?;
/// assert_eq!(tree.target(button, prop::BOUNDS)?, Rect::new(264.0, 152.0, 320.0, 208.0));
/// # Ok::<(), rendernode_layout::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct ConstraintLayout {}

impl ConstraintLayout {
    /// A constraint layout. All that there is to say is in the children's parameters.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn solve(&self, job: &mut Job<'_, '_>, children: &mut [Child]) -> Measured {
        let kept = job.plan().take().filter(|plan| plan.suits(job));
        let plan = kept.unwrap_or_else(|| Box::new(Plan::new(job, children)));
        job.warnings.clone_from(&plan.warnings);
        let size = Solver::new(job, children, &plan).solve();
        *job.plan() = Some(plan);
        Measured { size, baseline: None }
    }
}
