//! MotionLayouts under a player, on a screen of 400 by 600.

use rendernode_animation::Endpoint::{End, Start};
use rendernode_input::Phase;
use rendernode_resources::{MotionScene, Resources};
use rendernode_tree::kurbo::{Rect, Size};
use rendernode_tree::{Visibility, prop};

use crate::stage::Stage;
use crate::support::folder;

/// The attributes that put a view of this size at a point.
fn at(x: i32, y: i32, (width, height): (i32, i32)) -> String {
    format!(
        r#"android:layout_width="{width}px" android:layout_height="{height}px"
        android:layout_marginLeft="{x}px" android:layout_marginTop="{y}px"
        app:layout_constraintLeft_toLeftOf="parent" app:layout_constraintTop_toTopOf="parent""#
    )
}

fn set(name: &str, x: i32, y: i32, more: &str) -> String {
    let place = at(x, y, (40, 40));
    format!(
        r#"<ConstraintSet android:id="@+id/{name}"><Constraint android:id="@id/box" {place} {more} /></ConstraintSet>"#
    )
}

/// A linear second between two sets.
fn transition([start, end]: [&str; 2], attributes: &str, children: &str) -> String {
    let children = children.replace("FRAME=", r#"app:motionTarget="@id/box" app:framePosition="#);
    format!(
        r#"<Transition app:constraintSetStart="@id/{start}" app:constraintSetEnd="@id/{end}"
        app:duration="1000" app:motionInterpolator="linear" {attributes}>{children}</Transition>"#
    )
}

/// A layout of `views` and a `box`, which is at the left in `a`, 200 further right in `b`, and 400
/// below that in `c`.
fn files(views: &str, scene: &str) -> Resources {
    let main = format!(
        r#"<MotionLayout FILL android:id="@+id/motion" app:layoutDescription="@xml/scene">{views}
        <FrameLayout android:id="@+id/box" app:layout_constraintTag="tile1" {}>
            <View android:id="@+id/inner" android:layout_width="10px" android:layout_height="10px" android:layout_gravity="right" />
        </FrameLayout></MotionLayout>"#,
        at(0, 0, (40, 40))
    );
    let sets = [set("a", 0, 0, ""), set("b", 200, 0, ""), set("c", 200, 400, "")].concat();
    folder(&[
        ("layout/main.xml", main),
        ("xml/scene.xml", format!("<MotionScene >{sets}{scene}</MotionScene>")),
    ])
}

fn alive(attributes: &str, children: &str) -> Stage {
    Stage::alive(&files("", &transition(["a", "b"], attributes, children)))
}

fn swiped(attributes: &str) -> Stage {
    alive(
        "",
        &format!(
            r#"<OnSwipe app:touchAnchorId="@id/box" app:dragDirection="dragRight" {attributes} />"#
        ),
    )
}

fn keyed(keys: &str) -> Resources {
    files("", &transition(["a", "b"], "", &format!("<KeyFrameSet>{keys}</KeyFrameSet>")))
}

impl Stage {
    fn scene(&self) -> MotionScene {
        self.player.motions().next().unwrap().scene.clone()
    }

    fn seek(&mut self, progress: f64) {
        let scene = self.scene();
        self.playing().seek(&scene, progress).unwrap();
        self.advance(0);
    }

    fn left(&self) -> f64 {
        self.bounds("box").x0
    }

    #[track_caller]
    fn assert_at(&self, x: f64, y: f64) {
        let found = self.bounds("box").origin();
        assert!(found.distance((x, y).into()) < 0.3, "the box is at {found}, not ({x}, {y})");
    }

    /// Where the box is in each frame until all is at rest.
    fn way(&mut self) -> Vec<f64> {
        let mut way = vec![self.left()];
        while self.player.is_running() {
            self.advance(10);
            way.push(self.left());
            assert!(way.len() < 1000, "it never comes to rest");
        }
        way
    }
}

/// Both ways of playing must show the same, in the scene's own time.
#[track_caller]
fn sample<T: PartialEq + std::fmt::Debug>(
    resources: &Resources,
    millis: u64,
    look: impl Fn(&Stage) -> T,
) -> T {
    let (mut by_player, mut by_transition) = (Stage::alive(resources), Stage::of(resources));
    let scene = by_player.scene();
    by_player.playing().go(&scene, End).unwrap();
    let tree = &by_transition.screen.tree;
    by_transition.play(&MotionScene::find(tree, tree.root())[0], End);
    by_player.advance(millis);
    by_transition.advance(millis);
    assert_eq!(look(&by_player), look(&by_transition));
    look(&by_player)
}

fn corner(stage: &Stage) -> (f64, f64) {
    stage.bounds("box").origin().round().into()
}

#[test]
fn the_anchor_stays_under_the_finger_whatever_its_pace() {
    let key = r#"<KeyFrameSet><KeyPosition FRAME="50" app:percentX="0.2" /></KeyFrameSet>"#;
    let mut stage = alive(
        "",
        &format!(r#"{key}<OnSwipe app:touchAnchorId="@id/box" app:dragDirection="dragRight" />"#),
    );
    stage.drag((20.0, 300.0), (29.0, 300.0), 3);
    assert_eq!(stage.left(), 0.0, "below the threshold");
    for (finger, left) in
        [(60.0, 40.0), (170.0, 150.0), (100.0, 80.0), (390.0, 200.0), (380.0, 190.0)]
    {
        stage.touch(Phase::Move, (finger, 310.0));
        assert!((stage.left() - left).abs() < 1.5, "{} for {left}", stage.left());
    }
}

#[test]
fn a_release_goes_where_its_place_speed_and_mode_say() {
    // A slow drag is 100 px a second, or half the way; a fast one is ten times that.
    for (mode, distance, is_fast, end) in [
        ("autoComplete", 40, false, 0.0),
        ("autoComplete", 80, false, 200.0),
        ("autoComplete", 40, true, 200.0),
        ("autoCompleteToStart", 150, false, 0.0),
        ("autoCompleteToEnd", 20, false, 200.0),
        ("neverCompleteToEnd", 300, false, 0.0),
        ("stop", 40, true, 40.0),
        ("decelerate", 40, false, 40.0 + 200.0 * 0.25 / 2.4),
        ("decelerate", 40, true, 200.0),
        ("decelerateAndComplete", 40, false, 0.0),
    ] {
        let mut stage = swiped(&format!(r#"app:onTouchUp="{mode}""#));
        let to = (f64::from(distance), 300.0);
        stage.drag((0.0, 300.0), to, if is_fast { distance / 10 } else { distance });
        stage.touch(Phase::Up, to);
        let way = stage.way();
        assert!((way[way.len() - 1] - end).abs() < 0.1, "{mode} {distance}: {way:?}");
        assert!(way.windows(2).all(|it| (it[1] - it[0]).abs() <= 10.01), "{mode} leaps: {way:?}");
    }
}

#[test]
fn from_a_standstill_it_speeds_up_and_slows_down_at_the_stated_rate() {
    let mut stage = swiped(r#"app:maxAcceleration="1.6""#);
    stage.drag((0.0, 300.0), (120.0, 300.0), 10);
    stage.advance(500);
    stage.touch(Phase::Up, (120.0, 300.0));
    // The remaining 0.4 takes half a second at 1.6, and as long again to stop.
    for left in [130.0, 160.0, 190.0, 200.0] {
        stage.advance(250);
        stage.assert_at(left, 0.0);
    }
}

#[test]
fn a_spring_swings_past_the_end_unless_it_bounces_off() {
    for (boundary, furthest) in [("overshoot", 235.5), ("bounceEnd", 200.0)] {
        let mut stage =
            swiped(&format!(r#"app:autoCompleteMode="spring" app:springBoundary="{boundary}""#));
        stage.drag((0.0, 300.0), (120.0, 300.0), 10);
        stage.advance(500);
        stage.touch(Phase::Up, (120.0, 300.0));
        // At a damping ratio of a quarter, each swing is 0.444 of the last.
        let way = stage.way();
        assert!((way.iter().copied().fold(0.0, f64::max) - furthest).abs() < 1.0, "{way:?}");
        assert_eq!(way.last(), Some(&200.0));
    }
}

#[test]
fn a_drag_takes_the_transition_that_goes_its_way_and_keeps_to_its_region() {
    let swipe = |way| {
        format!(
            r#"<OnSwipe app:touchAnchorId="@id/box" app:touchRegionId="@id/box" app:dragDirection="{way}" />"#
        )
    };
    let scene = transition(["a", "b"], "", &swipe("dragRight"))
        + &transition(["b", "c"], "", &swipe("dragDown"));
    let mut stage = Stage::alive(&files("", &scene));
    stage.drag((20.0, 300.0), (220.0, 300.0), 10);
    stage.touch(Phase::Up, (220.0, 300.0));
    stage.assert_at(0.0, 0.0);
    for (from, to, end) in [
        ((20.0, 20.0), (230.0, 20.0), (200.0, 0.0)),
        ((220.0, 20.0), (220.0, 320.0), (200.0, 400.0)),
    ] {
        stage.drag(from, to, 10);
        stage.touch(Phase::Up, to);
        stage.way();
        stage.assert_at(end.0, end.1);
    }
}

#[test]
fn a_list_inside_scrolls_once_the_layout_is_at_its_end_and_back_to_its_top_first() {
    let list = format!(
        r#"<NestedScrollView android:id="@+id/list" {}><View android:layout_width="match_parent" android:layout_height="2000px" /></NestedScrollView>"#,
        at(0, 0, (400, 600))
    );
    let swipe = r#"<OnSwipe app:touchAnchorId="@id/box" app:dragDirection="dragUp" />"#;
    let mut stage = Stage::alive(&files(&list, &transition(["c", "b"], "", swipe)));
    let state = |stage: &Stage| {
        (stage.bounds("box").y0.round(), stage.screen.get("list", prop::SCROLL_Y).round())
    };
    stage.drag((20.0, 590.0), (20.0, 90.0), 50);
    assert_eq!(state(&stage), (0.0, 100.0));
    for step in 1..=15 {
        stage.touch(Phase::Move, (20.0, 90.0 + 10.0 * f64::from(step)));
    }
    assert_eq!(state(&stage), (50.0, 0.0));
}

#[test]
fn clicks_toggle_jump_and_lead_on_from_any_set() {
    let button = format!(r#"<View android:id="@+id/button" {} />"#, at(0, 500, (40, 40)));
    let open = r#"<Transition app:constraintSetEnd="@id/c" app:duration="1000"><OnClick app:targetId="@id/button" /></Transition>"#;
    let scene = open.to_owned()
        + &transition(["a", "b"], "", r#"<OnClick app:targetId="@id/box" />"#)
        + &transition(["a", "c"], "", r#"<OnClick app:clickAction="jumpToStart" />"#);
    let mut stage = Stage::alive(&files(&button, &scene));
    for (click, millis, (x, y)) in [
        ((20.0, 20.0), 750, (150.0, 0.0)),
        ((170.0, 20.0), 250, (100.0, 0.0)),
        ((300.0, 300.0), 500, (0.0, 0.0)),
        ((20.0, 520.0), 500, (100.0, 200.0)),
        ((300.0, 300.0), 500, (200.0, 400.0)),
        ((300.0, 300.0), 0, (0.0, 0.0)),
    ] {
        stage.click(click);
        stage.advance(millis);
        stage.assert_at(x, y);
    }
}

#[test]
fn automatic_transitions_follow_one_another_whatever_the_frame_rate() {
    let auto = |sets, how| transition(sets, &format!(r#"app:autoTransition="{how}""#), "");
    let round = [
        auto(["a", "b"], "animateToEnd"),
        auto(["c", "b"], "animateToStart"),
        auto(["c", "a"], "jumpToEnd"),
    ];
    for step in [10, 370, 7400] {
        let mut stage = Stage::alive(&files("", &round.concat()));
        (0..7400 / step).for_each(|_| stage.advance(step));
        stage.assert_at(200.0, 160.0);
        assert!(stage.player.is_running() && !stage.player.will_stop());
    }
    let stuck = auto(["a", "b"], "jumpToEnd") + &auto(["b", "a"], "jumpToEnd");
    assert!(!Stage::alive(&files("", &stuck)).player.is_running());
}

#[test]
fn a_cycle_makes_as_many_swings_as_its_periods_add_up_to() {
    let key = |frame, period| {
        format!(
            r#"<KeyCycle FRAME="{frame}" app:wavePeriod="{period}" app:waveOffset="5" android:rotation="30" />"#
        )
    };
    let resources = keyed(&[key(0, 1), key(100, 1)].concat());
    for (millis, degrees) in [(0, 5.0), (125, 35.0), (375, -25.0), (625, 35.0), (1000, 5.0)] {
        assert_eq!(
            sample(&resources, millis, |it| it.screen.get("box", prop::ROTATION).round()),
            degrees
        );
    }
}

#[test]
fn a_time_cycle_swings_while_the_progress_stands_still() {
    let key = |frame, period| {
        format!(
            r#"<KeyTimeCycle FRAME="{frame}" app:wavePeriod="{period}" app:waveShape="triangle" android:translationY="20px" />"#
        )
    };
    let mut stage = Stage::alive(&keyed(&[key(0, 0), key(100, 4)].concat()));
    assert!(!stage.player.is_running());
    stage.seek(0.5);
    for offset in [20.0, 0.0, -20.0] {
        stage.advance(125);
        assert!((stage.screen.get("box", prop::TRANSLATION_Y) - offset).abs() < 1e-3);
    }
    assert!(stage.player.is_running());
}

#[test]
fn triggers_fire_once_for_each_pass_beyond_their_slack() {
    let mut stage = Stage::alive(&keyed(
        r#"<KeyTrigger FRAME="50" app:onPositiveCross="hide" app:onNegativeCross="show" />"#,
    ));
    for (progress, method) in [
        (0.5, None),
        (0.55, Some("hide")),
        (0.45, Some("show")),
        (0.55, None),
        (0.1, None),
        (1.0, Some("hide")),
    ] {
        stage.seek(progress);
        assert_eq!(
            stage.player.pop_trigger().as_ref().map(|it| &*it.method),
            method,
            "at {progress}"
        );
    }
    stage.advance(100);
    assert!((0.1..0.9).contains(&stage.screen.get("box", prop::ANIMATION_ALPHA)));
    stage.advance(100);
    assert!(!stage.screen.tree.style(stage.screen.node("box")).unwrap().drawn);
}

#[test]
fn staggered_views_set_off_by_their_place_or_their_rank() {
    let ranked = r#"<ConstraintOverride android:id="@id/box" app:motionStagger="1" />
        <ConstraintOverride android:id="@id/other" app:motionStagger="2" />"#;
    let other = format!(r#"<View android:id="@+id/other" {} />"#, at(0, 100, (40, 40)));
    for (stagger, ranks, left) in [("0.5", "", 160.0), ("-0.5", "", 0.0), ("0.5", ranked, 0.0)] {
        let start = format!(r#"<ConstraintSet android:id="@+id/start">{ranks}</ConstraintSet>"#);
        let scene =
            start + &transition(["start", "b"], &format!(r#"app:staggered="{stagger}""#), "");
        assert_eq!(sample(&files(&other, &scene), 400, corner).0, left, "{stagger}");
    }
}

#[test]
fn keys_at_the_ends_hold_at_rest_and_may_name_views_by_tag() {
    let resources = keyed(
        r#"<KeyAttribute app:motionTarget="tile\d" app:framePosition="100" android:translationY="300px" />
        <KeyAttribute app:motionTarget="tile" app:framePosition="100" android:translationY="9px" />
        <KeyAttribute FRAME="0" android:translationY="100px" />"#,
    );
    for (millis, offset) in [(0, 100.0), (500, 200.0), (5000, 300.0)] {
        assert_eq!(
            sample(&resources, millis, |it| it.screen.get("box", prop::TRANSLATION_Y)),
            offset
        );
    }
    let mut stage = Stage::alive(&keyed(r#"<KeyPosition FRAME="100" app:percentX="0.5" />"#));
    stage.seek(1.0);
    stage.assert_at(100.0, 0.0);
}

#[test]
fn the_transition_s_arc_wins_and_a_key_s_counts_only_after_one() {
    let start = set("s", 0, 0, r#"app:pathMotionArc="startVertical""#);
    let both = start + &transition(["s", "c"], r#"app:pathMotionArc="startHorizontal""#, "");
    assert_eq!(sample(&files("", &both), 500, corner), (161.0, 162.0));
    let key = r#"<KeyFrameSet><KeyPosition FRAME="50" app:pathMotionArc="startHorizontal" /></KeyFrameSet>"#;
    assert_eq!(sample(&files("", &transition(["a", "c"], "", key)), 800, corner), (160.0, 320.0));
}

#[test]
fn a_hidden_end_is_an_alpha_of_zero_among_the_keys_and_a_gone_one_a_point() {
    let key = r#"<KeyFrameSet><KeyAttribute FRAME="80" android:alpha="1" /></KeyFrameSet>"#;
    let scene =
        set("e", 0, 0, r#"android:visibility="invisible""#) + &transition(["a", "e"], "", key);
    let opacity =
        |stage: &Stage| stage.screen.tree.shown(stage.screen.node("box")).unwrap().opacity();
    assert_eq!(sample(&files("", &scene), 500, opacity), 1.0);

    let scene = set(
        "e",
        0,
        0,
        r#"android:visibility="gone" app:layout_constraintRight_toRightOf="parent""#,
    );
    let mut stage = Stage::alive(&files("", &(scene + &transition(["a", "e"], "", ""))));
    stage.seek(0.5);
    assert_eq!((stage.bounds("box"), opacity(&stage)), (Rect::new(100.0, 0.0, 120.0, 20.0), 0.5));
    stage.seek(1.0);
    assert_eq!(stage.screen.tree.visibility(stage.screen.node("box")), Ok(Visibility::Gone));
}

#[test]
fn what_is_inside_a_view_is_laid_out_in_each_frame_and_follows_a_resize() {
    let wide = r#"<ConstraintSet android:id="@+id/e"><ConstraintOverride android:id="@id/box" android:layout_width="match_parent" /></ConstraintSet>"#;
    let key = r#"<KeyFrameSet><KeyPosition FRAME="50" app:percentWidth="0" app:curveFit="linear" /></KeyFrameSet>"#;
    let mut stage = Stage::alive(&files("", &(transition(["a", "e"], "", key) + wide)));
    for (progress, screen, right) in [
        (0.5, 400.0, 40.0),
        (0.75, 400.0, 220.0),
        (0.75, 200.0, 120.0),
        (1.0, 300.0, 300.0),
        (0.0, 300.0, 40.0),
    ] {
        let root = stage.screen.tree.root();
        stage.screen.tree.set(root, prop::SIZE, Size::new(screen, 600.0)).unwrap();
        stage.seek(progress);
        assert_eq!(stage.bounds("inner").x1, right, "at {progress}");
    }
    assert_eq!(stage.screen.layout.update(&mut stage.screen.tree).unwrap().measured, 0);
}

#[test]
fn a_layout_inside_another_follows_any_progress_and_one_that_wraps_grows() {
    let outer = r#"<MotionScene ><Transition app:constraintSetStart="@id/s" app:constraintSetEnd="@id/e" />
        <ConstraintSet android:id="@+id/s" /><ConstraintSet android:id="@+id/e">
        <ConstraintOverride android:id="@id/motion" app:motionProgress="0.5" /></ConstraintSet></MotionScene>"#;
    let inner = format!(
        "<MotionScene >{}{}{}</MotionScene>",
        set("a", 0, 0, ""),
        set("b", 200, 0, ""),
        transition(["a", "b"], "", "")
    );
    let nested = |size| {
        format!(
            r#"<MotionLayout android:id="@+id/motion" android:layout_width="{size}" android:layout_height="40px"
        app:layoutDescription="@xml/inner"><View android:id="@+id/box" FILL /></MotionLayout>"#
        )
    };
    let both = format!(
        r#"<MotionLayout FILL app:layoutDescription="@xml/outer">{}</MotionLayout>"#,
        nested("400px")
    );
    for (main, progress, width) in [(both, 0.5, 400.0), (nested("wrap_content"), 0.25, 90.0)] {
        let mut stage = Stage::alive(&folder(&[
            ("layout/main.xml", &*main),
            ("xml/outer.xml", outer),
            ("xml/inner.xml", &inner),
        ]));
        stage.seek(progress);
        assert_eq!((stage.left(), stage.bounds("motion").width()), (50.0, width));
        let scene = stage.scene();
        stage.playing().go(&scene, Start).unwrap();
        assert_eq!(stage.way().last(), Some(&0.0));
    }
}

#[test]
fn with_motion_reduced_a_move_ends_at_once_and_a_removed_layout_is_dropped() {
    let mut stage = alive(r#"app:autoTransition="animateToEnd""#, "");
    stage.animations.set_duration_scale(0.0).unwrap();
    stage.advance(0);
    stage.assert_at(200.0, 0.0);
    let scene = stage.scene();
    assert!(stage.playing().seek(&scene, f64::NAN).is_err());
    stage.screen.tree.remove(scene.container()).unwrap();
    stage.advance(10);
    assert!(stage.player.motions().next().is_none() && stage.playing().go(&scene, Start).is_err());
}

#[test]
fn a_swipe_that_stands_after_a_transition_belongs_to_it() {
    let swipe = r#"<OnSwipe app:touchAnchorId="@id/box" app:dragDirection="dragRight" />"#;
    let mut stage = Stage::alive(&files("", &(transition(["a", "b"], "", "") + swipe)));
    stage.drag((20.0, 20.0), (230.0, 20.0), 10);
    stage.touch(Phase::Up, (230.0, 20.0));
    stage.way();
    stage.assert_at(200.0, 0.0);
}
