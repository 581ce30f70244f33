//! Events, polled and heard.

use std::cell::RefCell;
use std::rc::Rc;

use rendernode_animation::EventKind::{Cancel, End, Pause, Resume, Start};
use rendernode_animation::Keyframes;
use rendernode_tree::kurbo::Point;
use rendernode_tree::prop;

use crate::support::{Rig, linear, ms};

#[test]
fn a_long_tick_reports_everything_once_in_the_order_it_happened() {
    let mut rig = Rig::new();
    let [late, early] = [150, 100].map(|delay| rig.start(&linear().with_delay(ms(delay))));
    rig.animations.watch(late);
    rig.animations.watch(early);
    rig.tick(10_000);
    rig.tick(20_000);
    let events = std::iter::from_fn(|| rig.animations.poll_event()).map(|e| (e.animation, e.kind));
    assert_eq!(
        events.collect::<Vec<_>>(),
        [(early, Start), (late, Start), (early, End), (late, End)]
    );
}

#[test]
fn pausing_and_being_taken_over_are_reported() {
    let mut rig = Rig::new();
    let id = rig.start(&linear().to(prop::ALPHA, 0.0));
    rig.animations.watch(id);
    rig.animations.pause(id);
    rig.animations.resume(id);
    rig.start(&linear().to(prop::ALPHA, 1.0));
    rig.animations.cancel(&mut rig.tree, id);
    rig.tick(500);
    let events = std::iter::from_fn(|| rig.animations.poll_event()).map(|event| event.kind);
    assert_eq!(events.collect::<Vec<_>>(), [Start, Pause, Resume, Cancel, End]);
}

#[test]
fn a_listener_sees_the_whole_pass_and_may_change_the_tree() {
    let mut rig = Rig::new();
    let (node, other) = (rig.node, rig.tree.add_child(rig.tree.root()).unwrap());
    let first = rig.start(&linear().to(prop::ALPHA, 0.0).on(other));
    rig.start(&linear().to(prop::TRANSLATION_X, 100.0).with_duration(ms(200)));
    rig.animations.on_end(first, move |tree, animations| {
        assert_eq!(tree.get(node, prop::TRANSLATION_X), Ok(50.0));
        tree.remove(other).unwrap();
        animations.start(tree, node, &linear().to(prop::TRANSLATION_X, 0.0)).unwrap();
    });
    rig.tick(100);
    assert!(!rig.tree.contains(other));
    assert_eq!(rig.x_at(150), 25.0);
}

#[test]
fn a_cancelled_animation_asks_for_the_tick_that_tells_its_listeners() {
    let (mut rig, owned) = (Rig::new(), Rc::new(()));
    let (id, held) = (rig.start(&linear()), Rc::clone(&owned));
    rig.animations.on_end(id, move |_, _| drop(held));
    rig.animations.cancel(&mut rig.tree, id);
    assert!(rig.animations.is_running());
    rig.tick(1);
    assert!(!rig.animations.is_running() && Rc::strong_count(&owned) == 1);
}

#[test]
fn a_value_of_any_type_is_animated() {
    let (mut rig, seen) = (Rig::new(), Rc::new(RefCell::new(Vec::new())));
    let (values, log) = (Keyframes::between(Point::ZERO, Point::new(8.0, 4.0)), Rc::clone(&seen));
    let update = move |point: Point, _: &mut _| log.borrow_mut().push((point.x, point.y));
    rig.animations.start_value(&mut rig.tree, values, &linear(), update).unwrap();
    [25, 25, 300, 400].into_iter().for_each(|time| rig.tick(time));
    assert_eq!(*seen.borrow(), [(2.0, 1.0), (8.0, 4.0)]);
}
