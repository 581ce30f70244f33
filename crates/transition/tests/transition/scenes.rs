//! Going from scene to scene.

use std::cell::RefCell;
use std::rc::Rc;

use rendernode_transition::{Edge, Interruption, Scene, Transition};
use rendernode_tree::kurbo::Rect;
use rendernode_tree::{NodeId, Visibility, prop};

use crate::support::{Rig, assert_near, assert_same_place, linear, ms, rect};

/// A container with a box that all scenes have, inside a panel, and a label that is this scene's own.
pub(crate) fn content(rig: &mut Rig, container_id: &str, scene: i32) -> NodeId {
    let container = rig.create(container_id, [0, 0, 400, 600]);
    let panel = rig.add(
        container,
        if container_id.is_empty() { "" } else { "panel" },
        [0, 40 * scene, 400, 400],
    );
    rig.add(panel, "box", [100 * scene, 10, 50, 50 + 10 * scene]);
    rig.add(panel, &format!("label {scene}"), [10, 200, 80, 20]);
    container
}

/// What can be seen of everything that has an id and no children.
fn picture(rig: &Rig) -> Vec<(String, Rect, f32)> {
    let ids = ["box", "label 0", "label 1", "label 2"].into_iter();
    let seen = ids.flat_map(|id| rig.seen(id).into_iter().map(move |node| (id, node)));
    seen.map(|(id, node)| (id.to_owned(), rig.screen(node), rig.opacity(node).unwrap())).collect()
}

#[track_caller]
fn assert_same_picture(got: &[(String, Rect, f32)], wanted: &[(String, Rect, f32)], context: &str) {
    assert!(
        got.iter().map(|seen| &seen.0).eq(wanted.iter().map(|seen| &seen.0)),
        "{got:?} is not {wanted:?}: {context}"
    );
    for (got, wanted) in got.iter().zip(wanted) {
        assert_same_place(got.1, wanted.1, format_args!("{}: {context}", got.0));
        assert_near(got.2, wanted.2.into(), 2e-3, format_args!("{}: {context}", got.0));
    }
}

#[test]
fn no_change_of_scene_is_seen_in_its_first_frame() {
    let together = |effect| Transition::together([Transition::change_bounds(), effect]);
    let transitions = [
        Transition::auto(),
        together(Transition::fade()),
        together(Transition::fade()).with_child(Transition::slide(Edge::Top)),
    ];
    for (index, transition) in transitions.iter().enumerate() {
        for (container_id, fresh) in
            [("", false), ("", true), ("container", false), ("container", true)]
        {
            for (gap, mode) in [
                (70, Interruption::Blend),
                (200, Interruption::Restart),
                (410, Interruption::Blend),
                (750, Interruption::Blend),
            ] {
                let mut rig = Rig::new();
                rig.transitions.set_interruption(mode);
                let kept = [0, 1, 2].map(|scene| content(&mut rig, container_id, scene));
                let scene = |rig: &mut Rig, scene: i32| match fresh {
                    true => Scene::once(rig.root, content(rig, container_id, scene)),
                    false => Scene::new(rig.root, kept[scene as usize]),
                };
                let first = scene(&mut rig, 0);
                rig.transitions.enter(&mut rig.tree, &first).unwrap();
                let count = rig.tree.node_count();

                for (step, next) in (0..).zip([1, 0, 1, 2, 2, 0]) {
                    let context = format!(
                        "transition {index}, id `{container_id}`, fresh {fresh}, gap {gap}, step {step}"
                    );
                    let (before, next) = (picture(rig.frame(step * gap)), scene(&mut rig, next));
                    rig.go(&next, transition.clone());
                    assert_same_picture(&picture(rig.frame(step * gap)), &before, &context);
                    assert_eq!(rig.seen("box").len(), 1, "{context}");
                }
                rig.settle();
                assert_eq!(
                    picture(&rig),
                    [
                        ("box".into(), rect([0, 10, 50, 50]), 1.0),
                        ("label 0".into(), rect([10, 200, 80, 20]), 1.0)
                    ]
                );
                assert_eq!(rig.tree.node_count(), count);
            }
        }
    }
}

#[test]
fn speed_is_kept_across_scenes_of_different_nodes() {
    for container_id in ["", "container"] {
        let mut rig = Rig::new();
        let [first, second, third] =
            [0, 2, 1].map(|scene| Scene::once(rig.root, content(&mut rig, container_id, scene)));
        rig.transitions.enter(&mut rig.tree, &first).unwrap();
        rig.go(&second, Transition::change_bounds());
        let place = |rig: &mut Rig, time: f64| {
            let node = rig.frame(time).seen("box")[0];
            rig.screen(node).origin()
        };
        let [_, earlier, at] = [0.0, 99.9, 100.0].map(|time| place(&mut rig, time));
        rig.go(&third, Transition::change_bounds());
        let [_, later] = [100.0, 100.1].map(|time| place(&mut rig, time));
        assert!(
            ((later - at) - (at - earlier)).hypot() < 0.02 * (at - earlier).hypot(),
            "{earlier} {at} {later}"
        );
    }
}

#[test]
fn a_move_to_the_same_place_runs_on_in_a_fresh_copy_of_the_scene() {
    for container_id in ["", "container"] {
        let mut rig = Rig::new();
        let [first, second, copy] =
            [0, 1, 1].map(|scene| Scene::once(rig.root, content(&mut rig, container_id, scene)));
        rig.transitions.enter(&mut rig.tree, &first).unwrap();
        rig.go(&second, linear(Transition::change_bounds()));
        rig.frame(0).frame(50).go(&copy, Transition::change_bounds().with_duration(ms(5000)));
        let node = rig.frame(50).frame(75).seen("box")[0];
        assert_eq!(
            (rig.screen(node).origin(), rig.frame(100).transitions.is_running()),
            ((75.0, 40.0).into(), false)
        );
    }
}

#[test]
fn a_node_that_a_scene_hid_comes_back_from_where_it_was() {
    for hidden in [Visibility::Invisible, Visibility::Gone] {
        let mut rig = Rig::new();
        let [first, without, last] = [Visibility::Visible, hidden, Visibility::Visible].map(|it| {
            let content = content(&mut rig, "container", 0);
            let panel = rig.tree.find(content, "panel").unwrap();
            rig.tree.set_visibility(panel, it).unwrap();
            Scene::once(rig.root, content)
        });
        let exit = linear(Transition::together([Transition::fade(), Transition::slide(Edge::Top)]));
        rig.transitions.enter(&mut rig.tree, &first).unwrap();
        rig.frame(0).go(&without, exit.clone());
        let before = picture(rig.frame(0).frame(40));
        rig.go(&last, exit);
        assert_same_picture(&picture(rig.frame(40)), &before, "as it turns");
        assert_eq!(rig.frame(70).seen("box").len(), 1);
        rig.settle();
    }
}

#[test]
fn a_node_that_is_invisible_in_the_next_scene_disappears_in_its_own_place() {
    let mut rig = Rig::new();
    let [first, next] = [0, 1].map(|scene| content(&mut rig, "container", scene));
    let [hidden, above] = ["box", "label 1"].map(|id| rig.tree.find(next, id).unwrap());
    rig.tree.set_visibility(hidden, Visibility::Invisible).unwrap();
    rig.transitions.enter(&mut rig.tree, &Scene::once(rig.root, first)).unwrap();
    let both = linear(Transition::together([Transition::fade(), Transition::change_bounds()]));
    let next = Scene::once(rig.root, next);
    rig.frame(0).go(&next, both);
    assert_eq!(rig.frame(0).frame(50).seen("box"), [hidden]);
    assert_eq!(rig.opacity(hidden), Some(0.5));
    assert_same_place(rig.screen(hidden), rect([50, 30, 50, 55]), "half-way");
    assert!(rig.painted().windows(2).any(|pair| pair == [hidden, above]));
    rig.settle();
    assert_eq!(rig.opacity(hidden), None);
}

#[test]
fn what_a_scene_hides_fades_once_and_nothing_new_is_seen_in_it() {
    for (container_id, hidden) in [("", "box"), ("container", "panel")] {
        let mut rig = Rig::new();
        let [first, next] = [0, 1].map(|scene| content(&mut rig, container_id, scene));
        let hidden = rig.tree.find(next, hidden).unwrap();
        rig.tree.set_visibility(hidden, Visibility::Invisible).unwrap();
        rig.transitions.enter(&mut rig.tree, &Scene::once(rig.root, first)).unwrap();
        let next = Scene::once(rig.root, next);
        rig.frame(0).go(&next, linear(Transition::fade_out()));
        let seen = rig.frame(0).frame(50).seen("box");
        assert_eq!(seen.iter().map(|&node| rig.opacity(node)).collect::<Vec<_>>(), [Some(0.5)]);
        assert_eq!(rig.seen("label 1").len(), usize::from(container_id.is_empty()));
        rig.settle();
    }
}

#[test]
fn the_last_scene_of_a_frame_wins_from_the_first_capture() {
    let mut rig = Rig::new();
    let [first, second, third] =
        [0, 1, 2].map(|scene| Scene::once(rig.root, content(&mut rig, "container", scene)));
    rig.transitions.enter(&mut rig.tree, &first).unwrap();
    assert_eq!(
        rig.go(&second, linear(Transition::change_bounds())),
        rig.go(&third, Transition::auto())
    );
    let node = rig.frame(0).frame(50).seen("box")[0];
    assert_eq!(rig.screen(node).x0, 100.0);
    rig.settle();
    assert_eq!(rig.tree.node_count(), 5);
}

#[test]
fn the_rule_for_the_pair_beats_that_for_the_scene_and_the_default() {
    let mut rig = Rig::new();
    let node = rig.square(0, 0);
    let [a, b, c] = [("a", 1), ("b", 2), ("c", 3)].map(|(name, x)| {
        Scene::in_place(rig.root)
            .with_name(name)
            .with_enter_action(move |tree, _| tree.set(node, prop::BOUNDS, rect([x, 0, 50, 50])))
    });
    rig.transitions.add_rule(None, "b", Transition::change_bounds().with_duration(ms(20)));
    rig.transitions.add_rule(Some("a"), "b", Transition::change_bounds().with_duration(ms(10)));
    for (scene, length) in [(&a, 300), (&b, 10), (&c, 300), (&b, 20)] {
        let id = rig.transitions.transition_to(&mut rig.tree, scene).unwrap();
        rig.transitions.update(&mut rig.tree, &mut rig.animations);
        assert_eq!(rig.transitions.length(&rig.animations, id), Some(ms(length)));
        rig.settle();
    }
}

#[test]
fn actions_run_on_entering_and_on_leaving() {
    let (mut rig, log) = (Rig::new(), Rc::new(RefCell::new(Vec::new())));
    let [a, b] = ["a", "b"].map(|name| {
        let note = |what: &'static str| {
            let log = Rc::clone(&log);
            move |_: &mut _, _| {
                log.borrow_mut().push(format!("{what} {name}"));
                Ok(())
            }
        };
        Scene::built(rig.root, |tree| Ok(tree.create()))
            .with_enter_action(note("enter"))
            .with_exit_action(note("exit"))
    });
    for scene in [&a, &b] {
        rig.go(scene, Transition::auto());
        rig.settle();
    }
    rig.begin(Transition::auto());
    assert!(rig.transitions.current_scene(rig.root).is_none());
    rig.go(&a, Transition::auto());
    rig.settle();
    assert_eq!(*log.borrow(), ["enter a", "exit a", "enter b", "exit b", "enter a"]);
    assert_eq!(rig.tree.node_count(), 2);
}

#[test]
fn a_scene_that_cannot_be_entered_changes_nothing() {
    let mut rig = Rig::new();
    let (shown, stale) = (rig.square(0, 0), rig.square(0, 0));
    rig.tree.remove(stale).unwrap();
    assert!(
        rig.transitions
            .go(&mut rig.tree, &Scene::new(rig.root, stale), Transition::auto())
            .is_err()
    );
    assert!(rig.painted() == [rig.root, shown] && !rig.transitions.is_running());
    rig.tree.remove(shown).unwrap();
    assert_eq!(rig.tree.node_count(), 1);
}
