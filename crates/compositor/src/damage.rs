//! The part of the target that must be drawn again, as a few rectangles.

use crate::PixelRect;

/// Each rectangle costs its own draw calls, so there are no more than this.
const MAX_RECTS: usize = 8;

/// Two rectangles become one if that adds no more pixels than this.
const CHEAP_PIXELS: u64 = 1024;

/// Rectangles within a target, no two of which overlap. One that was added lies within one of them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Damage {
    rects: [PixelRect; MAX_RECTS],
    count: usize,
    target: PixelRect,
}

impl Damage {
    pub(crate) fn none(target: PixelRect) -> Self {
        Self { target, ..Self::default() }
    }

    pub(crate) fn rects(&self) -> &[PixelRect] {
        &self.rects[..self.count]
    }

    pub(crate) fn area(&self) -> u64 {
        self.rects().iter().map(|rect| rect.area()).sum()
    }

    pub(crate) fn is_full(&self) -> bool {
        self.rects() == [self.target]
    }

    pub(crate) fn touches(&self, rect: PixelRect) -> bool {
        self.rects().iter().any(|own| !own.intersect(rect).is_empty())
    }

    pub(crate) fn fill(&mut self) {
        (self.rects[0], self.count) = (self.target, 1);
    }

    /// Returns whether anything changed.
    pub(crate) fn add(&mut self, rect: PixelRect) -> bool {
        let mut rect = rect.intersect(self.target);
        if rect.is_empty() || self.rects().iter().any(|own| own.contains(rect)) {
            return false;
        }
        while let Some(index) = self.partner(rect) {
            rect = rect.union(self.rects[index]);
            self.count -= 1;
            self.rects.swap(index, self.count);
        }
        self.rects[self.count] = rect;
        self.count += 1;
        // Clearing and drawing everything is cheaper than sparing the last eighth.
        if self.area() * 8 > self.target.area() * 7 {
            self.fill();
        }
        true
    }

    /// The rectangle that `rect` must be, or had better be, joined with.
    fn partner(&self, rect: PixelRect) -> Option<usize> {
        let waste = |own: PixelRect| match own.intersect(rect).is_empty() {
            true => own.union(rect).area() - own.area() - rect.area(),
            false => 0,
        };
        let (least, index) = self.rects().iter().map(|own| waste(*own)).zip(0..).min()?;
        (least <= CHEAP_PIXELS || self.count == MAX_RECTS).then_some(index)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_added_rectangle_ends_in_one_of_a_few_that_do_not_overlap() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let target = PixelRect::sized(900, 700);
            let mut damage = Damage::none(target);
            let mut add = || {
                let size = PixelRect::sized(random.u32(1..60), random.u32(1..60));
                let rect = size.offset([random.i32(-50..900), random.i32(-50..700)]);
                damage.add(rect);
                rect.intersect(target)
            };
            let added: Vec<_> = (0..20).map(|_| add()).filter(|rect| !rect.is_empty()).collect();
            let rects = damage.rects();
            assert!(added.iter().all(|rect| rects.iter().any(|own| own.contains(*rect))));
            for (index, rect) in rects.iter().enumerate() {
                assert!(rects[..index].iter().all(|other| other.intersect(*rect).is_empty()));
            }
        }
    }
}
