//! What is kept between frames because it is costly to make, under one budget.
//!
//! Anything here can be dropped after any frame. What one frame needs is always there for that
//! frame, also if it is more than the budget.

mod atlas;
mod contours;
mod glyphs;
mod images;
mod lru;
mod pages;
mod paths;
mod ramps;

pub(crate) use atlas::{Atlas, Key};
pub(crate) use glyphs::{Glyphs, TextRaster, warm_up_glyphs};
pub(crate) use images::Images;
pub(crate) use pages::{Class, Lease, Pages};
pub(crate) use paths::{PathRaster, Paths};
pub(crate) use ramps::ramp;

/// Frames without use after which something is dropped to make room, even within the budget.
pub(crate) const IDLE_FRAMES: u32 = 240;

#[derive(Debug)]
pub(crate) struct Caches {
    pub(crate) atlas: Atlas,
    pub(crate) glyphs: Glyphs,
    pub(crate) paths: Paths,
    pub(crate) images: Images,
}

impl Caches {
    pub(crate) fn new(budget: u64) -> Self {
        let (glyphs, paths, images) = Default::default();
        Self { atlas: Atlas::new(budget), glyphs, paths, images }
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.atlas.pages.bytes() + self.bytes_beside_atlas()
    }

    /// Gets back within the budget. What only serves to make rasters has a share of it at most.
    /// Returns whether all rasters were lost.
    pub(crate) fn end_frame(&mut self) -> bool {
        let budget = self.atlas.pages.budget;
        self.glyphs.end_frame(budget / 4);
        self.paths.end_frame(budget / 8);
        self.images.end_frame(budget / 4);
        self.atlas.end_frame(budget - self.bytes_beside_atlas())
    }

    fn bytes_beside_atlas(&self) -> u64 {
        self.glyphs.bytes() + self.paths.bytes() + self.images.bytes()
    }
}
