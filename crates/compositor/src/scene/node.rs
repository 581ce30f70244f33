//! What the scene keeps for each node.

use rendernode_tree::NodeId;

use super::Group;
use crate::bits::bits;
use crate::geometry::{Bounds, Form};

/// No slot.
pub(crate) const NONE: u32 = u32::MAX;

/// All but its pose that moving and drawing a node touches. Two share a cache line.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(crate) struct Node {
    /// Around all that it draws but its shadow, in its own space.
    pub(crate) outer: Bounds,
    pub(crate) flags: Flags,
    /// That of its matrix.
    pub(crate) form: Form,
    /// The clock when its matrix or its size last changed.
    pub(crate) moved_at: u32,
    /// Its place in the parent's [`Group`].
    pub(super) position: u32,
}

const _: () = assert!(size_of::<Node>() == 32);

/// The rest of what is known of a node.
#[derive(Debug)]
pub(crate) struct Links {
    /// `None` until the node is found in a parent.
    pub(crate) id: Option<NodeId>,
    pub(super) parent: u32,
    pub(crate) group: Option<Box<Group>>,
}

impl Default for Node {
    fn default() -> Self {
        // A node that has drawn nothing has not reached far.
        let flags = Flags::CRISP | Flags::NEW | Flags::STALE;
        Self { outer: Bounds::EMPTY, flags, form: Form::NONE, moved_at: 0, position: 0 }
    }
}

impl Default for Links {
    fn default() -> Self {
        Self { id: None, parent: NONE, group: None }
    }
}

bits! {
    Flags(u32) {
        /// It has no children, and no blur, layer or clip outside its display list.
        LEAF = 0;
        /// It is a leaf that draws one thing at most, and so fades with no layer.
        SINGLE = 1;
        /// It is a leaf whose box is its bounds at any size.
        SNUG = 2;
        /// It draws no raster, which could spread beyond its extent.
        CRISP = 3;
        CUT_BY_BOUNDS = 4;
        CUT_BY_OUTLINE = 5;
        CUT_BY_PADDING = 6;
        BACKDROP = 7;
        EXTERNAL = 8;
        /// It has a blur or a clip of its own outside its display list, or asks for a layer.
        EFFECTS = 9;
        PARENT = 10;
        /// It is a parent of a few children that it neither scrolls nor cuts, and has no effects.
        HOLDER = 11;
        /// It is one whose children keep well clear of its clips, if it has any.
        ROOMY = 12;

        /// The shaders can take its pose from the table: that is affine, and modest.
        POSED = 19;
        /// It has a height.
        RAISED = 13;
        CASTS = 14;
        /// It was last drawn with a group alpha below 1, and the next is up to date.
        FADED = 15;
        OVERLAPS = 16;
        /// It was last drawn through a layer, whose damage is noted.
        LAYERED = 17;

        /// It waits to be measured.
        QUEUED = 20;
        /// The node itself changed, and not only something in it.
        EDITED = 21;
        /// It has not been painted, and what was painted for its slot was another node's.
        NEW = 22;
        /// Each of these says what no longer shows the node as it is. Whoever renews that clears it.
        STALE_DRAWING = 23;
        STALE_LAYER = 24;
        STALE_SHADOW = 25;
        /// Its shadow's place only, as the light keeps its direction.
        TURNED = 26;
        /// Something changed within its layer.
        DAMAGED_LAYER = 27;
    }
}

impl Flags {
    /// Those that measuring gives.
    pub(super) const MEASURED: Self = Self((1 << 13) - 1);
    pub(super) const STALE: Self =
        Self::all([Self::STALE_DRAWING, Self::STALE_LAYER, Self::STALE_SHADOW]);
}
