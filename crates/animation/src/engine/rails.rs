//! What scrolling needs of the engine.

use rendernode_tree::Tree;

use super::{AnimationId, Animations};
use crate::Rail;
use crate::rail::SentRail;

#[doc(hidden)]
impl Animations {
    /// Replaces the rails that a render thread is sent. The caller moves what is on them here.
    pub fn set_rails(&mut self, rails: Vec<Rail>) {
        self.rails = rails;
    }

    pub fn is_paused(&self, id: AnimationId) -> bool {
        self.playback(id).is_some_and(|playback| playback.clock.is_paused())
    }

    pub(crate) fn rails(&self, tree: &Tree) -> impl Iterator<Item = SentRail> {
        let is_animated = |rail: &&Rail| tree.is_held(rail.node, rail.property.key());
        self.rails.iter().filter(is_animated).map(|rail| {
            let tied = rail.ties.iter().map(|&(id, _)| {
                let playback = self.playback(id).filter(|playback| playback.clock.is_paused());
                let Some(playback) = playback else { return (0, Vec::new()) };
                let mut slots = self.store.slots(id).to_vec();
                slots.sort_by_key(|&slot| self.store.sampler.get(slot).map(|cue| cue.rank));
                (playback.length, slots)
            });
            SentRail { rail: rail.clone(), tied: tied.collect() }
        })
    }
}
