//! The entries of the tables, as the shaders read them. Each is a whole number of 16-byte texels.

use bytemuck::{Pod, Zeroable};
use glam::Vec4;

use crate::PixelRect;
use crate::geometry::Matrix;

/// How a node is put into its parent's content. Moving or fading it changes only this.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Pose {
    /// The x axis and the y axis.
    pub(crate) axes: Vec4,
    /// The origin, the opacity, and nothing.
    pub(crate) rest: Vec4,
}

impl Pose {
    pub(crate) fn new([a, b, c, d, e, f]: [f32; 6], opacity: f32) -> Self {
        Self { axes: Vec4::new(a, b, c, d), rest: Vec4::new(e, f, opacity, 0.0) }
    }

    #[inline]
    pub(crate) fn coefficients(&self) -> [f32; 6] {
        let [a, b, c, d] = self.axes.to_array();
        [a, b, c, d, self.rest.x, self.rest.y]
    }

    #[inline]
    pub(crate) fn opacity(&self) -> f32 {
        self.rest.z
    }

    #[inline]
    pub(crate) fn has_matrix_of(&self, other: &Self) -> bool {
        let same_origin = self.rest.cmpeq(other.rest).bitmask() & 0b11 == 0b11;
        self.axes.cmpeq(other.axes).all() & same_origin
    }
}

/// A shape and its colour, in the space of its node.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Quad {
    pub(crate) rect: [f32; 4],
    /// sRGB with straight alpha.
    pub(crate) color: [u8; 4],
    pub(crate) radius: f32,
    /// The slot of its node, which is the number of its [`Pose`].
    pub(crate) slot: u32,
    pub(crate) flags: u32,
}

impl Quad {
    /// One bit each for the left, top, right and bottom edge, if it is not antialiased.
    pub(crate) const HARD_EDGES: u32 = 0b1111;
    pub(crate) const OVAL: u32 = 1 << 4;
    /// Its radii are those of its [`Detail`].
    pub(crate) const CORNERS: u32 = 1 << 5;
    pub(crate) const BORDERED: u32 = 1 << 6;
    /// The shader must find its edges, as no box of pixels has them.
    pub(crate) const FENCED: u32 = 1 << 7;
    /// It is fenced, and abuts another.
    pub(crate) const SEAMED: u32 = 1 << 15;

    pub(crate) const TEXTURE: u32 = 1 << 8;
    pub(crate) const LINEAR: u32 = 2 << 8;
    pub(crate) const RADIAL: u32 = 3 << 8;
    pub(crate) const SWEEP: u32 = 4 << 8;
    pub(crate) const SHADOW: u32 = 5 << 8;

    pub(crate) const TINTED: u32 = 1 << 11;
    pub(crate) const MINIFIED: u32 = 2 << 11;
    pub(crate) const LINEAR_LIGHT: u32 = 4 << 11;
    pub(crate) const RAMP: u32 = 8 << 11;
    pub(crate) const REPEAT: u32 = 1 << 11;
    pub(crate) const REFLECT: u32 = 2 << 11;

    /// The bits from here up are the number of its step in the display list, which no shader reads.
    pub(crate) const STEP_SHIFT: u32 = 16;

    #[inline]
    pub(crate) fn has_detail(&self) -> bool {
        self.flags & (Self::CORNERS | Self::BORDERED | (7 * Self::TEXTURE)) != 0
    }

    /// The flags for a choice of the left, top, right and bottom edge.
    pub(crate) fn edge_flags(edges: [bool; 4]) -> u32 {
        edges.into_iter().zip(0..).map(|(chosen, edge)| u32::from(chosen) << edge).sum()
    }
}

/// What the [`Quad`] of the same number has beyond one colour and one radius, if its flags say so.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Detail {
    pub(crate) radii: [f32; 4],
    pub(crate) paint: [[f32; 4]; 3],
    pub(crate) border: Border,
}

/// A band along the inside of a quad's edge, over its fill.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Border {
    pub(crate) color: [u8; 4],
    pub(crate) width: f32,
    /// How far inside the edge the fill begins.
    pub(crate) fill_inset: f32,
    pub(crate) padding: u32,
}

/// What a parent's children share: the way to the destination, an opacity, and clips.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Space {
    affine: [f32; 6],
    opacity: f32,
    clip: u32,
    offset: [f32; 2],
    last_row: [f32; 3],
    mask: u32,
    padding: [u32; 2],
}

impl Space {
    /// `matrix` leads to a surface, and `offset` from there to its page.
    #[inline]
    pub(crate) fn new(matrix: &Matrix, offset: [i32; 2], opacity: f32) -> Self {
        let (affine, last_row) = (matrix.coefficients(), matrix.0.row(2).as_vec3().to_array());
        let (offset, [clip, mask]) = (offset.map(|part| part as f32), [Clip::NONE; 2]);
        Self { affine, opacity, clip, offset, last_row, mask, padding: [0; 2] }
    }

    #[inline]
    pub(crate) fn affine(affine: [f32; 6], offset: [i32; 2], opacity: f32) -> Self {
        Self { affine, ..Self::new(&Matrix::IDENTITY, offset, opacity) }
    }

    pub(crate) fn cut_by(self, clip: u32, mask: u32) -> Self {
        Self { clip, mask, ..self }
    }
}

/// A rounded shape, or a mask, that cuts quads.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Clip {
    /// The rows of the matrix from the surface to the shape, or to the mask's tile. The first ends
    /// with the number of the next rounded clip.
    rows: [[u32; 4]; 3],
    /// The shape's box, or the limits for sampling the mask.
    rect: [f32; 4],
    /// Negative for an oval. A mask has the corner of its tile here.
    radii: [f32; 4],
}

impl Clip {
    pub(crate) const NONE: u32 = u32::MAX;

    pub(crate) fn new(from_surface: &Matrix, rect: [f32; 4], radii: [f32; 4], next: u32) -> Self {
        let rows = [0, 1, 2].map(|row| {
            let [x, y, w] = from_surface.0.row(row).as_vec3().to_array().map(f32::to_bits);
            [x, y, w, next]
        });
        Self { rows, rect, radii }
    }
}

/// An entry of the painting order: a quad, its space, and which of its pixels to shade.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Entry {
    /// Its number, and the flags below.
    pub(crate) quad: u32,
    pub(crate) space: u32,
    pub(crate) pixels: [u16; 4],
}

impl Entry {
    /// Just its box of pixels is shaded, and not all that the quad reaches.
    pub(crate) const BOXED: u32 = 1 << 31;
    /// The space has the node's pose in it already.
    pub(crate) const PLACED: u32 = 1 << 30;
}

/// A box of a page that a filter fills from a box of another.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Patch {
    pub(crate) to: [u16; 4],
    pub(crate) from: [u16; 4],
    /// A scale and an offset from the pixels of the first page to the texels within `from`.
    pub(crate) map: [f32; 4],
    pub(crate) settings: [f32; 4],
}

/// A straight piece of a path, on its way into a tile.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Segment {
    /// From the corner of the tile.
    pub(crate) ends: [f32; 4],
    pub(crate) tile: [u16; 4],
    /// Zero for the edge of an outline.
    pub(crate) half_width: f32,
    pub(crate) padding: u32,
}

/// A box of a page.
#[inline]
pub(crate) fn pack(PixelRect { x0, y0, x1, y1 }: PixelRect) -> [u16; 4] {
    [x0, y0, x1, y1].map(|edge| edge as u16)
}

const _: () = {
    assert!(size_of::<Entry>() == 16 && size_of::<Segment>() == 2 * 16);
    assert!(size_of::<Quad>() == 2 * 16 && size_of::<Pose>() == 2 * 16);
    assert!(size_of::<Patch>() == 3 * 16 && size_of::<Space>() == 4 * 16);
    assert!(size_of::<Detail>() == 5 * 16 && size_of::<Clip>() == 5 * 16);
};
