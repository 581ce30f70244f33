use rendernode_layout::Length::{MatchParent, WrapContent};
use rendernode_layout::{
    Direction, Dividers, FrameLayout, Gravity, LayoutParams, LinearLayout, Side,
};
use rendernode_tree::kurbo::Rect;
use rendernode_tree::{Canvas, RenderTree, Slot};

use crate::support::Screen;

fn weighted(width: f64, weight: f64) -> LayoutParams {
    LayoutParams::new(width, 10.0).with_weight(weight)
}

fn widths(container: LinearLayout, children: impl IntoIterator<Item = LayoutParams>) -> Vec<i32> {
    let mut screen = Screen::new(container);
    let nodes: Vec<_> = children.into_iter().map(|params| screen.add(params)).collect();
    nodes.into_iter().map(|node| screen.edges(node)).map(|edges| edges[2] - edges[0]).collect()
}

#[test]
fn weights_share_every_spare_pixel() {
    let row = LinearLayout::row;
    assert_eq!(
        widths(row(), [200.0, 0.0, 0.0, 0.0].map(|w| weighted(w, f64::from(w == 0.0)))),
        [200, 33, 33, 34]
    );
    assert_eq!(widths(row(), [weighted(100.0, 1.0), weighted(20.0, 2.0)]), [160, 140]);
    assert_eq!(widths(row(), vec![weighted(0.0, 0.1); 10]), [30; 10]);
    assert_eq!(
        widths(row().with_weight_sum(4.0), [weighted(0.0, 1.0), weighted(0.0, 2.0)]),
        [75, 150]
    );
}

#[test]
fn weights_also_share_what_is_lacking() {
    let matching = |weight| LayoutParams::new(MatchParent, 10.0).with_weight(weight);
    assert_eq!(widths(LinearLayout::row(), [matching(1.0), matching(2.0)]), [200, 100]);
}

#[test]
fn a_wrapping_row_pools_the_content_of_its_weighted_children() {
    let mut screen = Screen::new(FrameLayout::new());
    let row = screen.group(screen.root, LinearLayout::row(), LayoutParams::wrap());
    let share = LayoutParams::new(0.0, WrapContent).with_weight(1.0);
    let [short, long] = [20.0, 100.0].map(|width| screen.words(row, width, 10.0, share.clone()));
    assert_eq!(screen.edges(short), [0, 0, 60, 10]);
    assert_eq!(screen.edges(long), [60, 0, 120, 20]);
    assert_eq!(screen.edges(row), [0, 0, 120, 20]);

    let uniform = LinearLayout::row().with_measure_with_largest_child(true);
    screen.layout.set_container(&screen.tree, row, uniform).unwrap();
    assert_eq!(screen.edges(long), [100, 0, 200, 10]);
}

#[test]
fn a_child_is_offered_what_those_before_it_have_left() {
    let mut screen = Screen::new(LinearLayout::row());
    screen.add(LayoutParams::new(240.0, 10.0));
    let text =
        screen.words(screen.root, 100.0, 10.0, LayoutParams::wrap().with_margin(Side::End, 10.0));
    assert_eq!(screen.edges(text), [240, 0, 290, 20]);
}

#[test]
fn gravity_moves_the_block_and_each_child_across() {
    let mut screen =
        Screen::new(LinearLayout::column().with_gravity(Gravity::CENTER).with_gap(10.0));
    let first = screen.add(LayoutParams::new(100.0, 30.0));
    let gone = screen.add(LayoutParams::new(100.0, 30.0));
    let last = screen.add(LayoutParams::new(50.0, 20.0).with_gravity(Gravity::END));
    screen.hide(gone);
    assert_eq!(screen.edges(first), [100, 70, 200, 100]);
    assert_eq!(screen.edges(last), [250, 110, 300, 130]);
}

#[test]
fn a_right_to_left_row_starts_on_the_right() {
    let mut screen = Screen::new(LinearLayout::row());
    screen.layout.set_direction(&screen.tree, screen.root, Direction::RightToLeft).unwrap();
    let first = screen.add(LayoutParams::new(40.0, 10.0).with_margin(Side::Start, 5.0));
    let second = screen.add(LayoutParams::new(60.0, 10.0));
    assert_eq!(screen.edges(first), [255, 0, 295, 10]);
    assert_eq!(screen.edges(second), [195, 0, 255, 10]);
}

#[test]
fn a_row_lines_up_baselines_at_its_top_and_at_its_bottom() {
    let mut screen = Screen::new(LinearLayout::row());
    let low = || LayoutParams::wrap().with_gravity(Gravity::BOTTOM);
    let small = screen.words(screen.root, 10.0, 12.0, LayoutParams::wrap());
    screen.words(screen.root, 10.0, 40.0, LayoutParams::wrap());
    let plain = screen.add(LayoutParams::new(10.0, 10.0));
    let small_low = screen.words(screen.root, 10.0, 12.0, low());
    screen.words(screen.root, 10.0, 40.0, low());
    assert_eq!(screen.edges(small), [0, 21, 10, 33]);
    assert_eq!(screen.edges(plain), [20, 0, 30, 10]);
    assert_eq!(screen.edges(small_low), [30, 181, 40, 193]);

    let unaligned = LinearLayout::row().with_baseline_aligned(false);
    screen.layout.set_container(&screen.tree, screen.root, unaligned).unwrap();
    assert_eq!(screen.edges(small), [0, 0, 10, 12]);
}

#[test]
fn a_column_lends_the_baseline_of_a_chosen_child() {
    let mut screen = Screen::new(LinearLayout::row());
    let label = screen.words(screen.root, 10.0, 12.0, LayoutParams::wrap());
    let column = screen.group(
        screen.root,
        LinearLayout::column().with_baseline_child(1),
        LayoutParams::wrap(),
    );
    screen.add_to(column, LayoutParams::new(10.0, 50.0));
    screen.words(column, 10.0, 12.0, LayoutParams::wrap());
    assert_eq!(screen.edges(label), [0, 50, 10, 62]);
}

#[test]
fn children_that_match_a_wrapping_column_widen_it_only_if_all_do() {
    let mut screen = Screen::new(FrameLayout::new());
    let column = screen.group(screen.root, LinearLayout::column(), LayoutParams::wrap());
    let matching = screen.words(column, 200.0, 10.0, LayoutParams::new(MatchParent, WrapContent));
    assert_eq!(screen.edges(matching)[2], 200);
    screen.add_to(column, LayoutParams::new(80.0, 10.0));
    assert_eq!(screen.edges(matching)[2], 80);
}

#[test]
fn dividers_are_painted_in_the_room_that_they_take() {
    let mut screen = Screen::new(LinearLayout::row().with_dividers(1.0, 2.0, 3.0));
    let (root, (sender, painted)) = (screen.root, std::sync::mpsc::channel());
    let paint = move |_: &mut Canvas<'_>, at: Rect| sender.send([at.x0, at.x1]).unwrap();
    screen.tree.set_content(root, Slot::Main, Dividers::new(paint)).unwrap();
    let children = [40.0, 50.0, 60.0].map(|width| screen.add(LayoutParams::new(width, 10.0)));
    screen.hide(children[1]);
    let mut drawn = RenderTree::new();
    for (direction, last, dividers) in [
        (Direction::LeftToRight, 43, [[0.0, 1.0], [41.0, 43.0], [103.0, 106.0]]),
        (Direction::RightToLeft, 197, [[299.0, 300.0], [257.0, 259.0], [194.0, 197.0]]),
    ] {
        screen.layout.set_direction(&screen.tree, root, direction).unwrap();
        assert_eq!(screen.edges(children[2])[0], last);
        drawn.sync(&mut screen.tree).unwrap();
        assert_eq!(painted.try_iter().collect::<Vec<_>>(), dividers);
    }
}
