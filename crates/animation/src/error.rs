//! What can go wrong when an animation is described or started.

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A refused call. The tree and its animations are as they were before.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The tree refused a node or a value.
    #[error(transparent)]
    Tree(#[from] rendernode_tree::Error),
    /// A number or a path is not what it must be.
    #[error("{what} must {must}")]
    Invalid {
        /// What was given.
        what: &'static str,
        /// The rule that it breaks.
        must: &'static str,
    },
    /// A set that never ends has no end to play backward from.
    #[error("a set that repeats forever cannot be reversed")]
    Endless,
}

pub(crate) fn require(holds: bool, what: &'static str, must: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Invalid { what, must }) }
}

pub(crate) fn require_positive(number: f64, what: &'static str) -> Result<()> {
    require(number.is_finite() && number > 0.0, what, "be finite and above zero")
}
