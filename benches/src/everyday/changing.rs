//! Scenes whose text or paths are new in each frame.

use rendernode::Result;
use rendernode::kurbo::{BezPath, PathEl, Stroke};
use rendernode::peniko::Fill;
use rendernode::prelude::*;
use rendernode::tree::Path;

use super::{Dice, SCREEN, Step, cell, star};
use crate::scene::{Rgb, color};

fn grid(
    stage: &mut Stage,
    count: usize,
    columns: usize,
    pitch: Size,
    size: Size,
) -> Result<Vec<NodeId>> {
    (0..count).map(|index| stage.add(stage.root(), cell(index, columns, pitch, size))).collect()
}

pub(super) fn ticker(stage: &mut Stage) -> Result<Step> {
    let cells = grid(stage, 500, 16, Size::new(80.0, 22.0), Size::new(78.0, 20.0))?;
    let mut dice = Dice(5);
    Ok(Box::new(move |stage, _| {
        cells.iter().try_for_each(|&cell| {
            let number = format!("{:.2}", dice.between(0.0, 99_999.0));
            stage.set_content(cell, Label::new(Text::new(number).with_size(14.0)))
        })
    }))
}

/// The scene of `chart`: noisy waves across the window, which move left by a point in each frame.
#[derive(Debug)]
pub struct Chart {
    noise: Vec<f64>,
    /// One for each line.
    pub colors: [Rgb; 4],
}

impl Chart {
    /// How many points a line has.
    pub const POINTS: usize = 1_000;
    /// The width of a line. Its joins and caps are round.
    pub const WIDTH: f64 = 2.0;

    /// The one chart.
    pub fn seeded() -> Self {
        let mut dice = Dice(6);
        let noise = (0..100_000).map(|_| dice.between(-12.0, 12.0)).collect();
        Self { noise, colors: std::array::from_fn(|_| dice.color()) }
    }

    /// The y of a line, where `step` is the number of the point plus that of the frame.
    pub fn height(&self, line: usize, step: usize) -> f64 {
        let wave = (step as f64 * 8.0 / Self::POINTS as f64 + line as f64).sin();
        SCREEN.center().y + 300.0 * wave + self.noise[(step + line * 9973) % self.noise.len()]
    }

    fn path(&self, line: usize, frame: usize) -> Path {
        let element = |index: usize| {
            let x = index as f64 * SCREEN.width() / Self::POINTS as f64;
            let point = Point::new(x, self.height(line, index + frame));
            if index == 0 { PathEl::MoveTo(point) } else { PathEl::LineTo(point) }
        };
        Path::new((0..Self::POINTS).map(element).collect::<BezPath>(), Fill::NonZero)
    }

    pub(super) fn add(self, stage: &mut Stage) -> Result<Step> {
        let (node, colors) = (stage.add(stage.root(), SCREEN)?, self.colors);
        Ok(Box::new(move |stage, frame| {
            let paths: [Path; 4] = std::array::from_fn(|line| self.path(line, frame as usize));
            Ok(stage.tree.record(node, move |canvas| {
                for (path, ink) in paths.iter().zip(colors) {
                    canvas.stroke(path.clone(), &Stroke::new(Self::WIDTH), color(ink));
                }
            })?)
        }))
    }
}

/// The scene of `morph`: a grid of black stars whose sides swell and shrink.
#[derive(Debug)]
pub struct Morph;

impl Morph {
    /// How many stars there are.
    pub const COUNT: usize = 200;
    /// How many lie in a row.
    pub const COLUMNS: usize = 20;
    /// From one to the next.
    pub const PITCH: Size = Size::new(64.0, 70.0);
    /// The width and height of each.
    pub const SIDE: f64 = 56.0;

    /// The peers have this formula too.
    fn star(index: u32, frame: u32) -> Path {
        let inner = 0.5 + 0.4 * (f64::from(frame) / 10.0 + f64::from(index)).sin();
        star(5 + index % 7, inner, Self::SIDE)
    }

    pub(super) fn add(stage: &mut Stage) -> Result<Step> {
        let size = Size::new(Self::SIDE, Self::SIDE);
        let cells = grid(stage, Self::COUNT, Self::COLUMNS, Self::PITCH, size)?;
        Ok(Box::new(move |stage, frame| {
            for (&cell, index) in cells.iter().zip(0..) {
                let star = Self::star(index, frame);
                stage.tree.record(cell, move |canvas| canvas.fill(star.clone(), Color::BLACK))?;
            }
            Ok(())
        }))
    }
}
