//! A setter that changes nothing costs nothing.

use rendernode::content::{ColorList, Layers, States, set_states};
use rendernode::kurbo::Circle;
use rendernode::peniko::Fill;
use rendernode::prelude::*;
use rendernode::tree::{LayerMode, OutlineSource, Path, RenderTree};

fn disc() -> Shape {
    Path::new(Circle::new((9.0, 9.0), 9.0), Fill::NonZero).into()
}

#[test]
fn each_setter_is_free_the_second_time() {
    type Setter = fn(&mut Stage, NodeId, &Image) -> rendernode::Result<()>;
    let setters: &[Setter] = &[
        |s, node, _| Ok(s.tree.set(node, prop::PADDING, Insets::uniform(2.0))?),
        |s, node, _| Ok(s.tree.set(node, prop::BACKGROUND_COLOR, Color::WHITE)?),
        |s, node, _| Ok(s.tree.set(node, prop::STROKE_WIDTH, 2.0)?),
        |s, node, _| Ok(s.tree.set(node, prop::TEXT_SIZE, 20.0)?),
        |s, node, _| Ok(s.tree.set_visibility(node, Visibility::Gone)?),
        |s, node, _| Ok(s.tree.set_layer(node, LayerMode::Cached)?),
        |s, node, _| Ok(s.tree.set_outline(node, OutlineSource::None)?),
        |s, node, _| Ok(s.tree.set_outline(node, OutlineSource::Shape(disc()))?),
        |s, node, _| Ok(s.tree.set_id(node, "it")?),
        |s, node, _| Ok(s.tree.append(s.root(), node)?),
        |s, node, _| {
            let last = s.tree.children(s.root()).next_back().unwrap();
            Ok(s.tree.insert_before(last, node)?)
        },
        |s, node, _| Ok(s.tree.lift(node, s.root())?),
        |s, node, _| Ok(s.tree.detach(node)?),
        |s, node, _| Ok(s.tree.clear_content(node, Slot::Main)?),
        |s, node, _| Ok(set_states(&mut s.tree, node, States::PRESSED)?),
        |s, node, _| {
            Ok(s.tree.edit_content(node, Slot::Main, |it: &mut Label| it.set_string("b"))?)
        },
        |s, node, _| s.set_content(node, Label::new("b").centered().with_color(Color::WHITE)),
        |s, node, image| s.set_content(node, ImageView::new(image.clone()).with_tint(Color::WHITE)),
        |s, node, image| {
            let colors = ColorList::new(Color::WHITE).with(States::PRESSED, Color::BLACK);
            let shape = ShapeDrawable::rounded(3.0).with_stroke(1.0, colors).with_padding(2.0);
            s.set_background(node, Layers::new().with(shape).with(image.clone()))
        },
        |s, node, _| {
            let disc = disc();
            s.tree.clear_content(node, Slot::Background)?;
            Ok(s.tree.record(node, move |canvas| canvas.fill(disc.clone(), Color::WHITE))?)
        },
        |s, node, _| s.place(node, Rect::new(1.0, 2.0, 30.0, 40.0)),
        |s, node, _| s.place(node, LayoutParams::fill()),
        |s, _, _| s.set_container(s.root(), LinearLayout::column()),
        |s, _, _| s.resize((70.0, 70.0)),
    ];
    let image = Image::from_rgba(1, 1, vec![255; 4]).unwrap();
    for (index, set) in setters.iter().enumerate() {
        let ((mut stage, node), mut drawn) = (crate::square(), RenderTree::new());
        stage.set_content(node, Label::new("a")).unwrap();
        (0..2).for_each(|_| _ = stage.add(stage.root(), LayoutParams::fill()).unwrap());
        stage.resize((50.0, 50.0)).unwrap();
        for _ in 0..2 {
            set(&mut stage, node, &image).unwrap();
            stage.frame(Duration::ZERO, |_, _| Ok(())).unwrap();
            drawn.sync(&mut stage.tree).unwrap();
        }
        set(&mut stage, node, &image).unwrap();
        assert!(!stage.tree.has_changes(), "setter {index}");
        assert_eq!(stage.tree.pop_layout_request(), None, "setter {index}");
        assert_eq!(
            stage.layout.update(&mut stage.tree).unwrap(),
            Default::default(),
            "setter {index}"
        );
    }
}

#[test]
fn a_recording_that_comes_out_the_same_is_not_sent() {
    let ((mut stage, node), mut drawn) = (crate::square(), RenderTree::new());
    drawn.sync(&mut stage.tree).unwrap();
    set_states(&mut stage.tree, node, States::HOVERED).unwrap();
    assert_eq!(drawn.sync(&mut stage.tree).unwrap().nodes_changed, 0);
}
