//! A map that forgets what was least recently used.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::IDLE_FRAMES;

#[derive(Debug)]
pub(super) struct Lru<K, V> {
    entries: FxHashMap<K, Entry<V>>,
    bytes: u64,
    frame: u64,
}

#[derive(Debug)]
struct Entry<V> {
    value: V,
    bytes: u64,
    used: u64,
}

impl<K, V> Default for Lru<K, V> {
    fn default() -> Self {
        Self { entries: FxHashMap::default(), bytes: 0, frame: 0 }
    }
}

impl<K: Copy + Eq + Hash, V: Clone> Lru<K, V> {
    pub(super) fn bytes(&self) -> u64 {
        self.bytes
    }

    pub(super) fn get(&mut self, key: K) -> Option<V> {
        let entry = self.entries.get_mut(&key)?;
        entry.used = self.frame;
        Some(entry.value.clone())
    }

    /// Adds an entry that is not there yet.
    pub(super) fn insert(&mut self, key: K, value: V, bytes: u64) {
        let bytes = bytes + size_of::<(K, Entry<V>)>() as u64;
        self.bytes += bytes;
        self.entries.insert(key, Entry { value, bytes, used: self.frame });
    }

    pub(super) fn end_frame(&mut self, limit: u64) {
        let idle = u64::from(IDLE_FRAMES);
        if self.frame.is_multiple_of(idle) {
            self.drop_used_before(self.frame.saturating_sub(2 * idle));
        }
        // Halving the age each time takes few rounds, and leaves room for a while.
        let mut age = idle;
        while self.bytes > limit {
            self.drop_used_before((self.frame + 1).saturating_sub(age));
            age /= 2;
        }
        self.frame += 1;
    }

    fn drop_used_before(&mut self, frame: u64) {
        let dropped = self.entries.extract_if(|_, entry| entry.used < frame);
        self.bytes -= dropped.map(|(_, entry)| entry.bytes).sum::<u64>();
    }
}
