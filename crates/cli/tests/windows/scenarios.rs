//! What is done to the windows, and what must be seen.

use std::fs;
use std::process::Command;

use libtest_mimic::Trial;

use crate::apps;
use crate::desktop::{Desktop, has_xvfb};
use crate::program::wait_for;
use crate::support::{ANDROID, Folder, layout};

const RED: u32 = 0xFF_0000;
const GREEN: u32 = 0x00_FF00;
const WHITE: u32 = 0xFF_FFFF;
const SPACE: u32 = 0x20;
const LEFT: u32 = 0xFF51;
const RIGHT: u32 = 0xFF53;
const ESCAPE: u32 = 0xFF1B;

pub(crate) fn all() -> Vec<Trial> {
    macro_rules! trials {
        ($($test:ident),*) => { vec![$(Trial::test(stringify!($test), || { $test(); Ok(()) })),*] };
    }
    let mut trials = trials![
        play_glides_over_sleeps_and_comes_back_on_a_click,
        a_single_thread_plays_the_same_and_prints_its_figures,
        arrow_keys_scrub,
        a_drag_drives_a_motion_scene,
        a_resize_lays_out_anew,
        a_window_that_grows_while_the_app_is_blocked_is_filled,
        a_save_reloads_and_a_broken_one_keeps_the_scene,
        a_folder_that_is_deleted_and_made_again_is_still_followed,
        a_window_that_is_closed_or_destroyed_ends_the_program_in_order,
        a_whole_transition_plays_while_the_app_is_blocked,
        a_panic_or_an_error_of_the_app_ends_the_program
    ];
    if has_xvfb() {
        trials.extend(trials![a_covered_or_minimised_window_sleeps_and_then_goes_on]);
    } else {
        eprintln!("covering and minimising need Xvfb: on a desktop, its window manager decides");
    }
    trials
}

impl Desktop {
    /// Where the box begins, if it is whole and has this colour.
    fn left_of(&self, color: u32) -> Option<usize> {
        let row = self.row(10);
        let width = row.iter().filter(|&&pixel| pixel == color).count();
        row.iter().position(|&pixel| pixel == color).filter(|_| (39..=40).contains(&width))
    }

    /// Waits for the red box to be at `end`, and returns the places that it was seen at on its way.
    fn follow_to(&self, end: usize) -> Vec<usize> {
        let mut places = Vec::new();
        wait_for(&format!("the box at {end}"), || {
            places.extend(self.left_of(RED));
            (places.last() == Some(&end)).then_some(())
        });
        places.dedup();
        places
    }

    /// Checks that the box goes straight to `end`, and returns whether it was seen on its way.
    fn glides_to(&self, end: usize) -> bool {
        let mut places = self.follow_to(end);
        // A box in motion keeps the part of a pixel by which it was last snapped, until it rests.
        places.retain(|place| *place != end + 1);
        assert!(
            places.is_sorted_by(|a, b| a.abs_diff(end) > b.abs_diff(end)),
            "seen at {places:?}"
        );
        places.len() > 3
    }
}

/// Runs `scenario` with ever more milliseconds for its moves, until it has seen them under way.
fn until_seen(scenario: impl FnMut(u32) -> bool) {
    assert!([1000, 4000, 16_000, 48_000].into_iter().any(scenario), "the box only ever jumped");
}

fn glide_for(milliseconds: u32) -> Folder {
    let folder = Folder::new();
    let timing = format!(
        r#"android:duration="{milliseconds}" android:interpolator="@android:interpolator/linear""#
    );
    folder.write("transition/glide.xml", &format!("<changeBounds {ANDROID} {timing}/>"));
    folder
}

fn play(folder: &Folder, more: &str) -> Desktop {
    Desktop::open(folder.command(&format!("play res left right --transition glide {more}")))
}

/// A box that moves to and fro for ever.
fn play_endlessly(folder: &Folder, more: &str) -> Desktop {
    let swing = r#"android:toXDelta="200" android:duration="700"
        android:repeatCount="infinite" android:repeatMode="reverse""#;
    folder.write("anim/swing.xml", &format!("<translate {ANDROID} {swing}/>"));
    Desktop::open(folder.command(&format!("play res left --animate box=@anim/swing {more}")))
}

fn wait_until_moving(desktop: &Desktop) {
    let first = wait_for("the box", || desktop.left_of(RED));
    wait_for("the box move", || desktop.left_of(RED).filter(|&left| left != first));
}

fn app(name: &str, milliseconds: u32) -> Desktop {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.env(apps::NAME, name).env(apps::MILLISECONDS, milliseconds.to_string());
    let desktop = Desktop::open(command);
    desktop.follow_to(0);
    desktop.click();
    desktop
}

fn play_glides_over_sleeps_and_comes_back_on_a_click() {
    until_seen(|milliseconds| {
        let folder = glide_for(milliseconds);
        let mut desktop = play(&folder, "--size 240x80");
        let mut seen = desktop.glides_to(200);
        desktop.wait_until_asleep();
        assert_eq!(desktop.row(75)[..21], [[0x00_00FF; 20].as_slice(), &[WHITE]].concat());
        desktop.click();
        seen &= desktop.glides_to(0);
        desktop.wait_until_asleep();
        assert_eq!(desktop.row(75), [WHITE; 240]);
        desktop.press(SPACE);
        seen &= desktop.glides_to(200);
        desktop.press(ESCAPE);
        let (status, printed) = desktop.ending();
        assert!(status.success() && !printed.contains("warning:"), "{status}: {printed}");
        seen
    });
}

fn a_single_thread_plays_the_same_and_prints_its_figures() {
    until_seen(|milliseconds| {
        let folder = glide_for(milliseconds);
        let mut desktop = play(&folder, "--single-thread --stats --size 240x160");
        let seen = desktop.glides_to(200);
        desktop.wait_until_asleep();
        assert_ne!(desktop.row(120)[120], WHITE, "the graph is there");
        desktop.press(ESCAPE);
        let (_, printed) = desktop.ending();
        let [shown, rate] = [" frames shown", " Hz"].map(|unit| {
            let before = printed.split_once(unit).unwrap().0;
            before.rsplit(' ').next().unwrap().parse::<u32>().unwrap()
        });
        let most = rate * milliseconds / 1000 + 6;
        assert!(shown <= most && (shown >= 3 || !seen), "a frame a refresh, but: {printed}");
        seen
    });
}

fn arrow_keys_scrub() {
    let folder = Folder::new();
    let desktop = play(&folder, "--size 240x80");
    desktop.follow_to(200);
    let at_the_end = [(RIGHT, 200), (LEFT, 190), (LEFT, 180), (RIGHT, 190), (RIGHT, 200)];
    let at_the_start = [(LEFT, 190), (SPACE, 0), (RIGHT, 10), (LEFT, 0), (LEFT, 0), (RIGHT, 10)];
    for (key, place) in at_the_end.into_iter().chain(at_the_start) {
        desktop.wait_until_asleep();
        desktop.press(key);
        desktop.follow_to(place);
    }
}

fn a_drag_drives_a_motion_scene() {
    let folder = Folder::new().with_motion();
    let desktop = Desktop::open(folder.command("play res motion --size 240x80"));
    desktop.follow_to(200);
    desktop.wait_until_asleep();
    desktop.point_at(220, 60);
    desktop.set_button(true);
    for (pointer, left) in [(170, 150), (60, 40)] {
        desktop.point_at(pointer, 60);
        desktop.follow_to(left);
    }
    desktop.wait_until_asleep();
    desktop.set_button(false);
    desktop.follow_to(0);
    desktop.wait_until_asleep();
    desktop.click();
    desktop.follow_to(200);
}

fn a_resize_lays_out_anew() {
    let folder = Folder::new();
    let desktop = play(&folder, "--size 240x80");
    desktop.follow_to(200);
    for width in (1..400).step_by(21) {
        desktop.resize(width, 80);
    }
    desktop.resize(400, 100);
    desktop.follow_to(360);
}

fn a_window_that_grows_while_the_app_is_blocked_is_filled() {
    let desktop = app("blocks", 120_000);
    let is_faded = |row: Vec<u32>| row[0] != 0x00_00FF;
    wait_for("the blue box fade", || is_faded(desktop.row(75)).then_some(()));
    desktop.resize(400, 100);
    wait_for("the background in the new room", || (desktop.row(95) == [WHITE; 400]).then_some(()));
    assert_eq!(desktop.left_of(RED), Some(0));
}

fn a_save_reloads_and_a_broken_one_keeps_the_scene() {
    let folder = Folder::new();
    let mut desktop = play(&folder, "--size 240x80");
    desktop.follow_to(200);
    folder.write("layout/right.xml", "<FrameLayout");
    wait_for("the error's banner", || (desktop.row(78)[238] != WHITE).then_some(()));
    assert_eq!(desktop.row(0)[200..], [RED; 40]);
    folder.write("layout/right.xml", &layout("#0f0", "center_horizontal", ""));
    wait_for("the saved scene", || desktop.left_of(GREEN).filter(|&left| left == 100));
    assert_eq!(desktop.row(78), [WHITE; 240]);
    desktop.press(ESCAPE);
    assert!(desktop.ending().1.contains("right.xml:1:"));
}

fn a_folder_that_is_deleted_and_made_again_is_still_followed() {
    let folder = Folder::new();
    let desktop = play(&folder, "--size 240x80");
    desktop.follow_to(200);
    let res = folder.0.path().join("res");
    fs::remove_dir_all(&res).unwrap();
    wait_for("the error's banner", || (desktop.row(78)[238] != WHITE).then_some(()));

    let other = Folder::new();
    other.write("layout/right.xml", &layout("#0f0", "center_horizontal", ""));
    fs::rename(other.0.path().join("res"), &res).unwrap();
    wait_for("the new folder's scene", || desktop.left_of(GREEN).filter(|&left| left == 100));

    // As an editor saves that never leaves half a file.
    folder.write("layout/.draft", &layout("#f00", "right", ""));
    fs::rename(res.join("layout/.draft"), res.join("layout/right.xml")).unwrap();
    desktop.follow_to(200);
}

fn a_covered_or_minimised_window_sleeps_and_then_goes_on() {
    let folder = Folder::new();
    for options in ["--size 240x80", "--size 240x80 --single-thread"] {
        let desktop = play_endlessly(&folder, options);
        wait_until_moving(&desktop);
        let cover = desktop.cover();
        desktop.wait_until_asleep();
        desktop.destroy(cover);
        wait_until_moving(&desktop);
        desktop.set_minimised(true);
        desktop.wait_until_asleep();
        desktop.set_minimised(false);
        wait_until_moving(&desktop);
    }
}

fn a_window_that_is_closed_or_destroyed_ends_the_program_in_order() {
    let folder = Folder::new();
    let mut desktop = play_endlessly(&folder, "--size 240x80");
    wait_until_moving(&desktop);
    desktop.close();
    assert!(desktop.ending().0.success());

    let mut desktop = play(&folder, "--size 240x80");
    desktop.follow_to(200);
    desktop.wait_until_asleep();
    // Gives it the focus, the loss of which it hears of only once the window has gone.
    desktop.press(RIGHT);
    desktop.wait_until_asleep();
    desktop.destroy(desktop.window);
    let (status, printed) = desktop.ending();
    assert!(status.success(), "{status}: {printed}");
}

fn a_whole_transition_plays_while_the_app_is_blocked() {
    until_seen(|milliseconds| {
        let mut desktop = app("blocks", milliseconds);
        let seen = desktop.glides_to(200);
        assert_eq!(desktop.row(75), [WHITE; 240], "the first stage has faded the blue box");
        let (status, printed) = desktop.ending();
        assert!(status.success(), "{printed}");
        assert!(printed.starts_with("Start\nblocked\nresumed\nEnd\n"), "{printed}");
        seen
    });
}

fn a_panic_or_an_error_of_the_app_ends_the_program() {
    for (name, message) in [("panics", "the app broke"), ("fails", "the app gave up")] {
        let (status, printed) = app(name, 1000).ending();
        assert!(
            status.code().is_some_and(|code| code != 0) && printed.contains(message),
            "{status}: {printed}"
        );
    }
}
