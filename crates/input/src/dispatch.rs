//! Routing events to handlers, by Android's rules.
//!
//! A `Down` goes from the root through the nodes under it, topmost first, until one takes it. That
//! node has then *captured* the pointer. Each later event passes the *watchers*, the ancestors that
//! saw the `Down` go by, any of which may take the capture for itself.

use std::collections::VecDeque;
use std::fmt;
use std::time::Duration;

use rendernode_tree::kurbo::{Point, Vec2};
use rendernode_tree::{Error, NodeId, Result, Tree};
use rustc_hash::FxHashMap;

use crate::handler::Handlers;
use crate::hit::{candidates, enter, is_in_bounds, is_present, to_local};
use crate::{
    DragAxis, Gesture, Hit, InputEvent, Key, Phase, Touch, TouchContext, TouchHandler,
    hit_test_where,
};

/// Sends pointer, wheel and key events to the nodes of one tree, and queues the [`Gesture`]s that
/// they make.
#[derive(Default)]
pub struct Input {
    /// By handle and not by slot: a freed node is owed its `Cancel` even once its slot is reused.
    handlers: FxHashMap<NodeId, Handlers>,
    /// The tree's count of freed nodes when their handlers were last dropped.
    swept_at: u64,
    /// Oldest first.
    captures: Vec<Capture>,
    gestures: VecDeque<Gesture>,
    focus: Option<NodeId>,
}

#[derive(Debug)]
struct Capture {
    /// The last event, as the capturing node saw it.
    last: Touch,
    /// Outermost first.
    watchers: Vec<NodeId>,
    interceptable: bool,
}

/// What a node's handlers made of an event.
#[derive(Clone, Copy, Default)]
struct Answer {
    taken: bool,
    forbids_interception: bool,
}

impl Input {
    /// A dispatcher with no handlers.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes presses on `node` end in a [`Gesture::Click`].
    pub fn set_clickable(&mut self, node: NodeId, clickable: bool) {
        self.handlers_mut(node).stock.clickable = clickable;
    }

    /// Makes strokes along `axis` into drags of `node`, also those that begin on a node inside it.
    /// It gets the wheel too.
    pub fn set_draggable(&mut self, node: NodeId, axis: impl Into<Option<DragAxis>>) {
        self.handlers_mut(node).stock.drag = axis.into();
    }

    /// Gives `node` a handler for raw events. What that does not take can still click or drag it.
    pub fn set_handler(&mut self, node: NodeId, handler: impl TouchHandler + 'static) {
        self.handlers_mut(node).custom = Some(Box::new(handler));
    }

    /// Drops the handler of `node`.
    pub fn clear_handler(&mut self, node: NodeId) {
        if let Some(handlers) = self.handlers.get_mut(&node) {
            handlers.custom = None;
        }
    }

    /// Chooses the node that keys go to first. With none, they go to the root.
    pub fn set_focus(&mut self, node: impl Into<Option<NodeId>>) {
        self.focus = node.into();
    }

    /// The node that keys go to first.
    pub fn focus(&self) -> Option<NodeId> {
        self.focus
    }

    /// Takes the oldest gesture.
    pub fn pop_gesture(&mut self) -> Option<Gesture> {
        self.gestures.pop_front()
    }

    /// Routes one event that happened at `time`.
    pub fn dispatch(&mut self, tree: &mut Tree, time: Duration, event: InputEvent) -> Result<()> {
        self.cancel_absent(tree);
        match event {
            InputEvent::Pointer { pointer, phase, position } if position.is_finite() => {
                let touch =
                    Touch { node: tree.root(), pointer, phase, position, local: position, time };
                self.pointer(tree, touch);
            }
            InputEvent::Wheel { position, delta } if position.is_finite() && delta.is_finite() => {
                self.wheel(tree, position, delta);
            }
            InputEvent::Pointer { .. } | InputEvent::Wheel { .. } => {
                return Err(Error::NotFinite("the position of an input event"));
            }
            InputEvent::KeyDown(key) => self.key(tree, key, true),
            InputEvent::KeyUp(key) => self.key(tree, key, false),
        }
        Ok(())
    }

    /// Cancels the strokes of nodes that were removed or hidden, and in time drops the handlers of
    /// those that were freed. Call it once a frame; `dispatch` does so by itself.
    pub fn cancel_absent(&mut self, tree: &mut Tree) {
        while let Some(index) = self.captures.iter().position(|c| !is_present(tree, c.last.node)) {
            let capture = self.captures.remove(index);
            self.cancel(tree, capture.last, &capture.watchers);
        }
        // Waiting until enough nodes have gone makes the cost for each a constant.
        if tree.freed_count().abs_diff(self.swept_at) > self.handlers.len() as u64 / 4 {
            self.swept_at = tree.freed_count();
            let watches = |node| self.captures.iter().any(|c| c.watchers.contains(&node));
            self.handlers.retain(|&node, _| tree.contains(node) || watches(node));
        }
    }

    fn pointer(&mut self, tree: &mut Tree, touch: Touch) {
        let index = self.captures.iter().position(|capture| capture.last.pointer == touch.pointer);
        if touch.phase == Phase::Down {
            if let Some(index) = index {
                let stale = self.captures.remove(index);
                self.cancel(tree, stale.last, &stale.watchers);
            }
            if let Some(root) = enter(tree, tree.root(), touch.position) {
                self.descend(tree, root, touch, &mut Vec::new());
            }
        } else if let Some(index) = index {
            self.follow(tree, index, touch);
        }
    }

    /// Offers a `Down` to `at` and all in it. Returns whether it was captured.
    fn descend(
        &mut self,
        tree: &mut Tree,
        at: Hit,
        touch: Touch,
        watchers: &mut Vec<NodeId>,
    ) -> bool {
        let Hit { node, local } = at;
        let own = Touch { node, local, ..touch };
        let inside = is_in_bounds(tree, at);
        // A node that is being touched keeps further fingers from its children.
        let busy = self.captures.iter().any(|capture| capture.last.node == node);
        let children = if busy { Default::default() } else { candidates(tree, at) };
        let watches = !children.is_empty();
        let intercepts = watches && self.intercept(tree, own).taken;
        if !intercepts {
            watchers.push(node);
            if children.into_iter().any(|child| self.descend(tree, child, touch, watchers)) {
                return true;
            }
            watchers.pop();
        }

        let oldest = self.captures.iter().find(|capture| capture.watchers.contains(&node));
        if let Some(oldest) = oldest.filter(|_| inside && !busy && !intercepts) {
            let (target, watchers) = (oldest.last.node, oldest.watchers.clone());
            let last = seen_by(tree, target, touch);
            let answer = self.touch(tree, last);
            self.keep(
                tree,
                Capture { last, watchers, interceptable: true },
                answer,
                self.captures.len(),
            );
            return true;
        }
        let answer = if inside || intercepts { self.touch(tree, own) } else { Answer::default() };
        if answer.taken {
            let capture = Capture { last: own, watchers: watchers.clone(), interceptable: true };
            self.keep(tree, capture, answer, self.captures.len());
        } else if watches {
            self.intercept(tree, Touch { phase: Phase::Cancel, ..own });
        }
        answer.taken
    }

    /// Sends a later event of a stroke past the watchers to the node that captured it.
    fn follow(&mut self, tree: &mut Tree, index: usize, touch: Touch) {
        let mut capture = self.captures.remove(index);
        capture.last = seen_by(tree, capture.last.node, touch);
        let thief = capture.watchers.iter().enumerate().find_map(|(depth, &watcher)| {
            let answer =
                capture.interceptable.then(|| self.intercept(tree, seen_by(tree, watcher, touch)));
            answer.filter(|answer| answer.taken).map(|answer| (depth, answer))
        });
        let answer = match thief {
            Some((depth, answer)) => {
                self.hand_over(tree, &mut capture, depth);
                answer
            }
            None => self.touch(tree, capture.last),
        };
        if touch.phase == Phase::Move {
            self.keep(tree, capture, answer, index);
        }
    }

    /// Lists a capture whose stroke goes on, given the latest answer of its node.
    fn keep(&mut self, tree: &mut Tree, mut capture: Capture, answer: Answer, index: usize) {
        if answer.forbids_interception && capture.interceptable {
            capture.interceptable = false;
            self.dismiss(tree, capture.last, &capture.watchers);
        }
        self.captures.insert(index, capture);
    }

    /// Gives a capture to its watcher at `depth`, along with the other fingers inside that node.
    fn hand_over(&mut self, tree: &mut Tree, capture: &mut Capture, depth: usize) {
        let thief = capture.watchers[depth];
        let mut others = std::mem::take(&mut self.captures);
        for taken in std::iter::once(capture).chain(&mut others) {
            if let Some(depth) = taken.watchers.iter().position(|&watcher| watcher == thief) {
                self.cancel(tree, taken.last, &taken.watchers[depth + 1..]);
                taken.watchers.truncate(depth);
                taken.last = seen_by(tree, thief, taken.last);
            }
        }
        self.captures = others;
    }

    fn cancel(&mut self, tree: &mut Tree, last: Touch, watchers: &[NodeId]) {
        self.dismiss(tree, last, watchers);
        self.touch(tree, Touch { phase: Phase::Cancel, ..last });
    }

    /// Tells watchers that they will see no more of a stroke.
    fn dismiss(&mut self, tree: &mut Tree, touch: Touch, watchers: &[NodeId]) {
        for &watcher in watchers {
            self.intercept(tree, seen_by(tree, watcher, Touch { phase: Phase::Cancel, ..touch }));
        }
    }

    fn wheel(&mut self, tree: &mut Tree, position: Point, delta: Vec2) {
        let mut below = Vec::new();
        hit_test_where(tree, position, |hit| {
            below.push(hit);
            false
        });
        below
            .into_iter()
            .find(|&at| self.ask(tree, at.node, |to, cx| to.wheel(cx, at, delta)).taken);
    }

    fn key(&mut self, tree: &mut Tree, key: Key, down: bool) {
        let focus = self.focus.filter(|&node| is_present(tree, node)).unwrap_or(tree.root());
        let mut next = Some(focus);
        while let Some(node) = next {
            if self.ask(tree, node, |to, cx| to.key(cx, node, key, down)).taken {
                return;
            }
            next = tree.parent(node);
        }
        if down {
            self.gestures.push_back(Gesture::Key { node: focus, key });
        }
    }

    fn touch(&mut self, tree: &mut Tree, touch: Touch) -> Answer {
        self.ask(tree, touch.node, |to, context| to.touch(context, touch))
    }

    fn intercept(&mut self, tree: &mut Tree, touch: Touch) -> Answer {
        self.ask(tree, touch.node, |to, context| to.intercept(context, touch))
    }

    fn ask(
        &mut self,
        tree: &mut Tree,
        node: NodeId,
        call: impl FnOnce(&mut Handlers, &mut TouchContext<'_>) -> bool,
    ) -> Answer {
        let mut context =
            TouchContext { tree, gestures: &mut self.gestures, forbids_interception: false };
        let taken = self.handlers.get_mut(&node).is_some_and(|to| call(to, &mut context));
        Answer { taken, forbids_interception: context.forbids_interception }
    }

    fn handlers_mut(&mut self, node: NodeId) -> &mut Handlers {
        self.handlers.entry(node).or_default()
    }
}

fn seen_by(tree: &Tree, node: NodeId, touch: Touch) -> Touch {
    let local = to_local(tree, node, touch.position).unwrap_or(Point::new(f64::NAN, f64::NAN));
    Touch { node, local, ..touch }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("captures", &self.captures).finish_non_exhaustive()
    }
}
