//! Samples all tracks for a time. The app side and the render side each have one.
//!
//! Tracks with the same clock, span and curve share a *phase*, whose curve is evaluated once. Most
//! tracks are a plain blend of one or two numbers: those are copied into 32-byte records, which one
//! flat loop runs through. A removed track leaves a dead record, and the records are laid out anew
//! when half of them are dead, so every edit takes constant time on average.

use std::time::Duration;

use rendernode_tree::{Lanes, NarrowKey, NodeId, PropertyKey, RenderTree, Tree};

use crate::blend::Weight;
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
    pub(crate) fn value(&self, time: Nanos) -> Option<Lanes> {
        let silent = self.waits && time < self.track.span.start;
        (!silent).then(|| self.track.value(time, self.clock.comes_back_to(time)))
    }
}

/// Where samples go. A value that the tree refuses, such as a NaN from a user's curve, is not shown.
pub(crate) trait Screen {
    fn show_one(&mut self, node: NodeId, key: PropertyKey, value: Lanes);
    fn show_many(&mut self, values: impl Iterator<Item = (NodeId, NarrowKey, [f32; 2])>);
}

macro_rules! screens {
    ($($tree:ty),*) => {$(
        impl Screen for $tree {
            #[inline]
            fn show_one(&mut self, node: NodeId, key: PropertyKey, value: Lanes) {
                _ = self.show(node, key, value);
            }

            #[inline]
            fn show_many(&mut self, values: impl Iterator<Item = (NodeId, NarrowKey, [f32; 2])>) {
                self.show_all(values);
            }
        }
    )*};
}

screens!(Tree, RenderTree);

/// The work of one pass over the tracks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TickStats {
    /// Tracks that were sampled.
    pub tracks: usize,
    /// Those among them that needed more than a plain blend of one or two numbers.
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
    /// The slot of each of `blends`.
    blend_slots: Vec<u32>,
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
    Blend(u32),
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
struct Blend {
    node: NodeId,
    /// Both ends of the first lane, then both of the last.
    ends: [[f32; 2]; 2],
    key: NarrowKey,
    phase: u16,
}

const _: () = assert!(size_of::<Blend>() == 32);

const DEAD: u32 = u32::MAX;
/// Tracks that share a phase are nearly always started together, so only the newest are searched.
const SEARCHED_PHASES: usize = 16;

impl Sampler {
    #[inline]
    pub(crate) fn get(&self, slot: u32) -> Option<&Cue> {
        Some(&self.entries.get(slot as usize)?.as_ref()?.cue)
    }

    /// Fills a slot that is empty.
    pub(crate) fn put(&mut self, slot: u32, cue: Cue) {
        if self.blends.len() + self.general.len() > 2 * self.live + 16 {
            self.compact();
        }
        if self.entries.len() <= slot as usize {
            self.entries.resize_with(slot as usize + 1, || None);
        }
        let (phase, place) = self.file(slot, &cue);
        self.entries[slot as usize] = Some(Entry { cue, phase, place });
        self.live += 1;
    }

    pub(crate) fn take(&mut self, slot: u32) -> Option<Cue> {
        let Entry { cue, phase, place } = self.entries.get_mut(slot as usize)?.take()?;
        self.phases[phase as usize].users -= 1;
        match place {
            Place::Blend(index) => {
                self.blends[index as usize].ends = [[f32::NAN; 2]; 2];
                self.blend_slots[index as usize] = DEAD;
            }
            Place::General(index) => self.general[index as usize] = DEAD,
        }
        self.live -= 1;
        Some(cue)
    }

    /// The slots of the tracks whose node passes a test.
    pub(crate) fn slots_where(&self, test: impl Fn(NodeId) -> bool) -> Vec<u32> {
        let blends = self.blends.iter().zip(&self.blend_slots).map(|(b, &slot)| (b.node, slot));
        let general =
            self.general.iter().filter_map(|&slot| Some((self.get(slot)?.track.node, slot)));
        let found = blends.chain(general).filter(|&(node, slot)| slot != DEAD && test(node));
        found.map(|(_, slot)| slot).collect()
    }

    /// Writes every track's value at `now`. Returns the work done, and when one next changes.
    pub(crate) fn sample(
        &mut self,
        now: Duration,
        screen: &mut impl Screen,
    ) -> (TickStats, Option<Duration>) {
        if self.unsorted || self.blends.len() + self.general.len() > 2 * self.live {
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

        let weights = &self.weights[..];
        screen.show_many(self.blends.iter().map(|blend| {
            let weight = weights[usize::from(blend.phase)];
            (blend.node, blend.key, [weight.mix(blend.ends[0]), weight.mix(blend.ends[1])])
        }));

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

    fn file(&mut self, slot: u32, cue: &Cue) -> (u32, Place) {
        let (phase, track) = (self.phase_of(cue), &cue.track);
        let plain = track.course.is_none() && track.drift.is_none() && cue.rank == 0;
        if let (true, Some(key), Ok(short)) = (plain, track.key.narrow(), u16::try_from(phase)) {
            let lanes = [0, track.key.kind().lanes() - 1];
            let ends = lanes.map(|lane| [track.ends[0][lane], track.ends[1][lane]]);
            self.blends.push(Blend { node: track.node, ends, key, phase: short });
            self.blend_slots.push(slot);
            return (phase, Place::Blend(self.blends.len() as u32 - 1));
        }
        self.unsorted |= cue.rank < self.top_rank;
        self.top_rank = self.top_rank.max(cue.rank);
        self.general.push(slot);
        (phase, Place::General(self.general.len() as u32 - 1))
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
        slots.extend(self.blend_slots.drain(..).chain(self.general.drain(..)));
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
