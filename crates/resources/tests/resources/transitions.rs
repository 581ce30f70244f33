//! Transitions and the rules of a manager, seen by what they do to two scenes.

use std::time::Duration;

use rendernode_animation::{Animations, PathMotion};
use rendernode_resources::Resources;
use rendernode_transition::{
    Edge, MatchKey, Presence, Scene, Transition, TransitionManager, TransitionTarget,
};
use rendernode_tree::prop;

use crate::support::{Screen, assert_reports, folder};

const BEFORE: &str = "<FrameLayout FILL android:id='@+id/page'>
    <View android:id='@+id/box' android:transitionName='a' android:background='#f00'
        android:layout_width='40dp' android:layout_height='40dp'/>
    <Button android:id='@+id/old' android:layout_width='80dp' android:layout_height='40dp'/>
</FrameLayout>";

const AFTER: &str = "<FrameLayout FILL android:id='@+id/page'>
    <View android:id='@+id/box' android:background='#00f' android:rotation='90'
        android:layout_width='80dp' android:layout_height='80dp' android:layout_gravity='center'/>
    <ImageView android:id='@+id/new' android:transitionName='a'
        android:layout_width='80dp' android:layout_height='40dp' android:layout_gravity='bottom|end'/>
</FrameLayout>";

fn with_transition(xml: &str) -> Resources {
    folder(&[("layout/main.xml", BEFORE), ("layout/after.xml", AFTER), ("transition/it.xml", xml)])
}

/// All that is drawn, every 50 ms, on the way from the one layout to the other.
fn film(
    resources: &Resources,
    mut manager: TransitionManager,
    transition: Option<Transition>,
) -> Vec<String> {
    let (mut screen, mut animations) = (Screen::empty(), Animations::new());
    let Screen { tree, layout } = &mut screen;
    let [from, to] = ["main", "after"].map(|name| {
        Scene::once(tree.root(), resources.inflate(name, tree, layout).unwrap()).with_name(name)
    });
    manager.enter(tree, &from).unwrap();
    layout.update(tree).unwrap();
    match transition {
        Some(transition) => manager.go(tree, &to, transition).unwrap(),
        None => manager.transition_to(tree, &to).unwrap(),
    };
    let frame = |step: u64| {
        animations.tick(tree, Duration::from_millis(50 * step));
        layout.update(tree).unwrap();
        manager.update(tree, &mut animations);
        let (mut open, mut frame) = (vec![tree.root()], String::new());
        while let Some(node) = open.pop() {
            open.extend(tree.painting_order(node));
            let color = tree.get(node, prop::BACKGROUND_COLOR).ok();
            frame += &format!("{:?} {color:?}\n", tree.shown(node).unwrap());
        }
        frame
    };
    (0..24).map(frame).collect()
}

fn film_of(resources: &Resources, transition: Transition) -> Vec<String> {
    film(resources, TransitionManager::new(), Some(transition))
}

/// Asserts that a file plays as `expected` does, which is not as `other` does.
#[track_caller]
fn assert_plays(xml: &str, expected: Transition, other: Transition) {
    let resources = with_transition(xml);
    let found = film_of(&resources, resources.transition("it").unwrap());
    assert!(found == film_of(&resources, expected), "{xml} plays otherwise");
    assert!(found != film_of(&resources, other), "{xml} is not told apart");
    assert_reports(resources.take_warnings(), &[]);
}

fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

#[test]
fn each_element_plays_as_its_twin_in_code() {
    use Transition as T;
    assert_plays(
        "<autoTransition android:duration='100'/>",
        T::auto().with_duration(ms(100)),
        T::auto(),
    );
    assert_plays("<fade android:fadingMode='fade_out'/>", T::fade_out(), T::fade_in());
    assert_plays("<slide android:slideEdge='end'/>", T::slide(Edge::Right), T::slide(Edge::Bottom));
    let entering = T::explode().only(Presence::Appearing);
    assert_plays(
        "<explode android:transitionVisibilityMode='mode_in'/>",
        entering.clone(),
        T::explode(),
    );
    assert_plays(
        "<explode android:transitionVisibilityMode='mode_in|mode_out'/>",
        T::explode(),
        entering,
    );
    assert_plays(
        "<changeBounds android:resizeClip='true'/>",
        T::change_bounds_by_clip(),
        T::change_bounds(),
    );
    let by_id = T::recolor().with_match_order([MatchKey::Id]);
    assert_plays("<recolor android:matchOrder='id, name'/>", by_id, T::recolor());
    assert_plays("<transition class='androidx.transition.Fade'/>", T::fade(), T::none());
    let arc = PathMotion::arc_with_angles(0.0, 0.0, 10.0).unwrap();
    assert_plays(
        "<changeBounds><arcMotion android:maximumAngle='10'/></changeBounds>",
        T::change_bounds().with_path_motion(arc),
        T::change_bounds().with_path_motion(PathMotion::arc()),
    );
}

#[test]
fn a_set_orders_its_children_and_overrides_their_duration() {
    let children = || [Transition::fade().with_delay(ms(50)), Transition::change_bounds()];
    assert_plays(
        "<transitionSet android:transitionOrdering='sequential' android:duration='200'>
            <fade android:duration='900' android:startDelay='50'/><changeBounds/>
        </transitionSet>",
        Transition::sequence(children()).with_duration(ms(200)),
        Transition::together(children()).with_duration(ms(200)),
    );
}

#[test]
fn a_target_class_takes_in_its_subclasses() {
    let fade = |target: &str| format!("<fade><targets><target android:{target}/></targets></fade>");
    let (all, old) = (Transition::fade, || TransitionTarget::id("old"));
    assert_plays(&fade("targetId='@id/old'"), all().with_target(old()), all());
    assert_plays(&fade("targetClass='android.widget.TextView'"), all().with_target(old()), all());
    assert_plays(&fade("excludeClass='android.widget.TextView'"), all().excluding(old()), all());
    assert_plays(&fade("targetClass='android.view.View'"), all(), Transition::none());
    assert_plays(&fade("targetName='nobody'"), Transition::none(), all());
}

#[test]
fn a_target_id_that_no_layout_has_is_reported() {
    let resources =
        with_transition("<fade><targets>\n<target android:targetId='@id/odl'/></targets></fade>");
    assert_reports(resources.check(), &[("it.xml", 2, "`odl`; did you mean `old`?")]);
}

#[test]
fn the_framework_transitions_are_built_in() {
    let resources = with_transition("<fade/>");
    let cases = [
        ("move", Transition::shared_element()),
        ("fade", Transition::fade()),
        ("explode", Transition::explode()),
        ("slide_top", Transition::slide(Edge::Top)),
        ("slide_left", Transition::slide(Edge::Left)),
        ("no_transition", Transition::none()),
    ];
    for (name, expected) in cases {
        let found = resources.transition(&format!("@android:transition/{name}")).unwrap();
        assert!(film_of(&resources, found) == film_of(&resources, expected), "{name}");
    }
    let error = resources.transition("explode").unwrap_err().to_string();
    assert!(error.contains("did you mean `@android:transition/explode`"), "{error}");
}

#[test]
fn a_class_is_built_by_the_program_or_reported() {
    let xml = "<transition class='com.example.Drop' app:up='true' android:duration='100'>
        <pathMotion class='com.example.Swerve'/></transition>";
    let resources = with_transition(xml);
    let unknown = resources.transition("it").unwrap();
    assert!(film_of(&resources, unknown) == film_of(&resources, Transition::none()));
    let expected = [("it.xml", 1, "`com.example.Drop`"), ("it.xml", 2, "`com.example.Swerve`")];
    assert_reports(resources.take_warnings(), &expected);

    let resources = with_transition(xml)
        .with_path_motion_class("com.example.Swerve", |_| Ok(PathMotion::arc()))
        .with_transition_class("com.example.Drop", |attributes| {
            attributes.boolean("app:up").ok_or("it needs `up`")?;
            Ok(Transition::change_bounds())
        });
    let expected =
        Transition::change_bounds().with_duration(ms(100)).with_path_motion(PathMotion::arc());
    assert!(
        film_of(&resources, resources.transition("it").unwrap()) == film_of(&resources, expected)
    );
    assert_reports(resources.take_warnings(), &[]);
}

#[test]
fn a_manager_prefers_the_rule_for_both_scenes() {
    let resources = with_transition(
        "<transitionManager>
            <transition android:fromScene='@layout/main' android:toScene='@layout/after'
                android:transition='@android:transition/explode'/>
            <transition android:toScene='@layout/after' android:transition='@android:transition/fade'/>
            <transition android:toScene='@layout/lost' android:transition='@android:transition/fade'/>
        </transitionManager>",
    );
    let mut manager = TransitionManager::new();
    resources.add_transition_rules("it", &mut manager).unwrap();
    assert!(film(&resources, manager, None) == film_of(&resources, Transition::explode()));
    assert_reports(resources.take_warnings(), &[("it.xml", 5, "`@layout/lost`")]);
    assert!(resources.transition("it").unwrap_err().to_string().contains("rules"));
}
