use rendernode_input::hit_test;
use rendernode_tree::kurbo::{Affine, Circle, Insets, Point, Rect, Vec2};
use rendernode_tree::{NodeId, OutlineSource, Shape, Tree, Visibility, prop};

use crate::{add, screen};

fn top(tree: &Tree, x: f64, y: f64) -> NodeId {
    hit_test(tree, (x, y)).unwrap().node
}

#[test]
fn a_property_moves_the_hit_area_and_the_animation_matrix_does_not() {
    let mut tree = screen();
    let root = tree.root();
    let tweened = add(&mut tree, root, [0.0, 0.0, 50.0, 50.0]);
    let moved = add(&mut tree, root, [0.0, 100.0, 50.0, 150.0]);
    tree.set(tweened, prop::ANIMATION_MATRIX, Affine::translate((200.0, 0.0))).unwrap();
    tree.set(moved, prop::TRANSLATION_X, 200.0).unwrap();
    assert_eq!([top(&tree, 10.0, 10.0), top(&tree, 210.0, 10.0)], [tweened, root]);
    assert_eq!([top(&tree, 10.0, 110.0), top(&tree, 210.0, 110.0)], [root, moved]);
}

#[test]
fn what_is_clipped_away_is_not_hit() {
    type Clip = fn(&mut Tree, NodeId);
    let clips: [Clip; 4] = [
        |tree, node| {
            tree.set(node, prop::CLIP_RECT, Some(Rect::new(20.0, 20.0, 80.0, 80.0))).unwrap();
        },
        |tree, node| tree.set(node, prop::REVEAL, Some(Circle::new((50.0, 50.0), 40.0))).unwrap(),
        |tree, node| {
            tree.set_outline(node, OutlineSource::Shape(Shape::rounded(40.0))).unwrap();
            tree.set_clip_to_outline(node, true).unwrap();
        },
        |tree, node| {
            tree.set(node, prop::PADDING, Insets::uniform(10.0)).unwrap();
            tree.set_clip_to_padding(node, true).unwrap();
        },
    ];
    for clip in clips {
        let mut tree = screen();
        let root = tree.root();
        let parent = add(&mut tree, root, [0.0, 0.0, 100.0, 100.0]);
        let child = add(&mut tree, parent, [0.0, 0.0, 100.0, 100.0]);
        assert_eq!(top(&tree, 5.0, 5.0), child);
        clip(&mut tree, parent);
        tree.commit();
        assert_ne!(top(&tree, 5.0, 5.0), child);
        assert_eq!(top(&tree, 50.0, 50.0), child);
    }
}

#[test]
fn a_travelling_node_is_hit_in_the_overlay_and_a_leaving_one_is_not() {
    let mut tree = screen();
    let root = tree.root();
    let parent = add(&mut tree, root, [0.0, 0.0, 10.0, 10.0]);
    let node = add(&mut tree, parent, [100.0, 100.0, 150.0, 150.0]);
    assert_eq!(top(&tree, 120.0, 120.0), root);
    tree.lift(node, root).unwrap();
    assert_eq!(top(&tree, 120.0, 120.0), node);
    tree.detach(node).unwrap();
    assert_eq!(top(&tree, 120.0, 120.0), root);
}

/// Whether the outline of `node`, mapped forward to the screen, holds the point.
fn covers(tree: &Tree, node: NodeId, point: Point) -> bool {
    let Rect { x0, y0, x1, y1 } = tree.shown(node).unwrap().local_bounds();
    let to_screen = tree.screen_transform(node).unwrap();
    let corners =
        [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(|p| to_screen.map_point(p.into()).unwrap());
    let sides = (0..4).map(|i| (corners[(i + 1) % 4] - corners[i]).cross(point - corners[i]) > 0.0);
    sides.filter(|&left| left).count() % 4 == 0
}

fn last_painted(tree: &Tree, node: NodeId, point: Point) -> Option<NodeId> {
    let covered = covers(tree, node, point);
    let clipped = tree.style(node).unwrap().clip_to_bounds && !covered;
    if clipped || tree.visibility(node).unwrap() != Visibility::Visible {
        return None;
    }
    let mut inner =
        tree.painting_order(node).into_iter().filter_map(|child| last_painted(tree, child, point));
    inner.next_back().or(covered.then_some(node))
}

#[test]
fn random_trees_are_hit_where_the_forward_matrices_draw_them() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut below_root = 0;
    for _ in 0..60 {
        let mut tree = screen();
        let mut nodes = vec![tree.root()];
        for _ in 0..25 {
            let (x, y) = (rng.f64() * 120.0, rng.f64() * 120.0);
            let parent = nodes[rng.usize(..nodes.len().min(6))];
            let node = add(&mut tree, parent, [x, y, x + 40.0 + rng.f64() * 90.0, y + 90.0]);
            tree.set(node, prop::ROTATION, rng.f32() * 360.0).unwrap();
            tree.set(node, prop::ROTATION_X, rng.f32() * 10.0).unwrap();
            tree.set(node, prop::SCALE, Vec2::new(0.5 + rng.f64(), -0.5 - rng.f64())).unwrap();
            tree.set(node, prop::SCROLL_Y, rng.f32() * 20.0).unwrap();
            tree.set(node, prop::ELEVATION, f32::from(rng.i8(-1..2))).unwrap();
            tree.set_clip_to_bounds(node, rng.bool()).unwrap();
            if rng.u8(..10) == 0 {
                tree.set_visibility(node, Visibility::Invisible).unwrap();
            }
            nodes.push(node);
        }
        for _ in 0..30 {
            let point = Point::new(rng.f64() * 300.0, rng.f64() * 300.0);
            let hit = hit_test(&tree, point).unwrap();
            assert_eq!(Some(hit.node), last_painted(&tree, tree.root(), point));
            let back = tree.screen_transform(hit.node).unwrap().map_point(hit.local).unwrap();
            assert!(back.distance(point) < 0.01);
            below_root += usize::from(hit.node != tree.root());
        }
    }
    assert!(below_root > 500, "only {below_root} points met a node");
}
