//! What can go wrong with fonts and text.

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A font that cannot be used, or text that cannot be shaped.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no font at all.
    #[error("there is no font: add one, install one, or turn on the feature `bundled-font`")]
    NoFonts,
    /// The data holds no usable face.
    #[error("the data is not a TrueType or OpenType font")]
    NotAFont,
    /// A number is NaN or outside its range.
    #[error("{what} is {value}, but must be from {min} to {max}")]
    OutOfRange {
        /// What the number stands for.
        what: &'static str,
        /// The number.
        value: f32,
        /// The least that is allowed.
        min: f32,
        /// The most that is allowed.
        max: f32,
    },
}

pub(crate) fn check_range(what: &'static str, value: f32, min: f32, max: f32) -> Result<()> {
    if (min..=max).contains(&value) {
        Ok(())
    } else {
        Err(Error::OutOfRange { what, value, min, max })
    }
}
