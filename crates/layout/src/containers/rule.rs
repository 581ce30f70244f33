//! The rules of a relative layout.

use crate::{Axis, Gravity, Side, Target};

/// Where a child of a [`RelativeLayout`](crate::RelativeLayout) goes.
///
/// Of the rules for one edge, the parent wins over [`align`](Self::align), and that over
/// [`beside`](Self::beside). A rule whose sibling is gone follows that sibling's rule of the same
/// kind.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule(pub(super) Kind);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Beside(Side, Target),
    Align(Side, Target),
    AlignParent(Side),
    Center(Axis),
    ParentIfMissing,
    Under(&'static str),
    Anchor(Target, Gravity),
}

impl Rule {
    /// Outside this side of a sibling: [`Side::End`] is Android's `layout_toEndOf`.
    pub fn beside(side: Side, sibling: impl Into<Target>) -> Self {
        Self(Kind::Beside(side, sibling.into()))
    }

    /// Above a sibling.
    pub fn above(sibling: impl Into<Target>) -> Self {
        Self::beside(Side::Top, sibling)
    }

    /// Below a sibling.
    pub fn below(sibling: impl Into<Target>) -> Self {
        Self::beside(Side::Bottom, sibling)
    }

    /// With this side in line with the same side of a sibling or of the parent.
    pub fn align(side: Side, target: impl Into<Target>) -> Self {
        match target.into() {
            Target::Parent => Self::align_parent(side),
            sibling => Self(Kind::Align(side, sibling)),
        }
    }

    /// Against this side of the parent.
    pub fn align_parent(side: Side) -> Self {
        Self(Kind::AlignParent(side))
    }

    /// In the middle of the parent, unless another rule places it along this axis.
    pub fn center(axis: Axis) -> Self {
        Self(Kind::Center(axis))
    }

    /// Against the parent wherever a rule finds no sibling.
    pub fn parent_if_missing() -> Self {
        Self(Kind::ParentIfMissing)
    }

    /// In a coordinator: below the first sibling of this kind, in the room that is left there.
    #[doc(hidden)]
    pub fn under_kind(kind: &'static str) -> Self {
        Self(Kind::Under(kind))
    }

    /// In a coordinator: at this point of a sibling, on the side of it that the child's gravity
    /// names, or else centred on it.
    #[doc(hidden)]
    pub fn anchor(sibling: impl Into<Target>, point: Gravity) -> Self {
        Self(Kind::Anchor(sibling.into(), point))
    }

    pub(crate) fn replaces(&self, earlier: &Self) -> bool {
        match (&self.0, &earlier.0) {
            (Kind::Beside(side, _), Kind::Beside(other, _))
            | (Kind::Align(side, _), Kind::Align(other, _)) => side == other,
            (kind, other) => kind == other,
        }
    }
}
