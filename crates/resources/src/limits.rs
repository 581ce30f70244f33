//! The bounds on what is loaded. Each lies far above real use; `docs/resources.md` lists them.

/// The bytes of one XML file, also once its entities are expanded.
pub(crate) const XML_BYTES: u64 = 8 << 20;
/// The bytes of one image or font file.
pub(crate) const BINARY_BYTES: u64 = 64 << 20;
/// The elements, comments and runs of text in one XML file.
pub(crate) const XML_NODES: u32 = 400_000;
/// The attributes of one element.
pub(crate) const ATTRIBUTES: usize = 512;
/// The different namespace prefixes in one file, and likewise its entities.
pub(crate) const DECLARATIONS: usize = 64;
/// How deep elements nest, in one file or through the files that it refers to.
pub(crate) const NESTING: usize = 200;
/// The length of a chain of references, of style parents or of files.
pub(crate) const CHAIN: usize = 64;
/// The items of a style, with those that it inherits.
pub(crate) const STYLE_ITEMS: usize = 2048;
/// The views of one layout, after includes.
pub(crate) const VIEWS: usize = 50_000;
/// The bytes of the text of one view, as on Android.
pub(crate) const TEXT_BYTES: usize = 32_767;
/// The size of a dimension in its own unit, as on Android.
pub(crate) const DIMENSION: f64 = (1 << 23) as f64;
/// The work of one load. An attribute or [`BYTES_PER_STEP`] bytes of a value are one step, and an
/// element or an animation is several; what is used twice counts twice.
pub(crate) const STEPS: usize = 2_000_000;
pub(crate) const BYTES_PER_STEP: usize = 16;
pub(crate) const STEPS_PER_ELEMENT: usize = 8;
/// The [`STEPS`] for a byte of text, which takes some hundred bytes once it is shaped.
pub(crate) const STEPS_PER_LETTER: usize = 2;
/// The decoded pixels that count as one of the [`STEPS`].
pub(crate) const PIXELS_PER_STEP: usize = 128;
pub(crate) const STEPS_PER_ANIMATION: usize = 500;
