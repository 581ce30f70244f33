//! The clips in force, each applied by the cheapest means that is exact.
//!
//! A box on whole pixels only narrows the boxes of the entries. Any other clip is left out for a node
//! or a quad that it does not cut. Rounded shapes are worked out in the shader, any number of them,
//! beside one mask. A path is a mask, and two masks are drawn into a third.

use rendernode_tree::kurbo::Affine;

use super::{Context, Walk};
use crate::PixelRect;
use crate::cache::Class;
use crate::device::{Needs, PageId, Stage, Tile, records};
use crate::geometry::{Bounds, Cross, Form, Matrix, Rounded};
use crate::paint::{LocalClip, Mask, Raster};
use crate::scene::SOFT_MARGIN;

#[derive(Clone, Copy, Debug)]
pub(super) struct Clip {
    shape: Rounded,
    /// The shape before snapping. A node whose extent is within this is not cut.
    exact: Rounded,
    /// From the shape to the surface, and back.
    matrix: Matrix,
    inverse: Matrix,
    /// Whether its box is on whole pixels, so that the scissor makes its straight edges.
    scissored: bool,
    /// With how many masks had to be drawn, one from the other, to make it.
    mask: Option<(Mask, u32)>,
}

/// What the clips ask for one quad.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cutting {
    pub(super) needs: Needs,
    /// The first rounded clip and the mask, in the table, and the mask's page.
    pub(super) numbers: [u32; 2],
    pub(super) page: PageId,
    /// Boxes on the surface: around what they let through, and within which they cut nothing.
    pub(super) left: Bounds,
    pub(super) uncut: Bounds,
}

impl Walk<'_> {
    /// Cuts what a context draws to a clip of the drawing that `matrix` shows. Without an `exact`
    /// shape, all that will be drawn is inside anyway. Returns `None` if nothing is left to draw.
    pub(super) fn push_clip(
        &mut self,
        context: &mut Context,
        matrix: &Matrix,
        clip: &LocalClip,
        exact: Option<Rounded>,
    ) -> Option<()> {
        let LocalClip { shape, map, mask } = *clip;
        let matrix = map.map_or(*matrix, |map| *matrix * map.into());
        let bounds = matrix.map_bounds(shape.rect);
        let near = bounds.intersect(self.surface.window.bounds().inflate(2.0));
        let pixels = (mask.is_none() && matrix.keeps_axes()).then(|| near.on_pixels()).flatten();
        match pixels {
            Some(pixels) => context.narrow(pixels),
            None if exact.is_some() => context.visible = context.visible.intersect(bounds),
            None => {}
        }
        if context.scissor.is_empty()
            || !context.visible.inflate(1.0).intersects(context.scissor.bounds())
        {
            return None;
        }
        let Some(exact) = exact.filter(|_| !(pixels.is_some() && shape.is_sharp())) else {
            return Some(());
        };
        let (inverse, scissored) = (matrix.inverse(), pixels.is_some());
        let mut clip =
            Clip { shape, exact, matrix, inverse, scissored, mask: mask.map(|mask| (mask, 0)) };
        let masked = self
            .clips(context)
            .iter()
            .position(|clip| clip.mask.is_some())
            .filter(|_| mask.is_some());
        if let Some(masked) = masked {
            clip = self.combine(context, masked, &clip)?;
        }
        self.retain_clips(context, |index, _| Some(index) != masked, true);
        self.room.clips.push(clip);
        (context.clips[1], context.unclipped) = (context.clips[1] + 1, Cross::EMPTY);
        Some(())
    }

    /// Leaves out the clips that do not cut what lies within `extent`.
    #[inline]
    pub(super) fn drop_idle_clips(&mut self, context: &mut Context, extent: Bounds) {
        if context.unclipped.contains(extent) {
            context.clips[0] = context.clips[1];
        } else {
            let matrix = context.matrix;
            let holds = |clip: &Clip| {
                clip.mask.is_none() && clip.exact.contains(&(clip.inverse * matrix), extent)
            };
            self.retain_clips(context, |_, clip| !holds(clip), false);
        }
    }

    /// The part of the context's coordinates within which no clip cuts.
    #[inline]
    pub(super) fn unclipped_area(&self, context: &Context) -> Cross {
        self.clips(context).iter().fold(Cross::EVERYTHING, |area, clip| {
            let (to_clip, shape) = (clip.inverse * context.matrix, &clip.exact);
            if clip.mask.is_some() || !to_clip.keeps_axes() {
                return Cross::EMPTY;
            }
            let mut inside = [shape.rect.inflate(-shape.corner_inset()); 2];
            if clip.scissored && !shape.oval {
                // All that is well clear of the corners.
                let margin =
                    SOFT_MARGIN / clip.matrix.magnification(shape.rect).min_element() as f32;
                let between =
                    shape.rect.inflate(-shape.radii.into_iter().fold(0.0, f32::max) - margin);
                inside = [0b1010, 0b0101].map(|edges| between.inflate_but(edges, 1e8));
            }
            area.intersect(inside.map(|inside| to_clip.unmap_bounds(inside)))
        })
    }

    /// Puts the clips that cut a quad into the table. `matrix` shows its `content`, and `bounds` is
    /// around the pixels that it can change. Returns `None` if they leave nothing.
    pub(super) fn cutting(
        &mut self,
        context: &Context,
        matrix: &Matrix,
        content: Bounds,
        bounds: Bounds,
    ) -> Option<Cutting> {
        let (numbers, all) = ([records::Clip::NONE; 2], Bounds::EVERYTHING);
        let mut cutting =
            Cutting { needs: Needs::NONE, numbers, page: PageId::NONE, left: all, uncut: all };
        let (mut left, mut shown_by) = (content, *matrix);
        for clip in
            self.room.clips[context.clips[0] as usize..context.clips[1] as usize].iter().rev()
        {
            let Clip { shape, inverse, .. } = clip;
            let within = || bounds.intersect(clip.matrix.map_bounds(shape.rect));
            let clear = clip.scissored && shape.contains(inverse, within());
            if clear || (clip.mask.is_none() && shape.contains(&(*inverse * *matrix), content)) {
                continue;
            }
            // By coverage alone, a quad just outside a clip would show along its edge. So would a long
            // part of one that is squashed together with the clip until their edges nearly meet.
            (left, shown_by) =
                ((*inverse * shown_by).map_bounds(left).intersect(shape.rect), clip.matrix);
            cutting.left = cutting.left.intersect(shown_by.map_bounds(left).inflate(0.5));
            let (form, table) = (clip.matrix.form(), &mut self.commands.tables.clips);
            let inside = clip.matrix.map_bounds(shape.rect.inflate(-shape.corner_inset()));
            cutting.uncut = if clip.mask.is_none() && form.has(Form::UPRIGHT) {
                cutting.uncut.intersect(inside)
            } else {
                Bounds::EMPTY
            };
            if let Some((Mask { tile, map }, _)) = clip.mask {
                let [x, y, ..] = tile.rect.bounds().edges();
                let limits =
                    PixelRect::sized(tile.rect.width(), tile.rect.height()).bounds().inflate(-0.5);
                let record = records::Clip::new(
                    &(Matrix::from(map) * *inverse),
                    limits.edges(),
                    [x, y, 0.0, 0.0],
                    0,
                );
                (cutting.numbers[1], cutting.page) = (table.push(record), tile.page);
                cutting.needs |= Needs::THE_REST;
            } else {
                let (next, radii) =
                    (cutting.numbers[0], if shape.oval { [-1.0; 4] } else { shape.radii });
                let needed = if shape.is_sharp() { Form::ORTHOGONAL } else { Form::SIMILAR };
                let simple = next == records::Clip::NONE
                    && shape.single_radius().is_some()
                    && form.has(needed);
                cutting.numbers[0] =
                    table.push(records::Clip::new(inverse, shape.rect.edges(), radii, next));
                cutting.needs |= Needs::CLIP | Needs::SHAPE.when(!simple);
            }
        }
        (!cutting.left.is_empty()).then_some(cutting)
    }

    #[inline]
    fn clips(&self, context: &Context) -> &[Clip] {
        &self.room.clips[context.clips[0] as usize..context.clips[1] as usize]
    }

    /// With `at_end`, they come to be the last of the walk's, so that more can be added.
    fn retain_clips(
        &mut self,
        context: &mut Context,
        keep: impl Fn(usize, &Clip) -> bool,
        at_end: bool,
    ) {
        let (all, [start, end]) = (&mut self.room.clips, context.clips.map(|index| index as usize));
        let first = all.len();
        let unwanted = (start..end).position(|index| !keep(index - start, &all[index]));
        if unwanted.is_some() || (at_end && end != first) {
            for index in (start..end).filter(|index| Some(index - start) != unwanted) {
                let known = unwanted.is_none_or(|unwanted| index - start < unwanted);
                all.extend((known || keep(index - start, &all[index])).then_some(all[index]));
            }
            context.clips = [first, all.len()].map(|index| index as u32);
        }
    }

    /// Draws a mask, cut by the context's own with this index, into a new one.
    #[inline(never)]
    fn combine(&mut self, context: &Context, outer: usize, inner: &Clip) -> Option<Clip> {
        let (Mask { tile: from, map }, _) = inner.mask?;
        let generation = self.clips(context)[outer].mask?.1 + 1;
        let window = context.visible.inflate(2.0).round_out().intersect(self.surface.area);
        let class = Class::Scratch { odd: generation % 2 == 1 };
        let tile: Tile = self.caches.atlas.pages.borrow(self.commands, class, window)?;
        let first = context.clips[0] + outer as u32;
        self.on_surface(Stage::Masks { generation }, (tile, window), &[window], [0.0; 4], |walk| {
            let (clips, unclipped) = ([first, first + 1], Cross::EMPTY);
            let context = Context { clips, unclipped, ..walk.context_for_surface(inner.matrix) };
            let window = PixelRect::sized(from.rect.width(), from.rect.height());
            walk.list_raster(
                context,
                &Raster { tile: from, basis: map, window, bounds: inner.shape.rect },
            );
        });
        let map = Affine::translate((-f64::from(window.x0), -f64::from(window.y0)));
        let shape = Rounded::sharp(context.visible.inflate(0.5));
        let [matrix, inverse] = [Matrix::IDENTITY; 2];
        Some(Clip {
            shape,
            exact: shape,
            matrix,
            inverse,
            scissored: false,
            mask: Some((Mask { tile, map }, generation)),
        })
    }
}
