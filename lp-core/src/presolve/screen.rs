//! A quick look for anything to remove, before the matrix is copied.
//!
//! One pass over the columns gathers what is needed to judge every row. Columns are judged from a
//! sample when there are many.

use std::ops::Range;

use super::activity::{Side, sides};
use super::reductions::columns::Locks;
use crate::problem::Problem;
use crate::reduce::{Activity, Effort, Firsts, Interval, Reducing, mix_ratio};
use crate::sparse::{Matrix, mix};

/// Presolve runs if more than one in this many rows, columns or nonzeros can be removed at once.
/// Below that, copying the matrix costs more than the smaller problem saves.
const WORTHWHILE: usize = 200;

/// Columns taken between readings of the clock.
const BLOCK: usize = 256;

/// What the pass over the columns learns about a row.
#[derive(Clone, Copy, Default)]
struct Summary {
    activity: Activity<f64>,
    /// For positive and for negative entries: a count in the low half, and a fingerprint of their
    /// columns in the high half.
    tallies: [u64; 2],
    /// How many of each are in the activity so far.
    added: [u32; 2],
}

impl Summary {
    fn length(&self) -> u32 {
        self.tallies[0] as u32 + self.tallies[1] as u32
    }

    fn pattern(&self) -> u64 {
        mix(self.tallies[0].wrapping_add(self.tallies[1]))
    }
}

/// Whether presolve is likely to remove enough to pay for itself.
pub(super) fn is_promising(problem: &Problem, effort: &mut Effort) -> Reducing<bool> {
    let (height, width) = (problem.rows(), problem.columns());
    if height == 0 || width == 0 {
        return Ok(false);
    }
    let wanted = height.max(2 * problem.matrix.nonzeros().isqrt());
    let stride = (width / wanted).next_power_of_two();
    // An odd step keeps in time with fewer of the patterns that models repeat.
    let sample = (0..width).step_by(stride | 1);
    let enough = width / stride / WORTHWHILE;

    let mut hits = 0;
    for column in sample.clone() {
        effort.spend(problem.matrix.line(column).0.len())?;
        hits += usize::from(is_removable(problem, column));
        if hits > enough {
            return Ok(true);
        }
    }

    let (rows, repeats) = summarize(problem, stride, effort)?;
    if hits + repeats > enough || has_removable_rows(problem, &rows, effort)? {
        return Ok(true);
    }

    // Each free column takes a row with it.
    let mut free = 0;
    for column in sample {
        effort.spend(problem.matrix.line(column).0.len())?;
        free += usize::from(seems_free(problem, column, &rows));
    }
    Ok(free * stride > height / WORTHWHILE)
}

/// The rows' summaries, and the number of seemingly parallel columns among one in `stride`.
fn summarize(
    problem: &Problem,
    stride: usize,
    effort: &mut Effort,
) -> Reducing<(Vec<Summary>, usize)> {
    let (matrix, width) = (&problem.matrix, problem.columns());
    let usual = Interval::of_column(problem, width / 2);
    let mut rows = effort.collect(problem.rows(), |_| Summary::default())?;
    let mut firsts = Firsts::new(width / stride);
    let mut repeats = 0;
    for first in (0..width).step_by(BLOCK) {
        let block = first..width.min(first + BLOCK);
        let span = matrix.starts[block.start] as usize..matrix.starts[block.end] as usize;
        effort.spend(span.len() + BLOCK)?;
        tally(matrix, block.clone(), stride, &mut rows, |column| {
            let (indices, values) = matrix.line(column);
            let pattern = (indices.iter()).fold(0, |pattern, &row| mix(pattern ^ u64::from(row)));
            let fingerprint = mix_ratio(pattern, values[values.len() - 1] / values[0]);
            repeats += usize::from(firsts.earlier(fingerprint, column).is_some());
        });
        // Wide models are mostly ±1 in columns with the same bounds, and then the counts suffice.
        let plain = all(&matrix.values[span], |value| value.abs() == 1.0)
            && all(&problem.column_lower[block.clone()], |lower| {
                lower == usual.lower
            })
            && all(&problem.column_upper[block.clone()], |upper| {
                upper == usual.upper
            });
        for column in block.take_while(|_| !plain) {
            let bounds = Interval::of_column(problem, column);
            for (row, value) in matrix.entries(column) {
                rows[row].activity.include(value, &bounds, 1.0);
                rows[row].added[usize::from(value.is_sign_negative())] += 1;
            }
        }
    }
    for summary in &mut rows {
        effort.spend(0)?;
        for (side, coefficient) in [1.0, -1.0].into_iter().enumerate() {
            let count = summary.tallies[side] as u32 - summary.added[side];
            summary.activity.include(coefficient, &usual, count.into());
        }
    }
    Ok((rows, repeats))
}

/// As `Iterator::all`, but without the early exit that would keep it from being vectorised.
fn all(numbers: &[f64], holds: impl Fn(f64) -> bool) -> bool {
    numbers
        .iter()
        .fold(true, |all, &number| all & holds(number))
}

/// Adds a block of columns to their rows' tallies, and shows one in `stride` to `sampled`. The
/// sample goes by a column's first and last rows, so it has whole families of parallel columns.
#[inline(never)]
fn tally(
    matrix: &Matrix,
    block: Range<usize>,
    stride: usize,
    rows: &mut [Summary],
    mut sampled: impl FnMut(usize),
) {
    let indices = &matrix.indices[..];
    let values = &matrix.values[..indices.len()];
    let mut position = matrix.starts[block.start] as usize;
    for (column, &end) in block.clone().zip(&matrix.starts[block.start + 1..]) {
        if position >= end as usize {
            continue;
        }
        let share = mix(column as u64) << 32 | 1;
        let first = u64::from(indices[position]);
        let last = loop {
            let (row, negative) = (indices[position], values[position].is_sign_negative());
            let tally = &mut rows[row as usize].tallies[usize::from(negative)];
            *tally = tally.wrapping_add(share);
            position += 1;
            if position == end as usize {
                break u64::from(row);
            }
        };
        if (mix(first << 32 | last) >> 32) as usize & (stride - 1) == 0 {
            sampled(column);
        }
    }
}

/// Whether a column is fixed, a singleton, or free to go to one of its bounds.
fn is_removable(problem: &Problem, column: usize) -> bool {
    let bounds = Interval::of_column(problem, column);
    let entries = problem.matrix.entries(column);
    let rows = entries.map(|(row, value)| (Interval::of_row(problem, row), value));
    bounds.is_point()
        || problem.matrix.line(column).0.len() <= 1
        || (Locks::of(problem.costs[column], rows).way_out(bounds)).is_some()
}

/// Whether enough rows are short, redundant, forcing or of a repeated pattern.
fn has_removable_rows(problem: &Problem, rows: &[Summary], effort: &mut Effort) -> Reducing<bool> {
    let mut firsts = Firsts::new(rows.len());
    let (mut count, mut nonzeros) = (0, 0);
    for (row, summary) in rows.iter().enumerate() {
        effort.spend(0)?;
        let bounds = Interval::of_row(problem, row);
        let sides = sides(&summary.activity, bounds);
        let length = summary.length();
        if length <= 1 + u32::from(bounds.is_point())
            || sides.iter().all(Side::is_redundant)
            || sides.iter().any(Side::is_forcing)
            || firsts.earlier(summary.pattern(), row).is_some()
        {
            count += 1;
            nonzeros += length as usize;
        }
    }
    Ok(count > rows.len() / WORTHWHILE || nonzeros > problem.matrix.nonzeros() / WORTHWHILE)
}

/// Whether the rows imply all of a column's bounds.
fn seems_free(problem: &Problem, column: usize, rows: &[Summary]) -> bool {
    let own = Interval::of_column(problem, column);
    let mut free = [!own.blocks(-1.0), !own.blocks(1.0)];
    for (row, value) in problem.matrix.entries(column) {
        for side in sides(&rows[row].activity, Interval::of_row(problem, row)) {
            let coefficient = side.sign * value;
            free[usize::from(coefficient > 0.0)] |= side.least.limits_terms(side.bound)
                && side.least.implies(own.times(coefficient), side.bound);
        }
    }
    free == [true; 2]
}
