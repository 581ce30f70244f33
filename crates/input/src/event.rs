//! What goes into the dispatcher, and what comes out.

use rendernode_tree::NodeId;
use rendernode_tree::kurbo::{Point, Vec2};

/// One finger, or the mouse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PointerId {
    /// The mouse, which is down while its main button is.
    Mouse,
    /// A finger, by a number that no other finger has while it is down.
    Finger(u64),
}

/// Where in its stroke a pointer is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    /// It touched down.
    Down,
    /// It moved.
    Move,
    /// It lifted.
    Up,
    /// The stroke is over and should have no effect.
    Cancel,
}

/// A key, by its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Key {
    /// A key that types this character. The space bar types `' '`.
    Character(char),
    /// Enter or return.
    Enter,
    /// Escape.
    Escape,
    /// Tab.
    Tab,
    /// Backspace.
    Backspace,
    /// The left arrow.
    Left,
    /// The right arrow.
    Right,
    /// The up arrow.
    Up,
    /// The down arrow.
    Down,
}

/// Something that the user did. Positions are on the screen, in logical pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum InputEvent {
    /// A pointer went down, moved or lifted.
    Pointer {
        /// Which one.
        pointer: PointerId,
        /// What it did.
        phase: Phase,
        /// Where it is.
        position: Point,
    },
    /// The wheel turned.
    Wheel {
        /// Where the mouse is.
        position: Point,
        /// How far the content should move, as if dragged.
        delta: Vec2,
    },
    /// A key went down, or repeated.
    KeyDown(Key),
    /// A key came up.
    KeyUp(Key),
}

impl InputEvent {
    /// An event of the mouse.
    pub fn mouse(phase: Phase, position: impl Into<Point>) -> Self {
        Self::Pointer { pointer: PointerId::Mouse, phase, position: position.into() }
    }

    /// An event of a finger.
    pub fn finger(finger: u64, phase: Phase, position: impl Into<Point>) -> Self {
        Self::Pointer { pointer: PointerId::Finger(finger), phase, position: position.into() }
    }
}

/// What the user meant.
///
/// Every `Press` of a node is followed by exactly one `Click`, `DragEnd` or `Cancel` of that node.
/// Distances and velocities are along the node's own axes; moving the node does not add to them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Gesture {
    /// A pointer went down on a clickable or draggable node, or inside a draggable one.
    #[non_exhaustive]
    Press {
        /// The node.
        node: NodeId,
        /// The point in the node's space.
        local: Point,
        /// The point on the screen, as a transition takes its epicentre.
        position: Point,
    },
    /// A press ended on the node where it began, or Enter or space was pressed while it had focus.
    #[non_exhaustive]
    Click {
        /// The node.
        node: NodeId,
        /// The point in the node's space.
        local: Point,
        /// The point on the screen, as a transition takes its epicentre.
        position: Point,
    },
    /// A press came to nothing.
    #[non_exhaustive]
    Cancel {
        /// The node.
        node: NodeId,
    },
    /// A press moved further than [`TOUCH_SLOP`](crate::TOUCH_SLOP) and became a drag.
    #[non_exhaustive]
    DragStart {
        /// The node.
        node: NodeId,
    },
    /// A drag went on.
    #[non_exhaustive]
    Drag {
        /// The node.
        node: NodeId,
        /// The distance since the last `Drag`.
        delta: Vec2,
        /// The distance since `DragStart`.
        offset: Vec2,
        /// Where the pointer is on the screen.
        position: Point,
    },
    /// A drag ended.
    #[non_exhaustive]
    DragEnd {
        /// The node.
        node: NodeId,
        /// Pixels a second; zero if the drag was cancelled.
        velocity: Vec2,
    },
    /// The wheel turned over a draggable node.
    #[non_exhaustive]
    Wheel {
        /// The node.
        node: NodeId,
        /// How far its content should move, as if dragged.
        delta: Vec2,
    },
    /// A key went down, and no handler took it.
    #[non_exhaustive]
    Key {
        /// The node with the focus, or else the root.
        node: NodeId,
        /// The key.
        key: Key,
    },
}

impl Gesture {
    /// The node that it happened to.
    pub fn node(&self) -> NodeId {
        match *self {
            Self::Press { node, .. }
            | Self::Click { node, .. }
            | Self::Cancel { node }
            | Self::DragStart { node }
            | Self::Drag { node, .. }
            | Self::DragEnd { node, .. }
            | Self::Wheel { node, .. }
            | Self::Key { node, .. } => node,
        }
    }
}
