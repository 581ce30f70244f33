//! What can go wrong when a layout is described.

use rendernode_tree::NodeId;

use crate::{MAX_LENGTH, Side};

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A refused call. The layout is as it was before.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The tree refused a handle or a value.
    #[error(transparent)]
    Tree(#[from] rendernode_tree::Error),
    /// A fling could not be started.
    #[error(transparent)]
    Animation(#[from] rendernode_animation::Error),
    /// The named number is NaN, or further from zero than [`MAX_LENGTH`].
    #[error("{0} must be a number within {MAX_LENGTH} of zero, not {1}")]
    OutOfRange(&'static str, f64),
    /// The named number is below zero.
    #[error("{0} must not be negative, but is {1}")]
    Negative(&'static str, f64),
    /// A side was connected to one that lies across it.
    #[error("the side {0:?} cannot be connected to the side {1:?}, which is on the other axis")]
    CrossedSides(Side, Side),
    /// The named thing breaks the rule that follows it.
    #[error("{0} must {1}")]
    Invalid(&'static str, &'static str),
    /// The node's container is not a [`ScrollLayout`](crate::ScrollLayout).
    #[error("{0} does not scroll: give it a `ScrollLayout` first")]
    NotAScrollLayout(NodeId),
    /// The node was never given [items](crate::Layout::set_items).
    #[error("{0} is not a lazy list: give it items first")]
    NoItems(NodeId),
    /// A lazy list kept needing more rows. It keeps those that it has.
    #[error("the rows of {0} never fill it: they have no length, or filling one changes its items")]
    EndlessRows(NodeId),
}

pub(crate) fn check_signed(name: &'static str, value: f64) -> Result<()> {
    if value.abs() <= MAX_LENGTH { Ok(()) } else { Err(Error::OutOfRange(name, value)) }
}

pub(crate) fn check_unsigned(name: &'static str, value: f64) -> Result<()> {
    check_signed(name, value)?;
    if value < 0.0 { Err(Error::Negative(name, value)) } else { Ok(()) }
}
