//! Containers, and what a view asks of the one that it is in.

use rendernode_layout::LayoutParams;

use crate::View;

pub(crate) fn is_known(class: &str) -> bool {
    class == "FrameLayout"
}

pub(crate) fn apply(view: &mut View<'_>) -> Option<()> {
    let set = view.layout.set_params(view.tree, view.node, LayoutParams::fill());
    view.require(set)
}
