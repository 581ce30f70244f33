//! Cuts the paths of a vector into pieces that do not overlap.
//!
//! Android draws a vector into a bitmap, and then tints and fades that. A display list fades path by
//! path, which comes to the same only where no path lies on another.

use std::sync::Arc;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule::{self, Difference, Intersect, Subject, Union};
use i_overlay::float::single::SingleFloatOverlay;
use rendernode_content::{VectorGroup, VectorPath};
use rendernode_tree::Color;
use rendernode_tree::kurbo::{self, BezPath, PathEl, Rect, Shape};
use rendernode_tree::peniko::Fill;

/// The corners that may be worked through for one vector.
const BUDGET: usize = 200_000;
const TOO_INTRICATE: &str = "it is too intricate";

pub(super) type Area = (BezPath, Fill);

/// A fill or a stroke, in the viewport.
pub(super) struct Mark {
    pub(super) area: Area,
    pub(super) clips: Vec<Arc<Area>>,
    /// `None` for a gradient or a colour list.
    pub(super) color: Option<Color>,
}

/// Closed outlines. Those of holes run the other way round.
type Polygons = Vec<Vec<[f64; 2]>>;

/// Whether a box is small enough to be worked on to within `tolerance`.
pub(super) fn is_near(bounds: Rect, tolerance: f64) -> bool {
    [bounds.x0, bounds.y0, bounds.x1, bounds.y1].iter().all(|edge| edge.abs() < tolerance * 1e6)
}

/// The pieces, or `None` if the marks do not overlap. Under a tint, only their alphas differ.
pub(super) fn resolve(
    marks: &[Mark],
    is_tinted: bool,
    tolerance: f64,
) -> Result<Option<VectorGroup>, &'static str> {
    let marks: Vec<_> =
        marks.iter().filter(|it| it.color.is_none_or(|color| color.components[3] > 0.0)).collect();
    if marks.len() < 2 {
        return Ok(None);
    }
    let mut cutter = Cutter { tolerance, spent: 0 };
    let (mut pieces, mut overlaps) = (Vec::<(Color, Polygons)>::new(), false);
    for mark in &marks {
        let own = mark.color.unwrap_or(Color::BLACK);
        let own = if is_tinted { Color::BLACK.with_alpha(own.components[3]) } else { own };
        let mut bare = cutter.polygons(&mark.area)?;
        for clip in &mark.clips {
            let clip = cutter.polygons(clip)?;
            bare = cutter.combine(&bare, Intersect, &clip)?;
        }
        let mut added = Vec::new();
        for (color, piece) in &mut pieces {
            let shared = cutter.combine(piece, Intersect, &bare)?;
            if !shared.is_empty() {
                overlaps |= curves(&shared).area().abs() > tolerance * tolerance;
                let mixed = over(own, *color);
                if mixed != *color {
                    let rest = cutter.combine(piece, Difference, &bare)?;
                    if mixed != own {
                        bare = cutter.combine(&bare, Difference, piece)?;
                        added.push((mixed, shared));
                    }
                    *piece = rest;
                } else if mixed != own {
                    bare = cutter.combine(&bare, Difference, piece)?;
                }
            }
        }
        for (color, area) in added.into_iter().chain([(own, bare)]) {
            match pieces.iter_mut().find(|piece| piece.0 == color) {
                Some((_, piece)) => *piece = cutter.combine(piece, Union, &area)?,
                None => pieces.push((color, area)),
            }
        }
    }
    if overlaps && marks.iter().any(|mark| mark.color.is_none()) {
        return Err("some have a gradient or a colour list");
    }
    let paths =
        pieces.iter().map(|(color, piece)| VectorPath::new(curves(piece)).with_fill(*color));
    Ok(overlaps.then(|| paths.fold(VectorGroup::new(), VectorGroup::with_path)))
}

fn over(top: Color, bottom: Color) -> Color {
    let (above, below) = (top.premultiply(), bottom.premultiply());
    match top.components[3] {
        1.0.. => top,
        alpha => (above + below * (1.0 - alpha)).un_premultiply(),
    }
}

fn curves(polygons: &Polygons) -> BezPath {
    let outline = |corners: &Vec<[f64; 2]>| {
        let step = |(index, &[x, y]): (usize, &[f64; 2])| match index {
            0 => PathEl::MoveTo((x, y).into()),
            _ => PathEl::LineTo((x, y).into()),
        };
        corners.iter().enumerate().map(step).chain([PathEl::ClosePath]).collect::<Vec<_>>()
    };
    polygons.iter().flat_map(outline).collect()
}

struct Cutter {
    tolerance: f64,
    spent: usize,
}

impl Cutter {
    fn polygons(&mut self, (curves, rule): &Area) -> Result<Polygons, &'static str> {
        if !curves.is_finite()
            || !is_near(curves.control_box(), self.tolerance)
            || curves.elements().len() > BUDGET / 100
        {
            return Err(TOO_INTRICATE);
        }
        let mut polygons = Polygons::new();
        kurbo::flatten(curves, self.tolerance, |step| {
            if let PathEl::MoveTo(_) = step {
                polygons.push(Vec::new());
            }
            if let Some((corners, point)) = polygons.last_mut().zip(step.end_point()) {
                corners.push([point.x, point.y]);
            }
        });
        let rule = if *rule == Fill::EvenOdd { FillRule::EvenOdd } else { FillRule::NonZero };
        self.overlay(&polygons, Subject, &Polygons::new(), rule)
    }

    fn combine(
        &mut self,
        a: &Polygons,
        how: OverlayRule,
        b: &Polygons,
    ) -> Result<Polygons, &'static str> {
        self.overlay(a, how, b, FillRule::NonZero)
    }

    fn overlay(
        &mut self,
        a: &Polygons,
        how: OverlayRule,
        b: &Polygons,
        rule: FillRule,
    ) -> Result<Polygons, &'static str> {
        let corners = a.iter().chain(b).map(Vec::len).sum::<usize>();
        self.spent += 1 + corners;
        match corners {
            _ if self.spent > BUDGET => Err(TOO_INTRICATE),
            0..3 => Ok(Polygons::new()),
            _ => Ok(a.overlay(b, how, rule).into_iter().flatten().collect()),
        }
    }
}
