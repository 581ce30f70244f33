//! Children placed by rules: all horizontally, then all vertically, each after those it refers to.
//!
//! A right-to-left layout is solved as its mirror image and turned over at the end.

use rendernode_tree::MeasureSpec::{self, AtMost, Exactly, Unbounded};

use super::rule::Kind;
use super::{longest, present};
use crate::engine::{Child, Job, Measured, Siblings};
use crate::order::Graph;
use crate::terms::{HIGH, LOW, X, Y};
use crate::{Gravity, Length, Problem, Side, Target};

/// Places its children by their [`Rule`](crate::Rule)s. Its baseline is that of the topmost child,
/// wherever that child lies, as on Android.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct RelativeLayout {
    gravity: Gravity,
    ignoring: Option<Target>,
}

/// What a rule refers to.
#[derive(Clone, Copy, Default, PartialEq)]
enum Link {
    #[default]
    NoRule,
    Missing,
    Sibling(usize),
}

/// The rules of one child along one axis. Pairs go by the end of the child that is tied.
#[derive(Clone, Copy, Default)]
struct Rules {
    /// To the facing edge of a sibling, to its same edge, and (the first only) to its baseline.
    links: [[Link; 2]; 3],
    to_parent: [bool; 2],
    centered: bool,
    parent_if_missing: bool,
    /// By how much the far edge that they ask for lies before the near one. The child has no length
    /// then, but its siblings and the container go by that edge.
    crossing: f64,
}

const BESIDE: usize = 0;
const ALIGN: usize = 1;
const BASELINE: usize = 2;

impl RelativeLayout {
    /// A layout that leaves its children where their rules put them.
    pub fn new() -> Self {
        Self::default()
    }

    /// Moves the children, as one block, to where this gravity puts it.
    pub fn with_gravity(mut self, gravity: Gravity) -> Self {
        self.gravity = gravity;
        self
    }

    /// One child that the gravity leaves where it is.
    pub fn with_gravity_ignoring(mut self, child: impl Into<Target>) -> Self {
        self.ignoring = Some(child.into());
        self
    }

    pub(super) fn solve(&self, job: &mut Job<'_, '_>, children: &mut [Child]) -> Measured {
        if job.rtl {
            mirror(job, children);
        }
        let siblings = job.siblings(children);
        let mut rules = [X, Y].map(|axis| {
            children.iter().map(|child| Rules::of(job, child, axis, &siblings)).collect::<Vec<_>>()
        });
        let waiting = [X, Y].map(|axis| solve_axis(job, axis, &mut rules[axis], children));
        let size = [X, Y].map(|axis| {
            let shown = children.iter().zip(&rules[axis]).filter(|(child, _)| !child.gone);
            let ends =
                shown.map(|(it, rules)| it.end(axis) - rules.crossing + it.margins[axis][HIGH]);
            job.resolve(axis, longest(ends) - job.padding[axis][LOW])
        });
        if job.rtl {
            mirror(job, children);
            present(children).for_each(|child| child.at[X] = size[X] - child.end(X));
        }
        let first = present(children)
            .min_by(|a, b| a.at[Y].total_cmp(&b.at[Y]).then(a.at[X].total_cmp(&b.at[X])));
        let baseline = first.and_then(|child| job.baseline(child));

        let ignored = self.ignoring.as_ref().and_then(|child| siblings.find(child));
        for axis in [X, Y] {
            // Android takes the block that gravity moves before the waiting children are placed.
            let shift = self.shift(job, children, axis, size[axis], ignored);
            if waiting[axis] && !job.is_exact(axis) {
                place_waiting(job, axis, size[axis], &rules[axis], children);
            }
            let moved =
                children.iter_mut().enumerate().filter(|(index, _)| Some(*index) != ignored);
            moved.for_each(|(_, child)| child.at[axis] += shift);
        }
        Measured { size, baseline }
    }

    /// How far gravity moves the children.
    fn shift(
        &self,
        job: &Job<'_, '_>,
        children: &[Child],
        axis: usize,
        length: f64,
        ignored: Option<usize>,
    ) -> f64 {
        if !self.gravity.departs(axis) {
            return 0.0;
        }
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        for (index, child) in children.iter().enumerate().filter(|(_, child)| !child.gone) {
            // As on Android, the ignored child still counts towards some edges of the block.
            if Some(index) != ignored || self.gravity.departs(Y) {
                low = low.min(child.at[axis] - child.margins[axis][LOW]);
            }
            if Some(index) != ignored || self.gravity.departs(X) {
                high = high.max(child.end(axis) + child.margins[axis][HIGH]);
            }
        }
        let spare = length - job.padding_sum(axis) - (high - low);
        let at = job.padding[axis][LOW] + self.gravity.align(axis, job.rtl).offset(spare, [0.0; 2]);
        if spare.is_finite() { at - low } else { 0.0 }
    }
}

impl Rules {
    fn of(job: &mut Job<'_, '_>, child: &Child, axis: usize, siblings: &Siblings) -> Self {
        let mut rules = Self::default();
        let rtl = job.rtl;
        let end = |side: Side| side.end(rtl) ^ usize::from(rtl && axis == X);
        // A child that falls back on the parent expects its sibling to be missing at times.
        let falls_back = child.params.rules.iter().any(|rule| rule.0 == Kind::ParentIfMissing);
        let mut link = |target: &Target| {
            let sibling = siblings.find(target);
            if sibling.is_none() && !falls_back {
                job.warn(Problem::MissingTarget(target.clone()), [child]);
            }
            sibling.map_or(Link::Missing, Link::Sibling)
        };
        // A start or end rule silences the left and right rules of its kind.
        let counts = |kind: &Kind, side: Side| {
            let relative_twin = |other: &Kind| {
                matches!(other, Kind::Beside(s, _) | Kind::Align(s, _) | Kind::AlignParent(s)
                    if s.is_relative() && std::mem::discriminant(other) == std::mem::discriminant(kind))
            };
            let silenced = matches!(side, Side::Left | Side::Right)
                && child.params.rules.iter().any(|rule| relative_twin(&rule.0));
            side.axis() as usize == axis && !silenced
        };
        for kind in child.params.rules.iter().map(|rule| &rule.0) {
            match *kind {
                Kind::Beside(side, _) | Kind::Align(side, _) | Kind::AlignParent(side)
                    if !counts(kind, side) => {}
                Kind::Beside(side, ref to) => rules.links[BESIDE][1 - end(side)] = link(to),
                Kind::Align(Side::Baseline, ref to) => rules.links[BASELINE][LOW] = link(to),
                Kind::Align(side, ref to) => rules.links[ALIGN][end(side)] = link(to),
                Kind::AlignParent(side) => rules.to_parent[end(side)] = true,
                Kind::Center(along) => rules.centered |= along as usize == axis,
                Kind::ParentIfMissing => rules.parent_if_missing = true,
                Kind::Under(_) | Kind::Anchor(..) => {}
            }
        }
        rules
    }

    /// Drops the links that close a cycle, and leads those to gone siblings on to their own targets.
    fn settled(mut self, all: &[Self], done: &[bool], children: &[Child]) -> Self {
        for (kind, links) in self.links.iter_mut().enumerate() {
            for (end, link) in links.iter_mut().enumerate() {
                *link = match *link {
                    Link::Sibling(other) if !done[other] => Link::Missing,
                    Link::Sibling(other) if children[other].gone => {
                        match all[other].links[kind][end] {
                            Link::NoRule => Link::Missing,
                            onward => onward,
                        }
                    }
                    link => link,
                };
            }
        }
        self
    }

    /// The edges of a child that these rules decide.
    fn edges(
        &self,
        job: &mut Job<'_, '_>,
        axis: usize,
        child: &Child,
        (children, all): (&[Child], &[Self]),
    ) -> [Option<f64>; 2] {
        if let Link::Sibling(other) = self.links[BASELINE][LOW]
            && let Some(line) = job.baseline(&children[other])
        {
            return [Some(children[other].at[Y] + line - job.baseline(child).unwrap_or(0.0)), None];
        }
        let walls = walls(job, axis);
        [(LOW, 1.0), (HIGH, -1.0)].map(|(end, inward)| {
            let edge = |other: usize, end| {
                [children[other].at[axis], children[other].end(axis) - all[other].crossing][end]
            };
            let tied = |kind: usize| match self.links[kind][end] {
                Link::Sibling(other) if kind == ALIGN => Some(edge(other, end)),
                Link::Sibling(other) => {
                    Some(edge(other, 1 - end) + inward * children[other].margins[axis][1 - end])
                }
                Link::Missing if self.parent_if_missing => walls[end],
                Link::Missing | Link::NoRule => None,
            };
            let line = walls[end].filter(|_| self.to_parent[end]).or(tied(ALIGN)).or(tied(BESIDE));
            Some(line? + inward * child.margins[axis][end])
        })
    }
}

/// Sizes and places the children along one axis, and returns whether any waits for the container's
/// length.
fn solve_axis(
    job: &mut Job<'_, '_>,
    axis: usize,
    rules: &mut [Rules],
    children: &mut [Child],
) -> bool {
    let mut graph = Graph::default();
    for rules in rules.iter() {
        graph.push(rules.links.as_flattened().iter().filter_map(|link| match link {
            Link::Sibling(other) => Some(*other),
            Link::Missing | Link::NoRule => None,
        }));
    }
    let order = graph.order();
    for cycle in order.cycles {
        job.warn(Problem::Cycle, cycle.iter().map(|&index| &children[index]));
    }

    let mut done = vec![false; children.len()];
    let mut waiting = false;
    for index in order.sequence {
        rules[index] = rules[index].settled(rules, &done, children);
        done[index] = true;
        if children[index].gone {
            continue;
        }
        let edges = rules[index].edges(job, axis, &children[index], (children, rules));
        if let [Some(low), Some(high)] = edges {
            rules[index].crossing = (low - high).max(0.0);
        }
        let child = &mut children[index];
        let spec = spec_between(job, axis, child, edges);
        let specs = match axis {
            X => [spec, trial_height(job, child)],
            _ => [Exactly(child.size[X]), spec],
        };
        job.measure(child, specs);
        child.at[axis] = match (edges, job.specs[axis]) {
            ([Some(low), _], _) => low,
            ([None, Some(high)], _) => high - child.size[axis],
            (_, Exactly(length)) if rules[index].centered => match axis == X && job.rtl {
                true => length - child.size[X] - centre(child, X, length),
                false => centre(child, axis, length),
            },
            _ => job.padding[axis][LOW] + child.margins[axis][LOW],
        };
        waiting |= axis == Y && rules[index].to_parent[HIGH]
            || rules[index].centered && edges == [None; 2];
    }
    waiting
}

/// Places the children of a wrapping container that are centred or against its far edge.
fn place_waiting(
    job: &Job<'_, '_>,
    axis: usize,
    length: f64,
    rules: &[Rules],
    children: &mut [Child],
) {
    for (child, rules) in children.iter_mut().zip(rules) {
        if rules.centered {
            child.at[axis] = centre(child, axis, length);
        } else if rules.to_parent[HIGH] {
            // Android leaves out the margin here, and real layouts count on it.
            child.at[axis] = match axis == X && job.rtl {
                true => job.padding[X][LOW],
                false => length - job.padding[axis][HIGH] - child.size[axis],
            };
        }
    }
}

fn centre(child: &Child, axis: usize, length: f64) -> f64 {
    ((length - child.size[axis]) / 2.0).trunc()
}

/// What a child is offered while its width is found. Android lets a fixed height wrap meanwhile.
fn trial_height(job: &Job<'_, '_>, child: &Child) -> MeasureSpec {
    match job.specs[Y].shrink(job.padding_sum(Y) + child.margin_sum(Y)).limit() {
        Some(room) if child.length(Y) == Length::MatchParent => Exactly(room),
        Some(room) => AtMost(room),
        None => child.length(Y).fixed().map_or(Unbounded, Exactly),
    }
}

/// The inner edges of the container, as far as they are known.
fn walls(job: &Job<'_, '_>, axis: usize) -> [Option<f64>; 2] {
    let [low, high] = job.padding[axis];
    [Some(low), job.specs[axis].limit().map(|length| length - high)]
}

fn spec_between(
    job: &Job<'_, '_>,
    axis: usize,
    child: &Child,
    edges: [Option<f64>; 2],
) -> MeasureSpec {
    if let [Some(low), Some(high)] = edges {
        return Exactly((high - low).max(0.0));
    }
    let fixed = child.length(axis).fixed();
    let [Some(low), Some(high)] = walls(job, axis) else {
        return fixed.map_or(Unbounded, Exactly);
    };
    let room = edges[HIGH].unwrap_or(high - child.margins[axis][HIGH])
        - edges[LOW].unwrap_or(low + child.margins[axis][LOW]);
    match fixed {
        Some(length) => Exactly(if room >= 0.0 { length.min(room) } else { length }),
        None if child.length(axis) == Length::MatchParent => Exactly(room.max(0.0)),
        None if room >= 0.0 => AtMost(room),
        None => Unbounded,
    }
}

fn mirror(job: &mut Job<'_, '_>, children: &mut [Child]) {
    job.padding[X].reverse();
    children.iter_mut().for_each(|child| child.margins[X].reverse());
}
