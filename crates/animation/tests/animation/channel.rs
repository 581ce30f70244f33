//! The way to a render thread, on a manual clock.

use rendernode_animation::{Animator, Repeat, RepeatMode, Spring, Tween, TweenLength, channel};
use rendernode_tree::kurbo::{Rect, Vec2};
use rendernode_tree::{NodeId, RenderTree, Slot, prop};

use crate::animators::Dial;
use crate::support::{Rig, linear, ms};

fn x(tree: &RenderTree, node: NodeId) -> f32 {
    tree.node(node).unwrap().properties().get(prop::TRANSLATION_X)
}

#[test]
fn the_render_side_goes_on_alone_and_a_late_commit_pulls_nothing_back() {
    let (mut rig, (mut sender, mut receiver)) = (Rig::new(), channel());
    let steps = [100.0, 300.0].map(|to| linear().to(prop::TRANSLATION_X, to));
    rig.start(&Animator::sequence(steps));
    sender.send(&mut rig.tree, &mut rig.animations, ());
    receiver.receive().unwrap();
    assert_eq!([50, 150].map(|time| x(receiver.sample(ms(time)), rig.node)), [50.0, 200.0]);

    rig.tick(10);
    sender.send(&mut rig.tree, &mut rig.animations, ());
    receiver.receive().unwrap();
    assert_eq!(x(receiver.sample(ms(160)), rig.node), 220.0);
    assert!(receiver.is_animating());
    assert_eq!(x(receiver.sample(ms(900)), rig.node), 300.0);
    assert!(!receiver.is_animating());

    for time in [20, 950] {
        rig.tick(time);
        sender.send(&mut rig.tree, &mut rig.animations, ());
        receiver.receive().unwrap();
        assert_eq!(x(receiver.sample(ms(950)), rig.node), 300.0);
    }
}

#[test]
fn the_render_side_knows_when_it_may_sleep() {
    let (mut rig, (mut sender, mut receiver)) = (Rig::new(), channel());
    rig.tree.set_content(rig.node, Slot::Main, Dial([0.0; 6])).unwrap();
    rig.start(&linear().to(prop::TEXT_SIZE, 30.0));
    let id = rig.start(&linear().to(prop::TRANSLATION_X, 100.0).with_delay(ms(400)));
    sender.send(&mut rig.tree, &mut rig.animations, ());
    receiver.receive().unwrap();
    let mut next = |time| {
        receiver.sample(ms(time));
        receiver.next_change()
    };
    assert_eq!([10, 450].map(&mut next), [Some(ms(400)), Some(ms(450))]);

    rig.tick(450);
    rig.animations.pause(id);
    sender.send(&mut rig.tree, &mut rig.animations, ());
    receiver.receive().unwrap();
    assert_eq!(x(receiver.sample(ms(480)), rig.node), 50.0);
    assert!(!receiver.is_animating());
}

/// Frames pile up at random, and the app sometimes sleeps while the render side goes on.
#[test]
fn it_gives_the_same_frames_as_one_thread() {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut rig, (mut sender, mut receiver)) = (Rig::new(), channel());
        let mut nodes: Vec<_> = (0..6).map(|_| rig.tree.add_child(rig.node).unwrap()).collect();
        let (mut ids, mut now) = (vec![rig.start(&linear())], 0);
        for frame in 0..150 {
            let Rig { tree, animations, node: parent } = &mut rig;
            let (place, id) = (
                random.usize(..nodes.len()),
                ids[random.usize(ids.len().saturating_sub(4)..ids.len())],
            );
            let (node, to) = (nodes[place], random.f64() * 200.0);
            let step = match random.u8(..4) {
                0 => linear().to(prop::TRANSLATION, Vec2::new(to, -to)),
                // One that must wait its turn is started by the app, so that is left out.
                1 if !animations.is_animated(node, prop::TRANSLATION_X) => {
                    linear().between(prop::TRANSLATION_X, 5.0, to as f32).with_delay(ms(40))
                }
                2 => linear()
                    .to(prop::BOUNDS, Rect::new(to, 0.0, 250.0, to))
                    .with_spring(Spring::SNAPPY),
                _ => linear()
                    .to(prop::ROTATION_X, to as f32)
                    .with_repeat(Repeat::Count(3), RepeatMode::Reverse),
            };
            let turn = Tween::rotate(0.0, to, TweenLength::CENTER)
                .with_duration(ms(120))
                .with_fill_after(random.bool());
            match random.u8(..14) {
                0..3 => ids.push(animations.start(tree, node, &step).unwrap()),
                3 => ids.push(
                    animations
                        .start(
                            tree,
                            node,
                            &Animator::sequence([step, linear().by(prop::TRANSLATION_X, 9.0)]),
                        )
                        .unwrap(),
                ),
                4 => ids.push(animations.start_tween(tree, node, &turn).unwrap()),
                5 => animations.cancel(tree, id),
                6 => animations.pause(id),
                7 => animations.resume(id),
                8 => _ = animations.reverse(tree, id),
                9 => animations.seek(tree, id, ms(to)),
                10 => tree.set(node, prop::TRANSLATION_Y, 3.0).unwrap(),
                11 => {
                    tree.remove(node).unwrap();
                    nodes[place] = tree.add_child(*parent).unwrap();
                }
                _ => {}
            }
            rig.tick(now);
            sender.send(&mut rig.tree, &mut rig.animations, frame);
            if random.bool() {
                assert_eq!(receiver.receive().unwrap().map(|(_, sent)| sent), Some(frame));
                for _ in 0..random.u8(1..4) {
                    now += random.u32(..25);
                    // The app's tick stands for what one thread would draw. It sends nothing.
                    rig.tick(now);
                    let drawn = receiver.sample(ms(now));
                    for &node in &nodes {
                        let (got, wanted) =
                            (drawn.node(node).unwrap().properties(), rig.tree.shown(node).unwrap());
                        let same =
                            got.transform() == wanted.transform() && got.size() == wanted.size();
                        assert!(same, "seed {seed}, frame {frame}: {got:?} is not {wanted:?}");
                    }
                }
            }
        }
    }
}

#[test]
fn frames_cross_threads_in_order_and_the_last_is_never_lost() {
    const FRAMES: u16 = 2000;
    let (mut rig, (mut sender, mut receiver)) = (Rig::new(), channel::<u16>());
    let node = rig.node;
    let render = std::thread::spawn(move || {
        let mut last = 0;
        while last < FRAMES {
            let Some((_, frame)) = receiver.receive().unwrap() else {
                std::thread::yield_now();
                continue;
            };
            assert!(frame > last);
            assert_eq!(x(receiver.sample(ms(0)), node), f32::from(frame), "a frame arrives whole");
            last = frame;
        }
    });
    for frame in 1..=FRAMES {
        rig.start(&linear().between(prop::TRANSLATION_X, frame.into(), 0.0));
        sender.send(&mut rig.tree, &mut rig.animations, frame);
    }
    render.join().unwrap();
}
