//! Processes that do not outlive their test.

use std::io::{self, BufRead, BufReader};
use std::process::{Child, Command, Stdio};

/// A process that is killed when this is dropped.
#[derive(Debug)]
pub struct Process(pub Child);

impl Process {
    /// Starts a command, and returns the lines that it prints as they come.
    pub fn with_lines(
        command: &mut Command,
    ) -> io::Result<(Self, impl Iterator<Item = String> + use<>)> {
        let mut child = command.stdout(Stdio::piped()).spawn().map_err(|cause| {
            io::Error::new(
                cause.kind(),
                format!("cannot start {:?}: {cause}", command.get_program()),
            )
        })?;
        let lines = child.stdout.take().into_iter().flat_map(|out| BufReader::new(out).lines());
        Ok((Self(child), lines.map_while(Result::ok)))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // It may have ended by itself.
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// An X server of one's own, which takes no connections from the network.
#[derive(Debug)]
pub struct Xvfb {
    _server: Process,
    display: String,
}

impl Xvfb {
    /// Whether a window could not be opened without one.
    pub fn is_needed() -> bool {
        let is_set = |name| std::env::var_os(name).is_some();
        cfg!(target_os = "linux") && !is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY")
    }

    /// Starts one with a screen of this many pixels, and waits until it is ready.
    pub fn start([width, height]: [u32; 2]) -> io::Result<Self> {
        let mut command = Command::new("Xvfb");
        command.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0"]);
        command.arg(format!("{width}x{height}x24")).stderr(Stdio::null());
        let (server, mut lines) = Process::with_lines(&mut command)?;
        let number = lines.next().ok_or_else(|| io::Error::other("Xvfb did not start"))?;
        Ok(Self { _server: server, display: format!(":{number}") })
    }

    /// The value for `DISPLAY`.
    pub fn display(&self) -> &str {
        &self.display
    }
}
