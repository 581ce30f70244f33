//! What is done to windows on sway, and what must be seen.

use std::process::Command;
use std::time::{Duration, Instant};

use libtest_mimic::Trial;

use crate::apps;
use crate::program::{Program, wait_for};
use crate::support::Folder;
use crate::sway::Sway;

const RED: u32 = 0xFF_0000;
const BLUE: u32 = 0x00_00FF;

/// They need sway, so they run only when asked for with `--ignored`.
pub(crate) fn all() -> Vec<Trial> {
    macro_rules! named {
        ($($test:ident),*) => { [$((stringify!($test), $test as fn(&str))),*] };
    }
    let tests = named![
        frames_keep_the_pace_of_the_screen,
        play_takes_the_scale_of_the_screen_unless_it_has_a_density,
        each_size_and_scale_is_laid_out_anew,
        a_hidden_window_sleeps_and_then_goes_on,
        a_hidden_window_exits_within_a_second,
        frames_go_on_while_the_app_is_blocked,
        a_title_bar_of_its_own_has_the_title
    ];
    let on_each_backend = |(name, test): (_, fn(&str))| {
        ["vulkan", "gl"].map(|backend| {
            let run = move || {
                test(backend);
                Ok(())
            };
            Trial::test(format!("wayland::{backend}::{name}"), run).with_ignored_flag(true)
        })
    };
    tests.into_iter().flat_map(on_each_backend).collect()
}

fn swinging(sway: &Sway, name: &str, backend: &str) -> Program {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.env(apps::NAME, name);
    let mut app = sway.open(command, backend);
    app.wait_for_frames(3);
    app
}

impl Program {
    /// The frames that it has shown, and the rate that it takes the screen to have.
    fn figures(&mut self) -> [u32; 2] {
        self.tell("figures");
        let line = self.hear();
        <[_; 2]>::from(line.split_once(' ').unwrap()).map(|figure| figure.parse().unwrap())
    }

    fn wait_for_frames(&mut self, count: u32) {
        let [before, _] = self.figures();
        wait_for("more frames", || (self.figures()[0] >= before + count).then_some(()));
    }

    fn ends_well(&mut self) {
        let (status, printed) = self.ending();
        assert!(status.success(), "{status}: {printed}");
    }
}

fn hide(sway: &Sway, app: &Program) {
    sway.order("workspace 2");
    app.wait_until_asleep(|| sway.order("nop"));
}

/// Waits for a box of this colour, to within a pixel: a fractional scale blurs its edges.
fn wait_for_box(sway: &Sway, app: &mut Program, color: u32, edges: [f64; 4]) {
    wait_for(&format!("a box at {edges:?}"), || {
        app.assert_running();
        let seen = sway.screenshot().around(color)?;
        (0..4).all(|edge| (seen[edge] as f64 - edges[edge]).abs() <= 1.5).then_some(())
    });
}

fn frames_keep_the_pace_of_the_screen(backend: &str) {
    for hertz in [60, 144] {
        let sway = Sway::start(hertz, 1.0);
        let mut app = swinging(&sway, "swings", backend);
        wait_for("the screen's rate", || (app.figures()[1] == hertz).then_some(()));
        // A busy machine may slow any stretch down, but not all of them, and speeds none up.
        wait_for("a stretch at nearly that rate", || {
            let (start, [before, _]) = (Instant::now(), app.figures());
            std::thread::sleep(Duration::from_secs(12) / hertz);
            let shown = f64::from(app.figures()[0] - before);
            let due = start.elapsed().as_secs_f64() * f64::from(hertz);
            // The callbacks of a headless sway come at whole milliseconds, so up to a sixth early.
            assert!(shown <= due * 1.2 + 2.0, "{shown} frames for {due} refreshes");
            (shown >= due * 0.8).then_some(())
        });
    }
}

fn play_takes_the_scale_of_the_screen_unless_it_has_a_density(backend: &str) {
    let folder = Folder::new();
    for (screen, options, scale) in [(2.0, "", 2.0), (1.5, "", 1.5), (2.0, " --density 1", 1.0)] {
        let sway = Sway::start(60, screen);
        let command = folder.command(&format!("play res right --size 240x80{options}"));
        let mut app = sway.open(command, backend);
        wait_for_box(&sway, &mut app, RED, [200.0, 0.0, 240.0, 40.0].map(|edge| edge * scale));
        wait_for_box(&sway, &mut app, BLUE, [0.0, 70.0, 20.0, 80.0].map(|edge| edge * scale));
    }
}

fn each_size_and_scale_is_laid_out_anew(backend: &str) {
    let sway = Sway::start(60, 1.0);
    let mut app = swinging(&sway, "swings", backend);
    for width in (101..400).step_by(20) {
        sway.tile([width, 101], 1.0);
    }
    // Odd sides, which are no multiples of the next scale.
    for (width, height, scale) in [(301, 121, 1.0), (301, 121, 2.0), (255, 99, 1.5), (333, 77, 1.0)]
    {
        sway.tile([width, height], scale);
        let corner = [width - 20, height - 10, width, height].map(|edge| f64::from(edge) * scale);
        wait_for_box(&sway, &mut app, BLUE, corner);
    }
    sway.order("kill");
    app.ends_well();
}

fn a_hidden_window_sleeps_and_then_goes_on(backend: &str) {
    for name in ["swings", "swings on one thread"] {
        let sway = Sway::start(60, 1.0);
        let mut app = swinging(&sway, name, backend);
        hide(&sway, &app);
        sway.order("workspace 1");
        app.wait_for_frames(10);
    }
}

fn a_hidden_window_exits_within_a_second(backend: &str) {
    let ways = [("swings", "exit"), ("swings", "alarm"), ("swings", "close")];
    for (name, way) in ways.into_iter().chain([("swings on one thread", "exit")]) {
        wait_for(&format!("a prompt end of `{name}` by `{way}`"), || {
            let sway = Sway::start(60, 1.0);
            let mut app = swinging(&sway, name, backend);
            hide(&sway, &app);
            let start = Instant::now();
            match way {
                "close" => sway.order("[title=rendernode] kill"),
                _ => app.tell(way),
            }
            app.ends_well();
            (start.elapsed() < Duration::from_secs(1)).then_some(())
        });
    }
}

fn frames_go_on_while_the_app_is_blocked(backend: &str) {
    let sway = Sway::start(60, 1.0);
    let mut app = swinging(&sway, "swings", backend);
    app.tell("block");
    assert_eq!(app.hear(), "blocked");
    app.wait_for_frames(60);
    // Hidden now, a GL driver holds the render thread, which must not hold up the end.
    sway.order("workspace 2");
    std::thread::sleep(Duration::from_millis(200));
    app.tell("exit");
    app.ends_well();
}

fn a_title_bar_of_its_own_has_the_title(backend: &str) {
    let sway = Sway::start(60, 1.0);
    let _app = swinging(&sway, "swings", backend);
    sway.order("border csd");
    wait_for("the letters of the title", || {
        let screen = sway.screenshot();
        let [_, top, ..] = screen.around(RED).filter(|red| red[1] >= 20)?;
        // A plain bar has one colour between its left end and its buttons.
        let mut shades = screen.0[top / 2][20..120].to_vec();
        shades.dedup();
        (shades.len() > 15).then_some(())
    });
}
