//! Your own layout engine: taffy places bare nodes, and a transition animates the difference.
//!
//! Click a tile to grow or shrink it, or resize the window.

use rendernode::prelude::*;
use rendernode::{Error, Result};
use taffy::prelude::{FlexWrap, Style, TaffyMaxContent, TaffyTree, length};

const SMALL: f32 = 88.0;
const LARGE: f32 = 280.0;

struct Tile {
    node: NodeId,
    width: f32,
}

/// Lays the tiles out in rows that wrap, and writes the result as the nodes' bounds.
fn lay_out(stage: &mut Stage, tiles: &[Tile]) -> Result<()> {
    let mut taffy = TaffyTree::<()>::new();
    let leaves = tiles.iter().map(|tile| {
        let size = taffy::Size { width: length(tile.width), height: length(SMALL) };
        taffy.new_leaf(Style { size, flex_grow: 1.0, ..Style::default() })
    });
    let leaves: Vec<_> = leaves.collect::<Result<_, _>>().map_err(Error::other)?;
    let size =
        taffy::Size { width: length(stage.size().width as f32), height: taffy::Dimension::auto() };
    let rows = Style {
        size,
        flex_wrap: FlexWrap::Wrap,
        gap: length(12.0),
        padding: length(12.0),
        ..Style::default()
    };
    let root = taffy.new_with_children(rows, &leaves).map_err(Error::other)?;
    taffy.compute_layout(root, taffy::Size::MAX_CONTENT).map_err(Error::other)?;

    for (tile, &leaf) in tiles.iter().zip(&leaves) {
        let taffy::Layout { location, size, .. } = *taffy.layout(leaf).map_err(Error::other)?;
        let (corner, size) = ((location.x, location.y), (size.width.into(), size.height.into()));
        stage.tree.set(tile.node, prop::BOUNDS, Rect::from_origin_size(corner, size))?;
    }
    Ok(())
}

fn main() -> Result<()> {
    let mut stage = Stage::new();
    let mut tiles = Vec::new();
    for index in 0..12 {
        let node = stage.tree.add_child(stage.root())?;
        let color = Color::from_rgb8(0x5B + 14 * index, 0x5F, 0xEF - 12 * index);
        stage.tree.record(node, move |canvas| canvas.fill(Shape::rounded(16.0), color))?;
        stage.input.set_clickable(node, true);
        tiles.push(Tile { node, width: SMALL });
    }

    stage.run(Window::new("own layout").with_size((520.0, 512.0)), |stage, event| match event {
        Event::Resized(_) => lay_out(stage, &tiles),
        Event::Gesture(Gesture::Click { node, .. }) => {
            stage.begin_transition(
                stage.root(),
                Transition::change_bounds().with_spring(Spring::SNAPPY),
            )?;
            for tile in tiles.iter_mut().filter(|tile| tile.node == node) {
                tile.width = SMALL + LARGE - tile.width;
            }
            lay_out(stage, &tiles)
        }
        _ => Ok(()),
    })
}
