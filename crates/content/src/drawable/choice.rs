//! Drawables that show one of several.

use std::time::Duration;

use rendernode_tree::kurbo::Size;

use super::Drawable;
use crate::{StateRule, States};

/// Shows the first of its drawables whose rule matches the [`States`], or nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selector {
    cases: Vec<(StateRule, Drawable)>,
    constant_size: bool,
}

impl Selector {
    /// A selector with no case.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a case. One for [`States::NONE`] always matches, and so goes last.
    #[must_use]
    pub fn with(mut self, rule: impl Into<StateRule>, drawable: impl Into<Drawable>) -> Self {
        self.cases.push((rule.into(), drawable.into()));
        self
    }

    /// Chooses whether its size is that of its largest drawable, whichever is shown.
    #[must_use]
    pub fn with_constant_size(self, constant_size: bool) -> Self {
        Self { constant_size, ..self }
    }

    pub(super) fn size(&self, states: States) -> Size {
        if self.constant_size {
            self.all().map(|drawable| drawable.size_in(states)).fold(Size::ZERO, Size::max)
        } else {
            self.shown(states).map_or(Size::ZERO, |drawable| drawable.size_in(states))
        }
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Drawable> {
        self.cases.iter().map(|(_, drawable)| drawable)
    }

    pub(super) fn shown(&self, states: States) -> Option<&Drawable> {
        self.cases.iter().find(|(rule, _)| rule.matches(states)).map(|(_, drawable)| drawable)
    }

    pub(super) fn shown_mut(&mut self, states: States) -> Option<&mut Drawable> {
        self.cases.iter_mut().find(|(rule, _)| rule.matches(states)).map(|(_, drawable)| drawable)
    }
}

/// The pictures of a frame animation, of which [`FRAME`](rendernode_tree::prop::FRAME) picks one.
///
/// It holds the durations but does not run by itself: start an animation of that property.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frames {
    frames: Vec<(Drawable, Duration)>,
    one_shot: bool,
    pub(super) position: f32,
}

impl Frames {
    /// An empty list, meant to loop.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a frame that lasts this long.
    #[must_use]
    pub fn with(mut self, drawable: impl Into<Drawable>, duration: Duration) -> Self {
        self.frames.push((drawable.into(), duration));
        self
    }

    /// Chooses whether it is meant to stop on its last frame.
    #[must_use]
    pub fn with_one_shot(self, one_shot: bool) -> Self {
        Self { one_shot, ..self }
    }

    /// How long each frame lasts.
    pub fn durations(&self) -> impl ExactSizeIterator<Item = Duration> {
        self.frames.iter().map(|&(_, duration)| duration)
    }

    /// Whether it is meant to stop on its last frame.
    pub fn is_one_shot(&self) -> bool {
        self.one_shot
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Drawable> {
        self.frames.iter().map(|(drawable, _)| drawable)
    }

    pub(super) fn shown(&self) -> Option<&Drawable> {
        self.frames.get(self.index()).map(|(drawable, _)| drawable)
    }

    pub(super) fn shown_mut(&mut self) -> Option<&mut Drawable> {
        let index = self.index();
        self.frames.get_mut(index).map(|(drawable, _)| drawable)
    }

    fn index(&self) -> usize {
        (self.position as usize).min(self.frames.len().saturating_sub(1))
    }
}
