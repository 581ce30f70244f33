//! Gaussian blurs: halve the picture until the sigma is a few pixels, then blur across and down.

use std::cmp::Reverse;

use glam::{DVec2, Vec2};

use super::Walk;
use crate::PixelRect;
use crate::cache::Class;
use crate::device::{PageId, Program, Stage, Step, Tile};
use crate::geometry::Matrix;

/// An axis is halved while its sigma is at least this many pixels.
const HALVING_SIGMA: f32 = 4.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Kernel {
    /// By how much each axis is shrunk: a power of two.
    factors: [i32; 2],
    /// In the shrunk pixels.
    sigmas: [f32; 2],
}

impl Kernel {
    pub(super) fn new(sigmas: Vec2) -> Self {
        let factor = |sigma: f32| 1 << ((sigma * 2.0 / HALVING_SIGMA) as u32).max(1).ilog2();
        let factors = sigmas.to_array().map(factor);
        let sigmas = [0, 1].map(|axis| {
            // Shrinking and enlarging blur by about half a shrunk pixel themselves.
            let resampling = if factors[axis] > 1 { 0.25 } else { 0.0 };
            ((sigmas[axis] / factors[axis] as f32).powi(2) - resampling).sqrt().max(0.01)
        });
        Self { factors, sigmas }
    }

    /// What `window` becomes in the blurred picture.
    pub(super) fn shrink(&self, window: PixelRect) -> PixelRect {
        window.in_cells(self.factors)
    }

    /// From the picture to the blurred one.
    pub(super) fn matrix(&self) -> Matrix {
        Matrix::scale_then_shift(1.0 / DVec2::from(self.factors.map(f64::from)), DVec2::ZERO)
    }
}

/// When the steps of a blur run.
#[derive(Clone, Copy, Debug)]
pub(super) enum Schedule {
    /// After all layers this deep are drawn, sharing passes with their blurs.
    AfterLayers(u32),
    /// In the middle of drawing the current surface.
    Now,
}

impl Walk<'_> {
    /// Blurs `window` of a picture, which `from` holds, into `to`.
    pub(super) fn blur(
        &mut self,
        (mut from, mut window): (Tile, PixelRect),
        kernel: &Kernel,
        to: Tile,
        schedule: Schedule,
    ) -> Option<()> {
        let over_host = from.page == PageId::ROOT && self.host.is_some();
        let linear = f32::from(self.host.is_some_and(|host| host.linear_light));
        let gather = over_host.then_some((Program::Gather, [1, 1], [linear, 0.0, 0.0, 0.0]));
        let halvings = (0..kernel.factors[0].max(kernel.factors[1]).ilog2()).map(|done| {
            let scale = kernel.factors.map(|factor| if factor >> done > 1 { 2 } else { 1 });
            (Program::Blur, scale, [0.0, 0.0, 1.0, 0.0])
        });
        let directions = [(1.0, 0.0, kernel.sigmas[0]), (0.0, 1.0, kernel.sigmas[1])]
            .map(|(x, y, sigma)| (Program::Blur, [1, 1], [x, y, sigma, (sigma * 3.0).ceil()]));

        let mut steps = gather.into_iter().chain(halvings).chain(directions).zip(1..).peekable();
        while let Some(((program, scale, settings), step)) = steps.next() {
            let next_window = window.in_cells(scale);
            let class = Class::Scratch { odd: step % 2 == 1 };
            let next = match steps.peek() {
                Some(_) => self.caches.atlas.pages.borrow(self.commands, class, next_window)?,
                None => to,
            };
            let origin =
                [next_window.x0 * scale[0] - window.x0, next_window.y0 * scale[1] - window.y0];
            let filter = Step::filter(program, (from, next), (origin, scale), settings);
            let (stage, group) = match schedule {
                Schedule::AfterLayers(depth) => {
                    (Stage::Surfaces { depth: Reverse(depth), step }, next.page)
                }
                Schedule::Now => (self.surface.stage, self.surface.page),
            };
            self.commands.push(stage, group, filter);
            (from, window) = (next, next_window);
        }
        Some(())
    }
}
