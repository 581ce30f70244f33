//! The record of what changed: a bit for each field, and a list of the nodes that have any set.

use std::ops::BitOr;

/// Bits below [`LANE_COUNT`](crate::properties::LANE_COUNT) stand for the lanes of the same number.
pub(crate) type Fields = u64;

/// Radii or widths, or else colours, in the render tree's list were patched.
pub(crate) const LENGTHS: Fields = 1 << 57;
pub(crate) const COLORS: Fields = 1 << 58;
pub(crate) const STYLE: Fields = 1 << 59;
pub(crate) const LIST: Fields = 1 << 60;
pub(crate) const CHILDREN: Fields = 1 << 61;
pub(crate) const PARENT: Fields = 1 << 62;
/// The slot was filled or emptied.
pub(crate) const LIFE: Fields = 1 << 63;
pub(crate) const ALL: Fields = Fields::MAX;

/// Adds to the fields of a slot, and lists the slot if they are its first.
#[inline]
pub(crate) fn mark<Bits>(own: &mut Bits, more: Bits, slot: u32, listed: &mut Vec<u32>)
where
    Bits: Copy + Default + Eq + BitOr<Output = Bits>,
{
    let before = std::mem::replace(own, *own | more);
    if before == Bits::default() && more != Bits::default() {
        listed.push(slot);
    }
}

/// A set of slots that lists its members in the order in which they joined.
#[derive(Debug, Default)]
pub(crate) struct SlotSet {
    listed: Vec<bool>,
    slots: Vec<u32>,
}

impl SlotSet {
    pub(crate) fn insert(&mut self, slot: usize) {
        if self.listed.len() <= slot {
            self.listed.resize(slot + 1, false);
        }
        if !std::mem::replace(&mut self.listed[slot], true) {
            self.slots.push(slot as u32);
        }
    }

    pub(crate) fn contains(&self, slot: usize) -> bool {
        self.listed.get(slot) == Some(&true)
    }

    pub(crate) fn pop(&mut self) -> Option<usize> {
        let slot = self.slots.pop()? as usize;
        self.listed[slot] = false;
        Some(slot)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }
}
