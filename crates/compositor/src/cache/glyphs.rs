//! Blocks of text, drawn into the atlas by glyphon.

mod software;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::Vec2;
use glyphon::{
    CacheKey, ColorMode, LayoutGlyph, LayoutRun, Resolution, SwashCache, TextArea, TextAtlas,
    TextBounds, TextRenderer, Viewport, fontdb,
};
use rendernode_text::{RenderFonts, TextBlock};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atlas, Tile};
use crate::PixelRect;
use crate::device::{Action, Commands, Pipelines, Stage, WORKING_FORMAT};

/// What glyphon's two textures take when they are new.
const EMPTY_BYTES: u64 = 256 * 256 * 5;

/// What glyphon uploads for each glyph that it draws.
const VERTEX_BYTES: u64 = 28;

/// Renderers kept for later frames.
const SPARE_BATCHES: usize = 8;

/// A block of text on its way into a tile.
#[derive(Debug)]
pub(crate) struct TextRaster {
    pub(crate) block: Arc<TextBlock>,
    pub(crate) tile: Tile,
    /// Where the block's top left corner lies, from that of the tile.
    pub(crate) offset: Vec2,
    pub(crate) scale: f32,
    pub(crate) color: [u8; 4],
}

#[derive(Default)]
pub(crate) struct Glyphs {
    fonts: RenderFonts,
    in_color: FxHashMap<fontdb::ID, bool>,
    store: Option<Store>,
    pending: Vec<TextRaster>,
    /// This frame's come first.
    batches: Vec<Batch>,
    batches_in_frame: usize,
}

/// glyphon's atlas. It is never trimmed, which could overwrite glyphs that a frame not yet
/// submitted needs. It is dropped whole when it has grown too large.
struct Store {
    atlas: TextAtlas,
    scaler: SwashCache,
    /// glyphon does not tell its size, so that is estimated from the glyphs that went in.
    known: FxHashSet<CacheKey>,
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
        let (device, queue, shaders) =
            (pipelines.device(), pipelines.queue(), pipelines.glyph_shaders());
        Self {
            atlas: TextAtlas::with_color_mode(
                device,
                queue,
                shaders,
                WORKING_FORMAT,
                ColorMode::Web,
            ),
            scaler: SwashCache::new(),
            known: FxHashSet::default(),
            bytes: EMPTY_BYTES,
            max_bytes: u64::from(pipelines.texture_limit()).pow(2) / 4,
        }
    }
}

impl Batch {
    fn new(pipelines: &Pipelines, atlas: &mut TextAtlas) -> Self {
        Self {
            renderer: TextRenderer::new(atlas, pipelines.device(), Default::default(), None),
            viewport: Viewport::new(pipelines.device(), pipelines.glyph_shaders()),
            busy: Arc::default(),
        }
    }
}

impl Glyphs {
    /// Whether any glyph has a colour of its own.
    pub(crate) fn has_colors(&mut self, block: &TextBlock) -> bool {
        let mut glyphs = block.buffer().layout_runs().flat_map(|run| run.glyphs);
        glyphs.any(|glyph| glyph.color_opt.is_some() || self.is_in_color(glyph))
    }

    pub(crate) fn rasterise(&mut self, commands: &mut Commands, mut raster: TextRaster) {
        let mut store = self.store.take().unwrap_or_else(|| Store::new(&commands.pipelines));
        raster.offset.x += raster.nudge();
        for glyph in raster.glyphs() {
            let key = glyph.physical((raster.offset.x, 0.0), raster.scale).cache_key;
            commands.uploads.count(VERTEX_BYTES);
            if store.known.insert(key) {
                // A letter fills about a third of its square, and the atlas about a third of itself.
                let square = (glyph.font_size * raster.scale + 2.0).powi(2) as u64;
                let bytes = if self.is_in_color(glyph) { square * 6 } else { square / 3 };
                store.bytes += bytes * 3;
                commands.uploads.count(bytes);
            }
        }
        self.store = Some(store);
        if !commands.pipelines.is_gles() {
            commands.clear(Stage::Text, raster.tile, [0.0; 4]);
        }
        self.pending.push(raster);
    }

    /// Has glyphon prepare all text of the frame, and plans one draw call for each page.
    pub(crate) fn prepare(
        &mut self,
        atlas: &Atlas,
        commands: &mut Commands,
        encoder: &wgpu::CommandEncoder,
    ) {
        let (Some(store), pipelines) = (&mut self.store, &commands.pipelines) else { return };
        if pipelines.is_gles() {
            for raster in self.pending.drain(..) {
                let Some(page) = atlas.canvas(raster.tile.page) else { continue };
                let pixels = software::draw(&raster, self.fonts.font_system(), &mut store.scaler);
                commands.uploads.write(page.view.texture(), raster.tile.rect, pixels);
            }
        }
        self.pending.sort_unstable_by_key(|raster| raster.tile.page);
        for rasters in self.pending.chunk_by(|a, b| a.tile.page == b.tile.page) {
            let idle = self.batches.iter().position(|batch| !batch.busy.load(Ordering::Acquire));
            let found = idle.unwrap_or_else(|| {
                self.batches.push(Batch::new(pipelines, &mut store.atlas));
                self.batches.len() - 1
            });
            self.batches.swap(found, self.batches_in_frame);
            let batch = &mut self.batches[self.batches_in_frame];
            let busy = batch.busy.clone();
            busy.store(true, Ordering::Release);
            encoder.on_submitted_work_done(move || busy.store(false, Ordering::Release));

            let page = rasters[0].tile.page;
            let rect = atlas.extent(page);
            let resolution = Resolution { width: rect.width(), height: rect.height() };
            batch.viewport.update(pipelines.queue(), resolution);
            let prepared = batch.renderer.prepare(
                pipelines.device(),
                pipelines.queue(),
                self.fonts.font_system(),
                &mut store.atlas,
                &batch.viewport,
                rasters.iter().map(TextRaster::area),
                &mut store.scaler,
            );
            match prepared {
                Ok(()) => {
                    let action = Action::Glyphs { batch: self.batches_in_frame };
                    commands.plan.push(Stage::Text, Tile { page, rect }, action);
                }
                Err(error) => tracing::warn!("more large glyphs than a texture holds: {error}"),
            }
            self.batches_in_frame += 1;
        }
        self.pending.clear();
    }

    pub(crate) fn draw(&self, batch: usize, pass: &mut wgpu::RenderPass<'_>) {
        let (Some(store), batch) = (&self.store, &self.batches[batch]) else { return };
        if let Err(error) = batch.renderer.render(&store.atlas, &batch.viewport, pass) {
            tracing::warn!("text is not drawn: {error}");
        }
    }

    pub(super) fn bytes(&self) -> u64 {
        self.store.as_ref().map_or(0, |store| store.bytes)
    }

    pub(super) fn end_frame(&mut self, limit: u64) {
        self.batches_in_frame = 0;
        self.batches.truncate(SPARE_BATCHES);
        if self.store.take_if(|store| store.bytes > limit.min(store.max_bytes)).is_some() {
            self.in_color.clear();
        }
    }

    fn is_in_color(&mut self, glyph: &LayoutGlyph) -> bool {
        *self.in_color.entry(glyph.font_id).or_insert_with(|| {
            let font = self.fonts.font_system().get_font(glyph.font_id, glyph.font_weight);
            font.is_some_and(|font| {
                font.as_swash().color_palettes().len() + font.as_swash().color_strikes().len() > 0
            })
        })
    }
}

impl TextRaster {
    /// Those that reach into the tile.
    fn lines(&self) -> impl Iterator<Item = LayoutRun<'_>> {
        self.block.buffer().layout_runs().filter(|run| {
            let top = run.line_top * self.scale + self.offset.y;
            top <= self.tile.rect.height() as f32 && top + run.line_height * self.scale >= 0.0
        })
    }

    fn glyphs(&self) -> impl Iterator<Item = &LayoutGlyph> {
        self.lines().flat_map(|run| run.glyphs)
    }

    /// glyphon rounds each glyph to a quarter of a pixel, after adding the tile's place. This shift
    /// keeps them all so far from a tie that the result does not depend on that place.
    fn nudge(&self) -> f32 {
        const STEP: f32 = 1.0 / 2048.0;
        let is_clear = |nudge: &f32| {
            self.glyphs().all(|glyph| {
                let x = (glyph.x + glyph.x_offset * glyph.font_size) * self.scale;
                let quarters = (x + self.offset.x + nudge) * 4.0;
                (quarters - quarters.floor() - 0.5).abs() > 2.0 * STEP
            })
        };
        (0..16).map(|steps| steps as f32 * STEP).find(is_clear).unwrap_or(0.0)
    }

    fn area(&self) -> TextArea<'_> {
        let PixelRect { x0: left, y0: top, x1: right, y1: bottom } = self.tile.rect;
        let [red, green, blue, alpha] = self.color;
        TextArea {
            buffer: self.block.buffer(),
            left: left as f32 + self.offset.x,
            top: top as f32 + self.offset.y,
            scale: self.scale,
            bounds: TextBounds { left, top, right, bottom },
            default_color: glyphon::Color::rgba(red, green, blue, alpha),
            custom_glyphs: &[],
        }
    }
}

/// Draws one pixel with glyphon's pipeline, in a pass on a texture of one pixel.
pub(crate) fn warm_up_glyphs(pipelines: &Pipelines, pass: &mut wgpu::RenderPass<'_>) {
    let Store { mut atlas, mut scaler, .. } = Store::new(pipelines);
    if pipelines.is_gles() {
        return;
    }
    let Batch { mut renderer, mut viewport, .. } = Batch::new(pipelines, &mut atlas);
    viewport.update(pipelines.queue(), Resolution { width: 1, height: 1 });
    let area = TextArea {
        buffer: &glyphon::Buffer::new_empty(glyphon::Metrics::new(1.0, 1.0)),
        left: 0.0,
        top: 0.0,
        scale: 1.0,
        bounds: TextBounds::default(),
        default_color: glyphon::Color(0),
        custom_glyphs: &[glyphon::CustomGlyph { width: 1.0, height: 1.0, ..Default::default() }],
    };
    let content_type = glyphon::ContentType::Mask;
    let prepared = renderer.prepare_with_custom(
        pipelines.device(),
        pipelines.queue(),
        RenderFonts::new().font_system(),
        &mut atlas,
        &viewport,
        [area],
        &mut scaler,
        |_| Some(glyphon::RasterizedCustomGlyph { data: vec![0], content_type }),
    );
    if prepared.is_err() || renderer.render(&atlas, &viewport, pass).is_err() {
        tracing::warn!("the pipeline for text could not be warmed up");
    }
}

impl fmt::Debug for Glyphs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Glyphs").field("bytes", &self.bytes()).finish_non_exhaustive()
    }
}
