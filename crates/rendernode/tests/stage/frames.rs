use rendernode::Error;
use rendernode::prelude::*;

use crate::{GPU, ms, square};

#[test]
fn a_click_begins_a_transition_whose_end_can_begin_the_next_in_the_same_frame() {
    let (mut stage, square) = square();
    stage.input.set_clickable(square, true);
    let mut corners = vec![Gravity::END | Gravity::BOTTOM, Gravity::END];
    let mut harness = Harness::new(stage, 120, 120, |stage, event| {
        let ended = matches!(event, Event::Transition(event) if event.kind == EventKind::End);
        if (ended || matches!(event, Event::Gesture(Gesture::Click { .. })))
            && let Some(corner) = corners.pop()
        {
            stage.begin_transition(stage.root(), Transition::change_bounds())?;
            stage.layout.edit_params(&stage.tree, square, |params| params.with_gravity(corner))?;
        }
        Ok(())
    })
    .unwrap();
    harness.click((10.0, 10.0)).unwrap();
    for (time, x, y) in [(150, 50.0, 0.0), (300, 100.0, 0.0), (450, 100.0, 50.0)] {
        harness.advance_to(ms(time)).unwrap();
        assert_eq!(harness.stage.tree.get(square, prop::POSITION), Ok(Point::new(x, y)));
    }
    assert_eq!(harness.settle(ms(1000)).unwrap(), ms(150));
}

#[test]
fn alarms_ring_at_their_own_times_however_large_the_step() {
    let mut rung = Vec::new();
    let mut stage = Stage::new();
    [ms(70), ms(5), ms(900)].into_iter().for_each(|time| stage.set_alarm(time));
    let mut harness = Harness::new(stage, 10, 10, |stage, event| {
        rung.extend(matches!(event, Event::Alarm(_)).then(|| (event, stage.now())));
        Ok(())
    })
    .unwrap();
    harness.advance(ms(500)).unwrap();
    assert_eq!((harness.stage.is_running(), harness.stage.next_alarm()), (false, Some(ms(900))));
    drop(harness);
    assert_eq!(rung, [5, 70].map(|time| (Event::Alarm(ms(time)), ms(time))));
}

#[test]
fn a_program_that_never_rests_is_reported_and_does_not_hang() {
    let (stage, _) = square();
    let mut harness = Harness::new(stage, 50, 50, |stage, _| {
        stage.set_alarm(Duration::ZERO);
        stage.begin_transition(stage.root(), Transition::none()).map(drop)
    })
    .unwrap();
    assert!(matches!(harness.settle(ms(100)), Err(Error::Restless(_))));
}

#[test]
fn a_drag_scrolls_a_list_and_flings_it() {
    let mut stage = Stage::new();
    let list = stage.add(stage.root(), LayoutParams::fill()).unwrap();
    stage.layout.set_container(&stage.tree, list, ScrollLayout::vertical()).unwrap();
    let page = stage.add(list, LayoutParams::wrap()).unwrap();
    stage.add(page, LayoutParams::new(100.0, 5000.0)).unwrap();
    let mut harness = Harness::new(stage, 100, 200, |_, _| Ok(())).unwrap();
    harness.drag((50.0, 150.0), (50.0, 50.0), ms(100)).unwrap();
    let scroll = |harness: &Harness<'_>| harness.stage.tree.get(list, prop::SCROLL_Y).unwrap();
    assert_eq!(scroll(&harness), 92.0, "the drag, less the slop");
    harness.settle(ms(5000)).unwrap();
    assert!((300.0..340.0).contains(&scroll(&harness)), "1000 px/s glide about 1000 / 4.2 px");
}

#[test]
fn a_refused_place_leaves_no_node() {
    let mut stage = Stage::new();
    assert!(stage.add(stage.root(), LayoutParams::new(f64::NAN, 1.0)).is_err());
    assert!(stage.add(None, Rect::new(0.0, 0.0, f64::INFINITY, 1.0)).is_err());
    assert_eq!(stage.tree.node_count(), 1);
}

#[test]
fn pictures_follow_the_scale_factor_and_a_still_frame_costs_nothing() {
    let harness = Harness::new(square().0, 30, 30, |_, _| Ok(())).unwrap();
    let mut harness = harness.with_gpu(GPU.clone()).with_scale_factor(2.0);
    let picture = harness.picture().unwrap();
    assert_eq!((picture.width(), picture.pixel(39, 39)), (60, Some([0, 0, 0, 255])));
    assert_eq!(picture.pixel(40, 40), Some([255; 4]));
    assert_eq!(harness.render().unwrap().stats().draw_calls, 0);
}

#[test]
fn a_node_passes_between_the_layout_and_the_program() {
    let (stage, square) = square();
    let mut harness = Harness::new(stage, 100, 100, |_, _| Ok(())).unwrap();
    let own = Rect::new(5.0, 5.0, 15.0, 15.0);
    harness.stage.place(square, own).unwrap();
    harness.stage.resize((200.0, 200.0)).unwrap();
    harness.advance(ms(0)).unwrap();
    assert_eq!(harness.stage.tree.get(square, prop::BOUNDS), Ok(own));

    harness.stage.place(square, LayoutParams::fill()).unwrap();
    harness.advance(ms(0)).unwrap();
    assert_eq!(harness.stage.tree.get(square, prop::SIZE), Ok(Size::new(200.0, 200.0)));
}

#[test]
fn clicks_carry_their_place_on_screen_and_wakes_reach_the_program() {
    let (mut stage, square) = square();
    stage.tree.set(square, prop::TRANSLATION_X, 50.0).unwrap();
    stage.input.set_clickable(square, true);
    stage.input.set_focus(square);
    let (mut clicks, mut wakes) = (Vec::new(), 0);
    let mut harness = Harness::new(stage, 100, 100, |_, event| {
        match event {
            Event::Gesture(Gesture::Click { position, .. }) => clicks.push(position),
            Event::Wake => wakes += 1,
            _ => {}
        }
        Ok(())
    })
    .unwrap();
    harness.click((55.0, 5.0)).unwrap();
    harness.press(Key::Enter).unwrap();
    harness.wake().unwrap();
    drop(harness);
    assert_eq!((clicks, wakes), (vec![Point::new(55.0, 5.0), Point::new(60.0, 10.0)], 1));
}
