//! The entries of the tables, as the shaders read them. Each is a whole number of 16-byte texels.

use bytemuck::{Pod, Zeroable};

use crate::PixelRect;
use crate::geometry::Matrix;

/// The shape and colour of a quad. Moving or fading it leaves this as it is.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Quad {
    pub(crate) rect: [f32; 4],
    /// sRGB with straight alpha.
    pub(crate) color: [u8; 4],
    pub(crate) radius: f32,
    /// From the edge to the interior, for a quad that is drawn in parts.
    pub(crate) inset: f32,
    pub(crate) flags: u32,
}

impl Quad {
    /// One bit each for the left, top, right and bottom edge.
    pub(crate) const HARD_EDGES: u32 = 0b1111;
    pub(crate) const OVAL: u32 = 1 << 4;
    /// The triangles are the box around the quad on the surface.
    pub(crate) const BOXED: u32 = 1 << 5;

    pub(crate) const TEXTURE: u32 = 1 << 6;
    pub(crate) const LINEAR: u32 = 2 << 6;
    pub(crate) const RADIAL: u32 = 3 << 6;
    pub(crate) const SWEEP: u32 = 4 << 6;
    pub(crate) const SHADOW: u32 = 5 << 6;

    pub(crate) const TINTED: u32 = 1 << 9;
    pub(crate) const MINIFIED: u32 = 2 << 9;
    pub(crate) const LINEAR_LIGHT: u32 = 4 << 9;
    pub(crate) const REPEAT: u32 = 1 << 9;
    pub(crate) const REFLECT: u32 = 2 << 9;

    /// The bits from here up name the quad's [`Detail`], or are 0 if it has none. For the shader of
    /// stacks they name its [`Stack`].
    pub(crate) const DETAIL_SHIFT: u32 = 12;

    /// The flags for a choice of the left, top, right and bottom edge.
    pub(crate) fn edge_flags(edges: [bool; 4]) -> u32 {
        edges.into_iter().zip(0..).map(|(chosen, edge)| u32::from(chosen) << edge).sum()
    }
}

/// Where the [`Quad`] of the same number lies in its [`Space`], and its opacity.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Placement {
    pub(crate) matrix: [f32; 6],
    pub(crate) alpha: f32,
    pub(crate) space: u32,
}

/// What a quad has beyond one colour and one radius.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Detail {
    pub(crate) radii: [f32; 4],
    /// Up to three rounded clips, and last a mask.
    pub(crate) clips: [u32; 4],
    /// The first two texels of the paint.
    pub(crate) paint: [[f32; 4]; 2],
    /// The width of the band that is painted, or 0 for all.
    pub(crate) border: f32,
    pub(crate) more_paint: [f32; 3],
}

impl Detail {
    pub(crate) const NO_CLIP: u32 = u32::MAX;
}

/// Rounded rectangles that one quad shows over each other, in the quad's coordinates. Those that are
/// not used are zero.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Stack {
    /// All left edges, then all top, right and bottom ones.
    pub(crate) edges: [[f32; Stack::PLATES]; 4],
    pub(crate) radii: [f32; Stack::PLATES],
    /// sRGB with straight alpha.
    pub(crate) colors: [[u8; 4]; Stack::PLATES],
}

impl Stack {
    /// One for each lane of a shader's vectors.
    pub(crate) const PLATES: usize = 4;
}

/// The matrix from a parent's content to the surface, which its children's quads share.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Space {
    affine: [f32; 6],
    last_row: [f32; 3],
    padding: [f32; 3],
}

impl From<&Matrix> for Space {
    fn from(matrix: &Matrix) -> Self {
        let last_row = matrix.0.row(2).as_vec3().to_array();
        Self { affine: matrix.coefficients(), last_row, padding: [0.0; 3] }
    }
}

/// A rounded shape, or a mask, that cuts quads.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Clip {
    /// The rows of the matrix from the surface to the shape, or to the mask's texture.
    rows: [[f32; 4]; 3],
    /// The shape's box, or the limits for sampling the mask.
    rect: [f32; 4],
    /// Negative for an oval.
    radii: [f32; 4],
}

impl Clip {
    pub(crate) fn new(from_surface: &Matrix, rect: [f32; 4], radii: [f32; 4]) -> Self {
        let rows = [0, 1, 2].map(|row| from_surface.0.row(row).as_vec3().extend(0.0).to_array());
        Self { rows, rect, radii }
    }
}

/// The parameters of one draw call, which names them by its instance number.
pub(crate) type Parameters = [[f32; 4]; 3];

/// The first texel of [`Parameters`] for drawing a surface whose origin is at `origin` of `texture`.
pub(crate) fn view(texture: PixelRect, origin: [i32; 2]) -> [f32; 4] {
    let (width, height) = (texture.width() as f32, texture.height() as f32);
    [2.0 / width, -2.0 / height, origin[0] as f32, origin[1] as f32]
}

/// An entry of the painting order: a quad, and which part of it.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Entry(u32);

impl Entry {
    #[inline]
    pub(crate) fn whole(quad: u32) -> Self {
        Self(quad << 3)
    }

    pub(crate) fn interior(quad: u32) -> Self {
        Self(quad << 3 | 1)
    }

    /// All but the interior.
    pub(crate) fn sides(quad: u32) -> [Self; 4] {
        [2, 3, 4, 5].map(|part| Self(quad << 3 | part))
    }
}

const _: () = {
    assert!(size_of::<Quad>() == 2 * 16 && size_of::<Placement>() == 2 * 16);
    assert!(size_of::<Detail>() == 5 * 16 && size_of::<Clip>() == 5 * 16);
    assert!(size_of::<Stack>() == 6 * 16);
    assert!(size_of::<Space>() == 3 * 16 && size_of::<Parameters>() == 3 * 16);
};
