//! The render tree: the copy that is drawn.

use std::num::NonZeroU32;

use glam::Vec4;
use prefetch_index::prefetch_index;

use crate::change::{Change, Kinds};
use crate::commit::{CommonUpdate, PaintUpdate, RareUpdate};
use crate::dirty::{self, Fields};
use crate::draw::{DisplayList, Op};
use crate::id::{LOOK_AHEAD, grow_to};
use crate::lane_set::copy_lanes;
use crate::properties::{COMMON_COUNT, RARE, RARE_DEFAULTS};
use crate::{
    Commit, CommitStats, Error, LaneSet, Lanes, NodeId, PaintValue, Properties, PropertyKey,
    Result, Sample, Style, Tree,
};

/// The nodes as of the last commit that was applied, and what changed since they were last drawn.
#[derive(Debug, Default)]
pub struct RenderTree {
    tree: Option<NonZeroU32>,
    commits: u64,
    nodes: Vec<RenderNode>,
    /// By slot. Odd while the slot holds a node.
    generations: Vec<u32>,
    /// By slot: what changed since it was last drawn.
    kinds: Vec<Kinds>,
    /// The slots whose kinds are not empty.
    changed: Vec<u32>,
    epoch: u64,
    /// Whether any value may be other than the last commit said.
    overwritten: bool,
    /// The buffers that [`sync`](Self::sync) reuses.
    spare: Commit,
}

/// One node of a [`RenderTree`].
#[derive(Debug, Default)]
#[repr(align(64))]
pub struct RenderNode {
    properties: Properties,
    body: Option<Box<Body>>,
}

const _: () = assert!(size_of::<RenderNode>() == 64);

/// What moving a node does not read. A frame that moves many takes as long as their bytes take to
/// fetch, so this lies apart.
#[derive(Debug, Default)]
struct Body {
    list: Option<DisplayList>,
    contents: Option<Box<Contents>>,
    style: Style,
    /// One more than the slot of the node that it is drawn in.
    parent: Option<NonZeroU32>,
}

#[derive(Debug)]
pub(crate) struct Contents {
    pub(crate) children: Box<[NodeId]>,
    pub(crate) overlay: Box<[NodeId]>,
}

impl RenderNode {
    /// Its properties.
    #[inline]
    pub fn properties(&self) -> &Properties {
        &self.properties
    }

    /// Its switches.
    #[inline]
    pub fn style(&self) -> Style {
        self.body.as_ref().map_or_else(Style::default, |body| body.style)
    }

    /// What it draws by itself, and its outline, with the paint values of the moment.
    #[inline]
    pub fn display_list(&self) -> Option<&DisplayList> {
        self.body.as_ref()?.list.as_ref()
    }

    /// The children drawn in it, not yet sorted by height. Lifted ones are left out.
    #[inline]
    pub fn children(&self) -> &[NodeId] {
        self.contents().map_or(&[], |contents| &contents.children)
    }

    /// The nodes drawn over its children, in painting order.
    #[inline]
    pub fn overlay(&self) -> &[NodeId] {
        self.contents().map_or(&[], |contents| &contents.overlay)
    }

    #[inline]
    fn contents(&self) -> Option<&Contents> {
        self.body.as_ref()?.contents.as_deref()
    }
}

impl RenderTree {
    /// An empty tree, which follows whichever [`Tree`] gives it its first commit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Commits `tree` and applies that: all it takes when both are on one thread.
    pub fn sync(&mut self, tree: &mut Tree) -> Result<CommitStats> {
        let (id, commits) = tree.next_commit();
        self.check_order(id, commits)?;
        let mut commit = std::mem::take(&mut self.spare);
        // Both copies are at hand, so the lanes that change most need no stop in a buffer.
        self.grow_to(tree.slot_count());
        let mut apply = self.apply_common();
        tree.publish(&mut commit, move |_, update, upcoming| apply(update, upcoming));
        let stats = self.apply(&mut commit);
        self.spare = commit;
        stats
    }

    /// Applies the next commit, which is left empty with its buffers. On an error neither changes.
    pub fn apply(&mut self, commit: &mut Commit) -> Result<CommitStats> {
        let _span = tracing::trace_span!("apply commit").entered();
        let Some(span) = commit.span else { return Ok(CommitStats::default()) };
        self.check_order(span.tree, span.start)?;
        if commit.broken {
            return Err(Error::CommitOrder);
        }
        (self.tree, self.commits, commit.span) = (Some(span.tree), span.end, None);

        let slots = commit.rare.iter().map(|update| update.slot as usize + 1).max();
        self.grow_to(slots.unwrap_or(0));
        // The commit that builds a tree is far larger than a frame's: keep room for the rest only.
        let usual = commit.rare.iter().filter(|update| update.fields & dirty::LIFE == 0).count();
        let built = usual < commit.rare.len();
        commit.rare.drain(..).for_each(|update| self.apply_rare(update));
        if built {
            commit.rare.shrink_to(usual);
        }
        let (mut apply, ahead) = (self.apply_common(), |at| commit.common.get(at + LOOK_AHEAD));
        for (index, &update) in commit.common.iter().enumerate() {
            apply(update, ahead(index).unwrap_or(&update).slot);
        }
        commit.common.clear();
        drop(apply);
        self.patch_all(&mut commit.paints);
        Ok(std::mem::take(&mut commit.stats))
    }

    /// The root, once a commit has been applied.
    pub fn root(&self) -> Option<NodeId> {
        self.handle(0)
    }

    /// The node, if it is alive here.
    #[inline]
    pub fn node(&self, node: NodeId) -> Option<&RenderNode> {
        let alive = self.handle(node.index) == Some(node) && node.generation % 2 == 1;
        self.nodes.get(node.slot()).filter(|_| alive)
    }

    /// The node in a slot that [`take_changes`](Self::take_changes) gave, if all that changed is
    /// how it is put into its parent.
    #[inline]
    #[doc(hidden)]
    pub fn moved(&self, slot: u32) -> Option<&RenderNode> {
        let kinds = self.kinds.get(slot as usize);
        self.nodes.get(slot as usize).filter(|_| kinds == Some(&Kinds::MOVED))
    }

    /// The node in such a slot.
    #[inline]
    #[doc(hidden)]
    pub fn in_slot(&self, slot: u32) -> &RenderNode {
        &self.nodes[slot as usize]
    }

    /// Gives the nodes in some such slots. Their ops are four pointers away, and a loop that only
    /// follows those has many fetches under way at once. So one runs ahead of `visit`.
    #[inline]
    #[doc(hidden)]
    pub fn for_each_list(&self, slots: &[u32], mut visit: impl FnMut(u32, &RenderNode)) {
        for batch in slots.chunks(2 * LOOK_AHEAD) {
            for list in batch.iter().filter_map(|slot| self.in_slot(*slot).display_list()) {
                (0..2).for_each(|op| prefetch_index(list.under(), op));
            }
            batch.iter().for_each(|&slot| visit(slot, self.in_slot(slot)));
        }
    }

    /// The node that `node` is drawn in.
    #[inline]
    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.handle(self.node(node)?.body.as_ref()?.parent?.get() - 1)
    }

    /// One more than the highest [`NodeId::slot`] so far.
    #[doc(hidden)]
    pub fn slot_count(&self) -> usize {
        self.nodes.len()
    }

    /// Overwrites a node property or a paint value, as an animation sampled on the render side
    /// does. It lasts until a commit carries the same field.
    #[inline]
    #[doc(hidden)]
    pub fn show(&mut self, node: NodeId, key: PropertyKey, value: Lanes) -> Result<()> {
        self.node(node).ok_or(Error::Stale(node))?;
        key.check_finite(&value)?;
        if let Some(paint) = key.paint_value() {
            self.patch(node.index, paint, Vec4::from_slice(&value));
            return Ok(());
        } else if key.is_content() {
            return Err(Error::NoSuchProperty(node, key.name()));
        }
        self.overwritten = true;
        let changed = self.nodes[node.slot()].properties.write(key, &value, 0);
        self.mark(node.index, changed);
        Ok(())
    }

    /// [`show`](Self::show) for many values.
    #[inline]
    #[doc(hidden)]
    pub fn show_all(&mut self, lanes: LaneSet, samples: impl Iterator<Item = Sample>) {
        self.overwritten = true;
        let write = lanes.writer();
        for Sample { node, value, upcoming } in samples {
            prefetch_index(&self.nodes, upcoming);
            if self.node(node).is_some() {
                let changed = write(&mut self.nodes[node.slot()].properties, value);
                self.mark(node.index, changed.into());
            }
        }
    }

    /// [`show`](Self::show) for one paint value of many nodes, as of the next
    /// [`flush_paints`](Self::flush_paints). The lanes must be finite.
    #[inline]
    #[doc(hidden)]
    pub fn show_paints(
        &mut self,
        value: PaintValue,
        samples: impl Iterator<Item = (NodeId, Vec4)>,
    ) {
        for (node, lanes) in samples {
            if self.node(node).is_some() {
                self.spare.paints.push(PaintUpdate {
                    slot: node.index,
                    value,
                    lanes: lanes.into(),
                });
            }
        }
    }

    /// Patches the lists with what [`show_paints`](Self::show_paints) was given.
    #[doc(hidden)]
    pub fn flush_paints(&mut self) {
        let mut updates = std::mem::take(&mut self.spare.paints);
        self.patch_all(&mut updates);
        self.spare.paints = updates;
    }

    /// What changed since [`clear_changes`](Self::clear_changes), each slot once.
    #[inline]
    #[doc(hidden)]
    pub fn changes(&self) -> impl ExactSizeIterator<Item = Change> + Clone {
        self.changed.iter().map(|&slot| self.change(slot))
    }

    /// What changed about a slot that [`take_changes`](Self::take_changes) gave.
    #[inline]
    #[doc(hidden)]
    pub fn change(&self, slot: u32) -> Change {
        let (generation, kinds) = (self.generations[slot as usize], self.kinds[slot as usize]);
        let tree = self.tree.unwrap_or(NonZeroU32::MAX);
        Change { node: NodeId { index: slot, generation, tree }, kinds }
    }

    /// Forgets the changes, once they are drawn, and begins a new [`epoch`](Self::epoch).
    #[doc(hidden)]
    pub fn clear_changes(&mut self) {
        self.take_changes(|_, _| {});
    }

    /// Hands the slots that changed to `visit`, and then forgets the changes.
    #[inline]
    #[doc(hidden)]
    pub fn take_changes(&mut self, visit: impl FnOnce(&Self, &[u32])) {
        visit(self, &self.changed);
        // One store clears dozens of neighbours.
        if self.changed.len() > self.kinds.len() / 32 {
            self.kinds.fill(Kinds::default());
        } else {
            self.changed.iter().for_each(|&slot| self.kinds[slot as usize] = Kinds::default());
        }
        self.changed.clear();
        self.epoch += 1;
    }

    /// How often the changes were cleared. A reader that finds another root or epoch than it left
    /// has missed changes, and must read the whole tree.
    #[doc(hidden)]
    pub fn epoch(&self) -> u64 {
        self.epoch
    }

    fn check_order(&self, tree: NonZeroU32, commit: u64) -> Result<()> {
        let follows = self.tree.is_none_or(|own| own == tree) && commit == self.commits;
        if follows { Ok(()) } else { Err(Error::CommitOrder) }
    }

    #[inline]
    fn handle(&self, index: u32) -> Option<NodeId> {
        let generation = *self.generations.get(index as usize)?;
        Some(NodeId { index, generation, tree: self.tree? })
    }

    fn grow_to(&mut self, slots: usize) {
        grow_to(&mut self.nodes, slots);
        grow_to(&mut self.generations, slots);
        grow_to(&mut self.kinds, slots);
    }

    /// A function of an update, and of the slot of one that is soon to follow.
    #[inline]
    fn apply_common(&mut self) -> impl FnMut(CommonUpdate, u32) {
        let (kinds, changed) = (&mut self.kinds[..self.nodes.len()], &mut self.changed);
        let (nodes, overwritten) = (&mut self.nodes[..], self.overwritten);
        move |CommonUpdate { slot, fields, lanes }, upcoming| {
            prefetch_index(&*nodes, upcoming as usize);
            let common = &mut nodes[slot as usize].properties.common;
            match overwritten {
                true => copy_lanes(&lanes, common, fields),
                // The lanes that did not change are equal, and it is quicker not to pick.
                false => *common = lanes,
            }
            kinds[slot as usize].mark(Kinds::of(fields.into()), slot, changed);
        }
    }

    fn apply_rare(&mut self, update: RareUpdate) {
        let RareUpdate { slot, fields, .. } = update;
        let node = &mut self.nodes[slot as usize];
        self.generations[slot as usize] = update.generation;
        let body = node.body.get_or_insert_default();
        body.parent = update.parent.and_then(|parent| NonZeroU32::new(parent + 1));
        body.style = update.style;
        if fields & dirty::LIST != 0 {
            body.list = update.list;
        }
        if fields & dirty::CHILDREN != 0 {
            body.contents = update.contents;
        }
        if fields & dirty::LIFE != 0 {
            node.properties.rare = update.lanes.map(Box::new);
        } else if fields & RARE != 0 {
            let lanes = (COMMON_COUNT..).zip(update.lanes.unwrap_or(RARE_DEFAULTS));
            for (lane, value) in lanes.filter(|(lane, _)| fields >> lane & 1 != 0) {
                node.properties.set_lane(lane, value);
            }
        }
        self.mark(slot, fields);
    }

    /// Empties `updates`. A colour is four pointers from its slot, and a loop that only follows
    /// those has many fetches under way at once. So one runs ahead of the patches.
    fn patch_all(&mut self, updates: &mut Vec<PaintUpdate>) {
        for batch in updates.chunks(2 * LOOK_AHEAD) {
            for &PaintUpdate { slot, value, .. } in batch {
                let list = self.nodes[slot as usize].display_list();
                if let Some(Op::Fill(_, paint)) = list.and_then(|list| list.sole_op(value)) {
                    prefetch_index(std::slice::from_ref(paint), 0);
                }
            }
            batch.iter().for_each(|it| self.patch(it.slot, it.value, it.lanes.into()));
        }
        updates.clear();
    }

    #[inline(always)]
    fn patch(&mut self, slot: u32, value: PaintValue, lanes: Vec4) {
        let list = self.nodes[slot as usize].body.as_mut().and_then(|body| body.list.as_mut());
        if list.is_some_and(|list| list.patch(value, lanes)) {
            self.mark(slot, if value.is_color() { dirty::COLORS } else { dirty::LENGTHS });
        }
    }

    #[inline]
    fn mark(&mut self, slot: u32, fields: Fields) {
        self.kinds[slot as usize].mark(Kinds::of(fields), slot, &mut self.changed);
    }
}
