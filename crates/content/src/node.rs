//! Edits that concern a node as well as its content.

use rendernode_tree::kurbo::Insets;
use rendernode_tree::{Content, NodeId, Result, Slot, Tree, prop};

use crate::{Drawable, ImageView, Label, States};

/// Gives a node a background. If that has padding, it becomes the node's.
pub fn set_background(tree: &mut Tree, node: NodeId, drawable: impl Into<Drawable>) -> Result<()> {
    let drawable = drawable.into();
    if drawable.padding() != Insets::ZERO {
        // A drawable that is refused must not leave its padding behind.
        drawable.validate()?;
        tree.set(node, prop::PADDING, drawable.padding())?;
    }
    tree.set_content(node, Slot::Background, drawable)
}

/// Puts the drawables, the label or the image view of a node into these states.
pub fn set_states(tree: &mut Tree, node: NodeId, states: States) -> Result<()> {
    fn update<T: Content>(
        tree: &mut Tree,
        node: NodeId,
        get: fn(&T) -> States,
        set: fn(&mut T, States),
        states: States,
    ) -> Result<()> {
        for slot in [Slot::Background, Slot::Main, Slot::Foreground] {
            if tree.content(node, slot).is_some_and(|content| get(content) != states) {
                tree.edit_content(node, slot, |content| set(content, states))?;
            }
        }
        Ok(())
    }
    tree.targets(node)?;
    update(tree, node, Drawable::states, Drawable::set_states, states)?;
    update(tree, node, ImageView::states, ImageView::set_states, states)?;
    update(tree, node, Label::states, Label::set_states, states)
}
