//! Placing something of a fixed size in a box that may change.

use rendernode_tree::Region;
use rendernode_tree::kurbo::{Rect, Size, Vec2};

/// Where something lies along one axis of a larger box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Anchor {
    /// At the left or the top.
    #[default]
    Start,
    /// In the middle.
    Center,
    /// At the right or the bottom.
    End,
}

impl Anchor {
    pub(crate) fn fraction(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Center => 0.5,
            Self::End => 1.0,
        }
    }
}

/// A box of `size` with `share` of the spare room before it. In a room of size `at_rest` its
/// corner is on a whole pixel.
pub(crate) fn pin(size: Size, share: Vec2, at_rest: Size) -> Region {
    let offset = |share: f64, length: f64, room: f64| {
        ((room - length) * share + 1e-3).floor() - room * share
    };
    let corner =
        (offset(share.x, size.width, at_rest.width), offset(share.y, size.height, at_rest.height));
    Region::new(Rect::new(share.x, share.y, share.x, share.y), Rect::from_origin_size(corner, size))
}
