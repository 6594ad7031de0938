//! Rows that are redundant given the bounds that other rows imply.
//!
//! A row that holds strictly on the whole feasible set can be dropped without changing that set,
//! even if it helped to derive the bounds that show so. That is why a margin is asked for, and why
//! postsolve has nothing to mend.

use crate::presolve::activity::{Least, Side, activity, sides};
use crate::presolve::reducer::{Reducer, Row};
use crate::presolve::tolerance::{ROUNDING, STRICT_MARGIN};
use crate::reduce::{Entry, Interval, Reducing};

/// Narrows the columns' `ranges` to what one side of a row leaves to each of them.
fn narrow(ranges: &mut [Interval], line: &[Entry], side: &Side) {
    for entry in line {
        let (range, coefficient) = (&mut ranges[entry.index()], side.sign * entry.value());
        let own = range.times(coefficient).lower;
        let room = side.least.room(own, side.bound, ROUNDING);
        let left = Interval::new(f64::NEG_INFINITY, room).over(coefficient);
        let narrowed = range.shared(left);
        // Crossing ranges mean that the problem is infeasible, which the simplex will prove.
        if narrowed.lower <= narrowed.upper {
            *range = narrowed;
        }
    }
}

impl Reducer<'_> {
    /// Derives bounds in one sweep of the rows, and removes the rows that they keep off their own.
    pub(crate) fn remove_loose_rows(&mut self) -> Reducing {
        let is_inequality = |row: &Row| row.alive && !row.bounds.is_point();
        if !self.rows.iter().any(is_inequality) {
            return Ok(());
        }
        let mut ranges = (self.effort).collect(self.bounds.len(), |column| self.bounds[column])?;
        for (row, state) in self.rows.iter().enumerate() {
            let entries = &self.matrix.rows[row];
            self.effort.spend(entries.len())?;
            if state.alive && state.limits_columns {
                for side in sides(&activity(entries, &ranges), state.bounds) {
                    if side.least.limits_terms(side.bound) {
                        narrow(&mut ranges, entries, &side);
                    }
                }
            }
        }
        for row in 0..self.rows.len() {
            let entries = &self.matrix.rows[row];
            self.effort.spend(entries.len())?;
            let clears = |sign: f64, bound: f64| {
                bound == f64::NEG_INFINITY
                    || Least::of(entries, sign, &ranges)
                        .is_some_and(|least| least.exceeds(bound, STRICT_MARGIN))
            };
            let Interval { lower, upper } = self.rows[row].bounds;
            if is_inequality(&self.rows[row]) && clears(1.0, lower) && clears(-1.0, -upper) {
                self.remove_row(row);
            }
        }
        Ok(())
    }
}
