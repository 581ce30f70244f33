//! Choosing the grid of pixels on which text, a path or a layer is rasterised.
//!
//! A *basis* maps the thing's own coordinates to those of its raster. At rest the basis follows
//! from the matrix alone, and puts the raster's pixels on the surface's wherever that is possible.
//! In motion the last basis is kept while its scale is near enough, and otherwise one is taken from
//! a few steps of scale. Whatever was drawn so is damaged again in the next frame.

use glam::{DMat2, DVec2};

use super::Painter;
use super::pen::{Pen, Slide};
use crate::PixelRect;
use crate::cache::Key;
use crate::device::Owner;
use crate::geometry::{Bounds, Matrix};

/// How far a raster in motion may be shrunk and enlarged.
const STRETCH: std::ops::RangeInclusive<f64> = 0.499..=1.25;

/// Text that cannot lie on the surface's pixels is rasterised this much finer, to stay sharp.
const TURNED_TEXT: f64 = 1.5;

/// A raster with more pixels than this holds only what is visible, and this much around it.
const WHOLE_AREA: u64 = 1 << 20;
const SLACK: i32 = 128;

/// The grids on which something can be rasterised.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Grid {
    Any,
    Affine,
    /// Upright, with one scale no larger than this, and whole pixels down.
    Glyphs {
        max_scale: f64,
    },
    /// Upright, with scales no larger than this. The blur has this sigma.
    Blur {
        max_scale: f64,
        sigma: f32,
    },
}

/// How one use of a raster was last drawn.
#[derive(Clone, Copy, Debug)]
pub(super) struct Held {
    source: u64,
    pub(super) matrix: Matrix,
    basis: Matrix,
    window: PixelRect,
    /// For a layer, its tile, which nobody else has a use for.
    pub(super) layer: Option<Key>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Fit {
    pub(super) basis: Matrix,
    /// The basis by which the raster is read. It differs where text is snapped to pixels.
    pub(super) sampling: Matrix,
    /// The part of the raster's plane that is kept.
    pub(super) window: PixelRect,
    /// Whether the basis differs from that of the last time.
    pub(super) rebased: bool,
    /// Its index among the [`Held`].
    pub(super) held: usize,
}

impl Grid {
    /// The scales at which an upright raster would be sharp.
    fn scales(self, matrix: &Matrix, bounds: Bounds) -> DVec2 {
        let scales = matrix.magnification(bounds);
        match self {
            Self::Glyphs { max_scale } => DVec2::splat(scales.max_element().min(max_scale)),
            Self::Blur { max_scale, .. } => scales.min(DVec2::splat(max_scale)),
            Self::Any | Self::Affine => scales,
        }
    }

    /// The basis and the sampling at rest.
    fn resting(self, matrix: &Matrix, bounds: Bounds) -> (Matrix, Matrix) {
        let fraction =
            |offset: DVec2| ((offset * Slide::SUBPIXELS).round() / Slide::SUBPIXELS).fract_gl();
        let basis = match self {
            Self::Any | Self::Affine if matrix.is_affine() => {
                matrix.with_translation(fraction(matrix.translation()))
            }
            Self::Any => *matrix,
            _ => {
                let scales = self.scales(matrix, bounds);
                let (x, y) = matrix.axes();
                let on_pixels = matrix.keeps_axes()
                    && scales.abs_diff_eq(matrix.magnification(bounds), 1e-5 * scales.x);
                if on_pixels {
                    let turn = DMat2::from_cols(x / scales.x, y / scales.y);
                    let offset = fraction(turn.transpose() * matrix.translation());
                    let basis = Matrix::scale_then_shift(scales, offset);
                    if let Self::Glyphs { .. } = self {
                        let snapped = offset.with_y(offset.y - offset.y.round());
                        return (
                            basis.with_translation(offset.with_y(0.0)),
                            basis.with_translation(snapped),
                        );
                    }
                    basis
                } else if let Self::Glyphs { max_scale } = self {
                    upright((scales * TURNED_TEXT).min(DVec2::splat(max_scale)))
                } else {
                    upright(scales)
                }
            }
        };
        (basis, basis)
    }

    /// The basis in motion, given the last one.
    fn moving(self, matrix: &Matrix, bounds: Bounds, last: &Matrix) -> Matrix {
        let scales = self.scales(matrix, bounds);
        let usable = if last.only_scales_and_shifts() {
            let stretch = scales / last.magnification(bounds);
            STRETCH.contains(&stretch.x) && STRETCH.contains(&stretch.y)
        } else {
            // A turned raster has empty corners, so it is kept only while it merely slides.
            matrix.is_affine() && last.is_affine() && last.axes() == matrix.axes()
        };
        if usable {
            return *last;
        }
        let step = |scale: f64| ((scale.log2() * 2.0 - 1e-3).ceil() / 2.0).exp2();
        match self {
            Self::Glyphs { max_scale } | Self::Blur { max_scale, .. } => {
                upright(scales.map(step).min(DVec2::splat(max_scale)))
            }
            Self::Any | Self::Affine => upright(scales.map(step)),
        }
    }
}

fn upright(scales: DVec2) -> Matrix {
    Matrix::scale_then_shift(scales, DVec2::ZERO)
}

/// Whether two matrices differ by more than a shift of whole pixels.
fn moves(from: &Matrix, to: &Matrix) -> bool {
    from != to && Slide::between(from, to) != Some(Slide::Whole)
}

impl Painter<'_> {
    /// Chooses the raster for something within `bounds`. A new `source` is another thing.
    pub(super) fn fit(
        &mut self,
        pen: &Pen,
        owner: Owner,
        source: u64,
        bounds: Bounds,
        grid: Grid,
    ) -> Option<Fit> {
        let memory = &mut *self.memory;
        let (number, known) = memory.held_numbers.claim(owner, memory.frame);
        let index = number as usize;
        memory.held.resize(memory.held.len().max(index + 1), None);
        let last = memory.held[index].as_ref().filter(|last| known && last.source == source);

        let (mut basis, mut sampling) = grid.resting(&pen.matrix, bounds);
        if let Some(last) = last.filter(|last| !pen.fresh && moves(&last.matrix, &pen.matrix)) {
            let moving = grid.moving(&pen.matrix, bounds, &last.basis);
            if moving != basis || moving != sampling {
                (basis, sampling) = (moving, moving);
                if !pen.gliding {
                    self.scene.owed.push(owner.slot);
                    self.surface.spoil_tape();
                }
            }
        }
        // A tape that glides owes the frame in place of all that is on it.
        if let Some(tape) = self.surface.tape().filter(|_| pen.gliding) {
            tape.resampled.push((index, pen.matrix));
            sampling = basis;
        }

        let reach = if let Grid::Blur { sigma, .. } = grid { 4.0 * sigma } else { 0.0 };
        let limit = self.commands.pipelines.texture_limit();
        let most_pixels = (4 * self.surface.window.area()).max(4 * WHOLE_AREA);
        let window = loop {
            let whole = basis.map_bounds(bounds).inflate(1.0).round_out();
            let fits = |window: &PixelRect| {
                window.width().max(window.height()) <= limit && window.area() <= most_pixels
            };
            if whole.area() <= WHOLE_AREA && fits(&whole) {
                break whole;
            }
            let needed = match basis.is_affine() {
                true => {
                    let seen =
                        pen.matrix.unmap_bounds(pen.visible).inflate(reach).intersect(bounds);
                    let direct = (pen.matrix * basis.inverse()).unmap_bounds(pen.visible);
                    let reach = reach * basis.magnification(bounds).max_element() as f32;
                    basis.map_bounds(seen).intersect(direct.inflate(reach))
                }
                false => pen.visible,
            };
            let needed = needed.inflate(2.0).round_out().intersect(whole);
            let kept = last.filter(|last| last.basis == basis).map(|last| last.window);
            let choices = [kept, Some(needed.inflate(SLACK).intersect(whole)), Some(needed)];
            match choices
                .into_iter()
                .flatten()
                .find(|window| window.contains(needed) && fits(window))
            {
                _ if needed.is_empty() => return None,
                Some(window) => break window,
                None if !basis.is_affine() => break needed.intersect(self.surface.window),
                None => {
                    basis = upright(DVec2::splat(0.5)) * basis;
                    sampling = basis;
                }
            }
        };
        if window.is_empty() || !basis.is_invertible() {
            return None;
        }
        let rebased = last.is_none_or(|last| last.basis != basis);
        let layer = memory.held[index].filter(|_| known).and_then(|last| last.layer);
        memory.held[index] = Some(Held { source, matrix: pen.matrix, basis, window, layer });
        Some(Fit { basis, sampling, window, rebased, held: index })
    }
}
