//! Tests of layout, through its public API.

mod constraint;
mod cost;
mod frame;
mod incremental;
mod linear;
mod relative;
mod support;
mod tree;
