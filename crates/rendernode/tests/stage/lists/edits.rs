//! What edits do to the view, with a transition and without.

use rendernode::prelude::*;

use super::{Item, Rig, items, uneven};
use crate::scrolling::{fling, wheel};

fn even() -> Option<Transition> {
    let both = Transition::together([Transition::fade(), Transition::change_bounds()]);
    Some(both.with_interpolator(Interpolator::LINEAR))
}

/// 10,000 items of 50 pixels, with item 5,000 at the top.
fn midway() -> Rig {
    let mut rig = Rig::new(items(10_000, |_| 50.0));
    rig.go(ScrollTo::item(5000));
    rig
}

fn alpha(rig: &Rig, node: NodeId) -> f32 {
    rig.harness.stage.tree.get(node, prop::TRANSITION_ALPHA).unwrap()
}

#[test]
fn what_is_read_stays_still_whatever_happens_above_it() {
    fn new(key: u64) -> Item {
        Item { key: 90_000 + key, length: 33.0 }
    }
    let edits: [fn(&mut Vec<Item>); 9] = [
        |all| all.insert(0, new(0)),
        |all| all.insert(4999, new(0)),
        |all| _ = all.splice(10..10, (0..3000).map(new)),
        |all| _ = all.drain(100..4999),
        |all| _ = all.remove(4999),
        |all| all[..5000].iter_mut().for_each(|item| item.length += 9.0),
        |all| all[..4999].reverse(),
        |all| all[4998..].rotate_left(1),
        |all| all.retain(|item| item.key % 7 == 0 || item.key >= 4999),
    ];
    for (number, edit) in edits.into_iter().enumerate() {
        for transition in [None, even()] {
            let mut rig = Rig::new(items(10_000, uneven));
            rig.go(ScrollTo::item(5000));
            wheel(&mut rig.harness, -10.0);
            rig.edit(transition, edit);
            for _ in 0..4 {
                let tops = [5000, 5001].map(|key| rig.top(key));
                assert_eq!(tops, [Some(10.0), Some(10.0 + uneven(5000))], "edit {number}");
                rig.wait(110);
            }
            rig.assert_filled();
        }
    }
}

#[test]
fn an_edit_above_does_not_disturb_a_fling() {
    let [mut edited, mut left_alone] = [midway(), midway()];
    fling(&mut edited.harness, 300.0);
    fling(&mut left_alone.harness, 300.0);
    for _ in 0..30 {
        edited.edit(None, |all| _ = all.remove(7));
        let view = |rig: &mut Rig| {
            rig.wait(30);
            rig.in_view().into_iter().map(|(row, bounds)| (row.key, bounds)).collect::<Vec<_>>()
        };
        assert_eq!(view(&mut edited), view(&mut left_alone));
    }
}

#[test]
fn the_view_does_not_follow_an_item_that_moves() {
    let edits: [fn(&mut Vec<Item>); 3] =
        [|all| all[5000..].rotate_left(1), |all| all.swap(5000, 5001), |all| all.reverse()];
    for (edit, first) in edits.into_iter().zip([5001, 5001, 4999]) {
        let mut rig = midway();
        rig.edit(None, edit);
        assert_eq!(rig.top(first), Some(0.0));
    }
    let mut rig = Rig::new(items(100, uneven));
    rig.edit(None, |all| all.insert(0, Item { key: 777, length: 30.0 }));
    assert_eq!(rig.top(777), Some(0.0), "a list at its start stays there");
}

#[test]
fn rows_slide_in_from_off_screen_in_formation_while_removed_ones_fade() {
    let mut rig = midway();
    let removed = rig.row(5001).unwrap().node;
    assert_eq!(rig.row(5009), None);
    rig.edit(even(), |all| _ = all.drain(5001..5009));
    for step in 0..=3 {
        let shift = 400.0 * (1.0 - f64::from(step) / 3.0);
        for (key, home) in [(5009, 50.0), (5010, 100.0), (5011, 150.0)] {
            assert!((rig.top(key).unwrap() - home - shift).abs() < 0.01, "{key} in step {step}");
            assert_eq!(alpha(&rig, rig.row(key).unwrap().node), 1.0);
        }
        assert!(step == 3 || (alpha(&rig, removed) - (1.0 - step as f32 / 3.0)).abs() < 0.01);
        rig.wait(100);
    }
    assert!(!rig.harness.stage.tree.contains(removed));
}

#[test]
fn an_item_flies_to_a_far_place_and_back_and_a_new_one_fades_in() {
    for (far, side) in [(0, -1.0), (9999, 1.0)] {
        let mut rig = midway();
        let shift = |from: usize, to: usize| {
            move |all: &mut Vec<Item>| {
                let item = all.remove(from);
                all.insert(to, item);
            }
        };
        rig.edit(even(), shift(5002, far));
        rig.wait(30);
        let (row, way) = (rig.row(5002).unwrap(), (rig.top(5002).unwrap() - 100.0) * side);
        assert!((20.0..100.0).contains(&way) && alpha(&rig, row.node) == 1.0, "{way}");
        rig.settle();
        assert_eq!(rig.row(5002), None);

        rig.edit(even(), shift(far, 5002));
        rig.wait(270);
        let (row, way) = (rig.row(5002).unwrap(), (rig.top(5002).unwrap() - 100.0) * side);
        assert!((20.0..100.0).contains(&way) && alpha(&rig, row.node) == 1.0, "{way}");
        rig.settle();

        rig.edit(even(), |all| all.insert(5002, Item { key: 77_777, length: 50.0 }));
        rig.wait(150);
        assert_eq!(
            (rig.top(77_777), alpha(&rig, rig.row(77_777).unwrap().node)),
            (Some(100.0), 0.5)
        );
        assert_eq!(rig.top(5002), Some(125.0));
    }
}

#[test]
fn removing_the_last_row_lets_the_others_slide_down() {
    let mut rig = Rig::new(items(1000, |_| 50.0));
    rig.go(ScrollTo::offset(f64::INFINITY));
    rig.edit(even(), |all| _ = all.pop());
    assert_eq!(rig.top(998), Some(100.0));
    rig.wait(150);
    assert_eq!(rig.top(998), Some(125.0));
}

#[test]
fn a_shared_element_follows_its_row_off_screen_and_lands_in_no_other() {
    let mut rig = midway();
    let (root, row) = (rig.harness.stage.root(), rig.row(5001).unwrap().node);
    let stage = &mut rig.harness.stage;
    let detail = stage.add(root, Rect::new(0.0, 0.0, 200.0, 200.0)).unwrap();
    stage.tree.set_name(detail, "photo").unwrap();
    rig.wait(0);
    let stage = &mut rig.harness.stage;
    stage.begin_transition(root, even().unwrap()).unwrap();
    stage.tree.remove(detail).unwrap();
    let photo = stage.add(row, Rect::new(0.0, 0.0, 40.0, 40.0)).unwrap();
    stage.tree.set_name(photo, "photo").unwrap();
    rig.wait(0);
    for _ in 0..10 {
        wheel(&mut rig.harness, 120.0);
        rig.wait(20);
        assert_eq!(rig.row(5001).map(|it| it.node), Some(row), "it keeps its item meanwhile");
    }
    let corner = rig.harness.stage.tree.screen_transform(photo).unwrap().map_point(Point::ZERO);
    assert!(corner.unwrap().y < 0.0, "{corner:?}");
    rig.settle();
    rig.assert_filled();
    assert_eq!(rig.row(5001), None);
    assert_eq!(rig.harness.stage.tree.keys(photo).unwrap().name, None);
}
