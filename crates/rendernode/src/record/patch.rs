//! The part of a picture that differs from the one before.

use std::ops::Range;

use crate::compositor::Picture;

pub(super) type Pixel = [u8; 4];

/// At least one pixel, since neither format has empty frames.
pub(super) struct Patch<'a> {
    picture: &'a Picture,
    before: Option<&'a Picture>,
    pub(super) columns: Range<usize>,
    pub(super) rows: Range<usize>,
}

fn row(picture: &Picture, y: usize) -> &[Pixel] {
    let width = picture.width() as usize;
    &picture.rgba().as_chunks().0[y * width..][..width]
}

impl<'a> Patch<'a> {
    pub(super) fn whole(picture: &'a Picture) -> Self {
        let (columns, rows) = (0..picture.width() as usize, 0..picture.height() as usize);
        Self { picture, before: None, columns, rows }
    }

    pub(super) fn between(before: &'a Picture, picture: &'a Picture) -> Self {
        let changes = (0..picture.height() as usize).filter_map(|y| {
            let (old, new) = (row(before, y), row(picture, y));
            let differs = || old.iter().zip(new).map(|(old, new)| old != new);
            (old != new).then_some(())?;
            Some((
                differs().position(|differs| differs)?..differs().rposition(|differs| differs)? + 1,
                y..y + 1,
            ))
        });
        let (columns, rows) = changes
            .reduce(|(all, above), (columns, row)| {
                (all.start.min(columns.start)..all.end.max(columns.end), above.start..row.end)
            })
            .unwrap_or((0..1, 0..1));
        Self { picture, before: Some(before), columns, rows }
    }

    /// Each pixel, row by row, and whether it has changed.
    pub(super) fn pixels(&self) -> impl Iterator<Item = (Pixel, bool)> {
        self.rows.clone().flat_map(move |y| {
            let (old, new) = (self.before.map(|before| row(before, y)), row(self.picture, y));
            self.columns.clone().map(move |x| (new[x], old.is_none_or(|old| old[x] != new[x])))
        })
    }
}
