//! Why a window could not be opened or kept.

/// A failure that ends [`Window::run`](crate::Window::run).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The platform gave no event loop, window or thread.
    #[error("cannot open a window: {0}")]
    Platform(String),
    /// The window's surface cannot be drawn to, and making it again did not help.
    #[error("cannot draw to the window: {0}")]
    Surface(String),
    /// No device could be opened, or a frame could not be drawn.
    #[error(transparent)]
    Compositor(#[from] rendernode_compositor::Error),
    /// The client's tree was committed elsewhere, so the window missed a part of it.
    #[error(transparent)]
    Animation(#[from] rendernode_animation::Error),
}

impl Error {
    pub(crate) fn platform(cause: impl ToString) -> Self {
        // winit puts the place in its own source in front of the cause.
        let text = cause.to_string();
        let own = text.strip_prefix("os error at ").and_then(|rest| rest.split_once(": "));
        Self::Platform(own.map_or(text.as_str(), |(_, cause)| cause).to_owned())
    }
}

impl From<rendernode_tree::Error> for Error {
    fn from(error: rendernode_tree::Error) -> Self {
        Self::Animation(error.into())
    }
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;
