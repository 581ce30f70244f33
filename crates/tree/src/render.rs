//! The render tree: the copy that is drawn.

use std::num::NonZeroU32;

use crate::commit::{CommonUpdate, RareUpdate};
use crate::dirty::{self, Fields};
use crate::draw::DisplayList;
use crate::id::grow_to;
use crate::lane_set::copy_lanes;
use crate::properties::{COMMON, COMMON_COUNT, RARE, RARE_DEFAULTS};
use crate::{
    Commit, CommitStats, Error, LaneSet, Lanes, NodeId, Properties, PropertyKey, Result, Style,
    Tree,
};

/// The nodes as of the last commit that was applied, and what changed since they were last drawn.
#[derive(Debug, Default)]
pub struct RenderTree {
    tree: Option<NonZeroU32>,
    commits: u64,
    nodes: Vec<RenderNode>,
    /// The slots whose [`RenderNode::changed`] is not empty.
    changed: Vec<u32>,
    epoch: u64,
    /// Whether any value may be other than the last commit said.
    overwritten: bool,
    /// The buffers that [`sync`](Self::sync) reuses.
    spare: Commit,
}

/// One node of a [`RenderTree`].
#[derive(Debug, Default)]
pub struct RenderNode {
    properties: Properties,
    changed: Fields,
    body: Option<Box<Body>>,
    /// One more than the slot of the node that it is drawn in.
    parent: Option<NonZeroU32>,
    /// Odd while the slot holds a node.
    generation: u32,
}

/// What moving a node does not read. A frame that moves many takes as long as their bytes take to
/// fetch, so this lies apart.
#[derive(Debug, Default)]
struct Body {
    list: Option<DisplayList>,
    contents: Option<Box<Contents>>,
    style: Style,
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

    /// What it draws by itself, and its outline.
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

/// What changed about one slot of a [`RenderTree`].
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Change {
    node: NodeId,
    fields: Fields,
}

impl Change {
    /// The node in the slot. If the slot was emptied, the handle is stale but still names the slot.
    #[inline]
    pub fn node(self) -> NodeId {
        self.node
    }

    /// Whether the slot was emptied or given a new node. All else then counts as changed too.
    #[inline]
    pub fn replaced(self) -> bool {
        self.fields & dirty::LIFE != 0
    }

    /// Whether any property changed.
    #[inline]
    pub fn any_property(self) -> bool {
        self.fields & (COMMON | RARE) != 0
    }

    /// Whether its switches changed.
    #[inline]
    pub fn style(self) -> bool {
        self.fields & dirty::STYLE != 0
    }

    /// Whether it has a new display list.
    #[inline]
    pub fn display_list(self) -> bool {
        self.fields & dirty::LIST != 0
    }

    /// Whether its children or overlay changed.
    #[inline]
    pub fn children(self) -> bool {
        self.fields & dirty::CHILDREN != 0
    }

    /// Whether it was moved to another parent, or to another place in the same one.
    #[inline]
    pub fn parent(self) -> bool {
        self.fields & dirty::PARENT != 0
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
        grow_to(&mut self.nodes, tree.slot_count());
        let (nodes, changed) = (&mut self.nodes[..], &mut self.changed);
        let overwritten = self.overwritten;
        tree.publish(&mut commit, move |_, update| {
            apply_common(nodes, changed, &update, overwritten);
        });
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
        grow_to(&mut self.nodes, slots.unwrap_or(0));
        // The commit that builds a tree is far larger than a frame's: keep room for the rest only.
        let usual = commit.rare.iter().filter(|update| update.fields & dirty::LIFE == 0).count();
        let built = usual < commit.rare.len();
        commit.rare.drain(..).for_each(|update| self.apply_rare(update));
        if built {
            commit.rare.shrink_to(usual);
        }
        for update in commit.common.drain(..) {
            apply_common(&mut self.nodes, &mut self.changed, &update, self.overwritten);
        }
        Ok(std::mem::take(&mut commit.stats))
    }

    /// The root, once a commit has been applied.
    pub fn root(&self) -> Option<NodeId> {
        self.handle(0)
    }

    /// The node, if it is alive here.
    #[inline]
    pub fn node(&self, node: NodeId) -> Option<&RenderNode> {
        let found = self.nodes.get(node.slot())?;
        let alive = found.generation == node.generation && node.generation % 2 == 1;
        (alive && Some(node.tree) == self.tree).then_some(found)
    }

    /// The node in a slot that [`take_changes`](Self::take_changes) gave, if nothing but these of
    /// its properties changed.
    #[inline]
    #[doc(hidden)]
    pub fn changed_only<const N: usize>(
        &self,
        slot: u32,
        keys: [PropertyKey; N],
    ) -> Option<&RenderNode> {
        let others = keys.iter().fold(dirty::ALL, |others, key| others & !key.fields());
        self.nodes.get(slot as usize).filter(|node| node.changed & others == 0)
    }

    /// The node that `node` is drawn in.
    #[inline]
    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.handle(self.node(node)?.parent?.get() - 1)
    }

    /// One more than the highest [`NodeId::slot`] so far.
    #[doc(hidden)]
    pub fn slot_count(&self) -> usize {
        self.nodes.len()
    }

    /// Overwrites a node property, as an animation sampled on the render side does. It lasts until
    /// a commit carries the same field.
    #[inline]
    #[doc(hidden)]
    pub fn show(&mut self, node: NodeId, key: PropertyKey, value: Lanes) -> Result<()> {
        self.node(node).ok_or(Error::Stale(node))?;
        key.check_finite(&value)?;
        if key.is_content() {
            return Err(Error::NoSuchProperty(node, key.name()));
        }
        self.overwritten = true;
        let changed = self.nodes[node.slot()].properties.write(key, &value, 0);
        self.mark(node.index, changed);
        Ok(())
    }

    /// [`show`](Self::show) for many values, passing over stale nodes and numbers that are not finite.
    #[inline]
    #[doc(hidden)]
    pub fn show_all(&mut self, lanes: LaneSet, values: impl Iterator<Item = (NodeId, Lanes)>) {
        self.overwritten = true;
        for (node, value) in values {
            if self.node(node).is_some() {
                let changed = lanes.write(&mut self.nodes[node.slot()].properties, value);
                self.mark(node.index, changed);
            }
        }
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
        let (node, tree) = (&self.nodes[slot as usize], self.tree.unwrap_or(NonZeroU32::MAX));
        Change {
            node: NodeId { index: slot, generation: node.generation, tree },
            fields: node.changed,
        }
    }

    /// Forgets the changes, once they are drawn, and begins a new [`epoch`](Self::epoch).
    #[doc(hidden)]
    pub fn clear_changes(&mut self) {
        self.take_changes(|_, _| {});
    }

    /// Hands the slots that changed to `visit` a few at a time, and clears each few while its nodes
    /// are still in the processor's cache.
    #[inline]
    #[doc(hidden)]
    pub fn take_changes(&mut self, mut visit: impl FnMut(&Self, &[u32])) {
        const BATCH: usize = 128;
        for slots in self.changed.chunks(BATCH) {
            visit(self, slots);
            slots.iter().for_each(|&slot| self.nodes[slot as usize].changed = 0);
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
        let generation = self.nodes.get(index as usize)?.generation;
        Some(NodeId { index, generation, tree: self.tree? })
    }

    fn apply_rare(&mut self, update: RareUpdate) {
        let RareUpdate { slot, fields, .. } = update;
        let node = &mut self.nodes[slot as usize];
        node.generation = update.generation;
        node.parent = update.parent.and_then(|parent| NonZeroU32::new(parent + 1));
        let body = node.body.get_or_insert_default();
        (body.style, body.list) = (update.style, update.list);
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

    #[inline]
    fn mark(&mut self, slot: u32, fields: Fields) {
        dirty::mark(&mut self.nodes[slot as usize].changed, fields, slot, &mut self.changed);
    }
}

#[inline]
fn apply_common(
    nodes: &mut [RenderNode],
    changed: &mut Vec<u32>,
    update: &CommonUpdate,
    overwritten: bool,
) {
    let node = &mut nodes[update.slot as usize];
    match overwritten {
        true => copy_lanes(&update.lanes, &mut node.properties.common, update.fields),
        // The lanes that did not change are equal, and it is quicker not to pick.
        false => node.properties.common = update.lanes,
    }
    dirty::mark(&mut node.changed, update.fields.into(), update.slot, changed);
}
