//! Lasting numbers for the things that nodes keep in a table.

use rustc_hash::FxHashMap;

/// Frames for which an entry that is not drawn is sure to keep its number.
const GRACE: u32 = 120;

/// Tables no larger than this are not worth tidying.
const SMALL: usize = 1024;

/// What an entry belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Owner {
    pub(crate) slot: u32,
    /// A step of the node's display list, or one of its other roles.
    step: u32,
    /// Which of that step's entries.
    part: u32,
}

impl Owner {
    const NOBODY: Self = Self { slot: u32::MAX, step: 0, part: 0 };

    pub(crate) fn new(slot: u32, step: u32) -> Self {
        Self { slot, step, part: 0 }
    }

    /// One of three further owners that this one can hand on, each of which can do the same.
    pub(crate) fn child(self, which: u32) -> Self {
        debug_assert!(which < 3);
        Self { part: self.part * 4 + which + 1, ..self }
    }

    /// One of any number of owners that hand on none.
    pub(crate) fn piece(self, index: u32) -> Self {
        Self { part: !index, ..self }
    }
}

/// Gives each owner the same number in every frame, so that what it wrote there can stay.
///
/// Nobody gives a number back. When the table would have to grow, it takes back those that have not
/// been asked for lately, so it follows what is on screen and not the size of the tree.
#[derive(Debug, Default)]
pub(crate) struct Resident {
    numbers: FxHashMap<Owner, u32>,
    /// Each number's owner, and the frame in which it last asked.
    entries: Vec<(Owner, u32)>,
    free: Vec<u32>,
    tidy_at: usize,
    /// The number after the one last asked for.
    next: u32,
}

impl Resident {
    /// The owner's number, and whether it has had it before.
    pub(crate) fn claim(&mut self, owner: Owner, frame: u32) -> (u32, bool) {
        // Owners mostly ask in the order in which they got their numbers, which needs no hashing.
        let expected = self.entries.get(self.next as usize).is_some_and(|entry| entry.0 == owner);
        if let Some(number) =
            expected.then_some(self.next).or_else(|| self.numbers.get(&owner).copied())
        {
            self.entries[number as usize].1 = frame;
            self.next = number + 1;
            return (number, true);
        }
        if self.free.is_empty() && self.entries.len() >= self.tidy_at.max(SMALL) {
            self.tidy(frame);
        }
        let number = self.free.pop().unwrap_or_else(|| {
            self.entries.push((owner, frame));
            self.entries.len() as u32 - 1
        });
        self.entries[number as usize] = (owner, frame);
        self.numbers.insert(owner, number);
        (number, false)
    }

    /// [`claim`](Self::claim) with no hashing, for a node that remembers its number. Returns
    /// whether that is still its own.
    #[inline]
    pub(crate) fn renew(&mut self, number: u32, slot: u32, frame: u32) -> bool {
        let entry = self.entries.get_mut(number as usize).filter(|(owner, _)| owner.slot == slot);
        entry.map(|(_, asked)| *asked = frame).is_some()
    }

    fn tidy(&mut self, frame: u32) {
        for (number, (owner, asked)) in self.entries.iter_mut().enumerate().rev() {
            if frame.wrapping_sub(*asked) > GRACE {
                self.numbers.remove(&std::mem::replace(owner, Owner::NOBODY));
                self.free.push(number as u32);
            }
        }
        self.tidy_at = self.numbers.len() * 2;
    }
}
