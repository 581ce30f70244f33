//! Literals, references, styles and themes.

use std::sync::{Arc, Mutex};

use rendernode_resources::{Attributes, Resources};
use rendernode_tree::{Color, prop};

use crate::support::{Screen, assert_reports, folder, with_values};

/// What `read` makes of each `<Probe>` in `layout/main`.
fn probe<T: Send + 'static>(resources: &Resources, read: fn(&Attributes<'_>) -> T) -> Vec<T> {
    let found = Arc::new(Mutex::new(Vec::new()));
    let sink = found.clone();
    Screen::of(&resources.clone().with_view_class("Probe", move |view| {
        sink.lock().unwrap().push(read(&view.attributes));
        Ok(())
    }));
    std::mem::take(&mut found.lock().unwrap())
}

/// A probe on each line from the second, with one of `written` as its `app:v`.
fn probes(written: &[&str], values: &str) -> Resources {
    let lines: String = written.iter().map(|it| format!("\n<Probe FILL app:v='{it}'/>")).collect();
    with_values(&format!("<FrameLayout FILL>{lines}</FrameLayout>"), values)
}

fn colors(resources: &Resources) -> Vec<u32> {
    let rgba = |color: Color| u32::from_be_bytes(color.to_rgba8().to_u8_array());
    probe(resources, |it| it.color("app:v")).into_iter().map(|it| it.map_or(0, rgba)).collect()
}

#[test]
fn units_become_pixels() {
    let written =
        ["3px", "3dp", " 3dip ", "1.5sp", "-.5dp", "1in", "72pt", "0", "1e1DP", "@dimen/a"];
    let values = "<dimen name='a'>@dimen/b</dimen><item type='dimen' name='b'>\n 7dp\n</item>";
    let resources = probes(&written, values).with_density(2.0).unwrap();
    let pixels = probe(&resources, |it| it.dimension("app:v").unwrap());
    assert_eq!(pixels, [3.0, 6.0, 6.0, 3.0, -1.0, 320.0, 320.0, 0.0, 20.0, 14.0]);
}

#[test]
fn colours_have_four_lengths_and_any_case() {
    let resources =
        probes(&["#f80", "#8F80", "#Ff8800", " #80ff8800 ", "@android:color/white"], "");
    assert_eq!(colors(&resources), [0xFF8800FF, 0xFF880088, 0xFF8800FF, 0xFF880080, 0xFFFFFFFF]);
}

#[test]
fn strings_are_unescaped_as_aapt_does() {
    let values = r#"
        <string name="a">  two
            lines,\nit\'s \u00e9\uD83D\uDE00 </string>
        <string name="b">"  kept  " \"x\"</string>
        <string name="c">\@string/a</string>
        <string name="d">a <b>bold</b> <![CDATA[<word>]]></string>"#;
    let written = ["@string/a", "@string/b", "@string/c", "@string/d", r#"a  "b"\t"#, "?", "@me"];
    let resources = probes(&written, values);
    let strings = probe(&resources, |it| it.string("app:v").unwrap());
    let expected = [
        "two lines,\nit's é😀",
        "  kept   \"x\"",
        "@string/a",
        "a bold <word>",
        "a  \"b\"\t",
        "?",
        "@me",
    ];
    assert_eq!(strings, expected);
    assert_reports(resources.take_warnings(), &[("values.xml", 6, "markup")]);
}

#[test]
fn entities_of_plain_text_are_expanded() {
    let values = "<!DOCTYPE resources [<!ENTITY app 'Tea &amp; Co'>]>\
        <resources><string name='a'>By &app;</string></resources>";
    let main = crate::support::complete("<Probe FILL app:v='@string/a'/>");
    let resources = Resources::from_memory([("values/v.xml", values), ("layout/main.xml", &main)]);
    assert_eq!(probe(&resources, |it| it.string("app:v").unwrap()), ["By Tea & Co"]);
}

#[test]
fn what_cannot_be_read_is_one_warning_at_its_line() {
    let written =
        ["@color/acent", "#12345", "?attr/nothing", "@{user.tint}", "@color/alias", "@null"];
    let values = "<color name='accent'>#123</color>\n<color name='alias'>@color/lost</color>";
    let resources = probes(&written, values);
    assert_eq!(colors(&resources), [0; 6]);
    let expected = [
        ("main.xml", 2, "`@color/acent`: the folder does not define it; did you mean `accent`?"),
        ("main.xml", 3, "`#12345`"),
        ("main.xml", 4, "`?attr/nothing`"),
        ("main.xml", 5, "data-binding"),
        ("values.xml", 2, "`@color/lost`"),
    ];
    assert_reports(resources.take_warnings(), &expected);
    colors(&resources);
    assert_reports(resources.take_warnings(), &[]);
}

#[test]
fn a_binding_expression_gives_its_default() {
    let resources = probes(&["@{user.tint, default=@color/a}"], "<color name='a'>#00F</color>");
    assert_eq!(colors(&resources), [0x0000FFFF]);
}

#[test]
fn an_attribute_beats_its_style_and_a_style_its_parents() {
    let resources = with_values(
        "<View FILL android:id='@+id/v' style='@style/Card.Tilted' android:alpha='0.25'/>",
        "<style name='Root'>
            <item name='android:scaleX'>2</item><item name='android:scaleY'>2</item>
            <item name='android:unheardOf'>2</item>
        </style>
        <style name='Card' parent='@style/Root'><item name='android:scaleY'>3</item></style>
        <style name='Card.Tilted'>
            <item name='android:rotation'>9</item><item name='android:alpha'>1</item>
        </style>",
    );
    let screen = Screen::of(&resources);
    let found = [prop::SCALE_X, prop::SCALE_Y, prop::ROTATION, prop::ALPHA];
    assert_eq!(found.map(|property| screen.get("v", property)), [2.0, 3.0, 9.0, 0.25]);
    assert_reports(resources.take_warnings(), &[("values.xml", 3, "android:unheardOf")]);
}

#[test]
fn theme_attributes_come_from_the_overlay_the_app_and_the_default() {
    let resources = with_values(
        "<FrameLayout FILL>
            <Probe FILL app:v='?attr/colorPrimary'/>
            <Probe FILL app:v='?android:colorPrimary'/>
            <Probe FILL app:v='?colorControlActivated'/>
            <Probe FILL app:v='?android:attr/textColorPrimary'/>
            <FrameLayout FILL android:theme='@style/Night'>
                <Probe FILL app:v='?colorPrimary'/>
                <Probe FILL app:v='?android:textColorPrimary'/>
            </FrameLayout>
        </FrameLayout>",
        "<style name='Theme.Tea' parent='Theme.MaterialComponents.Light'>
            <item name='colorPrimary'>#F00</item><item name='colorSecondary'>#0F0</item>
        </style>
        <style name='Night' parent='ThemeOverlay.AppCompat.Dark'>
            <item name='colorPrimary'>#00F</item>
        </style>",
    );
    let expected = [0xFF0000FF, 0xFF0000FF, 0x00FF00FF, 0x000000DE, 0x0000FFFF, 0xFFFFFFFF];
    assert_eq!(colors(&resources), expected);
    assert_reports(resources.take_warnings(), &[]);
    assert_eq!(colors(&resources.clone().with_theme("Night").unwrap())[0], 0x0000FFFF);
    assert!(resources.with_theme("Nihgt").unwrap_err().to_string().contains("`Night`"));
}

#[test]
fn check_reads_every_folder_and_goes_on_after_an_error() {
    let resources = folder(&[
        ("layout/good.xml", "<View FILL android:alpha='@dimen/wide'/>"),
        ("layout-land/good.xml", "<View FILL android:alpha='@dimen/wide'\n app:odd='1'/>"),
        ("layout-land/torn.xml", "<View>\n<"),
        (
            "values/a.xml",
            "<resources><dimen name='d'>1 cm</dimen>\n<dimen name='d'>1dp</dimen></resources>",
        ),
        ("values-fr/a.xml", "<resources>\n<string></resources>"),
        ("values-land/a.xml", "<resources><item type='dimen' name='wide'>0.5</item></resources>"),
    ]);
    let expected = [
        ("layout/good.xml", 1, "has no default; the one in `values-land` is used"),
        ("layout-land/good.xml", 2, "app:odd"),
        ("layout-land/torn.xml", 2, "malformed XML"),
        ("values/a.xml", 1, "`1 cm`"),
        ("values/a.xml", 2, "already defined"),
        ("values-fr/a.xml", 2, "malformed XML"),
    ];
    assert_reports(resources.check(), &expected);
}
