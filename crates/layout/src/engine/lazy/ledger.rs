//! What a list remembers of its items: the keys and the lengths of some hundreds around its view.
//!
//! All others count at an estimate, so neither time nor memory depends on how many there are.

use std::ops::Range;

use rustc_hash::FxHashSet;

/// How many items it remembers at each side of the rows, when it has just been written. It is
/// written anew once half of those have been scrolled over.
const REACH: usize = 512;

/// The estimate before any row has been measured.
const FIRST_GUESS: f64 = 48.0;

#[derive(Clone, Debug)]
pub(super) struct Ledger {
    pub(super) count: usize,
    pub(super) columns: usize,
    pub(super) gap: f64,
    pub(super) estimate: f64,
    /// The line of the first entry.
    pub(super) first_line: usize,
    pub(super) entries: Vec<Entry>,
    /// Where each line of the entries begins, from the first, and where the next would.
    starts: Vec<f64>,
    /// By how much the lines before and after the entries were found to exceed the estimate.
    pub(super) surplus: [f64; 2],
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) key: u64,
    /// As it was last measured.
    pub(super) length: Option<f32>,
}

impl Default for Ledger {
    fn default() -> Self {
        Self {
            count: 0,
            columns: 1,
            gap: 0.0,
            estimate: FIRST_GUESS,
            first_line: 0,
            entries: Vec::new(),
            starts: vec![0.0],
            surplus: [0.0; 2],
        }
    }
}

impl Ledger {
    pub(super) fn lines(&self) -> usize {
        self.count.div_ceil(self.columns)
    }

    /// The items of some lines.
    pub(super) fn items_of(&self, lines: Range<usize>) -> Range<usize> {
        (lines.start * self.columns).min(self.count)..(lines.end * self.columns).min(self.count)
    }

    /// The lines that have entries.
    pub(super) fn known_lines(&self) -> Range<usize> {
        self.first_line..self.first_line + self.entries.len().div_ceil(self.columns)
    }

    pub(super) fn entry(&self, index: usize) -> Option<&Entry> {
        self.entries.get(index.checked_sub(self.first_line * self.columns)?)
    }

    /// Notes a length, which counts from the next [`sum_up`](Self::sum_up) on. Returns whether it
    /// is news.
    pub(super) fn note(&mut self, index: usize, length: f64) -> bool {
        let place = index.checked_sub(self.first_line * self.columns);
        let entry = place.and_then(|place| self.entries.get_mut(place));
        entry.is_some_and(|entry| entry.length.replace(length as f32) != Some(length as f32))
    }

    /// The length of each line that has entries, if any of it was measured.
    fn measured(&self) -> impl Iterator<Item = Option<f64>> {
        let longest = |line: &[Entry]| line.iter().filter_map(|it| it.length).reduce(f32::max);
        self.entries.chunks(self.columns).map(move |line| longest(line).map(f64::from))
    }

    pub(super) fn mean_length(&self) -> Option<f64> {
        let (sum, lines) = self.measured().flatten().fold((0.0, 0.0), |(s, n), l| (s + l, n + 1.0));
        (lines > 0.0).then(|| sum / lines)
    }

    pub(super) fn sum_up(&mut self) {
        self.estimate = self.estimate.round().max(1.0);
        let (mut starts, mut at) = (std::mem::take(&mut self.starts), 0.0);
        starts.truncate(1);
        starts.extend(self.measured().map(|length| {
            at += length.unwrap_or(self.estimate) + self.gap;
            at
        }));
        self.starts = starts;
    }

    /// From the start of the first line to that of this one, which may be one past the last.
    pub(super) fn start_of(&self, line: usize) -> f64 {
        let known = self.known_lines();
        // The length of `part` of the `all` lines at one side of the entries.
        let unknown = |part: usize, all: usize, surplus: f64| {
            let share = surplus * part as f64 / all.max(1) as f64;
            (part as f64 * (self.estimate + self.gap) + share).round().max(0.0)
        };
        unknown(line.min(known.start), known.start, self.surplus[0])
            + self.starts[line.clamp(known.start, known.end) - known.start]
            + unknown(line.saturating_sub(known.end), self.lines() - known.end, self.surplus[1])
    }

    /// The length of all lines.
    pub(super) fn total(&self) -> f64 {
        (self.start_of(self.lines()) - self.gap).max(0.0)
    }

    /// The last line that begins at or before a place, or else the first.
    pub(super) fn line_at(&self, place: f64) -> usize {
        let (mut low, mut high) = (0, self.lines());
        while high - low > 1 {
            let middle = low + (high - low) / 2;
            *(if self.start_of(middle) <= place { &mut low } else { &mut high }) = middle;
        }
        low
    }

    /// `lines`, and those within a share of the reach from them.
    pub(super) fn around(&self, lines: Range<usize>, divisor: usize) -> Range<usize> {
        let reach = (REACH / divisor).div_ceil(self.columns);
        lines.start.saturating_sub(reach)..(lines.end + reach).min(self.lines())
    }

    /// Sees to it that there are entries for `lines` and well beyond. Returns whether that took any
    /// change.
    pub(super) fn cover(&mut self, lines: Range<usize>, key: &mut dyn FnMut(usize) -> u64) -> bool {
        let (known, needed) = (self.known_lines(), self.around(lines.clone(), 2));
        if known.start <= needed.start && needed.end <= known.end {
            return false;
        }
        let wanted = self.around(lines, 1);
        let surplus = [0..wanted.start, wanted.end..self.lines()].map(|side| {
            let length = self.start_of(side.end) - self.start_of(side.start);
            length - side.len() as f64 * (self.estimate + self.gap)
        });
        let entry = |index| {
            self.entry(index).copied().unwrap_or_else(|| Entry { key: key(index), length: None })
        };
        let entries = self.items_of(wanted.clone()).map(entry).collect();
        self.surplus = surplus;
        self.write(wanted.start, entries);
        true
    }

    pub(super) fn write(&mut self, first_line: usize, entries: Vec<Entry>) {
        let mut seen = FxHashSet::with_capacity_and_hasher(entries.len(), Default::default());
        if let Some(Entry { key, .. }) = entries.iter().find(|entry| !seen.insert(entry.key)) {
            tracing::warn!(
                "several items of a list have the key {key}, so their rows may be mixed up"
            );
        }
        (self.first_line, self.entries) = (first_line, entries);
        self.sum_up();
    }
}
