//! What rendernode's nodes show: drawables, pictures and labels.
//!
//! A [`Drawable`] fills whatever box it is given, and most often serves as a background. An
//! [`ImageView`] fits one into a node, and a [`Label`] shows text. All three are
//! [`Content`](rendernode_tree::Content).
//!
//! ```
//! use rendernode_content::{Label, ShapeDrawable, Text, set_background};
//! use rendernode_tree::{Color, RenderTree, Slot, Tree, kurbo::Rect, prop};
//!
//! let mut tree = Tree::new();
//! let button = tree.add_child(tree.root())?;
//! tree.set(button, prop::BOUNDS, Rect::new(0.0, 0.0, 120.0, 40.0))?;
//! let pill = ShapeDrawable::rounded(20.0).with_fill(Color::from_rgb8(0x40, 0x80, 0xC0));
//! set_background(&mut tree, button, pill)?;
//! let label = Label::new(Text::new("Send").with_size(16.0)).with_color(Color::WHITE).centered();
//! tree.set_content(button, Slot::Main, label)?;
//!
//! // Content offers properties, which can be set and animated like the node's own.
//! tree.set(button, prop::CORNER_RADIUS, 4.0)?;
//! tree.set(button, prop::TEXT_COLOR, Color::BLACK)?;
//! assert_eq!(RenderTree::new().sync(&mut tree)?.lists_recorded, 1);
//! # Ok::<(), rendernode_tree::Error>(())
//! ```
//!
//! # Features
//!
//! Both are on by default. `image` adds `decode_image`, and `bundled-font` makes Roboto the default
//! font.

mod anchor;
#[cfg(feature = "image")]
mod decode;
mod drawable;
mod error;
mod image_view;
mod label;
mod node;
mod path_data;
mod states;

pub use anchor::Anchor;
#[cfg(feature = "image")]
pub use decode::{MAX_IMAGE_PIXELS, decode_image};
pub use drawable::{
    Brush, Drawable, Frames, Layer, Layers, RingLength, Ripple, Selector, ShapeDrawable, Vector,
    VectorGroup, VectorPath,
};
pub use error::{Error, Result};
pub use image_view::ImageView;
pub use label::Label;
pub use node::{set_background, set_states};
pub use path_data::parse_path_data;
pub use rendernode_text::{Align, Ellipsis, Fonts, Text, TextStyle, Weight};
pub use rendernode_tree::Edge;
pub use states::{ColorList, StateRule, States};
