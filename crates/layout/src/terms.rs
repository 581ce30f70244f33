//! The words in which layouts are described: axes, sides, lengths and targets.

use std::fmt;
use std::sync::Arc;

use rendernode_tree::{NodeId, Tree};

/// The greatest length that a layout accepts. Up to here, bounds hold every whole pixel exactly.
pub const MAX_LENGTH: f64 = 16_777_216.0;

/// Indices into the pairs that hold one thing for each axis.
pub(crate) const X: usize = Axis::Horizontal as usize;
pub(crate) const Y: usize = Axis::Vertical as usize;

/// Indices into the pairs that hold one thing for each end of an axis: left or top comes first.
pub(crate) const LOW: usize = 0;
pub(crate) const HIGH: usize = 1;

/// One of the two dimensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    /// Along x: widths.
    Horizontal,
    /// Along y: heights.
    Vertical,
}

impl Axis {
    /// Its first and its last side, in reading order.
    pub(crate) fn sides(self) -> [Side; 2] {
        match self {
            Self::Horizontal => [Side::Start, Side::End],
            Self::Vertical => [Side::Top, Side::Bottom],
        }
    }
}

/// The reading direction, which says where [`Side::Start`] is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Direction {
    /// That of the parent; left to right at the top of the tree.
    #[default]
    Inherit,
    /// The start is on the left.
    LeftToRight,
    /// The start is on the right.
    RightToLeft,
}

impl Direction {
    pub(crate) fn is_rtl(self, inherited: bool) -> bool {
        if self == Self::Inherit { inherited } else { self == Self::RightToLeft }
    }
}

/// A line of a node that can have a margin and be tied to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The left edge, whatever the direction.
    Left,
    /// The top edge.
    Top,
    /// The right edge, whatever the direction.
    Right,
    /// The bottom edge.
    Bottom,
    /// The edge at which reading begins.
    Start,
    /// The edge at which reading ends.
    End,
    /// The baseline of the first line of text.
    Baseline,
}

/// One optional thing for each [`Side`].
pub(crate) type Sides<T> = [Option<T>; Side::ALL.len()];

impl Side {
    pub(crate) const ALL: [Self; 7] =
        [Self::Left, Self::Top, Self::Right, Self::Bottom, Self::Start, Self::End, Self::Baseline];

    /// The axis along which this side has a position.
    pub fn axis(self) -> Axis {
        match self {
            Self::Left | Self::Right | Self::Start | Self::End => Axis::Horizontal,
            Self::Top | Self::Bottom | Self::Baseline => Axis::Vertical,
        }
    }

    /// Which end of its axis this is. A baseline counts as the top.
    pub(crate) fn end(self, rtl: bool) -> usize {
        match self {
            Self::Left | Self::Top | Self::Baseline => LOW,
            Self::Right | Self::Bottom => HIGH,
            Self::Start => usize::from(rtl),
            Self::End => usize::from(!rtl),
        }
    }

    pub(crate) fn is_relative(self) -> bool {
        matches!(self, Self::Start | Self::End)
    }
}

/// By axis and end, the number given for each edge. Start and end win over left and right.
pub(crate) fn by_edge(sides: &Sides<f64>, rtl: bool) -> [[Option<f64>; 2]; 2] {
    let [left, right] = if rtl { [Side::End, Side::Start] } else { [Side::Start, Side::End] };
    let of = |side: Side| sides[side as usize].map(f64::round);
    [
        [of(left).or(of(Side::Left)), of(right).or(of(Side::Right))],
        [of(Side::Top), of(Side::Bottom)],
    ]
}

/// The width or height that a child asks for. A plain number is [`Length::Fixed`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Length {
    /// So many pixels, rounded.
    Fixed(f64),
    /// All of the parent, less its padding and the child's margins.
    MatchParent,
    /// What the child's content or children need.
    #[default]
    WrapContent,
    /// Android's `0dp`: what the constraints leave, or a share by weight, and otherwise nothing.
    MatchConstraint,
}

impl Length {
    /// The length, if it depends on neither the parent nor the content.
    pub(crate) fn fixed(self) -> Option<f64> {
        match self {
            Self::Fixed(length) => Some(length.round()),
            Self::MatchConstraint => Some(0.0),
            Self::MatchParent | Self::WrapContent => None,
        }
    }
}

impl From<f64> for Length {
    fn from(length: f64) -> Self {
        Self::Fixed(length)
    }
}

/// What a child is placed against. A string is an [`Id`](Self::Id), a handle a [`Node`](Self::Node).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// The container, inside its padding.
    Parent,
    /// The first sibling with this [`Keys::id`](rendernode_tree::Keys::id).
    Id(Arc<str>),
    /// This sibling.
    Node(NodeId),
}

impl Target {
    /// A node by its id, or by its handle if it has none.
    pub(crate) fn of(tree: &Tree, node: NodeId) -> Self {
        tree.keys(node).ok().and_then(|keys| keys.id.clone()).map_or(Self::Node(node), Self::Id)
    }

    pub(crate) fn means(&self, tree: &Tree, node: NodeId) -> bool {
        match self {
            Self::Parent => false,
            Self::Id(id) => tree.keys(node).is_ok_and(|keys| keys.id.as_ref() == Some(id)),
            Self::Node(other) => *other == node,
        }
    }
}

impl From<&str> for Target {
    fn from(id: &str) -> Self {
        Self::Id(id.into())
    }
}

impl From<Arc<str>> for Target {
    fn from(id: Arc<str>) -> Self {
        Self::Id(id)
    }
}

impl From<NodeId> for Target {
    fn from(node: NodeId) -> Self {
        Self::Node(node)
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parent => f.write_str("the parent"),
            Self::Id(id) => write!(f, "`{id}`"),
            Self::Node(node) => node.fmt(f),
        }
    }
}
