//! Animation for rendernode: curves, springs, property animators, tweens and frame animations.
//!
//! Time is an argument. Whatever is started becomes *tracks*, pure functions of time, so it gives
//! the same values at any frame rate, can be paused, reversed and sought, and goes on on a render
//! thread (see [`channel`]) while the app is busy.
//!
//! ```
//! use std::time::Duration;
//!
//! use rendernode_animation::{Animations, Animator, Spring};
//! use rendernode_tree::{Tree, prop};
//!
//! let (mut tree, mut animations) = (Tree::new(), Animations::new());
//! let card = tree.add_child(tree.root())?;
//! animations.start(&mut tree, card, &Animator::new().to(prop::TRANSLATION_X, 200.0))?;
//!
//! animations.tick(&mut tree, Duration::from_millis(150));
//! assert_eq!(tree.get(card, prop::TRANSLATION_X)?, 100.0);
//! assert_eq!(tree.target(card, prop::TRANSLATION_X)?, 200.0);
//!
//! // A spring takes over at the velocity that the card has.
//! let back = Animator::new().to(prop::TRANSLATION_X, 0.0).with_spring(Spring::SMOOTH);
//! animations.start(&mut tree, card, &back)?;
//! animations.tick(&mut tree, Duration::from_millis(160));
//! assert!(tree.get(card, prop::TRANSLATION_X)? > 100.0);
//! # Ok::<(), rendernode_animation::Error>(())
//! ```

mod animator;
mod blend;
mod channel;
mod drift;
mod engine;
mod error;
mod interpolator;
mod keyframes;
mod paint;
mod path;
mod physics;
mod rail;
mod sampler;
mod score;
mod shared;
mod time;
mod track;
mod tween;

pub use animator::Animator;
pub use blend::Blend;
pub use channel::{FrameReceiver, FrameSender, channel};
pub use engine::{AnimationEvent, AnimationId, Animations, EventKind, Followers, Interruption};
pub use error::{Error, Result};
pub use interpolator::Interpolator;
pub use keyframes::Keyframes;
pub use path::{MotionPath, PathMotion};
pub use physics::{Fling, Spring};
pub use rail::{Rail, Rider};
pub use sampler::TickStats;
pub use time::{Endpoint, Repeat, RepeatMode};
pub use track::Track;
pub use tween::{Tween, TweenLength, TweenSizes};
