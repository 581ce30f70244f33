//! Nothing that changes the picture on Android is dropped in silence.
//!
//! Each row of `silence.txt` puts an attribute or an element into a hole of one of the folders below.
//! One that is honoured (`+`) must change the pixels, with no warning; one that is not (`!`) must warn.

use rendernode::compositor::Picture;
use rendernode::prelude::*;
use rendernode::resources::Resources;

const PAGE: &str = r##"<LinearLayout XMLNS a:layout_width="match_parent" a:layout_height="match_parent" a:orientation="vertical" [linear]>
    <FrameLayout a:layout_width="60dp" a:layout_height="40dp" a:padding="4dp" [frame]>
        <View a:layout_width="30dp" a:layout_height="50dp" a:background="@drawable/shape" [view] />
        [child]
    </FrameLayout>
    <TextView a:id="@+id/text" a:layout_width="wrap_content" a:layout_height="wrap_content" a:text="Ab fi\ncd" a:background="#EEE" [text] />
    <ImageView a:layout_width="50dp" a:layout_height="20dp" a:src="@drawable/vector" [image] />
    <Button a:layout_width="wrap_content" a:layout_height="wrap_content" a:text="Go" [button] />
    <CardView a:layout_width="60dp" a:layout_height="20dp" [card] />
    <MotionLayout a:layout_width="100dp" a:layout_height="40dp" app:layoutDescription="@xml/scene">
        <View a:id="@+id/dot" a:layout_width="10dp" a:layout_height="10dp" a:background="#000" />
        <View a:id="@+id/tied" a:layout_width="10dp" a:layout_height="0dp" a:background="#00F" app:layout_constraintLeft_toLeftOf="parent"
            app:layout_constraintRight_toRightOf="parent" app:layout_constraintTop_toTopOf="parent" app:layout_constraintBottom_toBottomOf="parent" [tied] />
    </MotionLayout>
</LinearLayout>"##;

const FILES: [(&str, &str); 8] = [
    ("layout/main.xml", PAGE),
    (
        "drawable/shape.xml",
        r##"<layer-list XMLNS><item [item]><shape [shape]><solid a:color="#F00" />[in-shape]</shape></item>[layer]</layer-list>"##,
    ),
    (
        "drawable/vector.xml",
        r##"<vector XMLNS a:width="10dp" a:height="10dp" a:viewportWidth="10" a:viewportHeight="10" [vector]><group [group]>[in-group]
        <path a:pathData="M1,1h8v8h-8z M3,3h4v4h-4z" a:fillColor="#080" a:strokeColor="#000" a:strokeWidth="1" [path] /></group></vector>"##,
    ),
    (
        "xml/scene.xml",
        r#"<MotionScene XMLNS>[scene]<ConstraintSet a:id="@+id/start" />
        <Transition app:constraintSetStart="@id/start" app:constraintSetEnd="@id/end" app:autoTransition="animateToEnd" [transition]>
            [in-transition]<KeyFrameSet>[key]</KeyFrameSet></Transition>
        <ConstraintSet a:id="@+id/end"><Constraint a:id="@id/dot" a:layout_width="10dp" a:layout_height="10dp"
            app:layout_constraintRight_toRightOf="parent" app:layout_constraintBottom_toBottomOf="parent" [constraint]>[in-constraint]</Constraint>
        </ConstraintSet></MotionScene>"#,
    ),
    ("anim/turns.xml", r#"<layoutAnimation XMLNS a:animation="@android:anim/fade_in" />"#),
    ("anim/grid.xml", r#"<gridLayoutAnimation XMLNS a:animation="@android:anim/fade_in" />"#),
    (
        "animator/press.xml",
        r#"<selector XMLNS><item a:state_pressed="true" a:animation="@android:animator/fade_out" /></selector>"#,
    ),
    (
        "values/theme.xml",
        r#"<resources><style name="AppTheme" parent="Theme.MaterialComponents.Light">[theme]</style></resources>"#,
    ),
];

/// The picture a little after the first view was pressed, and the warnings. A layout that animates its
/// changes is given one.
fn show(harness: &mut Harness<'_>, hole: &str, filling: &str) -> (Picture, Vec<String>) {
    let namespaces = r#"xmlns:a="http://schemas.android.com/apk/res/android" xmlns:app="http://schemas.android.com/apk/res-auto""#;
    let resources = Resources::from_memory(FILES.map(|(path, text)| {
        let text = text.replace(&format!("[{hole}]"), filling).replace("XMLNS", namespaces);
        (path, text.split(['[', ']']).step_by(2).collect::<String>())
    }));
    let stage = &mut harness.stage;
    let root = stage.root();
    let page = resources.inflate_into("main", &mut stage.tree, &mut stage.layout, root).unwrap()[0];
    stage.playing().attach(page).unwrap();
    harness.send(InputEvent::mouse(Phase::Cancel, (0.0, 0.0))).unwrap();
    harness.send(InputEvent::mouse(Phase::Down, (10.0, 10.0))).unwrap();
    if filling.contains("animateLayoutChanges") || hole == "nothing hidden" {
        let tree = &mut harness.stage.tree;
        tree.set_visibility(tree.find(page, "text").unwrap(), Visibility::Gone).unwrap();
    }
    harness.advance(Duration::ZERO).unwrap();
    harness.advance(Duration::from_millis(150)).unwrap();
    let picture = harness.picture().unwrap();
    harness.stage.tree.remove(page).unwrap();
    (picture, resources.take_warnings().iter().map(ToString::to_string).collect())
}

#[test]
fn each_attribute_and_element_is_honoured_or_warned_of() {
    let mut harness = Harness::new(Stage::new(), 120, 240, |_, _| Ok(())).unwrap();
    let plain = [show(&mut harness, "nothing", ""), show(&mut harness, "nothing hidden", "")];
    let mut wrong = Vec::new();
    for row in include_str!("silence.txt").lines().filter(|row| !row.is_empty()) {
        let [verdict, hole, filling] = row.splitn(3, ' ').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        assert!(FILES.iter().any(|(_, text)| text.contains(&format!("[{hole}]"))), "{row}");
        let (picture, warnings) = show(&mut harness, hole, filling);
        let differs = plain.iter().all(|(plain, _)| picture != *plain);
        if if verdict == "+" { !differs || !warnings.is_empty() } else { warnings.is_empty() } {
            wrong.push(format!("{row}: {warnings:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    let (again, warnings) = show(&mut harness, "nothing", "");
    assert!(
        again == plain[0].0 && warnings.is_empty(),
        "the plain picture must be steady: {warnings:?}"
    );
}
