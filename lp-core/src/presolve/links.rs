//! A sparse matrix that can be edited, held by rows and by columns at once.
//!
//! Every entry knows where its twin in the other view is, so removing one takes constant time
//! however long its row and column are. Lines are contiguous and in no particular order.

use super::effort::{Effort, Interruption};
use super::tolerance::{ERODED_COEFFICIENT, VANISHED_COEFFICIENT};
use crate::sparse::Matrix;

/// One nonzero, as its row or its column sees it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    index: u32,
    /// The position of the same nonzero in the other view.
    twin: u32,
    pub(super) value: f64,
}

impl Entry {
    /// The line that crosses this one here.
    #[inline]
    pub(super) fn index(&self) -> usize {
        self.index as usize
    }
}

#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    length: u32,
    capacity: u32,
}

/// All the rows, or all the columns.
pub(super) struct LinkedLines {
    spans: Vec<Span>,
    entries: Vec<Entry>,
}

impl LinkedLines {
    #[inline]
    pub(super) fn line(&self, line: usize) -> &[Entry] {
        let Span { start, length, .. } = self.spans[line];
        &self.entries[start as usize..start as usize + length as usize]
    }

    #[inline]
    pub(super) fn length(&self, line: usize) -> usize {
        self.spans[line].length as usize
    }

    /// Takes the entry at `position` out of `line`, and leaves its twin to the caller.
    #[inline]
    fn unlink(&mut self, crossing: &mut LinkedLines, line: usize, position: u32) {
        let span = &mut self.spans[line];
        span.length -= 1;
        let last = span.start + span.length;
        if last != position {
            let moved = self.entries[last as usize];
            self.entries[position as usize] = moved;
            crossing.entries[moved.twin as usize].twin = position;
        }
    }

    /// Empties `line`, showing each entry to `visit`.
    #[inline]
    fn clear(
        &mut self,
        crossing: &mut LinkedLines,
        line: usize,
        mut visit: impl FnMut(usize, f64),
    ) {
        let Span { start, length, .. } = self.spans[line];
        for position in start..start + length {
            let entry = self.entries[position as usize];
            crossing.unlink(self, entry.index(), entry.twin);
            visit(entry.index(), entry.value);
        }
        self.spans[line].length = 0;
    }

    /// The position of a new last entry of `line`, which moves to the end of the array if full.
    #[inline]
    fn grow(&mut self, crossing: &mut LinkedLines, line: usize) -> u32 {
        let span = &mut self.spans[line];
        if span.length == span.capacity {
            let (old, new) = (span.start as usize, self.entries.len());
            span.start = new as u32;
            span.capacity += span.capacity / 2 + 2;
            self.entries
                .extend_from_within(old..old + span.length as usize);
            for (entry, position) in self.entries[new..].iter().zip(span.start..) {
                crossing.entries[entry.twin as usize].twin = position;
            }
            self.entries
                .resize(new + span.capacity as usize, Entry::default());
        }
        span.length += 1;
        span.start + span.length - 1
    }

    /// The entries in all the lines that `vector` has a component for.
    fn total_length(&self, vector: &[(u32, f64)]) -> usize {
        vector
            .iter()
            .map(|&(line, _)| self.length(line as usize))
            .sum()
    }
}

/// The matrix.
pub(super) struct Links {
    pub(super) rows: LinkedLines,
    pub(super) columns: LinkedLines,
    /// For each index, one more than its place in the vector being scattered, or else zero.
    places: Vec<u32>,
    /// For each place in that vector, the last line found to have its index.
    met: Vec<u32>,
}

/// A matrix of rank one: a column times a row, each as (index, value) pairs.
#[derive(Default)]
pub(super) struct Product {
    pub(super) column: Vec<(u32, f64)>,
    pub(super) row: Vec<(u32, f64)>,
}

impl Links {
    /// The most entries that a view holds, which leaves 32-bit positions room for one more update.
    pub(super) const CAPACITY: usize = 1 << 29;

    pub(super) fn new(
        matrix: &Matrix,
        height: usize,
        effort: &mut Effort,
    ) -> Result<Self, Interruption> {
        let mut row_spans = effort.collect(height, |_| Span::default())?;
        let mut column_entries = effort.collect(matrix.nonzeros(), |position| {
            let index = matrix.indices[position];
            row_spans[index as usize].capacity += 1;
            Entry {
                index,
                twin: 0,
                value: matrix.values[position],
            }
        })?;
        let mut start = 0;
        for span in &mut row_spans {
            span.start = start;
            start += span.capacity;
        }
        let mut row_entries = effort.collect(matrix.nonzeros(), |_| Entry::default())?;
        let mut column_spans = Vec::with_capacity(matrix.lines());
        for (column, ends) in matrix.starts.windows(2).enumerate() {
            let length = ends[1] - ends[0];
            effort.spend(length as usize)?;
            column_spans.push(Span {
                start: ends[0],
                length,
                capacity: length,
            });
            for position in ends[0]..ends[1] {
                let entry = &mut column_entries[position as usize];
                let span = &mut row_spans[entry.index()];
                entry.twin = span.start + span.length;
                span.length += 1;
                row_entries[entry.twin as usize] = Entry {
                    index: column as u32,
                    twin: position,
                    value: entry.value,
                };
            }
        }
        Ok(Self {
            rows: LinkedLines {
                spans: row_spans,
                entries: row_entries,
            },
            columns: LinkedLines {
                spans: column_spans,
                entries: column_entries,
            },
            places: vec![0; height.max(matrix.lines())],
            met: Vec::new(),
        })
    }

    /// Empties a row, showing each column and coefficient to `visit`.
    #[inline]
    pub(super) fn clear_row(&mut self, row: usize, visit: impl FnMut(usize, f64)) {
        self.rows.clear(&mut self.columns, row, visit);
    }

    /// Empties a column, showing each row and coefficient to `visit`.
    #[inline]
    pub(super) fn clear_column(&mut self, column: usize, visit: impl FnMut(usize, f64)) {
        self.columns.clear(&mut self.rows, column, visit);
    }

    pub(super) fn is_full(&self) -> bool {
        self.rows.entries.len().max(self.columns.entries.len()) > Self::CAPACITY
    }

    /// The entries to be searched for those that `product` falls on, by rows and by columns.
    fn search_lengths(&self, product: &Product) -> (usize, usize) {
        (
            self.rows.total_length(&product.column),
            self.columns.total_length(&product.row),
        )
    }

    /// The entries that [`Self::overlap`] and [`Self::subtract`] each search.
    pub(super) fn search_length(&self, product: &Product) -> usize {
        let (by_rows, by_columns) = self.search_lengths(product);
        by_rows.min(by_columns)
    }

    /// How many entries of `product` fall on entries of the matrix. `None` if subtracting it would
    /// cancel most of an entry's digits, and leave the rest.
    pub(super) fn overlap(&mut self, product: &Product) -> Option<usize> {
        if product.row.is_empty() || product.column.is_empty() {
            return Some(0);
        }
        let (mut overlap, mut erodes) = (0, false);
        self.sweep(product, |sweep, line, factor| {
            for entry in sweep.lines.line(line) {
                if let Some(place) = (sweep.places[entry.index()] as usize).checked_sub(1) {
                    let left = (entry.value - factor * sweep.vector[place].1).abs();
                    let old = entry.value.abs();
                    erodes |= left < ERODED_COEFFICIENT * old && left > VANISHED_COEFFICIENT * old;
                    overlap += 1;
                }
            }
        });
        (!erodes).then_some(overlap)
    }

    /// Subtracts `product` from the matrix.
    pub(super) fn subtract(&mut self, product: &Product) {
        self.sweep(product, |sweep, line, factor| sweep.subtract(line, factor));
    }

    /// Scatters one factor of `product` and visits the lines of the other, whichever is cheaper.
    fn sweep(&mut self, product: &Product, mut visit: impl FnMut(&mut Sweep, usize, f64)) {
        let (by_rows, by_columns) = self.search_lengths(product);
        let (rows, columns) = (&mut self.rows, &mut self.columns);
        let (lines, crossing, factors, vector) = if by_rows <= by_columns {
            (rows, columns, &product.column, &product.row)
        } else {
            (columns, rows, &product.row, &product.column)
        };
        for (&(index, _), place) in vector.iter().zip(1..) {
            self.places[index as usize] = place;
        }
        self.met.clear();
        self.met.resize(vector.len(), u32::MAX);
        let mut sweep = Sweep {
            lines,
            crossing,
            vector,
            places: &self.places,
            met: &mut self.met,
        };
        for &(line, factor) in factors {
            visit(&mut sweep, line as usize, factor);
        }
        for &(index, _) in vector {
            self.places[index as usize] = 0;
        }
    }
}

/// One view of the matrix, with a scattered vector that runs along its lines.
struct Sweep<'a> {
    lines: &'a mut LinkedLines,
    crossing: &'a mut LinkedLines,
    vector: &'a [(u32, f64)],
    places: &'a [u32],
    met: &'a mut [u32],
}

impl Sweep<'_> {
    /// Subtracts `factor` times the vector from `line`.
    fn subtract(&mut self, line: usize, factor: f64) {
        let Span { start, length, .. } = self.lines.spans[line];
        // Backwards, so that an entry moved into a gap has already been seen.
        for position in (start..start + length).rev() {
            let entry = self.lines.entries[position as usize];
            let Some(place) = (self.places[entry.index()] as usize).checked_sub(1) else {
                continue;
            };
            self.met[place] = line as u32;
            let value = entry.value - factor * self.vector[place].1;
            if value.abs() <= VANISHED_COEFFICIENT * entry.value.abs() {
                self.crossing.unlink(self.lines, entry.index(), entry.twin);
                self.lines.unlink(self.crossing, line, position);
            } else {
                self.lines.entries[position as usize].value = value;
                self.crossing.entries[entry.twin as usize].value = value;
            }
        }
        for (&(index, component), &met) in self.vector.iter().zip(self.met.iter()) {
            if met != line as u32 {
                let value = -factor * component;
                let position = self.lines.grow(self.crossing, line);
                let twin = self.crossing.grow(self.lines, index as usize);
                self.lines.entries[position as usize] = Entry { index, twin, value };
                self.crossing.entries[twin as usize] = Entry {
                    index: line as u32,
                    twin: position,
                    value,
                };
            }
        }
    }
}
