//! A GPU render-node compositor with Android's animation and transition model on top.
//!
//! Build a tree of nodes once, change it, and the change animates: interruptible, seekable, hit
//! where it is drawn, at a cost that follows what changed.
//!
//! A [`Stage`] holds the tree and the engines that move it. [`Stage::run`] shows it in a window; a
//! [`Harness`] steps it by hand, with no display:
//!
//! ```
//! use rendernode::prelude::*;
//!
//! let mut stage = Stage::new();
//! let card = stage.add(stage.root(), Rect::new(0.0, 0.0, 80.0, 80.0))?;
//! stage.set_background(card, ShapeDrawable::rounded(12.0).with_fill(Color::BLACK))?;
//! stage.input.set_clickable(card, true);
//!
//! let mut harness = Harness::new(stage, 280, 80, |stage, event| {
//!     if let Event::Gesture(Gesture::Click { node, .. }) = event {
//!         stage.begin_transition(stage.root(), Transition::change_bounds())?;
//!         stage.tree.set(node, prop::POSITION, Point::new(200.0, 0.0))?;
//!     }
//!     Ok(())
//! })?;
//! harness.click((40.0, 40.0))?;
//! harness.advance(Duration::from_millis(150))?;
//! assert_eq!(harness.picture()?.pixel(140, 40), Some([0, 0, 0, 255]));
//! # Ok::<(), rendernode::Error>(())
//! ```
//!
//! Each layer is a crate that is useful alone, and a module here:
//!
//! | Module | For |
//! |---|---|
//! | [`tree`] | nodes, their properties ([`prop`]) and display lists |
//! | [`content`], [`text`] | drawables, images and labels |
//! | [`layout`] | frame, linear, relative, constraint and scroll layout; lazy lists |
//! | [`animation`] | curves, springs, property animators and tweens |
//! | [`transition`] | scenes, transitions, and writing your own |
//! | [`input`] | hit tests, touch dispatch and gestures |
//! | [`compositor`] | drawing on a wgpu device of your own |
//! | `window` | a winit window with a render thread, and its profiler |
//! | `resources` | Android `res` folders |
//!
//! Geometry is [`kurbo`]'s, and colours and gradients are [`peniko`]'s. Those two and [`wgpu`] are
//! re-exported, so a program needs no other dependency. Items that these pages do not show join
//! rendernode's own crates, and may change in any release.
//!
//! Problems that refuse no call, such as two nodes with one name, are `tracing` warnings. Install
//! a subscriber to see them.
//!
//! # Features
//!
//! All are on by default: `window`, `xml` (the `resources` module), `image` (decoding PNG, JPEG and
//! WebP), `bundled-font` (Roboto) and `record` (writing animated files).

mod error;
mod event;
mod harness;
#[cfg(feature = "record")]
mod record;
#[cfg(feature = "window")]
mod run;
mod scrolling;
mod stage;

pub use error::{Error, Result};
pub use event::Event;
pub use harness::Harness;
#[cfg(feature = "record")]
pub use record::{Recording, RecordingFormat};
pub use rendernode_animation as animation;
pub use rendernode_compositor::{self as compositor, wgpu};
pub use rendernode_content as content;
pub use rendernode_input as input;
pub use rendernode_layout as layout;
#[cfg(feature = "xml")]
pub use rendernode_resources as resources;
pub use rendernode_text as text;
pub use rendernode_transition as transition;
pub use rendernode_tree::{self as tree, kurbo, peniko, prop};
#[cfg(feature = "window")]
pub use rendernode_window as window;
pub use stage::{Place, Stage};

/// The names that most programs need. It leaves `Result` and `Error` alone.
pub mod prelude {
    pub use std::time::Duration;

    pub use crate::animation::{
        Animator, Endpoint, EventKind, Interpolator, Keyframes, PathMotion, Repeat, RepeatMode,
        Spring, Tween, TweenLength,
    };
    pub use crate::content::{Align, Drawable, ImageView, Label, ShapeDrawable, Text, Weight};
    pub use crate::input::{DragAxis, Gesture, InputEvent, Key, Phase};
    pub use crate::kurbo::{Insets, Point, Rect, Size, Vec2};
    pub use crate::layout::{
        FrameLayout, Gravity, Items, LayoutParams, Length, LinearLayout, ScrollLayout, ScrollTo,
        Side, Snap,
    };
    pub use crate::transition::{Scene, Transition, TransitionTarget};
    pub use crate::tree::{Color, Edge, Image, NodeId, Region, ScaleType, Shape, Slot, Visibility};
    #[cfg(feature = "window")]
    pub use crate::window::Window;
    pub use crate::{Event, Harness, Stage, prop};
}
