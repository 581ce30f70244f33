use std::time::Duration;

use rendernode_animation::Animations;
use rendernode_input::{Gesture, Input, InputEvent, Phase, TOUCH_SLOP};
use rendernode_layout::Length::MatchParent;
use rendernode_layout::{Direction, LayoutParams, ScrollLayout};
use rendernode_tree::{NodeId, prop};

use crate::support::Screen;

/// A scroll layout 200 high, with a page 2,000 high.
struct Scrolled {
    screen: Screen,
    page: NodeId,
    input: Input,
    animations: Animations,
    now: Duration,
    clicks: usize,
}

impl Scrolled {
    fn new() -> Self {
        let mut screen = Screen::new(ScrollLayout::vertical());
        let page = screen.add(LayoutParams::new(MatchParent, 2000.0));
        let (input, animations) = (Input::new(), Animations::new());
        let mut scrolled = Self { screen, page, input, animations, now: Duration::ZERO, clicks: 0 };
        scrolled.wait(0);
        scrolled
    }

    /// Runs a frame so many milliseconds on, and returns the offset.
    fn wait(&mut self, millis: u64) -> f32 {
        self.now += Duration::from_millis(millis);
        let Screen { tree, layout, root } = &mut self.screen;
        while let Some(gesture) = self.input.pop_gesture() {
            let scrolled = layout.scroll(tree, &mut self.animations, &gesture);
            assert_eq!(scrolled, Ok(gesture.node() == *root));
            self.clicks += usize::from(matches!(gesture, Gesture::Click { .. }));
        }
        self.animations.tick(tree, self.now);
        layout.update(tree).unwrap();
        layout.connect(&mut self.input);
        tree.get(*root, prop::SCROLL_Y).unwrap()
    }

    fn send(&mut self, event: InputEvent) -> f32 {
        self.input.dispatch(&mut self.screen.tree, self.now, event).unwrap();
        self.wait(10)
    }

    fn touch(&mut self, phase: Phase, y: f64) -> f32 {
        self.send(InputEvent::finger(0, phase, (50.0, y)))
    }

    fn wheel(&mut self, y: f64) -> f32 {
        self.send(InputEvent::Wheel { position: (50.0, 50.0).into(), delta: (0.0, y).into() })
    }

    /// Upward, at 2,000 pixels a second.
    fn fling(&mut self) -> f32 {
        self.touch(Phase::Down, 190.0);
        for step in 1..8 {
            self.touch(Phase::Move, 190.0 - 20.0 * f64::from(step));
        }
        self.touch(Phase::Up, 30.0)
    }
}

#[test]
fn the_page_follows_a_drag_and_the_wheel_as_far_as_its_ends() {
    let mut scrolled = Scrolled::new();
    scrolled.touch(Phase::Down, 150.0);
    assert_eq!(scrolled.touch(Phase::Move, 50.0 - TOUCH_SLOP), 100.0);
    scrolled.wait(500);
    scrolled.touch(Phase::Up, 50.0 - TOUCH_SLOP);
    assert_eq!(scrolled.wait(500), 100.0, "a finger that had stopped does not fling");
    assert_eq!([-40.0, -5000.0, 9000.0].map(|turn| scrolled.wheel(turn)), [140.0, 1800.0, 0.0]);
    assert_eq!(scrolled.screen.update().arranged, 0);
}

#[test]
fn a_fling_glides_on_until_friction_or_a_press_stops_it() {
    let mut scrolled = Scrolled::new();
    let released = scrolled.fling();
    let glide = scrolled.wait(5000) - released;
    assert!((glide - 2000.0 / 4.2).abs() < 50.0, "{glide}");
    assert!(!scrolled.animations.is_running());

    scrolled.fling();
    let moving = scrolled.wait(50);
    scrolled.touch(Phase::Down, 100.0);
    assert_eq!(scrolled.wait(1000), moving);
}

#[test]
fn a_tap_that_stops_a_fling_clicks_nothing_and_the_next_one_does() {
    let mut scrolled = Scrolled::new();
    scrolled.input.set_clickable(scrolled.page, true);
    scrolled.fling();
    let caught = scrolled.wait(50);
    for clicks in [0, 1] {
        scrolled.touch(Phase::Down, 100.0);
        scrolled.touch(Phase::Up, 100.0);
        assert_eq!((scrolled.wait(1000), scrolled.clicks), (caught, clicks));
    }
}

#[test]
fn a_page_that_shrinks_is_scrolled_back_and_one_that_fits_is_not_dragged() {
    let mut scrolled = Scrolled::new();
    scrolled.wheel(-1000.0);
    scrolled.screen.edit(scrolled.page, |page| page.with_height(500.0));
    assert_eq!(scrolled.wait(10), 300.0);
    scrolled.screen.edit(scrolled.page, |page| page.with_height(100.0));
    assert_eq!(scrolled.wait(10), 0.0);
    let press = InputEvent::finger(0, Phase::Down, (50.0, 50.0));
    scrolled.input.dispatch(&mut scrolled.screen.tree, scrolled.now, press).unwrap();
    assert_eq!(scrolled.input.pop_gesture(), None);
}

#[test]
fn the_range_takes_in_padding_and_margins_and_starts_where_reading_does() {
    let mut screen = Screen::new(ScrollLayout::horizontal());
    screen.pad(screen.root, 10.0);
    let line = screen.words(screen.root, 1000.0, 16.0, LayoutParams::wrap().with_margins(5.0));
    assert_eq!(screen.edges(line), [15, 15, 1015, 31]);
    assert_eq!(screen.layout.scroll_range(screen.root), Some(0.0..=730.0));
    screen.layout.set_direction(&screen.tree, screen.root, Direction::RightToLeft).unwrap();
    assert_eq!(screen.edges(line), [-715, 15, 285, 31]);
    assert_eq!(screen.layout.scroll_range(screen.root), Some(-730.0..=0.0));
}

#[test]
fn a_short_page_can_be_stretched_to_the_viewport() {
    let mut screen = Screen::new(ScrollLayout::vertical().with_fill_viewport(true));
    let page = screen.words(screen.root, 100.0, 16.0, LayoutParams::fill());
    assert_eq!(screen.edges(page), [0, 0, 300, 200]);
}
