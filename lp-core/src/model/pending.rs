//! Coefficients that were written row by row, and their merge into the column-major matrix.

use std::ops::Range;

use crate::sparse::{Matrix, sort_by_rank};

/// A merge works on about this many entries at a time, which fit in a second-level cache.
const BLOCK_ENTRIES: usize = 1 << 15;
/// Each block visits every run, so it should find about this many entries in one.
const VISIT_ENTRIES: usize = 16;

/// One coefficient. Packing it makes a third less memory to write and to read back.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub struct Entry {
    pub(crate) column: u32,
    pub(crate) value: f64,
}

/// Coefficients of one row.
#[derive(Clone, Copy, Debug)]
struct Run {
    row: u32,
    /// The place of the first in `entries`.
    begin: u32,
    len: u32,
    /// Unless this is zero, only the first is stored. The rest have its value, at columns this far
    /// apart, as a plain sum along any axis of a family does.
    step: u32,
}

/// Runs of coefficients in the order written. Repeats and zeros are allowed.
#[derive(Clone, Debug, Default)]
pub struct PendingRows {
    /// Those of the runs, and then those of the statement that is being written.
    pub(crate) entries: Vec<Entry>,
    runs: Vec<Run>,
    /// How many of `entries` are in runs.
    closed: usize,
    /// How many coefficients the runs stand for.
    len: usize,
    /// Whether the columns fail to rise within some run.
    shuffled: bool,
    /// Whether there may be a zero, a repeat, or a row out of order.
    untidy: bool,
}

impl PendingRows {
    /// The number of coefficients in finished rows.
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn push(&mut self, column: u32, value: f64) {
        self.entries.push(Entry { column, value });
    }

    /// The entries that are in no run yet.
    #[inline]
    pub(crate) fn open(&mut self) -> &mut [Entry] {
        &mut self.entries[self.closed..]
    }

    /// Removes the entries that are in no run yet.
    pub(crate) fn take_open(&mut self) -> impl Iterator<Item = Entry> {
        self.entries.drain(self.closed..)
    }

    /// Assigns the open entries to `row`, and looks them over while they are cached.
    pub(crate) fn end_row(&mut self, row: usize) {
        let row = row as u32;
        self.untidy |= self.runs.last().is_some_and(|run| run.row >= row);
        let end = self.entries.len();
        if let Some(step) = even_step(self.open()) {
            self.close(row, end, step);
            self.entries.truncate(self.closed);
            return;
        }
        let mut least = 0;
        for place in self.closed..end {
            let Entry { column, value } = self.entries[place];
            if u64::from(column) < least || value == 0.0 {
                self.untidy = true;
                // A row of several rising stretches becomes several runs, as long as they are few.
                if self.runs.len() <= end / VISIT_ENTRIES {
                    self.close(row, place, 0);
                } else {
                    self.shuffled = true;
                }
            }
            least = u64::from(column) + 1;
        }
        self.close(row, end, 0);
    }

    fn close(&mut self, row: u32, end: usize, step: u32) {
        // Only a model that is refused for its size overflows these.
        let (begin, len) = (self.closed as u32, (end - self.closed) as u32);
        self.runs.push(Run {
            row,
            begin,
            len,
            step,
        });
        self.len += end - self.closed;
        self.closed = if step == 0 { end } else { self.closed + 1 };
    }

    pub(super) fn append(&mut self, other: Self) {
        let offset = self.closed as u32;
        let moved = |run: Run| Run {
            begin: run.begin.wrapping_add(offset),
            ..run
        };
        self.runs.extend(other.runs.into_iter().map(moved));
        self.entries.extend(other.entries);
        self.closed += other.closed;
        self.len += other.len;
        self.shuffled |= other.shuffled;
        self.untidy = true;
    }

    /// Visits the row, column and value of every coefficient in a finished row.
    pub(super) fn for_each(&self, mut visit: impl FnMut(u32, u32, f64)) {
        for &run in &self.runs {
            self.visit(run, 0, u32::MAX as usize, |column, value| {
                visit(run.row, column as u32, value);
            });
        }
    }

    /// Visits a run's entries from the one after the first `done` until column `end`, and returns
    /// how many are then done.
    #[inline]
    fn visit(&self, run: Run, done: u32, end: usize, mut visit: impl FnMut(usize, f64)) -> u32 {
        let stored = &self.entries[run.begin as usize..];
        if run.step == 0 {
            let rest = stored[done as usize..run.len as usize].iter();
            return rest.take_while(|entry| (entry.column as usize) < end).fold(
                done,
                |done, entry| {
                    visit(entry.column as usize, entry.value);
                    done + 1
                },
            );
        }
        let (first, value) = (stored[0].column, stored[0].value);
        let reached = (end as u32)
            .saturating_sub(first)
            .div_ceil(run.step)
            .min(run.len);
        (done..reached).for_each(|place| visit((first + place * run.step) as usize, value));
        reached
    }

    /// `matrix` plus these coefficients, with `width` columns, in time linear in the result.
    ///
    /// Long rows are transposed one block of columns at a time. Scattering each row over the whole
    /// result would miss the cache at every entry.
    pub(super) fn merged_with(&self, matrix: &Matrix, width: usize) -> Matrix<'static> {
        let total = matrix.nonzeros() + self.len();
        let mut merge = Merge {
            old: matrix,
            copied: 0,
            starts: Vec::with_capacity(width + 1),
            indices: Vec::with_capacity(total),
            values: Vec::with_capacity(total),
        };
        merge.starts.push(0);
        let most_blocks = if self.shuffled {
            1
        } else {
            self.len() / (VISIT_ENTRIES * self.runs.len()).max(1)
        };
        let block_width = width
            .div_ceil((total / BLOCK_ENTRIES).min(most_blocks).max(1))
            .max(1);
        let mut done = vec![0; self.runs.len()];

        for first in (0..width).step_by(block_width) {
            let block = first..width.min(first + block_width);
            // A column's slot is first the count of its new entries, then the place for the next
            // of them, and so ends as the start of the next column.
            merge.starts.resize(block.end + 1, 0);
            let counts = &mut merge.starts[1..];
            for (&run, &done) in self.runs.iter().zip(&done) {
                self.visit(run, done, block.end, |column, _| counts[column] += 1);
            }
            merge.make_room(block.clone());
            let (places, indices, values) = (
                &mut merge.starts[1..],
                &mut merge.indices[..],
                &mut merge.values[..],
            );
            for (&run, done) in self.runs.iter().zip(&mut done) {
                *done = self.visit(run, *done, block.end, |column, value| {
                    let place = places[column] as usize;
                    places[column] += 1;
                    (indices[place], values[place]) = (run.row, value);
                });
            }
        }
        let mut merged = Matrix {
            starts: merge.starts.into(),
            indices: merge.indices.into(),
            values: merge.values.into(),
        };
        if self.untidy || matrix.nonzeros() > 0 {
            tidy(&mut merged);
        }
        merged
    }
}

/// The distance between the columns, if it is constant and positive and the values are all one
/// nonzero number.
fn even_step(entries: &[Entry]) -> Option<u32> {
    let [first, second, ..] = *entries else {
        return None;
    };
    let step = second
        .column
        .checked_sub(first.column)
        .filter(|&step| step > 0 && first.value != 0.0)?;
    let goes_on = |pair: &[Entry]| {
        pair[0].column.checked_add(step) == Some(pair[1].column) && pair[1].value == first.value
    };
    entries.windows(2).all(goes_on).then_some(step)
}

/// The result of a merge, as far as it has got.
struct Merge<'a> {
    old: &'a Matrix<'a>,
    /// How many of the old entries are in the result.
    copied: usize,
    starts: Vec<u32>,
    indices: Vec<u32>,
    values: Vec<f64>,
}

impl Merge<'_> {
    /// Copies the old entries of a block, leaves a gap after each column for its new ones, and
    /// turns each count in `starts` into the place of that gap.
    fn make_room(&mut self, block: Range<usize>) {
        let first_new = self.old.lines().clamp(block.start, block.end);
        for column in block.start..first_new {
            let (end, count) = (
                self.old.starts[column + 1] as usize,
                self.starts[column + 1],
            );
            self.starts[column + 1] = (self.values.len() + end - self.copied) as u32;
            // Columns with nothing new are copied many at a time.
            if count > 0 || column + 1 == first_new {
                self.indices
                    .extend_from_slice(&self.old.indices[self.copied..end]);
                self.values
                    .extend_from_slice(&self.old.values[self.copied..end]);
                self.copied = end;
                self.resize(self.values.len() + count as usize);
            }
        }
        let mut next = self.values.len() as u32;
        for slot in &mut self.starts[first_new + 1..] {
            next += std::mem::replace(slot, next);
        }
        self.resize(next as usize);
    }

    fn resize(&mut self, len: usize) {
        self.indices.resize(len, 0);
        self.values.resize(len, 0.0);
    }
}

/// Sorts each column, adds up its repeats in the order written, and drops its zeros.
pub(crate) fn tidy(matrix: &mut Matrix) {
    if is_tidy(matrix) {
        return;
    }
    let starts = matrix.starts.to_mut();
    let (indices, values) = (matrix.indices.to_mut(), matrix.values.to_mut());
    let mut entries = Vec::new();
    let (mut begin, mut kept) = (0, 0);
    for end in &mut starts[1..] {
        entries.clear();
        entries.extend((begin..*end as usize).map(|slot| (indices[slot], values[slot])));
        for (row, value) in totals(&mut entries) {
            (indices[kept], values[kept]) = (row, value);
            kept += 1;
        }
        begin = std::mem::replace(end, kept as u32) as usize;
    }
    indices.truncate(kept);
    values.truncate(kept);
}

/// The nonzero total of each index, in rising order.
pub(super) fn totals(entries: &mut [(u32, f64)]) -> impl Iterator<Item = (u32, f64)> {
    sort_by_rank(entries, |&(index, _)| index.into());
    entries
        .chunk_by(|a, b| a.0 == b.0)
        .map(|repeats| (repeats[0].0, repeats.iter().map(|entry| entry.1).sum()))
        .filter(|&(_, total)| total != 0.0)
}

fn is_tidy(matrix: &Matrix) -> bool {
    let (indices, starts) = (&*matrix.indices, &*matrix.starts);
    // Counting has no branch to mispredict: the columns rise if the indices fall only between them.
    let falls = indices.windows(2).filter(|pair| pair[0] >= pair[1]).count();
    let falls_between = starts.windows(2).filter(|span| {
        let start = span[0] as usize;
        0 < start && span[0] < span[1] && indices[start - 1] >= indices[start]
    });
    falls == falls_between.count() && !matrix.values.contains(&0.0)
}
