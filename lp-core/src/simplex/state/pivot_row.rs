//! The product of a row vector with the columns that may enter.

use super::Freedom;
use super::row_copy::RowCopy;
use crate::sparse::{Matrix, Packed, Rhs, RhsPair, dot, vectorized};

/// Building the row copy costs about this many products by column, so a solve that needs fewer,
/// as a warm start often does, never builds it.
const PRODUCTS_BEFORE_ROW_COPY: usize = 2;

/// What starting on a column costs, in multiply-adds: mostly a mispredicted end of its loop.
const COLUMN_OVERHEAD: usize = 8;

/// A row of the tableau, and the means to compute it.
#[derive(Clone, Debug)]
pub(crate) struct PivotRow {
    /// For each variable that can move and has a nonzero in the row: that entry (ā_rj), and the
    /// product of its column with the multipliers' second right-hand side.
    pub(crate) entries: Packed<RhsPair>,
    /// About how many multiply-adds the last product took, and would have without a second right-hand side.
    pub(super) work: usize,
    pub(super) first_rhs_work: usize,
    /// How many of the last multipliers had a first right-hand side.
    pub(super) first_rhs_rows: usize,
    rows: Option<RowCopy>,
    products: usize,
    /// By variable; all zero between products.
    sums: Vec<RhsPair>,
    marks: Vec<u64>,
    /// By row; all zero between products.
    multipliers: Vec<RhsPair>,
}

impl PivotRow {
    pub(super) fn new(rows: usize, variables: usize) -> Self {
        Self {
            entries: Packed::with_capacity(variables),
            work: 0,
            first_rhs_work: 0,
            first_rhs_rows: 0,
            rows: None,
            products: 0,
            sums: Vec::new(),
            marks: Vec::new(),
            multipliers: vec![RhsPair::default(); rows],
        }
    }

    /// Follows a pivot. `leaving` is `None` if that variable is fixed.
    pub(super) fn exchange(
        &mut self,
        matrix: &Matrix<'_>,
        entering: usize,
        leaving: Option<usize>,
    ) {
        if let Some(rows) = &mut self.rows {
            rows.remove(matrix, entering);
            if let Some(leaving) = leaving {
                rows.insert(matrix, leaving);
            }
        }
    }

    /// Follows any other change of basis.
    pub(crate) fn forget_basis(&mut self) {
        self.rows = None;
    }

    pub(super) fn compute(
        &mut self,
        matrix: &Matrix<'_>,
        freedom: &[Freedom],
        multipliers: &Packed<RhsPair>,
    ) {
        self.products += 1;
        if self.products <= PRODUCTS_BEFORE_ROW_COPY {
            return self.by_columns(matrix, freedom, multipliers);
        }
        let rows = self.rows.take().unwrap_or_else(|| {
            self.sums.resize(freedom.len(), RhsPair::default());
            self.marks.resize(freedom.len().div_ceil(64), 0);
            RowCopy::new(matrix, self.multipliers.len(), freedom)
        });
        let (mut first_rhs, mut both_rhs, mut first_rhs_rows) = (0, 0, 0);
        for (row, pair) in multipliers.iter() {
            both_rhs += rows.len(row);
            first_rhs_rows += usize::from(pair.0[0].matters());
            first_rhs += rows.len(row) * usize::from(pair.0[0].matters());
        }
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
                if first_rhs == both_rhs && 4 * first_rhs < freedom.len() {
                    self.mark_rows(&rows, multipliers);
                    self.collect_marked(|_, sum| sum);
                } else if first_rhs * column_work < by_all_rows {
                    self.mark_rows(&rows, multipliers);
                    let mut dense = std::mem::take(&mut self.multipliers);
                    multipliers.iter().for_each(|(row, pair)| dense[row] = pair);
                    self.collect_marked(|variable, _| dot(matrix.line(variable), &dense));
                    multipliers
                        .iter()
                        .for_each(|(row, _)| dense[row] = RhsPair::default());
                    self.multipliers = dense;
                } else {
                    self.by_all_rows(&rows, multipliers);
                }
            },
        );
        self.rows = Some(rows);
    }

    fn by_columns(
        &mut self,
        matrix: &Matrix<'_>,
        freedom: &[Freedom],
        multipliers: &Packed<RhsPair>,
    ) {
        multipliers
            .iter()
            .for_each(|(row, pair)| self.multipliers[row] = pair);
        let mut entries = self.entries.refill();
        let dense = &self.multipliers[..];
        for (variable, (line, freedom)) in matrix.each_line().zip(freedom).enumerate() {
            let sum = dot(line, dense);
            entries.push_if(sum.0[0].matters() & freedom.can_move(), variable, sum);
        }
        self.multipliers.fill(RhsPair::default());
    }

    /// Sums the rows whose first right-hand side is nonzero, and marks the variables they reach.
    #[inline(always)]
    fn mark_rows(&mut self, rows: &RowCopy, multipliers: &Packed<RhsPair>) {
        let (sums, marks) = (&mut self.sums[..], &mut self.marks[..]);
        for (row, pair) in multipliers.iter().filter(|(_, pair)| pair.0[0].matters()) {
            for (variable, value) in rows.entries(row) {
                sums[variable] = sums[variable].plus(pair.times(value));
                marks[variable / 64] |= 1 << (variable % 64);
            }
        }
    }

    #[inline(always)]
    fn collect_marked(&mut self, finish: impl Fn(usize, RhsPair) -> RhsPair) {
        let mut entries = self.entries.refill();
        for (word, marks) in self.marks.iter_mut().enumerate() {
            while *marks != 0 {
                let variable = word * 64 + marks.trailing_zeros() as usize;
                *marks &= *marks - 1;
                let sum = std::mem::take(&mut self.sums[variable]);
                if sum.0[0].matters() {
                    entries.push(variable, finish(variable, sum));
                }
            }
        }
    }

    #[inline(always)]
    fn by_all_rows(&mut self, rows: &RowCopy, multipliers: &Packed<RhsPair>) {
        let sums = &mut self.sums[..];
        for (row, pair) in multipliers.iter() {
            for (variable, value) in rows.entries(row) {
                sums[variable] = sums[variable].plus(pair.times(value));
            }
        }
        let mut entries = self.entries.refill();
        for (variable, sum) in sums.iter_mut().enumerate() {
            let sum = std::mem::take(sum);
            entries.push_if(sum.0[0].matters(), variable, sum);
        }
    }
}
