//! Recording a [`Tape`] for each child of a parent that slides, and playing it in later frames.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::clip::Clips;
use super::pen::{Pen, Slide};
use super::tape::{PlacedClip, Tape};
use super::{Painter, Role};
use crate::device::{Owner, Resident};
use crate::geometry::{Bounds, Matrix};
use crate::scene::{Flags, SOFT_MARGIN};

/// Each is drawn by itself, since siblings cast their shadows before any of them is drawn.
#[derive(Clone, Copy, Debug)]
pub(super) enum Part {
    Shadow,
    Body,
}

impl Part {
    fn flag(self) -> Flags {
        match self {
            Self::Shadow => Flags::SHADOW_TAPED,
            Self::Body => Flags::BODY_TAPED,
        }
    }

    fn of(self, slot: u32) -> Owner {
        match self {
            Self::Shadow => Role::Shadow.of(slot),
            Self::Body => Role::Node.of(slot),
        }
    }
}

/// A tape is good while its node has the flag for it, and for as long as the numbers that it holds
/// are sure to be kept.
#[derive(Debug, Default)]
pub(super) struct Tapes(FxHashMap<Owner, Box<Tape>>);

impl Tapes {
    pub(super) fn begin_frame(&mut self, frame: u32) {
        if frame.is_multiple_of(Resident::GRACE / 4) {
            self.0.retain(|_, tape| tape.is_recent(frame));
        }
    }
}

impl Tape {
    fn is_recent(&self, frame: u32) -> bool {
        frame.wrapping_sub(self.frame) <= Resident::GRACE
    }

    /// How far it must move to show what `pen` would draw, if a move is all that it takes.
    fn shift_for(&self, pen: &Pen) -> Option<DVec2> {
        let own = &self.pen;
        let fits = match Slide::between(&own.matrix, &pen.matrix)? {
            _ if own.gliding => pen.slide == Some(Slide::Fraction),
            slide => slide == Slide::Whole,
        };
        (fits && (own.space, own.alpha, own.fade) == (pen.space, pen.alpha, pen.fade))
            .then(|| pen.matrix.translation() - own.matrix.translation())
    }
}

impl Painter<'_> {
    /// Draws a part of a child within `extent`, by a tape if it can. `pen` is that of the content.
    pub(super) fn draw_part(&mut self, pen: &Pen, slot: u32, part: Part, extent: Bounds) {
        let flags = self.scene.nodes[slot as usize].flags;
        let tapes = (pen.slide.is_some() || flags.has(part.flag()))
            // Those have a quicker way, which knows nothing of tapes.
            && !flags.has(Flags::PLAIN | Flags::EASY)
            && self.surface.recording.is_none();
        if !(tapes && self.draw_by_tape(pen, slot, part, extent)) {
            self.walk(pen, slot, part);
        }
    }

    fn walk(&mut self, pen: &Pen, slot: u32, part: Part) {
        // This overwrites the entries that a tape refers to.
        self.scene.nodes[slot as usize].flags.remove(part.flag());
        match part {
            Part::Shadow => self.draw_shadow(pen, slot),
            Part::Body => self.draw_node(pen, slot),
        };
    }

    /// Returns whether it drew.
    #[inline(never)]
    fn draw_by_tape(&mut self, pen: &Pen, slot: u32, part: Part, extent: Bounds) -> bool {
        let unclipped = pen.clips.is_empty() || self.unclipped_area(pen).contains(extent);
        unclipped
            && self
                .replay(pen, slot, part)
                .or_else(|| self.record(pen, slot, part, extent))
                .is_some()
    }

    fn replay(&mut self, pen: &Pen, slot: u32, part: Part) -> Option<()> {
        let taped = self.scene.nodes[slot as usize].flags.has(part.flag());
        let memory = &mut *self.memory;
        let tape = taped.then(|| memory.tapes.0.get(&part.of(slot)))??;
        let shift = tape.shift_for(pen).filter(|_| tape.is_recent(memory.frame))?;
        if !tape.rasters.iter().all(|receipt| self.caches.atlas.renew(receipt)) {
            return None;
        }
        let tables = &mut self.commands.tables;
        for (number, matrix) in &tape.spaces {
            memory.spaces.set(*number, Matrix::shift(shift) * *matrix, tables);
        }
        for (number, clip) in &tape.clips {
            let from_surface = clip.from_surface * Matrix::shift(-shift);
            PlacedClip { from_surface, ..*clip }.write(*number, tables);
        }
        for (index, matrix) in &tape.resampled {
            if let Some(Some(held)) = memory.held.get_mut(*index) {
                held.matrix = Matrix::shift(shift) * *matrix;
            }
        }
        tape.play(shift, pen.scissor, &mut self.surface);
        self.scene.owed.extend(tape.pen.gliding.then_some(slot));
        self.stats.quads += tape.quads;
        self.stats.nodes_replayed += usize::from(matches!(part, Part::Body));
        Some(())
    }

    /// Draws the part and keeps a tape of that. Returns `None`, and draws nothing, if the parent is
    /// not sliding or the child is so large beside its viewport that much of it would stay hidden.
    fn record(&mut self, pen: &Pen, slot: u32, part: Part, extent: Bounds) -> Option<()> {
        let gliding = pen.slide? == Slide::Fraction;
        let visible = pen.matrix.map_bounds(extent).inflate(SOFT_MARGIN);
        let port = pen.visible;
        if visible.area() > port.area() / 2.0 || visible.size().cmpgt(port.size() * 2.0).any() {
            return None;
        }
        let whole = Pen { clips: Clips::default(), scissor: Tape::UNCUT, visible, gliding, ..*pen };
        self.surface.recording = Some((Tape::new(whole, self.memory.frame), pen.scissor));
        let (outer, quads) = (self.caches.atlas.begin_receipts(), self.stats.quads);
        self.walk(&whole, slot, part);
        let rasters = self.caches.atlas.end_receipts(outer);
        // What glides is not fitted to the pixels, so it is drawn once more when it has stopped.
        self.scene.owed.extend(gliding.then_some(slot));
        if let Some((mut tape, _)) = self.surface.recording.take() {
            (tape.rasters, tape.quads) = (rasters, self.stats.quads - quads);
            if !tape.spoilt {
                self.scene.nodes[slot as usize].flags.insert(part.flag());
                self.memory.tapes.0.insert(part.of(slot), tape);
            }
        }
        Some(())
    }
}
