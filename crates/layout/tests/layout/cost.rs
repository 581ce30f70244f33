//! What an update costs, by its counters.

use rendernode_layout::Length::{MatchConstraint, MatchParent, WrapContent};
use rendernode_layout::{
    Axis, ConstraintLayout, Container, FrameLayout, LayoutParams, LayoutStats, LinearLayout,
    RelativeLayout, Side, Target,
};
use rendernode_tree::{NodeId, prop};

use crate::support::Screen;

fn counts(stats: LayoutStats) -> [usize; 3] {
    [stats.measured, stats.arranged, stats.moved]
}

/// A column of rows, and the label of each.
fn list(rows: usize) -> (Screen, Vec<NodeId>) {
    let mut screen = Screen::new(LinearLayout::column());
    screen.resize(300.0, 100_000.0);
    let row = |_| {
        let row = screen.group(
            screen.root,
            LinearLayout::row(),
            LayoutParams::new(MatchParent, WrapContent),
        );
        screen.add_to(row, LayoutParams::new(40.0, 40.0));
        screen.words(row, 100.0, 16.0, LayoutParams::wrap())
    };
    let labels = (0..rows).map(row).collect();
    screen.update();
    (screen, labels)
}

#[test]
fn nothing_is_done_when_nothing_that_matters_has_changed() {
    let (mut screen, labels) = list(10);
    screen.tree.set(labels[0], prop::TRANSLATION_X, 5.0).unwrap();
    screen.edit(labels[1], |same| same);
    assert_eq!(screen.update(), LayoutStats::default());
}

#[test]
fn a_change_stops_at_the_first_node_whose_size_stays() {
    for rows in [10, 1000] {
        let (mut screen, labels) = list(rows);
        screen.write(labels[5], 100.0, 16.0);
        assert_eq!(counts(screen.update()), [1, 0, 0], "the label keeps its size");
        screen.write(labels[5], 150.0, 16.0);
        assert_eq!(counts(screen.update()), [2, 1, 1], "the row keeps its size");
    }
}

#[test]
fn rows_that_only_move_are_not_laid_out_again() {
    let mut screen = Screen::new(rendernode_layout::ScrollLayout::vertical());
    let column = screen.group(screen.root, LinearLayout::column(), LayoutParams::fill());
    let rows: Vec<_> = (0..100).map(|_| screen.add_to(column, LayoutParams::wrap())).collect();
    let labels: Vec<_> =
        rows.iter().map(|&row| screen.words(row, 100.0, 16.0, LayoutParams::wrap())).collect();
    screen.update();
    screen.write(labels[89], 100.0, 32.0);
    assert_eq!(counts(screen.update()), [4, 3, 13]);
}

#[test]
fn nesting_containers_that_measure_twice_is_not_exponential() {
    const DEPTH: usize = 24;
    let kinds: [fn(usize) -> Container; 4] = [
        |level| if level % 2 == 0 { LinearLayout::row() } else { LinearLayout::column() }.into(),
        |_| RelativeLayout::new().into(),
        |_| FrameLayout::new().into(),
        |_| ConstraintLayout::new().into(),
    ];
    for (kind, length) in
        kinds.into_iter().flat_map(|kind| [(kind, WrapContent), (kind, MatchParent)])
    {
        let mut screen = Screen::new(FrameLayout::new());
        screen.resize(2000.0, 2000.0);
        let mut parent = screen.add(LayoutParams::wrap());
        let params = LayoutParams::new(length, length).with_weight(1.0).with_margins(1.0);
        for level in 0..DEPTH {
            screen.words(parent, 10.0, 10.0, params.clone());
            parent = screen.group(parent, kind(level), params.clone());
        }
        let measured = screen.update().measured;
        assert!(measured <= DEPTH.pow(3), "{:?} of {length:?}: {measured}", kind(0));
    }
}

#[test]
fn a_constraint_layout_measures_each_child_once() {
    for count in [100, 1000] {
        let mut screen = Screen::new(ConstraintLayout::new());
        let mut above = Target::Parent;
        for _ in 0..count {
            let params = LayoutParams::new(MatchConstraint, WrapContent)
                .align_both(Axis::Horizontal, Target::Parent)
                .connect(Side::Top, above, Side::Bottom);
            above = screen.words(screen.root, 400.0, 10.0, params).into();
        }
        assert_eq!(counts(screen.update()), [count + 1, 1, count]);
    }
}
