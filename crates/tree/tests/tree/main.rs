//! The tree through its public API.

mod commits;
mod content;
mod geometry;
mod guards;
mod paths;

use rendernode_tree::kurbo::Rect;
use rendernode_tree::{NodeId, Tree, prop};

fn add(tree: &mut Tree, parent: NodeId) -> NodeId {
    let node = tree.add_child(parent).unwrap();
    tree.set(node, prop::BOUNDS, Rect::new(10.0, 20.0, 110.0, 80.0)).unwrap();
    node
}

/// A tree with one node of 100 by 60 at (10, 20).
fn one_node() -> (Tree, NodeId) {
    let mut tree = Tree::new();
    let root = tree.root();
    let node = add(&mut tree, root);
    (tree, node)
}
