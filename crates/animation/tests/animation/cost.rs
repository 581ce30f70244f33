//! What ticks and frames cost, by counters.

use rendernode_animation::{Animator, Repeat, RepeatMode, TickStats, Tween, channel};
use rendernode_testing::CountingAllocator;
use rendernode_tree::kurbo::Vec2;
use rendernode_tree::prop;

use crate::support::{Rig, linear, ms};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

fn swarm(count: u16) -> Rig {
    let mut rig = Rig::new();
    for index in 0..count {
        let (node, to) = (rig.tree.add_child(rig.node).unwrap(), f32::from(index));
        let pair = Vec2::new(to.into(), 2.0);
        let animator =
            linear().to(prop::TRANSLATION, pair).to(prop::SCALE, pair).to(prop::ROTATION, to);
        rig.start(
            &animator
                .to(prop::ALPHA, 0.5)
                .with_repeat(Repeat::Forever, RepeatMode::Reverse)
                .on(node),
        );
    }
    rig
}

#[test]
fn animations_that_share_their_timing_evaluate_one_curve() {
    let mut rig = swarm(1000);
    rig.tick(30);
    let TickStats { tracks, general_tracks, curves, .. } = rig.animations.stats();
    assert_eq!((tracks, general_tracks, curves), (4000, 0, 1));
}

#[test]
fn animations_that_ended_cost_nothing() {
    let mut rig = swarm(1000);
    let first = rig.tree.children(rig.node).next().unwrap();
    rig.tree.append(rig.tree.root(), first).unwrap();
    rig.tree.remove(rig.node).unwrap();
    rig.tick(10);
    assert_eq!(rig.animations.stats().tracks, 4);
    rig.tree.remove(first).unwrap();
    rig.tick(20);
    assert_eq!(rig.animations.stats(), TickStats::default());
}

#[test]
fn a_steady_frame_allocates_nothing_on_either_side() {
    let (mut rig, (mut sender, mut receiver)) = (swarm(100), channel());
    let heard =
        rig.start(&linear().to(prop::BLUR, 4.0).with_repeat(Repeat::Forever, RepeatMode::Restart));
    rig.animations.listen(heard, |_, _, _| {});
    rig.animations
        .start_tween(&mut rig.tree, rig.node, &Tween::alpha(0.0, 1.0).with_duration(ms(9000)))
        .unwrap();
    let mut allocations_after = |frames: std::ops::Range<u32>| {
        for frame in frames {
            rig.tick(frame * 16);
            sender.send(&mut rig.tree, &mut rig.animations, ());
            receiver.receive().unwrap();
            receiver.sample(ms(frame * 16)).clear_changes();
        }
        CountingAllocator::usage().calls
    };
    assert_eq!(allocations_after(0..20), allocations_after(20..60));
}

#[test]
fn memory_stays_flat_while_animations_come_and_go_and_no_frame_is_received() {
    let (mut rig, (mut sender, _receiver)) = (Rig::new(), channel());
    let mut bytes_after = |frames: std::ops::Range<u32>| {
        for frame in frames {
            let node = rig.tree.add_child(rig.tree.root()).unwrap();
            let long = linear().to(prop::ALPHA, 0.0).with_duration(ms(1e9));
            let id = rig.start(&Animator::together([long.clone().on(node), long]));
            rig.animations.on_end(id, |_, _| {});
            rig.tree.remove(node).unwrap();
            rig.tick(frame * 16);
            sender.send(&mut rig.tree, &mut rig.animations, ());
        }
        CountingAllocator::usage().held
    };
    let (early, late) = (bytes_after(0..500), bytes_after(500..3000));
    assert!(late <= early, "{early} bytes grew to {late}");
}
