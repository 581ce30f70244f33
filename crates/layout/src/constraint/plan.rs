//! The order in which the children of a constraint layout are solved.

use std::ops::Range;

use super::item::{Item, Place, Reader, Sizing};
use super::params::Constraints;
use crate::engine::{Child, Job};
use crate::order::Graph;
use crate::terms::{HIGH, LOW, X, Y};
use crate::{Axis, Problem, Warning};

/// One child or one chain, along one axis.
#[derive(Clone, Debug)]
pub(super) struct Step {
    pub(super) axis: usize,
    members: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    /// By child and axis.
    pub(super) items: Vec<[Item; 2]>,
    /// Each after those that it depends on, and otherwise the horizontal ones first.
    pub(super) steps: Vec<Step>,
    members: Vec<usize>,
    /// Whether a ratio makes some width wait for a vertical step.
    pub(super) crosses: bool,
    /// If links were dropped to break cycles, the same plan with them.
    pub(super) looped: Option<Box<Self>>,
    pub(super) warnings: Vec<Warning>,
    rtl: bool,
    /// Which lengths of the container were given, if a ratio had to know.
    exact: Option<[bool; 2]>,
}

impl Plan {
    pub(super) fn new(job: &mut Job<'_, '_>, children: &[Child]) -> Self {
        let (siblings, none) = (job.siblings(children), Constraints::default());
        let read = |child: &Child| {
            let constraints = child.params.constraints.as_deref().unwrap_or(&none);
            let mut reader = Reader { job, children, siblings: &siblings, child, constraints };
            [X, Y].map(|axis| reader.item(axis))
        };
        let items = children.iter().map(read).collect();
        let mut plan = Self { items, rtl: job.rtl, ..Self::default() };
        let step_of = [X, Y].map(|axis| plan.gather(axis));
        for (index, child) in children.iter().enumerate() {
            if let Some(ratio) = child.params.constraints.as_ref().and_then(|all| all.ratio) {
                let chained = [X, Y].map(|axis| plan.steps[step_of[axis][index]].members.len() > 1);
                let exact = *plan.exact.insert([X, Y].map(|axis| job.is_exact(axis)));
                apply_ratio(&mut plan.items[index], ratio, chained, exact);
            }
        }
        plan.sort(job, children, &step_of);
        plan.warnings = std::mem::take(&mut job.warnings);
        plan
    }

    /// Whether it holds for another offer.
    pub(super) fn suits(&self, job: &Job<'_, '_>) -> bool {
        let exact = [X, Y].map(|axis| job.is_exact(axis));
        self.rtl == job.rtl && self.exact.is_none_or(|assumed| assumed == exact)
    }

    /// From left to right, or from top to bottom.
    pub(super) fn members(&self, step: &Step) -> &[usize] {
        &self.members[step.members.clone()]
    }

    /// Makes the steps of one axis, and returns the step of each child.
    fn gather(&mut self, axis: usize) -> Vec<usize> {
        let items = &self.items;
        let neighbour = |index: usize, end: usize| {
            let link = items[index][axis].links()[end]?;
            let back = items[link.sibling?][axis].links()[1 - end]?;
            let mutual = link.line == 1 - end && back.line == end && back.sibling == Some(index);
            link.sibling.filter(|_| mutual)
        };
        let is_barrier = |index: &usize| matches!(items[*index][axis].place, Place::Barrier { .. });
        let all = 0..items.len();
        // With barriers first, a member that is tied to its own barrier loses that tie and not its
        // say in the barrier. What remains after the heads lies on closed rings.
        let heads = all.clone().filter(|&index| neighbour(index, LOW).is_none());
        let mut step_of = vec![usize::MAX; items.len()];
        for head in all.clone().filter(is_barrier).chain(heads).chain(all) {
            if step_of[head] != usize::MAX {
                continue;
            }
            let (start, on_ring) = (self.members.len(), neighbour(head, LOW).is_some());
            let next = |&index: &usize| neighbour(index, HIGH).filter(|_| !on_ring);
            for member in std::iter::successors(Some(head), next) {
                step_of[member] = self.steps.len();
                self.members.push(member);
            }
            self.steps.push(Step { axis, members: start..self.members.len() });
        }
        step_of
    }

    fn sort(&mut self, job: &mut Job<'_, '_>, children: &[Child], step_of: &[Vec<usize>; 2]) {
        let (mut graph, mut needs) = (Graph::default(), Vec::new());
        for step in &self.steps {
            let (axis, across, members) = (step.axis, 1 - step.axis, self.members(step));
            if let [first, .., last] = *members {
                let ends =
                    [self.items[first][axis].links()[LOW], self.items[last][axis].links()[HIGH]];
                needs.extend(ends.iter().filter_map(|&end| Some(step_of[axis][end?.sibling?])));
            } else {
                needs.extend(self.items[members[0]][axis].targets().map(|to| step_of[axis][to]));
            }
            let on_this_axis = needs.len();
            for &member in members {
                let other = &self.items[member][across];
                match (self.items[member][axis].sizing, other.sizing) {
                    (Sizing::Derived(_), Sizing::Fixed(_) | Sizing::Wrap) => {}
                    (Sizing::Derived(_), _) => needs.push(step_of[across][member]),
                    (Sizing::Fit(_), _) => {
                        needs.extend(other.targets().map(|to| step_of[across][to]));
                    }
                    _ => {}
                }
            }
            self.crosses |= axis == X && needs.len() > on_this_axis;
            graph.push(needs.drain(..));
        }

        let order = graph.order();
        for cycle in &order.cycles {
            let members = cycle.iter().flat_map(|&step| self.members(&self.steps[step]));
            job.warn(Problem::Cycle, members.map(|&member| &children[member]));
        }
        self.steps = order.sequence.iter().map(|&step| self.steps[step].clone()).collect();
        if !order.cycles.is_empty() {
            self.looped = Some(Box::new(self.clone()));
            self.cut_cycles(&order.sequence, step_of);
        }
    }

    /// Drops every link to what is solved later, but not those inside chains.
    fn cut_cycles(&mut self, sequence: &[usize], step_of: &[Vec<usize>; 2]) {
        let mut done = vec![false; sequence.len()];
        for (&index, &Step { axis, ref members }) in sequence.iter().zip(&self.steps) {
            let is_late = |sibling: usize| !done[step_of[axis][sibling]];
            match self.members[members.clone()] {
                [first, .., last] => {
                    for (member, end) in [(first, LOW), (last, HIGH)] {
                        if let Place::Between(links) = &mut self.items[member][axis].place {
                            links[end].take_if(|link| link.sibling.is_some_and(is_late));
                        }
                    }
                }
                ref single => self.items[single[0]][axis].cut(is_late),
            }
            done[index] = true;
        }
    }
}

/// Settles which length of a child its ratio decides.
fn apply_ratio(
    items: &mut [Item; 2],
    (ratio, named): (f64, Option<Axis>),
    chained: [bool; 2],
    exact: [bool; 2],
) {
    let named = named.map(|axis| axis as usize);
    let factor = |axis| if named.unwrap_or(axis) == X { ratio } else { ratio.recip() };
    let only = |pair: [bool; 2]| (pair[X] != pair[Y]).then_some(usize::from(pair[Y]));
    let free = [X, Y].map(|axis| items[axis].sizing == Sizing::Spread);
    if free == [false; 2] {
        return;
    }
    let loose = [X, Y].map(|axis| !items[axis].is_spanned());
    let derived = only(free).or(only(loose)).or(named).or(only(exact.map(|exact| !exact)));
    let derived = derived.unwrap_or_else(|| {
        // The largest box that fits. A chain must share out its own axis, so that one leads.
        let lead = only(chained).unwrap_or(X);
        if !chained[1 - lead] && !loose[lead] {
            items[lead].sizing = Sizing::Fit(factor(lead));
        }
        1 - lead
    });
    items[derived].sizing = Sizing::Derived(factor(derived));
    items[derived].bounded = named.is_some() && free == [true; 2] && loose == [false; 2];
}
