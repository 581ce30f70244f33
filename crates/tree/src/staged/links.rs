//! A parent-child relation as doubly linked lists, so that any move takes constant time.

use prefetch_index::prefetch_index;

use super::Tree;
use crate::NodeId;
use crate::id::grow_to;

/// A step over no more slots than this is taken to find its entry in the cache.
const NEARBY: usize = 64;

/// So many entries can be read in order while one is fetched from elsewhere.
const SLOTS_PER_JUMP: usize = 64;

/// A slot, or none. Half the size of an `Option<u32>`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Link(u32);

impl Link {
    fn to(slot: usize) -> Self {
        Self(slot as u32 + 1)
    }

    #[inline]
    fn get(self) -> Option<usize> {
        (self.0 as usize).checked_sub(1)
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    parent: Link,
    previous: Link,
    next: Link,
    first: Link,
    last: Link,
}

/// Grows on demand, so a relation that is never used takes no memory.
#[derive(Debug, Default)]
pub(super) struct Links(Vec<Entry>);

impl Links {
    #[inline]
    fn entry(&self, slot: usize) -> Entry {
        self.0.get(slot).copied().unwrap_or_default()
    }

    #[inline]
    pub(super) fn parent(&self, slot: usize) -> Option<usize> {
        self.entry(slot).parent.get()
    }

    /// Whether a slot is where [`link`](Self::link) would put it.
    pub(super) fn is_at(&self, slot: usize, parent: usize, sibling: Option<usize>) -> bool {
        self.parent(slot) == Some(parent) && self.entry(slot).next.get() == sibling
    }

    pub(super) fn next(&self, slot: usize) -> Option<usize> {
        self.entry(slot).next.get()
    }

    #[inline]
    pub(super) fn children(&self, slot: usize) -> Siblings<'_> {
        let Entry { first, last, .. } = self.entry(slot);
        Siblings { links: self, ends: first.get().zip(last.get()), jumps: 0 }
    }

    #[inline]
    pub(super) fn prefetch(&self, slot: usize) {
        prefetch_index(&self.0, slot);
    }

    /// Links a slot that has no parent, before `sibling` or else last.
    pub(super) fn link(&mut self, slot: usize, parent: usize, sibling: Option<usize>) {
        grow_to(&mut self.0, slot.max(parent) + 1);
        let next = sibling.map_or(Link::default(), Link::to);
        let previous = std::mem::replace(self.before(parent, next), Link::to(slot));
        *self.after(parent, previous) = Link::to(slot);
        self.0[slot] = Entry { parent: Link::to(parent), previous, next, ..self.0[slot] };
    }

    /// Returns the parent that the slot had.
    pub(super) fn unlink(&mut self, slot: usize) -> Option<usize> {
        let Entry { parent, previous, next, .. } = self.entry(slot);
        let parent = parent.get()?;
        *self.after(parent, previous) = next;
        *self.before(parent, next) = previous;
        // Read only now, since a seated node can be tied to itself.
        let Entry { first, last, .. } = self.0[slot];
        self.0[slot] = Entry { first, last, ..Entry::default() };
        Some(parent)
    }

    /// Brings all entries into the processor's cache. A list that jumps about in memory waits for
    /// one after the other; once that has cost as much as this does, this is the cheaper way on.
    #[cold]
    fn prefetch_all(&self) {
        (0..self.0.len()).step_by(64 / size_of::<Entry>()).for_each(|slot| self.prefetch(slot));
    }

    fn after(&mut self, parent: usize, sibling: Link) -> &mut Link {
        match sibling.get() {
            Some(sibling) => &mut self.0[sibling].next,
            None => &mut self.0[parent].first,
        }
    }

    fn before(&mut self, parent: usize, sibling: Link) -> &mut Link {
        match sibling.get() {
            Some(sibling) => &mut self.0[sibling].previous,
            None => &mut self.0[parent].last,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Siblings<'a> {
    links: &'a Links,
    ends: Option<(usize, usize)>,
    /// The steps so far that led to a distant slot.
    jumps: usize,
}

impl Iterator for Siblings<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let (first, last) = self.ends?;
        let next = self.links.0[first].next.get().filter(|_| first != last);
        self.ends = next.zip(Some(last));
        if next.is_some_and(|next| next.abs_diff(first) > NEARBY) {
            self.jumps += 1;
            if self.jumps == self.links.0.len() / SLOTS_PER_JUMP {
                self.links.prefetch_all();
            }
        }
        Some(first)
    }
}

impl DoubleEndedIterator for Siblings<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<usize> {
        let (first, last) = self.ends?;
        self.ends = Some(first).zip(self.links.0[last].previous.get().filter(|_| first != last));
        Some(last)
    }
}

/// The nodes in a parent or in its overlay, first to last.
#[derive(Clone, Debug)]
pub struct Children<'a> {
    tree: &'a Tree,
    slots: Siblings<'a>,
}

impl<'a> Children<'a> {
    /// Empty if `node` is not alive.
    #[inline]
    pub(super) fn new(tree: &'a Tree, links: &'a Links, node: NodeId) -> Self {
        let none = Siblings { links, ends: None, jumps: 0 };
        Self { tree, slots: tree.slot(node).map_or(none, |slot| links.children(slot)) }
    }
}

impl Iterator for Children<'_> {
    type Item = NodeId;

    #[inline]
    fn next(&mut self) -> Option<NodeId> {
        self.slots.next().map(|slot| self.tree.handle(slot))
    }
}

impl DoubleEndedIterator for Children<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<NodeId> {
        self.slots.next_back().map(|slot| self.tree.handle(slot))
    }
}
