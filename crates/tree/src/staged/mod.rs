//! The staged tree: the copy that a program edits.
//!
//! Nodes lie in dense arrays, by slot. What a frame of animation touches, the shown values and the
//! [`Status`], is kept apart from the rest, so that there is little to fetch.

mod drive;
mod keys;
mod lifetime;
mod links;
mod paints;
mod publish;
mod seats;
mod slots;
mod structure;
mod values;

use std::collections::VecDeque;
use std::fmt;
use std::num::NonZeroU32;
use std::sync::atomic::{AtomicU32, Ordering};

pub use keys::Keys;
pub use links::Children;
pub use structure::MAX_DEPTH;

use crate::dirty::{self, Fields, SlotSet};
use crate::draw::{DisplayList, RecentLinks};
use crate::properties::{COMMON, COMMON_COUNT};
use crate::{
    Content, Error, Lanes, NodeId, OutlineSource, Properties, PropertyKey, Result, Style,
    Visibility, prop,
};
use links::Links;
use paints::Paints;

/// The nodes that a program edits. Nothing is drawn until the edits are [committed](Self::commit).
///
/// Every property has a *target*, which setters and layout write, and a *shown* value, which is
/// drawn and hit. They differ only while an animation holds the property.
pub struct Tree {
    id: NonZeroU32,
    shown: Vec<Properties>,
    statuses: Vec<Status>,
    nodes: Vec<Node>,
    paints: Paints,
    recent_links: RecentLinks,
    /// Who is whose child.
    family: Links,
    /// Who is drawn in whose overlay.
    overlays: Links,
    /// Who is drawn among whose children without being one of them.
    seats: Links,
    /// The child that each of those is drawn just before.
    anchors: Links,
    free: Vec<u32>,
    len: usize,
    /// The slots whose [`Status::changed`] is not empty.
    changed: Vec<u32>,
    to_record: SlotSet,
    to_lay_out: SlotSet,
    scrolled: SlotSet,
    retargeted: VecDeque<(NodeId, PropertyKey)>,
    commits: u64,
    freed: u64,
}

#[derive(Default)]
struct Status {
    /// The common lanes that the next commit must carry, and [`MORE`].
    changed: u16,
    /// Whether a resize can outdate the node's list.
    reads_size: bool,
    /// Whether [`Tree::record`] made the node's list since the last commit.
    recorded_early: bool,
    /// Odd while the slot holds a node.
    generation: u32,
}

/// In [`Status::changed`]: [`Node::changed`] is not empty.
const MORE: u16 = 1 << COMMON_COUNT;

/// In the order written, so that what a transition reads shares its cache lines.
#[derive(Default)]
#[repr(C)]
struct Node {
    target: Properties,
    /// The lanes whose shown value belongs to an animation.
    held: Fields,
    extras: Option<Box<Extras>>,
    style: Style,
    visibility: Visibility,
    /// Removed, and waiting for its last [`Tree::release`].
    removed: bool,
    concealed: bool,
    rigging: bool,
    retained: u32,
    kept_drawn: u32,
    /// What the next commit must carry beside the common lanes.
    changed: Fields,
    list: Option<DisplayList>,
    contents: [Option<Box<dyn Content>>; 3],
}

/// What plain nodes do without.
#[derive(Default)]
struct Extras {
    keys: Keys,
    /// What a crate above keeps with the node.
    note: Option<Box<dyn std::any::Any + Send>>,
    outline: OutlineSource,
    /// The shown values of the content properties that are held, but for paint values.
    animated: Vec<(PropertyKey, Lanes)>,
}

const ROOT: usize = 0;

impl Tree {
    /// A tree that holds only its root. Give the root [`BOUNDS`](crate::prop::BOUNDS): like every
    /// node, it clips to them by default.
    pub fn new() -> Self {
        static NEXT_ID: AtomicU32 = AtomicU32::new(0);
        let mut tree = Self {
            id: NonZeroU32::MIN.saturating_add(NEXT_ID.fetch_add(1, Ordering::Relaxed)),
            shown: Vec::new(),
            statuses: Vec::new(),
            nodes: Vec::new(),
            paints: Paints::default(),
            recent_links: RecentLinks::default(),
            family: Links::default(),
            overlays: Links::default(),
            seats: Links::default(),
            anchors: Links::default(),
            free: Vec::new(),
            len: 0,
            changed: Vec::new(),
            to_record: SlotSet::default(),
            to_lay_out: SlotSet::default(),
            scrolled: SlotSet::default(),
            retargeted: VecDeque::new(),
            commits: 0,
            freed: 0,
        };
        tree.create();
        tree
    }

    /// The node in which all others are drawn.
    pub fn root(&self) -> NodeId {
        self.handle(ROOT)
    }

    /// How many nodes are alive, attached or not, with the root.
    pub fn node_count(&self) -> usize {
        self.len
    }

    /// Whether `node` is a live node of this tree.
    #[inline]
    pub fn contains(&self, node: NodeId) -> bool {
        self.check(node).is_ok()
    }

    /// `Ok` if `node` is a live node of this tree, or else the reason why not.
    #[inline]
    pub fn check(&self, node: NodeId) -> Result<()> {
        self.slot(node).map(drop)
    }

    /// Takes one of the nodes whose children, content, padding or presence in layout have changed.
    /// A layout engine empties this list before it runs.
    pub fn pop_layout_request(&mut self) -> Option<NodeId> {
        while let Some(slot) = self.to_lay_out.pop() {
            if self.is_live(slot) {
                return Some(self.handle(slot));
            }
        }
        None
    }

    /// Takes one of the nodes whose scroll offset was given a target, or to an animation.
    #[doc(hidden)]
    pub fn pop_scrolled(&mut self) -> Option<NodeId> {
        while let Some(slot) = self.scrolled.pop() {
            if self.is_live(slot) {
                return Some(self.handle(slot));
            }
        }
        None
    }

    #[inline]
    fn slot(&self, node: NodeId) -> Result<usize> {
        match self.statuses.get(node.slot()) {
            _ if node.tree != self.id => Err(Error::Foreign(node)),
            Some(status) if status.generation == node.generation => Ok(node.slot()),
            _ => Err(Error::Stale(node)),
        }
    }

    #[inline]
    fn handle(&self, slot: usize) -> NodeId {
        NodeId { index: slot as u32, generation: self.statuses[slot].generation, tree: self.id }
    }

    fn is_live(&self, slot: usize) -> bool {
        self.statuses[slot].generation % 2 == 1
    }

    #[inline]
    fn mark(&mut self, slot: usize, fields: Fields) {
        let mut brief = (fields & COMMON) as u16;
        if fields & !COMMON != 0 {
            let node = &mut self.nodes[slot];
            node.changed |= fields & !COMMON;
            if fields & prop::PADDING.key().fields() != 0
                && node.contents.iter().any(Option::is_some)
            {
                self.to_record.insert(slot);
            }
            brief |= MORE;
        }
        dirty::mark(&mut self.statuses[slot].changed, brief, slot as u32, &mut self.changed);
    }

    fn restyle(&mut self, slot: usize, edit: impl FnOnce(&mut Node)) {
        let node = &mut self.nodes[slot];
        let before = node.style;
        edit(node);
        let wanted = node.visibility == Visibility::Visible || node.kept_drawn > 0;
        node.style.drawn = wanted && !node.concealed;
        if node.style != before {
            self.mark(slot, dirty::STYLE);
        }
    }
}

impl Node {
    fn extras_mut(&mut self) -> &mut Extras {
        self.extras.get_or_insert_default()
    }

    fn outline(&self) -> &OutlineSource {
        self.extras.as_ref().map_or(&OutlineSource::Content, |extras| &extras.outline)
    }

    fn animated(&self) -> &[(PropertyKey, Lanes)] {
        self.extras.as_ref().map_or(&[], |extras| &extras.animated)
    }
}

impl Default for Tree {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tree").field("nodes", &self.len).finish_non_exhaustive()
    }
}
