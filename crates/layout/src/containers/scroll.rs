//! A frame whose children may be longer than it is.

use rendernode_tree::{Color, MeasureSpec};

use super::{frame, longest, oriented, present};
use crate::engine::{Child, Job, Measured};
use crate::terms::{LOW, X, Y};
use crate::{Axis, Error, Result};

/// A frame that lets its children be as long as they like along one axis, and scrolls over them.
///
/// The offset is the node's [`SCROLL`](rendernode_tree::prop::SCROLL), which an update keeps within
/// [`Layout::scroll_range`](crate::Layout::scroll_range). Gestures move it through
/// [`Layout::scroll`](crate::Layout::scroll). What it has no room for goes to the scroll layouts
/// around it. Given [items](crate::Layout::set_items), it is a lazy list or grid.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct ScrollLayout {
    pub(crate) axis: Axis,
    fill_viewport: bool,
    pub(crate) elastic: bool,
    pub(crate) smooth_wheel: bool,
    pub(crate) snap: Option<Snap>,
    pub(crate) indicator: Option<Color>,
}

/// Where a scroll layout comes to rest after a gesture. Both its ends count too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Snap {
    /// With an item at its start. Its items are its children, or those of its only child.
    Items,
    /// At a multiple of its own length. A fling turns one page.
    Pages,
}

impl ScrollLayout {
    /// Scrolls up and down.
    pub fn vertical() -> Self {
        Self {
            axis: Axis::Vertical,
            fill_viewport: false,
            elastic: false,
            smooth_wheel: false,
            snap: None,
            indicator: None,
        }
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

    /// Whether a drag or a fling goes a little past an end, and springs back. The offset is then
    /// outside its range for that long.
    pub fn with_elastic_edges(self, elastic: bool) -> Self {
        Self { elastic, ..self }
    }

    /// Whether it glides through each notch of a wheel. A touchpad's small steps still act at once.
    pub fn with_smooth_wheel(self, smooth_wheel: bool) -> Self {
        Self { smooth_wheel, ..self }
    }

    /// Makes it come to rest on items or pages.
    pub fn with_snap(self, snap: impl Into<Option<Snap>>) -> Self {
        Self { snap: snap.into(), ..self }
    }

    /// Shows a bar of this colour along its edge while it scrolls, which then fades. It can be
    /// dragged for as long as it shows.
    pub fn with_indicator(self, color: impl Into<Option<Color>>) -> Self {
        Self { indicator: color.into(), ..self }
    }

    pub(super) fn validate(&self) -> Result<()> {
        match self.indicator.iter().flat_map(|color| color.components).all(f32::is_finite) {
            true => Ok(()),
            false => Err(Error::Invalid("the colour of an indicator", "be finite")),
        }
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
