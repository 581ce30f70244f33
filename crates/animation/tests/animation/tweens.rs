//! What a tween does to its node.

use rendernode_animation::{Interpolator, Repeat, Tween, TweenLength};
use rendernode_tree::kurbo::{Affine, Size};
use rendernode_tree::{Visibility, prop};

use crate::support::{Rig, ms};

fn start_slide(rig: &mut Rig, fill_after: bool) {
    let slide = Tween::translate(
        [TweenLength::ZERO; 2],
        [TweenLength::OfSelf(1.0), TweenLength::OfParent(1.0)],
    );
    let slide = slide.with_duration(ms(100)).with_interpolator(Interpolator::LINEAR);
    rig.animations
        .start_tween(&mut rig.tree, rig.node, &slide.with_fill_after(fill_after))
        .unwrap();
}

#[test]
fn it_is_dropped_at_its_end_unless_it_fills_after() {
    for (fill_after, kept) in [(false, Affine::IDENTITY), (true, Affine::translate((100.0, 300.0)))]
    {
        let mut rig = Rig::new();
        start_slide(&mut rig, fill_after);
        assert_eq!(rig.x_at(100), 0.0);
        assert_eq!(rig.get(prop::ANIMATION_MATRIX), kept);
        rig.animations.start_tween(&mut rig.tree, rig.node, &Tween::alpha(0.0, 1.0)).unwrap();
        assert_eq!(rig.get(prop::ANIMATION_MATRIX), Affine::IDENTITY, "the next tween replaces it");
    }
}

#[test]
fn its_lengths_follow_a_later_layout() {
    let mut rig = Rig::new();
    start_slide(&mut rig, false);
    rig.tree.set(rig.node, prop::SIZE, Size::new(40.0, 40.0)).unwrap();
    rig.tick(50);
    assert_eq!(rig.get(prop::ANIMATION_MATRIX), Affine::translate((20.0, 150.0)));
}

#[test]
fn a_hidden_node_is_drawn_until_it_ends() {
    let mut rig = Rig::new();
    start_slide(&mut rig, false);
    rig.tree.set_visibility(rig.node, Visibility::Gone).unwrap();
    let drawn = [99, 100].map(|time| {
        rig.tick(time);
        rig.tree.style(rig.node).unwrap().drawn
    });
    assert_eq!(drawn, [true, false]);
}

#[test]
fn a_removed_node_is_drawn_until_it_ends_and_is_then_freed() {
    let mut rig = Rig::new();
    start_slide(&mut rig, true);
    rig.tree.remove(rig.node).unwrap();
    rig.tick(99);
    assert_eq!(rig.tree.drawn_parent(rig.node), Some(rig.tree.root()));
    rig.tick(100);
    assert_eq!(rig.tree.node_count(), 1);
}

#[test]
fn it_ends_with_the_parent_of_its_node() {
    let mut rig = Rig::new();
    let parent = rig.tree.add_child(rig.tree.root()).unwrap();
    rig.tree.append(parent, rig.node).unwrap();
    start_slide(&mut rig, false);
    rig.tree.remove(parent).unwrap();
    rig.tick(1);
    assert!(rig.tree.node_count() == 1 && !rig.animations.is_running());
}

#[test]
fn one_that_never_ends_does_not_keep_a_removed_node() {
    let mut rig = Rig::new();
    let spin = Tween::rotate(0.0, 360.0, TweenLength::CENTER).with_duration(ms(100));
    rig.animations
        .start_tween(&mut rig.tree, rig.node, &spin.with_repeat(Repeat::Forever))
        .unwrap();
    rig.tree.remove(rig.node).unwrap();
    rig.tick(1);
    assert!(rig.tree.node_count() == 1 && !rig.animations.is_running());
}
