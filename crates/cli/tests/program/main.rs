//! `render`, `trace` and `check`, run as a user would.

#[path = "../support/mod.rs"]
mod support;

mod silence;

use std::fs::{self, File};

use rendernode::content::decode_image;
use serde_json::{Value, json};
use support::{ANDROID, Folder, layout};

impl Folder {
    fn succeeds(&self, words: &str) -> String {
        let output = self.command(words).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn trace(&self, words: &str) -> Vec<Value> {
        let lines = self.succeeds(&format!("trace res {words} --size 240x80"));
        lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Checks that rendering fails with all of `parts` in its message, and spares the old file.
    fn refuses(&self, words: &str, parts: &[&str]) {
        let out = self.0.path().join("out.gif");
        fs::write(&out, "old").unwrap();
        let output = self.command(&format!("render {words} --out out.gif")).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(parts.iter().all(|part| message.contains(part)), "{message}");
        assert!(!output.status.success() && !message.contains("panicked"));
        assert_eq!(fs::read(out).unwrap(), b"old");
    }
}

fn view<'a>(line: &'a Value, id: &str) -> &'a Value {
    line["nodes"].as_array().unwrap().iter().find(|node| node["id"] == id).unwrap()
}

fn left(line: &Value) -> f64 {
    view(line, "box")["screen"][0].as_f64().unwrap()
}

#[test]
fn trace_reports_each_stage_of_the_default_transition_and_what_a_tap_hits() {
    let lines = Folder::new().trace("right left --at 450,150,600 --tap 110,20");
    let expected = json!({"ms": 150, "running": true, "hit": "page", "nodes": [
        {"id": "page", "visible": true, "bounds": [0, 0, 240, 80], "screen": [0, 0, 240, 80], "alpha": 1},
        {"id": "box", "visible": true, "bounds": [200, 0, 240, 40], "screen": [200, 0, 240, 40], "alpha": 1},
        {"id": "note", "visible": true, "bounds": [0, 70, 20, 80], "screen": [0, 70, 20, 80], "alpha": 0.5},
    ]});
    assert_eq!(lines[1], expected);
    assert_eq!((left(&lines[0]), &lines[0]["hit"]), (100.0, &json!("box")));
    assert_eq!(
        (&lines[2]["running"], lines[2]["nodes"].as_array().unwrap().len()),
        (&json!(false), 2)
    );
}

#[test]
fn trace_goes_to_the_end_and_needs_no_gpu() {
    let folder = Folder::new();
    let mut command = folder
        .command("trace res left res/layout/right.xml --transition @transition/glide --fps 10");
    let output = command.env("WGPU_BACKEND", "none").output().unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap().lines().count(), 11);
}

#[test]
fn an_interruption_blends_or_restarts_at_its_exact_time() {
    let folder = Folder::new();
    let words = "left right --transition glide --then 500:left --at 500,520,1500 --interruption";
    let [blend, restart] =
        ["blend", "restart"].map(|mode| folder.trace(&format!("{words} {mode}")));
    assert_eq!(restart.iter().map(left).collect::<Vec<_>>(), [100.0, 98.0, 0.0]);
    assert_eq!((left(&blend[0]), left(&blend[2])), (100.0, 0.0));
    assert!(left(&blend[1]) > 100.0, "it keeps its velocity");
}

#[test]
fn a_view_in_both_layouts_is_traced_once_while_its_old_parent_leaves() {
    let folder = Folder::new();
    folder.write("layout/other.xml", &layout("#f00", "right", "").replace("id/page", "id/other"));
    let nodes = folder.trace("left other --at 100")[0]["nodes"].take();
    let mut ids: Vec<_> =
        nodes.as_array().unwrap().iter().map(|node| node["id"].as_str()).collect();
    ids.sort_unstable();
    assert_eq!(ids, ["box", "other", "page"].map(Some));
}

#[test]
fn the_rules_of_a_manager_pick_the_transition() {
    let folder = Folder::new();
    let rules = |transition: &str| {
        let rule = format!(
            r#"<transition android:fromScene="@layout/left" android:toScene="@layout/right"
                 android:transition="@transition/{transition}"/>"#
        );
        let text = format!("<transitionManager {ANDROID}>{rule}</transitionManager>");
        folder.write("transition/rules.xml", &text);
    };
    rules("glide");
    let words = "@layout/left res/layout/right.xml --then 2000:left --transition rules";
    let lines = folder.trace(&format!("{words} --at 250,2600"));
    assert_eq!((left(&lines[0]), left(&lines[1])), (50.0, 0.0));
    folder.write("transition/broken.xml", "<fade");
    rules("broken");
    folder.refuses(&format!("res {words}"), &["broken.xml:1:"]);
}

#[test]
fn a_tween_moves_the_picture_and_not_the_hit_area() {
    let lines = Folder::new().trace("left --animate box=@anim/drop --at 500 --tap 10,5");
    assert_eq!(
        (&view(&lines[0], "box")["screen"], &lines[0]["hit"]),
        (&json!([0, 20, 40, 60]), &json!("box"))
    );
}

#[test]
fn a_motion_scene_is_swiped_clicked_or_picked_by_name() {
    let folder = Folder::new().with_motion();
    let lines = folder
        .trace("motion --swipe 100:20,60:140,60:200:500 --click 3000:220,20 --at 50,700,2900,3500");
    assert_eq!(lines.iter().map(left).collect::<Vec<_>>(), [0.0, 120.0, 200.0, 200.0]);
    let down = json!([{"id": "page", "transition": "down", "progress": 0.5}]);
    assert_eq!((&lines[3]["motions"], &view(&lines[3], "box")["screen"][1]), (&down, &json!(20)));
    for name in ["down", "b:c"] {
        assert_eq!(
            folder.trace(&format!("motion --transition {name} --at 500"))[0]["motions"],
            down
        );
    }
    assert_eq!(folder.trace("motion --fps 10").len(), 11);
    folder.refuses("res motion --transition up", &["a:b, down"]);
    folder.refuses("res motion --swipe 0:1,1", &["two points"]);
}

#[test]
fn a_toggled_view_fades_if_its_layout_animates_its_changes() {
    let folder = Folder::new();
    let page = layout("#f00", "left", "")
        .replace(ANDROID, &format!(r#"{ANDROID} android:animateLayoutChanges="true""#));
    folder.write("layout/left.xml", &page);
    let lines = folder.trace("left --toggle 100:box --toggle 1000:box --at 250,500,1450");
    let alphas = lines
        .iter()
        .map(|line| view(line, "box"))
        .map(|it| it["visible"].as_bool().unwrap().then(|| it["alpha"].as_f64().unwrap()));
    assert_eq!(alphas.collect::<Vec<_>>(), [Some(0.5), None, Some(0.5)]);
    folder.refuses("res left --toggle 0:bax", &["bax", "box"]);
}

#[test]
fn render_writes_one_frame_or_all() {
    let folder = Folder::new();
    let words = "render res left right --transition glide --size 240x100 --density 2";
    folder.succeeds(&format!("{words} --at 500 --out half.png"));
    let image = decode_image(&fs::read(folder.0.path().join("half.png")).unwrap()).unwrap();
    let row = &image.premultiplied().unwrap().as_chunks::<4>().0[240 * 10..][..240];
    let red: Vec<_> = (0..240).filter(|&x| row[x] == [255, 0, 0, 255]).collect();
    assert_eq!((red, row[0]), ((80..160).collect(), [255; 4]));

    folder.succeeds(&format!("{words} --fps 10 --out all.gif"));
    let frames =
        gif::DecodeOptions::new().read_info(File::open(folder.0.path().join("all.gif")).unwrap());
    assert_eq!(frames.unwrap().into_iter().count(), 11);
}

#[test]
fn the_window_s_background_is_the_theme_s_unless_another_is_given() {
    let folder = Folder::new();
    let theme = r#"<resources><style name="AppTheme" parent="Theme.AppCompat.Light">
        <item name="android:windowBackground">@color/page</item></style></resources>"#;
    folder.write("values/theme.xml", theme);
    for (values, color) in [("values", "#00f"), ("values-night", "#0f0")] {
        let text = format!(r#"<resources><color name="page">{color}</color></resources>"#);
        folder.write(&format!("../lib/{values}/colors.xml"), &text);
    }
    for (more, expected) in [
        ("", [0, 0, 255, 255]),
        (" --night", [0, 255, 0, 255]),
        (" --background #80000000", [0, 0, 0, 128]),
    ] {
        folder.succeeds(&format!("render res left --res lib --size 60x60 --out a.png{more}"));
        let image = decode_image(&fs::read(folder.0.path().join("a.png")).unwrap()).unwrap();
        assert_eq!(image.premultiplied().unwrap().last_chunk(), Some(&expected), "{more}");
    }
}

#[test]
fn bad_input_names_its_cause_and_spares_the_output() {
    let folder = Folder::new();
    folder.write("layout/broken.xml", &format!("<FrameLayout {ANDROID}>\n<View>\n</FrameLayout>"));
    folder.refuses("nowhere left", &["nowhere"]);
    folder.refuses("res left rihgt", &["rihgt", "right"]);
    folder.refuses("res left res/layout/lost.xml", &["lost"]);
    folder.refuses("res left right --then 900:broken", &["broken.xml:3:"]);
    folder.refuses("res left right --transition glid", &["glide"]);
    folder.refuses("res left --animate bax=@anim/drop", &["bax", "box"]);
    folder.refuses("res left --size 0x10", &["at least 1"]);
    folder.refuses("res left --density nan", &["density"]);
    folder.refuses("res left --size 100000x10", &["100000", "limit"]);
}

#[test]
fn with_no_adapter_the_error_says_what_to_install() {
    let folder = Folder::new();
    let output =
        folder.command("render res left --out a.png").env("WGPU_BACKEND", "none").output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("mesa-vulkan-drivers"));
}

#[test]
fn check_fails_on_errors_and_not_on_warnings() {
    let folder = Folder::new();
    folder.write("layout/odd.xml", &layout("@color/lost", "left", ""));
    assert!(folder.succeeds("check res").contains("odd.xml:4:"));
    folder.write("layout/odd.xml", "<View");
    let output = folder.command("check res").output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stdout).contains("odd.xml:1:"));
}
