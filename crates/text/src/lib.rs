//! Fonts, shaping and measuring for rendernode.
//!
//! A [`Text`] says what to write and how. [`Fonts`] shape it into an immutable [`TextBlock`], which
//! a node draws.
//!
//! ```
//! use rendernode_text::{Ellipsis, Fonts, Text, TextStyle, Weight};
//! use rendernode_tree::{Color, Region, Tree};
//!
//! let text = Text::new("Hello, world")
//!     .with_size(20.0)
//!     .with_span(7..12, TextStyle::new().with_weight(Weight::BOLD))
//!     .with_max_lines(2)
//!     .with_ellipsis(Ellipsis::End);
//! let block = Fonts::shared().shape(&text, Some(200.0))?;
//! assert_eq!(block.line_count(), 1);
//!
//! let mut tree = Tree::new();
//! tree.record(tree.root(), move |canvas| block.draw(canvas, Region::BOUNDS, Color::BLACK))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Each paragraph takes its direction from its first strong letter. Letters that the chosen family
//! lacks come from other fonts, and emoji from a colour font where there is one.
//!
//! # Features
//!
//! `bundled-font`, on by default, makes Roboto the default family. Without it the default is the
//! system's sans-serif.

mod block;
mod emoji;
mod error;
mod fonts;
mod ink;
mod lines;
mod paragraphs;
mod plain;
mod registry;
mod rich;
mod shaper;
mod text;
mod words;

pub use block::TextBlock;
pub use cosmic_text::{self, Weight};
pub use error::{Error, Result};
pub use fonts::Fonts;
pub use registry::RenderFonts;
pub use text::{Align, Ellipsis, MAX_TEXT_SIZE, Text, TextStyle};
