//! Boxes, matrices and the shapes that the shaders know by formula.

mod bounds;
mod matrix;
mod pixel_rect;
mod rounded;

pub(crate) use bounds::Bounds;
pub(crate) use matrix::Matrix;
pub use pixel_rect::PixelRect;
pub(crate) use rounded::Rounded;
