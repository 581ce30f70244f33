//! Scroll layouts under gestures, and what follows their offsets.

use rendernode::animation::{FrameReceiver, FrameSender, channel};
use rendernode::layout::Direction;
use rendernode::prelude::Length::{MatchParent, WrapContent};
use rendernode::prelude::*;
use rendernode::tree::{Property, Value};

use crate::{GPU, ms};

/// A scroller of 200 by 200 pixels, with a column of rows of 50.
fn scroller(stage: &mut Stage, parent: NodeId, how: ScrollLayout, rows: usize) -> (NodeId, NodeId) {
    let scroller = stage.add(parent, LayoutParams::new(200.0, 200.0)).unwrap();
    stage.set_container(scroller, how).unwrap();
    let column = stage.add(scroller, LayoutParams::new(MatchParent, WrapContent)).unwrap();
    stage.set_container(column, LinearLayout::column()).unwrap();
    for _ in 0..rows {
        stage.add(column, LayoutParams::new(MatchParent, 50.0)).unwrap();
    }
    (scroller, column)
}

fn harness(stage: Stage) -> Harness<'static> {
    Harness::new(stage, 200, 200, |_, _| Ok(())).unwrap().with_gpu(GPU.clone())
}

/// One whose range is 1,800 pixels.
fn page(how: ScrollLayout) -> (Harness<'static>, NodeId) {
    let mut stage = Stage::new();
    let root = stage.root();
    let (list, _) = scroller(&mut stage, root, how, 40);
    (harness(stage), list)
}

/// An outer scroller that begins with an inner one. Their ranges are 1,000 and 100 pixels.
fn nested() -> (Harness<'static>, [NodeId; 2]) {
    let mut stage = Stage::new();
    let root = stage.root();
    let (outer, column) = scroller(&mut stage, root, ScrollLayout::vertical(), 0);
    let (inner, _) = scroller(&mut stage, column, ScrollLayout::vertical(), 6);
    stage.add(column, LayoutParams::new(MatchParent, 1000.0)).unwrap();
    (harness(stage), [inner, outer])
}

fn offset(harness: &Harness<'_>, node: NodeId) -> f64 {
    harness.stage.layout.scroll_offset(&harness.stage.tree, node).unwrap()
}

pub(crate) fn wheel(harness: &mut Harness<'_>, by: f64) {
    let (position, delta) = (Point::new(50.0, 50.0), Vec2::new(0.0, -by));
    harness.send(InputEvent::Wheel { position, delta }).unwrap();
}

fn touch(harness: &mut Harness<'_>, phase: Phase, y: f64) {
    harness.send(InputEvent::mouse(phase, (50.0, y))).unwrap();
}

/// Lets go at 10 pixels a second for each of `way`.
pub(crate) fn fling(harness: &mut Harness<'_>, way: f64) {
    harness.drag((50.0, 100.0), (50.0, 100.0 - way), ms(100)).unwrap();
}

/// The offsets of the frames until all is still.
fn course(harness: &mut Harness<'_>, node: NodeId) -> Vec<f64> {
    let mut offsets = vec![offset(harness, node)];
    while harness.stage.is_running() {
        harness.advance(ms(10)).unwrap();
        offsets.push(offset(harness, node));
        assert!(offsets.len() < 1000);
    }
    offsets
}

/// A stage in a loop of its own, with a render side that can go on without it.
pub(crate) struct Threads {
    pub(crate) stage: Stage,
    sender: FrameSender,
    pub(crate) receiver: FrameReceiver,
}

impl Threads {
    pub(crate) fn new(mut stage: Stage) -> Self {
        stage.resize((200.0, 200.0)).unwrap();
        let (sender, receiver) = channel();
        let mut threads = Self { stage, sender, receiver };
        threads.frame(0);
        threads
    }

    pub(crate) fn frame(&mut self, time: u64) {
        self.stage.frame(ms(time), |_, _| Ok(())).unwrap();
        self.sender.send(&mut self.stage.tree, &mut self.stage.animations, ());
        self.receiver.receive().unwrap();
    }

    /// Lets go upward at 3,000 pixels a second, 50 ms after the start.
    pub(crate) fn fling(&mut self) {
        for step in 0..=5 {
            let phase = [Phase::Down, Phase::Move, Phase::Up][(step as usize).div_ceil(4)];
            let event = InputEvent::mouse(phase, (50.0, 190.0 - 30.0 * step as f64));
            self.stage.tick(ms(10 * step));
            self.stage.dispatch(ms(10 * step), event, |_, _| Ok(())).unwrap();
            self.frame(10 * step);
        }
    }

    pub(crate) fn drawn<T: Value>(&mut self, time: u64, node: NodeId, property: Property<T>) -> T {
        self.receiver.sample(ms(time)).node(node).unwrap().properties().get(property)
    }
}

#[test]
fn small_steps_add_up_however_far_down() {
    for depth in [0.0, 3e6, 1e7, 1.6e7] {
        let mut stage = Stage::new();
        let root = stage.root();
        let (list, column) = scroller(&mut stage, root, ScrollLayout::vertical(), 40);
        stage.add(column, LayoutParams::new(10.0, depth)).unwrap();
        let mut harness = harness(stage);
        harness.stage.tree.set(list, prop::SCROLL_Y, depth as f32).unwrap();
        (0..100).for_each(|_| wheel(&mut harness, 0.4));
        touch(&mut harness, Phase::Down, 150.0);
        (0..=100).for_each(|step| touch(&mut harness, Phase::Move, 141.0 - 0.3 * f64::from(step)));
        assert!((offset(&harness, list) - depth - 71.0).abs() < 1e-3, "at {depth}");
        let shown = f64::from(harness.stage.tree.get(list, prop::SCROLL_Y).unwrap());
        assert!((shown - depth - 71.0).abs() < 1e-3, "at {depth}");
    }
}

#[test]
fn an_offset_that_is_set_or_animated_stays_in_range() {
    let (mut harness, list) = page(ScrollLayout::vertical());
    for (wanted, kept) in [(9000.0, 1800.0), (-50.0, 0.0)] {
        harness.stage.tree.set(list, prop::SCROLL, Vec2::new(0.0, wanted)).unwrap();
        harness.advance(ms(0)).unwrap();
        assert_eq!(offset(&harness, list), kept);
    }
    let far = Animator::new().to(prop::SCROLL_Y, 5000.0);
    let bouncing = Animator::new().to(prop::SCROLL_Y, 0.0).with_spring(Spring::BOUNCY);
    for (animator, end) in [(&far, 1800.0), (&bouncing, 0.0)] {
        harness.stage.animate(list, animator).unwrap();
        let course = course(&mut harness, list);
        assert!(course.iter().all(|offset| (0.0..=1800.0).contains(offset)), "{course:?}");
        assert!(course.iter().any(|offset| (100.0..1700.0).contains(offset)), "{course:?}");
        assert_eq!(course.last(), Some(&end));
    }

    let mut stage = Stage::new();
    let root = stage.root();
    let (list, _) = scroller(&mut stage, root, ScrollLayout::vertical(), 40);
    let mut threads = Threads::new(stage);
    threads.stage.animate(list, &far).unwrap();
    threads.frame(0);
    assert_eq!(threads.drawn(250, list, prop::SCROLL_Y), 1800.0, "on a render thread too");
}

#[test]
fn nested_scrollers_hand_on_what_they_cannot_use() {
    let (mut harness, nodes) = nested();
    let offsets = |harness: &Harness<'_>| nodes.map(|node| offset(harness, node).round());
    touch(&mut harness, Phase::Down, 190.0);
    for (y, expected) in [(122.0, [60.0, 0.0]), (52.0, [100.0, 30.0]), (162.0, [0.0, 20.0])] {
        touch(&mut harness, Phase::Move, y);
        assert_eq!(offsets(&harness), expected);
    }
    touch(&mut harness, Phase::Cancel, 0.0);
    wheel(&mut harness, 130.0);
    assert_eq!(offsets(&harness), [100.0, 50.0]);
}

#[test]
fn a_fling_goes_on_in_the_outer_scroller_as_if_they_were_one() {
    let ((mut two, [inner, outer]), (mut one, list)) = (nested(), page(ScrollLayout::vertical()));
    fling(&mut two, 90.0);
    fling(&mut one, 90.0);
    for _ in 0..100 {
        two.advance(ms(10)).and(one.advance(ms(10))).unwrap();
        let [inner, outer] = [inner, outer].map(|node| offset(&two, node));
        assert!((inner + outer - offset(&one, list)).abs() < 1.0, "{inner} and {outer}");
        assert!(inner == 100.0 || outer == 0.0);
    }
    assert!(offset(&two, outer) > 150.0);
}

#[test]
fn an_elastic_edge_gives_way_and_springs_back() {
    let (mut harness, list) = page(ScrollLayout::vertical().with_elastic_edges(true));
    touch(&mut harness, Phase::Down, 10.0);
    let pulled = [68.0, 118.0, 5000.0, 68.0, 8.0, 118.0].map(|y| {
        touch(&mut harness, Phase::Move, y);
        offset(&harness, list).round()
    });
    assert_eq!(pulled, [-24.0, -43.0, -186.0, -24.0, 10.0, -43.0]);
    harness.advance(ms(500)).unwrap();
    touch(&mut harness, Phase::Up, 118.0);
    harness.advance(ms(50)).unwrap();
    let caught = offset(&harness, list);
    touch(&mut harness, Phase::Down, 100.0);
    harness.advance(ms(500)).unwrap();
    assert!(caught < -10.0 && (offset(&harness, list) - caught).abs() < 1e-3, "a finger holds it");
    touch(&mut harness, Phase::Up, 100.0);
    let back = course(&mut harness, list);
    assert!(back.is_sorted() && back.last() == Some(&0.0), "{back:?}");

    wheel(&mut harness, 1550.0);
    fling(&mut harness, 150.0);
    let bounce = course(&mut harness, list);
    assert!((1810.0..1850.0).contains(&bounce.iter().copied().fold(0.0, f64::max)), "{bounce:?}");
    assert!(bounce.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 15.5), "{bounce:?}");
    assert_eq!(bounce.last(), Some(&1800.0));
}

#[test]
fn it_snaps_to_items_and_to_pages() {
    let rest = |harness: &mut Harness<'_>, list| *course(harness, list).last().unwrap();
    let (mut harness, list) = page(ScrollLayout::vertical().with_snap(Snap::Items));
    fling(&mut harness, 100.0);
    assert_eq!(rest(&mut harness, list), 350.0, "the nearest to where it would have stopped");
    harness.drag((50.0, 100.0), (50.0, 80.0), ms(2000)).unwrap();
    assert_eq!(rest(&mut harness, list), 350.0);
    (0..2).for_each(|_| wheel(&mut harness, 48.0));
    assert_eq!(rest(&mut harness, list), 450.0);
    (0..10).for_each(|_| wheel(&mut harness, -3.0));
    assert_eq!((offset(&harness, list), rest(&mut harness, list)), (420.0, 400.0));

    let (mut harness, list) = page(ScrollLayout::vertical().with_snap(Snap::Pages));
    for (way, page) in [(40.0, 1.0), (95.0, 2.0), (-40.0, 1.0)] {
        fling(&mut harness, way);
        assert_eq!(rest(&mut harness, list), 200.0 * page);
    }
    harness.stage.place(list, LayoutParams::new(200.0, 150.0)).unwrap();
    harness.advance(ms(0)).unwrap();
    assert_eq!(offset(&harness, list), 150.0, "a resize keeps the page");
}

#[test]
fn notches_of_the_wheel_glide_and_add_up() {
    let (mut harness, list) = page(ScrollLayout::vertical().with_smooth_wheel(true));
    wheel(&mut harness, 3.0);
    assert_eq!((offset(&harness, list), harness.stage.is_running()), (3.0, false));
    wheel(&mut harness, 48.0);
    harness.advance(ms(40)).unwrap();
    wheel(&mut harness, 48.0);
    let glide = course(&mut harness, list);
    assert!(glide.is_sorted() && (4.0..40.0).contains(&glide[0]), "{glide:?}");
    assert!(glide.len() < 40 && glide.last() == Some(&99.0), "{glide:?}");
}

#[test]
fn a_node_glides_into_view_through_all_scrollers_around_it() {
    let (mut harness, [inner, outer]) = nested();
    let column = harness.stage.tree.children(inner).next().unwrap();
    let rows: Vec<_> = harness.stage.tree.children(column).collect();
    harness.stage.scroll_to(outer, ScrollTo::offset(f64::INFINITY)).unwrap();
    harness.advance(ms(0)).unwrap();
    assert_eq!(offset(&harness, outer), 1000.0);
    harness.stage.scroll_into_view(rows[4]).unwrap();
    harness.advance(ms(50)).unwrap();
    assert!(course(&mut harness, outer).len() > 20);
    assert_eq!([inner, outer].map(|node| offset(&harness, node)), [50.0, 150.0]);
    harness.stage.scroll_into_view(rows[4]).unwrap();
    harness.advance(ms(0)).unwrap();
    assert!(!harness.stage.is_running(), "it is in view already");

    harness.stage.scroll_to(outer, ScrollTo::offset(900.0).animated()).unwrap();
    harness.advance(ms(0)).and(harness.advance(ms(100))).unwrap();
    let caught = offset(&harness, outer);
    harness.click((50.0, 50.0)).unwrap();
    assert_eq!(course(&mut harness, outer), [caught]);

    let error = |stage: &mut Stage, node, to| stage.scroll_to(node, to).unwrap_err().to_string();
    assert!(error(&mut harness.stage, column, ScrollTo::offset(0.0)).contains("does not scroll"));
    assert!(error(&mut harness.stage, inner, ScrollTo::node(outer)).contains("be inside"));
    assert!(error(&mut harness.stage, inner, ScrollTo::item(0)).contains("not a lazy list"));
    assert!(error(&mut harness.stage, inner, ScrollTo::offset(f64::NAN)).contains("be a number"));
}

#[test]
fn the_indicator_shows_the_place_can_be_dragged_and_fades() {
    let (mut harness, list) = page(ScrollLayout::vertical().with_indicator(Color::BLACK));
    let bar = |harness: &mut Harness<'_>| {
        let picture = harness.picture().unwrap();
        let mut dark = (0..200).filter(|&y| picture.pixel(196, y).unwrap()[0] < 128);
        dark.next().zip(dark.next_back())
    };
    let nodes = harness.stage.tree.node_count();
    assert_eq!(bar(&mut harness), None);
    wheel(&mut harness, 900.0);
    assert_eq!(bar(&mut harness), Some((88, 111)));
    harness.drag((194.0, 100.0), (150.0, 143.0), ms(100)).unwrap();
    assert_eq!(bar(&mut harness), Some((131, 154)));
    assert_eq!(course(&mut harness, list).last(), Some(&1350.0), "the bar is not flung");
    assert_eq!(bar(&mut harness), None);
    harness.drag((194.0, 143.0), (194.0, 100.0), ms(5000)).unwrap();
    assert_eq!(offset(&harness, list).round(), 1385.0, "a bar that has faded is not there");

    harness.stage.layout.set_direction(&harness.stage.tree, list, Direction::RightToLeft).unwrap();
    assert_eq!(bar(&mut harness), None, "it has gone to the left");
    harness.stage.set_container(list, FrameLayout::new()).unwrap();
    harness.advance(ms(0)).unwrap();
    assert_eq!(harness.stage.tree.node_count(), nodes);
}

#[test]
fn what_is_tied_to_a_scroll_never_lags_it_on_either_thread() {
    let mut stage = Stage::new();
    let root = stage.root();
    let how = ScrollLayout::vertical().with_indicator(Color::BLACK);
    let (list, _) = scroller(&mut stage, root, how, 40);
    let [photo, header] = [(); 2].map(|()| stage.add(root, LayoutParams::new(9.0, 500.0)).unwrap());
    let parallax = Animator::new().to(prop::TRANSLATION_Y, -300.0);
    let parallax = parallax.with_interpolator(Interpolator::LINEAR);
    stage.animate_by_scroll(photo, &parallax, list, 0.0..600.0).unwrap();
    let mut threads = Threads::new(stage);
    let collapse = Transition::change_bounds().with_interpolator(Interpolator::LINEAR);
    let id = threads.stage.begin_transition(header, collapse).unwrap();
    threads.stage.place(header, LayoutParams::new(9.0, 100.0)).unwrap();
    threads.stage.seek_by_scroll(id, list, 100.0..500.0).unwrap();
    threads.frame(0);
    assert!(!threads.stage.is_running());

    let check = |scroll: f32, shift: f32, size: Size| {
        assert!((shift + scroll.min(600.0) / 2.0).abs() < 0.01, "{shift} at {scroll}");
        let height = f64::from(500.0 - (scroll - 100.0).clamp(0.0, 400.0));
        assert!((size.height - height).abs() < 0.01, "{size} at {scroll}");
    };
    let check_app = |Stage { tree, .. }: &Stage| {
        let scroll = tree.get(list, prop::SCROLL_Y).unwrap();
        check(
            scroll,
            tree.get(photo, prop::TRANSLATION_Y).unwrap(),
            tree.get(header, prop::SIZE).unwrap(),
        );
    };
    threads.fling();
    check_app(&threads.stage);
    let bar = threads.stage.tree.overlay(list).next().unwrap();
    let mut scroll = 0.0;
    for time in (50..1500).step_by(16) {
        // The app is blocked but for one frame.
        if time == 130 {
            threads.frame(100);
            check_app(&threads.stage);
        }
        scroll = threads.drawn(time, list, prop::SCROLL_Y);
        let shift = threads.drawn(time, photo, prop::TRANSLATION_Y);
        check(scroll, shift, threads.drawn(time, header, prop::SIZE));
        let place = threads.drawn(time, bar, prop::TRANSLATION_Y) - scroll;
        assert!((place - 172.0 * scroll / 1800.0).abs() < 0.01);
    }
    assert!(scroll > 700.0);

    threads.stage.scroll_to(list, ScrollTo::offset(200.0)).unwrap();
    threads.frame(1600);
    check_app(&threads.stage);
    assert_eq!(threads.stage.transitions.fraction(&threads.stage.animations, id), Some(0.25));
    threads.stage.transitions.resume(id);
    threads.frame(1600);
    threads.frame(2000);
    assert!(!threads.stage.transitions.contains(id), "once resumed it plays to its end");

    let endless =
        Animator::new().to(prop::ALPHA, 0.0).with_repeat(Repeat::Forever, RepeatMode::Restart);
    assert!(threads.stage.animate_by_scroll(photo, &endless, list, 0.0..1.0).is_err());
    assert!(threads.stage.animate_by_scroll(photo, &parallax, list, 1.0..1.0).is_err());
    assert_eq!(threads.stage.tree.target(photo, prop::ALPHA), Ok(1.0));
}
