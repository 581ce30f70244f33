//! Nodes that are drawn among the children of a node without being one of them.
//!
//! A seated node is tied to the child that it is drawn just before, and is passed on to the next
//! when that one goes. So it keeps its place through any edit, and no edit costs more for it.

use super::Tree;
use crate::{Error, NodeId, Result};

#[doc(hidden)]
impl Tree {
    /// Draws `node` as if it were a child of `host`: just before `next`, which is a child or is
    /// seated there too, or else last. [`lower`](Self::lower) undoes it. Layout does not see it.
    pub fn seat(&mut self, node: NodeId, host: NodeId, next: Option<NodeId>) -> Result<()> {
        let (slot, host) = (self.slot(node)?, self.slot(host)?);
        let (anchor, before) = match next.filter(|&next| next != node) {
            None => (None, None),
            Some(next) => match self.slot(next)? {
                next if self.seats.parent(next) == Some(host) => {
                    (self.anchors.parent(next), Some(next))
                }
                next if self.family.parent(next) == Some(host) => (Some(next), None),
                _ => return Err(Error::NoParent(next)),
            },
        };
        if self.seats.parent(slot) != Some(host) {
            self.check_nesting(slot, host)?;
        }
        self.relink(slot, |tree| {
            tree.unlodge(slot);
            tree.seats.link(slot, host, before);
            if let Some(anchor) = anchor {
                tree.anchors.link(slot, anchor, before);
            }
        });
        Ok(())
    }

    /// The nodes that are seated in `host`, in no order.
    #[inline]
    pub fn seated(&self, host: NodeId) -> super::Children<'_> {
        super::Children::new(self, &self.seats, host)
    }

    /// The node in whose overlay, or among whose children, `node` has been put.
    #[inline]
    pub fn host(&self, node: NodeId) -> Option<NodeId> {
        Some(self.handle(self.host_of(self.slot(node).ok()?)?))
    }

    /// The nodes drawn as the children of `node`, not yet sorted by height.
    pub fn lineup(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let slots = self.slot(node).into_iter().flat_map(|slot| self.lineup_of(slot));
        slots.map(|slot| self.handle(slot))
    }

    /// Makes a node that only holds others in place: it has no size, cuts nothing and is not hit.
    pub fn create_rigging(&mut self) -> NodeId {
        let node = self.create();
        self.nodes[node.slot()].rigging = true;
        self.restyle(node.slot(), |node| node.style.clip_to_bounds = false);
        node
    }

    /// Whether [`create_rigging`](Self::create_rigging) made the node.
    #[inline]
    pub fn is_rigging(&self, node: NodeId) -> bool {
        self.slot(node).is_ok_and(|slot| self.nodes[slot].rigging)
    }
}

impl Tree {
    #[inline]
    pub(super) fn host_of(&self, slot: usize) -> Option<usize> {
        self.overlays.parent(slot).or_else(|| self.seats.parent(slot))
    }

    pub(super) fn lineup_of(&self, slot: usize) -> impl Iterator<Item = usize> {
        let with_seated = |child| {
            self.anchors.children(child).chain(self.host_of(child).is_none().then_some(child))
        };
        let last =
            self.seats.children(slot).filter(|&seated| self.anchors.parent(seated).is_none());
        self.family.children(slot).flat_map(with_seated).chain(last)
    }

    /// Takes a node out of the overlay or the seat that it is in.
    pub(super) fn unlodge(&mut self, slot: usize) {
        self.overlays.unlink(slot);
        self.seats.unlink(slot);
        self.anchors.unlink(slot);
    }

    /// Ties the nodes that are seated before a child of `parent` to the one after it.
    pub(super) fn pass_seats_on(&mut self, child: usize, parent: usize) {
        while let Some(seated) = self.anchors.children(child).next_back() {
            self.anchors.unlink(seated);
            let (links, list) = match self.family.next(child) {
                Some(next) => (&mut self.anchors, next),
                None => (&mut self.seats, parent),
            };
            links.unlink(seated);
            links.link(seated, list, links.children(list).next());
        }
    }

    /// Lowers what transitions have lodged in `slot`, or below it, if `parent` is in that. They must
    /// not make a cycle of an edit that has none.
    pub(super) fn make_way(&mut self, slot: usize, parent: usize) {
        let line = || std::iter::successors(Some(parent), |&above| self.family.parent(above));
        let is_in_the_way = |&above: &usize| {
            let rigging = self.overlays.parent(above).filter(|&host| self.nodes[host].rigging);
            let host = rigging.or(self.seats.parent(above));
            host.is_some_and(|host| self.depth(host, |other| other == slot).is_none())
        };
        if line().all(|above| above != slot) {
            line()
                .filter(is_in_the_way)
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|it| self.leave_host(it));
        }
    }
}
