//! What painting leaves: a block of quads, and the conditions under which they stay right.

use glam::{Vec4, Vec4Swizzles};
use rendernode_tree::kurbo::Affine;

use super::LocalClip;
use crate::bits::bits;
use crate::device::{Needs, PageId, Tables};
use crate::geometry::{Bounds, Form};

/// All that drawing a small, unclipped node touches of its quads.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(crate) struct Drawing {
    /// The number of its first quad, and how many there are.
    pub(crate) first: u32,
    pub(crate) count: u32,
    /// How many of them lie under the node's children.
    pub(crate) under: u32,
    /// What its quads need and read, all together.
    pub(crate) needs: Needs,
    pub(crate) page: PageId,
    pub(crate) traits: Traits,
    /// What it relies on of the node's matrix.
    pub(crate) form: Form,
    /// The clock when it was last found to be just as it would be painted at rest, or else 0.
    pub(crate) settled_at: u32,
    pub(crate) drawn_at: u32,
    /// The size of its block of quads.
    room: Room,
}

const _: () = assert!(size_of::<Drawing>() == 32);

bits! {
    Traits(u16) {
        PAINTED = 0;
        /// Its quads can go into one batch as they are.
        PLAIN = 1;
        RASTERS = 2;
        /// It leaves out what was far from being seen.
        PARTIAL = 3;
        /// It is fitted to the pixels as they lay at the node's last rest.
        RESTED = 4;
        /// A path in it can be rasterised better.
        ROUGH = 5;
        /// It has only shapes, none of them snapped, which are right under any matrix that turns.
        LOOSE = 6;
        /// It has a [`Stretch`], for its rasters or for what snapping added to it.
        SCALED = 7;
        /// Each colour of its steps is that of a quad.
        DYEABLE = 8;
        /// All its steps are shapes of one colour, and nothing cuts them.
        SHAPES = 9;
        /// It is one such shape, which fills the node at any size and has one radius.
        FILLS = 10;
    }
}

/// What the CPU knows of the quad with the same number.
#[derive(Debug)]
pub(crate) struct Item {
    /// Around what is not transparent.
    pub(crate) content: Bounds,
    /// A box with no edge in it, and what drawing that needs. That is nothing for a hole.
    pub(crate) interior: Bounds,
    pub(crate) interior_needs: Needs,
    pub(crate) needs: Needs,
    pub(crate) page: PageId,
    /// Those of its hard edges that abut other quads.
    pub(crate) seams: u8,
    pub(crate) scope: Option<Box<ItemScope>>,
}

/// What few quads have.
#[derive(Debug)]
pub(crate) struct ItemScope {
    /// From the quad to its drawing.
    pub(crate) map: Option<Affine>,
    /// Those of its own node that cut it, from the outermost in.
    pub(crate) clips: Vec<LocalClip>,
}

/// The scales at which rasters look right: the least and the greatest of either axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch(Vec4);

impl Stretch {
    pub(crate) const ANY: Self = Self(Vec4::new(0.0, 0.0, f32::INFINITY, f32::INFINITY));

    /// Narrows it to these factors. They hold the present scale with a little to spare.
    pub(super) fn limit(&mut self, least: f64, most: f64) {
        let (least, most) =
            (self.0.x.max(least.min(0.97) as f32), self.0.z.min(most.max(1.03) as f32));
        self.0 = Vec4::new(least, least, most, most);
    }

    /// Turns factors into the squares of the scales, for a node that has these axes on the surface.
    pub(super) fn around(self, axes: Vec4) -> Self {
        Self(self.0 * self.0 * squared_scales(axes))
    }

    #[inline]
    pub(crate) fn allows(self, axes: Vec4) -> bool {
        squared_scales(axes).cmpge(self.0).bitmask() == 0b0011
    }

    #[inline]
    pub(super) fn widened(self, factor: f32) -> Self {
        let factor = factor * factor;
        Self(self.0 * Vec4::new(1.0 / factor, 1.0 / factor, factor, factor))
    }
}

#[inline]
fn squared_scales(axes: Vec4) -> Vec4 {
    let squares = axes * axes;
    squares.xzxz() + squares.ywyw()
}

/// A power of two, or nothing.
#[derive(Clone, Copy, Debug, Default)]
struct Room(u8);

impl Room {
    #[inline]
    fn quads(self) -> u32 {
        (1 << self.0) >> 1
    }
}

impl Default for Drawing {
    fn default() -> Self {
        let (needs, traits, form, room) = Default::default();
        let page = PageId::NONE;
        Self {
            first: 0,
            count: 0,
            under: 0,
            needs,
            page,
            traits,
            form,
            settled_at: 0,
            drawn_at: 0,
            room,
        }
    }
}

impl Drawing {
    pub(super) fn shares_block(&self, other: &Self) -> bool {
        self.count > 0 && self.first == other.first
    }

    /// An empty one in the same block.
    #[inline]
    pub(super) fn wiped(&self) -> Self {
        let traits = Traits::PAINTED | Traits::PLAIN | Traits::DYEABLE | Traits::SHAPES;
        Self {
            first: self.first,
            room: self.room,
            drawn_at: self.drawn_at,
            traits,
            ..Self::default()
        }
    }
}

/// The items of all drawings, by the numbers of their quads.
#[derive(Debug, Default)]
pub(crate) struct Items {
    pub(super) all: Vec<Item>,
    /// The blocks that are not in use, by their room.
    free: Vec<Vec<u32>>,
}

impl Items {
    /// Gives a drawing one more quad, and returns its number.
    #[inline]
    pub(super) fn append(&mut self, drawing: &mut Drawing, tables: &mut Tables) -> u32 {
        if drawing.count == drawing.room.quads() {
            self.enlarge(drawing, tables);
        }
        drawing.count += 1;
        drawing.first + drawing.count - 1
    }

    /// Leaves a drawing unpainted.
    pub(super) fn release(&mut self, drawing: &mut Drawing) {
        let Drawing { first, room, .. } = std::mem::take(drawing);
        self.all[first as usize..][..room.quads() as usize]
            .iter_mut()
            .for_each(|item| item.scope = None);
        if room.0 > 0 {
            self.free[usize::from(room.0)].push(first);
        }
    }

    fn enlarge(&mut self, drawing: &mut Drawing, tables: &mut Tables) {
        let room = Room(drawing.room.0 + 1);
        self.free.resize_with(self.free.len().max(usize::from(room.0) + 1), Vec::new);
        let first = self.free[usize::from(room.0)].pop().unwrap_or_else(|| {
            let (content, needs, page) = (Bounds::EMPTY, Needs::NONE, PageId::NONE);
            let blank = || Item {
                content,
                interior: content,
                interior_needs: needs,
                needs,
                page,
                seams: 0,
                scope: None,
            };
            let first = self.all.len();
            self.all.resize_with(first + room.quads() as usize, blank);
            first as u32
        });
        for (from, to) in (drawing.first..).zip(first..first + drawing.count) {
            self.all.swap(from as usize, to as usize);
            let quad = tables.quads[from];
            tables.quads.set(to, quad);
            if quad.has_detail() {
                tables.details.set(to, tables.details[from]);
            }
        }
        self.release(&mut drawing.clone());
        (drawing.first, drawing.room) = (first, room);
    }
}
