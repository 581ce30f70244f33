//! One child along one axis: its parameters with siblings found and the direction applied.

use super::params::{AxisParams, Constraints, Helper};
use crate::engine::{Child, Job, Siblings};
use crate::terms::{HIGH, LOW, Sides, X, Y, by_edge};
use crate::{ChainStyle, Length, Problem, Side, Target};

/// The line of a [`Link`] that is neither [`LOW`] nor [`HIGH`].
pub(super) const BASELINE: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Link {
    /// `None` is the parent.
    pub(super) sibling: Option<usize>,
    pub(super) line: usize,
    pub(super) margin: f64,
}

#[derive(Clone, Debug)]
pub(super) enum Place {
    Between([Option<Link>; 2]),
    Baseline(Link),
    /// Its centre is this far from that of a sibling or the parent.
    Around(Option<usize>, f64),
    Guideline {
        fraction: f64,
        offset: f64,
    },
    Barrier {
        members: Vec<usize>,
        end: usize,
        margin: f64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sizing {
    Fixed(f64),
    Wrap,
    /// Wraps, but no further than its ties.
    Shrink,
    /// Spans the parent; one that wraps makes room for its content.
    Parent,
    Spread,
    /// Spreads, but to at most this many times the span of its ties on the other axis.
    Fit(f64),
    Fraction(f64),
    /// This many times its length on the other axis.
    Derived(f64),
}

#[derive(Clone, Debug)]
pub(super) struct Item {
    pub(super) place: Place,
    pub(super) sizing: Sizing,
    pub(super) min: Option<Length>,
    pub(super) max: Option<Length>,
    pub(super) bias: f64,
    pub(super) style: ChainStyle,
    pub(super) weight: f64,
    /// Whether a length that a ratio decides stays between its ties, at the cost of the ratio.
    pub(super) bounded: bool,
    pub(super) gone: bool,
}

impl Item {
    pub(super) fn links(&self) -> [Option<Link>; 2] {
        if let Place::Between(links) = self.place { links } else { [None; 2] }
    }

    pub(super) fn is_spanned(&self) -> bool {
        self.links().iter().all(Option::is_some)
    }

    /// The siblings that it is placed against.
    pub(super) fn targets(&self) -> impl Iterator<Item = usize> {
        let (pair, members) = match &self.place {
            Place::Between(links) => (links.map(|link| link?.sibling), &[][..]),
            Place::Baseline(Link { sibling, .. }) | Place::Around(sibling, _) => {
                ([*sibling, None], &[][..])
            }
            Place::Guideline { .. } => ([None; 2], &[][..]),
            Place::Barrier { members, .. } => ([None; 2], &members[..]),
        };
        pair.into_iter().flatten().chain(members.iter().copied())
    }

    /// Forgets the siblings that `is_cut` names.
    pub(super) fn cut(&mut self, is_cut: impl Fn(usize) -> bool) {
        match &mut self.place {
            Place::Between(links) => {
                for link in links {
                    link.take_if(|link| link.sibling.is_some_and(&is_cut));
                }
            }
            Place::Baseline(Link { sibling, .. }) | Place::Around(sibling, _) => {
                if sibling.is_some_and(is_cut) {
                    self.place = Place::Between([None; 2]);
                }
            }
            Place::Guideline { .. } => {}
            Place::Barrier { members, .. } => members.retain(|&member| !is_cut(member)),
        }
    }
}

/// Reads the parameters of one child.
pub(super) struct Reader<'a, 'b, 'c> {
    pub(super) job: &'a mut Job<'b, 'c>,
    pub(super) children: &'a [Child],
    pub(super) siblings: &'a Siblings,
    pub(super) child: &'a Child,
    pub(super) constraints: &'a Constraints,
}

impl Reader<'_, '_, '_> {
    pub(super) fn item(&mut self, axis: usize) -> Item {
        let params = self.constraints.axes[axis];
        let gone = is_gone(self.child);
        let sizing =
            if gone { Sizing::Fixed(0.0) } else { sizing(self.child.length(axis), params) };
        let place = match &self.constraints.helper {
            Some(helper) => self.helper(helper, axis),
            None if sizing == Sizing::Parent => Place::Between([LOW, HIGH].map(|line| {
                Some(Link { sibling: None, line, margin: self.child.margins[axis][line] })
            })),
            None => self.place(axis),
        };
        let [min, max] = [params.min, params.max];
        if let [Some(min), Some(max)] = [min, max].map(|limit| limit?.fixed())
            && min > max
        {
            self.conflict("its minimum is above its maximum; the minimum holds");
        }
        let bias = params.bias.unwrap_or(0.5);
        let mirrored = axis == X && self.child.offer.rtl && self.has_relative_ties();
        let bias = if mirrored { 1.0 - bias } else { bias };
        let weight = params.weight.unwrap_or(1.0);
        Item { place, sizing, min, max, bias, style: params.style, weight, bounded: false, gone }
    }

    fn place(&mut self, axis: usize) -> Place {
        if let Some((target, radius, angle)) = &self.constraints.circle
            && let Some(centre) = self.find(target)
        {
            let (sin, cos) = angle.to_radians().sin_cos();
            let radius = if self.child.gone { 0.0 } else { *radius };
            return Place::Around(centre, radius * [sin, -cos][axis]);
        }
        if axis == Y {
            let between =
                |reader: &mut Self| [Side::Top, Side::Bottom].map(|side| reader.link(side));
            return match self.link(Side::Baseline) {
                Some(link) => Place::Baseline(link),
                None => Place::Between(between(self)),
            };
        }
        let absolute = [Side::Left, Side::Right];
        let sides = match (self.has_relative_ties(), self.child.offer.rtl) {
            (false, _) => absolute,
            (true, false) => [Side::Start, Side::End],
            (true, true) => [Side::End, Side::Start],
        };
        if (0..2).any(|end| self.is_tied(absolute[end]) && !self.is_tied(sides[end])) {
            self.conflict("it mixes left or right with start or end; only the latter hold");
        }
        Place::Between(sides.map(|side| self.link(side)))
    }

    fn helper(&mut self, helper: &Helper, axis: usize) -> Place {
        match helper {
            &Helper::Guideline { from, distance, fraction } if from.axis() as usize == axis => {
                match from.end(self.job.rtl) {
                    LOW => Place::Guideline { fraction, offset: distance.round() },
                    _ => Place::Guideline { fraction: 1.0 - fraction, offset: -distance.round() },
                }
            }
            Helper::Barrier(barrier) if barrier.side.axis() as usize == axis => {
                let children = self.children;
                let members = barrier.members.iter().filter_map(|member| self.find(member)?);
                let counts = |&member: &usize| barrier.counts_gone || !is_gone(&children[member]);
                let members = members.filter(counts).collect();
                let end = barrier.side.end(self.job.rtl);
                Place::Barrier { members, end, margin: barrier.margin.round() }
            }
            _ => Place::Between([None; 2]),
        }
    }

    fn link(&mut self, side: Side) -> Option<Link> {
        let (target, target_side) = self.constraints.anchors[side as usize].as_ref()?;
        let sibling = self.find(target)?;
        let other = sibling.map(|index| &self.children[index]);
        let (rtl, axis) = (self.child.offer.rtl, side.axis() as usize);
        let line = match (other.and_then(|other| other.params.as_helper()), target_side) {
            (Some(Helper::Guideline { .. }), _) => LOW,
            (_, Side::Baseline) => BASELINE,
            _ => target_side.end(rtl),
        };
        let of = |margins: &Sides<f64>| match side {
            Side::Baseline => margins[side as usize],
            _ => by_edge(margins, rtl)[axis][side.end(rtl)],
        };
        let margin = match other {
            _ if self.child.gone => None,
            Some(other) if is_gone(other) => {
                of(&self.constraints.gone_margins).or_else(|| of(&self.child.params.margins))
            }
            _ if side == Side::Baseline => of(&self.child.params.margins),
            _ => Some(self.child.margins[axis][side.end(rtl)]),
        };
        Some(Link { sibling, line, margin: margin.unwrap_or(0.0) })
    }

    /// `Some(None)` is the parent.
    fn find(&mut self, target: &Target) -> Option<Option<usize>> {
        let sibling = self.siblings.find(target);
        if sibling.is_some() || self.job.is_parent(target) {
            return Some(sibling);
        }
        self.job.warn(Problem::MissingTarget(target.clone()), [self.child]);
        None
    }

    fn is_tied(&self, side: Side) -> bool {
        self.constraints.anchors[side as usize].is_some()
    }

    fn has_relative_ties(&self) -> bool {
        self.is_tied(Side::Start) || self.is_tied(Side::End)
    }

    fn conflict(&mut self, what: &'static str) {
        self.job.warn(Problem::Conflict(what), [self.child]);
    }
}

/// Guidelines and barriers do their job whatever their visibility.
fn is_gone(child: &Child) -> bool {
    child.gone && child.params.as_helper().is_none()
}

fn sizing(length: Length, params: AxisParams) -> Sizing {
    match length {
        Length::Fixed(length) => Sizing::Fixed(length.round()),
        Length::WrapContent if params.constrained => Sizing::Shrink,
        Length::WrapContent => Sizing::Wrap,
        Length::MatchParent if params.constrained => Sizing::Spread,
        Length::MatchParent => Sizing::Parent,
        Length::MatchConstraint => params.fraction.map_or(Sizing::Spread, Sizing::Fraction),
    }
}
