//! How a node takes part in dispatch.

use std::collections::VecDeque;
use std::time::Duration;

use rendernode_tree::kurbo::{Point, Vec2};
use rendernode_tree::{NodeId, Tree};

use crate::recognizer::Recognizer;
use crate::{Gesture, Hit, Key, Phase, PointerId};

/// A pointer event as one node sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Touch {
    /// The node whose handler is called.
    pub node: NodeId,
    /// Which pointer.
    pub pointer: PointerId,
    /// What it did.
    pub phase: Phase,
    /// Where it is on the screen.
    pub position: Point,
    /// Where it is in the node's space; not finite if the node is flattened or seen edge on.
    pub local: Point,
    /// When it happened.
    pub time: Duration,
}

/// What a handler may do.
#[derive(Debug)]
pub struct TouchContext<'a> {
    /// The tree, which the handler may change.
    pub tree: &'a mut Tree,
    pub(crate) gestures: &'a mut VecDeque<Gesture>,
    pub(crate) forbids_interception: bool,
}

impl TouchContext<'_> {
    /// Keeps all ancestors from taking this stroke away.
    pub fn forbid_interception(&mut self) {
        self.forbids_interception = true;
    }
}

/// Takes raw pointer events for a node. For clicks and drags there is no need for one: see
/// [`Input::set_clickable`](crate::Input::set_clickable).
pub trait TouchHandler {
    /// Handles an event. Returning `true` for a [`Phase::Down`] captures the pointer: the rest of
    /// its stroke comes here wherever it goes, and ends with an `Up` or a `Cancel`.
    fn touch(&mut self, context: &mut TouchContext<'_>, touch: Touch) -> bool;

    /// Sees an event on its way to a node inside this one. Returning `true` takes the stroke: a
    /// `Down` comes to [`touch`](Self::touch) at once; for a later event the node inside gets a
    /// `Cancel`, and `touch` gets the events that follow.
    fn intercept(&mut self, _context: &mut TouchContext<'_>, _touch: Touch) -> bool {
        false
    }

    /// Handles a turn of the wheel over the node. `false` passes it to what lies below.
    fn wheel(&mut self, _context: &mut TouchContext<'_>, _at: Hit, _delta: Vec2) -> bool {
        false
    }

    /// Handles a key while the focus is in the node. `false` passes it to the parent.
    fn key(
        &mut self,
        _context: &mut TouchContext<'_>,
        _node: NodeId,
        _key: Key,
        _down: bool,
    ) -> bool {
        false
    }
}

impl<F: FnMut(&mut TouchContext<'_>, Touch) -> bool> TouchHandler for F {
    fn touch(&mut self, context: &mut TouchContext<'_>, touch: Touch) -> bool {
        self(context, touch)
    }
}

/// All that listens on one node. The user's handler goes first, as a listener does on Android.
#[derive(Default)]
pub(crate) struct Handlers {
    pub(crate) custom: Option<Box<dyn TouchHandler>>,
    pub(crate) stock: Recognizer,
}

impl TouchHandler for Handlers {
    fn touch(&mut self, context: &mut TouchContext<'_>, touch: Touch) -> bool {
        let taken = self.custom.as_mut().is_some_and(|custom| custom.touch(context, touch));
        self.stock.touch(context, cancelled_if(taken, touch)) || taken
    }

    fn intercept(&mut self, context: &mut TouchContext<'_>, touch: Touch) -> bool {
        let taken = self.custom.as_mut().is_some_and(|custom| custom.intercept(context, touch));
        self.stock.intercept(context, cancelled_if(taken, touch)) || taken
    }

    fn wheel(&mut self, context: &mut TouchContext<'_>, at: Hit, delta: Vec2) -> bool {
        self.custom.as_mut().is_some_and(|custom| custom.wheel(context, at, delta))
            || self.stock.wheel(context, at, delta)
    }

    fn key(&mut self, context: &mut TouchContext<'_>, node: NodeId, key: Key, down: bool) -> bool {
        self.custom.as_mut().is_some_and(|custom| custom.key(context, node, key, down))
            || self.stock.key(context, node, key, down)
    }
}

/// A stroke that the user's handler has a part in makes no click or drag.
fn cancelled_if(taken: bool, touch: Touch) -> Touch {
    if taken { Touch { phase: Phase::Cancel, ..touch } } else { touch }
}
