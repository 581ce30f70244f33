//! Lasting numbers for the things that nodes keep in a table.

use rustc_hash::FxHashMap;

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

/// All that renewing a number touches.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lease {
    slot: u32,
    /// The frame in which the number was last asked for.
    asked: u32,
}

impl Lease {
    /// [`Resident::claim`] with no hashing, for a node that remembers its number. Returns whether
    /// that is still its own.
    #[inline]
    pub(crate) fn renew(&mut self, slot: u32, frame: u32) -> bool {
        if self.slot == slot {
            self.asked = frame;
        }
        self.slot == slot
    }
}

/// Gives each owner the same number in every frame, so that what it wrote there can stay.
///
/// Nobody gives a number back. When the table would have to grow, it takes back those that have not
/// been asked for lately, so it follows what is on screen and not the size of the tree.
#[derive(Debug, Default)]
pub(crate) struct Resident {
    numbers: FxHashMap<Owner, u32>,
    /// By number.
    owners: Vec<Owner>,
    leases: Vec<Lease>,
    free: Vec<u32>,
    tidy_at: usize,
    /// The number after the one last asked for.
    next: u32,
}

impl Resident {
    /// Frames for which an entry that is not drawn is sure to keep its number.
    pub(crate) const GRACE: u32 = 120;

    /// The owner's number, and whether it has had it before.
    pub(crate) fn claim(&mut self, owner: Owner, frame: u32) -> (u32, bool) {
        // Owners mostly ask in the order in which they got their numbers, which needs no hashing.
        let expected = self.owners.get(self.next as usize) == Some(&owner);
        if let Some(number) =
            expected.then_some(self.next).or_else(|| self.numbers.get(&owner).copied())
        {
            self.leases[number as usize].asked = frame;
            self.next = number + 1;
            return (number, true);
        }
        if self.free.is_empty() && self.owners.len() >= self.tidy_at.max(SMALL) {
            self.tidy(frame);
        }
        let lease = Lease { slot: owner.slot, asked: frame };
        let number = self.free.pop().unwrap_or_else(|| {
            self.owners.push(owner);
            self.leases.push(lease);
            self.owners.len() as u32 - 1
        });
        (self.owners[number as usize], self.leases[number as usize]) = (owner, lease);
        self.numbers.insert(owner, number);
        (number, false)
    }

    /// One for each number that was ever given out.
    pub(crate) fn leases(&mut self) -> &mut [Lease] {
        &mut self.leases
    }

    fn tidy(&mut self, frame: u32) {
        for (number, (owner, lease)) in
            self.owners.iter_mut().zip(&mut self.leases).enumerate().rev()
        {
            if frame.wrapping_sub(lease.asked) > Self::GRACE {
                self.numbers.remove(&std::mem::replace(owner, Owner::NOBODY));
                lease.slot = owner.slot;
                self.free.push(number as u32);
            }
        }
        self.tidy_at = self.numbers.len() * 2;
    }
}
