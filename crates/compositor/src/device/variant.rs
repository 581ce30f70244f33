//! The shaders that draw quads, and which of them serves which quad.

use std::ops::{BitOr, BitOrAssign};

/// What a quad asks of a shader.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Needs(u16);

impl Needs {
    pub(crate) const NOTHING: Self = Self(0);
    pub(crate) const BLEND: Self = Self(1);
    pub(crate) const SOLID: Self = Self(1 << 1);
    pub(crate) const TEXTURE: Self = Self(1 << 2);
    pub(crate) const GRADIENT: Self = Self(1 << 3);
    pub(crate) const SHADOW: Self = Self(1 << 4);
    /// Antialiased edges and one corner radius; for a texture also a tint.
    pub(crate) const EDGE: Self = Self(1 << 5);
    /// Any corners, borders, shear and perspective.
    pub(crate) const SHAPE: Self = Self(1 << 6);
    pub(crate) const CLIP: Self = Self(1 << 7);
    /// A mask, or a texture that one plain sample does not serve.
    pub(crate) const THE_REST: Self = Self(1 << 8);
    /// Several shapes in one quad. Its shaders serve nothing else, and no other serves it.
    pub(crate) const STACK: Self = Self(1 << 9);
    pub(crate) const THIRD_PLATE: Self = Self(1 << 10);
    pub(crate) const FOURTH_PLATE: Self = Self(1 << 11);

    /// Those of a plain rounded rectangle.
    pub(crate) const ROUND: Self = Self::all([Self::BLEND, Self::SOLID, Self::EDGE]);

    const fn all<const N: usize>(needs: [Self; N]) -> Self {
        let (mut bits, mut index) = (0, 0);
        while index < N {
            bits |= needs[index].0;
            index += 1;
        }
        Self(bits)
    }

    #[inline]
    pub(crate) fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// The needs of both, if one shader can serve them.
    pub(crate) fn join(self, other: Self) -> Option<Self> {
        (self.contains(Self::STACK) == other.contains(Self::STACK)).then_some(self | other)
    }

    pub(crate) fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NOTHING }
    }
}

impl BitOr for Needs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Needs {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// A shader for quads. All that serve a quad give it the same pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variant {
    Opaque,
    Flat,
    Round,
    Tile,
    Shadow,
    Stack2,
    Image,
    Stack3,
    Stack4,
    Shape,
    Gradient,
    Clipped,
    General,
}

impl Variant {
    /// Each variant, what it offers, and roughly what it costs for a pixel; cheapest first.
    pub(crate) const ALL: [(Self, Needs, u32); 13] = [
        (Self::Opaque, Needs::SOLID, 1),
        (Self::Flat, Needs::all([Needs::BLEND, Needs::SOLID]), 2),
        (Self::Round, Needs::ROUND, 3),
        (Self::Tile, Needs::all([Needs::BLEND, Needs::TEXTURE]), 5),
        (Self::Shadow, Needs::all([Needs::BLEND, Needs::SHADOW]), 5),
        (Self::Stack2, Needs::all([Needs::BLEND, Needs::STACK]), 5),
        (Self::Image, Needs::all([Needs::ROUND, Needs::TEXTURE]), 6),
        (Self::Stack3, Needs::all([Needs::BLEND, Needs::STACK, Needs::THIRD_PLATE]), 6),
        (
            Self::Stack4,
            Needs::all([Needs::BLEND, Needs::STACK, Needs::THIRD_PLATE, Needs::FOURTH_PLATE]),
            7,
        ),
        (Self::Shape, Needs::all([Needs::ROUND, Needs::SHAPE]), 10),
        (Self::Gradient, Needs::all([Needs::ROUND, Needs::SHAPE, Needs::GRADIENT]), 16),
        (Self::Clipped, Needs::all([Needs::ROUND, Needs::SHAPE, Needs::TEXTURE, Needs::CLIP]), 24),
        (Self::General, Needs((Needs::THE_REST.0 << 1) - 1), 48),
    ];

    /// The cheapest that offers all this.
    #[inline]
    pub(crate) fn serving(needs: Needs) -> Self {
        let found = Self::ALL.iter().find(|(_, offers, _)| offers.contains(needs));
        found.map_or(Self::General, |(variant, ..)| *variant)
    }

    pub(crate) fn cost(self) -> f32 {
        Self::ALL[self as usize].2 as f32
    }

    pub(crate) fn offers(self, needs: Needs) -> bool {
        Self::ALL[self as usize].1.contains(needs)
    }
}
