//! Gravity, as drawables and text take it.

use rendernode_content::{Anchor, Drawable, Layer};

use crate::Attributes;

#[derive(Clone, Copy, PartialEq)]
enum Pull {
    Left,
    Right,
    Start,
    End,
    Top,
    Bottom,
    CenterX,
    CenterY,
}

const FLAGS: [(&str, &[Pull]); 14] = [
    ("left", &[Pull::Left]),
    ("right", &[Pull::Right]),
    ("start", &[Pull::Start]),
    ("end", &[Pull::End]),
    ("top", &[Pull::Top]),
    ("bottom", &[Pull::Bottom]),
    ("center_horizontal", &[Pull::CenterX]),
    ("center_vertical", &[Pull::CenterY]),
    ("center", &[Pull::CenterX, Pull::CenterY]),
    ("fill_horizontal", &[Pull::Left, Pull::Right]),
    ("fill_vertical", &[Pull::Top, Pull::Bottom]),
    ("fill", &[Pull::Left, Pull::Right, Pull::Top, Pull::Bottom]),
    ("clip_horizontal", &[]),
    ("clip_vertical", &[]),
];

/// Where something lies along each axis. `None` is to fill it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gravity {
    pub(crate) x: Option<Anchor>,
    pub(crate) y: Option<Anchor>,
    /// Whether `x` was given as `start` or `end`, or not at all.
    pub(crate) is_relative: bool,
}

impl Gravity {
    /// Reads the flags of an attribute. An axis of which they say nothing gets `unsaid`.
    pub(crate) fn read(
        attributes: &Attributes<'_>,
        name: &str,
        right_to_left: bool,
        unsaid: Option<Anchor>,
    ) -> Option<Self> {
        let pulls = attributes.get(name)?.flags(&FLAGS)?.concat();
        let has = |pull| pulls.contains(&pull);
        let axis = |before, after, centered| match (before, after) {
            (true, true) => None,
            (true, false) => Some(Anchor::Start),
            (false, true) => Some(Anchor::End),
            (false, false) if centered => Some(Anchor::Center),
            (false, false) => unsaid,
        };
        let (left, right) =
            if right_to_left { (Pull::End, Pull::Start) } else { (Pull::Start, Pull::End) };
        Some(Self {
            x: axis(
                has(Pull::Left) || has(left),
                has(Pull::Right) || has(right),
                has(Pull::CenterX),
            ),
            y: axis(has(Pull::Top), has(Pull::Bottom), has(Pull::CenterY)),
            is_relative: has(left) || has(right) || !(has(Pull::Left) || has(Pull::Right)),
        })
    }

    /// A layer that holds the drawable at its natural size, where it does not fill.
    pub(crate) fn place(self, drawable: Drawable) -> Layer {
        Layer::new(drawable).with_anchor(self.x, self.y)
    }
}
