use rendernode_tree::kurbo::Rect;
use rendernode_tree::{Error, Image, MAX_DEPTH, prop};

use crate::{add, one_node};

#[test]
fn bad_handles_numbers_and_cycles_are_refused_and_change_nothing() {
    let (mut tree, node) = one_node();
    let (child, stale, foreign) = (add(&mut tree, node), add(&mut tree, node), one_node().1);
    tree.remove(stale).unwrap();
    assert_eq!(add(&mut tree, node).slot(), stale.slot(), "the slot is in use again");
    tree.commit();

    assert_eq!(tree.set(stale, prop::ALPHA, 0.5), Err(Error::Stale(stale)));
    assert_eq!(tree.append(node, foreign), Err(Error::Foreign(foreign)));
    assert_eq!(tree.set(node, prop::ALPHA, f32::NAN), Err(Error::NotFinite("alpha")));
    assert_eq!(
        tree.set(node, prop::BOUNDS, Rect::new(0.0, 0.0, 1e60, 1.0)),
        Err(Error::NotFinite("bounds"))
    );
    assert_eq!(
        tree.set(node, prop::BOUNDS, Rect::new(5.0, 0.0, 0.0, 1.0)),
        Err(Error::Negative("bounds"))
    );
    assert_eq!(tree.append(child, node), Err(Error::Cycle(node, child)));
    assert_eq!(tree.lift(node, node), Err(Error::Cycle(node, node)));
    assert_eq!(tree.remove(tree.root()), Err(Error::Root));
    assert!(matches!(Image::from_rgba(2, 2, vec![0; 15]), Err(Error::ImageSize { .. })));
    assert!(!tree.has_changes());
}

#[test]
fn a_very_deep_tree_is_refused_at_the_limit_from_either_end() {
    let (mut tree, first) = one_node();
    let downward = (0..100_000).try_fold(first, |parent, _| tree.add_child(parent));
    assert_eq!((downward, tree.node_count()), (Err(Error::TooDeep), MAX_DEPTH));
    let upward = (0..100_000).try_fold(first, |child, _| {
        let parent = tree.create();
        tree.append(parent, child).map(|()| parent)
    });
    assert_eq!(upward, Err(Error::TooDeep));
}

#[test]
fn a_retained_node_outlives_its_removal_until_it_is_released() {
    let (mut tree, parent) = one_node();
    let [kept, lost] = [(); 2].map(|()| add(&mut tree, parent));
    let inner = add(&mut tree, kept);
    tree.retain(kept).unwrap();
    tree.remove(parent).unwrap();
    assert_eq!(
        [parent, lost, kept, inner].map(|node| tree.contains(node)),
        [false, false, true, true]
    );

    tree.retain(inner).unwrap();
    tree.remove(inner).unwrap();
    tree.append(tree.root(), inner).unwrap();
    tree.release(inner).unwrap();
    tree.release(kept).unwrap();
    assert_eq!([kept, inner].map(|node| tree.contains(node)), [false, true]);
}
