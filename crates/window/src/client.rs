//! The app's side of a window.

use std::time::Duration;

use rendernode_animation::Animations;
use rendernode_input::InputEvent;
use rendernode_tree::Tree;
use rendernode_tree::kurbo::Size;

/// What a [`Window`](crate::Window) shows. All calls come on the thread that runs the window.
///
/// `time` is always that at which the next frame will be on screen, on the clock of the client's
/// [`Animations`]. It stands still until the first frame is.
pub trait Client {
    /// What ends the run early.
    type Error: From<crate::Error>;

    /// Brings the tree up to date for one frame, which the window then commits. It is called at
    /// most once a refresh: after input, a wake or a resize, and when [`next`](Self::next) asks.
    fn frame(&mut self, time: Duration, viewport: Viewport) -> Result<(), Self::Error>;

    /// When it wants its next frame.
    fn next(&self) -> Next;

    /// The earliest time that it has set for a frame, even if it wants others before. That frame
    /// comes also where Wayland holds back all others, as it does for a window that is out of sight.
    fn alarm(&self) -> Option<Duration> {
        match self.next() {
            Next::At(time) => Some(time),
            _ => None,
        }
    }

    /// The tree to commit, and the animations whose tracks go with it.
    fn scene(&mut self) -> (&mut Tree, &mut Animations);

    /// Takes input. `happened` is when it arrived, on a steady clock, for working out velocities.
    fn input(
        &mut self,
        _time: Duration,
        _happened: Duration,
        _event: InputEvent,
    ) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Answers one or more calls of [`Waker::wake`](crate::Waker::wake).
    fn wake(&mut self, _time: Duration) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// When a [`Client`] wants its next frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Next {
    /// For the next refresh.
    Frame,
    /// For this time.
    At(Duration),
    /// Not until something happens.
    Idle,
    /// Never: the window is to close.
    Exit,
}

/// The room in a window. It travels with each commit, so a frame is always drawn at the size that
/// it was laid out for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub(crate) pixels: [u32; 2],
    pub(crate) scale_factor: f64,
}

impl Viewport {
    /// The size in logical pixels.
    pub fn size(self) -> Size {
        Size::new(self.pixels[0].into(), self.pixels[1].into()) / self.scale_factor
    }

    /// The physical pixels for each logical one.
    pub fn scale_factor(self) -> f64 {
        self.scale_factor
    }

    pub(crate) fn is_empty(self) -> bool {
        self.pixels.contains(&0)
    }
}
