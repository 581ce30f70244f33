//! One scene for each way in which transitions are known to pop.

use rendernode::compositor::Picture;
use rendernode::kurbo::Circle;
use rendernode::prelude::*;
use rendernode::{Place, Result};

use crate::{GPU, ms};

const RED: Color = Color::from_rgb8(255, 0, 0);
const BLUE: Color = Color::from_rgb8(0, 0, 255);
const GREY: Color = Color::from_rgb8(200, 200, 200);

fn harness() -> Harness<'static> {
    Harness::new(Stage::new(), 160, 120, |_, _| Ok(())).unwrap().with_gpu(GPU.clone())
}

fn block(stage: &mut Stage, parent: NodeId, place: impl Into<Place>, color: Color) -> NodeId {
    let node = stage.add(parent, place).unwrap();
    stage.set_background(node, ShapeDrawable::rectangle().with_fill(color)).unwrap();
    node
}

/// A scroller and its column.
fn list(stage: &mut Stage, place: Rect) -> Result<[NodeId; 2]> {
    let scroller = stage.add(stage.root(), place)?;
    stage.set_container(scroller, ScrollLayout::vertical())?;
    Ok([scroller, column(stage, scroller)?])
}

fn column(stage: &mut Stage, parent: NodeId) -> Result<NodeId> {
    let column = stage.add(parent, LayoutParams::wrap().with_width(Length::MatchParent))?;
    stage.set_container(column, LinearLayout::column()).map(|()| column)
}

fn rows(stage: &mut Stage, column: NodeId, count: u8) -> Vec<NodeId> {
    let size = || LayoutParams::new(Length::MatchParent, 30.0);
    (0..count).map(|i| block(stage, column, size(), Color::from_rgb8(20 * i, 200, 200))).collect()
}

fn on_screen(harness: &Harness<'_>, node: NodeId) -> Rect {
    let tree = &harness.stage.tree;
    let size = tree.get(node, prop::SIZE).unwrap();
    tree.screen_transform(node).unwrap().map_rect(size.to_rect()).unwrap()
}

/// How many pixels differ by more than `by` in some channel.
fn changed(a: &Picture, b: &Picture, by: u8) -> usize {
    let pixels = a.rgba().chunks(4).zip(b.rgba().chunks(4));
    pixels.filter(|(a, b)| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > by)).count()
}

#[test]
fn a_removed_node_looks_like_a_hidden_one_whatever_its_parent_does() -> Result<()> {
    type Dress = fn(&mut Stage, NodeId) -> rendernode::tree::Result<()>;
    let dresses: [Dress; 7] = [
        |_, _| Ok(()),
        |it, card| it.tree.set_clip_to_outline(card, true),
        |it, card| {
            it.tree.set(card, prop::PADDING, Insets::uniform(15.0))?;
            it.tree.set_clip_to_padding(card, true)
        },
        |it, card| it.tree.set(card, prop::REVEAL, Some(Circle::new((30.0, 30.0), 25.0))),
        |it, card| it.tree.set(card, prop::CLIP_RECT, Some(Rect::new(20.0, 0.0, 90.0, 40.0))),
        |it, card| it.tree.set(card, prop::BLUR, 2.0),
        |it, card| it.tree.set(card, prop::ROTATION_Y, 40.0),
    ];
    for (index, dress) in dresses.into_iter().enumerate() {
        let film = |removes: bool| -> Result<Vec<Picture>> {
            let mut harness = harness();
            let (root, stage) = (harness.stage.root(), &mut harness.stage);
            let card = stage.add(root, Rect::new(40.0, 10.0, 140.0, 110.0))?;
            stage.set_background(card, ShapeDrawable::rounded(40.0).with_fill(GREY))?;
            let leaver = block(stage, card, Rect::new(0.0, 0.0, 60.0, 60.0), RED);
            let cover = block(stage, card, Rect::new(30.0, 30.0, 90.0, 90.0), BLUE);
            [leaver, cover]
                .into_iter()
                .try_for_each(|it| stage.tree.set(it, prop::ELEVATION, 4.0))?;
            dress(stage, card)?;
            let before = harness.picture()?;

            let stage = &mut harness.stage;
            let exit =
                if index % 2 == 0 { Transition::slide(Edge::Left) } else { Transition::fade() };
            stage.begin_transition(root, exit)?;
            match removes {
                true => stage.tree.remove(leaver)?,
                false => stage.tree.set_visibility(leaver, Visibility::Gone)?,
            }
            assert_eq!(changed(&before, &harness.picture()?, 1), 0, "dress {index}");
            harness.advance(ms(100))?;
            let early = harness.picture()?;
            harness.stage.tree.set(card, prop::SCROLL_Y, 12.0)?;
            harness.stage.tree.set(card, prop::ROTATION, 20.0)?;
            harness.stage.tree.set(card, prop::ALPHA, 0.7)?;
            Ok(vec![early, harness.picture()?])
        };
        for (removed, hidden) in film(true)?.iter().zip(&film(false)?) {
            assert_eq!(changed(removed, hidden, 1), 0, "dress {index}");
        }
    }
    Ok(())
}

#[test]
fn a_shared_element_sets_out_from_its_clips_and_lands_in_them_but_is_whole_between() -> Result<()> {
    for (radius, elevation) in [(0.0, 0.0), (24.0, 4.0)] {
        let mut harness = harness();
        let (root, stage) = (harness.stage.root(), &mut harness.stage);
        block(stage, root, Rect::new(0.0, 0.0, 160.0, 30.0), BLUE);
        let [scroller, column] = list(stage, Rect::new(0.0, 30.0, 60.0, 120.0))?;
        stage.set_background(scroller, ShapeDrawable::rounded(radius).with_fill(GREY))?;
        stage.tree.set_clip_to_outline(scroller, true)?;
        let cell = (rows(stage, column, 8)[1], Rect::new(0.0, 0.0, 40.0, 30.0));
        let photo = |stage: &mut Stage, (parent, place)| -> Result<NodeId> {
            let node = block(stage, parent, place, RED);
            stage.tree.set(node, prop::ELEVATION, elevation)?;
            Ok(stage.tree.set_name(node, "photo").map(|()| node)?)
        };
        let mut shown = photo(stage, cell)?;
        stage.update()?;
        stage.tree.set(scroller, prop::SCROLL_Y, 45.0)?;

        for place in [(root, Rect::new(90.0, 50.0, 150.0, 110.0)), cell] {
            let before = harness.picture()?;
            harness.stage.begin_transition(root, Transition::shared_element())?;
            harness.stage.tree.remove(shown)?;
            shown = photo(&mut harness.stage, place)?;
            assert_eq!(changed(&before, &harness.picture()?, 8), 0, "radius {radius}");

            harness.advance(ms(150))?;
            let (picture, inside) = (harness.picture()?, on_screen(&harness, shown).inset(-2.0));
            for (x, y) in [(inside.x0, inside.y0), (inside.x1, inside.y1)] {
                assert_eq!(picture.pixel(x as u32, y as u32), Some([255, 0, 0, 255]));
            }
            harness.advance(Duration::from_micros(149_900))?;
            let late = harness.picture()?;
            harness.advance(ms(1))?;
            assert!(!harness.stage.is_running());
            assert_eq!(changed(&late, &harness.picture()?, 8), 0, "radius {radius}");
        }
    }
    Ok(())
}

#[test]
fn a_shared_element_stays_under_a_bar_that_covers_it() -> Result<()> {
    let mut harness = harness();
    let (root, stage) = (harness.stage.root(), &mut harness.stage);
    let page = block(stage, root, Rect::new(0.0, 0.0, 80.0, 120.0), GREY);
    let photo = block(stage, page, Rect::new(10.0, 10.0, 50.0, 50.0), RED);
    block(stage, root, Rect::new(0.0, 0.0, 160.0, 30.0), BLUE.with_alpha(0.8));
    let before = harness.picture()?;
    harness.stage.begin_transition(root, Transition::shared_element())?;
    harness.stage.tree.append(root, photo)?;
    harness.stage.place(photo, Rect::new(90.0, 50.0, 150.0, 110.0))?;
    assert_eq!(changed(&before, &harness.picture()?, 1), 0);
    Ok(())
}

#[test]
fn rows_glide_when_one_is_removed_at_the_end_of_a_list_wherever_the_root_is() -> Result<()> {
    for depth in 0..4 {
        let mut harness = harness();
        let (root, stage) = (harness.stage.root(), &mut harness.stage);
        let [scroller, outer] = list(stage, Rect::new(0.0, 0.0, 160.0, 120.0))?;
        let group = column(stage, outer)?;
        let (inner, footer) = (rows(stage, group, 9), rows(stage, outer, 1)[0]);
        harness.advance(ms(0))?;
        harness
            .send(InputEvent::Wheel { position: (80.0, 20.0).into(), delta: (0.0, -5e3).into() })?;
        harness.settle(ms(2000))?;
        let before = harness.picture()?;

        let tops = |harness: &Harness<'_>| {
            [inner[6], inner[8], footer].map(|it| on_screen(harness, it).y0)
        };
        let mut last = tops(&harness);
        harness
            .stage
            .begin_transition([root, scroller, outer, group][depth], Transition::auto())?;
        harness.stage.tree.remove(inner[7])?;
        assert_eq!(changed(&before, &harness.picture()?, 1), 0, "depth {depth}");
        while harness.stage.is_running() {
            harness.advance(ms(10))?;
            let now = tops(&harness);
            assert!((-1e-3..2.0).contains(&(now[0] - last[0])), "depth {depth}: {now:?}");
            assert!((now[1] - 60.0).abs() < 1e-3 && (now[2] - 90.0).abs() < 1e-3, "{now:?}");
            last = now;
        }
        assert_eq!(last[0], 30.0);
    }
    Ok(())
}

#[test]
fn a_scroll_that_comes_with_no_change_of_layout_is_left_to_change_scroll() -> Result<()> {
    let mut harness = harness();
    let [scroller, column] = list(&mut harness.stage, Rect::new(0.0, 0.0, 160.0, 120.0))?;
    rows(&mut harness.stage, column, 9);
    harness.advance(ms(0))?;
    harness.stage.begin_transition(harness.stage.root(), Transition::auto())?;
    harness.stage.tree.set(scroller, prop::SCROLL_Y, 50.0)?;
    harness.advance(ms(0))?;
    assert_eq!(harness.stage.tree.get(scroller, prop::SCROLL_Y)?, 50.0);
    Ok(())
}

#[test]
fn a_container_transform_is_one_surface_whatever_its_colours_and_its_destination_do() -> Result<()>
{
    type Upset = fn(&mut Stage, [NodeId; 2]) -> Result<()>;
    let upsets: [Upset; 5] = [
        |_, _| Ok(()),
        |stage, _| stage.resize((260.0, 120.0)),
        |stage, [page, _]| Ok(stage.tree.set(page, prop::SCROLL_Y, 15.0)?),
        |stage, [page, _]| stage.animate(page, &Animator::new().to(prop::SCALE_X, 0.7)).map(drop),
        |stage, [_, dialog]| {
            stage.place(dialog, Rect::new(60.0, 10.0, 150.0, 80.0))?;
            stage.animate(dialog, &Animator::new().to(prop::SCALE_Y, 1.2)).map(drop)
        },
    ];
    for (index, upset) in upsets.into_iter().enumerate() {
        let [from, to] = [[1.0, 1.0], [0.5, 0.5], [0.3, 1.0], [1.0, 0.2], [0.8, 0.0]][index];
        let mut harness = harness();
        let (root, stage) = (harness.stage.root(), &mut harness.stage);
        let surface = |stage: &mut Stage, parent, place: Place, color| -> Result<NodeId> {
            let node = stage.add(parent, place)?;
            stage.set_background(node, ShapeDrawable::rounded(8.0).with_fill(color))?;
            Ok(stage.tree.set_name(node, "surface").map(|()| node)?)
        };
        let page = stage.add(root, LayoutParams::fill())?;
        let button =
            surface(stage, root, Rect::new(5.0, 85.0, 35.0, 115.0).into(), RED.with_alpha(from))?;
        harness.advance(ms(0))?;
        harness.stage.begin_transition(root, Transition::container_transform())?;
        harness.stage.tree.remove(button)?;
        let centred = LayoutParams::new(80.0, 60.0).with_gravity(Gravity::CENTER);
        let dialog = surface(&mut harness.stage, page, centred.into(), BLUE.with_alpha(to))?;
        harness.advance(ms(0))?;
        harness.advance(ms(16))?;
        upset(&mut harness.stage, [page, dialog])?;

        for _ in 0..14 {
            harness.advance(ms(20))?;
            let place = on_screen(&harness, dialog);
            assert_eq!(on_screen(&harness, button), place, "upset {index}");
            let [r, g, b, alpha] =
                harness.stage.tree.get(dialog, prop::BACKGROUND_COLOR)?.components;
            let got =
                harness.picture()?.pixel(place.center().x as u32, place.center().y as u32).unwrap();
            for (got, part) in got.into_iter().zip([r, g, b]) {
                let wanted = 255.0 * (part * alpha + 1.0 - alpha);
                assert!((f32::from(got) - wanted).abs() < 3.0, "upset {index}: {got}, {wanted}");
            }
        }
        harness.settle(ms(2000))?;
        assert_eq!(harness.stage.tree.node_count(), 3);
    }
    Ok(())
}
