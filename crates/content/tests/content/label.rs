use std::any::Any;

use rendernode_content::{Align, Anchor, ColorList, Edge, Fonts, Label, States, Text, set_states};
use rendernode_text::TextBlock;
use rendernode_tree::MeasureSpec::{AtMost, Exactly, Unbounded};
use rendernode_tree::draw::Op;
use rendernode_tree::kurbo::{Insets, Point, Rect, Size};
use rendernode_tree::{Slot, Value, prop};

use crate::{BLUE, RED, View, image};

/// The id and the line count of the block that is drawn.
fn block(view: &mut View) -> (u64, usize) {
    let Some((_, Op::Text(op))) = view.marks().pop() else { panic!("no text is drawn") };
    let block = (&*op.text as &dyn Any).downcast_ref::<TextBlock>().unwrap();
    (block.id(), block.line_count())
}

fn snug(label: Label) -> (View, Size) {
    let mut view = View::new(Slot::Main, label, Size::ZERO);
    view.tree.set(view.node, prop::PADDING, Insets::uniform(3.3)).unwrap();
    let size = view.measure(AtMost(1000.0), Unbounded).size;
    view.resize(size);
    (view, size)
}

#[test]
fn a_label_that_moves_through_fractions_keeps_its_line() {
    let mut rng = fastrand::Rng::with_seed(11);
    for _ in 0..40 {
        let (mut view, size) =
            snug(Label::new(Text::new("Wide apart").with_size(8.0 + rng.f32() * 30.0)));
        let first = block(&mut view);
        assert_eq!(first.1, 1);
        for _ in 0..20 {
            let bounds = Rect::from_origin_size((rng.f64() * 5000.0, rng.f64()), size);
            view.tree.set(view.node, prop::BOUNDS, bounds).unwrap();
            assert_eq!((view.sync(), block(&mut view)), (0, first));
        }
    }
}

#[test]
fn colours_other_measurements_and_animated_bounds_shape_nothing() {
    let (mut view, size) = snug(Label::new("one two three"));
    let first = block(&mut view);
    view.tree.set(view.node, prop::TEXT_COLOR, RED).unwrap();
    assert!(view.measure(AtMost(40.0), Unbounded).size.height > size.height);
    assert_eq!((view.colors(), block(&mut view)), (vec![RED], first));
    view.tree.show(view.node, prop::TEXT_COLOR.key(), BLUE.to_lanes()).unwrap();
    assert_eq!((view.colors(), block(&mut view)), (vec![BLUE], first));

    view.tree.hold(view.node, prop::SIZE.key()).unwrap();
    view.tree.show(view.node, prop::SIZE.key(), Size::new(40.0, 60.0).to_lanes()).unwrap();
    assert_eq!((view.sync(), block(&mut view)), (0, first));
    view.resize((40.0, 60.0));
    assert_eq!(block(&mut view).1, 3, "a new target wraps anew");
}

#[test]
fn growing_text_stays_on_its_line_in_a_box_that_grows_with_it() {
    let (mut view, small) = snug(Label::new("A growing title"));
    let start = view.boxes()[0];
    view.tree.hold(view.node, prop::SIZE.key()).unwrap();
    view.tree.set(view.node, prop::TEXT_SIZE, 35.0).unwrap();
    let large = view.measure(Unbounded, Unbounded).size;
    view.resize(large);
    let end = block(&mut view);
    for step in 0..=20 {
        let part = f64::from(step) / 20.0;
        let size = small + (large - small) * part;
        view.tree.show(view.node, prop::SIZE.key(), size.to_lanes()).unwrap();
        view.tree
            .show(view.node, prop::TEXT_SIZE.key(), (14.0 + 21.0 * part as f32).to_lanes())
            .unwrap();
        assert_eq!(block(&mut view), end);
        assert!((view.boxes()[0].width() - start.width() * (1.0 + 1.5 * part)).abs() < 0.01);
    }
}

#[test]
fn shrinking_text_keeps_its_line_and_can_shrink_to_nothing() {
    let text = Text::new("A shrinking title").with_size(30.0);
    let width = Fonts::shared().shape(&text, None).unwrap().size().width;
    let (mut closed, _) = snug(Label::new(text.clone().with_size(15.0)));
    let mut vanishing = View::new(Slot::Main, Label::new(text.with_size(0.0)), (400.0, 50.0));
    for view in [&mut closed, &mut vanishing] {
        view.tree.show(view.node, prop::TEXT_SIZE.key(), 30.0.to_lanes()).unwrap();
        assert_eq!(block(view).1, 1);
        assert!((view.boxes()[0].width() - width).abs() < 0.01);
    }
}

#[test]
fn gravity_places_text_on_whole_pixels() {
    let width = Fonts::shared().shape(&"Hi".into(), None).unwrap().size().width;
    for (align, anchor, x, y) in [
        (Align::Start, Anchor::Start, 0.0, 0.0),
        (Align::Center, Anchor::Center, (101.0 - width) / 2.0, 14.0),
        (Align::End, Anchor::End, 101.0 - width, 29.0),
    ] {
        let mut view =
            View::new(Slot::Main, Label::new("Hi").with_gravity(align, anchor), (101.0, 48.0));
        assert_eq!(view.boxes()[0].origin(), Point::new(x.floor(), y));
        assert_eq!(view.measure(Unbounded, Exactly(48.0)).baseline, Some(y + 15.0));
    }
}

#[test]
fn drawables_take_room_around_the_text() {
    let text =
        View::new(Slot::Main, Label::new("Hi"), Size::ZERO).measure(Unbounded, Unbounded).size;
    let label = Label::new("Hi").with_drawable_gap(4.0).with_drawable(Edge::Left, image(10, 30));
    let mut view =
        View::new(Slot::Main, label.with_drawable(Edge::Bottom, image(6, 8)), (64.0, 52.0));
    assert_eq!(view.measure(Unbounded, Unbounded).size, Size::new(text.width + 14.0, 42.0));
    let boxes = view.boxes();
    assert_eq!(boxes[..2], [Rect::new(0.0, 5.0, 10.0, 35.0), Rect::new(36.0, 44.0, 42.0, 52.0)]);
    assert_eq!(boxes[2].origin(), Point::new(14.0, 0.0));

    let mut tall = View::new(Slot::Main, Label::new("Hi").with_min_lines(3), Size::ZERO);
    assert_eq!(tall.measure(Unbounded, Unbounded).size.height, 51.0);
}

#[test]
fn colour_follows_the_states() {
    let colors = ColorList::new(BLUE).with(States::PRESSED.without(States::DISABLED), RED);
    let (mut view, _) = snug(Label::new("Hi").with_color(colors));
    for (states, color) in [(States::PRESSED, RED), (States::PRESSED | States::DISABLED, BLUE)] {
        set_states(&mut view.tree, view.node, states).unwrap();
        assert_eq!(view.colors(), [color]);
    }
}

#[test]
fn text_that_cannot_be_shaped_takes_no_room() {
    let no_fonts = Label::new("Hi").with_fonts(Fonts::empty());
    for label in [no_fonts, Label::new(Text::new("Hi").with_size(1e6))] {
        let mut view = View::new(Slot::Main, label, (50.0, 50.0));
        assert_eq!((view.measure(Unbounded, Unbounded).size, view.boxes()), (Size::ZERO, vec![]));
    }
}

#[test]
fn a_resize_records_only_what_looks_different() {
    let looks = |view: &mut View| {
        let (size, marks) = (view.tree.get(view.node, prop::SIZE).unwrap(), view.marks());
        let Some((_, Op::Text(op))) = marks.last() else { panic!("no text is drawn") };
        let block = (&*op.text as &dyn Any).downcast_ref::<TextBlock>().unwrap();
        let corner = op.origin(size);
        let place = |x: f32, y: f32| {
            (((corner.x + f64::from(x)) * 8.0 + 0.013).round(), corner.y + f64::from(y))
        };
        let glyphs: Vec<_> = block.glyphs().map(|(y, g)| (g.glyph_id, place(g.x, y))).collect();
        (view.tree.display_list(view.node).unwrap().under().len(), glyphs)
    };
    let prose = Text::new("The quick brown fox jumps over the lazy dog");
    let cut = prose.clone().with_max_lines(2).with_ellipsis(rendernode_text::Ellipsis::End);
    for text in [Text::new("Short"), prose.clone().with_wrap(false), prose, cut] {
        for (align, anchor) in [
            (Align::Start, Anchor::Start),
            (Align::End, Anchor::Center),
            (Align::Center, Anchor::End),
        ] {
            let label = || Label::new(text.clone()).with_gravity(align, anchor);
            let mut view = View::new(Slot::Main, label(), Size::new(50.0, 40.0));
            let mut recorded = 0;
            for step in 0..300 {
                let size = Size::new(50.0 + f64::from(step), 40.0 - f64::from(step / 10));
                recorded += view.resize(size);
                let mut fresh = View::new(Slot::Main, label(), size);
                assert_eq!(looks(&mut view), looks(&mut fresh), "{text:?} {align:?} {size:?}");
                let offer = |view: &mut View| view.measure(AtMost(size.width), Unbounded);
                assert_eq!(offer(&mut view), offer(&mut fresh));
            }
            assert!(align != Align::Start || recorded < 50, "{recorded} times for {text:?}");
        }
    }
}
