//! A headless Wayland compositor of the test's own.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use rendernode_testing::Process;
use tempfile::TempDir;

use crate::program::{Program, wait_for};

/// The user and the group `nobody`.
const NOBODY: u32 = 65_534;

pub(crate) struct Sway {
    _server: Process,
    folder: TempDir,
    display: PathBuf,
    control: PathBuf,
}

/// What is on the screen, as rows of 0xRRGGBB.
pub(crate) struct Screenshot(pub(crate) Vec<Vec<u32>>);

impl Sway {
    /// Its screen has 960 by 480 pixels, and windows float at the top left with no border.
    pub(crate) fn start(hertz: u32, scale: f64) -> Self {
        let folder = tempfile::tempdir_in("/tmp").unwrap();
        let config = format!(
            "output HEADLESS-1 mode 960x480@{hertz}Hz scale {scale}
             xwayland disable
             swaybg_command -
             default_border none
             default_floating_border none
             for_window [title=rendernode] floating enable, move position 0 0\n"
        );
        let mut command = Command::new("sway");
        command.arg("-c").arg(folder.path().join("config")).current_dir(&folder);
        fs::write(folder.path().join("config"), config).unwrap();
        // It refuses to run as root.
        if folder.path().metadata().unwrap().uid() == 0 {
            for path in [folder.path(), &folder.path().join("config")] {
                chown(path, Some(NOBODY), Some(NOBODY)).unwrap();
            }
            command.uid(NOBODY).gid(NOBODY);
        }
        command.env_clear().envs(std::env::var_os("PATH").map(|path| ("PATH", path)));
        command.env("HOME", folder.path()).env("XDG_RUNTIME_DIR", folder.path());
        command.env("WLR_BACKENDS", "headless").env("WLR_RENDERER", "pixman");
        let log = folder.path().join("log");
        command.stdout(Stdio::null()).stderr(fs::File::create(&log).unwrap());
        let mut server = Process(command.spawn().expect("sway is needed; .ci/run installs it"));

        let [display, control] = ["wayland-", "sway-ipc"].map(|prefix| {
            wait_for("sway's sockets", || {
                assert!(server.0.try_wait().unwrap().is_none(), "{:?}", fs::read_to_string(&log));
                let names = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name());
                let mut names = names.filter_map(|name| name.into_string().ok());
                let name = names.find(|name| name.starts_with(prefix) && !name.ends_with(".lock"));
                Some(folder.path().join(name?))
            })
        });
        let sway = Self { _server: server, folder, display, control };
        wait_for("sway to listen", || sway.try_order("nop").then_some(()));
        sway
    }

    /// Starts a program that draws with this back end of wgpu, and waits for its window.
    pub(crate) fn open(&self, mut command: Command, backend: &str) -> Program {
        let mut program = Program::start(self.client(&mut command).env("WGPU_BACKEND", backend));
        wait_for("a window", || {
            program.assert_running();
            self.try_order(&format!("[pid={}] focus", program.id())).then_some(())
        });
        program
    }

    /// Has it carry out one of its commands.
    pub(crate) fn order(&self, order: &str) {
        assert!(self.try_order(order), "sway refused `{order}`");
    }

    /// Sets the screen's scale and the window's size. The window is tiled, since sway lets a
    /// floating one fall back to the size of a frame that comes late.
    pub(crate) fn tile(&self, [width, height]: [u32; 2], scale: f64) {
        let [right, bottom] = [(960.0 / scale) as u32 - width, (480.0 / scale) as u32 - height];
        self.order(&format!("output HEADLESS-1 scale {scale}"));
        self.order(&format!(
            "floating disable; gaps right current set {right}; gaps bottom current set {bottom}"
        ));
    }

    pub(crate) fn screenshot(&self) -> Screenshot {
        // A program that is watched without a pause gets little time on a busy machine.
        std::thread::sleep(std::time::Duration::from_millis(50));
        let mut grim = Command::new("grim");
        let output = self.client(&mut grim).args(["-t", "ppm", "-"]).output();
        let ppm = output.expect("grim is needed; .ci/run installs it").stdout;
        let parts: Vec<_> = ppm.splitn(5, u8::is_ascii_whitespace).collect();
        let width: usize = str::from_utf8(parts[1]).unwrap().parse().unwrap();
        let color = |&[red, green, blue]: &[u8; 3]| u32::from_be_bytes([0, red, green, blue]);
        let rows = parts[4].as_chunks().0.chunks(width);
        Screenshot(rows.map(|row| row.iter().map(color).collect()).collect())
    }

    fn try_order(&self, order: &str) -> bool {
        let mut command = Command::new("swaymsg");
        command.arg("-s").arg(&self.control).arg(order).output().unwrap().status.success()
    }

    fn client<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command.env_remove("DISPLAY").env("WAYLAND_DISPLAY", &self.display);
        command.env("XDG_RUNTIME_DIR", self.folder.path())
    }
}

impl Screenshot {
    /// The left, the top, the right and the bottom of all that has this colour.
    pub(crate) fn around(&self, color: u32) -> Option<[usize; 4]> {
        let has_it = |row: &Vec<u32>| row.contains(&color);
        let (top, bottom) = (self.0.iter().position(has_it)?, self.0.iter().rposition(has_it)?);
        let (row, is_it) = (&self.0[top.midpoint(bottom)], |pixel: &u32| *pixel == color);
        Some([row.iter().position(is_it)?, top, row.iter().rposition(is_it)? + 1, bottom + 1])
    }
}
