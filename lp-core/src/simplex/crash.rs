//! A starting basis that is triangular, near feasible, and has few equations' logicals in it.
//!
//! Equations and violated rows are taken in order of fewest remaining columns. Each gets a column
//! that no row taken earlier contains, so that column's value follows at once and never disturbs
//! those rows, and the choice can prefer columns whose value is within their bounds.

use crate::problem::tolerance::CRASH_THRESHOLD;
use crate::problem::{Problem, Status};
use crate::simplex::state::{resting_status, value_at};
use crate::sparse::{Buckets, Matrix, larger};

/// Penalties on a column: for a value outside its bounds, for each finite bound, and for each entry.
const OUTSIDE: f64 = 4.0;
const PER_BOUND: f64 = 1.0;
const PER_ENTRY: f64 = 0.1;

/// Every column on the bound where it rests.
pub(super) fn resting_statuses(problem: &Problem<'_>) -> Vec<Status> {
    let mut statuses = Vec::with_capacity(problem.columns() + problem.rows());
    statuses.extend(
        problem
            .column_lower
            .iter()
            .zip(problem.column_upper.iter())
            .map(|(&lower, &upper)| resting_status(lower, upper)),
    );
    statuses
}

/// The statuses of the columns and then the rows, with a preference for cheap columns.
pub(super) fn crash(problem: &Problem<'_>) -> Vec<Status> {
    let largest = problem
        .costs
        .iter()
        .fold(f64::MIN_POSITIVE, |most, cost| larger(cost.abs(), most));
    let mut statuses = resting_statuses(problem);
    let (rows, columns) = (problem.rows(), problem.columns());
    let (lower, upper) = (&problem.column_lower[..], &problem.column_upper[..]);
    let values: Vec<f64> = (0..columns)
        .map(|column| value_at(statuses[column], lower[column], upper[column]))
        .collect();
    statuses.resize(columns + rows, Status::Basic);
    let mut activities = problem.activities(&values);
    let target = |row: usize, activity: f64| match (problem.row_lower[row], problem.row_upper[row])
    {
        (lower, upper) if activity < lower || lower == upper => Some((Status::Lower, lower)),
        (_, upper) if activity > upper => Some((Status::Upper, upper)),
        _ => None,
    };
    let wanted: Vec<bool> = (0..rows)
        .map(|row| target(row, activities[row]).is_some())
        .collect();
    if !wanted.contains(&true) {
        return statuses;
    }
    let mut queue = RowQueue::new(problem, wanted);
    while let Some(row) = queue.pop() {
        let Some((status, bound)) = target(row, activities[row]) else {
            continue;
        };
        let mut best = None;
        let mut least_penalty = f64::INFINITY;
        for (column, entry) in queue.open_entries(row) {
            let change = (bound - activities[row]) / entry;
            let entries = problem.matrix.line(column).1;
            let count = |holds: bool| f64::from(u8::from(holds));
            let total = OUTSIDE
                * count(!(lower[column]..=upper[column]).contains(&(values[column] + change)))
                + PER_BOUND * (count(lower[column].is_finite()) + count(upper[column].is_finite()))
                + PER_ENTRY * entries.len() as f64
                + problem.costs[column] / largest;
            if total < least_penalty
                && entries
                    .iter()
                    .all(|other| entry.abs() >= CRASH_THRESHOLD * other.abs())
            {
                (best, least_penalty) = (Some((column, change)), total);
            }
        }
        let Some((column, change)) = best else {
            continue;
        };
        (statuses[column], statuses[columns + row]) = (Status::Basic, status);
        problem
            .matrix
            .entries(column)
            .for_each(|(other, entry)| activities[other] += change * entry);
        queue.close_columns(row, &problem.matrix);
    }
    statuses
}

/// The rows still to be taken, by their number of columns that may still be chosen.
struct RowQueue {
    by_row: Matrix<'static>,
    open: Vec<bool>,
    waiting: Vec<bool>,
    counts: Vec<u32>,
    buckets: Buckets,
    /// No bucket below this has a row.
    fewest: usize,
}

impl RowQueue {
    fn new(problem: &Problem<'_>, waiting: Vec<bool>) -> Self {
        let rows = problem.rows();
        let by_row = problem.matrix.transposed(rows);
        let open: Vec<bool> = problem
            .column_lower
            .iter()
            .zip(problem.column_upper.iter())
            .map(|(lower, upper)| lower < upper)
            .collect();
        let counts: Vec<u32> = (0..rows)
            .map(|row| {
                by_row
                    .entries(row)
                    .filter(|&(column, _)| open[column])
                    .count() as u32
            })
            .collect();
        let mut buckets = Buckets::default();
        buckets.reset(rows);
        (0..rows)
            .rev()
            .filter(|&row| waiting[row])
            .for_each(|row| buckets.insert(row, rows.min(counts[row] as usize)));
        Self {
            by_row,
            open,
            waiting,
            counts,
            buckets,
            fewest: 0,
        }
    }

    fn pop(&mut self) -> Option<usize> {
        let (count, row) = (self.fewest..=self.counts.len())
            .find_map(|count| Some((count, self.buckets.with_count(count).next()?)))?;
        self.buckets.remove(row);
        (self.fewest, self.waiting[row]) = (count, false);
        Some(row)
    }

    fn open_entries(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        self.by_row
            .entries(row)
            .filter(|&(column, _)| self.open[column])
    }

    fn close_columns(&mut self, row: usize, matrix: &Matrix<'_>) {
        for (column, _) in self.by_row.entries(row) {
            if std::mem::take(&mut self.open[column]) {
                for (other, _) in matrix
                    .entries(column)
                    .filter(|&(other, _)| self.waiting[other])
                {
                    self.counts[other] -= 1;
                    let count = self.counts.len().min(self.counts[other] as usize);
                    self.buckets.remove(other);
                    self.buckets.insert(other, count);
                    self.fewest = self.fewest.min(count);
                }
            }
        }
    }
}
