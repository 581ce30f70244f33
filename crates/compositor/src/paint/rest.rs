//! Putting what rests on whole pixels, so that boxes which touch show no seam and lines are even.
//!
//! An upright node's edges each go to the nearest line between pixels, and its regions resolve
//! against that box. In motion it keeps those offsets, so nothing jumps as it sets out. As in a
//! browser, a node that is scaled is not snapped: its size is then meant as it is.

use glam::{DVec2, Vec4};
use rendernode_tree::kurbo::Affine;

use super::{Mode, Sight};
use crate::geometry::{Form, Lattice, Matrix, Phase};

/// A node is a hairline if it is this many pixels long, and is one unit or two pixels thick at most.
const HAIRLINE_LENGTH: f64 = 8.0;

/// A snapped drawing grows by this factor at most, so that it stays within its damage.
pub(super) const MAX_GROWTH: f64 = 1.2;

/// How a node lay when it last rested.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Rest {
    pub(super) phase: Phase,
    /// What snapping added to its left, top, right and bottom edge.
    pub(super) edges: Vec4,
}

impl Rest {
    /// Perspective has no phase.
    #[inline]
    pub(super) fn of(
        Sight { matrix, form, .. }: &Sight,
        scale_factor: f64,
        size: DVec2,
    ) -> Option<Self> {
        let edges = lattice(matrix, *form, scale_factor)
            .map_or(Vec4::ZERO, |lattice| edges(&lattice, size));
        Some(Self { phase: Phase::of(matrix)?, edges })
    }

    /// Its offsets under another matrix: the same, or none if that turns or much enlarges them.
    #[inline]
    pub(super) fn edges_under(&self, matrix: &Matrix, form: Form) -> Vec4 {
        let grown =
            || (scales(matrix) / scales(&self.phase.matrix())).max_element() > MAX_GROWTH.sqrt();
        if self.edges == Vec4::ZERO || !form.has(Form::UPRIGHT) || grown() {
            Vec4::ZERO
        } else {
            self.edges
        }
    }
}

/// The pixels that a node is snapped to, if it is.
#[inline]
pub(super) fn lattice(matrix: &Matrix, form: Form, scale_factor: f64) -> Option<Lattice> {
    let unscaled = |lattice: &Lattice| {
        lattice.scale.abs_diff_eq(DVec2::splat(scale_factor), scale_factor * 1e-4)
    };
    Lattice::of(matrix, form).filter(unscaled)
}

#[inline]
fn scales(upright: &Matrix) -> DVec2 {
    let (x, y) = upright.axes();
    DVec2::new(x.abs().max_element(), y.abs().max_element())
}

#[inline]
fn edges(lattice: &Lattice, size: DVec2) -> Vec4 {
    const SLACK: f64 = 1e-3;
    if size == DVec2::ZERO {
        return Vec4::ZERO;
    }
    let (mut near, mut far) = (lattice.snap(DVec2::ZERO), lattice.snap(size));
    let pixels = size * lattice.scale;
    for axis in (0..2).filter(|axis| pixels[*axis] < 4.0 && size[*axis] > 0.0) {
        let (own, other, scale) = (pixels[axis], pixels[1 - axis], lattice.scale[axis]);
        if own < 1.0 - SLACK {
            // It keeps its weight, within one row of pixels. A speck stays where it is.
            let centred = lattice.snap((size - 1.0 / lattice.scale) * 0.5)[axis];
            near[axis] = if other < 1.0 - SLACK { 0.0 } else { centred };
            far[axis] = near[axis];
        } else if other >= HAIRLINE_LENGTH && (own < 2.0 || size[axis] <= 1.0) {
            // As thick wherever it lies, like a border in CSS.
            far[axis] = near[axis] + ((own + SLACK).floor() - own) / scale;
        }
    }
    // Adding zero leaves no negative zero.
    glam::DVec4::new(near.x, near.y, far.x, far.y).as_vec4() + 0.0
}

impl Mode {
    /// How far to move a baseline at this height of a text to put it between two rows of pixels.
    /// `map` puts the text into its node, which has this matrix.
    pub(super) fn baseline_offset(
        self,
        (matrix, form): (&Matrix, Form),
        map: Affine,
        baseline: f64,
    ) -> f64 {
        let map = Matrix::from(map);
        let offset = |matrix: &Matrix, form: Form| {
            let lattice = Lattice::of(&(*matrix * map), form.after(map.form()));
            lattice.map_or(0.0, |lattice| lattice.snap(DVec2::new(0.0, baseline)).y)
        };
        let Self::Moving { last, share } = self else { return offset(matrix, form) };
        let last = last.map(|phase| phase.matrix()).map_or(0.0, |last| offset(&last, last.form()));
        let most = 0.5 / (*matrix * map).axes().1.length();
        last.min(most).max(-most) * (1.0 - share) + offset(matrix, form) * share
    }
}
