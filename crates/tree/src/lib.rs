//! The node tree of rendernode: staged properties, display lists and atomic commits.
//!
//! A program edits a [`Tree`]. A [`Commit`] carries what changed, field by field, to a
//! [`RenderTree`], which a compositor draws, on the same thread or another.
//!
//! ```
//! use rendernode_tree::{Color, RenderTree, Shape, Tree, kurbo::Rect, prop};
//!
//! let mut tree = Tree::new();
//! tree.set(tree.root(), prop::BOUNDS, Rect::new(0.0, 0.0, 320.0, 240.0))?;
//! let card = tree.add_child(tree.root())?;
//! tree.set(card, prop::BOUNDS, Rect::new(20.0, 20.0, 140.0, 100.0))?;
//! tree.record(card, |canvas| canvas.fill(Shape::rounded(12.0), Color::WHITE))?;
//!
//! let mut drawn = RenderTree::new();
//! drawn.sync(&mut tree)?;
//!
//! // Properties are not content, and the shape follows the bounds: nothing is recorded again.
//! tree.set(card, prop::ROTATION, 15.0)?;
//! tree.set(card, prop::BOUNDS, Rect::new(20.0, 20.0, 300.0, 220.0))?;
//! assert_eq!(drawn.sync(&mut tree)?.lists_recorded, 0);
//! # Ok::<(), rendernode_tree::Error>(())
//! ```
//!
//! # Conventions
//!
//! Lengths are logical pixels, y points down, and angles are degrees, clockwise. In `a * b`, `b`
//! acts first. Colours are sRGB with straight alpha.
//!
//! Items that these pages do not show join rendernode's own crates, and may change in any release.

mod change;
mod commit;
mod content;
mod dirty;
pub mod draw;
mod edge;
mod error;
mod id;
mod lane_set;
mod paint_value;
pub mod prop;
mod properties;
mod property;
mod render;
mod staged;
mod style;
mod transform;
mod value;

pub use change::Change;
pub use commit::{Commit, CommitStats};
pub use content::{Content, MeasureSpec, Measurement, Slot};
pub use draw::{Canvas, Image, ImagePaint, Paint, Path, Region, ScaleType, Shape};
pub use edge::Edge;
pub use error::{Error, Result};
pub use id::{LOOK_AHEAD, NodeId, NodeMap};
pub use lane_set::{LaneSet, Sample};
pub use paint_value::{PaintSet, PaintValue};
pub use peniko::{self, Color, kurbo};
pub use properties::{FourPlaced, Properties};
pub use property::{Property, PropertyKey};
pub use render::{RenderNode, RenderTree};
pub use staged::{Children, Keys, MAX_DEPTH, Tree};
pub use style::{LayerMode, OutlineSource, Style, Visibility};
pub use transform::Transform;
pub use value::{Lanes, Value, ValueKind};
