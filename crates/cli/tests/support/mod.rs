//! A `res` folder to run the program on.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

pub(crate) const ANDROID: &str = r#"xmlns:android="http://schemas.android.com/apk/res/android""#;

/// A layout with a square of 40 dp, the `box`, and whatever `more` adds.
pub(crate) fn layout(color: &str, gravity: &str, more: &str) -> String {
    format!(
        r#"<FrameLayout {ANDROID} android:id="@+id/page"
             android:layout_width="match_parent" android:layout_height="match_parent">
           <View android:id="@+id/box" android:layout_width="40dp" android:layout_height="40dp"
             android:layout_gravity="{gravity}" android:background="{color}"/>
           {more}
           </FrameLayout>"#
    )
}

/// The box is on the `left` or on the `right`, where a `note` joins it. `glide` takes a second.
pub(crate) struct Folder(pub(crate) TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        let note = r##"<View android:id="@+id/note" android:layout_width="20dp"
            android:layout_height="10dp" android:layout_gravity="bottom" android:background="#00f"/>"##;
        folder.write("layout/left.xml", &layout("#f00", "left", ""));
        folder.write("layout/right.xml", &layout("#f00", "right", note));
        let linear =
            r#"android:duration="1000" android:interpolator="@android:interpolator/linear""#;
        folder.write("transition/glide.xml", &format!("<changeBounds {ANDROID} {linear}/>"));
        folder.write(
            "anim/drop.xml",
            &format!(r#"<translate {ANDROID} {linear} android:toYDelta="100%"/>"#),
        );
        folder
    }

    /// Adds `motion`, in which a swipe takes the box 200 dp right, and a click on it then down.
    pub(crate) fn with_motion(self) -> Self {
        let app = r#"xmlns:app="http://schemas.android.com/apk/res-auto""#;
        let page = layout("#f00", "left", "").replace("FrameLayout", "MotionLayout");
        let page = page
            .replace(ANDROID, &format!(r#"{ANDROID} {app} app:layoutDescription="@xml/scene""#));
        self.write("layout/motion.xml", &page);
        let set = |name, y| {
            format!(
                r#"<ConstraintSet android:id="@+id/{name}"><ConstraintOverride android:id="@id/box"
                app:layout_constraintLeft_toLeftOf="parent" android:layout_marginLeft="200dp" android:translationY="{y}dp"/></ConstraintSet>"#
            )
        };
        let scene = format!(
            r#"<MotionScene {ANDROID} {app} app:defaultDuration="1000"><ConstraintSet android:id="@+id/a"/>{}{}
                <Transition app:constraintSetStart="@id/a" app:constraintSetEnd="@id/b">
                    <OnSwipe app:touchAnchorId="@id/box" app:dragDirection="dragRight"/></Transition>
                <Transition android:id="@+id/down" app:constraintSetStart="@id/b" app:constraintSetEnd="@id/c">
                    <OnClick app:targetId="@id/box"/></Transition>
            </MotionScene>"#,
            set("b", 0),
            set("c", 40)
        );
        self.write("xml/scene.xml", &scene);
        self
    }

    pub(crate) fn write(&self, file: &str, text: &str) {
        let path = self.0.path().join("res").join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// The program, to be run beside `res` with these words.
    pub(crate) fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rendernode"));
        command.current_dir(&self.0).args(words.split(' '));
        command
    }
}
