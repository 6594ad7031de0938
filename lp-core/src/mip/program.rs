//! An integer program, with what the search needs to know of its structure.

use super::divisor::objective_step;
use super::tolerance::{FAR, FEASIBILITY, nearest};
use crate::lp::Line;
use crate::problem::Problem;
use crate::sparse::{Matrix, Sum, largest_magnitude};

/// A bound this large usually stands in for none.
const STAND_IN: f64 = 1e9;

#[derive(Debug)]
pub(super) struct Program {
    pub(super) problem: Problem<'static>,
    /// The matrix by rows.
    pub(super) rows: Matrix<'static>,
    /// By column: whether it must be whole.
    pub(super) integer: Vec<bool>,
    /// By column: whether it must be whole, or is so in some optimum.
    pub(super) integer_or_implied: Vec<bool>,
    /// The columns that must be whole.
    pub(super) integers: Vec<u32>,
    /// By row: whether its activity and limits are always whole.
    pub(super) whole_rows: Vec<bool>,
    /// By column: how many rows it may violate by falling, and how many by rising.
    pub(super) locks: Vec<[u32; 2]>,
    /// The objective is its constant plus a multiple of this, if there is such a number.
    pub(super) objective_step: Option<f64>,
    /// How far from zero a column without bounds is taken to go, where the rounding of one of its
    /// coefficients must be paid for.
    pub(super) reach: f64,
}

impl Program {
    pub(super) fn new(problem: Problem<'static>, integer: Vec<bool>, implied: &[bool]) -> Self {
        let rows = problem.matrix.transposed(problem.rows());
        let integral: Vec<bool> = integer.iter().zip(implied).map(|(&a, &b)| a || b).collect();
        let locks = (0..problem.columns()).map(|column| {
            let mut locks = [0; 2];
            for (row, value) in problem.matrix.entries(column) {
                locks[usize::from(value < 0.0)] += u32::from(problem.row_lower[row].is_finite());
                locks[usize::from(value > 0.0)] += u32::from(problem.row_upper[row].is_finite());
            }
            locks
        });
        let is_whole = |value: f64| value == nearest(value);
        let whole_rows = (0..problem.rows()).map(|row| {
            is_whole(problem.row_lower[row])
                && is_whole(problem.row_upper[row])
                && rows
                    .entries(row)
                    .all(|(column, value)| integral[column] && is_whole(value))
        });
        let is_priced = |&column: &usize| problem.costs[column] != 0.0;
        let priced = (0..problem.columns()).filter(is_priced);
        let objective_step = (priced.clone().all(|column| integral[column]))
            .then(|| objective_step(priced.map(|column| problem.costs[column])))
            .flatten();
        Self {
            integers: (0..)
                .zip(&integer)
                .filter(|(_, integer)| **integer)
                .map(|(j, _)| j)
                .collect(),
            whole_rows: whole_rows.collect(),
            locks: locks.collect(),
            objective_step,
            reach: reach(&problem),
            problem,
            rows,
            integer,
            integer_or_implied: integral,
        }
    }

    /// The program as it is given, or `None` if some bounds cross.
    pub(super) fn unreduced(problem: &Problem<'_>, integer: &[bool]) -> Option<Self> {
        let columns = problem.column_lower.iter().zip(problem.column_upper.iter());
        let mut bounds = columns.chain(problem.row_lower.iter().zip(problem.row_upper.iter()));
        (bounds.all(|(lower, upper)| lower <= upper))
            .then(|| Self::new(problem.borrowed().into_owned(), integer.to_vec(), integer))
    }

    pub(super) fn columns(&self) -> usize {
        self.problem.columns()
    }

    pub(super) fn integers(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        self.integers.iter().map(|&column| column as usize)
    }

    /// About what one pass over the program costs.
    pub(super) fn size(&self) -> u64 {
        (self.rows.nonzeros() + self.columns() + self.problem.rows()) as u64
    }

    pub(super) fn row(&self, row: usize) -> Line<'_> {
        let (indices, values) = self.rows.line(row);
        let (lower, upper) = (self.problem.row_lower[row], self.problem.row_upper[row]);
        Line {
            indices,
            values,
            lower,
            upper,
        }
    }

    /// The problem within these limits of the views, sharing its matrix.
    pub(super) fn restricted(&self, limits: &[f64]) -> Problem<'_> {
        let mut problem = self.problem.borrowed();
        let (lower, upper) = (problem.column_lower.to_mut(), problem.column_upper.to_mut());
        for (column, views) in limits.chunks(2).enumerate() {
            if self.integer_or_implied[column] || views[0] == -views[1] {
                (lower[column], upper[column]) = (views[0], 0.0 - views[1]);
            }
        }
        problem
    }

    /// The share of the integers that are fixed by these limits of the views.
    pub(super) fn fixed_share(&self, limits: &[f64]) -> f64 {
        let is_fixed = |&column: &usize| limits[2 * column] == -limits[2 * column + 1];
        self.integers().filter(is_fixed).count() as f64 / self.integers.len().max(1) as f64
    }

    /// Whether a point within the bounds satisfies every row, to the search's tolerance.
    pub(super) fn satisfies_rows(&self, values: &[f64]) -> bool {
        (0..self.problem.rows()).all(|row| {
            let line = self.row(row);
            let sum = Sum::of(line.entries().map(|(column, value)| value * values[column]));
            let violation = (line.lower - sum.value).max(sum.value - line.upper);
            violation <= 0.0 || violation <= row_tolerance(line.values) + 1e-9 * sum.size
        })
    }
}

/// How far the search lets a row with these coefficients be violated.
pub(super) fn row_tolerance(coefficients: &[f64]) -> f64 {
    FEASIBILITY * largest_magnitude(coefficients).min(1.0)
}

/// The largest value that a problem's numbers suggest for a column: a bound, or what it would take
/// for a column without one to reach a row's limit alone.
fn reach(problem: &Problem<'_>) -> f64 {
    let size = |limits: [f64; 2], most: f64| {
        let sizes = limits.map(|limit| if limit.abs() < most { limit.abs() } else { 0.0 });
        sizes[0].max(sizes[1])
    };
    let mut reach: f64 = 1.0;
    for column in 0..problem.columns() {
        let [lower, upper] = problem.bounds(column);
        reach = reach.max(size([lower, upper], STAND_IN));
        if upper.max(-lower) >= STAND_IN {
            for (row, value) in problem.matrix.entries(column) {
                let limits = [problem.row_lower[row], problem.row_upper[row]];
                reach = reach.max(size(limits, FAR) / value.abs());
            }
        }
    }
    reach
}
