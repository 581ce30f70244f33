//! New colours, lengths and sizes are written into kept quads, to the same picture as painting them.

use fastrand::Rng;
use rendernode_tree::kurbo::{Size, Vec2};
use rendernode_tree::{
    Canvas, Color, Content, Lanes, NodeId, PropertyKey, Region, Shape, Slot, Value, prop,
};

use crate::redraws::seeds;
use crate::support::{BLUE, RED, Rig, assert_alike, text};

#[derive(Clone, Copy)]
enum Kind {
    Plain,
    Bordered,
    Inset,
    Oval,
    Labelled,
}

/// A shape that follows four paint values.
struct Chip {
    kind: Kind,
    tint: Color,
    edge: Color,
    radius: f32,
    width: f32,
}

impl Content for Chip {
    fn record(&mut self, canvas: &mut Canvas<'_>) {
        let shape = match self.kind {
            Kind::Inset => Shape::rounded_in(Region::BOUNDS.inset(2.0), 1.0),
            Kind::Oval => Shape::OVAL,
            _ => Shape::rounded(1.0),
        };
        canvas.follow(prop::CORNER_RADIUS, self.radius, |canvas| {
            canvas.follow(prop::TINT, self.tint, |canvas| canvas.fill(shape.clone(), RED));
            canvas.follow(prop::STROKE_COLOR, self.edge, |canvas| match self.kind {
                Kind::Bordered => canvas.follow(prop::STROKE_WIDTH, self.width, |canvas| {
                    canvas.border(shape.clone(), 1.0, RED);
                }),
                Kind::Labelled => text("ab", 9.0).draw(canvas, Region::BOUNDS, RED),
                _ => {}
            });
        });
    }

    fn property(&self, key: PropertyKey, _size: Size) -> Option<Lanes> {
        let values = [
            (prop::TINT.key(), self.tint.to_lanes()),
            (prop::STROKE_COLOR.key(), self.edge.to_lanes()),
            (prop::CORNER_RADIUS.key(), self.radius.to_lanes()),
            (prop::STROKE_WIDTH.key(), self.width.to_lanes()),
        ];
        values.into_iter().find(|(own, _)| *own == key).map(|(_, lanes)| lanes)
    }

    fn set_property(&mut self, key: PropertyKey, value: Lanes) {
        match key {
            _ if key == prop::TINT.key() => self.tint = Color::from_lanes(value),
            _ if key == prop::STROKE_COLOR.key() => self.edge = Color::from_lanes(value),
            _ if key == prop::CORNER_RADIUS.key() => self.radius = f32::from_lanes(value),
            _ => self.width = f32::from_lanes(value),
        }
    }
}

/// Enough chips in one parent for runs to be kept.
struct Chips {
    rig: Rig,
    random: Rng,
    parent: NodeId,
    chips: Vec<NodeId>,
}

impl Chips {
    fn new(seed: u64, kinds: &[Kind]) -> Self {
        let (mut rig, mut random) = (Rig::new(200, 200), Rng::with_seed(seed));
        rig.screen.set_scale_factor([1.0, 1.25][seed as usize % 2]);
        let parent = rig.group(rig.root, [0.0, 0.0, 160.0, 160.0]);
        let add = |_| {
            let [x, y] = [(); 2].map(|()| 8.0 + random.f64() * 120.0);
            let (node, kind) =
                (rig.group(parent, [x, y, 14.0, 12.0]), kinds[random.usize(..kinds.len())]);
            let chip = Chip { kind, tint: BLUE, edge: Color::BLACK, radius: 3.0, width: 1.0 };
            rig.tree.set_content(node, Slot::Main, chip).unwrap();
            node
        };
        let chips = (0..150).map(add).collect();
        Self { rig, random, parent, chips }
    }

    fn edit(&mut self, what: u8, chip: NodeId) {
        let Self { rig, random, parent, .. } = self;
        let alpha = [0, 90, 255, 255, 255, 255][random.usize(..6)];
        let color = Color::from_rgba8(random.u8(..), random.u8(..), random.u8(..), alpha);
        match what {
            0 => rig.set(chip, prop::TINT, color),
            1 => rig.set(chip, prop::STROKE_COLOR, color),
            2 => rig.set(chip, prop::CORNER_RADIUS, random.f32() * 8.0),
            3 => rig.set(chip, prop::STROKE_WIDTH, f32::from(random.u8(..8)) / 2.0),
            4..=6 => rig.set(chip, prop::SIZE, Size::new(random.f64(), random.f64()) * 22.0),
            7 => rig.set(chip, prop::ROTATION, f32::from(random.u8(..3)) * 25.0),
            8 => rig.set(chip, prop::ALPHA, if random.bool() { 1.0 } else { 0.6 }),
            9 => rig.set(*parent, prop::ALPHA, if random.bool() { 1.0 } else { 0.7 }),
            _ => rig.set(*parent, prop::TRANSLATION, Vec2::splat(f64::from(random.u8(..8)) / 2.0)),
        }
    }

    /// One kind of edit to all chips, or a few edits to single ones.
    fn step(&mut self) {
        let (what, all) = (self.random.u8(..11), self.random.bool());
        for chip in self.chips.clone() {
            if all {
                self.edit(what, chip);
            } else if self.random.u8(..50) == 0 {
                let what = self.random.u8(..9);
                self.edit(what, chip);
            }
        }
    }
}

#[test]
fn however_chips_are_restyled_the_picture_equals_a_fresh_one() {
    let kinds = [Kind::Plain, Kind::Bordered, Kind::Inset, Kind::Oval, Kind::Labelled];
    for seed in seeds() {
        let kinds = &kinds[..[1, 2, 5][seed as usize % 3]];
        let [mut kept, mut fresh] = [seed; 2].map(|seed| Chips::new(seed, kinds));
        for round in 0..8 {
            for _ in 0..round % 3 + 1 {
                kept.rig.frame();
                kept.step();
                fresh.step();
            }
            let what = format!("seed {seed}, round {round}");
            assert_alike(&kept.rig.picture(), &fresh.rig.fresh_picture(), 1, &what);
        }
    }
}

#[test]
fn turned_chips_that_change_in_size_are_exact_in_every_frame() {
    let [mut kept, mut fresh] = [2; 2].map(|seed| Chips::new(seed, &[Kind::Plain, Kind::Bordered]));
    for frame in 0..6 {
        for chips in [&mut kept, &mut fresh] {
            chips.rig.set(chips.parent, prop::ROTATION, 5.0);
            chips.chips.clone().into_iter().for_each(|chip| chips.edit(4, chip));
        }
        kept.rig.frame();
        assert_alike(&kept.rig.shown(), &fresh.rig.fresh_picture(), 1, &format!("frame {frame}"));
    }
}

#[test]
fn new_colours_radii_and_widths_paint_no_node() {
    let Chips { mut rig, chips, .. } = Chips::new(0, &[Kind::Bordered]);
    let before = rig.picture();
    for step in 1..4_u8 {
        for &chip in &chips {
            rig.set(chip, prop::TINT, Color::from_rgb8(80 * step, 0, 0));
            rig.set(chip, prop::CORNER_RADIUS, f32::from(step.min(2)));
            rig.set(chip, prop::STROKE_WIDTH, f32::from(step.min(2)));
        }
        let stats = rig.stats();
        assert_eq!((stats.nodes_painted, stats.passes), (0, 1), "step {step}");
    }
    assert_ne!(rig.shown().rgba(), before.rgba());
}
