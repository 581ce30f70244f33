//! Changes that arrive while a transition is running.

use rendernode_animation::{Animator, Repeat, RepeatMode, Spring};
use rendernode_input::hit_test;
use rendernode_transition::EventKind::{Cancel, End, Pause, Resume, Start};
use rendernode_transition::{Edge, Interruption, Transition};
use rendernode_tree::kurbo::Vec2;
use rendernode_tree::{NodeId, prop};

use crate::support::{Rig, assert_near, linear, ms, rect};

/// The place of a node at `time`, and its speed in pixels a second just after.
fn motion(rig: &mut Rig, node: NodeId, time: f64) -> (f64, f64) {
    let x = rig.frame(time).screen(node).x0;
    (x, (rig.frame(time + 0.1).screen(node).x0 - x) * 1e4)
}

#[test]
fn a_move_that_is_sent_elsewhere_keeps_its_place_and_its_speed() {
    let sprung = Transition::change_bounds().with_spring(Spring::BOUNCY);
    let after_a_fade = Transition::auto();
    for second in [Transition::change_bounds(), sprung, after_a_fade] {
        for mode in [Interruption::Blend, Interruption::Restart] {
            let mut rig = Rig::new();
            let (node, other) = (rig.square(0, 0), rig.square(0, 100));
            rig.transitions.set_interruption(mode);
            rig.begin(Transition::change_bounds());
            rig.place(node, [300, 0, 50, 50]);
            rig.frame(0);
            let (_, speed) = motion(&mut rig, node, 149.9);

            rig.begin(second.clone());
            rig.place(node, [100, 0, 50, 50]);
            rig.set_visible(other, false);
            let (place, new_speed) = motion(&mut rig, node, 150.0);
            assert_near(place, 150.0, 1e-3, "the place last drawn");
            assert_near(
                new_speed,
                if mode == Interruption::Blend { speed } else { 0.0 },
                5.0,
                format_args!("{second:?}"),
            );
            rig.settle();
            assert_eq!(rig.screen(node).x0, 100.0);
        }
    }
}

#[test]
fn a_frame_between_the_capture_and_the_start_does_not_pull_a_node_back() {
    let mut rig = Rig::new();
    let node = rig.square(0, 0);
    rig.begin(linear(Transition::change_bounds()));
    rig.place(node, [100, 0, 50, 50]);
    rig.frame(0).frame(25);
    rig.begin(Transition::change_bounds());
    rig.place(node, [0, 0, 50, 50]);
    assert_eq!(rig.frame(50).screen(node).x0, 50.0);
}

#[test]
fn a_new_target_bends_a_running_move_without_a_jolt() {
    let mut rig = Rig::new();
    let node = rig.square(0, 0);
    let id = rig.begin(Transition::change_bounds());
    rig.place(node, [300, 0, 50, 50]);
    rig.frame(0);
    let (_, speed) = motion(&mut rig, node, 149.9);
    rig.place(node, [20, 0, 50, 50]);
    let (place, new_speed) = motion(&mut rig, node, 150.0);
    assert_near(place, 150.0, 1e-3, "place");
    assert_near(new_speed, speed, 10.0, "speed");
    assert_eq!(rig.frame(300).screen(node).x0, 20.0);
    assert_eq!(rig.events(), [(id, Start), (id, End)]);
}

#[test]
fn a_target_in_the_last_moment_is_not_leapt_to() {
    let mut rig = Rig::new();
    let node = rig.square(0, 0);
    rig.begin(Transition::change_bounds());
    rig.place(node, [300, 0, 50, 50]);
    rig.frame(0).frame(295).place(node, [0, 0, 50, 50]);
    assert!(rig.frame(295).frame(311).screen(node).x0 > 280.0);
    rig.settle();
    assert_eq!(rig.screen(node).x0, 0.0);
}

#[test]
fn a_fade_that_is_turned_back_rises_from_where_it_was() {
    let mut rig = Rig::new();
    let node = rig.square(0, 0);
    rig.begin(Transition::fade());
    rig.tree.remove(node).unwrap();
    let mut last = rig.frame(0).frame(120).opacity(node).unwrap();
    rig.begin(Transition::fade());
    rig.tree.append(rig.root, node).unwrap();
    assert_eq!(rig.frame(120).opacity(node), Some(last));
    for time in (130..=420).step_by(10) {
        let opacity = rig.frame(time).opacity(node).unwrap();
        assert!(opacity >= std::mem::replace(&mut last, opacity));
    }
    rig.settle();
    assert_eq!(rig.opacity(node), Some(1.0));
}

#[test]
fn a_node_that_slid_half_way_out_comes_home_whatever_brings_it_back() {
    for second in [Some(Transition::fade()), Some(Transition::none()), None] {
        let mut rig = Rig::new();
        let node = rig.square(0, 0);
        rig.begin(linear(Transition::slide(Edge::Right)));
        rig.set_visible(node, false);
        rig.frame(0).frame(50);
        second.map(|transition| rig.begin(transition));
        rig.set_visible(node, true);
        assert_eq!((rig.frame(50).screen(node).x0, rig.opacity(node)), (200.0, Some(1.0)));
        assert!(rig.frame(195).screen(node).x0 < 5.0);
        rig.settle();
    }
}

#[test]
fn showing_and_hiding_in_a_hurry_leaves_nothing_behind() {
    for removes in [false, true] {
        let mut rig = Rig::new();
        let mut node = rig.square(0, 0);
        for step in 0..=40 {
            rig.begin(Transition::fade());
            match (step % 2 == 0, removes) {
                (hides, false) => rig.set_visible(node, !hides),
                (true, true) => rig.tree.remove(node).unwrap(),
                (false, true) => node = rig.add(rig.root, "again", [0, 0, 50, 50]),
            }
            rig.frame(step * 30);
            assert!(rig.painted().len() <= 3, "ghosts pile up");
        }
        rig.settle();
        assert_eq!(rig.painted(), [rig.root]);
        assert_eq!(hit_test(&rig.tree, (25.0, 25.0)).map(|hit| hit.node), Some(rig.root));
        assert_eq!(rig.tree.node_count(), if removes { 1 } else { 2 });
    }
}

#[test]
fn of_two_transitions_in_a_frame_the_first_counts_and_both_callers_hear_once() {
    let mut rig = Rig::new();
    let (node, heard) = (rig.square(0, 0), std::rc::Rc::new(std::cell::Cell::new(0)));
    for (x, transition) in [(100, linear(Transition::change_bounds())), (200, Transition::fade())] {
        let (id, heard) = (rig.begin(transition), heard.clone());
        rig.transitions
            .listen(id, move |event, _, _, _| heard.set(heard.get() + u8::from(event.kind == End)));
        rig.place(node, [x, 0, 50, 50]);
    }
    assert_eq!(rig.frame(0).frame(50).screen(node).x0, 100.0);
    rig.settle();
    assert_eq!((rig.screen(node).x0, heard.get()), (200.0, 2));
}

#[test]
fn a_row_that_slides_in_ends_where_a_later_layout_puts_it() {
    let mut rig = Rig::new();
    let above = rig.add(rig.root, "", [0, 0, 400, 60]);
    rig.begin(Transition::slide(Edge::Left));
    let row = rig.add(rig.root, "", [0, 60, 400, 60]);
    rig.frame(0).frame(100).place(above, [0, 0, 400, 100]);
    rig.place(row, [0, 100, 400, 60]);
    rig.settle();
    assert_eq!(rig.screen(row), rect([0, 100, 400, 60]));
    rig.place(row, [0, 130, 400, 60]);
    assert_eq!(rig.screen(row), rect([0, 130, 400, 60]));
}

#[test]
fn rows_keep_their_order_when_the_list_scrolls_while_one_expands() {
    // One list scrolls by its scroll position, and the other by laying its rows out anew.
    for (scroll, shift) in [(200.0, 0), (0.0, -200)] {
        let mut rig = Rig::new();
        let rows: Vec<_> = (0..12).map(|i| rig.add(rig.root, "", [0, i * 60, 400, 60])).collect();
        let lay_out = |rig: &mut Rig, shift: i32| {
            for (i, &row) in (0..).zip(&rows) {
                rig.place(
                    row,
                    [
                        0,
                        i * 60 + shift + if i > 0 { 90 } else { 0 },
                        400,
                        if i == 0 { 150 } else { 60 },
                    ],
                );
            }
        };
        rig.begin(Transition::change_bounds());
        lay_out(&mut rig, 0);
        rig.frame(0).frame(150);
        rig.set(rig.root, prop::SCROLL, Vec2::new(0.0, scroll));
        lay_out(&mut rig, shift);
        for time in (150..400).step_by(10) {
            rig.frame(time);
            assert!(rows.is_sorted_by_key(|&row| rig.screen(row).y0), "at {time}");
        }
        rig.settle();
        assert_eq!(
            [0, 11].map(|i| rig.screen(rows[i])),
            [rect([0, -200, 400, 150]), rect([0, 550, 400, 60])]
        );
    }
}

#[test]
fn an_animator_is_left_to_run_under_a_transition() {
    let mut rig = Rig::new();
    let spinner = rig.square(0, 0);
    let spin =
        Animator::new().to(prop::ROTATION, 360.0).with_repeat(Repeat::Forever, RepeatMode::Restart);
    let id = rig.animations.start(&mut rig.tree, spinner, &spin).unwrap();
    rig.frame(40).begin(Transition::shared_element());
    rig.place(spinner, [100, 0, 50, 50]);
    assert_eq!(rig.frame(40).frame(450).get(spinner, prop::ROTATION), 180.0);
    assert!(rig.animations.contains(id));
}

#[test]
fn pausing_holds_it_and_ending_jumps() {
    let mut rig = Rig::new();
    let (node, leaver) = (rig.square(0, 0), rig.square(0, 100));
    let id =
        rig.begin(linear(Transition::together([Transition::change_bounds(), Transition::fade()])));
    rig.place(node, [100, 0, 50, 50]);
    rig.tree.remove(leaver).unwrap();
    rig.frame(0).transitions.pause(id);
    assert_eq!(rig.frame(25).frame(900).screen(node).x0, 25.0);
    assert!(!rig.transitions.is_running() && !rig.animations.is_running());
    rig.transitions.resume(id);
    assert_eq!(rig.frame(900).frame(925).screen(node).x0, 50.0);

    let pending = rig.begin(Transition::auto());
    rig.transitions.end_transitions(&mut rig.tree, &mut rig.animations, rig.root);
    assert!(rig.screen(node).x0 == 100.0 && !rig.tree.contains(leaver));
    assert_eq!(
        rig.events(),
        [(id, Start), (id, Pause), (id, Resume), (id, End), (pending, Start), (pending, End)]
    );
}

#[test]
fn a_listener_can_chain_a_transition_with_no_frame_between() {
    let mut rig = Rig::new();
    let (node, root) = (rig.square(0, 0), rig.root);
    let id = rig.begin(linear(Transition::change_bounds()));
    rig.place(node, [100, 0, 50, 50]);
    rig.transitions.on_end(id, move |tree, _, transitions| {
        transitions
            .begin_delayed_transition(tree, root, linear(Transition::change_bounds()))
            .unwrap();
        tree.set(node, prop::BOUNDS, rect([200, 0, 50, 50])).unwrap();
    });
    assert_eq!([0, 100, 150].map(|time| rig.frame(time).screen(node).x0), [0.0, 100.0, 150.0]);
}

#[test]
fn with_reduced_motion_it_ends_in_its_first_frame() {
    let mut rig = Rig::new();
    let node = rig.square(0, 0);
    rig.animations.set_duration_scale(0.0).unwrap();
    let id = rig.begin(Transition::auto().with_delay(ms(100)));
    rig.tree.remove(node).unwrap();
    assert_eq!(rig.frame(0).events(), [(id, Start), (id, End)]);
    assert_eq!(rig.tree.node_count(), 1);
}

#[test]
fn it_ends_when_its_root_is_freed() {
    for starts in [false, true] {
        let mut rig = Rig::new();
        let root = rig.square(0, 0);
        let node = rig.add(root, "", [0, 0, 9, 9]);
        let id = rig
            .transitions
            .begin_delayed_transition(&mut rig.tree, root, Transition::fade())
            .unwrap();
        rig.tree.remove(node).unwrap();
        if starts {
            rig.frame(0);
        }
        rig.tree.remove(root).unwrap();
        assert_eq!(rig.frame(10).events(), [Start, Cancel, End].map(|kind| (id, kind)));
        assert_eq!(rig.tree.node_count(), 1);
    }
}
