//! Seeded edits of every kind. The same seed makes the same edits to any number of trees.

use std::sync::{Arc, LazyLock};

use fastrand::Rng;
use rendernode_text::{Fonts, Text, TextBlock, TextStyle};
use rendernode_tree::kurbo::{Affine, BezPath, Circle, Insets, Point, Rect, Size, Stroke, Vec2};
use rendernode_tree::peniko::{Extend, Fill, Gradient};
use rendernode_tree::{
    Canvas, Color, Content, Image, ImagePaint, LayerMode, NodeId, OutlineSource, Paint, Path,
    Region, ScaleType, Shape, Slot, Tree, Visibility, prop,
};

use crate::support::{RED, image, text};

pub(crate) const SIDE: u32 = 200;

static IMAGE: LazyLock<Image> = LazyLock::new(|| {
    image(40, 30, |x, y| [x as u8 * 6, y as u8 * 8, 200, if x < 30 { 255 } else { 128 }])
});

static TEXTS: LazyLock<[Arc<TextBlock>; 3]> = LazyLock::new(|| {
    let two_tone = Text::new("two tones").with_span(0..3, TextStyle::new().with_color(RED));
    [
        text("Quick", 13.0),
        text("gjpq Wavy", 21.5),
        Fonts::shared().shape(&two_tone, Some(40.0)).unwrap(),
    ]
});

static PATHS: LazyLock<[Path; 2]> = LazyLock::new(|| {
    let path = |svg, rule| Path::new(BezPath::from_svg(svg).unwrap(), rule);
    [
        path("M30 2L48 55L2 21H58L12 55Z", Fill::EvenOdd),
        path("M4 40C0 -20 70 0 75 45Q40 80 4 40Z", Fill::NonZero),
    ]
});

pub(crate) struct Editor {
    random: Rng,
}

impl Editor {
    pub(crate) fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed) }
    }

    /// Fills a tree. Some seeds give one parent enough children for an index.
    pub(crate) fn populate(&mut self, tree: &mut Tree) {
        (0..12).for_each(|_| self.add_node(tree));
        if self.random.u8(0..3) == 0 {
            let parent = self.node(tree);
            for _ in 0..90 {
                let (speck, color) = (tree.add_child(parent).unwrap(), color(&mut self.random));
                let corner = Point::new(self.number(-20.0, 200.0), self.number(-20.0, 200.0));
                tree.set(speck, prop::BOUNDS, Rect::from_origin_size(corner, (9.0, 7.0))).unwrap();
                tree.record(speck, move |canvas| canvas.fill(Shape::rounded(2.0), color)).unwrap();
            }
        }
        (0..25).for_each(|_| self.edit(tree));
    }

    /// The edits of one frame.
    pub(crate) fn step(&mut self, tree: &mut Tree) {
        (0..self.random.u8(1..4)).for_each(|_| self.edit(tree));
        if self.random.u8(0..12) == 0 {
            let parent = self.node(tree);
            for child in tree.children(parent).collect::<Vec<_>>() {
                tree.set(child, prop::TRANSLATION, self.offset(9.0)).unwrap();
            }
        }
    }

    fn edit(&mut self, tree: &mut Tree) {
        let (node, other) = (self.node(tree), self.node(tree));
        let maybe = self.random.u8(0..3) > 0;
        let amount = |editor: &mut Self, low, high| {
            if maybe { editor.number(low, high) as f32 } else { 0.0 }
        };
        // Edits that would make a cycle, or move the root, are refused and change nothing.
        let _refused = match self.random.u8(0..if node == tree.root() { 3 } else { 38 }) {
            0 | 1 => return self.add_node(tree),
            2 => tree.set(node, prop::SCROLL, self.offset(25.0)),
            3 => tree.set(node, prop::BOUNDS, self.bounds()),
            4..=7 => tree.set(node, prop::TRANSLATION, self.offset(30.0)),
            8 => tree.set(node, prop::SCALE, Vec2::splat(self.number(0.3, 2.2))),
            9 => tree.set(node, prop::SCALE_X, 1.0 + amount(self, -2.5, 1.0)),
            10 => tree.set(node, prop::ROTATION, amount(self, -180.0, 180.0)),
            11 => tree.set(node, prop::ROTATION, f32::from(self.random.i8(-2..3)) * 90.0),
            12 | 13 => tree.set(node, prop::ALPHA, 1.0 - amount(self, 0.0, 1.05)),
            14 => tree.set(node, prop::TRANSITION_ALPHA, 1.0 - amount(self, 0.0, 0.8)),
            15 => tree.set(node, prop::ANIMATION_ALPHA, 1.0 - amount(self, 0.0, 0.8)),
            16 => tree.set(node, prop::ELEVATION, amount(self, 0.0, 12.0).round()),
            17 => tree.set(node, prop::TRANSLATION_Z, amount(self, -4.0, 8.0)),
            18 => tree.set(node, prop::ROTATION_X, amount(self, -80.0, 80.0)),
            19 => tree.set(node, prop::ROTATION_Y, amount(self, -180.0, 180.0)),
            20 => tree.set(node, prop::CAMERA_DISTANCE, 576.0 - amount(self, 0.0, 540.0)),
            21 => tree.set(node, prop::PIVOT, maybe.then(|| self.offset(60.0).to_point())),
            22 => tree.set(node, prop::CLIP_RECT, maybe.then(|| self.bounds() - Vec2::splat(20.0))),
            23 => tree.set(
                node,
                prop::REVEAL,
                maybe.then(|| Circle::new((30.0, 25.0), self.number(0.0, 70.0))),
            ),
            24 => tree.set(node, prop::BLUR, amount(self, -3.0, 9.0).max(0.0)),
            25 => tree.set(node, prop::BACKDROP_BLUR, amount(self, 0.0, 9.0)),
            26 => tree.set(
                node,
                prop::ANIMATION_MATRIX,
                Affine::skew(amount(self, -0.7, 0.7).into(), 0.0),
            ),
            27 => tree.set(node, prop::PLACEMENT, Affine::translate(self.offset(20.0))),
            28 => tree
                .set(node, prop::PADDING, Insets::uniform(self.number(0.0, 15.0)))
                .and(tree.set_clip_to_padding(node, maybe)),
            29 => tree.set_clip_to_bounds(node, !maybe),
            30 => tree.set_clip_to_outline(node, maybe),
            31 => tree.set_layer(
                node,
                [LayerMode::Auto, LayerMode::Cached, LayerMode::PerDraw][self.random.usize(0..3)],
            ),
            32 => tree.set_visibility(
                node,
                if maybe { Visibility::Visible } else { Visibility::Invisible },
            ),
            33 => tree.set_outline(node, OutlineSource::Shape(shape(&mut self.random))),
            34 => tree.set_content(
                node,
                if maybe { Slot::Main } else { Slot::Foreground },
                Doodle(self.random.u64(..)),
            ),
            35 if maybe => tree.append(other, node),
            35 => tree.insert_before(other, node),
            36 if maybe => tree.lift(node, other),
            36 => tree.lower(node),
            _ => tree.remove(node),
        };
    }

    fn add_node(&mut self, tree: &mut Tree) {
        let parent = if self.random.bool() { tree.root() } else { self.node(tree) };
        let Ok(node) = tree.add_child(parent) else { return };
        tree.set(node, prop::BOUNDS, self.bounds()).unwrap();
        tree.set_content(node, Slot::Main, Doodle(self.random.u64(..))).unwrap();
    }

    /// Specks are many, and are chosen less often.
    fn node(&mut self, tree: &Tree) -> NodeId {
        let specks_too = self.random.u8(0..4) == 0;
        let chosen =
            |node: &NodeId| specks_too || tree.get(*node, prop::SIZE).unwrap().width > 10.0;
        let nodes: Vec<_> = tree.descendants(tree.root()).filter(chosen).collect();
        self.random.choice(nodes).unwrap_or(tree.root())
    }

    /// As often whole as not.
    fn number(&mut self, low: f64, high: f64) -> f64 {
        let number = low + self.random.f64() * (high - low);
        if high - low > 8.0 && self.random.bool() { number.round() } else { number }
    }

    fn offset(&mut self, most: f64) -> Vec2 {
        Vec2::new(self.number(-most, most), self.number(-most, most))
    }

    fn bounds(&mut self) -> Rect {
        let corner = Point::new(self.number(-10.0, 90.0), self.number(-10.0, 90.0));
        let rect =
            Rect::from_origin_size(corner, (self.number(15.0, 150.0), self.number(15.0, 150.0)));
        if self.random.bool() { rect.round() } else { rect }
    }
}

/// Content that draws whatever its seed says.
struct Doodle(u64);

impl Content for Doodle {
    fn record(&mut self, canvas: &mut Canvas<'_>) {
        let random = &mut Rng::with_seed(self.0);
        if random.bool() {
            let shape = shape(random);
            canvas.fill(shape.clone(), color(random));
            canvas.set_outline(shape, 1.0);
        }
        (0..random.u8(0..3)).for_each(|_| doodle(canvas, random));
    }
}

fn doodle(canvas: &mut Canvas<'_>, random: &mut Rng) {
    match random.u8(0..11) {
        0 | 1 => canvas.fill(shape(random), paint(random)),
        2 => canvas.border(shape(random), random.f32() * 6.0, paint(random)),
        3 => {
            let dashes: &[f64] = if random.bool() { &[] } else { &[7.0, 5.0] };
            let stroke = Stroke::new(random.f64() * 5.0).with_dashes(0.0, dashes);
            canvas.stroke(shape(random), &stroke, paint(random));
        }
        4 => canvas.image(
            Region::BOUNDS,
            ImagePaint::new(IMAGE.clone()).with_scale_type(ScaleType::CenterCrop),
        ),
        5 => {
            let patch =
                ImagePaint::new(IMAGE.clone()).with_nine_patch([5..9, 20..30], Some(10..20));
            canvas.image(
                Region::BOUNDS,
                if random.bool() { patch.with_tint(color(random)) } else { patch },
            );
        }
        6 | 7 => TEXTS[random.usize(0..3)].draw(canvas, Region::BOUNDS.inset(3.0), color(random)),
        8 => canvas.with_clip(shape(random), |canvas| doodle(canvas, random)),
        9 => canvas
            .with_transform(Affine::rotate(random.f64() - 0.5), |canvas| doodle(canvas, random)),
        _ => canvas.with_viewport(
            Region::BOUNDS,
            Size::new(70.0, 70.0),
            ScaleType::FitXy,
            |canvas| {
                doodle(canvas, random);
            },
        ),
    }
}

fn shape(random: &mut Rng) -> Shape {
    let region = Region::BOUNDS.inset([0.0, 0.0, 6.5, -8.0][random.usize(0..4)]);
    match random.u8(0..7) {
        0 | 1 => region.into(),
        2 | 3 => Shape::rounded_in(region, random.f64() * 25.0),
        4 => Shape::rounded_in(region, (30.0, 0.0, 8.0, 3.0)),
        5 => Shape::Oval(region),
        _ => PATHS[random.usize(0..2)].clone().into(),
    }
}

fn color(random: &mut Rng) -> Color {
    let alpha = if random.u8(0..3) == 0 { random.u8(40..) } else { 255 };
    Color::from_rgba8(random.u8(..), random.u8(..), random.u8(..), alpha)
}

fn paint(random: &mut Rng) -> Paint {
    let gradient = match random.u8(0..8) {
        0 => Gradient::new_linear((0.1, 0.0), (0.9, 1.0)),
        1 => Gradient::new_linear((0.1, 0.0), (0.4, 0.3)).with_extend(Extend::Reflect),
        2 => Gradient::new_radial((0.5, 0.5), 40.0),
        3 => Gradient::new_sweep((0.47, 0.53), 0.0, 6.0),
        _ => return color(random).into(),
    };
    Paint::relative(gradient.with_stops([color(random), color(random), color(random)]))
}
