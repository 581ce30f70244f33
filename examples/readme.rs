//! Has `cargo test` compile and run the samples in the README.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
