//! Hit testing, touch dispatch and velocity tracking for a rendernode tree.
//!
//! A node is hit where it is drawn: through its animated properties and inside its clips. Only a
//! tween, which changes nothing but the drawing, leaves the hit area behind.
//!
//! ```
//! use std::time::Duration;
//! use rendernode_input::{Gesture, Input, InputEvent, Phase};
//! use rendernode_tree::{Tree, kurbo::Rect, prop};
//!
//! let mut tree = Tree::new();
//! tree.set(tree.root(), prop::BOUNDS, Rect::new(0.0, 0.0, 400.0, 300.0))?;
//! let button = tree.add_child(tree.root())?;
//! tree.set(button, prop::BOUNDS, Rect::new(0.0, 0.0, 80.0, 40.0))?;
//! tree.set(button, prop::TRANSLATION_X, 200.0)?;
//!
//! let mut input = Input::new();
//! input.set_clickable(button, true);
//! for phase in [Phase::Down, Phase::Up] {
//!     input.dispatch(&mut tree, Duration::ZERO, InputEvent::mouse(phase, (210.0, 20.0)))?;
//! }
//! assert!(matches!(input.pop_gesture(), Some(Gesture::Press { .. })));
//! assert!(matches!(input.pop_gesture(), Some(Gesture::Click { node, .. }) if node == button));
//! # Ok::<(), rendernode_tree::Error>(())
//! ```

mod dispatch;
mod event;
mod handler;
mod hit;
mod recognizer;
mod velocity;

pub use dispatch::Input;
pub use event::{Gesture, InputEvent, Key, Phase, PointerId};
pub use handler::{Touch, TouchContext, TouchHandler};
pub use hit::{Hit, hit_test, hit_test_where, to_local};
pub use recognizer::{DragAxis, TOUCH_SLOP};
pub use velocity::VelocityTracker;
