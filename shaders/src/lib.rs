//! The WGSL shaders of rendernode. They are of use only to `rendernode-compositor`, which writes
//! the tables that they read.
//!
//! ```
//! assert!(rendernode_shaders::QUADS.contains("fn round_vertex"));
//! ```

/// The shaders that draw quads: a cheap one for each common case, and a general one.
pub const QUADS: &str = concat!(
    include_str!("tables.wgsl"),
    include_str!("quad.wgsl"),
    include_str!("simple.wgsl"),
    include_str!("mixed.wgsl"),
    include_str!("general.wgsl"),
);

/// The shaders that clear, blur, rasterise paths and convert for the target.
pub const FILTERS: &str = concat!(
    include_str!("tables.wgsl"),
    include_str!("filters.wgsl"),
    include_str!("coverage.wgsl"),
);
