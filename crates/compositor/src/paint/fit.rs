//! Choosing the grid of pixels on which text, a path or a layer is rasterised.
//!
//! A *basis* maps the thing's own coordinates to those of its raster. At rest it follows from the
//! matrix alone, and puts the raster's pixels on the surface's wherever that is possible. In motion
//! it is one of a few steps of scale, which all things of equal content share.

use std::ops::RangeInclusive;

use glam::DVec2;

use crate::PixelRect;
use crate::geometry::{Bounds, Form, Lattice, Matrix, fraction};

/// How far a raster in motion may be shrunk and enlarged.
pub(crate) const STRETCH: RangeInclusive<f64> = 0.499..=1.25;

/// How much further, while its renewal waits for a later frame.
pub(super) const OVERSTRETCH: f32 = 2.5;

/// What is small and rests turned is rasterised upright and this much finer, to stay sharp.
const TURNED: f64 = 1.5;

/// Paths up to this many pixels are small.
const SMALL_PATH: f32 = 48.0;

/// A raster with more pixels than this holds only what is visible, and this much around it.
const WHOLE_AREA: u64 = 1 << 20;
pub(crate) const SLACK: f32 = 128.0;

/// The grids on which something can be rasterised.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Grid {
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fit {
    pub(crate) basis: Matrix,
    /// The part of the raster's plane that is kept, and whether that leaves out some of the thing.
    pub(crate) window: PixelRect,
    pub(crate) partial: bool,
}

impl Grid {
    /// The scales at which an upright raster would be sharp.
    pub(crate) fn scales(self, matrix: &Matrix, bounds: Bounds) -> DVec2 {
        let scales = matrix.magnification(bounds);
        match self {
            Self::Glyphs { max_scale } => DVec2::splat(scales.max_element().min(max_scale)),
            Self::Blur { max_scale, .. } => scales.min(DVec2::splat(max_scale)),
            Self::Any | Self::Affine => scales,
        }
    }

    /// The basis at rest.
    pub(crate) fn resting(self, matrix: &Matrix, bounds: Bounds) -> Matrix {
        let (scales, upright_now) = (self.scales(matrix, bounds), matrix.keeps_axes());
        let small = || (bounds.size() * scales.as_vec2()).max_element() <= SMALL_PATH;
        let sharp = || scales.abs_diff_eq(matrix.magnification(bounds), 1e-5 * scales.x);
        let lattice = Lattice::of(matrix, Form::UPRIGHT.when(upright_now && sharp()));
        match (self, lattice) {
            (Self::Affine, None) if small() => {
                upright((scales * TURNED).map(|scale| step(scale, 4.0)))
            }
            (Self::Any | Self::Affine, _) if matrix.is_affine() => {
                matrix.with_translation(fraction(matrix.translation()))
            }
            (Self::Any, _) => *matrix,
            (Self::Glyphs { .. }, Some(lattice)) => {
                Matrix::scale_then_shift(scales, lattice.offset.with_y(0.0))
            }
            (Self::Glyphs { max_scale }, None) => {
                upright((scales * TURNED).min(DVec2::splat(max_scale)))
            }
            (_, Some(lattice)) => Matrix::scale_then_shift(scales, lattice.offset),
            (_, None) => upright(scales),
        }
    }

    /// The basis in motion. It has the scales that the thing had at rest, while those are near enough.
    pub(crate) fn moving(self, matrix: &Matrix, bounds: Bounds, rested: Option<DVec2>) -> Matrix {
        let scales = self.scales(matrix, bounds);
        let stepped = scales.map(|scale| step(scale, 2.0));
        let max_scale = match self {
            Self::Glyphs { max_scale } | Self::Blur { max_scale, .. } => max_scale,
            Self::Any | Self::Affine => f64::MAX,
        };
        upright(
            rested
                .filter(|rested| is_near(scales / *rested))
                .unwrap_or(stepped.min(DVec2::splat(max_scale))),
        )
    }

    /// Whether a basis still serves in motion.
    pub(crate) fn allows(self, basis: &Matrix, matrix: &Matrix, bounds: Bounds) -> bool {
        basis.is_affine() && is_near(self.scales(matrix, bounds) / basis.magnification(bounds))
    }

    /// Whether it serves in a frame that cannot afford a new raster.
    pub(crate) fn allows_for_now(self, basis: &Matrix, matrix: &Matrix, bounds: Bounds) -> bool {
        let stretch = self.scales(matrix, bounds) / basis.magnification(bounds);
        let (least, most) =
            (STRETCH.start() / f64::from(OVERSTRETCH), STRETCH.end() * f64::from(OVERSTRETCH));
        basis.is_affine() && least <= stretch.min_element() && stretch.max_element() <= most
    }

    /// Finds the window for something within `bounds`, which `matrix` shows. Of a large thing it
    /// holds what goes into `seen`. The basis is made coarser if no texture would hold that.
    pub(crate) fn fit(
        self,
        mut basis: Matrix,
        matrix: &Matrix,
        bounds: Bounds,
        seen: Bounds,
        limit: u32,
    ) -> Option<Fit> {
        let most_pixels = (4 * seen.round_out().area()).max(4 * WHOLE_AREA);
        let fits = |window: PixelRect| {
            window.width().max(window.height()) <= limit && window.area() <= most_pixels
        };
        while basis.is_invertible() {
            // A transparent rim. Hinting moves glyphs a little beyond their outlines.
            let rim = if let Self::Glyphs { .. } = self { 2.0 } else { 1.0 };
            let whole = basis.map_bounds(bounds).inflate(rim).round_out();
            if whole.area() <= WHOLE_AREA && fits(whole) {
                return (!whole.is_empty()).then_some(Fit { basis, window: whole, partial: false });
            }
            let window = self.needed(&basis, matrix, bounds, seen).intersect(whole);
            if window.is_empty() || fits(window) {
                return (!window.is_empty()).then_some(Fit {
                    basis,
                    window,
                    partial: window != whole,
                });
            }
            basis = upright(DVec2::splat(0.5)) * basis;
        }
        None
    }

    /// The part of a raster's plane that decides the pixels within `seen`.
    pub(crate) fn needed(
        self,
        basis: &Matrix,
        matrix: &Matrix,
        bounds: Bounds,
        seen: Bounds,
    ) -> PixelRect {
        let reach = match self {
            Self::Blur { sigma, .. } => {
                4.0 * sigma * basis.magnification(bounds).max_element() as f32
            }
            _ => 0.0,
        };
        let direct =
            if basis == matrix { seen } else { (*matrix * basis.inverse()).unmap_bounds(seen) };
        direct.inflate(reach + 2.0).intersect(basis.map_bounds(bounds).inflate(1.0)).round_out()
    }
}

fn is_near(stretch: DVec2) -> bool {
    STRETCH.contains(&stretch.x) && STRETCH.contains(&stretch.y)
}

/// The next scale up, of so many to each doubling.
fn step(scale: f64, steps: f64) -> f64 {
    ((scale.log2() * steps - 1e-3).ceil() / steps).exp2()
}

fn upright(scales: DVec2) -> Matrix {
    Matrix::scale_then_shift(scales, DVec2::ZERO)
}
