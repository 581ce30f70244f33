//! Children of a frame that follow a sibling.

use rendernode_tree::MeasureSpec::Exactly;

use super::rule::Kind;
use crate::engine::{Child, Job};
use crate::gravity::Align;
use crate::terms::{HIGH, LOW, X, Y};
use crate::{Gravity, Length, Problem};

/// Moves those of the placed children that have a rule. Anchors go last, as they may name the others.
pub(super) fn follow(job: &mut Job<'_, '_>, children: &mut [Child], size: [f64; 2]) {
    let shown = children.iter().enumerate().filter(|(_, child)| !child.gone);
    let mut rules: Vec<_> = shown
        .flat_map(|(index, child)| {
            child.params.rules.iter().map(move |rule| (index, rule.0.clone()))
        })
        .collect();
    rules.sort_by_key(|(_, rule)| matches!(rule, Kind::Anchor(..)));
    let siblings = job.siblings(children);
    for (index, rule) in rules {
        match rule {
            Kind::Under(kind) => {
                if let Some(bar) = children.iter().find(|it| !it.gone && job.kind(it) == Some(kind))
                {
                    let top = bar.end(Y) + bar.margins[Y][HIGH];
                    put_under(job, &mut children[index], top, size);
                }
            }
            Kind::Anchor(target, point) => match siblings.find(&target) {
                Some(anchor) => {
                    let [child, anchor] = [&children[index], &children[anchor]];
                    children[index].at =
                        [X, Y].map(|axis| anchored(job, [child, anchor], point, axis, size[axis]));
                }
                None => job.warn(Problem::MissingTarget(target), [&children[index]]),
            },
            _ => {}
        }
    }
}

fn put_under(job: &mut Job<'_, '_>, child: &mut Child, top: f64, size: [f64; 2]) {
    let room = size[Y] - job.padding[Y][HIGH] - top - child.margin_sum(Y);
    if child.length(Y) == Length::MatchParent {
        job.measure(child, [child.offer.specs[X], Exactly(room.max(0.0))]);
    }
    let align = child.params.gravity.unwrap_or_default().align(Y, job.rtl);
    child.at[Y] = top + align.offset(room + child.margin_sum(Y) - child.size[Y], child.margins[Y]);
}

/// Where a child goes by its anchor, kept inside the container's padding and its own margins.
fn anchored(
    job: &Job<'_, '_>,
    [child, anchor]: [&Child; 2],
    point: Gravity,
    axis: usize,
    length: f64,
) -> f64 {
    let point = anchor.at[axis] + point.align(axis, job.rtl).offset(anchor.size[axis], [0.0; 2]);
    let at = match child.params.gravity.unwrap_or(Gravity::CENTER).align(axis, job.rtl) {
        Align::Low => point - child.size[axis],
        Align::Center => point - (child.size[axis] / 2.0).trunc(),
        Align::High => point,
    };
    let [low, high] = [LOW, HIGH].map(|end| job.padding[axis][end] + child.margins[axis][end]);
    at.min(length - high - child.size[axis]).max(low)
}
