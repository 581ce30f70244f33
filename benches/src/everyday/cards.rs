//! Scenes of cards that have a shadow, a round picture and two lines of text.

use rendernode::Result;
use rendernode::prelude::*;

use super::{Dice, SCREEN, Step, cell, clip, swing};
use crate::Workload;
use crate::scene::{LineStyle, Row, color};

/// The look of a card.
#[derive(Debug)]
pub struct RichCard;

impl RichCard {
    /// Its size, where it does not fill a column.
    pub const SIZE: Size = Size::new(140.0, 64.0);
    /// The radius of its corners.
    pub const RADIUS: f64 = 10.0;
    /// The left, top, width and height of its picture.
    pub const PICTURE: [f32; 4] = [8.0, 8.0, 48.0, 48.0];
    /// How its lines are set.
    pub const LINES: [LineStyle; 2] = [
        LineStyle { origin: [62.0, 8.0], size: 15.0, color: [0; 3] },
        LineStyle { origin: [62.0, 32.0], size: 12.0, color: [0; 3] },
    ];

    /// What the card of this number says.
    pub fn lines(index: usize) -> [String; 2] {
        [format!("Item {index}"), format!("{} replies", index * 37 % 991)]
    }

    /// Returns the card and its picture.
    fn add(
        stage: &mut Stage,
        parent: NodeId,
        bounds: Rect,
        index: usize,
        images: &[Image],
    ) -> Result<[NodeId; 2]> {
        let card = stage.add(parent, bounds)?;
        stage.set_background(card, ShapeDrawable::rounded(Self::RADIUS).with_fill(Color::WHITE))?;
        stage.tree.set(card, prop::ELEVATION, Row::ELEVATION)?;
        let picture = stage.add(card, crate::scene::rect(Self::PICTURE))?;
        stage.set_content(picture, ImageView::new(images[index % images.len()].clone()))?;
        clip(stage, picture, Shape::OVAL)?;
        for ((line, style), bottom) in
            Self::lines(index).into_iter().zip(Self::LINES).zip([30.0, 52.0])
        {
            let [left, top] = style.origin.map(f64::from);
            let label = stage.add(card, Rect::new(left, top, bounds.width() - 4.0, bottom))?;
            let text = Text::new(line).with_size(style.size);
            stage.set_content(label, Label::new(text).with_color(color(style.color)))?;
        }
        Ok([card, picture])
    }
}

/// The scene of `zoom`: a grid of cards that is scaled about its top left corner.
#[derive(Debug)]
pub struct Board;

impl Board {
    /// How many cards lie along each side.
    pub const SIDE: usize = 50;
    /// From one card to the next.
    pub const PITCH: Size = Size::new(150.0, 76.0);
    /// What it swings between.
    pub const SCALES: [f64; 2] = [0.17, 0.25];

    /// The picture that all its cards show.
    pub fn image() -> Result<Image> {
        Ok(Dice(4).images(1)?.remove(0))
    }

    pub(super) fn add(stage: &mut Stage) -> Result<()> {
        let images = [Self::image()?];
        let board = stage.add(stage.root(), (Self::PITCH * Self::SIDE as f64).to_rect())?;
        stage.tree.set(board, prop::PIVOT, Some(Point::ZERO))?;
        for index in 0..Self::SIDE * Self::SIDE {
            let bounds = cell(index, Self::SIDE, Self::PITCH, RichCard::SIZE);
            RichCard::add(stage, board, bounds, index, &images)?;
        }
        let [from, to] = Self::SCALES.map(Vec2::splat);
        swing(stage, board, Animator::new().between(prop::SCALE, from, to))
    }
}

/// With `busy`, the picture in each card turns as well.
pub(super) fn wandering(stage: &mut Stage, busy: bool) -> Result<()> {
    let dice = &mut Dice(2);
    let images = dice.images(16)?;
    for index in 0..200 {
        let bounds = dice.place(RichCard::SIZE);
        let [card, picture] = RichCard::add(stage, stage.root(), bounds, index, &images)?;
        swing(stage, card, dice.wander().animator())?;
        if busy {
            swing(stage, picture, Animator::new().to(prop::ROTATION, 360.0))?;
        }
    }
    Ok(())
}

/// A node that fills the window, with cards in columns.
fn page(stage: &mut Stage, count: usize, columns: usize) -> Result<NodeId> {
    const GAP: f64 = 16.0;
    let images = Dice(3).images(16)?;
    let page = stage.add(stage.root(), SCREEN)?;
    stage.set_background(page, color([235, 238, 242]))?;
    let pitch = Size::new((SCREEN.width() - GAP) / columns as f64, 76.0);
    let size = Size::new(pitch.width - GAP, RichCard::SIZE.height);
    for index in 0..count {
        let bounds = cell(index, columns, pitch, size) + Vec2::new(GAP, 6.0);
        RichCard::add(stage, page, bounds, index, &images)?;
    }
    Ok(page)
}

fn screenful(stage: &mut Stage) -> Result<NodeId> {
    page(stage, 72, 8)
}

pub(super) fn list(stage: &mut Stage, workload: Workload) -> Result<Step> {
    let list = page(stage, Row::COUNT, 1)?;
    if workload == Workload::ListRounded {
        clip(stage, list, Shape::rounded(24.0))?;
    } else if workload == Workload::ListFrosted {
        let bar = stage.add(stage.root(), Rect { y1: 72.0, ..SCREEN })?;
        stage.set_background(bar, Color::WHITE.with_alpha(0.5))?;
        stage.tree.set(bar, prop::BACKDROP_BLUR, 16.0)?;
    }
    Ok(Box::new(move |stage, frame| {
        Ok(stage.tree.set(list, prop::SCROLL_Y, frame as f32 * Row::SPEED)?)
    }))
}

pub(super) fn pages(stage: &mut Stage) -> Result<()> {
    let scale = |alpha: f32| Vec2::splat(0.9 + f64::from(alpha) / 10.0);
    for (from, to) in [(0.9, 0.1), (0.1, 0.9)] {
        let page = screenful(stage)?;
        let fade = Animator::new().between(prop::ALPHA, from, to);
        swing(stage, page, fade.between(prop::SCALE, scale(from), scale(to)))?;
    }
    Ok(())
}

/// With `faded`, the page is half transparent, as behind a dialog.
pub(super) fn spinner(stage: &mut Stage, faded: bool) -> Result<()> {
    let page = screenful(stage)?;
    stage.tree.set(page, prop::ALPHA, if faded { 0.5 } else { 1.0 })?;
    let spinner = stage.add(page, Rect::new(600.0, 300.0, 632.0, 332.0))?;
    stage.tree.set(spinner, prop::ELEVATION, 3.0)?;
    stage.set_background(spinner, ShapeDrawable::rounded(4.0).with_fill(Color::BLACK))?;
    swing(stage, spinner, Animator::new().to(prop::ROTATION, 720.0))
}
