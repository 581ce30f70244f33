//! Dragging a transition, and letting go of it.

use rendernode_transition::EventKind::{Cancel, End, Start};
use rendernode_transition::{Endpoint, Error, Scene, Transition, TransitionId};
use rendernode_tree::{NodeId, prop};

use crate::scenes::content;
use crate::support::{Rig, assert_near, linear, rect};

/// One node moves from 0 to 200 after another has faded out. Returns both.
fn drag(rig: &mut Rig) -> (TransitionId, NodeId, NodeId) {
    let (mover, leaver, root) = (rig.square(0, 0), rig.square(0, 100), rig.root);
    let undo = move |tree: &mut rendernode_tree::Tree| {
        tree.set(mover, prop::BOUNDS, rect([0, 0, 50, 50]))?;
        tree.append(root, leaver)
    };
    let id = rig
        .transitions
        .begin_seekable(&mut rig.tree, root, linear(Transition::auto()), undo)
        .unwrap();
    rig.place(mover, [200, 0, 50, 50]);
    rig.tree.remove(leaver).unwrap();
    (id, mover, leaver)
}

#[test]
fn it_shows_any_fraction_in_any_order_and_does_not_end_by_itself() {
    let mut rig = Rig::new();
    let (id, mover, leaver) = drag(&mut rig);
    assert_eq!(rig.frame(0).frame(5000).opacity(leaver), Some(1.0));
    for (fraction, x, opacity) in
        [(0.75, 100.0, None), (9.0, 200.0, None), (0.25, 0.0, Some(0.5)), (0.0, 0.0, Some(1.0))]
    {
        rig.transitions.seek(id, fraction).unwrap();
        assert_eq!((rig.frame(5000).screen(mover).x0, rig.opacity(leaver)), (x, opacity));
        assert_eq!(rig.transitions.fraction(&rig.animations, id), Some(fraction.min(1.0)));
    }
    assert!(!rig.transitions.is_running() && !rig.animations.is_running());
    assert_eq!(rig.events(), [(id, Start)]);
    assert!(rig.transitions.seek(id, f64::NAN).is_err());
}

#[test]
fn on_release_it_goes_on_at_the_speed_of_the_finger() {
    for to in [Endpoint::Start, Endpoint::End] {
        let mut rig = Rig::new();
        let (id, mover, leaver) = drag(&mut rig);
        for (time, fraction) in [(0, 0.6), (10, 0.62)] {
            rig.transitions.seek(id, fraction).unwrap();
            rig.frame(time);
        }
        rig.transitions.release(id, to, None).unwrap();
        let place = rig.frame(10).screen(mover).x0;
        assert_near(
            (rig.frame(10.1).screen(mover).x0 - place) * 1e4,
            800.0,
            10.0,
            "pixels a second",
        );

        rig.settle();
        let back = to == Endpoint::Start;
        assert_eq!(
            (rig.screen(mover).x0, rig.opacity(leaver)),
            if back { (0.0, Some(1.0)) } else { (200.0, None) }
        );
        assert_eq!(rig.tree.contains(leaver), back);
        let events: Vec<_> = rig.events().into_iter().map(|event| event.1).collect();
        assert_eq!(events, if back { vec![Start, Cancel, End] } else { vec![Start, End] });
    }
}

#[test]
fn it_can_be_caught_on_its_way_back_and_sent_on() {
    let mut rig = Rig::new();
    let (id, mover, _) = drag(&mut rig);
    rig.transitions
        .seek(id, 0.9)
        .and(rig.transitions.release(id, Endpoint::Start, Some(0.0)))
        .unwrap();
    rig.frame(0).frame(50).transitions.seek(id, 0.5).unwrap();
    rig.transitions.resume(id);
    assert_eq!(rig.frame(60).frame(110).screen(mover).x0, 100.0);
    rig.settle();
    assert_eq!(rig.screen(mover).x0, 200.0);
}

#[test]
fn going_back_restores_the_old_scene_even_from_full_flight() {
    for container_id in ["", "container"] {
        let mut rig = Rig::new();
        let scene = |rig: &mut Rig, scene| {
            Scene::once(rig.root, content(rig, container_id, scene)).with_name(format!("{scene}"))
        };
        let first = scene(&mut rig, 0);
        rig.transitions.enter(&mut rig.tree, &first).unwrap();
        let (before, second) = (rig.painted(), scene(&mut rig, 1));
        let id = rig.go(&second, Transition::auto());
        rig.frame(0).frame(800).transitions.release(id, Endpoint::Start, Some(-1.0)).unwrap();
        let label = before[4];
        assert!(rig.frame(800).frame(1200).opacity(label) > Some(0.9));
        rig.settle();
        assert_eq!((rig.painted(), rig.tree.node_count()), (before, 5));
        assert_eq!(rig.transitions.current_scene(rig.root).and_then(Scene::name), Some("0"));
    }
}

#[test]
fn there_is_no_way_back_without_an_undo_or_after_another_change() {
    let mut rig = Rig::new();
    let (dragged, mover, _) = drag(&mut rig);
    rig.transitions.seek(dragged, 0.75).unwrap();
    let plain = rig.frame(0).begin(Transition::change_bounds());
    rig.place(mover, [300, 0, 50, 50]);
    assert_eq!(rig.frame(0).screen(mover).x0, 100.0);
    assert_eq!(rig.transitions.release(plain, Endpoint::Start, None), Err(Error::NoWayBack));
    rig.settle();
    assert_eq!(
        rig.events(),
        [(dragged, Start), (dragged, Cancel), (dragged, End), (plain, Start), (plain, End)]
    );
}
