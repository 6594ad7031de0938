//! The product of a row vector with the columns that may enter.

use super::{Freedom, RowCopy};
use crate::sparse::{Matrix, Packed, Rhs, RhsPair, dot, vectorized};

/// What starting on a column costs, in multiply-adds: mostly a mispredicted end of its loop.
const COLUMN_OVERHEAD: usize = 8;

/// A row of the tableau, and the workspace to compute it.
#[derive(Clone, Debug)]
pub(crate) struct PivotRow<T = RhsPair> {
    /// For each variable that can move and has a nonzero in the row, in order: that entry (ā_rj),
    /// and the product of its column with any second right-hand side. Some fixed variables may be
    /// listed too.
    pub(crate) entries: Packed<T>,
    /// About how many multiply-adds the last product took.
    pub(crate) work: usize,
    /// What it would have taken with the first right-hand side alone.
    pub(super) first_rhs_work: usize,
    /// How many of the last multipliers were nonzero in the first right-hand side.
    pub(super) first_rhs_rows: usize,
    rows: usize,
    /// By variable; all zero between products.
    sums: Vec<T>,
    marks: Vec<u64>,
    /// By row; all zero between products.
    multipliers: Vec<T>,
}

impl<T: Rhs> PivotRow<T> {
    /// It takes its memory when it is first used.
    pub(crate) fn new(rows: usize) -> Self {
        Self {
            entries: Packed::default(),
            work: 0,
            first_rhs_work: 0,
            first_rhs_rows: 0,
            rows,
            sums: Vec::new(),
            marks: Vec::new(),
            multipliers: Vec::new(),
        }
    }

    pub(crate) fn compute(
        &mut self,
        matrix: &Matrix<'_>,
        rows: &mut RowCopy,
        freedom: &[Freedom],
        multipliers: &Packed<T>,
    ) {
        if self.marks.is_empty() {
            self.entries = Packed::with_capacity(freedom.len());
            self.marks = vec![0; freedom.len() / 64 + 1];
            self.multipliers = vec![T::default(); self.rows];
        }
        if !rows.prepare(matrix, self.rows, freedom) {
            return self.by_columns(matrix, freedom, multipliers);
        }
        self.sums.resize(freedom.len(), T::default());
        let (mut first_rhs, mut both_rhs, mut first_rhs_rows) = (0, 0, 0);
        for (row, multiplier) in multipliers.iter() {
            both_rhs += rows.len(row);
            first_rhs_rows += usize::from(multiplier.first().matters());
            first_rhs += rows.len(row) * usize::from(multiplier.first().matters());
        }
        rows.charge(both_rhs);
        let column_work = COLUMN_OVERHEAD + matrix.nonzeros() / freedom.len();
        let by_all_rows = both_rhs + 2 * freedom.len();
        self.work = if first_rhs == both_rhs {
            2 * first_rhs
        } else {
            first_rhs * column_work
        }
        .min(by_all_rows);
        self.first_rhs_work = (2 * first_rhs).min(first_rhs + 2 * freedom.len());
        self.first_rhs_rows = first_rhs_rows;
        vectorized(
            #[inline(always)]
            || {
                if first_rhs == both_rhs && 2 * first_rhs < freedom.len() {
                    self.mark_rows(rows, multipliers);
                    self.collect_marked(|_, sum| sum);
                } else if first_rhs * column_work < by_all_rows {
                    self.mark_rows(rows, multipliers);
                    let mut dense = std::mem::take(&mut self.multipliers);
                    multipliers.iter().for_each(|(row, both)| dense[row] = both);
                    self.collect_marked(|variable, _| dot(matrix.line(variable), &dense));
                    multipliers
                        .iter()
                        .for_each(|(row, _)| dense[row] = T::default());
                    self.multipliers = dense;
                } else {
                    self.by_all_rows(rows, multipliers);
                }
            },
        );
    }

    /// The row's entry for one variable.
    pub(crate) fn entry(&self, variable: usize) -> f64 {
        let place = self.entries.indices().binary_search(&(variable as u32));
        place.map_or(0.0, |place| self.entries.values()[place].first())
    }

    fn by_columns(&mut self, matrix: &Matrix<'_>, freedom: &[Freedom], multipliers: &Packed<T>) {
        multipliers
            .iter()
            .for_each(|(row, multiplier)| self.multipliers[row] = multiplier);
        let mut entries = self.entries.refill();
        let dense = &self.multipliers[..];
        for (variable, (line, freedom)) in matrix.each_line().zip(freedom).enumerate() {
            let sum = dot(line, dense);
            entries.push_if(sum.first().matters() & freedom.can_move(), variable, sum);
        }
        self.multipliers.fill(T::default());
    }

    /// Sums the rows whose first right-hand side is nonzero, and marks the variables they reach.
    #[inline(always)]
    fn mark_rows(&mut self, rows: &RowCopy, multipliers: &Packed<T>) {
        let (sums, marks) = (&mut self.sums[..], &mut self.marks[..]);
        for (row, multiplier) in multipliers.iter() {
            if multiplier.first().matters() {
                for (variable, value) in rows.entries(row) {
                    sums[variable] = sums[variable].plus(multiplier.times(value));
                    marks[variable / 64] |= 1 << (variable % 64);
                }
            }
        }
    }

    #[inline(always)]
    fn collect_marked(&mut self, finish: impl Fn(usize, T) -> T) {
        let (mut entries, sums) = (self.entries.refill(), &mut self.sums[..]);
        for (word, marks) in self.marks.iter_mut().enumerate() {
            let mut pending = std::mem::take(marks);
            while pending != 0 {
                let variable = word * 64 + pending.trailing_zeros() as usize;
                pending &= pending - 1;
                let sum = std::mem::take(&mut sums[variable]);
                if sum.first().matters() {
                    entries.push(variable, finish(variable, sum));
                }
            }
        }
    }

    #[inline(always)]
    fn by_all_rows(&mut self, rows: &RowCopy, multipliers: &Packed<T>) {
        let sums = &mut self.sums[..];
        for (row, multiplier) in multipliers.iter() {
            for (variable, value) in rows.entries(row) {
                sums[variable] = sums[variable].plus(multiplier.times(value));
            }
        }
        let mut entries = self.entries.refill();
        for (variable, sum) in sums.iter_mut().enumerate() {
            let sum = std::mem::take(sum);
            entries.push_if(sum.first().matters(), variable, sum);
        }
    }
}
