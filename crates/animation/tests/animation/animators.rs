//! Property animators: targets, taking over, sets, paths, frames and refusals.

use rendernode_animation::{
    Animator, Blend, Error, EventKind, Fling, Interpolator, Keyframes, MotionPath, PathMotion,
    Repeat, RepeatMode, Spring,
};
use rendernode_tree::kurbo::{Affine, BezPath, Point, Rect, Vec2};
use rendernode_tree::{Canvas, Content, Lanes, PropertyKey, Slot, Value, prop};

use crate::support::{Rig, assert_near, linear, ms};

/// Content whose every property is one stored value.
pub(crate) struct Dial(pub(crate) Lanes);

impl Content for Dial {
    fn record(&mut self, _: &mut Canvas<'_>) {}

    fn property(&self, _: PropertyKey, _: rendernode_tree::kurbo::Size) -> Option<Lanes> {
        Some(self.0)
    }

    fn set_property(&mut self, _: PropertyKey, value: Lanes) {
        self.0 = value;
    }
}

#[test]
fn the_end_value_is_the_target_from_the_start() {
    let mut rig = Rig::new();
    rig.start(&linear().between(prop::ALPHA, 0.3, 0.7));
    assert_eq!((rig.get(prop::ALPHA), rig.target(prop::ALPHA)), (0.3, 0.7));
    rig.tick(100);
    assert_eq!(rig.get(prop::ALPHA), 0.7);
    assert!(!rig.animations.is_running() && !rig.tree.is_held(rig.node, prop::ALPHA.key()));
}

#[test]
fn a_new_target_cancels_only_the_lanes_that_it_names() {
    let mut rig = Rig::new();
    let id = rig.start(&linear().to(prop::TRANSLATION, Vec2::new(100.0, 200.0)));
    rig.tick(25);
    rig.tree.set(rig.node, prop::TRANSLATION_X, 7.0).unwrap();
    rig.tick(50);
    assert_eq!(rig.get(prop::TRANSLATION), Vec2::new(7.0, 100.0));
    rig.tree.set(rig.node, prop::TRANSLATION_Y, 9.0).unwrap();
    rig.tick(75);
    assert_eq!(rig.get(prop::TRANSLATION), Vec2::new(7.0, 9.0));
    assert!(!rig.animations.contains(id));
}

#[test]
fn a_new_animator_takes_over_just_its_own_properties() {
    let mut rig = Rig::new();
    rig.start(&linear().to(prop::BOUNDS, Rect::new(100.0, 0.0, 300.0, 50.0)).to(prop::ALPHA, 0.0));
    rig.tick(50);
    rig.start(&linear().to(prop::POSITION, Point::ZERO));
    rig.tick(100);
    assert_eq!(rig.get(prop::BOUNDS), Rect::new(25.0, 0.0, 225.0, 50.0));
    assert_eq!(rig.get(prop::ALPHA), 0.0);
}

#[test]
fn a_target_set_before_an_animator_starts_does_not_cancel_it() {
    let mut rig = Rig::new();
    rig.start(&linear().to(prop::TRANSLATION_X, 100.0));
    rig.tree.set(rig.node, prop::TRANSLATION_X, 20.0).unwrap();
    rig.start(&linear().by(prop::TRANSLATION_X, 40.0));
    assert_eq!(rig.x_at(50), 40.0);
}

#[test]
fn cancelling_keeps_the_value_even_of_a_size_that_overshot_zero() {
    let mut rig = Rig::new();
    let shrink = linear().to(prop::BOUNDS, Rect::new(-80.0, 0.0, -80.0, 50.0));
    let id = rig.start(&shrink.with_interpolator(Interpolator::OVERSHOOT));
    rig.tick(50);
    rig.animations.cancel(&mut rig.tree, id);
    assert_eq!(rig.target(prop::BOUNDS), Rect::new(-90.0, 0.0, -90.0, 50.0));
}

#[test]
fn a_delayed_animator_leaves_the_property_alone_until_it_starts() {
    let mut rig = Rig::new();
    rig.start(&linear().between(prop::TRANSLATION_X, 50.0, 150.0).with_delay(ms(100)));
    assert_eq!([99, 100, 150].map(|time| rig.x_at(time)), [0.0, 50.0, 100.0]);
}

#[test]
fn each_step_of_a_sequence_sets_out_from_where_the_last_arrived() {
    let steps = [
        linear().to(prop::TRANSLATION, Vec2::new(100.0, 100.0)),
        linear().to(prop::TRANSLATION_X, 40.0),
        linear().by(prop::TRANSLATION_X, -40.0),
    ];
    let mut rig = Rig::new();
    let id = rig.start(&Animator::sequence(steps));
    assert_eq!(rig.target(prop::TRANSLATION), Vec2::new(0.0, 100.0));
    assert_eq!([50, 150, 250].map(|time| rig.x_at(time)), [50.0, 70.0, 20.0]);
    rig.animations.reverse(&mut rig.tree, id).unwrap();
    assert_eq!([350, 450, 500].map(|time| rig.x_at(time)), [70.0, 50.0, 0.0]);
    assert_eq!(rig.target(prop::TRANSLATION), Vec2::ZERO);
}

#[test]
fn a_set_can_span_nodes_and_outlives_one_of_them() {
    let mut rig = Rig::new();
    let other = rig.tree.add_child(rig.tree.root()).unwrap();
    let step = linear().to(prop::TRANSLATION_X, 100.0);
    let id = rig.start(&Animator::sequence([step.clone().on(other), step]));
    rig.tree.remove(other).unwrap();
    assert_eq!(rig.x_at(150), 50.0);
    rig.tree.remove(rig.node).unwrap();
    rig.tick(160);
    assert!(!rig.animations.contains(id) && !rig.animations.is_running());
}

#[test]
fn missing_keyframes_are_the_present_value() {
    let mut rig = Rig::new();
    rig.tree.set(rig.node, prop::TRANSLATION_X, 10.0).unwrap();
    rig.start(&linear().through(prop::TRANSLATION_X, &Keyframes::new(0.5, 50.0)));
    assert_eq!([25, 50, 75, 100].map(|time| rig.x_at(time)), [30.0, 50.0, 30.0, 10.0]);
}

#[test]
fn a_path_is_followed_by_length_and_in_the_parents_space() {
    let path = MotionPath::new(&BezPath::from_svg("M10,10 h30 v90").unwrap()).unwrap();
    let mut rig = Rig::new();
    rig.tree.set(rig.node, prop::POSITION, Point::new(10.0, 4.0)).unwrap();
    rig.start(
        &linear().along(prop::TRANSLATION, &path).along_y(prop::ROTATION, &path).in_parent_space(),
    );
    rig.tick(50);
    assert_eq!(
        (rig.get(prop::TRANSLATION), rig.get(prop::ROTATION)),
        (Vec2::new(30.0, 36.0), 40.0)
    );
    assert_near(path.point_at(1.25).y, 130.0, 1e-2, "past the end");
}

#[test]
fn a_pattern_is_turned_and_scaled_onto_the_move() {
    let motion = PathMotion::pattern(&BezPath::from_svg("M5,5 l10,10 l10,-10").unwrap()).unwrap();
    let path = MotionPath::new(&motion.path(Point::ZERO, Point::new(0.0, 100.0))).unwrap();
    assert!(path.point_at(0.5).distance(Point::new(-50.0, 50.0)) < 1e-3);
    assert!(PathMotion::pattern(&BezPath::from_svg("M0,0 h5 v5 z").unwrap()).is_err());
}

#[test]
fn a_half_turn_between_matrices_does_not_collapse() {
    let turned = Affine::rotate(3.0).then_translate(Vec2::new(10.0, 0.0));
    let middle = Affine::IDENTITY.blend(&turned, 0.5);
    let wanted = Affine::rotate(1.5).then_translate(Vec2::new(5.0, 0.0));
    for (got, wanted) in middle.as_coeffs().into_iter().zip(wanted.as_coeffs()) {
        assert_near(got, wanted, 1e-9, "half of a turn");
    }
    assert_eq!(Affine::IDENTITY.blend(&Affine::FLIP_X, 0.25), Affine::scale_non_uniform(0.5, 1.0));
}

#[test]
fn no_clip_blends_as_the_whole_node_and_is_restored() {
    let mut rig = Rig::new();
    rig.tree.set(rig.node, prop::CLIP_RECT, Some(Rect::new(0.0, 0.0, 20.0, 10.0))).unwrap();
    rig.start(&linear().to(prop::CLIP_RECT, None));
    rig.tick(50);
    assert_eq!(rig.get(prop::CLIP_RECT), Some(Rect::new(0.0, 0.0, 60.0, 30.0)));
    rig.tick(100);
    assert_eq!(rig.get(prop::CLIP_RECT), None);
}

#[test]
fn frames_change_exactly_on_time_and_loop_or_stay() {
    let frames = Animator::frames([30, 70, 100].map(ms));
    for (animator, wanted) in [
        (frames.clone(), [0.0, 0.0, 1.0, 2.0, 2.0, 2.0]),
        (frames.with_repeat(Repeat::Forever, RepeatMode::Restart), [0.0, 0.0, 1.0, 2.0, 0.0, 1.0]),
    ] {
        let mut rig = Rig::new();
        rig.tree.set_content(rig.node, Slot::Main, Dial(0.0_f32.to_lanes())).unwrap();
        rig.start(&animator);
        let shown = [0, 29, 30, 100, 200, 86_400_030].map(|time| {
            rig.tick(time);
            rig.get(prop::FRAME)
        });
        assert_eq!(shown, wanted);
    }
}

#[test]
fn a_change_of_duration_scale_reaches_running_animations() {
    let mut rig = Rig::new();
    rig.start(&linear().to(prop::TRANSLATION_X, 100.0));
    rig.start(
        &linear().to(prop::ROTATION, 360.0).with_repeat(Repeat::Forever, RepeatMode::Restart),
    );
    rig.tick(50);
    rig.animations.set_duration_scale(5.0).unwrap();
    assert_eq!(rig.x_at(100), 60.0);
    rig.animations.set_duration_scale(0.0).unwrap();
    assert_eq!(rig.x_at(100), 100.0);
    assert!(!rig.animations.is_running());
}

#[test]
fn a_paused_animation_needs_no_frames_but_can_be_sought() {
    let mut rig = Rig::new();
    let id = rig.start(&linear().to(prop::TRANSLATION_X, 100.0));
    rig.animations.pause(id);
    rig.animations.seek(&mut rig.tree, id, ms(100));
    assert_eq!(rig.x_at(500), 100.0);
    assert!(rig.animations.contains(id) && !rig.animations.is_running());
    rig.animations.seek(&mut rig.tree, id, ms(20));
    rig.animations.resume(id);
    assert_eq!(rig.x_at(505), 25.0);
}

#[test]
fn every_frame_rate_gives_the_same_values() {
    let animators = [
        Animator::new()
            .to(prop::TRANSLATION_X, 300.0)
            .with_spring(Spring::BOUNCY)
            .with_velocity(prop::TRANSLATION_X, -900.0),
        Animator::fling(prop::TRANSLATION_X, Fling::new(2000.0)),
        linear()
            .to(prop::TRANSLATION_X, 90.0)
            .with_duration(ms(130))
            .with_repeat(Repeat::Count(6), RepeatMode::Reverse),
    ];
    for animator in animators {
        let [slow, usual, fast] = [30, 60, 144].map(|rate| {
            let mut rig = Rig::new();
            rig.start(&animator);
            let values =
                (0..2 * rate).map(|frame| rig.x_at(f64::from(frame * 1000) / f64::from(rate)));
            values.collect::<Vec<_>>().into_iter().step_by(rate as usize / 6).collect::<Vec<_>>()
        });
        assert!(slow == usual && usual == fast, "{slow:?} {usual:?} {fast:?}");
    }
}

#[test]
fn what_is_refused_names_its_cause_and_changes_nothing() {
    let mut rig = Rig::new();
    rig.start(&linear().to(prop::TRANSLATION_X, 100.0));
    let stop = || linear().to(prop::TRANSLATION_X, 0.0);
    let refusals = [
        (stop().to(prop::ALPHA, f32::NAN), "alpha must be finite"),
        (stop().to(prop::BLUR, -1.0), "blur must not be negative"),
        (stop().to(prop::TEXT_SIZE, 9.0), "no content with the property `textSize`"),
        (stop().with_interpolator(Interpolator::overshoot(f64::NAN)), "interpolator"),
        (stop().through(prop::ALPHA, &Keyframes::new(f64::NAN, 0.0)), "keyframe"),
        (
            stop().with_spring(Spring::SMOOTH).with_velocity(prop::TRANSLATION_X, f32::INFINITY),
            "velocity",
        ),
        (Animator::together([stop()]).with_repeat(Repeat::Forever, RepeatMode::Restart), "repeats"),
        (Animator::fling(prop::TRANSLATION_X, Fling::new(9.0).with_friction(0.0)), "friction"),
    ];
    for (animator, cause) in refusals {
        let error = rig.animations.start(&mut rig.tree, rig.node, &animator).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert_eq!((rig.x_at(50), rig.target(prop::TRANSLATION_X)), (50.0, 100.0));

    let endless = Animator::together([stop().with_repeat(Repeat::Forever, RepeatMode::Restart)]);
    assert_eq!(
        rig.animations.start_reversed(&mut rig.tree, rig.node, &endless),
        Err(Error::Endless)
    );
    assert!(Spring::new(0.0, 1.0).is_err() && rig.animations.set_duration_scale(-1.0).is_err());
    assert!(Interpolator::cubic(2.0, 0.0, -1.0, 1.0).is_err());
    assert!(Interpolator::path(&BezPath::from_svg("M0,0 L1,0.5").unwrap()).is_err());
}

#[test]
fn a_curve_that_gives_nan_shows_the_last_good_value() {
    let mut rig = Rig::new();
    let broken = Interpolator::custom(|t| if (0.2..0.4).contains(&t) { f64::NAN } else { t });
    rig.start(&linear().to(prop::TRANSLATION_X, 100.0).with_interpolator(broken));
    assert_eq!([10, 30, 50].map(|time| rig.x_at(time)), [10.0, 10.0, 50.0]);
}

#[test]
fn a_blend_that_overflows_shows_the_last_good_value() {
    // The distance overflows in the first, and the step along it in the others.
    for (end, fraction) in [(3e38, 0.3), (1e30, 1e10), (1e10, 1e30)] {
        let mut rig = Rig::new();
        rig.tree.set(rig.node, prop::TRANSLATION_X, -end).unwrap();
        let wild = Interpolator::custom(move |t| if t == 0.0 { 0.0 } else { fraction });
        rig.start(&linear().to(prop::TRANSLATION_X, end).with_interpolator(wild));
        assert_eq!(rig.x_at(50), -end);
    }
}

#[test]
fn the_longest_times_do_not_overflow() {
    let far = std::time::Duration::MAX;
    let step = || linear().to(prop::TRANSLATION_X, 100.0);
    let long = || {
        step()
            .with_duration(far)
            .with_delay(far)
            .with_repeat(Repeat::Count(u32::MAX), RepeatMode::Reverse)
    };
    for animator in [
        long(),
        step().with_duration(far),
        Animator::sequence([long(), long(), long()]).with_delay(far),
    ] {
        let mut rig = Rig::new();
        let id = rig.start(&animator);
        assert_eq!(rig.x_at(1000).round(), 0.0);
        rig.animations.seek(&mut rig.tree, id, far);
        _ = rig.animations.reverse(&mut rig.tree, id);
        _ = rig.animations.start_reversed(&mut rig.tree, rig.node, &animator);
        rig.animations.tick(&mut rig.tree, far);
        assert!(rig.get(prop::TRANSLATION_X).is_finite());
    }
}

#[test]
fn a_delayed_animator_lets_the_running_one_go_on_until_it_begins() {
    for (delay, wanted) in [(50, [25.0, 25.0, 0.0]), (100, [25.0, 100.0, 50.0])] {
        let mut rig = Rig::new();
        let first = rig.start(&linear().to(prop::TRANSLATION_X, 100.0));
        let second = rig.start(&linear().to(prop::TRANSLATION_X, 0.0).with_delay(ms(delay)));
        [first, second].into_iter().for_each(|id| rig.animations.watch(id));
        assert_eq!([25, 100, 150].map(|time| rig.x_at(time)), wanted);
        rig.tick(200);
        let events: Vec<_> = std::iter::from_fn(|| rig.animations.poll_event()).collect();
        let kinds = |id| events.iter().filter(move |e| e.animation == id).map(|e| e.kind);
        assert!(kinds(second).eq([EventKind::Start, EventKind::End]));
        assert_eq!(kinds(first).any(|kind| kind == EventKind::Cancel), delay < 100);
    }
}
