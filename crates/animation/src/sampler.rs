//! Samples all tracks for a time. The app side and the render side each have one.
//!
//! Tracks with the same clock, span and curve share a *phase*, whose curve is evaluated once. Most
//! tracks are a plain blend of a few numbers: those of one node and phase are copied into one record
//! the size of a cache line, and one flat loop runs through the records. Those of paint values
//! have records and a loop of their own.
//!
//! A removed track leaves a dead record, and the records are laid out anew
//! when half of them are dead, so every edit takes constant time on average.

use std::time::Duration;

use glam::Vec4;
use prefetch_index::prefetch_index;
use rendernode_tree::{
    LOOK_AHEAD, LaneSet, Lanes, NodeId, PaintValue, PropertyKey, RenderTree, Sample, Tree,
};

use crate::blend::{Weight, is_modest};
use crate::paint::PaintBlend;
use crate::time::{Clock, Nanos, Span};
use crate::{Interpolator, Track};

/// A track that is playing.
#[derive(Clone, Debug)]
pub(crate) struct Cue {
    pub(crate) track: Track,
    pub(crate) clock: Clock,
    /// It writes nothing before its span starts.
    pub(crate) waits: bool,
    /// How many tracks of the same animation write the same property before it.
    pub(crate) rank: u32,
}

impl Cue {
    /// Samples it alone, outside a pass over all.
    #[inline]
    pub(crate) fn show(&self, tree: &mut Tree, now: Duration) {
        let (track, time) = (&self.track, self.clock.time(now));
        if !self.waits || time >= track.span.start {
            tree.show_one(track.node, track.key, track.value(time, self.clock.comes_back_to(time)));
        }
    }

    /// Samples it at a play time other than its clock's.
    pub(crate) fn show_at(&self, screen: &mut impl Screen, time: Nanos) {
        if !self.waits || time >= self.track.span.start {
            screen.show_one(self.track.node, self.track.key, self.track.value(time, false));
        }
    }
}

/// Where samples go. A value that the tree refuses, such as a NaN from a user's curve, is not shown.
pub(crate) trait Screen {
    fn show_one(&mut self, node: NodeId, key: PropertyKey, value: Lanes);
    fn show_many(&mut self, lanes: LaneSet, samples: impl Iterator<Item = Sample>);
    fn paint_many(&mut self, value: PaintValue, samples: impl Iterator<Item = (NodeId, Vec4)>);
    /// Follows the last [`paint_many`](Self::paint_many) of a pass.
    fn end_painting(&mut self);
}

macro_rules! screens {
    ($($tree:ty: $end_painting:expr),*) => {$(
        impl Screen for $tree {
            #[inline]
            fn show_one(&mut self, node: NodeId, key: PropertyKey, value: Lanes) {
                _ = self.show(node, key, value);
            }

            #[inline]
            fn show_many(&mut self, lanes: LaneSet, samples: impl Iterator<Item = Sample>) {
                self.show_all(lanes, samples);
            }

            #[inline]
            fn paint_many(
                &mut self,
                value: PaintValue,
                samples: impl Iterator<Item = (NodeId, Vec4)>,
            ) {
                self.show_paints(value, samples);
            }

            fn end_painting(&mut self) {
                $end_painting(self);
            }
        }
    )*};
}

screens!(Tree: |_| {}, RenderTree: RenderTree::flush_paints);

/// The work of one pass over the tracks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TickStats {
    /// Tracks that were sampled.
    pub tracks: usize,
    /// Those among them that needed more than a plain blend of common node properties or of a
    /// paint value.
    pub general_tracks: usize,
    /// Times that an interpolator was evaluated.
    pub curves: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Sampler {
    entries: Vec<Option<Entry>>,
    phases: Vec<Phase>,
    /// One for each phase.
    weights: Vec<Weight>,
    blends: Vec<Blend>,
    /// The slots of the tracks in `blends`, in the same order.
    blend_slots: Vec<u32>,
    paints: Vec<PaintBlend>,
    /// The slots of all other tracks, by rank unless `unsorted`.
    general: Vec<u32>,
    unsorted: bool,
    top_rank: u32,
    live: usize,
    /// The buffer that [`compact`](Self::compact) reuses.
    spare: Vec<u32>,
}

#[derive(Debug)]
struct Entry {
    cue: Cue,
    phase: u32,
    place: Place,
}

#[derive(Clone, Copy, Debug)]
enum Place {
    Blend { listed: u32, record: u32 },
    Paint(u32),
    General(u32),
}

#[derive(Debug)]
struct Phase {
    clock: Clock,
    span: Span,
    easing: Interpolator,
    waits: bool,
    users: u32,
    time: Nanos,
    /// NaN while its tracks write nothing.
    fraction: f64,
}

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Blend {
    node: NodeId,
    ends: [Lanes; 2],
    lanes: LaneSet,
    phase: u16,
}

const _: () = assert!(size_of::<Blend>() == 64);

const DEAD: u32 = u32::MAX;
/// Tracks that share a phase are nearly always started together, so only the newest are searched.
const SEARCHED_PHASES: usize = 16;

impl Sampler {
    #[inline]
    pub(crate) fn get(&self, slot: u32) -> Option<&Cue> {
        Some(&self.entries.get(slot as usize)?.as_ref()?.cue)
    }

    /// Fills a slot that is empty.
    #[inline]
    pub(crate) fn put(&mut self, slot: u32, cue: Cue) {
        if self.listed() > 2 * self.live + 16 {
            self.compact();
        }
        if self.entries.len() <= slot as usize {
            self.entries.resize_with(slot as usize + 1, || None);
        }
        let (phase, place) = self.file(slot, &cue);
        self.entries[slot as usize] = Some(Entry { cue, phase, place });
        self.live += 1;
    }

    #[inline]
    pub(crate) fn take(&mut self, slot: u32) -> Option<Cue> {
        let Entry { cue, phase, place } = self.entries.get_mut(slot as usize)?.take()?;
        self.phases[phase as usize].users -= 1;
        match place {
            Place::Blend { listed, record } => {
                let lanes = &mut self.blends[record as usize].lanes;
                *lanes = lanes.without(cue.track.key);
                self.blend_slots[listed as usize] = DEAD;
            }
            Place::Paint(index) => self.paints[index as usize].value = None,
            Place::General(index) => self.general[index as usize] = DEAD,
        }
        self.live -= 1;
        Some(cue)
    }

    /// The slots of the tracks whose node passes a test.
    pub(crate) fn slots_where(&self, test: impl Fn(NodeId) -> bool) -> Vec<u32> {
        // The records are much quicker to read than the tracks.
        let any_blend = self.blends.iter().any(|blend| !blend.lanes.is_empty() && test(blend.node));
        let slots = self.blend_slots.iter().take_while(|_| any_blend).chain(&self.general).copied();
        let paints = self.paints.iter().filter(|paint| paint.value.is_some() && test(paint.node));
        let slots = slots.chain(paints.map(|paint| paint.slot));
        slots.filter(|&slot| self.get(slot).is_some_and(|cue| test(cue.track.node))).collect()
    }

    /// Writes every track's value at `now`. Returns the work done, and when one next changes.
    pub(crate) fn sample(
        &mut self,
        now: Duration,
        screen: &mut impl Screen,
    ) -> (TickStats, Option<Duration>) {
        if self.unsorted || self.listed() > 2 * self.live {
            self.compact();
        }
        let mut stats = TickStats { tracks: self.live, ..TickStats::default() };
        let mut next = None;
        let mut moves = |clock: &Clock, start, end| {
            if next != Some(now) {
                next = next.into_iter().chain(clock.next_change(now, start, end)).min();
            }
        };

        for (phase, weight) in self.phases.iter_mut().zip(&mut self.weights) {
            if phase.users > 0 {
                phase.time = phase.clock.time(now);
                let progress =
                    phase.span.progress(phase.time, phase.clock.comes_back_to(phase.time));
                let silent = phase.waits && phase.time < phase.span.start;
                phase.fraction = if silent { f64::NAN } else { phase.easing.sample(progress) };
                *weight = Weight::new(phase.fraction);
                moves(&phase.clock, phase.span.start, phase.span.end());
                stats.curves += 1;
            }
        }

        // Neighbours mostly share their lanes and their phase, which are then looked up once.
        let mut rest = &self.blends[..];
        while let Some(&Blend { lanes, phase, .. }) = rest.first() {
            let weight = self.weights[usize::from(phase)];
            let run = std::iter::from_fn(|| {
                let (blend, later) = rest.split_first()?;
                (blend.lanes == lanes && blend.phase == phase).then(|| {
                    rest = later;
                    // A record must be here before its node can be asked for.
                    prefetch_index(later, 3 * LOOK_AHEAD);
                    let upcoming = later.get(LOOK_AHEAD).unwrap_or(blend).node.slot();
                    Sample { node: blend.node, value: weight.mix_lanes(&blend.ends), upcoming }
                })
            });
            match weight.is_modest() {
                true => screen.show_many(lanes, run),
                false => run.for_each(drop),
            }
        }

        self.sample_paints(screen);

        let general = self.general.iter().filter_map(|&slot| self.entries.get(slot as usize));
        for Entry { cue: Cue { track, clock, .. }, phase, .. } in general.flatten() {
            let Phase { time, fraction, .. } = self.phases[*phase as usize];
            if !fraction.is_nan() {
                screen.show_one(track.node, track.key, track.value_with(time, fraction));
            }
            if track.drift.is_some() {
                moves(clock, 0, track.end());
            }
            stats.general_tracks += 1;
        }
        (stats, next)
    }

    fn sample_paints(&self, screen: &mut impl Screen) {
        /// So many are blended before any is shown, which lets the processor overlap their roots.
        const BATCH: usize = 32;
        let mut blends = [Vec4::ZERO; BATCH];
        let alike = |a: &PaintBlend, b: &PaintBlend| a.value == b.value && a.phase == b.phase;
        for run in self.paints.chunks(BATCH).flat_map(|batch| batch.chunk_by(alike)) {
            let fraction = self.phases[run[0].phase as usize].fraction as f32;
            let Some(value) = run[0].value.filter(|_| is_modest(fraction)) else { continue };
            (0..run.len()).for_each(|index| prefetch_index(run, index + 2 * BATCH));
            let pairs = blends.iter_mut().zip(run);
            if fraction == 0.0 || fraction == 1.0 {
                let end = |cue: &Cue| Vec4::from_slice(&cue.track.ends[fraction as usize]);
                pairs.for_each(|(blend, paint)| {
                    *blend = self.get(paint.slot).map_or(Vec4::ZERO, end);
                });
            } else if value.is_color() {
                pairs.for_each(|(blend, paint)| *blend = paint.color(fraction));
            } else {
                pairs.for_each(|(blend, paint)| *blend = paint.length(fraction));
            }
            screen
                .paint_many(value, run.iter().map(|paint| paint.node).zip(blends.iter().copied()));
        }
        screen.end_painting();
    }

    fn file(&mut self, slot: u32, cue: &Cue) -> (u32, Place) {
        let (phase, track) = (self.phase_of(cue), &cue.track);
        let plain = track.course.is_none() && track.drift.is_none() && cue.rank == 0;
        // Checked here, so that no value needs checking in each frame.
        let modest = track.ends.as_flattened().iter().fold(true, |all, end| all & is_modest(*end));
        if plain
            && modest
            && let Some(value) = track.key.paint_value()
        {
            self.paints.push(PaintBlend::new(track.node, value, track.ends, slot, phase));
            return (phase, Place::Paint(self.paints.len() as u32 - 1));
        }
        if plain
            && modest
            && let Some(record) = self.record(track, phase)
        {
            self.blend_slots.push(slot);
            return (phase, Place::Blend { listed: self.blend_slots.len() as u32 - 1, record });
        }
        self.unsorted |= cue.rank < self.top_rank;
        self.top_rank = self.top_rank.max(cue.rank);
        self.general.push(slot);
        (phase, Place::General(self.general.len() as u32 - 1))
    }

    /// Copies a plain track into the last record, or else into a new one, if it fits any.
    fn record(&mut self, track: &Track, phase: u32) -> Option<u32> {
        let (node, phase) = (track.node, u16::try_from(phase).ok()?);
        let last = self.blends.last().filter(|last| (last.node, last.phase) == (node, phase));
        let (lanes, offset) = match last.and_then(|last| last.lanes.with(track.key)) {
            Some(joined) => joined,
            None => {
                let (lanes, offset) = LaneSet::of(track.key)?;
                self.blends.push(Blend { node, ends: [[0.0; 6]; 2], lanes, phase });
                (lanes, offset)
            }
        };
        let blend = self.blends.last_mut()?;
        blend.lanes = lanes;
        for lane in 0..track.key.kind().lanes() {
            [blend.ends[0][offset + lane], blend.ends[1][offset + lane]] =
                track.ends.map(|end| end[lane]);
        }
        Some(self.blends.len() as u32 - 1)
    }

    /// How many tracks, live and dead, the lists hold.
    fn listed(&self) -> usize {
        self.blend_slots.len() + self.paints.len() + self.general.len()
    }

    fn phase_of(&mut self, cue: &Cue) -> u32 {
        let Cue { track: Track { span, ref easing, .. }, clock, waits, .. } = *cue;
        let same = |phase: &Phase| {
            (phase.span, phase.clock, phase.waits) == (span, clock, waits)
                && phase.easing == *easing
        };
        let count = self.phases.len();
        let recent = count.saturating_sub(SEARCHED_PHASES)..count;
        let index = recent.rev().find(|&index| same(&self.phases[index])).unwrap_or_else(|| {
            let easing = easing.clone();
            self.phases.push(Phase {
                clock,
                span,
                easing,
                waits,
                users: 0,
                time: 0,
                fraction: 0.0,
            });
            self.weights.push(Weight::new(0.0));
            count
        });
        self.phases[index].users += 1;
        index as u32
    }

    fn compact(&mut self) {
        let mut slots = std::mem::take(&mut self.spare);
        let paints = self.paints.drain(..).filter_map(|paint| paint.value.and(Some(paint.slot)));
        slots.extend(self.blend_slots.drain(..).chain(paints).chain(self.general.drain(..)));
        slots.retain(|&slot| slot != DEAD);
        if self.unsorted {
            slots.sort_unstable_by_key(|&slot| (self.get(slot).map(|cue| cue.rank), slot));
        }
        self.top_rank = 0;
        self.blends.clear();
        self.phases.clear();
        self.weights.clear();
        for slot in slots.drain(..) {
            if let Some(Entry { cue, .. }) = self.entries[slot as usize].take() {
                let (phase, place) = self.file(slot, &cue);
                self.entries[slot as usize] = Some(Entry { cue, phase, place });
            }
        }
        (self.spare, self.unsorted) = (slots, false);
    }
}
