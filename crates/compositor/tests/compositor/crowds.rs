//! Many siblings that move at once are placed in fours and drawn in runs, to the same picture.

use fastrand::Rng;
use rendernode_tree::kurbo::Vec2;
use rendernode_tree::{Color, LayerMode, NodeId, OutlineSource, Shape, prop};

use crate::redraws::seeds;
use crate::support::{BLUE, RED, Rig, assert_alike};

const COUNT: usize = 600;

/// Two parents side by side, each with a crowd between a background and a label.
struct Crowds {
    rig: Rig,
    random: Rng,
    parents: [NodeId; 2],
    members: Vec<NodeId>,
}

impl Crowds {
    fn new(seed: u64) -> Self {
        let mut rig = Rig::new(320, 160);
        let parents = [0.0, 160.0].map(|left| rig.group(rig.root, [left, 0.0, 160.0, 160.0]));
        let mut this = Self { rig, random: Rng::with_seed(seed), parents, members: Vec::new() };
        for parent in parents {
            this.rig.card(parent, [10.0, 10.0, 140.0, 140.0], 9.0, BLUE.with_alpha(0.2));
            (0..COUNT).for_each(|_| this.add(parent));
            this.rig.label(parent, [20.0, 60.0], "In front", 24.0, RED);
        }
        this
    }

    fn add(&mut self, parent: NodeId) {
        let [x, y] = [(); 2].map(|()| 20.0 + self.random.f64() * 110.0);
        let color = Color::from_rgb8(self.random.u8(..), self.random.u8(..), self.random.u8(..));
        self.members.push(self.rig.card(parent, [x, y, 7.0, 4.0], 1.5, color));
    }

    /// Gives each member a pose that depends on nothing but the step, so that poses come back.
    fn pose(&mut self, step: u8) {
        (0..self.members.len()).for_each(|index| self.pose_one(index, step));
    }

    fn pose_one(&mut self, index: usize, step: u8) {
        let (member, phase) = (self.members[index], index as f32 + f32::from(step));
        self.rig.set(member, prop::TRANSLATION_X, 9.0 * phase.sin());
        self.rig.set(member, prop::ROTATION, 40.0 * phase + 1.0);
        self.rig.set(member, prop::ALPHA, 0.6 + 0.4 * phase.cos());
    }

    fn disturb(&mut self) {
        let index = self.random.usize(..self.members.len());
        let (member, parent) = (self.members[index], self.parents[self.random.usize(..2)]);
        let (rig, on) = (&mut self.rig, self.random.bool());
        match self.random.u8(..15) {
            0 => rig.set(member, prop::ALPHA, 0.0),
            1 => rig.set(member, prop::SCALE_X, 3.0),
            2 => rig.set(member, prop::SCALE, Vec2::splat(if on { 20.0 } else { 2.0 })),
            3 => rig.set(member, prop::TRANSLATION_Y, if on { 40.0 } else { 900.0 }),
            4 => rig.set(member, prop::SIZE, (12.0, 12.0).into()),
            5 => rig.tree.record(member, |canvas| canvas.fill(Shape::rounded(2.0), RED)).unwrap(),
            6 => rig.tree.remove(self.members.swap_remove(index)).unwrap(),
            7 => self.add(parent),
            8 => rig.set(member, prop::ELEVATION, 2.0),
            9 => rig.set(parent, prop::SCROLL_Y, self.random.i8(-30..30).into()),
            10 => rig.set(parent, prop::ALPHA, if on { 0.5 } else { 1.0 }),
            11 => {
                let mode = if on { LayerMode::Cached } else { LayerMode::PerDraw };
                rig.tree.set_layer(parent, mode).unwrap();
            }
            12 => {
                let radius = if on { 70.0 } else { 4.0 };
                rig.tree.set_outline(parent, OutlineSource::Shape(Shape::rounded(radius))).unwrap();
                rig.tree.set_clip_to_outline(parent, true).unwrap();
            }
            13 => rig.tree.lift(member, parent).unwrap(),
            _ => rig.set(member, prop::ROTATION_X, 40.0),
        }
    }

    fn step(&mut self, frame: u8) {
        if self.random.u8(..8) > 0 {
            self.pose(frame % 3);
        }
        if self.random.u8(..3) == 0 {
            self.disturb();
        }
    }
}

#[test]
fn whatever_disturbs_a_crowd_each_frame_equals_a_fresh_one() {
    for seed in seeds().into_iter().filter(|seed| seed % 2 == 1) {
        let [mut kept, mut fresh] = [seed; 2].map(Crowds::new);
        for frame in 0..12 {
            kept.step(frame);
            fresh.step(frame);
            let what = format!("seed {seed}, frame {frame}");
            assert_alike(&kept.rig.picture(), &fresh.rig.fresh_picture(), 1, &what);
        }
    }
}

#[test]
fn a_member_that_goes_back_to_where_it_stood_before_the_crowd_moved_is_drawn_there() {
    let mut crowds = Crowds::new(1);
    for step in [0, 1, 2, 3] {
        crowds.pose(step);
        crowds.rig.frame();
    }
    crowds.pose_one(0, 1);
    let Crowds { mut rig, .. } = crowds;
    let stats = rig.stats();
    assert!(stats.pixels_redrawn < 2000 && stats.uploaded_bytes < 32 * COUNT as u64, "{stats:?}");
    assert_alike(&rig.shown(), &rig.fresh_picture(), 1, "one member");
}

#[test]
fn a_crowd_that_moves_as_it_gains_a_member_leaves_nothing_behind() {
    let mut crowds = Crowds::new(3);
    crowds.rig.frame();
    for &member in &crowds.members {
        crowds.rig.set(member, prop::POSITION, (70.0, 20.0).into());
    }
    crowds.add(crowds.parents[0]);
    assert_alike(&crowds.rig.picture(), &crowds.rig.fresh_picture(), 1, "gathered in one place");
}

#[test]
fn a_crowd_keeps_its_quads_however_long_it_moves() {
    let mut crowds = Crowds::new(4);
    for frame in 0..140 {
        crowds.pose(frame);
        crowds.rig.frame();
    }
    for _ in 0..2 * COUNT {
        crowds.rig.card(crowds.rig.root, [0.0, 0.0, 3.0, 3.0], 1.0, RED);
    }
    crowds.pose(0);
    crowds.rig.frame();
    assert_alike(&crowds.rig.shown(), &crowds.rig.fresh_picture(), 1, "after many frames");
}

#[test]
fn a_member_that_is_out_of_view_is_not_drawn() {
    let mut crowds = Crowds::new(2);
    let (stray, all) = (crowds.members[7], crowds.rig.stats().quads);
    crowds.pose(0);
    crowds.rig.frame();
    crowds.pose(1);
    crowds.rig.set(stray, prop::POSITION, (80.0, -900.0).into());
    let stats = crowds.rig.stats();
    assert!(stats.uploaded_bytes <= 2 * (32 + 16) * COUNT as u64 + 1024, "{stats:?}");
    assert_eq!(stats.quads, all - 1);
}
