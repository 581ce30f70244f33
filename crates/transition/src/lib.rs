//! Scenes and transitions for rendernode: change a tree, and the change animates.
//!
//! A transition captures the nodes under a root, lets the program change them, pairs the old nodes
//! with the new, and plays tracks for the differences. It can be interrupted at any moment without
//! a jolt, and dragged to and fro. It needs no layout engine: it works on bare nodes.
//!
//! ```
//! use std::time::Duration;
//!
//! use rendernode_animation::Animations;
//! use rendernode_transition::{Transition, TransitionManager};
//! use rendernode_tree::{Tree, kurbo::Rect, prop};
//!
//! let (mut tree, mut animations) = (Tree::new(), Animations::new());
//! let (mut transitions, root) = (TransitionManager::new(), tree.root());
//! let card = tree.add_child(root)?;
//! tree.set(card, prop::BOUNDS, Rect::new(0.0, 0.0, 80.0, 80.0))?;
//!
//! transitions.begin_delayed_transition(&mut tree, root, Transition::auto())?;
//! tree.set(card, prop::BOUNDS, Rect::new(200.0, 0.0, 280.0, 80.0))?;
//!
//! for (ms, left) in [(0, 0.0), (150, 100.0), (300, 200.0)] {
//!     animations.tick(&mut tree, Duration::from_millis(ms));
//!     // Layout would go here.
//!     transitions.update(&mut tree, &mut animations);
//!     assert_eq!(tree.get(card, prop::BOUNDS)?.x0, left);
//! }
//! assert!(!transitions.is_running());
//! # Ok::<(), rendernode_transition::Error>(())
//! ```

mod comparison;
mod cradle;
mod effect;
mod effects;
mod error;
mod guests;
mod launch;
mod manager;
mod matching;
mod propagation;
mod pruning;
mod scene;
mod scrolls;
mod setting;
mod snapshot;
mod target;
mod tracks;
mod transition;

pub use effect::{Capture, Change, Effect, NodeState, Presence};
pub use error::{Error, Result};
pub use manager::{TransitionEvent, TransitionId, TransitionManager};
pub use matching::MatchKey;
pub use propagation::Propagation;
pub use rendernode_animation::{Endpoint, EventKind, Interruption};
pub use rendernode_tree::Edge;
pub use scene::Scene;
pub use target::TransitionTarget;
pub use tracks::Tracks;
pub use transition::{Reparent, Transition};
