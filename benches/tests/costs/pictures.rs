//! A floor that drew less than its workload would make every ratio worthless.

use rendernode_benches::{Workload, read_picture};

use crate::{GPU, rig, run};

/// The mean difference of a channel between the workload's picture and its floor's, of 255.
fn difference_from_floor(workload: Workload, frames: usize) -> f64 {
    let programs = [workload.build(rig()).unwrap(), workload.floor(&GPU).unwrap().unwrap()];
    let [ours, floor] = programs.map(|mut program| {
        run(program.as_mut(), frames);
        read_picture(&GPU, program.as_ref()).unwrap()
    });
    let sum: u64 = ours.iter().zip(&floor).map(|(a, b)| u64::from(a.abs_diff(*b))).sum();
    sum as f64 / ours.len() as f64
}

#[test]
fn the_swarm_and_its_floor_draw_the_same() {
    let difference = difference_from_floor(Workload::Swarm, 4);
    assert!(difference < 0.5, "{difference}");
}

#[test]
fn the_cards_and_their_floor_draw_the_same() {
    let difference = difference_from_floor(Workload::Cards, 4);
    assert!(difference < 1.0, "{difference}");
}
