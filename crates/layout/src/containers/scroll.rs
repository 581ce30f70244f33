//! A frame whose children may be longer than it is.

use rendernode_tree::MeasureSpec;

use super::{frame, longest, oriented, present};
use crate::Axis;
use crate::engine::{Child, Job, Measured};
use crate::terms::{LOW, X, Y};

/// A frame that lets its children be as long as they like along one axis, and scrolls over them.
///
/// The offset is the node's [`SCROLL`](rendernode_tree::prop::SCROLL), which an update keeps within
/// [`Layout::scroll_range`](crate::Layout::scroll_range). Gestures move it through
/// [`Layout::scroll`](crate::Layout::scroll).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct ScrollLayout {
    pub(crate) axis: Axis,
    fill_viewport: bool,
}

impl ScrollLayout {
    /// Scrolls up and down.
    pub fn vertical() -> Self {
        Self { axis: Axis::Vertical, fill_viewport: false }
    }

    /// Scrolls left and right.
    pub fn horizontal() -> Self {
        Self { axis: Axis::Horizontal, ..Self::vertical() }
    }

    /// Whether a child that is too short to scroll is stretched to the container's length.
    pub fn with_fill_viewport(mut self, fill: bool) -> Self {
        self.fill_viewport = fill;
        self
    }

    pub(super) fn solve(&self, job: &mut Job<'_, '_>, children: &mut [Child]) -> Measured {
        let along = self.axis as usize;
        let specs = |job: &Job<'_, '_>, child: &Child, length| {
            oriented(along, length, job.spec_of(1 - along, child))
        };
        for child in present(children) {
            // Android ignores even a fixed length here, which helps nobody.
            let length = child.length(along).fixed().filter(|&length| length > 0.0);
            let length = length.map_or(MeasureSpec::Unbounded, MeasureSpec::Exactly);
            job.measure(child, specs(job, child, length));
        }
        let inner = [X, Y].map(|axis| longest(present(children).map(|child| child.outer(axis))));
        let size = [X, Y].map(|axis| job.resolve(axis, inner[axis]));
        for child in present(children) {
            let room = size[along] - job.padding_sum(along) - child.margin_sum(along);
            if self.fill_viewport && child.size[along] < room {
                job.measure(child, specs(job, child, MeasureSpec::Exactly(room)));
            }
            child.at = [X, Y].map(|axis| frame::position(job, child, axis, size[axis]));
            if child.size[along] > room {
                // Whatever its gravity, scrolling begins at its start.
                let overhang = if along == X && job.rtl { child.size[along] - room } else { 0.0 };
                child.at[along] = job.padding[along][LOW] + child.margins[along][LOW] - overhang;
            }
        }
        Measured { size, baseline: None }
    }
}
