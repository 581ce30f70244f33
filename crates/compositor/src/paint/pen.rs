//! How things are drawn at one place in the walk.

use super::Painter;
use super::clip::Clips;
use crate::PixelRect;
use crate::device::{Owner, Resident, Tables};
use crate::geometry::{Bounds, Matrix};
use crate::scene::{NEAR_ORIGIN, SOFT_MARGIN};

#[derive(Clone, Copy, Debug)]
pub(super) struct Pen {
    /// To the surface: that of `space` after `placement`.
    pub(super) matrix: Matrix,
    /// Affine. It stays the same for a child while its parent moves or scrolls.
    pub(super) placement: Matrix,
    pub(super) space: u32,
    /// A factor for each draw by itself.
    pub(super) alpha: f32,
    /// A factor for all draws together. A node whose parts overlap must make a layer for it.
    pub(super) fade: f32,
    pub(super) clips: Clips,
    pub(super) scissor: PixelRect,
    /// Around all that the surface and the clips let through, whatever the damage is. For a tape,
    /// around all of its child.
    pub(super) visible: Bounds,
    /// Whether a new matrix cannot mean movement: the tree is still, or the surface has a new grid.
    pub(super) fresh: bool,
    /// For a parent's content, how it has moved on the surface, if it has done nothing else.
    pub(super) slide: Option<Slide>,
    /// Whether what it draws may be shown again at any fraction of a pixel.
    pub(super) gliding: bool,
}

/// A change of matrix that only shifts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slide {
    Whole,
    Fraction,
}

impl Slide {
    /// Offsets are rounded to this part of a pixel, so that rounding errors make no new raster.
    pub(super) const SUBPIXELS: f64 = 4096.0;

    pub(super) fn between(from: &Matrix, to: &Matrix) -> Option<Self> {
        let shift = to.translation() - from.translation();
        let whole = shift.abs_diff_eq(shift.round(), 0.5 / Self::SUBPIXELS);
        (from.is_affine() && to.is_affine() && from.axes() == to.axes()).then_some(if whole {
            Self::Whole
        } else {
            Self::Fraction
        })
    }
}

/// The numbers of the spaces, and the matrix that each was last given.
#[derive(Debug, Default)]
pub(super) struct Spaces {
    numbers: Resident,
    matrices: Vec<Option<Matrix>>,
}

impl Spaces {
    /// Returns the matrix that the number had.
    pub(super) fn set(
        &mut self,
        number: u32,
        matrix: Matrix,
        tables: &mut Tables,
    ) -> Option<Matrix> {
        tables.spaces.set(number, (&matrix).into());
        self.matrices.resize(self.matrices.len().max(number as usize + 1), None);
        self.matrices[number as usize].replace(matrix)
    }

    pub(super) fn forget_motion(&mut self) {
        self.matrices.clear();
    }
}

impl Pen {
    pub(super) fn opacity(&self) -> f32 {
        self.alpha * self.fade
    }

    /// A box on the surface in whole pixels, if its edges lie on them and will stay there.
    pub(super) fn on_pixels(&self, bounds: Bounds) -> Option<PixelRect> {
        bounds.on_pixels().filter(|_| !self.gliding)
    }
}

impl Painter<'_> {
    /// A pen for all of the current surface.
    pub(super) fn pen_for_surface(&mut self, owner: Owner, matrix: Matrix) -> Pen {
        let window = self.surface.window;
        Pen {
            matrix,
            placement: Matrix::IDENTITY,
            space: self.write_space(owner, matrix).0,
            alpha: 1.0,
            fade: 1.0,
            clips: Clips::default(),
            scissor: window,
            visible: window.bounds(),
            fresh: false,
            slide: None,
            gliding: false,
        }
    }

    /// Puts `first` before the pen's matrix. Returns `None` if nothing drawn so could be seen.
    pub(super) fn transform(&mut self, pen: &mut Pen, owner: Owner, first: Matrix) -> Option<()> {
        let (matrix, placement) = (pen.matrix * first, pen.placement * first);
        if first.is_affine() && placement.translation().length() < NEAR_ORIGIN.into() {
            (pen.matrix, pen.placement) = (matrix, placement);
        } else {
            self.enter_space(pen, owner, matrix);
        }
        matrix.is_invertible().then_some(())
    }

    /// Gives the pen a space of its own.
    pub(super) fn enter_space(&mut self, pen: &mut Pen, owner: Owner, matrix: Matrix) {
        (pen.matrix, pen.placement) = (matrix, Matrix::IDENTITY);
        let (space, former) = self.write_space(owner, matrix);
        let former = former.filter(|former| !pen.fresh && *former != matrix);
        (pen.space, pen.slide) = (space, former.and_then(|from| Slide::between(&from, &matrix)));
    }

    /// Whether anything within `bounds` can change a pixel that is being drawn.
    pub(super) fn shows(&self, pen: &Pen, bounds: Bounds) -> bool {
        let shown = pen.matrix.map_bounds(bounds).inflate(SOFT_MARGIN);
        self.surface.touches(shown.intersect(pen.visible.inflate(1.0)))
    }

    /// Returns the space's number, and the matrix that it had.
    fn write_space(&mut self, owner: Owner, matrix: Matrix) -> (u32, Option<Matrix>) {
        let spaces = &mut self.memory.spaces;
        let (number, known) = spaces.numbers.claim(owner, self.memory.frame);
        if let Some(tape) = self.surface.tape() {
            tape.spaces.push((number, matrix));
        }
        (number, spaces.set(number, matrix, &mut self.commands.tables).filter(|_| known))
    }
}
