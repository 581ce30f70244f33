use std::sync::atomic::{AtomicUsize, Ordering};

use rendernode_tree::draw::Op;
use rendernode_tree::kurbo::{Point, Size};
use rendernode_tree::{
    Canvas, Color, Content, Error, Lanes, Property, PropertyKey, RenderTree, Shape, Slot, Tree,
    Value, prop,
};

use crate::one_node;

struct Card {
    radius: f32,
}

impl Content for Card {
    fn record(&mut self, canvas: &mut Canvas<'_>) {
        let radius = canvas.animated(prop::CORNER_RADIUS).unwrap_or(self.radius);
        canvas.fill(Shape::rounded(f64::from(radius)), Color::WHITE);
    }

    fn property(&self, key: PropertyKey, _: Size) -> Option<Lanes> {
        (key == prop::CORNER_RADIUS.key()).then(|| self.radius.to_lanes())
    }

    fn set_property(&mut self, _: PropertyKey, value: Lanes) {
        self.radius = value[0];
    }
}

fn recorded(tree: &mut Tree) -> usize {
    tree.commit().stats().lists_recorded
}

#[test]
fn a_resize_records_only_content_that_read_the_size() {
    let (mut tree, node) = one_node();
    tree.set_content(node, Slot::Background, Card { radius: 4.0 }).unwrap();
    assert_eq!(recorded(&mut tree), 1);
    tree.set(node, prop::SIZE, Size::new(50.0, 50.0)).unwrap();
    assert_eq!(recorded(&mut tree), 0);

    tree.record(node, |canvas| {
        let all = canvas.size().to_rect();
        canvas.fill(all, Color::BLACK);
    })
    .unwrap();
    assert_eq!(recorded(&mut tree), 1);
    tree.set(node, prop::POSITION, Point::new(0.123, 777.7)).unwrap();
    assert_eq!(recorded(&mut tree), 0);
    tree.set(node, prop::SIZE, Size::new(60.0, 50.0)).unwrap();
    assert_eq!(recorded(&mut tree), 1);
}

#[test]
fn an_animated_content_property_is_drawn_but_causes_no_layout() {
    let (mut tree, node) = one_node();
    tree.set_content(node, Slot::Background, Card { radius: 4.0 }).unwrap();
    while tree.pop_layout_request().is_some() {}
    let drawn_radius = |tree: &mut Tree| {
        tree.commit();
        match tree.display_list(node).unwrap().under() {
            [Op::Fill(Shape::Rect(_, radii), _)] => radii[0],
            other => panic!("recorded {other:?}"),
        }
    };
    tree.show(node, prop::CORNER_RADIUS.key(), 9.0.to_lanes()).unwrap();
    assert_eq!(drawn_radius(&mut tree), 9.0);
    assert_eq!(tree.pop_layout_request(), None);

    tree.edit_content(node, Slot::Background, |card: &mut Card| card.radius = 20.0).unwrap();
    assert_eq!(tree.pop_retargeted(), Some((node, prop::CORNER_RADIUS.key())));
    assert_eq!((drawn_radius(&mut tree), tree.pop_layout_request()), (9.0, Some(node)));
    tree.let_go(node, prop::CORNER_RADIUS.key()).unwrap();
    assert_eq!(drawn_radius(&mut tree), 20.0);
    assert_eq!(tree.get(node, prop::TEXT_SIZE), Err(Error::NoSuchProperty(node, "textSize")));
}

#[test]
fn a_bad_number_in_a_recording_is_reported_and_not_drawn() {
    let (mut tree, node) = one_node();
    let refused = tree.record(node, |canvas| canvas.fill(Shape::rounded(f64::NAN), Color::WHITE));
    assert_eq!((refused, recorded(&mut tree)), (Err(Error::NotFinite("a shape")), 0));
    tree.set_content(node, Slot::Main, Card { radius: f32::INFINITY }).unwrap();
    assert_eq!(tree.commit().stats().lists_incomplete, 1);
    assert!(tree.display_list(node).is_none());
}

struct Badge {
    color: Color,
    /// Whether it also draws something from the colour, which cannot follow it.
    reads: bool,
}

impl Content for Badge {
    fn record(&mut self, canvas: &mut Canvas<'_>) {
        canvas.follow(prop::TINT, self.color, |canvas| {
            canvas.fill(Shape::OVAL, Color::BLACK.with_alpha(0.5));
        });
        if self.reads {
            let [red, ..] = canvas.animated(prop::TINT).unwrap_or(self.color).components;
            canvas.border(Shape::OVAL, red, Color::BLACK);
        }
    }

    fn property(&self, key: PropertyKey, _: Size) -> Option<Lanes> {
        (key == Property::<Color>::content("tint").key()).then(|| self.color.to_lanes())
    }

    fn set_property(&mut self, _: PropertyKey, value: Lanes) {
        self.color = Color::from_lanes(value);
    }
}

#[test]
fn content_records_for_a_paint_value_only_if_it_reads_it() {
    for reads in [false, true] {
        let ((mut tree, node), mut drawn) = (one_node(), RenderTree::new());
        tree.set_content(node, Slot::Main, Badge { color: Color::BLACK, reads }).unwrap();
        tree.set_content(node, Slot::Foreground, Badge { color: Color::BLACK, reads }).unwrap();
        drawn.sync(&mut tree).unwrap();
        tree.set(node, prop::TINT, Color::WHITE).unwrap();
        assert_eq!(drawn.sync(&mut tree).unwrap().lists_recorded, usize::from(reads));
        let list = drawn.node(node).unwrap().display_list().unwrap();
        let fill = |color: Color| Op::Fill(Shape::OVAL, color.with_alpha(0.5).into());
        assert_eq!((&list.under()[0], &list.over()[0]), (&fill(Color::WHITE), &fill(Color::BLACK)));
        assert!(!reads || matches!(list.under()[1], Op::Border(.., 1.0)));
    }
}

#[test]
fn a_change_tells_its_kind() {
    let ((mut tree, node), mut drawn) = (one_node(), RenderTree::new());
    tree.set_content(node, Slot::Main, Badge { color: Color::BLACK, reads: false }).unwrap();
    drawn.sync(&mut tree).unwrap();
    let keys = [prop::POSITION.key(), prop::SIZE.key(), prop::SCROLL.key(), prop::BLUR.key()];
    for (index, key) in keys.into_iter().chain([prop::TINT.key()]).enumerate() {
        drawn.clear_changes();
        tree.set_lanes(node, key, 0.5.to_lanes()).unwrap();
        assert_eq!(drawn.sync(&mut tree).unwrap().nodes_changed, 1);
        let it = drawn.changes().next().unwrap();
        let kinds =
            [it.placed(), it.resized(), it.scrolled(), it.any_other_property(), it.recolored()];
        assert_eq!((kinds, it.display_list()), (std::array::from_fn(|i| i == index), false));
    }
}

#[test]
fn a_closure_runs_once_unless_what_it_read_changes() {
    static RUNS: AtomicUsize = AtomicUsize::new(0);
    let (mut tree, node) = one_node();
    let draw = |canvas: &mut Canvas<'_>| {
        RUNS.fetch_add(1, Ordering::Relaxed);
        let inside = canvas.size().to_rect() - canvas.padding();
        canvas.fill(inside, Color::BLACK);
    };
    tree.record(node, draw).unwrap();
    assert_eq!((recorded(&mut tree), RUNS.load(Ordering::Relaxed)), (1, 1));
    for (key, value, right) in [(prop::SIZE.key(), 50.0, 50.0), (prop::PADDING.key(), 5.0, 45.0)] {
        tree.record(node, draw).unwrap();
        tree.set_lanes(node, key, [value; 6]).unwrap();
        assert_eq!(recorded(&mut tree), 1);
        let [Op::Fill(shape, _)] = tree.display_list(node).unwrap().under() else { panic!() };
        assert_eq!(shape.bounds(Size::ZERO).x1, right);
    }
}
