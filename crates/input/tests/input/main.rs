//! Hit testing, dispatch and velocity, through the public API.

mod dispatch;
mod hits;
mod velocity;

use rendernode_tree::kurbo::Rect;
use rendernode_tree::{NodeId, Tree, prop};

fn screen() -> Tree {
    let mut tree = Tree::new();
    tree.set(tree.root(), prop::BOUNDS, Rect::new(0.0, 0.0, 400.0, 400.0)).unwrap();
    tree
}

fn add(tree: &mut Tree, parent: NodeId, [x0, y0, x1, y1]: [f64; 4]) -> NodeId {
    let node = tree.add_child(parent).unwrap();
    tree.set(node, prop::BOUNDS, Rect::new(x0, y0, x1, y1)).unwrap();
    node
}
