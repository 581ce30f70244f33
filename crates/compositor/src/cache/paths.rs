//! Paths, rasterised by the area that their edges enclose.
//!
//! However many there are, a frame's paths take one pass on a page of floats, in which each segment
//! is a quad, and one draw that turns the sums into rasters. A large path is cut into upright bands,
//! each only as high as its part of the path, so a long line takes little room.

use std::sync::Arc;

use glam::{Vec2Swizzles, Vec4, Vec4Swizzles};
use rendernode_tree::Shape;
use rendernode_tree::kurbo::{self, Affine, Cap, Join, PathEl, Point};
use rendernode_tree::peniko::Fill;

use super::contours::{flatten, untangle};
use super::lru::Lru;
use super::{Atlas, Class, Key};
use crate::PixelRect;
use crate::device::records::{Segment, pack};
use crate::device::{Action, Commands, PageId, Program, Stage, Step, Tile};
use crate::geometry::{Form, Matrix, Outline};

/// Pixels by which segments may stray from their curves.
const TOLERANCE: f64 = 0.05;

/// One untangled outline serves all scales from a power of this times [`FIRST_SCALE`] to the next.
const SCALE_STEP: f64 = 16.0;
const FIRST_SCALE: f64 = 4.0;

/// Fills and strokes of more curves than this take too long to untangle.
const MAX_UNTANGLED: [usize; 2] = [2048, 256];

/// The width of a band, and the area from which a path is cut into them.
const BAND: i32 = 32;
const BANDED_AREA: u64 = 256 * 256;

/// An outline on a grid of pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PathRaster<'a> {
    pub(crate) outline: &'a Outline<'a>,
    pub(crate) basis: &'a Matrix,
    pub(crate) window: PixelRect,
    /// Whether it may have many tiles. Each then shares a pixel with those on either side.
    pub(crate) banded: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Paths {
    /// Counts the outlines that were untangled.
    pub(crate) tessellated: usize,
    /// By digest and step of scale.
    untangled: Lru<(u64, i32), Arc<[Vec4]>>,
    /// The segments of this frame, by their program and their page.
    pending: Vec<(Program, PageId, Vec<Segment>)>,
    /// Room for the ends of one path's segments, and for its bands.
    ends: Vec<Vec4>,
    bands: Vec<Band>,
}

#[derive(Clone, Copy, Debug)]
struct Band {
    top: f32,
    bottom: f32,
    /// The part of the path that it holds, its tile of coverage, and its list of segments.
    place: Option<(PixelRect, PixelRect, usize)>,
}

impl Paths {
    /// Takes the raster of a path's coverage, as white, and says whether a better one can be made.
    /// A fleeting path is not untangled, and is a little off in the pixels where it crosses itself.
    pub(crate) fn raster(
        &mut self,
        atlas: &mut Atlas,
        commands: &mut Commands,
        raster: PathRaster<'_>,
    ) -> (Key, bool) {
        let PathRaster { outline, basis, window, banded } = raster;
        let (digest, banded) = (outline.digest(), banded && window.area() > BANDED_AREA);
        let exact = Key::of((digest, basis.coefficients().map(f32::to_bits), window, banded));
        if atlas.take(exact) {
            return (exact, false);
        }
        let largest = basis.magnification(outline.bounds()).max_element();
        let step = (largest / FIRST_SCALE).log(SCALE_STEP).ceil() as i32;
        let scale = FIRST_SCALE * SCALE_STEP.powi(step);
        // Finer than this is lost in an `f32` anyway.
        let finest = f64::from(outline.bounds().size().max_element()) * 1e-7;
        let modest = match outline.shape {
            Shape::Path(path) => {
                path.curves().elements().len()
                    <= MAX_UNTANGLED[usize::from(outline.stroke.is_some())]
            }
            _ => true,
        };
        let mut edges = self.untangled.get((digest, step));
        if edges.is_none() && modest && !atlas.fleeting {
            let made: Arc<[_]> = untangle(outline, scale, (TOLERANCE / scale).max(finest)).into();
            self.untangled.insert((digest, step), made.clone(), size_of_val(&*made) as u64);
            (edges, self.tessellated) = (Some(made), self.tessellated + 1);
        }
        let rough = edges.is_none() && modest;
        let key = if rough { Key::of(exact) } else { exact };
        if rough && atlas.take(key) {
            return (key, true);
        }

        let map =
            basis.to_affine().then_translate((-f64::from(window.x0), -f64::from(window.y0)).into());
        self.ends.clear();
        let (half_width, rule) = match edges {
            Some(edges) => {
                let map = map * Affine::scale(1.0 / scale);
                for [x0, y0, x1, y1] in edges.iter().map(|ends| ends.as_dvec4().to_array()) {
                    self.add(map * Point::new(x0, y0), map * Point::new(x1, y1));
                }
                (0.0, Fill::NonZero)
            }
            None => {
                let tolerance = (2.0 * TOLERANCE / largest).max(finest);
                (self.flatten(outline, map, tolerance), outline.rule())
            }
        };
        let width = if banded { BAND } else { window.width() as i32 };
        self.plan((atlas, commands), key, (window, width), half_width, rule);
        (key, rough)
    }

    /// Hands this frame's segments to the device.
    pub(crate) fn finish(&mut self, commands: &mut Commands) {
        self.pending.retain_mut(|(program, page, segments)| {
            let (entries, textures) =
                (commands.tables.segments.extend(segments), [PageId::NONE; 2]);
            let action = Action::Draw { program: *program, textures, entries };
            let used = !segments.is_empty();
            used.then(|| commands.push(Stage::Coverage, *page, Step { page: *page, action }));
            segments.clear();
            used
        });
    }

    pub(super) fn bytes(&self) -> u64 {
        self.untangled.bytes()
    }

    pub(super) fn end_frame(&mut self, limit: u64) {
        self.untangled.end_frame(limit);
    }

    #[inline]
    fn add(&mut self, from: Point, to: Point) {
        let ends = glam::DVec4::new(from.x, from.y, to.x, to.y).as_vec4();
        self.ends.extend(ends.is_finite().then_some(ends));
    }

    /// Takes the segments straight from the curves. Returns half the width of the lines, if they
    /// are those of a round stroke and not the edges around it, and else 0.
    fn flatten(&mut self, outline: &Outline<'_>, map: Affine, tolerance: f64) -> f32 {
        let round = outline.stroke.is_some_and(|stroke| {
            let ends = [stroke.start_cap, stroke.end_cap];
            (stroke.join, ends) == (Join::Round, [Cap::Round; 2])
                && Matrix::from(map).form().has(Form::SIMILAR)
        });
        let add = |from, to| self.add(map * from, map * to);
        if !round {
            flatten(&*outline.curves(tolerance), tolerance, true, add);
            return 0.0;
        }
        let (edge, Some(stroke)) = outline.edge(tolerance) else { return 0.0 };
        let curves: Box<dyn Iterator<Item = PathEl>> = match &stroke.dash_pattern[..] {
            [] => Box::new(edge.iter()),
            dashes => Box::new(kurbo::dash(edge.iter(), stroke.dash_offset, dashes)),
        };
        flatten(curves, tolerance, false, add);
        ((stroke.width * 0.5 * map.determinant().abs().sqrt()) as f32).max(f32::MIN_POSITIVE)
    }

    /// Makes the raster of the segments in `ends`, in bands of this width.
    fn plan(
        &mut self,
        (atlas, commands): (&mut Atlas, &mut Commands),
        key: Key,
        (window, width): (PixelRect, i32),
        half_width: f32,
        rule: Fill,
    ) {
        let Self { ends, bands, pending, .. } = self;
        let (count, own) = (
            window.width().div_ceil(width as u32),
            PixelRect::sized(window.width(), window.height()),
        );
        // A transparent rim, which for a band is the pixel that it shares.
        let reach = 1.0 + if half_width > 0.0 { half_width.max(0.5) } else { 0.0 };
        let cut = Cut { width: width as f32, last: count as usize - 1, reach };
        bands.clear();
        bands.resize(count as usize, Band { top: f32::MAX, bottom: f32::MIN, place: None });
        match &mut bands[..] {
            [only] => (only.top, only.bottom) = (0.0, own.y1 as f32),
            _ => cut.apply(ends, |band, piece| {
                let band = &mut bands[band];
                band.top = band.top.min(piece.yw().min_element() - reach);
                band.bottom = band.bottom.max(piece.yw().max_element() + reach);
            }),
        }
        let part = |(band, index): (&Band, i32)| {
            let [y0, y1] =
                [band.top.floor(), band.bottom.ceil()].map(|y| (y as i32).clamp(0, own.y1));
            let x0 = index * width - 1;
            PixelRect { x0, y0, x1: x0 + width + 2, y1 }
                .intersect(own)
                .offset([window.x0, window.y0])
        };
        atlas.insert(commands, key, bands.iter().zip(0..).map(part));

        let program = if half_width > 0.0 { Program::Lines } else { Program::Edges };
        let tiles: smallvec::SmallVec<[(PixelRect, Tile); 1]> = atlas.tiles(key).collect();
        for (part, to) in tiles {
            let Some(from) = atlas.pages.borrow(commands, Class::Coverage, part) else { continue };
            let settings = [f32::from(rule == Fill::EvenOdd), 0.0, 0.0, 0.0];
            let resolve = Step::filter(Program::Resolve, (from, to), ([0; 2], [1; 2]), settings);
            commands.push(Stage::Rasters, to.page, resolve);
            let list = pending.iter().position(|list| (list.0, list.1) == (program, from.page));
            let list = list.unwrap_or_else(|| {
                pending.push((program, from.page, Vec::new()));
                pending.len() - 1
            });
            let part = part.offset([-window.x0, -window.y0]);
            bands[((part.x0 + 1) / width).min(cut.last as i32) as usize].place =
                Some((part, from.rect, list));
        }
        cut.apply(ends, |band, piece| {
            let Some((part, tile, list)) = bands[band].place else { return };
            // On this grid, what opposite edges add below themselves cancels exactly in 16 bits.
            let ends = ((piece * 256.0).round() / 256.0 - part.bounds().min().xyxy()).to_array();
            if half_width > 0.0 || ends[0] != ends[2] {
                pending[list].2.push(Segment { ends, tile: pack(tile), half_width, padding: 0 });
            }
        });
    }
}

/// Cuts segments into the pieces that matter to each band.
struct Cut {
    width: f32,
    last: usize,
    /// How far from a band a segment still changes it.
    reach: f32,
}

impl Cut {
    #[inline]
    fn apply(&self, segments: &[Vec4], mut visit: impl FnMut(usize, Vec4)) {
        let band = |x: f32| ((x / self.width) as u32 as usize).min(self.last);
        for &ends in segments {
            let (least, most) = (ends.x.min(ends.z), ends.x.max(ends.z));
            for index in band(least - self.reach)..band(most + self.reach) + 1 {
                let left = index as f32 * self.width - self.reach;
                let right = left + self.width + 2.0 * self.reach;
                if left <= least && most <= right {
                    visit(index, ends);
                } else if left < most && least < right {
                    let [x0, y0, x1, y1] = ends.as_dvec4().to_array();
                    let [[a, b], [c, d]] = [ends.x, ends.z].map(|x| {
                        let x = x.clamp(left, right);
                        [x, (y0 + (f64::from(x) - x0) * (y1 - y0) / (x1 - x0)) as f32]
                    });
                    visit(index, Vec4::new(a, b, c, d));
                }
            }
        }
    }
}
