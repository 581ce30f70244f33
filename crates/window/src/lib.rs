//! A winit window for a rendernode tree, drawn on a render thread that keeps animating while the
//! app is busy.
//!
//! The app's side runs on the main thread, as a [`Client`]. Each of its frames is committed to the
//! render thread along with the animations' tracks, which that thread samples for every refresh.
//! When nothing moves, or the window is hidden, both threads sleep.
//!
//! Most programs use this through `rendernode::Stage`. One with a layout of its own can do without:
//!
//! ```no_run
//! use std::time::Duration;
//!
//! use rendernode_animation::{Animations, Animator};
//! use rendernode_tree::{Color, Shape, Tree, kurbo::Rect, prop};
//! use rendernode_window::{Client, Next, Viewport, Window};
//!
//! struct Spinner(Tree, Animations);
//!
//! impl Client for Spinner {
//!     type Error = Box<dyn std::error::Error>;
//!
//!     fn frame(&mut self, time: Duration, viewport: Viewport) -> Result<(), Self::Error> {
//!         self.1.tick(&mut self.0, time);
//!         Ok(self.0.set(self.0.root(), prop::SIZE, viewport.size())?)
//!     }
//!
//!     fn next(&self) -> Next {
//!         if self.1.is_running() { Next::Frame } else { Next::Idle }
//!     }
//!
//!     fn scene(&mut self) -> (&mut Tree, &mut Animations) {
//!         (&mut self.0, &mut self.1)
//!     }
//! }
//!
//! let (mut tree, mut animations) = (Tree::new(), Animations::new());
//! let square = tree.add_child(tree.root())?;
//! tree.set(square, prop::BOUNDS, Rect::new(50.0, 50.0, 150.0, 150.0))?;
//! tree.record(square, |canvas| canvas.fill(Shape::rounded(16.0), Color::BLACK))?;
//! animations.start(&mut tree, square, &Animator::new().to(prop::ROTATION, 90.0))?;
//! Window::new("spinner").run(&mut Spinner(tree, animations))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod client;
mod driver;
mod error;
mod event_loop;
mod profile;
mod render;
mod translate;
mod wait;
mod window;

pub use client::{Client, Next, Viewport};
pub use error::Error;
pub use profile::{FramePhase, Profiler, Report};
pub use window::{Threading, Waker, Window};
