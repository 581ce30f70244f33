//! Boxes, matrices and the shapes that the shaders know by formula.

mod bounds;
mod form;
mod matrix;
mod outline;
mod phase;
mod pixel_rect;
mod rounded;

pub(crate) use bounds::{Bounds, Cross};
pub(crate) use form::Form;
pub(crate) use matrix::Matrix;
pub(crate) use outline::Outline;
pub(crate) use phase::{Lattice, Phase, fraction};
pub use pixel_rect::PixelRect;
pub(crate) use rounded::Rounded;
