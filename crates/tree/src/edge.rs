//! The four sides of a box.

/// A side of a box, such as the one that a slide leaves by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Edge {
    /// The left side.
    Left,
    /// The top.
    Top,
    /// The right side.
    Right,
    /// The bottom.
    #[default]
    Bottom,
}

impl Edge {
    /// The side on which lines of text begin.
    pub const fn start(right_to_left: bool) -> Self {
        if right_to_left { Self::Right } else { Self::Left }
    }

    /// The side on which lines of text end.
    pub const fn end(right_to_left: bool) -> Self {
        Self::start(!right_to_left)
    }
}
