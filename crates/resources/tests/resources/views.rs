//! The inflater and the attributes of every view.

use rendernode_resources::{Error, Resources};
use rendernode_tree::kurbo::{Insets, Point, Size, Vec2};
use rendernode_tree::{MAX_DEPTH, Visibility, prop};

use crate::support::{Screen, assert_reports, folder, refusal, with_values};

#[test]
fn common_attributes_reach_the_node() {
    let main = "<FrameLayout FILL android:id='@+id/outer' android:clipChildren='false'
            android:padding='1dp' android:paddingTop='9dp' android:paddingEnd='3dp'
            android:layoutDirection='rtl' android:clipToPadding='false'>
        <androidx.appcompat.widget.AppCompatImageView FILL android:id='@android:id/icon'
            android:transitionName='hero' android:visibility='invisible' android:alpha='.5'
            android:translationX='2dp' android:translationY='-3px' android:elevation='4dp'
            android:transformPivotY='5dp' android:paddingStart='0.2dp' android:clipToOutline='true'
            android:onClick='go' android:contentDescription='@string/none' tools:alpha='1'/>
        <requestFocus/>
    </FrameLayout>";
    let resources = with_values(main, "").with_density(2.0).unwrap();
    let screen = Screen::of(&resources);
    let (tree, icon) = (&screen.tree, screen.node("android:icon"));
    let keys = tree.keys(icon).unwrap();
    assert_eq!((keys.name.as_deref(), keys.kind.as_deref()), (Some("hero"), Some("ImageView")));
    assert_eq!(tree.visibility(icon), Ok(Visibility::Invisible));
    let shown = tree.shown(icon).unwrap();
    assert_eq!((shown.opacity(), shown.z()), (0.5, 8.0));
    assert_eq!(shown.get(prop::TRANSLATION), Vec2::new(4.0, -3.0));
    assert_eq!(shown.get(prop::PIVOT), Some(Point::new(0.0, 10.0)));
    assert_eq!(shown.get(prop::PADDING), Insets::new(0.0, 0.0, 1.0, 0.0));
    assert_eq!(screen.get("outer", prop::PADDING), Insets::new(6.0, 2.0, 2.0, 2.0));
    let [outer, inner] = [screen.node("outer"), icon].map(|node| tree.style(node).unwrap());
    assert!(outer.clip_to_bounds && !outer.clip_to_padding);
    assert!(!inner.clip_to_bounds && inner.clip_to_outline);
    assert_reports(resources.take_warnings(), &[]);
}

#[test]
fn an_include_overrides_id_visibility_and_both_sizes() {
    let resources = folder(&[
        (
            "layout/main.xml",
            "<layout><data><variable name='a' type='A'/></data><FrameLayout FILL>
                <include layout='@layout/part' android:id='@+id/big' android:visibility='invisible'
                    android:layout_width='70dp' android:layout_height='80dp'/>
                <include layout='@layout/part' android:layout_width='70dp'/>
                <include layout='@layout/pair'/>
                <include layout='@layout/prat'/>
            </FrameLayout></layout>",
        ),
        (
            "layout/part.xml",
            "<View android:id='@+id/part' android:layout_width='7dp' android:layout_height='8dp'/>",
        ),
        ("layout/pair.xml", "<merge><View FILL android:id='@+id/a'/><View FILL/></merge>"),
    ]);
    let mut screen = Screen::of(&resources);
    assert_eq!(screen.get("big", prop::SIZE), Size::new(70.0, 80.0));
    assert_eq!(screen.tree.visibility(screen.node("big")), Ok(Visibility::Invisible));
    assert_eq!(screen.get("part", prop::SIZE), Size::new(7.0, 8.0));
    assert_eq!(screen.tree.parent(screen.node("a")), screen.tree.parent(screen.node("part")));
    let expected = [("main.xml", 4, "has no effect"), ("main.xml", 6, "did you mean `part`")];
    assert_reports(resources.take_warnings(), &expected);

    assert_eq!(screen.add(&resources, "pair").unwrap().len(), 2);
    let frame = resources.inflate("pair", &mut screen.tree, &mut screen.layout).unwrap();
    assert_eq!((screen.tree.parent(frame), screen.tree.children(frame).count()), (None, 2));
}

#[test]
fn unknown_classes_stand_in_with_one_warning_each() {
    let main = "<com.example.Pager FILL app:pages='3'>
        <view class='com.example.Dial' android:id='@+id/dial' android:layout_gravity='end'
            android:layout_width='30dp' android:layout_height='20dp' app:min='1' app:max='2'/>
    </com.example.Pager>";
    let resources = with_values(main, "");
    let screen = Screen::of(&resources);
    assert_eq!(screen.get("dial", prop::POSITION), Point::new(370.0, 0.0));
    assert_eq!(screen.get("dial", prop::SIZE), Size::new(30.0, 20.0));
    let expected = [
        ("main.xml", 1, "`com.example.Pager` is shown as a FrameLayout, without `app:pages`"),
        ("main.xml", 2, "`com.example.Dial` is shown as a plain box, without `app:min`, `app:max`"),
    ];
    assert_reports(resources.take_warnings(), &expected);
}

fn with_dial(main: &str) -> Resources {
    with_values(main, "").with_view_class("com.example.Dial", |view| {
        let turns = view.attributes.float("app:turns").ok_or("it needs `turns`")?;
        Ok(view.tree.set(view.node, prop::ROTATION, 360.0 * turns as f32)?)
    })
}

#[test]
fn a_registered_class_reads_its_own_attributes() {
    let resources =
        with_dial("<com.example.Dial FILL android:id='@+id/v' app:turns='2' app:odd=''/>");
    assert_eq!(Screen::of(&resources).get("v", prop::ROTATION), 720.0);
    assert_reports(resources.take_warnings(), &[("main.xml", 1, "`app:odd`")]);

    let resources =
        with_dial("<FrameLayout FILL><View FILL/>\n<com.example.Dial FILL/></FrameLayout>");
    assert_reports([refusal(&resources)], &[("main.xml", 2, "it needs `turns`")]);
}

#[test]
fn an_alias_is_shown_as_its_base_class() {
    let main =
        "<com.example.Title FILL android:id='@+id/v' android:text='Hi' android:textSize='9sp'/>";
    let resources = with_values(main, "").with_view_alias("com.example.Title", "TextView");
    assert_eq!(Screen::of(&resources).get("v", prop::TEXT_SIZE), 9.0);
    assert_reports(resources.take_warnings(), &[]);
}

#[test]
fn merges_come_in_frames_that_match_each_other() {
    let resources = folder(&[
        ("layout/one.xml", "<merge><View FILL/></merge>"),
        ("layout/two.xml", "<merge><View FILL/><View FILL/></merge>"),
    ]);
    let Screen { mut tree, mut layout } = Screen::empty();
    let frames = ["one", "two"].map(|it| resources.inflate(it, &mut tree, &mut layout).unwrap());
    assert_eq!(frames.map(|frame| tree.children(frame).count()), [1, 2]);
    let [one, two] = frames.map(|frame| tree.keys(frame).unwrap().name.clone());
    assert!(one.is_some() && one == two);
}

#[test]
fn a_parent_that_is_stale_or_too_deep_leaves_the_tree_alone() {
    let resources =
        with_values("<merge><View FILL/><FrameLayout FILL><View FILL/></FrameLayout></merge>", "");
    let Screen { mut tree, mut layout } = Screen::empty();
    let deep = (2..MAX_DEPTH).fold(tree.root(), |parent, _| tree.add_child(parent).unwrap());
    let error = resources.inflate_into("main", &mut tree, &mut layout, deep).unwrap_err();
    assert!(error.to_string().contains("deeper than the limit"), "{error}");
    assert_eq!(tree.node_count(), MAX_DEPTH - 1);
    tree.remove(deep).unwrap();
    let stale = resources.inflate_into("main", &mut tree, &mut layout, deep);
    assert!(matches!(stale, Err(Error::Tree(_))));
}
