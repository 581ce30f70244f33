//! The WGSL shaders of rendernode.
