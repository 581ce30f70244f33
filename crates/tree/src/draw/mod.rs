//! Display lists: what a node draws, recorded relative to its bounds.
//!
//! Content writes a list through a [`Canvas`]; a compositor reads its [`Op`]s.

mod canvas;
mod follow;
mod image;
mod link;
mod list;
mod paint;
mod path;
mod shape;

pub use canvas::Canvas;
pub(crate) use follow::Offers;
pub use image::{Image, ImagePaint, NinePatch, ScaleType};
pub(crate) use link::RecentLinks;
pub use link::{Rule, Term};
pub use list::{DisplayList, Op, Outline, ShapedText, TextOp};
pub use paint::Paint;
pub use path::Path;
pub use shape::{Region, Shape};

/// A number that no other image or path of this process has, which caches use as their key.
fn unique_id() -> u64 {
    use std::sync::atomic::{AtomicU64, Ordering};
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// Whether all the numbers are still finite as the `f32` in which they are drawn.
fn finite(numbers: impl IntoIterator<Item = f64>) -> bool {
    numbers.into_iter().all(|number| (number as f32).is_finite())
}
