//! Scenes of the kind that programs make, each a step away from a workload that has a floor.

mod cards;
mod changing;
mod tiles;

use std::f64::consts::PI;

use rendernode::kurbo::BezPath;
use rendernode::peniko::Fill;
use rendernode::prelude::*;
use rendernode::tree::Path;
use rendernode::wgpu;

use crate::scene::{Rgb, WINDOW};
use crate::{Cost, Program, Result, Rig, Workload};
pub use cards::{Board, RichCard};
pub use changing::{Chart, Morph};
pub use tiles::{Look, Tile, TileMotion, Tiles};

/// What these scenes are cleared to.
pub const BACKGROUND: Rgb = [255; 3];

/// The whole window.
const SCREEN: Rect = Rect::new(0.0, 0.0, WINDOW[0] as f64, WINDOW[1] as f64);

/// What a program changes at the start of a frame, given the frame's number.
type Step = Box<dyn FnMut(&mut Stage, u32) -> rendernode::Result<()>>;

struct Stepped {
    rig: Rig,
    step: Option<Step>,
    frame: u32,
}

impl Program for Stepped {
    fn frame(&mut self) -> Result<Cost> {
        if let Some(step) = &mut self.step {
            step(&mut self.rig.stage, self.frame)?;
        }
        self.frame += 1;
        self.rig.frame()
    }

    fn view(&self) -> &wgpu::TextureView {
        self.rig.view()
    }
}

/// Builds one of these scenes on an empty rig.
pub(crate) fn build(workload: Workload, mut rig: Rig) -> Result<Box<dyn Program>> {
    use Workload::*;
    rig.offscreen.set_background(crate::scene::color(BACKGROUND));
    let stage = &mut rig.stage;
    let animated = |built: rendernode::Result<()>| built.map(|()| None);
    let step = match workload {
        RichCards | RichCardsBusy => animated(cards::wandering(stage, workload == RichCardsBusy)),
        ListPlain | ListRounded | ListFrosted => cards::list(stage, workload).map(Some),
        Pages => animated(cards::pages(stage)),
        Zoom => animated(Board::add(stage)),
        Spinner | SpinnerFaded => animated(cards::spinner(stage, workload == SpinnerFaded)),
        Ticker => changing::ticker(stage).map(Some),
        Chart => changing::Chart::seeded().add(stage).map(Some),
        Morph => changing::Morph::add(stage).map(Some),
        _ => animated(Tiles::of(workload).ok_or("no such scene")?.add(stage)),
    }?;
    Ok(Box::new(Stepped { rig, step, frame: 0 }))
}

/// Knuth's linear congruential generator. No release of a crate can change what it deals.
struct Dice(u64);

impl Dice {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005);
        self.0 = self.0.wrapping_add(1_442_695_040_888_963_407);
        low + (high - low) * (self.0 >> 40) as f64 / f64::from(1 << 24)
    }

    fn color(&mut self) -> Rgb {
        std::array::from_fn(|_| self.between(40.0, 230.0) as u8)
    }

    /// A box of this size somewhere in the window.
    fn place(&mut self, size: Size) -> Rect {
        let room = SCREEN.size() - size;
        Rect::from_origin_size(
            (self.between(0.0, room.width), self.between(0.0, room.height)),
            size,
        )
    }

    /// Opaque squares that get bluer to the right.
    fn images(&mut self, count: usize) -> rendernode::Result<Vec<Image>> {
        const SIDE: u32 = 48;
        let image = |_| {
            let [red, green, _] = self.color();
            let pixel = |index| [red, green, (index % SIDE * 5) as u8, u8::MAX];
            Ok(Image::from_rgba(SIDE, SIDE, (0..SIDE * SIDE).flat_map(pixel).collect())?)
        };
        (0..count).map(image).collect()
    }

    fn wander(&mut self) -> Wander {
        Wander {
            shift: Vec2::new(self.between(-100.0, 100.0), self.between(-60.0, 60.0)),
            scale: self.between(0.6, 1.4),
            rotation: self.between(-90.0, 90.0) as f32,
            alpha: self.between(0.4, 0.9) as f32,
        }
    }
}

/// Where a node swings to, from where it was put.
#[derive(Clone, Copy, Debug)]
pub struct Wander {
    /// Its translation.
    pub shift: Vec2,
    /// Its scale.
    pub scale: f64,
    /// Its rotation.
    pub rotation: f32,
    /// Its alpha.
    pub alpha: f32,
}

impl Wander {
    /// The alpha that it sets out from.
    pub const FIRST_ALPHA: f32 = 0.95;

    fn animator(self) -> Animator {
        Animator::new()
            .to(prop::TRANSLATION, self.shift)
            .to(prop::SCALE, Vec2::splat(self.scale))
            .to(prop::ROTATION, self.rotation)
            .between(prop::ALPHA, Self::FIRST_ALPHA, self.alpha)
    }
}

/// Plays an animator evenly, there and back for ever, in two seconds each way.
fn swing(stage: &mut Stage, node: NodeId, animator: Animator) -> rendernode::Result<()> {
    let animator = animator
        .with_duration(Duration::from_secs(2))
        .with_interpolator(Interpolator::LINEAR)
        .with_repeat(Repeat::Forever, RepeatMode::Reverse);
    stage.animate(node, &animator).map(drop)
}

/// The box of this size in a grid that is filled row by row.
fn cell(index: usize, columns: usize, pitch: Size, size: Size) -> Rect {
    let (column, row) = ((index % columns) as f64, (index / columns) as f64);
    Rect::from_origin_size((column * pitch.width, row * pitch.height), size)
}

fn clip(stage: &mut Stage, node: NodeId, shape: Shape) -> rendernode::Result<()> {
    stage.tree.set_outline(node, rendernode::tree::OutlineSource::Shape(shape))?;
    Ok(stage.tree.set_clip_to_outline(node, true)?)
}

/// A star in a square, whose sides curve toward points at `inner` of its radius.
fn star(tips: u32, inner: f64, side: f64) -> Path {
    let radius = side / 2.0;
    let at = |step: u32, reach: f64| {
        let direction = Vec2::from_angle(f64::from(step) * PI / f64::from(tips));
        Point::new(radius, radius) + direction * reach * radius
    };
    let mut curves = BezPath::new();
    curves.move_to(at(0, 1.0));
    (0..tips).for_each(|tip| curves.quad_to(at(2 * tip + 1, inner), at(2 * tip + 2, 1.0)));
    curves.close_path();
    Path::new(curves, Fill::NonZero)
}
