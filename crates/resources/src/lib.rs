//! Loads Android `res` folders into rendernode.
//!
//! [`Resources`] turns layouts into nodes, and animation and transition files into the same values
//! that a program builds in code. The other crates know nothing of it.
//!
//! ```
//! use rendernode_layout::Layout;
//! use rendernode_resources::Resources;
//! use rendernode_tree::{Tree, kurbo::Rect, prop};
//!
//! let card = r#"<View xmlns:android="http://schemas.android.com/apk/res/android"
//!     android:layout_width="@dimen/side" android:layout_height="@dimen/side"
//!     android:background="?attr/colorPrimary" android:rotaton="15" />"#;
//! let values = r#"<resources><dimen name="side">48dp</dimen></resources>"#;
//! let files = [("layout/card.xml", card), ("values/dimens.xml", values)];
//! let resources = Resources::from_memory(files).with_density(2.0)?;
//!
//! let (mut tree, mut layout) = (Tree::new(), Layout::new());
//! let root = tree.root();
//! tree.set(root, prop::BOUNDS, Rect::new(0.0, 0.0, 720.0, 1280.0))?;
//! let views = resources.inflate_into("card", &mut tree, &mut layout, root)?;
//! layout.update(&mut tree)?;
//! assert_eq!(tree.get(views[0], prop::BOUNDS)?, Rect::new(0.0, 0.0, 96.0, 96.0));
//!
//! // The mistyped attribute is not dropped silently.
//! assert_eq!(resources.take_warnings()[0].line(), 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Warnings and errors
//!
//! What is not supported or cannot be resolved is one warning, and the rest still loads. Malformed
//! XML, a cycle, a number that is not finite and a passed limit are an [`Error`], which leaves the
//! tree as it was. Both name the file, line and column. [`Resources::check`] finds all of them.
//!
//! # Features
//!
//! Both are on by default: `image` decodes PNG, JPEG and WebP, and `bundled-font` brings Roboto.

mod attributes;
mod check;
mod configuration;
mod diagnostic;
mod drawable;
mod error;
mod harmless;
mod layout;
mod limits;
mod literal;
mod load;
mod motion;
mod motion_scene;
mod player;
mod qualifiers;
mod reference;
mod resources;
mod source;
mod style;
mod table;
mod value;
mod view;
mod widget;
mod xml;

pub use attributes::Attributes;
pub use configuration::Configuration;
pub use diagnostic::{Diagnostic, Severity};
pub use error::{Error, Result};
pub use motion::start_frame_animations;
pub use motion_scene::MotionScene;
pub use player::{MotionState, Player, Playing, Trigger};
pub use resources::Resources;
pub use view::{ClassError, View};
