use rendernode_layout::Length::{MatchParent, WrapContent};
use rendernode_layout::{
    Axis, Direction, FrameLayout, Gravity, LayoutParams, RelativeLayout, Rule, Side,
};

use crate::support::Screen;

fn ruled(rules: impl IntoIterator<Item = Rule>) -> LayoutParams {
    rules.into_iter().fold(LayoutParams::new(40.0, 20.0), LayoutParams::with_rule)
}

#[test]
fn rules_may_name_later_siblings_and_facing_margins_add_up() {
    let mut screen = Screen::new(RelativeLayout::new());
    let after = screen
        .add(ruled([Rule::beside(Side::End, "middle"), Rule::below("middle")]).with_margins(3.0));
    let before = screen.add(ruled([Rule::above("middle"), Rule::align(Side::End, "middle")]));
    let centred = ruled([Axis::Horizontal, Axis::Vertical].map(Rule::center)).with_margins(5.0);
    let middle = screen.named("middle", centred);
    assert_eq!(screen.edges(middle), [130, 90, 170, 110]);
    assert_eq!(screen.edges(after), [178, 118, 218, 138]);
    assert_eq!(screen.edges(before), [130, 65, 170, 85]);
}

#[test]
fn two_edges_decide_a_length_and_one_limits_it() {
    let mut screen = Screen::new(RelativeLayout::new());
    screen.pad(screen.root, 10.0);
    let button =
        screen.add(ruled([Rule::align_parent(Side::Right), Rule::align_parent(Side::Bottom)]));
    let between =
        screen.add(ruled([Rule::align_parent(Side::Left), Rule::beside(Side::Left, button)]));
    let rest = screen.add(ruled([Rule::above(button)]).with_height(MatchParent));
    let text = screen.words(
        screen.root,
        400.0,
        10.0,
        LayoutParams::wrap().with_rule(Rule::beside(Side::Left, button)),
    );
    assert_eq!(screen.edges(button), [250, 170, 290, 190]);
    assert_eq!(screen.edges(between), [10, 10, 250, 30]);
    assert_eq!(screen.edges(rest), [10, 10, 50, 170]);
    assert_eq!(screen.edges(text), [10, 10, 250, 30]);
}

#[test]
fn a_rule_passes_through_gone_siblings_or_falls_back_on_the_parent() {
    let mut screen = Screen::new(RelativeLayout::new());
    let top = screen.add(ruled([]));
    let middle = screen.add(ruled([Rule::below(top)]));
    let bottom = screen.add(ruled([Rule::below(middle)]));
    let above = screen.add(ruled([Rule::above(middle), Rule::parent_if_missing()]));
    assert_eq!(screen.edges(bottom), [0, 40, 40, 60]);
    screen.hide(middle);
    assert_eq!(screen.edges(bottom), [0, 20, 40, 40]);
    assert_eq!(screen.edges(above), [0, 180, 40, 200]);
}

#[test]
fn baselines_line_up() {
    let mut screen = Screen::new(RelativeLayout::new());
    let large = screen.words(screen.root, 50.0, 40.0, LayoutParams::wrap().with_margins(10.0));
    let small = screen.words(
        screen.root,
        50.0,
        12.0,
        LayoutParams::wrap().with_rule(Rule::align(Side::Baseline, large)),
    );
    assert_eq!(screen.edges(small), [0, 31, 50, 43]);
}

#[test]
fn a_wrapping_layout_centres_once_it_knows_its_size() {
    let mut screen = Screen::new(FrameLayout::new());
    let group = screen.group(screen.root, RelativeLayout::new(), LayoutParams::wrap());
    let centred = screen.add_to(group, ruled([Rule::center(Axis::Horizontal)]));
    screen.add_to(group, ruled([Rule::below(centred)]).with_width(100.0));
    assert_eq!(screen.edges(group), [0, 0, 100, 40]);
    assert_eq!(screen.edges(centred), [30, 0, 70, 20]);

    // As on Android, a child against the far edge takes the layout all the way there.
    screen.add_to(group, ruled([Rule::align_parent(Side::Bottom)]));
    assert_eq!(screen.edges(group), [0, 0, 100, 200]);
}

#[test]
fn right_to_left_mirrors_start_and_end() {
    let mut screen = Screen::new(FrameLayout::new());
    let group =
        screen.group(screen.root, RelativeLayout::new(), LayoutParams::new(200.0, WrapContent));
    screen.layout.set_direction(&screen.tree, group, Direction::RightToLeft).unwrap();
    let first = screen.add_to(group, ruled([]).with_margin(Side::Start, 4.0));
    let second = screen
        .add_to(group, ruled([Rule::beside(Side::End, first), Rule::beside(Side::Right, first)]));
    let left = screen.add_to(group, ruled([Rule::align_parent(Side::Left)]));
    assert_eq!(screen.edges(first), [156, 0, 196, 20]);
    assert_eq!(screen.edges(second), [116, 0, 156, 20]);
    assert_eq!(screen.edges(left), [0, 0, 40, 20]);
}

#[test]
fn gravity_moves_all_but_the_ignored_child() {
    let container =
        RelativeLayout::new().with_gravity(Gravity::CENTER_HORIZONTAL | Gravity::BOTTOM);
    let mut screen = Screen::new(container.with_gravity_ignoring("still"));
    let first = screen.add(ruled([]));
    let second = screen.add(ruled([Rule::beside(Side::Right, first), Rule::below(first)]));
    let still = screen.named("still", ruled([]));
    assert_eq!(screen.edges(first), [110, 160, 150, 180]);
    assert_eq!(screen.edges(second), [150, 180, 190, 200]);
    assert_eq!(screen.edges(still), [0, 0, 40, 20]);
}

#[test]
fn a_cycle_is_broken_and_named() {
    let mut screen = Screen::new(RelativeLayout::new());
    let a = screen.named("a", ruled([Rule::below("b")]));
    screen.named("b", ruled([Rule::below("a")]));
    assert_eq!(screen.warnings(), ["`a`, `b`: the constraints form a cycle"]);
    assert_eq!(screen.edges(a), [0, 20, 40, 40]);
}

#[test]
fn a_missing_sibling_is_named_unless_the_child_falls_back_on_the_parent() {
    let mut screen = Screen::new(RelativeLayout::new());
    screen.named("a", ruled([Rule::below("typo")]));
    screen.named("b", ruled([Rule::below("optional"), Rule::parent_if_missing()]));
    assert_eq!(
        screen.warnings(),
        ["`a`: refers to `typo`, which is not a sibling; that link is ignored"]
    );
}
