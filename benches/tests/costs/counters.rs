use rendernode::compositor::Offscreen;
use rendernode_benches::scene::{Sprite, WINDOW};
use rendernode_benches::workload::Form;
use rendernode_benches::{Cost, Effect, Workload};

use crate::{rig, run, warm};

const WINDOW_PIXELS: u64 = WINDOW[0] as u64 * WINDOW[1] as u64;

/// Asserts something of each of a few steady frames.
#[track_caller]
fn assert_all(costs: &[Cost], holds: impl Fn(&Cost) -> bool) {
    if let Some(cost) = costs.iter().find(|cost| !holds(cost)) {
        panic!("{cost:#?}");
    }
}

fn steady(workload: Workload, frames: usize) -> Vec<Cost> {
    run(warm(workload).as_mut(), frames)
}

/// The counters that must not depend on what is off screen.
fn work(costs: &[Cost]) -> Vec<[u64; 6]> {
    let counters = |Cost { commit, render, .. }: &Cost| {
        let counts = [
            commit.nodes_changed,
            commit.lists_recorded,
            render.nodes_updated,
            render.draw_calls,
            render.passes,
        ];
        let [a, b, c, d, e] = counts.map(|count| count as u64);
        [a, b, c, d, e, render.pixels_redrawn]
    };
    costs.iter().map(counters).collect()
}

#[test]
fn the_swarm_records_nothing_and_is_one_batch() {
    let costs = steady(Workload::Swarm, 2);
    assert_all(&costs, |cost| cost.commit.nodes_changed == Sprite::COUNT);
    assert_all(&costs, |cost| cost.commit.lists_recorded == 0);
    assert_all(&costs, |cost| cost.render.draw_calls <= 4 && cost.render.passes == 1);
    assert_all(&costs, |cost| cost.render.uploaded_bytes <= 64 * Sprite::COUNT as u64);
}

#[test]
fn the_cards_keep_their_layers_and_share_passes() {
    let costs = run(warm(Workload::Cards).as_mut(), 12).split_off(4);
    assert_all(&costs, |cost| cost.commit.lists_recorded == 0 && cost.render.layers == 200);
    assert_all(&costs, |cost| cost.render.layers_redrawn <= 20);
    assert_all(&costs, |cost| cost.render.draw_calls <= 6 && cost.render.passes <= 2);
}

#[test]
fn one_moving_node_costs_the_same_in_a_scene_ten_times_as_large() {
    let costs = steady(Workload::Sparse, 4);
    assert_all(&costs, |cost| cost.commit.nodes_changed == 1 && cost.commit.lists_recorded == 0);
    assert_all(&costs, |cost| (1..WINDOW_PIXELS / 200).contains(&cost.render.pixels_redrawn));
    assert_all(&costs, |cost| cost.render.draw_calls <= 2 && cost.render.passes == 1);
    assert_all(&costs, |cost| cost.render.uploaded_bytes <= 2048 && cost.render.quads <= 150);
    assert_eq!(work(&steady(Workload::Sparse10x, 4)), work(&costs));
}

#[test]
fn scrolling_costs_the_same_in_a_list_ten_times_as_long() {
    let costs = steady(Workload::List, 8);
    assert_all(&costs, |cost| cost.commit.nodes_changed == 1 && cost.commit.lists_recorded == 0);
    // At most one row comes into view, with two lines and a picture.
    assert_all(&costs, |cost| cost.render.rasters_made <= 3 && cost.render.layers == 0);
    assert_all(&costs, |cost| cost.render.draw_calls <= 10 && cost.render.passes <= 3);
    assert_all(&costs, |cost| cost.render.uploaded_bytes <= 32 << 10);
    // The root, the scroller, its column, and the four nodes of that row.
    assert_all(&costs, |cost| cost.render.nodes_painted <= 7 && cost.render.nodes_replayed >= 9);
    assert_eq!(work(&steady(Workload::List10x, 8)), work(&costs));
}

#[test]
fn a_window_adds_a_copy_only_to_frames_that_damage_a_part() {
    for (workload, passes) in [(Workload::Cards, 1), (Workload::Sparse, 2)] {
        let costs = run(workload.build(rig().in_window()).unwrap().as_mut(), 4);
        assert_all(&costs[2..], |cost| cost.render.passes == passes);
    }
}

#[test]
fn starting_a_transition_records_only_the_new_cells() {
    let costs = steady(Workload::Reorder, 2);
    assert_all(&costs, |cost| cost.commit.lists_recorded == 100);
    assert_all(&costs, |cost| cost.render.draw_calls <= 16 && cost.render.passes <= 1);
}

#[test]
fn the_work_of_constraint_layout_is_linear() {
    let [few, many] = [100, 1_000].map(|count| Form::constrained(count).unwrap().resize().unwrap());
    assert_eq!((few.moved, many.moved), (100, 1_000));
    assert!(many.measured <= 10 * few.measured, "{few:?} {many:?}");
}

#[test]
fn no_effect_compiles_a_pipeline_after_the_warm_up() {
    let mut rig = rig();
    rig.compositor.warm_up(Offscreen::FORMAT).unwrap();
    let root = rig.stage.tree.root();
    run(&mut rig, 1);
    for effect in Effect::ALL {
        let node = effect.add(&mut rig.stage.tree, root).unwrap();
        let costs = run(&mut rig, 2);
        assert!(costs[0].render.quads > 0, "{} draws nothing", effect.name);
        assert!(costs.iter().all(|cost| cost.render.pipelines_compiled == 0), "{}", effect.name);
        rig.stage.tree.remove(node).unwrap();
    }
}
