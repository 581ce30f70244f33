//! What can go wrong when a tree is edited or committed.

use crate::{MAX_DEPTH, NodeId};

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A refused edit. The tree is as it was before the call.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The node has been freed.
    #[error("{0} has been removed")]
    Stale(NodeId),
    /// The handle was made by a different tree.
    #[error("{0} belongs to another tree")]
    Foreign(NodeId),
    /// The root cannot be moved or removed.
    #[error("the root cannot be moved or removed")]
    Root,
    /// The second node is the first one, or lies inside it.
    #[error("{0} cannot go inside {1}: it would contain itself")]
    Cycle(NodeId, NodeId),
    /// The edit would nest nodes deeper than [`MAX_DEPTH`].
    #[error("nodes would nest deeper than the limit of {MAX_DEPTH}")]
    TooDeep,
    /// The node was used as a sibling but has no parent.
    #[error("{0} has no parent")]
    NoParent(NodeId),
    /// The named value is NaN or infinite.
    #[error("{0} must be finite")]
    NotFinite(&'static str),
    /// The named value is below zero.
    #[error("{0} must not be negative")]
    Negative(&'static str),
    /// Nothing that the node shows offers the named property.
    #[error("{0} has no content with the property `{1}`")]
    NoSuchProperty(NodeId, &'static str),
    /// The node holds no content of the named type.
    #[error("{0} has no content of type `{1}`")]
    NoSuchContent(NodeId, &'static str),
    /// The pixel data does not fit the stated size, or the size is zero.
    #[error("{bytes} bytes are not a {width}x{height} RGBA image of at least one pixel")]
    ImageSize {
        /// The stated width.
        width: u32,
        /// The stated height.
        height: u32,
        /// The length of the data.
        bytes: usize,
    },
    /// A commit was skipped, or comes from another tree.
    #[error("commits must come from one tree and arrive in order, with none left out")]
    CommitOrder,
}
