//! What can be wrong with the data that content is made from.

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Path data or a picture that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Path data does not go on as it must.
    #[error("path data needs {expected} at byte {offset}")]
    PathData {
        /// What would have been right.
        expected: &'static str,
        /// How far into the data.
        offset: usize,
    },
    /// The bytes are not a picture in a known format, or are damaged.
    #[error("cannot decode the image: {0}")]
    Decode(String),
    /// The picture has more pixels than are allowed.
    #[error("the image is {width}x{height}, which is over the limit of {limit} pixels")]
    ImageTooLarge {
        /// Its width.
        width: u32,
        /// Its height.
        height: u32,
        /// The most pixels allowed.
        limit: u64,
    },
    /// The picture lacks the marks of a nine-patch.
    #[error("a nine-patch needs a frame of one pixel, with black marks on its top and left")]
    NinePatch,
}
