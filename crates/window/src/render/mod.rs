//! The render side: when to draw, what to draw with, and how to get over a lost surface or device.
//!
//! [`Renderer`] makes no call on the window and reads time only through a [`Clock`], so it runs
//! the same on its own thread, on the main one, and in a test.

mod clock;
#[cfg(test)]
pub(crate) mod fake;
mod gate;
mod overlay;
mod pacer;
mod painter;
mod renderer;
mod screen;
mod side;
mod system;
#[cfg(test)]
mod tests;

pub(crate) use clock::Clock;
pub(crate) use renderer::{Command, Notice, Parcel, Renderer};
pub(crate) use screen::{Screen, Swapchain};
pub(crate) use side::RenderSide;
