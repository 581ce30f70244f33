//! ConstraintSet and MotionScene files, played on a screen of 400 by 600.

use rendernode_animation::Endpoint::{End, Start};
use rendernode_animation::Interpolator;
use rendernode_layout::{Constraint, ConstraintSet, LayoutParams, PathArc, Side, Target};
use rendernode_resources::{MotionScene, Resources};
use rendernode_transition::Transition;
use rendernode_tree::kurbo::{Point, Rect};
use rendernode_tree::{Color, Visibility, prop};
use serde_json::Value;

use crate::stage::Stage;
use crate::support::{Screen, assert_reports, folder, refusal};

const MAIN: &str = r#"<MotionLayout FILL android:id="@+id/motion" app:layoutDescription="@xml/scene">
    <View android:id="@+id/box" android:layout_width="10dp" android:layout_height="10dp"
        android:alpha="0.8" android:elevation="2dp" />
</MotionLayout>"#;

/// The attributes that put a square of this size at a point.
fn at(x: f64, y: f64, size: f64) -> String {
    format!(
        r#"android:layout_width="{size}px" android:layout_height="{size}px"
        android:layout_marginLeft="{x}px" android:layout_marginTop="{y}px"
        app:layout_constraintLeft_toLeftOf="parent" app:layout_constraintTop_toTopOf="parent""#
    )
}

fn placed(x: f64, y: f64, size: f64) -> String {
    format!("<Layout {} />", at(x, y, size))
}

/// A linear second between two states of the box.
fn scene(start: &str, end: &str, keys: &str) -> Resources {
    let keys = keys.replace("FRAME=", r#"app:motionTarget="@id/box" app:framePosition="#);
    let xml = format!(
        r#"<MotionScene >
        <Transition app:constraintSetStart="@id/start" app:constraintSetEnd="@id/end"
            app:duration="1000" app:motionInterpolator="linear">
            <KeyFrameSet>{keys}</KeyFrameSet>
        </Transition>
        <ConstraintSet android:id="@+id/start"><Constraint android:id="@id/box">{start}</Constraint></ConstraintSet>
        <ConstraintSet android:id="@+id/end"><Constraint android:id="@id/box">{end}</Constraint></ConstraintSet>
        </MotionScene>"#
    );
    folder(&[("layout/main.xml", MAIN), ("xml/scene.xml", &xml)])
}

fn playing(resources: &Resources) -> (Stage, MotionScene) {
    let mut stage = Stage::of(resources);
    assert_reports(resources.take_warnings(), &[]);
    let scene = MotionScene::find(&stage.screen.tree, stage.screen.tree.root()).remove(0);
    stage.play(&scene, End);
    (stage, scene)
}

fn bounds_after(millis: u64, start: &str, end: &str, keys: &str) -> Rect {
    let (mut stage, _) = playing(&scene(start, end, keys));
    stage.advance(millis);
    stage.bounds("box")
}

#[track_caller]
fn assert_near(found: Point, expected: impl Into<Point>) {
    let expected = expected.into();
    assert!(found.distance(expected) <= 0.1, "{found} is not {expected}");
}

/// The cases of one section of the reference, each with its samples.
fn reference(section: &str) -> Vec<(Value, Vec<Vec<f64>>)> {
    let all: Value =
        serde_json::from_str(include_str!("../fixtures/constraint-layout/motion.json")).unwrap();
    let case =
        |case: &Value| (case.clone(), serde_json::from_value(case["samples"].clone()).unwrap());
    all[section].as_array().unwrap().iter().map(case).collect()
}

fn advance_to(stage: &mut Stage, seconds: f64) {
    stage.advance((seconds * 1000.0).round() as u64 - stage.animations.now().as_millis() as u64);
}

#[test]
fn easings_match_android() {
    let cases = reference("easing");
    assert_eq!(cases.len(), 10);
    for (case, samples) in cases {
        let start =
            format!("{}<Motion app:transitionEasing={} />", placed(0.0, 0.0, 10.0), case["spec"]);
        let (mut stage, _) = playing(&scene(&start, &placed(1000.0, 0.0, 10.0), ""));
        for sample in samples {
            advance_to(&mut stage, sample[0]);
            let found = stage.bounds("box").x0 / 1000.0;
            assert!((found - sample[1]).abs() <= 0.001, "{}: {found} for {sample:?}", case["spec"]);
        }
    }
}

#[test]
fn arcs_match_android() {
    let cases = reference("arc");
    assert_eq!(cases.len(), 14);
    for (case, samples) in cases {
        let [from, to] = ["from", "to"].map(|end| {
            placed(case[end][0].as_f64().unwrap(), case[end][1].as_f64().unwrap(), 10.0)
        });
        let start = format!("{from}<Motion app:pathMotionArc={} />", case["mode"]);
        let (mut stage, _) = playing(&scene(&start, &to, ""));
        for sample in samples {
            advance_to(&mut stage, sample[0]);
            assert_near(stage.bounds("box").origin(), (sample[1], sample[2]));
        }
    }
}

#[test]
fn each_kind_of_key_position_is_passed_at_its_frame() {
    // The centre goes from (10, 110) to (230, 230), and the size from 20 to 60.
    let (start, end) = (placed(0.0, 100.0, 20.0), placed(200.0, 200.0, 60.0));
    let cases = [
        (r#"app:percentX="0.5" app:percentY="1""#, (105.0, 215.0, 30.0)),
        (r#"app:percentX="0" app:sizePercent="1""#, (-20.0, 110.0, 60.0)),
        (r#"app:keyPositionType="pathRelative" app:percentY="0.5""#, (-10.0, 235.0, 30.0)),
        (r#"app:keyPositionType="parentRelative" app:percentX="1""#, (370.0, 125.0, 30.0)),
    ];
    for (key, (x, y, size)) in cases {
        let found =
            bounds_after(250, &start, &end, &format!(r#"<KeyPosition FRAME="25" {key} />"#));
        assert_eq!(found, Rect::new(x, y, x + size, y + size), "{key}");
    }
}

#[test]
fn keys_are_joined_by_a_spline_by_lines_or_by_arcs() {
    let (start, end) = (placed(0.0, 0.0, 20.0), placed(200.0, 0.0, 20.0));
    let key = |extra| {
        format!(
            r#"<KeyPosition FRAME="50" app:keyPositionType="pathRelative" app:percentY="0.5" {extra} />"#
        )
    };
    assert_near(bounds_after(250, &start, &end, &key("")).origin(), (50.0, 62.5));
    assert_near(
        bounds_after(250, &start, &end, &key(r#"app:curveFit="linear""#)).origin(),
        (50.0, 50.0),
    );

    let arcing = format!(r#"{start}<Motion app:pathMotionArc="startVertical" />"#);
    let flip = key(r#"app:pathMotionArc="flip""#);
    assert_near(bounds_after(250, &arcing, &end, &flip).origin(), (29.29, 70.71));
    assert_near(bounds_after(750, &arcing, &end, &flip).origin(), (170.71, 70.71));
    assert_near(bounds_after(750, &arcing, &end, &key("")).origin(), (129.29, 29.29));
}

#[test]
fn the_easing_of_a_key_lasts_from_there_on() {
    let (start, end) = (placed(0.0, 0.0, 20.0), placed(200.0, 0.0, 20.0));
    let key = r#"<KeyPosition FRAME="50" app:transitionEasing="standard" />"#;
    assert_near(bounds_after(250, &start, &end, key).origin(), (50.0, 0.0));
    assert_near(bounds_after(750, &start, &end, key).origin(), (177.55, 0.0));
}

#[test]
fn attributes_pass_through_their_keys_and_sections_left_out_keep_the_layout_s_values() {
    let color = |hex| {
        format!(
            r#"<CustomAttribute app:attributeName="BackgroundColor" app:customColorValue="{hex}" />"#
        )
    };
    let end =
        format!(r#"<Transform android:rotation="90" android:elevation="8dp" />{}"#, color("#00F"));
    let key =
        format!(r#"<KeyAttribute FRAME="50" android:scaleX="2">{}</KeyAttribute>"#, color("#0F0"));
    let (mut stage, scene) = playing(&scene(&color("#F00"), &end, &key));
    let state = |stage: &Stage| {
        let numbers = [prop::ROTATION, prop::SCALE_X, prop::ELEVATION, prop::ALPHA];
        let color = stage.screen.get("box", prop::BACKGROUND_COLOR).to_rgba8().to_u8_array();
        (numbers.map(|property| stage.screen.get("box", property)), color)
    };
    let at_start = ([0.0, 1.0, 2.0, 0.8], [255, 0, 0, 255]);
    assert_eq!(state(&stage), at_start);
    stage.advance(500);
    assert_eq!(state(&stage), ([45.0, 2.0, 5.0, 0.8], [0, 255, 0, 255]));
    stage.advance(500);
    assert_eq!(state(&stage), ([90.0, 1.0, 8.0, 0.8], [0, 0, 255, 255]));
    stage.play(&scene, Start);
    stage.advance(1000);
    assert_eq!(state(&stage), at_start);
    assert_eq!(stage.bounds("box").size(), (10.0, 10.0).into());
}

#[test]
fn turned_round_midway_it_retraces_its_way() {
    let start =
        format!(r#"{}<Motion app:transitionEasing="accelerate" />"#, placed(0.0, 0.0, 20.0));
    let end =
        format!(r#"{}<PropertySet android:visibility="invisible" />"#, placed(200.0, 0.0, 60.0));
    let keys = r#"<KeyPosition FRAME="30" app:keyPositionType="pathRelative" app:percentY="0.5" />
        <KeyAttribute FRAME="50" android:rotation="40" />"#;
    let (mut stage, scene) = playing(&scene(&start, &end, keys));
    let state = |stage: &Stage| {
        let Rect { x0, y0, x1, y1 } = stage.bounds("box");
        let [turn, fade] = [prop::ROTATION, prop::ALPHA].map(|it| stage.screen.get("box", it));
        [x0, y0, x1, y1, turn.into(), fade.into()].map(|number: f64| (number * 100.0).round())
    };
    let mut way = vec![state(&stage)];
    for _ in 0..7 {
        stage.advance(100);
        way.push(state(&stage));
    }
    stage.play(&scene, Start);
    for expected in way.into_iter().rev() {
        assert_eq!(state(&stage), expected);
        stage.advance(100);
    }
    assert!(!stage.transitions.is_running());
    stage.play(&scene, Start);
    assert!(!stage.transitions.is_running(), "it is there already");
}

#[test]
fn a_drag_that_is_released_to_the_start_restores_the_start_set() {
    let resources = scene(&placed(0.0, 0.0, 20.0), &placed(200.0, 0.0, 20.0), "");
    let mut stage = Stage::of(&resources);
    let scene = MotionScene::of(&stage.screen.tree, stage.screen.node("motion"))[0].clone();
    let id = stage.play(&scene, End);
    stage.transitions.seek(id, 0.25).unwrap();
    stage.advance(2000);
    assert_eq!(stage.bounds("box").x0, 50.0);
    stage.transitions.release(id, Start, Some(0.0)).unwrap();
    for _ in 0..100 {
        stage.advance(16);
        assert!(stage.bounds("box").x0 <= 50.0);
    }
    assert_eq!((stage.bounds("box").x0, stage.transitions.contains(id)), (0.0, false));
    stage.play(&scene, End);
    stage.advance(500);
    assert_eq!(stage.bounds("box").x0, 100.0);
}

#[test]
fn sets_derive_from_each_other_and_come_from_layouts() {
    let xml = r#"<MotionScene app:defaultDuration="200">
        <Transition app:constraintSetStart="@layout/main" app:constraintSetEnd="@id/turned" />
        <ConstraintSet android:id="@+id/turned" app:deriveConstraintsFrom="@id/wide">
            <Constraint android:id="@id/box"><Transform android:rotation="30" /></Constraint>
        </ConstraintSet>
        <ConstraintSet android:id="@+id/wide" app:deriveConstraintsFrom="@layout/far">
            <ConstraintOverride android:id="@id/box" android:layout_width="50px" />
        </ConstraintSet>
    </MotionScene>"#;
    let far = format!(
        r#"<ConstraintLayout FILL><View android:id="@+id/box" {} /></ConstraintLayout>"#,
        at(100.0, 0.0, 20.0)
    );
    let resources =
        folder(&[("layout/main.xml", MAIN), ("layout/far.xml", &far), ("xml/scene.xml", xml)]);
    let (mut stage, scene) = playing(&resources);
    assert_eq!((scene.name(Start), scene.name(End)), (None, Some("turned")));
    stage.advance(100);
    assert_eq!(stage.bounds("box"), Rect::new(50.0, 0.0, 80.0, 15.0));
    assert_eq!(stage.screen.get("box", prop::ROTATION), 15.0);
}

#[test]
fn a_scene_drives_the_scene_of_a_view_inside_it() {
    let scene = |view: &str, millis: u32, start: &str, end: &str| {
        let set = |name, body| {
            format!(
                r#"<ConstraintSet android:id="@+id/{name}"><Constraint android:id="@id/{view}">{body}</Constraint></ConstraintSet>"#
            )
        };
        format!(
            r#"<MotionScene ><Transition app:constraintSetStart="@id/start" app:constraintSetEnd="@id/end"
                app:duration="{millis}" app:motionInterpolator="linear" />{}{}</MotionScene>"#,
            set("start", start),
            set("end", end)
        )
    };
    let progress = |at| format!(r#"<PropertySet app:motionProgress="{at}" />"#);
    let main =
        format!(r#"<MotionLayout FILL app:layoutDescription="@xml/outer">{MAIN}</MotionLayout>"#);
    let (mut stage, outer) = playing(&folder(&[
        ("layout/main.xml", main),
        ("xml/outer.xml", scene("motion", 400, &progress(1), &progress(0))),
        ("xml/scene.xml", scene("box", 5000, &placed(0.0, 0.0, 20.0), &placed(200.0, 0.0, 20.0))),
    ]));
    assert_eq!(MotionScene::find(&stage.screen.tree, outer.container()).len(), 1);
    for (millis, left) in [(0, 200.0), (100, 150.0), (300, 0.0)] {
        stage.advance(millis);
        assert_eq!(stage.bounds("box").x0, left);
    }
}

#[test]
fn a_set_from_a_file_animates_after_a_delayed_transition() {
    let main = format!(
        r#"<ConstraintLayout FILL android:id="@+id/all"><View android:id="@+id/box" {} /></ConstraintLayout>"#,
        at(0.0, 0.0, 20.0)
    );
    let set = r#"<ConstraintSet >
        <Guideline android:id="@+id/half" android:orientation="vertical" app:layout_constraintGuide_percent="0.5" />
        <Constraint android:id="@id/box" android:layout_width="20px" android:layout_height="20px"
            app:layout_constraintStart_toEndOf="@id/half" android:visibility="gone" app:visibilityMode="ignore" />
    </ConstraintSet>"#;
    let resources = folder(&[("layout/main.xml", &*main), ("xml/moved.xml", set)]);
    let mut stage = Stage::of(&resources);
    let all = stage.screen.node("all");
    for (name, halfway, end) in [("moved", 100.0, 200.0), ("@layout/main", 100.0, 0.0)] {
        stage.begin(Transition::change_bounds());
        let Screen { tree, layout } = &mut stage.screen;
        resources.constraint_set(name).unwrap().apply(tree, layout, all).unwrap();
        for (millis, left) in [(0, 200.0 - end), (150, halfway), (150, end)] {
            stage.advance(millis);
            assert_eq!(stage.bounds("box").x0, left);
        }
    }
    assert_eq!(stage.screen.tree.visibility(stage.screen.node("box")), Ok(Visibility::Visible));
}

#[test]
fn a_scene_built_in_code_takes_the_motion_of_its_start_set() {
    let mut stage = Stage::of(&scene("", "", ""));
    let square = LayoutParams::new(20.0, 20.0);
    let corner = square
        .clone()
        .align(Side::Top, Target::Parent)
        .align(Side::Left, Target::Parent)
        .with_margins(100.0);
    let (mut start, mut end) = (ConstraintSet::new(), ConstraintSet::new());
    start.set("box", Constraint::new(square).with_arc(PathArc::StartHorizontal));
    end.set("box", Constraint::new(corner).with_custom(prop::BACKGROUND_COLOR, Color::BLACK));
    let scene = MotionScene::new(stage.screen.node("motion"), start, end)
        .with_interpolator(Interpolator::LINEAR);
    stage.play(&scene, End);
    stage.advance(200);
    assert_near(stage.bounds("box").origin(), (70.71, 29.29));
}

#[test]
fn what_is_not_supported_is_reported_and_a_cycle_is_refused() {
    let unknown = r#"<CustomAttribute app:attributeName="Warmth" app:customFloatValue="1" />"#;
    let resources = scene(unknown, "", r#"<KeyLoop FRAME="50" />"#);
    let expected = [("scene.xml", 4, "<KeyLoop>"), ("scene.xml", 6, "`Warmth`")];
    assert_reports(resources.check(), &expected);

    let xml = r#"<MotionScene ><ConstraintSet android:id="@+id/a" app:deriveConstraintsFrom="@id/a" /></MotionScene>"#;
    let resources = folder(&[("layout/main.xml", MAIN), ("xml/scene.xml", xml)]);
    assert!(refusal(&resources).cause().contains("derives from itself"));
}
