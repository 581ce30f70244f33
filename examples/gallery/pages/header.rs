//! A header that collapses as the page under it scrolls: animators tied to the offset.

use rendernode::Result;
use rendernode::prelude::*;

use super::{Handler, PANEL, Page};
use crate::theme::*;
use crate::tour::Step::{Drag, Wait};

pub(super) const PAGE: Page = Page {
    name: "header",
    title: "Collapsing header",
    hint: "The scroll drives it, on the render thread too. Pull down at the top to stretch it.",
    build,
    tour: &[
        Drag((300.0, 390.0), (300.0, 230.0), 700),
        Wait(500),
        Drag((300.0, 120.0), (300.0, 400.0), 600),
        Wait(700),
    ],
    shows_graph: false,
};

/// The header's height, open and collapsed, and the most by which a pull stretches it.
const OPEN: f64 = 220.0;
const CLOSED: f64 = 56.0;
const STRETCH: f64 = PANEL.height;

fn build(stage: &mut Stage, page: NodeId) -> Result<Handler> {
    let list = stage.add(page, LayoutParams::fill())?;
    let scroll = ScrollLayout::vertical().with_elastic_edges(true).with_smooth_wheel(true);
    stage.set_container(list, scroll)?;
    stage.tree.set(list, prop::PADDING, Insets::new(GAP, OPEN + 16.0, GAP, GAP))?;
    stage.set_items(
        list,
        Items::new(40).with_columns(2).with_gap(12.0),
        |day| day as u64,
        |stage, row| {
            stage.set_background(row.node, ShapeDrawable::rounded(12.0).with_fill(MIST))?;
            stage.tree.set(row.node, prop::PADDING, Insets::uniform(20.0))?;
            stage.set_content(row.node, heading(&format!("Day {}", row.index + 1), 16.0, INK))
        },
    )?;

    let header = stage.surface(page, rect(0.0, 0.0, PANEL.width, OPEN), 0.0, INK)?;
    let view = ImageView::new(crate::art::landscape(0)?).with_scale_type(ScaleType::CenterCrop);
    let photo = stage.add(header, rect(0.0, 0.0, PANEL.width, OPEN))?;
    stage.set_content(photo, view)?;
    let title = stage.label(header, at(GAP, 0.0), heading("Forty days out", 32.0, WHITE))?;
    stage.tree.set(title, prop::PIVOT, Some(Point::ZERO))?;

    let mut tie = |node, animator: Animator, offsets| {
        let even = animator.with_interpolator(Interpolator::LINEAR);
        stage.animate_by_scroll(node, &even, list, offsets).map(drop)
    };
    let (way, tall) = (OPEN - CLOSED, Size::new(PANEL.width, OPEN + STRETCH));
    let between =
        |property, from: f64, to: f64| Animator::new().between(property, from as f32, to as f32);
    tie(
        header,
        Animator::new().between(prop::SIZE, tall, Size::new(PANEL.width, CLOSED)),
        -STRETCH..way,
    )?;
    tie(header, between(prop::ELEVATION, 0.0, 6.0), way - 30.0..way)?;
    tie(
        photo,
        Animator::new().between(prop::SIZE, tall, Size::new(PANEL.width, OPEN)),
        -STRETCH..0.0,
    )?;
    tie(photo, between(prop::TRANSLATION_Y, 0.0, -way / 2.0), 0.0..way)?;
    tie(photo, between(prop::ALPHA, 1.0, 0.0), way / 2.0..way)?;
    tie(title, between(prop::TRANSLATION_Y, way + 4.0 + STRETCH, 14.0), -STRETCH..way)?;
    tie(title, Animator::new().to(prop::SCALE, Vec2::splat(0.625)), 0.0..way)?;
    Ok(Box::new(|_, _| Ok(())))
}
