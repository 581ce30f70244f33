use std::time::Duration;

use rendernode_content::{
    Anchor, Drawable, Error, Frames, Layer, Layers, RingLength, Selector, ShapeDrawable, States,
    Vector, VectorGroup, VectorPath, parse_path_data, set_background, set_states,
};
use rendernode_tree::draw::Op;
use rendernode_tree::kurbo::{Affine, Insets, Rect, Shape as _, Size, Stroke};
use rendernode_tree::{Color, Image, Shape, Slot, Value, prop};

use crate::{BLUE, RED, View, image};

fn background(drawable: impl Into<Drawable>) -> View {
    View::new(Slot::Background, drawable.into(), (100.0, 60.0))
}

fn outline(view: &mut View) -> Option<(Rect, f32)> {
    view.sync();
    let outline = view.tree.display_list(view.node)?.outline()?;
    Some((outline.shape.bounds(Size::new(100.0, 60.0)), outline.alpha))
}

#[test]
fn a_resize_records_nothing_and_looks_like_a_fresh_start() {
    let triangle = VectorPath::new(parse_path_data("M0,0 24,0 12,30z").unwrap()).with_fill(RED);
    let all = Layers::new()
        .with_stacked_padding(true)
        .with(RED)
        .with(ShapeDrawable::rounded(8.0).with_fill(BLUE).with_dashed_stroke(2.0, RED, 3.0, 1.0))
        .with(ShapeDrawable::line().with_stroke(2.0, RED))
        .with(Drawable::from(image(4, 4)).with_insets(3.0).with_tint(BLUE))
        .with(
            Layer::new(Vector::new((24.0, 24.0)).with_path(triangle))
                .with_anchor(Anchor::End, None),
        );
    let mut view = background(all.clone());
    assert_eq!(view.resize((300.0, 200.0)), 0);
    assert_eq!(
        view.boxes(),
        View::new(Slot::Background, Drawable::from(all), (300.0, 200.0)).boxes()
    );
    assert_eq!(view.boxes().last().unwrap().round(), Rect::new(276.0, 0.0, 300.0, 250.0));
}

#[test]
fn a_stroke_lies_inside_the_box_with_the_radius_on_its_middle() {
    let marks =
        background(ShapeDrawable::rounded(10.0).with_fill(RED).with_stroke(6.0, BLUE)).marks();
    let [
        (fill, Op::Fill(Shape::Rect(_, inner), _)),
        (edge, Op::Border(Shape::Rect(_, outer), _, 6.0)),
    ] = &marks[..]
    else {
        panic!("{marks:?}")
    };
    assert_eq!((*fill, inner[0]), (Rect::new(3.0, 3.0, 97.0, 57.0), 10.0));
    assert_eq!((*edge, outer[0]), (Rect::new(0.0, 0.0, 100.0, 60.0), 13.0));

    let ring = ShapeDrawable::ring(RingLength::OfWidth(0.2), RingLength::Pixels(5.0));
    assert_eq!(background(ring.with_fill(RED)).boxes(), [Rect::new(25.0, 5.0, 75.0, 55.0)]);
}

#[test]
fn outlines_cast_shadows_only_where_they_are_filled() {
    let whole = Rect::new(0.0, 0.0, 100.0, 60.0);
    assert_eq!(outline(&mut background(RED.with_alpha(0.5))), Some((whole, 0.5)));
    assert_eq!(
        outline(&mut background(ShapeDrawable::oval().with_stroke(1.0, RED))),
        Some((whole, 0.0))
    );
    assert_eq!(outline(&mut background(image(2, 2))), Some((whole, 1.0)));
    let inset = Layers::new().with(Drawable::empty()).with(Drawable::from(RED).with_insets(4.0));
    assert_eq!(outline(&mut background(inset)), Some((whole.inset(-4.0), 1.0)));
    assert_eq!(outline(&mut background(Drawable::empty())), None);
}

#[test]
fn layers_nest_in_the_padding_of_those_under_them() {
    let padded = ShapeDrawable::rectangle().with_fill(RED).with_padding(5.0);
    let dot = Layer::new(ShapeDrawable::oval().with_fill(BLUE).with_size((10.0, 20.0)));
    let layers = Layers::new().with(padded.clone()).with(padded);
    let layers = layers.with(dot.with_anchor(Anchor::Center, Anchor::End).with_insets(1.0));
    let mut view = background(Drawable::empty());
    set_background(&mut view.tree, view.node, layers.clone()).unwrap();
    assert_eq!(view.tree.get(view.node, prop::PADDING), Ok(Insets::uniform(10.0)));
    assert_eq!(
        view.boxes()[1..],
        [Rect::new(5.0, 5.0, 95.0, 55.0), Rect::new(45.0, 29.0, 55.0, 49.0)]
    );
    assert_eq!(Drawable::from(layers.clone()).natural_size(), Size::new(32.0, 42.0));
    assert_eq!(Drawable::from(layers.with_stacked_padding(true)).padding(), Insets::uniform(5.0));
}

#[test]
fn colour_and_radius_animate_in_the_background_alone() {
    let mut view = background(Layers::new().with(Drawable::from(RED).with_insets(1.0)).with(BLUE));
    view.tree.set_content(view.node, Slot::Foreground, Drawable::from(Color::BLACK)).unwrap();
    let (color, radius) = (prop::BACKGROUND_COLOR.key(), prop::CORNER_RADIUS.key());
    view.tree.show(view.node, color, Color::WHITE.to_lanes()).unwrap();
    view.tree.show(view.node, radius, 7.0.to_lanes()).unwrap();
    assert_eq!(view.colors(), [Color::WHITE, BLUE, Color::BLACK]);
    let outline = view.tree.display_list(view.node).unwrap().outline().unwrap();
    assert!(matches!(outline.shape, Shape::Rect(_, [7.0, 7.0, 7.0, 7.0])));
    assert_eq!(view.tree.target(view.node, prop::BACKGROUND_COLOR), Ok(RED));
    view.tree.let_go(view.node, color).unwrap();
    assert_eq!(view.colors()[0], RED);
    view.tree.set(view.node, prop::BACKGROUND_COLOR, BLUE).unwrap();
    assert_eq!(view.colors()[0], BLUE);
}

#[test]
fn states_and_frames_choose_what_is_shown() {
    let tick = Duration::from_millis(50);
    let frames = Frames::new().with(RED, tick).with(BLUE, tick * 2);
    let selector = Drawable::from(
        Selector::new().with(States::PRESSED, Color::WHITE).with(States::NONE, frames),
    );
    assert!(selector.frames().unwrap().durations().eq([tick, tick * 2]));
    let mut view = background(selector);
    for (frame, color) in [(-1.0_f32, RED), (0.9, RED), (1.0, BLUE), (9.0, BLUE)] {
        view.tree.show(view.node, prop::FRAME.key(), frame.to_lanes()).unwrap();
        assert_eq!(view.colors(), [color]);
    }
    set_states(&mut view.tree, view.node, States::PRESSED | States::FOCUSED).unwrap();
    assert_eq!(view.colors(), [Color::WHITE]);
}

#[test]
fn tints_keep_the_alpha_of_what_they_colour() {
    let faint = Drawable::from(RED.with_alpha(0.5)).with_tint(Color::WHITE).with_tint(BLUE);
    assert_eq!(background(faint.with_alpha(0.5)).colors(), [BLUE.with_alpha(0.25)]);
}

#[test]
fn a_nine_patch_reads_its_frame() {
    let rows = [".##.#.", "#oooo.", ".oooo#", ".oooo.", "..#..."];
    let pixel = |mark| match mark {
        '#' => [0, 0, 0, 255],
        'o' => [90, 30, 200, 77],
        _ => [0; 4],
    };
    let framed = Image::from_rgba(6, 5, rows.concat().chars().flat_map(pixel).collect()).unwrap();
    let patch = Drawable::nine_patch(&framed, 2.0).unwrap();
    assert_eq!(
        (patch.natural_size(), patch.padding()),
        (Size::new(8.0, 6.0), Insets::new(2.0, 2.0, 4.0, 2.0))
    );
    let Some((_, Op::Image(_, paint))) = background(patch).marks().pop() else { panic!() };
    assert_eq!(paint.nine_patch.unwrap().columns, [0..2, 3..4]);
    assert_eq!(paint.image.premultiplied().unwrap()[..4], framed.premultiplied().unwrap()[28..32]);
    for bare in [image(1, 1), image(5, 5)] {
        assert_eq!(Drawable::nine_patch(&bare, 1.0).unwrap_err(), Error::NinePatch);
    }
}

#[test]
fn vector_groups_transform_and_paths_trim() {
    let square = parse_path_data("M9,9 M0,0 h10 v10 h-10 z M50,50 h5").unwrap();
    for (start, end, offset, length, wanted) in [
        (0.0, 0.375, 0.0, 15.0, Rect::new(20.0, 0.0, 30.0, 5.0)),
        (0.0, 0.25, 0.875, 10.0, Rect::new(20.0, 0.0, 25.0, 5.0)),
        (0.5, 1.0, 0.0, 20.0, Rect::new(20.0, 0.0, 30.0, 10.0)),
    ] {
        let path = VectorPath::new(&square).with_stroke(Stroke::new(1.0), RED);
        let group = VectorGroup::new().with_transform(Affine::translate((20.0, 0.0)));
        let group = group.with_path(path.with_trim(start, end, offset));
        let marks = background(Vector::new((100.0, 60.0)).with_group(group)).marks();
        let [(rect, Op::Stroke(Shape::Path(path), ..))] = &marks[..] else { panic!("{marks:?}") };
        assert_eq!((*rect, path.curves().perimeter(1e-9)), (wanted, length));
    }
}
