//! What a stage tells its program.

use std::time::Duration;

use crate::animation::AnimationEvent;
use crate::input::Gesture;
use crate::kurbo::Size;
use crate::transition::TransitionEvent;

/// Something for the program to answer. Each comes once, in order, and before the frame is
/// committed, so what the program changes in reply is in that frame.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// The stage has this new size, in logical pixels. It also comes before the first frame.
    Resized(Size),
    /// The user clicked, dragged, turned the wheel or pressed a key.
    Gesture(Gesture),
    /// Something happened to a [watched](crate::animation::Animations::watch) animation.
    Animation(AnimationEvent),
    /// Something happened to a transition.
    Transition(TransitionEvent),
    /// The time that was given to [`Stage::set_alarm`](crate::Stage::set_alarm) has come.
    Alarm(Duration),
    /// The frame that [`Stage::request_frame`](crate::Stage::request_frame) asked for has begun.
    Frame,
    /// Another thread has called the window's waker.
    Wake,
}
