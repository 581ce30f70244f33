//! Which nodes are paired, and which a transition applies to.

use rendernode_transition::{MatchKey, Propagation, Transition, TransitionTarget};
use rendernode_tree::{NodeId, prop};

use crate::support::{Rig, linear, warnings};

fn moving_and_fading() -> Transition {
    linear(Transition::together([Transition::change_bounds(), Transition::fade()]))
}

#[test]
fn a_doubled_key_matches_nothing_and_is_named_while_the_rest_animates() {
    for by_name in [false, true] {
        let mut rig = Rig::new();
        let fill = |rig: &mut Rig, x| {
            ["twin", "twin", "single"].map(|key| {
                let node = rig.add(rig.root, if by_name { "" } else { key }, [x, 0, 50, 50]);
                by_name.then(|| rig.tree.set_name(node, key));
                node
            })
        };
        let old = fill(&mut rig, 0);
        rig.begin(moving_and_fading());
        old.into_iter().for_each(|node| rig.tree.remove(node).unwrap());
        let new = fill(&mut rig, 100);
        let warned = warnings(|| _ = rig.frame(0));
        assert!(warned.len() == 1 && warned[0].contains("`twin`"), "{warned:?}");
        rig.frame(50);
        let shown = new.map(|node| (rig.screen(node).x0, rig.opacity(node).unwrap()));
        assert_eq!(shown, [(100.0, 0.5), (100.0, 0.5), (50.0, 1.0)]);
    }
}

#[test]
fn doubles_that_need_no_matching_are_not_complained_of() {
    let mut rig = Rig::new();
    let [first, _] = [0, 60].map(|y| rig.add(rig.root, "row", [0, y, 50, 50]));
    rig.begin(moving_and_fading());
    rig.tree.remove(first).unwrap();
    assert_eq!(warnings(|| _ = rig.frame(0)), [""; 0]);
}

#[test]
fn recycled_rows_follow_their_items_if_those_are_matched_first() {
    let by_item = moving_and_fading().with_match_order([MatchKey::ItemId, MatchKey::Instance]);
    for (transition, wanted) in [(by_item, [75.0, 25.0]), (moving_and_fading(), [0.0, 100.0])] {
        let mut rig = Rig::new();
        let rows = [0, 100].map(|y| rig.square(0, y));
        let show = |rig: &mut Rig, items: [u64; 2]| {
            rows.into_iter()
                .zip(items)
                .for_each(|(row, item)| rig.tree.set_item_id(row, item).unwrap());
        };
        show(&mut rig, [1, 2]);
        rig.begin(transition);
        show(&mut rig, [2, 1]);
        rig.frame(0).frame(25);
        assert_eq!(rows.map(|row| rig.screen(row).y0), wanted);
        rig.settle();
    }
}

#[test]
fn keyed_rows_animate_on_insert_remove_and_reorder() {
    let mut rig = Rig::new();
    let fill = |rig: &mut Rig, items: [u64; 3]| {
        rig.tree
            .children(rig.root)
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|row| rig.tree.remove(row).unwrap());
        [0, 1, 2].map(|index| {
            let row = rig.square(0, index * 100);
            rig.tree.set_item_id(row, items[index as usize]).unwrap();
            row
        })
    };
    let [_, gone, _] = fill(&mut rig, [1, 2, 3]);
    rig.begin(moving_and_fading());
    let [three, four, one] = fill(&mut rig, [3, 4, 1]);
    rig.frame(0).frame(25);
    let shown = [three, four, one, gone].map(|row| (rig.screen(row).y0, rig.opacity(row).unwrap()));
    assert_eq!(shown, [(150.0, 1.0), (100.0, 0.25), (50.0, 1.0), (100.0, 0.75)]);
    assert_eq!(rig.tree.node_count(), 5);
}

#[test]
fn a_name_override_pairs_different_names() {
    let mut rig = Rig::new();
    let old = rig.square(0, 0);
    rig.tree.set_name(old, "thumbnail 7").unwrap();
    rig.begin(moving_and_fading().with_name_override("thumbnail 7", "header"));
    rig.tree.remove(old).unwrap();
    let new = rig.square(100, 0);
    rig.tree.set_name(new, "header").unwrap();
    assert_eq!(rig.frame(0).frame(50).screen(new).x0, 50.0);
}

#[test]
fn targets_and_exclusions_follow_androids_rules() {
    type Narrow = fn(Transition, NodeId) -> Transition;
    let cases: [(Narrow, [bool; 3]); 10] = [
        (|t, _| t, [true, true, true]),
        (|t, group| t.with_target(group), [true, false, false]),
        (
            |t, _| {
                t.with_target(TransitionTarget::id("child"))
                    .with_target(TransitionTarget::kind("Button"))
            },
            [false, true, true],
        ),
        (
            |t, _| {
                t.with_target(TransitionTarget::kind("Button"))
                    .excluding(TransitionTarget::id("other"))
            },
            [false; 3],
        ),
        (|t, group| t.excluding(group), [false, false, true]),
        (|t, _| t.excluding(TransitionTarget::name("group")), [false, true, true]),
        (|t, group| Transition::together([t.excluding(group)]), [false, true, true]),
        (|t, group| t.excluding_children_of(group), [true, false, true]),
        (
            |t, group| {
                Transition::together([t.with_target(TransitionTarget::id("child"))])
                    .with_target(group)
            },
            [true, false, false],
        ),
        (
            |t, group| {
                Transition::none()
                    .with_target(group)
                    .with_child(t.with_target(TransitionTarget::id("child")))
            },
            [false; 3],
        ),
    ];
    for (index, (narrow, wanted)) in cases.into_iter().enumerate() {
        let mut rig = Rig::new();
        let group = rig.square(0, 0);
        let nodes = [
            group,
            rig.add(group, "child", [0, 0, 50, 50]),
            rig.add(rig.root, "other", [0, 0, 50, 50]),
        ];
        rig.tree.set_name(group, "group").and(rig.tree.set_kind(nodes[2], "Button")).unwrap();
        rig.begin(narrow(Transition::change_bounds(), group));
        nodes.into_iter().for_each(|node| rig.place(node, [9, 0, 50, 50]));
        rig.frame(0);
        assert_eq!(
            nodes.map(|node| rig.get(node, prop::POSITION).x == 0.0),
            wanted,
            "case {index}"
        );
    }
}

#[test]
fn a_target_is_animated_by_itself_if_its_parent_is_not_one() {
    let mut rig = Rig::new();
    let old = rig.square(0, 0);
    let leaving = rig.add(old, "leaving", [0, 0, 9, 9]);
    rig.begin(
        linear(Transition::fade())
            .with_target(leaving)
            .with_target(TransitionTarget::id("entering")),
    );
    rig.tree.remove(old).unwrap();
    let new = rig.square(0, 0);
    let entering = rig.add(new, "entering", [0, 0, 9, 9]);
    rig.frame(0).frame(25);
    assert_eq!(
        [old, leaving, new, entering].map(|node| rig.opacity(node)),
        [None, Some(0.75), Some(1.0), Some(0.25)]
    );
    rig.settle();
}

#[test]
fn nothing_is_animated_before_the_first_layout() {
    let mut rig = Rig::new();
    let node = rig.add(rig.root, "", [0; 4]);
    rig.place(rig.root, [0; 4]);
    rig.begin(Transition::auto());
    rig.place(node, [10, 10, 50, 50]);
    assert!(!rig.frame(0).transitions.is_running());
}

#[test]
fn bad_numbers_are_refused_when_it_begins() {
    let mut rig = Rig::new();
    let nowhere = Transition::explode().with_epicenter((f64::NAN, 0.0));
    let never = Transition::fade().with_propagation(Propagation::CIRCULAR.with_speed(0.0));
    for (transition, cause) in
        [(nowhere, "epicentre"), (Transition::together([never]), "propagation")]
    {
        let error = rig
            .transitions
            .begin_delayed_transition(&mut rig.tree, rig.root, transition)
            .unwrap_err();
        assert!(error.to_string().contains(cause) && !rig.transitions.is_running(), "{error}");
    }
}

#[test]
fn a_node_grows_from_nothing_only_if_it_was_laid_out_so() {
    let mut rig = Rig::new();
    let empty = rig.add(rig.root, "", [0; 4]);
    rig.tree.commit();
    let unplaced = rig.add(rig.root, "", [0; 4]);
    rig.begin(linear(Transition::change_bounds()));
    [empty, unplaced].into_iter().for_each(|node| rig.place(node, [0, 0, 80, 80]));
    rig.frame(0).frame(50);
    assert_eq!([empty, unplaced].map(|node| rig.screen(node).x1), [40.0, 80.0]);
}
