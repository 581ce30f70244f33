//! The compositor's view of a tree: where everything is, and what each change damages.
//!
//! No box here is in screen space. Each node has its *extent*, the box around all that it draws,
//! in its parent's content. So moving or scrolling a parent touches none of its children, and a
//! change costs its own node and that node's ancestors, however large the tree is.
//!
//! An update places the nodes that merely moved, relinks the parents whose children changed,
//! measures what is left from the deepest node up, and last carries the marks of damage to the root.

mod crowd;
mod group;
mod index;
mod links;
mod marks;
mod measure;
mod node;
mod shadow;
mod stack;

pub(crate) use group::{Group, Run};
pub(crate) use marks::{SOFT_MARGIN, backdrop_source};
pub(crate) use measure::{
    Measure, backdrop_shape, blur_of, clipping_outline, own_ops, scroll_of, viewport,
    within_padding,
};
pub(crate) use node::{Flags, Links, NONE, Node};
use rendernode_tree::{Change, NodeId, RenderNode, RenderTree};
use rustc_hash::FxHashSet;
pub(crate) use shadow::Shadow;
pub(crate) use stack::{Plate, Stack};

use crate::geometry::Bounds;
use marks::Mark;

/// Up to this far from its origin, a space still finds the pixel in an `f32`.
pub(crate) const NEAR_ORIGIN: f32 = 16384.0;

/// The entries that a work list keeps room for, unless the last update needed more. So the frame
/// that builds a large tree leaves no large lists behind.
const SPARE_ROOM: usize = 1024;

#[derive(Debug, Default)]
pub(crate) struct Scene {
    /// By slot: what a move reads and writes.
    pub(crate) nodes: Vec<Node>,
    /// By slot: the rest.
    pub(crate) links: Vec<Links>,
    /// Counts the updates.
    pub(crate) clock: u32,
    /// Nodes to damage in the next update, though they may not change.
    pub(crate) owed: Vec<u32>,
    pub(crate) nodes_updated: usize,
    /// The root and the epoch that the last update left.
    seen: Option<(NodeId, u64)>,
    root_extent: Option<Bounds>,
    /// How many nodes of the whole tree changed in this update.
    upheaval: usize,
    /// The changes that do more than place a node.
    edits: Vec<Change>,
    /// The nodes that must be measured: as they come, and by depth.
    queued: Vec<u32>,
    by_depth: Vec<Vec<u32>>,
    marks: Vec<Mark>,
    backdrops: FxHashSet<u32>,
    /// The nodes that show a texture of the host's.
    external: FxHashSet<u32>,
    parts: Vec<Bounds>,
}

impl Scene {
    /// Takes in the tree's changes and clears them. Returns whether it had to begin afresh, because
    /// this is another tree or someone else took changes from it.
    pub(crate) fn update(&mut self, tree: &mut RenderTree) -> bool {
        self.clock = self.clock.wrapping_add(1);
        self.nodes_updated = 0;
        let afresh = self.seen != tree.root().map(|root| (root, tree.epoch()));
        if afresh {
            *self = Self { clock: self.clock, ..Self::default() };
        }
        self.upheaval = tree.changes().len();
        self.nodes.resize(tree.slot_count(), Node::default());
        self.links.resize_with(tree.slot_count(), Links::default);
        match tree.root() {
            Some(root) if afresh => {
                tree.clear_changes();
                self.adopt(tree, root);
            }
            _ => self.take_changes(tree),
        }
        self.measure_queued(tree);
        self.seen = tree.root().map(|root| (root, tree.epoch()));
        afresh
    }

    /// Whether the last update found no change in the tree.
    pub(crate) fn is_still(&self) -> bool {
        self.upheaval == 0
    }

    pub(crate) fn has_backdrops(&self) -> bool {
        !self.backdrops.is_empty()
    }

    /// The node in a slot.
    #[inline]
    pub(crate) fn get<'a>(&self, tree: &'a RenderTree, slot: u32) -> Option<&'a RenderNode> {
        tree.node(self.links.get(slot as usize)?.id?)
    }

    /// Around all that a node draws, in its parent's content.
    pub(crate) fn extent(&self, slot: u32) -> Bounds {
        let (parent, position) = (self.parent(slot), self.nodes[slot as usize].position);
        let group = self.links.get(parent as usize).and_then(|links| links.group.as_ref());
        group
            .map(|group| group.extents[position as usize])
            .or(self.root_extent)
            .unwrap_or(Bounds::EMPTY)
    }

    /// Has the next update damage every node that shows one of these images.
    pub(crate) fn touch_images(&mut self, tree: &RenderTree, images: &[u64]) {
        let external = std::mem::take(&mut self.external);
        for &slot in &external {
            let shows = |node| measure::external_images(node).any(|id| images.contains(&id));
            if self.get(tree, slot).is_some_and(shows) {
                self.nodes[slot as usize].flags.insert(Flags::EDITED);
                self.enqueue(slot);
            }
        }
        self.external = external;
    }

    /// Whether the parts of a node that is drawn faded overlap. From then on each update checks
    /// that again, because the answer changes how all of them are drawn.
    pub(crate) fn overlaps(&mut self, tree: &RenderTree, slot: u32, node: &RenderNode) -> bool {
        if !self.nodes[slot as usize].flags.has(Flags::FADED) {
            self.find_overlap(tree, slot, node);
        }
        self.nodes[slot as usize].flags.has(Flags::OVERLAPS)
    }

    pub(crate) fn measure(&self, slot: u32, node: &RenderNode) -> Measure {
        Measure::of(node, self.links[slot as usize].group.as_deref())
    }

    /// Sets the flags that say how a measured node fades.
    fn find_overlap(&mut self, tree: &RenderTree, slot: u32, node: &RenderNode) {
        let group = self.links[slot as usize].group.as_deref();
        let overlaps = measure::parts_overlap(node, group, &self.nodes, &mut self.parts);
        let stacks = overlaps && self.stack(tree, slot, node).is_some();
        let flags = &mut self.nodes[slot as usize].flags;
        flags.insert(Flags::FADED);
        flags.set(Flags::OVERLAPS, overlaps);
        flags.set(Flags::STACKS, stacks);
    }

    fn take_changes(&mut self, tree: &mut RenderTree) {
        let mut edits = std::mem::take(&mut self.edits);
        tree.take_changes(|tree, slots| self.place_moved(tree, slots, &mut edits));
        for change in edits.iter().filter(|change| change.replaced()) {
            self.vacate(change.node().slot() as u32);
        }
        for &change in &edits {
            let slot = change.node().slot() as u32;
            // A node is adopted when it is first found in a parent.
            let Some(node) = self.get(tree, slot).filter(|_| !change.replaced()) else { continue };
            if change.children() {
                self.relink(tree, slot, node);
            }
            // Children that come and go damage only themselves.
            let edited = change.style()
                || change.display_list()
                || change.recolored()
                || change.any_property();
            self.nodes[slot as usize].flags.insert(Flags::EDITED.when(edited));
            self.enqueue(slot);
        }
        edits.shrink_to(SPARE_ROOM.max(2 * edits.len()));
        edits.clear();
        self.edits = edits;
        while let Some(slot) = self.owed.pop() {
            if let Some(node) = self.get(tree, slot) {
                let taped = self.nodes[slot as usize].flags.only(Flags::TAPED);
                self.place(slot, node, true);
                self.nodes[slot as usize].flags.insert(taped);
            }
        }
    }

    #[inline]
    fn enqueue(&mut self, slot: u32) {
        let flags = &mut self.nodes[slot as usize].flags;
        if !flags.has(Flags::QUEUED) {
            flags.insert(Flags::QUEUED);
            self.queued.push(slot);
        }
    }

    fn measure_queued(&mut self, tree: &RenderTree) {
        let room = SPARE_ROOM.max(2 * self.queued.len());
        for index in 0..self.queued.len() {
            let slot = self.queued[index];
            let depth = self.ancestors(slot).count();
            if self.by_depth.len() <= depth {
                self.by_depth.resize_with(depth + 1, Vec::new);
            }
            self.by_depth[depth].push(slot);
        }
        self.queued.clear();
        self.queued.shrink_to(room);
        for depth in (0..self.by_depth.len()).rev() {
            self.by_depth[depth].append(&mut self.queued);
            while let Some(slot) = self.by_depth[depth].pop() {
                self.nodes[slot as usize].flags.remove(Flags::QUEUED);
                if let Some(node) = self.get(tree, slot) {
                    self.refresh(tree, slot, node);
                }
            }
            self.by_depth[depth].shrink_to(room);
        }
    }

    fn parent(&self, slot: u32) -> u32 {
        self.links[slot as usize].parent
    }

    fn ancestors(&self, slot: u32) -> impl Iterator<Item = u32> {
        let parent = |slot: &u32| Some(self.parent(*slot)).filter(|up| *up != NONE);
        std::iter::successors(parent(&slot), parent)
    }

    /// Measures a node in which something changed.
    fn refresh(&mut self, tree: &RenderTree, slot: u32, node: &RenderNode) {
        let links = &mut self.links[slot as usize];
        links.version = self.clock;
        if let Some(group) = &mut links.group {
            let spill = group.settle(self.clock);
            self.marks.extend((!spill.is_empty()).then_some(Mark::soft(slot, spill)));
        }
        let measure = self.measure(slot, node);
        let old = self.nodes[slot as usize].flags;
        let old_outer = std::mem::replace(&mut self.links[slot as usize].outer, measure.outer);
        for (set, flag) in
            [(&mut self.backdrops, Flags::BACKDROP), (&mut self.external, Flags::EXTERNAL)]
        {
            match (old.has(flag), measure.flags.has(flag)) {
                (false, true) => set.insert(slot),
                (true, false) => set.remove(&slot),
                _ => false,
            };
        }
        let state = &mut self.nodes[slot as usize];
        (state.quad, state.flags) = (NONE, measure.flags);
        if old.has(Flags::FADED) {
            self.find_overlap(tree, slot, node);
        }
        let state = &mut self.nodes[slot as usize];
        let fading = Flags::OVERLAPS | Flags::STACKS;
        // A stack that grows may come to need a layer, for its size or for a clip that it reaches.
        let regrouped = old.has(Flags::FADED)
            && (old.only(fading) != state.flags.only(fading)
                || old.has(Flags::STACKS) && old_outer != measure.outer);
        // What the node was before may have reached further.
        let crisp = state.flags.only(Flags::CRISP);
        state.flags.set(Flags::CRISP, old.has(Flags::CRISP) && crisp.has(Flags::CRISP));
        // A blur spreads any change within it.
        self.place(slot, node, old.has(Flags::EDITED) || regrouped || blur_of(node) > 0.0);
        self.nodes[slot as usize].flags.insert(crisp);
    }

    /// Places the nodes that merely moved, and puts the other changes in `edits`.
    fn place_moved(&mut self, tree: &RenderTree, mut slots: &[u32], edits: &mut Vec<Change>) {
        while !slots.is_empty() {
            slots = &slots[self.place_crowd(tree, slots)..];
            for &slot in slots.split_off(..slots.len().min(4)).unwrap_or_default() {
                match tree.moved(slot) {
                    Some(node) => self.place(slot, node, true),
                    None => edits.push(tree.change(slot)),
                }
            }
        }
    }

    /// Works out a node's extent, and tells its parent. With `damage`, marks where it was and is.
    fn place(&mut self, slot: u32, node: &RenderNode, damage: bool) {
        self.nodes_updated += 1;
        let (state, links) = (&mut self.nodes[slot as usize], &mut self.links[slot as usize]);
        let extent = state.place(links, node);
        let (Node { position, flags, .. }, parent) = (*state, links.parent);
        let Some(group) =
            self.links.get_mut(parent as usize).and_then(|links| links.group.as_deref_mut())
        else {
            return self.place_root(slot, extent, damage);
        };
        group.run.take_if(|run| run.is_broken_by(&self.nodes[slot as usize]));
        group.has_heights |= !flags.has(Flags::LEVEL);
        // Once a group is busy it is queued already, and takes on the damage itself.
        if let Some(old) = group.set_extent(position, extent, damage, self.upheaval) {
            self.note_move(parent, [old, extent], damage.then_some(flags));
        }
    }

    #[cold]
    fn place_root(&mut self, slot: u32, extent: Bounds, damage: bool) {
        if slot == 0 {
            let old = self.root_extent.replace(extent).unwrap_or(Bounds::EMPTY);
            self.note_move(NONE, [old, extent], damage.then_some(self.nodes[0].flags));
        }
    }

    /// `damaged` holds the flags of the child, if both of its extents are to be drawn again.
    fn note_move(&mut self, parent: u32, extents: [Bounds; 2], damaged: Option<Flags>) {
        if let Some(flags) = damaged {
            self.marks
                .extend(extents.map(|bounds| Mark::new(parent, bounds, flags.has(Flags::CRISP))));
        }
        if parent != NONE {
            self.enqueue(parent);
        }
    }
}
