//! The tracks that are playing, found by node or by animation, and which of them a render thread
//! has yet to hear of.

use rendernode_tree::{Lanes, NodeId, NodeMap, PropertyKey};
use smallvec::SmallVec;

use super::AnimationId;
use crate::sampler::{Cue, Sampler};

#[derive(Debug, Default)]
pub(super) struct Store {
    pub(super) sampler: Sampler,
    /// One for each of the sampler's slots.
    links: Vec<Link>,
    free: Vec<u32>,
    /// The head of each node's list of tracks.
    first: NodeMap<u32>,
    /// The slots of each playback, by its index.
    owned: Vec<SmallVec<[u32; 4]>>,
    unsent: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    owner: AnimationId,
    /// Where the slot is among its owner's.
    place: u32,
    next_on_node: Option<u32>,
    /// The property's target as the track last knew it.
    target: Lanes,
    unsent: bool,
}

impl Store {
    #[inline]
    pub(super) fn insert(&mut self, owner: AnimationId, cue: Cue, target: Lanes) {
        let slot = self.free.pop().unwrap_or(self.links.len() as u32);
        if self.owned.len() <= owner.index as usize {
            self.owned.resize_with(owner.index as usize + 1, SmallVec::new);
        }
        let owned = &mut self.owned[owner.index as usize];
        let (place, next_on_node) = (owned.len() as u32, self.first.insert(cue.track.node, slot));
        owned.push(slot);
        let link = Link { owner, place, next_on_node, target, unsent: false };
        match self.links.get_mut(slot as usize) {
            Some(old) => *old = Link { unsent: old.unsent, ..link },
            None => self.links.push(link),
        }
        self.sampler.put(slot, cue);
        self.touch(slot);
    }

    /// Returns the track's owner, the track and the target that it knew.
    pub(super) fn remove(&mut self, slot: u32) -> Option<(AnimationId, Cue, Lanes)> {
        let cue = self.sampler.take(slot)?;
        let Link { owner, place, next_on_node, target, .. } = self.links[slot as usize];
        let owned = &mut self.owned[owner.index as usize];
        owned.swap_remove(place as usize);
        match owned.get(place as usize) {
            Some(&moved) => self.links[moved as usize].place = place,
            None if owned.is_empty() => owned.shrink_to_fit(),
            None => {}
        }

        let node = cue.track.node;
        let leads_here = |&other: &u32| self.links[other as usize].next_on_node == Some(slot);
        let before = self.chain(node).find(leads_here);
        match (before, next_on_node) {
            (Some(before), next) => self.links[before as usize].next_on_node = next,
            // A freed node may have lost its entry to the next node in its slot.
            (None, Some(next)) => {
                if let Some(head) = self.first.get_mut(node) {
                    *head = next;
                }
            }
            (None, None) => _ = self.first.remove(node),
        }
        self.free.push(slot);
        self.touch(slot);
        Some((owner, cue, target))
    }

    pub(super) fn edit(&mut self, slot: u32, edit: impl FnOnce(&mut Cue)) {
        if let Some(mut cue) = self.sampler.take(slot) {
            edit(&mut cue);
            self.sampler.put(slot, cue);
            self.touch(slot);
        }
    }

    pub(super) fn owner(&self, slot: u32) -> AnimationId {
        self.links[slot as usize].owner
    }

    pub(super) fn target(&self, slot: u32) -> Lanes {
        self.links[slot as usize].target
    }

    pub(super) fn set_target(&mut self, slot: u32, target: Lanes) {
        self.links[slot as usize].target = target;
    }

    /// The slots of a playback that is not over.
    pub(super) fn slots(&self, id: AnimationId) -> &[u32] {
        self.owned.get(id.index as usize).map_or(&[], |slots| slots)
    }

    /// The tracks of a playback, each after those of lower rank.
    pub(super) fn cues(&self, id: AnimationId) -> impl Iterator<Item = &Cue> {
        by_rank(self.slots(id).iter().filter_map(|&slot| self.sampler.get(slot)))
    }

    #[inline]
    pub(super) fn on_node(&self, node: NodeId) -> impl Iterator<Item = (u32, &Cue)> {
        self.chain(node).filter_map(|slot| Some((slot, self.sampler.get(slot)?)))
    }

    #[inline]
    pub(super) fn overlapping(
        &self,
        node: NodeId,
        key: PropertyKey,
    ) -> impl Iterator<Item = (u32, &Cue)> {
        self.on_node(node).filter(move |(_, cue)| cue.track.key.overlaps(key))
    }

    #[inline]
    pub(super) fn prefetch(&self, node: NodeId) {
        self.first.prefetch(node);
    }

    pub(super) fn take_unsent(&mut self, mut send: impl FnMut(u32, Option<&Cue>)) {
        for slot in self.unsent.drain(..) {
            self.links[slot as usize].unsent = false;
            send(slot, self.sampler.get(slot));
        }
    }

    #[inline]
    fn chain(&self, node: NodeId) -> impl Iterator<Item = u32> {
        let next = |&slot: &u32| self.links[slot as usize].next_on_node;
        std::iter::successors(self.first.get(node).copied(), next)
    }

    fn touch(&mut self, slot: u32) {
        if !std::mem::replace(&mut self.links[slot as usize].unsent, true) {
            self.unsent.push(slot);
        }
    }
}

/// The order in which tracks must be written.
pub(super) fn by_rank<'a>(cues: impl Iterator<Item = &'a Cue>) -> impl Iterator<Item = &'a Cue> {
    let mut cues: SmallVec<[_; 8]> = cues.collect();
    cues.sort_unstable_by_key(|cue| cue.rank);
    cues.into_iter()
}
