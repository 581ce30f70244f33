//! The look of views.

use crate::View;

pub(crate) fn is_known(class: &str) -> bool {
    class == "View"
}

pub(crate) fn apply(view: &mut View<'_>) -> Option<()> {
    if let Some(color) = view.attributes.color("android:background") {
        let shape = rendernode_tree::Shape::BOUNDS;
        let recorded = view.tree.record(view.node, move |canvas| canvas.fill(shape.clone(), color));
        view.require(recorded)?;
    }
    Some(())
}
