//! The compositor's view of a tree: where everything is, and what each change damages.
//!
//! No box here is in screen space. Each node has its *extent*, the box around all that it draws,
//! in its parent's content. So moving or scrolling a parent touches none of its children, and a
//! change costs its own node and that node's ancestors, however large the tree is.
//!
//! An update places the nodes whose box stays as it was, relinks the parents whose children changed,
//! measures what is left from the deepest node up, and last carries the marks of damage to the root.

mod group;
mod index;
mod links;
mod marks;
mod measure;
mod node;
mod place;
mod shadow;
mod steps;

pub(crate) use group::{Group, KeptRun, Shown};
use marks::Mark;
pub(crate) use marks::{SOFT_MARGIN, backdrop_source};
pub(crate) use measure::{Measure, backdrop_shape, blur_of, clipping_outline, within_padding};
pub(crate) use node::{Flags, Links, NONE, Node};
pub(crate) use place::NEAR_ORIGIN;
use rendernode_tree::{Change, NodeId, RenderNode, RenderTree};
use rustc_hash::{FxHashMap, FxHashSet};
pub(crate) use shadow::Shadow;
use smallvec::SmallVec;
pub(crate) use steps::{Framed, own_ops, viewport};

use crate::device::Table;
use crate::device::records::Pose;
use crate::geometry::{Bounds, Matrix};

/// A change that goes on for so many updates is a motion, and should end with no jump. What settles
/// within as many updates after it does so in steps.
const LASTING: u32 = 8;

/// The entries that a work list keeps room for, unless the last update needed more. So the frame
/// that builds a large tree leaves no large lists behind.
const SPARE_ROOM: usize = 1024;

#[derive(Debug, Default)]
pub(crate) struct Scene {
    /// By slot: what a move reads and writes.
    pub(crate) nodes: Vec<Node>,
    /// By slot: the rest.
    pub(crate) links: Vec<Links>,
    /// By slot too.
    pub(crate) poses: Table<Pose>,
    /// Counts the updates, from 1.
    pub(crate) clock: u32,
    /// Whether a node with children may have a layer.
    pub(crate) has_layered_parents: bool,
    pub(crate) nodes_updated: usize,
    /// The nodes whose drawings were right until this update changed only their colours, only their
    /// sizes, or any of those and their radii and widths.
    pub(crate) recolored: Vec<u32>,
    pub(crate) resized: Vec<u32>,
    pub(crate) reshaped: Vec<u32>,
    /// The root and the epoch that the last update left.
    seen: Option<(NodeId, u64)>,
    root_extent: Option<Bounds>,
    /// The matrix that the root was last drawn with, and since when.
    root_matrix: Option<(Matrix, u32)>,
    /// How many nodes of the whole tree changed in this update.
    upheaval: usize,
    /// The changes that do more than place a node.
    edits: Vec<Change>,
    /// The nodes that must be measured: as they come, and by depth.
    queued: Vec<u32>,
    by_depth: Vec<Vec<u32>>,
    marks: Vec<Mark>,
    /// The marks for the next update, though nothing may change.
    owed: Vec<Mark>,
    layer_damage: FxHashMap<u32, SmallVec<[Bounds; 2]>>,
    /// For how many updates in a row the tree has changed, and until when things settle in steps.
    streak: u32,
    eases_until: u32,
    backdrops: FxHashSet<u32>,
    /// The ancestors of those.
    frosted: FxHashSet<u32>,
    /// The nodes that show a texture of the host's.
    external: FxHashSet<u32>,
    parts: Vec<Bounds>,
}

impl Scene {
    /// Takes in the tree's changes and clears them. Returns whether it had to begin afresh, because
    /// this is another tree or someone else took changes from it.
    pub(crate) fn update(&mut self, tree: &mut RenderTree) -> bool {
        let afresh =
            self.seen != tree.root().map(|root| (root, tree.epoch())) || self.clock > u32::MAX / 2;
        if afresh {
            *self = Self::default();
        }
        (self.clock, self.nodes_updated) = (self.clock + 1, 0);
        self.upheaval = tree.changes().len();
        self.streak = if self.upheaval > 0 { self.streak + 1 } else { 0 };
        if self.streak >= LASTING {
            self.eases_until = self.clock + LASTING;
        }
        self.marks.append(&mut self.owed);
        self.recolored.clear();
        self.resized.clear();
        self.reshaped.clear();
        self.poses.reserve(tree.slot_count());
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
        let mut frosted = std::mem::take(&mut self.frosted);
        frosted.clear();
        frosted.extend(self.backdrops.iter().flat_map(|slot| self.ancestors(*slot)));
        self.frosted = frosted;
        self.seen = tree.root().map(|root| (root, tree.epoch()));
        afresh
    }

    /// The clock since which the root has been drawn with this matrix.
    pub(crate) fn shown_under(&mut self, matrix: &Matrix) -> u32 {
        self.root_matrix.take_if(|(last, _)| last != matrix);
        self.root_matrix.get_or_insert((*matrix, self.clock)).1
    }

    /// Whether what now comes to rest should get there in steps.
    pub(crate) fn eases(&self) -> bool {
        self.clock <= self.eases_until
    }

    /// Makes all that is still by the next update come to rest at once.
    pub(crate) fn hurry(&mut self) {
        (self.streak, self.eases_until) = (0, 0);
    }

    /// Whether a node within this one blurs its backdrop.
    pub(crate) fn is_frosted(&self, slot: u32) -> bool {
        self.has_backdrops() && self.frosted.contains(&slot)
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
    #[inline]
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
                self.nodes[slot as usize].flags |= Flags::EDITED | Flags::STALE;
                self.enqueue(slot);
            }
        }
        self.external = external;
    }

    /// Whether the parts of a node that is drawn faded overlap. From then on each update checks
    /// that again, because the answer changes how all of them are drawn.
    pub(crate) fn overlaps(&mut self, slot: u32, node: &RenderNode) -> bool {
        if !self.nodes[slot as usize].flags.has(Flags::FADED) {
            self.find_overlap(slot, node);
        }
        self.nodes[slot as usize].flags.has(Flags::OVERLAPS)
    }

    pub(crate) fn measure(&self, slot: u32, node: &RenderNode) -> Measure {
        Measure::of(node, self.links[slot as usize].group.as_deref())
    }

    fn find_overlap(&mut self, slot: u32, node: &RenderNode) {
        let group = self.links[slot as usize].group.as_deref();
        let overlaps = measure::parts_overlap(node, group, &self.nodes, &mut self.parts);
        let flags = &mut self.nodes[slot as usize].flags;
        *flags = flags.without(Flags::OVERLAPS) | Flags::FADED | Flags::OVERLAPS.when(overlaps);
    }

    fn take_changes(&mut self, tree: &mut RenderTree) {
        let mut edits = std::mem::take(&mut self.edits);
        tree.take_changes(|tree, slots| self.place_changed(tree, slots, &mut edits));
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
            let repainted = change.style()
                || change.display_list()
                || change.recolored()
                || change.reshaped()
                || change.resized()
                || change.any_other_property();
            let state = &mut self.nodes[slot as usize];
            state.flags |=
                Flags::STALE.when(repainted) | Flags::STALE_LAYER.when(change.scrolled());
            state.flags |= Flags::EDITED.when(repainted || change.any_property());
            state.moved_at = if change.resized() { self.clock } else { state.moved_at };
            self.enqueue(slot);
        }
        edits.shrink_to(SPARE_ROOM.max(2 * edits.len()));
        edits.clear();
        self.edits = edits;
    }

    #[inline]
    fn enqueue(&mut self, slot: u32) {
        let flags = &mut self.nodes[slot as usize].flags;
        if !flags.has(Flags::QUEUED) {
            *flags |= Flags::QUEUED;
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
                self.nodes[slot as usize].flags.take(Flags::QUEUED);
                if let Some(node) = self.get(tree, slot) {
                    self.refresh(slot, node);
                }
            }
            self.by_depth[depth].shrink_to(room);
        }
    }

    #[inline]
    fn parent(&self, slot: u32) -> u32 {
        self.links[slot as usize].parent
    }

    fn ancestors(&self, slot: u32) -> impl Iterator<Item = u32> {
        let parent = |slot: &u32| Some(self.parent(*slot)).filter(|up| *up != NONE);
        std::iter::successors(parent(&slot), parent)
    }

    /// Measures a node in which something changed.
    fn refresh(&mut self, slot: u32, node: &RenderNode) {
        if let Some(group) = &mut self.links[slot as usize].group {
            let spill = group.settle(self.clock);
            group.scroll = measure::exact_scroll_of(node);
            self.marks.extend((!spill.is_empty()).then_some(Mark::soft(slot, spill)));
        }
        let Measure { outer, flags, .. } = self.measure(slot, node);
        let old = self.nodes[slot as usize].flags;
        for (set, flag) in
            [(&mut self.backdrops, Flags::BACKDROP), (&mut self.external, Flags::EXTERNAL)]
        {
            match (old.has(flag), flags.has(flag)) {
                (false, true) => set.insert(slot),
                (true, false) => set.remove(&slot),
                _ => false,
            };
        }
        let state = &mut self.nodes[slot as usize];
        // What the node was before may have reached further.
        let reached = Flags::CRISP.when(!old.has(Flags::CRISP));
        state.flags = old.without(Flags::MEASURED | Flags::EDITED) | flags.without(reached);
        // The drawing of a parent has the clips of its children too.
        let clips = || node.style().clip_to_outline || node.style().clip_to_padding;
        let recut = !old.has(Flags::PARENT) && flags.has(Flags::PARENT) && clips();
        state.flags |= Flags::STALE_DRAWING.when(recut);
        state.outer = outer;
        if old.has(Flags::FADED) {
            self.find_overlap(slot, node);
        }
        let state = &mut self.nodes[slot as usize].flags;
        // A blur spreads any change within it.
        let whole = recut
            || old.has(Flags::OVERLAPS) != state.has(Flags::OVERLAPS)
            || (flags.has(Flags::EFFECTS) && blur_of(node) > 0.0);
        *state |= Flags::STALE_LAYER.when(whole);
        self.place(slot, node, whole || old.has(Flags::EDITED));
        self.nodes[slot as usize].flags |= flags.only(Flags::CRISP);
    }
}
