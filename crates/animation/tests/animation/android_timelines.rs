//! Animators, sets and tweens against logs of Android's own classes.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use rendernode_animation::{
    AnimationId, Animations, Animator, EventKind, Repeat, RepeatMode, Tween, TweenLength,
};
use rendernode_tree::kurbo::Size;
use rendernode_tree::{Property, prop};
use serde_json::{Value as Json, json};

use crate::support::{Rig, assert_near, cases, interpolator, linear, list, ms, number, point};

fn repeat(case: &Json) -> (Repeat, RepeatMode) {
    let count = u32::try_from(case["repeatCount"].as_i64().unwrap());
    let mode =
        if case["repeatMode"] == "reverse" { RepeatMode::Reverse } else { RepeatMode::Restart };
    (count.map_or(Repeat::Forever, Repeat::Count), mode)
}

fn name(kind: EventKind) -> String {
    format!("{kind:?}").to_lowercase()
}

/// Makes the calls of one frame, and ticks. `started` gets each new animation.
fn play_frame(
    rig: &mut Rig,
    case: &Json,
    time: f64,
    animator: &Animator,
    id: &mut Option<AnimationId>,
    started: impl Fn(&mut Rig, AnimationId),
) {
    for action in list(&case["actions"]).iter().filter(|action| number(&action[0]) == time) {
        let action = action[1].as_str().unwrap();
        // Android makes these calls with its clock at `time`, and ours are made at the last tick.
        if matches!(action, "reverse" | "pause" | "resume" | "start") || action.starts_with("seek")
        {
            rig.tick(time);
        }
        let Rig { tree, animations, node } = rig;
        // An animator that Android has not started is one that we have not made.
        let fresh = id.is_none() && action != "cancel";
        if fresh {
            let start =
                if action == "reverse" { Animations::start_reversed } else { Animations::start };
            *id = Some(start(animations, tree, *node, animator).unwrap());
            started(rig, id.unwrap());
        }
        let (Rig { tree, animations, .. }, Some(id)) = (&mut *rig, *id) else { continue };
        match action {
            "start" | "reverse" if fresh || time == 0.0 => {}
            "start" => animations.restart(tree, id),
            "reverse" => animations.reverse(tree, id).unwrap(),
            "cancel" => animations.cancel(tree, id),
            "end" => animations.end(tree, id),
            "pause" => animations.pause(id),
            "resume" => animations.resume(id),
            seek => animations.seek(tree, id, ms(seek["seek:".len()..].parse::<f64>().unwrap())),
        }
    }
    rig.tick(time);
}

/// The events in order, and the last fraction of each frame. Android also repeats its updates.
fn digest(log: &[Json]) -> (Vec<(u64, String)>, BTreeMap<u64, f64>) {
    let time = |entry: &Json| entry[0].as_u64().unwrap();
    let events = log.iter().filter_map(|entry| Some((time(entry), entry[1].as_str()?.to_owned())));
    let updates = log.iter().filter_map(|entry| Some((time(entry), entry[1].as_f64()?)));
    (events.collect(), updates.collect())
}

#[test]
fn value_animators() {
    for case in cases("value_animator") {
        let (count, mode) = repeat(&case);
        let animator = Animator::new()
            .with_duration(ms(number(&case["duration"])))
            .with_delay(ms(number(&case["startDelay"])))
            .with_interpolator(interpolator(&case["interpolator"]).unwrap_or_default())
            .with_repeat(count, mode);
        let (mut rig, mut id) = (Rig::new(), None);
        rig.animations.set_duration_scale(number(&case["durationScale"])).unwrap();

        let heard = Rc::new(RefCell::new(Vec::new()));
        let listen = |rig: &mut Rig, id| {
            let (events, updates) = (Rc::clone(&heard), Rc::clone(&heard));
            rig.animations.listen(id, move |event, _, _| {
                if !matches!(event.kind, EventKind::Pause | EventKind::Resume) {
                    events.borrow_mut().push(json!(name(event.kind)));
                }
            });
            rig.animations
                .on_update(id, move |fraction, _, _| updates.borrow_mut().push(json!(fraction)));
        };
        let mut log = Vec::new();
        for time in
            (0..=number(&case["lastFrameAt"]) as u32).step_by(number(&case["frameMs"]) as usize)
        {
            play_frame(&mut rig, &case, time.into(), &animator, &mut id, listen);
            log.extend(heard.borrow_mut().drain(..).map(|entry| json!([time, entry])));
        }

        let ((events, mut fractions), (wanted_events, wanted)) =
            (digest(&log), digest(list(&case["log"])));
        assert_eq!(events, wanted_events, "{case}");
        if list(&case["actions"]).iter().any(|action| action[1] == "pause") {
            // The fraction that Android first reports on resuming, we report on pausing.
            let paused = fractions.remove(&50).unwrap();
            fractions.insert(125, paused);
        }
        assert!(fractions.keys().eq(wanted.keys()), "{fractions:?} in {case}");
        for (time, fraction) in fractions {
            assert_near(fraction, wanted[&time], 1e-5, format_args!("{case} at {time}"));
        }
    }
}

#[test]
fn animator_sets() {
    const PROPERTIES: [Property<f32>; 3] =
        [prop::TRANSLATION_X, prop::TRANSLATION_Y, prop::ROTATION];
    for case in cases("animator_set") {
        let [a, b, c] = [0, 1, 2].map(|i| {
            let [duration, delay] =
                ["duration", "startDelay"].map(|key| ms(number(&case["children"][i][key])));
            linear().between(PROPERTIES[i], 0.0, 1.0).with_duration(duration).with_delay(delay)
        });
        let (mut set, names) = match [0, 1].map(|i| case["rules"][i][1].as_str().unwrap()) {
            ["before", "before"] => (Animator::sequence([a, b, c]), ["a", "b", "c"]),
            ["with", "with"] => (Animator::together([a, b, c]), ["a", "b", "c"]),
            _ => (Animator::together([Animator::sequence([a, c]), b]), ["a", "c", "b"]),
        };
        if let Some((duration, curve)) =
            case["duration"].as_f64().zip(interpolator(&case["interpolator"]))
        {
            set = set.with_duration(ms(duration)).with_interpolator(curve);
        }
        let delay = ms(case["startDelay"].as_f64().unwrap_or(0.0));
        let (set, mut rig, mut id, mut events) =
            (set.with_delay(delay), Rig::new(), None, Vec::new());

        for frame in list(&case["frames"]) {
            play_frame(&mut rig, &case, number(&frame[0]), &set, &mut id, |rig, id| {
                rig.animations.watch(id);
                assert_eq!(
                    rig.animations.length(id).unwrap() + delay,
                    ms(number(&case["totalDuration"]))
                );
            });
            for (property, wanted) in PROPERTIES.into_iter().zip(&list(frame)[1..]) {
                assert_near(
                    rig.get(property),
                    number(wanted),
                    1e-4,
                    format_args!("{frame} of {case}"),
                );
            }
            while let Some(event) = rig.animations.poll_event() {
                events.push(json!([
                    frame[0],
                    event.child.map_or("set", |i| names[i]),
                    name(event.kind)
                ]));
            }
        }
        assert_eq!(events, list(&case["events"]), "{case}");
    }
}

/// Android starts each round of a tween in the frame after the last one ended, and ours follow each
/// other at once. So each of its frames is compared with the same moment of the same round.
#[test]
fn tween_timelines() {
    for case in cases("tween_timeline") {
        let flag = |key: &str| case[key].as_bool().unwrap();
        let ((count, mode), duration) = (repeat(&case), number(&case["duration"]));
        // Android spends a frame on each round of no length, and we spend none on them all.
        let instant_rounds = duration == 0.0 && count != Repeat::Count(0);
        let period = if duration == 0.0 { 0.0 } else { duration + number(&case["startOffset"]) };
        // From a quarter, so that fraction 0 differs from nothing applied, and likewise at the end.
        let tween = Tween::alpha(0.25, 0.75)
            .with_duration(ms(duration))
            .with_start_offset(ms(number(&case["startOffset"])))
            .with_interpolator(interpolator(&case["interpolator"]).unwrap_or_default())
            .with_fill_enabled(flag("fillEnabled"))
            .with_fill_before(flag("fillBefore"))
            .with_fill_after(flag("fillAfter"))
            .with_repeat(count)
            .with_repeat_mode(mode);
        let mut rig = Rig::new();
        let id = rig.animations.start_tween(&mut rig.tree, rig.node, &tween).unwrap();
        rig.animations.watch(id);

        let (mut round, mut round_began, mut ended) = (0.0, None, false);
        for frame in list(&case["frames"]) {
            let (time, context) = (number(&frame[0]), format!("{frame} of {case}"));
            let within = time - *round_began.get_or_insert(time);
            let happens = |what: &str| list(&case["events"]).contains(&json!([frame[0], what]));
            if case["cancelBeforeFrameAt"].as_f64() == Some(time) {
                rig.animations.cancel(&mut rig.tree, id);
            }
            // A round's first instant is the last of the one before: look a microsecond later.
            rig.tick(
                round * period
                    + within.clamp(if round > 0.0 { 1e-3_f64.min(period) } else { 0.0 }, period),
            );

            let events: Vec<_> =
                std::iter::from_fn(|| rig.animations.poll_event()).map(|e| name(e.kind)).collect();
            let wanted: Vec<_> =
                ["start", "repeat", "end"].into_iter().filter(|what| happens(what)).collect();
            if instant_rounds {
                assert_eq!(events.join(" "), if time == 0.0 { "start end" } else { "" });
                continue;
            }
            assert!(
                events.iter().filter(|&event| event != "cancel").eq(wanted),
                "{events:?}: {context}"
            );

            // The view drops a finished tween unless it fills after, which the log leaves out.
            ended |= happens("end");
            let dropped = ended && !flag("fillAfter");
            let between_frames = happens("repeat") && within > period;
            match frame[1].as_f64().filter(|_| !dropped) {
                Some(fraction) => assert_near(
                    rig.get(prop::ANIMATION_ALPHA),
                    0.25 + fraction / 2.0,
                    1e-5,
                    context,
                ),
                // That frame lies past the end of its round, where we have no time to show.
                None if between_frames => {}
                None => assert_eq!(rig.get(prop::ANIMATION_ALPHA), 1.0, "{context}"),
            }
            if happens("repeat") {
                (round, round_began) = (round + 1.0, None);
            }
        }
    }
}

fn tween(json: &Json) -> Tween {
    let length = |key: &str| match (json[key][0].as_str().unwrap(), number(&json[key][1])) {
        ("abs", pixels) => TweenLength::Pixels(pixels),
        ("self", fraction) => TweenLength::OfSelf(fraction),
        (_, fraction) => TweenLength::OfParent(fraction),
    };
    let (get, pivot) = (|key: &str| number(&json[key]), || ["pivotX", "pivotY"].map(length));
    match json["kind"].as_str().unwrap() {
        "alpha" => Tween::alpha(get("from") as f32, get("to") as f32),
        "rotate" => Tween::rotate(get("from"), get("to"), pivot()),
        "scale" => Tween::scale((get("fromX"), get("fromY")), (get("toX"), get("toY")), pivot()),
        _ => Tween::translate(["fromX", "fromY"].map(length), ["toX", "toY"].map(length)),
    }
}

fn timed(mut tween: Tween, json: &Json) -> Tween {
    if let Some(duration) = json["duration"].as_f64() {
        tween = tween.with_duration(ms(duration));
    }
    if let Some(curve) = interpolator(&json["interpolator"]) {
        tween = tween.with_interpolator(curve);
    }
    tween.with_start_offset(ms(json["startOffset"].as_f64().unwrap_or(0.0)))
}

#[test]
fn tween_transforms() {
    for case in cases("tween_transform") {
        let mut children = list(&case["animations"]).iter().map(|json| timed(tween(json), json));
        let whole = match case["set"]["shareInterpolator"].as_bool() {
            Some(shares) => {
                timed(Tween::set(children).with_shared_interpolator(shares), &case["set"])
            }
            None => children.next().unwrap(),
        };
        let mut rig = Rig::new();
        for (node, key) in [(rig.node, "size"), (rig.tree.root(), "parentSize")] {
            rig.tree
                .set(node, prop::SIZE, Size::from(<(f64, f64)>::from(point(&case[key]))))
                .unwrap();
        }
        // The log goes on past the end, where a view shows a tween only if it fills after.
        rig.animations.start_tween(&mut rig.tree, rig.node, &whole.with_fill_after(true)).unwrap();
        for frame in list(&case["frames"]) {
            rig.tick(number(&frame[0]));
            assert_near(rig.get(prop::ANIMATION_ALPHA), number(&frame[1]), 1e-4, frame);
            let [a, b, c, d, x, y] = rig.get(prop::ANIMATION_MATRIX).as_coeffs();
            for (index, got) in [a, c, x, b, d, y].into_iter().enumerate() {
                assert_near(
                    got,
                    number(&frame[2][index]),
                    if index % 3 == 2 { 1e-2 } else { 1e-4 },
                    frame,
                );
            }
        }
    }
}
