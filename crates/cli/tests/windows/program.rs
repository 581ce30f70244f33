//! The program under test, seen from outside.

use std::io::{Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use rendernode_testing::Process;

const DEADLINE: Duration = Duration::from_secs(120);

pub(crate) fn wait_for<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < DEADLINE, "never saw {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

pub(crate) struct Program(Process);

impl Program {
    pub(crate) fn start(command: &mut Command) -> Self {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        Self(Process(command.spawn().unwrap()))
    }

    pub(crate) fn id(&self) -> u32 {
        self.0.0.id()
    }

    pub(crate) fn assert_running(&mut self) {
        assert!(self.0.0.try_wait().unwrap().is_none(), "{:?}", self.ending());
    }

    pub(crate) fn tell(&mut self, line: &str) {
        writeln!(self.0.0.stdin.as_ref().unwrap(), "{line}").unwrap();
    }

    /// The next line that it prints. It is read byte by byte, so that the rest stays in the pipe.
    pub(crate) fn hear(&mut self) -> String {
        let (mut line, mut byte) = (String::new(), [0]);
        while byte != *b"\n" {
            let read = self.0.0.stdout.as_mut().unwrap().read_exact(&mut byte);
            assert!(read.is_ok(), "{:?}", self.ending());
            line.push(byte[0].into());
        }
        line.trim_end().into()
    }

    /// Waits until its own two threads stay asleep. `sync` waits for its window system, since a
    /// program that only waits for a busy server is not asleep.
    pub(crate) fn wait_until_asleep(&self, sync: impl Fn()) {
        wait_for("both threads asleep", || {
            sync();
            let before = self.sleeps()?;
            // Longer than any timer of the program's.
            std::thread::sleep(Duration::from_millis(400));
            sync();
            (self.sleeps()? == before).then_some(())
        });
    }

    /// How often those threads have gone to sleep so far. `None` while any thread of it has work,
    /// even if the machine is too busy to run it.
    fn sleeps(&self) -> Option<u64> {
        let (pid, mut sleeps) = (self.id().to_string(), 0);
        for task in std::fs::read_dir(format!("/proc/{pid}/task")).unwrap() {
            let status = std::fs::read_to_string(task.ok()?.path().join("status")).ok()?;
            let field = |name| status.lines().find_map(|line| line.strip_prefix(name)).unwrap();
            if !field("State:\t").starts_with('S') {
                return None;
            }
            if field("Name:\t") == "render" || field("Pid:\t") == pid {
                sleeps += field("voluntary_ctxt_switches:\t").parse::<u64>().unwrap();
            }
        }
        Some(sleeps)
    }

    /// Closes its input, waits for its end, and gives all that it printed.
    pub(crate) fn ending(&mut self) -> (ExitStatus, String) {
        let child = &mut self.0.0;
        drop(child.stdin.take());
        let status = wait_for("the program's end", || child.try_wait().unwrap());
        let mut printed = String::new();
        let mut output = child.stdout.take().unwrap().chain(child.stderr.take().unwrap());
        output.read_to_string(&mut printed).unwrap();
        (status, printed)
    }
}
