use std::process::Command;

use rendernode::tree::kurbo::Rect;
use rendernode::tree::{RenderTree, Shape, Tree, prop};
use rendernode_benches::everyday::Tiles;
use rendernode_benches::scene::{FRAME_TIME, Sprite, color};
use rendernode_benches::{Workload, empty_stage, step, wait};
use rendernode_testing::CountingAllocator;

use crate::{GPU, warm};

/// The stacks of the allocations in `work` that wgpu did not make.
fn our_allocations(work: impl FnOnce()) -> Vec<String> {
    let mut stacks = CountingAllocator::trace(work);
    stacks.retain(|stack| !stack.contains("wgpu::api::") && !stack.contains("wgpu_core::"));
    stacks
}

#[test]
fn a_steady_frame_allocates_nothing() {
    if !CountingAllocator::can_trace() {
        let mut again = Command::new(std::env::current_exe().unwrap());
        again.args(["--exact", "memory::a_steady_frame_allocates_nothing"]);
        let output = again.env("RUST_LIB_BACKTRACE", "0").output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && printed.contains("1 passed"), "{printed}");
        return;
    }
    assert!(!our_allocations(|| drop(Tree::new())).is_empty(), "the tracing sees nothing");
    for workload in [Workload::Swarm, Workload::Sparse, Workload::Cards] {
        let mut program = warm(workload);
        for _ in 0..2 {
            let stacks = our_allocations(|| _ = program.frame().unwrap());
            assert!(
                stacks.is_empty(),
                "{workload:?}: {} times, first at\n{}",
                stacks.len(),
                stacks[0]
            );
            wait(&GPU).unwrap();
        }
    }
}

#[test]
fn animating_colours_or_bounds_records_and_allocates_nothing() {
    for workload in [Workload::SwarmColour, Workload::SwarmBounds] {
        let (mut stage, mut drawn) = (empty_stage().unwrap(), RenderTree::new());
        Tiles::of(workload).unwrap().add(&mut stage).unwrap();
        let mut frame = |number: u32| {
            step(&mut stage, FRAME_TIME * number).unwrap();
            drawn.clear_changes();
            drawn.sync(&mut stage.tree).unwrap()
        };
        (0..2).for_each(|number| _ = frame(number));
        let before = CountingAllocator::usage().calls;
        let stats = frame(2);
        let allocations = CountingAllocator::usage().calls - before;
        assert_eq!((stats.nodes_changed, stats.lists_recorded, allocations), (Sprite::COUNT, 0, 0));
    }
}

#[test]
fn a_plain_node_takes_at_most_600_bytes_in_both_copies() {
    // One past a power of two is the worst count for arrays that double.
    for count in [1_000, 8_193, 10_000, 33_000] {
        let (_trees, bytes) = CountingAllocator::growth(|| {
            let (mut tree, mut drawn) = (Tree::new(), RenderTree::new());
            for _ in 0..count {
                let node = tree.add_child(tree.root()).unwrap();
                let fill = color([1, 2, 3]);
                tree.set(node, prop::BOUNDS, Rect::new(0.0, 0.0, 24.0, 24.0)).unwrap();
                tree.record(node, move |canvas| {
                    canvas.fill(Shape::rounded(f64::from(Sprite::RADIUS)), fill);
                })
                .unwrap();
            }
            drawn.sync(&mut tree).unwrap();
            (tree, drawn)
        });
        println!("{} bytes for each of {count} nodes", bytes / count);
        assert!(bytes / count <= 600);
    }
}
