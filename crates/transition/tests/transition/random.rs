//! Random changes, interruptions, seeks and removals on random trees, against the same changes made
//! with no animation.

use std::collections::BTreeMap;

use fastrand::Rng;
use rendernode_animation::{Interpolator, PathMotion, Spring};
use rendernode_transition::{
    Edge, Endpoint, EventKind, Interruption, MatchKey, Reparent, Transition, TransitionId,
    TransitionTarget,
};
use rendernode_tree::kurbo::Vec2;
use rendernode_tree::{NodeId, Tree, Visibility, prop};

use crate::support::{Rig, TOUCHED, assert_near, assert_same_place, ms, rect};

/// A tree's nodes in the order in which they were made, so that two trees can be edited alike.
struct Side {
    rig: Rig,
    nodes: Vec<NodeId>,
}

impl Side {
    fn new() -> Self {
        let rig = Rig::new();
        Self { nodes: vec![rig.root], rig }
    }

    /// Makes the edit that `seed` stands for, on the nodes at these places.
    fn edit(&mut self, seed: u64, places: [usize; 2]) {
        let (mut random, [node, other]) =
            (Rng::with_seed(seed), places.map(|place| self.nodes[place]));
        let bounds = rect([
            random.i32(0..200),
            random.i32(0..200),
            random.i32(10..200),
            random.i32(10..200),
        ]);
        let tree = &mut self.rig.tree;
        let mut add = |tree: &mut Tree, parent| {
            let child = tree.add_child(parent).unwrap();
            tree.set(child, prop::BOUNDS, bounds).unwrap();
            self.nodes.push(child);
            child
        };
        // What is refused, such as a cycle, is refused on both sides.
        _ = match random.u8(..14) {
            _ if node == tree.root() => {
                let child = add(tree, node);
                tree.set_item_id(child, random.u64(..20))
            }
            0 | 1 => {
                let child = add(tree, node);
                tree.set_id(child, format!("id {}", random.u8(..12)))
            }
            2 => {
                let child = add(tree, other);
                tree.set_name(child, format!("name {}", random.u8(..6)))
            }
            3 => tree.remove(node),
            4 => {
                let (twin, keys) = (add(tree, other), tree.keys(node).unwrap().clone());
                keys.id.map(|id| tree.set_id(twin, id));
                keys.name.map(|name| tree.set_name(twin, name));
                tree.remove(node)
            }
            5 => tree.append(other, node),
            6 => tree
                .set_visibility(node, [Visibility::Invisible, Visibility::Gone][random.usize(..2)]),
            7 | 8 => tree.set_visibility(node, Visibility::Visible),
            9 => tree.set(node, prop::ROTATION, random.f32() * 90.0),
            10 => tree.set(node, prop::SCROLL, Vec2::new(0.0, random.f64() * 50.0)),
            11 => tree.set(node, prop::ALPHA, 0.5),
            _ => tree.set(node, prop::BOUNDS, bounds),
        };
    }

    /// The places of the nodes that are in the tree, parents first.
    fn attached(&self) -> Vec<usize> {
        let place = |node| self.nodes.iter().position(|&other| other == node).unwrap();
        self.rig.tree.descendants(self.rig.root).map(place).collect()
    }
}

fn effect(random: &mut Rng) -> Transition {
    let effect = match random.u8(..12) {
        0 | 1 => Transition::auto(),
        2 => Transition::fade(),
        3 => Transition::slide(Edge::Left),
        4 => Transition::explode(),
        5 => Transition::circular_reveal(),
        6 => Transition::change_bounds(),
        7 => Transition::change_bounds_by_clip(),
        8 => Transition::shared_element(),
        9 => Transition::change_scroll(),
        10 => Transition::container_transform(),
        _ => Transition::sequence([effect(random), effect(random)]),
    };
    match random.u8(..14) {
        0 => effect.with_spring(Spring::BOUNCY),
        1 => effect.with_duration(ms(random.u8(..3) * 60)),
        2 => effect.with_delay(ms(random.u8(..))),
        3 => effect.with_interpolator(Interpolator::ANTICIPATE_OVERSHOOT),
        4 => effect.with_path_motion(PathMotion::arc()),
        5 => effect.excluding(TransitionTarget::id("id 1")),
        6 => effect.with_match_order([MatchKey::Id, MatchKey::Name]),
        7 => effect.with_reparent(Reparent::InPlace),
        _ => effect,
    }
}

/// The animated tree, and the same tree edited with no transitions.
struct World {
    random: Rng,
    animated: Side,
    plain: Side,
}

impl World {
    fn new(seed: u64) -> Self {
        let mut world =
            Self { random: Rng::with_seed(seed), animated: Side::new(), plain: Side::new() };
        (0..25).for_each(|_| world.edit());
        let mode = [Interruption::Blend, Interruption::Restart][seed as usize % 2];
        world.animated.rig.transitions.set_interruption(mode);
        world
    }

    fn pick(&mut self) -> usize {
        self.random.choice(self.plain.attached()).unwrap()
    }

    fn edit(&mut self) {
        let (seed, places) = (self.random.u64(..), [self.pick(), self.pick()]);
        self.animated.edit(seed, places);
        self.plain.edit(seed, places);
    }

    fn begin(&mut self, root: usize) -> TransitionId {
        let transition = Transition::together([effect(&mut self.random), effect(&mut self.random)]);
        let (root, rig) = (self.animated.nodes[root], &mut self.animated.rig);
        rig.transitions.begin_delayed_transition(&mut rig.tree, root, transition).unwrap()
    }

    /// Drags a change of its own about, and sends it back.
    fn change_and_go_back(&mut self, now: u32) -> TransitionId {
        let (place, transition) = (self.pick(), effect(&mut self.random));
        let (node, rig) = (self.animated.nodes[place], &mut self.animated.rig);
        let (parent, bounds) =
            (rig.tree.parent(node), rig.tree.target(node, prop::BOUNDS).unwrap());
        let next = parent
            .and_then(|parent| rig.tree.children(parent).skip_while(|&child| child != node).nth(1));
        let undo = move |tree: &mut Tree| match (parent, next) {
            (_, Some(next)) => tree.insert_before(next, node),
            (Some(parent), None) => tree.append(parent, node),
            (None, None) => tree.set(node, prop::BOUNDS, bounds),
        };
        rig.frame(now);
        let id = rig.transitions.begin_seekable(&mut rig.tree, rig.root, transition, undo).unwrap();
        rig.tree.remove(node).unwrap_or_else(|_| rig.place(node, [5, 5, 300, 300]));
        for _ in 0..3 {
            rig.transitions.seek(id, self.random.f64()).unwrap();
            rig.frame(now);
        }
        rig.transitions.release(id, Endpoint::Start, Some(self.random.f64() * 8.0 - 4.0)).unwrap();
        rig.frame(now).frame(now + 2000);
        id
    }
}

#[test]
fn once_settled_the_tree_is_as_if_nothing_had_been_animated() {
    for seed in 0..150 {
        let (mut world, mut now, mut ids) = (World::new(seed), 0, Vec::new());
        for _ in 0..60 {
            let recent = world.random.choice(ids.iter().rev().take(3).copied());
            let fraction = world.random.f64();
            let Rig { tree, animations, transitions, root } = &mut world.animated.rig;
            match (world.random.u8(..24), recent) {
                (0, Some(id)) => transitions.pause(id),
                (1 | 2, Some(id)) => transitions.seek(id, fraction).unwrap(),
                (3, Some(id)) => transitions.release(id, Endpoint::End, None).unwrap(),
                (4, _) => transitions.end_transitions(tree, animations, *root),
                (5, _) => {
                    ids.push(world.change_and_go_back(now));
                    now += 2000;
                }
                (6..10, _) => world.edit(),
                (choice, _) => {
                    let root = if choice < 14 { world.pick() } else { 0 };
                    ids.push(world.begin(root));
                    (0..world.random.u8(1..5)).for_each(|_| world.edit());
                }
            }
            if world.random.u8(..5) > 0 {
                now += world.random.u32(..150);
                let painted = world.animated.rig.frame(now).painted();
                assert!(
                    painted.iter().all(|&node| world.animated.rig.screen(node).is_finite()),
                    "seed {seed}"
                );
            }
        }

        let World { mut animated, plain, .. } = world;
        ids.iter().for_each(|&id| animated.rig.transitions.resume(id));
        animated.rig.settle();
        assert_eq!(animated.attached(), plain.attached(), "seed {seed}");
        assert_eq!(animated.rig.tree.node_count(), plain.rig.tree.node_count(), "seed {seed}");
        for place in plain.attached() {
            let state = |side: &Side| {
                let (tree, node) = (&side.rig.tree, side.nodes[place]);
                (
                    TOUCHED.map(|key| tree.shown_lanes(node, key)),
                    tree.style(node),
                    tree.children(node).count(),
                )
            };
            assert_eq!(state(&animated), state(&plain), "seed {seed}");
        }

        let mut reports: BTreeMap<_, _> = ids.iter().map(|&id| (id, Vec::new())).collect();
        animated
            .rig
            .events()
            .into_iter()
            .for_each(|(id, kind)| reports.get_mut(&id).unwrap().push(kind));
        for kinds in reports.values() {
            let [EventKind::Start, between @ .., EventKind::End] = &kinds[..] else {
                panic!("seed {seed}: {kinds:?}")
            };
            assert!(!between.contains(&EventKind::Start) && !between.contains(&EventKind::End));
        }
    }
}

#[test]
fn no_node_leaps_when_a_full_transition_interrupts_another() {
    let full = || {
        Transition::together([
            Transition::shared_element(),
            Transition::change_scroll(),
            Transition::change(prop::ALPHA),
            Transition::fade(),
        ])
    };
    for seed in 0..150 {
        let mut world = World::new(seed);
        for step in 0..20 {
            let rig = world.animated.rig.frame(step * 90);
            let before: Vec<_> = rig
                .painted()
                .into_iter()
                .map(|node| (node, rig.screen(node), rig.opacity(node)))
                .collect();
            rig.begin(full().with_match_order([MatchKey::Instance]));
            world.edit();
            let rig = world.animated.rig.frame(step * 90);
            for (node, place, opacity) in before {
                if let Some(now) = rig.opacity(node) {
                    assert_same_place(
                        rig.screen(node),
                        place,
                        format_args!("seed {seed}, step {step}, {node}"),
                    );
                    assert_near(
                        now,
                        opacity.unwrap().into(),
                        5e-3,
                        format_args!("seed {seed}, step {step}, {node}"),
                    );
                }
            }
        }
    }
}

#[test]
fn every_frame_rate_gives_the_same_values_at_the_same_times() {
    for seed in 0..40 {
        let [slow, usual, fast] = [30, 60, 144].map(|rate| {
            let (mut world, mut samples) = (World::new(seed), Vec::new());
            for frame in 0..2 * rate {
                let time = f64::from(frame * 1000) / f64::from(rate);
                world.animated.rig.frame(time);
                // The three rates meet six times a second.
                if frame % (rate / 6) == 0 {
                    if world.random.bool() {
                        world.begin(0);
                    }
                    (0..3).for_each(|_| world.edit());
                    let Side { rig, nodes } = &mut world.animated;
                    rig.frame(time);
                    let shown = |&node: &NodeId| Some((rig.opacity(node)?, rig.screen(node)));
                    samples.push(nodes.iter().map(shown).collect::<Vec<_>>());
                }
            }
            samples
        });
        assert!(slow == usual && usual == fast, "seed {seed}");
    }
}
