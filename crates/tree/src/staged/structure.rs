//! Who is inside whom: children and overlays.

use kurbo::Affine;
use smallvec::{SmallVec, smallvec};

use super::{Children, ROOT, Tree};
use crate::{Error, NodeId, Result, Transform, dirty, prop};

/// How deep nodes may nest, the root included. Code that walks a tree may therefore recurse.
pub const MAX_DEPTH: usize = 256;

type Level = SmallVec<[usize; 4]>;

impl Tree {
    /// Makes a node as the last child of `parent`.
    pub fn add_child(&mut self, parent: NodeId) -> Result<NodeId> {
        let parent = self.slot(parent)?;
        if self.depth(parent, |_| false) >= Some(MAX_DEPTH) {
            return Err(Error::TooDeep);
        }
        let node = self.create();
        self.link(node.slot(), parent, None);
        Ok(node)
    }

    /// Makes `node` the last child of `parent`, taking it from wherever it was.
    pub fn append(&mut self, parent: NodeId, node: NodeId) -> Result<()> {
        let (slot, parent) = (self.slot(node)?, self.slot(parent)?);
        self.check_adoption(slot, parent)?;
        self.link(slot, parent, None);
        Ok(())
    }

    /// Puts `node` just before `sibling`, taking it from wherever it was.
    pub fn insert_before(&mut self, sibling: NodeId, node: NodeId) -> Result<()> {
        let (slot, before) = (self.slot(node)?, self.slot(sibling)?);
        let parent = self.family.parent(before).ok_or(Error::NoParent(sibling))?;
        self.check_adoption(slot, parent)?;
        if slot != before {
            self.link(slot, parent, Some(before));
        }
        Ok(())
    }

    /// Takes `node` out of its parent but keeps it alive, to be attached again or
    /// [removed](Self::remove).
    pub fn detach(&mut self, node: NodeId) -> Result<()> {
        let slot = self.movable(node)?;
        self.unlink(slot);
        Ok(())
    }

    /// The parent of `node`; `None` also for a stale handle.
    #[inline]
    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        Some(self.handle(self.family.parent(self.slot(node).ok()?)?))
    }

    /// The children of `node`, lifted ones too; none for a stale handle.
    #[inline]
    pub fn children(&self, node: NodeId) -> Children<'_> {
        Children::new(self, &self.family, node)
    }

    /// `node` and all below it, each parent before its children. Overlays are left out.
    pub fn descendants(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let mut start = self.contains(node).then_some(node);
        let mut open: Vec<Children<'_>> = Vec::new();
        std::iter::from_fn(move || {
            loop {
                if let Some(next) = start.take().or_else(|| open.last_mut()?.next()) {
                    open.push(self.children(next));
                    return Some(next);
                }
                open.pop()?;
            }
        })
    }

    /// Draws `node` in the overlay of `host`: over the host's children and in their space, free of
    /// the clips, transforms and alphas between the two. If `node` has a parent, it keeps it, and is
    /// laid out there. Use [`prop::PLACEMENT`] to keep it in place on screen.
    pub fn lift(&mut self, node: NodeId, host: NodeId) -> Result<()> {
        let (slot, host) = (self.slot(node)?, self.slot(host)?);
        self.check_nesting(slot, host)?;
        if self.overlays.is_at(slot, host, None) {
            return Ok(());
        }
        self.relink(slot, |tree| {
            tree.unlodge(slot);
            tree.overlays.link(slot, host, None);
        });
        Ok(())
    }

    /// Takes `node` out of the overlay it is in, if any, so that its parent draws it again.
    pub fn lower(&mut self, node: NodeId) -> Result<()> {
        let slot = self.slot(node)?;
        self.leave_host(slot);
        Ok(())
    }

    /// The nodes lifted into the overlay of `host`, in painting order.
    pub fn overlay(&self, host: NodeId) -> Children<'_> {
        Children::new(self, &self.overlays, host)
    }

    /// The node in whose overlay `node` is.
    #[inline]
    pub fn overlay_host(&self, node: NodeId) -> Option<NodeId> {
        Some(self.handle(self.overlays.parent(self.slot(node).ok()?)?))
    }

    /// The node that `node` is drawn in: its overlay's host, the parent that a transition is seeing
    /// it out of, or else its parent.
    #[inline]
    pub fn drawn_parent(&self, node: NodeId) -> Option<NodeId> {
        Some(self.handle(self.drawn_in(self.slot(node).ok()?)?))
    }

    /// The nodes drawn in `node`, back to front: its children by height, then its overlay.
    pub fn painting_order(&self, node: NodeId) -> Vec<NodeId> {
        let z = |child: &NodeId| self.shown[child.slot()].z() + 0.0;
        let mut order: Vec<_> = self.lineup(node).collect();
        order.sort_by(|a, b| z(a).total_cmp(&z(b)));
        order.extend(self.overlay(node));
        order
    }

    /// From the space of `node` to the screen, as it is drawn at this moment.
    pub fn screen_transform(&self, node: NodeId) -> Result<Transform> {
        let mut slot = self.slot(node)?;
        let mut transform = self.shown[slot].transform();
        while let Some(parent) = self.drawn_in(slot) {
            let properties = &self.shown[parent];
            let scroll = Transform::from(Affine::translate(-properties.get(prop::SCROLL)));
            transform = properties.transform() * scroll * transform;
            slot = parent;
        }
        Ok(transform)
    }

    #[inline]
    pub(super) fn drawn_in(&self, slot: usize) -> Option<usize> {
        self.host_of(slot).or_else(|| self.family.parent(slot))
    }

    pub(super) fn movable(&self, node: NodeId) -> Result<usize> {
        match self.slot(node)? {
            ROOT => Err(Error::Root),
            slot => Ok(slot),
        }
    }

    fn link(&mut self, slot: usize, parent: usize, before: Option<usize>) {
        if self.family.is_at(slot, parent, before) {
            return;
        }
        self.unlink(slot);
        self.relink(slot, |tree| tree.family.link(slot, parent, before));
        self.nodes[slot].removed = false;
        self.to_lay_out.insert(parent);
    }

    pub(super) fn unlink(&mut self, slot: usize) {
        if let Some(parent) = self.family.parent(slot) {
            self.pass_seats_on(slot, parent);
            self.relink(slot, |tree| _ = tree.family.unlink(slot));
            self.to_lay_out.insert(parent);
        }
    }

    pub(super) fn leave_host(&mut self, slot: usize) {
        if self.host_of(slot).is_some() {
            self.relink(slot, |tree| tree.unlodge(slot));
        }
    }

    /// Runs an edit of the links of `slot`, and notes what the render side must hear of it.
    pub(super) fn relink(&mut self, slot: usize, edit: impl FnOnce(&mut Self)) {
        let before = self.drawn_in(slot);
        edit(self);
        for parent in before.into_iter().chain(self.drawn_in(slot)) {
            self.mark(parent, dirty::CHILDREN);
        }
        self.mark(slot, dirty::PARENT);
    }

    fn check_adoption(&mut self, slot: usize, parent: usize) -> Result<()> {
        self.check_nesting(slot, parent).or_else(|_| {
            self.make_way(slot, parent);
            self.check_nesting(slot, parent)
        })
    }

    /// Children, overlays and seats are checked as one graph, so that no later `lower` or `detach`
    /// can make a cycle or pass the limit.
    pub(super) fn check_nesting(&self, slot: usize, parent: usize) -> Result<()> {
        if slot == ROOT {
            return Err(Error::Root);
        }
        if self.family.parent(slot) == Some(parent) {
            return Ok(());
        }
        let cycle = || Error::Cycle(self.handle(slot), self.handle(parent));
        let depth = self.depth(parent, |above| above == slot).ok_or_else(cycle)?;
        let below = |slot| {
            let guests = self.overlays.children(slot).chain(self.seats.children(slot));
            self.family.children(slot).chain(guests)
        };
        let height = levels(slot, below).count();
        if depth + height > MAX_DEPTH { Err(Error::TooDeep) } else { Ok(()) }
    }

    /// The nodes on the longest way up from `slot`, or `None` if a way meets a forbidden one.
    pub(super) fn depth(&self, slot: usize, forbidden: impl Fn(usize) -> bool) -> Option<usize> {
        let above = |slot| self.family.parent(slot).into_iter().chain(self.host_of(slot));
        levels(slot, above).try_fold(0, |depth, level| {
            (!level.iter().any(|&slot| forbidden(slot))).then_some(depth + 1)
        })
    }
}

/// The slots at each number of steps from `start`.
fn levels<I: Iterator<Item = usize>>(
    start: usize,
    step: impl Fn(usize) -> I,
) -> impl Iterator<Item = Level> {
    std::iter::successors(Some(smallvec![start]), move |level: &Level| {
        let mut next: Level = level.iter().flat_map(|&slot| step(slot)).collect();
        next.sort_unstable();
        next.dedup();
        (!next.is_empty()).then_some(next)
    })
}
