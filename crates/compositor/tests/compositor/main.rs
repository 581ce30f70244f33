//! The compositor, on a real device. `WGPU_BACKEND` chooses which.

mod against_skia;
mod costs;
mod crowds;
mod embedding;
mod images;
mod nodes;
mod random_edits;
mod redraws;
mod scrolling;
mod support;
mod surfaces;
mod text;
