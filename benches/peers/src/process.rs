//! Running a peer in a process of its own, so that a time limit can end it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use rendernode_testing::{Process, Xvfb};

use crate::Result;

/// The cpu and frame time of each frame that a peer drew, and why it drew no more.
pub struct Frames {
    pub times: Vec<[f64; 2]>,
    pub end: End,
}

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Finished,
    TimeLimit,
    Failed,
}

/// A peer's first frames are not timed: this many, or as many as end within [`WARM_UP_TIME`].
const WARM_UP_FRAMES: usize = 10;
const WARM_UP_TIME: Duration = Duration::from_secs(1);

/// A peer that is quick is timed for up to this many frames, within this time.
const QUICK_FRAMES: usize = 45;
const QUICK: Duration = Duration::from_secs(3);

/// Runs a peer until it has drawn `count` frames or `limit` has passed, its start-up included.
pub fn time_frames(command: &mut Command, count: usize, limit: Duration) -> Result<Frames> {
    let deadline = Instant::now() + limit;
    let (_process, mut lines) = Process::with_lines(command)?;
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || lines.try_for_each(|line| sender.send(line)));
    let mut times: Vec<[f64; 2]> = Vec::new();
    let (mut warm_frames, mut spent) = (0, Duration::ZERO);
    while times.len() < if spent < QUICK { count.max(QUICK_FRAMES) } else { count } {
        match receiver.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Ok(line) => {
                let (cpu, frame) =
                    line.split_once(' ').ok_or_else(|| format!("a peer said {line:?}"))?;
                let [cpu, frame]: [f64; 2] = [cpu.parse()?, frame.parse()?];
                spent += Duration::try_from_secs_f64(frame / 1e3)?;
                if warm_frames < WARM_UP_FRAMES && spent < WARM_UP_TIME {
                    warm_frames += 1;
                } else {
                    times.push([cpu, frame]);
                }
            }
            Err(RecvTimeoutError::Timeout) => return Ok(Frames { times, end: End::TimeLimit }),
            Err(RecvTimeoutError::Disconnected) => return Ok(Frames { times, end: End::Failed }),
        }
    }
    Ok(Frames { times, end: End::Finished })
}

/// What Qt Quick needs: a Python with PySide6 and, on a Linux with no display, an X server.
pub struct Qt {
    python: PathBuf,
    script: PathBuf,
    display: Option<Xvfb>,
}

impl Qt {
    pub fn prepare(package: &Path) -> Result<Self> {
        let venv = package.join(".venv");
        let python = venv.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" });
        if !venv.exists() {
            output(Command::new("python3").args(["-m", "venv"]).arg(&venv))?;
        }
        let install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r"];
        output(Command::new(&python).args(install).arg(package.join("qt/requirements.txt")))?;

        let display = Xvfb::is_needed().then(|| Xvfb::start([1280, 720])).transpose()?;
        Ok(Self { python, script: package.join("qt/main.py"), display })
    }

    pub fn command(&self, back_end: &str) -> Command {
        let mut command = Command::new(&self.python);
        command.arg(&self.script).env("QSG_RHI_BACKEND", back_end);
        command.envs(self.display.iter().map(|server| ("DISPLAY", server.display())));
        command
    }
}

/// Runs a command to its end, and returns what it printed.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output =
        output.map_err(|error| format!("cannot start {:?}: {error}", command.get_program()))?;
    if !output.status.success() {
        return Err(format!("{command:?} failed: {}", output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
