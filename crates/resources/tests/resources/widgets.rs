//! The look of widgets, against the sizes that they have on Android.

use rendernode_content::{Drawable, ImageView, Label, Text, TextStyle, Weight};
use rendernode_resources::Resources;
use rendernode_tree::kurbo::{Insets, Size};
use rendernode_tree::{Color, ScaleType, Slot, prop};

use crate::support::{Screen, assert_reports, complete, refusal, with_values};

const RED: Color = Color::from_rgb8(255, 0, 0);
const MATERIAL: &str = r##"<style name="AppTheme" parent="Theme.MaterialComponents.Light">
    <item name="colorPrimary">#F00</item></style>"##;

/// A layout that holds one view, `it`, which wraps its content.
fn layout(class: &str, attributes: &str) -> String {
    format!(
        r#"<FrameLayout FILL><{class} android:id="@+id/it" android:layout_width="wrap_content"
        android:layout_height="wrap_content" {attributes}/></FrameLayout>"#
    )
}

#[track_caller]
fn themed(class: &str, attributes: &str, values: &str) -> Screen {
    let resources = with_values(&layout(class, attributes), values);
    let screen = Screen::of(&resources);
    assert_reports(resources.take_warnings(), &[]);
    screen
}

#[track_caller]
fn view(class: &str, attributes: &str) -> Screen {
    themed(class, attributes, "")
}

fn string(screen: &Screen) -> &str {
    screen.tree.content::<Label>(screen.node("it"), Slot::Main).unwrap().text().as_str()
}

#[test]
fn text_takes_its_look_from_attributes_then_style_then_appearance() {
    let plain = view("TextView", r#"android:text="Hi""#);
    assert_eq!(
        (plain.get("it", prop::TEXT_SIZE), plain.get("it", prop::SIZE).height),
        (14.0, 19.0)
    );
    let values = r##"<style name="Big" parent="TextAppearance.AppCompat.Large">
        <item name="android:textColor">#00F</item><item name="android:padding">9dp</item></style>
        <style name="Own"><item name="android:textColor">#F00</item></style>"##;
    let styled =
        themed("TextView", r#"style="@style/Own" android:textAppearance="@style/Big""#, values);
    assert_eq!(
        (styled.get("it", prop::TEXT_SIZE), styled.get("it", prop::TEXT_COLOR)),
        (22.0, RED)
    );
    assert_eq!(styled.get("it", prop::PADDING), Insets::ZERO);
}

#[test]
fn lines_hints_and_passwords_shape_the_text() {
    let height = |attributes: &str| {
        let attributes = format!(r#"android:text="a\nb\nc" {attributes}"#);
        view("TextView", &attributes).get("it", prop::SIZE).height
    };
    let cases =
        ["", r#"android:maxLines="2""#, r#"android:singleLine="true""#, r#"android:lines="4""#];
    assert_eq!(cases.map(height), [51.0, 35.0, 19.0, 67.0]);
    let hinted =
        view("EditText", r##"android:hint="Name" android:textColorHint="#F00" android:ems="10""##);
    assert_eq!((string(&hinted), hinted.get("it", prop::TEXT_COLOR)), ("Name", RED));
    assert_eq!(hinted.get("it", prop::SIZE).width, 210.0);
    assert_eq!(
        string(&view("EditText", r#"android:text="abc" android:inputType="textPassword""#)),
        "•••"
    );
}

#[test]
fn markup_in_a_string_styles_its_letters() {
    let values = r#"<string name="s">  ß\n  <b>ŉ <big>c</big></b> d</string>"#;
    let screen =
        themed("TextView", r#"android:text="@string/s" android:textAllCaps="true""#, values);
    let plain = TextStyle::new().with_size(14.0);
    let wanted = Text::new("SS\n ʼN C D")
        .with_style(plain.with_letter_spacing(0.0))
        .with_span(4..9, TextStyle::new().with_weight(Weight::BOLD))
        .with_span(8..9, TextStyle::new().with_size(17.5));
    assert_eq!(
        screen.tree.content::<Label>(screen.node("it"), Slot::Main).unwrap().text(),
        &wanted
    );
}

#[test]
fn a_button_is_raised_padded_and_in_capitals() {
    for class in ["Button", "androidx.appcompat.widget.AppCompatButton"] {
        let button = view(class, r#"android:text="ok""#);
        assert_eq!((string(&button), button.get("it", prop::SIZE)), ("OK", Size::new(88.0, 48.0)));
        assert_eq!(button.get("it", prop::PADDING), Insets::uniform_xy(12.0, 10.0));
        assert_eq!(button.get("it", prop::ELEVATION), 2.0);
    }
    for flat in [r#"android:enabled="false""#, r#"style="?android:attr/borderlessButtonStyle""#] {
        assert_eq!(view("Button", flat).get("it", prop::ELEVATION), 0.0);
    }
    let tinted = view("Button", r##"android:backgroundTint="#F00""##);
    assert_eq!(tinted.get("it", prop::BACKGROUND_COLOR), RED);
}

#[test]
fn a_material_theme_or_class_gives_material_buttons() {
    let filled = themed("Button", "", MATERIAL);
    assert_eq!(
        (filled.get("it", prop::BACKGROUND_COLOR), filled.get("it", prop::TEXT_COLOR)),
        (RED, Color::WHITE)
    );
    let flat =
        themed("Button", r#"style="@style/Widget.MaterialComponents.Button.TextButton""#, MATERIAL);
    assert_eq!(
        (flat.get("it", prop::BACKGROUND_COLOR).components[3], flat.get("it", prop::TEXT_COLOR)),
        (0.0, RED)
    );
    let round =
        view("com.google.android.material.button.MaterialButton", r#"app:cornerRadius="9dp""#);
    assert_eq!(round.get("it", prop::CORNER_RADIUS), 9.0);
}

#[test]
fn cards_and_floating_buttons_have_their_shape_and_height() {
    let card = view(
        "androidx.cardview.widget.CardView",
        r#"app:cardCornerRadius="8dp" app:contentPadding="5dp""#,
    );
    assert_eq!((card.get("it", prop::CORNER_RADIUS), card.get("it", prop::ELEVATION)), (8.0, 2.0));
    assert_eq!(card.get("it", prop::SIZE), Size::new(10.0, 10.0));
    assert!(card.tree.style(card.node("it")).unwrap().clip_to_outline);

    let class = "com.google.android.material.floatingactionbutton.FloatingActionButton";
    for (size, side) in [("normal", 56.0), ("mini", 40.0)] {
        let button = view(
            class,
            &format!(r#"app:fabSize="{size}" android:src="@android:drawable/btn_check_material""#),
        );
        assert_eq!(
            (button.get("it", prop::SIZE), button.get("it", prop::ELEVATION)),
            (Size::new(side, side), 6.0)
        );
        let icon = button.tree.content::<ImageView>(button.node("it"), Slot::Main).unwrap();
        assert_eq!(icon.drawable().natural_size(), Size::new(24.0, 24.0));
    }
}

#[test]
fn a_toolbars_title_starts_past_its_navigation_icon() {
    let width = |more: &str| {
        let size = view("Toolbar", &format!(r#"app:title="Hi" {more}"#)).get("it", prop::SIZE);
        assert_eq!(size.height, 56.0);
        size.width
    };
    let icon = r#"app:navigationIcon="?attr/homeAsUpIndicator""#;
    let title = width("") - 16.0;
    assert_eq!(width(icon), 72.0 + title);
    assert_eq!(width(&format!(r#"{icon} app:contentInsetStart="90dp""#)), 90.0 + title);
}

#[test]
fn image_views_wrap_their_picture() {
    let source = r#"app:srcCompat="?android:attr/listChoiceIndicatorSingle""#;
    for (class, size, fit) in [
        ("ImageView", (32.0, 32.0), ScaleType::FitCenter),
        ("ImageButton", (56.0, 52.0), ScaleType::Center),
    ] {
        let screen = view(class, source);
        let picture = screen.tree.content::<ImageView>(screen.node("it"), Slot::Main).unwrap();
        assert_eq!((screen.get("it", prop::SIZE), picture.scale_type()), (size.into(), fit));
    }
}

#[test]
fn every_built_in_style_loads_without_a_warning() {
    let styles = include_str!("../../src/builtin/widgets.xml").split(r#"<style name=""#).skip(1);
    let classes = [
        ("ExtendedFloating", "ExtendedFloatingActionButton"),
        ("Floating", "FloatingActionButton"),
        ("Compound", "CheckBox"),
        ("ImageButton", "ImageButton"),
        ("Button", "Button"),
        ("Card", "CardView"),
        ("Progress", "ProgressBar"),
        ("Seek", "SeekBar"),
        ("Toolbar", "Toolbar"),
        ("Edit", "EditText"),
    ];
    for name in styles.filter_map(|style| style.split('"').next()) {
        let class =
            classes.iter().find(|(part, _)| name.contains(part)).map_or("TextView", |it| it.1);
        // A spinner would warn that it stands still.
        let still = if class == "ProgressBar" { r#"android:indeterminate="false""# } else { "" };
        let mut screen = view(class, &format!(r#"style="@android:style/{name}" {still}"#));
        let node = screen.node("it");
        screen.tree.commit();
        let has_background = screen.tree.content::<Drawable>(node, Slot::Background).is_some();
        assert!(has_background || screen.tree.display_list(node).is_some(), "{name} shows nothing");
    }
}

#[test]
fn a_font_file_is_used_and_a_missing_family_is_reported() {
    let width = |family: &str| {
        let main = complete(&layout(
            "TextView",
            &format!(r#"android:text="Wide" android:textSize="90sp" {family}"#),
        ));
        let files = [
            ("layout/main.xml", main.as_bytes()),
            ("font/heavy.ttf", damascene_fonts_roboto::ROBOTO_BOLD),
        ];
        let resources = Resources::from_memory(files);
        (Screen::of(&resources).get("it", prop::SIZE).width, resources.take_warnings().len())
    };
    let (regular, bold) = (width("").0, width(r#"android:textStyle="bold""#).0);
    assert_ne!(regular, bold);
    assert_eq!(width(r#"android:fontFamily="@font/heavy""#), (bold, 0));
    assert_eq!(width(r#"android:fontFamily="No Such Family""#), (regular, 1));
}

#[test]
fn text_past_the_limits_is_an_error() {
    let long = layout("TextView", &format!(r#"android:text="{}""#, "word ".repeat(7000)));
    assert!(refusal(&with_values(&long, "")).cause().contains("32767 bytes"));
    let resources = with_values(&layout("TextView", r#"android:textSize="99999sp""#), "");
    assert!(refusal(&resources).cause().contains("the text size is 99999"));
}
