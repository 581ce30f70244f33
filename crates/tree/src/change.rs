//! What a render tree tells its compositor of the slots that changed.

use crate::NodeId;
use crate::dirty::{self, Fields};
use crate::prop::{
    ALPHA, ANIMATION_ALPHA, ANIMATION_MATRIX, CAMERA_DISTANCE, ELEVATION, PIVOT, PLACEMENT,
    POSITION, ROTATION, ROTATION_X, ROTATION_Y, SCALE, TRANSITION_ALPHA, TRANSLATION,
    TRANSLATION_Z,
};
use crate::properties::{COMMON, RARE};

/// The properties that change how a node is put into its parent, but nothing within it.
const PLACING: Fields = POSITION.key().fields()
    | TRANSLATION.key().fields()
    | SCALE.key().fields()
    | ROTATION.key().fields()
    | ALPHA.key().fields()
    | TRANSITION_ALPHA.key().fields()
    | ELEVATION.key().fields()
    | TRANSLATION_Z.key().fields()
    | ROTATION_X.key().fields()
    | ROTATION_Y.key().fields()
    | CAMERA_DISTANCE.key().fields()
    | PIVOT.key().fields()
    | ANIMATION_MATRIX.key().fields()
    | ANIMATION_ALPHA.key().fields()
    | PLACEMENT.key().fields();

/// The top byte of some [`Fields`], whose two lowest bits stand for all the lanes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Kinds(u8);

impl Kinds {
    pub(crate) const MOVED: Self = Self(1);
    const RESHAPED: Self = Self(2);

    #[inline]
    pub(crate) fn of(fields: Fields) -> Self {
        let moved = u8::from(fields & PLACING != 0) * Self::MOVED.0;
        let reshaped = u8::from(fields & (COMMON | RARE) & !PLACING != 0) * Self::RESHAPED.0;
        // A new parent changes nothing in the node, and the parents tell of it.
        Self(((fields & !dirty::PARENT) >> 56) as u8 | moved | reshaped)
    }

    /// Adds to the kinds of a slot, and lists the slot if they are its first.
    #[inline]
    pub(crate) fn mark(&mut self, more: Self, slot: u32, listed: &mut Vec<u32>) {
        dirty::mark(&mut self.0, more.0, slot, listed);
    }

    #[inline]
    fn has(self, fields: Fields) -> bool {
        self.0 & Self::of(fields).0 != 0
    }
}

/// What changed about one slot of a [`RenderTree`](crate::RenderTree).
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Change {
    pub(crate) node: NodeId,
    pub(crate) kinds: Kinds,
}

impl Change {
    /// The node in the slot. If the slot was emptied, the handle is stale but still names the slot.
    #[inline]
    pub fn node(self) -> NodeId {
        self.node
    }

    /// Whether the slot was emptied or given a new node. All else then counts as changed too.
    #[inline]
    pub fn replaced(self) -> bool {
        self.kinds.has(dirty::LIFE)
    }

    /// Whether any property changed.
    #[inline]
    pub fn any_property(self) -> bool {
        self.kinds.has(COMMON | RARE)
    }

    /// Whether its switches changed.
    #[inline]
    pub fn style(self) -> bool {
        self.kinds.has(dirty::STYLE)
    }

    /// Whether it has a new display list.
    #[inline]
    pub fn display_list(self) -> bool {
        self.kinds.has(dirty::LIST)
    }

    /// Whether its children or overlay changed.
    #[inline]
    pub fn children(self) -> bool {
        self.kinds.has(dirty::CHILDREN)
    }
}
