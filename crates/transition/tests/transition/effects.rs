//! What each stock effect shows on the way.

use rendernode_animation::{Animator, PathMotion, Spring, Track, Tween, TweenLength};
use rendernode_input::hit_test;
use rendernode_transition::{Change, Edge, Effect, Reparent, Result, Tracks, Transition};
use rendernode_tree::kurbo::{Affine, Circle, Point, Rect, Vec2};
use rendernode_tree::{Color, NodeId, Value, prop};

use crate::support::{Rig, assert_near, assert_same_place, linear, ms, rect, warnings};

#[test]
fn nodes_leave_from_where_they_stood_whatever_layout_does_to_them() {
    let mut rig = Rig::new();
    let panel = rig.add(rig.root, "", [20, 40, 300, 300]);
    let nodes = [0, 60, 120].map(|y| rig.add(panel, "", [10, y, 200, 50]));
    let before = nodes.map(|node| rig.screen(node));
    rig.begin(Transition::together([Transition::slide(Edge::Left), Transition::change_bounds()]));
    rig.set_visible(nodes[0], false);
    rig.place(nodes[0], [0, 0, 0, 0]);
    rig.place(nodes[1], [10, 0, 200, 50]);
    rig.tree.remove(nodes[2]).unwrap();
    rig.frame(0);
    assert_eq!(
        nodes.map(|node| (rig.screen(node), rig.opacity(node))),
        before.map(|place| (place, Some(1.0)))
    );
    rig.place(nodes[0], [5, 5, 0, 0]);
    rig.frame(200);
    for index in [0, 2] {
        let place = rig.screen(nodes[index]);
        assert!(place.x0 < 0.0 && place.y0 == before[index].y0);
    }
    rig.settle();
}

#[test]
fn a_removed_node_is_drawn_where_it_was_among_its_siblings_whatever_happens_to_them() {
    let mut rig = Rig::new();
    let list = rig.add(rig.root, "", [0, 100, 200, 100]);
    let [a, b, c, d, e] = [0; 5].map(|_| rig.add(list, "", [0, 0, 200, 60]));
    rig.begin(linear(Transition::fade()));
    [b, c, e].into_iter().for_each(|row| rig.tree.remove(row).unwrap());
    assert_eq!(rig.frame(0).tree.painting_order(list), [a, b, c, d, e]);
    assert_eq!(rig.tree.children(list).collect::<Vec<_>>(), [a, d]);

    rig.set(list, prop::SCROLL_Y, 20.0);
    rig.set(list, prop::ALPHA, 0.5);
    assert_eq!((rig.frame(50).screen(b), rig.opacity(b)), (rect([0, 80, 200, 60]), Some(0.25)));
    rig.begin(linear(Transition::fade()));
    rig.tree.remove(a).and(rig.tree.remove(d)).unwrap();
    assert_eq!(rig.frame(50).tree.painting_order(list), [a, b, c, d, e]);
    rig.settle();
    assert_eq!(rig.tree.node_count(), 2);
}

#[test]
fn a_leaver_does_not_keep_its_old_parent_from_being_put_into_it() {
    let mut rig = Rig::new();
    let (root, outer) = (rig.root, rig.square(0, 0));
    let inner = rig.add(outer, "", [0, 0, 9, 9]);
    rig.begin(Transition::fade());
    rig.tree.detach(inner).unwrap();
    rig.frame(0).tree.append(root, inner).unwrap();
    assert_eq!(rig.tree.append(inner, outer), Ok(()));
    rig.settle();
    assert_eq!(rig.painted(), [root, inner, outer]);
}

#[test]
fn a_removed_node_is_seen_to_the_end_and_then_freed() {
    let mut rig = Rig::new();
    let node = rig.square(0, 0);
    let child = rig.add(node, "", [0, 0, 9, 9]);
    rig.begin(linear(Transition::fade()));
    rig.tree.remove(node).unwrap();
    assert_eq!(rig.frame(0).frame(75).opacity(child), Some(0.25), "faded once, with its parent");
    assert_eq!(hit_test(&rig.tree, (5.0, 5.0)).map(|hit| hit.node), Some(rig.root));
    assert_eq!(rig.frame(100).tree.node_count(), 1);
}

#[test]
fn what_was_not_on_screen_does_not_show_up_to_leave() {
    let mut rig = Rig::new();
    let hidden = rig.square(0, 0);
    let child = rig.add(hidden, "", [0, 0, 9, 9]);
    rig.set_visible(hidden, false);
    rig.begin(Transition::fade());
    rig.tree.remove(child).unwrap();
    assert!(!rig.frame(0).tree.contains(child));
}

#[test]
fn each_node_fades_in_to_its_own_alpha() {
    let mut rig = Rig::new();
    rig.begin(Transition::fade().with_spring(Spring::BOUNCY));
    let nodes = [0.0, 0.5, 1.0].map(|alpha| {
        let node = rig.square(0, 0);
        rig.set(node, prop::ALPHA, alpha);
        (node, alpha)
    });
    for time in (0..1500).step_by(20) {
        rig.frame(time);
        assert!(nodes.iter().all(|&(node, alpha)| rig.opacity(node) <= Some(alpha)));
    }
    assert!(nodes.iter().all(|&(node, alpha)| rig.opacity(node) == Some(alpha)));
}

#[test]
fn a_label_that_only_moves_keeps_its_size_to_the_last_bit() {
    for motion in [PathMotion::STRAIGHT, PathMotion::arc()] {
        let mut rig = Rig::new();
        let label = rig.square(0, 0);
        rig.set(label, prop::BOUNDS, Rect::from_origin_size((3.0, 7.0), (83.37, 19.0)));
        rig.tree.record(label, |canvas| _ = canvas.size()).unwrap();
        let size = rig.get(label, prop::SIZE);
        rig.tree.commit();
        rig.begin(Transition::change_bounds().with_path_motion(motion));
        rig.set(label, prop::POSITION, Point::new(291.0, 533.0));
        for time in (0..320).step_by(7) {
            assert_eq!(rig.frame(time).get(label, prop::SIZE), size);
            assert_eq!(
                rig.tree.commit().stats().lists_recorded,
                0,
                "so its text is not wrapped anew"
            );
        }
    }
}

#[test]
fn a_property_animation_moves_the_hit_area_and_a_tween_does_not() {
    let mut rig = Rig::new();
    let (tweened, animated) = (rig.square(0, 0), rig.square(0, 100));
    let tween =
        Tween::translate([TweenLength::ZERO; 2], [TweenLength::Pixels(200.0), TweenLength::ZERO]);
    rig.animations
        .start_tween(&mut rig.tree, tweened, &tween.with_duration(ms(300)).with_fill_after(true))
        .unwrap();
    rig.animations
        .start(&mut rig.tree, animated, &Animator::new().to(prop::TRANSLATION_X, 200.0))
        .unwrap();
    rig.settle();
    assert_eq!([tweened, animated].map(|node| rig.screen(node).x0), [200.0; 2]);
    let hits = [(25.0, 25.0), (225.0, 25.0), (25.0, 125.0), (225.0, 125.0)]
        .map(|at| hit_test(&rig.tree, at).unwrap().node);
    assert_eq!(hits, [tweened, rig.root, rig.root, animated]);
}

#[test]
fn both_corners_follow_an_arc() {
    let mut rig = Rig::new();
    let node = rig.square(0, 0);
    rig.begin(linear(Transition::change_bounds()).with_path_motion(PathMotion::vertical_first()));
    rig.place(node, [100, 100, 150, 150]);
    let (near, far) = (100.0 / 2.0_f64.sqrt(), 200.0 / 2.0_f64.sqrt());
    assert_same_place(
        rig.frame(0).frame(50).screen(node),
        Rect::new(100.0 - near, near, 250.0 - far, 50.0 + far),
        "half way",
    );
}

#[test]
fn transforms_scroll_and_clip_are_blended() {
    let mut rig = Rig::new();
    let node = rig.square(0, 0);
    rig.begin(linear(Transition::shared_element().with_child(Transition::change_scroll())));
    rig.set(node, prop::ROTATION, 180.0);
    rig.set(node, prop::SCALE, Vec2::new(3.0, 1.0));
    rig.set(node, prop::SCROLL_Y, 30.0);
    rig.set(node, prop::CLIP_RECT, Some(rect([10, 10, 10, 10])));
    rig.frame(0).frame(50);
    assert_same_place(rig.screen(node), rect([0, -25, 50, 100]), "a half turn does not collapse");
    assert_eq!(
        (rig.get(node, prop::SCROLL_Y), rig.get(node, prop::CLIP_RECT)),
        (15.0, Some(rect([5, 5, 30, 30])))
    );
    rig.settle();
}

#[test]
fn content_properties_are_shown_without_touching_their_targets() {
    let mut rig = Rig::new();
    let node = rig.square(0, 0);
    let offer = |size: f32, color: Color, matrix: Affine| {
        [
            (prop::TEXT_SIZE.key(), size.to_lanes()),
            (prop::TEXT_COLOR.key(), color.to_lanes()),
            (prop::IMAGE_MATRIX.key(), matrix.to_lanes()),
        ]
    };
    rig.offer(node, offer(10.0, Color::BLACK, Affine::IDENTITY));
    rig.begin(linear(Transition::together([
        Transition::change_text_size(),
        Transition::recolor(),
        Transition::change_image_transform(),
    ])));
    rig.offer(node, offer(30.0, Color::WHITE, Affine::scale(3.0)));
    while rig.tree.pop_layout_request().is_some() {}
    rig.frame(0).frame(50);
    assert_eq!(
        (rig.get(node, prop::TEXT_SIZE), rig.get(node, prop::IMAGE_MATRIX)),
        (20.0, Affine::scale(2.0))
    );
    assert_eq!(rig.get(node, prop::TEXT_COLOR).to_rgba8().r, 0xba);
    assert_eq!(rig.frame(100).tree.pop_layout_request(), None);
}

#[test]
fn white_stays_white_on_its_way_to_and_from_transparent() {
    type Start = fn(&mut Rig, NodeId, Color);
    fn animate(rig: &mut Rig, node: NodeId, animator: Animator) {
        rig.animations.start(&mut rig.tree, node, &animator).unwrap();
    }
    let starts: [Start; 4] = [
        |rig, node, to| animate(rig, node, Animator::new().to(prop::BACKGROUND_COLOR, to)),
        |rig, node, to| {
            let animator = Animator::new().to(prop::BACKGROUND_COLOR, to);
            animate(rig, node, animator.with_spring(Spring::BOUNCY));
        },
        |rig, node, to| {
            rig.begin(Transition::recolor());
            rig.set(node, prop::BACKGROUND_COLOR, to);
        },
        |rig, node, to| rig.set(node, prop::BACKGROUND_COLOR, to),
    ];
    for (first, second) in (0..3).flat_map(|first| (0..4).map(move |second| (first, second))) {
        let mut rig = Rig::new();
        let node = rig.square(0, 0);
        rig.offer(node, [(prop::BACKGROUND_COLOR.key(), Color::TRANSPARENT.to_lanes())]);
        starts[first](&mut rig, node, Color::WHITE);
        for time in (0..1000).step_by(10) {
            let [red, .., alpha] = rig.frame(time).get(node, prop::BACKGROUND_COLOR).components;
            assert!((1.0 - red) * alpha < 1e-3, "ways {first} and {second} at {time}");
            if time == 120 {
                starts[second](&mut rig, node, Color::TRANSPARENT);
                rig.frame(time);
            }
        }
    }
}

#[test]
fn a_reveal_grows_from_the_epicentre_to_the_farthest_corner() {
    let mut rig = Rig::new();
    rig.begin(linear(Transition::circular_reveal()).with_epicenter((100.0, 100.0)));
    let node = rig.add(rig.root, "", [100, 100, 60, 80]);
    assert_eq!(rig.frame(0).frame(50).get(node, prop::REVEAL), Some(Circle::new((0.0, 0.0), 50.0)));
    assert_eq!(rig.frame(100).get(node, prop::REVEAL), None);
}

/// A thumbnail in a small parent, and the parent that its header will be in.
fn gallery(rig: &mut Rig) -> (NodeId, NodeId) {
    let cell = rig.add(rig.root, "", [300, 500, 60, 60]);
    rig.set(cell, prop::ROTATION, 30.0);
    rig.set(cell, prop::SCALE, Vec2::new(0.5, 0.5));
    let thumbnail = rig.add(cell, "photo", [5, 5, 50, 50]);
    (thumbnail, rig.add(rig.root, "", [0, 20, 400, 200]))
}

#[test]
fn a_shared_element_is_whole_and_drawn_once_all_the_way() {
    for (same_node, transition) in
        [(false, Transition::auto()), (true, Transition::shared_element())]
    {
        let mut rig = Rig::new();
        let (thumbnail, page) = gallery(&mut rig);
        let before = rig.screen(thumbnail);
        rig.begin(transition);
        let header = if same_node { thumbnail } else { rig.create("photo", [0; 4]) };
        rig.tree.remove(rig.tree.parent(thumbnail).unwrap()).unwrap();
        rig.tree.append(page, header).unwrap();
        rig.place(header, [0, 0, 400, 200]);

        assert_same_place(rig.frame(0).screen(header), before, "the first frame");
        let mut time = 0;
        while rig.transitions.is_running() {
            assert_eq!((rig.seen("photo"), rig.opacity(header)), (vec![header], Some(1.0)));
            let center = rig.screen(header).center();
            assert_eq!(hit_test(&rig.tree, center).unwrap().node, header, "no parent clips it");
            time += 10;
            rig.frame(time);
        }
        assert_eq!(rig.screen(header), rect([0, 20, 400, 200]));
        rig.settle();
        assert_eq!(rig.tree.node_count(), 3);
    }
}

#[test]
fn a_traveller_goes_with_its_new_parent() {
    let mut rig = Rig::new();
    let (photo, page) = gallery(&mut rig);
    rig.begin(linear(Transition::change_transform()));
    rig.tree.append(page, photo).unwrap();
    rig.frame(0).frame(20).set(page, prop::SCROLL_Y, -100.0);
    rig.frame(20).frame(100).frame(169.9);
    assert_same_place(rig.screen(photo), rect([5, 125, 50, 50]), "just before it is lowered");
    rig.settle();
}

#[test]
fn the_overlay_can_be_declined() {
    for (reparent, starts_from_the_old_place) in
        [(Reparent::InPlace, true), (Reparent::Ignore, false)]
    {
        let mut rig = Rig::new();
        let (photo, page) = gallery(&mut rig);
        let before = rig.screen(photo);
        rig.begin(Transition::shared_element().with_reparent(reparent));
        rig.tree.append(page, photo).unwrap();
        assert_eq!(rig.frame(0).tree.drawn_parent(photo), Some(page));
        let wanted = if starts_from_the_old_place { before } else { rect([5, 25, 50, 50]) };
        assert_same_place(rig.screen(photo), wanted, format_args!("{reparent:?}"));
        rig.settle();
    }
}

#[test]
fn a_button_grows_into_a_dialog_and_back() {
    let mut rig = Rig::new();
    let (button, dialog) =
        (rig.add(rig.root, "", [320, 520, 60, 60]), rig.add(rig.root, "", [40, 120, 320, 300]));
    let text = rig.add(dialog, "", [20, 20, 100, 20]);
    for (node, color, radius) in [(button, Color::BLACK, 999.0_f32), (dialog, Color::WHITE, 10.0)] {
        rig.offer(
            node,
            [
                (prop::BACKGROUND_COLOR.key(), color.to_lanes()),
                (prop::CORNER_RADIUS.key(), radius.to_lanes()),
            ],
        );
        rig.tree.set_name(node, "compose").unwrap();
    }
    rig.set_visible(dialog, false);

    for (start, from, to) in [(0, button, dialog), (1000, dialog, button)] {
        let before = rig.screen(from);
        rig.begin(linear(Transition::container_transform()));
        rig.set_visible(from, false);
        rig.set_visible(to, true);
        rig.frame(start);
        let surfaces = rig.painted().into_iter().filter(|node| [button, dialog].contains(node));
        assert_eq!((rig.screen(to), surfaces.collect()), (before, vec![to, from]));
        assert_eq!(rig.opacity(text), Some(f32::from(from == dialog)));
        rig.frame(start + 50);
        for node in [button, dialog] {
            assert_eq!(
                (rig.screen(node), rig.get(node, prop::CORNER_RADIUS)),
                (rect([180, 320, 190, 180]), 20.0)
            );
        }
        assert_eq!((rig.opacity(from), rig.opacity(to)), (Some(0.0), Some(1.0)));
        rig.settle();
    }
}

/// Hops on the spot, twice, and also asks for something impossible.
struct Hop;

impl Effect for Hop {
    type Values = ();

    fn animate(&self, change: &Change<'_, ()>, tracks: &mut Tracks<'_>) -> Result<()> {
        if change.tree().parent(change.node()).is_some() {
            for (delay, height) in [(0, 40.0), (100, 8.0)] {
                let mut hop = Track::from_fn(change.node(), prop::TRANSLATION_Y, move |f| {
                    (height * 4.0 * f * (f - 1.0)) as f32
                });
                hop.set_delay(ms(delay));
                tracks.push(hop);
            }
            tracks.push(Track::new(change.node(), prop::TEXT_SIZE, 1.0, 2.0));
        }
        Ok(())
    }
}

#[test]
fn a_custom_effect_may_give_a_property_several_tracks_and_is_told_of_bad_ones() {
    let mut rig = Rig::new();
    let node = rig.square(0, 100);
    rig.begin(linear(Transition::custom(Hop)));
    let warned = warnings(|| _ = rig.frame(0));
    assert!(warned.len() == 1 && warned[0].contains("textSize"), "{warned:?}");
    for (time, y) in [(50, 60.0), (150, 92.0), (200, 100.0)] {
        assert_near(rig.frame(time).screen(node).y0, y, 1e-4, time);
    }
}
