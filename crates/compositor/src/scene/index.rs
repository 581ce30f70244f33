//! A spatial index over the extents of one node's children.
//!
//! It is a packed R-tree: the children are sorted along a Z-order curve, and each level has a box
//! for every few entries of the level below. A move only refits the boxes above that child. That
//! never makes an answer wrong, but it can make searches slow, and when they have wasted as much as
//! sorting costs, the children are sorted again.

use crate::geometry::Bounds;

const FANOUT: usize = 8;

/// The tests that a good search may take, and how many more for each child that it finds.
const FAIR_TESTS: usize = 512;
const FAIR_TESTS_EACH: usize = 8;

/// What sorting costs for each child, in tests.
const SORTING_COST: usize = 16;

#[derive(Debug, Default)]
pub(super) struct Index {
    /// The children's positions along the curve.
    sorted: Vec<u32>,
    /// The inverse of `sorted`.
    ranks: Vec<u32>,
    /// From the boxes around children up to the one around all.
    levels: Vec<Vec<Bounds>>,
    wasted_tests: usize,
    moved_since_sorting: bool,
}

impl Index {
    pub(super) fn new(extents: &[Bounds]) -> Self {
        let mut keyed: Vec<(u64, u32)> =
            extents.iter().map(|extent| z_order(*extent)).zip(0..).collect();
        keyed.sort_unstable();
        let sorted: Vec<u32> = keyed.iter().map(|(_, position)| *position).collect();
        let mut ranks = vec![0; sorted.len()];
        sorted.iter().zip(0..).for_each(|(&position, rank)| ranks[position as usize] = rank);
        let above = |length: &usize| (*length > 1).then(|| length.div_ceil(FANOUT));
        let lengths = std::iter::successors(Some(sorted.len().div_ceil(FANOUT)), above);
        let levels = lengths.map(|length| vec![Bounds::EMPTY; length]).collect();
        let mut index = Self { sorted, ranks, levels, ..Self::default() };
        index.refit(extents);
        Self { moved_since_sorting: false, ..index }
    }

    pub(super) fn bounds(&self) -> Bounds {
        self.levels[self.levels.len() - 1][0]
    }

    /// Follows a change of any number of extents.
    pub(super) fn refit(&mut self, extents: &[Bounds]) {
        for level in 0..self.levels.len() {
            (0..self.levels[level].len()).for_each(|entry| self.fit(extents, level, entry));
        }
    }

    /// Follows a change of one extent.
    pub(super) fn update(&mut self, extents: &[Bounds], position: u32) {
        let mut entry = self.ranks[position as usize] as usize;
        for level in 0..self.levels.len() {
            entry /= FANOUT;
            self.fit(extents, level, entry);
        }
    }

    /// Appends the positions of the extents that touch `area`, in no order.
    pub(super) fn find(&mut self, extents: &[Bounds], area: Bounds, found: &mut Vec<u32>) {
        let before = found.len();
        let tests = self.search(extents, area, (self.levels.len() - 1, 0), found);
        let fair = FAIR_TESTS + FAIR_TESTS_EACH * (found.len() - before);
        self.wasted_tests += tests.saturating_sub(fair) * usize::from(self.moved_since_sorting);
        if self.wasted_tests > SORTING_COST * extents.len() {
            *self = Self::new(extents);
        }
    }

    /// Looks at what lies below one box, and returns the number of tests that took.
    fn search(
        &self,
        extents: &[Bounds],
        area: Bounds,
        (level, entry): (usize, usize),
        found: &mut Vec<u32>,
    ) -> usize {
        let Some(lower) = level.checked_sub(1) else {
            let touches = |position: &&u32| extents[**position as usize].intersects(area);
            found.extend(below(&self.sorted, entry).iter().filter(touches));
            return FANOUT;
        };
        let boxes = below(&self.levels[lower], entry).iter().zip(entry * FANOUT..);
        let touched = boxes.filter(|(bounds, _)| bounds.intersects(area));
        touched.fold(FANOUT, |tests, (_, entry)| {
            tests + self.search(extents, area, (lower, entry), found)
        })
    }

    fn fit(&mut self, extents: &[Bounds], level: usize, entry: usize) {
        self.moved_since_sorting = true;
        self.levels[level][entry] = match level.checked_sub(1) {
            Some(lower) => union(below(&self.levels[lower], entry).iter().copied()),
            None => union(below(&self.sorted, entry).iter().map(|&at| extents[at as usize])),
        };
    }
}

fn below<T>(lower: &[T], entry: usize) -> &[T] {
    &lower[entry * FANOUT..lower.len().min((entry + 1) * FANOUT)]
}

fn union(boxes: impl Iterator<Item = Bounds>) -> Bounds {
    boxes.fold(Bounds::EMPTY, Bounds::union)
}

/// The bits of the centre's two coordinates, taken in turn.
fn z_order(extent: Bounds) -> u64 {
    let spread = |coordinate: f32| {
        let bits = u64::from((coordinate as i32).cast_unsigned() ^ 1 << 31);
        let steps = [
            (16, 0x0000_ffff_0000_ffff),
            (8, 0x00ff_00ff_00ff_00ff),
            (4, 0x0f0f_0f0f_0f0f_0f0f),
            (2, 0x3333_3333_3333_3333),
            (1, 0x5555_5555_5555_5555),
        ];
        steps.into_iter().fold(bits, |bits, (shift, mask)| (bits | bits << shift) & mask)
    };
    let center = extent.center();
    if extent.is_empty() { u64::MAX } else { spread(center.x) | spread(center.y) << 1 }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_box(random: &mut fastrand::Rng) -> Bounds {
        let (x, y) = (random.f32() * 4000.0 - 1000.0, random.f32() * 4000.0 - 1000.0);
        Bounds::new(x, y, x + random.f32() * 60.0, y + random.f32() * 60.0)
    }

    #[test]
    fn finds_what_looking_at_every_box_finds_while_they_move() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut extents: Vec<_> = (0..3001).map(|_| random_box(&mut random)).collect();
        let mut index = Index::new(&extents);
        for _ in 0..300 {
            for _ in 0..20 {
                let position = random.u32(0..3001);
                let hidden = random.u8(..) < 16;
                extents[position as usize] =
                    if hidden { Bounds::EMPTY } else { random_box(&mut random) };
                index.update(&extents, position);
            }
            let area = random_box(&mut random).inflate(50.0);
            let mut found = Vec::new();
            index.find(&extents, area, &mut found);
            found.sort_unstable();
            let touches = |at: &u32| extents[*at as usize].intersects(area);
            assert_eq!(found, (0..3001).filter(touches).collect::<Vec<_>>());
            assert_eq!(index.bounds(), union(extents.iter().copied()));
        }
    }

    #[test]
    fn searches_become_quick_again_after_everything_has_moved() {
        let mut random = fastrand::Rng::with_seed(8);
        let mut extents: Vec<_> = (0..20_000).map(|_| random_box(&mut random)).collect();
        let mut index = Index::new(&extents);
        random.shuffle(&mut extents);
        index.refit(&extents);
        let area = Bounds::new(900.0, 900.0, 930.0, 930.0);
        let tests = |index: &Index| {
            index.search(&extents, area, (index.levels.len() - 1, 0), &mut Vec::new())
        };
        assert!(tests(&index) > 10_000);
        (0..30).for_each(|_| index.find(&extents, area, &mut Vec::new()));
        assert!(tests(&index) < FAIR_TESTS);
    }
}
