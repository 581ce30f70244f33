//! Problems in resource files, and where they are.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

/// How bad a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Something is not supported or cannot be resolved. The rest still loads.
    Warning,
    /// The resource cannot be loaded.
    Error,
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Position {
    pub(crate) file: Arc<Path>,
    pub(crate) line: u32,
    pub(crate) column: u32,
}

impl Position {
    pub(crate) fn start_of(file: &Arc<Path>) -> Self {
        Self { file: file.clone(), line: 1, column: 1 }
    }

    /// Whether it is in the resources that stand in for the framework.
    pub(crate) fn is_built_in(&self) -> bool {
        self.file.as_os_str().as_encoded_bytes().starts_with(b"<built-in>")
    }

    pub(crate) fn error(&self, cause: impl Into<String>) -> Diagnostic {
        Diagnostic { at: self.clone(), severity: Severity::Error, cause: cause.into() }
    }

    pub(crate) fn warning(&self, cause: impl Into<String>) -> Diagnostic {
        Diagnostic { at: self.clone(), severity: Severity::Warning, cause: cause.into() }
    }
}

/// A problem in a resource file. It prints as `file:line:column: warning: cause`, and sorts by
/// place.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Diagnostic {
    at: Position,
    severity: Severity,
    cause: String,
}

impl Diagnostic {
    /// The file, under the path that the folder was opened with.
    pub fn file(&self) -> &Path {
        &self.at.file
    }

    /// The line, counted from 1. A problem with a whole file is on line 1.
    pub fn line(&self) -> u32 {
        self.at.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> u32 {
        self.at.column
    }

    /// Whether the resource still loads.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// The place and cause, for a caller that says "error" itself.
    pub(crate) fn without_severity(&self) -> String {
        format!("{}: {}", self.at, self.cause)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file.display(), self.line, self.column)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = match self.severity {
            Severity::Warning => "warning",
            Severity::Error => "error",
        };
        write!(f, "{}: {severity}: {}", self.at, self.cause)
    }
}

/// Diagnostics, each kept once however often its file is used.
#[derive(Debug, Default)]
pub(crate) struct Report {
    seen: FxHashSet<Diagnostic>,
    fresh: Vec<Diagnostic>,
    hints: usize,
}

impl Report {
    /// A hint searches all names, so a flood of diagnostics goes without.
    const HINTS: usize = 64;

    /// Adds `diagnostic` if it is new, and says whether it was.
    pub(crate) fn add(&mut self, diagnostic: Diagnostic) -> bool {
        let is_new = self.seen.insert(diagnostic.clone());
        self.fresh.extend(is_new.then_some(diagnostic));
        is_new
    }

    /// Appends `hint` to the cause of the diagnostic that was added last.
    pub(crate) fn add_hint(&mut self, hint: impl FnOnce() -> String) {
        if let Some(last) = self.fresh.last_mut().filter(|_| self.hints < Self::HINTS) {
            self.hints += 1;
            last.cause += &hint();
        }
    }

    /// The cause of the last diagnostic in `file`.
    pub(crate) fn last_in(&self, file: &Path) -> Option<&str> {
        self.seen.iter().filter(|seen| seen.file() == file).max().map(Diagnostic::cause)
    }

    pub(crate) fn take(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.fresh)
    }
}

/// `text` in backquotes, on one line and cut to a length that suits a message.
pub(crate) fn quote(text: &str) -> String {
    const LENGTH: usize = 100;
    let mut chars = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = chars.by_ref().take(LENGTH).collect();
    format!("`{start}{}`", if chars.next().is_some() { "..." } else { "" })
}

/// The few of `names` that `wanted` could be a slip for, likeliest first.
pub(crate) fn nearest<'a>(wanted: &str, names: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    const LONGEST: usize = 128;
    if wanted.len() > LONGEST {
        return Vec::new();
    }
    let wanted = wanted.to_lowercase();
    let allowed = wanted.len().div_ceil(4).min(4);
    let mut close: Vec<_> = names
        .into_iter()
        .filter(|name| name.len() <= LONGEST)
        .filter_map(|name| {
            let lower = name.to_lowercase();
            let missing = name.len().abs_diff(wanted.len());
            if wanted.len() > 3 && lower.contains(&wanted) {
                return Some((missing, name));
            }
            let edits = (missing <= allowed).then(|| strsim::osa_distance(&wanted, &lower))?;
            (edits <= allowed).then_some((edits, name))
        })
        .collect();
    close.sort_unstable();
    close.dedup();
    close.into_iter().take(3).map(|(_, name)| name.to_owned()).collect()
}

/// The end of a message that offers `names`; empty if there are none.
pub(crate) fn did_you_mean(names: &[String]) -> String {
    let names: Vec<_> = names.iter().map(|name| quote(name)).collect();
    match names.split_last() {
        None => String::new(),
        Some((only, [])) => format!("; did you mean {only}?"),
        Some((last, others)) => format!("; did you mean {} or {last}?", others.join(", ")),
    }
}
