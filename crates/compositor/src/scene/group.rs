//! The children of one node, and their extents.

use std::ops::Range;

use super::Node;
use super::index::Index;
use crate::geometry::Bounds;

/// Up to this many children are simply looked at in turn.
const FEW: usize = 32;

/// A frame in which more than this many children move is busy, unless there are [`BUSY_SHARE`] times
/// as many children as the frame has changes. It does not keep up the index, and the rest of its
/// damage is one box.
const BUSY_COUNT: usize = 64;
const BUSY_SHARE: usize = 16;

/// A motion that has lasted for so many updates is likely to go on. Being built counts as one.
const LASTING: u32 = 3;

/// Neighbours that the painter found to be [one quad](Node::is_quad) each, with consecutive
/// numbers. It is dropped when one of them may no longer be so.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub(crate) positions: Range<u32>,
    pub(crate) first_quad: u32,
    /// The painter's frame in which that was found.
    pub(crate) found_in: u32,
}

impl Run {
    /// Its part of a list that has an item for each child.
    pub(crate) fn of<'a, T>(&self, items: &'a [T]) -> &'a [T] {
        &items[self.positions.start as usize..self.positions.end as usize]
    }

    /// Whether a child that was just placed ends it.
    pub(super) fn is_broken_by(&self, child: &Node) -> bool {
        let index = child.position.wrapping_sub(self.positions.start);
        (index as usize) < self.positions.len() && !child.is_quad(self.first_quad + index)
    }
}

#[derive(Debug)]
pub(crate) struct Group {
    /// Their slots, in the tree's order. The overlay follows the children.
    pub(crate) children: Vec<u32>,
    pub(crate) extents: Vec<Bounds>,
    pub(crate) overlay_start: usize,
    /// Whether any may have a height other than 0.
    pub(crate) has_heights: bool,
    /// Around all extents, once settled.
    pub(crate) union: Bounds,
    pub(crate) run: Option<Run>,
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
    mostly_moved_at: Option<u32>,
    /// For how many updates in a row that had then been so.
    streak: u32,
}

impl Group {
    pub(super) fn new(children: Vec<u32>, overlay_start: usize) -> Self {
        Self {
            extents: vec![Bounds::EMPTY; children.len()],
            moves: 0,
            busy: false,
            children,
            overlay_start,
            has_heights: false,
            union: Bounds::EMPTY,
            run: None,
            index: None,
            index_is_current: false,
            moved: true,
            spill: Bounds::EMPTY,
            busy_at: None,
            mostly_moved_at: None,
            streak: 0,
        }
    }

    /// Puts off building the index, since the next frame may well change as much again.
    pub(super) fn mark_busy(&mut self, clock: u32) {
        self.busy_at = Some(clock);
    }

    /// Whether so many children have moved in this frame that extents may be written directly.
    #[inline]
    pub(super) fn is_busy(&self) -> bool {
        self.busy
    }

    /// Adds to the damage of a busy frame, for so many more children that moved.
    #[inline]
    pub(super) fn take_on(&mut self, damage: Bounds, moves: usize) {
        (self.spill, self.moves) = (self.spill.union(damage), self.moves + moves);
    }

    /// Whether many children, and most of them, moved in the update of this time.
    pub(crate) fn mostly_moved(&self, clock: u32) -> bool {
        self.mostly_moved_at == Some(clock)
    }

    /// Whether they [mostly moved](Self::mostly_moved) in this update and in the last few.
    pub(crate) fn keeps_moving(&self, clock: u32) -> bool {
        self.mostly_moved(clock) && self.streak >= LASTING
    }

    /// Returns the extent that the child had, unless the group is busy and takes on its damage.
    /// `changes` is their number in the whole tree.
    pub(super) fn set_extent(
        &mut self,
        position: u32,
        extent: Bounds,
        damage: bool,
        changes: usize,
    ) -> Option<Bounds> {
        let old = std::mem::replace(&mut self.extents[position as usize], extent);
        self.moves += 1;
        self.busy |=
            self.moves > BUSY_COUNT && self.moves.max(changes) > self.children.len() / BUSY_SHARE;
        if self.busy {
            if damage {
                self.take_on(old.union(extent), 0);
            }
            return None;
        }
        self.moved = true;
        if let Some(index) = self.index.as_mut().filter(|_| self.index_is_current && old != extent)
        {
            index.update(&self.extents, position);
        }
        Some(old)
    }

    /// Ends a frame's changes, and returns the damage that the group took on.
    pub(super) fn settle(&mut self, clock: u32) -> Bounds {
        if !std::mem::take(&mut self.moved) {
            return Bounds::EMPTY;
        }
        let most = BUSY_COUNT.max(self.children.len() / 4 * 3);
        let goes_on = self.mostly_moved(clock.wrapping_sub(1));
        self.streak = if goes_on { LASTING.min(self.streak + 1) } else { 1 };
        self.mostly_moved_at = (std::mem::take(&mut self.moves) > most).then_some(clock);
        if std::mem::take(&mut self.busy) {
            self.index_is_current = false;
            // Being built is not being busy: the index is then best made at once.
            self.busy_at = self.index.as_ref().map(|_| clock).or(self.busy_at.map(|_| clock));
        }
        self.union = match self.current_index(clock) {
            Some((index, _)) => index.bounds(),
            None => Bounds::survey(&self.extents).0,
        };
        std::mem::replace(&mut self.spill, Bounds::EMPTY)
    }

    /// Appends, in rising order, the positions of the children that touch any of `areas`.
    pub(crate) fn find(&mut self, areas: &[Bounds], clock: u32, found: &mut Vec<u32>) {
        let takes_all = areas.iter().any(|area| area.contains(self.union));
        if !takes_all && let Some((index, extents)) = self.current_index(clock) {
            let start = found.len();
            index.find(extents, areas, found);
            found[start..].sort_unstable();
            return;
        }
        self.find_among(0..self.extents.len() as u32, areas, found);
    }

    /// [`find`](Self::find) for some of the children, by looking at each.
    pub(crate) fn find_among(&self, positions: Range<u32>, areas: &[Bounds], found: &mut Vec<u32>) {
        let (first, extents) = (positions.start, &self.extents[..positions.end as usize]);
        let extents = &extents[first as usize..];
        match *areas {
            [area] => sift(extents, first, found, |extent| extent.intersects(area)),
            _ => sift(extents, first, found, |extent| extent.intersects_any(areas)),
        }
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

/// Appends the positions of the extents that are `wanted`, with no branch on that.
fn sift(extents: &[Bounds], first: u32, found: &mut Vec<u32>, wanted: impl Fn(Bounds) -> bool) {
    let mut end = found.len();
    found.resize(end + extents.len(), 0);
    let room = &mut found[..];
    for (extent, position) in extents.iter().zip(first..) {
        room[end] = position;
        end += usize::from(wanted(*extent));
    }
    found.truncate(end);
}
