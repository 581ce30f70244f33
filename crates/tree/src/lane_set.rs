//! Writing several properties of a node in one go, with vector instructions and no branches.

use glam::{BVec4A, Vec4};

use crate::properties::{COMMON_COUNT, CommonLanes};
use crate::{Lanes, NodeId, Properties, PropertyKey};

/// Some of six neighbouring lanes of a node, for animation engines to write in tight loops.
///
/// It can hold the properties that animate most: bounds, 2D translation, scale and rotation, the
/// alphas of node and transition, and elevation. Translation, scale, rotation and alpha fit in one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct LaneSet {
    first: u8,
    /// A bit for each of the six.
    members: u8,
}

/// What to show in the lanes of a [`LaneSet`].
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Sample {
    /// It is passed over if it is stale.
    pub node: NodeId,
    /// All six must be finite.
    pub value: Lanes,
    /// The slot of a node that is [soon](crate::LOOK_AHEAD) to follow.
    pub upcoming: usize,
}

const WIDTH: usize = 6;
/// Where the six may begin, in order of preference.
const WINDOWS: [u8; 3] = [4, 0, (COMMON_COUNT - WIDTH) as u8];

/// The vector mask for each pattern of four bits.
static MASKS: [BVec4A; 16] = {
    let (mut masks, mut bits) = ([BVec4A::FALSE; 16], 0);
    while bits < masks.len() {
        masks[bits] = BVec4A::new(bits & 1 != 0, bits & 2 != 0, bits & 4 != 0, bits & 8 != 0);
        bits += 1;
    }
    masks
};

impl LaneSet {
    /// The set of one property, if it can hold that, and where among the six the property begins.
    #[inline]
    pub fn of(key: PropertyKey) -> Option<(Self, usize)> {
        WINDOWS.into_iter().find_map(|first| Self { first, members: 0 }.with(key))
    }

    /// The set with one more property, if that fits and is new to it, and where that begins.
    #[inline]
    pub fn with(self, key: PropertyKey) -> Option<(Self, usize)> {
        let offset = key.lanes()?.start.checked_sub(self.first.into())?;
        let bits = key.fields() >> self.first;
        let fits = bits < 1 << WIDTH && bits as u8 & self.members == 0;
        fits.then_some((Self { members: self.members | bits as u8, ..self }, offset))
    }

    /// The set without the lanes of a property.
    #[inline]
    #[must_use]
    pub fn without(self, key: PropertyKey) -> Self {
        Self { members: self.members & !(key.fields() >> self.first) as u8, ..self }
    }

    /// Whether it has no lanes.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.members == 0
    }

    /// A function that writes the members, and returns those that changed.
    #[inline]
    pub(crate) fn writer(self) -> impl Fn(&mut Properties, Lanes) -> u16 {
        let first = usize::from(self.first).min(COMMON_COUNT - WIDTH);
        let masks =
            [self.members & 15, self.members >> 2 & 15].map(|bits| MASKS[usize::from(bits)]);
        let members = u32::from(self.members);
        move |properties, value| {
            let lanes = &mut properties.common[first..first + WIDTH];
            // Two vectors that overlap in the middle.
            let halves = |six: &[f32]| [Vec4::from_slice(six), Vec4::from_slice(&six[2..])];
            let ([old_low, old_high], [low, high]) = (halves(lanes), halves(&value));
            debug_assert!(low.is_finite() && high.is_finite());
            Vec4::select(masks[0], low, old_low).write_to_slice(lanes);
            Vec4::select(masks[1], high, old_high).write_to_slice(&mut lanes[2..]);
            let differing = low.cmpne(old_low).bitmask() | high.cmpne(old_high).bitmask() << 2;
            ((differing & members) << first) as u16
        }
    }
}

/// Copies the lanes whose bit is in `fields`.
#[inline]
pub(crate) fn copy_lanes(from: &CommonLanes, to: &mut CommonLanes, fields: u16) {
    let blocks = from.as_chunks().0.iter().zip(to.as_chunks_mut().0);
    for (index, (new, old)) in blocks.enumerate() {
        let mask = MASKS[usize::from(fields >> (4 * index) & 15)];
        *old = Vec4::select(mask, Vec4::from_array(*new), Vec4::from_array(*old)).to_array();
    }
}
