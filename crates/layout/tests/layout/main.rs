//! Tests of layout, through its public API.

mod constraint;
mod cost;
mod frame;
mod incremental;
mod linear;
mod relative;
mod scrolling;
mod sets;
mod support;
mod tree;
