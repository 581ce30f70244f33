//! The rasters of text, paths, images and gradients. Each belongs to its content, not to a node.
//!
//! A raster stays while any drawing has taken it. After that it is idle, and stays until its room
//! is needed, so the pages grow only for what is in use.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Class, Lease, Pages};
use crate::PixelRect;
use crate::device::{Commands, Pixels, Tile};

/// Rasters that have been idle for this many frames, or are fleeting, make room before the others.
const STALE_FRAMES: u64 = 30;

/// A digest of all that decides the pixels of a raster.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key(u64);

impl Key {
    pub(crate) fn of(content: impl Hash) -> Self {
        Self(BuildHasherDefault::<DefaultHasher>::new().hash_one(content))
    }
}

#[derive(Debug)]
pub(crate) struct Atlas {
    pub(crate) pages: Pages,
    /// Whether the rasters that are now made will hardly be asked for again once they are idle.
    pub(crate) fleeting: bool,
    /// Counts the rasters that were made.
    pub(crate) made: usize,
    rasters: FxHashMap<Key, Raster>,
    idle: usize,
}

#[derive(Debug)]
struct Raster {
    /// Each with the part of the raster's plane that it holds.
    tiles: SmallVec<[(PixelRect, Lease); 1]>,
    takers: u32,
    fleeting: bool,
    released: u64,
}

impl Atlas {
    pub(super) fn new(budget: u64) -> Self {
        let rasters = FxHashMap::default();
        Self { pages: Pages::new(budget), fleeting: false, made: 0, rasters, idle: 0 }
    }

    /// Whether the raster is there. It then stays until it is [released](Self::release).
    pub(crate) fn take(&mut self, key: Key) -> bool {
        let Some(raster) = self.rasters.get_mut(&key) else { return false };
        self.idle -= usize::from(raster.takers == 0);
        (raster.takers, raster.fleeting) = (raster.takers + 1, false);
        true
    }

    pub(crate) fn release(&mut self, key: Key) {
        let Some(raster) = self.rasters.get_mut(&key) else { return };
        (raster.takers, raster.released) = (raster.takers - 1, self.pages.frame);
        self.idle += usize::from(raster.takers == 0);
    }

    /// The tiles of a raster, each with the part of its plane that it holds.
    pub(crate) fn tiles(&self, key: Key) -> impl Iterator<Item = (PixelRect, Tile)> {
        let tiles = self.rasters.get(&key).map_or(&[][..], |raster| &raster.tiles);
        tiles.iter().map(|(window, lease)| (*window, lease.tile))
    }

    /// Takes a new raster, with a tile for each window. The caller must fill them.
    pub(super) fn insert(
        &mut self,
        commands: &mut Commands,
        key: Key,
        windows: impl IntoIterator<Item = PixelRect>,
    ) {
        let tile = |window| Some((window, self.lease(commands, window)?));
        let tiles = windows.into_iter().filter_map(tile).collect();
        self.rasters.insert(key, Raster { tiles, takers: 1, fleeting: self.fleeting, released: 0 });
        self.made += 1;
    }

    /// Takes a new raster of pixels from host memory.
    pub(super) fn upload(
        &mut self,
        commands: &mut Commands,
        key: Key,
        window: PixelRect,
        pixels: Pixels,
    ) -> Option<()> {
        self.insert(commands, key, [window]);
        self.tiles(key).next().map(|(_, tile)| commands.upload(tile, pixels))
    }

    /// Returns whether all rasters were lost, in which case none may be released.
    pub(crate) fn end_frame(&mut self, limit: u64) -> bool {
        let lost = self.pages.end_frame(limit);
        if lost {
            (self.rasters, self.idle) = Default::default();
        }
        lost
    }

    fn lease(&mut self, commands: &mut Commands, like: PixelRect) -> Option<Lease> {
        for age in [STALE_FRAMES, 0] {
            // So few would make room for hardly longer than it takes to find them.
            if self.idle * 16 <= self.rasters.len() {
                break;
            } else if let Some(lease) = self.pages.place(Class::Rasters, like) {
                return Some(lease);
            }
            let frame = self.pages.frame;
            let is_old = |raster: &Raster| {
                raster.takers == 0 && (raster.fleeting || raster.released + age <= frame)
            };
            for (_, raster) in self.rasters.extract_if(|_, raster| is_old(raster)) {
                raster.tiles.into_iter().for_each(|(_, lease)| self.pages.give_back(lease));
                self.idle -= 1;
            }
        }
        self.pages.lease(commands, Class::Rasters, like)
    }
}
