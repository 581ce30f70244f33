//! Children on top of each other.

use rendernode_tree::MeasureSpec;

use super::present;
use crate::Length;
use crate::engine::{Child, Job, Measured};
use crate::terms::{LOW, X, Y};

/// Stacks its children, each where its [gravity](crate::LayoutParams::with_gravity) puts it.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct FrameLayout {
    measure_all_children: bool,
    coordinates: bool,
}

impl FrameLayout {
    /// A frame that wraps the largest child that is not gone.
    pub fn new() -> Self {
        Self::default()
    }

    /// A frame whose children may follow one another, as in Android's CoordinatorLayout at rest.
    #[doc(hidden)]
    pub fn coordinator() -> Self {
        Self { coordinates: true, ..Self::default() }
    }

    /// Whether gone children count towards its size, so that it stays the same as they take turns.
    pub fn with_measure_all_children(mut self, all: bool) -> Self {
        self.measure_all_children = all;
        self
    }

    pub(super) fn solve(&self, job: &mut Job<'_, '_>, children: &mut [Child]) -> Measured {
        let matches_parent = |child: &Child| child.params.lengths.contains(&Length::MatchParent);
        let mut inner = [0.0_f64; 2];
        let mut matching = 0;
        for child in children.iter_mut().filter(|child| self.measure_all_children || !child.gone) {
            job.measure(child, [X, Y].map(|axis| job.spec_of(axis, child)));
            inner = [X, Y].map(|axis| inner[axis].max(child.outer(axis)));
            matching += usize::from(matches_parent(child));
        }
        let size = [X, Y].map(|axis| job.resolve(axis, inner[axis]));

        // Android stretches children to a wrapping frame only if there are several of them.
        if matching > 1 {
            for child in present(children).filter(|child| matches_parent(child)) {
                let specs = [X, Y].map(|axis| match child.length(axis) {
                    Length::MatchParent => MeasureSpec::Exactly(size[axis])
                        .shrink(job.padding_sum(axis) + child.margin_sum(axis)),
                    _ => job.spec_of(axis, child),
                });
                job.measure(child, specs);
            }
        }
        for child in present(children) {
            child.at = [X, Y].map(|axis| position(job, child, axis, size[axis]));
        }
        if self.coordinates {
            super::coordinator::follow(job, children, size);
        }
        Measured { size, baseline: None }
    }
}

/// Where its gravity puts a child in a frame of this length.
pub(super) fn position(job: &Job<'_, '_>, child: &Child, axis: usize, length: f64) -> f64 {
    let spare = length - job.padding_sum(axis) - child.size[axis];
    let align = child.params.gravity.unwrap_or_default().align(axis, job.rtl);
    job.padding[axis][LOW] + align.offset(spare, child.margins[axis])
}
