//! Textures that many rasters share, so that drawing them takes few calls and making them few passes.

use etagere::{AllocId, AtlasAllocator, size2};
use rustc_hash::FxHashMap;

use super::IDLE_FRAMES;
use crate::PixelRect;
use crate::device::{Canvas, Commands, Owner, Pipelines, Pixels};
use crate::geometry::Matrix;

const SMALLEST_PAGE: u32 = 256;
const LARGEST_PAGE: u32 = 2048;

/// A page made for one large tile is rounded up to this, so that it can serve a similar one next.
const PAGE_STEP: u32 = 128;

/// A texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PageId(u32);

impl PageId {
    /// Any will do.
    pub(crate) const NONE: Self = Self(u32::MAX);
    /// What the tree is drawn to.
    pub(crate) const ROOT: Self = Self(u32::MAX - 1);
    /// The picture that the host lends for backdrop blurs.
    pub(crate) const HOST: Self = Self(u32::MAX - 2);
}

/// A part of a texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tile {
    pub(crate) page: PageId,
    pub(crate) rect: PixelRect,
}

/// A pass cannot read the texture that it draws to, so tiles that are made from each other are on
/// pages of different classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    /// Text, paths, images and gradients.
    Rasters,
    /// Layers take turns by how deep they lie in others.
    Layers {
        odd: bool,
    },
    /// Masks and the steps of a blur take turns too.
    Scratch {
        odd: bool,
    },
    Blurred,
}

/// What a raster shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    /// With no colour it is white, and gets its colour when it is drawn.
    Text {
        block: u64,
        color: Option<[u8; 4]>,
    },
    Path(u64),
    Image {
        id: u64,
        levels: [u8; 2],
    },
    Ramp(u64),
    /// `settings` are the bits of whatever else decides its pixels.
    Layer {
        owner: Owner,
        version: u32,
        odd: bool,
        settings: [u32; 2],
    },
}

/// All that decides the pixels of a raster.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    source: Source,
    basis: [u32; 9],
    window: PixelRect,
}

impl Key {
    /// For `source` mapped by `basis`, of which `window` is kept.
    pub(crate) fn new(source: Source, basis: &Matrix, window: PixelRect) -> Self {
        // Adding zero makes a negative zero positive.
        let basis = basis.0.to_cols_array().map(|entry| (entry as f32 + 0.0).to_bits());
        Self { source, basis, window }
    }
}

impl From<Source> for Key {
    fn from(source: Source) -> Self {
        Self { source, basis: [0; 9], window: PixelRect::default() }
    }
}

/// Names a raster for as long as it stays where it was put.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Receipt {
    key: Key,
    made: u64,
}

#[derive(Debug)]
pub(crate) struct Atlas {
    pub(crate) budget: u64,
    pages: Vec<Option<Page>>,
    kept: FxHashMap<Key, Entry>,
    /// The tiles that last for this frame only.
    transient: Vec<(Tile, AllocId)>,
    /// The host's textures, by the id of their image.
    external: FxHashMap<u64, PageId>,
    /// For the rasters that were used since they were asked for.
    receipts: Option<Vec<Receipt>>,
    frame: u64,
}

struct Page {
    canvas: Canvas,
    /// `None` for a texture of the host's.
    room: Option<(Class, AtlasAllocator)>,
    used: u64,
}

#[derive(Debug)]
struct Entry {
    tile: Tile,
    allocation: AllocId,
    class: Class,
    /// The frames in which it was made, and last used.
    made: u64,
    used: u64,
}

impl Atlas {
    pub(super) fn new(budget: u64) -> Self {
        let (pages, kept, transient, external) = Default::default();
        Self { budget, pages, kept, transient, external, receipts: None, frame: 0 }
    }

    pub(crate) fn canvas(&self, page: PageId) -> Option<&Canvas> {
        Some(&self.pages.get(page.0 as usize)?.as_ref()?.canvas)
    }

    /// All of a page, or nothing if there is no such page.
    pub(crate) fn extent(&self, page: PageId) -> PixelRect {
        self.canvas(page).map(Canvas::rect).unwrap_or_default()
    }

    /// A raster that is kept, which then stays for this frame.
    pub(crate) fn find(&mut self, key: &Key) -> Option<Tile> {
        let &Entry { tile, made, .. } = self.touch(key)?;
        self.receipts.iter_mut().for_each(|receipts| receipts.push(Receipt { key: *key, made }));
        Some(tile)
    }

    /// Whether a raster is still in its place. It then stays for this frame.
    pub(crate) fn renew(&mut self, receipt: &Receipt) -> bool {
        self.touch(&receipt.key).is_some_and(|entry| entry.made == receipt.made)
    }

    /// Begins to note the rasters that are used. Returns what `end_receipts` needs to go back.
    pub(crate) fn begin_receipts(&mut self) -> Option<Vec<Receipt>> {
        self.receipts.replace(Vec::new())
    }

    pub(crate) fn end_receipts(&mut self, outer: Option<Vec<Receipt>>) -> Vec<Receipt> {
        std::mem::replace(&mut self.receipts, outer).unwrap_or_default()
    }

    /// Room the size of `like` for a raster that was not found. The caller must fill it.
    pub(crate) fn insert(
        &mut self,
        pipelines: &Pipelines,
        key: Key,
        class: Class,
        like: PixelRect,
    ) -> Option<Tile> {
        let (tile, allocation) = self.allocate(pipelines, class, like)?;
        let made = self.frame;
        self.kept.insert(key, Entry { tile, allocation, class, made, used: made });
        self.receipts.iter_mut().for_each(|receipts| receipts.push(Receipt { key, made }));
        Some(tile)
    }

    /// Keeps pixels from host memory.
    pub(super) fn upload(
        &mut self,
        commands: &mut Commands,
        key: Key,
        like: PixelRect,
        pixels: Pixels,
    ) -> Option<Tile> {
        let tile = self.insert(&commands.pipelines, key, Class::Rasters, like)?;
        commands.uploads.write(self.canvas(tile.page)?.view.texture(), tile.rect, pixels);
        Some(tile)
    }

    /// Room the size of `like`, until the end of the frame.
    pub(crate) fn borrow(
        &mut self,
        pipelines: &Pipelines,
        class: Class,
        like: PixelRect,
    ) -> Option<Tile> {
        let (tile, allocation) = self.allocate(pipelines, class, like)?;
        self.transient.push((tile, allocation));
        Some(tile)
    }

    /// Drops a raster that this frame has not used, and that none will ask for again.
    pub(crate) fn release(&mut self, key: &Key) {
        if let Some(entry) = self.kept.remove(key) {
            free(&mut self.pages, entry.tile, entry.allocation);
        }
    }

    /// Drops all but the host's textures.
    pub(crate) fn clear(&mut self) {
        self.transient.clear();
        self.drop_pages(|_| true);
    }

    pub(crate) fn set_external(&mut self, image: u64, canvas: Option<Canvas>) {
        if let Some(old) = self.external.remove(&image) {
            self.pages[old.0 as usize] = None;
        }
        if let Some(canvas) = canvas {
            let page = self.add_page(Page { canvas, room: None, used: self.frame });
            self.external.insert(image, page);
        }
    }

    pub(crate) fn external(&self, image: u64) -> Option<Tile> {
        let page = *self.external.get(&image)?;
        Some(Tile { page, rect: self.extent(page) })
    }

    /// Whether any image shows this texture of the host's.
    pub(crate) fn shows(&self, texture: &wgpu::Texture) -> bool {
        let mut canvases = self.external.values().filter_map(|page| self.canvas(*page));
        canvases.any(|canvas| canvas.view.texture() == texture)
    }

    pub(super) fn bytes(&self) -> u64 {
        self.own_pages().map(|page| page.canvas.rect().area() * 4).sum()
    }

    pub(super) fn end_frame(&mut self, limit: u64) {
        for (tile, allocation) in self.transient.drain(..) {
            free(&mut self.pages, tile, allocation);
        }
        let long_ago = self.frame.saturating_sub(IDLE_FRAMES.into());
        self.drop_pages(|page| page.is_empty() && page.used < long_ago);
        while self.bytes() > limit {
            let worth = |page: &Page| (!page.is_empty(), page.used);
            let mut least = self.own_pages().map(worth).min();
            self.drop_pages(|page| least.take_if(|least| *least == worth(page)).is_some());
        }
        self.frame += 1;
    }

    fn touch(&mut self, key: &Key) -> Option<&Entry> {
        let entry = self.kept.get_mut(key)?;
        entry.used = self.frame;
        self.pages[entry.tile.page.0 as usize].as_mut()?.used = self.frame;
        Some(entry)
    }

    fn own_pages(&self) -> impl Iterator<Item = &Page> {
        self.pages.iter().flatten().filter(|page| page.room.is_some())
    }

    fn drop_pages(&mut self, mut unwanted: impl FnMut(&Page) -> bool) {
        let mut lost_tiles = false;
        for slot in &mut self.pages {
            let dropped = slot.take_if(|page| page.room.is_some() && unwanted(page));
            lost_tiles |= dropped.is_some_and(|page| !page.is_empty());
        }
        if lost_tiles {
            self.kept.retain(|_, entry| self.pages[entry.tile.page.0 as usize].is_some());
        }
    }

    fn allocate(
        &mut self,
        pipelines: &Pipelines,
        class: Class,
        like: PixelRect,
    ) -> Option<(Tile, AllocId)> {
        let limit = pipelines.texture_limit();
        if like.is_empty() || like.width().max(like.height()) > limit {
            return None;
        }
        if let Some(found) = self.place(class, like) {
            return Some(found);
        }
        // Within the budget only what is idle makes room; beyond it, anything of an earlier frame.
        let page = self.next_page(class, like, limit);
        let youngest = if self.bytes() + page.area() * 4 > self.budget { 1 } else { IDLE_FRAMES };
        let ages = std::iter::successors(Some(IDLE_FRAMES), |age| Some(age / 3));
        for age in ages.take_while(|age| *age > youngest).chain([youngest]) {
            if self.evict(class, age.into())
                && let Some(found) = self.place(class, like)
            {
                return Some(found);
            }
        }
        let canvas = Canvas::new(pipelines, page.width(), page.height());
        let room = Some((class, AtlasAllocator::new(size2(page.x1, page.y1))));
        self.add_page(Page { canvas, room, used: self.frame });
        self.place(class, like)
    }

    /// Tries the latest page first, which is the largest and has most room.
    fn place(&mut self, class: Class, like: PixelRect) -> Option<(Tile, AllocId)> {
        let size = size2(like.width() as i32, like.height() as i32);
        self.pages.iter_mut().enumerate().rev().find_map(|(index, page)| {
            let page = page.as_mut()?;
            let (_, allocator) = page.room.as_mut().filter(|(own, _)| *own == class)?;
            let allocation = allocator.allocate(size)?;
            page.used = self.frame;
            let rect = PixelRect::sized(like.width(), like.height())
                .offset(allocation.rectangle.min.to_array());
            Some((Tile { page: PageId(index as u32), rect }, allocation.id))
        })
    }

    /// Returns whether there was anything this old.
    fn evict(&mut self, class: Class, age: u64) -> bool {
        let old =
            self.kept.extract_if(|_, entry| entry.class == class && self.frame - entry.used >= age);
        old.map(|(_, entry)| free(&mut self.pages, entry.tile, entry.allocation)).count() > 0
    }

    /// Each page of a class is larger than the last, so that a small scene takes little memory and
    /// a large one few textures.
    fn next_page(&self, class: Class, like: PixelRect, limit: u32) -> PixelRect {
        let count = self
            .own_pages()
            .filter(|page| matches!(page.room, Some((own, _)) if own == class))
            .count();
        let first = if class == Class::Rasters { 1024 } else { 512 };
        let affordable = 1 << (self.budget / 16).max(1).isqrt().min(LARGEST_PAGE.into()).ilog2();
        let side = (first << count.min(2)).min(affordable).max(SMALLEST_PAGE).min(limit);
        let fit = |length: u32| length.next_multiple_of(PAGE_STEP).min(limit);
        match like.width().max(like.height()) <= side {
            true => PixelRect::sized(side, side),
            false => PixelRect::sized(fit(like.width()), fit(like.height().max(side / 2))),
        }
    }

    fn add_page(&mut self, page: Page) -> PageId {
        let index = self.pages.iter().position(Option::is_none).unwrap_or_else(|| {
            self.pages.push(None);
            self.pages.len() - 1
        });
        self.pages[index] = Some(page);
        PageId(index as u32)
    }
}

fn free(pages: &mut [Option<Page>], tile: Tile, allocation: AllocId) {
    if let Some(Page { room: Some((_, allocator)), .. }) = &mut pages[tile.page.0 as usize] {
        allocator.deallocate(allocation);
    }
}

impl Page {
    fn is_empty(&self) -> bool {
        self.room.as_ref().is_some_and(|(_, allocator)| allocator.is_empty())
    }
}

impl std::fmt::Debug for Page {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Page({:?})", self.canvas.rect())
    }
}
