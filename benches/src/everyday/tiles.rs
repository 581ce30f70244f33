//! 10,000 small nodes that all change.

use rendernode::Result;
use rendernode::prelude::*;
use rendernode::tree::Path;

use super::{Dice, SCREEN, Wander, clip, star, swing};
use crate::Workload::{self, *};
use crate::scene::{Rgb, Sprite, color};

/// One of the `swarm_*` scenes, as plain data.
#[derive(Debug)]
pub struct Tiles {
    /// In painting order.
    pub tiles: Vec<Tile>,
    /// What [`Look::Image`] counts in.
    pub images: Vec<Image>,
    /// What [`Look::Icon`] counts in.
    pub icons: Vec<Path>,
    /// The radius of a clip around them all.
    pub clip: Option<f64>,
    /// How many share a parent, unless they are all the root's children.
    family: Option<usize>,
}

/// One node of [`Tiles`].
#[derive(Clone, Copy, Debug)]
pub struct Tile {
    /// Where it is put.
    pub bounds: Rect,
    /// Its fill, unless it is an image.
    pub color: Rgb,
    /// What it shows.
    pub look: Look,
    /// How it changes.
    pub motion: TileMotion,
}

/// What a [`Tile`] shows.
#[derive(Clone, Copy, Debug)]
pub enum Look {
    /// A rounded square.
    Plain,
    /// The same with a black stroke.
    Bordered,
    /// One of the images.
    Image(usize),
    /// One of the icons.
    Icon(usize),
}

/// What a [`Tile`] swings to.
#[derive(Clone, Copy, Debug)]
pub enum TileMotion {
    /// Another transform and alpha.
    Wander(Wander),
    /// Another fill.
    Color(Rgb),
    /// Another place and size.
    Bounds(Rect),
}

impl Tiles {
    /// The width of the stroke of [`Look::Bordered`].
    pub const BORDER: f64 = 2.0;
    const KINDS: usize = 16;

    /// The scene of a workload, if it is one of these.
    pub fn of(workload: Workload) -> Option<Self> {
        let looks: &[fn(usize) -> Look] = match workload {
            SwarmPlain | SwarmNested | SwarmClipped | SwarmColour | SwarmBounds => {
                &[|_| Look::Plain]
            }
            SwarmBordered => &[|_| Look::Bordered],
            SwarmImages => &[Look::Image],
            SwarmIcons => &[Look::Icon],
            SwarmMixed => &[|_| Look::Plain, |_| Look::Bordered, Look::Image, Look::Icon],
            _ => return None,
        };
        let (dice, side) = (&mut Dice(1), f64::from(Sprite::SIDE));
        let images = dice.images(Self::KINDS).ok()?;
        let tile = |index: usize| Tile {
            bounds: dice.place(Size::new(side, side)),
            color: dice.color(),
            look: looks[index % looks.len()](index / 4 % Self::KINDS),
            motion: match workload {
                SwarmColour => TileMotion::Color(dice.color()),
                SwarmBounds => {
                    let size = Size::new(dice.between(12.0, 36.0), dice.between(12.0, 36.0));
                    TileMotion::Bounds(dice.place(size))
                }
                _ => TileMotion::Wander(dice.wander()),
            },
        };
        Some(Self {
            tiles: (0..Sprite::COUNT).map(tile).collect(),
            images,
            icons: (4..).take(Self::KINDS).map(|tips| star(tips, 0.3, side)).collect(),
            clip: (workload == SwarmClipped).then_some(24.0),
            family: (workload == SwarmNested).then_some(10),
        })
    }

    /// Adds the nodes to the root, and starts them.
    pub fn add(&self, stage: &mut Stage) -> Result<()> {
        let mut parent = stage.root();
        if let Some(radius) = self.clip {
            parent = stage.add(parent, SCREEN)?;
            clip(stage, parent, Shape::rounded(radius))?;
        }
        for (index, tile) in self.tiles.iter().enumerate() {
            if self.family.is_some_and(|size| index % size == 0) {
                parent = stage.add(stage.root(), SCREEN)?;
                stage.tree.set_clip_to_bounds(parent, false)?;
            }
            let (node, fill) = (stage.add(parent, tile.bounds)?, color(tile.color));
            let square = ShapeDrawable::rounded(f64::from(Sprite::RADIUS)).with_fill(fill);
            match tile.look {
                Look::Plain => stage.set_background(node, square)?,
                Look::Bordered => {
                    stage.set_background(node, square.with_stroke(Self::BORDER, Color::BLACK))?;
                }
                Look::Image(which) => {
                    stage.set_content(node, ImageView::new(self.images[which].clone()))?;
                }
                Look::Icon(which) => {
                    let icon = self.icons[which].clone();
                    stage.tree.record(node, move |canvas| canvas.fill(icon.clone(), fill))?;
                }
            }
            let animator = match tile.motion {
                TileMotion::Wander(wander) => wander.animator(),
                TileMotion::Color(to) => Animator::new().to(prop::BACKGROUND_COLOR, color(to)),
                TileMotion::Bounds(to) => Animator::new().to(prop::BOUNDS, to),
            };
            swing(stage, node, animator)?;
        }
        Ok(())
    }
}
