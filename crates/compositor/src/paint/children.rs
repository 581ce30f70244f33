//! Finding the children that touch the damage, and drawing them in order.

use std::ops::Range;

use rendernode_tree::RenderNode;
use smallvec::SmallVec;

use super::crowd::Crowd;
use super::pen::Pen;
use super::replay::Part;
use super::{Painter, Role};
use crate::geometry::{Bounds, Matrix, Rounded};
use crate::scene::{Flags, Run, SOFT_MARGIN, scroll_of, within_padding};

/// Siblings whose heights round to the same tenth cast their shadows before any of them is drawn,
/// and so not on each other.
const LEVELS_PER_PIXEL: f32 = 10.0;

impl Painter<'_> {
    /// `pen` is in the node's own space.
    pub(super) fn draw_children(&mut self, pen: &Pen, slot: u32, node: &RenderNode) -> Option<()> {
        let start = self.memory.found.len();
        let overlay_start = self.scene.links[slot as usize].group.as_ref()?.overlay_start as u32;
        let content = self.enter_content(pen, slot, node);
        let mut padded = content;
        let shown = !node.style().clip_to_padding
            || self.clip_to_padding(&mut padded, slot, node).is_some();
        let crowd = if shown { self.find_crowd(&padded, slot) } else { None };
        self.find_children(&content, slot, crowd.as_ref());

        let (found, end) = (&self.memory.found[start..], self.memory.found.len());
        let index_of = |position| start + found.partition_point(|other| *other < position);
        let split = index_of(overlay_start);
        if let Some(crowd) = &crowd {
            let gap = index_of(crowd.run.positions.start);
            self.draw_level(&padded, slot, start..gap, false);
            self.draw_crowd(&padded, slot, crowd);
            self.draw_level(&padded, slot, gap..split, false);
        } else if shown {
            self.draw_by_height(&padded, slot, start..split);
        }
        for index in split..end {
            self.draw_level(&content, slot, index..index + 1, true);
        }
        self.memory.found.truncate(start);
        Some(())
    }

    /// The pen for the node's content.
    #[inline(never)]
    fn enter_content(&mut self, pen: &Pen, slot: u32, node: &RenderNode) -> Pen {
        let (mut pen, scroll) = (*pen, scroll_of(node));
        let matrix = pen.matrix * Matrix::shift(-scroll.as_dvec2());
        self.enter_space(&mut pen, Role::Children.of(slot), matrix);
        pen
    }

    /// Lists the children that may show, but for a crowd. `pen` is that of the content.
    #[inline(never)]
    fn find_children(&mut self, pen: &Pen, slot: u32, crowd: Option<&Crowd>) -> Option<()> {
        let shown =
            self.surface.wanted().iter().map(|area| area.intersect(pen.visible.inflate(1.0)));
        let areas: SmallVec<[Bounds; 8]> = shown
            .filter(|area| !area.is_empty())
            .map(|area| pen.matrix.unmap_bounds(area.inflate(SOFT_MARGIN)))
            .collect();
        let (group, found) =
            (self.scene.links[slot as usize].group.as_mut()?, &mut self.memory.found);
        match crowd {
            None => group.find(&areas, self.scene.clock, found),
            Some(Crowd { run: Run { positions, .. }, .. }) => {
                group.find_among(0..positions.start, &areas, found);
                group.find_among(positions.end..group.children.len() as u32, &areas, found);
            }
        }
        Some(())
    }

    /// `pen` is that of the content.
    #[inline(never)]
    fn clip_to_padding(&mut self, pen: &mut Pen, slot: u32, node: &RenderNode) -> Option<()> {
        let inside = within_padding(node);
        let cuts = !inside.contains(self.scene.links[slot as usize].group.as_ref()?.union);
        self.clip_rounded(pen, Role::Padding.of(slot), Rounded::sharp(inside), cuts)
    }

    /// Draws a range of the children that were found.
    fn draw_by_height(&mut self, pen: &Pen, slot: u32, mut range: Range<usize>) -> Option<()> {
        let group = self.scene.links[slot as usize].group.as_ref()?;
        if !group.has_heights {
            return self.draw_level(pen, slot, range, false);
        }
        // Adding zero makes a negative zero positive.
        let height =
            |position: &u32| self.scene.links[group.children[*position as usize] as usize].z + 0.0;
        self.memory.found[range.clone()]
            .sort_unstable_by(|a, b| height(a).total_cmp(&height(b)).then(a.cmp(b)));
        while !range.is_empty() {
            let children = &self.scene.links[slot as usize].group.as_ref()?.children;
            let level = |position: &u32| {
                let z = self.scene.links[children[*position as usize] as usize].z;
                (z > 0.0, (z * LEVELS_PER_PIXEL).round())
            };
            let found = &self.memory.found[range.clone()];
            let end = range.start + found.partition_point(|other| level(other) == level(&found[0]));
            self.draw_level(pen, slot, range.start..end, true);
            range.start = end;
        }
        Some(())
    }

    /// Draws the shadows of some children, if they may have any, and then those children.
    fn draw_level(
        &mut self,
        pen: &Pen,
        slot: u32,
        mut range: Range<usize>,
        raised: bool,
    ) -> Option<()> {
        for index in range.clone().take_while(|_| raised) {
            let (child, extent) = self.found_child(slot, index)?;
            if self.scene.nodes[child as usize].flags.has(Flags::CASTS) {
                self.draw_part(pen, child, Part::Shadow, extent);
            }
        }
        let unclipped = match pen.matrix.is_similarity() {
            true => self.unclipped_area(pen),
            false => Bounds::EMPTY,
        };
        while !range.is_empty() {
            let mut drawn = self.draw_plain(pen, slot, range.clone(), unclipped)?;
            if drawn == 0 {
                let (child, extent) = self.found_child(slot, range.start)?;
                self.draw_part(pen, child, Part::Body, extent);
                drawn = 1;
            }
            range.start += drawn;
        }
        Some(())
    }

    /// Its slot and its extent.
    fn found_child(&self, slot: u32, index: usize) -> Option<(u32, Bounds)> {
        let group = self.scene.links[slot as usize].group.as_ref()?;
        let position = self.memory.found[index] as usize;
        Some((group.children[position], group.extents[position]))
    }
}
