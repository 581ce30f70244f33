//! Draws a rendernode tree with wgpu, redrawing only what changed.
//!
//! The host lends a device, a queue, an encoder and a [`Target`] to a [`Compositor`]. A program
//! with no GPU code of its own opens a [`Gpu`] and draws to an [`Offscreen`].
//!
//! ```
//! use rendernode_compositor::{Compositor, Gpu, Offscreen};
//! use rendernode_tree::{Color, RenderTree, Shape, Tree, kurbo::Rect, prop};
//!
//! let mut tree = Tree::new();
//! tree.set(tree.root(), prop::BOUNDS, Rect::new(0.0, 0.0, 320.0, 240.0))?;
//! let card = tree.add_child(tree.root())?;
//! tree.set(card, prop::BOUNDS, Rect::new(20.0, 20.0, 60.0, 50.0))?;
//! tree.record(card, |canvas| canvas.fill(Shape::rounded(8.0), Color::WHITE))?;
//!
//! let gpu = Gpu::new()?;
//! let mut compositor = Compositor::new(gpu.device(), gpu.queue());
//! let mut screen = Offscreen::new(gpu.device(), gpu.queue(), 320, 240)?;
//! let mut drawn = RenderTree::new();
//! drawn.sync(&mut tree)?;
//! screen.render(&mut compositor, &mut drawn)?;
//! assert_eq!(screen.read()?.pixel(40, 35), Some([255; 4]));
//!
//! // The next frame touches only where the card was and where it is.
//! tree.set(card, prop::TRANSLATION_X, 10.0)?;
//! drawn.sync(&mut tree)?;
//! assert!(screen.render(&mut compositor, &mut drawn)?.stats().pixels_redrawn < 2000);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # A frame
//!
//! 1. `scene` takes in the tree's changes, from the leaves up. It *places* each changed node, which
//!    rewrites one entry of a table, and finds the *damage*.
//! 2. `order` walks what touches the damage, from the root down, and lists its quads in batches.
//! 3. `paint` makes those quads, for the nodes whose own are missing or no longer right. It gets
//!    rasters of text, paths and images from `cache`.
//! 4. `device` uploads what differs in the tables and records the passes.
//!
//! Each uses only those after it in `order`, `paint`, `scene`, `cache`, `device`, `geometry`.
//!
//! Colours are premultiplied and blended in sRGB-encoded space, as in Android and in browsers.

mod bits;
mod cache;
mod compositor;
mod damage;
mod device;
mod error;
mod frame;
mod geometry;
mod gpu;
mod offscreen;
mod order;
mod paint;
mod pending;
mod picture;
mod scene;
mod target;

pub use compositor::Compositor;
pub use error::{Error, Result};
pub use frame::{Frame, Layer, LayerReason, Stats};
pub use geometry::PixelRect;
pub use gpu::Gpu;
pub use offscreen::Offscreen;
pub use pending::PendingFrame;
pub use picture::Picture;
pub use target::Target;
pub use wgpu;
