//! What a render tree tells its compositor of the slots that changed.

use crate::NodeId;
use crate::dirty::{self, Fields};
use crate::prop::{
    ALPHA, ANIMATION_ALPHA, ANIMATION_MATRIX, CAMERA_DISTANCE, ELEVATION, PIVOT, PLACEMENT,
    POSITION, ROTATION, ROTATION_X, ROTATION_Y, SCALE, SCROLL, SIZE, TRANSITION_ALPHA, TRANSLATION,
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

const RESIZING: Fields = SIZE.key().fields();
const SCROLLING: Fields = SCROLL.key().fields();
const OTHER_LANES: Fields = (COMMON | RARE) & !(PLACING | RESIZING | SCROLLING);

/// Some [`Fields`] in brief: a bit for each of four groups of lanes, under the bits that are no lanes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Kinds(u16);

impl Kinds {
    pub(crate) const MOVED: Self = Self(1);

    #[inline]
    pub(crate) fn of(fields: Fields) -> Self {
        let any = |lanes: Fields| u16::from(fields & lanes != 0);
        let lanes = any(PLACING) | any(RESIZING) << 1 | any(SCROLLING) << 2 | any(OTHER_LANES) << 3;
        // A new parent changes nothing in the node, and the parents tell of it.
        Self(((fields & !dirty::PARENT) >> 56 << 8) as u16 | lanes)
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

    /// Whether any node property changed.
    #[inline]
    pub fn any_property(self) -> bool {
        self.kinds.has(COMMON | RARE)
    }

    /// Whether a property changed that says how it is put into its parent.
    #[inline]
    pub fn placed(self) -> bool {
        self.kinds.has(PLACING)
    }

    /// Whether its size changed.
    #[inline]
    pub fn resized(self) -> bool {
        self.kinds.has(RESIZING)
    }

    /// Whether its scroll position changed.
    #[inline]
    pub fn scrolled(self) -> bool {
        self.kinds.has(SCROLLING)
    }

    /// Whether a node property changed that neither places, resizes nor scrolls it.
    #[inline]
    pub fn any_other_property(self) -> bool {
        self.kinds.has(OTHER_LANES)
    }

    /// Whether colours changed in its display list, and with them perhaps the outline's alpha.
    /// They are solid paints, the stops of gradients, the colours of text and the tints of images.
    #[inline]
    pub fn recolored(self) -> bool {
        self.kinds.has(dirty::COLORS)
    }

    /// Whether radii or widths changed in its display list, and with them perhaps edges.
    #[inline]
    pub fn reshaped(self) -> bool {
        self.kinds.has(dirty::LENGTHS)
    }

    /// Whether it was at most placed, resized, recoloured and reshaped.
    #[inline]
    pub fn only_restyled(self) -> bool {
        self.kinds.0 & !Kinds::of(PLACING | RESIZING | dirty::COLORS | dirty::LENGTHS).0 == 0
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
