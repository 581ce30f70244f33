//! The everyday scenes, by counters that mean the same on any GPU.

use rendernode_benches::Cost;
use rendernode_benches::Workload::{self, *};
use rendernode_benches::everyday::Tiles;

use crate::{rig, run};

/// The frames after the first two, in which all is painted and the caches fill.
fn steady(workload: Workload, frames: usize) -> Vec<Cost> {
    run(workload.build(rig()).unwrap().as_mut(), 2 + frames).split_off(2)
}

#[track_caller]
fn assert_few_draws(workload: Workload, costs: &[Cost]) {
    let passes = if workload == ListFrosted { 8 } else { 4 };
    for Cost { render, .. } in costs {
        assert!(render.draw_calls <= 16 && render.passes <= passes, "{workload:?}: {render:#?}");
    }
}

#[track_caller]
fn assert_small_cache(costs: &[Cost]) {
    let most = costs.iter().map(|cost| cost.render.cache_bytes).max();
    assert!(most < Some(8_000_000), "{most:?}");
}

#[test]
fn swarms_record_nothing_and_take_few_draws() {
    for workload in Workload::ALL.into_iter().filter(|&workload| Tiles::of(workload).is_some()) {
        let costs = steady(workload, 2);
        assert_few_draws(workload, &costs);
        assert!(costs.iter().all(|cost| cost.commit.lists_recorded == 0), "{workload:?}");
        if workload == SwarmIcons {
            assert_small_cache(&costs);
        }
    }
}

#[test]
fn cards_record_nothing_and_take_few_draws() {
    let lists = [ListPlain, ListRounded, ListFrosted];
    for workload in
        [RichCards, RichCardsBusy, Pages, Zoom, Spinner, SpinnerFaded].into_iter().chain(lists)
    {
        let costs = steady(workload, 4);
        assert_few_draws(workload, &costs);
        assert!(costs.iter().all(|cost| cost.commit.lists_recorded == 0), "{workload:?}");
    }
}

#[test]
fn what_is_new_in_each_frame_takes_few_draws_and_a_chart_fills_no_cache() {
    for (workload, frames, recorded) in [(Ticker, 3, 500), (Morph, 3, 200), (Chart, 20, 1)] {
        let costs = steady(workload, frames);
        assert_few_draws(workload, &costs);
        assert!(costs.iter().all(|cost| cost.commit.lists_recorded == recorded), "{workload:?}");
        if workload == Chart {
            assert_small_cache(&costs);
        }
    }
}
