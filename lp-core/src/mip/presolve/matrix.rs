//! A sparse matrix held by rows and by columns, from which any entry is removed in constant time.

use crate::sparse::{Ball, Matrix};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    /// Accurate, and not zero.
    pub(super) coefficient: Ball,
    index: u32,
    /// The place of the same entry within the line that crosses this one.
    twin: u32,
}

impl Entry {
    /// The nearest `f64` to the coefficient.
    #[inline]
    pub(super) fn value(self) -> f64 {
        self.coefficient.value()
    }

    /// The column of an entry in a row, or the row of an entry in a column.
    #[inline]
    pub(super) fn index(self) -> usize {
        self.index as usize
    }

    /// Where the entry stands within the line that crosses this one.
    #[inline]
    pub(super) fn twin(self) -> usize {
        self.twin as usize
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: usize,
    length: u32,
    capacity: u32,
}

/// All the rows or all the columns. The entries of a line are in no order.
#[derive(Debug)]
pub(super) struct LinePool {
    spans: Vec<Span>,
    entries: Vec<Entry>,
}

impl std::ops::Index<usize> for LinePool {
    type Output = [Entry];

    #[inline]
    fn index(&self, line: usize) -> &[Entry] {
        let span = self.spans[line];
        &self.entries[span.start..span.start + span.length as usize]
    }
}

impl LinePool {
    #[inline]
    pub(super) fn length(&self, line: usize) -> usize {
        self.spans[line].length as usize
    }

    #[inline]
    fn at(&mut self, line: usize, place: usize) -> &mut Entry {
        &mut self.entries[self.spans[line].start + place]
    }

    fn push(&mut self, line: usize, entry: Entry) {
        let span = &mut self.spans[line];
        if span.length == span.capacity {
            let old = span.start..span.start + span.length as usize;
            span.start = self.entries.len();
            span.capacity = span.length.saturating_mul(2).max(4);
            self.entries.extend_from_within(old);
            let end = span.start + span.capacity as usize;
            self.entries.resize(end, Entry::default());
        }
        self.entries[span.start + span.length as usize] = entry;
        span.length += 1;
    }

    /// Removes an entry from this pool alone. The line's last entry takes its place.
    #[inline]
    fn swap_remove(&mut self, line: usize, place: usize, crossing: &mut Self) {
        let span = &mut self.spans[line];
        span.length -= 1;
        if place != span.length as usize {
            let last = self.entries[span.start + span.length as usize];
            self.entries[span.start + place] = last;
            crossing.at(last.index(), last.twin()).twin = place as u32;
        }
    }

    fn clear(&mut self, line: usize, crossing: &mut Self) {
        for place in 0..self.length(line) {
            let entry = *self.at(line, place);
            crossing.swap_remove(entry.index(), entry.twin(), self);
        }
        self.spans[line].length = 0;
    }
}

#[derive(Debug)]
pub(super) struct EditableMatrix {
    pub(super) rows: LinePool,
    pub(super) columns: LinePool,
    pub(super) nonzeros: usize,
}

impl EditableMatrix {
    /// A copy of `matrix`, in which the columns that are not `kept` are empty.
    pub(super) fn new(matrix: &Matrix<'_>, rows: usize, kept: &dyn Fn(usize) -> bool) -> Self {
        let mut row_spans = vec![Span::default(); rows];
        let mut column_spans = Vec::with_capacity(matrix.lines());
        let mut by_columns = Vec::with_capacity(matrix.nonzeros());
        for (column, (indices, values)) in matrix.each_line().enumerate() {
            let start = by_columns.len();
            if kept(column) {
                by_columns.extend(indices.iter().zip(values).map(|(&index, &value)| {
                    let span = &mut row_spans[index as usize];
                    let twin = span.length;
                    span.length += 1;
                    Entry {
                        coefficient: Ball::read(value),
                        index,
                        twin,
                    }
                }));
            }
            let length = (by_columns.len() - start) as u32;
            column_spans.push(Span {
                start,
                length,
                capacity: length,
            });
        }
        let mut nonzeros = 0;
        for span in &mut row_spans {
            (span.start, span.capacity) = (nonzeros, span.length);
            nonzeros += span.length as usize;
        }
        let columns = LinePool {
            spans: column_spans,
            entries: by_columns,
        };
        let mut rows = LinePool {
            spans: row_spans,
            entries: vec![Entry::default(); nonzeros],
        };
        for column in 0..matrix.lines() {
            for (place, entry) in columns[column].iter().enumerate() {
                *rows.at(entry.index(), entry.twin()) = Entry {
                    coefficient: entry.coefficient,
                    index: column as u32,
                    twin: place as u32,
                };
            }
        }
        Self {
            rows,
            columns,
            nonzeros,
        }
    }

    /// The place of a column within a row, found along the shorter of the two.
    pub(super) fn find(&self, row: usize, column: usize) -> Option<usize> {
        let (along_row, along_column) = (&self.rows[row], &self.columns[column]);
        if along_row.len() <= along_column.len() {
            along_row.iter().position(|entry| entry.index() == column)
        } else {
            let found = along_column.iter().find(|entry| entry.index() == row);
            found.map(|entry| entry.twin())
        }
    }

    /// Zero where there is no entry.
    pub(super) fn coefficient(&self, row: usize, column: usize) -> Ball {
        let place = self.find(row, column);
        place.map_or(Ball::ZERO, |place| self.rows[row][place].coefficient)
    }

    /// Adds an entry where there is none.
    pub(super) fn insert(&mut self, row: usize, column: usize, coefficient: Ball) {
        let entry = |index: usize, twin: usize| Entry {
            coefficient,
            index: index as u32,
            twin: twin as u32,
        };
        let (in_row, in_column) = (self.rows.length(row), self.columns.length(column));
        self.rows.push(row, entry(column, in_column));
        self.columns.push(column, entry(row, in_row));
        self.nonzeros += 1;
    }

    /// Changes the entry at a place in a row. Zero removes it, and the row's last entry moves there.
    pub(super) fn set(&mut self, row: usize, place: usize, value: Ball) {
        let entry = *self.rows.at(row, place);
        if value.is_zero() {
            self.columns
                .swap_remove(entry.index(), entry.twin(), &mut self.rows);
            self.rows.swap_remove(row, place, &mut self.columns);
            self.nonzeros -= 1;
        } else {
            self.rows.at(row, place).coefficient = value;
            self.columns.at(entry.index(), entry.twin()).coefficient = value;
        }
    }

    pub(super) fn clear_row(&mut self, row: usize) {
        self.nonzeros -= self.rows.length(row);
        self.rows.clear(row, &mut self.columns);
    }

    pub(super) fn clear_column(&mut self, column: usize) {
        self.nonzeros -= self.columns.length(column);
        self.columns.clear(column, &mut self.rows);
    }
}
