//! Outlines as straight segments.

use glam::Vec4;
use lyon::math::point;
use lyon::tessellation::geometry_builder::{BuffersBuilder, Positions, VertexBuffers};
use lyon::tessellation::{FillOptions, FillRule, FillTessellator};
use rendernode_tree::kurbo::{self, PathEl, Point};
use rendernode_tree::peniko::Fill;
use rustc_hash::FxHashMap;

use crate::geometry::Outline;

/// Gives the ends of each segment of some curves. With `closed`, every subpath ends where it began.
pub(super) fn flatten(
    curves: impl IntoIterator<Item = PathEl>,
    tolerance: f64,
    closed: bool,
    mut visit: impl FnMut(Point, Point),
) {
    let (mut start, mut last) = (Point::ZERO, Point::ZERO);
    let curves = curves.into_iter().chain([PathEl::MoveTo(Point::ZERO)]);
    kurbo::flatten(curves, tolerance, |element| {
        let to = match element {
            PathEl::LineTo(to) => return visit(std::mem::replace(&mut last, to), to),
            PathEl::MoveTo(to) => to,
            _ => start,
        };
        if (closed || element == PathEl::ClosePath) && last != start {
            visit(last, start);
        }
        (start, last) = (to, to);
    });
}

/// The edges of an outline enlarged by `scale`, such that they wind once around all that is inside.
///
/// Summed area is exact only for such edges. lyon cuts the outline where it crosses itself and fills
/// it with triangles, whose sides cancel but for those that are wanted.
pub(super) fn untangle(outline: &Outline<'_>, scale: f64, tolerance: f64) -> Vec<Vec4> {
    let mut polygons = lyon::path::Path::svg_builder();
    let enlarged = |at: Point| point((at.x * scale) as f32, (at.y * scale) as f32);
    let mut finite = true;
    kurbo::flatten(&*outline.curves(tolerance), tolerance, |element| {
        finite &= element.end_point().is_none_or(|at| enlarged(at).is_finite());
        match element {
            _ if !finite => {}
            PathEl::MoveTo(at) => drop(polygons.move_to(enlarged(at))),
            PathEl::LineTo(at) => drop(polygons.line_to(enlarged(at))),
            _ => polygons.close(),
        }
    });
    let rule = if outline.rule() == Fill::EvenOdd { FillRule::EvenOdd } else { FillRule::NonZero };
    let options = FillOptions::tolerance(0.05).with_fill_rule(rule);
    let mut mesh = VertexBuffers::<_, u32>::new();
    let mut output = BuffersBuilder::new(&mut mesh, Positions);
    let done = FillTessellator::new().tessellate_path(&polygons.build(), &options, &mut output);
    if done.is_err() || !finite {
        tracing::warn!("a path could not be tessellated, and is not drawn whole: {done:?}");
    }

    let at = |index: u32| mesh.vertices[index as usize];
    let mut sides = FxHashMap::<_, i32>::default();
    for &[a, b, c] in mesh.indices.as_chunks().0 {
        let turn = if (at(b) - at(a)).cross(at(c) - at(a)) < 0.0 { -1 } else { 1 };
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *sides.entry((from.min(to), from.max(to))).or_default() +=
                if from < to { turn } else { -turn };
        }
    }
    let edges = sides.into_iter().flat_map(|((low, high), count)| {
        let (from, to) = if count > 0 { (at(low), at(high)) } else { (at(high), at(low)) };
        std::iter::repeat_n(Vec4::new(from.x, from.y, to.x, to.y), count.unsigned_abs() as usize)
    });
    edges.collect()
}
