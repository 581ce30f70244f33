use rendernode_content::{Drawable, ImageView, ShapeDrawable};
use rendernode_tree::MeasureSpec::{AtMost, Exactly, Unbounded};
use rendernode_tree::kurbo::{Affine, Insets, Rect, Size};
use rendernode_tree::{ScaleType, Slot, Value, prop};

use crate::{RED, View, image};

#[test]
fn every_scale_type_places_the_picture_as_android_does() {
    let cases = include_str!("../fixtures/image_matrix.jsonl").lines();
    assert_eq!(cases.clone().count(), 42);
    for line in cases {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let number = |field: &str, index: usize| case[field][index].as_f64().unwrap();
        let size = |field| Size::new(number(field, 0), number(field, 1));
        let android = Affine::new([0, 3, 1, 4, 2, 5].map(|index| number("matrix", index)));
        let wanted = android.transform_rect_bbox(size("drawSize").to_rect());
        let fit = match case["scaleType"].as_str().unwrap() {
            "FIT_XY" => ScaleType::FitXy,
            "FIT_START" => ScaleType::FitStart,
            "FIT_CENTER" => ScaleType::FitCenter,
            "FIT_END" => ScaleType::FitEnd,
            "CENTER" => ScaleType::Center,
            "CENTER_CROP" => ScaleType::CenterCrop,
            "CENTER_INSIDE" => ScaleType::CenterInside,
            other => panic!("{other}"),
        };
        let natural = size("image");
        let bitmap = Drawable::from(image(natural.width as u32, natural.height as u32));
        for drawable in [bitmap, ShapeDrawable::oval().with_fill(RED).with_size(natural).into()] {
            let mut view =
                View::new(Slot::Main, ImageView::new(drawable).with_scale_type(fit), (1.0, 1.0));
            assert_eq!(view.resize(size("view")), 0);
            let matrix = view.tree.get(view.node, prop::IMAGE_MATRIX).unwrap();
            for got in [view.boxes()[0], matrix.transform_rect_bbox(natural.to_rect())] {
                let off = (got - wanted).size();
                let moved = got.origin().distance(wanted.origin());
                assert!(
                    moved < 1e-3 && off.width.abs() < 1e-3 && off.height.abs() < 1e-3,
                    "{line}: {got:?}"
                );
            }
        }
    }
}

#[test]
fn an_animated_matrix_moves_the_picture_inside_the_padding() {
    let mut view =
        View::new(Slot::Main, ImageView::new(image(20, 10)).with_tint(RED), (60.0, 60.0));
    view.tree.set(view.node, prop::PADDING, Insets::uniform(10.0)).unwrap();
    let at_rest = [Rect::new(10.0, 20.0, 50.0, 40.0)];
    assert_eq!((view.boxes(), view.colors()), (at_rest.to_vec(), vec![RED]));
    let key = prop::IMAGE_MATRIX.key();
    view.tree.show(view.node, key, Affine::translate((5.0, 0.0)).to_lanes()).unwrap();
    assert_eq!(view.boxes(), [Rect::new(15.0, 10.0, 35.0, 20.0)]);
    view.tree.let_go(view.node, key).unwrap();
    assert_eq!(view.boxes(), at_rest);
}

#[test]
fn adjusted_bounds_keep_the_proportions() {
    let picture = ImageView::new(image(200, 100));
    let mut plain = View::new(Slot::Main, picture.clone(), Size::ZERO);
    assert_eq!(plain.measure(Exactly(50.0), Unbounded).size, Size::new(200.0, 100.0));
    let mut view = View::new(Slot::Main, picture.with_adjust_bounds(true), Size::ZERO);
    for (width, height, wanted) in [
        (Exactly(400.0), AtMost(900.0), (400.0, 200.0)),
        (Exactly(400.0), AtMost(150.0), (400.0, 150.0)),
        (Unbounded, Exactly(30.0), (60.0, 30.0)),
        (AtMost(51.0), AtMost(900.0), (51.0, 25.0)),
        (AtMost(900.0), AtMost(40.0), (80.0, 40.0)),
        (AtMost(900.0), AtMost(900.0), (200.0, 100.0)),
    ] {
        assert_eq!(view.measure(width, height).size, wanted.into());
    }
}
