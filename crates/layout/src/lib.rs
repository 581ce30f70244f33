//! Frame, linear, relative and constraint layout for rendernode, by Android's measuring rules.
//!
//! A [`Layout`] keeps two things beside a tree: how a node arranges its children (a [`Container`]),
//! and what a child asks of its parent ([`LayoutParams`]). [`Layout::update`] turns them into bounds.
//!
//! ```
//! use rendernode_layout::{Layout, LayoutParams, Length::MatchParent, LinearLayout};
//! use rendernode_tree::{Tree, kurbo::Rect, prop};
//!
//! let (mut tree, mut layout) = (Tree::new(), Layout::new());
//! let root = tree.root();
//! tree.set(root, prop::BOUNDS, Rect::new(0.0, 0.0, 360.0, 640.0))?;
//! layout.set_container(&tree, root, LinearLayout::column())?;
//! let bar = layout.add_child(&mut tree, root, LayoutParams::new(MatchParent, 56.0))?;
//! let rest = LayoutParams::new(MatchParent, 0.0).with_weight(1.0).with_margins(8.0);
//! let page = layout.add_child(&mut tree, root, rest)?;
//!
//! layout.update(&mut tree)?;
//! assert_eq!(tree.target(page, prop::BOUNDS)?, Rect::new(8.0, 64.0, 352.0, 632.0));
//!
//! layout.edit_params(&tree, bar, |params| params.with_height(112.0))?;
//! assert_eq!(layout.update(&mut tree)?.moved, 2);
//! # Ok::<(), rendernode_layout::Error>(())
//! ```
//!
//! # Who is laid out
//!
//! Only nodes that have [`LayoutParams`] are placed. All others keep the bounds that the program
//! gave them, and take no room. A parent with no container acts as a [`FrameLayout`].
//!
//! Layout writes the *target* of [`prop::BOUNDS`](rendernode_tree::prop::BOUNDS), on whole pixels
//! and only when it changes, so a running transition is retargeted and not disturbed.

mod constraint;
mod containers;
mod engine;
mod error;
mod gravity;
mod order;
mod params;
mod set;
mod terms;
mod warning;

pub use constraint::{Barrier, ChainStyle, ConstraintLayout};
pub use containers::{
    Container, Dividers, FrameLayout, LinearLayout, RelativeLayout, Rule, ScrollLayout, Snap,
};
pub use engine::{Items, Layout, LayoutStats, Row, ScrollTo};
pub use error::{Error, Result};
pub use gravity::Gravity;
pub use params::LayoutParams;
pub use set::{Constraint, ConstraintSet, PathArc};
pub use terms::{Axis, Direction, Length, MAX_LENGTH, Side, Target};
pub use warning::{Problem, Warning};
