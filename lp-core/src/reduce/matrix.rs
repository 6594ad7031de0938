//! A sparse matrix held by rows and by columns, from which any entry is removed in constant time.

use super::{Effort, Interval, Number, Reducing};
use crate::problem::Problem;
use crate::sparse::Matrix;

/// One nonzero, as its row or its column sees it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry<N = f64> {
    pub(crate) coefficient: N,
    index: u32,
    twin: u32,
}

impl<N: Number> Entry<N> {
    fn new(coefficient: N, index: usize, twin: usize) -> Self {
        Self {
            coefficient,
            index: index as u32,
            twin: twin as u32,
        }
    }

    /// The nearest `f64` to the coefficient.
    pub(crate) fn value(&self) -> f64 {
        self.coefficient.value()
    }

    /// The line that crosses this one here.
    pub(crate) fn index(&self) -> usize {
        self.index as usize
    }

    /// The place of the same nonzero within that line.
    pub(crate) fn twin(&self) -> usize {
        self.twin as usize
    }
}

#[derive(Clone, Copy, Default)]
struct Span {
    start: usize,
    length: u32,
    capacity: u32,
}

/// All the rows or all the columns. The entries of a line are in no order.
pub(crate) struct Lines<N = f64> {
    spans: Vec<Span>,
    entries: Vec<Entry<N>>,
}

impl<N> std::ops::Index<usize> for Lines<N> {
    type Output = [Entry<N>];

    #[inline]
    fn index(&self, line: usize) -> &[Entry<N>] {
        let span = self.spans[line];
        &self.entries[span.start..span.start + span.length as usize]
    }
}

impl<N: Number> Lines<N> {
    pub(crate) fn count(&self) -> usize {
        self.spans.len()
    }

    #[inline]
    pub(crate) fn length(&self, line: usize) -> usize {
        self.spans[line].length as usize
    }

    #[inline]
    fn at(&mut self, line: usize, place: usize) -> &mut Entry<N> {
        &mut self.entries[self.spans[line].start + place]
    }

    /// A line that is full moves to the end of the array.
    fn push(&mut self, line: usize, entry: Entry<N>) {
        let span = &mut self.spans[line];
        if span.length == span.capacity {
            let old = span.start..span.start + span.length as usize;
            span.start = self.entries.len();
            span.capacity = span.capacity.saturating_add(span.capacity / 2 + 2);
            self.entries.extend_from_within(old);
            (self.entries).resize(span.start + span.capacity as usize, Entry::default());
        }
        self.entries[span.start + span.length as usize] = entry;
        span.length += 1;
    }

    /// Removes an entry from this view alone. The line's last entry takes its place.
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

    /// Returns how many entries the line had.
    fn clear(&mut self, line: usize, crossing: &mut Self) -> usize {
        for place in 0..self.length(line) {
            let entry = *self.at(line, place);
            crossing.swap_remove(entry.index(), entry.twin(), self);
        }
        std::mem::take(&mut self.spans[line].length) as usize
    }
}

pub(crate) struct EditableMatrix<N = f64> {
    pub(crate) rows: Lines<N>,
    pub(crate) columns: Lines<N>,
    pub(crate) nonzeros: usize,
}

impl<N: Number> EditableMatrix<N> {
    /// A copy of a problem's matrix, in which the columns that are not `kept` are empty.
    pub(crate) fn new(
        problem: &Problem,
        kept: impl Fn(usize) -> bool,
        effort: &mut Effort,
    ) -> Reducing<Self> {
        let mut row_spans = effort.collect(problem.rows(), |_| Span::default())?;
        let mut columns = Lines {
            spans: Vec::with_capacity(problem.columns()),
            entries: Vec::with_capacity(problem.matrix.nonzeros()),
        };
        for (column, (indices, values)) in problem.matrix.each_line().enumerate() {
            let length = if kept(column) { indices.len() } else { 0 };
            effort.spend(length)?;
            columns.spans.push(Span {
                start: columns.entries.len(),
                length: length as u32,
                capacity: length as u32,
            });
            let entries = indices[..length].iter().zip(values).map(|(&row, &value)| {
                let span = &mut row_spans[row as usize];
                span.length += 1;
                Entry::new(N::read(value), row as usize, span.length as usize - 1)
            });
            columns.entries.extend(entries);
        }
        let mut nonzeros = 0;
        for span in &mut row_spans {
            (span.start, span.capacity) = (nonzeros, span.length);
            nonzeros += span.length as usize;
        }
        let mut rows = Lines {
            spans: row_spans,
            entries: effort.collect(nonzeros, |_| Entry::default())?,
        };
        for column in 0..columns.count() {
            effort.spend(columns.length(column))?;
            for (place, entry) in columns[column].iter().enumerate() {
                *rows.at(entry.index(), entry.twin()) =
                    Entry::new(entry.coefficient, column, place);
            }
        }
        Ok(Self {
            rows,
            columns,
            nonzeros,
        })
    }

    /// The place of a column within a row, found along the shorter of the two.
    pub(crate) fn find(&self, row: usize, column: usize) -> Option<usize> {
        let (along_row, along_column) = (&self.rows[row], &self.columns[column]);
        if along_row.len() <= along_column.len() {
            along_row.iter().position(|entry| entry.index() == column)
        } else {
            let found = along_column.iter().find(|entry| entry.index() == row);
            found.map(Entry::twin)
        }
    }

    /// Zero where there is no entry.
    pub(crate) fn coefficient(&self, row: usize, column: usize) -> N {
        let place = self.find(row, column);
        place.map_or(N::default(), |place| self.rows[row][place].coefficient)
    }

    /// Adds an entry where there is none.
    pub(crate) fn insert(&mut self, row: usize, column: usize, value: N) {
        let (in_row, in_column) = (self.rows.length(row), self.columns.length(column));
        self.rows.push(row, Entry::new(value, column, in_column));
        self.columns.push(column, Entry::new(value, row, in_row));
        self.nonzeros += 1;
    }

    /// Changes the entry at a place in a row. Zero removes it, and the row's last entry moves there.
    pub(crate) fn set(&mut self, row: usize, place: usize, value: N) {
        let entry = *self.rows.at(row, place);
        if value == N::default() {
            (self.columns).swap_remove(entry.index(), entry.twin(), &mut self.rows);
            self.rows.swap_remove(row, place, &mut self.columns);
            self.nonzeros -= 1;
        } else {
            self.rows.at(row, place).coefficient = value;
            self.columns.at(entry.index(), entry.twin()).coefficient = value;
        }
    }

    pub(crate) fn clear_row(&mut self, row: usize) {
        self.nonzeros -= self.rows.clear(row, &mut self.columns);
    }

    pub(crate) fn clear_column(&mut self, column: usize) {
        self.nonzeros -= self.columns.clear(column, &mut self.rows);
    }

    /// The problem of the rows and columns that are left, each with its bounds and each column with
    /// its cost. `None` if data near the ends of the floating-point range made a number overflow.
    pub(crate) fn into_problem(
        self,
        rows: impl Iterator<Item = (usize, Interval)>,
        columns: impl Iterator<Item = (usize, Interval, f64)>,
        (constant, written): (f64, impl Fn(N) -> f64),
        effort: &mut Effort,
    ) -> Reducing<Option<Problem<'static>>> {
        let [
            mut costs,
            mut lower,
            mut upper,
            mut row_lower,
            mut row_upper,
        ] = [const { Vec::new() }; 5];
        let is_usable =
            |ends: Interval| ends.lower <= ends.upper && ends.nearest(0.0).abs() < f64::MAX;
        let mut is_finite = constant.is_finite() && self.nonzeros <= u32::MAX as usize;
        // Where each column's next entry goes.
        let (mut cursors, mut starts) = (vec![0; self.columns.count()], vec![0]);
        for (column, bounds, cost) in columns {
            effort.spend(0)?;
            cursors[column] = starts[costs.len()] as usize;
            starts.push((cursors[column] + self.columns.length(column)) as u32);
            is_finite &= cost.is_finite() && is_usable(bounds);
            costs.push(cost);
            lower.push(bounds.lower + 0.0);
            upper.push(bounds.upper + 0.0);
        }
        drop(self.columns);
        // Filling from the rows leaves each column in order.
        let (mut indices, mut values) = (vec![0; self.nonzeros], vec![0.0; self.nonzeros]);
        for (row, sides) in rows {
            effort.spend(self.rows.length(row))?;
            for entry in &self.rows[row] {
                let cursor = &mut cursors[entry.index()];
                indices[*cursor] = row_lower.len() as u32;
                values[*cursor] = written(entry.coefficient);
                is_finite &= entry.value().is_finite();
                *cursor += 1;
            }
            is_finite &= is_usable(sides);
            row_lower.push(sides.lower);
            row_upper.push(sides.upper);
        }
        Ok(is_finite.then(|| Problem {
            matrix: Matrix {
                starts: starts.into(),
                indices: indices.into(),
                values: values.into(),
            },
            costs: costs.into(),
            constant,
            column_lower: lower.into(),
            column_upper: upper.into(),
            row_lower: row_lower.into(),
            row_upper: row_upper.into(),
        }))
    }
}
