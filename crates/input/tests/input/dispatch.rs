use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::time::Duration;

use rendernode_input::Phase::{Cancel, Down, Move, Up};
use rendernode_input::{DragAxis, Gesture, Input, InputEvent, Key, Phase, Touch, TouchContext};
use rendernode_tree::kurbo::{Point, Vec2};
use rendernode_tree::{Error, NodeId, Tree, prop};

use crate::{add, screen};

/// A vertical list that holds two buttons side by side.
struct Rig {
    tree: Tree,
    input: Input,
    time: Duration,
    list: NodeId,
    buttons: [NodeId; 2],
}

impl Rig {
    fn new() -> Self {
        let (mut tree, mut input) = (screen(), Input::new());
        let root = tree.root();
        let list = add(&mut tree, root, [0.0, 0.0, 300.0, 300.0]);
        let buttons = [0.0, 100.0].map(|x| add(&mut tree, list, [x, 0.0, x + 100.0, 100.0]));
        input.set_draggable(list, DragAxis::Vertical);
        buttons.iter().for_each(|&button| input.set_clickable(button, true));
        Self { tree, input, time: Duration::ZERO, list, buttons }
    }

    fn send(&mut self, event: InputEvent) {
        self.time += Duration::from_millis(10);
        self.input.dispatch(&mut self.tree, self.time, event).unwrap();
    }

    fn stroke(&mut self, finger: u64, steps: &[(Phase, f64, f64)]) {
        steps
            .iter()
            .for_each(|&(phase, x, y)| self.send(InputEvent::finger(finger, phase, (x, y))));
    }

    fn gestures(&mut self) -> Vec<Gesture> {
        std::iter::from_fn(|| self.input.pop_gesture()).collect()
    }

    /// Such as "Press list, Click a".
    fn story(&mut self) -> String {
        let names = [(self.list, "list"), (self.buttons[0], "a"), (self.buttons[1], "b")];
        let tell = |gesture: Gesture| {
            let name =
                names.iter().find(|(node, _)| *node == gesture.node()).map_or("root", |n| n.1);
            format!("{} {name}", format!("{gesture:?}").split(' ').next().unwrap())
        };
        self.gestures().into_iter().map(tell).collect::<Vec<_>>().join(", ")
    }

    fn spy(&mut self, node: NodeId, forbid: bool) -> Rc<RefCell<Vec<(Phase, Point)>>> {
        let log = Rc::new(RefCell::new(Vec::new()));
        let seen = Rc::clone(&log);
        self.input.set_handler(node, move |context: &mut TouchContext<'_>, touch: Touch| {
            seen.borrow_mut().push((touch.phase, touch.local));
            if forbid {
                context.forbid_interception();
            }
            true
        });
        log
    }
}

#[test]
fn a_tap_clicks_and_leaving_the_button_does_not() {
    let mut rig = Rig::new();
    rig.stroke(0, &[(Down, 50.0, 50.0), (Move, 52.0, 55.0), (Up, 52.0, 55.0)]);
    assert_eq!(rig.story(), "Press list, Press a, Cancel list, Click a");
    rig.stroke(0, &[(Down, 50.0, 50.0), (Move, 150.0, 50.0), (Up, 150.0, 50.0)]);
    assert_eq!(rig.story(), "Press list, Press a, Cancel a, Cancel list");
}

#[test]
fn a_list_takes_a_drag_from_its_button_and_reports_the_velocity() {
    let mut rig = Rig::new();
    rig.stroke(0, &[(Down, 50.0, 10.0), (Move, 50.0, 30.0)]);
    assert_eq!(rig.story(), "Press list, Press a, DragStart list, Drag list, Cancel a");
    rig.stroke(0, &[(Move, 55.0, 50.0), (Up, 55.0, 50.0)]);
    let [Gesture::Drag { delta, offset, .. }, Gesture::DragEnd { velocity, .. }] =
        rig.gestures()[..]
    else {
        panic!("the drag did not go on to its end");
    };
    assert!((delta - Vec2::new(0.0, 20.0)).hypot() < 1e-6 && (offset.y - 32.0).abs() < 1e-6);
    assert!((velocity - Vec2::new(0.0, 2000.0)).hypot() < 1e-3);
}

#[test]
fn a_captured_stroke_has_local_coordinates_and_can_forbid_interception() {
    let mut rig = Rig::new();
    rig.tree.set(rig.buttons[1], prop::ROTATION, 90.0).unwrap();
    let log = rig.spy(rig.buttons[1], true);
    rig.stroke(0, &[(Down, 190.0, 20.0), (Move, 190.0, 390.0), (Up, 190.0, 390.0)]);
    let expected = [(Down, (20.0, 10.0)), (Move, (390.0, 10.0)), (Up, (390.0, 10.0))];
    assert_eq!(*log.borrow(), expected.map(|(phase, local)| (phase, local.into())));
    assert_eq!(rig.story(), "Press list, Cancel list");
}

#[test]
fn fingers_are_routed_apart_and_a_miss_joins_the_oldest() {
    let mut rig = Rig::new();
    let logs = rig.buttons.map(|button| rig.spy(button, false));
    rig.stroke(0, &[(Down, 50.0, 50.0)]);
    rig.stroke(1, &[(Down, 150.0, 50.0)]);
    rig.stroke(2, &[(Down, 250.0, 250.0), (Up, 250.0, 250.0)]);
    rig.stroke(0, &[(Move, 50.0, 90.0)]);
    let phases = logs.map(|log| log.borrow().iter().map(|seen| seen.0).collect::<Vec<_>>());
    assert_eq!(phases, [vec![Down, Down, Up, Cancel], vec![Down, Cancel]]);
}

#[test]
fn removal_and_a_fresh_down_cancel() {
    let mut rig = Rig::new();
    let log = rig.spy(rig.buttons[0], false);
    rig.stroke(0, &[(Down, 50.0, 50.0), (Down, 50.0, 50.0)]);
    rig.tree.remove(rig.buttons[0]).unwrap();
    rig.input.cancel_absent(&mut rig.tree);
    rig.stroke(0, &[(Up, 50.0, 50.0)]);
    assert_eq!(
        log.borrow().iter().map(|seen| seen.0).collect::<Vec<_>>(),
        [Down, Cancel, Down, Cancel]
    );
}

#[test]
fn a_button_that_moves_away_under_a_still_pointer_is_clicked() {
    let mut rig = Rig::new();
    rig.stroke(0, &[(Down, 50.0, 50.0)]);
    rig.tree.set(rig.buttons[0], prop::TRANSLATION_Y, 150.0).unwrap();
    rig.stroke(0, &[(Move, 51.0, 50.0), (Up, 51.0, 50.0)]);
    assert_eq!(rig.story(), "Press list, Press a, Cancel list, Click a");
}

#[test]
fn a_freed_node_and_the_heir_of_its_slot_keep_their_handlers_apart() {
    let mut rig = Rig::new();
    rig.stroke(0, &[(Down, 50.0, 50.0)]);
    rig.tree.remove(rig.buttons[0]).unwrap();
    let heir = add(&mut rig.tree, rig.list, [0.0, 0.0, 100.0, 100.0]);
    assert_eq!(heir.slot(), rig.buttons[0].slot());
    rig.input.set_clickable(heir, true);
    rig.stroke(0, &[(Up, 50.0, 50.0)]);
    assert_eq!(rig.story(), "Press list, Press a, Cancel list, Cancel a");

    rig.input.set_clickable(rig.buttons[0], false);
    rig.stroke(0, &[(Down, 50.0, 50.0), (Up, 50.0, 50.0)]);
    assert!(matches!(rig.gestures().pop(), Some(Gesture::Click { node, .. }) if node == heir));
}

#[test]
fn the_handlers_of_freed_nodes_are_dropped() {
    let mut rig = Rig::new();
    let log = rig.spy(rig.buttons[0], false);
    rig.tree.remove(rig.list).unwrap();
    rig.input.cancel_absent(&mut rig.tree);
    assert_eq!(Rc::strong_count(&log), 1);
}

#[test]
fn the_wheel_finds_the_list_and_keys_the_focus() {
    let mut rig = Rig::new();
    rig.send(InputEvent::Wheel { position: (50.0, 50.0).into(), delta: (0.0, -40.0).into() });
    rig.send(InputEvent::KeyDown(Key::Enter));
    rig.input.set_focus(rig.buttons[1]);
    rig.send(InputEvent::KeyDown(Key::Enter));
    rig.send(InputEvent::KeyDown(Key::Left));
    assert_eq!(rig.story(), "Wheel list, Key root, Click b, Key b");
    let bad = rig.input.dispatch(&mut rig.tree, rig.time, InputEvent::mouse(Down, (f64::NAN, 0.0)));
    assert!(matches!(bad, Err(Error::NotFinite(_))));
}

#[test]
fn every_press_of_a_random_session_ends_once() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..200 {
        let mut rig = Rig::new();
        let mut nodes = vec![rig.tree.root(), rig.list];
        for _ in 0..6 {
            let (x, y) = (rng.f64() * 80.0, rng.f64() * 80.0);
            let node =
                add(&mut rig.tree, nodes[rng.usize(..nodes.len())], [x, y, x + 150.0, y + 150.0]);
            rig.tree.set_clip_to_bounds(node, rng.bool()).unwrap();
            rig.input.set_clickable(node, rng.bool());
            rig.input.set_draggable(
                node,
                [None, Some(DragAxis::Horizontal), Some(DragAxis::Both)][rng.usize(..3)],
            );
            nodes.push(node);
        }
        for _ in 0..60 {
            let phase = [Down, Move, Move, Move, Up, Cancel][rng.usize(..6)];
            rig.stroke(rng.u64(..3), &[(phase, rng.f64() * 300.0, rng.f64() * 300.0)]);
            if rng.u8(..40) == 0 {
                _ = rig.tree.remove(nodes[rng.usize(..nodes.len())]);
            }
        }
        (0..3).for_each(|finger| rig.stroke(finger, &[(Up, 0.0, 0.0)]));
        let mut pressed = HashMap::new();
        for gesture in rig.gestures() {
            let is_pressed = pressed.entry(gesture.node()).or_insert(false);
            assert_eq!(*is_pressed, !matches!(gesture, Gesture::Press { .. }), "{gesture:?}");
            *is_pressed = matches!(
                gesture,
                Gesture::Press { .. } | Gesture::DragStart { .. } | Gesture::Drag { .. }
            );
        }
        assert!(pressed.values().all(|is_pressed| !is_pressed));
    }
}
