//! The scenes, built through rendernode's public API.

mod form;
mod list;
mod moving;
mod reorder;

use rendernode::compositor::Gpu;
use rendernode::wgpu;

use crate::scene::{Card, Row, Sprite};
use crate::{Cost, Floor, Result, Rig, everyday};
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

macro_rules! workloads {
    ($($variant:ident $name:literal $about:literal,)*) => {
        /// A scene and how it changes. The description of each goes on from the one before.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Workload {
            $(#[doc = $about] $variant,)*
        }

        impl Workload {
            /// Every workload.
            pub const ALL: [Self; [$($name),*].len()] = [$(Self::$variant),*];

            /// Its name on the command line and in reports.
            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            /// What it draws.
            pub fn about(self) -> &'static str {
                [$($about),*][self as usize]
            }
        }
    };
}

workloads! {
    Swarm "swarm" "10,000 rounded squares; position, rotation, scale and alpha all animate",
    SwarmPlain "swarm_plain" "the like, as backgrounds that stay near their places",
    SwarmNested "swarm_nested" "those in 1,000 parents",
    SwarmClipped "swarm_clipped" "those in a rounded clip",
    SwarmBordered "swarm_bordered" "each has a border",
    SwarmImages "swarm_images" "each is one of 16 images",
    SwarmIcons "swarm_icons" "each is one of 16 paths",
    SwarmMixed "swarm_mixed" "squares, borders, images and paths in turn",
    SwarmColour "swarm_colour" "only their colours animate",
    SwarmBounds "swarm_bounds" "only their places and sizes animate",
    Sparse "sparse" "`swarm` at rest but for one node",
    Sparse10x "sparse_10x" "the same over ten times the area: 100,000 nodes",
    Cards "cards" "200 clipped groups of three shapes move and fade, each as one picture",
    RichCards "rich_cards" "200 cards with a shadow, a round image and two lines do so",
    RichCardsBusy "rich_cards_busy" "the image in each turns as well",
    Pages "pages" "two pages of 72 such cards scale and cross-fade",
    Zoom "zoom" "a board of 2,500 such cards is zoomed",
    Spinner "spinner" "a small square turns on a page of 72",
    SpinnerFaded "spinner_faded" "that page is half transparent",
    List "list" "1,000 live rows of such cards, laid out, scroll 20 px a frame",
    List10x "list_10x" "10,000 rows",
    ListPlain "list_plain" "1,000 rows with shorter text and no layout",
    ListRounded "list_rounded" "those in a rounded clip",
    ListFrosted "list_frosted" "those under a bar that blurs them",
    Ticker "ticker" "500 labels get new numbers in each frame",
    Chart "chart" "4 lines of 1,000 points are new in each frame",
    Morph "morph" "200 filled outlines are new in each frame",
    Reorder "reorder" "the first frame of a transition of 1,000 shuffled cells, a tenth replaced",
    Reorder10x "reorder_10x" "10,000 cells",
}

impl Workload {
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
            _ => return everyday::build(self, rig),
        }
        Ok(Box::new(rig))
    }

    /// The least that its frame could cost, where that is known.
    pub fn floor(self, gpu: &Gpu) -> Result<Option<Box<dyn Program>>> {
        Ok(Some(match self {
            Self::Swarm => Box::new(Floor::sprites(gpu, &Sprite::swarm(Sprite::COUNT))),
            Self::Cards => Box::new(Floor::cards(gpu, &Card::all())),
            Self::Sparse | Self::Sparse10x => {
                Box::new(Floor::moving_sprites(gpu, &Sprite::sparse(Sprite::COUNT, 1)))
            }
            Self::Reorder | Self::Reorder10x => {
                let reorder = Reorder::new(Rig::new(gpu)?, Grid::COUNT * self.factor())?;
                Box::new(reorder.without_transition())
            }
            _ => return Ok(None),
        }))
    }

    fn factor(self) -> usize {
        if matches!(self, Self::Sparse10x | Self::List10x | Self::Reorder10x) { 10 } else { 1 }
    }
}
