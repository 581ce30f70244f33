//! Transitions against numbers that Android's own classes gave.

use rendernode_animation::Interpolator;
use rendernode_transition::{Edge, Interruption, Propagation, Transition};
use rendernode_tree::kurbo::{Point, Rect};
use rendernode_tree::{NodeId, Visibility, prop};
use serde_json::{Value as Json, json};

use crate::support::{Rig, assert_near, ms};

fn cases(name: &str) -> Vec<Json> {
    let path = format!("{}/tests/fixtures/{name}.jsonl", env!("CARGO_MANIFEST_DIR"));
    let lines = std::fs::read_to_string(path).unwrap();
    let cases: Vec<_> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(!cases.is_empty());
    cases
}

fn number(json: &Json) -> f64 {
    json.as_f64().unwrap()
}

fn list(json: &Json) -> &[Json] {
    json.as_array().unwrap()
}

fn edges(json: &Json) -> Rect {
    Rect::new(number(&json[0]), number(&json[1]), number(&json[2]), number(&json[3]))
}

fn edge(name: &Json, right_to_left: bool) -> Edge {
    match name.as_str().unwrap() {
        "left" => Edge::Left,
        "top" => Edge::Top,
        "right" => Edge::Right,
        "start" => Edge::start(right_to_left),
        "end" => Edge::end(right_to_left),
        _ => Edge::Bottom,
    }
}

fn epicenter(case: &Json) -> Option<Point> {
    case.get("epicenter").map(|rect| edges(rect).center())
}

#[test]
fn propagations() {
    for case in cases("side_propagation").into_iter().chain(cases("circular_propagation")) {
        let side = case.get("side").map(|side| edge(side, case["rtl"] == true));
        let propagation = side
            .map_or(Propagation::CIRCULAR, Propagation::side)
            .with_speed(number(&case["speed"]));
        let root = edges(&case["root"]);
        let center = edges(&case["view"]).center() + root.origin().to_vec2();
        let delay = propagation.delay(
            root,
            epicenter(&case).unwrap_or(root.center()),
            center,
            case["appearing"] == true,
        );
        assert_near(
            delay * case["duration"].as_f64().unwrap_or(300.0),
            number(&case["delay"]),
            1.0,
            &case,
        );
    }
}

#[test]
fn explosions() {
    for case in cases("explode") {
        let mut rig = Rig::new();
        let node = rig.square(0, 0);
        rig.set(rig.root, prop::BOUNDS, edges(&case["root"]));
        rig.set(node, prop::BOUNDS, edges(&case["view"]));
        rig.set_visible(node, false);
        rig.begin(
            epicenter(&case).into_iter().fold(Transition::explode(), Transition::with_epicenter),
        );
        rig.set_visible(node, true);
        let away = rig.frame(0).get(node, prop::TRANSLATION);
        assert_near(away.x, number(&case["out"][0]), 1.0, &case);
        assert_near(away.y, number(&case["out"][1]), 1.0, &case);
    }
}

fn transition(json: &Json) -> Transition {
    let children = || list(&json["children"]).iter().map(transition);
    let mut transition = match json["kind"].as_str().unwrap() {
        "auto" => Transition::auto(),
        "fade" => Transition::fade(),
        "slide" => Transition::slide(edge(&json["edge"], false)),
        "explode" => Transition::explode(),
        "changeBounds" if json["resizeClip"] == true => Transition::change_bounds_by_clip(),
        "changeBounds" => Transition::change_bounds(),
        _ if json["ordering"] == "together" => Transition::together(children()),
        _ => Transition::sequence(children()),
    };
    if let Some(duration) = json["duration"].as_f64() {
        transition = transition.with_duration(ms(duration));
    }
    if let Some(name) = json["interpolator"].as_str() {
        transition = transition.with_interpolator(if name == "bounce" {
            Interpolator::BOUNCE
        } else {
            Interpolator::LINEAR
        });
    }
    transition.with_delay(ms(json["startDelay"].as_f64().unwrap_or(0.0)))
}

fn arrange(rig: &mut Rig, nodes: &[NodeId], views: &Json) {
    for (&node, view) in nodes.iter().zip(list(views)) {
        rig.set(node, prop::BOUNDS, edges(&view[0]));
        let visibility = match view[1].as_str().unwrap() {
            "invisible" => Visibility::Invisible,
            "gone" => Visibility::Gone,
            _ => Visibility::Visible,
        };
        rig.tree.set_visibility(node, visibility).unwrap();
        match view[1] == "absent" {
            true => rig.tree.detach(node).unwrap(),
            false => rig.tree.append(rig.root, node).unwrap(),
        }
    }
}

/// The frames in which our clock stands still, because Android loses them: the one after each
/// change, the one after each stage of a sequence, and the one of an interruption, in which it
/// has paused what was running.
fn lost_frames(case: &Json) -> Vec<f64> {
    let step = number(&case["frameMs"]);
    let mut lost: Vec<_> =
        list(&case["changes"]).iter().map(|change| number(&change["at"]) + step).collect();
    lost.extend(list(&case["changes"])[1..].iter().map(|change| number(&change["at"])));
    let stage_ends: &[f64] = match case["name"].as_str().unwrap() {
        "auto, all three stages" => &[320.0, 640.0],
        "auto, duration applies per stage" => &[220.0, 440.0],
        "sequential, set values override children" => &[320.0],
        _ => &[],
    };
    lost.extend(stage_ends.iter().map(|end| end + step));
    lost
}

#[test]
fn whole_transitions() {
    for case in cases("transition") {
        let (name, step) = (&case["name"], number(&case["frameMs"]));
        let mut rig = Rig::new();
        rig.transitions.set_interruption(Interruption::Restart);
        let nodes: Vec<_> = list(&case["views"]).iter().map(|_| rig.tree.create()).collect();
        arrange(&mut rig, &nodes, &case["views"]);

        let (lost, last) = (lost_frames(&case), number(&list(&case["frames"]).last().unwrap()[0]));
        let ours =
            |time: f64| time - step * lost.iter().filter(|&&lost| lost <= time).count() as f64;
        // What runs on through an interruption loses one frame fewer than what starts in it.
        let runs_on = name == "unrelated change leaves a running move alone";
        let (mut ids, mut events) = (Vec::new(), Vec::new());
        for time in (0..=(last / step) as u32).map(|frame| f64::from(frame) * step) {
            if list(&case["changes"]).iter().any(|change| number(&change["at"]) == time) {
                ids.push(rig.begin(transition(&case["transition"])));
                arrange(&mut rig, &nodes, &case["changes"][ids.len() - 1]["views"]);
            }
            rig.frame(ours(time));
            let mut got: Vec<_> = nodes.iter().map(|&node| shown(&rig, node)).collect();
            for (id, kind) in rig.events() {
                let index = ids.iter().position(|&other| other == id).unwrap();
                let early = if runs_on && index == 0 && time > 0.0 { step } else { 0.0 };
                events.push(json!([
                    (time - early) as u32,
                    index,
                    format!("{kind:?}").to_lowercase()
                ]));
            }
            let frame_of =
                |time| list(&case["frames"]).iter().find(|frame| number(&frame[0]) == time);
            if runs_on && time > 160.0 {
                if let Some(frame) = frame_of(time - step) {
                    assert_view(&got[0], &frame[1], 1e-3, format_args!("{name} at {time}"));
                }
                got.remove(0);
            }
            if let Some(frame) = frame_of(time) {
                for (got, wanted) in got.iter().rev().zip(list(frame)[1..].iter().rev()) {
                    assert_view(
                        got,
                        wanted,
                        if ids.len() > 1 { 1e-2 } else { 1e-3 },
                        format_args!("{name} at {time}"),
                    );
                }
            }
        }
        assert_eq!(events, list(&case["events"]), "{name}");
    }
}

/// A view in the form of the fixture, with its clip appended.
fn shown(rig: &Rig, node: NodeId) -> Option<Vec<f64>> {
    rig.opacity(node)?;
    let flat = |rect: Rect| [rect.x0, rect.y0, rect.x1, rect.y1];
    let (shift, alpha) = (rig.get(node, prop::TRANSLATION), rig.get(node, prop::TRANSITION_ALPHA));
    let clip = rig.get(node, prop::CLIP_RECT).into_iter().flat_map(flat);
    Some(
        flat(rig.get(node, prop::BOUNDS))
            .into_iter()
            .chain([shift.x, shift.y, alpha.into()])
            .chain(clip)
            .collect(),
    )
}

fn assert_view(
    got: &Option<Vec<f64>>,
    wanted: &Json,
    alpha_tolerance: f64,
    context: std::fmt::Arguments<'_>,
) {
    let flat = |part: &Json| {
        part.as_array().map_or_else(|| vec![number(part)], |clip| clip.iter().map(number).collect())
    };
    let wanted: Option<Vec<_>> =
        wanted.as_array().map(|parts| parts.iter().flat_map(flat).collect());
    assert_eq!(
        got.as_ref().map(Vec::len),
        wanted.as_ref().map(Vec::len),
        "{got:?}, {wanted:?}: {context}"
    );
    for (index, (got, wanted)) in got.iter().flatten().zip(wanted.iter().flatten()).enumerate() {
        assert_near(*got, *wanted, if index == 6 { alpha_tolerance } else { 1.0 }, context);
    }
}
