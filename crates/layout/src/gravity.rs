//! Where something sits in a space larger than itself.

use std::ops::BitOr;

use crate::terms::{HIGH, LOW, X, Y};

/// The edges that something is drawn to, joined with `|`. An edge wins over the centre, and an axis
/// that is not named goes to the start or the top.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Gravity {
    pulls: [u8; 2],
}

const NAMED: u8 = 1;
const TO_LOW: u8 = 2;
const TO_HIGH: u8 = 4;
const FOLLOWS_DIRECTION: u8 = 8;

/// A [`Gravity`] along one axis, with the direction taken into account.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Align {
    Low,
    Center,
    High,
}

impl Gravity {
    /// The left edge.
    pub const LEFT: Self = Self { pulls: [NAMED | TO_LOW, 0] };
    /// The right edge.
    pub const RIGHT: Self = Self { pulls: [NAMED | TO_HIGH, 0] };
    /// The edge at which reading begins.
    pub const START: Self = Self { pulls: [NAMED | TO_LOW | FOLLOWS_DIRECTION, 0] };
    /// The edge at which reading ends.
    pub const END: Self = Self { pulls: [NAMED | TO_HIGH | FOLLOWS_DIRECTION, 0] };
    /// The top edge.
    pub const TOP: Self = Self { pulls: [0, NAMED | TO_LOW] };
    /// The bottom edge.
    pub const BOTTOM: Self = Self { pulls: [0, NAMED | TO_HIGH] };
    /// Half-way between left and right.
    pub const CENTER_HORIZONTAL: Self = Self { pulls: [NAMED, 0] };
    /// Half-way between top and bottom.
    pub const CENTER_VERTICAL: Self = Self { pulls: [0, NAMED] };
    /// The middle.
    pub const CENTER: Self = Self { pulls: [NAMED, NAMED] };

    /// Whether it is drawn to both edges of an axis.
    pub(crate) fn fills(self, axis: usize) -> bool {
        self.pulls[axis] & (TO_LOW | TO_HIGH) == TO_LOW | TO_HIGH
    }

    /// Whether it says anything of an axis but that things go to the start or the top.
    pub(crate) fn departs(self, axis: usize) -> bool {
        ![0, (Self::START | Self::TOP).pulls[axis]].contains(&self.pulls[axis])
    }

    pub(crate) fn align(self, axis: usize, rtl: bool) -> Align {
        let pull = match self.pulls[axis] {
            0 => (Self::START | Self::TOP).pulls[axis],
            pull => pull,
        };
        let mirrored = rtl && pull & FOLLOWS_DIRECTION != 0;
        match (pull & TO_LOW != 0, pull & TO_HIGH != 0) {
            (false, false) => Align::Center,
            (low, _) if low != mirrored => Align::Low,
            _ => Align::High,
        }
    }
}

impl BitOr for Gravity {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { pulls: [X, Y].map(|axis| self.pulls[axis] | other.pulls[axis]) }
    }
}

impl Align {
    /// How far from the low end something sits that leaves `spare` room, its margins not counted.
    pub(crate) fn offset(self, spare: f64, margins: [f64; 2]) -> f64 {
        match self {
            Self::Low => margins[LOW],
            Self::Center => (spare / 2.0).trunc() + margins[LOW] - margins[HIGH],
            Self::High => spare - margins[HIGH],
        }
    }
}
