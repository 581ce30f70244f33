//! Finding the children that touch the damage, and drawing them in order.

use std::ops::Range;

use glam::DVec2;
use rendernode_tree::kurbo::Affine;

use super::{Context, Walk};
use crate::geometry::{Bounds, Form, Lattice, Matrix, Phase, Rounded};
use crate::paint::LocalClip;
use crate::scene::{Flags, Group, SOFT_MARGIN, Shown};

/// Siblings whose heights round to the same tenth cast their shadows before any of them is drawn,
/// and so not on each other.
const LEVELS_PER_PIXEL: f32 = 10.0;

/// After a motion, a scroll offset gets to the pixels by this much of one in each frame.
const EASING_STEP: f64 = 0.25;

impl Walk<'_> {
    /// `own` is the context of the parent's own space.
    #[inline]
    pub(super) fn children(&mut self, own: &Context, slot: u32, group: &mut Group) -> Option<()> {
        let mut content = *own;
        self.cut(&mut content, slot, false)?;
        let unpadded = self.drawings.notes[slot as usize].extras.is_some().then_some(content);
        let shown = unpadded.is_none() || self.cut(&mut content, slot, true).is_some();
        self.follow(own, slot, group);
        self.enter_content(&mut content, slot, group);

        let (start, widest) = (self.room.found.len(), unpadded.as_ref().unwrap_or(&content));
        let area =
            widest.scissor.bounds().intersect(widest.visible.inflate(1.0)).inflate(SOFT_MARGIN);
        let within =
            content.form.has(Form::AFFINE) && area.contains(group.union.map(content.coefficients));
        let area = if within { Bounds::EVERYTHING } else { content.matrix.unmap_bounds(area) };
        group.find(area, self.clock, &mut self.room.found);
        let (found, end) = (&self.room.found[start..], self.room.found.len());
        self.stats.nodes_replayed += found.len();

        let is_child = |position: &u32| (*position as usize) < group.overlay_start;
        let split = if found.last().is_none_or(is_child) {
            end
        } else {
            start + found.partition_point(is_child)
        };
        if shown {
            self.by_height(&content, group, start..split);
        }
        if split < end {
            if let Some(unpadded) = unpadded {
                content = unpadded;
                self.enter_content(&mut content, slot, group);
            }
            (split..end).for_each(|index| self.level(&content, group, index..index + 1, true));
        }
        self.room.found.truncate(start);
        Some(())
    }

    /// Applies a parent's clips to its bounds and its outline, or else that to its padding.
    #[inline]
    fn cut(&mut self, context: &mut Context, slot: u32, padding: bool) -> Option<()> {
        let (flags, notes) =
            (self.scene.nodes[slot as usize].flags, &self.drawings.notes[slot as usize]);
        let (matrix, bounds, extras) = (context.matrix, notes.bounds, notes.extras.as_ref());
        let (count, origin) =
            extras.map_or(Default::default(), |extras| (extras.cuts.len(), extras.origin));
        // Whether a clip cuts changes as children move. How the others are drawn must not change with
        // that, so a box on whole pixels is applied either way.
        let matters =
            flags.has(Flags::CUT_BY_BOUNDS) || (!context.moving && context.form.has(Form::UPRIGHT));
        if !padding && matters && bounds != Bounds::EVERYTHING {
            let exact = match flags.has(Flags::CUT_BY_BOUNDS) {
                true => Some(Rounded::sharp(
                    self.scene.get(self.tree, slot)?.properties().local_bounds().into(),
                )),
                false => None,
            };
            self.push_clip(
                context,
                &matrix,
                &LocalClip { shape: Rounded::sharp(bounds), map: None, mask: None },
                exact,
            )?;
        }
        for index in 0..count {
            let cut = self.drawings.notes[slot as usize].extras.as_ref()?.cuts[index];
            if (cut.flag == Flags::CUT_BY_PADDING) == padding {
                let matrix = matrix * Affine::translate(origin).into();
                self.push_clip(
                    context,
                    &matrix,
                    &cut.clip,
                    flags.has(cut.flag).then_some(cut.exact),
                )?;
            }
        }
        Some(())
    }

    /// Finds out, once in a frame, whether a parent's content moves over the pixels, and brings its
    /// scroll offset towards whole ones if it does not.
    #[inline]
    fn follow(&mut self, own: &Context, slot: u32, group: &mut Group) {
        let (last, scroll) = (group.shown, group.scroll);
        if last.at == self.clock {
            return;
        }
        // Under a moving ancestor it is taken to move too.
        let phase = (!own.moving).then(|| Phase::of(&own.matrix)).flatten();
        // No offset keeps content that is turned on the same pixels.
        let glides = scroll != last.scroll && !own.form.has(Form::UPRIGHT);
        let differs = phase.is_none() || phase != last.phase || glides;
        let moved =
            glides || (!own.layered && self.scene.nodes[slot as usize].moved_at == self.clock);
        let moving = differs && moved && last.at != 0 && !own.moving;

        let (mut nudge, mut wanted) = (DVec2::ZERO, DVec2::ZERO);
        if let Some(Lattice { scale, .. }) =
            Lattice::of(&own.matrix, own.form.when(scroll != DVec2::ZERO))
        {
            wanted = Lattice { scale, offset: DVec2::ZERO }.snap(scroll);
            // At the end of its range it must not uncover a row of pixels beyond the content.
            let spare = group.union.max().as_dvec2()
                - scroll
                - self.drawings.notes[slot as usize].bounds.max().as_dvec2();
            let uncovers =
                wanted.cmpgt(DVec2::splat(1e-3)) & (spare.abs() * scale).cmplt(DVec2::splat(0.25));
            wanted -= DVec2::select(uncovers, 1.0 / scale, DVec2::ZERO);
            let (kept, step) = (last.nudge.min(1.0 / scale).max(-1.0 / scale), EASING_STEP / scale);
            let follows = last.at != 0 && self.scene.eases();
            // It goes on in the frames that show none of the content.
            let stride = step * f64::from(self.clock - last.at);
            nudge = match () {
                () if last.at == 0 || (wanted - kept).abs().cmplt(step / 256.0).all() => wanted,
                () if scroll != last.scroll
                    && wanted.abs().cmplt(step / 256.0).all()
                    && !follows =>
                {
                    wanted
                }
                () if scroll != last.scroll || moving || own.moving => kept,
                // Only the range has changed, and this frame's damage may not be all of the content.
                () if !differs && last.slip.is_none() => kept,
                () if follows && (wanted - kept).abs().cmpgt(stride).any() => {
                    kept + (wanted - kept).min(stride).max(-stride)
                }
                () => wanted,
            };
        }
        let slip = (nudge != wanted).then(|| wanted - nudge);
        let since =
            if differs || slip.is_some() || last.slip.is_some() { self.clock } else { last.since };
        group.shown = Shown { phase, scroll, nudge, since, at: self.clock, moving, slip };
        if (moving || slip.is_some()) && !own.moving {
            self.scene.owe(slot, group.union, false);
        }
    }

    /// Takes a context from a parent's own space to its content.
    #[inline]
    fn enter_content(&mut self, context: &mut Context, slot: u32, group: &Group) {
        let Shown { scroll, nudge, since, moving, slip, .. } = group.shown;
        let (x, y) = context.matrix.axes();
        let own_slip = slip.map_or(DVec2::ZERO, |slip| x * slip.x + y * slip.y);
        context.slip = context.slip.filter(|_| !moving).map(|outer| outer + own_slip);
        context.moving |= moving || slip.is_some();
        (context.since, context.parent, context.placed, context.layered) =
            (since, slot, false, false);
        if scroll != DVec2::ZERO {
            context.transform(&Matrix::shift(-scroll - nudge), Form::SHIFT);
        }
        context.unclipped = self.unclipped_area(context);
        self.give_space(context);
    }

    /// Draws a range of the children that were found.
    #[inline]
    fn by_height(&mut self, context: &Context, group: &mut Group, mut range: Range<usize>) {
        if group.heights.is_empty() {
            return self.level(context, group, range, false);
        }
        let heights = &group.heights;
        let height = |position: &u32| heights[*position as usize];
        self.room.found[range.clone()]
            .sort_unstable_by(|a, b| height(a).total_cmp(&height(b)).then(a.cmp(b)));
        while !range.is_empty() {
            let level = |position: &u32| {
                let height = group.heights[*position as usize];
                (height > 0.0, (height * LEVELS_PER_PIXEL).round())
            };
            let found = &self.room.found[range.clone()];
            let first = level(&found[0]);
            let end = range.start + found.partition_point(|other| level(other) == first);
            self.level(context, group, range.start..end, first.0);
            range.start = end;
        }
    }

    /// Draws the shadows of some children, if they may have any, and then those children.
    fn level(&mut self, context: &Context, group: &mut Group, range: Range<usize>, raised: bool) {
        let clear = self.clear_area(context, group);
        for shadows in [true, false].into_iter().filter(|shadows| raised || !shadows) {
            let mut rest = range.clone();
            while !rest.is_empty() {
                let listed = match shadows {
                    true => self.run::<true>(context, &clear, group, rest.clone()),
                    false => self.run::<false>(context, &clear, group, rest.clone()),
                };
                if listed == 0 {
                    let position = self.room.found[rest.start] as usize;
                    let (slot, extent) = (group.children[position], group.extents[position]);
                    if shadows {
                        self.shadow(context, slot, extent);
                    } else {
                        self.visit(context, slot, extent);
                    }
                }
                rest.start += listed.max(1);
            }
        }
    }
}
