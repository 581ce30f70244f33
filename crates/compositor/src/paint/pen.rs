//! How things are drawn at one place in the walk.

use super::Painter;
use super::clip::Clips;
use crate::PixelRect;
use crate::device::Owner;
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
    /// Around all that the surface and the clips let through, whatever the damage is.
    pub(super) visible: Bounds,
    /// Whether a new matrix cannot mean movement: the tree is still, or the surface has a new grid.
    pub(super) fresh: bool,
}

impl Pen {
    pub(super) fn opacity(&self) -> f32 {
        self.alpha * self.fade
    }
}

impl Painter<'_> {
    /// A pen for all of the current surface.
    pub(super) fn pen_for_surface(&mut self, owner: Owner, matrix: Matrix) -> Pen {
        let window = self.surface.window;
        Pen {
            matrix,
            placement: Matrix::IDENTITY,
            space: self.write_space(owner, &matrix),
            alpha: 1.0,
            fade: 1.0,
            clips: Clips::default(),
            scissor: window,
            visible: window.bounds(),
            fresh: false,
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
        pen.space = self.write_space(owner, &matrix);
    }

    /// Whether anything within `bounds` can change a pixel that is being drawn.
    pub(super) fn shows(&self, pen: &Pen, bounds: Bounds) -> bool {
        let shown = pen.matrix.map_bounds(bounds).inflate(SOFT_MARGIN);
        self.surface.touches(shown.intersect(pen.visible.inflate(1.0)))
    }

    fn write_space(&mut self, owner: Owner, matrix: &Matrix) -> u32 {
        let (number, _) = self.memory.spaces.claim(owner, self.memory.frame);
        self.commands.tables.spaces.set(number, matrix.into());
        number
    }
}
