//! Which folder serves a name, for a device and among modules, and what a preview adds.

use rendernode_content::{Label, States};
use rendernode_resources::{Configuration, Resources};
use rendernode_tree::kurbo::Rect;
use rendernode_tree::{Color, Slot, Visibility, prop};

use crate::support::{Screen, assert_reports, complete, folder, with_values};

/// The qualifiers of the folder that is chosen, among these and a default one.
fn chosen(folders: &str, configuration: Configuration) -> &str {
    let folders: Vec<_> = [""].into_iter().chain(folders.split(' ')).collect();
    let files = folders.iter().enumerate().map(|(index, name)| {
        let path = format!("values-{name}/v.xml").replace("-/", "/");
        (path, format!(r#"<resources><color name="c">#00000{index}</color></resources>"#))
    });
    let resources = Resources::from_memory(files).with_configuration(configuration);
    folders[usize::from(resources.colors("c").unwrap().color(States::NONE).to_rgba8().b)]
}

#[test]
fn folders_that_contradict_the_device_are_out_and_the_weightiest_qualifier_decides() {
    let phone = || Configuration::new().with_size((360.0, 640.0));
    let tablet = || Configuration::new().with_size((1280.0, 800.0));
    for (folders, configuration, expected) in [
        ("land w600dp night fr ldrtl v35 car television", phone(), ""),
        ("port w300dp", Configuration::new(), ""),
        ("h600dp h480dp h720dp", phone(), "h600dp"),
        ("notnight v21", phone(), "notnight"),
        ("notnight night", phone().with_night(true), "night"),
        ("night port", phone().with_night(true), "port"),
        ("land-night-v31 w720dp sw600dp sw900dp", tablet().with_night(true), "sw600dp"),
        ("w600dp w600dp-land w820dp", tablet(), "w820dp"),
        ("small", phone(), ""),
        ("normal large xlarge", tablet(), "xlarge"),
        ("long notlong", phone(), "long"),
        ("sw320dp fr", phone().with_locale("fr-CA"), "fr"),
        ("fr fr-rCA fr-rFR", phone().with_locale("fr-CA"), "fr-rCA"),
        ("pt-rBR", phone().with_locale("pt-PT"), "pt-rBR"),
        ("en-rGB", phone().with_locale("en-US"), ""),
        ("zh-rCN zh-rTW", phone().with_locale("zh-HK"), "zh-rTW"),
        ("sr b+sr+Latn", phone().with_locale("sr-Latn"), "b+sr+Latn"),
        ("iw ldrtl", phone().with_locale("he"), "iw"),
        ("ldrtl ldltr", phone().with_locale("ar"), "ldrtl"),
        ("ldrtl ldltr", phone().with_locale("ar").with_right_to_left(false), "ldltr"),
        // The example of Android's guide to resources.
        ("en fr-rCA en-port en-notouch-12key port-ldpi", phone().with_locale("en-GB"), "en-port"),
    ] {
        assert_eq!(chosen(folders, configuration), expected, "of {folders}");
    }
}

#[test]
fn a_right_to_left_language_turns_the_layout() {
    let main = r#"<LinearLayout FILL android:paddingStart="10px">
        <View android:id="@+id/a" android:layout_width="40px" android:layout_height="40px" />
    </LinearLayout>"#;
    let resources =
        with_values(main, "").with_configuration(Configuration::new().with_locale("ar"));
    assert_eq!(Screen::of(&resources).get("a", prop::BOUNDS).x1, 390.0);
}

#[test]
fn modules_merge_and_the_first_wins_among_equal_folders() {
    let root = tempfile::tempdir().unwrap();
    for (folder, colors) in
        [("z/values", "a=1 c=1"), ("lib/values", "a=2 b=2"), ("lib/values-v21", "c=3")]
    {
        let color = |it: &str| format!(r#"<color name="{}">#00000{}</color>"#, &it[..1], &it[2..]);
        let text =
            format!("<resources>{}</resources>", colors.split(' ').map(color).collect::<String>());
        std::fs::create_dir_all(root.path().join(folder)).unwrap();
        std::fs::write(root.path().join(folder).join("v.xml"), text).unwrap();
    }
    let app = Resources::open(root.path().join("z")).unwrap();
    let resources = app.with_library(root.path().join("lib")).unwrap();
    let blue = |name| resources.colors(name).unwrap().color(States::NONE).to_rgba8().b;
    assert_eq!(["a", "b", "c"].map(blue), [1, 2, 3]);
    assert_reports(resources.check(), &[]);
}

#[test]
fn the_window_is_dark_if_the_app_s_theme_or_the_night_says_so() {
    let main =
        r#"<TextView FILL android:id="@+id/a" android:textColor="?android:textColorPrimary" />"#;
    let black = r#"<item name="android:windowBackground">@android:color/black</item>"#;
    for (parent, items, night, has_background, is_dark, warnings) in [
        ("Theme.AppCompat.Light", "", true, false, false, 0),
        ("Theme.AppCompat.Light", black, false, true, false, 0),
        ("Theme.AppCompat.NoActionBar", black, false, true, true, 0),
        ("Theme.AppCompat.NoActionBar", "", false, false, false, 1),
        ("Theme.Material3.DayNight", "", false, false, false, 0),
        ("Theme.Material3.DayNight", "", true, true, true, 0),
    ] {
        let theme = format!(r#"<style name="AppTheme" parent="{parent}">{items}</style>"#);
        let resources =
            with_values(main, &theme).with_configuration(Configuration::new().with_night(night));
        let found = (
            resources.window_background().unwrap().is_some(),
            Screen::of(&resources).get("a", prop::TEXT_COLOR) == Color::WHITE,
            resources.take_warnings().len(),
        );
        assert_eq!(found, (has_background, is_dark, warnings), "{parent} {items} {night}");
    }
}

#[test]
fn a_preview_applies_tools_attributes_and_fills_lists() {
    let main = r#"<LinearLayout FILL android:orientation="vertical" tools:context=".Main">
        <TextView android:id="@+id/title" android:layout_width="wrap_content" android:layout_height="20px"
            android:text="" android:visibility="gone" tools:text="@tools:sample/lorem" tools:visibility="visible" />
        <androidx.recyclerview.widget.RecyclerView FILL android:id="@+id/list"
            tools:listitem="@layout/row" tools:itemCount="30" />
    </LinearLayout>"#;
    let row = r#"<View android:layout_width="match_parent" android:layout_height="50px" />"#;
    let resources = folder(&[("layout/main.xml", main), ("layout/row.xml", row)]);
    let screen = Screen::of(&resources.clone().with_preview(true));
    assert_reports(resources.take_warnings(), &[]);
    assert!(screen.tree.content::<Label>(screen.node("title"), Slot::Main).is_some());
    assert!(screen.get("title", prop::SIZE).width > 40.0);
    let last = screen.tree.descendants(screen.node("list")).last().unwrap();
    assert_eq!(screen.tree.get(last, prop::BOUNDS), Ok(Rect::new(0.0, 1450.0, 400.0, 1500.0)));
    assert_eq!(screen.layout.scroll_range(screen.node("list")), Some(0.0..=920.0));

    let plain = Screen::of(&resources);
    assert_eq!(plain.tree.visibility(plain.node("title")), Ok(Visibility::Gone));
    assert_eq!(plain.tree.children(plain.node("list")).count(), 0);
}

#[test]
fn path_data_may_be_a_quoted_string() {
    let curve = complete(r#"<pathInterpolator android:pathData="@string/way" />"#);
    let values = r#"<resources><string name="way">"M0,0 L0.5,1
        L1,1"</string></resources>"#;
    let resources =
        Resources::from_memory([("interpolator/a.xml", &*curve), ("values/v.xml", values)]);
    assert!((resources.interpolator("a").unwrap().sample(0.25) - 0.5).abs() < 1e-6);
}
