//! Which nodes layout touches, and what it refuses.

use rendernode_layout::{Error, FrameLayout, LayoutParams, LinearLayout, Side, Target};
use rendernode_tree::kurbo::Rect;
use rendernode_tree::{MAX_DEPTH, prop};

use crate::support::Screen;

#[test]
fn a_node_with_no_parameters_keeps_its_bounds_and_lays_out_its_own_children() {
    let mut screen = Screen::new(LinearLayout::column());
    let free = screen.tree.add_child(screen.root).unwrap();
    screen.tree.set(free, prop::BOUNDS, Rect::new(7.0, 7.0, 57.0, 37.0)).unwrap();
    let inner = screen.add_to(free, LayoutParams::fill());
    let placed = screen.add(LayoutParams::new(10.0, 10.0));
    assert_eq!(screen.edges(free), [7, 7, 57, 37]);
    assert_eq!(screen.edges(inner), [0, 0, 50, 30]);
    assert_eq!(screen.edges(placed), [0, 0, 10, 10]);
    screen.tree.set(free, prop::BOUNDS, Rect::new(0.0, 0.0, 80.5, 20.0)).unwrap();
    assert_eq!(screen.edges(inner), [0, 0, 81, 20]);
}

#[test]
fn only_a_target_that_changes_is_written() {
    let mut screen = Screen::new(LinearLayout::column());
    let [first, second] = [(); 2].map(|()| screen.add(LayoutParams::new(10.0, 10.0)));
    screen.update();
    for node in [first, second] {
        screen.tree.hold(node, prop::BOUNDS.key()).unwrap();
    }
    screen.edit(second, |params| params.with_height(30.0));
    assert_eq!(screen.edges(second), [0, 10, 10, 40]);
    assert_eq!(screen.tree.get(second, prop::BOUNDS), Ok(Rect::new(0.0, 10.0, 10.0, 20.0)));
    assert_eq!(screen.tree.pop_retargeted(), Some((second, prop::BOUNDS.key())));
    assert_eq!(screen.tree.pop_retargeted(), None);
}

#[test]
fn a_leaving_node_stays_as_it_was() {
    let mut screen = Screen::new(FrameLayout::new());
    let card = screen.add(LayoutParams::fill().with_margins(10.0));
    let inner = screen.add_to(card, LayoutParams::fill());
    screen.update();
    screen.tree.retain(card).unwrap();
    screen.tree.remove(card).unwrap();
    screen.resize(100.0, 100.0);
    assert_eq!(screen.edges(card), [10, 10, 290, 190]);
    assert_eq!(screen.edges(inner), [0, 0, 280, 180]);
}

#[test]
fn suppressed_layout_catches_up_when_it_is_resumed() {
    let mut screen = Screen::new(FrameLayout::new());
    let frozen = screen.add(LayoutParams::fill());
    let middle = screen.add_to(frozen, LayoutParams::new(100.0, 100.0));
    let deep = screen.add_to(middle, LayoutParams::new(10.0, 10.0));
    let matching = screen.add_to(frozen, LayoutParams::fill());
    screen.update();
    screen.layout.set_suppressed(&screen.tree, frozen, true).unwrap();
    screen.edit(deep, |params| params.with_width(50.0));
    screen.resize(250.0, 150.0);
    assert_eq!(screen.edges(deep), [0, 0, 10, 10]);
    assert_eq!(screen.edges(matching), [0, 0, 300, 200]);
    screen.layout.set_suppressed(&screen.tree, frozen, false).unwrap();
    assert_eq!(screen.edges(deep), [0, 0, 50, 10]);
    assert_eq!(screen.edges(matching), [0, 0, 250, 150]);
}

#[test]
fn bad_parameters_and_handles_are_refused_and_change_nothing() {
    let mut screen = Screen::new(FrameLayout::new());
    let good = LayoutParams::new(10.0, 10.0);
    let node = screen.add(good.clone());
    let bad = [
        (good.clone().with_width(f64::NAN), "width must be a number"),
        (good.clone().with_height(-1.0), "height must not be negative"),
        (good.clone().with_margins(f64::INFINITY), "a margin must be"),
        (good.clone().with_ratio(0.0), "ratio"),
        (good.clone().connect(Side::Top, Target::Parent, Side::Left), "other axis"),
    ];
    for (params, cause) in bad {
        let error = screen.layout.set_params(&screen.tree, node, params.clone()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert!(screen.layout.add_child(&mut screen.tree, screen.root, params).is_err());
    }
    assert_eq!((screen.layout.params(node), screen.tree.node_count()), (Some(&good), 2));
    screen.tree.remove(node).unwrap();
    let stale = Error::Tree(rendernode_tree::Error::Stale(node));
    assert_eq!(screen.layout.set_params(&screen.tree, node, good), Err(stale));
}

#[test]
fn content_that_cannot_be_measured_is_reported_and_the_rest_is_laid_out() {
    let mut screen = Screen::new(LinearLayout::column());
    screen.words(screen.root, 10.0, f64::INFINITY, LayoutParams::wrap());
    let next = screen.add(LayoutParams::new(10.0, 10.0));
    assert!(matches!(screen.layout.update(&mut screen.tree), Err(Error::Tree(_))));
    assert_eq!(screen.edges(next), [0, 0, 10, 10]);
}

#[test]
fn the_deepest_tree_fits_the_stack() {
    let mut screen = Screen::new(FrameLayout::new());
    let mut parent = screen.root;
    for _ in 2..MAX_DEPTH {
        parent =
            screen.group(parent, rendernode_layout::ConstraintLayout::new(), LayoutParams::wrap());
    }
    screen.add_to(parent, LayoutParams::new(10.0, 10.0));
    let top = screen.tree.children(screen.root).next().unwrap();
    assert_eq!(screen.edges(top), [0, 0, 10, 10]);
}
