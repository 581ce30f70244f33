//! `rendernode check`.

use rendernode::resources::Severity;
use rendernode::{Error, Result};

use crate::args::Folder;
use crate::terminal;

pub(crate) fn run(folder: &Folder) -> Result<()> {
    let resources = folder.open((360, 640))?;
    // What layout would log on the way comes back below, with its file and line.
    let quiet = tracing::subscriber::NoSubscriber::new();
    let problems = tracing::subscriber::with_default(quiet, || resources.check());
    for problem in &problems {
        terminal::result(problem)?;
    }
    let errors = problems.iter().filter(|problem| problem.severity() == Severity::Error).count();
    let count =
        |count: usize, what: &str| format!("{count} {what}{}", if count == 1 { "" } else { "s" });
    let warnings = count(problems.len() - errors, "warning");
    if errors > 0 {
        return Err(Error::other(format!("found {} and {warnings}", count(errors, "error"))));
    }
    terminal::note(format_args!("loaded with {warnings}"));
    Ok(())
}
