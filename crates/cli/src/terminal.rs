//! Results go to standard output; warnings and progress go to standard error.

use std::fmt::{self, Display};
use std::io::{self, Write};

use rendernode::{Error, Result};
use tracing_subscriber::fmt::format::Writer;
use tracing_subscriber::fmt::{FmtContext, FormatEvent, FormatFields};
use tracing_subscriber::registry::LookupSpan;

/// Prints a line of the result. Returns false if the reader has gone, as `head` does.
pub(crate) fn result(line: impl Display) -> Result<bool> {
    match writeln!(io::stdout(), "{line}") {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Error::other(format!("cannot write to standard output: {error}"))),
    }
}

/// Prints a line that is not part of the result. With no standard error, there is nobody to tell.
pub(crate) fn note(line: impl Display) {
    _ = writeln!(io::stderr(), "{line}");
}

/// Has the library's `tracing` warnings printed.
pub(crate) fn print_warnings() {
    let subscriber = tracing_subscriber::fmt().with_max_level(tracing::Level::WARN);
    subscriber.with_writer(io::stderr).event_format(Warning).init();
}

/// Mesa's Vulkan driver looks for a Wayland socket, and prints a line that begins with "error:" if
/// `XDG_RUNTIME_DIR` is not set, as in a container. A process cannot safely set its own environment,
/// so this starts it again in place, with a folder that holds no socket.
pub(crate) fn quiet_the_driver() {
    #[cfg(target_os = "linux")]
    if std::env::var_os("XDG_RUNTIME_DIR").is_none()
        && let Ok(program) = std::env::current_exe()
    {
        use std::os::unix::process::CommandExt;
        let mut again = std::process::Command::new(program);
        // It returns only if it fails, and then the noise is all that is lost.
        _ = again.args(std::env::args_os().skip(1)).env("XDG_RUNTIME_DIR", "/nonexistent").exec();
    }
}

struct Warning;

impl<S, N> FormatEvent<S, N> for Warning
where
    S: tracing::Subscriber + for<'a> LookupSpan<'a>,
    N: for<'a> FormatFields<'a> + 'static,
{
    fn format_event(
        &self,
        context: &FmtContext<'_, S, N>,
        mut out: Writer<'_>,
        event: &tracing::Event<'_>,
    ) -> fmt::Result {
        // What winit or a driver remarks on is nothing that a user can mend.
        let metadata = event.metadata();
        if *metadata.level() == tracing::Level::WARN && !metadata.target().starts_with("rendernode")
        {
            return Ok(());
        }
        write!(out, "warning: ")?;
        context.format_fields(out.by_ref(), event)?;
        writeln!(out)
    }
}
