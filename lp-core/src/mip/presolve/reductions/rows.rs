//! The visit to a row: empty, singleton, forcing and redundant rows, and then the other families.

use crate::mip::presolve::range::SIGNS;
use crate::mip::presolve::reducer::{Outcome, Reducer, Stop};
use crate::mip::presolve::settings::Family;

impl Reducer<'_> {
    pub(in crate::mip::presolve) fn visit_row(&mut self, row: usize) -> Outcome {
        self.spend(4);
        let length = self.matrix.rows.length(row);
        if length == 1 {
            return self.turn_into_bounds(row);
        }
        let state = &self.rows[row];
        let mut sides = state.sides;
        for sign in SIGNS.into_iter().filter(|&sign| state.sides.blocks(sign)) {
            let slack = state.slack(sign);
            if slack.is_violated() {
                return Err(Stop::Infeasible);
            } else if slack.cleaned() <= 0.0 {
                return self.force(row, sign);
            } else if state.excess(sign).cleaned() <= 0.0 && !state.sides.is_point() {
                sides = sides.with_end(sign, sign * f64::INFINITY);
            }
        }
        if !sides.blocks(1.0) && !sides.blocks(-1.0) {
            self.remove_row(row);
            return Ok(());
        } else if sides != state.sides {
            self.set_sides(row, sides);
            return Ok(());
        }

        if self.allows(Family::Divisors) && self.rows[row].edited {
            self.divide_by_common_divisor(row)?;
            if self.rows[row].edited {
                return Ok(());
            }
        }
        if length == 2 && sides.is_point() && self.allows(Family::DoubletonEquations) {
            self.eliminate_doubleton(row)?;
            if !self.rows[row].alive || self.matrix.rows.length(row) != 2 {
                return Ok(());
            }
        }
        if self.allows(Family::BoundTightening) {
            self.tighten_bounds(row)?;
        }
        if self.allows(Family::CoefficientTightening) {
            self.tighten_coefficients(row);
        }
        Ok(())
    }

    fn turn_into_bounds(&mut self, row: usize) -> Outcome {
        let entry = self.matrix.rows[row][0];
        self.enforce_row(row, entry.index(), entry.value)?;
        // A column that was fixed has left the row empty, to be checked at its next visit.
        if self.columns[entry.index()].alive {
            self.remove_row(row);
        }
        Ok(())
    }

    /// Gives a column the bounds that a row implies, however little they gain.
    pub(super) fn enforce_row(&mut self, row: usize, column: usize, coefficient: f64) -> Outcome {
        for sign in SIGNS {
            let state = self.columns[column];
            if state.alive && self.rows[row].sides.blocks(sign) {
                let room = self.rows[row].room(sign, state.bounds.limit(-sign * coefficient));
                self.enforce(column, sign * coefficient, room)?;
            }
        }
        Ok(())
    }

    /// Fixes the columns of a row one side of which holds only at the least activity.
    fn force(&mut self, row: usize, sign: f64) -> Outcome {
        if self.matrix.rows.length(row) == 0 {
            let state = &self.rows[row];
            if state.sides.blocks(-sign) && state.slack(-sign).is_violated() {
                return Err(Stop::Infeasible);
            }
            self.remove_row(row);
            return Ok(());
        }
        while let Some(&entry) = self.matrix.rows[row].last() {
            let bounds = self.columns[entry.index()].bounds;
            self.fix(entry.index(), bounds.end(-sign * entry.value));
        }
        Ok(())
    }
}
