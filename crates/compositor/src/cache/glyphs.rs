//! Blocks of text, drawn into the atlas by glyphon.
//!
//! Each glyph is placed here, within its tile, and handed to glyphon as a custom glyph on whole
//! pixels. So a raster does not depend on where its tile lies, and a block needs no `Buffer`.

mod software;

use std::fmt;
use std::hash::{BuildHasher, DefaultHasher, Hasher};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::Vec2;
use glyphon::{
    Buffer, CacheKey, ColorMode, ContentType, CustomGlyph, LayoutGlyph, Metrics, PrepareError,
    RasterizedCustomGlyph, Resolution, SwashCache, SwashContent, SwashImage, TextArea, TextAtlas,
    TextBounds, TextRenderer, Viewport, fontdb,
};
use rendernode_text::{RenderFonts, TextBlock};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Atlas, Key};
use crate::PixelRect;
use crate::device::{Action, Commands, Pipelines, Stage, Step, Tile, WORKING_FORMAT};
use crate::geometry::Bounds;

/// What glyphon's two textures take when they are new.
const EMPTY_BYTES: u64 = 256 * 256 * 5;

/// What glyphon uploads for each glyph that it draws.
const VERTEX_BYTES: u64 = 28;

/// Renderers kept for later frames.
const SPARE_BATCHES: usize = 8;

/// Equal blocks of up to this many glyphs share their rasters. Longer ones are hardly ever equal.
const MAX_SHARED: usize = 48;

/// With its baseline.
type Glyph = (f32, LayoutGlyph);

/// A block of text on a grid of pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TextRaster<'a> {
    pub(crate) block: &'a TextBlock,
    pub(crate) scale: f32,
    /// Where the block's left edge lies. Its top is at 0.
    pub(crate) left: f32,
    pub(crate) window: PixelRect,
    pub(crate) color: [u8; 4],
}

#[derive(Default)]
pub(crate) struct Glyphs {
    /// Counts the glyphs that were rasterised.
    pub(crate) made: usize,
    fonts: RenderFonts,
    in_color: FxHashMap<fontdb::ID, bool>,
    store: Option<Store>,
    /// The tiles of this frame, each with its part of `placed`.
    pending: Vec<(Tile, Range<usize>)>,
    placed: Vec<CustomGlyph>,
    /// Room for the glyphs of a block.
    first: Vec<Glyph>,
    /// This frame's come first.
    batches: Vec<Batch>,
    batches_in_frame: usize,
}

/// The glyphs and glyphon's atlas of them. That is never trimmed, which could overwrite glyphs that
/// a frame not yet submitted needs. All is dropped when it has grown too large.
struct Store {
    atlas: Option<TextAtlas>,
    scaler: SwashCache,
    /// The index among the `images`, for a glyph that has pixels.
    known: FxHashMap<CacheKey, Option<u16>>,
    images: Vec<SwashImage>,
    /// glyphon does not tell its size, so that is estimated from the glyphs that went in.
    bytes: u64,
    /// Well below what one texture holds.
    max_bytes: u64,
}

/// The text of one frame for one page.
struct Batch {
    renderer: TextRenderer,
    viewport: Viewport,
    /// Preparing overwrites the renderer's buffer, so it waits until the GPU is done with it.
    busy: Arc<AtomicBool>,
}

impl Store {
    fn new(pipelines: &Pipelines) -> Self {
        let atlas = (!pipelines.is_gles()).then(|| {
            let (device, queue) = (pipelines.device(), pipelines.queue());
            let shaders = pipelines.glyph_shaders();
            TextAtlas::with_color_mode(device, queue, shaders, WORKING_FORMAT, ColorMode::Web)
        });
        let (known, images) = Default::default();
        let max_bytes = u64::from(pipelines.texture_limit()).pow(2) / 4;
        Self { atlas, scaler: SwashCache::new(), known, images, bytes: EMPTY_BYTES, max_bytes }
    }
}

impl Glyphs {
    /// Takes the raster of a block, and says whether it has its colours. Text of one colour is kept
    /// white, so that a change of colour costs nothing.
    pub(crate) fn raster(
        &mut self,
        atlas: &mut Atlas,
        commands: &mut Commands,
        raster: TextRaster<'_>,
    ) -> (Key, bool) {
        let TextRaster { block, scale, left, window, .. } = raster;
        // Of a long block, only as many are read as tell that it is long.
        let (mut first, mut rest) = (std::mem::take(&mut self.first), block.glyphs());
        first.clear();
        first.extend(rest.by_ref().take(MAX_SHARED + 1));
        let identity = if first.len() > MAX_SHARED { block.id() } else { digest(&first) };
        let white = Key::of((identity, [scale, left].map(f32::to_bits), window));
        let taken = self.take_or_make((atlas, commands), white, raster, (&mut first, rest));
        self.first = first;
        taken
    }

    fn take_or_make(
        &mut self,
        (atlas, commands): (&mut Atlas, &mut Commands),
        white: Key,
        raster: TextRaster<'_>,
        (glyphs, rest): (&mut Vec<Glyph>, impl Iterator<Item = Glyph>),
    ) -> (Key, bool) {
        let TextRaster { window, color, .. } = raster;
        if atlas.take(white) {
            return (white, false);
        }
        glyphs.extend(rest);
        let mut faces =
            glyphs.chunk_by(|(_, a), (_, b)| (a.font_id, a.color_opt) == (b.font_id, b.color_opt));
        let colored = faces.any(|alike| self.has_color(&alike[0].1));
        let key = if colored { Key::of((white, color)) } else { white };
        if !(colored && atlas.take(key)) {
            atlas.insert(commands, key, [window]);
            let color = if colored { color } else { [u8::MAX; 4] };
            if let Some((_, tile)) = atlas.tiles(key).next() {
                self.place(commands, TextRaster { color, ..raster }, glyphs, tile);
            }
        }
        (key, colored)
    }

    /// Has glyphon prepare all text of the frame, and plans one draw call for each page.
    pub(crate) fn finish(
        &mut self,
        atlas: &Atlas,
        commands: &mut Commands,
        encoder: &wgpu::CommandEncoder,
    ) {
        let mut pending = std::mem::take(&mut self.pending);
        pending.sort_unstable_by_key(|(tile, _)| tile.page);
        for tiles in pending.chunk_by(|a, b| a.0.page == b.0.page) {
            let page = tiles[0].0.page;
            let Some(canvas) = atlas.pages.canvas(page) else { continue };
            match self.prepare(&commands.pipelines, canvas.rect(), tiles) {
                Ok(batch) => {
                    let busy = self.batches[batch].busy.clone();
                    encoder.on_submitted_work_done(move || busy.store(false, Ordering::Release));
                    let action = Action::Glyphs { batch };
                    commands.push(Stage::Rasters, page, Step { page, action });
                }
                Err(error) => tracing::warn!("more large glyphs than a texture holds: {error}"),
            }
        }
        pending.clear();
        self.pending = pending;
        self.placed.clear();
    }

    pub(crate) fn draw(&self, batch: usize, pass: &mut wgpu::RenderPass<'_>) {
        let Some(atlas) = self.store.as_ref().and_then(|store| store.atlas.as_ref()) else {
            return;
        };
        let Batch { renderer, viewport, .. } = &self.batches[batch];
        if let Err(error) = renderer.render(atlas, viewport, pass) {
            tracing::warn!("text is not drawn: {error}");
        }
    }

    pub(super) fn bytes(&self) -> u64 {
        self.store.as_ref().map_or(0, |store| store.bytes)
    }

    pub(super) fn end_frame(&mut self, limit: u64) {
        self.batches_in_frame = 0;
        self.batches.truncate(SPARE_BATCHES);
        self.first.clear();
        self.first.shrink_to(2 * MAX_SHARED);
        let is_full = |store: &mut Store| {
            store.bytes > limit.min(store.max_bytes)
                || store.known.len() > usize::from(u16::MAX / 4)
        };
        if self.store.take_if(is_full).is_some() {
            self.in_color.clear();
        }
    }

    /// Finds the glyphs of a tile and their places on its page.
    fn place(
        &mut self,
        commands: &mut Commands,
        raster: TextRaster<'_>,
        glyphs: &[Glyph],
        tile: Tile,
    ) {
        let TextRaster { scale, left, window, color: [red, green, blue, alpha], .. } = raster;
        let store = self.store.get_or_insert_with(|| Store::new(&commands.pipelines));
        let (first, [x, y]) = (self.placed.len(), window.offset_to(tile.rect));
        for (line_y, glyph) in glyphs {
            let (at, baseline) =
                (glyph.physical((left, 0.0), scale), (line_y * scale).round() as i32);
            let origin = Vec2::new(at.x as f32, baseline as f32);
            let near =
                Bounds::from_corners(origin, origin).inflate(glyph.font_size * scale * 4.0 + 2.0);
            if !near.intersects(window.bounds()) {
                continue;
            }
            let id = *store.known.entry(at.cache_key).or_insert_with(|| {
                let image = store.scaler.get_image_uncached(self.fonts.font_system(), at.cache_key);
                let image = image.filter(|image| !image.data.is_empty())?;
                let id = u16::try_from(store.images.len())
                    .inspect_err(|_| tracing::warn!("a frame has too many different glyphs"));
                // Its own copy, and an atlas that is about a third full.
                store.bytes += image.data.len() as u64 * 4;
                commands.other_bytes += image.data.len() as u64;
                store.images.push(image);
                self.made += 1;
                id.ok()
            });
            self.placed.extend(id.map(|id| {
                let place = store.images[usize::from(id)].placement;
                CustomGlyph {
                    id,
                    left: (x + at.x + place.left) as f32,
                    top: (y + baseline + at.y - place.top) as f32,
                    width: place.width as f32,
                    height: place.height as f32,
                    color: glyph.color_opt.or(Some(glyphon::Color::rgba(red, green, blue, alpha))),
                    snap_to_physical_pixel: true,
                    metadata: 0,
                }
            }));
        }
        if store.atlas.is_none() {
            return commands
                .upload(tile, software::draw(tile.rect, &self.placed[first..], &store.images));
        }
        commands.other_bytes += VERTEX_BYTES * (self.placed.len() - first) as u64;
        commands.clear(Stage::Rasters, tile, [0.0; 4]);
        self.pending.push((tile, first..self.placed.len()));
    }

    /// Returns the number of the batch that draws these tiles of a page.
    fn prepare(
        &mut self,
        pipelines: &Pipelines,
        page: PixelRect,
        tiles: &[(Tile, Range<usize>)],
    ) -> Result<usize, PrepareError> {
        let Some(Store { atlas: Some(atlas), scaler, images, .. }) = &mut self.store else {
            return Err(PrepareError::AtlasFull);
        };
        let (device, queue, number) =
            (pipelines.device(), pipelines.queue(), self.batches_in_frame);
        let is_idle = |batch: &Batch| !batch.busy.load(Ordering::Acquire);
        let idle = self.batches.iter().position(is_idle).unwrap_or_else(|| {
            let renderer = TextRenderer::new(atlas, device, Default::default(), None);
            let viewport = Viewport::new(device, pipelines.glyph_shaders());
            self.batches.push(Batch { renderer, viewport, busy: Arc::default() });
            self.batches.len() - 1
        });
        self.batches.swap(idle, number);
        let Batch { renderer, viewport, busy } = &mut self.batches[number];
        viewport.update(queue, Resolution { width: page.width(), height: page.height() });

        let buffer = &Buffer::new_empty(Metrics::new(1.0, 1.0));
        let areas = tiles.iter().map(|(tile, glyphs)| {
            let PixelRect { x0: left, y0: top, x1: right, y1: bottom } = tile.rect;
            TextArea {
                buffer,
                left: 0.0,
                top: 0.0,
                scale: 1.0,
                bounds: TextBounds { left, top, right, bottom },
                default_color: glyphon::Color(0),
                custom_glyphs: &self.placed[glyphs.clone()],
            }
        });
        let fonts = self.fonts.font_system();
        renderer.prepare_with_custom(
            device,
            queue,
            fonts,
            atlas,
            viewport,
            areas,
            scaler,
            |asked| {
                let SwashImage { content, data, .. } = images.get(usize::from(asked.id))?;
                let in_color = *content == SwashContent::Color;
                let content_type = if in_color { ContentType::Color } else { ContentType::Mask };
                Some(RasterizedCustomGlyph { data: data.clone(), content_type })
            },
        )?;
        busy.store(true, Ordering::Release);
        self.batches_in_frame += 1;
        Ok(number)
    }

    fn has_color(&mut self, glyph: &LayoutGlyph) -> bool {
        glyph.color_opt.is_some()
            || *self.in_color.entry(glyph.font_id).or_insert_with(|| {
                let font = self.fonts.font_system().get_font(glyph.font_id, glyph.font_weight);
                font.is_some_and(|font| {
                    let font = font.as_swash();
                    font.color_palettes().len() + font.color_strikes().len() > 0
                })
            })
    }
}

/// The same for glyphs that look the same.
fn digest(glyphs: &[Glyph]) -> u64 {
    let mut hasher = DefaultHasher::new();
    for (line_y, glyph) in glyphs {
        let size = glyph.font_size;
        let place = [glyph.x + glyph.x_offset * size, glyph.y - glyph.y_offset * size, *line_y];
        let look = (
            glyph.font_id,
            glyph.font_weight,
            glyph.cache_key_flags,
            glyph.color_opt,
            size.to_bits(),
        );
        let [x, y, line_y] = place.map(|length| u64::from(length.to_bits()));
        let words =
            [FxBuildHasher.hash_one(look), x << 32 | y, line_y << 32 | u64::from(glyph.glyph_id)];
        hasher.write(bytemuck::cast_slice(&words));
    }
    hasher.finish()
}

/// Draws one pixel with glyphon's pipeline, in a pass on a texture of one pixel.
pub(crate) fn warm_up_glyphs(pipelines: &Pipelines, pass: &mut wgpu::RenderPass<'_>) {
    let (mut store, rect) = (Store::new(pipelines), PixelRect::sized(1, 1));
    store.images.push(SwashImage { data: vec![0], ..SwashImage::new() });
    let placed = vec![CustomGlyph { width: 1.0, height: 1.0, ..Default::default() }];
    let mut glyphs = Glyphs { store: Some(store), placed, ..Glyphs::default() };
    let tile = Tile { page: crate::device::PageId::NONE, rect };
    if let Ok(batch) = glyphs.prepare(pipelines, rect, &[(tile, 0..1)]) {
        glyphs.draw(batch, pass);
    }
}

impl fmt::Debug for Glyphs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Glyphs").field("bytes", &self.bytes()).finish_non_exhaustive()
    }
}
