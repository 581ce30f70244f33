//! Random edits and scrolls, against a list that has all its rows.

use fastrand::Rng;
use rendernode::layout::Direction;
use rendernode::prelude::Length::{MatchParent, WrapContent};
use rendernode::prelude::*;

use super::{Item, Rig, show};
use crate::{GPU, ms};

/// What a seed keeps the same throughout.
#[derive(Clone, Copy, Debug)]
struct Setup {
    horizontal: bool,
    direction: Direction,
    columns: usize,
    gap: f64,
    padding: Insets,
}

struct Dice {
    rng: Rng,
    keys: u64,
}

impl Dice {
    fn items(&mut self, count: usize) -> Vec<Item> {
        self.keys += count as u64;
        let length =
            |rng: &mut Rng| if rng.u8(..30) == 0 { rng.u16(..300) } else { rng.u16(15..70) };
        let item = |key| Item { key, length: length(&mut self.rng).into() };
        (self.keys - count as u64..self.keys).map(item).collect()
    }

    /// Mostly near the view.
    fn edit(&mut self, all: &mut Vec<Item>, view: usize) {
        let mut place = || match self.rng.u8(..4) {
            0 => self.rng.usize(..=all.len()),
            _ => (view + self.rng.usize(..16)).saturating_sub(6).min(all.len()),
        };
        let (a, b) = (place(), place());
        let (range, most) = (a.min(b)..a.max(b), self.rng.choice([1, 1, 5, 700]).unwrap());
        match self.rng.u8(..16) {
            0..4 if all.len() < 1500 => _ = all.splice(a..a, self.items(most)),
            4..7 => _ = all.drain(a..all.len().min(a + most)),
            7 | 8 if !range.is_empty() => all[range].rotate_left(1),
            9 if !range.is_empty() => all[range].rotate_right(1),
            10 => self.rng.shuffle(&mut all[range]),
            11 => all.retain(|_| self.rng.u8(..3) > 0),
            12 => *all = self.items(most),
            _ => all[range].iter_mut().for_each(|item| item.length = self.rng.u8(10..90).into()),
        }
    }

    fn act(&mut self, rig: &mut Rig) {
        let (rng, count) = (&mut self.rng, rig.items.borrow().len());
        let along =
            |way: f64| if rig.horizontal { Vec2::new(way, 0.0) } else { Vec2::new(0.0, way) };
        let (position, most) =
            (Point::new(60.0, 60.0), rng.choice([40, 300, 3000, 300_000]).unwrap());
        let delta = along(rng.i32(-most..most).into());
        match rng.u8(..12) {
            0 | 1 => rig.harness.send(InputEvent::Wheel { position, delta }).unwrap(),
            2 => {
                let to = position + along(rng.i16(-300..300).into());
                rig.harness.drag(position, to, ms(50)).unwrap();
            }
            3 => rig.go(ScrollTo::item(rng.usize(..=count)).with_align(rng.f64())),
            4 => rig.go(ScrollTo::item(rng.usize(..=count)).nearest().animated()),
            5 => rig.harness.stage.resize((rng.u8(90..).into(), rng.u8(90..).into())).unwrap(),
            _ => {
                let transitions =
                    [Transition::auto(), Transition::change_bounds(), Transition::explode()];
                let transition = transitions.get(rng.usize(..4)).cloned();
                let view = rig.in_view().first().map_or(0, |(row, _)| row.index);
                rig.edit(transition, |all| self.edit(all, view));
            }
        }
        rig.wait(self.rng.choice([0, 16, 16, 100, 400]).unwrap());
    }
}

/// The same items in linear layouts, scrolled so that one of them is where the lazy list has it.
fn plain(rig: &Rig, setup: Setup) -> Harness<'static> {
    let mut stage = Stage::new();
    let list = stage.add(stage.root(), LayoutParams::fill()).unwrap();
    let turned = |along, across| match setup.horizontal {
        true => LayoutParams::new(along, across),
        false => LayoutParams::new(across, along),
    };
    let (how, mut layouts) =
        (ScrollLayout::vertical(), [LinearLayout::column(), LinearLayout::row()]);
    layouts.rotate_left(setup.horizontal.into());
    let [lengthwise, across] = layouts.map(|layout| layout.with_gap(setup.gap));
    stage
        .set_container(list, if setup.horizontal { ScrollLayout::horizontal() } else { how })
        .unwrap();
    stage.tree.set(list, prop::PADDING, setup.padding).unwrap();
    stage.layout.set_direction(&stage.tree, list, setup.direction).unwrap();
    let page = stage.add(list, turned(WrapContent, MatchParent)).unwrap();
    stage.set_container(page, lengthwise).unwrap();
    let mut cells = Vec::new();
    for items in rig.items.borrow().chunks(setup.columns) {
        let line = stage.add(page, turned(WrapContent, MatchParent)).unwrap();
        stage.set_container(line, across.clone()).unwrap();
        for column in 0..setup.columns {
            let cell = stage.add(line, turned(WrapContent, 0.0.into()).with_weight(1.0)).unwrap();
            items
                .get(column)
                .inspect(|&&item| show(&mut stage, cell, item, setup.horizontal).unwrap());
            cells.push(cell);
        }
    }
    let (width, height) = rig.harness.stage.size().into();
    let harness = Harness::new(stage, width as u32, height as u32, |_, _| Ok(())).unwrap();
    let mut harness = harness.with_gpu(GPU.clone());
    if let Some(&(row, bounds)) = rig.in_view().first() {
        let tree = &mut harness.stage.tree;
        let corner =
            tree.screen_transform(cells[row.index]).unwrap().map_point(Point::ZERO).unwrap();
        tree.set(list, prop::SCROLL, corner - bounds.origin()).unwrap();
    }
    harness
}

fn check(seed: u64) {
    let mut dice = Dice { rng: Rng::with_seed(seed), keys: 0 };
    let rng = &mut dice.rng;
    let setup = Setup {
        horizontal: rng.u8(..3) == 0,
        direction: rng
            .choice([Direction::Inherit, Direction::Inherit, Direction::RightToLeft])
            .unwrap(),
        columns: rng.choice([1, 1, 2, 3]).unwrap(),
        gap: rng.choice([0.0, 6.0]).unwrap(),
        padding: rng.choice([Insets::ZERO, Insets::new(6.0, 18.0, 12.0, 6.0)]).unwrap(),
    };
    let how = if setup.horizontal { ScrollLayout::horizontal() } else { ScrollLayout::vertical() };
    let how = how.with_elastic_edges(rng.bool()).with_smooth_wheel(rng.bool());
    let how =
        how.with_snap(rng.choice([None, None, Some(Snap::Items), Some(Snap::Pages)]).unwrap());
    let shape = Items::new(0).with_columns(setup.columns).with_gap(setup.gap);
    let shape = rng.choice([shape, shape.with_estimate(4.0), shape.with_estimate(500.0)]).unwrap();
    let count = rng.choice([0, 3, 40, 1200]).unwrap();
    let mut rig = Rig::with(dice.items(count), how, setup.horizontal, shape);
    let Stage { tree, layout, .. } = &mut rig.harness.stage;
    tree.set(rig.list, prop::PADDING, setup.padding).unwrap();
    layout.set_direction(tree, rig.list, setup.direction).unwrap();

    for round in 0..2 {
        (0..12).for_each(|_| dice.act(&mut rig));
        // A breadth that all columns share evenly, and an offset in whole pixels.
        let size = (rig.harness.stage.size() / 6.0).floor() * 6.0;
        rig.harness.stage.resize(size).unwrap();
        rig.settle();
        let tree = &mut rig.harness.stage.tree;
        tree.set(rig.list, prop::SCROLL, tree.get(rig.list, prop::SCROLL).unwrap().round())
            .unwrap();
        let (lazy, plain) = (rig.harness.picture().unwrap(), plain(&rig, setup).picture().unwrap());
        assert!(
            lazy.rgba() == plain.rgba(),
            "seed {seed}, round {round}, {setup:?}: {:?}",
            rig.in_view()
        );

        let Stage { tree, layout, .. } = &rig.harness.stage;
        let rows: Vec<_> = layout.rows(rig.list).map(|row| row.node).collect();
        assert_eq!(Vec::from_iter(tree.children(rig.list)), rows, "seed {seed}");
        assert!(
            rows.len() < 60 * setup.columns && tree.node_count() <= 2 + 4 * rows.len(),
            "seed {seed}"
        );
    }
    rig.harness.stage.tree.remove(rig.list).unwrap();
    rig.settle();
    assert_eq!(rig.harness.stage.tree.node_count(), 1, "seed {seed}");
}

/// `LIST_SEEDS` sets how many seeds are tried.
#[test]
fn at_rest_a_lazy_list_looks_like_a_plain_one_and_leaks_no_node() {
    let seeds = std::env::var("LIST_SEEDS").map_or(16, |seeds| seeds.parse().unwrap());
    (0..seeds).for_each(check);
}
