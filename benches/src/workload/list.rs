//! A scrolling list in which every row is a live node: nothing is recycled.

use rendernode::content::{ImageView, Label, ShapeDrawable, Text, set_background};
use rendernode::layout::{LayoutParams, Length, LinearLayout, ScrollLayout, Side};
use rendernode::tree::{Color, Image, NodeId, OutlineSource, Shape, Slot, Tree, prop};
use rendernode::{Stage, wgpu};

use super::Program;
use crate::scene::{AVATAR_SIDE, LineStyle, Row, WINDOW, avatars, color, rect};
use crate::{Cost, Result, Rig};

/// Scrolls by [`Row::SPEED`] in each frame, and turns back at the ends.
#[derive(Debug)]
pub struct List {
    rig: Rig,
    scroller: NodeId,
    frames_to_end: u32,
    frame: u32,
}

impl List {
    /// Builds the rows on an empty rig.
    pub fn new(mut rig: Rig, rows: &[Row]) -> Result<Self> {
        let Stage { tree, layout, .. } = &mut rig.stage;
        let scroller = layout.add_child(tree, tree.root(), LayoutParams::fill())?;
        layout.set_container(tree, scroller, ScrollLayout::vertical())?;
        let column = layout.add_child(
            tree,
            scroller,
            LayoutParams::wrap().with_width(Length::MatchParent),
        )?;
        layout.set_container(tree, column, LinearLayout::column())?;

        let image = |rgba| Image::from_rgba(AVATAR_SIDE, AVATAR_SIDE, rgba);
        let images =
            avatars().into_iter().map(image).collect::<rendernode::tree::Result<Vec<_>>>()?;
        let card = rect(Row::CARD);
        let params = LayoutParams::new(card.width(), card.height())
            .with_margin(Side::Left, card.x0)
            .with_margin(Side::Top, card.y0)
            .with_margin(Side::Bottom, f64::from(Row::PITCH) - card.y1);
        for row in rows {
            let card = layout.add_child(tree, column, params.clone())?;
            fill_card(tree, card, row, &images[row.avatar])?;
        }
        let range = rows.len() as f32 * Row::PITCH - WINDOW[1] as f32;
        Ok(Self { rig, scroller, frames_to_end: ((range / Row::SPEED) as u32).max(1), frame: 0 })
    }
}

/// A line of a row, as it is shaped.
pub fn line_text(line: &str, style: LineStyle) -> Text {
    Text::new(line).with_size(style.size)
}

fn fill_card(tree: &mut Tree, card: NodeId, row: &Row, image: &Image) -> Result<()> {
    set_background(
        tree,
        card,
        ShapeDrawable::rounded(f64::from(Row::RADIUS)).with_fill(Color::WHITE),
    )?;
    tree.set(card, prop::ELEVATION, Row::ELEVATION)?;

    let avatar = tree.add_child(card)?;
    tree.set(avatar, prop::BOUNDS, rect(Row::AVATAR))?;
    tree.set_content(avatar, Slot::Main, ImageView::new(image.clone()))?;
    tree.set_outline(avatar, OutlineSource::Shape(Shape::OVAL))?;
    tree.set_clip_to_outline(avatar, true)?;

    for (line, style) in row.lines.iter().zip(Row::LINES) {
        let label = tree.add_child(card)?;
        let [left, top] = style.origin;
        tree.set(
            label,
            prop::BOUNDS,
            rect([left, top, Row::CARD[2] - 2.0 * left, 1.5 * style.size]),
        )?;
        tree.set_content(
            label,
            Slot::Main,
            Label::new(line_text(line, style)).with_color(color(style.color)),
        )?;
    }
    Ok(())
}

impl Program for List {
    fn frame(&mut self) -> Result<Cost> {
        let steps = self.frames_to_end
            - (self.frame % (2 * self.frames_to_end)).abs_diff(self.frames_to_end);
        self.frame += 1;
        self.rig.stage.tree.set(self.scroller, prop::SCROLL_Y, steps as f32 * Row::SPEED)?;
        self.rig.frame()
    }

    fn view(&self) -> &wgpu::TextureView {
        self.rig.view()
    }
}
