//! Turning the edits of a frame into a commit.

use std::num::NonZeroU32;

use prefetch_index::prefetch_index;

use super::{MORE, Tree};
use crate::commit::{CommonUpdate, RareUpdate, Span};
use crate::dirty::{self, Fields};
use crate::properties::RARE;
use crate::render::Contents;
use crate::{Commit, LOOK_AHEAD, prop};

const SIZE: u16 = prop::SIZE.key().fields() as u16;

impl Tree {
    /// Whether a commit would carry anything.
    pub fn has_changes(&self) -> bool {
        !self.changed.is_empty() || !self.to_record.is_empty() || self.paints.has_changes()
    }

    /// Records what needs it, and packs all that changed since the last commit.
    pub fn commit(&mut self) -> Commit {
        let mut commit = Commit::new();
        self.commit_into(&mut commit);
        commit
    }

    /// [`commit`](Self::commit) into the buffers of an applied commit, which allocates nothing once
    /// they are large enough. What `commit` still holds is merged with the new changes.
    pub fn commit_into(&mut self, commit: &mut Commit) {
        if commit.is_empty() {
            self.publish(commit, |commit, update, _| commit.common.push(update));
        } else {
            commit.merge(&mut self.commit());
        }
    }

    /// Puts the changes into an empty `commit`, but for those of common lanes, which go to `send_common`
    /// with a slot that is soon to follow.
    #[inline]
    pub(crate) fn publish(
        &mut self,
        commit: &mut Commit,
        mut send_common: impl FnMut(&mut Commit, CommonUpdate, u32),
    ) {
        let _span = tracing::trace_span!("commit").entered();
        commit.extend_span(Span { tree: self.id, start: self.commits, end: self.commits + 1 });
        self.commits += 1;
        while let Some(slot) = self.to_record.pop() {
            if self.is_live(slot) {
                self.record_into(commit, slot);
            }
        }

        self.publish_paints(commit);
        commit.stats.nodes_changed += self.changed.len();
        // Most nodes only move or grow, and are done with in a loop that needs nothing but their lanes.
        let (shown, statuses) = (&self.shown[..], &mut self.statuses[..self.shown.len()]);
        let (listed, mut left) = (&mut self.changed[..], 0);
        for index in 0..listed.len() {
            let (slot, status) = (listed[index], &mut statuses[listed[index] as usize]);
            if status.changed & MORE == 0 && !(status.reads_size && status.changed & SIZE != 0) {
                let fields = std::mem::take(&mut status.changed);
                let upcoming = listed.get(index + LOOK_AHEAD).copied().unwrap_or(slot);
                prefetch_index(shown, upcoming as usize);
                let lanes = shown[slot as usize].common;
                send_common(commit, CommonUpdate { slot, fields, lanes }, upcoming);
            } else {
                (listed[left], left) = (slot, left + 1);
            }
        }
        self.changed.truncate(left);
        for index in 0..self.changed.len() {
            let slot = self.changed[index];
            let (list, size) = (&self.nodes[slot as usize].list, self.shown[slot as usize].size());
            if self.statuses[slot as usize].reads_size
                && list.as_ref().is_some_and(|list| !list.fits(size))
            {
                self.record_into(commit, slot as usize);
            }
            let early = std::mem::take(&mut self.statuses[slot as usize].recorded_early);
            commit.stats.lists_recorded += usize::from(early);
            let fields = std::mem::take(&mut self.statuses[slot as usize].changed) & !MORE;
            if fields != 0 {
                let lanes = self.shown[slot as usize].common;
                send_common(commit, CommonUpdate { slot, fields, lanes }, slot);
            }
            let fields = std::mem::take(&mut self.nodes[slot as usize].changed);
            if fields != 0 {
                commit.rare.push(self.rare_update(slot as usize, fields));
            }
        }
        self.changed.clear();
    }

    pub(crate) fn slot_count(&self) -> usize {
        self.shown.len()
    }

    /// The tree's number and that of its next commit.
    pub(crate) fn next_commit(&self) -> (NonZeroU32, u64) {
        (self.id, self.commits)
    }

    fn record_into(&mut self, commit: &mut Commit, slot: usize) {
        commit.stats.lists_recorded += 1;
        self.statuses[slot].recorded_early = false;
        if let Some(error) = self.record_list(slot) {
            tracing::warn!("{} is drawn in part: {error}", self.handle(slot));
            commit.stats.lists_incomplete += 1;
        }
    }

    fn rare_update(&self, slot: usize, fields: Fields) -> RareUpdate {
        let (node, shown) = (&self.nodes[slot], &self.shown[slot]);
        RareUpdate {
            slot: slot as u32,
            generation: self.statuses[slot].generation,
            fields,
            lanes: (fields & RARE != 0).then(|| shown.rare.as_deref().copied()).flatten(),
            style: node.style,
            parent: self.drawn_in(slot).map(|parent| parent as u32),
            list: node.list.as_ref().filter(|_| fields & dirty::LIST != 0).cloned(),
            contents: (fields & dirty::CHILDREN != 0).then(|| self.contents(slot)).flatten(),
        }
    }

    fn contents(&self, slot: usize) -> Option<Box<Contents>> {
        let contents = Contents {
            children: self.lineup_of(slot).map(|child| self.handle(child)).collect(),
            overlay: self.overlays.children(slot).map(|guest| self.handle(guest)).collect(),
        };
        (!contents.children.is_empty() || !contents.overlay.is_empty()).then(|| Box::new(contents))
    }
}
