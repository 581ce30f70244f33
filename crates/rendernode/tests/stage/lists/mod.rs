//! Lazy lists and grids.

mod edits;
mod random;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rendernode::layout::{Direction, Row};
use rendernode::prelude::Length::MatchParent;
use rendernode::prelude::*;
use rendernode::{Error, Result};

use crate::scrolling::{Threads, fling, wheel};
use crate::{GPU, ms};

#[derive(Clone, Copy, Debug, PartialEq)]
struct Item {
    key: u64,
    length: f64,
}

/// Items whose keys are their first indices.
fn items(count: u64, length: impl Fn(u64) -> f64) -> Vec<Item> {
    (0..count).map(|key| Item { key, length: length(key) }).collect()
}

fn uneven(key: u64) -> f64 {
    20.0 + (key.wrapping_mul(2_654_435_761) >> 7 & 63) as f64
}

/// Makes a node with no children show an item, in a child that decides its length.
fn show(stage: &mut Stage, node: NodeId, item: Item, horizontal: bool) -> Result<()> {
    let inner = stage.tree.children(node).next();
    let inner = inner.map_or_else(|| stage.add(node, LayoutParams::wrap()), Ok)?;
    let [width, height] = [Length::Fixed(item.length), MatchParent];
    let params = if horizontal {
        LayoutParams::new(width, height)
    } else {
        LayoutParams::new(height, width)
    };
    stage.place(inner, params)?;
    let [r, g, b, ..] = item.key.wrapping_mul(0x9E37_79B9).to_le_bytes();
    stage.set_background(inner, Color::from_rgb8(r, g, b))
}

/// A lazy list that fills a stage of 200 by 200 pixels.
struct Rig {
    harness: Harness<'static>,
    list: NodeId,
    items: Rc<RefCell<Vec<Item>>>,
    horizontal: bool,
}

impl Rig {
    fn new(items: Vec<Item>) -> Self {
        Self::with(items, ScrollLayout::vertical(), false, Items::new(0))
    }

    fn with(items: Vec<Item>, how: ScrollLayout, horizontal: bool, shape: Items) -> Self {
        let mut stage = Stage::new();
        let list = stage.add(stage.root(), LayoutParams::fill()).unwrap();
        stage.set_container(list, how).unwrap();
        let (shape, items) = (shape.with_count(items.len()), Rc::new(RefCell::new(items)));
        let (keys, contents) = (items.clone(), items.clone());
        let fill = move |stage: &mut Stage, row: Row| {
            assert_eq!(row.is_new, stage.tree.children(row.node).next().is_none());
            show(stage, row.node, contents.borrow()[row.index], horizontal)
        };
        stage.set_items(list, shape, move |index| keys.borrow()[index].key, fill).unwrap();
        let harness = Harness::new(stage, 200, 200, |_, _| Ok(())).unwrap().with_gpu(GPU.clone());
        Self { harness, list, items, horizontal }
    }

    fn edit(&mut self, transition: Option<Transition>, edit: impl FnOnce(&mut Vec<Item>)) {
        if let Some(transition) = transition {
            self.harness.stage.begin_transition(self.list, transition).unwrap();
        }
        edit(&mut self.items.borrow_mut());
        self.harness.stage.reload_items(self.list, self.items.borrow().len()).unwrap();
        self.wait(0);
    }

    fn go(&mut self, to: ScrollTo) {
        self.harness.stage.scroll_to(self.list, to).unwrap();
        self.wait(0);
    }

    fn wait(&mut self, time: u64) {
        self.harness.advance(ms(time)).unwrap();
    }

    fn settle(&mut self) {
        self.harness.settle(ms(20_000)).unwrap();
        self.wait(0);
    }

    fn row(&self, key: u64) -> Option<Row> {
        self.harness.stage.layout.rows(self.list).find(|row| row.key == key)
    }

    fn bounds(&self, node: NodeId) -> Rect {
        let tree = &self.harness.stage.tree;
        tree.get(node, prop::BOUNDS).unwrap() - tree.get(self.list, prop::SCROLL).unwrap()
    }

    /// Where the row of an item begins on the screen.
    fn top(&self, key: u64) -> Option<f64> {
        self.row(key).map(|row| self.bounds(row.node).y0)
    }

    fn in_view(&self) -> Vec<(Row, Rect)> {
        let view = self.harness.stage.size().to_rect();
        let rows =
            self.harness.stage.layout.rows(self.list).map(|row| (row, self.bounds(row.node)));
        rows.filter(|(_, bounds)| bounds.intersect(view).area() > 0.0).collect()
    }

    /// Checks that the rows in view of a column follow one another and leave no gap.
    fn assert_filled(&self) {
        let (rows, items) = (self.in_view(), self.items.borrow());
        assert!(rows[0].1.y0 <= 0.0 && rows[rows.len() - 1].1.y1 >= 200.0, "{rows:?}");
        for pair in rows.windows(2) {
            assert!(pair[0].0.index + 1 == pair[1].0.index && pair[0].1.y1 == pair[1].1.y0);
        }
        let shown = |(row, bounds): &(Row, Rect)| Item { key: row.key, length: bounds.height() };
        assert!(rows.iter().all(|it| shown(it) == items[it.0.index]), "{rows:?}");
    }
}

#[test]
fn the_work_for_a_list_does_not_depend_on_its_count() {
    let work = |count: usize| {
        let mut stage = Stage::new();
        let list = stage.add(stage.root(), LayoutParams::fill()).unwrap();
        stage.set_container(list, ScrollLayout::vertical()).unwrap();
        let [keys, fills, removed] = [0, 0, usize::MAX].map(|n| Rc::new(Cell::new(n)));
        let (asked, filled, gap) = (keys.clone(), fills.clone(), removed.clone());
        let key = move |index| {
            asked.set(asked.get() + 1);
            (index + usize::from(index >= gap.get())) as u64
        };
        let fill = move |stage: &mut Stage, row: Row| {
            filled.set(filled.get() + 1);
            show(stage, row.node, Item { key: row.key, length: uneven(row.key % 1000) }, false)
        };
        stage.set_items(list, count, key, fill).unwrap();
        let mut harness = Harness::new(stage, 200, 200, |_, _| Ok(())).unwrap();
        let mut work = Vec::new();
        let mut note = |harness: &mut Harness<'_>| {
            harness.settle(ms(9000)).unwrap();
            work.push([keys.take(), fills.take(), harness.stage.tree.node_count()]);
        };
        note(&mut harness);
        harness.stage.scroll_to(list, ScrollTo::item(count / 2)).unwrap();
        note(&mut harness);
        harness.stage.begin_transition(list, Transition::auto()).unwrap();
        removed.set(count / 2 + 1);
        harness.stage.reload_items(list, count - 1).unwrap();
        note(&mut harness);
        fling(&mut harness, 800.0);
        note(&mut harness);
        harness.stage.resize((150.0, 260.0)).unwrap();
        note(&mut harness);
        work
    };
    let small = work(10_000);
    assert_eq!([work(1_000_000), work(1_000_000_000_000)], [small.clone(), small.clone()]);
    assert!(
        small.iter().all(|&[keys, fills, nodes]| keys < 3000 && fills < 70 && nodes < 70),
        "{small:?}"
    );
}

#[test]
fn rows_are_exact_a_million_items_down_and_at_both_ends() {
    let mut rig = Rig::new(items(1_000_000, uneven));
    rig.go(ScrollTo::item(987_654));
    assert_eq!(rig.top(987_654), Some(0.0));
    (0..100).for_each(|_| wheel(&mut rig.harness, -0.4));
    assert!((rig.top(987_654).unwrap() - 40.0).abs() < 1e-3);
    // Far enough for its coordinates to be moved back, and for its ledger to be written anew.
    for _ in 0..400 {
        let (row, bounds) = rig.in_view()[0];
        wheel(&mut rig.harness, -150.0);
        assert!((rig.top(row.key).unwrap() - bounds.y0 - 150.0).abs() < 0.01);
        rig.assert_filled();
    }
    assert!(rig.harness.stage.tree.get(rig.list, prop::SCROLL_Y).unwrap().abs() < 40_000.0);

    rig.go(ScrollTo::item(400).with_align(0.5).animated());
    while rig.harness.stage.is_running() {
        rig.wait(16);
        rig.assert_filled();
    }
    assert!((rig.top(400).unwrap() + uneven(400) / 2.0 - 100.0).abs() <= 0.5);
    wheel(&mut rig.harness, 1e12);
    assert_eq!(rig.top(999_999), Some(200.0 - uneven(999_999)));
    rig.go(ScrollTo::item(30));
    fling(&mut rig.harness, -800.0);
    while rig.harness.stage.is_running() {
        rig.wait(16);
        rig.assert_filled();
    }
    assert_eq!(rig.top(0), Some(0.0), "the fling finds the start, which was only estimated");
}

#[test]
fn a_fling_goes_on_while_the_app_is_blocked_as_far_as_there_are_rows() {
    let mut stage = Stage::new();
    let list = stage.add(stage.root(), LayoutParams::fill()).unwrap();
    stage.set_container(list, ScrollLayout::vertical()).unwrap();
    let fill =
        |stage: &mut Stage, row: Row| show(stage, row.node, Item { key: 0, length: 50.0 }, false);
    stage.set_items(list, 1000, |index| index as u64, fill).unwrap();
    let mut threads = Threads::new(stage);
    threads.fling();
    let last = threads.stage.layout.rows(list).last().unwrap();
    let [start, on_its_way, end] =
        [50, 100, 900].map(|time| threads.drawn(time, list, prop::SCROLL_Y));
    assert!(on_its_way > start + 100.0 && end > start + 400.0);
    assert_eq!(end + 200.0, (last.index + 1) as f32 * 50.0);
    threads.frame(900);
    assert!(threads.drawn(900, list, prop::SCROLL_Y) > end);
}

#[test]
fn a_grid_that_reads_from_the_right_snaps_to_its_lines() {
    let how = ScrollLayout::horizontal().with_snap(Snap::Items);
    let shape = Items::new(0).with_columns(3).with_gap(4.0);
    let mut rig = Rig::with(items(3000, |key| 40.0 + (key % 2) as f64 * 6.0), how, true, shape);
    let Stage { layout, tree, .. } = &mut rig.harness.stage;
    layout.set_direction(tree, rig.list, Direction::RightToLeft).unwrap();
    rig.wait(0);
    let cell = |rig: &Rig, key| rig.bounds(rig.row(key).unwrap().node);
    assert_eq!(cell(&rig, 1), Rect::new(154.0, 68.0, 200.0, 132.0));
    assert_eq!(cell(&rig, 5), Rect::new(104.0, 136.0, 150.0, 200.0));
    rig.harness.drag((50.0, 50.0), (150.0, 50.0), ms(100)).unwrap();
    rig.settle();
    assert_eq!(cell(&rig, 21).x1, 200.0);
}

#[test]
fn a_row_that_is_used_again_carries_no_press_name_or_scroll() {
    let mut stage = Stage::new();
    let list = stage.add(stage.root(), LayoutParams::fill()).unwrap();
    stage.set_container(list, ScrollLayout::vertical()).unwrap();
    let fill = |stage: &mut Stage, row: Row| {
        stage.place(row.node, LayoutParams::new(MatchParent, 50.0))?;
        stage.input.set_clickable(row.node, true);
        if row.index == 0 {
            stage.tree.set_name(row.node, "first")?;
        }
        stage.set_container(row.node, ScrollLayout::horizontal())?;
        let cell = |stage: &mut Stage, cell: Row| {
            show(stage, cell.node, Item { key: 0, length: 80.0 }, true)
        };
        stage.set_items(row.node, 100, move |index| row.key * 100 + index as u64, cell)
    };
    stage.set_items(list, 1000, |index| index as u64, fill).unwrap();
    let no_clicks = |_: &mut Stage, event| match event {
        Event::Gesture(Gesture::Click { .. }) => Err(Error::other("clicked")),
        _ => Ok(()),
    };
    let mut harness = Harness::new(stage, 200, 200, no_clicks).unwrap();
    let first = harness.stage.layout.rows(list).next().unwrap().node;
    harness.stage.scroll_to(first, ScrollTo::item(50)).unwrap();
    harness.send(InputEvent::mouse(Phase::Down, (50.0, 10.0))).unwrap();
    harness.stage.scroll_to(list, ScrollTo::item(500)).unwrap();
    harness.advance(ms(10)).unwrap();
    harness.send(InputEvent::mouse(Phase::Up, (50.0, 10.0))).unwrap();

    let Stage { layout, tree, .. } = &harness.stage;
    let (row, cell) = (layout.row_of(tree, first).unwrap(), layout.rows(first).next().unwrap());
    assert!(row.index > 490 && tree.keys(first).unwrap().name.is_none());
    assert_eq!(
        (cell.index, cell.key, layout.scroll_offset(tree, first)),
        (0, row.key * 100, Some(0.0))
    );
    assert_eq!(layout.row_of(tree, tree.children(cell.node).next().unwrap()), Some(cell));
    harness.stage.tree.remove(list).unwrap();
    harness.advance(ms(10)).unwrap();
    assert_eq!(harness.stage.tree.node_count(), 1);
}

#[test]
fn no_items_and_doubled_keys_give_the_right_picture() {
    let mut rig = Rig::new(Vec::new());
    fling(&mut rig.harness, 100.0);
    rig.go(ScrollTo::item(5).animated());
    rig.settle();
    assert_eq!(rig.harness.stage.tree.node_count(), 2);
    for modulus in [1, 3, 50] {
        rig.edit(Some(Transition::auto()), |all| {
            *all = (0..200)
                .map(|index| Item { key: index % modulus, length: uneven(index) })
                .collect();
        });
        rig.go(ScrollTo::item(120));
        rig.edit(Some(Transition::auto()), |all| _ = all.remove(122));
        rig.settle();
        rig.assert_filled();
        assert_eq!(rig.in_view()[0].0.index, 120);
    }
    rig.edit(Some(Transition::auto()), Vec::clear);
    rig.settle();
    assert_eq!(rig.harness.stage.tree.node_count(), 2);
}

#[test]
fn a_count_that_shrinks_under_a_fling_stops_it_at_the_new_end() {
    for (left, elastic) in [(530, false), (530, true), (100, false), (100, true)] {
        let how = ScrollLayout::vertical().with_elastic_edges(elastic);
        let mut rig = Rig::with(items(1000, uneven), how, false, Items::new(0));
        rig.go(ScrollTo::item(500));
        fling(&mut rig.harness, 800.0);
        rig.wait(20);
        rig.edit(None, |all| all.truncate(left));
        while rig.harness.stage.is_running() {
            rig.wait(16);
            assert!(!rig.in_view().is_empty());
        }
        rig.assert_filled();
        assert_eq!(rig.top(left as u64 - 1), Some(200.0 - uneven(left as u64 - 1)));
    }
}

#[test]
fn a_row_that_fails_is_blank_and_named_and_the_rest_is_shown() {
    let mut rig = Rig::new(items(100, |_| 50.0));
    let (list, broken) = (rig.list, Rc::new(Cell::new(true)));
    let is_broken = broken.clone();
    let fill = move |stage: &mut Stage, row: Row| match row.index == 2 && is_broken.get() {
        true => Err(Error::other("no such mail")),
        false => show(stage, row.node, Item { key: row.key, length: 50.0 }, false),
    };
    let whole = rig.harness.picture().unwrap();
    rig.harness.stage.set_items(list, 100, |index| index as u64, fill).unwrap();
    let error = rig.harness.advance(ms(10)).unwrap_err().to_string();
    assert_eq!(error, format!("the row of item 2 in {list} could not be filled: no such mail"));
    let picture = rig.harness.picture().unwrap();
    assert_eq!(picture.pixel(9, 125), Some([255; 4]));
    assert!([75, 175].iter().all(|&y| picture.pixel(9, y) == whole.pixel(9, y)));
    broken.set(false);
    rig.edit(None, |_| {});
    assert!(rig.harness.picture().unwrap().rgba() == whole.rgba());
}

#[test]
fn lists_that_cannot_be_are_errors() {
    let mut rig = Rig::new(items(100, |_| 50.0));
    let (stage, list) = (&mut rig.harness.stage, rig.list);
    let mut error =
        |node, items| stage.set_items(node, items, |_| 0, |_, _| Ok(())).unwrap_err().to_string();
    assert!(error(list, Items::new(1).with_columns(0)).contains("the columns"));
    assert!(error(list, Items::new(1).with_gap(f64::NAN)).contains("the gap"));
    assert!(error(list, Items::new(usize::MAX)).contains("the count"));
    assert!(
        stage.reload_items(stage.root(), 1).unwrap_err().to_string().contains("not a lazy list")
    );
    rig.wait(0);
    rig.assert_filled();

    let reloads = |stage: &mut Stage, row: Row| stage.reload_items(row.list, 100);
    rig.harness.stage.set_items(list, 100, |index| index as u64, reloads).unwrap();
    assert!(rig.harness.advance(ms(0)).unwrap_err().to_string().contains("never fill it"));
    rig.harness
        .stage
        .set_items(list, 1 << 30, |index| (1000 + index) as u64, |_, _| Ok(()))
        .unwrap();
    assert!(rig.harness.advance(ms(0)).unwrap_err().to_string().contains("never fill it"));
}
