//! Curves, forces, blends and paths against numbers that Android's own classes gave.

use rendernode_animation::{
    Animator, Blend, Fling, Interpolator, Keyframes, MotionPath, PathMotion, Spring,
};
use rendernode_tree::kurbo::PathEl;
use rendernode_tree::{Color, prop};
use serde_json::Value as Json;

use crate::support::{Rig, assert_near, cases, interpolator, list, ms, number, point};

fn columns<'a>(
    case: &'a Json,
    input: &str,
    output: &str,
) -> impl Iterator<Item = (f64, &'a Json)> + use<'a> {
    list(&case[input]).iter().map(number).zip(list(&case[output]))
}

fn spring(case: &Json) -> Spring {
    Spring::new(number(&case["stiffness"]) as f32, number(&case["dampingRatio"]) as f32).unwrap()
}

#[test]
fn interpolators() {
    for case in cases("interpolator") {
        let (kind, params) = (case["kind"].as_str().unwrap(), case["params"].as_object().unwrap());
        let extra = params.get("extraTension").map_or(1.5, number);
        let curve = match (kind, params.values().next().map(number)) {
            ("accelerate", Some(factor)) => Interpolator::accelerate(factor),
            ("decelerate", Some(factor)) => Interpolator::decelerate(factor),
            ("anticipate", Some(tension)) => Interpolator::anticipate(tension),
            ("overshoot", Some(tension)) => Interpolator::overshoot(tension),
            ("anticipateOvershoot", Some(tension)) => {
                Interpolator::anticipate_overshoot(tension, extra)
            }
            ("cycle", Some(cycles)) => Interpolator::cycle(cycles),
            _ => interpolator(&case["kind"]).unwrap(),
        };
        // Android's Material curves are tables of 201 points.
        let tolerance = if kind.contains("Out") { 5e-4 } else { 1e-5 };
        for (t, y) in columns(&case, "t", "y") {
            assert_near(curve.sample(t), number(y), tolerance, format_args!("{curve:?} at {t}"));
        }
    }
}

fn assert_states(case: &Json, state: impl Fn(f64) -> (f64, f64)) {
    for ((time, value), (_, velocity)) in
        columns(case, "ms", "value").zip(columns(case, "ms", "velocity"))
    {
        let got = state(time);
        for (got, wanted) in [(got.0, number(value)), (got.1, number(velocity))] {
            assert_near(got, wanted, 1e-3 + 1e-5 * wanted.abs(), format_args!("{case} at {time}"));
        }
    }
}

#[test]
fn spring_forces() {
    for case in cases("spring_force") {
        let [start, end, velocity] =
            ["start", "final", "startVelocity"].map(|key| number(&case[key]));
        assert_states(&case, |time| {
            let (offset, velocity) = spring(&case).state(start - end, velocity, ms(time));
            (end + offset, velocity)
        });
    }
}

#[test]
fn drag_forces() {
    for case in cases("drag_force") {
        let fling =
            Fling::new(number(&case["startVelocity"])).with_friction(number(&case["friction"]));
        assert_states(&case, |time| {
            let (distance, velocity) = fling.state(ms(time));
            (number(&case["start"]) + distance, velocity)
        });
    }
}

/// Plays a case frame by frame, and checks the frame in which it ends. `before` runs ahead of each.
fn assert_frames(
    case: &Json,
    animator: Animator,
    last_tolerance: f64,
    before: impl Fn(&mut Rig, f64),
) {
    let mut rig = Rig::new();
    rig.tree.set(rig.node, prop::TRANSLATION_X, number(&case["start"]) as f32).unwrap();
    rig.start(&animator.with_least_visible_change(number(&case["minVisibleChange"])));
    let (step, end) = (number(&case["frameMs"]), number(&case["endMs"]));
    for time in (0..=(end / step) as u32).map(|frame| f64::from(frame) * step) {
        before(&mut rig, time);
        let value = rig.x_at(time);
        assert_eq!(rig.animations.is_running(), time < end, "{case} at {time}");
        let Some(frame) = list(&case["frames"]).iter().find(|frame| number(&frame[0]) == time)
        else {
            continue;
        };
        let tolerance = |wanted: &Json| 0.01 + 1e-4 * number(wanted).abs();
        if time == end {
            assert_near(value, number(&frame[1]), tolerance(&frame[1]) + last_tolerance, case);
        } else {
            let velocity = rig.animations.velocity(rig.node, prop::TRANSLATION_X)[0];
            assert_near(
                value,
                number(&frame[1]),
                tolerance(&frame[1]),
                format_args!("{case} at {time}"),
            );
            assert_near(
                velocity,
                number(&frame[2]),
                tolerance(&frame[2]),
                format_args!("{case} at {time}"),
            );
        }
    }
}

#[test]
fn spring_animations() {
    for case in cases("spring_animation") {
        let toward = |end: &Json| {
            let animator = Animator::new().to(prop::TRANSLATION_X, number(end) as f32);
            animator
                .with_spring(spring(&case))
                .with_least_visible_change(number(&case["minVisibleChange"]))
        };
        let velocity = number(&case["startVelocity"]) as f32;
        let first = toward(&case["final"]).with_velocity(prop::TRANSLATION_X, velocity);
        assert_frames(&case, first, 0.0, |rig, time| {
            // Android takes a new target half-way through the frame, so that is when it is given.
            if case["retarget"]["beforeFrameAt"].as_f64() == Some(time) {
                rig.tick(time - number(&case["frameMs"]) / 2.0);
                rig.start(&toward(&case["retarget"]["final"]));
            }
        });
    }
}

#[test]
fn fling_animations() {
    for case in cases("fling_animation") {
        let [min, max] = [("min", f64::MIN), ("max", f64::MAX)]
            .map(|(key, none)| case[key].as_f64().unwrap_or(none));
        let fling =
            Fling::new(number(&case["startVelocity"])).with_friction(number(&case["friction"]));
        // Ours stops at the instant at which it is slow enough. Android's glides on to the end of
        // that frame, at a speed that covers three quarters of a least visible change in a frame.
        let last_step = 0.75 * number(&case["minVisibleChange"]) * number(&case["frameMs"]) / 16.0;
        assert_frames(
            &case,
            Animator::fling(prop::TRANSLATION_X, fling.with_bounds(min, max)),
            last_step,
            |_, _| {},
        );
    }
}

#[test]
fn colours() {
    let channels = |hex: &Json| {
        let [a, r, g, b] = u32::from_str_radix(hex.as_str().unwrap(), 16).unwrap().to_be_bytes();
        [r, g, b, a]
    };
    let colour = |hex| Color::new(channels(hex).map(|channel| f32::from(channel) / 255.0));
    for case in &cases("argb") {
        for (t, wanted) in columns(case, "t", "color") {
            let got = colour(&case["from"]).blend(&colour(&case["to"]), t);
            // Android does not premultiply, so between unequal alphas only its alpha counts.
            let skipped =
                if channels(&case["from"])[3] == channels(&case["to"])[3] { 0 } else { 3 };
            for (got, wanted) in got.components.into_iter().zip(channels(wanted)).skip(skipped) {
                assert_near(got * 255.0, wanted.into(), 1.0, format_args!("{case} at {t}"));
            }
        }
    }
}

#[test]
fn translucent_colours_blend_as_their_premultiplied_light_does() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let [from, to] = [(); 2].map(|()| {
            let alpha = [0.0, 1.0, random.f32()][random.usize(..3)];
            Color::new([random.f32(), random.f32(), random.f32(), alpha])
        });
        let light = |color: Color, i: usize| color.components[i].powf(2.2) * color.components[3];
        let t = random.f32();
        for i in 0..3 {
            let wanted = light(from, i) * (1.0 - t) + light(to, i) * t;
            let got = light(from.blend(&to, t.into()), i);
            assert_near(got, wanted.into(), 1e-5, format_args!("{from:?} to {to:?} at {t}"));
        }
    }
}

#[test]
fn keyframes() {
    fn check<T: Blend + Into<f64>>(case: &Json, convert: fn(f64) -> T, tolerance: f64) {
        let value = |frame: &Json| convert(number(&frame["value"]));
        let (first, rest) = list(&case["keyframes"]).split_first().unwrap();
        let keyframes = rest.iter().fold(Keyframes::new(0.0, value(first)), |keyframes, frame| {
            let curve = interpolator(&frame["interpolator"]).unwrap_or(Interpolator::LINEAR);
            keyframes.with_eased(number(&frame["fraction"]), value(frame), curve)
        });
        for (t, wanted) in columns(case, "t", "value") {
            assert_near(
                keyframes.sample(t),
                number(wanted),
                tolerance,
                format_args!("{case} at {t}"),
            );
        }
    }
    for case in cases("keyframes") {
        match case["type"] == "int" {
            true => check(&case, |value| value as i32, 1.0),
            false => check(&case, |value| value as f32, 1e-3),
        }
    }
}

#[test]
fn arcs() {
    for case in cases("arc_motion") {
        let [horizontal, vertical, max] = [0, 1, 2].map(|i| number(&case["angles"][i]));
        let motion = PathMotion::arc_with_angles(horizontal, vertical, max).unwrap();
        let path = motion.path(point(&case["from"]), point(&case["to"]));
        let PathEl::CurveTo(first, second, _) = path.elements()[1] else { panic!("{path:?}") };
        for (got, wanted) in
            [first.x, first.y, second.x, second.y].into_iter().zip(list(&case["control"]))
        {
            assert_near(got, number(wanted), 1e-2, &case);
        }
    }
}

#[test]
fn quarter_ellipses_are_followed_by_arc_length() {
    for case in cases("quarter_ellipse") {
        let vertical = case["mode"] == "startVertical";
        let motion =
            if vertical { PathMotion::vertical_first() } else { PathMotion::horizontal_first() };
        let path = MotionPath::new(&motion.path(point(&case["from"]), point(&case["to"]))).unwrap();
        for sample in list(&case["samples"]) {
            let got = path.point_at(number(&sample[0]));
            assert_near(got.x, number(&sample[1]), 0.1, sample);
            assert_near(got.y, number(&sample[2]), 0.1, sample);
        }
    }
}
