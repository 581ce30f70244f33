//! Three constraint sets as keyframes, with arcs between them.

use rendernode::Result;
use rendernode::layout::{Axis, ChainStyle, Constraint, ConstraintLayout, ConstraintSet, Target};
use rendernode::prelude::*;

use super::{Handler, Page};
use crate::theme::*;
use crate::tour::Step::Tap;

pub(super) const PAGE: Page = Page {
    name: "keyframes",
    title: "Constraint sets",
    hint: "Click for the next set: a chain, a circle, a stair.",
    build,
    tour: &[Tap((300.0, 210.0), 1100), Tap((300.0, 210.0), 1100), Tap((300.0, 210.0), 1100)],
    shows_graph: false,
};

const TILES: [&str; 4] = ["A", "B", "C", "D"];

fn build(stage: &mut Stage, page: NodeId) -> Result<Handler> {
    stage.layout.set_container(&stage.tree, page, ConstraintLayout::new())?;
    stage.input.set_clickable(page, true);
    let hub = stage.picture(page, LayoutParams::wrap(), 2)?;
    stage.tree.set_id(hub, "hub")?;
    for (id, color) in TILES.into_iter().zip(ACCENTS) {
        let tile = stage.surface(page, LayoutParams::wrap(), RADIUS, color)?;
        stage.set_content(tile, heading(id, 22.0, WHITE).centered())?;
        stage.tree.set_id(tile, id)?;
    }

    let mut sets = [chain(), circle(), stair()];
    sets[0].apply(&mut stage.tree, &mut stage.layout, page)?;
    let motion =
        Transition::together([Transition::change_bounds(), Transition::change_transform()]);
    let motion = paced(motion.with_path_motion(PathMotion::arc()), 800);
    Ok(Box::new(move |stage, event| {
        if clicked(event) == Some(page) {
            sets.rotate_left(1);
            stage.begin_transition(page, motion.clone())?;
            sets[0].apply(&mut stage.tree, &mut stage.layout, page)?;
        }
        Ok(())
    }))
}

fn tile() -> LayoutParams {
    LayoutParams::new(72.0, 72.0)
}

fn centred(params: LayoutParams, axis: Axis) -> LayoutParams {
    params.align_both(axis, Target::Parent)
}

fn chain() -> ConstraintSet {
    let mut set = ConstraintSet::new();
    let banner = centred(LayoutParams::new(Length::MatchConstraint, 240.0), Axis::Horizontal);
    set.set("hub", banner.align(Side::Top, Target::Parent).with_margins(GAP));
    for id in TILES {
        set.set(
            id,
            tile().connect(Side::Top, "hub", Side::Bottom).align(Side::Bottom, Target::Parent),
        );
    }
    set.chain(Axis::Horizontal, ChainStyle::Spread, TILES);
    set
}

fn circle() -> ConstraintSet {
    let mut set = ConstraintSet::new();
    set.set(
        "hub",
        centred(centred(LayoutParams::new(140.0, 140.0), Axis::Horizontal), Axis::Vertical),
    );
    for (id, angle) in TILES.into_iter().zip([-90.0, 0.0, 90.0, 180.0]) {
        set.set(
            id,
            Constraint::new(tile().with_circle("hub", 140.0, angle))
                .with_value(prop::ROTATION, 45.0),
        );
    }
    set
}

fn stair() -> ConstraintSet {
    let mut set = ConstraintSet::new();
    let poster = centred(LayoutParams::new(220.0, Length::MatchConstraint), Axis::Vertical);
    set.set("hub", poster.align(Side::End, Target::Parent).with_margins(GAP));
    for (id, step) in TILES.into_iter().zip([0.0, 1.0, 2.0, 3.0]) {
        let params = centred(tile(), Axis::Vertical).align(Side::Start, Target::Parent).connect(
            Side::End,
            "hub",
            Side::Start,
        );
        set.set(
            id,
            params
                .with_margins(GAP)
                .with_bias(Axis::Horizontal, step / 3.0)
                .with_bias(Axis::Vertical, step / 3.0),
        );
    }
    set
}
