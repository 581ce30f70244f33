//! One error for all the layers.

use std::time::Duration;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The error of any layer, so that `?` works on all of them.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// See [`tree::Error`](crate::tree::Error).
    #[error(transparent)]
    Tree(#[from] crate::tree::Error),
    /// See [`animation::Error`](crate::animation::Error).
    #[error(transparent)]
    Animation(#[from] crate::animation::Error),
    /// See [`transition::Error`](crate::transition::Error).
    #[error(transparent)]
    Transition(#[from] crate::transition::Error),
    /// See [`layout::Error`](crate::layout::Error).
    #[error(transparent)]
    Layout(#[from] crate::layout::Error),
    /// See [`text::Error`](crate::text::Error).
    #[error(transparent)]
    Text(#[from] crate::text::Error),
    /// See [`content::Error`](crate::content::Error).
    #[error(transparent)]
    Content(#[from] crate::content::Error),
    /// See [`compositor::Error`](crate::compositor::Error).
    #[error(transparent)]
    Compositor(#[from] crate::compositor::Error),
    /// See [`resources::Error`](crate::resources::Error).
    #[cfg(feature = "xml")]
    #[error(transparent)]
    Resources(#[from] crate::resources::Error),
    /// See [`window::Error`](crate::window::Error).
    #[cfg(feature = "window")]
    #[error(transparent)]
    Window(#[from] crate::window::Error),
    /// A recording could not be made. A file that was there is as it was.
    #[cfg(feature = "record")]
    #[error("cannot write {}: {cause}", path.display())]
    Record {
        /// The file.
        path: std::path::PathBuf,
        /// Why not.
        cause: std::io::Error,
    },
    /// The function that fills the rows of a lazy list failed. That row is blank.
    #[error("the row of item {index} in {list} could not be filled: {cause}")]
    #[non_exhaustive]
    Row {
        /// The list.
        list: crate::tree::NodeId,
        /// The item.
        index: usize,
        /// What the function returned.
        cause: Box<Self>,
    },
    /// [`Harness::settle`](crate::Harness::settle) gave up after this long.
    #[error("the stage is still moving after {0:?}")]
    Restless(Duration),
    /// An error of the program's own.
    #[error(transparent)]
    Other(#[from] Box<dyn std::error::Error + Send + Sync>),
}

impl Error {
    /// Wraps an error of the program's own, or a message.
    pub fn other(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Other(error.into())
    }
}

/// The message, since this is what a `main` that returns the error prints.
impl std::fmt::Debug for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}
