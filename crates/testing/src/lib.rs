//! What the tests and benchmarks of several crates share.

mod allocator;
mod process;

pub use allocator::{CountingAllocator, Usage};
pub use process::{Process, Xvfb};
