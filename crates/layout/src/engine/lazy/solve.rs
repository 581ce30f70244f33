//! Measuring the rows of a lazy list, and placing them across it. Along it, the plan places them.

use rendernode_tree::{MeasureSpec, NodeId, Tree, prop};
use rustc_hash::FxHashMap;

use crate::engine::{Child, Job, Measured};
use crate::terms::{LOW, X};
use crate::{Container, Layout, Length};

pub(in crate::engine) struct Grid {
    along: usize,
    columns: usize,
    gap: f64,
    /// The column of each row, if there are several.
    column_of: FxHashMap<NodeId, usize>,
}

impl Grid {
    /// `None` unless the node is a lazy list.
    pub(in crate::engine) fn of(
        layout: &Layout,
        node: NodeId,
        container: &Container,
    ) -> Option<Self> {
        let Container::Scroll(scroll) = container else { return None };
        let list = layout.list(node)?;
        let (columns, gap) = (list.items.columns, list.items.gap.round());
        let rows = list.rows.iter().filter(|_| columns > 1);
        let column_of = rows.map(|row| (row.node, row.index % columns)).collect();
        Some(Self { along: scroll.axis as usize, columns, gap, column_of })
    }

    pub(in crate::engine) fn solve(
        &self,
        job: &mut Job<'_, '_>,
        children: &mut [Child],
    ) -> Measured {
        let (along, across, columns) = (self.along, 1 - self.along, self.columns as f64);
        let length = job.specs[along].limit().unwrap_or_else(|| job.resolve(along, 0.0));
        // Where a column begins, within this much room.
        let edge = |room: f64, column: usize| ((room + self.gap) * column as f64 / columns).round();
        let cell =
            |room: f64, column| (edge(room, column + 1) - edge(room, column) - self.gap).max(0.0);
        let column = |child: &Child| self.column_of.get(&child.node).copied().unwrap_or_default();

        let room = job.specs[across].shrink(job.padding_sum(across)).limit();
        let mut broadest = 0.0_f64;
        for child in children.iter_mut().filter(|child| !child.gone) {
            let mut specs = [MeasureSpec::Unbounded; 2];
            let others = room.map_or(0.0, |room| room - cell(room, column(child)));
            specs[across] =
                job.spec_for(across, child.length(across), others + child.margin_sum(across));
            specs[along] = match child.length(along) {
                Length::MatchParent => MeasureSpec::Exactly(length)
                    .shrink(job.padding_sum(along) + child.margin_sum(along)),
                length => length.fixed().map_or(MeasureSpec::Unbounded, MeasureSpec::Exactly),
            };
            job.measure(child, specs);
            broadest = broadest.max(child.outer(across));
        }

        let breadth = job.resolve(across, (broadest + self.gap) * columns - self.gap);
        let room = breadth - job.padding_sum(across);
        for child in children.iter_mut().filter(|child| !child.gone) {
            let (start, cell) = (edge(room, column(child)), cell(room, column(child)));
            let start = if across == X && job.rtl { room - start - cell } else { start };
            let align = child.params.gravity.unwrap_or_default().align(across, job.rtl);
            let within = align.offset(cell - child.size[across], child.margins[across]);
            child.at[across] = job.padding[across][LOW] + start + within;
            child.at[along] = position(job.pass.tree, child.node)[along];
        }
        let mut size = [breadth; 2];
        size[along] = length;
        Measured { size, baseline: None }
    }
}

fn position(tree: &Tree, node: NodeId) -> [f64; 2] {
    let position = tree.target(node, prop::POSITION).unwrap_or_default();
    [position.x, position.y]
}
