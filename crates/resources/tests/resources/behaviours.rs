//! Layout animations, animated layout changes, state list animators and ripples.

use rendernode_content::{Ripple, States};
use rendernode_input::Phase;
use rendernode_layout::LayoutParams;
use rendernode_tree::draw::Op;
use rendernode_tree::kurbo::{Point, Rect, Size};
use rendernode_tree::{Color, Paint, Visibility, prop};

use crate::stage::Stage;
use crate::support::folder;

const ROWS: [&str; 3] = ["a", "b", "c"];

fn column(attributes: &str) -> String {
    let row = |id| {
        format!(
            r#"<View android:id="@+id/{id}" android:layout_width="100px" android:layout_height="50px" />"#
        )
    };
    format!(
        r#"<LinearLayout android:id="@+id/column" android:layout_width="100px" android:layout_height="wrap_content"
        android:orientation="vertical" {attributes}>{}</LinearLayout>"#,
        ROWS.map(row).concat()
    )
}

impl Stage {
    /// Zero if it is not drawn.
    fn percent(&self, id: &str) -> f32 {
        let (tree, node) = (&self.screen.tree, self.screen.node(id));
        (100.0 * tree.shown(node).unwrap().opacity() * f32::from(tree.style(node).unwrap().drawn))
            .round()
    }
}

#[test]
fn children_play_a_layout_animation_in_turn() {
    let fade = r#"<set android:interpolator="@android:interpolator/linear">
        <alpha android:fromAlpha="0" android:toAlpha="1" android:duration="400" /></set>"#;
    for (attributes, expected) in [
        ("", [75.0, 25.0, 0.0]),
        (r#"android:delay="25%" android:animationOrder="reverse""#, [25.0, 50.0, 75.0]),
        // The starts lie at 0, 1/9 and 4/9 of 360 ms.
        (
            r#"android:delay="0.3" android:interpolator="@android:interpolator/accelerate_quad""#,
            [75.0, 65.0, 35.0],
        ),
    ] {
        let turns = format!(r#"<layoutAnimation android:animation="@anim/fade" {attributes} />"#);
        let main = column(r#"android:layoutAnimation="@anim/turns""#);
        let mut stage = Stage::alive(&folder(&[
            ("layout/main.xml", &*main),
            ("anim/turns.xml", &turns),
            ("anim/fade.xml", fade),
        ]));
        stage.advance(300);
        assert_eq!(ROWS.map(|id| stage.percent(id)), expected, "{attributes}");
        stage.advance(500);
        assert!(ROWS.map(|id| stage.percent(id)) == [100.0; 3] && !stage.animations.is_running());
    }
}

#[test]
fn a_child_fades_out_before_the_rest_close_up_and_fades_in_after_they_have_made_way() {
    let mut stage = Stage::alive(&folder(&[(
        "layout/main.xml",
        column(r#"android:animateLayoutChanges="true""#),
    )]));
    for (visibility, frames) in [
        (Visibility::Gone, [(100.0, 100.0), (50.0, 100.0), (0.0, 100.0), (0.0, 62.5), (0.0, 50.0)]),
        (
            Visibility::Visible,
            [(0.0, 50.0), (0.0, 87.5), (0.0, 100.0), (50.0, 100.0), (100.0, 100.0)],
        ),
    ] {
        stage.screen.tree.set_visibility(stage.screen.node("b"), visibility).unwrap();
        for (index, (percent, top)) in frames.into_iter().enumerate() {
            stage.advance(if index == 0 { 0 } else { 150 });
            let found = (stage.percent("b"), stage.bounds("c").y0, stage.bounds("column").y1);
            assert_eq!(found, (percent, top, top + 50.0), "{visibility:?} {index}");
        }
    }
}

#[test]
fn a_removed_child_is_seen_off_and_then_freed() {
    let mut stage = Stage::alive(&folder(&[(
        "layout/main.xml",
        column(r#"android:animateLayoutChanges="true""#),
    )]));
    let [column, first] = ["column", "a"].map(|id| stage.screen.node(id));
    stage.screen.tree.remove(first).unwrap();
    let added = stage
        .screen
        .layout
        .add_child(&mut stage.screen.tree, column, LayoutParams::new(9.0, 9.0))
        .unwrap();
    stage.advance(0);
    stage.advance(150);
    let tree = &stage.screen.tree;
    assert_eq!([first, added].map(|it| tree.shown(it).unwrap().opacity()), [0.5, 0.0]);
    assert!(tree.painting_order(column).contains(&first));
    stage.advance(1000);
    stage.screen.tree.remove(column).unwrap();
    stage.advance(0);
    assert_eq!(stage.screen.tree.node_count(), 1);
}

#[test]
fn a_state_list_animator_rests_at_its_case_and_plays_each_change() {
    let to = |height| {
        format!(
            r#"<objectAnimator android:propertyName="translationZ" android:valueTo="{height}px" android:duration="100" />"#
        )
    };
    let raise = format!(
        r#"<selector><item android:state_pressed="true" android:state_enabled="true">{}</item>
        <item android:state_selected="true" android:animation="@animator/high" /><item>{}</item></selector>"#,
        to(10),
        to(2)
    );
    let main = column(r#"android:stateListAnimator="@animator/raise""#);
    let mut stage = Stage::alive(&folder(&[
        ("layout/main.xml", main),
        ("animator/raise.xml", raise),
        ("animator/high.xml", to(20)),
    ]));
    let height = |stage: &mut Stage, millis| {
        stage.advance(millis);
        stage.screen.get("column", prop::TRANSLATION_Z)
    };
    assert_eq!(height(&mut stage, 0), 2.0);
    stage.touch(Phase::Down, (10.0, 10.0));
    assert_eq!([50, 50].map(|it| height(&mut stage, it)), [6.0, 10.0]);
    stage.touch(Phase::Move, (300.0, 10.0));
    assert_eq!(height(&mut stage, 100), 2.0);
    let column = stage.screen.node("column");
    stage.playing().set_states(column, States::SELECTED).unwrap();
    assert_eq!(height(&mut stage, 50), 11.0);
}

#[test]
fn a_ripple_spreads_from_the_finger_within_its_mask_and_fades_once_it_has_spread() {
    let ripple = r##"<ripple android:color="#F00" android:radius="90px"><item android:id="@android:id/mask" android:drawable="#FFF" /></ripple>"##;
    let main = column(r#"android:background="@drawable/ripple""#);
    let mut stage =
        Stage::alive(&folder(&[("layout/main.xml", &*main), ("drawable/ripple.xml", ripple)]));
    let shown = |stage: &mut Stage, millis| {
        stage.advance(millis);
        stage.screen.tree.commit();
        let list = stage.screen.tree.display_list(stage.screen.node("column"))?;
        let [Op::PushClip(circle), Op::Fill(_, Paint::Solid(color)), Op::Pop] = list.under() else {
            return None;
        };
        Some((circle.bounds(Size::ZERO), *color))
    };
    let red = |alpha| Color::new([1.0, 0.0, 0.0, alpha]);
    assert_eq!(shown(&mut stage, 0), None);
    stage.click((10.0, 10.0));
    let (early, _) = shown(&mut stage, 1).unwrap();
    assert!(
        early.center().distance(Point::new(10.0, 10.0)) < 0.1 && (early.width() - 90.0).abs() < 0.1
    );
    let full = Rect::from_center_size((50.0, 75.0), (180.0, 180.0));
    assert_eq!(
        [224, 75, 75].map(|it| shown(&mut stage, it)),
        [Some((full, red(0.5))), Some((full, red(0.25))), None]
    );

    // A second press keeps it, though the first one's fade was waiting.
    stage.click((10.0, 10.0));
    stage.advance(20);
    stage.touch(Phase::Down, (10.0, 10.0));
    assert_eq!(shown(&mut stage, 1000), Some((full, red(0.5))));
}

#[test]
fn built_in_buttons_ripple_and_rise_unless_they_are_disabled() {
    for (class, more, opacity, height) in [
        ("Button", "", 1.0, 4.0),
        ("MaterialButton", "", 1.0, 4.0),
        ("FloatingActionButton", "", 1.0, 6.0),
        ("View", r#"android:background="?selectableItemBackgroundBorderless""#, 1.0, 0.0),
        ("View", r#"android:foreground="?selectableItemBackground""#, 1.0, 0.0),
        ("Button", r#"android:enabled="false""#, 0.0, 0.0),
    ] {
        let main = format!(r#"<{class} FILL android:id="@+id/it" {more} />"#);
        let mut stage = Stage::alive(&folder(&[("layout/main.xml", main)]));
        stage.touch(Phase::Down, (200.0, 300.0));
        stage.advance(500);
        let found = [Ripple::OPACITY, prop::TRANSLATION_Z].map(|it| stage.screen.get("it", it));
        assert_eq!(found, [opacity, height], "{class} {more}");
    }
}
