//! What can go wrong when a transition is begun or steered.

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A refused call.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The tree refused a node or a value.
    #[error(transparent)]
    Tree(#[from] rendernode_tree::Error),
    /// A curve or a path is not valid.
    #[error(transparent)]
    Animation(#[from] rendernode_animation::Error),
    /// Nothing can restore the state from before the transition.
    #[error(
        "this transition cannot go back: it was begun without an undo, or a later one has \
         changed its nodes"
    )]
    NoWayBack,
}

pub(crate) fn require_finite(finite: bool, what: &'static str) -> Result<()> {
    if finite { Ok(()) } else { Err(rendernode_tree::Error::NotFinite(what).into()) }
}
