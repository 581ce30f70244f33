//! The compositor, on a real device. `WGPU_BACKEND` chooses which.

mod against_skia;
mod costs;
mod crowds;
mod embedding;
mod images;
mod nodes;
mod pixels;
mod random_edits;
mod rasters;
mod redraws;
mod restyles;
mod scrolling;
mod support;
mod surfaces;
mod text;
