//! Node handles, and a dense map keyed by them.

use std::fmt;
use std::num::NonZeroU32;

use prefetch_index::prefetch_index;

/// A handle to a node. It goes stale when the node is freed, and is never valid in another tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId {
    pub(crate) index: u32,
    pub(crate) generation: u32,
    pub(crate) tree: NonZeroU32,
}

impl NodeId {
    /// A small number that no other live node of the tree has, for indexing side tables.
    /// It is reused once the node is freed.
    #[inline]
    pub fn slot(self) -> usize {
        self.index as usize
    }
}

impl fmt::Display for NodeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "node {}v{}", self.index, self.generation)
    }
}

/// How far ahead a loop over many nodes asks for their data. Between frames that leaves the
/// processor's cache, and siblings may lie anywhere in memory, so the loop would wait for each.
#[doc(hidden)]
pub const LOOK_AHEAD: usize = 32;

/// Makes an array by slot at least this long. Its room grows by an eighth at a time: doubling would
/// make a node cost nearly twice as much just past a power of two.
pub(crate) fn grow_to<T: Default>(by_slot: &mut Vec<T>, len: usize) {
    if len > by_slot.capacity() {
        let room = len.max(by_slot.len() + by_slot.len() / 8 + 16);
        by_slot.reserve_exact(room - by_slot.len());
    }
    by_slot.resize_with(len.max(by_slot.len()), T::default);
}

/// Data kept beside the nodes of one tree, found without hashing.
///
/// An entry whose node was freed is dropped when another node of the same slot is inserted, so the
/// map never outgrows the tree.
#[derive(Clone, Debug)]
pub struct NodeMap<T> {
    entries: Vec<Option<(NodeId, T)>>,
}

impl<T> Default for NodeMap<T> {
    fn default() -> Self {
        Self { entries: Vec::new() }
    }
}

impl<T> NodeMap<T> {
    /// An empty map.
    pub fn new() -> Self {
        Self::default()
    }

    /// The entry of `node`.
    #[inline]
    pub fn get(&self, node: NodeId) -> Option<&T> {
        let (key, value) = self.entries.get(node.slot())?.as_ref()?;
        (*key == node).then_some(value)
    }

    /// The entry of `node`.
    #[inline]
    pub fn get_mut(&mut self, node: NodeId) -> Option<&mut T> {
        let (key, value) = self.entries.get_mut(node.slot())?.as_mut()?;
        (*key == node).then_some(value)
    }

    /// Starts to bring the entry of `node` into the processor's cache.
    #[inline]
    #[doc(hidden)]
    pub fn prefetch(&self, node: NodeId) {
        prefetch_index(&self.entries, node.slot());
    }

    /// The entry of `node`, made by `make` if there is none.
    pub fn get_or_insert_with(&mut self, node: NodeId, make: impl FnOnce() -> T) -> &mut T {
        let entry = self.entry(node);
        entry.take_if(|(key, _)| *key != node);
        &mut entry.get_or_insert_with(|| (node, make())).1
    }

    /// Sets the entry of `node` and returns the one it had.
    pub fn insert(&mut self, node: NodeId, value: T) -> Option<T> {
        let (key, old) = self.entry(node).replace((node, value))?;
        (key == node).then_some(old)
    }

    /// Takes out the entry of `node`.
    pub fn remove(&mut self, node: NodeId) -> Option<T> {
        let entry = self.entries.get_mut(node.slot())?;
        entry.take_if(|(key, _)| *key == node).map(|(_, value)| value)
    }

    /// Every entry, also those of freed nodes.
    pub fn iter(&self) -> impl Iterator<Item = (NodeId, &T)> {
        self.entries.iter().flatten().map(|(key, value)| (*key, value))
    }

    fn entry(&mut self, node: NodeId) -> &mut Option<(NodeId, T)> {
        if self.entries.len() <= node.slot() {
            self.entries.resize_with(node.slot() + 1, || None);
        }
        &mut self.entries[node.slot()]
    }
}
