use rendernode_layout::Length::{MatchParent, WrapContent};
use rendernode_layout::{Direction, FrameLayout, Gravity, LayoutParams, Side};

use crate::support::Screen;

#[test]
fn gravity_places_children_inside_padding_and_margins() {
    let mut screen = Screen::new(FrameLayout::new());
    screen.pad(screen.root, (10.0, 20.0, 30.0, 40.0));
    let at = |gravity| {
        LayoutParams::new(51.0, 20.0).with_margins((1.0, 2.0, 3.0, 4.0)).with_gravity(gravity)
    };
    let plain = screen.add(at(Gravity::default()));
    let centre = screen.add(at(Gravity::CENTER));
    let corner = screen.add(at(Gravity::CENTER | Gravity::END | Gravity::BOTTOM));
    assert_eq!(screen.edges(plain), [11, 22, 62, 42]);
    assert_eq!(screen.edges(centre), [112, 78, 163, 98]);
    assert_eq!(screen.edges(corner), [216, 136, 267, 156]);
}

#[test]
fn right_to_left_turns_start_and_end_but_not_left_and_right() {
    let mut screen = Screen::new(FrameLayout::new());
    let start = screen.add(LayoutParams::new(50.0, 20.0).with_margin(Side::Start, 8.0));
    let left = screen.add(LayoutParams::new(50.0, 20.0).with_gravity(Gravity::LEFT));
    assert_eq!(screen.edges(start), [8, 0, 58, 20]);
    screen.layout.set_direction(&screen.tree, screen.root, Direction::RightToLeft).unwrap();
    assert_eq!(screen.edges(start), [242, 0, 292, 20]);
    assert_eq!(screen.edges(left), [0, 0, 50, 20]);
}

#[test]
fn a_wrapping_frame_stretches_the_children_that_match_it() {
    let mut screen = Screen::new(FrameLayout::new());
    let frame = screen.add(LayoutParams::wrap());
    screen.add_to(frame, LayoutParams::new(120.0, 70.0));
    let wide = screen.words(frame, 30.0, 12.0, LayoutParams::new(MatchParent, WrapContent));
    let full = screen.add_to(frame, LayoutParams::fill().with_margins(5.0));
    assert_eq!(screen.edges(frame), [0, 0, 120, 70]);
    assert_eq!(screen.edges(wide), [0, 0, 120, 12]);
    assert_eq!(screen.edges(full), [5, 5, 115, 65]);
}

#[test]
fn gone_children_count_only_if_all_are_measured() {
    for (all, width) in [(false, 20), (true, 90)] {
        let mut screen = Screen::new(FrameLayout::new());
        let container = FrameLayout::new().with_measure_all_children(all);
        let frame = screen.group(screen.root, container, LayoutParams::wrap());
        screen.add_to(frame, LayoutParams::new(20.0, 20.0));
        let large = screen.add_to(frame, LayoutParams::new(90.0, 20.0));
        screen.hide(large);
        assert_eq!(screen.edges(frame), [0, 0, width, 20]);
    }
}

#[test]
fn minimum_and_maximum_sizes_bound_only_what_wraps() {
    let mut screen = Screen::new(FrameLayout::new());
    let wrapping = screen.words(screen.root, 100.0, 10.0, LayoutParams::wrap());
    let fixed = screen.add(LayoutParams::new(100.0, 10.0));
    for node in [wrapping, fixed] {
        screen.layout.set_min_size(&screen.tree, node, (0.0, 25.0)).unwrap();
        screen.layout.set_max_size(&screen.tree, node, (60.0, f64::INFINITY)).unwrap();
    }
    assert_eq!(screen.edges(wrapping), [0, 0, 60, 25]);
    assert_eq!(screen.edges(fixed), [0, 0, 100, 10]);
}
