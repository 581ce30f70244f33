//! Children in a row or a column.

use rendernode_tree::MeasureSpec::Exactly;
use rendernode_tree::kurbo::Rect;

use super::{longest, oriented, present};
use crate::engine::{Child, Job, Measured, Solution};
use crate::error::check_unsigned;
use crate::gravity::Align;
use crate::terms::{HIGH, LOW, X, Y};
use crate::{Axis, Gravity, Length, Result};

/// Puts its children one after another, and shares out the rest of its length by
/// [weight](crate::LayoutParams::with_weight).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct LinearLayout {
    axis: Axis,
    gravity: Gravity,
    gap: f64,
    /// Before the first child, between two, and after the last.
    dividers: [f64; 3],
    weight_sum: f64,
    baseline_aligned: bool,
    baseline_child: Option<usize>,
    measure_with_largest_child: bool,
    single_precision: bool,
}

impl LinearLayout {
    /// From start to end, with the baselines of its children in line.
    pub fn row() -> Self {
        Self {
            axis: Axis::Horizontal,
            gravity: Gravity::default(),
            gap: 0.0,
            dividers: [0.0; 3],
            weight_sum: 0.0,
            baseline_aligned: true,
            baseline_child: None,
            measure_with_largest_child: false,
            single_precision: false,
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

    /// The room for a divider before the first child, between two, and after the last. A
    /// [`Dividers`](crate::Dividers) in the container's main slot paints them.
    pub fn with_dividers(mut self, before: f64, between: f64, after: f64) -> Self {
        self.dividers = [before, between, after].map(f64::round);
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

    /// Shares out by weight as Android does, where 0.7 of 10 pixels may be 6 and a pixel be left over.
    #[doc(hidden)]
    pub fn in_single_precision(self) -> Self {
        Self { single_precision: true, ..self }
    }

    pub(super) fn validate(&self) -> Result<()> {
        check_unsigned("the gap", self.gap)?;
        self.dividers.iter().try_for_each(|&room| check_unsigned("a divider", room))?;
        check_unsigned("the weight sum", self.weight_sum)
    }

    pub(super) fn solve(&self, job: &mut Job<'_, '_>, children: &mut [Child]) -> Measured {
        let along = self.axis as usize;
        let Run { length, taken, widest } = self.measure_along(job, children);
        let breadth = self.measure_across(job, children, widest);
        self.place_along(job, children, length - job.padding_sum(along) - taken);
        self.place_across(job, children, breadth);
        let lender = self.baseline_child.and_then(|index| children.get(index));
        let lender = lender.filter(|child| !child.gone);
        let baseline = lender.and_then(|child| Some(child.at[Y] + job.baseline(child)?));
        Measured { size: oriented(along, length, breadth), baseline }
    }

    fn measure_along(&self, job: &mut Job<'_, '_>, children: &mut [Child]) -> Run {
        let (along, across) = (self.axis as usize, 1 - self.axis as usize);
        let measure = |job: &mut Job<'_, '_>, child: &mut Child, spec| {
            job.measure(child, oriented(along, spec, job.spec_of(across, child)));
        };
        let only_share =
            |child: &Child| child.params.weight > 0.0 && child.length(along).fixed() == Some(0.0);
        // Only in a row of a given width does a margin take back more than its child's length.
        let shrinks = along == X && job.is_exact(X);
        let step = |outer: f64| if shrinks { outer } else { outer.max(0.0) };
        let ([before, between, after], gap) = (self.dividers, self.gap.round());

        let (mut total, mut weights, mut largest, mut lent) = (0.0, 0.0, 0.0_f64, 0.0);
        let (mut count, mut widest) = (0.0, 0.0_f64);
        for child in present(children) {
            total += if count > 0.0 { gap + between } else { before };
            count += 1.0;
            weights = self.rounded(weights + self.rounded(child.params.weight));
            if !(only_share(child) && job.is_exact(along)) {
                // Once there is a weight, overflow is taken back later, so all get the full room.
                let used = child.margin_sum(along) + if weights == 0.0 { total } else { 0.0 };
                let length =
                    if only_share(child) { Length::WrapContent } else { child.length(along) };
                measure(job, child, job.spec_for(along, length, used));
                lent += if only_share(child) { child.size[along] } else { 0.0 };
                largest = largest.max(child.size[along]);
                widest = widest.max(if along == Y { child.outer(across) } else { 0.0 });
            }
            total += step(child.outer(along));
        }
        if count == 0.0 {
            return Run { length: job.resolve(along, 0.0), taken: 0.0, widest };
        }
        total += after;
        // When Android adds a column up again, it leaves the dividers out.
        let dividers = if along == X { before + between * (count - 1.0) + after } else { 0.0 };
        let spacing = dividers + gap * (count - 1.0);
        let uniform = self.measure_with_largest_child && !job.is_exact(along);
        if uniform {
            let lengths = present(children).map(|child| step(largest + child.margin_sum(along)));
            total = spacing + lengths.sum::<f64>();
        }
        let length = job.resolve(along, total);
        if weights == 0.0 {
            return Run { length, taken: total, widest };
        }

        let mut spare = length - job.padding_sum(along) - total + lent;
        let mut weights =
            if self.weight_sum > 0.0 { self.rounded(self.weight_sum) } else { weights };
        for child in present(children).filter(|child| child.params.weight > 0.0) {
            let weight = self.rounded(child.params.weight);
            let share = self.share(spare, weight, weights);
            spare -= share;
            weights = self.rounded(weights - weight);
            let own = if only_share(child) { 0.0 } else { child.size[along] };
            measure(job, child, Exactly(if uniform { largest } else { (own + share).max(0.0) }));
        }
        let taken = spacing + present(children).map(|child| step(child.outer(along))).sum::<f64>();
        Run { length, taken, widest }
    }

    /// A weight's whole pixels of what is spare. The last of the weights gets all that is left.
    fn share(&self, spare: f64, weight: f64, weights: f64) -> f64 {
        // Weights such as 0.1 do not add up exactly, which must not cost a pixel.
        const SLACK: f64 = 1e-6;
        let share = self.rounded(self.rounded(spare * weight) / weights);
        match self.single_precision {
            _ if weights.abs() <= weight * SLACK => 0.0,
            true => share.trunc(),
            false => (share + SLACK.copysign(share)).trunc(),
        }
    }

    fn rounded(&self, number: f64) -> f64 {
        if self.single_precision && (number as f32).is_finite() {
            (number as f32).into()
        } else {
            number
        }
    }

    fn measure_across(&self, job: &mut Job<'_, '_>, children: &mut [Child], widest: f64) -> f64 {
        let (along, across) = (self.axis as usize, 1 - self.axis as usize);
        if job.is_exact(across) {
            return job.resolve(across, 0.0);
        }
        // Children that match the parent decide its breadth only if there are no others.
        let matches = |child: &Child| child.length(across) == Length::MatchParent;
        let all_match = present(children).all(|child| matches(child));
        let inner = longest(present(children).map(|child| match (all_match, matches(child)) {
            (true, _) => child.outer(across).max(widest),
            (false, true) => child.margin_sum(across),
            (false, false) => child.outer(across),
        }));
        let breadth = job.resolve(across, inner);
        for child in present(children).filter(|child| matches(child)) {
            let room = Exactly(breadth).shrink(job.padding_sum(across) + child.margin_sum(across));
            job.measure(child, oriented(along, Exactly(child.size[along]), room));
        }
        breadth
    }

    fn place_along(&self, job: &Job<'_, '_>, children: &mut [Child], spare: f64) {
        let (along, [before, between, after]) = (self.axis as usize, self.dividers);
        let reversed = along == X && job.rtl;
        let mut at = job.padding[along][LOW]
            + self.gravity.align(along, job.rtl).offset(spare, [0.0; 2])
            + if reversed { after } else { before };
        let place = |child: &mut Child| {
            child.at[along] = at + child.margins[along][LOW];
            at += child.outer(along) + self.gap.round() + between;
        };
        match reversed {
            true => present(children).rev().for_each(place),
            false => present(children).for_each(place),
        }
    }

    /// Where the dividers lie among children that have been placed.
    pub(crate) fn divider_bounds(&self, solution: &Solution) -> Vec<Rect> {
        let (along, across) = (self.axis as usize, 1 - self.axis as usize);
        let [low, high] = solution.padding[across];
        let breadth = [low, solution.measured.size[across] - high];
        let (first, last) =
            if along == X && solution.offer.rtl { (HIGH, LOW) } else { (LOW, HIGH) };
        let beside = |child: &Child, end: usize, room: f64| {
            let from = match end {
                LOW => child.at[along] - child.margins[along][LOW] - room,
                _ => child.end(along) + child.margins[along][HIGH],
            };
            let [x, y] = oriented(along, [from, from + room], breadth);
            (room > 0.0).then(|| Rect::new(x[LOW], y[LOW], x[HIGH], y[HIGH]))
        };
        let [before, between, after] = self.dividers;
        let mut shown = solution.children.iter().filter(|child| !child.gone);
        let leading = (shown.clone().enumerate())
            .map(|(index, child)| beside(child, first, if index == 0 { before } else { between }));
        leading.chain(shown.next_back().map(|child| beside(child, last, after))).flatten().collect()
    }

    fn place_across(&self, job: &mut Job<'_, '_>, children: &mut [Child], breadth: f64) {
        let (across, rtl) = (1 - self.axis as usize, job.rtl);
        let gravity = |child: &Child| child.params.gravity.unwrap_or(self.gravity);
        let align = |child: &Child| gravity(child).align(across, rtl);
        // On Android, a row puts a child that is drawn both up and down against its padding.
        let is_flush = |child: &Child| across == Y && gravity(child).fills(Y);
        for child in present(children) {
            let spare = breadth - job.padding_sum(across) - child.size[across];
            let margins = if is_flush(child) { [0.0; 2] } else { child.margins[across] };
            child.at[across] = job.padding[across][LOW] + align(child).offset(spare, margins);
        }
        if across == X || !self.baseline_aligned {
            return;
        }
        let (mut ascent, mut descent) = (0.0_f64, 0.0_f64);
        let mut lined_up = Vec::new();
        for child in present(children).filter(|it| align(it) != Align::Center && !is_flush(it)) {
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

/// What measuring along the axis comes to.
struct Run {
    /// Of the container.
    length: f64,
    /// Of the block of children that gravity moves.
    taken: f64,
    /// The greatest width that a child of a column asked for before the weights were shared out.
    widest: f64,
}
