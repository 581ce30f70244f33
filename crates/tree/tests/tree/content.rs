use rendernode_tree::draw::Op;
use rendernode_tree::kurbo::{Point, Size};
use rendernode_tree::{
    Canvas, Color, Content, Error, Lanes, PropertyKey, Shape, Slot, Tree, Value, prop,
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
