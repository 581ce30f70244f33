//! Folders, names, encodings and qualifiers.

use std::fs;

use rendernode_resources::{Error, Resources};
use rendernode_tree::prop;

use crate::support::{Screen, assert_reports, complete, folder, refusal};

fn on_disk(files: &[(&str, &str)]) -> tempfile::TempDir {
    let dir = tempfile::tempdir().unwrap();
    for (path, xml) in files {
        let path = dir.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, complete(xml)).unwrap();
    }
    dir
}

#[test]
fn every_way_of_saving_a_file_reads_alike() {
    let clean = complete(
        "<View FILL\n android:id='@+id/v'\n android:transitionName='café'\n android:unheardOf='1'/>",
    );
    let declared = |name: &str| format!("<?xml version='1.0' encoding='{name}'?>{clean}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let saved: [Vec<u8>; 11] = [
        clean.clone().into(),
        format!("\u{FEFF}{}", declared("ISO-8859-1")).into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        utf16(&format!("\u{FEFF}{}", declared("utf-8")), u16::to_le_bytes),
        utf16(&format!("\u{FEFF}{clean}"), u16::to_be_bytes),
        utf16(&declared("UTF-16"), u16::to_le_bytes),
        declared("windows-1252").chars().map(|c| c as u8).collect(),
        format!("  {}<!-- <View/> -->", declared("utf-16")).into(),
        clean.replace("android:", "a:").replace("xmlns:android", "xmlns:a").into(),
        clean.replace("'@+id/v'", "' @+id/v '").replace("match_parent", " fill_parent").into(),
    ];
    for bytes in saved {
        let resources = Resources::from_memory([("layout/main.xml", bytes)]);
        let screen = Screen::of(&resources);
        assert_eq!(screen.tree.keys(screen.node("v")).unwrap().name.as_deref(), Some("café"));
        assert_reports(resources.take_warnings(), &[("main.xml", 4, "android:unheardOf")]);
    }
}

#[test]
fn what_is_not_well_formed_is_refused_at_its_line() {
    let cases: [(&[u8], u32, &str); 7] = [
        (b"<a>\n<b>\n</a>", 3, "malformed XML: expected 'b' tag"),
        (b"<a>\n<b/>\n\n", 2, "ends before its elements are closed"),
        (b"", 1, "holds no element"),
        (b"<a\n android:x='1'/>", 2, "unknown namespace prefix"),
        (b"<a>\n\ncaf\xE9</a>", 3, "not UTF-8"),
        (b"<?xml version='1.0' encoding='klingon'?><a/>", 1, "unknown encoding `klingon`"),
        (b"\x03\0\x08\0", 1, "compiled XML"),
    ];
    for (bytes, line, cause) in cases {
        let resources = Resources::from_memory([("layout/main.xml", bytes)]);
        assert_reports([refusal(&resources)], &[("layout/main.xml", line, cause)]);
    }
}

#[test]
fn columns_count_characters() {
    let xml = "<View>\n<!--é--> <merge/></View>";
    let resources = Resources::from_memory([("layout/main.xml", xml)]);
    let last = resources.check().pop().unwrap();
    assert!(last.to_string().contains("main.xml:2:10: warning: `<merge>`"), "{last}");
}

#[test]
fn a_layout_is_found_by_name_reference_or_path() {
    let dir = on_disk(&[
        ("res/layout/main.xml", "<View FILL android:id='@+id/upright'/>"),
        ("res/layout-land/main.xml", "<View FILL android:id='@+id/wide'/>"),
    ]);
    let resources = Resources::open(dir.path().join("res")).unwrap();
    let roundabout = dir.path().join("res/layout-land/../layout/main.xml");
    let names =
        ["main", "@layout/main", "main.xml", "layout/main.xml", roundabout.to_str().unwrap()];
    let names = names.map(|name| (name, "upright"));
    for (name, id) in names.into_iter().chain([("layout-land/main.xml", "wide")]) {
        let mut screen = Screen::empty();
        assert_eq!(screen.add(&resources, name).unwrap(), [screen.node(id)], "{name}");
    }
}

#[test]
fn a_mistyped_name_is_answered_with_the_nearest() {
    let resources =
        folder(&["scene1", "scene2", "about"].map(|it| (format!("layout/{it}.xml"), "<View/>")));
    for name in ["scen1", "@layout/Scene1", "layout/secne1.xml", "@transition/scene1"] {
        let error = Screen::empty().add(&resources, name).unwrap_err();
        assert!(matches!(&error, Error::NotFound { nearest, .. } if nearest[0] == "scene1"));
        assert!(error.to_string().contains("did you mean `scene1`"), "{error}");
        assert!(!error.to_string().contains("about"), "{error}");
    }
}

#[test]
fn a_missing_or_wrong_folder_is_named() {
    let dir = on_disk(&[("res/layout/main.xml", "<View/>")]);
    let missing = Resources::open(dir.path().join("nowhere")).unwrap_err();
    assert!(matches!(missing, Error::Unreadable { .. }) && missing.to_string().contains("nowhere"));
    assert!(matches!(Resources::open(dir.path()), Err(Error::NotResources(_))));
}

#[test]
fn stray_files_are_ignored() {
    let strays = [
        ".DS_Store",
        "values/.DS_Store",
        "values/._colors.xml",
        "layout/main.xml~",
        "layout/main.xml.orig",
        "drawable/Thumbs.db",
        "layout/old/main.xml",
        "notes/a.xml",
    ];
    let mut files = strays.map(|path| (path, "<junk")).to_vec();
    files.push(("layout/main.xml", "<View FILL/>"));
    let dir = on_disk(&files);
    assert_reports(Resources::open(dir.path()).unwrap().check(), &[]);
}

#[cfg(unix)]
#[test]
fn nothing_outside_the_folder_is_read() {
    use std::os::unix::fs::symlink;
    let dir = on_disk(&[
        ("outside/main.xml", "<View FILL/>"),
        (
            "res/layout/climb.xml",
            "<FrameLayout FILL><include layout='@layout/../../outside/main'/></FrameLayout>",
        ),
    ]);
    let (res, outside) = (dir.path().join("res"), dir.path().join("outside/main.xml"));
    symlink(&outside, res.join("layout/main.xml")).unwrap();
    symlink("climb.xml", res.join("layout/inside.xml")).unwrap();
    let resources = Resources::open(&res).unwrap();
    assert_reports([refusal(&resources)], &[("layout/main.xml", 1, "outside the res folder")]);

    let mut screen = Screen::empty();
    screen.add(&resources, "inside").unwrap();
    assert_eq!(screen.tree.node_count(), 2);
    assert_reports(resources.take_warnings(), &[("inside.xml", 1, "cannot resolve")]);
    let by_path = screen.add(&resources, "../outside/main.xml");
    assert!(matches!(by_path, Err(Error::NotFound { .. })));

    symlink("../outside", res.join("layout-v21")).unwrap();
    assert!(Resources::open(&res).unwrap_err().to_string().contains("outside the res folder"));
}

/// Which of the `values` folders serves at `density`.
fn chosen<'a>(folders: &[&'a str], density: f64) -> &'a str {
    let value = |(index, name)| {
        let xml = format!("<resources><integer name='which'>{index}</integer></resources>");
        (format!("values{name}/v.xml"), xml)
    };
    let mut files: Vec<_> = folders.iter().enumerate().map(value).collect();
    let main = "<View FILL android:id='@+id/v' android:rotation='@integer/which'/>";
    files.push(("layout/main.xml".into(), main.into()));
    let screen = Screen::of(&folder(&files).with_density(density).unwrap());
    folders[screen.get("v", prop::ROTATION) as usize]
}

#[test]
fn folders_are_chosen_by_density_and_then_version() {
    assert_eq!(chosen(&["", "-v11", "-v21", "-v99"], 1.0), "-v21");
    assert_eq!(chosen(&["", "-land", "-night", "-fr", "-sw600dp-v21"], 1.0), "");
    assert_eq!(chosen(&["-mdpi", "-xhdpi", "-xxxhdpi"], 1.5), "-xhdpi");
    assert_eq!(chosen(&["-mdpi", "-xhdpi"], 3.0), "-xhdpi");
    assert_eq!(chosen(&["-v21", "-xhdpi"], 2.0), "-xhdpi");
    assert_eq!(chosen(&["-xhdpi", "-anydpi-v26"], 2.0), "-anydpi-v26");
    assert_eq!(chosen(&["-land"], 1.0), "-land");
}

#[test]
fn a_density_that_is_no_number_is_refused() {
    for density in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let resources = folder(&[("layout/main.xml", "<View/>")]);
        assert!(matches!(resources.with_density(density), Err(Error::Density(_))));
    }
}
