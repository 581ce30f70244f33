//! Benchmarks of rendernode.
