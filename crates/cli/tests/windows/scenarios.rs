//! What is done to the windows, and what must be seen.

use std::collections::BTreeSet;
use std::process::Command;
use std::time::Duration;

use libtest_mimic::Trial;

use crate::apps;
use crate::desktop::{Desktop, wait_for};
use crate::support::{Folder, layout};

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
    trials![
        play_glides_over_sleeps_and_comes_back_on_a_click,
        a_single_thread_plays_the_same_and_prints_its_figures,
        arrow_keys_scrub,
        a_resize_lays_out_anew,
        a_save_reloads_and_a_broken_one_keeps_the_scene,
        a_whole_transition_plays_while_the_app_is_blocked,
        a_panic_or_an_error_of_the_app_ends_the_program
    ]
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

    fn assert_glides_to(&self, end: usize) {
        let mut places = self.follow_to(end);
        if end == 0 {
            places.reverse();
        }
        assert!(places.is_sorted() && BTreeSet::from_iter(&places).len() > 3, "seen at {places:?}");
    }

    fn wait_until_asleep(&self) {
        wait_for("both threads asleep", || {
            let before = self.sleeps();
            std::thread::sleep(Duration::from_millis(400));
            (self.sleeps() == before).then_some(())
        });
    }
}

fn play(folder: &Folder, more: &str) -> Desktop {
    Desktop::open(folder.command(&format!("play res left right --transition glide {more}")))
}

fn app(name: &str) -> Desktop {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.env(apps::NAME, name);
    let desktop = Desktop::open(command);
    desktop.follow_to(0);
    desktop.click();
    desktop
}

fn play_glides_over_sleeps_and_comes_back_on_a_click() {
    let folder = Folder::new();
    let mut desktop = play(&folder, "--size 240x80");
    desktop.assert_glides_to(200);
    desktop.wait_until_asleep();
    assert_eq!(desktop.row(75)[..21], [[0x00_00FF; 20].as_slice(), &[WHITE]].concat());
    desktop.click();
    desktop.assert_glides_to(0);
    assert_eq!(desktop.row(75), [WHITE; 240]);
    desktop.press(SPACE);
    desktop.assert_glides_to(200);
    desktop.press(ESCAPE);
    assert!(desktop.ending().0.success());
}

fn a_single_thread_plays_the_same_and_prints_its_figures() {
    let folder = Folder::new();
    let mut desktop = play(&folder, "--single-thread --stats --size 240x160");
    desktop.assert_glides_to(200);
    desktop.wait_until_asleep();
    assert_ne!(desktop.row(120)[120], WHITE, "the graph is there");
    desktop.press(ESCAPE);
    let (_, printed) = desktop.ending();
    let shown: u32 = printed.split_once(" frames shown").unwrap().0.parse().unwrap();
    assert!((4..=66).contains(&shown), "at most a frame a refresh, but: {printed}");
}

fn arrow_keys_scrub() {
    let folder = Folder::new();
    let desktop = play(&folder, "--size 240x80");
    desktop.follow_to(200);
    desktop.wait_until_asleep();
    for (key, place) in
        [(LEFT, 190), (LEFT, 180), (RIGHT, 190), (RIGHT, 200), (LEFT, 190), (SPACE, 0)]
    {
        desktop.press(key);
        desktop.wait_until_asleep();
        desktop.follow_to(place);
    }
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

fn a_whole_transition_plays_while_the_app_is_blocked() {
    let mut desktop = app("blocks");
    desktop.assert_glides_to(200);
    assert_eq!(desktop.row(75), [WHITE; 240], "the first stage has faded the blue box");
    let (status, printed) = desktop.ending();
    assert!(status.success() && printed.starts_with("Start\nblocked\nresumed\nEnd\n"), "{printed}");
}

fn a_panic_or_an_error_of_the_app_ends_the_program() {
    for (name, message) in [("panics", "the app broke"), ("fails", "the app gave up")] {
        let (status, printed) = app(name).ending();
        assert!(
            status.code().is_some_and(|code| code != 0) && printed.contains(message),
            "{status}: {printed}"
        );
    }
}
