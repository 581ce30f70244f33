//! Draws a rendernode tree with wgpu, redrawing only what changed.
