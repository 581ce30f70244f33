use rendernode_tree::kurbo::{Affine, Rect};
use rendernode_tree::{
    Color, Commit, Error, NodeId, RenderTree, Shape, Tree, Value, Visibility, prop,
};

use crate::one_node;

fn edit(tree: &mut Tree, nodes: &mut Vec<NodeId>, rng: &mut fastrand::Rng) -> Result<(), Error> {
    let [a, b] = [(); 2].map(|()| nodes[rng.usize(nodes.len().saturating_sub(12)..nodes.len())]);
    match rng.u8(..19) {
        0..3 => nodes.push(tree.add_child(if rng.bool() { a } else { tree.root() })?),
        3 => tree.append(a, b)?,
        4 => tree.insert_before(a, b)?,
        5 => tree.remove(a)?,
        6 => tree.detach(a)?,
        7 => tree.lift(a, b)?,
        8 => tree.lower(a)?,
        9 => tree.retain(a)?,
        10 => tree.release(a)?,
        11 => tree.set(a, prop::BOUNDS, Rect::new(0.0, rng.f64(), 5.0, 5.0))?,
        12 => tree.set(a, prop::BLUR, rng.f32())?,
        13 => tree.set(a, prop::PLACEMENT, Affine::scale(rng.f64()))?,
        14 => {
            tree.set_visibility(
                a,
                if rng.bool() { Visibility::Gone } else { Visibility::Visible },
            )?;
        }
        15 => tree.seat(a, b, None)?,
        16 | 17 => tree.seat(a, tree.drawn_parent(b).unwrap_or(b), Some(b))?,
        _ => tree.record(a, |canvas| canvas.fill(Shape::OVAL, Color::BLACK))?,
    }
    Ok(())
}

fn assert_mirrors(tree: &Tree, drawn: &RenderTree, nodes: &[NodeId]) {
    for &node in nodes {
        assert_eq!(drawn.node(node).is_some(), tree.contains(node));
        let Some(copy) = drawn.node(node) else { continue };
        let shown = tree.shown(node).unwrap();
        assert_eq!(copy.properties().transform(), shown.transform());
        assert_eq!(copy.properties().get(prop::BLUR), shown.get(prop::BLUR));
        assert_eq!(copy.style(), tree.style(node).unwrap());
        assert_eq!(copy.display_list().is_some(), tree.display_list(node).is_some());
        assert_eq!([copy.children(), copy.overlay()].concat(), tree.painting_order(node));
        assert_eq!(drawn.parent(node), tree.drawn_parent(node));
    }
}

#[test]
fn random_edits_arrive_whole_however_their_commits_are_merged() {
    for seed in 0..40 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (mut tree, mut drawn, mut pile) = (Tree::new(), RenderTree::new(), Commit::new());
        let mut nodes = vec![tree.root()];
        for _ in 0..150 {
            for _ in 0..rng.u8(..6) {
                // Refused edits belong in the mix: they must leave no trace.
                _ = edit(&mut tree, &mut nodes, &mut rng);
            }
            if rng.bool() {
                tree.commit_into(&mut pile);
            } else {
                pile.merge(&mut tree.commit());
            }
            if rng.u8(..3) == 0 {
                drawn.apply(&mut pile).unwrap();
                assert_mirrors(&tree, &drawn, &nodes);
            }
        }
        assert_eq!(tree.node_count(), nodes.iter().filter(|&&node| tree.contains(node)).count());
    }
}

#[test]
fn a_commit_carries_only_the_fields_that_changed() {
    let (mut tree, node) = one_node();
    let mut drawn = RenderTree::new();
    drawn.sync(&mut tree).unwrap();
    drawn.show(node, prop::ROTATION.key(), 45.0.to_lanes()).unwrap();
    drawn.clear_changes();

    tree.set(node, prop::ALPHA, 0.5).unwrap();
    tree.set(node, prop::SCALE_X, 1.0).unwrap();
    assert_eq!(drawn.node(node).unwrap().properties().opacity(), 1.0, "staged only");
    assert_eq!(drawn.sync(&mut tree).unwrap().nodes_changed, 1);
    let properties = drawn.node(node).unwrap().properties();
    assert_eq!((properties.opacity(), properties.get(prop::ROTATION)), (0.5, 45.0));
    let mut slots = drawn.changes().map(|change| change.node().slot() as u32);
    assert!(slots.all(|slot| drawn.moved(slot).is_some()));
    drop(slots);
    assert!(!tree.has_changes());
}

#[test]
fn a_skipped_or_foreign_commit_is_refused_and_kept() {
    let (mut tree, node) = one_node();
    let mut first = tree.commit();
    tree.set(node, prop::ALPHA, 0.5).unwrap();
    let mut second = tree.commit();
    let mut drawn = RenderTree::new();
    assert_eq!(drawn.apply(&mut second), Err(Error::CommitOrder));
    drawn.apply(&mut first).unwrap();
    assert_eq!(drawn.sync(&mut Tree::new()), Err(Error::CommitOrder));
    drawn.apply(&mut second).unwrap();
    assert_mirrors(&tree, &drawn, &[node]);
}

#[test]
fn a_held_property_has_a_target_beside_its_shown_value() {
    let (mut tree, node) = one_node();
    let key = prop::TRANSLATION_X.key();
    tree.hold(node, key).unwrap();
    tree.show(node, key, 5.0.to_lanes()).unwrap();
    tree.set(node, prop::TRANSLATION, (30.0, 40.0).into()).unwrap();
    assert_eq!(tree.get(node, prop::TRANSLATION), Ok((5.0, 40.0).into()));
    assert_eq!(tree.target(node, prop::TRANSLATION_X), Ok(30.0));
    assert_eq!(tree.pop_retargeted(), Some((node, prop::TRANSLATION.key())));
    tree.let_go(node, key).unwrap();
    assert_eq!(tree.get(node, prop::TRANSLATION_X), Ok(30.0));
}
