//! Listing the quads of a drawing as entries of the painting order.

use std::ops::Range;

use rendernode_tree::kurbo::Affine;

use super::batches::State;
use super::{Context, Walk};
use crate::PixelRect;
use crate::device::records::{Entry, Quad, Space};
use crate::device::{Needs, PageId};
use crate::geometry::{Bounds, Form, Matrix};
use crate::paint::{Drawing, Raster, Traits};
use crate::scene::{NEAR_ORIGIN, NONE, SOFT_MARGIN};

/// From this many pixels, a quad's interior is drawn by a cheaper shader than its edge, or left out.
pub(super) const LARGE: f32 = 72.0 * 72.0;

/// What the quads of one drawing share.
struct Listing {
    /// From the drawing to the surface.
    matrix: Matrix,
    form: Form,
    opacity: f32,
    /// Whether its quads can do without the node's pose in their space.
    posed: bool,
}

impl Walk<'_> {
    /// Lists some of the quads of a node's drawing, which lie within `extent` of the context.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn list(
        &mut self,
        context: &Context,
        slot: u32,
        drawing: &Drawing,
        quads: Range<u32>,
        extent: Bounds,
    ) {
        let quads = drawing.first + quads.start..drawing.first + quads.end;
        let bounds = extent.map_modest(context.coefficients);
        let pixels = bounds.area();
        if quads.is_empty() {
            return;
        } else if !(drawing.traits.has(Traits::PLAIN)
            && context.unclipped.contains(extent)
            && pixels < LARGE)
        {
            return self.list_each(context, slot, drawing, quads, extent);
        }
        let (mut flags, mut packed, reach) =
            (Entry::PLACED * u32::from(context.placed), [0; 4], bounds.inflate(SOFT_MARGIN));
        if !context.open.contains(bounds) || drawing.needs.has(Needs::SHAPE) {
            let rect = reach.round().intersect(context.scissor);
            if rect.is_empty() {
                return;
            }
            (flags, packed) = (flags | Entry::BOXED, self.surface.pack(rect));
        }
        let (batches, state) = (
            &mut self.surface.batches,
            State { needs: drawing.needs, textures: [drawing.page, PageId::NONE] },
        );
        batches.quads += quads.len();
        let entries = batches.entries_for(state, reach, pixels);
        quads.for_each(|quad| {
            entries.push(Entry { quad: quad | flags, space: context.space, pixels: packed });
        });
    }

    /// Draws a raster of something in the context's own coordinates.
    pub(super) fn list_raster(&mut self, context: Context, raster: &Raster) {
        let context = self.with_space(Context { placed: true, ..context });
        let tools = (&mut *self.caches, &mut *self.commands);
        let (drawing, ()) =
            self.drawings.paint_once(tools, &context.sight(), |painter| painter.raster(raster));
        self.list(&context, NONE, &drawing, 0..drawing.count, Bounds::EVERYTHING);
    }

    /// Looks at each quad: which clips cut it, and which of its pixels need which shader.
    #[inline(never)]
    fn list_each(
        &mut self,
        context: &Context,
        slot: u32,
        drawing: &Drawing,
        quads: Range<u32>,
        extent: Bounds,
    ) {
        let (sight, clips, mut context) =
            (self.sight(context, slot), self.room.clips.len(), *context);
        self.drop_idle_clips(&mut context, extent);
        let opacity =
            context.opacity() * if context.placed { 1.0 } else { self.scene.poses[slot].opacity() };
        let near = context.matrix.translation().abs().max_element() < NEAR_ORIGIN.into();
        let mut listing = Listing {
            matrix: sight.matrix,
            form: sight.form,
            opacity,
            posed: near && context.form.has(Form::AFFINE),
        };
        if let Some(origin) = self.drawings.origin(slot, drawing) {
            (listing.matrix, listing.posed) =
                (listing.matrix * Affine::translate(origin).into(), false);
        }
        quads.for_each(|quad| _ = self.list_quad(&context, &listing, quad));
        self.room.clips.truncate(clips);
    }

    fn list_quad(&mut self, context: &Context, listing: &Listing, number: u32) -> Option<()> {
        let (mut context, mut matrix, mut form, mut posed) =
            (*context, listing.matrix, listing.form, listing.posed);
        let scope = self.drawings.item(number).scope.as_deref();
        let (count, map) =
            scope.map_or((0, None), |scope| (scope.clips.len(), scope.map.map(Matrix::from)));
        if let Some(map) = map {
            (matrix, form, posed) = (matrix * map, form.after(map.form()), false);
        }
        let quad = self.commands.tables.quads[number];
        let rect = Bounds::new(quad.rect[0], quad.rect[1], quad.rect[2], quad.rect[3]);
        let (bounds, upright) = (matrix.map_bounds(rect), form.has(Form::UPRIGHT));
        // Antialiasing reaches further at a turned corner, and along a line thinner than a pixel.
        let margin = if upright && bounds.size().min_element() >= 1.0 { 0.49 } else { 1.25 };
        let reach = bounds.inflate(margin).round();
        (!reach.intersect(context.scissor).is_empty()).then_some(())?;
        for index in 0..count {
            let clip = self.drawings.item(number).scope.as_ref()?.clips[index];
            self.push_clip(&mut context, &listing.matrix, &clip, Some(clip.shape))?;
        }
        let content = self.drawings.item(number).content;
        let cutting = self.cutting(&context, &matrix, content, reach.bounds())?;
        let item = self.drawings.item(number);
        let mut pixels = reach.intersect(context.scissor).intersect(cutting.left.round_out());
        if item.seams != 0 && upright {
            pixels = pixels.intersect(
                matrix
                    .map_bounds(rect.inflate_but(item.seams, rect.size().max_element() + 1e3))
                    .round(),
            );
        }
        (!pixels.is_empty()).then_some(())?;

        let mut entry = Entry {
            quad: number | (Entry::PLACED * u32::from(context.placed)),
            space: context.space,
            pixels: [0; 4],
        };
        if !posed || cutting.needs != Needs::NONE || quad.flags & Quad::SEAMED != 0 {
            let space = Space::new(&matrix, self.surface.offset, listing.opacity);
            let [clip, mask] = cutting.numbers;
            (entry.quad, entry.space) = (
                number | Entry::PLACED,
                self.commands.tables.spaces.push(space.cut_by(clip, mask)),
            );
        }
        let state =
            State { needs: item.needs | cutting.needs, textures: [item.page, cutting.page] };
        self.surface.batches.quads += 1;
        if !upright {
            let boxed = pixels != reach || item.needs.has(Needs::SHAPE);
            let shaded = if boxed {
                pixels.area() as f32
            } else {
                rect.area() * matrix.0.determinant().abs() as f32
            };
            entry.quad |= Entry::BOXED * u32::from(boxed);
            entry.pixels = if boxed { self.surface.pack(pixels) } else { entry.pixels };
            self.surface.batches.entries_for(state, pixels.bounds(), shaded).push(entry);
            return Some(());
        }

        // A shadow shows through a node that is not opaque.
        let has_hole = item.interior_needs == Needs::NONE
            && !(item.needs.has(Needs::SHADOW) && listing.opacity < 1.0);
        let opaque = item.interior_needs == Needs::SOLID | Needs::BLEND
            && quad.color[3] == u8::MAX
            && listing.opacity == 1.0;
        let inner = State {
            needs: item.interior_needs.without(Needs::BLEND.when(opaque)),
            textures: [item.page, PageId::NONE],
        };
        let near = bounds.intersect(pixels.bounds().inflate(2.0));
        let interior = match near
            .on_pixels()
            .filter(|_| item.interior == rect && cutting.needs == Needs::NONE)
        {
            Some(aligned) => aligned,
            // A hole has the margin of its node's snapped edge too.
            None => matrix
                .map_bounds(item.interior)
                .intersect(cutting.uncut)
                .inflate(if has_hole { -1.5 } else { -0.75 })
                .round(),
        };
        let interior = interior.intersect(pixels);
        let pays = interior == pixels
            || (interior.area() as f32 >= LARGE / 2.0 && interior.area() * 3 > pixels.area());
        if !(pays && inner != state && (has_hole || inner.needs != Needs::NONE)) {
            self.list_box(entry, state, pixels);
            return Some(());
        }
        if opaque && self.surface.is_alone && interior == self.surface.area {
            // It covers all that was drawn before, and is drawn by clearing.
            self.surface.batches.clear();
            self.surface.background = quad.color.map(|part| f32::from(part) / 255.0);
        } else if !has_hole {
            self.list_box(entry, inner, interior);
        }
        pixels
            .around(interior)
            .into_iter()
            .filter(|side| !side.is_empty())
            .for_each(|side| self.list_box(entry, state, side));
        Some(())
    }

    fn list_box(&mut self, entry: Entry, state: State, pixels: PixelRect) {
        let entry =
            Entry { quad: entry.quad | Entry::BOXED, pixels: self.surface.pack(pixels), ..entry };
        self.surface.batches.entries_for(state, pixels.bounds(), pixels.area() as f32).push(entry);
    }
}
