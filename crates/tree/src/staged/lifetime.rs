//! Making and freeing nodes.

use super::{Node, Tree};
use crate::id::grow_to;
use crate::{NodeId, Properties, Result, dirty};

impl Tree {
    /// Makes a node with no parent. It lives until it is [removed](Self::remove).
    pub fn create(&mut self) -> NodeId {
        let slot = self.free.pop().map_or(self.nodes.len(), |slot| slot as usize);
        if slot == self.nodes.len() {
            grow_to(&mut self.nodes, slot + 1);
            grow_to(&mut self.shown, slot + 1);
            grow_to(&mut self.statuses, slot + 1);
        }
        self.statuses[slot].generation += 1;
        self.len += 1;
        self.mark(slot, dirty::ALL);
        self.handle(slot)
    }

    /// Takes `node` out of its parent and frees it with all its children.
    ///
    /// A [retained](Self::retain) node, such as one that a transition is about to see off, is freed
    /// only when it is released. Attaching it again before then takes the removal back.
    pub fn remove(&mut self, node: NodeId) -> Result<()> {
        let slot = self.movable(node)?;
        self.discard(slot);
        Ok(())
    }

    /// Keeps `node` and its children alive through a removal, until a matching
    /// [`release`](Self::release).
    pub fn retain(&mut self, node: NodeId) -> Result<()> {
        let slot = self.slot(node)?;
        self.nodes[slot].retained += 1;
        Ok(())
    }

    /// Undoes one [`retain`](Self::retain). The last frees the node if it was removed meanwhile.
    pub fn release(&mut self, node: NodeId) -> Result<()> {
        let slot = self.slot(node)?;
        let node = &mut self.nodes[slot];
        node.retained = node.retained.saturating_sub(1);
        if node.removed {
            self.discard(slot);
        }
        Ok(())
    }

    /// Whether `node` itself was removed and lives on only because it is retained.
    pub fn is_removed(&self, node: NodeId) -> bool {
        self.slot(node).is_ok_and(|slot| self.nodes[slot].removed)
    }

    /// Whether `node` itself is [retained](Self::retain).
    #[doc(hidden)]
    pub fn is_retained(&self, node: NodeId) -> bool {
        self.slot(node).is_ok_and(|slot| self.nodes[slot].retained > 0)
    }

    /// How many nodes were ever freed. Side tables need sweeping only after this has grown.
    #[doc(hidden)]
    pub fn freed_count(&self) -> u64 {
        self.freed
    }

    fn discard(&mut self, slot: usize) {
        self.unlink(slot);
        if self.nodes[slot].retained > 0 {
            self.nodes[slot].removed = true;
            return;
        }
        self.leave_host(slot);
        while let Some(child) = self.family.children(slot).next() {
            self.discard(child);
        }
        while let Some(guest) = self.overlays.children(slot).chain(self.seats.children(slot)).next()
        {
            self.leave_host(guest);
        }
        self.nodes[slot] = Node::default();
        self.shown[slot] = Properties::default();
        self.paints.forget(slot);
        let status = &mut self.statuses[slot];
        (status.reads_size, status.recorded_early) = (false, false);
        status.generation = status.generation.wrapping_add(1);
        // A slot that has run out of generations is retired, or old handles would come back to life.
        if status.generation != 0 {
            self.free.push(slot as u32);
        }
        self.len -= 1;
        self.freed += 1;
        self.mark(slot, dirty::ALL);
    }
}
