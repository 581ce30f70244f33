//! Following the structure of the tree.

use rendernode_tree::{NodeId, RenderNode, RenderTree};

use super::marks::Mark;
use super::{Flags, Group, Links, NONE, Node, Scene};
use crate::geometry::Bounds;

impl Scene {
    /// Takes in a node that is new here, and all in it.
    pub(super) fn adopt(&mut self, tree: &RenderTree, id: NodeId) {
        let slot = id.slot() as u32;
        self.links[id.slot()].id = Some(id);
        self.nodes[id.slot()].flags |= Flags::EDITED;
        self.enqueue(slot);
        if let Some(node) = tree.node(id) {
            self.relink(tree, slot, node);
        }
    }

    /// Forgets the node that was in a slot. Its parent still has its extent, and damages that.
    pub(super) fn vacate(&mut self, slot: u32) {
        let group = std::mem::take(&mut self.links[slot as usize]).group;
        for &child in group.iter().flat_map(|group| &group.children) {
            let parent = &mut self.links[child as usize].parent;
            if *parent == slot {
                *parent = NONE;
            }
        }
        let flags = self.nodes[slot as usize].flags.only(Flags::QUEUED) | Node::default().flags;
        self.nodes[slot as usize] = Node { flags, ..Node::default() };
        self.backdrops.remove(&slot);
        self.external.remove(&slot);
        self.layer_damage.remove(&slot);
    }

    /// Gives a parent its new children, and damages those that came, went or changed their order.
    pub(super) fn relink(&mut self, tree: &RenderTree, slot: u32, node: &RenderNode) {
        let ids = || node.children().iter().chain(node.overlay());
        let old = self.links[slot as usize].group.take();
        if old.is_none() && ids().next().is_none() {
            return;
        }
        let mut group =
            Group::new(ids().map(|id| id.slot() as u32).collect(), node.children().len());
        let stayed = old.map(|mut old| {
            group.mark_busy(self.clock);
            (group.shown, group.scroll) = (old.shown, old.scroll);
            let stayed = self.carry_over(slot, &mut old, &mut group);
            // With the damage that it took on for children that moved in this same frame.
            let gone = old.extents.iter().chain([&old.spill]).filter(|extent| !extent.is_empty());
            self.marks.extend(gone.map(|extent| Mark::soft(slot, *extent)));
            for &child in &old.children {
                let parent = &mut self.links[child as usize].parent;
                if *parent == slot {
                    *parent = NONE;
                }
            }
            stayed
        });
        for (&child, position) in group.children.iter().zip(0..) {
            self.links[child as usize].parent = slot;
            self.nodes[child as usize].position = position;
        }
        self.links[slot as usize].group = (!group.children.is_empty()).then(|| Box::new(group));

        for (position, &id) in ids().enumerate() {
            let Links { id: known, .. } = self.links[id.slot()];
            if known != Some(id) {
                self.adopt(tree, id);
            } else if !stayed.as_ref().is_some_and(|stayed| stayed[position])
                && let Some(child) = tree.node(id)
            {
                // It may have another height, and lie differently on the pixels.
                let state = &mut self.nodes[id.slot()];
                (state.flags, state.moved_at) = (state.flags | Flags::STALE_SHADOW, self.clock);
                self.place(id.slot() as u32, child, true);
            }
        }
    }

    /// Moves the extents of the children that stay as they were from `old` to `new`, and says which
    /// those are: as many as possible that keep their order.
    fn carry_over(&self, slot: u32, old: &mut Group, new: &mut Group) -> Vec<bool> {
        let former_position = |(position, &child): (usize, &u32)| {
            let (parent, former) =
                (self.parent(child), self.nodes[child as usize].position as usize);
            let same_list = (former < old.overlay_start) == (position < new.overlay_start);
            (parent == slot && old.children.get(former) == Some(&child) && same_list)
                .then_some(former)
        };
        let former: Vec<_> = new.children.iter().enumerate().map(former_position).collect();
        let stayed = longest_rising(&former);
        for (position, former) in former.iter().enumerate().filter(|(at, _)| stayed[*at]) {
            let extent = former.map(|at| std::mem::replace(&mut old.extents[at], Bounds::EMPTY));
            new.extents[position] = extent.unwrap_or(Bounds::EMPTY);
            new.set_height(position as u32, former.map_or(0.0, |at| old.height(at)));
        }
        stayed
    }
}

/// Marks a longest rising subsequence of the numbers that are there.
fn longest_rising(numbers: &[Option<usize>]) -> Vec<bool> {
    // For each length, the index at which the lowest-ending subsequence of that length ends.
    let mut ends: Vec<usize> = Vec::new();
    let mut previous = vec![None; numbers.len()];
    for (index, number) in numbers.iter().enumerate().filter(|(_, number)| number.is_some()) {
        let length = match ends.last() {
            Some(&last) if numbers[last] > *number => {
                ends.partition_point(|&end| numbers[end] < *number)
            }
            _ => ends.len(),
        };
        previous[index] = length.checked_sub(1).map(|shorter| ends[shorter]);
        match ends.get_mut(length) {
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    let mut chosen = vec![false; numbers.len()];
    for index in std::iter::successors(ends.last().copied(), |&index| previous[index]) {
        chosen[index] = true;
    }
    chosen
}

#[cfg(test)]
mod tests {
    use super::longest_rising;

    #[test]
    fn moving_one_child_to_either_end_leaves_the_others_in_place() {
        assert_eq!(longest_rising(&[3, 0, 1, 2].map(Some)), [false, true, true, true]);
        assert_eq!(longest_rising(&[1, 2, 3, 0].map(Some)), [true, true, true, false]);
        assert_eq!(longest_rising(&[Some(0), None, Some(1)]), [true, false, true]);
    }
}
