//! The scenes that are only fills, strokes and images, which both vellos draw alike.

use std::f64::consts::PI;

use vello::kurbo::{Affine, BezPath, PathEl, Point, Rect, Shape, Size, Stroke, Vec2};
use vello::peniko::Color;

use crate::scene::Motion;

/// How far a path may stray from the arc that it stands for.
pub const TOLERANCE: f64 = 0.1;

pub trait Painter {
    fn fill(&mut self, transform: Affine, color: Color, path: &BezPath);
    fn stroke(&mut self, transform: Affine, color: Color, stroke: &Stroke, path: &BezPath);
    /// Draws one of the scene's images, a pixel to a unit.
    fn image(&mut self, transform: Affine, alpha: f32, index: usize);
    fn clipped(&mut self, clip: &BezPath, draw: impl FnOnce(&mut Self));
}

pub enum Flat {
    Tiles(Tiles),
    /// Each line has its colour and a y for each step. A frame shows `points` from its own number.
    Chart {
        lines: Vec<(Color, Vec<f64>)>,
        points: usize,
        spacing: f64,
        stroke: Stroke,
    },
    Morph {
        count: u32,
        columns: u32,
        pitch: Size,
        side: f64,
    },
}

pub struct Tiles {
    pub items: Vec<Tile>,
    pub size: Size,
    pub radius: f64,
    pub border: f64,
    pub image_scale: f64,
    pub icons: Vec<BezPath>,
    pub clip: Option<BezPath>,
}

pub struct Tile {
    pub motion: Motion,
    pub color: Color,
    pub to_color: Option<Color>,
    pub to_size: Option<Size>,
    pub look: Look,
}

pub enum Look {
    Plain,
    Bordered,
    Image(usize),
    Icon(usize),
}

impl Flat {
    pub fn draw(&self, out: &mut impl Painter, frame: u32) {
        let mut path = BezPath::new();
        match self {
            Self::Tiles(tiles) => match &tiles.clip {
                Some(clip) => out.clipped(clip, |out| tiles.draw(out, frame)),
                None => tiles.draw(out, frame),
            },
            Self::Chart { lines, points, spacing, stroke } => {
                for (color, heights) in lines {
                    let shown = &heights[frame as usize % (heights.len() - points)..][..*points];
                    path.truncate(0);
                    path.move_to((0.0, shown[0]));
                    let point = |index: usize| Point::new(index as f64 * spacing, shown[index]);
                    path.extend((1..*points).map(point).map(PathEl::LineTo));
                    out.stroke(Affine::IDENTITY, *color, stroke, &path);
                }
            }
            &Self::Morph { count, columns, pitch, side } => {
                for index in 0..count {
                    let inner = 0.5 + 0.4 * (f64::from(frame) / 10.0 + f64::from(index)).sin();
                    star(&mut path, 5 + index % 7, inner, side / 2.0);
                    let [column, row] = [index % columns, index / columns].map(f64::from);
                    let corner = Affine::translate((column * pitch.width, row * pitch.height));
                    out.fill(corner, Color::BLACK, &path);
                }
            }
        }
    }
}

impl Tiles {
    fn draw(&self, out: &mut impl Painter, frame: u32) {
        let (bounds, half) = (self.size.to_rect(), self.border / 2.0);
        let rounded = |rect: Rect, radius: f64| rect.to_rounded_rect(radius).to_path(TOLERANCE);
        let (square, stroke) = (rounded(bounds, self.radius), Stroke::new(self.border));
        // The fill ends where the stroke begins, so that fading the two needs no layer.
        let inside = rounded(bounds.inset(-self.border), self.radius - half);
        let (edge, mut resized) = (rounded(bounds.inset(-half), self.radius), BezPath::new());
        for tile in &self.items {
            let (transform, alpha) = tile.motion.at(frame);
            let blend = |to| tile.color.lerp_rect(to, tile.motion.progress(frame) as f32);
            let color = tile.to_color.map_or(tile.color, blend).with_alpha(alpha);
            match (&tile.look, tile.to_size) {
                (Look::Plain, None) => out.fill(transform, color, &square),
                (Look::Plain, Some(to)) => {
                    let size = self.size + (to - self.size) * tile.motion.progress(frame);
                    let shape = Rect::from_center_size(bounds.center(), size);
                    resized.truncate(0);
                    resized.extend(shape.to_rounded_rect(self.radius).path_elements(TOLERANCE));
                    out.fill(transform, color, &resized);
                }
                (Look::Bordered, _) => {
                    out.fill(transform, color, &inside);
                    out.stroke(transform, Color::BLACK.with_alpha(alpha), &stroke, &edge);
                }
                (Look::Image(index), _) => {
                    out.image(transform.pre_scale(self.image_scale), alpha, *index);
                }
                (Look::Icon(index), _) => out.fill(transform, color, &self.icons[*index]),
            }
        }
    }
}

fn star(path: &mut BezPath, tips: u32, inner: f64, radius: f64) {
    let at = |step: u32, reach: f64| {
        let direction = Vec2::from_angle(f64::from(step) * PI / f64::from(tips));
        Point::new(radius, radius) + direction * reach * radius
    };
    path.truncate(0);
    path.move_to(at(0, 1.0));
    (0..tips).for_each(|tip| path.quad_to(at(2 * tip + 1, inner), at(2 * tip + 2, 1.0)));
    path.close_path();
}
