//! The scenes, built through rendernode's public API.

mod form;
mod list;
mod moving;
mod reorder;

use rendernode::compositor::Gpu;
use rendernode::tree::LayerMode;
use rendernode::wgpu;

use crate::scene::{Card, Row, Sprite};
use crate::{Cost, Floor, Result, Rig};
pub use form::Form;
pub use list::{List, line_text};
pub use moving::{add_cards, add_sprites};
pub use reorder::{Grid, Reorder};

/// Something that draws frame after frame.
pub trait Program {
    /// Does what must come before a frame but is no part of it.
    fn prepare(&mut self) -> Result<()> {
        Ok(())
    }

    /// Runs the next frame, until `queue.submit` returns.
    fn frame(&mut self) -> Result<Cost>;

    /// The picture so far.
    fn view(&self) -> &wgpu::TextureView;
}

impl Program for Rig {
    fn frame(&mut self) -> Result<Cost> {
        Self::frame(self)
    }

    fn view(&self) -> &wgpu::TextureView {
        self.offscreen.view()
    }
}

/// A scene and how it changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workload {
    /// 10,000 rounded squares whose position, rotation, scale and alpha all animate.
    Swarm,
    /// 200 clipped groups that animate likewise, with true group alpha.
    Cards,
    /// The swarm at rest but for one node.
    Sparse,
    /// The same density over ten times the area.
    Sparse10x,
    /// 1,000 rows that scroll.
    List,
    /// 10,000 rows.
    List10x,
    /// The frame that starts a transition in which 1,000 cells are shuffled and a tenth replaced.
    Reorder,
    /// 10,000 cells.
    Reorder10x,
}

impl Workload {
    /// Every workload.
    pub const ALL: [Self; 8] = [
        Self::Swarm,
        Self::Cards,
        Self::Sparse,
        Self::Sparse10x,
        Self::List,
        Self::List10x,
        Self::Reorder,
        Self::Reorder10x,
    ];

    /// Its name on the command line and in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Swarm => "swarm",
            Self::Cards => "cards",
            Self::Sparse => "sparse",
            Self::Sparse10x => "sparse_10x",
            Self::List => "list",
            Self::List10x => "list_10x",
            Self::Reorder => "reorder",
            Self::Reorder10x => "reorder_10x",
        }
    }

    /// Builds the scene on an empty rig.
    pub fn build(self, mut rig: Rig) -> Result<Box<dyn Program>> {
        match self {
            Self::Swarm => add_sprites(&mut rig.stage, &Sprite::swarm(Sprite::COUNT))?,
            Self::Cards => add_cards(&mut rig.stage, &Card::all())?,
            Self::Sparse | Self::Sparse10x => {
                add_sprites(&mut rig.stage, &Sprite::sparse(Sprite::COUNT, self.factor()))?;
            }
            Self::List | Self::List10x => {
                return Ok(Box::new(List::new(rig, &Row::list(Row::COUNT * self.factor()))?));
            }
            Self::Reorder | Self::Reorder10x => {
                return Ok(Box::new(Reorder::new(rig, Grid::COUNT * self.factor())?));
            }
        }
        Ok(Box::new(rig))
    }

    /// [`Cards`](Self::Cards) with a layer for each, as a card with text or a picture in it has.
    pub fn layered_cards(mut rig: Rig) -> Result<Box<dyn Program>> {
        add_cards(&mut rig.stage, &Card::all())?;
        let tree = &mut rig.stage.tree;
        for card in tree.children(tree.root()).collect::<Vec<_>>() {
            tree.set_layer(card, LayerMode::Cached)?;
        }
        Ok(Box::new(rig))
    }

    /// What it is measured against. The lists have only the peers.
    pub fn floor(self, gpu: &Gpu) -> Result<Option<Box<dyn Program>>> {
        Ok(Some(match self {
            Self::Swarm => Box::new(Floor::sprites(gpu, &Sprite::swarm(Sprite::COUNT))),
            Self::Cards => Box::new(Floor::cards(gpu, &Card::all())),
            Self::Sparse | Self::Sparse10x => {
                Box::new(Floor::moving_sprites(gpu, &Sprite::sparse(Sprite::COUNT, 1)))
            }
            Self::List | Self::List10x => return Ok(None),
            Self::Reorder | Self::Reorder10x => {
                let reorder = Reorder::new(Rig::new(gpu)?, Grid::COUNT * self.factor())?;
                Box::new(reorder.without_transition())
            }
        }))
    }

    fn factor(self) -> usize {
        if matches!(self, Self::Sparse10x | Self::List10x | Self::Reorder10x) { 10 } else { 1 }
    }
}
