//! Small layouts whose bounds on Android follow from a rule of one class.

use rendernode_tree::kurbo::Rect;
use rendernode_tree::{Color, prop};

use crate::support::{Screen, assert_reports, folder, with_values};

/// `W=` and `H=` stand for the layout sizes, and `WRAP` for `"wrap_content"`.
#[track_caller]
fn assert_bounds(xml: &str, expected: &[(&str, [i32; 4])]) {
    let xml =
        xml.replace(" W=", " android:layout_width=").replace(" H=", " android:layout_height=");
    let xml = xml.replace("WRAP", r#""wrap_content""#).replace(" id=\"", " android:id=\"@+id/");
    let wide = r#"<shape><size android:width="200px" android:height="20px" /></shape>"#;
    let resources = folder(&[("layout/main.xml", &*xml), ("drawable/wide.xml", wide)]);
    let screen = Screen::of(&resources);
    assert_reports(resources.take_warnings(), &[]);
    for (id, edges) in expected {
        let [x0, y0, x1, y1] = edges.map(f64::from);
        assert_eq!(screen.get(id, prop::BOUNDS), Rect::new(x0, y0, x1, y1), "{id}");
    }
}

#[test]
fn only_some_classes_have_a_maximum_and_an_adjusted_picture_has_no_minimum() {
    assert_bounds(
        r#"<FrameLayout FILL>
            <LinearLayout id="group" W=WRAP H="20px" android:maxWidth="100px"><View W="200px" H="20px" /></LinearLayout>
            <ImageView id="plain" W=WRAP H="20px" android:maxWidth="100px" android:src="@drawable/wide" />
            <ImageView id="held" W=WRAP H=WRAP android:maxWidth="100px" android:minHeight="24px"
                android:adjustViewBounds="true" android:src="@drawable/wide" />
        </FrameLayout>"#,
        &[("group", [0, 0, 200, 20]), ("plain", [0, 0, 200, 20]), ("held", [0, 0, 100, 10])],
    );
}

#[test]
fn a_relative_layout_finds_widths_with_no_regard_to_heights_and_lends_a_bare_baseline() {
    assert_bounds(
        r#"<LinearLayout FILL>
            <TextView id="text" W="20px" H="30px" android:text="H" />
            <RelativeLayout W="300px" H="100px">
                <TextView W=WRAP H=WRAP android:text="H" android:layout_marginTop="30px" />
                <ImageView id="picture" W=WRAP H="5px" android:layout_marginTop="40px"
                    android:adjustViewBounds="true" android:src="@drawable/wide" />
            </RelativeLayout>
        </LinearLayout>"#,
        &[("text", [0, 0, 20, 30]), ("picture", [0, 40, 200, 45])],
    );
}

#[test]
fn a_card_has_only_its_content_padding() {
    assert_bounds(
        r#"<CardView id="card" W=WRAP H=WRAP android:padding="24px" app:contentPadding="4px">
            <View id="box" W="40px" H="40px" /></CardView>"#,
        &[("card", [0, 0, 48, 48]), ("box", [4, 4, 44, 44])],
    );
}

#[test]
fn a_ratio_gives_way_to_the_ties_of_the_length_that_it_decides() {
    assert_bounds(
        r#"<ConstraintLayout FILL><View id="box" W="0dp" H="0dp" android:layout_margin="20px"
            app:layout_constraintDimensionRatio="w,1:1"
            app:layout_constraintStart_toStartOf="parent" app:layout_constraintEnd_toEndOf="parent"
            app:layout_constraintTop_toTopOf="parent" app:layout_constraintBottom_toBottomOf="parent" />
        </ConstraintLayout>"#,
        &[("box", [20, 20, 380, 580])],
    );
}

#[test]
fn a_coordinator_puts_its_body_under_the_bar_and_anchors_inside_itself() {
    assert_bounds(
        r#"<CoordinatorLayout FILL>
            <View id="dot" W="10px" H="10px" app:layout_anchor="@id/body" android:layout_gravity="bottom|right" />
            <View id="body" FILL app:layout_behavior="@string/appbar_scrolling_view_behavior" />
            <AppBarLayout id="bar" W="match_parent" H="120px" />
            <FloatingActionButton id="fab" W=WRAP H=WRAP android:layout_margin="16px"
                app:layout_anchor="@id/bar" app:layout_anchorGravity="bottom|end" />
        </CoordinatorLayout>"#,
        &[("body", [0, 120, 400, 600]), ("fab", [328, 92, 384, 148]), ("dot", [0, 120, 10, 130])],
    );
}

#[test]
fn a_toolbar_lines_its_children_up_after_its_icon() {
    assert_bounds(
        r#"<Toolbar W="match_parent" H="56px" app:navigationIcon="?attr/homeAsUpIndicator">
            <View id="first" W="20px" H="20px" />
            <View id="last" W="20px" H="20px" android:layout_gravity="end|top" />
            <View id="middle" W="20px" H="20px" android:layout_gravity="center" />
            <View id="second" W="20px" H="20px" android:layout_marginStart="4px" />
        </Toolbar>"#,
        &[
            ("first", [72, 18, 92, 38]),
            ("second", [96, 18, 116, 38]),
            ("middle", [190, 18, 210, 38]),
            ("last", [380, 0, 400, 20]),
        ],
    );
}

#[test]
fn material_s_colours_follow_the_primary_one_through_references() {
    let main = r#"<FrameLayout FILL android:id="@+id/page" android:background="?attr/colorPrimarySurface">
        <FloatingActionButton FILL android:id="@+id/fab" />
        <View FILL android:id="@+id/accent" android:background="?attr/colorAccent" />
    </FrameLayout>"#;
    let theme = r#"<style name="AppTheme" parent="Theme.MaterialComponents.Light">
        <item name="colorPrimary">#D00000</item><item name="colorSecondary">?attr/colorPrimary</item>
        <item name="shapeAppearanceSmallComponent">@style/AppTheme</item></style>"#;
    let resources = with_values(main, theme);
    let screen = Screen::of(&resources);
    for id in ["page", "fab", "accent"] {
        assert_eq!(screen.get(id, prop::BACKGROUND_COLOR), Color::from_rgb8(0xD0, 0, 0), "{id}");
    }
    assert_reports(resources.take_warnings(), &[("values.xml", 3, "does not change the look")]);
}
