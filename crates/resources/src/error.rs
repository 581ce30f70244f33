//! Why a folder cannot be opened or a resource cannot be loaded.

use std::path::PathBuf;

use crate::Diagnostic;
use crate::diagnostic::{did_you_mean, quote};

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A refused load. The tree is as it was before the call.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The folder cannot be listed.
    #[error("{}: cannot read the folder: {cause}", .folder.display())]
    Unreadable {
        /// The folder.
        folder: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// The folder holds no resource folder.
    #[error("{}: not a res folder: it holds no `layout`, `values`, `drawable` or the like", .0.display())]
    NotResources(PathBuf),
    /// No resource has the name that was asked for.
    #[error("{}: there is no {kind} named {}{}", .folder.display(), quote(.name), did_you_mean(.nearest))]
    NotFound {
        /// The res folder.
        folder: PathBuf,
        /// The type of resource, such as `layout`.
        kind: &'static str,
        /// The name as it was given.
        name: String,
        /// The names that are most like it.
        nearest: Vec<String>,
    },
    /// A file is malformed or unreadable, is part of a cycle, or passes a limit.
    #[error("{}", .0.without_severity())]
    Invalid(Diagnostic),
    /// The density is out of range.
    #[error("the density must be above 0 and at most 100, not {0}")]
    Density(f64),
    /// An animation cannot be started on its node.
    #[error(transparent)]
    Animation(#[from] rendernode_animation::Error),
    /// The tree refused an edit.
    #[error(transparent)]
    Tree(#[from] rendernode_tree::Error),
    /// The layout refused a constraint set.
    #[error(transparent)]
    Layout(#[from] rendernode_layout::Error),
    /// A motion scene could not be begun.
    #[error(transparent)]
    Transition(#[from] rendernode_transition::Error),
}
