//! Paths: tessellated once by lyon, and rasterised into the atlas with supersampling.

use std::hash::{DefaultHasher, Hash, Hasher};

use glam::DVec2;
use lyon::math::point;
use lyon::tessellation::geometry_builder::{BuffersBuilder, Positions, VertexBuffers};
use lyon::tessellation::{FillOptions, FillRule, FillTessellator};
use rendernode_tree::Shape;
use rendernode_tree::kurbo::{
    self, BezPath, Ellipse, PathEl, Point, Rect, Shape as _, Size, Stroke, Vec2,
};
use rendernode_tree::peniko::Fill;

use super::lru::Lru;
use super::{Atlas, Class, Tile};
use crate::PixelRect;
use crate::device::{Action, Commands, Program, Stage, constant_buffer, records};
use crate::geometry::{Bounds, Matrix};

/// Pixels by which a mesh may stray from its curves.
const TOLERANCE: f64 = 0.05;

/// One mesh serves all scales from a power of this times [`FIRST_SCALE`] to the next.
const SCALE_STEP: f64 = 16.0;
const FIRST_SCALE: f64 = 4.0;

/// With more dashes than this a stroke is drawn solid, with a warning.
const MAX_DASHES: f64 = 100_000.0;

/// The side of the tile in which paths are drawn enlarged.
const SCRATCH: i32 = 512;

/// Paths up to this many pixels a side get 64 samples a pixel, and larger ones 16.
const SMALL: f32 = 120.0;

/// The inside of a shape, or a stroke along its edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outline<'a> {
    pub(crate) shape: &'a Shape,
    /// The size that the shape's region resolves against.
    pub(crate) size: Size,
    pub(crate) stroke: Option<&'a Stroke>,
}

impl Outline<'_> {
    pub(crate) fn bounds(&self) -> Bounds {
        let reach = self.stroke.map_or(0.0, |stroke| {
            let pointed = stroke.join == kurbo::Join::Miter && matches!(self.shape, Shape::Path(_));
            let square = [stroke.start_cap, stroke.end_cap].contains(&kurbo::Cap::Square);
            let join = if pointed { stroke.miter_limit } else { 1.0 };
            stroke.width * 0.5 * join.max(if square { std::f64::consts::SQRT_2 } else { 1.0 })
        });
        self.shape.bounds(self.size).inflate(reach, reach).into()
    }

    /// The same for equal outlines, and as good as certainly different for all others.
    pub(crate) fn digest(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        std::mem::discriminant(self.shape).hash(&mut hasher);
        match self.shape {
            Shape::Path(path) => path.id().hash(&mut hasher),
            Shape::Rect(_, radii) => radii.map(f32::to_bits).hash(&mut hasher),
            _ => {}
        }
        let Rect { x0, y0, x1, y1 } = self.shape.bounds(self.size);
        [x0, y0, x1, y1].map(f64::to_bits).hash(&mut hasher);
        if let Some(stroke) = self.stroke {
            [stroke.join as u8, stroke.start_cap as u8, stroke.end_cap as u8].hash(&mut hasher);
            let lengths = [stroke.width, stroke.miter_limit, stroke.dash_offset];
            lengths.iter().chain(&stroke.dash_pattern).for_each(|n| n.to_bits().hash(&mut hasher));
        }
        hasher.finish()
    }

    fn curves(&self, tolerance: f64) -> (BezPath, Fill) {
        let bounds = self.shape.bounds(self.size);
        let (edge, rule) = match self.shape {
            Shape::Path(path) => (path.curves().clone(), path.rule()),
            Shape::Rect(_, radii) => (rounded_rect(bounds, *radii, tolerance), Fill::NonZero),
            _ => {
                let mut oval = Ellipse::from_rect(bounds).to_path(tolerance);
                oval.close_path();
                (oval, Fill::NonZero)
            }
        };
        let Some(mut stroke) = self.stroke.cloned() else { return (edge, rule) };
        let period: f64 = stroke.dash_pattern.iter().sum();
        let dashes = || edge.perimeter(tolerance) / period * stroke.dash_pattern.len() as f64;
        if period > 0.0 && dashes() <= MAX_DASHES {
            // Twice, because a pattern of odd length swaps dashes and gaps when it repeats.
            stroke.dash_offset = stroke.dash_offset.rem_euclid(2.0 * period);
        } else {
            if period > 0.0 {
                tracing::warn!("a stroke with over {MAX_DASHES} dashes is drawn solid");
            }
            stroke.dash_pattern.clear();
        }
        (kurbo::stroke(&edge, &stroke, &Default::default(), tolerance), Fill::NonZero)
    }

    /// Triangles, three points each, of the outline enlarged by `scale`.
    fn tessellate(&self, scale: f64) -> Vec<[f32; 2]> {
        // Finer than this is lost in an `f32` anyway.
        let finest = f64::from(self.bounds().size().max_element()) * 1e-7;
        let tolerance = (TOLERANCE / scale).max(finest);
        let (curves, rule) = self.curves(tolerance);
        let mut polygons = lyon::path::Path::svg_builder();
        let enlarged = |at: Point| point((at.x * scale) as f32, (at.y * scale) as f32);
        let mut finite = true;
        kurbo::flatten(curves, tolerance, |element| {
            finite &= element.end_point().is_none_or(|at| enlarged(at).is_finite());
            match element {
                _ if !finite => {}
                PathEl::MoveTo(at) => drop(polygons.move_to(enlarged(at))),
                PathEl::LineTo(at) => drop(polygons.line_to(enlarged(at))),
                _ => polygons.close(),
            }
        });
        let rule = if rule == Fill::EvenOdd { FillRule::EvenOdd } else { FillRule::NonZero };
        let options = FillOptions::tolerance(TOLERANCE as f32).with_fill_rule(rule);
        let mut mesh = VertexBuffers::<_, u32>::new();
        let mut output = BuffersBuilder::new(&mut mesh, Positions);
        let done = FillTessellator::new().tessellate_path(&polygons.build(), &options, &mut output);
        if done.is_err() || !finite {
            tracing::warn!("a path could not be tessellated, and is not drawn whole: {done:?}");
        }
        mesh.indices.iter().map(|&index| mesh.vertices[index as usize].to_array()).collect()
    }
}

/// Clockwise from the top left. kurbo's own would cut each radius to half of the shorter side.
fn rounded_rect(rect: Rect, radii: [f32; 4], tolerance: f64) -> BezPath {
    use std::f64::consts::FRAC_PI_2;
    let Rect { x0, y0, x1, y1 } = rect;
    let [a, b, c, d] = Shape::fit_radii(radii, rect.size()).map(f64::from);
    let mut path = BezPath::new();
    path.move_to((x0 + a, y0));
    let corners =
        [(x1 - b, y0 + b, b), (x1 - c, y1 - c, c), (x0 + d, y1 - d, d), (x0 + a, y0 + a, a)];
    for ((x, y, radius), quarter) in corners.into_iter().zip([-1.0, 0.0, 1.0, 2.0]) {
        let start = quarter * FRAC_PI_2;
        path.line_to(Point::new(x, y) + Vec2::from_angle(start) * radius);
        if radius > 0.0 {
            let arc = kurbo::Arc::new((x, y), (radius, radius), start, FRAC_PI_2, 0.0);
            path.extend(arc.append_iter(tolerance));
        }
    }
    path.close_path();
    path
}

#[derive(Debug, Default)]
pub(crate) struct Paths {
    /// By digest and step of scale. An outline with no area has no buffer.
    meshes: Lru<(u64, i32), Option<wgpu::Buffer>>,
    scratch: Option<Scratch>,
}

/// The tile in which this frame's paths are drawn enlarged, filled shelf by shelf, round by round.
#[derive(Debug)]
struct Scratch {
    tile: Tile,
    round: u32,
    /// The free end of the current shelf.
    x: i32,
    shelf: std::ops::Range<i32>,
}

impl Scratch {
    fn take(&mut self, width: i32, height: i32) -> Tile {
        if self.x + width > SCRATCH {
            (self.x, self.shelf.start) = (0, self.shelf.end);
        }
        if self.shelf.start + height > SCRATCH {
            (self.round, self.x, self.shelf) = (self.round + 1, 0, 0..0);
        }
        let corner = [self.tile.rect.x0 + self.x, self.tile.rect.y0 + self.shelf.start];
        self.x += width;
        self.shelf.end = self.shelf.end.max(self.shelf.start + height);
        Tile { rect: PixelRect::sized(width as u32, height as u32).offset(corner), ..self.tile }
    }
}

impl Paths {
    /// Fills `tile` with the coverage of `outline`, mapped by `basis`, within `window`. Returns
    /// whether it had to be tessellated.
    pub(crate) fn rasterise(
        &mut self,
        (atlas, commands): (&mut Atlas, &mut Commands),
        outline: &Outline<'_>,
        (basis, window): (&Matrix, PixelRect),
        tile: Tile,
    ) -> bool {
        let largest = basis.magnification(outline.bounds()).max_element();
        let step = (largest / FIRST_SCALE).log(SCALE_STEP).ceil() as i32;
        let (key, scale) = ((outline.digest(), step), FIRST_SCALE * SCALE_STEP.powi(step));
        let kept = self.meshes.get(key);
        let tessellated = kept.is_none();
        let mesh = kept.unwrap_or_else(|| {
            let points = outline.tessellate(scale);
            let bytes = bytemuck::cast_slice::<_, u8>(&points);
            let fits = (1..=commands.pipelines.buffer_limit()).contains(&(bytes.len() as u64));
            let usage = wgpu::BufferUsages::VERTEX;
            let mesh = fits.then(|| constant_buffer(&commands.pipelines, usage, bytes));
            commands.uploads.count(bytes.len() as u64);
            self.meshes.insert(key, mesh.clone(), bytes.len() as u64);
            mesh
        });
        if self.scratch.is_none() {
            let size = PixelRect::sized(SCRATCH as u32, SCRATCH as u32);
            let tile = atlas.borrow(&commands.pipelines, Class::Scratch { odd: false }, size);
            self.scratch = tile.map(|tile| Scratch { tile, round: 0, x: 0, shelf: 0..0 });
        }
        let (Some(points), Some(scratch)) = (mesh, &mut self.scratch) else {
            commands.clear(Stage::Text, tile, [0.0; 4]);
            return tessellated;
        };

        let factor =
            if basis.map_bounds(outline.bounds()).size().max_element() <= SMALL { 4 } else { 2 };
        let from_mesh = *basis * Matrix::scale_then_shift(DVec2::splat(1.0 / scale), DVec2::ZERO);
        for piece in pieces(window, SCRATCH / factor) {
            let enlarged =
                scratch.take(piece.width() as i32 * factor, piece.height() as i32 * factor);
            let origin = [enlarged.rect.x0, enlarged.rect.y0];
            let corner = DVec2::new(piece.x0.into(), piece.y0.into()) * f64::from(factor);
            let matrix = Matrix::scale_then_shift(DVec2::splat(factor.into()), -corner) * from_mesh;
            let [a, b, c, d, e, f] = matrix.coefficients();
            let view = records::view(atlas.extent(enlarged.page), origin);
            let parameters =
                commands.tables.push_parameters([view, [a, b, c, d], [e, f, 0.0, 0.0]]);
            let stage = |resolve| Stage::Paths { round: scratch.round, resolve };
            commands.clear(stage(false), enlarged, [0.0; 4]);
            let mesh = Action::Mesh { points: points.clone(), parameters };
            commands.plan.push(stage(false), enlarged, mesh);

            let to = Tile { rect: piece.offset(window.offset_to(tile.rect)), ..tile };
            let resolve =
                commands.filter(Program::Resolve, (enlarged, to), (origin, [factor; 2]), [0.0; 4]);
            commands.plan.push_with(stage(true), to.page, resolve);
        }
        tessellated
    }

    pub(super) fn bytes(&self) -> u64 {
        self.meshes.bytes()
    }

    pub(super) fn end_frame(&mut self, limit: u64) {
        self.scratch = None;
        self.meshes.end_frame(limit);
    }
}

/// Cuts a rectangle into ones no larger than `side`.
fn pieces(whole: PixelRect, side: i32) -> impl Iterator<Item = PixelRect> {
    (whole.y0..whole.y1).step_by(side as usize).flat_map(move |y0| {
        let piece = move |x0| PixelRect { x0, y0, x1: x0 + side, y1: y0 + side }.intersect(whole);
        (whole.x0..whole.x1).step_by(side as usize).map(piece)
    })
}
