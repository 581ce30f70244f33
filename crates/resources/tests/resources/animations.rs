//! Interpolators, tweens, animators and frame lists.

use std::time::Duration;

use rendernode_animation::{Animations, Interpolator};
use rendernode_resources::{Resources, start_frame_animations};
use rendernode_tree::kurbo::{Point, Vec2};
use rendernode_tree::{Color, Property, Value, prop};

use crate::support::{Screen, assert_reports, folder};

/// A view of 100x50 at (20, 30), on a screen of 400x600, at a density of 2.
const MAIN: &str = "<View android:id='@+id/v' android:background='#000'
    android:layout_width='50dp' android:layout_height='25dp'
    android:layout_marginLeft='10dp' android:layout_marginTop='15dp'/>";

struct Player {
    resources: Resources,
    screen: Screen,
    animations: Animations,
}

impl Player {
    fn start(name: &str, files: &[(&str, &str)]) -> Self {
        let files = [files, &[("layout/main.xml", MAIN)]].concat();
        let resources = folder(&files).with_density(2.0).unwrap();
        let (mut screen, mut animations) = (Screen::of(&resources), Animations::new());
        let node = screen.node("v");
        resources.animate(name, &mut screen.tree, &mut animations, node).unwrap();
        Self { resources, screen, animations }
    }

    fn of(xml: &str) -> Self {
        Self::start("it", &[("anim/it.xml", &xml.replace("LINEAR", LINEAR))])
    }

    fn at<T: Value>(&mut self, millis: u64, property: Property<T>) -> T {
        self.animations.tick(&mut self.screen.tree, Duration::from_millis(millis));
        self.screen.get("v", property)
    }

    /// Where the tween draws a point of the view.
    fn draws(&mut self, millis: u64, point: (f64, f64)) -> (f64, f64) {
        (self.at(millis, prop::ANIMATION_MATRIX) * Point::from(point)).round().into()
    }
}

const LINEAR: &str = "android:interpolator='@android:anim/linear_interpolator'";

#[track_caller]
fn assert_same_curve(found: &Interpolator, expected: &Interpolator, name: &str) {
    for t in (0..=20).map(|step| f64::from(step) / 20.0) {
        assert!((found.sample(t) - expected.sample(t)).abs() < 1e-4, "{name} at {t}");
    }
}

#[test]
fn every_interpolator_element_reads_its_parameters() {
    let cases = [
        ("accelerateInterpolator android:factor='2'", Interpolator::accelerate(2.0)),
        ("decelerateInterpolator", Interpolator::DECELERATE),
        ("anticipateInterpolator android:tension='1'", Interpolator::anticipate(1.0)),
        ("overshootInterpolator android:tension='5'", Interpolator::overshoot(5.0)),
        (
            "anticipateOvershootInterpolator android:extraTension='3'",
            Interpolator::anticipate_overshoot(2.0, 3.0),
        ),
        ("cycleInterpolator android:cycles='7'", Interpolator::cycle(7.0)),
        (
            "pathInterpolator android:controlX1='.5' android:controlY1='0'",
            Interpolator::accelerate(1.0),
        ),
        ("pathInterpolator android:pathData='M0,0 C.4,0 .2,1 1,1'", Interpolator::FAST_OUT_SLOW_IN),
    ];
    for (element, expected) in cases {
        let resources = folder(&[("interpolator/it.xml", format!("<{element}/>"))]);
        assert_same_curve(&resources.interpolator("it").unwrap(), &expected, element);
        assert_reports(resources.check(), &[]);
    }
}

#[test]
fn the_framework_interpolators_are_built_in() {
    let resources = folder(&[("layout/main.xml", MAIN)]);
    let cases = [
        ("interpolator/accelerate_cubic", Interpolator::accelerate(1.5)),
        ("interpolator/decelerate_quint", Interpolator::decelerate(2.5)),
        ("interpolator/fast_out_slow_in", Interpolator::FAST_OUT_SLOW_IN),
        ("interpolator/fast_out_linear_in", Interpolator::FAST_OUT_LINEAR_IN),
        ("interpolator/linear_out_slow_in", Interpolator::LINEAR_OUT_SLOW_IN),
        ("interpolator/fast_out_extra_slow_in", Interpolator::fast_out_extra_slow_in()),
        ("interpolator/anticipate_overshoot", Interpolator::ANTICIPATE_OVERSHOOT),
        ("anim/accelerate_decelerate_interpolator", Interpolator::ACCELERATE_DECELERATE),
        ("anim/decelerate_interpolator", Interpolator::DECELERATE),
        ("anim/bounce_interpolator", Interpolator::BOUNCE),
    ];
    for (name, expected) in cases {
        let found = resources.interpolator(&format!("@android:{name}")).unwrap();
        assert_same_curve(&found, &expected, name);
    }
}

#[test]
fn the_framework_animations_are_built_in() {
    assert_eq!(Player::start("@android:anim/fade_in", &[]).at(250, prop::ANIMATION_ALPHA), 0.75);
    assert_eq!(Player::start("@android:anim/fade_out", &[]).at(200, prop::ANIMATION_ALPHA), 0.75);
    assert_eq!(Player::start("@android:animator/fade_in", &[]).at(200, prop::ALPHA), 0.25);
    let mut slide = Player::start("@android:anim/slide_in_left", &[]);
    assert_eq!(slide.draws(200, (0.0, 0.0)), (-100.0, 0.0));
    assert_eq!(slide.at(200, prop::ANIMATION_ALPHA), 0.5);
}

#[test]
fn tween_lengths_are_pixels_or_shares_of_self_or_parent() {
    let mut moved = Player::of(
        "<translate android:fromXDelta='10' android:toXDelta='50%p' android:fromYDelta='4dp'
            android:toYDelta='-100%' android:duration='100' android:fillAfter='true' LINEAR/>",
    );
    assert_eq!([0, 500].map(|at| moved.draws(at, (0.0, 0.0))), [(10.0, 8.0), (200.0, -50.0)]);

    let mut scaled = Player::of(
        "<scale android:fromXScale='2' android:fromYScale='50%p' android:pivotX='100%'
            android:duration='100' LINEAR/>",
    );
    assert_eq!([0, 50].map(|at| scaled.draws(at, (0.0, 50.0))), [(-100.0, 300.0), (0.0, 150.0)]);
}

#[test]
fn a_tween_set_passes_its_timing_on() {
    let mut player = Player::of(
        "<set android:duration='100' android:startOffset='100' android:shareInterpolator='false'>
            <rotate android:toDegrees='180' android:pivotX='50%' android:pivotY='50%' LINEAR/>
            <alpha android:toAlpha='0' android:repeatCount='infinite' android:repeatMode='reverse'
                android:interpolator='@android:interpolator/accelerate_quad'/>
            <wobble/>
        </set>",
    );
    assert_eq!(player.draws(150, (100.0, 25.0)), (50.0, 75.0));
    assert_eq!([150, 400].map(|at| player.at(at, prop::ANIMATION_ALPHA)), [0.75, 1.0]);
    assert_reports(player.resources.take_warnings(), &[("it.xml", 5, "`<wobble>`")]);
}

#[test]
fn a_sequence_keeps_the_time_of_what_it_cannot_animate() {
    let mut player = Player::of(
        "<set android:ordering='sequentially'>
            <objectAnimator android:propertyName='glow' android:valueTo='1' android:duration='100'/>
            <objectAnimator android:propertyName='translationX' android:valueTo='50dp' LINEAR
                android:startOffset='100' android:repeatCount='1' android:repeatMode='reverse'/>
        </set>",
    );
    assert_eq!(
        [200, 350, 500, 800].map(|at| player.at(at, prop::TRANSLATION_X)),
        [0.0, 50.0, 100.0, 0.0]
    );
    assert_reports(player.resources.take_warnings(), &[("it.xml", 2, "`glow`")]);
}

#[test]
fn keyframes_without_fractions_are_spread_evenly() {
    let mut player = Player::of(
        "<objectAnimator android:duration='400' LINEAR>
            <propertyValuesHolder android:propertyName='x'>
                <keyframe/><keyframe android:value='120'/>
                <keyframe android:fraction='.5' android:value='60'/><keyframe android:value='220'/>
            </propertyValuesHolder>
            <propertyValuesHolder android:propertyName='translationY' android:valueTo='40'/>
        </objectAnimator>",
    );
    let expected = [(0.0, 0.0), (100.0, 10.0), (40.0, 20.0), (200.0, 40.0)].map(Vec2::from);
    assert_eq!([0, 100, 200, 400].map(|at| player.at(at, prop::TRANSLATION)), expected);
    assert_reports(player.resources.take_warnings(), &[]);
}

#[test]
fn an_animator_follows_a_path_or_blends_colours() {
    let mut player = Player::of(
        "<objectAnimator android:pathData='M20,30 h100 v100' android:duration='200' LINEAR
            android:propertyXName='x' android:propertyYName='y'/>",
    );
    assert_eq!(player.at(150, prop::TRANSLATION).round(), Vec2::new(100.0, 50.0));

    let mut player = Player::of(
        "<objectAnimator android:propertyName='backgroundColor' android:valueTo='#fff'/>",
    );
    // Half way at a gamma of 2.2.
    assert_eq!(player.at(150, prop::BACKGROUND_COLOR).to_rgba8().r, 186);
}

#[test]
fn a_value_animator_gives_its_values() {
    let resources = folder(&[
        (
            "animator/count.xml",
            "<animator android:valueFrom='1.9' android:valueTo='9' android:valueType='intType'/>",
        ),
        ("animator/tint.xml", "<animator android:valueFrom='#000' android:valueTo='#fff'/>"),
    ]);
    assert_eq!(resources.value_animator::<f32>("count").unwrap().0.sample(0.5), 5.0);
    let (tints, _) = resources.value_animator::<Color>("tint").unwrap();
    assert_eq!(tints.sample(1.0).to_rgba8(), Color::WHITE.to_rgba8());
    assert_reports(resources.check(), &[]);
}

#[test]
fn animation_lists_loop_unless_they_are_one_shot() {
    for (one_shot, expected) in [(false, [0.0, 1.0, 0.0]), (true, [0.0, 1.0, 1.0])] {
        let list = format!(
            "<animation-list android:oneshot='{one_shot}'>
                <item android:duration='100' android:drawable='@android:color/black'/>
                <item android:duration='50'><shape/></item>
            </animation-list>"
        );
        let main = "<ImageView FILL android:id='@+id/v' android:src='@drawable/list'/>";
        let resources = folder(&[("layout/main.xml", main), ("drawable/list.xml", &list)]);
        let (mut screen, mut animations) = (Screen::of(&resources), Animations::new());
        let root = screen.tree.root();
        assert_eq!(
            start_frame_animations(&mut screen.tree, &mut animations, root).unwrap().len(),
            1
        );
        let mut player = Player { resources, screen, animations };
        assert_eq!([99, 100, 160].map(|at| player.at(at, prop::FRAME)), expected);
    }
}

#[test]
fn curves_that_cannot_be_followed_are_reported() {
    let resources = folder(&[
        ("interpolator/a.xml", "<pathInterpolator android:pathData='M0,0 L2,2'/>"),
        ("interpolator/b.xml", "<pathInterpolator android:pathData='M0,0 L1e99,1'/>"),
        ("interpolator/c.xml", "<accelerateInterpolator android:factor='-1'/>"),
        ("interpolator/d.xml", "<pathInterpolator android:controlX1='1'/>"),
    ]);
    let expected = [
        ("a.xml", 1, "must"),
        ("b.xml", 1, "finite"),
        ("c.xml", 1, "finite"),
        ("d.xml", 1, "controlY1"),
    ];
    assert_reports(resources.check(), &expected);
    assert!(resources.interpolator("a").is_err());
}
