//! What painting one child came to, kept so that it need not be painted again while it only slides.
//!
//! Quads lie in their parent's space, so a scroll leaves their entries in the tables as they are.
//! What does follow the surface is here: the batching of the quads, and the spaces and clips within
//! the child. A tape holds all of the child, also the parts that are not on the surface yet.

use std::ops::Range;

use glam::DVec2;
use smallvec::SmallVec;

use super::lane::{Footprint, State};
use super::pen::Pen;
use super::surface::Surface;
use crate::PixelRect;
use crate::cache::Receipt;
use crate::device::records::{self, Entry};
use crate::device::{Tables, Variant};
use crate::geometry::{Bounds, Matrix};

#[derive(Debug)]
pub(super) struct Tape {
    /// That with which it was recorded. It is bounded by the child alone.
    pub(super) pen: Pen,
    /// When that was.
    pub(super) frame: u32,
    /// Whether it holds anything that lasts for one frame only, such as a layer.
    pub(super) spoilt: bool,
    /// If it glides, the uses of rasters that are exact at one offset only, with their matrices.
    pub(super) resampled: Vec<(usize, Matrix)>,
    pub(super) quads: usize,
    pub(super) rasters: Vec<Receipt>,
    /// With their numbers in the tables.
    pub(super) spaces: SmallVec<[(u32, Matrix); 1]>,
    pub(super) clips: Vec<(u32, PlacedClip)>,
    draws: SmallVec<[Draw; 2]>,
    entries: SmallVec<[Entry; 12]>,
}

/// The makings of a [`records::Clip`].
#[derive(Clone, Copy, Debug)]
pub(super) struct PlacedClip {
    pub(super) from_surface: Matrix,
    pub(super) rect: [f32; 4],
    pub(super) radii: [f32; 4],
}

#[derive(Debug)]
struct Draw {
    entries: Range<usize>,
    state: State,
    footprint: Footprint,
    /// The opaque colour of all of the footprint, if it has one.
    cover: Option<[u8; 4]>,
}

impl Tape {
    /// The scissor of a tape's pen. The real one is applied afterwards.
    pub(super) const UNCUT: PixelRect =
        PixelRect { x0: -(1 << 28), y0: -(1 << 28), x1: 1 << 28, y1: 1 << 28 };

    /// Boxed, as the walk that holds it goes as deep as the tree.
    #[inline(never)]
    pub(super) fn new(pen: Pen, frame: u32) -> Box<Self> {
        let (rasters, spaces, clips, draws, entries) = Default::default();
        let (spoilt, resampled, quads) = Default::default();
        Box::new(Self {
            pen,
            frame,
            spoilt,
            resampled,
            quads,
            rasters,
            spaces,
            clips,
            draws,
            entries,
        })
    }

    pub(super) fn push(
        &mut self,
        entries: &[Entry],
        state: &State,
        footprint: &Footprint,
        cover: Option<[u8; 4]>,
    ) {
        // Most scissors cut nothing, and without them batches are quicker to find.
        let idle = !self.pen.gliding && state.scissor.bounds().contains(footprint.bounds);
        let state = if idle { &State { scissor: Self::UNCUT, ..*state } } else { state };
        // A scissor moves by whole pixels only.
        self.spoilt |= self.pen.gliding && state.scissor != Self::UNCUT;
        let start = self.entries.len();
        self.entries.extend_from_slice(entries);
        let entries = start..self.entries.len();
        self.draws.push(Draw { entries, state: *state, footprint: *footprint, cover });
    }

    /// Draws it moved by `shift`, which is whole pixels unless it was recorded gliding.
    pub(super) fn play(&self, shift: DVec2, scissor: PixelRect, surface: &mut Surface) {
        let (by, pixels) = (shift.as_vec2(), shift.round().as_ivec2().to_array());
        let by = if self.pen.gliding { by } else { by.round() };
        for Draw { entries, state, footprint, cover } in &self.draws {
            let own =
                if state.scissor == Self::UNCUT { scissor } else { state.scissor.offset(pixels) };
            let state = State { scissor: own.intersect(scissor), ..*state };
            let mut bounds: Bounds = footprint.bounds.offset(by);
            // The footprint of a soft edge is whole pixels.
            if self.pen.gliding && !Variant::Flat.offers(state.needs) {
                bounds = bounds.round_out().bounds();
            }
            let footprint = Footprint { bounds, hole: footprint.hole.offset(by), ..*footprint };
            surface.push_covering(&self.entries[entries.clone()], &state, &footprint, *cover);
        }
    }
}

impl PlacedClip {
    pub(super) fn write(&self, number: u32, tables: &mut Tables) {
        tables.clips.set(number, records::Clip::new(&self.from_surface, self.rect, self.radii));
    }
}
