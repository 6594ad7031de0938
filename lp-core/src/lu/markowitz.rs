//! Gaussian elimination of the kernel: what is left of a basis once its singletons are gone.
//!
//! Pivots are chosen by Markowitz's count with threshold pivoting. Rows and columns are numbered
//! within the kernel.

use super::Pivoting;
use super::dense::DenseTail;
use super::lines::PackedLines;
use super::pool::Pool;
use crate::control::Deadline;
use crate::sparse::{Buckets, Rhs, larger};

/// How many rows and columns the search looks at once it has a pivot.
const SEARCH_LIMIT: usize = 4;

/// Above this density, what is left is eliminated as a dense block.
const DENSE_SHARE: f64 = 0.3;

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    row: u32,
    value: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct KernelPivot {
    pub(super) row: u32,
    pub(super) column: u32,
    pub(super) value: f64,
}

/// The factors of the kernel. With fewer pivots than rows, it is singular.
#[derive(Clone, Debug, Default)]
pub(super) struct Elimination {
    pub(super) pivots: Vec<KernelPivot>,
    /// For each pivot, its column of L.
    pub(super) lower: PackedLines,
    /// For each pivot, its row of U.
    pub(super) upper: PackedLines,
    /// In multiply-adds of a solve.
    pub(super) work: usize,
}

/// The submatrix still to be eliminated: values by column, and the pattern by row.
#[derive(Clone, Debug, Default)]
pub(super) struct Kernel {
    size: usize,
    nonzeros: usize,
    columns: Pool<Entry>,
    rows: Pool<u32>,
    column_buckets: Buckets,
    row_buckets: Buckets,
    /// The largest magnitude in each column, or a negative number if it is not known.
    largest: Vec<f64>,
    /// The current pivot's multiplier for each row, and zero elsewhere.
    multipliers: Vec<f64>,
    /// The last column update that met each row.
    met: Vec<u32>,
    stamp: u32,
    pivot_row: Vec<u32>,
    tail: DenseTail,
}

impl Kernel {
    /// Starts a kernel whose rows have these numbers of entries.
    pub(super) fn reset(&mut self, row_counts: impl Iterator<Item = usize>) {
        self.columns.clear();
        self.rows.clear();
        self.largest.clear();
        (self.size, self.nonzeros, self.stamp) = (0, 0, 0);
        for count in row_counts {
            self.rows.add_list(count);
            self.size += 1;
            self.nonzeros += count;
        }
        self.multipliers.resize(self.size, 0.0);
        self.met.clear();
        self.met.resize(self.size, 0);
    }

    pub(super) fn add_column(&mut self, count: usize, entries: impl Iterator<Item = (u32, f64)>) {
        let column = self.largest.len();
        self.largest.push(-1.0);
        self.columns.add_list(count);
        for (row, value) in entries {
            self.columns.push(column, Entry { row, value });
            self.rows.push(row as usize, column as u32);
        }
    }

    /// Eliminates as far as acceptable pivots last. Returns `None` if the deadline passes.
    pub(super) fn eliminate(
        &mut self,
        pivoting: Pivoting,
        deadline: &Deadline,
        out: &mut Elimination,
    ) -> Option<()> {
        out.pivots.clear();
        out.lower.clear();
        out.upper.clear();
        out.work = 0;
        self.column_buckets.reset(self.size);
        self.row_buckets.reset(self.size);
        for index in (0..self.size).rev() {
            self.column_buckets.insert(index, self.columns.len(index));
            self.row_buckets.insert(index, self.rows.len(index));
        }
        for left in (1..=self.size).rev() {
            if left > 8 && self.nonzeros as f64 > DENSE_SHARE * (left * left) as f64 {
                return self.finish_densely(pivoting.least, deadline, out);
            }
            if left % 16 == 0 && deadline.has_passed() {
                return None;
            }
            let Some(pivot) = self.find_pivot(left, pivoting) else {
                break;
            };
            self.pivot_on(pivot, out);
        }
        Some(())
    }

    fn find_pivot(&mut self, left: usize, pivoting: Pivoting) -> Option<KernelPivot> {
        let Self {
            columns,
            rows,
            largest,
            ..
        } = self;
        let mut least_acceptable = |column: usize| {
            if largest[column] < 0.0 {
                largest[column] = columns
                    .list(column)
                    .iter()
                    .fold(0.0, |most, entry| larger(most, entry.value.abs()));
            }
            larger(pivoting.threshold * largest[column], pivoting.least)
        };
        let mut best: Option<KernelPivot> = None;
        let mut best_fill = usize::MAX;
        let mut searched = 0;
        for count in 1..=left {
            for column in self.column_buckets.with_count(count) {
                let least = least_acceptable(column);
                for &Entry { row, value } in columns.list(column) {
                    let fill = (count - 1) * (rows.len(row as usize) - 1);
                    let better = fill < best_fill
                        || fill == best_fill
                            && best.is_some_and(|best| value.abs() > best.value.abs());
                    if better && value.abs() >= least {
                        (best, best_fill) = (
                            Some(KernelPivot {
                                row,
                                column: column as u32,
                                value,
                            }),
                            fill,
                        );
                    }
                }
                searched += 1;
                if best_fill <= (count - 1) * (count - 1)
                    || best.is_some() && searched >= SEARCH_LIMIT
                {
                    return best;
                }
            }
            for row in self.row_buckets.with_count(count) {
                for &column in rows.list(row) {
                    let entries = columns.list(column as usize);
                    let fill = (count - 1) * (entries.len() - 1);
                    if fill < best_fill
                        && let Some(&Entry { row, value }) =
                            entries.iter().find(|entry| entry.row as usize == row)
                        && value.abs() >= least_acceptable(column as usize)
                    {
                        (best, best_fill) = (Some(KernelPivot { row, column, value }), fill);
                    }
                }
                searched += 1;
                if best_fill <= count * (count - 1) || best.is_some() && searched >= SEARCH_LIMIT {
                    return best;
                }
            }
        }
        best
    }

    fn pivot_on(&mut self, pivot: KernelPivot, out: &mut Elimination) {
        let (row, column) = (pivot.row as usize, pivot.column as usize);
        self.column_buckets.remove(column);
        let inverse = 1.0 / pivot.value;
        for entry in self.columns.list(column) {
            self.row_buckets.remove(entry.row as usize);
            self.rows
                .take(entry.row as usize, |&other| other == pivot.column);
            if entry.row != pivot.row {
                self.multipliers[entry.row as usize] = entry.value * inverse;
                out.lower.push(entry.row, entry.value * inverse);
            }
        }
        out.lower.end_line();
        self.nonzeros -= self.columns.len(column) + self.rows.len(row);
        self.columns.empty(column);

        let pivot_column = out.lower.line(out.pivots.len());
        self.pivot_row.clear();
        self.pivot_row.extend_from_slice(self.rows.list(row));
        self.rows.empty(row);
        for place in 0..self.pivot_row.len() {
            let other = self.pivot_row[place] as usize;
            let value = self
                .columns
                .take(other, |entry| entry.row == pivot.row)
                .value;
            out.upper.push(other as u32, value);
            if !pivot_column.0.is_empty() {
                self.subtract(other, value, pivot_column);
            }
            out.work += 20 + 2 * (self.columns.len(other) + pivot_column.0.len());
            self.largest[other] = -1.0;
            self.column_buckets.remove(other);
            self.column_buckets.insert(other, self.columns.len(other));
        }
        out.upper.end_line();

        for &other in pivot_column.0 {
            self.multipliers[other as usize] = 0.0;
            self.row_buckets
                .insert(other as usize, self.rows.len(other as usize));
        }
        out.work += 60 + 20 * pivot_column.0.len();
        out.pivots.push(pivot);
    }

    /// Subtracts `factor` times the multipliers from a column.
    #[inline]
    fn subtract(&mut self, column: usize, factor: f64, (rows, multipliers): (&[u32], &[f64])) {
        self.stamp += 1;
        let mut cancelled = 0;
        for entry in self.columns.list_mut(column) {
            entry.value -= factor * self.multipliers[entry.row as usize];
            self.met[entry.row as usize] = self.stamp;
            cancelled += usize::from(!entry.value.matters());
        }
        for _ in 0..cancelled {
            let row = self
                .columns
                .take(column, |entry| !entry.value.matters())
                .row;
            self.rows
                .take(row as usize, |&other| other as usize == column);
            self.nonzeros -= 1;
            // A multiplier can underflow to zero.
            if self.multipliers[row as usize] == 0.0 && !rows.contains(&row) {
                // The entry was noise from the start, and its row is still in a bucket.
                self.row_buckets.remove(row as usize);
                self.row_buckets
                    .insert(row as usize, self.rows.len(row as usize));
            }
        }
        for (&row, &multiplier) in rows.iter().zip(multipliers) {
            if self.met[row as usize] != self.stamp {
                self.columns.push(
                    column,
                    Entry {
                        row,
                        value: -factor * multiplier,
                    },
                );
                self.rows.push(row as usize, column as u32);
                self.nonzeros += 1;
            }
        }
    }

    fn finish_densely(
        &mut self,
        least: f64,
        deadline: &Deadline,
        out: &mut Elimination,
    ) -> Option<()> {
        let left = self.size - out.pivots.len();
        let rows = (1..=left).flat_map(|count| self.row_buckets.with_count(count));
        let columns = (1..=left).flat_map(|count| self.column_buckets.with_count(count));
        self.tail.load(self.size, rows, columns, |column| {
            self.columns
                .list(column)
                .iter()
                .map(|entry| (entry.row, entry.value))
        });
        self.tail.eliminate(least, deadline, out)
    }
}
