//! The shaders that draw quads, and which of them serves which quad.

use crate::bits::bits;

bits! {
    /// What a quad asks of a shader.
    Needs(u16) {
        BLEND = 0;
        SOLID = 1;
        TEXTURE = 2;
        /// A texture that is a gradient's ramp, and is dithered.
        RAMP = 3;
        GRADIENT = 4;
        SHADOW = 5;
        /// Antialiased edges and one corner radius; for a texture also a tint.
        EDGE = 6;
        BORDER = 7;
        /// One rounded clip. Any more, or one that is not as simple as an edge, need `SHAPE` too.
        CLIP = 8;
        /// Any corners, shear and perspective.
        SHAPE = 9;
        /// A mask, or a texture that one plain sample does not serve.
        THE_REST = 10;
    }
}

/// A shader for quads, named by what it offers. All that serve a quad give it the same pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variant(u8);

const ROUND: Needs = Needs::all([Needs::BLEND, Needs::SOLID, Needs::EDGE]);
const IMAGE: Needs = Needs::all([ROUND, Needs::TEXTURE]);
const MIXED: Needs = Needs::all([IMAGE, Needs::RAMP, Needs::BORDER, Needs::CLIP]);
const SHAPE: Needs = Needs::all([ROUND, Needs::SHAPE]);

macro_rules! shader {
    ($name:literal) => {
        (concat!($name, "_vertex"), concat!($name, "_fragment"))
    };
}

/// Each variant's entry points, what it offers, and roughly its cost for a pixel; cheapest first.
const VARIANTS: [((&str, &str), Needs, u8); 17] = [
    (shader!("flat"), Needs::SOLID, 1),
    (shader!("flat"), Needs::all([Needs::BLEND, Needs::SOLID]), 2),
    (shader!("round"), ROUND, 3),
    (shader!("mixed"), Needs::all([ROUND, Needs::CLIP]), 4),
    (shader!("mixed"), Needs::all([ROUND, Needs::BORDER]), 5),
    (shader!("tile"), Needs::all([Needs::BLEND, Needs::TEXTURE]), 5),
    (shader!("shadow"), Needs::all([Needs::BLEND, Needs::SHADOW]), 5),
    (shader!("mixed"), IMAGE, 6),
    (shader!("mixed"), Needs::all([IMAGE, Needs::RAMP]), 7),
    (shader!("mixed"), Needs::all([IMAGE, Needs::BORDER]), 8),
    (shader!("mixed"), MIXED, 9),
    (shader!("general"), SHAPE, 10),
    (shader!("mixed"), Needs::all([MIXED, Needs::SHADOW]), 13),
    (shader!("general"), Needs::all([SHAPE, Needs::GRADIENT]), 16),
    (shader!("general"), Needs::all([SHAPE, Needs::BORDER]), 18),
    (shader!("general"), Needs::all([SHAPE, Needs::TEXTURE, Needs::RAMP, Needs::CLIP]), 24),
    (
        shader!("general"),
        Needs::all([MIXED, SHAPE, Needs::SHADOW, Needs::GRADIENT, Needs::THE_REST]),
        48,
    ),
];

/// For any needs, the cheapest variant that offers them.
static SERVING: [u8; 1 << 11] = {
    let (mut table, mut needs) = ([0; 1 << 11], 0);
    while needs < table.len() {
        while !VARIANTS[table[needs] as usize].1.has(Needs(needs as u16)) {
            table[needs] += 1;
        }
        needs += 1;
    }
    table
};

impl Variant {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..VARIANTS.len() as u8).map(Self)
    }

    #[inline]
    pub(crate) fn serving(needs: Needs) -> Self {
        Self(SERVING[usize::from(needs.0)])
    }

    #[inline]
    pub(crate) fn cost(self) -> f32 {
        VARIANTS[usize::from(self.0)].2.into()
    }

    #[inline]
    pub(crate) fn offer(self) -> Needs {
        VARIANTS[usize::from(self.0)].1
    }

    pub(super) fn entry_points(self) -> (&'static str, &'static str) {
        VARIANTS[usize::from(self.0)].0
    }
}
