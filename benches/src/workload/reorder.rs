//! A grid whose cells change places.

use std::time::Duration;

use fastrand::Rng;
use rendernode::transition::Transition;
use rendernode::tree::kurbo::{Rect, Size};
use rendernode::tree::{NodeId, Shape, Tree, prop};
use rendernode::{Stage, wgpu};

use super::Program;
use crate::scene::{color, random_color};
use crate::{Cost, Result, Rig};

/// Cells that fill the root. The program places them, so that no layout hides a transition's cost.
#[derive(Debug)]
pub struct Grid {
    /// In the order of their places.
    cells: Vec<NodeId>,
    columns: usize,
    pitch: Size,
    rng: Rng,
}

impl Grid {
    /// How many cells `reorder` has.
    pub const COUNT: usize = 1_000;
    /// Every transition that [`shuffle`](Self::shuffle) starts is over after this time.
    pub const SETTLING_TIME: Duration = Duration::from_secs(1);

    /// Adds the cells to the root.
    pub fn new(tree: &mut Tree, count: usize) -> Result<Self> {
        let Size { width, height } = tree.get(tree.root(), prop::SIZE)?;
        let columns = (count as f64 * width / height).sqrt().ceil() as usize;
        let pitch = Size::new(width / columns as f64, height / count.div_ceil(columns) as f64);
        let mut grid = Self { cells: Vec::new(), columns, pitch, rng: Rng::with_seed(5) };
        grid.cells = (0..count).map(|_| grid.add_cell(tree)).collect::<Result<_>>()?;
        grid.place(tree)?;
        Ok(grid)
    }

    /// [`shuffle`](Self::shuffle) under a transition of bounds and fades.
    pub fn shuffle_in_transition(&mut self, stage: &mut Stage) -> Result<()> {
        let both = Transition::together([Transition::change_bounds(), Transition::fade()]);
        stage.begin_transition(stage.root(), both)?;
        self.shuffle(&mut stage.tree)
    }

    /// Replaces a tenth of the cells, and gives all new places.
    pub fn shuffle(&mut self, tree: &mut Tree) -> Result<()> {
        for index in (0..self.cells.len()).step_by(10) {
            tree.remove(self.cells[index])?;
            self.cells[index] = self.add_cell(tree)?;
        }
        self.rng.shuffle(&mut self.cells);
        self.place(tree)
    }

    fn add_cell(&mut self, tree: &mut Tree) -> Result<NodeId> {
        let cell = tree.add_child(tree.root())?;
        let (radius, fill) = (self.pitch.min_side() / 5.0, color(random_color(&mut self.rng)));
        tree.record(cell, move |canvas| canvas.fill(Shape::rounded(radius), fill))?;
        Ok(cell)
    }

    fn place(&self, tree: &mut Tree) -> Result<()> {
        let size = (self.pitch * 0.9).floor().max(Size::new(1.0, 1.0));
        for (index, &cell) in self.cells.iter().enumerate() {
            let left = ((index % self.columns) as f64 * self.pitch.width).floor();
            let top = ((index / self.columns) as f64 * self.pitch.height).floor();
            tree.set(cell, prop::BOUNDS, Rect::from_origin_size((left, top), size))?;
        }
        Ok(())
    }
}

/// Each frame shuffles a [`Grid`] at rest and starts the transition.
#[derive(Debug)]
pub struct Reorder {
    rig: Rig,
    grid: Grid,
    in_transition: bool,
}

impl Reorder {
    /// Builds the grid on an empty rig.
    pub fn new(mut rig: Rig, count: usize) -> Result<Self> {
        let grid = Grid::new(&mut rig.stage.tree, count)?;
        Ok(Self { rig, grid, in_transition: true })
    }

    /// Makes the same changes at once.
    #[must_use]
    pub fn without_transition(self) -> Self {
        Self { in_transition: false, ..self }
    }
}

impl Program for Reorder {
    fn prepare(&mut self) -> Result<()> {
        self.rig.skip(Grid::SETTLING_TIME);
        // One frame ends the transition, and the next finds everything at rest.
        self.rig.frame()?;
        self.rig.frame()?;
        self.rig.wait()
    }

    fn frame(&mut self) -> Result<Cost> {
        match self.in_transition {
            true => self.grid.shuffle_in_transition(&mut self.rig.stage)?,
            false => self.grid.shuffle(&mut self.rig.stage.tree)?,
        }
        self.rig.frame()
    }

    fn view(&self) -> &wgpu::TextureView {
        self.rig.view()
    }
}
