//! The children of one node, and their extents.

use glam::DVec2;
use smallvec::SmallVec;

use super::index::Index;
use crate::device::{Needs, PageId};
use crate::geometry::{Bounds, Form, Phase};

/// Up to this many children are simply looked at in turn.
const FEW: usize = 32;

/// A frame in which more than this many children move is busy, unless there are [`BUSY_SHARE`] times
/// as many children as the frame has changes. It does not keep up the index, and the rest of its
/// damage is one box.
const BUSY_COUNT: usize = 64;
const BUSY_SHARE: usize = 16;

/// In a frame with more changes than this, any change among few children is busy too.
const UPHEAVAL: usize = 256;

#[derive(Debug)]
pub(crate) struct Group {
    /// Their slots, in the tree's order. The overlay follows the children.
    pub(crate) children: SmallVec<[u32; 4]>,
    pub(crate) extents: SmallVec<[Bounds; 4]>,
    /// Empty until one has a height other than 0.
    pub(crate) heights: Vec<f32>,
    pub(crate) overlay_start: usize,
    /// Around all extents, once settled.
    pub(crate) union: Bounds,
    pub(crate) scroll: DVec2,
    pub(crate) shown: Shown,
    /// For each block of [`KeptRun::LENGTH`] children, once any has been drawn as a run.
    pub(crate) runs: Vec<KeptRun>,
    /// The scene's clock when a child's pose was last set.
    pub(crate) placed_at: u32,
    index: Option<Box<Index>>,
    index_is_current: bool,
    /// How many have moved in this frame.
    moves: usize,
    busy: bool,
    /// Whether any moved since the group was last settled.
    moved: bool,
    /// The damage that it has taken on.
    pub(super) spill: Bounds,
    /// The scene's clock when it was last busy.
    busy_at: Option<u32>,
}

/// How a parent's content was last drawn.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shown {
    /// How the parent lay on the pixels.
    pub(crate) phase: Option<Phase>,
    /// The scroll offset, and what was added to it to make it whole pixels.
    pub(crate) scroll: DVec2,
    pub(crate) nudge: DVec2,
    /// The clock when the content last lay differently on the pixels, and when it was last drawn.
    pub(crate) since: u32,
    pub(crate) at: u32,
    /// Whether the parent was then moving, and how far the scroll offset was from whole pixels.
    pub(crate) moving: bool,
    pub(crate) slip: Option<DVec2>,
}

/// The quads of some of a block of children. It is dropped when more than the pose of one changes,
/// or the form of that.
#[derive(Debug, Default)]
pub(crate) struct KeptRun {
    /// A bit for each child that it has.
    pub(crate) members: u64,
    pub(crate) quads: Vec<u32>,
    pub(crate) needs: Needs,
    pub(crate) page: Option<PageId>,
    /// The clock when it was made, and the form of the parent's content then and whether that moved.
    pub(crate) made_at: u32,
    pub(crate) under: (Form, bool),
    /// Whether it is right only while nothing in it moves over the pixels.
    pub(crate) still: bool,
}

impl KeptRun {
    pub(crate) const LENGTH: usize = u64::BITS as usize;
}

impl Group {
    #[inline]
    pub(super) fn drop_run(&mut self, position: u32) {
        if let Some(run) = self.runs.get_mut(position as usize / KeptRun::LENGTH) {
            run.members = 0;
        }
    }

    pub(super) fn new(children: SmallVec<[u32; 4]>, overlay_start: usize) -> Self {
        Self {
            extents: SmallVec::from_elem(Bounds::EMPTY, children.len()),
            heights: Vec::new(),
            moves: 0,
            busy: false,
            children,
            overlay_start,
            union: Bounds::EMPTY,
            scroll: DVec2::ZERO,
            shown: Shown::default(),
            runs: Vec::new(),
            placed_at: 0,
            index: None,
            index_is_current: false,
            moved: true,
            spill: Bounds::EMPTY,
            busy_at: None,
        }
    }

    /// Puts off building the index, since the next frame may well change as much again.
    pub(super) fn mark_busy(&mut self, clock: u32) {
        self.busy_at = Some(clock);
    }

    pub(super) fn is_small(&self) -> bool {
        self.children.len() <= FEW
    }

    pub(super) fn height(&self, position: usize) -> f32 {
        self.heights.get(position).copied().unwrap_or(0.0)
    }

    /// Returns whether that is a change.
    pub(super) fn set_height(&mut self, position: u32, height: f32) -> bool {
        let differs = self.height(position as usize) != height;
        if differs {
            self.heights.resize(self.children.len(), 0.0);
            // Adding zero makes a negative zero positive.
            self.heights[position as usize] = height + 0.0;
        }
        differs
    }

    /// Returns the extent that the child had, unless the group is busy and takes on its damage.
    /// `changes` is their number in the whole tree.
    #[inline]
    pub(super) fn set_extent(
        &mut self,
        position: u32,
        extent: Bounds,
        damage: bool,
        changes: usize,
    ) -> Option<Bounds> {
        let old = std::mem::replace(&mut self.extents[position as usize], extent);
        let count = self.children.len();
        (self.moves, self.moved) = (self.moves + 1, true);
        self.busy |= (self.moves > BUSY_COUNT && self.moves.max(changes) > count / BUSY_SHARE)
            || (changes > UPHEAVAL && count <= FEW);
        if self.busy {
            self.spill = if damage { self.spill.union(old.union(extent)) } else { self.spill };
            return None;
        }
        if let Some(index) = self.index.as_mut().filter(|_| self.index_is_current && old != extent)
        {
            index.update(&self.extents, position);
        }
        Some(old)
    }

    /// The children and their extents, if the group is so busy that those may be written directly.
    #[inline]
    pub(super) fn open(&mut self, changes: usize) -> Option<(&[u32], &mut [Bounds])> {
        let busy = self.busy || (changes > UPHEAVAL && self.is_small());
        busy.then(|| (&self.children[..], &mut self.extents[..self.children.len()]))
    }

    /// Takes on the damage of what was written while it was open.
    #[inline]
    pub(super) fn close(&mut self, damage: Bounds, clock: u32) {
        (self.busy, self.moved, self.placed_at) = (true, true, clock);
        self.spill = self.spill.union(damage);
    }

    /// Ends a frame's changes, and returns the damage that the group took on.
    pub(super) fn settle(&mut self, clock: u32) -> Bounds {
        if !std::mem::take(&mut self.moved) {
            return Bounds::EMPTY;
        }
        self.moves = 0;
        if std::mem::take(&mut self.busy) {
            self.index_is_current = false;
            // Being built is not being busy: the index is then best made at once.
            self.busy_at = self.index.as_ref().map(|_| clock).or(self.busy_at.map(|_| clock));
        }
        self.union = match self.current_index(clock) {
            Some((index, _)) => index.bounds(),
            None => Bounds::around(&self.extents),
        };
        std::mem::replace(&mut self.spill, Bounds::EMPTY)
    }

    /// Appends, in rising order, the positions of the children that touch `area`.
    #[inline]
    pub(crate) fn find(&mut self, area: Bounds, clock: u32, found: &mut Vec<u32>) {
        let start = found.len();
        // Looking at each is quicker than sorting many.
        if self.children.len() > FEW
            && area.intersect(self.union).area() * 16.0 < self.union.area()
            && let Some((index, extents)) = self.current_index(clock)
        {
            index.find(extents, area, found);
            return found[start..].sort_unstable();
        }
        // With no branch on the answer.
        found.resize(start + self.extents.len(), 0);
        let (room, mut end) = (&mut found[start..], 0);
        for (extent, position) in self.extents.iter().zip(0..) {
            room[end] = position;
            end += usize::from(extent.intersects(area));
        }
        found.truncate(start + end);
    }

    fn current_index(&mut self, clock: u32) -> Option<(&mut Index, &[Bounds])> {
        if self.children.len() <= FEW || (!self.index_is_current && self.busy_at == Some(clock)) {
            return None;
        }
        if let Some(index) = self.index.as_mut().filter(|_| !self.index_is_current) {
            index.refit(&self.extents);
        }
        self.index_is_current = true;
        Some((self.index.get_or_insert_with(|| Box::new(Index::new(&self.extents))), &self.extents))
    }
}
