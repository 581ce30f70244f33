//! What transitions cost, by counters.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rendernode_testing::{CountingAllocator, Usage};
use rendernode_transition::{Capture, Change, Effect, Result, Scene, Tracks, Transition};
use rendernode_tree::RenderTree;

use crate::scenes::content;
use crate::support::Rig;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

/// Counts how often it is called.
struct Tally(Arc<AtomicUsize>);

impl Effect for Tally {
    type Values = ();

    fn capture(&self, _: Capture<'_>) -> Option<()> {
        self.0.fetch_add(1, Ordering::Relaxed);
        None
    }

    fn animate(&self, _: &Change<'_, ()>, _: &mut Tracks<'_>) -> Result<()> {
        self.0.fetch_add(1, Ordering::Relaxed);
        Ok(())
    }
}

/// Moves keyed cells and replaces a tenth of them, and plays the first frame. Also returns the
/// allocator's counts from just before that. It is the second time, so that arrays have their size.
fn reorder(count: i32, extra: Transition) -> (Rig, Usage) {
    let (mut rig, mut items, mut before) = (Rig::new(), 0.., CountingAllocator::usage());
    let mut add = |rig: &mut Rig| {
        let cell = rig.square(0, 0);
        rig.tree.set_item_id(cell, items.next().unwrap()).unwrap();
        cell
    };
    let mut cells: Vec<_> = (0..count).map(|_| add(&mut rig)).collect();
    let all = Transition::together([Transition::change_bounds(), Transition::fade(), extra]);
    for time in [0, 1000] {
        rig.frame(time);
        before = CountingAllocator::usage();
        rig.begin(all.clone());
        for (index, cell) in (0..).zip(&mut cells) {
            if index % 10 == 0 {
                rig.tree.remove(*cell).unwrap();
                *cell = add(&mut rig);
            } else {
                rig.place(*cell, [count - index, time + 50, 50, 50]);
            }
        }
        rig.frame(time);
    }
    (rig, before)
}

#[test]
fn starting_takes_work_in_proportion_to_the_nodes() {
    let [small, large] = [1600, 12800].map(|count| {
        let calls = Arc::new(AtomicUsize::new(0));
        let (mut rig, before) = reorder(count, Transition::custom(Tally(Arc::clone(&calls))));
        let after = CountingAllocator::usage();
        let stats = rig.frame(1016).animations.stats();
        assert_eq!(
            (stats.tracks, stats.general_tracks, stats.curves),
            (count as usize * 11 / 10, 0, 1)
        );
        [
            calls.load(Ordering::Relaxed),
            after.calls - before.calls,
            after.allocated - before.allocated,
        ]
    });
    assert!(
        small.iter().zip(large).all(|(small, large)| 2 * large <= 17 * small),
        "{small:?} grew to {large:?}"
    );
}

/// Counts the nodes that effects like the stock ones are shown.
struct Visits(Arc<AtomicUsize>);

impl Effect for Visits {
    type Values = ();

    fn is_idle(&self, _: Option<&()>, _: Capture<'_>) -> bool {
        true
    }

    fn animate(&self, _: &Change<'_, ()>, _: &mut Tracks<'_>) -> Result<()> {
        self.0.fetch_add(1, Ordering::Relaxed);
        Ok(())
    }
}

#[test]
fn subtrees_that_did_not_change_are_left_out_of_a_start() {
    const ROWS: usize = 500;
    let mut rig = Rig::new();
    let (bar, list) = (rig.square(0, 0), rig.square(0, 50));
    let rows: Vec<_> = (0..ROWS as i32).map(|i| rig.add(list, "", [0, 40 * i, 50, 40])).collect();
    let labels = |row| ["from", "subject", "date"].map(|id| rig.add(row, id, [0, 0, 9, 9]));
    let labels: Vec<_> = rows.iter().copied().map(labels).collect();
    let visits = |rig: &mut Rig, change: &dyn Fn(&mut Rig)| {
        let count = Arc::new(AtomicUsize::new(0));
        let extra = [Transition::recolor(), Transition::custom(Visits(Arc::clone(&count)))];
        rig.begin(Transition::together(extra).with_child(Transition::auto()));
        change(rig);
        assert!(rig.frame(0).transitions.is_running());
        rig.transitions.end_transitions(&mut rig.tree, &mut rig.animations, rig.root);
        count.load(Ordering::Relaxed)
    };
    assert_eq!(visits(&mut rig, &|rig| rig.place(bar, [9, 0, 50, 50])), 3);
    assert_eq!(visits(&mut rig, &|rig| rig.place(labels[7][1], [5, 5, 9, 9])), 3 + ROWS + 3);

    // The labels of the two rows share their ids with those that are left out, so none travels.
    let replace_a_row = |rig: &mut Rig| {
        rig.tree.remove(rows[0]).unwrap();
        (0..).zip(&rows[1..]).for_each(|(i, &row)| rig.place(row, [0, 40 * i, 50, 40]));
        let row = rig.add(list, "", [0, 90_000, 50, 40]);
        let label = rig.add(row, "date", [0, 0, 9, 9]);
        assert_eq!(rig.frame(0).tree.drawn_parent(label), Some(row));
    };
    assert_eq!(visits(&mut rig, &replace_a_row), 3 + ROWS + 1);
}

#[test]
fn a_frame_in_the_middle_allocates_nothing() {
    let (mut rig, mut drawn) = (reorder(100, Transition::none()).0, RenderTree::new());
    let mut calls_after = |times: std::ops::Range<i32>| {
        for time in times.step_by(16) {
            drawn.sync(&mut rig.frame(time).tree).unwrap();
            drawn.clear_changes();
        }
        CountingAllocator::usage().calls
    };
    assert_eq!(calls_after(1000..1064), calls_after(1064..1280));
}

#[test]
fn memory_stays_flat_through_endless_interruptions() {
    let mut rig = Rig::new();
    let mut held_after = |steps: std::ops::Range<i32>| {
        for step in steps {
            let scene = Scene::once(
                rig.root,
                content(&mut rig, if step % 6 < 3 { "" } else { "container" }, step % 3),
            );
            let id = rig.go(&scene, Transition::auto());
            rig.transitions.on_end(id, |_, _, _| {});
            rig.frame(step * 170);
        }
        CountingAllocator::usage().held
    };
    let (early, late) = (held_after(0..900), held_after(900..2700));
    assert!(late <= early, "{early} bytes grew to {late}");
}
