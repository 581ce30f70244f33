//! Children in a row or a column.

use rendernode_tree::MeasureSpec::Exactly;

use super::{longest, oriented, present};
use crate::engine::{Child, Job, Measured};
use crate::error::check_unsigned;
use crate::gravity::Align;
use crate::terms::{LOW, X, Y};
use crate::{Axis, Gravity, Length, Result};

/// Puts its children one after another, and shares out the rest of its length by
/// [weight](crate::LayoutParams::with_weight).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct LinearLayout {
    axis: Axis,
    gravity: Gravity,
    gap: f64,
    weight_sum: f64,
    baseline_aligned: bool,
    baseline_child: Option<usize>,
    measure_with_largest_child: bool,
}

impl LinearLayout {
    /// From start to end, with the baselines of its children in line.
    pub fn row() -> Self {
        Self {
            axis: Axis::Horizontal,
            gravity: Gravity::default(),
            gap: 0.0,
            weight_sum: 0.0,
            baseline_aligned: true,
            baseline_child: None,
            measure_with_largest_child: false,
        }
    }

    /// From top to bottom.
    pub fn column() -> Self {
        Self { axis: Axis::Vertical, ..Self::row() }
    }

    /// Where the children sit together along it, and where those with no gravity sit across it.
    pub fn with_gravity(mut self, gravity: Gravity) -> Self {
        self.gravity = gravity;
        self
    }

    /// The room between one child and the next, besides their margins.
    pub fn with_gap(mut self, gap: f64) -> Self {
        self.gap = gap;
        self
    }

    /// The weight that stands for all the spare room. Zero means the sum of the children's.
    pub fn with_weight_sum(mut self, sum: f64) -> Self {
        self.weight_sum = sum;
        self
    }

    /// Whether a row lines up the baselines of the children at its top, and of those at its bottom.
    pub fn with_baseline_aligned(mut self, aligned: bool) -> Self {
        self.baseline_aligned = aligned;
        self
    }

    /// Gives the container the baseline of the child at this index.
    pub fn with_baseline_child(mut self, index: usize) -> Self {
        self.baseline_child = Some(index);
        self
    }

    /// Whether, where it wraps its content, weighted children are as long as the longest child.
    pub fn with_measure_with_largest_child(mut self, largest: bool) -> Self {
        self.measure_with_largest_child = largest;
        self
    }

    pub(super) fn validate(&self) -> Result<()> {
        check_unsigned("the gap", self.gap)?;
        check_unsigned("the weight sum", self.weight_sum)
    }

    pub(super) fn solve(&self, job: &mut Job<'_, '_>, children: &mut [Child]) -> Measured {
        let along = self.axis as usize;
        let length = self.measure_along(job, children);
        let breadth = self.measure_across(job, children);
        self.place_along(job, children, length);
        self.place_across(job, children, breadth);
        let lender = self.baseline_child.and_then(|index| children.get(index));
        let lender = lender.filter(|child| !child.gone);
        let baseline = lender.and_then(|child| Some(child.at[Y] + job.baseline(child)?));
        Measured { size: oriented(along, length, breadth), baseline }
    }

    fn measure_along(&self, job: &mut Job<'_, '_>, children: &mut [Child]) -> f64 {
        let along = self.axis as usize;
        let measure = |job: &mut Job<'_, '_>, child: &mut Child, spec| {
            job.measure(child, oriented(along, spec, job.spec_of(1 - along, child)));
        };
        let only_share =
            |child: &Child| child.params.weight > 0.0 && child.length(along).fixed() == Some(0.0);

        let (mut total, mut weights, mut largest, mut lent) = (0.0, 0.0, 0.0_f64, 0.0);
        for (index, child) in present(children).enumerate() {
            total += if index > 0 { self.gap.round() } else { 0.0 };
            weights += child.params.weight;
            if !(only_share(child) && job.is_exact(along)) {
                // Once there is a weight, overflow is taken back later, so all get the full room.
                let used = child.margin_sum(along) + if weights == 0.0 { total } else { 0.0 };
                let length =
                    if only_share(child) { Length::WrapContent } else { child.length(along) };
                measure(job, child, job.spec_for(along, length, used));
                lent += if only_share(child) { child.size[along] } else { 0.0 };
                largest = largest.max(child.size[along]);
            }
            let shrinks = along == X && job.is_exact(X);
            total += if shrinks { child.outer(along) } else { child.outer(along).max(0.0) };
        }
        let uniform = self.measure_with_largest_child && !job.is_exact(along);
        if uniform {
            total += present(children).map(|child| largest - child.size[along]).sum::<f64>();
        }
        let length = job.resolve(along, total);

        let mut spare = length - job.padding_sum(along) - total + lent;
        let mut weights = if self.weight_sum > 0.0 { self.weight_sum } else { weights };
        for child in present(children).filter(|child| child.params.weight > 0.0) {
            let share = share(spare, child.params.weight, weights);
            spare -= share;
            weights -= child.params.weight;
            let own = if only_share(child) { 0.0 } else { child.size[along] };
            measure(job, child, Exactly(if uniform { largest } else { (own + share).max(0.0) }));
        }
        length
    }

    fn measure_across(&self, job: &mut Job<'_, '_>, children: &mut [Child]) -> f64 {
        let (along, across) = (self.axis as usize, 1 - self.axis as usize);
        if job.is_exact(across) {
            return job.resolve(across, 0.0);
        }
        // Children that match the parent decide its breadth only if there are no others.
        let matches = |child: &Child| child.length(across) == Length::MatchParent;
        let all_match = present(children).all(|child| matches(child));
        let inner = longest(present(children).map(|child| match matches(child) && !all_match {
            true => child.margin_sum(across),
            false => child.outer(across),
        }));
        let breadth = job.resolve(across, inner);
        for child in present(children).filter(|child| matches(child)) {
            let room = Exactly(breadth).shrink(job.padding_sum(across) + child.margin_sum(across));
            job.measure(child, oriented(along, Exactly(child.size[along]), room));
        }
        breadth
    }

    fn place_along(&self, job: &Job<'_, '_>, children: &mut [Child], length: f64) {
        let (along, gap) = (self.axis as usize, self.gap.round());
        let total = present(children).map(|child| child.outer(along) + gap).sum::<f64>() - gap;
        let spare = length - job.padding_sum(along) - total;
        let mut at =
            job.padding[along][LOW] + self.gravity.align(along, job.rtl).offset(spare, [0.0; 2]);
        let place = |child: &mut Child| {
            child.at[along] = at + child.margins[along][LOW];
            at += child.outer(along) + gap;
        };
        match along == X && job.rtl {
            true => present(children).rev().for_each(place),
            false => present(children).for_each(place),
        }
    }

    fn place_across(&self, job: &mut Job<'_, '_>, children: &mut [Child], breadth: f64) {
        let (across, rtl) = (1 - self.axis as usize, job.rtl);
        let align = |child: &Child| child.params.gravity.unwrap_or(self.gravity).align(across, rtl);
        for child in present(children) {
            let spare = breadth - job.padding_sum(across) - child.size[across];
            child.at[across] =
                job.padding[across][LOW] + align(child).offset(spare, child.margins[across]);
        }
        if across == X || !self.baseline_aligned {
            return;
        }
        let (mut ascent, mut descent) = (0.0_f64, 0.0_f64);
        let mut lined_up = Vec::new();
        for child in present(children).filter(|child| align(child) != Align::Center) {
            let Some(baseline) = job.baseline(child) else { continue };
            match align(child) {
                Align::Low => ascent = ascent.max(baseline),
                _ => descent = descent.max(child.outer(Y) - baseline),
            }
            if child.length(Y) != Length::MatchParent {
                lined_up.push((child, baseline));
            }
        }
        for (child, baseline) in lined_up {
            child.at[Y] += match align(child) {
                Align::Low => ascent - baseline,
                _ => child.size[Y] - baseline - descent,
            };
        }
    }
}

/// A weight's whole pixels of what is spare. The last of the weights gets all that is left.
fn share(spare: f64, weight: f64, weights: f64) -> f64 {
    // Weights such as 0.1 do not add up exactly, which must not cost a pixel.
    const SLACK: f64 = 1e-6;
    if weights < weight * SLACK {
        return 0.0;
    }
    (spare * weight / weights + SLACK.copysign(spare)).trunc()
}
