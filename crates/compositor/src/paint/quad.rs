//! Putting one quad into the tables and the batches, with the cheapest shader that serves.

use glam::Vec2;

use super::Painter;
use super::clip::Clip;
use super::lane::{Footprint, State};
use super::pen::Pen;
use crate::cache::PageId;
use crate::device::records::{self, Detail, Entry, Placement};
use crate::device::{Needs, Owner};
use crate::geometry::{Bounds, Matrix, Rounded};

/// From this many pixels, a quad's interior is drawn by a cheaper shader than its edge, or left out.
pub(super) const LARGE: f32 = 72.0 * 72.0;

/// Rasterisers interpolate poorly across a quad that is more pixels long than this.
const GIANT: f32 = 16384.0;

/// The most texels for each pixel that one bilinear sample serves.
const DENSEST: f32 = 2.05;

#[derive(Clone, Copy, Debug)]
pub(super) struct Quad {
    pub(super) shape: Rounded,
    /// Around what is not transparent.
    pub(super) content: Bounds,
    /// A box in which nothing needs drawing.
    pub(super) hollow: Bounds,
    /// The edges that are not antialiased, as in [`records::Quad::HARD_EDGES`].
    pub(super) hard: u32,
    /// The width of the band that is painted, or 0 for all.
    pub(super) border: f32,
    /// sRGB with straight alpha. It multiplies the brush.
    pub(super) color: [u8; 4],
    pub(super) brush: Brush,
}

/// A paint, in the terms of the shaders.
#[derive(Clone, Copy, Debug)]
pub(super) struct Brush {
    pub(super) needs: Needs,
    /// Its kind and options, as in [`records::Quad`].
    pub(super) flags: u32,
    pub(super) page: PageId,
    pub(super) texels: [[f32; 4]; 2],
    pub(super) more: [f32; 3],
    /// For a texture, its texels for each unit of the quad.
    pub(super) density: Vec2,
}

impl Brush {
    pub(super) const SOLID: Self = Self {
        needs: Needs::SOLID,
        flags: 0,
        page: PageId::NONE,
        texels: [[0.0; 4]; 2],
        more: [0.0; 3],
        density: Vec2::ZERO,
    };

    /// `map` leads to the coordinates of `page`; its second may not depend on x.
    pub(super) fn texture(page: PageId, map: &Matrix, limits: [f32; 4]) -> Self {
        let [a, _, shear, d, e, f] = map.coefficients();
        let (texels, more) = ([[a, d, e, f], limits], [shear, 0.0, 0.0]);
        Self {
            needs: Needs::TEXTURE,
            flags: records::Quad::TEXTURE,
            page,
            texels,
            more,
            ..Self::SOLID
        }
    }
}

impl Quad {
    pub(super) fn solid(shape: Rounded, color: [u8; 4]) -> Self {
        let (content, hollow) = (shape.rect, Bounds::EMPTY);
        Self { shape, content, hollow, hard: 0, border: 0.0, color, brush: Brush::SOLID }
    }

    fn is_solid(&self) -> bool {
        self.brush.needs == Needs::SOLID
    }

    fn is_hard(&self) -> bool {
        self.hard == records::Quad::HARD_EDGES
    }

    /// Tries to get the effect of a clip, given in the quad's coordinates, by changing the shape.
    fn absorb(&mut self, clip: Rounded, on_pixels: bool) -> bool {
        // A shadow's radii are those of its caster.
        let is_shadow = self.brush.needs == Needs::SHADOW;
        if !is_shadow && clip.encloses(&self.shape) && self.hard == 0 {
            return true;
        }
        let is_box =
            if is_shadow { on_pixels } else { self.shape.is_sharp() && self.border == 0.0 };
        if is_box && clip.is_sharp() {
            let (own, limits) = (self.shape.rect.edges(), clip.rect.edges());
            let cut =
                [own[0] < limits[0], own[1] < limits[1], own[2] > limits[2], own[3] > limits[3]];
            let cut = records::Quad::edge_flags(cut);
            self.hard = if on_pixels { self.hard | cut } else { self.hard & !cut };
            self.shape.rect = self.shape.rect.intersect(clip.rect);
        } else if is_box && !is_shadow && self.shape.rect.contains(clip.rect) {
            (self.shape, self.hard) = (clip, 0);
        } else {
            return false;
        }
        self.content = self.content.intersect(clip.rect);
        true
    }

    /// What shading it takes with `pen`, clips aside. `bounds` is its box on the surface.
    fn needs(&self, pen: &Pen, bounds: Bounds, boxed: bool) -> Needs {
        let (shape, brush, matrix) = (&self.shape, &self.brush, &pen.matrix);
        let filled = self.border == 0.0;
        let aligned = || shape.is_sharp() && matrix.keeps_axes() && pen.on_pixels(bounds).is_some();
        let edgeless = filled && (self.is_hard() || aligned());
        let round = || shape.single_radius().is_some_and(|r| r == 0.0 || matrix.is_similarity());
        let option = |option| brush.needs == Needs::TEXTURE && brush.flags & option != 0;
        brush.needs
            | Needs::BLEND
            | Needs::EDGE.when(!edgeless || option(records::Quad::TINTED))
            | Needs::SHAPE.when(boxed || !(edgeless || (filled && round())))
            | Needs::THE_REST.when(option(records::Quad::MINIFIED | records::Quad::LINEAR_LIGHT))
    }
}

/// The pixels that a quad within `bounds` can change. Antialiasing reaches beyond those that the
/// box touches only at a turned corner, or along a line that is thinner than a pixel.
pub(super) fn touched(bounds: Bounds, upright: bool) -> Bounds {
    let margin = if upright && bounds.size().min_element() >= 1.0 { 0.0 } else { 0.75 };
    bounds.inflate(margin).round_out().bounds()
}

fn is_giant(bounds: Bounds) -> bool {
    bounds.size().max_element() > GIANT
}

impl Painter<'_> {
    /// Draws a quad. Returns its number if its entry in the table of quads is the whole, unclipped
    /// shape in one colour, which stays right wherever the quad moves.
    pub(super) fn draw(&mut self, pen: &Pen, owner: Owner, mut quad: Quad) -> Option<u32> {
        if quad.color[3] == 0 || !self.shows(pen, quad.shape.rect) {
            return None;
        }
        let whole = quad.shape;
        let mut pen = *pen;
        self.keep_cutting_clips(&mut pen, &mut quad)?;
        let clips = pen.clips;
        let mut bounds = pen.matrix.map_bounds(quad.shape.rect);
        if is_giant(bounds) && !quad.shape.oval && pen.matrix.is_affine() {
            self.crop(&mut pen, owner, &mut quad);
            bounds = pen.matrix.map_bounds(quad.shape.rect);
        }
        if bounds.is_empty() {
            return None;
        }

        let (affine, scale) =
            (pen.matrix.is_affine(), pen.matrix.magnification(quad.shape.rect).as_vec2());
        let boxed = !affine || is_giant(bounds) || !(quad.is_hard() || pen.matrix.is_orthogonal());
        let densest = (quad.brush.density / scale).max_element();
        if densest > DENSEST || (densest > 0.0 && !affine) {
            quad.brush.flags |= records::Quad::MINIFIED;
        }
        let needs = quad.needs(&pen, bounds, boxed)
            | Needs::CLIP.when(!clips.rounded().is_empty())
            | Needs::THE_REST.when(clips.mask.is_some());
        let pixels =
            if affine { (quad.shape.rect.size() * scale).element_product() } else { bounds.area() };
        let flat = needs == Needs::SOLID | Needs::BLEND;
        let inset = (pixels >= LARGE && !boxed && !flat)
            .then(|| self.inset(&pen, &quad, 1.0 / scale.min_element()))
            .flatten();

        let (number, plain) = self.write_quad(&pen, owner, &quad, inset.unwrap_or(0.0), boxed);
        let mask = clips.mask.map_or(PageId::NONE, |mask| mask.page);
        let state = State { needs, textures: [quad.brush.page, mask], scissor: pen.scissor };
        let keeps_axes = pen.matrix.keeps_axes();
        let reach = touched(bounds, keeps_axes || !needs.contains(Needs::EDGE));
        self.stats.quads += 1;
        match inset {
            None if flat => self.fill_flat(&pen, Entry::whole(number), &quad, bounds),
            None => {
                self.surface.push(&[Entry::whole(number)], &state, &Footprint::new(reach, pixels));
            }
            Some(inset) => {
                let interior = quad.shape.rect.inflate(-inset);
                let pixels = pixels - (interior.size() * scale).element_product();
                let interior = pen.matrix.map_bounds(interior);
                if quad.is_solid() && quad.border == 0.0 {
                    self.fill_flat(&pen, Entry::interior(number), &quad, interior);
                }
                // Under a turn this box is larger than the interior, and says nothing.
                let hole = if keeps_axes { interior } else { Bounds::EMPTY };
                self.surface.push(
                    &Entry::sides(number),
                    &state,
                    &Footprint { bounds: reach, hole, pixels },
                );
            }
        }
        (plain && quad.shape == whole && inset.is_none()).then_some(number)
    }

    /// Leaves the pen with the clips that the shader must apply, after the quad has absorbed what it
    /// can. Returns `None` if one of them leaves nothing.
    fn keep_cutting_clips(&self, pen: &mut Pen, quad: &mut Quad) -> Option<()> {
        let (matrix, mut squashed) = (pen.matrix, false);
        let (all, content) = (pen.clips, quad.content);
        pen.clips.retain(|index| {
            let Clip { shape, inverse, on_pixels, .. } = &self.memory.clips[index as usize];
            let to_clip = *inverse * matrix;
            let beside = || to_clip.as_shift().map(|shift| shape.offset(-shift.as_vec2()));
            let cuts = !shape.contains(&to_clip, quad.content)
                && !beside().is_some_and(|clip| quad.absorb(clip, *on_pixels));
            squashed |= cuts
                && !(matrix.is_orthogonal() && to_clip.keeps_axes())
                && !(matrix.is_similarity() && inverse.is_similarity());
            cuts
        });
        if pen.clips.rounded().is_empty() {
            return Some(());
        }
        // By coverage alone, a quad just outside a clip would show along its edge. So would a long
        // part of one that is squashed together with the clip until their edges nearly meet.
        let from_inside_out =
            all.rounded().iter().rev().map(|&index| &self.memory.clips[index as usize]);
        let (left, matrix) = from_inside_out.fold((content, matrix), |(left, matrix), clip| {
            (
                (clip.inverse * matrix).map_bounds(left).intersect(clip.shape.rect),
                clip.inverse.inverse(),
            )
        });
        if squashed {
            pen.scissor = pen.scissor.intersect(matrix.map_bounds(left).inflate(0.5).round_out());
        }
        (!left.is_empty()).then_some(())
    }

    /// Cuts off the parts of a giant quad that are far from what is visible.
    #[cold]
    fn crop(&mut self, pen: &mut Pen, owner: Owner, quad: &mut Quad) {
        let corners = quad.shape.radii.into_iter().fold(quad.border, f32::max);
        let near = pen.matrix.unmap_bounds(pen.visible.inflate(8.0)).inflate(2.0 * corners);
        quad.shape.rect = quad.shape.rect.intersect(near);
        if quad.is_solid() && !quad.shape.rect.is_empty() {
            // What is left may lie too far from the origin for an `f32`.
            let origin = quad.shape.rect.min();
            quad.shape = quad.shape.offset(-origin);
            self.enter_space(pen, owner.child(1), pen.matrix * Matrix::shift(origin.as_dvec2()));
        }
    }

    /// Draws a part that is all one colour, and lies in `bounds`.
    fn fill_flat(&mut self, pen: &Pen, entry: Entry, quad: &Quad, bounds: Bounds) {
        let opaque = quad.color[3] == u8::MAX && pen.opacity() == 1.0;
        let cover = (opaque && pen.matrix.keeps_axes()).then_some(quad.color);
        let needs = Needs::SOLID | Needs::BLEND.when(!opaque);
        let state = State { needs, textures: [PageId::NONE; 2], scissor: pen.scissor };
        self.surface.push_covering(&[entry], &state, &Footprint::new(bounds, bounds.area()), cover);
    }

    /// How far in from the edge the interior begins, if it pays to treat that apart.
    fn inset(&self, pen: &Pen, quad: &Quad, pixel: f32) -> Option<f32> {
        let rect = quad.shape.rect;
        let inset = if !quad.hollow.is_empty() {
            (quad.hollow.min() - rect.min())
                .max(rect.max() - quad.hollow.max())
                .max_element()
                .max(0.0)
        } else if quad.border > 0.0 {
            quad.shape.corner_inset() + quad.border + pixel
        } else if quad.is_solid() && pen.clips.mask.is_none() {
            let clips =
                || pen.clips.rounded().iter().map(|&index| &self.memory.clips[index as usize]);
            let corners = clips().map(|clip| clip.shape.corner_inset());
            let inset = corners.fold(quad.shape.corner_inset(), f32::max);
            let clear = |clip: &Clip| {
                clip.shape.contains(&(clip.inverse * pen.matrix), rect.inflate(-inset))
            };
            clips().all(clear).then_some(inset + pixel)?
        } else {
            return None;
        };
        (rect.inflate(-inset).area() > rect.area() / 3.0).then_some(inset)
    }

    /// Returns the quad's number, and whether it needs no detail and no flag.
    fn write_quad(
        &mut self,
        pen: &Pen,
        owner: Owner,
        quad: &Quad,
        inset: f32,
        boxed: bool,
    ) -> (u32, bool) {
        let Quad { shape, brush, border, color, .. } = *quad;
        let mut flags = quad.hard | brush.flags;
        flags |= if shape.oval { records::Quad::OVAL } else { 0 };
        flags |= if boxed { records::Quad::BOXED } else { 0 };
        // An interior may be drawn by a simple shader, which must not see corners that it gets wrong.
        let radius = shape.single_radius().filter(|_| inset == 0.0 || pen.matrix.is_similarity());
        if radius.is_none() || border > 0.0 || !quad.is_solid() || !pen.clips.is_empty() {
            let mask = pen.clips.mask.map_or(Detail::NO_CLIP, |mask| mask.number);
            let mut clips = [Detail::NO_CLIP, Detail::NO_CLIP, Detail::NO_CLIP, mask];
            for (number, &index) in clips.iter_mut().zip(pen.clips.rounded()) {
                *number = self.write_clip(index);
            }
            let detail = Detail {
                radii: shape.radii,
                clips,
                paint: brush.texels,
                border,
                more_paint: brush.more,
            };
            let number = self.memory.details.claim(owner, self.memory.frame).0 + 1;
            self.commands.tables.details.set(number, detail);
            flags |= number << records::Quad::DETAIL_SHIFT;
        }
        let (rect, radius) = (shape.rect.edges(), radius.unwrap_or(0.0));
        let record = records::Quad { rect, color, radius, inset, flags };
        (self.place_quad(pen, owner, record), flags == 0)
    }

    /// Puts a quad into the table where the pen is, and returns its number.
    pub(super) fn place_quad(&mut self, pen: &Pen, owner: Owner, quad: records::Quad) -> u32 {
        let (number, _) = self.memory.quads.claim(owner, self.memory.frame);
        let tables = &mut self.commands.tables;
        tables.quads.set(number, quad);
        let matrix = pen.placement.coefficients();
        tables.placements.set(number, Placement { matrix, alpha: pen.opacity(), space: pen.space });
        number
    }
}
