use rendernode_layout::Axis::Horizontal;
use rendernode_layout::Side::{Bottom, Start, Top};
use rendernode_layout::Target::Parent;
use rendernode_layout::{
    ChainStyle, Constraint, ConstraintLayout, ConstraintSet, LayoutParams, Problem,
};
use rendernode_tree::kurbo::Vec2;
use rendernode_tree::{NodeId, Visibility, prop};

use crate::support::Screen;

fn two_boxes() -> (Screen, [NodeId; 2]) {
    let mut screen = Screen::new(ConstraintLayout::new());
    let a = screen.named("a", LayoutParams::new(40.0, 20.0));
    let b = screen.named("b", LayoutParams::new(40.0, 20.0).connect(Top, "a", Bottom));
    screen.update();
    (screen, [a, b])
}

fn apply(screen: &mut Screen, set: &ConstraintSet) -> Vec<Problem> {
    let warnings = set.apply(&mut screen.tree, &mut screen.layout, screen.root).unwrap();
    warnings.into_iter().map(|warning| warning.problem).collect()
}

#[test]
fn a_clone_restores_all_but_the_elevation_and_fits_other_nodes_of_the_same_ids() {
    let (mut screen, [a, b]) = two_boxes();
    screen.tree.set(b, prop::ROTATION, 30.0).unwrap();
    screen.tree.set(b, prop::ELEVATION, 4.0).unwrap();
    let mut set = ConstraintSet::of(&screen.tree, &screen.layout, screen.root).unwrap();
    assert_eq!((apply(&mut screen, &set), screen.update().measured), (vec![], 0));

    set.connect(a, Bottom, Parent, Bottom);
    let (mut other, [_, other_b]) = two_boxes();
    other.hide(other_b);
    other.tree.set(other_b, prop::ALPHA, 0.2).unwrap();
    apply(&mut other, &set);
    assert_eq!(other.edges(other_b), [0, 200, 40, 220]);
    assert_eq!(other.tree.visibility(other_b), Ok(Visibility::Visible));
    let values =
        [prop::ROTATION, prop::ALPHA, prop::ELEVATION].map(|it| other.tree.get(other_b, it));
    assert_eq!(values, [Ok(30.0), Ok(1.0), Ok(0.0)]);
}

#[test]
fn missing_guidelines_are_made_once_and_unknown_children_are_left_alone() {
    let (mut screen, [a, b]) = two_boxes();
    let mut set = ConstraintSet::new();
    set.set("third", LayoutParams::guideline_at_fraction(Start, 1.0 / 3.0));
    set.set("a", LayoutParams::new(10.0, 10.0).align(Start, "third"));
    for _ in 0..2 {
        assert_eq!(apply(&mut screen, &set), [Problem::NotInSet]);
    }
    assert_eq!(screen.tree.node_count(), 4);
    assert_eq!([screen.edges(a), screen.edges(b)], [[100, 0, 110, 10], [0, 10, 40, 30]]);
}

#[test]
fn each_way_of_applying_writes_only_its_parts() {
    let constraint = Constraint::new(LayoutParams::new(70.0, 20.0))
        .with_value(prop::SCALE, Vec2::new(2.0, 3.0))
        .with_custom(prop::BLUR, 5.0);
    let mut set = ConstraintSet::new();
    set.set("a", constraint);
    let state = |write: &dyn Fn(&mut Screen, NodeId)| {
        let (mut screen, [a, _]) = two_boxes();
        write(&mut screen, a);
        let [scale, blur] = [prop::SCALE_Y, prop::BLUR].map(|it| screen.tree.get(a, it).unwrap());
        (screen.edges(a)[2], scale, blur)
    };
    assert_eq!(state(&|s, _| drop(apply(s, &set))), (70, 3.0, 5.0));
    assert_eq!(
        state(&|s, _| drop(set.apply_without_custom(&mut s.tree, &mut s.layout, s.root))),
        (70, 3.0, 0.0)
    );
    assert_eq!(
        state(&|s, _| drop(set.apply_custom(&mut s.tree, &mut s.layout, s.root))),
        (40, 1.0, 5.0)
    );
    assert_eq!(
        state(&|s, a| drop(set.apply_params(&s.tree, &mut s.layout, "a", a))),
        (70, 1.0, 0.0)
    );
    assert_eq!(
        state(&|s, a| drop(set.apply_params(&s.tree, &mut s.layout, "z", a))),
        (40, 1.0, 0.0)
    );
}

#[test]
fn custom_attributes_are_cloned_by_name_and_a_missing_one_is_a_warning() {
    let (mut screen, [a, _]) = two_boxes();
    screen.tree.set(a, prop::BLUR, 2.0).unwrap();
    let keys = [prop::BLUR.key(), prop::TEXT_SIZE.key()];
    let mut set =
        ConstraintSet::of_with_custom(&screen.tree, &screen.layout, screen.root, &keys).unwrap();
    set.edit("a", |a| a.with_custom(prop::TEXT_SIZE, 20.0).with_visibility(None));
    screen.tree.set(a, prop::BLUR, 9.0).unwrap();
    screen.hide(a);
    assert_eq!(apply(&mut screen, &set), [Problem::NoSuchProperty("textSize")]);
    assert_eq!(screen.tree.get(a, prop::BLUR), Ok(2.0));
    assert_eq!(screen.tree.visibility(a), Ok(Visibility::Gone));
}

#[test]
fn a_deferred_set_is_applied_by_the_update_after_its_closure_has_run() {
    let (mut screen, [a, _]) = two_boxes();
    let before = ConstraintSet::of(&screen.tree, &screen.layout, screen.root).unwrap();
    let undo = before.deferred(&screen.layout, screen.root);
    screen.edit(a, |a| a.with_width(90.0));
    assert_eq!(screen.edges(a)[2], 90);
    undo(&mut screen.tree).unwrap();
    assert_eq!(screen.edges(a)[2], 40);
}

#[test]
fn a_chain_is_one_call() {
    let (mut screen, [a, b]) = two_boxes();
    let mut set = ConstraintSet::of(&screen.tree, &screen.layout, screen.root).unwrap();
    set.disconnect("b", Top).chain(Horizontal, ChainStyle::Packed, ["b", "a"]);
    apply(&mut screen, &set);
    assert_eq!([screen.edges(b), screen.edges(a)], [[110, 0, 150, 20], [150, 0, 190, 20]]);
    assert!(set.remove(a).is_some() && set.get("a").is_none() && set.get(b).is_some());
}

#[test]
fn one_bad_number_keeps_the_whole_set_from_being_applied() {
    let (mut screen, [a, _]) = two_boxes();
    let mut set = ConstraintSet::new();
    set.set("a", LayoutParams::new(99.0, 99.0)).edit("b", |b| b.with_value(prop::ALPHA, f32::NAN));
    assert!(set.apply(&mut screen.tree, &mut screen.layout, screen.root).is_err());
    assert_eq!(screen.edges(a), [0, 0, 40, 20]);
}
