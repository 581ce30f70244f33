//! How something lies on the grid of pixels, and what would put it on whole ones.

use glam::{DVec2, Vec2, Vec4};

use super::{Form, Matrix};

/// Offsets are rounded to this part of a pixel, so that rounding errors make no new raster.
const SUBPIXELS: f64 = 4096.0;

/// Edges halfway between two pixels are common, and must all go the same way despite rounding.
const TIE_BREAK: f64 = 1.0 / 256.0;

/// An affine matrix, but for a shift by whole pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Phase {
    axes: Vec4,
    /// From 0 to 1.
    offset: Vec2,
}

impl Phase {
    #[inline]
    pub(crate) fn of(matrix: &Matrix) -> Option<Self> {
        let [a, b, c, d, ..] = matrix.coefficients();
        let offset = fraction(matrix.translation()).as_vec2();
        matrix.is_affine().then_some(Self { axes: Vec4::new(a, b, c, d), offset })
    }

    pub(crate) fn matrix(&self) -> Matrix {
        let [a, b, c, d] = self.axes.to_array();
        [a, b, c, d, self.offset.x, self.offset.y].into()
    }
}

/// The pixels under an upright matrix, along the axes of what it maps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lattice {
    /// Pixels for each unit.
    pub(crate) scale: DVec2,
    /// Where the origin lies within its pixel.
    pub(crate) offset: DVec2,
}

impl Lattice {
    #[inline]
    pub(crate) fn of(matrix: &Matrix, form: Form) -> Option<Self> {
        let ((x, y), origin) = (matrix.axes(), matrix.translation());
        form.has(Form::UPRIGHT).then(|| {
            let scale = DVec2::new(x.abs().max_element(), y.abs().max_element());
            let along = |axis: DVec2| match axis.x.abs() > axis.y.abs() {
                true => origin.x * axis.x.signum(),
                false => origin.y * axis.y.signum(),
            };
            Self { scale, offset: fraction(DVec2::new(along(x), along(y))) }
        })
    }

    /// From a point to the nearest corner of a pixel.
    #[inline]
    pub(crate) fn snap(&self, point: DVec2) -> DVec2 {
        let pixels = point * self.scale + self.offset;
        (round(pixels + TIE_BREAK) - pixels) / self.scale
    }
}

/// From 0 to 1.
#[inline]
pub(crate) fn fraction(offset: DVec2) -> DVec2 {
    let rest = round((offset - round(offset)) * SUBPIXELS) / SUBPIXELS;
    DVec2::select(rest.cmplt(DVec2::ZERO), rest + 1.0, rest + 0.0)
}

/// Without a call to the C library: at this size an `f64` has no fraction.
#[inline]
fn round(numbers: DVec2) -> DVec2 {
    const LARGE: f64 = (3_u64 << 51) as f64;
    (numbers + LARGE) - LARGE
}
