//! Two scenes whose nodes are matched by id.

use rendernode::Result;
use rendernode::prelude::*;

use super::{Handler, Page};
use crate::theme::*;
use crate::tour::Step::Tap;

pub(super) const PAGE: Page = Page {
    name: "swap",
    title: "Scenes",
    hint: "Click to go to the other scene. Click again half-way: nothing jumps.",
    build,
    tour: &[Tap((300.0, 210.0), 1000), Tap((300.0, 210.0), 300), Tap((300.0, 210.0), 1000)],
    shows_graph: false,
};

fn build(stage: &mut Stage, page: NodeId) -> Result<Handler> {
    let (near, far) = (Gravity::TOP | Gravity::START, Gravity::BOTTOM | Gravity::END);
    let mut designs = [([near, far], 240.0), ([far, near], 300.0)];
    let first = scene(stage, page, designs[0])?;
    stage.transitions.enter(&mut stage.tree, &first)?;
    stage.input.set_clickable(page, true);
    let glide =
        paced(Transition::change_bounds().with_path_motion(PathMotion::horizontal_first()), 700);
    Ok(Box::new(move |stage, event| {
        if clicked(event) == Some(page) {
            designs.swap(0, 1);
            let next = scene(stage, page, designs[0])?;
            stage.go(&next, glide.clone())?;
        }
        Ok(())
    }))
}

fn scene(stage: &mut Stage, page: NodeId, (corners, width): ([Gravity; 2], f64)) -> Result<Scene> {
    let content = stage.add(None, LayoutParams::fill())?;
    stage.tree.set_id(content, "scene")?;
    let place = |params: LayoutParams, corner| params.with_gravity(corner).with_margins(GAP);
    let picture =
        stage.picture(content, place(LayoutParams::new(width, width * 0.7), corners[0]), 0)?;
    stage.tree.set_id(picture, "picture")?;
    let text = stage.label(
        content,
        place(LayoutParams::wrap(), corners[1]),
        heading("Golden hour\nin the hills", 32.0, INK),
    )?;
    stage.tree.set_id(text, "text")?;
    Ok(Scene::once(page, content))
}
