//! Textures that many tiles share, so that drawing them takes few calls and making them few passes.
//!
//! A page that is full doubles, and its tiles stay where they are. So a small scene takes little
//! memory, and a large one still has one page of each class.

use etagere::{AllocId, AtlasAllocator, size2};
use rustc_hash::FxHashMap;

use super::IDLE_FRAMES;
use crate::PixelRect;
use crate::device::{COVERAGE_FORMAT, Canvas, Commands, PageId, Tile, WORKING_FORMAT};

/// The sides of a new page, unless its first tile is larger.
const FIRST_SIDE: u32 = 512;

/// A page made for a large tile is rounded up to this, so that it can serve a similar one next.
const PAGE_STEP: u32 = 128;

/// No page grows beyond this share of the budget, or beyond this many bytes.
const BUDGET_SHARE: u64 = 4;
const MAX_BYTES: u64 = 64 << 20;

/// A pass cannot read the texture that it draws to, so tiles that are made from each other are on
/// pages of different classes. Over the budget, those that are listed first are dropped first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Class {
    Coverage,
    /// Masks and the steps of a blur take turns.
    Scratch {
        odd: bool,
    },
    Blurred,
    /// Layers take turns by how deep they lie in others.
    Layers {
        odd: bool,
    },
    /// Text, paths, images and gradients.
    Rasters,
}

/// The use of a tile, until it is given back or its page is dropped.
#[derive(Debug)]
pub(crate) struct Lease {
    pub(crate) tile: Tile,
    serial: u64,
    region: usize,
    allocation: AllocId,
}

#[derive(Debug)]
pub(crate) struct Pages {
    pub(crate) budget: u64,
    pages: Vec<Option<Page>>,
    /// The tiles that last for this frame only.
    borrowed: Vec<Lease>,
    /// The host's textures, by the id of their image.
    external: FxHashMap<u64, PageId>,
    pages_made: u64,
    pub(super) frame: u64,
}

struct Page {
    canvas: Canvas,
    /// `None` for a texture of the host's.
    class: Option<Class>,
    /// The page as it first was and each half that it gained, with their corners.
    regions: Vec<([i32; 2], AtlasAllocator)>,
    serial: u64,
    used: u64,
}

impl Pages {
    pub(super) fn new(budget: u64) -> Self {
        let (pages, borrowed, external) = Default::default();
        Self { budget, pages, borrowed, external, pages_made: 0, frame: 0 }
    }

    pub(crate) fn canvas(&self, page: PageId) -> Option<&Canvas> {
        Some(&self.page(page)?.canvas)
    }

    /// Whether the tile still has what was drawn to it.
    pub(crate) fn holds(&self, lease: &Lease) -> bool {
        self.page(lease.tile.page).is_some_and(|page| page.serial == lease.serial)
    }

    /// Room the size of `like`.
    pub(crate) fn lease(
        &mut self,
        commands: &mut Commands,
        class: Class,
        like: PixelRect,
    ) -> Option<Lease> {
        let limit = commands.pipelines.texture_limit();
        if like.is_empty() || like.width().max(like.height()) > limit {
            return None;
        }
        self.place(class, like).or_else(|| {
            if self.grow(commands, class, like).is_none() {
                let side =
                    |length: u32| length.next_multiple_of(PAGE_STEP).max(FIRST_SIDE).min(limit);
                let size = [like.width(), like.height()].map(side);
                let format =
                    if class == Class::Coverage { COVERAGE_FORMAT } else { WORKING_FORMAT };
                self.add(Canvas::new(&commands.pipelines, size, format), Some(class));
            }
            self.place(class, like)
        })
    }

    /// The same until the end of the frame.
    pub(crate) fn borrow(
        &mut self,
        commands: &mut Commands,
        class: Class,
        like: PixelRect,
    ) -> Option<Tile> {
        let lease = self.lease(commands, class, like)?;
        self.borrowed.push(lease);
        self.borrowed.last().map(|lease| lease.tile)
    }

    pub(crate) fn give_back(&mut self, Lease { tile, serial, region, allocation }: Lease) {
        let page = self.pages[tile.page.0 as usize].as_mut();
        if let Some(page) = page.filter(|page| page.serial == serial) {
            page.regions[region].1.deallocate(allocation);
            page.used = self.frame;
        }
    }

    pub(crate) fn set_external(&mut self, image: u64, canvas: Option<Canvas>) {
        if let Some(old) = self.external.remove(&image) {
            self.pages[old.0 as usize] = None;
        }
        if let Some(canvas) = canvas {
            let page = self.add(canvas, None);
            self.external.insert(image, page);
        }
    }

    pub(crate) fn external(&self, image: u64) -> Option<Tile> {
        let page = *self.external.get(&image)?;
        Some(Tile { page, rect: self.canvas(page)?.rect() })
    }

    /// Whether any image shows this texture of the host's.
    pub(crate) fn shows(&self, texture: &wgpu::Texture) -> bool {
        let mut canvases = self.external.values().filter_map(|page| self.canvas(*page));
        canvases.any(|canvas| canvas.view.texture() == texture)
    }

    pub(super) fn bytes(&self) -> u64 {
        self.pages.iter().flatten().map(Page::bytes).sum()
    }

    /// Drops pages until they take no more than `limit`. Returns whether those of rasters went.
    pub(super) fn end_frame(&mut self, limit: u64) -> bool {
        while let Some(lease) = self.borrowed.pop() {
            self.give_back(lease);
        }
        let long_ago = self.frame.saturating_sub(IDLE_FRAMES.into());
        self.frame += 1;
        self.drop_pages(|page| page.used < long_ago && page.is_empty());
        while self.bytes() > limit {
            let worth = |page: &Page| (!page.is_empty(), page.class, page.used, page.serial);
            let own = self.pages.iter().flatten().filter(|page| page.class.is_some());
            match own.map(worth).min() {
                Some((true, Some(Class::Rasters), ..)) => {
                    self.drop_pages(|_| true);
                    return true;
                }
                least => self.drop_pages(|page| Some(worth(page)) == least),
            }
        }
        false
    }

    /// Room in the pages as they are. The latest region is tried first, as it is the largest.
    pub(super) fn place(&mut self, class: Class, like: PixelRect) -> Option<Lease> {
        let size = size2(like.width() as i32, like.height() as i32);
        self.pages.iter_mut().zip(0..).find_map(|(page, number)| {
            let page = page.as_mut().filter(|page| page.class == Some(class))?;
            page.regions.iter_mut().enumerate().rev().find_map(|(region, (corner, allocator))| {
                let allocation = allocator.allocate(size)?;
                let rect = PixelRect::sized(like.width(), like.height()).offset(*corner);
                let rect = rect.offset(allocation.rectangle.min.to_array());
                let tile = Tile { page: PageId(number), rect };
                Some(Lease { tile, serial: page.serial, region, allocation: allocation.id })
            })
        })
    }

    /// Doubles the smallest page whose new half would hold `like`.
    fn grow(&mut self, commands: &mut Commands, class: Class, like: PixelRect) -> Option<()> {
        let (most, limit) =
            (MAX_BYTES.min(self.budget / BUDGET_SHARE), commands.pipelines.texture_limit());
        let pages = self.pages.iter_mut().flatten().filter(|page| {
            let (width, height) = (page.canvas.rect().width(), page.canvas.rect().height());
            let fits = like.width() <= width && like.height() <= height;
            let affordable = page.bytes() * 2 <= most && width.min(height) * 2 <= limit;
            page.class == Some(class) && fits && affordable
        });
        let page = pages.min_by_key(|page| page.bytes())?;
        let PixelRect { x1: width, y1: height, .. } = page.canvas.rect();
        let corner = if width <= height { [width, 0] } else { [0, height] };
        let size = [corner[0] + width, corner[1] + height].map(|side| side as u32);
        let larger = Canvas::new(&commands.pipelines, size, page.canvas.view.texture().format());
        if class >= Class::Blurred {
            commands.move_page(&page.canvas, &larger);
        }
        page.canvas = larger;
        page.regions.push((corner, AtlasAllocator::new(size2(width, height))));
        Some(())
    }

    fn add(&mut self, canvas: Canvas, class: Option<Class>) -> PageId {
        let index = self.pages.iter().position(Option::is_none).unwrap_or_else(|| {
            self.pages.push(None);
            self.pages.len() - 1
        });
        let size = size2(canvas.rect().x1, canvas.rect().y1);
        let regions = class.iter().map(|_| ([0; 2], AtlasAllocator::new(size))).collect();
        self.pages_made += 1;
        self.pages[index] =
            Some(Page { canvas, class, regions, serial: self.pages_made, used: self.frame });
        PageId(index as u32)
    }

    fn page(&self, page: PageId) -> Option<&Page> {
        self.pages.get(page.0 as usize)?.as_ref()
    }

    /// The host's textures stay.
    fn drop_pages(&mut self, unwanted: impl Fn(&Page) -> bool) {
        for page in &mut self.pages {
            page.take_if(|page| page.class.is_some() && unwanted(page));
        }
    }
}

impl Page {
    fn is_empty(&self) -> bool {
        self.regions.iter().all(|(_, allocator)| allocator.is_empty())
    }

    fn bytes(&self) -> u64 {
        let texel = self.class.map_or(0, |class| if class == Class::Coverage { 2 } else { 4 });
        self.canvas.rect().area() * texel
    }
}

impl std::fmt::Debug for Page {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Page({:?}, {:?})", self.class, self.canvas.rect())
    }
}
