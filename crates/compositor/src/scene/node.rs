//! What the scene keeps for each node.

use std::ops::BitOr;

use glam::{BVec4A, Vec4, Vec4Swizzles};
use rendernode_tree::{NodeId, RenderNode};

use super::{Group, NEAR_ORIGIN, Shadow};
use crate::device::records::Placement;
use crate::geometry::{Bounds, Matrix};

/// No slot, and no quad.
pub(crate) const NONE: u32 = u32::MAX;

/// All that moving and drawing a plain node touches. Two share a cache line.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(crate) struct Node {
    /// If it is [`Flags::EASY`]: its x axis and its origin, in the parent's content.
    pub(super) pose: Vec4,
    pub(crate) alpha: f32,
    /// Its place in the parent's [`Group`].
    pub(super) position: u32,
    /// For a plain node, its quad, if that is in the table whole and unclipped.
    pub(crate) quad: u32,
    pub(crate) flags: Flags,
}

const _: () = assert!(size_of::<Node>() == 32);

/// The rest of what is known of a node.
#[derive(Debug)]
pub(crate) struct Links {
    /// Around all that it draws but its shadow, in its own space.
    pub(crate) outer: Bounds,
    /// `None` until the node is found in a parent.
    pub(crate) id: Option<NodeId>,
    pub(super) parent: u32,
    pub(crate) z: f32,
    /// The scene's clock when anything within the node last changed.
    pub(crate) version: u32,
    pub(crate) group: Option<Box<Group>>,
}

impl Node {
    /// Takes on how `node` is put into its parent, and returns its extent there.
    pub(super) fn place(&mut self, links: &mut Links, node: &RenderNode) -> Bounds {
        let properties = node.properties();
        let matrix = Matrix::from(properties.transform());
        let coefficients @ [a, b, _, _, e, f] = matrix.coefficients();
        (self.pose, self.alpha) = (Vec4::new(a, b, e, f), properties.opacity());
        links.z = properties.z();
        let shadow = Shadow::of(node, &matrix);
        let flat = matrix.is_affine() && shadow.is_none();
        self.flags.set(Flags::EASY, flat && are_easy(coefficients.map(Vec4::splat)).all());
        self.flags.set(Flags::CASTS, shadow.is_some());
        self.flags.set(Flags::LEVEL, links.z == 0.0);
        self.flags.remove(Flags::TAPED);
        if self.alpha == 0.0 {
            Bounds::EMPTY
        } else if flat {
            links.outer.map(coefficients)
        } else {
            matrix.map_bounds(
                links.outer.union(shadow.map_or(Bounds::EMPTY, |shadow| shadow.bounds())),
            )
        }
    }

    /// Whether all it takes to draw it is a placement for this quad, if that is still its own.
    #[inline]
    pub(crate) fn is_quad(&self, quad: u32) -> bool {
        self.flags.has(Flags::EASY) && self.quad == quad && self.alpha > 0.0
    }

    /// To the parent's content, if it is [`Flags::EASY`].
    #[inline]
    pub(crate) fn matrix(&self) -> [f32; 6] {
        let [a, b, c, d] = self.axes().to_array();
        [a, b, c, d, self.pose.z, self.pose.w]
    }

    /// Its entry in the table if it is [`Flags::EASY`], for a parent with this opacity and space.
    #[inline]
    pub(crate) fn placement(&self, opacity: f32, space: u32) -> Placement {
        let rest = Vec4::new(self.pose.z, self.pose.w, self.alpha * opacity, f32::from_bits(space));
        bytemuck::cast([self.axes(), rest])
    }

    #[inline]
    fn axes(&self) -> Vec4 {
        // Adding zero leaves no negative zero.
        self.pose.xyyx() * Vec4::new(1.0, 1.0, -1.0, 1.0) + 0.0
    }
}

/// Which of four affine maps, given coefficient by coefficient, are [`Flags::EASY`].
#[inline(always)]
pub(super) fn are_easy([a, b, c, d, e, f]: [Vec4; 6]) -> BVec4A {
    let squared_scale = a * a + b * b;
    let modest = squared_scale.cmpgt(Vec4::splat(1e-12)) & squared_scale.cmplt(Vec4::splat(1e12));
    let near = (e * e + f * f).cmplt(Vec4::splat(NEAR_ORIGIN * NEAR_ORIGIN));
    a.cmpeq(d) & b.cmpeq(-c) & modest & near
}

impl Default for Node {
    fn default() -> Self {
        // A node that has drawn nothing has not reached far.
        Self { pose: Vec4::ZERO, alpha: 0.0, position: 0, quad: NONE, flags: Flags::CRISP }
    }
}

impl Default for Links {
    fn default() -> Self {
        Self { outer: Bounds::EMPTY, id: None, parent: NONE, z: 0.0, version: 0, group: None }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Flags(u32);

impl Flags {
    /// All that it draws is one shape of one colour, which its own clips do not cut.
    pub(crate) const PLAIN: Self = Self(1);
    /// It is placed by a turn, a uniform scale and a modest shift, and casts no shadow.
    pub(crate) const EASY: Self = Self(1 << 1);
    /// It draws no raster, which could spread beyond its extent.
    pub(crate) const CRISP: Self = Self(1 << 2);
    pub(crate) const CUT_BY_BOUNDS: Self = Self(1 << 3);
    pub(crate) const CUT_BY_OUTLINE: Self = Self(1 << 4);

    pub(crate) const CASTS: Self = Self(1 << 5);
    pub(crate) const BACKDROP: Self = Self(1 << 6);
    pub(crate) const EXTERNAL: Self = Self(1 << 7);
    /// It was last drawn with a group alpha below 1, and the next two are up to date.
    pub(crate) const FADED: Self = Self(1 << 8);
    pub(crate) const OVERLAPS: Self = Self(1 << 9);
    /// Its parts overlap, and make a [`Stack`](super::Stack).
    pub(crate) const STACKS: Self = Self(1 << 10);
    /// It waits to be measured.
    pub(crate) const QUEUED: Self = Self(1 << 11);
    /// The node itself changed, and not only something in it.
    pub(crate) const EDITED: Self = Self(1 << 12);

    /// Nothing of it has changed or moved since its shadow, or the rest, was recorded on a tape.
    pub(crate) const SHADOW_TAPED: Self = Self(1 << 13);
    pub(crate) const BODY_TAPED: Self = Self(1 << 14);
    pub(crate) const TAPED: Self = Self(Self::SHADOW_TAPED.0 | Self::BODY_TAPED.0);

    /// It has no height.
    pub(crate) const LEVEL: Self = Self(1 << 15);
    /// The box around what it draws is that of its bounds, which are not empty.
    pub(crate) const FILLS: Self = Self(1 << 16);

    #[inline]
    pub(crate) fn has(self, flags: Self) -> bool {
        self.0 & flags.0 == flags.0
    }

    pub(crate) fn only(self, flags: Self) -> Self {
        Self(self.0 & flags.0)
    }

    #[inline]
    pub(crate) fn when(self, condition: bool) -> Self {
        Self(self.0 * u32::from(condition))
    }

    #[inline]
    pub(crate) fn insert(&mut self, flags: Self) {
        self.0 |= flags.0;
    }

    #[inline]
    pub(crate) fn remove(&mut self, flags: Self) {
        self.0 &= !flags.0;
    }

    #[inline]
    pub(crate) fn set(&mut self, flags: Self, on: bool) {
        self.0 = self.0 & !flags.0 | flags.when(on).0;
    }
}

impl BitOr for Flags {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
