//! Runs through a [`Plan`]. Positions are inside the padding, and fractional until the very end.

use rendernode_tree::MeasureSpec::{self, Exactly};

use super::item::{BASELINE, Item, Link, Place, Sizing};
use super::plan::Plan;
use crate::engine::{Child, Job};
use crate::terms::{HIGH, LOW, X, Y};
use crate::{Length, MAX_LENGTH, Problem};

/// How often all is solved again when widths and heights depend on each other.
const ROUNDS: usize = 4;
/// How often the search for a wrapping length steps forward. Each step passes a kink at least, such
/// as a barrier changing hands, and real layouts have one or two.
const SEARCH_STEPS: usize = 16;
/// The change of length from which the search takes its slopes.
const NUDGE: f64 = 1.0 / 16.0;
/// How often a cycle is run through at most, and the movement at which it has come to rest.
const LOOP_RUNS: usize = 48;
const SETTLED: f64 = 0.01;
/// Less than this is rounding error.
pub(super) const TINY: f64 = 1e-6;

pub(super) struct Solver<'a, 'b, 'c> {
    pub(super) job: &'a mut Job<'b, 'c>,
    children: &'a mut [Child],
    pub(super) plan: &'a Plan,
    /// The container's size inside its padding.
    pub(super) room: [f64; 2],
    /// By child, axis and end.
    pub(super) edges: Vec<[[f64; 2]; 2]>,
    /// By child and axis, what its content is measured for. Lengths that it has no say in become
    /// exact as they are solved.
    specs: Vec<[MeasureSpec; 2]>,
    /// The axis whose length is being searched for.
    searching: Option<usize>,
    /// Along that axis, by how much each thing that should fit does.
    slacks: Vec<f64>,
    /// The children whose minimum took more than was meant for them.
    pub(super) overruled: Vec<usize>,
}

impl<'a, 'b, 'c> Solver<'a, 'b, 'c> {
    pub(super) fn new(job: &'a mut Job<'b, 'c>, children: &'a mut [Child], plan: &'a Plan) -> Self {
        let specs = |child: &Child| {
            [X, Y].map(|axis| match child.length(axis) {
                Length::WrapContent | Length::MatchConstraint => {
                    job.spec_for(axis, Length::WrapContent, 0.0)
                }
                _ => job.spec_of(axis, child),
            })
        };
        let room = |axis: usize| job.specs[axis].shrink(job.padding_sum(axis)).limit();
        Self {
            room: [X, Y].map(|axis| room(axis).unwrap_or(0.0)),
            edges: vec![[[0.0; 2]; 2]; children.len()],
            specs: children.iter().map(specs).collect(),
            searching: None,
            slacks: Vec::new(),
            overruled: Vec::new(),
            job,
            children,
            plan,
        }
    }

    /// Places the children, and returns the size of the container.
    pub(super) fn solve(mut self) -> [f64; 2] {
        let mut size = [0.0; 2];
        for _ in 0..ROUNDS {
            let before = self.specs.clone();
            for axis in [X, Y] {
                let needed = if self.job.is_exact(axis) { 0.0 } else { self.search(axis) };
                size[axis] = self.job.resolve(axis, needed);
                self.room[axis] = (size[axis] - self.job.padding_sum(axis)).max(0.0);
            }
            self.run();
            let widths_changed = self.remeasure_widths();
            if !widths_changed && (!self.plan.crosses || before == self.specs) {
                break;
            }
        }
        self.close_loops();
        if !self.overruled.is_empty() {
            let problem = Problem::Conflict("its minimum is above its share; the minimum holds");
            self.job.warn(problem, self.overruled.iter().map(|&index| &self.children[index]));
        }
        for index in 0..self.children.len() {
            if !self.children[index].gone {
                self.settle(index);
            }
            self.round(index);
        }
        size
    }

    /// Puts a settled child on whole pixels. Android rounds each edge toward zero, so one that lies
    /// before the container's start moves in by a pixel. A fixed length goes along with it, and so
    /// does that of text, which would otherwise break its lines anew.
    fn round(&mut self, index: usize) {
        for axis in [X, Y] {
            let [low, high] = self.edges[index][axis].map(toward_zero);
            let is_fixed = matches!(self.plan.items[index][axis].sizing, Sizing::Fixed(_));
            let child = &mut self.children[index];
            child.at[axis] = low + self.job.padding[axis][LOW];
            if high - low < child.size[axis] && !is_fixed && self.job.baseline(child).is_none() {
                child.size[axis] = high - low;
            }
        }
    }

    /// Runs the links that were dropped from cycles too, over and over. Where a cycle has an answer,
    /// as when a view is centred on something that hangs from it, that closes in on it. Otherwise
    /// the links stay dropped.
    fn close_loops(&mut self) {
        let cut = self.plan;
        let Some(looped) = &cut.looped else { return };
        self.plan = looped;
        let mut last_change = f64::INFINITY;
        for _ in 0..LOOP_RUNS {
            let before = self.edges.clone();
            self.run();
            let [old, new] = [&before, &self.edges].map(|all| all.as_flattened().as_flattened());
            let change =
                old.iter().zip(new).map(|(old, new)| (old - new).abs()).fold(0.0, f64::max);
            if change < SETTLED {
                return;
            } else if change >= std::mem::replace(&mut last_change, change) {
                break;
            }
        }
        self.plan = cut;
        self.run();
    }

    /// The least length at which all fits that can be made to fit.
    ///
    /// Every slack is piecewise linear in the length, so Newton's method finds where it reaches
    /// zero. One that does not grow with the length, such as that of a large child centred on a
    /// small one, is no reason to grow.
    fn search(&mut self, axis: usize) -> f64 {
        self.searching = Some(axis);
        let mut length = 0.0;
        for _ in 0..SEARCH_STEPS {
            let slacks = self.slacks_at(axis, length);
            if slacks.iter().all(|&slack| slack > -TINY) {
                break;
            }
            let step = std::iter::zip(slacks, self.slacks_at(axis, length + NUDGE))
                .filter(|&(slack, nudged)| slack < -TINY && nudged - slack > TINY)
                .map(|(slack, nudged)| -slack * NUDGE / (nudged - slack))
                .fold(0.0, f64::max);
            if step == 0.0 {
                break;
            }
            length = (length + step).min(MAX_LENGTH);
        }
        self.searching = None;
        snap(length)
    }

    fn slacks_at(&mut self, axis: usize, length: f64) -> Vec<f64> {
        self.room[axis] = length;
        self.run();
        std::mem::take(&mut self.slacks)
    }

    fn run(&mut self) {
        let plan = self.plan;
        self.overruled.clear();
        let widths_only = self.searching == Some(X) && !plan.crosses;
        for step in plan.steps.iter().filter(|step| step.axis == X || !widths_only) {
            match *plan.members(step) {
                [single] => self.place(single, step.axis),
                ref members => self.place_chain(members, step.axis),
            }
        }
    }

    fn place(&mut self, index: usize, axis: usize) {
        let (item, room) = (&self.plan.items[index][axis], self.room[axis]);
        let [low, high] = self.span(item.links(), axis);
        let span = low.zip(high).map(|(low, high)| high - low);
        let length = self.length(index, axis, span);
        let start = match item.place {
            Place::Between([Some(a), Some(b)]) if (a.sibling, a.line) == (b.sibling, b.line) => {
                self.line(a, axis) - length / 2.0
            }
            Place::Between(_) => match (low, high) {
                (Some(low), Some(high)) => {
                    self.should_fit(axis, high - low - length);
                    low + item.bias * (high - low - length)
                }
                (None, Some(high)) => high - length,
                (low, None) => low.unwrap_or(0.0),
            },
            Place::Baseline(link) => {
                self.set(index, axis, 0.0, length);
                self.line(link, axis) + link.margin - self.baseline(index)
            }
            Place::Around(sibling, offset) => {
                let [low, high] = sibling.map_or([0.0, room], |other| self.edges[other][axis]);
                (low + high - length) / 2.0 + offset
            }
            Place::Guideline { fraction, offset } => fraction * room + offset,
            Place::Barrier { ref members, end, margin } => {
                let edges = members.iter().map(|&member| self.edges[member][axis][end]);
                let outermost = edges.reduce(if end == LOW { f64::min } else { f64::max });
                // With no members, it leaves all the room to what lies beyond it.
                outermost.map_or(if end == LOW { room } else { 0.0 }, |edge| edge + margin)
            }
        };
        self.set(index, axis, start, length);
        if !item.gone && !matches!(item.place, Place::Barrier { .. }) {
            self.should_be_inside(axis, [start, start + length], item.links()[HIGH]);
        }
    }

    /// The length of a child whose ties leave it `span`.
    pub(super) fn length(&mut self, index: usize, axis: usize, span: Option<f64>) -> f64 {
        let item = &self.plan.items[index][axis];
        // While the container looks for its length, children ask for all that they would like.
        let yields = !self.is_searching(axis);
        let wanted = match (item.sizing, span) {
            (Sizing::Fixed(length), _) => return length,
            (Sizing::Parent, Some(span)) if yields => return span.max(0.0),
            (Sizing::Shrink, Some(span)) if yields => self.content(index, axis).min(span),
            (Sizing::Spread | Sizing::Fit(_), Some(span)) => span,
            (Sizing::Fraction(fraction), _) => fraction * self.room[axis],
            (Sizing::Derived(factor), Some(span)) if item.bounded && yields => {
                self.derived(index, axis, factor).min(span)
            }
            (Sizing::Derived(factor), _) => self.derived(index, axis, factor),
            _ => self.content(index, axis),
        };
        let [min, max] = self.limits(index, axis);
        if matches!(item.sizing, Sizing::Fraction(_)) && min > wanted {
            self.overruled.push(index);
        }
        wanted.min(max).max(min)
    }

    pub(super) fn limits(&mut self, index: usize, axis: usize) -> [f64; 2] {
        let items = &self.plan.items[index];
        let mut limit = |limit: Option<Length>| match limit? {
            Length::WrapContent => Some(self.content(index, axis)),
            Length::MatchParent => Some(self.room[axis]),
            other => other.fixed(),
        };
        let min = limit(items[axis].min).unwrap_or(0.0);
        let mut max = limit(items[axis].max).unwrap_or(MAX_LENGTH);
        if let Sizing::Fit(factor) = items[axis].sizing
            && let [Some(low), Some(high)] = self.span(items[1 - axis].links(), 1 - axis)
        {
            let own_max = items[1 - axis].max.and_then(Length::fixed).unwrap_or(MAX_LENGTH);
            max = max.min((high - low).min(own_max) * factor);
        }
        [min, max.max(min)]
    }

    fn derived(&mut self, index: usize, axis: usize, factor: f64) -> f64 {
        let across = 1 - axis;
        match self.plan.items[index][across].sizing {
            Sizing::Fixed(_) | Sizing::Wrap => {
                // In single precision, which decides on Android whether 21:9 of 27 is 62 or 63.
                (self.length(index, across, None) as f32 * factor as f32).trunc().into()
            }
            _ => (self.edges[index][across][HIGH] - self.edges[index][across][LOW]) * factor,
        }
    }

    /// The length that a child's content asks for.
    fn content(&mut self, index: usize, axis: usize) -> f64 {
        let items = &self.plan.items[index];
        let mut specs = self.specs[index];
        // A length that follows from this one has no say in it.
        for free in [X, Y].into_iter().filter(|&a| a == axis || is_derived(&items[a])) {
            specs[free] = self.open_spec(index, free);
        }
        let child = &mut self.children[index];
        self.job.measure(child, specs);
        child.size[axis]
    }

    fn open_spec(&self, index: usize, axis: usize) -> MeasureSpec {
        match self.plan.items[index][axis].sizing {
            Sizing::Parent => self.job.spec_of(axis, &self.children[index]),
            _ => self.job.spec_for(axis, Length::WrapContent, 0.0),
        }
    }

    /// Tells children that wrap their width the height that they got. Returns whether any width
    /// then changed, as that of a picture which keeps its proportions does.
    fn remeasure_widths(&mut self) -> bool {
        let mut changed = false;
        for (index, [width, height]) in self.plan.items.iter().enumerate() {
            if matches!(width.sizing, Sizing::Wrap | Sizing::Shrink)
                && matches!(height.sizing, Sizing::Spread | Sizing::Fraction(_) | Sizing::Parent)
            {
                let before = self.content(index, X);
                self.specs[index][Y] = Exactly(self.whole_length(index, Y));
                changed |= self.content(index, X) != before;
            }
        }
        changed
    }

    pub(super) fn set(&mut self, index: usize, axis: usize, start: f64, length: f64) {
        self.edges[index][axis] = [start, start + length];
        if axis == X && self.searching != Some(X) {
            let width = self.whole_length(index, X);
            let wraps = self.plan.items[index][X].sizing == Sizing::Wrap;
            let as_asked = wraps && self.content(index, X) == width;
            self.specs[index][X] = if as_asked { self.open_spec(index, X) } else { Exactly(width) };
        }
    }

    fn whole_length(&self, index: usize, axis: usize) -> f64 {
        let [low, high] = self.edges[index][axis];
        snap(high) - snap(low)
    }

    /// Measures a child for the size that it got, by an offer that it has had before if possible.
    fn settle(&mut self, index: usize) {
        let size = [X, Y].map(|axis| self.whole_length(index, axis));
        let wraps = self.plan.items[index][Y].sizing == Sizing::Wrap;
        let height = if wraps { self.open_spec(index, Y) } else { Exactly(size[Y]) };
        let child = &mut self.children[index];
        self.job.measure(child, [self.specs[index][X], height]);
        if child.size != size {
            self.job.measure(child, size.map(Exactly));
        }
    }

    /// From the top of a child. One without text is held by its top.
    fn baseline(&mut self, index: usize) -> f64 {
        if self.children[index].gone {
            return 0.0;
        }
        self.settle(index);
        self.job.baseline(&self.children[index]).unwrap_or(0.0)
    }

    fn line(&mut self, link: Link, axis: usize) -> f64 {
        match (link.sibling, link.line) {
            (Some(other), BASELINE) => self.edges[other][axis][LOW] + self.baseline(other),
            (Some(other), end) => self.edges[other][axis][end],
            (None, HIGH) => self.room[axis],
            (None, _) => 0.0,
        }
    }

    /// Where two ties lie, with their margins.
    pub(super) fn span(&mut self, [low, high]: [Option<Link>; 2], axis: usize) -> [Option<f64>; 2] {
        [
            low.map(|link| self.line(link, axis) + link.margin),
            high.map(|link| self.line(link, axis) - link.margin),
        ]
    }

    pub(super) fn should_fit(&mut self, axis: usize, slack: f64) {
        if self.is_searching(axis) {
            self.slacks.push(slack);
        }
    }

    pub(super) fn should_be_inside(&mut self, axis: usize, edges: [f64; 2], high: Option<Link>) {
        self.should_fit(axis, edges[LOW]);
        self.should_fit(axis, self.room[axis] - edges[HIGH] - high.map_or(0.0, |link| link.margin));
    }

    pub(super) fn is_searching(&self, axis: usize) -> bool {
        self.searching == Some(axis)
    }
}

fn is_derived(item: &Item) -> bool {
    matches!(item.sizing, Sizing::Derived(_))
}

/// Halves go up on both sides of zero, so that a whole length stays the same wherever it lies.
fn snap(position: f64) -> f64 {
    (position.clamp(-1e15, 1e15) + 0.5 + TINY).floor()
}

/// As [`snap`], but as Android has it below zero: -18 becomes -17.
fn toward_zero(position: f64) -> f64 {
    let snapped = snap(position);
    if snapped < 0.0 && position + 0.5 - snapped > TINY { snapped + 1.0 } else { snapped }
}
